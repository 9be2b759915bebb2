"""What a feed or a mailbox must do, and the one intake through which all that they find is stored."""

import threading
from collections.abc import Callable
from typing import Literal, Protocol

from ...model.circular import Circular
from ...model.errors import CircdiffError, UnreadableError
from ..alerts.queue import AlertRules
from ..archive.database import now, unpacked
from ..archive.incoming.arrivals import one_line
from ..archive.incoming.source_health import note_news
from ..archive.readings import Reading
from ..archive.store import Archive, Arrival
from .back_fill import lines_about

# Takes a file's bytes and name. Raises UnreadableError.
Read = Callable[[bytes, str], list[Reading]]


class SourceError(CircdiffError):
    """A look failed. The message holds no secret. `retry_after` is the wait asked for, in seconds."""

    def __init__(self, message: str, retry_after: float | None = None) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class Source(Protocol):
    """`key` stays the same from run to run, and `label` is shown. Neither holds a secret."""

    @property
    def key(self) -> str: ...

    @property
    def label(self) -> str: ...

    @property
    def kind(self) -> Literal["feed", "mailbox"]: ...

    def look(self, intake: "Intake", stop: threading.Event) -> None:
        """Hand all that is new to the intake. Raises SourceError."""


class Intake:
    """For one thread. Each method may be called again after a crash, and doubles nothing."""

    def __init__(
        self,
        archive: Archive,
        read: Read,
        rules: AlertRules,
        tell: Callable[[str], None] = lambda _line: None,
    ) -> None:
        self.archive, self._read, self._rules, self._tell = archive, read, rules, tell

    def take(self, source: Source, name: str, data: bytes, *, where: str, quiet: bool = False) -> str | None:
        """Store a file with its alerts and its arrival. If it is unreadable, store nothing and say why."""
        arrival = Arrival(
            one_line(name) or "unnamed", data, way=source.kind, source=source.label, where=one_line(where)
        )
        try:
            readings = [] if self.archive.holds(arrival) else self._read(data, arrival.name)
        except UnreadableError as error:
            return error.cause
        for effect in self.archive.take_in(arrival, readings, rules=None if quiet else self._rules):
            for line in lines_about(effect):
                self._tell(line)
        return None

    def circulars_in(self, name: str, data: bytes) -> list[Circular]:
        """Read a file, and store nothing. There are none if it is unreadable."""
        try:
            return [unpacked(Circular, one.body) for one in self._read(data, name)]
        except UnreadableError:
            return []

    def wait_for(self, source: Source, item: str, title: str, cause: str, *, quiet: bool = False) -> None:
        """Let an item that could not be had stand in the inbox. Only the first call raises an alert."""
        title, cause, database = (
            one_line(title) or "An item with no title",
            cause.rstrip("."),
            self.archive.db,
        )
        with self.archive.session(writes=True):
            update = "UPDATE awaited SET title = ?, cause = ? WHERE source = ? AND item = ?"
            if database.execute(update, (title, cause, source.key, item)).rowcount:
                return
            row = (source.key, item, source.label, title, cause, now())
            database.execute("INSERT INTO awaited VALUES (?, ?, ?, ?, ?, ?, 0)", row)
            if not quiet:
                body = (
                    f'"{title}", from {source.label}, could not be collected: {cause}.\n'
                    "It may hold a change. It stands in the desk's inbox until it is collected or dismissed."
                )
                self._rules.queue_notice(database, f"Could not collect {title}", body)
        self._tell(f"{title} ({source.label}): {cause}")

    def settled(self, source: Source, item: str) -> None:
        with self.archive.session(writes=True):
            self.archive.db.execute("DELETE FROM awaited WHERE source = ? AND item = ?", (source.key, item))

    def heard(self, source: Source) -> None:
        """The source had something new, whether or not it could be collected."""
        with self.archive.session(writes=True):
            note_news(self.archive.db, source.key)
