"""Files inside a Word file: included documents, and embedded workbooks and other objects."""

import io
import struct
from dataclasses import replace

import olefile

from ......model.base import Source
from ......model.errors import UnreadableError
from .....document import Block, Document, Paragraph, Table
from ....compound_files import is_compound
from ..shared_state import Place, Reading

# The streams in which an object keeps a whole file: an Office file, a PDF, an OpenDocument file.
_WHOLE_FILES = ("Package", "CONTENTS", "package_stream")
_DROPPED_FILE = "\x01Ole10Native"


def included(part: str | None, what: str, place: Place, reading: Reading) -> list[Block]:
    """The blocks of a file that is shown in the text, each with its place in the outer file."""
    if not (document := _read(part, what, reading.file, place, reading)):
        return []
    reading.cautions += document.warnings
    reading.attachments += document.attachments
    return [placed(block, reading.source(place)) for block in document.blocks]


def attach(part: str | None, place: Place, reading: Reading) -> None:
    """A file that is shown as an icon is an annexure."""
    name = f"{reading.file}/embedded file {len(reading.attachments) + 1}"
    if document := _read(part, "an embedded file", name, place, reading):
        reading.attachments.append(document)


def placed(block: Block, source: Source) -> Block:
    source = source.but(ocr=block.source.ocr)
    if isinstance(block, Paragraph):
        return Paragraph(block.text, source, block.lines)
    rows = [replace(row, source=source, printed=()) for row in block.rows]
    for cell in (cell for row in rows for cell in row.cells):
        for inner in cell.tables:
            if isinstance(moved := placed(inner, source), Table):
                inner.rows = moved.rows
    return replace(block, rows=rows)


def _read(part: str | None, what: str, name: str, place: Place, reading: Reading) -> Document | None:
    if part is None:
        reading.unread(f"{what} that is only linked, or is missing,", place)
        return None
    data = reading.package.data(part)
    if part.endswith((".htm", ".html", ".xhtml")) and data.lstrip(b"\xef\xbb\xbf \r\n\t")[1:2] != b"\0":
        data = data if data.startswith((b"\xff\xfe", b"\xfe\xff")) else b"<html>" + data
    try:
        return reading.read_file(_unwrapped(data), name)
    except UnreadableError as error:
        reading.unread(f"{what} ({error.cause})", place)
        return None


def _unwrapped(data: bytes) -> bytes:
    """The file that an object wraps. A damaged object is left for its reader to refuse."""
    if not is_compound(data):
        return data
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as compound:  # pyright: ignore
            for name in (*_WHOLE_FILES, _DROPPED_FILE):
                if compound.exists(name) and compound.get_size(name) <= len(data):  # pyright: ignore
                    content = compound.openstream(name).read()  # pyright: ignore
                    return _dropped_file(content) if name == _DROPPED_FILE else content
    except (OSError, ValueError, IndexError, struct.error):
        pass
    return data


def _dropped_file(stream: bytes) -> bytes:
    """After six bytes come a label, a path, four bytes, and then a second path and the file, each sized."""
    rest = stream[6:].split(b"\0", 2)[2][4:]
    rest = rest[4 + struct.unpack_from("<I", rest)[0] :]
    return rest[4 : 4 + struct.unpack_from("<I", rest)[0]]
