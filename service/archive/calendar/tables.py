"""The calendar's tables. Each row follows from one circular and those that act on it."""

import re
import sqlite3
from collections.abc import Iterator
from datetime import date

from pydantic import BaseModel

from ....compare.terms.events import events_of
from ....model.base import UNREAD_CODES
from .doubted_days import doubtful_clauses
from .filed_circular import Filed
from .listed_months import Month, clauses_of, months_of
from .stated_days import stated_days
from .working_days import HolidayList

CALENDAR_TABLES = ("calendar_days", "calendar_months", "calendar_clauses", "calendar_holidays")

Row = tuple[object, ...]

_REVISION = re.compile(r"revis|modif|amend|updat|supersed", re.I)


def file_in_calendar(database: sqlite3.Connection, filed: Filed) -> None:
    for table, rows in _rows(filed).items():
        if rows != _stored(database, table, filed.key):
            database.execute(f"DELETE FROM {table} WHERE key = ?", (filed.key,))
            for row in sorted(rows, key=str):
                database.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def calendar_differs(database: sqlite3.Connection, filed: Filed) -> bool:
    return any(rows != _stored(database, table, filed.key) for table, rows in _rows(filed).items())


def _stored(database: sqlite3.Connection, table: str, key: str) -> set[Row]:
    return set(database.execute(f"SELECT * FROM {table} WHERE key = ?", (key,)))


def _rows(filed: Filed) -> dict[str, set[Row]]:
    key, events = filed.key, events_of(filed.key, filed.circular, filed.later)
    days: set[Row] = {
        (key, id, filed.position, event and str(event.date), event and _json(event))
        for id, event in stated_days(filed)
    }
    months: set[Row] = {
        (key, *one.contract, one.month, launch_month, one.position, _json(one))
        for one in months_of(filed, events)
        for launch_month in _launch_months(one)
    }
    clauses: set[Row] = {
        (key, *one.contract, one.field, one.position, _json(one))
        for one in (*clauses_of(filed, events), *doubtful_clauses(filed))
    }
    holidays: set[Row] = {
        (key, one.said.exchange or "", year, filed.position, _json(one))
        for year, one in _holiday_lists(filed)
    }
    return dict(zip(CALENDAR_TABLES, (days, months, clauses, holidays), strict=True))


def _launch_months(month: Month) -> set[str | None]:
    return {one.launch_month for one in month.listed} or {None}


def _holiday_lists(filed: Filed) -> Iterator[tuple[int, HolidayList]]:
    circular = filed.circular
    until = filed.standing().until or date.max
    holidays = [one.but(date=filed.corrected(one.date)) for one in circular.holidays if one.date < until]
    for year in {one.date.year for one in holidays}:
        yield (
            year,
            HolidayList(
                said=filed.said,
                holidays=[one for one in holidays if one.date.year == year],
                is_revision=bool(_REVISION.search(circular.subject or "")),
                is_read_whole=not any(
                    one.code in UNREAD_CODES - {"unread_change"} for one in circular.warnings
                ),
            ),
        )


def _json(model: BaseModel) -> str:
    return model.model_dump_json(exclude_defaults=True)
