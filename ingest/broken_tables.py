"""Put together tables, rows and cells that a page break or a lack of rules took apart."""

import re
from collections.abc import Iterable, Sequence

from ..model.limits import CELL_LENGTH
from .document import Block, Cell, Row, Table, squeezed

_UNFINISHED = re.compile(r"(?:[,&/(]|\w-|\b(?:and|or|of|to|the|for|in|on|by|with|from|per))$")
_FINISHED = re.compile(r"[.:;?!][\"'’”)]?$")
_MARK_OR_BRAND = re.compile(r"[a-z][.)]\s|[a-z]+[A-Z]")
_LONGEST_HEAD = 4
_MOST_HEAD_LINES = 10


def is_finished(text: str) -> bool:
    return bool(_FINISHED.search(text[-2:]))


def runs_on(before: str, after: str) -> bool:
    """True if the words themselves show that `after` goes on with `before`."""
    starts_small = after[:1].islower() and not _MARK_OR_BRAND.match(after)
    in_brackets = (
        ")" in after and before.count("(") > before.count(")") and after.count(")") > after.count("(")
    )
    return bool(before and after and (starts_small or in_brackets or _UNFINISHED.search(before[-12:])))


def rejoined(before: str, after: str) -> str:
    """Two lines of one paragraph. A line that broke after a hyphen or a slash lost no space."""
    CELL_LENGTH.check(len(before) + len(after))
    return before + after if before[-1:] in "-/" and before[-2:-1].isalnum() else f"{before} {after}"


def continue_cell(cell: Cell, more: Sequence[str | Table], *, wrapped: bool = False) -> None:
    """Add what stood on the next line or page. A sentence, or a nested table, that was cut goes on."""
    last, first = (cell.parts or [None])[-1], (more or [None])[0]
    if isinstance(last, str) and isinstance(first, str) and (wrapped or runs_on(last, first)):
        cell.parts[-1:] = [rejoined(last, first), *more[1:]]
    elif isinstance(last, Table) and isinstance(first, Table):
        continue_table(last, first)
        cell.parts.extend(more[1:])
    else:
        cell.parts.extend(more)


def continue_table(table: Table, more: Table) -> None:
    """Add the rows from the next page, less a repeated head, and mend a row that the break cut."""
    repeated = 0
    for head, row in zip(table.rows[:_LONGEST_HEAD], more.rows, strict=False):
        if squeezed(head.text) != squeezed(row.text):
            break
        repeated += 1
    rows = more.rows[repeated:]
    if rows and _is_rest_of(table.rows[-1], rows[0]):
        _continue_row(table.rows[-1], rows.pop(0))
    elif rows:
        rows[0].new_page = True
    table.rows.extend(rows)


def join_across_pages(blocks: Iterable[Block]) -> list[Block]:
    """Join a table that opens a page to one just as wide that closed the page before."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if isinstance(block, Table) and isinstance(last, Table) and _goes_on(last, block):
            continue_table(last, block)
        else:
            joined.append(block)
    return joined


def settle_lines(table: Table) -> Table:
    """Turn the printed lines of a table without rules into rows, where cells are set from the top."""
    if not table.rows[0].placement:
        return table
    has_figure = [any(letter.isdigit() for letter in row.text) for row in table.rows]
    head = has_figure.index(True) if True in has_figure[: _MOST_HEAD_LINES + 1] else 0
    # Two full lines running are two rows, even if neither has a figure.
    is_full = [len(row.filled) == len(row.cells) for row in table.rows]
    head = 0 if head > _LONGEST_HEAD and sum(is_full[:head]) > 2 else head
    rows: list[Row] = []
    for index, line in enumerate(table.rows):
        tight = rows and line.placement and not line.placement.gap
        if tight and (index < head or (index > head and _is_wrapped_line(rows[-1], line))):
            _continue_row(rows[-1], line)
        else:
            cells = [Cell(list(cell.parts)) for cell in line.cells]
            rows.append(Row(cells, line.source, line.new_page, printed=line.printed))
    return Table(rows)


def _goes_on(table: Table, more: Table) -> bool:
    last, first = table.rows[-1], more.rows[0]
    if (
        not first.new_page
        or len(last.cells) != len(first.cells)
        or bool(last.placement) != bool(first.placement)
    ):
        return False
    # Words where the page before had figures in every column are the head of another table.
    is_head = not any(letter.isdigit() for letter in first.text) and len(first.filled) == len(first.cells)
    had_figures = all(any(letter.isdigit() for letter in cell.shown) for cell in last.cells)
    return not (is_head and had_figures) or squeezed(first.text) == squeezed(table.rows[0].text)


def _is_rest_of(above: Row, row: Row) -> bool:
    if row.placement or len(above.cells) != len(row.cells):
        return False
    pairs = [(a, b) for a, b in zip(above.cells, row.cells, strict=True) if b.parts]
    if any(not a.parts for a, _ in pairs):
        return False
    if row.cells[0].parts:
        return len(row.cells) > 2 and all(runs_on(a.text, b.text) for a, b in pairs)
    return len(pairs) * 2 < len(row.cells) or any(runs_on(a.text, b.text) for a, b in pairs)


def _is_wrapped_line(above: Row, line: Row) -> bool:
    pairs = [(a.text, b.text) for a, b in zip(above.cells, line.cells, strict=False) if b.parts]
    if all(runs_on(a, b) for a, b in pairs):
        return True
    new_figure = any(re.search(r"\d", a) and re.search(r"\d", b) and not runs_on(a, b) for a, b in pairs)
    return len(pairs) < len(line.cells) and not new_figure


def _continue_row(row: Row, more: Row) -> None:
    for cell, rest in zip(row.cells, more.cells, strict=False):
        continue_cell(cell, rest.parts, wrapped=not is_finished(cell.text))
    row.source = row.source.through(more.source)
    row.printed += more.printed
