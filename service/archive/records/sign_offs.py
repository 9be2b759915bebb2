"""Who signed which change, and when: the sign-offs among the rows of the chain."""

import json
import sqlite3
from collections.abc import Sequence

from ....model.review import Matter, SignOff, Verdict
from .hash_chain import Further, add_row

_COLUMNS = ("number", "at", "reviewer", "verdict", "note", "circular", "change", "covers", "hash")
_SELECT = f"SELECT {', '.join(_COLUMNS)} FROM sign_offs WHERE subject = ''"


def append(
    database: sqlite3.Connection,
    reviewer: str,
    verdict: Verdict,
    note: str,
    *,
    circular: str,
    change: str,
    matters: Sequence[Matter],
) -> None:
    """`change` says in words what was signed, since the report may be another by the time it is asked."""
    covers = json.dumps({one.id: one.topic for one in matters})
    add_row(database, (reviewer, verdict, note, circular, change, covers), Further())


def of_circular(database: sqlite3.Connection, key: str) -> list[SignOff]:
    """With those that were signed when it was read under another number."""
    carried: dict[int, dict[str, str]] = {}
    for number, matter, topic in database.execute(
        "SELECT sign_off, matter, topic FROM carried WHERE key = ?", (key,)
    ):
        carried.setdefault(number, {})[matter] = topic
    query = f"{_SELECT} AND (circular = ?1 OR number IN (SELECT sign_off FROM carried WHERE key = ?1))"
    log = map(_sign_off, database.execute(f"{query} ORDER BY number", (key,)))
    return [one.but(carried_to=carried.get(one.number, {})) for one in log]


def carry(database: sqlite3.Connection, sign_off: SignOff, key: str, matter: Matter) -> None:
    """Let an entry stand for a matter as it is now read. The log itself is not touched."""
    row = (key, sign_off.number, matter.id, matter.topic)
    database.execute("INSERT OR IGNORE INTO carried VALUES (?, ?, ?, ?)", row)


def last_word(entries: Sequence[SignOff | None]) -> SignOff | None:
    """None if any of the matters that it may be was not signed."""
    if not entries or None in entries:
        return None
    return max(filter(None, entries), key=lambda one: (one.verdict == "needs action", one.number))


def present_key(database: sqlite3.Connection, key: str) -> str:
    """The key that a circular has now, given the one that the log has for it."""
    query = (
        "SELECT key FROM circulars WHERE key = ?1 OR key IN "
        "(SELECT key FROM sign_offs JOIN carried ON sign_off = number WHERE circular = ?1 "
        "UNION SELECT key FROM former_keys WHERE former = ?1) ORDER BY key != ?1"
    )
    return next((found for (found,) in database.execute(query, (key,))), key)


def latest(database: sqlite3.Connection, most: int, skip: int = 0) -> list[SignOff]:
    rows = database.execute(f"{_SELECT} ORDER BY number DESC LIMIT ? OFFSET ?", (most, skip))
    return [_sign_off(row) for row in rows]


def _sign_off(row: Sequence[str]) -> SignOff:
    entry = dict(zip(_COLUMNS, row, strict=True))
    return SignOff.model_validate(entry | {"covers": json.loads(entry["covers"])})
