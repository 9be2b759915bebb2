"""An exchange's holidays once all its circulars have had their say, and the working days that they leave."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache

from ....model.base import Frozen
from ....model.calendar import CalendarEvent, event_id
from ....model.circular import Holiday, HolidayKind
from ....model.dates import WEEKDAYS, spoken
from ....reports.phrases import listed
from .day_rules import Rule, days_of
from .filed_circular import Said

_SATURDAY = 5
# A list of a whole year has at least so many days, and so many months between its first and its last.
_FEWEST_IN_A_YEAR, _SHORTEST_SPAN = 5, 8
_TITLES = {
    "trading": "Trading holiday",
    "settlement": "Settlement holiday",
    "special_session": "Special session",
}


class NotFixedError(Exception):
    """The circulars do not fix the day. The message says why."""


class HolidayList(Frozen):
    """One circular's holidays in one year. With `is_revision`, it replaces the lists before it."""

    said: Said
    holidays: list[Holiday]
    is_revision: bool = False
    is_read_whole: bool = True

    def is_whole_year(self, kind: HolidayKind) -> bool:
        months = [one.date.month for one in self.holidays if one.kind == kind and not one.instead_of]
        is_long = len(months) >= _FEWEST_IN_A_YEAR and max(months) - min(months) >= _SHORTEST_SPAN
        return is_long and self.is_read_whole


@dataclass(slots=True)
class Year:
    """`disputed` are trading holidays in one of the year's lists and not in another, as of two segments."""

    events: dict[tuple[HolidayKind, date], CalendarEvent] = field(
        default_factory=dict[tuple[HolidayKind, date], CalendarEvent]
    )
    partly_open: set[date] = field(default_factory=set[date])
    disputed: set[date] = field(default_factory=set[date])
    is_known: bool = False


def year_of(lists: Sequence[HolidayList]) -> Year:
    """`lists` are one exchange's for one year, the earliest first."""
    year = Year()
    for one in lists:
        _weigh_against_earlier_lists(year, one)
        for holiday in one.holidays:
            _enter(year, holiday, one.said)
    return year


def _weigh_against_earlier_lists(year: Year, later: HolidayList) -> None:
    own = {(one.kind, one.date) for one in later.holidays if not one.is_cancelled}
    for kind, day in [one for one in year.events if one not in own and later.is_whole_year(one[0])]:
        if later.is_revision:
            del year.events[kind, day]
        elif kind == "trading" and year.is_known:
            year.disputed.add(day)
    if later.is_whole_year("trading"):
        if year.is_known and not later.is_revision:
            year.disputed |= {day for kind, day in own - year.events.keys() if kind == "trading"}
        year.is_known = True


def _enter(year: Year, holiday: Holiday, said: Said) -> None:
    kind, day = holiday.kind, holiday.date
    earlier = year.events.pop((kind, holiday.instead_of), None) if holiday.instead_of else None
    earlier = year.events.pop((kind, day), None) or earlier
    if kind == "trading":
        (year.partly_open.add if holiday.is_for_part_of_the_day else year.partly_open.discard)(day)
    if holiday.is_cancelled:
        return
    name = holiday.name or (earlier.what.partition(": ")[2].partition(" (")[0] if earlier else "")
    identity = earlier.id if earlier else event_id("holiday", said.exchange, kind, holiday.instead_of or day)
    if any(one.id == identity for one in year.events.values()):
        identity = event_id(identity, day)
    year.events[kind, day] = said.event(identity, day, "holiday", _words(holiday, name), [], holiday.source)


def _words(holiday: Holiday, name: str) -> str:
    notes = [
        holiday.is_for_part_of_the_day and holiday.closed and f"{listed(holiday.closed)} closed",
        holiday.open and f"{listed(holiday.open)} open",
        holiday.instead_of and f"moved from {spoken(holiday.instead_of)}",
    ]
    remarks = ", ".join(note for note in notes if isinstance(note, str))
    return ": ".join(filter(None, [_TITLES[holiday.kind], name])) + (f" ({remarks})" if remarks else "")


class WorkingDays:
    """Of one exchange. A day that may or may not be one raises NotFixedError."""

    def __init__(self, exchange: str, lists_of: Callable[[int], Sequence[HolidayList]]) -> None:
        def resolved(number: int) -> Year:
            return year_of(lists_of(number))

        self._exchange, self.year = exchange or "the exchange", cache(resolved)

    def is_closed(self, day: date) -> bool:
        """True only if it is known to be closed all day."""
        year = self.year(day.year)
        return ("trading", day) in year.events and day not in year.partly_open | year.disputed

    def by_rule(self, rule: Rule, month: str) -> date:
        days = days_of(month)[:: -1 if rule.number < 0 else 1]
        if rule.unit == "working day":
            fitting = (day for day in days if self._is_working(day))
        else:
            fitting = (day for day in days if rule.unit in ("day", WEEKDAYS[day.weekday()]))
        day = next((day for at, day in enumerate(fitting, 1) if at == abs(rule.number)), None)
        if not day:
            raise NotFixedError("the month has no such day as the rule names")
        if self._is_working(day):
            return day
        if not rule.shift:
            raise NotFixedError(
                f"{spoken(day)} is no working day, and the rule does not say which way it moves"
            )
        return next(self._beyond(day, rule.shift))

    def before(self, day: date, count: int) -> date:
        earlier = self._beyond(day, -1)
        return [day, *(next(earlier) for _ in range(count))][-1]

    def _beyond(self, day: date, step: int) -> Iterator[date]:
        while True:
            day += timedelta(step)
            if self._is_working(day):
                yield day

    def _is_working(self, day: date) -> bool:
        year = self.year(day.year)
        if not year.is_known:
            raise NotFixedError(
                f"the archive holds no list of {self._exchange}'s trading holidays in {day.year}"
            )
        is_a_holiday = ("trading", day) in year.events
        if day.weekday() >= _SATURDAY:
            return False
        if is_a_holiday and day in year.partly_open:
            raise NotFixedError(f"{spoken(day)} is a holiday for only a part of the day")
        if is_a_holiday and day in year.disputed:
            raise NotFixedError(f"the lists of holidays differ on {spoken(day)}")
        return not is_a_holiday
