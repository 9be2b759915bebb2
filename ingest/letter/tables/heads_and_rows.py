"""A table in a letter, as column heads and the rows below them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ....model.base import Source
from ....model.dates import find_dates
from ...document import Row, Table

_MOST_HEAD_ROWS = 3
_LONGEST_HEAD = 20
_DITTO = re.compile(r'-+ ?do ?-+|ditto|"|〃', re.IGNORECASE)


@dataclass(slots=True)
class Listing:
    """`rows` hold what a reader sees at each place, a merged cell's text at all that it covers.

    `title` is a line across the table, such as its unit. `doubt` says why heads or cells are a guess.
    """

    heads: list[str]
    rows: list[tuple[list[str], Source]]
    title: str = ""
    doubt: str | None = None

    def columns(self, pattern: re.Pattern[str] | str) -> list[int]:
        pattern = re.compile(pattern, re.IGNORECASE) if isinstance(pattern, str) else pattern
        short = [head if head.count(" ") < _LONGEST_HEAD else "" for head in self.heads]
        return [index for index, head in enumerate(short) if pattern.search(head)]


def listing_of(table: Table) -> Listing:
    width = table.width
    if table.has_whole_heads:
        return Listing(_texts(table.rows[0], width), _body(table.rows[1:], width), table.title, table.doubt)
    rows = list(table.rows)
    titles: list[str] = []
    while len(rows) > 2 and len(rows[0].filled) == 1 and len(rows[1].filled) > 1 and rows[0].cells[0].parts:
        titles.append(rows.pop(0).text)
    count = 1
    while count < min(_MOST_HEAD_ROWS, len(rows) - 1) and _is_lower_head(rows[count], rows[count - 1 :]):
        count += 1
    levels = [_texts(row, width) for row in rows[:count]]
    for level in levels[:-1]:
        for index in range(1, width):
            level[index] = level[index] or (level[index - 1] if levels[-1][index] else "")
    heads = [
        " ".join(dict.fromkeys(level[index] for level in levels if level[index])) for index in range(width)
    ]
    return Listing(heads, _body(rows[count:], width), " ".join(titles), table.doubt)


def _body(rows: Sequence[Row], width: int) -> list[tuple[list[str], Source]]:
    """Ditto marks, and cells left empty before a row's first words, stand for the cell above."""
    body: list[tuple[list[str], Source]] = []
    for row in rows:
        cells = _texts(row, width)
        first = next((at for at, text in enumerate(cells) if text), 0)
        if body and not cells[first].casefold().startswith("total"):
            pairs = enumerate(zip(body[-1][0], cells, strict=True))
            cells = [above if at < first or _DITTO.fullmatch(text) else text for at, (above, text) in pairs]
        body.append((cells, row.source))
    return body


def _texts(row: Row, width: int) -> list[str]:
    return [cell.shown for cell in row.cells] + [""] * (width - len(row.cells))


def _is_lower_head(row: Row, around: Sequence[Row]) -> bool:
    """`around` begins with the row above it."""
    days_only = all(find_dates(cell.text) or not re.search(r"\d", cell.text) for cell in row.filled)
    fills_gaps = len(around[0].filled) < len(row.filled) == len(row.cells) and not around[0].cells[-1].parts
    is_above_figures = any(re.search(r"\d", cell.text) for cell in around[2].cells[1:])
    has_no_figure = not re.search(r"\d", row.text)
    return (not row.cells[0].parts and days_only) or (fills_gaps and is_above_figures and has_no_figure)
