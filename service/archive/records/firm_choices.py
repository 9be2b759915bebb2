"""The choices that a firm makes in the desk. Each is the last line of the log on its name."""

import sqlite3
from typing import Any

from . import log


def get(database: sqlite3.Connection, name: str, default: Any = None) -> Any:
    number = last_change(database, name)
    return log.line(database, number).details["value"] if number else default


def last_change(database: sqlite3.Connection, name: str) -> int:
    """What a form sends back as `seen`."""
    return log.last_on(database, f"setting {name}")


def put(
    database: sqlite3.Connection, who: str, name: str, value: object, words: str, seen: int | None = None
) -> None:
    """The value stands whole in the log, so keep a file elsewhere and give its hash."""
    subject, details = f"setting {name}", {"value": value}
    log.append(
        database, who, "setting", circular="", subject=subject, words=words, details=details, seen=seen
    )
