"""A sheet of any format, and what a person sees of it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from .....model.base import Caution, Source
from .....model.limits import CELL_LENGTH, CELLS, SPAN
from ....document import Block, Cell, Document, Paragraph, Row, Table
from ...characters import tidy
from .number_formats import shown_number, shown_text

# Row and column, each counted from 1.
Place = tuple[int, int]

NOT_READ = "(not read)"
_MOST_NAMED = 5
_LONGEST_QUOTE = 200
_HEADER_PART = re.compile(r"&[LCR]|\n")
_HEADER_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|\d{1,3}|[A-Z])')
# Stands for a doubled &, which is no code. `tidy` makes it a plain one.
_AMPERSAND = "＆"


class Look(NamedTuple):
    """With `is_invisible`, the letters have the colour of the cell."""

    code: str = "General"
    is_struck: bool = False
    is_invisible: bool = False


@dataclass(slots=True)
class Sheet:
    """`floating` holds what lies on the sheet outside its cells, each with the row at its top."""

    file: str
    name: str
    is_hidden: bool = False
    from_1904: bool = False
    hidden_rows: set[int] = field(default_factory=set[int])
    hidden_columns: set[int] = field(default_factory=set[int])
    floating: list[tuple[int, Block]] = field(default_factory=list[tuple[int, Block]])
    heads: list[str] = field(default_factory=list[str])
    feet: list[str] = field(default_factory=list[str])
    warnings: list[Caution] = field(default_factory=list[Caution])
    texts: dict[Place, str] = field(default_factory=dict[Place, str])
    merged: dict[Place, Place] = field(default_factory=dict[Place, Place])
    struck_rows: set[int] = field(default_factory=set[int])
    remarks: list[tuple[tuple[str, str], Place, str]] = field(
        default_factory=list[tuple[tuple[str, str], Place, str]]
    )

    def put(self, place: Place, value: str | float, look: Look) -> None:
        if look.is_struck:
            self.struck_rows.add(place[0])
        elif isinstance(value, str):
            self._show(place, shown_text(value, look.code), look, has_value=bool(value.strip()))
        elif shown := shown_number(value, look.code, from_1904=self.from_1904):
            self._show(place, shown.text, look, has_value=bool(value))
            if shown.is_rounded:
                self.remarks.append((_ROUNDED, place, f"shows {tidy(shown.text)} for {value:.15g}"))
        else:
            self.put_unread(place, "a number that its format cannot show")

    def put_unread(self, place: Place, cause: str) -> None:
        self.texts[place] = NOT_READ
        self.remarks.append((_NO_VALUE, place, f"has {cause}"))

    def comment(self, place: Place, text: str) -> None:
        if text.strip():
            self.remarks.append((_COMMENTED, place, f"says “{_quoted(text)}”"))

    def merge(self, first: Place, last: Place) -> None:
        SPAN.check(last[1] - first[1] + 1)
        CELLS.check(len(self.merged) + (last[0] - first[0] + 1) * (last[1] - first[1] + 1))
        places = product(range(first[0], last[0] + 1), range(first[1], last[1] + 1))
        self.merged |= dict.fromkeys(places, first)

    def text_box(self, row: int, lines: Iterable[str]) -> None:
        source = self.source(f"text box at row {row}")
        self.floating += [(row, Paragraph(text, source)) for line in lines if (text := tidy(line))]

    def unread(self, what: str) -> None:
        self.warn("unread_content", f"{what} was not read. Look at it in the file.")

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Caution(code=code, message=f"{self.source()}: {message}"))

    def source(self, part: str = "") -> Source:
        return Source(file=self.file, part=f"sheet {self.name}, {part}" if part else f"sheet {self.name}")

    def shows(self, place: Place) -> bool:
        return place[0] not in self.hidden_rows and place[1] not in self.hidden_columns

    def _show(self, place: Place, text: str, look: Look, *, has_value: bool) -> None:
        if text.strip() and not look.is_invisible:
            self.texts[place] = text
            CELLS.check(len(self.texts))
        elif has_value:
            self.remarks.append((_BLANKED, place, ""))


_ROUNDED = ("hidden_digits", "figures were read as they are shown, with fewer digits than are stored")
_BLANKED = ("hidden_cells", "cells whose format hides their value were left out")
_NO_VALUE = ("unread_content", "cells with no value were not read")
_COMMENTED = ("unread_content", "comments were not compared")


def document_of(file: str, sheets: Iterable[Sheet]) -> Document:
    document = Document(file)
    for sheet in sheets:
        if sheet.is_hidden:
            sheet.warnings.clear()
            sheet.warn("hidden_sheet", "the sheet is hidden, and was left out.")
        else:
            feet = _printed(sheet.feet)
            notes = [text for text in feet if re.search(r"\d", text)]
            document.blocks += [
                Paragraph(text, sheet.source("page header")) for text in _printed(sheet.heads)
            ]
            document.blocks += _with_floating(sheet, list(blocks_of_rows(_rows(sheet))))
            document.blocks += [Paragraph(text, sheet.source("page footer")) for text in notes]
            document.furniture += [text for text in feet if text not in notes]
            _mention(sheet)
        document.warnings += [one for one in sheet.warnings if one not in document.warnings]
    return document


def cell_of(text: str) -> Cell:
    CELL_LENGTH.check(len(text))
    return Cell([line for raw in text.split("\n") if (line := tidy(raw))])


def blocks_of_rows(rows: Iterable[Row]) -> Iterator[Block]:
    """An empty row ends a table. Above a table, a row of one cell is a paragraph."""
    table: list[Row] = []
    for row in rows:
        if len(row.filled) > 1 or (table and row.filled):
            table.append(row)
            continue
        if table:
            yield Table(table)
            table = []
        yield from (Paragraph(str(part), row.source) for cell in row.filled for part in cell.parts)
    if table:
        yield Table(table)


def _rows(sheet: Sheet) -> Iterator[Row]:
    """A row that is hidden, or wholly struck out, does not part a table as an empty one does."""
    cells = {
        place: cell_of(text)
        for place, text in sheet.texts.items()
        if sheet.shows(place) and place not in sheet.merged
    }
    covers: dict[Place, Cell] = {}
    for place, first in sheet.merged.items():
        if first in sheet.texts and sheet.shows(place):
            cells[place] = Cell(cover=covers[first]) if first in covers else cell_of(sheet.texts[first])
            covers.setdefault(first, cells[place])
    columns = sorted({column for (_, column), cell in cells.items() if cell.parts})
    used = sorted({row for row, _ in cells})
    SPAN.check(len(columns))
    CELLS.check(len(columns) * len(used))
    gone = sheet.hidden_rows | sheet.struck_rows
    for above, row in zip([0, *used], used, strict=False):
        source = sheet.source(f"row {row}")
        if any(between not in gone for between in range(above + 1, row)):
            yield Row([], source)
        yield Row([cells.get((row, column)) or Cell() for column in columns], source)


def _with_floating(sheet: Sheet, blocks: Sequence[Block]) -> list[Block]:
    """What floats over a table may cover a cell or add to one, and nothing says which."""
    if not sheet.floating:
        return list(blocks)
    placed = [(_row_of(block.source), block) for block in blocks]
    tables = [(top, _row_of(one.rows[-1].source)) for top, one in placed if isinstance(one, Table)]
    for row in sorted({row for row, _ in sheet.floating}):
        if any(top <= row <= bottom for top, bottom in tables):
            sheet.warn("unread_content", f"words lie over or beside the table at row {row}. Look at them.")
    return [block for _, block in sorted([*placed, *sheet.floating], key=lambda one: one[0])]


def _row_of(source: Source) -> int:
    return int((source.part or "").rpartition(" ")[2])


def _mention(sheet: Sheet) -> None:
    rows = sorted({row for row, _ in sheet.texts} & sheet.hidden_rows)
    columns = sorted({column for _, column in sheet.texts} & sheet.hidden_columns)
    if rows:
        sheet.warn("hidden_rows", f"hidden rows were left out: {_listed([str(row) for row in rows])}.")
    if columns:
        sheet.warn("hidden_columns", f"hidden columns were left out: {_listed([*map(_letters, columns)])}.")
    seen = [remark for remark in sheet.remarks if sheet.shows(remark[1])]
    for kind in dict.fromkeys(kind for kind, _, _ in seen):
        named = [f"{_letters(at[1])}{at[0]} {detail}".strip() for own, at, detail in seen if own == kind]
        sheet.warn(kind[0], f"{kind[1]}: {_listed(named)}.")


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column > 0 else ""


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def _quoted(text: str) -> str:
    words = tidy(text)
    return words if len(words) <= _LONGEST_QUOTE else f"{words[:_LONGEST_QUOTE]}…"


def _printed(codes: Iterable[str]) -> list[str]:
    """The words of page headers or footers, without their codes and page numbers."""
    parts = [part for code in codes for part in _HEADER_PART.split(code.replace("&&", _AMPERSAND))]
    parts = [re.sub(r"(?i:page\s*)?&P(?:\s*(?:of|/)\s*&N)?", "", part) for part in parts]
    return list(dict.fromkeys(text for part in parts if (text := tidy(_HEADER_CODE.sub("", part)))))
