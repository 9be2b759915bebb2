"""Look at what a PDF unpacks to, before PDFium unpacks it with no limit."""

import re
import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ....model.limits import EXPANSION, MEGABYTE

_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_PICTURE = re.compile(rb"/Subtype\s*/Image")
_PACKED = re.compile(rb"/Fl(?:ateDecode)?\b")
_LAYERS = b"/OCProperties"
_STALE_FIELDS = re.compile(rb"/NeedAppearances\s+true")
_LOOK_BACK = 600
_STEP = 2**16


class Traits(NamedTuple):
    """What the file says of itself that PDFium does not pass on."""

    has_layers: bool
    has_stale_fields: bool


def look_into(data: bytes) -> Traits:
    """Checks its size too, but not that of pictures, which have their own limit, or of an encrypted PDF."""
    size = 0
    dictionaries = [data]
    for stream in _STREAM.finditer(data):
        head = data[max(stream.start() - _LOOK_BACK, 0) : stream.start()].rpartition(b" obj")[2]
        if _PICTURE.search(head):
            continue
        pieces: Iterable[bytes] = (data[at : at + _STEP] for at in range(stream.end(), len(data), _STEP))
        packings = _PACKED.findall(head)
        for _ in packings:
            pieces = _unpacked(pieces)
        for piece in pieces if packings else ():
            EXPANSION.check((size := size + len(piece)) / MEGABYTE)
            if b"/ObjStm" in head and (_LAYERS in piece or _STALE_FIELDS.search(piece)):
                dictionaries.append(piece)
    return Traits(
        has_layers=b"/Encrypt" in data or any(_LAYERS in one for one in dictionaries),
        has_stale_fields=any(map(_STALE_FIELDS.search, dictionaries)),
    )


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
