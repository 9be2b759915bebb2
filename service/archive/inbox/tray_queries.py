"""What waits in each tray, and in which order. Nothing here loads a report."""

import heapq
import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from ....model.outcomes import Tray
from ....model.report import SEVERITIES, Severity
from ..lookup.word_index import search_queries

SOON = timedelta(days=30)
# Past this many, what matches a filter is not counted, and what is cleared at once is left for the next time.
MOST = 1000
_BY_URGENCY: tuple[Tray, ...] = ("review", "read", "action")


@dataclass(frozen=True, slots=True)
class InboxFilter:
    """An exchange as `issuer` includes its clearing corporation. The days are those of issue."""

    search: str | None = None
    issuer: str | None = None
    severity: Severity | None = None
    symbols: Sequence[str] = ()
    first: date | None = None
    last: date | None = None


class Count(NamedTuple):
    circulars: int
    tasks: int


class Matching:
    """The rows of the trays that pass a filter. With `tick`, only those that have not changed since then."""

    def __init__(self, database: sqlite3.Connection, wanted: InboxFilter, tick: int | None = None) -> None:
        self._db = database
        self._values: dict[str, object] = {
            "issuer": wanted.issuer and wanted.issuer.upper(),
            "severity": wanted.severity and SEVERITIES.index(wanted.severity),
            "first": wanted.first and str(wanted.first),
            "last": wanted.last and str(wanted.last),
            "tick": tick,
        }
        tests = {
            "issuer": ":issuer IN (issuer, exchange)",
            "severity": "severity = :severity",
            "first": "date >= :first",
            "last": "date > '' AND date <= :last",
            "tick": "tick <= :tick",
        }
        self._tests = [test for name, test in tests.items() if self._values[name] is not None]
        if symbols := {f"symbol{place}": json.dumps(one) for place, one in enumerate(wanted.symbols)}:
            self._tests.append(f"({' OR '.join(f'instr(symbols, :{name})' for name in symbols)})")
            self._values |= symbols
        if searches := search_queries(wanted.search or ""):
            self._search(searches)

    @property
    def is_filtered(self) -> bool:
        return bool(self._tests)

    def count(self, tray: Tray) -> Count:
        """With a filter, it stops at one more than MOST circulars."""
        query = "SELECT circulars, tasks FROM tray_totals WHERE tray = :tray"
        if self.is_filtered:
            rows = f"SELECT tasks FROM trays WHERE {self._where} LIMIT {MOST + 1}"
            query = f"SELECT count(*), coalesce(sum(tasks), 0) FROM ({rows})"
        return Count(*self._db.execute(query, self._values | {"tray": tray}).fetchone() or (0, 0))

    def has(self, tray: Tray, key: str) -> bool:
        query = f"SELECT 1 FROM trays INDEXED BY trays_by_key WHERE {self._where} AND key = :key"
        return bool(self._db.execute(query, self._values | {"tray": tray, "key": key}).fetchone())

    def keys(self, tray: Tray, today: date) -> Iterator[str]:
        """The most urgent first; in a tray where nothing is urgent, the latest."""
        return self._most_urgent_first(tray, today) if tray in _BY_URGENCY else self.latest_first(tray)

    def latest_first(self, tray: Tray) -> Iterator[str]:
        query = f"SELECT key FROM trays WHERE {self._where} ORDER BY date DESC, key DESC"
        return (key for (key,) in self._db.execute(query, self._values | {"tray": tray}))

    @property
    def _where(self) -> str:
        return " AND ".join(["tray = :tray", *self._tests])

    def _search(self, searches: list[tuple[str, list[str]]]) -> None:
        """The words are looked up once, and not again for each tray."""
        self._db.execute("CREATE TEMP TABLE IF NOT EXISTS found (id INTEGER PRIMARY KEY)")
        self._db.execute("DELETE FROM found")
        with_all = " INTERSECT ".join(f"SELECT * FROM ({query})" for query, _ in searches)
        self._db.execute(
            f"INSERT OR IGNORE INTO found {with_all}", [one for _, values in searches for one in values]
        )
        self._tests.append("circular IN found")

    def _most_urgent_first(self, tray: Tray, today: date) -> Iterator[str]:
        """What is coming or has just begun, before what is old; then the gravest; then the nearest."""

        def scan(grade: int, since: date, until: date, order: str) -> Iterator[tuple[int, str]]:
            query = (
                f"SELECT starts, key FROM trays WHERE {self._where} AND severity = :grade "
                f"AND starts BETWEEN :since AND :until ORDER BY starts {order}, key {order}"
            )
            values = {"tray": tray, "grade": grade, "since": str(since), "until": str(until)}
            for starts, key in self._db.execute(query, self._values | values):
                yield abs((date.fromisoformat(starts) - today).days), key

        one_day, gravest_first = timedelta(days=1), range(len(SEVERITIES) - 1, -1, -1)
        for grade in gravest_first:
            begun = scan(grade, today - SOON, today, "DESC")
            coming = scan(grade, today + one_day, date.max, "ASC")
            yield from (key for _, key in heapq.merge(begun, coming, key=lambda row: row[0]))
        for grade in gravest_first:
            yield from (key for _, key in scan(grade, date.min, today - SOON - one_day, "DESC"))


def without_outcome(database: sqlite3.Connection) -> int:
    """With those whose outcome awaits approval, and those reissued since."""
    return database.execute("SELECT coalesce(sum(lacks_outcome), 0) FROM tray_totals").fetchone()[0]


def tick_of(database: sqlite3.Connection) -> int:
    """Whatever comes into a tray later, or changes there, has a higher tick."""
    return database.execute("SELECT tick FROM tray_clock").fetchone()[0]
