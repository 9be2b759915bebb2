"""Which circulars belong to a period."""

import sqlite3
from datetime import UTC, date, datetime, time

from ..archive.records.sign_offs import present_key

_ISSUED = "SELECT key FROM circulars WHERE date BETWEEN ? AND ?"
_TAKING_EFFECT = (
    "SELECT key FROM entries WHERE starts BETWEEN ? AND ? AND severity > 0 AND starts > '0001-01-01'"
)
_UNDATED = (
    "SELECT key FROM circulars JOIN readings USING (key) JOIN originals USING (hash) "
    "WHERE date = '' AND added_at BETWEEN ? AND ?"
)
_WORKED_ON = "SELECT DISTINCT circular FROM sign_offs WHERE circular != '' AND at BETWEEN ? AND ?"


def circulars_in(database: sqlite3.Connection, first: date, last: date) -> dict[str, str]:
    """Each key with the first ground on which it belongs, in the order of issue."""
    days, moments = (str(first), str(last)), moments_of(first, last)
    grounds = {
        "issued": (_ISSUED, days),
        "takes effect": (_TAKING_EFFECT, days),
        "received, with no date": (_UNDATED, moments),
        "worked on": (_WORKED_ON, moments),
    }
    found: dict[str, str] = {}
    for ground, (query, values) in grounds.items():
        for (key,) in database.execute(query, values).fetchall():
            found.setdefault(present_key(database, key) if query == _WORKED_ON else key, ground)
    in_order = database.execute("SELECT key FROM circulars ORDER BY date, key")
    return {key: found[key] for (key,) in in_order if key in found}


def moments_of(first: date, last: date) -> tuple[str, str]:
    """The ends of the period by this machine's clock, as the archive writes a moment."""
    # No platform converts the very first and last days, and nothing was logged on them.
    earliest, latest = date(1971, 1, 1), date(2999, 12, 31)
    start, end = (
        datetime.combine(min(max(day, earliest), latest), clock).astimezone(UTC).isoformat(timespec="seconds")
        for day, clock in ((first, time.min), (last, time.max))
    )
    return start, end
