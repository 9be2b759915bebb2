"""Each waiting alert's tries: when it is due, who has claimed it, and how it went."""

import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..archive.database import now
from ..archive.store import Archive
from .failure_causes import Failure

WAITING = "sent_at IS NULL AND dropped_at IS NULL"
FIRST_WAIT, _LONGEST_WAIT = 5, 900
# Other watchers leave an alert alone for this many seconds once it is claimed.
_CLAIMED_FOR = 300
# A time further off than any wait means that the clock was put back.
_DUE = f"(due <= :now OR due > :now + {_LONGEST_WAIT})"


class Waiting(NamedTuple):
    id: int
    attempts: int
    is_due: bool
    may_go_early: bool


def destinations_due(archive: Archive, *, at_once: bool) -> set[str]:
    query = f"SELECT DISTINCT destination FROM alerts WHERE {WAITING} AND (:all OR {_DUE})"
    with archive.session():
        return {one for (one,) in archive.db.execute(query, {"all": at_once, "now": time.time()})}


def waiting_for(archive: Archive, destination: str) -> list[Waiting]:
    query = (
        f"SELECT id, attempts, {_DUE}, may_go_early FROM alerts "
        f"WHERE destination = :to AND {WAITING} ORDER BY queued_at, id"
    )
    with archive.session():
        return [Waiting(*row) for row in archive.db.execute(query, {"to": destination, "now": time.time()})]


def claim(archive: Archive, alert: Waiting) -> tuple[str, str] | None:
    """Its title and body, unless it was claimed, sent or dropped since it was listed."""
    update = (
        "UPDATE alerts SET attempts = attempts + 1, due = ?, may_go_early = 0 "
        f"WHERE id = ? AND attempts = ? AND {WAITING}"
    )
    with archive.session(writes=True):
        if not archive.db.execute(update, (time.time() + _CLAIMED_FOR, alert.id, alert.attempts)).rowcount:
            return None
        return archive.db.execute("SELECT title, body FROM alerts WHERE id = ?", (alert.id,)).fetchone()


def mark_as_sent(archive: Archive, alert: Waiting) -> None:
    with archive.session(writes=True):
        archive.db.execute("UPDATE alerts SET sent_at = ?, cause = NULL WHERE id = ?", (now(), alert.id))


def put_off(archive: Archive, alerts: Sequence[Waiting], failure: Failure) -> int:
    """Returns the seconds until the next try, which double with each try of the first alert."""
    wait = min(FIRST_WAIT * 2 ** min(alerts[0].attempts, 10), _LONGEST_WAIT)
    rows = [(failure.cause, time.time() + wait, failure.kind != "lasting", one.id) for one in alerts]
    update = f"UPDATE alerts SET cause = ?, due = ?, may_go_early = ? WHERE id = ? AND {WAITING}"
    with archive.session(writes=True):
        archive.db.executemany(update, rows)
    return wait


def hand_over(archive: Archive, heirs: Mapping[str, Sequence[str]]) -> None:
    """Give what waits under a format-1 digest to each recipient of each address that has that digest."""
    with archive.session(writes=True):
        for former, destinations in heirs.items():
            query = f"SELECT id FROM alerts WHERE destination = ? AND {WAITING} ORDER BY id"
            for (key,) in archive.db.execute(query, (former,)).fetchall():
                readdress(archive, key, destinations)


def readdress(archive: Archive, key: int, destinations: Sequence[str]) -> None:
    """Within the caller's transaction. The alert keeps its time, and so its place in each queue."""
    first, *others = destinations
    update = "UPDATE alerts SET destination = ?, attempts = 0, due = 0, cause = NULL WHERE id = ?"
    archive.db.execute(update, (first, key))
    copy = (
        "INSERT INTO alerts (destination, title, body, queued_at) "
        "SELECT ?, title, body, queued_at FROM alerts WHERE id = ?"
    )
    archive.db.executemany(copy, [(destination, key) for destination in others])
