"""The holidays that circulars declare, counted for a headline and listed day by day."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..model.circular import Holiday, HolidayKind
from ..model.dates import WEEKDAYS, spoken
from ..model.report import Reported
from .phrases import counted, listed

_KINDS: dict[HolidayKind, str] = {
    "trading": "trading holiday",
    "settlement": "settlement holiday",
    "special_session": "special session",
}
_SATURDAY = 5


class HolidayLine(NamedTuple):
    when: str
    what: str


def holiday_lines(circulars: Iterable[Reported]) -> list[HolidayLine]:
    """The earliest first."""
    found = sorted(_standing(circulars), key=lambda one: one.date)
    return [HolidayLine(_day(one), _described(one)) for one in found]


def holidays_counted(circulars: Iterable[Reported]) -> str:
    """Such as "14 trading holidays (2 at weekends) and 1 special session". Empty if there are none."""
    by_kind: dict[str, list[Holiday]] = {}
    for one in _standing(circulars):
        fate = "cancelled " if one.is_cancelled else "moved " if one.instead_of else ""
        by_kind.setdefault(fate + _KINDS[one.kind], []).append(one)
    return listed(counted(len(own), kind) + _at_weekends(own) for kind, own in by_kind.items())


def _standing(circulars: Iterable[Reported]) -> list[Holiday]:
    return [one for circular in circulars if circular.status == "standing" for one in circular.holidays]


def _at_weekends(holidays: Sequence[Holiday]) -> str:
    """An exchange lists these apart, so its own count of holidays is without them."""
    count = sum(one.date.weekday() >= _SATURDAY for one in holidays)
    return f" ({count} at {'weekends' if count > 1 else 'a weekend'})" if 0 < count < len(holidays) else ""


def _day(one: Holiday) -> str:
    return f"{WEEKDAYS[one.date.weekday()].title()} {spoken(one.date)}"


def _described(one: Holiday) -> str:
    kind = f"no longer a {_KINDS[one.kind]}" if one.is_cancelled else _KINDS[one.kind]
    notes = [
        f"{one.name}: {kind}" if one.name else kind.capitalize(),
        f"in place of {spoken(one.instead_of)}" if one.instead_of else "",
        f"closed: {listed(one.closed)}" if one.closed else "",
        f"open: {listed(one.open)}" if one.open else "",
    ]
    return "; ".join(filter(None, notes))
