"""The rows of a table as they would stand if no page had broken it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise, takewhile

from ..broken_tables import is_finished, rejoined, runs_on
from ..document import squeezed
from .clause_marks import Mark, marks_at
from .lines_and_rows import Item

_SERIAL_HEAD = re.compile(
    r"(?:s[rl]?\W*|serial\W*|item\W*)?(?:no?|number|#)\W*$|(?:s[rl]|item)\W*$", re.IGNORECASE
)
_VALUE = re.compile(r"(?:Rs\.? ?|₹ ?)?(?!20\d\d$)\d[\d,.]*(?: ?%)?")
# In rows.
_LONGEST_HEAD, _TALLEST_CELL = 4, 20
# In letters: a cell this long is prose, and names no row.
_PROSE = 80


def whole_rows(items: Sequence[Item]) -> list[Item]:
    """Without repeated heads, and with the rows and merged cells mended that a page break cut."""
    rows: list[Item] = []
    for _, page in groupby(items, key=lambda item: item.page):
        piece = [replace(item, cells=list(item.cells)) for item in page]
        repeated = _repeated(rows, piece)
        for head, again in zip(rows[:repeated], piece, strict=False):
            head.notes = list(dict.fromkeys([*head.notes, *again.notes]))
        piece = piece[repeated:]
        if rows and piece:
            _mend(rows, piece[0])
        rows += [row for row in piece if row.text]
    return rows


def serials_of(rows: Sequence[Item]) -> list[str | None]:
    """Each row's serial number, if the first column counts the rows: it is a mark, and no value."""
    marks = [_serial(row.cells[0]) if sum(map(bool, row.cells)) > 1 else None for row in rows]
    counted = [mark for mark in marks if mark]
    steps = sum(mark.follows(last) or mark.is_first for last, mark in pairwise(counted))
    is_a_count = len(counted) > 1 and counted[0].is_first and steps >= 0.8 * (len(counted) - 1)
    heads = [row.cells[0] for row in rows[: marks.index(counted[0])]] if counted else []
    if not is_a_count:
        return [None] * len(rows)
    if any(_SERIAL_HEAD.match(squeezed(head)) for head in heads):
        return [mark and mark.printed for mark in marks]
    # With no head to say what the column is, a figure that breaks the count may be a value.
    fits = iter([True, *(mark.follows(last) or mark.is_first for last, mark in pairwise(counted))])
    return [mark.printed if mark and next(fits) and not any(heads) else None for mark in marks]


def grid_of(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    """Without empty columns. Pages may rule one table into more columns or fewer."""
    used: dict[int, set[int]] = {}
    for row in rows:
        used.setdefault(len(row), set()).update(at for at, cell in enumerate(row) if cell)
    return [[row[at] for at in sorted(used[len(row)])] for row in rows]


def _serial(cell: str) -> Mark | None:
    marks, rest = marks_at(cell)
    return marks[0] if marks and marks[0].kind == "figure" and not rest else None


def _repeated(rows: Sequence[Item], piece: Sequence[Item]) -> int:
    pairs = list(zip(rows[:_LONGEST_HEAD], piece, strict=False))
    are_heads = (squeezed(a.text) == squeezed(b.text) and not _holds_values(b) for a, b in pairs)
    return len(list(takewhile(bool, are_heads)))


def _holds_values(row: Item) -> bool:
    """Such a row is no head, though another table began with it too. A head may number its columns."""
    cells = list(filter(None, row.cells))
    return any(map(_VALUE.fullmatch, cells)) and not all(map(_serial, cells))


def _mend(rows: Sequence[Item], top: Item) -> None:
    """Move to the rows above what a page's top row holds of them."""
    above = rows[-1]
    places = _places(above, top)
    if places and _is_the_rest(above, top, places):
        for was, now in places:
            above.cells[was], top.cells[now] = rejoined(above.cells[was], top.cells[now]), ""
        above.source, above.notes = above.source.through(top.source), [*above.notes, *top.notes]
    elif len(above.cells) == len(top.cells) and not top.cells[0]:
        for at, cell in enumerate(top.cells):
            merged = next((row for row in rows[:-_TALLEST_CELL:-1] if any(row.cells[at : at + 1])), above)
            if merged is not above and cell.lstrip("(")[:1].islower():
                merged.cells[at], top.cells[at] = rejoined(merged.cells[at], cell), ""
                merged.notes = [*merged.notes, *([] if top.text else top.notes)]


def _places(above: Item, top: Item) -> list[tuple[int, int]]:
    """The cell above each filled one of the top row; none unless each has one."""
    was, now = ([at for at, cell in enumerate(row.cells) if cell] for row in (above, top))
    if len(above.cells) == len(top.cells):
        return [(at, at) for at in now] if set(now) <= set(was) else []
    return list(zip(was, now, strict=True)) if len(was) == len(now) else []


def _is_the_rest(above: Item, top: Item, places: Sequence[tuple[int, int]]) -> bool:
    pairs = [(above.cells[was], top.cells[now]) for was, now in places]
    first = next(at for at, cell in enumerate(above.cells) if cell)
    if places[0][0] == first:
        is_prose = all(len(a) > _PROSE for a, _ in pairs) and not all(is_finished(a) for a, _ in pairs)
        return is_prose or all(runs_on(a, b) for a, b in pairs) or _is_cut(*pairs[0])
    has_gaps = bool(_serial(above.cells[first])) and len(pairs) < sum(map(bool, above.cells)) - 1
    return len(pairs) == 1 or has_gaps or any(runs_on(a, b) or len(a) > _PROSE for a, b in pairs)


def _is_cut(cell: str, rest: str) -> bool:
    return cell[0].isupper() and not is_finished(cell) and rest[0].islower() and runs_on(cell, rest)
