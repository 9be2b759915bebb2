"""Which trays of the inbox a circular waits in: until it has an outcome, and nothing in it is left open."""

import json
import sqlite3
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from ....model.base import digest
from ....model.dates import start_of
from ....model.outcomes import OutcomeState, Tray, WhyBack
from ....model.report import SEVERITIES, Report
from ..records import log, sign_offs
from ..records.outcomes import lacks_its_action, last_outcome, versions_of
from .clause_tasks import ClauseTask, clause_tasks
from .my_contracts import my_contracts, symbols_in
from .tasks import Task, tasks_of

# What a person has marked, or waits to have approved, is never folded away.
_FOLDABLE: tuple[Tray, ...] = ("review", "read", "routine")
_LEAST_TO_READ = SEVERITIES.index("wording")


class Waiting(NamedTuple):
    """What one circular has in one tray."""

    tasks: list[Task]
    clauses: list[ClauseTask]

    @property
    def ids(self) -> set[str]:
        return {one.id for one in (*self.tasks, *self.clauses)}

    @property
    def changes(self) -> int:
        return len(self.clauses) + sum(bool(one.entry) for one in self.tasks)

    def without(self, ids: Collection[str]) -> "Waiting":
        return Waiting(
            [one for one in self.tasks if one.id not in ids],
            [one for one in self.clauses if one.id not in ids],
        )


class Position(NamedTuple):
    """Where a circular stands. `line` is the number of its outcome's line in the log, or 0."""

    trays: dict[Tray, Waiting]
    state: OutcomeState
    why_back: WhyBack | None = None
    line: int = 0


class TrayRow(NamedTuple):
    """`home` is its tray when not folded away. `stamp` differs as soon as what waits in it does."""

    tray: Tray
    severity: int
    starts: str
    key: str
    tasks: int
    home: Tray
    date: str
    issuer: str
    exchange: str
    symbols: str
    lacks_outcome: bool
    why_back: WhyBack | None
    stamp: str


class Filing(NamedTuple):
    """What the table of circulars has of one, whether or not it is in a tray."""

    outcome: OutcomeState
    names: str
    is_folded: bool


_COLUMNS = ", ".join(TrayRow._fields)
_FILING = ", ".join(Filing._fields)


def open_and_marked(database: sqlite3.Connection, key: str, report: Report) -> tuple[Waiting, Waiting]:
    """The tasks that are open, and those that need action. The report may lack its changed clauses."""
    signed = sign_offs.of_circular(database, key)
    tasks = tasks_of(report.but(sign_offs=signed))
    clauses = clause_tasks(database, key, signed) if report.documents else []
    return (
        Waiting([one for one in tasks if one.is_open], [one for one in clauses if one.is_open]),
        Waiting(
            [one for one in tasks if one.review.state == "needs action"],
            [one for one in clauses if one.is_among("action")],
        ),
    )


def position_of(database: sqlite3.Connection, key: str, report: Report) -> Position:
    """What was open when a circular was found not applicable needs no review, unless it is reissued."""
    unsigned, marked = open_and_marked(database, key, report)
    lines = log.of_circular(database, key, "outcome")
    if not (last := last_outcome(lines)):
        # A passage that was left over is no task, but someone must have opened the circular.
        is_unseen = report.needs_reading and not sign_offs.of_circular(database, key)
        # Any outcome that it has had was sent back, so it must not be cleared with others.
        tray: Tray = "read" if is_unseen or lines else "routine"
        return Position(_trays(unsigned, marked) or {tray: unsigned}, "none")
    line, then = last
    state = "awaiting approval" if line.awaits else then.outcome
    if versions_of(database, key) > then.versions:
        return Position(_trays(unsigned, marked) or {"routine": unsigned}, state, "reissued", line.number)
    new = unsigned.without(set(then.open))
    trays = _trays(new if then.outcome == "not applicable" else unsigned, marked)
    if lacks_its_action(database, key, then):
        trays["action"] = marked
    if line.awaits:
        trays["approval"] = Waiting([], [])
    return Position(trays, state, "new tasks" if new.ids else None, line.number)


def start_of_first(report: Report, waiting: Waiting) -> date:
    """When the first of them takes effect. What is deferred or withdrawn never does.

    A circular that is only to be read stays urgent until its last deadline.
    """
    (circular,) = report.circulars
    starts = [start_of(one.entry.day, one.entry.from_expiry) for one in waiting.tasks if one.entry]
    starts += [one.effective_date or date.min for one in report.documents if waiting.clauses]
    days = [circular.effective_date or circular.date, *(one.due for one in circular.obligations)]
    start = min(starts, default=max(filter(None, days), default=date.min))
    return start if circular.status == "standing" else date.min


