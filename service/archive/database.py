"""The archive's SQLite file: opening, migrating and writing to it."""

import sqlite3
import time
import zlib
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from importlib.resources import files
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel

from ...model.errors import CircdiffError
from .lookup.word_index import with_plain_numbers

Model = TypeVar("Model", bound=BaseModel)

# Script N takes an archive from format N-1 to format N. A released script never changes.
MIGRATIONS = ("format-1.sql", "format-2.sql", "format-3.sql")
_WAIT_FOR_A_WRITER = 120


class ArchiveError(CircdiffError):
    """The archive could not be read or written. What it held before is intact."""


def connect(path: Path, scripts: Sequence[str] | None = None) -> sqlite3.Connection:
    """Opens the database, made or brought up to date as need be. One of a newer format is not touched."""
    scripts = scripts or [
        (files("circdiff.service.archive") / name).read_text("utf-8") for name in MIGRATIONS
    ]
    database = sqlite3.connect(path, timeout=_WAIT_FOR_A_WRITER, isolation_level=None)
    try:
        if _version(database, path, len(scripts)) < len(scripts):
            _migrate(database, path, scripts)
        database.execute("PRAGMA synchronous = FULL")
    except BaseException:
        database.close()
        raise
    return database


@contextmanager
def transaction(database: sqlite3.Connection, *, writes: bool = True) -> Generator[None]:
    """All or nothing. Writers take turns; a reader sees one moment throughout."""
    database.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
    try:
        yield
        database.execute("COMMIT")
    finally:
        if database.in_transaction:
            database.execute("ROLLBACK")


@contextmanager
def archive_errors(folder: Path) -> Generator[None]:
    try:
        yield
    except (sqlite3.Error, OSError, zlib.error) as error:
        cause = (error.strerror if isinstance(error, OSError) else None) or str(error)
        is_damaged = type(error) in (sqlite3.DatabaseError, zlib.error)
        advice = (
            ". Restore a backup. If you have none, and accept the loss of all sign-offs, corrections, "
            "outcomes, actions and accounts, move archive.sqlite away and run: circdiff check --rebuild"
        )
        raise ArchiveError(
            f"{folder}: {cause[:1].lower()}{cause[1:]}{advice if is_damaged else ''}"
        ) from error


def packed(model: BaseModel) -> bytes:
    return zlib.compress(model.model_dump_json().encode(), 3)


def unpacked(kind: type[Model], body: bytes) -> Model:
    return kind.model_validate_json(zlib.decompress(body))


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def _version(database: sqlite3.Connection, path: Path, latest: int) -> int:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > latest:
        raise ArchiveError(
            f"{path.parent}: this archive has format {version}, and this circdiff reads up to {latest}. "
            "Upgrade circdiff; the archive was not touched"
        )
    return version


def _migrate(database: sqlite3.Connection, path: Path, scripts: Sequence[str]) -> None:
    _use_a_write_ahead_log(database)
    database.create_function("with_plain_numbers", 1, with_plain_numbers)
    with transaction(database):
        # Another process may have done it while this one waited.
        for script in scripts[_version(database, path, len(scripts)) :]:
            statement = ""
            # `executescript` would commit, and half a migration is worse than none.
            for line in script.splitlines(keepends=True):
                statement += line
                if sqlite3.complete_statement(statement):
                    database.execute(statement)
                    statement = ""
        database.execute(f"PRAGMA user_version = {len(scripts)}")


def _use_a_write_ahead_log(database: sqlite3.Connection) -> None:
    """This pragma fails at once, without waiting, if another process is making the archive too."""
    for _ in range(100):
        try:
            database.execute("PRAGMA journal_mode = WAL")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            time.sleep(0.1)
        else:
            return
