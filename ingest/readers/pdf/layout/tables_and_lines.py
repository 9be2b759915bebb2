"""Lay a page's words out as ruled tables and as the lines around them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import attrgetter, itemgetter

from .....model.base import Source, around
from ....broken_tables import is_finished, rejoined, runs_on
from ....document import Cell, Row, Span, Table
from ...characters import raised, tidy
from ...layout.printed_lines import Line, had_to_wrap
from ..geometry import Box, Inset, PageContent, Word
from .reading_order import in_reading_order
from .ruled_tables import Frame, Grid, grids_of, place

# As shares of a line's height.
_EM = 0.87
_NO_SPACE = 0.1
_WIDE_GAP = 0.7
_RAISED = 0.2
_PARAGRAPH_GAP = 0.25
# In points.
_PADDING = 6.0
_SLIVER = 8.0
_SHORTEST_BROKEN_WORD = 4
_LEFT, _TOP_AND_BOTTOM = itemgetter(1), itemgetter(2, 4)


@dataclass(slots=True)
class PlacedTable:
    table: Table
    top: float


@dataclass(slots=True)
class Page:
    number: int
    height: float
    items: list[Line | PlacedTable]
    ocr: bool
    insets: list[Inset]


def lay_out(content: PageContent, file: str, number: int) -> Page:
    grids = grids_of(content.rules)
    lines = lines_of(place(content.words, grids))
    _mark_gaps_and_margin(lines, content.width, number)
    tables = _Tables(content, Source(file=file, page=number, ocr=content.ocr))
    placed = [one for grid in grids if (one := tables.placed(grid))]
    items = sorted([*lines, *placed], key=attrgetter("top"))
    items = [item for _, run in groupby(items, key=type) for item in _in_order(list(run), content.width)]
    return Page(number, content.height, items, content.ocr, content.insets)


def _in_order(run: list[Line | PlacedTable], width: float) -> Sequence[Line | PlacedTable]:
    return in_reading_order([item for item in run if isinstance(item, Line)], width) or run


def whole(box: Box) -> tuple[int, int, int, int]:
    return round(box[0]), round(box[1]), round(box[2]), round(box[3])


def placed_at(source: Source, box: tuple[int, int, int, int] | None, insets: Sequence[Inset]) -> Source:
    """Marked as OCR's if a picture was read at that height."""
    is_pictured = box and any(
        not cause and min(bottom, box[3]) - max(top, box[1]) > _SLIVER / 2
        for (_, top, _, bottom), cause in insets
    )
    return source.but(box=box, ocr=source.ocr or bool(is_pictured))


def lines_of(words: Sequence[Word]) -> list[Line]:
    """Words that share most of their height are one line; so a superscript stays in its line."""
    if len(words) == 1:
        return [line] if (line := _line([words[0]])).spans else []
    rows: list[list[Word]] = []
    # Those of the tallest word in the last row.
    row_top = row_bottom = math.inf
    level = [list(run) for _, run in groupby(words, _TOP_AND_BOTTOM)]
    for run in sorted(level, key=lambda run: run[0].top + run[0].bottom):
        _, _, top, _, bottom = run[0]
        height, row_height = bottom - top, row_bottom - row_top
        is_in_the_row = (
            bool(rows) and min(bottom, row_bottom) - max(top, row_top) > min(height, row_height) / 2
        )
        if is_in_the_row:
            rows[-1] += run
        else:
            rows += [run] if height > 0 else [[word] for word in run]
        if not is_in_the_row or height > row_height:
            row_top, row_bottom = top, bottom
    return [line for row in rows if (line := _line(row)).spans]


def _line(words: list[Word]) -> Line:
    if len(words) == 1:
        text, left, top, right, bottom = words[0]
        return Line(
            [Span(text, left, right)] if (text := tidy(text)) else [],
            top,
            max(bottom, top + 1),
            (bottom - top) * _EM,
        )
    lengths = [len(word.text) for word in words]
    body = words[lengths.index(max(lengths))]
    height = max(body.bottom - body.top, 1)
    spans = [
        Span(text, left, right)
        for raw, left, right in _runs(words, body.bottom, height)
        if (text := tidy(raw))
    ]
    return Line(spans, body.top, body.top + height, height * _EM)


