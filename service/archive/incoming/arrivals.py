"""How and when each file came."""

import sqlite3

from ....model.sources import Arrived
from ....reports.safe_text import printable

_LONGEST = 300


def one_line(text: str) -> str:
    """A name or title from outside, fit to be stored and shown."""
    return " ".join(printable(text.encode(errors="replace").decode()).split())[:_LONGEST]


def record_arrival(database: sqlite3.Connection, digest: str, arrived: Arrived) -> None:
    """A file that is seen again in the same place has not arrived again. Each upload has."""
    same = (digest, arrived.way, arrived.source, arrived.where)
    query = "SELECT 1 FROM arrivals WHERE hash = ? AND way = ? AND source IS ? AND place IS ?"
    if arrived.way == "upload" or not database.execute(query, same).fetchone():
        database.execute(
            "INSERT INTO arrivals (hash, way, source, place, name, at) VALUES (?, ?, ?, ?, ?, ?)",
            (*same, arrived.file, arrived.at.isoformat(timespec="seconds")),
        )


def arrivals_of(database: sqlite3.Connection, key: str) -> list[Arrived]:
    """Those of all a circular's files, the first first."""
    rows = database.execute(
        "SELECT at, way, source, place, name FROM arrivals "
        "WHERE hash IN (SELECT hash FROM readings WHERE key = ?) ORDER BY at, id",
        (key,),
    )
    return [
        Arrived(at=at, way=way, source=source, where=place, file=name)
        for at, way, source, place, name in rows
    ]
