"""A circular as the calendar sees it, once later circulars have had their say."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from ....compare.terms.events import Standing, standing_of
from ....model.base import Frozen, Source
from ....model.calendar import CalendarEvent, EventKind
from ....model.circular import Circular, Correction
from ....model.entry_mark import Entered
from ....model.order_of_issue import in_natural_order
from ....model.report import Report
from .day_rules import only_day_in


class Said(Frozen):
    """The circular that fixes a day."""

    key: str
    circular: str | None = None
    exchange: str | None = None
    fixed_on: date | None = None
    entered: Entered | None = None

    def with_mark(self, entered: Entered | None) -> "Said":
        if not entered:
            return self
        return self.but(entered=entered, fixed_on=max(self.fixed_on or date.min, entered.at.date()))

    def event(
        self, id: str, day: date, kind: EventKind, what: str, symbols: Sequence[str], source: Source
    ) -> CalendarEvent:
        shared = {"id": id, "date": day, "kind": kind, "what": what, "symbols": symbols, "source": source}
        return CalendarEvent.model_validate(dict(self) | shared)


@dataclass(frozen=True, slots=True)
class Filed:
    """A circular with its report, and the `later` ones that defer, withdraw or correct it."""

    key: str
    circular: Circular
    later: Sequence[Circular]
    report: Report
    is_held: Callable[[str], bool]

    @property
    def said(self) -> Said:
        own = self.circular
        last = max(filter(None, [one.date for one in (own, *self.later)]), default=None)
        return Said(key=self.key, circular=own.number, exchange=own.exchange, fixed_on=last).with_mark(
            own.entered
        )

    @property
    def position(self) -> str:
        return f"{self.circular.date or ''} {in_natural_order(self.key)}"

    @property
    def corrections(self) -> list[Correction]:
        later = sorted(self.later, key=lambda one: one.date or date.min)
        return [one for by in later for one in by.corrections if self.circular.is_meant_by(one.circular, by)]

    def standing(self, symbol: str | None = None) -> Standing:
        return standing_of(self.circular, self.later, symbol)

    def corrected(self, day: date, field: str | None = None) -> date:
        """A correction that names a clause is of that clause's days alone."""
        for one in self.corrections:
            if one.field in (None, field) and only_day_in(one.old) == day:
                day = only_day_in(one.new) or day
        return day


def stands_on(day: date, standing: Standing) -> bool:
    return day < (standing.until or date.max)
