"""A step chart of one of a contract's figures over time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from ...model.archive import TermsInForce
from ...model.base import Value
from ...model.dates import MONTHS, spoken
from ...model.quantities import figure_key
from ...model.units import unit_key
from ..phrases import qualifier
from .plain_page import standard

_WIDTH, _HEIGHT, _SIDE, _TOP, _FLOOR = 720, 230, 14, 34, 196
# A figure is written above its step if there is this much room for each of its characters.
_LETTER = 11


class Level(NamedTuple):
    """`value` is None for as long as the terms give no such figure."""

    since: date
    value: Value | None
    circular: str | None


class Mark(NamedTuple):
    x: int
    y: int
    label: str
    title: str


@dataclass(frozen=True, slots=True)
class Chart:
    levels: list[Level]
    path: str
    marks: list[Mark]
    ticks: list[tuple[int, str]]
    width: int = _WIDTH
    height: int = _HEIGHT
    floor: int = _FLOOR


def figures_in(states: Sequence[TermsInForce]) -> dict[str, str]:
    """The name of each figure by its key, such as initial_margin.minimum. Those that moved come first."""
    names = {
        f"{key}.{term}": ", ".join(filter(None, [clause.label, qualifier(term)]))
        for state in states
        for key, clause in state.fields.items()
        for term, value in clause.terms.items()
        if value.number is not None
    }
    return {key: names[key] for key in sorted(names, key=lambda key: len(_levels(states, key)) == 1)}


def chart_of(states: Sequence[TermsInForce], figure: str) -> Chart:
    """From zero up. A level in another unit than the last cannot be drawn with it, and leaves a gap."""
    levels = _levels(states, figure)
    unit = unit_key(next(one.value.unit for one in reversed(levels) if one.value))
    heights = [one.value.number if one.value and unit_key(one.value.unit) == unit else None for one in levels]
    first, last = levels[0].since, levels[-1].since
    # The last level gets a fifth of the width, so that years without a change do not crowd out the rest.
    end = last + timedelta(days=(last - first).days // 4 + 1)
    xs = [_SIDE + round((_WIDTH - 2 * _SIDE) * ((one.since - first) / (end - first))) for one in levels]
    highest = max(filter(None, heights), default=1)
    path, marks, is_drawing = "", list[Mark](), False
    for level, height, x, next_x in zip(levels, heights, xs, [*xs[1:], _WIDTH - _SIDE], strict=True):
        if height is not None and level.value:
            y, text = round(_FLOOR - (_FLOOR - _TOP) * height / highest), standard(level.value)
            path += f"V{y}H{next_x}" if is_drawing else f"M{x} {y}H{next_x}"
            label = text if next_x - x >= _LETTER * len(text) else ""
            marks.append(Mark(x, y, label, f"{text} from {spoken(level.since)}"))
        is_drawing = height is not None
    return Chart(levels, path, marks, _ticks(levels, xs))


def _ticks(levels: Sequence[Level], xs: Sequence[int]) -> list[tuple[int, str]]:
    """The days of as many steps as there is room to write."""
    ticks: list[tuple[int, str]] = []
    for level, x in zip(levels, xs, strict=True):
        if not ticks or x - ticks[-1][0] >= _LETTER * (len(ticks[-1][1]) + 2):
            ticks.append((x, f"{level.since.day} {MONTHS[level.since.month - 1][:3]} {level.since.year}"))
    return ticks


def _levels(states: Sequence[TermsInForce], figure: str) -> list[Level]:
    key, _, term = figure.rpartition(".")

    def level(state: TermsInForce) -> Level:
        clause = state.fields.get(key)
        if not clause or term not in clause.terms:
            return Level(state.as_of, None, None)
        return Level(state.as_of, clause.terms[term], clause.term_circulars.get(term))

    runs = groupby(map(level, states), key=lambda one: one.value and figure_key(one.value))
    return [next(run) for _, run in runs]
