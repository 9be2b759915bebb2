"""CSV and XLSX. A circular's text stays text: no cell can become a formula."""

# XlsxWriter has no types.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import csv
import io
import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, Self

from ..model.circular import Grid
from ..model.report import Run
from .safe_text import printable

_FIGURES = ("number", "old_number", "new_number", "old_page", "new_page")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_FORMULA = re.compile(r"\s*[=+\-@]")
_LONGEST_CELL = 32767
_CUT = " … [cut here: a cell holds no more than 32,767 characters]"
_WIDEST_COLUMN = 60
_WIDTHS = {"chapter": 28, "heading": 28, "old_citation": 16, "new_citation": 16, "differences": 36}
# In points.
_LINE, _TALLEST_ROW = 15, 409
_BRACKETS = {"same": "{}", "removed": "[-{}-]", "added": "{{+{}+}}"}
_FONTS: dict[str, dict[str, object]] = {
    "same": {},
    "removed": {"font_color": "#B42318", "font_strikeout": True},
    "added": {"font_color": "#067647", "underline": 1},
}


class Redlined(str):
    """A cell that is struck out and underlined in a workbook, and has brackets for that in CSV."""

    runs: Sequence[Run]

    def __new__(cls, runs: Sequence[Run]) -> Self:
        cell = super().__new__(cls, "".join(_BRACKETS[run.op].format(run.text) for run in runs))
        cell.runs = runs
        return cell


def to_csv(sheet: Grid) -> str:
    out = io.StringIO()
    csv.writer(out).writerows(
        [f"'{cell}" if _FORMULA.match(cell) else cell for cell in map(printable, row)] for row in sheet
    )
    return out.getvalue()


def to_xlsx(sheets: Mapping[str, Grid], opens_at: str | None = None) -> bytes:
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        # The same report must give the same bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        heading = book.add_format({"bold": True, "bg_color": "#1F2A37", "font_color": "white"})
        looks = {
            op: book.add_format({"text_wrap": True, "valign": "top"} | font) for op, font in _FONTS.items()
        }
        for name, (heads, *rows) in sheets.items():
            sheet = book.add_worksheet(name)
            widths = [_width(head, [row[at] for row in rows]) for at, head in enumerate(heads)]
            for column, head in enumerate(heads):
                cells = [row[column] for row in rows]
                sheet.set_column(column, column, widths[column])
                sheet.write_string(0, column, head, heading)
                for number, cell in enumerate(cells, 1):
                    if head in _FIGURES and _NUMBER.fullmatch(cell):
                        sheet.write_number(number, column, float(cell), looks["same"])
                    elif cell:
                        _write_text(sheet, number, column, _fitted(cell), looks)
            # LibreOffice does not fit a row to its cells, and a clause is many lines long.
            for number, row in enumerate(rows if "redline" in heads else (), 1):
                sheet.set_row(number, _height(row, widths))
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows), len(heads) - 1)
            if name == opens_at:
                sheet.activate()
    return out.getvalue()


def _width(head: str, cells: Sequence[str]) -> int:
    return min(max([len(head) + 2, *map(len, cells)]) + 2, _WIDTHS.get(head, _WIDEST_COLUMN))


def _height(row: Sequence[str], widths: Sequence[int]) -> int:
    lines = (
        sum(1 + len(line) // (width - 2) for line in cell.split("\n"))
        for cell, width in zip(row, widths, strict=True)
    )
    return min(_LINE * max(lines) + _LINE // 2, _TALLEST_ROW)


def _fitted(cell: str) -> list[tuple[str, str]]:
    """Its stretches, as far as a cell holds them. Excel counts a character past U+FFFF as two."""
    runs = [(run.op, run.text) for run in cell.runs] if isinstance(cell, Redlined) else [("same", cell)]
    coded = [(op, printable(text).encode("utf-16-le")) for op, text in runs]
    is_cut = sum(len(text) for _, text in coded) > 2 * _LONGEST_CELL
    room = 2 * (_LONGEST_CELL - len(_CUT) * is_cut)
    fitted: list[tuple[str, str]] = []
    for op, text in coded:
        fitted.append((op, text[:room].decode("utf-16-le", "ignore")))
        room = max(room - len(text), 0)
    return [one for one in (*fitted, ("same", _CUT * is_cut)) if one[1]]


def _write_text(
    sheet: Any, row: int, column: int, runs: list[tuple[str, str]], looks: Mapping[str, Any]
) -> None:
    (op, text), *others = runs
    # XlsxWriter takes a plain string that begins in this way for its own markup.
    if not others and text.startswith("<r>"):
        runs = [(op, text[0]), (op, text[1:])]
    if len(runs) == 1:
        sheet.write_string(row, column, text, looks[op])
    else:
        sheet.write_rich_string(
            row, column, *(one for op, text in runs for one in (looks[op], text)), looks["same"]
        )
