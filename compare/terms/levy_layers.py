"""A levy as the layers that it was built from, so that each day has a total and nothing counts twice."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import reduce
from typing import NamedTuple

from ...model.archive import Origin
from ...model.base import Value, plain
from ...model.circular import Amendment
from ...model.quantities import figure_key
from ...model.units import unit_key

_DIGITS = re.compile(r"\d(?:[\d,.]*\d)?")


class Layer(NamedTuple):
    """`origin` is None for a rate that is known only because a letter says what it adds to."""

    rate: Value
    origin: Origin | None = None
    step: Amendment | None = None

    @property
    def is_on_top(self) -> bool:
        return bool(self.step and self.step.increment)


def sides_of(amendment: Amendment) -> list[str]:
    return [amendment.side] if amendment.side in ("long", "short") else ["long", "short"]


def layers_after(layers: Sequence[Layer], step: Amendment, origin: Origin) -> list[Layer]:
    """One side's levy after a step. What a letter says of the total outweighs what is held."""
    layer = Layer(step.new, origin, step)
    if not step.increment:
        return [layer] if step.new.number else _left_by_a_withdrawal(layers, step, origin) or [layer]
    stated = _stated_base(layers, step, origin)
    if not stated and any(_is_restated(one, step, origin.since) for one in layers):
        return list(layers)
    below = [one for one in layers if one.rate.number]
    if stated and [figure_key(one) for one in totals(below)] != [figure_key(stated)]:
        others = [one for one in below if unit_key(one.rate.unit) != unit_key(stated.unit)]
        return [*others, Layer(stated), layer]
    return [*(below or layers), layer]


def totals(layers: Sequence[Layer]) -> list[Value]:
    """One for each unit, since a rate and a sum of money cannot be added."""
    by_unit: dict[str, list[Value]] = {}
    for one in [one for one in layers if one.rate.number] or layers[-1:]:
        by_unit.setdefault(unit_key(one.rate.unit), []).append(one.rate)
    return [reduce(lambda a, b: added(a, b) or b, rates) for rates in by_unit.values()]


def lacks_its_base(layers: Sequence[Layer]) -> bool:
    """True if the lowest layer comes on top of a rate that nothing states."""
    return bool(layers) and layers[0].is_on_top


def added(base: Value | None, more: Value, sign: int = 1) -> Value | None:
    """None unless both are figures in one unit."""
    if not base or base.number is None or more.number is None or unit_key(base.unit) != unit_key(more.unit):
        return None
    number = Decimal(plain(base.number + sign * more.number))
    digits = _DIGITS.findall(more.text)
    if more.unit == "%":
        return more.but(number=number, text=f"{number:f}%")
    if [one.replace(",", "") for one in digits] == [plain(more.number)]:
        return more.but(number=number, text=_DIGITS.sub(f"{number:,f}", more.text))
    return more.but(number=number, text=f"{number:,f} {more.unit or ''}".strip())


def outcome_of(amendment: Amendment, held: Value | None = None) -> Value | None:
    """The term after the change. None for an increment on a figure that is neither stated nor `held`."""
    if not amendment.increment:
        return amendment.new
    return amendment.total or added(amendment.old or held, amendment.new)


def _stated_base(layers: Sequence[Layer], step: Amendment, origin: Origin) -> Value | None:
    """A letter's old rate is that before its first step, and is not taken again for a later one."""
    if step.total and (base := added(step.total, step.new, -1)):
        return base
    own = [one.step.old for one in layers if one.step and one.origin and one.origin.number == origin.number]
    return step.old if step.old and step.old.number is not None and step.old not in own else None


def _is_restated(layer: Layer, step: Amendment, day: date | None) -> bool:
    """An exchange and its clearing corporation may each announce one step; so may a letter and its table."""
    is_that_day = layer.origin is not None and layer.origin.since == day
    is_alike = layer.step is not None and layer.step.term == step.term and layer.is_on_top
    return is_that_day and is_alike and figure_key(layer.rate) == figure_key(step.new)


def _left_by_a_withdrawal(layers: Sequence[Layer], step: Amendment, origin: Origin) -> list[Layer]:
    """It takes away the layer that it names, or those that its own circular put on top; or else all."""
    if step.old:
        rate = figure_key(step.old)
        named = [at for at, one in enumerate(layers) if figure_key(one.rate) == rate]
        left = [one for at, one in enumerate(layers) if named and at != named[-1]]
    else:
        own = [one for one in layers if one.origin and one.origin.number == origin.number]
        left = [one for one in layers if one not in own] if own and own[0].is_on_top else []
    # What is left stands on its own.
    return [left[0]._replace(step=None), *left[1:]] if left else []