def file_in_trays(database: sqlite3.Connection, key: str, report: Report) -> None:
    """The report must be stored already. Rows that are right are left, with the tick at which they came."""
    (filing, rows), (filed, stored) = _worked_out(database, key, report), _stored(database, key)
    if filing != filed:
        database.execute(f"UPDATE circulars SET ({_FILING}) = (?, ?, ?) WHERE key = ?", (*filing, key))
    if rows != stored:
        _replace_rows(database, key, rows)


def is_filed_rightly(database: sqlite3.Connection, key: str, report: Report) -> bool:
    return _stored(database, key) == _worked_out(database, key, report)


def fold_anew(database: sqlite3.Connection) -> None:
    """After the firm's choice of contracts has changed. No report is loaded."""
    mine = my_contracts(database)
    for key, names, was in database.execute("SELECT key, names, is_folded FROM circulars").fetchall():
        if (is_folded := not mine.covers(*json.loads(names))) != was:
            database.execute("UPDATE circulars SET is_folded = ? WHERE key = ?", (is_folded, key))
            _, rows = _stored(database, key)
            _replace_rows(database, key, [row._replace(tray=_tray(row.home, is_folded)) for row in rows])


def _trays(unsigned: Waiting, marked: Waiting) -> dict[Tray, Waiting]:
    """A circular with changes to review is opened anyway, so it is not listed again to be read."""
    trays: dict[Tray, Waiting] = {"review" if unsigned.changes else "read": unsigned, "action": marked}
    return {tray: waiting for tray, waiting in trays.items() if waiting.tasks or waiting.clauses}


def _worked_out(database: sqlite3.Connection, key: str, report: Report) -> tuple[Filing, set[TrayRow]]:
    (circular,), position = report.circulars, position_of(database, key, report)
    exchange, symbols = (circular.exchange or "").upper(), symbols_in(report)
    is_folded = not my_contracts(database).covers(exchange, symbols)
    lacks_outcome = position.state in ("none", "awaiting approval") or position.why_back == "reissued"
    rows = (
        TrayRow(
            tray=_tray(tray, is_folded),
            severity=max(_severity(database, key, waiting), _LEAST_TO_READ if tray == "read" else 0),
            starts=str(start_of_first(report, waiting)),
            key=key,
            tasks=waiting.changes if tray == "review" else len(waiting.ids),
            home=tray,
            date=str(circular.date or ""),
            issuer=(circular.issuer or "").upper(),
            exchange=exchange,
            symbols=json.dumps(symbols),
            # In one tray alone, so that the totals count each circular once.
            lacks_outcome=lacks_outcome and not place,
            why_back=position.why_back,
            stamp=digest([position.line, versions_of(database, key), *sorted(waiting.ids)])[:12],
        )
        for place, (tray, waiting) in enumerate(position.trays.items())
    )
    return Filing(position.state, json.dumps([exchange, symbols]), is_folded), set(rows)


def _severity(database: sqlite3.Connection, key: str, waiting: Waiting) -> int:
    """Of the gravest that waits; where nothing does, of the circular."""
    grades = [one.entry.severity if one.entry else "wording" for one in waiting.tasks]
    grades += [one.stub.severity for one in waiting.clauses]
    grades = grades or database.execute("SELECT attention FROM circulars WHERE key = ?", (key,)).fetchone()
    return max(SEVERITIES.index(one or "routine") for one in grades)


def _tray(home: Tray, is_folded: bool) -> Tray:
    return "folded" if is_folded and home in _FOLDABLE else home


def _stored(database: sqlite3.Connection, key: str) -> tuple[Filing, set[TrayRow]]:
    filing = database.execute(f"SELECT {_FILING} FROM circulars WHERE key = ?", (key,)).fetchone()
    rows = database.execute(f"SELECT {_COLUMNS} FROM trays WHERE key = ?", (key,))
    return Filing(*filing), {TrayRow(*row) for row in rows}


def _replace_rows(database: sqlite3.Connection, key: str, rows: Collection[TrayRow]) -> None:
    database.execute("DELETE FROM trays WHERE key = ?", (key,))
    database.execute("UPDATE tray_clock SET tick = tick + 1")
    marks = ", ".join("?" * len(TrayRow._fields))
    database.executemany(
        f"INSERT INTO trays ({_COLUMNS}, tick, circular) "
        f"SELECT {marks}, tick, id FROM tray_clock, circulars WHERE key = ?",
        [(*row, key) for row in rows],
    )
