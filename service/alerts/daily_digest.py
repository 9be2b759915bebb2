"""One alert a day: what came in, what waits, what is due, and what takes effect soon."""

import sqlite3
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple, get_args

from ...model.actions import Action
from ...model.dates import spoken
from ...model.outcomes import Tray
from ...reports.changes.report_view import view_beside_its_number
from ...reports.jinja_engines import fill
from ...reports.phrases import clipped, counted
from ..archive.inbox.tray_queries import InboxFilter, Matching, without_outcome
from ..archive.lookup import queries
from ..archive.records import actions, log
from ..archive.store import Archive
from .queue import AlertRules

_AHEAD = timedelta(days=7)
_MOST_LINES = 15
_MOST_FOR_AN_OWNER = 8
# A circular is news once, however many copies of it follow.
_CAME_IN = (
    "SELECT DISTINCT key FROM arrivals JOIN readings new USING (hash) WHERE arrivals.id > ?1 AND NOT EXISTS "
    "(SELECT 1 FROM readings old JOIN arrivals a USING (hash) "
    "WHERE old.key = new.key AND old.content = new.content AND a.id <= ?1) ORDER BY arrivals.id DESC"
)


class Part(NamedTuple):
    """`lines` are the first few of `total`."""

    lines: list[str]
    total: int


def queue_digest(archive: Archive, rules: AlertRules, at: time, now: datetime) -> None:
    """Today's, if its time has come and it has not gone. Within a transaction, which records it."""
    db, today = archive.db, now.date()
    is_done = db.execute("SELECT 1 FROM digests WHERE day = ?", (str(today),)).fetchone()
    if is_done or now.time() < at or not rules.destinations:
        return
    since, last_arrival = _last_digest(db, now)
    came_in, owners = _came_in(archive, last_arrival), _due_by_owner(db, today)
    overdue = actions.counts(db, "", today)["overdue"]
    waiting = Matching(db, InboxFilter())
    parts = {
        "today": today,
        "since": since,
        "came_in": came_in,
        "unread": len(queries.failures(archive)),
        "trays": {tray: waiting.count(tray) for tray in get_args(Tray)},
        "without_outcome": without_outcome(db),
        "approvals": Part(
            [f"{one.words} (by {one.who})" for one in log.waiting(db, _MOST_LINES)], log.count_waiting(db)
        ),
        "owners": owners,
        "soon": _taking_effect(archive, today),
        "days": _AHEAD.days,
    }
    news = f"{counted(came_in.total, 'new circular')}, {counted(overdue, 'overdue action')}"
    rules.queue_notice(db, f"Daily digest of {spoken(today)}: {news}", fill("digest.txt.j2", parts))
    db.execute("INSERT INTO digests SELECT ?, coalesce(max(id), 0) FROM arrivals", (str(today),))


def _last_digest(database: sqlite3.Connection, now: datetime) -> tuple[date | None, int]:
    """Its day, and the last arrival that it told of. The first digest looks back for a day."""
    query = "SELECT day, last_arrival FROM digests ORDER BY last_arrival DESC, day DESC LIMIT 1"
    if row := database.execute(query).fetchone():
        return date.fromisoformat(row[0]), row[1]
    start = (now - timedelta(days=1)).astimezone(UTC).isoformat(timespec="seconds")
    query = "SELECT coalesce(max(id), 0) FROM arrivals WHERE at < ?"
    return None, database.execute(query, (start,)).fetchone()[0]


def _came_in(archive: Archive, last_arrival: int) -> Part:
    keys = [key for (key,) in archive.db.execute(_CAME_IN, (last_arrival,))]
    return Part([_in_a_line(archive, key) for key in keys[:_MOST_LINES]], len(keys))


def _taking_effect(archive: Archive, today: date) -> Part:
    query = "SELECT key FROM entries WHERE starts BETWEEN ? AND ? AND severity > 0 ORDER BY starts, key"
    rows = archive.db.execute(query, (str(today), str(today + _AHEAD))).fetchall()
    keys = dict.fromkeys(key for (key,) in rows)
    standing = [key for key in keys if archive.report(key, 0).circulars[0].status == "standing"]
    return Part([_in_a_line(archive, key) for key in standing[:_MOST_LINES]], len(standing))


def _due_by_owner(database: sqlite3.Connection, today: date) -> dict[str, tuple[list[Action], int]]:
    """Each owner's first few, and how many they have."""
    query = f"SELECT owner, number FROM actions WHERE {actions.IS_TO_DO} AND due <= ? ORDER BY 1, due, 2"
    numbers: dict[str, list[int]] = {}
    for owner, number in database.execute(query, (str(today + _AHEAD),)):
        numbers.setdefault(owner, []).append(number)
    return {
        owner: ([actions.action(database, one) for one in own[:_MOST_FOR_AN_OWNER]], len(own))
        for owner, own in numbers.items()
    }


def _in_a_line(archive: Archive, key: str) -> str:
    report = archive.report(key, most_clauses=0)
    circular = report.circulars[0]
    subject = f" ({clipped(circular.subject, 80)})" if circular.number and circular.subject else ""
    headline = view_beside_its_number(report).headline
    return f"{circular.title}{subject}: {headline}"
