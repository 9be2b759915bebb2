"""Excel's binary workbooks: .xls, and .xlsb."""

# xlrd has no types.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import io
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd
from xlrd.biffh import XLRDError
from xlrd.compdoc import CompDoc

from ....model.errors import UnreadableError
from ....model.limits import MARKUP_SIZE, MEGABYTE
from ...document import Document
from ..characters import raised
from .libreoffice import converted
from .sheets.visible_cells import Look, Place, Sheet, document_of
from .sheets.xlsx import read_xlsx
from .sheets.xlsx_drawings import place_picture
from .sheets.xlsx_styles import built_in_format

# The numbers of the records that xlrd passes over.
_BEGIN, _END, _SHEET, _CONTINUE = 0x809, 0x0A, 0x85, 0x3C
_HEADER, _FOOTER, _OBJECT, _DRAWING, _PICTURES, _TEXT, _RULE = 0x14, 0x15, 0x5D, 0xEC, 0xEB, 0x1B6, 0x1B1
_FORMULA = 0x06
_OBJECTS = {5: "a chart", 11: "a check box", 12: "an option button", 18: "a list box"}
_PICTURE, _BUTTON, _COMMENT = 8, 7, 25
_ANCHOR = b"\x10\xf0\x12\x00\x00\x00"
_PICTURE_STARTS = (b"\x89PNG\r\n", b"\xff\xd8\xff")
_WHITE = (255, 255, 255)


def read_xlsb(data: bytes, file: str) -> Document:
    return read_xlsx(converted(data, file, "xlsb", "xlsx"), file)


