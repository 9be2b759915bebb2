"""Days that a circular may have moved, where the archive cannot tell. They stay, and say so."""

import sqlite3
from collections.abc import Iterator
from datetime import date

from ....compare.terms.events import Contract
from ....model.calendar import CalendarEvent
from .day_rules import only_day_in
from .filed_circular import Filed
from .listed_months import EXPIRY, TENDER, Clause
from .stated_days import put_off_by_date

_CLAUSES_OF = {"expiry": (EXPIRY, EXPIRY), "tender": (EXPIRY, TENDER)}
# No contract has this, so that a doubt is never taken for one of a contract's clauses.
_ANY = Contract("", "", "futures")


def doubtful_clauses(filed: Filed) -> Iterator[Clause]:
    """Changes to an expiry or a tender period that name a class of contracts, or are still questions."""
    circular, standing = filed.circular, filed.standing()
    classes = [one for one in circular.amendments if not one.symbols]
    for one in (*classes, *circular.proposals) if standing.status == "standing" else ():
        since = standing.moved_to or one.effective_date or circular.date
        if one.field in (EXPIRY, TENDER) and one.field:
            yield Clause(
                said=filed.said,
                contract=_ANY._replace(exchange=circular.exchange or ""),
                field=one.field,
                position=filed.position,
                text=one.new.text,
                symbols=one.symbols,
                instead_of=only_day_in(one.old.text) if one.old else None,
                since=since,
                source=one.source,
            )


def with_doubt_of_a_clause(database: sqlite3.Connection, event: CalendarEvent) -> CalendarEvent:
    if event.kind not in _CLAUSES_OF:
        return event
    query = (
        "SELECT body FROM calendar_clauses WHERE exchange = ? AND symbol = ? AND instrument = ? "
        "AND field IN (?, ?) AND position BETWEEN ? AND ?"
    )
    period = (str(event.fixed_on or ""), f"{event.date}~")
    rows = database.execute(query, (event.exchange or "", *_ANY[1:], *_CLAUSES_OF[event.kind], *period))
    for clause in (Clause.model_validate_json(body) for (body,) in rows):
        is_named = not clause.symbols or event.symbols[0] in clause.symbols
        is_then = clause.instead_of in (None, event.date) and (clause.since or date.min) <= event.date
        if is_named and is_then and clause.said.key != event.key:
            return _doubted(event, f"{clause.said.key} may alter it")
    return event


def with_doubt_of_a_deferral(
    database: sqlite3.Connection, event: CalendarEvent, issued: str
) -> CalendarEvent:
    query = "SELECT max(key) FROM calendar_days WHERE id = ? AND key != ?"
    (by,) = database.execute(query, (put_off_by_date(event.exchange, issued), event.key)).fetchone()
    return _doubted(event, f"{by} puts off a circular of this one's date") if by else event


def _doubted(event: CalendarEvent, why: str) -> CalendarEvent:
    return event.but(what=f"Check this day, since {why}: {event.what}")
