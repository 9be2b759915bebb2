"""A Word table: its rows in force, its merged cells, and what its style does to each cell."""

import re
from collections.abc import Callable, Iterator

from .....model.base import Source
from .....model.limits import NESTING, SPAN
from ....document import Cell, Paragraph, Table
from ...layout.merged_cells import Spanning, lay_out
from .markup import OFF, Element, attribute, find, find_all, is_on, tag, value, whole_number
from .shared_state import Place, ReadBlocks, Reading
from .styles import fill_of

Children = Callable[[Element, Place, str], Iterator[Element]]

# Each can be switched by an attribute, or by a bit of the older `val`.
_SWITCHES = {"firstRow": 5, "lastRow": 6, "firstColumn": 7, "lastColumn": 8, "noHBand": 9, "noVBand": 10}
_USUAL_SWITCHES = "04A0"


def read_table(
    table: Element, place: Place, reading: Reading, children: Children, blocks: ReadBlocks
) -> Table | None:
    NESTING.check(1 + sum(1 for _ in table.iterancestors(tag("w:tbl"))))
    rows = [row for row in children(table, place, "w:tr") if find(row, "w:trPr/w:del") is None]
    style = _TableStyle(table, reading, len(rows))
    laid: list[tuple[list[Spanning], Source]] = []
    above: dict[int, Cell] = {}
    for number, row in enumerate(rows):
        here = place if ", row" in place.name else place._replace(name=f"{place.name}, row {number + 1}")
        if is_on(row, "w:trPr/w:hidden"):
            reading.hidden("a hidden row", here)
            continue
        column = max(0, whole_number(value(row, "w:trPr/w:gridBefore")))
        cells, source = [Spanning(Cell(), column)] if column else [], reading.source(here)
        elements = [one for one in children(row, here, "w:tc") if find(one, "w:tcPr/w:cellDel") is None]
        SPAN.check(len(elements))
        for index, element in enumerate(elements):
            inside = blocks(element, style.place(element, here, number, index, len(elements)))
            source = source.but(ocr=True) if any(one.source.ocr for one in inside) else source
            cell = Cell([one.text if isinstance(one, Paragraph) else one for one in inside])
            across = max(1, whole_number(value(element, "w:tcPr/w:gridSpan")))
            if _continues(element, "w:vMerge") and column in above:
                if cell.parts:
                    reading.hidden("text under a merged cell", here)
                cell = Cell(cover=above[column])
            else:
                above[column] = cell
            if _continues(element, "w:hMerge") and cells and not cell.parts:
                cells[-1] = cells[-1]._replace(across=cells[-1].across + across)
            else:
                cells.append(Spanning(cell, across))
            column += across
        if not _is_only_numbered(row, cells):
            laid.append((cells, source))
    return lay_out(laid)


def _continues(cell: Element, merge: str) -> bool:
    return value(cell, f"w:tcPr/{merge}") in ("", "continue")


def _is_only_numbered(row: Element, cells: list[Spanning]) -> bool:
    """Whether all that is left of a row is the number that Word gives its first cell."""
    first = find(row, ".//w:tc")
    has_own_text = any(find(first, f".//{name}") is not None for name in ("{*}r", "w:altChunk"))
    is_rest_empty = not any(one.cell.parts or one.cell.cover for one in cells[1:])
    return len(cells) > 1 and is_rest_empty and not has_own_text


class _TableStyle:
    def __init__(self, table: Element, reading: Reading, rows: int) -> None:
        self._own, self._rows = find(table, "w:tblPr"), rows
        self._chain = reading.styles.chain(value(self._own, "w:tblStyle"), "table")[::-1]
        self._regions = [one for style in self._chain for one in find_all(style, "w:tblStylePr")]
        look = find(self._own, "w:tblLook")
        written = _USUAL_SWITCHES if look is None else attribute(look, "w:val")
        bits = int(written, 16) if re.fullmatch("[0-9A-Fa-f]{1,4}", written) else 0
        self._on = {
            name
            for name, bit in _SWITCHES.items()
            if (attribute(look, f"w:{name}") or str(bits >> bit & 1)) not in OFF
        }
        holders = [self._own, *(find(style, "w:tblPr") for style in self._chain[::-1])]
        self._bands = [
            max(1, whole_number(next(filter(None, (value(one, name) for one in holders)), None)))
            for name in ("w:tblStyleRowBandSize", "w:tblStyleColBandSize")
        ]
        self._shadings = [find(one, "w:shd") for one in holders]

    def place(self, cell: Element, place: Place, row: int, column: int, columns: int) -> Place:
        names = self._regions_at(row, column, columns) if self._regions else []
        parts = (
            *self._chain,
            *(one for n in names for one in self._regions if attribute(one, "w:type") == n),
        )
        own = fill_of(find(one, "w:tcPr/w:shd") for one in (cell, *parts[::-1]))
        behind = own or fill_of([find(cell.getparent(), "w:tblPrEx/w:shd"), *self._shadings])
        return Place(place.name, behind or place.ground, parts)

    def _regions_at(self, row: int, column: int, columns: int) -> list[str]:
        """The named regions of a table style that hold a cell, weakest first."""
        on = self._on
        top, bottom = "firstRow" in on and row == 0, "lastRow" in on and row == self._rows - 1
        left, right = "firstColumn" in on and column == 0, "lastColumn" in on and column == columns - 1
        row_band = (row - ("firstRow" in on)) // self._bands[0] % 2 + 1
        column_band = (column - ("firstColumn" in on)) // self._bands[1] % 2 + 1
        holds = {
            "wholeTable": True,
            f"band{column_band}Vert": not ("noVBand" in on or left or right),
            f"band{row_band}Horz": not ("noHBand" in on or top or bottom),
            "firstCol": left,
            "lastCol": right,
            "firstRow": top,
            "lastRow": bottom,
            "nwCell": top and left,
            "neCell": top and right,
            "swCell": bottom and left,
            "seCell": bottom and right,
        }
        return [name for name, is_so in holds.items() if is_so]
