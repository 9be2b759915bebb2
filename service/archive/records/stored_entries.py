"""People's entries, as the log keeps them. Call within a session."""

import sqlite3
from collections.abc import Sequence

from ....compare.by_hand.contract_names import names_on
from ....model.errors import NotHeldError
from ....model.hand_entries import EntryState, HandEntry
from ....model.review import LogLine
from . import log

# An entry on two names belongs to no circular, and all such share this subject.
CONTRACT_NAMES = "names of contracts"


def of_circular(database: sqlite3.Connection, key: str) -> list[HandEntry]:
    return _entries(log.of_circular(database, key, "entry"))


def on_names(database: sqlite3.Connection) -> list[HandEntry]:
    return on(database, CONTRACT_NAMES)


def on(database: sqlite3.Connection, subject: str) -> list[HandEntry]:
    return _entries(log.on(database, subject))


def bearing_on(database: sqlite3.Connection, key: str) -> list[HandEntry]:
    return sorted([*of_circular(database, key), *on_names(database)], key=lambda one: one.number)


def numbered(database: sqlite3.Connection, number: int) -> HandEntry:
    line = log.line(database, number)
    if line.kind != "entry":
        raise NotHeldError(f"line {number} of the log is no entry; see: circdiff entries")
    return next(one for one in on(database, line.subject) if one.number == number)


def latest(database: sqlite3.Connection, most: int, skip: int = 0) -> list[HandEntry]:
    query = "SELECT number FROM sign_offs WHERE verdict = 'entry' ORDER BY number DESC LIMIT ? OFFSET ?"
    return [numbered(database, number) for (number,) in database.execute(query, (most, skip)).fetchall()]


def waiting(database: sqlite3.Connection) -> list[HandEntry]:
    return _entries([one for one in log.waiting(database) if one.kind == "entry"])


def symbols_meant_by(database: sqlite3.Connection, name: str) -> dict[str, str]:
    """By exchange, where a person has said that the name is another contract's."""
    entries = on_names(database)
    exchanges = {one.contract.exchange for one in entries if one.contract}
    return {one: symbol for one in sorted(exchanges) if (symbol := names_on(one, entries).get(name))}


def _entries(lines: Sequence[LogLine]) -> list[HandEntry]:
    """A withdrawal has the subject of the entry that it withdraws, and so is among the same lines."""
    withdrawn = [one.details.get("withdraws") for one in lines if one.is_in_force]
    return [
        HandEntry.model_validate(dict(one) | one.details | {"state": _state(one, one.number in withdrawn)})
        for one in lines
    ]


def _state(line: LogLine, is_withdrawn: bool) -> EntryState:
    if line.is_refused:
        return "sent back"
    if line.awaits:
        return "waiting"
    return "in force" if line.is_in_force and not is_withdrawn else "withdrawn"
