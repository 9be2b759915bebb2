"""When each source was looked at, and how it went. Every function needs a session."""

import sqlite3
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from ....model.sources import Awaited, SourceHealth, SourceKind, Sources, State

Alarm = Literal["failing", "quiet"]

_LONGEST_BACK_OFF = 8
# A server that asks for more is more likely wrong than serious.
_LONGEST_RETRY_AFTER = 7 * 24 * 3600


class Record(NamedTuple):
    """A row of `sources`."""

    key: str
    label: str
    kind: SourceKind
    since: float
    looked_at: float | None
    succeeded_at: float | None
    heard_at: float | None
    fault: str | None
    failing_since: float | None
    failures: int
    not_before: float
    alarm: Alarm | None
    unattended_after: float
    is_retired: bool

    @property
    def is_held_off(self) -> bool:
        return time.time() < self.not_before

    def is_due(self, every: float) -> bool:
        """Each failure doubles the wait. A clock that was put back does not lengthen it."""
        waited = time.time() - (self.looked_at or 0)
        return not self.is_held_off and not 0 <= waited < every * min(2**self.failures, _LONGEST_BACK_OFF)

    @property
    def state(self) -> State:
        if time.time() - (self.looked_at or self.since) > self.unattended_after and not self.is_held_off:
            return "unattended"
        return self.alarm or ("faulty" if self.fault else "working" if self.succeeded_at else "new")

    @property
    def health(self) -> SourceHealth:
        return SourceHealth(
            key=self.key,
            label=self.label,
            kind=self.kind,
            state=self.state,
            last_look=_moment(self.looked_at),
            last_success=_moment(self.succeeded_at),
            last_new_item=_moment(self.heard_at),
            fault=self.fault,
            failing_since=_moment(self.failing_since),
            not_before=_moment(self.not_before) if self.is_held_off else None,
        )


_RECORDS = f"SELECT {', '.join(Record._fields)} FROM sources"


def enrol(
    database: sqlite3.Connection, key: str, label: str, kind: SourceKind, unattended_after: float
) -> None:
    database.execute(
        "INSERT INTO sources (key, label, kind, since, unattended_after) VALUES (?1, ?2, ?3, ?4, ?5) "
        "ON CONFLICT (key) DO UPDATE SET label = ?2, unattended_after = ?5, is_retired = 0",
        (key, label, kind, time.time(), unattended_after),
    )


def retire(database: sqlite3.Connection, keys: Sequence[str]) -> None:
    """They are shown no more, unless some process still looks at them."""
    database.executemany("UPDATE sources SET is_retired = 1 WHERE key = ?", [(key,) for key in keys])


def record_of(database: sqlite3.Connection, key: str) -> Record:
    return Record(*database.execute(f"{_RECORDS} WHERE key = ?", (key,)).fetchone())


def records(database: sqlite3.Connection) -> list[Record]:
    return [Record(*row) for row in database.execute(f"{_RECORDS} WHERE NOT is_retired ORDER BY kind, label")]


def note_look(database: sqlite3.Connection, key: str) -> None:
    database.execute("UPDATE sources SET looked_at = ?, is_retired = 0 WHERE key = ?", (time.time(), key))


def note_success(database: sqlite3.Connection, key: str) -> None:
    database.execute(
        "UPDATE sources SET succeeded_at = ?, fault = NULL, failing_since = NULL, failures = 0 WHERE key = ?",
        (time.time(), key),
    )


def note_fault(database: sqlite3.Connection, key: str, fault: str, retry_after: float | None = None) -> None:
    wait = min(retry_after or 0, _LONGEST_RETRY_AFTER)
    database.execute(
        "UPDATE sources SET fault = ?2, failing_since = coalesce(failing_since, ?3), "
        "failures = failures + 1, not_before = max(not_before, ?4) WHERE key = ?1",
        (key, fault, time.time(), wait and time.time() + wait),
    )


def note_news(database: sqlite3.Connection, key: str) -> None:
    database.execute("UPDATE sources SET heard_at = ? WHERE key = ?", (time.time(), key))


def note_alarm(database: sqlite3.Connection, key: str, alarm: Alarm | None) -> None:
    database.execute("UPDATE sources SET alarm = ? WHERE key = ?", (alarm, key))


def sources_in(database: sqlite3.Connection) -> Sources:
    rows = database.execute(
        "SELECT title, label, cause, since FROM awaited WHERE NOT is_dismissed ORDER BY rowid"
    )
    return Sources(
        sources=[one.health for one in records(database)],
        awaited=[
            Awaited(title=title, source=label, cause=cause, since=at) for title, label, cause, at in rows
        ],
    )


def _moment(seconds: float | None) -> datetime | None:
    return datetime.fromtimestamp(int(seconds), UTC) if seconds else None
