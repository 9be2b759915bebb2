"""The hash chain that holds all that people do. It only grows, and each row's hash covers all before it."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....model.evidence import hash_of
from ..database import now

_SIGNED = "number, at, reviewer, verdict, note, circular, change, covers"
_FURTHER = "subject, details, awaits, decides"


class Further(NamedTuple):
    """What a sign-off does not have. The hash leaves it out then, as that of archive format 1 did."""

    subject: str = ""
    details: str = ""
    awaits: int = 0
    decides: int | None = None


def add_row(database: sqlite3.Connection, cells: Sequence[str], further: Further) -> int:
    """`cells` are who, the kind, the note, the circular, the words and what is covered. Gives its number."""
    number = _ever_written(database) + 1
    signed = (number, now(), *cells)
    row = (*signed, *further, _hash(last_hash(database), signed, further))
    marks = ", ".join("?" * len(row))
    database.execute(f"INSERT INTO sign_offs ({_SIGNED}, {_FURTHER}, hash) VALUES ({marks})", row)
    return number


def last_hash(database: sqlite3.Connection) -> str:
    row = database.execute("SELECT hash FROM sign_offs ORDER BY number DESC LIMIT 1").fetchone()
    return row[0] if row else ""


def breaks_in_the_chain(database: sqlite3.Connection) -> Iterator[str]:
    previous, expected = "", 1
    for stored, *row in database.execute(
        f"SELECT hash, {_FURTHER}, {_SIGNED} FROM sign_offs ORDER BY number"
    ):
        further, signed = Further(*row[:4]), row[4:]
        if signed[0] != expected:
            yield f"sign-off {expected} has been removed from the log"
        elif stored != _hash(previous, signed, further):
            yield f"sign-off {expected} has been altered: it does not match its hash"
        previous, expected = stored, signed[0] + 1
    if _ever_written(database) >= expected:
        yield f"sign-off {expected} has been removed from the end of the log"


def hashed_text(database: sqlite3.Connection, number: int) -> str:
    """The text whose SHA-256 is the row's hash, by which anyone can check it."""
    before = database.execute("SELECT hash FROM sign_offs WHERE number = ?", (number - 1,)).fetchone()
    row = database.execute(
        f"SELECT {_FURTHER}, {_SIGNED} FROM sign_offs WHERE number = ?", (number,)
    ).fetchone()
    return _text(before[0] if before else "", row[4:], Further(*row[:4]))


def _hash(previous: str, signed: Sequence[object], further: Further) -> str:
    return hash_of(_text(previous, signed, further).encode())


def _text(previous: str, signed: Sequence[object], further: Further) -> str:
    return json.dumps([previous, *signed, *(() if further == Further() else further)], default=str)


def _ever_written(database: sqlite3.Connection) -> int:
    """SQLite remembers the highest number even when its row is gone."""
    query = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'sign_offs'"
    return database.execute(query).fetchone()[0]
