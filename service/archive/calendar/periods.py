"""A period's calendar. It costs as much as the period holds, however large the archive is."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, partial

from ....compare.terms.events import Contract
from ....model.calendar import KIND_NAMES, Calendar, CalendarEvent, EventKind, Unfixed, event_id
from ..records.actions import due_between
from ..store import Archive
from .contract_days import days_of_a_month
from .day_rules import month_after
from .doubted_days import with_doubt_of_a_clause, with_doubt_of_a_deferral
from .listed_months import Clause, Month
from .working_days import HolidayList, WorkingDays

_CONTRACT = "exchange = ? AND symbol = ? AND instrument = ?"
# A month is reprinted with each launch while it trades. Only so many of its latest listings are weighed.
_LATEST_LISTINGS = 30
_IN_ORDER = list(KIND_NAMES)


@dataclass(frozen=True, slots=True)
class Wanted:
    """With `symbols`, what their exchanges say of no named contract is kept too, such as a holiday."""

    first: date | None = None
    last: date | None = None
    symbols: Sequence[str] = ()
    kinds: Sequence[EventKind] = ()

    @property
    def days(self) -> tuple[str, str]:
        return str(self.first or date.min), str(self.last or date.max)

    def takes(self, one: CalendarEvent | Unfixed) -> bool:
        when = str(one.date) if isinstance(one, CalendarEvent) else one.month
        first, last = (day[: len(when)] for day in self.days)
        is_named = not (self.symbols and one.symbols) or not set(self.symbols).isdisjoint(one.symbols)
        return first <= when <= last and is_named and (not self.kinds or one.kind in self.kinds)


def calendar_of(archive: Archive, wanted: Wanted) -> Calendar:
    database = archive.db

    @cache
    def working_days(exchange: str) -> WorkingDays:
        return WorkingDays(exchange, partial(_holiday_lists, database, exchange))

    with archive.session():
        found: list[CalendarEvent | Unfixed] = [*_stated(database, wanted), *_actions_due(database, wanted)]
        query = "SELECT DISTINCT exchange, year FROM calendar_holidays WHERE year BETWEEN ? AND ?"
        for exchange, year in database.execute(query, [int(day[:4]) for day in wanted.days]).fetchall():
            found += working_days(exchange).year(year).events.values()
        for contract, month in _months_in(database, wanted):
            clauses = partial(_clauses, database, contract)
            found += days_of_a_month(
                _months(database, contract, month), clauses, working_days(contract.exchange)
            )
        found = [one for one in _of_its_exchanges(database, wanted, found) if wanted.takes(one)]
        events = [with_doubt_of_a_clause(database, one) for one in found if isinstance(one, CalendarEvent)]
    unfixed = [one for one in found if isinstance(one, Unfixed)]
    return Calendar(
        first=wanted.first,
        last=wanted.last,
        events=sorted(events, key=lambda one: (one.date, *_place(one), one.id)),
        not_fixed=sorted(unfixed, key=lambda one: (one.month, *_place(one))),
    )


def _of_its_exchanges(
    database: sqlite3.Connection, wanted: Wanted, found: Sequence[CalendarEvent | Unfixed]
) -> Sequence[CalendarEvent | Unfixed]:
    if not wanted.symbols:
        return found
    query = "SELECT exchange FROM contracts WHERE symbol = ?"
    exchanges = {name or None for symbol in wanted.symbols for (name,) in database.execute(query, (symbol,))}
    exchanges |= {one.exchange for one in found if not set(wanted.symbols).isdisjoint(one.symbols)}
    return [one for one in found if one.exchange in exchanges and one.kind != "action"]


def _place(one: CalendarEvent | Unfixed) -> tuple[int, str, list[str], str]:
    return _IN_ORDER.index(one.kind), one.exchange or "", one.symbols, one.what


def _stated(database: sqlite3.Connection, wanted: Wanted) -> Iterable[CalendarEvent]:
    """The last word on each. What an exchange and its clearing corporation both announce stands once."""
    query = (
        "SELECT body, substr(position, 1, 10) FROM calendar_days one WHERE day BETWEEN ? AND ? "
        "AND NOT EXISTS "
        "(SELECT 1 FROM calendar_days WHERE id = one.id AND position > one.position) ORDER BY position DESC"
    )
    events = (
        with_doubt_of_a_deferral(database, CalendarEvent.model_validate_json(body), issued)
        for body, issued in database.execute(query, wanted.days)
    )
    return {
        (one.date, one.exchange, one.kind, one.what, *sorted(one.symbols)): one for one in events
    }.values()


def _actions_due(database: sqlite3.Connection, wanted: Wanted) -> Iterator[CalendarEvent]:
    for one in due_between(database, wanted.first or date.min, wanted.last or date.max):
        yield CalendarEvent(
            id=event_id("action", one.number, one.added_at),
            date=one.due,
            kind="action",
            what=f"{one.title} ({one.owner})",
            circular=one.circular,
            key=one.circular,
            action=one.number,
            fixed_on=one.history[-1].at.date(),
        )


def _months_in(database: sqlite3.Connection, wanted: Wanted) -> list[tuple[Contract, str]]:
    """A holiday or a tender period may carry a day into the month before or after its own."""
    first, last = wanted.days
    ends = month_after(first, -1), month_after(min(last, "9998-12"))
    columns = "SELECT exchange, symbol, instrument, month FROM calendar_months"
    query = f"{columns} WHERE month BETWEEN ?1 AND ?2 UNION {columns} WHERE launch_month BETWEEN ?1 AND ?2"
    found = [(Contract(*contract), month) for *contract, month in database.execute(query, ends)]
    return [one for one in found if not wanted.symbols or one[0].symbol in wanted.symbols]


def _months(database: sqlite3.Connection, contract: Contract, month: str) -> list[Month]:
    query = (
        f"SELECT body FROM calendar_months WHERE month = ? AND {_CONTRACT} "
        "ORDER BY position DESC, key LIMIT ?"
    )
    bodies = dict.fromkeys(body for (body,) in database.execute(query, (month, *contract, _LATEST_LISTINGS)))
    return [Month.model_validate_json(body) for body in bodies]


def _clauses(database: sqlite3.Connection, contract: Contract, field: str, month: str) -> Iterator[Clause]:
    query = (
        f"SELECT body FROM calendar_clauses WHERE {_CONTRACT} AND field = ? AND position < ? "
        "ORDER BY position DESC"
    )
    for (body,) in database.execute(query, (*contract, field, f"{month}~")):
        yield Clause.model_validate_json(body)


def _holiday_lists(database: sqlite3.Connection, exchange: str, year: int) -> list[HolidayList]:
    query = "SELECT body FROM calendar_holidays WHERE year = ? AND exchange = ? ORDER BY position"
    return [HolidayList.model_validate_json(body) for (body,) in database.execute(query, (year, exchange))]
