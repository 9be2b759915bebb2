"""Look at what a PDF unpacks to, before PDFium unpacks it with no limit."""

import math
import re
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ....model.limits import EXPANSION, MEGABYTE

_STREAM = re.compile(rb"stream(?<!endstream)\r?\n")
_LENGTH = re.compile(rb"/Length\b\s*(?:(\d{1,12})\s*[/>])?")
_END = re.compile(rb"\s{0,4}endstream")
_PICTURE = re.compile(rb"/Subtype\s*/Image")
_PACKED = re.compile(rb"/Fl(?:ateDecode)?\b")
_LAYERS = b"/OCProperties"
_STALE_FIELDS = re.compile(rb"/NeedAppearances\s+true")
_LOOK_BACK = 600
_STEP = 2**16
# The format's own limit: no byte of a packed stream unpacks to more bytes than this.
_GREATEST_RATIO = 1032


@dataclass
class Traits:
    """What the file says of itself that PDFium does not pass on. Each is sought when it is first needed."""

    dictionaries: list[bytes]

    @cached_property
    def has_layers(self) -> bool:
        return any(_LAYERS in one for one in self.dictionaries)

    @cached_property
    def has_stale_fields(self) -> bool:
        return any(map(_has_stale_fields, self.dictionaries))


class _Stream(NamedTuple):
    """A packed stream. `most` is the most that it can unpack to, or None if that is not known."""

    start: int
    packings: int
    holds_objects: bool
    most: int | None

    def pieces(self, data: bytes) -> Iterable[bytes]:
        pieces: Iterable[bytes] = (data[at : at + _STEP] for at in range(self.start, len(data), _STEP))
        for _ in range(self.packings):
            pieces = _unpacked(pieces)
        return pieces


def look_into(data: bytes) -> Traits:
    """Checks its size too, but not that of pictures, which have their own limit, or of an encrypted PDF.

    Streams are left packed once they are too short, all together, to take the file past the limit.
    """
    streams = sorted(_streams(data), key=lambda one: -(one.most or math.inf))
    size, most_of_the_rest = 0, sum(one.most or 0 for one in streams)
    dictionaries = [data]
    for stream in streams:
        if stream.most and (size + most_of_the_rest) / MEGABYTE <= EXPANSION.most:
            break
        most_of_the_rest -= stream.most or 0
        for piece in stream.pieces(data):
            EXPANSION.check((size := size + len(piece)) / MEGABYTE)
            if stream.holds_objects and (_LAYERS in piece or _has_stale_fields(piece)):
                dictionaries.append(piece)
    return Traits(dictionaries)


def _has_stale_fields(data: bytes) -> bool:
    return b"/NeedAppearances" in data and bool(_STALE_FIELDS.search(data))


def _streams(data: bytes) -> Iterator[_Stream]:
    for found in _STREAM.finditer(data):
        head = data[max(found.start() - _LOOK_BACK, 0) : found.start()].rpartition(b" obj")[2]
        if (packings := len(_PACKED.findall(head))) and not _PICTURE.search(head):
            holds_objects = b"/ObjStm" in head
            length = None if holds_objects else _length(data, head, found.end())
            most = length and packings == 1 and length * _GREATEST_RATIO
            yield _Stream(found.end(), packings, holds_objects, most or None)


def _length(data: bytes, head: bytes, start: int) -> int | None:
    """The stated length, if the stream does end there. Only then does PDFium go by it."""
    stated = _LENGTH.findall(head)
    length = int(stated[0]) if len(stated) == 1 and stated[0] else None
    return length if length and _END.match(data, start + length) else None


def _unpacked(pieces: Iterable[bytes]) -> Iterator[bytes]:
    unpacker = zlib.decompressobj()
    for piece in pieces:
        while piece and not unpacker.eof:
            try:
                yield unpacker.decompress(piece, MEGABYTE)
            except zlib.error:
                return
            piece = unpacker.unconsumed_tail
        if unpacker.eof:
            return
