"""Alerts that could not be sent: listing them, sending them again and dropping them."""

from collections.abc import Collection
from dataclasses import dataclass

from ...model.errors import CircdiffError
from ..archive.database import now
from ..archive.store import Archive
from .attempts import WAITING, readdress
from .queue import AlertRules
from .recipients import spoken

_GONE = "its address or recipient is no longer in the settings"


@dataclass(frozen=True, slots=True)
class Undelivered:
    """One that has a `cause` is stuck. One that `is_stranded` has no recipient left to go to."""

    id: int
    title: str
    queued_at: str
    recipient: str
    cause: str | None
    is_stranded: bool
    is_next: bool


@dataclass(frozen=True, slots=True)
class Dropped:
    id: int
    title: str
    at: str
    by: str
    cause: str


def undelivered(archive: Archive, rules: AlertRules) -> list[Undelivered]:
    """The oldest first."""
    with archive.session():
        return _undelivered(archive, rules)


def stuck(archive: Archive, rules: AlertRules) -> list[Undelivered]:
    return [one for one in undelivered(archive, rules) if one.cause]


def by_cause(alerts: list[Undelivered]) -> list[list[Undelivered]]:
    groups: dict[tuple[str, str | None], list[Undelivered]] = {}
    for one in alerts:
        groups.setdefault((one.recipient, one.cause), []).append(one)
    return list(groups.values())


def dropped(archive: Archive, most: int) -> list[Dropped]:
    """The latest first."""
    query = (
        "SELECT id, title, dropped_at, dropped_by, cause FROM alerts "
        "WHERE dropped_at IS NOT NULL ORDER BY dropped_at DESC, id DESC LIMIT ?"
    )
    with archive.session():
        return [Dropped(*row) for row in archive.db.execute(query, (most,))]


def send_again(archive: Archive, rules: AlertRules, ids: Collection[int], to: str = "") -> int:
    """Makes those that are stuck due now, and counts them. A stranded one goes to the place `to`."""
    heirs = [one for one, place in rules.places.items() if to in (place, place.partition(".")[0])]
    if to and not heirs:
        raise CircdiffError(f"the settings have no alert {spoken(to)}")
    with archive.session(writes=True):
        chosen = _chosen(archive, rules, ids)
        for one in chosen:
            if not one.is_stranded:
                archive.db.execute("UPDATE alerts SET due = 0 WHERE id = ?", (one.id,))
            elif heirs:
                readdress(archive, one.id, heirs)
            else:
                raise CircdiffError(f"alert {one.id}: {_GONE}; say which address it is to go to")
    return len(chosen)


def drop(archive: Archive, rules: AlertRules, ids: Collection[int], by: str) -> int:
    """Gives up those that are stuck, and counts them. Each is kept, with who dropped it and when."""
    with archive.session(writes=True):
        rows = [(now(), by, one.cause, one.id) for one in _chosen(archive, rules, ids)]
        update = "UPDATE alerts SET dropped_at = ?, dropped_by = ?, cause = ? WHERE id = ?"
        archive.db.executemany(update, rows)
    return len(rows)


def _chosen(archive: Archive, rules: AlertRules, ids: Collection[int]) -> list[Undelivered]:
    wanted = set(ids)
    return [one for one in _undelivered(archive, rules) if one.cause and one.id in wanted]


def _undelivered(archive: Archive, rules: AlertRules) -> list[Undelivered]:
    query = f"SELECT id, title, queued_at, destination, cause, due FROM alerts WHERE {WAITING}"
    found: list[Undelivered] = []
    for key, title, queued_at, destination, cause, due in archive.db.execute(query):
        is_known = destination in rules.destinations or destination in rules.places
        heirs = [destination] if is_known else rules.heirs.get(destination, [])
        recipient = " and ".join(spoken(rules.places.get(one, "?")) for one in heirs) or "a former address"
        is_next = bool(heirs) and not due
        found.append(
            Undelivered(key, title, queued_at, recipient, cause if heirs else _GONE, not heirs, is_next)
        )
    return sorted(found, key=lambda one: (one.queued_at, one.id))