def read_xls(data: bytes, file: str) -> Document:
    compound: Any = CompDoc(data, logfile=io.StringIO())
    stream: bytes = compound.get_named_stream("Workbook") or compound.get_named_stream("Book") or b""
    MARKUP_SIZE.check(len(stream) / MEGABYTE)
    try:
        book: Any = xlrd.open_workbook(
            file_contents=stream or data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
    except XLRDError as error:
        if "encrypted" not in str(error):
            raise
        raise UnreadableError(file, "the workbook is password-protected. Save it without one") from error
    return document_of(file, _sheets(book, stream, file))


def _sheets(book: Any, stream: bytes, file: str) -> Iterator[Sheet]:
    shared = list(_records(stream, 0))
    pictures = _pictures(b"".join(body for kind, body in shared if kind == _PICTURES))
    names = iter(book.sheet_names())
    for entry in (body for kind, body in shared if kind == _SHEET):
        start, visibility, kind = struct.unpack_from("<IBB", entry)
        sheet = Sheet(
            file, next(names) if kind == 0 else "with a chart", bool(visibility), bool(book.datemode)
        )
        if kind == 2:
            sheet.unread("the chart")
        elif kind == 0 and not sheet.is_hidden:
            _read_cells(sheet, book, book.sheet_by_name(sheet.name))
            book.unload_sheet(sheet.name)
            _mark_uncalculated(sheet, [body for own, body in _records(stream, start) if own == _FORMULA])
            _read_records(sheet, _records(stream, start), pictures, is_unicode=book.biff_version >= 80)
        yield sheet


def _read_cells(sheet: Sheet, book: Any, cells: Any) -> None:
    sheet.hidden_rows = {at + 1 for at, row in cells.rowinfo_map.items() if row.hidden or not row.height}
    sheet.hidden_columns = {at + 1 for at, one in cells.colinfo_map.items() if one.hidden or not one.width}
    for top, bottom, left, right in cells.merged_cells:
        sheet.merge((top + 1, left + 1), (bottom, right))
    for (row, column), note in cells.cell_note_map.items():
        sheet.comment((row + 1, column + 1), note.text)
    for row in range(cells.nrows):
        for column, cell in enumerate(cells.row(row)):
            if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                runs = cells.rich_text_runlist_map.get((row, column), [])
                _read_cell(sheet, (row + 1, column + 1), book, cell, runs)


def _read_cell(sheet: Sheet, place: Place, book: Any, cell: Any, runs: list[tuple[int, int]]) -> None:
    style = book.xf_list[cell.xf_index]
    font, fill, known = (
        book.font_list[style.font_index],
        style.background,
        book.format_map.get(style.format_key),
    )
    paper = book.colour_map.get(fill.pattern_colour_index) if fill.fill_pattern else _WHITE
    is_invisible = not runs and paper is not None and book.colour_map.get(font.colour_index) == paper
    code = known.format_str if known and known.format_str else built_in_format(style.format_key)
    look = Look(code, bool(font.struck_out), is_invisible)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        sheet.put_unread(place, f"the error {xlrd.error_text_from_code.get(cell.value, '')}")
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        sheet.put(place, "TRUE" if cell.value else "FALSE", look)
    elif runs:
        text = ""
        for (start, own), (end, _) in pairwise([(0, style.font_index), *runs, (len(cell.value), 0)]):
            piece = "" if book.font_list[own].struck_out else cell.value[start:end]
            text += raised(piece) if book.font_list[own].escapement == 1 else piece
        sheet.put(place, text, look._replace(is_struck=not text.strip()))
    else:
        sheet.put(place, cell.value, look)


def _mark_uncalculated(sheet: Sheet, formulas: list[bytes]) -> None:
    """A program that cannot calculate stores an empty text as the value of every formula."""
    if all(body[6:7] == b"\3" and body[12:14] == b"\xff\xff" for body in formulas):
        for row, column in (struct.unpack_from("<HH", body) for body in formulas):
            sheet.put_unread((row + 1, column + 1), "a formula with no stored value")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one sheet, less those of charts on it. A continued record keeps its number."""
    depth, last = 0, 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        body, at = stream[at + 4 : at + 4 + size], at + 4 + size
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        last = last if kind == _CONTINUE else kind
        if depth == 1:
            yield (last if last == _PICTURES else kind), body


def _pictures(store: bytes) -> list[bytes]:
    """Each stored picture. One that is neither PNG nor JPEG keeps the bytes before it."""
    found, at = list[bytes](), 0
    while at + 8 <= len(store):
        version, kind, size = struct.unpack_from("<HHI", store, at)
        at += 8
        if version & 0xF != 0xF:
            body, at = store[at : at + size], at + size
            if kind == 0xF007:
                found.append(body[max(0, *(body.find(start, 0, 120) for start in _PICTURE_STARTS)) :])
    return found


def _read_records(
    sheet: Sheet, records: Iterator[tuple[int, bytes]], pictures: list[bytes], *, is_unicode: bool
) -> None:
    row, shape, drawing, letters = 1, 0, b"", 0
    for kind, body in records:
        if kind in (_HEADER, _FOOTER) and body:
            text = _string(body[2:]) if is_unicode else body[1:].decode("cp1252", "replace")
            (sheet.heads if kind == _HEADER else sheet.feet).append(text)
        elif kind == _DRAWING and (at := body.rfind(_ANCHOR)) >= 0:
            row, drawing = int.from_bytes(body[at + 12 : at + 14], "little") + 1, body
        elif kind == _OBJECT:
            shape = int.from_bytes(body[4:6], "little")
            if shape == _PICTURE:
                _read_picture(sheet, drawing, pictures, row)
            elif shape in _OBJECTS or not is_unicode:
                sheet.unread(f"{_OBJECTS.get(shape, 'a drawing')} at row {row}")
        elif kind == _TEXT and shape not in (_BUTTON, _COMMENT):
            letters = int.from_bytes(body[10:12], "little")
        elif kind == _CONTINUE and letters > 0:
            sheet.text_box(row, (text := _string(body)).split("\n"))
            letters -= len(text)
        elif kind == _RULE and _alters_text(body):
            sheet.unread("a rule that may strike out or reword cells")


def _string(body: bytes) -> str:
    return body[1:].decode("utf-16-le" if body[:1] == b"\1" else "latin-1", "replace")


def _alters_text(rule: bytes) -> bool:
    """Whether a rule of conditional formatting sets a number format, or a font that is struck out."""
    flags = int.from_bytes(rule[6:10], "little")
    return bool(flags >> 25 & 1 or (flags >> 26 & 1 and rule[80:81] >= b"\x80" and rule[100:101] < b"\x80"))


def _read_picture(sheet: Sheet, drawing: bytes, pictures: list[bytes], row: int) -> None:
    _, found, after = drawing.rpartition(b"\x04\x41")
    number = int.from_bytes(after[:4], "little") if found else 0
    if 0 < number <= len(pictures):
        place_picture(sheet, pictures[number - 1], row)
    else:
        sheet.warn("unread_picture", f"the picture at row {row} was not read.")
