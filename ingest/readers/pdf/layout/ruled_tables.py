"""From rules to cells, and from cells to tables that may hold tables."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from pdfplumber import table as plumber

from .....model.limits import NESTING
from ..geometry import Box, Rule, Rules, Word

# In points: rules this close are one rule; rules that come this close meet.
_SNAP = 2.5
_MEET = 3.0
# A chart or a map can have thousands of rules, and finding cells takes time with their square.
_MOST_RULES = 1200


@dataclass(slots=True)
class Frame:
    """A ruled cell, with the words and the tables inside it."""

    box: Box
    words: list[Word] = field(default_factory=list[Word])
    grids: list[Grid] = field(default_factory=list["Grid"])


Grid = list[Frame]


def merged(rules: Rules) -> Rules:
    """Pieces of one line as one rule, in order across the page."""
    return Rules(list(_merged(rules.level)), list(_merged(rules.upright)))


def grids_of(rules: Rules) -> list[Grid]:
    """The outermost tables. One of a single cell is only a border, and gives way to what is inside it."""
    if len(rules.upright) < 1 or not rules.level or len(rules.level) + len(rules.upright) > _MOST_RULES:
        return []
    level = list(_merged([*rules.level, *_closing(rules.upright, rules.level)]))
    upright = list(_merged([*rules.upright, *_closing(rules.level, rules.upright)]))
    edges: list[dict[str, Any]] = [
        *({"orientation": "h", "x0": r.start, "x1": r.end, "top": r.at, "bottom": r.at} for r in level),
        *({"orientation": "v", "x0": r.at, "x1": r.at, "top": r.start, "bottom": r.end} for r in upright),
    ]
    boxes = _cells(plumber.edges_to_intersections(edges, _MEET, _MEET))
    return _nest(sorted(boxes, key=lambda box: (box[0] - box[2]) * (box[3] - box[1])))


def place(words: Sequence[Word], grids: Sequence[Grid]) -> list[Word]:
    """Put each word in the innermost cell around its middle. Returns the words that are in none."""
    if not grids:
        return list(words)
    by_height = sorted(words, key=lambda word: word.top + word.bottom)
    middles = [(word.top + word.bottom) / 2 for word in by_height]
    taken: set[int] = set()
    for frame in (frame for grid in grids for frame in grid):
        left, top, right, bottom = frame.box
        rows = range(bisect_left(middles, top), bisect_left(middles, bottom))
        inside = [
            at
            for at in rows
            if left <= (by_height[at].left + by_height[at].right) / 2 < right and at not in taken
        ]
        taken.update(inside)
        frame.words = place([by_height[at] for at in inside], frame.grids)
    return [word for at, word in enumerate(by_height) if at not in taken]


def _cells(crossings: dict[Any, Any]) -> Iterator[Box]:
    """The smallest closed box below and right of each crossing.

    pdfplumber's `intersections_to_cells` finds the same boxes, but tries every pair of crossings and
    took a sixth of the whole parse. Here each crossing looks only along its own two rules.
    """
    along: dict[int, list[tuple[float, float]]] = {}
    rules = {point: (id(edges["h"][0]), id(edges["v"][0])) for point, edges in sorted(crossings.items())}
    for point, pair in rules.items():
        for rule in pair:
            along.setdefault(rule, []).append(point)
    for (x, y), (level, upright) in rules.items():
        rights = [(right, rules[right, y][1]) for right, _ in along[level] if right > x]
        closed = (
            (x, y, right, bottom)
            for _, bottom in (along[upright] if rights else ())
            if bottom > y
            for right, side in rights
            if rules.get((right, bottom)) == (rules[x, bottom][0], side)
        )
        yield from islice(closed, 1)


def _merged(rules: Sequence[Rule]) -> Iterator[Rule]:
    """Only pieces that touch are snapped together, so a nested table's rule does not move its neighbour."""
    lanes: list[list[Rule]] = []
    for rule in sorted(rules):
        if lanes and rule.at - lanes[-1][0].at <= _SNAP:
            lanes[-1].append(rule)
        else:
            lanes.append([rule])
    for lane in lanes:
        at = sum(rule.at for rule in lane) / len(lane)
        first, *rest = sorted((rule.start, rule.end) for rule in lane)
        start, end = first
        for next_start, next_end in rest:
            if next_start > end + _MEET:
                yield Rule(at, start, end)
                start = next_start
            end = max(end, next_end)
        yield Rule(at, start, end)


def _closing(rules: Sequence[Rule], across: Sequence[Rule]) -> Iterator[Rule]:
    """Rules to close a table that has no outer border, or none where a page cuts it."""

    def meets(rule: Rule, place: float) -> bool:
        return any(abs(one.at - place) <= _MEET and _spans(one, rule.at) for one in across)

    loose = [(end, rule) for rule in rules for end in (rule.start, rule.end) if not meets(rule, end)]
    for end, rule in loose:
        crossed = [one for one in across if _spans(rule, one.at) and _spans(one, rule.at)]
        partners = sum(abs(other - end) <= _MEET for other, _ in loose)
        if len(crossed) > 1 or (crossed and partners > 1):
            nearest = min(crossed, key=lambda one: abs(one.at - end))
            yield Rule(end, nearest.start, nearest.end)


def _spans(rule: Rule, place: float) -> bool:
    return rule.start - _MEET <= place <= rule.end + _MEET


def _nest(boxes: Sequence[Box], depth: int = 1) -> list[Grid]:
    """`boxes` come largest first."""
    NESTING.check(depth)
    inner: dict[Box, list[Box]] = {}
    for box in boxes:
        left, top, right, bottom = box
        around = (
            one for one in inner if one[1] <= top and one[3] >= bottom and one[0] <= left and one[2] >= right
        )
        if outer := next(around, None):
            inner[outer].append(box)
        else:
            inner[box] = []
    tables: list[list[Box]] = plumber.cells_to_tables(list(inner))
    in_a_table = {box for table in tables for box in table}
    grids = [
        [Frame(box, grids=_nest(inner[box], depth + 1) if inner[box] else []) for box in table]
        for table in tables
    ]
    return grids + [
        grid
        for box, held in inner.items()
        if held and box not in in_a_table
        for grid in _nest(held, depth + 1)
    ]
