"""Find tables without rules: runs of lines with a clear gutter down them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ...broken_tables import settle_lines
from ...document import Block, Cell, Placement, Row, Span, Table, source_of
from .printed_lines import Line, Locate, as_printed, had_to_wrap, paragraphs_of

Gutter = tuple[float, float]

# In ems.
_NARROWEST_GUTTER = 0.45
_PLAIN_GUTTER = 1.5
_ALIGNED = 0.3
# A head that spans columns has at most this many lines.
_HEAD_LINES = 10
_LIST_MARKER = re.compile(
    r"\(?(?:\d{1,2}(?:\.\d{1,2})*|[a-zA-Z]|[ivx]+)[.)]|\d{1,2}(?:\.\d{1,2})*|[^\w\s]{1,3}|o"
)


def blocks_of(lines: Sequence[Line], locate: Locate) -> list[Block]:
    """The lines as paragraphs and as tables. A table comes line by line; see `Row.placement`."""
    blocks: list[Block] = []
    done = 0
    for first, end in _regions(lines):
        blocks += paragraphs_of(lines[done:first], locate)
        blocks.append(_table(lines[first:end], locate))
        done = end
    return [*blocks, *paragraphs_of(lines[done:], locate)]


def _regions(lines: Sequence[Line]) -> Iterator[tuple[int, int]]:
    floor = seed = 0
    while seed < len(lines):
        if len(spans := lines[seed].spans) < 2:
            seed += 1
            continue
        grown = [_grow(lines, seed, floor, (a.right, b.left)) for a, b in pairwise(spans[:3])]
        tables = [region for region in grown if _is_table(lines[region[0] : region[1]], region[2])]
        if tables:
            first, floor, _ = tables[0]
            yield first, floor
        seed = max(seed + 1, floor)


def _grow(lines: Sequence[Line], seed: int, floor: int, gutter: Gutter) -> tuple[int, int, Gutter]:
    first, end = seed, seed + 1
    while end < len(lines) and (narrowed := _narrowed(gutter, lines[end])):
        gutter, end = narrowed, end + 1
    while first > floor and (narrowed := _narrowed(gutter, lines[first - 1])):
        gutter, first = narrowed, first - 1
    # A short line of prose can fit beside the gutter. One that is part of a cell touches the table.
    last = max(index for index in range(first, end) if lines[index].right > gutter[1])
    end = next(
        (
            index
            for index in range(last + 1, end)
            if lines[index].gap or lines[index].page != lines[last].page
        ),
        end,
    )
    top = min(index for index in range(first, end) if lines[index].right > gutter[1])
    while top > first and not lines[top].gap and (top == 1 or lines[top - 1].gap):
        top -= 1
    return top, end, gutter


def _narrowed(gutter: Gutter, line: Line) -> Gutter | None:
    """What the line leaves of the gutter; of two pieces, the one beside the next column."""
    left, right = gutter
    for span in line.spans:
        if span.left < right and span.right > left:
            if right - span.right >= _NARROWEST_GUTTER * line.em:
                left = span.right
            else:
                right = span.left
    return (left, right) if right - left >= _NARROWEST_GUTTER * line.em else None


def _is_table(lines: Sequence[Line], gutter: Gutter) -> bool:
    lefts = [" ".join(span.text for span in line.spans if span.right <= gutter[0]) for line in lines]
    rights = [next((span for span in line.spans if span.left >= gutter[1]), None) for line in lines]
    labels, starts = [text for text in lefts if text], [span.left for span in rights if span]
    if len(labels) < 2 or len(starts) < 2:
        return False
    if all(_LIST_MARKER.fullmatch(text) for text in labels):
        return sum(len(line.spans) > 2 for line in lines) * 2 > len(lines)
    em = lines[0].em
    aligned = sum(start - gutter[1] < _ALIGNED * em for start in starts)
    return gutter[1] - gutter[0] >= _PLAIN_GUTTER * em or aligned >= 3 or len(starts) >= 4


def _table(lines: Sequence[Line], locate: Locate) -> Table:
    cuts = _cuts(lines)
    columns = [[_column_of(span, cuts) for span in line.spans] for line in lines]
    margin = max(line.right for line in lines)
    rows: list[Row] = []
    level = 0.0
    for index, line in enumerate(lines):
        above, below = lines[max(index - 1, 0)], lines[min(index + 1, len(lines) - 1)]
        level += (line.top - above.top) / (line.bottom - line.top) if above.page == line.page else 1
        texts = [
            " ".join(span.text for span, at in zip(line.spans, columns[index], strict=True) if at == column)
            for column in range(len(cuts) + 1)
        ]
        placement = Placement(
            level, line.gap, had_to_wrap(line, below.spans[-1].text, margin), line.is_crowded
        )
        cells, printed = [Cell.of(text) for text in texts], as_printed(line, locate)
        rows.append(Row(cells, printed.source, above.page != line.page, placement, (printed,)))
    if len(cuts) == 1:
        _nest_tables(rows, lines, cuts[0], locate)
    return Table([row for row in rows if row.filled])


def _cuts(lines: Sequence[Line]) -> list[float]:
    """Where each column but the first begins. Only lines of the head may run across a gutter."""
    cuts = [right for _, right in _gutters(lines)]
    for skipped in range(1, min(_HEAD_LINES, len(lines) * 2 // 3) + 1):
        body = lines[skipped:]
        found = [right for _, right in _gutters(body)]
        full = sum(len(line.spans) > len(found) for line in body)
        if len(found) > len(cuts) and full > 1 and full * 2 > len(body):
            cuts = found
    # The overhang of a table nested in a few rows makes no column.
    starts = [{_column_of(span, cuts) for span in line.spans} for line in lines]
    is_used = [
        any(at in one for one in starts[:3]) or sum(at in one for one in starts) * 4 > len(lines)
        for at in range(1, len(cuts) + 1)
    ]
    return [cut for at, cut in enumerate(cuts) if not at or is_used[at]]


def _gutters(lines: Sequence[Line]) -> Iterator[Gutter]:
    spans = sorted((span for line in lines for span in line.spans), key=lambda span: span.left)
    reach = spans[0].right
    for span in spans[1:]:
        if span.left - reach >= _NARROWEST_GUTTER * lines[0].em:
            yield reach, span.left
        reach = max(reach, span.right)


def _column_of(span: Span, cuts: Sequence[float]) -> int:
    """A span that reaches into several columns is in the first of them, a slight overhang aside."""
    inside = span.left + min((span.right - span.left) / 2, (span.right - span.left) * 4 / len(span.text))
    return sum(cut <= inside for cut in cuts)


def _nest_tables(rows: list[Row], lines: Sequence[Line], cut: float, locate: Locate) -> None:
    """Where the values' column has three columns or more of its own, make them a table in one cell."""
    values = [
        (row, [s for s in line.spans if _column_of(s, [cut])], line)
        for row, line in zip(rows, lines, strict=True)
    ]
    owners = [row for row, spans, _ in values if spans]
    inner = [replace(line, spans=spans) for _, spans, line in values if spans]
    for first, end in _regions(inner):
        # A short value below the table fits its columns too, but has a label of its own.
        while end > first and owners[end - 1].cells[0].parts and len(inner[end - 1].spans) == 1:
            end -= 1
        if end > first and len(_cuts(inner[first:end])) >= 2:
            for row in owners[first:end]:
                row.cells[1] = Cell()
            owners[first].cells[1] = Cell([settle_lines(_table(inner[first:end], locate))])
            owners[first].source = source_of(owners[first:end])