def _runs(words: list[Word], foot: float, height: float) -> Iterator[tuple[str, float, float]]:
    """The text, left and right of each run of words with no wide gap, in a line with this foot and height."""
    no_space, wide_gap, rise = _NO_SPACE * height, _WIDE_GAP * height, _RAISED * height
    run, start, end = None, 0.0, 0.0
    last, last_left = None, 0.0
    for text, left, top, right, bottom in sorted(words, key=_LEFT):
        if text == last and left - last_left < no_space:
            continue  # bold, made by drawing twice
        last, last_left = text, left
        if foot - bottom > rise > _RAISED * (bottom - top):
            text = raised(text)
        if run is None or left - end > wide_gap:
            yield from [] if run is None else [(run, start, end)]
            run, start, end = text, left, right
        else:
            run += f" {text}" if left - end > no_space else text
            end = right if right > end else end
    yield run or "", start, end


def _mark_gaps_and_margin(lines: Sequence[Line], width: float, page: int) -> None:
    """A gap is more space than the page leaves between the lines of one paragraph."""
    margin = max([0.75 * width, *(line.right for line in lines)])
    pairs = list(pairwise(lines))
    spaces = [(below.top - above.bottom) / (above.bottom - above.top) for above, below in pairs]
    within = sorted(
        space for space, (a, b) in zip(spaces, pairs, strict=True) if space < 1.2 and runs_on(a.text, b.text)
    )
    leading = within[len(within) // 2] if within else 0.25
    for line, space in zip(lines, [0.0, *spaces], strict=False):
        line.margin, line.page, line.gap = margin, page, space > leading + _PARAGRAPH_GAP


class _Tables:
    def __init__(self, content: PageContent, source: Source) -> None:
        self._content, self._source = content, source

    def placed(self, grid: Grid) -> PlacedTable | None:
        frames = [frame for frame in grid if frame.words or frame.grids or _is_no_sliver(frame.box)]
        xs, ys = (sorted({frame.box[side] for frame in frames}) for side in (0, 1))
        cells = [[Cell() for _ in xs] for _ in ys]
        boxes: list[list[Box]] = [[] for _ in ys]
        for frame in frames:
            left, top, right, bottom = frame.box
            cell, row, column = self._cell(frame), ys.index(top), xs.index(left)
            for y in range(row, sum(one < bottom for one in ys)):
                for x in range(column, sum(one < right for one in xs)):
                    cells[y][x] = cell if (y, x) == (row, column) else Cell(cover=cell)
            boxes[row].append(frame.box)
        rows = [
            Row(row, placed_at(self._source, around([*map(whole, own)]), self._content.insets))
            for row, own in zip(cells, boxes, strict=True)
        ]
        kept = [row for row in rows if row.filled]
        return PlacedTable(Table(kept), ys[0]) if kept else None

    def _cell(self, frame: Frame) -> Cell:
        lines = lines_of(frame.words)
        nested = [one for grid in frame.grids if (one := self.placed(grid))]
        margin = frame.box[2] - min([_PADDING, *(line.left - frame.box[0] for line in lines)])
        parts: list[str | Table] = []
        above: Line | None = None
        for item in sorted([*lines, *nested], key=lambda item: item.top) if nested else lines:
            if isinstance(item, PlacedTable):
                parts.append(item.table)
                above = None
                continue
            text, last = item.text, parts[-1] if parts else None
            if not above or not isinstance(last, str):
                parts.append(text)
            elif self._is_broken_word(above, text, margin):
                parts[-1] = last + text
            elif had_to_wrap(above, text, margin) or (not is_finished(last) and runs_on(last, text)):
                parts[-1] = rejoined(last, text)
            else:
                parts.append(text)
            above = item
        return Cell(parts)

    def _is_broken_word(self, line: Line, following: str, margin: float) -> bool:
        """True if one word fills the cell to its last letter, and neither piece is a word elsewhere."""
        word, rest = line.spans[0].text, following.partition(" ")[0]
        if len(line.spans) > 1 or " " in word or len(word) < _SHORTEST_BROKEN_WORD:
            return False
        if line.right + 1.3 * (line.right - line.left) / len(word) < margin:
            return False
        goes_on = (
            rest[0].islower() if word[-1].islower() else word[-1] in ",." or (word[-1] + rest[0]).isalnum()
        )
        goes_on = goes_on and (
            rest[0].isdigit()
            if word[-1] in ",." or word[-1].isdigit()
            else not rest[1:2].islower() or word[-1].islower()
        )
        words = [piece for one in self._content.words for piece in one.text.split()]
        return goes_on and not (rest.isalpha() and words.count(rest) > words.count(word))


def _is_no_sliver(box: Box) -> bool:
    return min(box[2] - box[0], box[3] - box[1]) > _SLIVER
