"""One folder: a database, and every original byte for byte under its hash."""

import sqlite3
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal, NamedTuple, Protocol, Self

from ...model.errors import NotHeldError
from ...model.evidence import hash_of
from ...model.report import Report, edits_of
from ...model.sources import Arrived, Way
from ...model.vocabulary import Vocabulary, default_vocabulary
from . import stored_reports
from .atomic_files import write_whole
from .circular_keys import under_their_keys
from .database import ArchiveError, archive_errors, connect, now, transaction
from .incoming.arrivals import record_arrival
from .incoming.grown_files import was_cut_short
from .lookup.report_filters import Item
from .readings import READER_VERSION, Reading
from .records import sign_offs
from .records.sign_offs_between_versions import carry_between_versions
from .timeline import Timeline

DATABASE = "archive.sqlite"
# A failed upload has no path, and is listed under a name that begins so.
UPLOADED = "Upload "


class Arrival(NamedTuple):
    """A file. `stamp` changes when the file does; `path` is None for bytes that came from no file.

    What a feed or mailbox gave has that `source`, and the link or message as `where`.
    """

    name: str
    data: bytes
    path: str | None = None
    stamp: str | None = None
    way: Way = "add"
    source: str | None = None
    where: str | None = None

    @property
    def hash(self) -> str:
        return hash_of(self.data)

    def record(self) -> Arrived:
        where = self.where or self.path
        return Arrived(at=datetime.now(UTC), way=self.way, source=self.source, where=where, file=self.name)


class Effect(NamedTuple):
    """What a file did to one circular: its own, or one whose report it changed."""

    key: str
    kind: Literal["added", "known", "reissued", "rebased", "put off"]
    report: Report


class Alerting(Protocol):
    """Queues alerts within the transaction that stores their cause, so that a crash cannot part the two."""

    def queue_report(
        self, database: sqlite3.Connection, kind: str, report: Report, items: Sequence[Item]
    ) -> None: ...

    def queue_failure(self, database: sqlite3.Connection, name: str, reason: str) -> None: ...


class Archive:
    def __init__(self, folder: Path, vocabulary: Vocabulary | None = None, *, create: bool = True) -> None:
        self.folder, self.vocabulary = folder, vocabulary or default_vocabulary()
        if not create and not (folder / DATABASE).is_file():
            raise ArchiveError(
                f"{folder}: there is no archive here. Make one with: circdiff add, or give --archive"
            )
        with archive_errors(folder):
            folder.mkdir(parents=True, exist_ok=True)
            self.db = connect(folder / DATABASE)
        self.timeline = Timeline(self.db, self.vocabulary)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.db.close()

    @contextmanager
    def session(self, *, writes: bool = False) -> Generator[None]:
        with archive_errors(self.folder), transaction(self.db, writes=writes):
            yield

    def original(self, digest: str) -> Path:
        return self.folder / "originals" / digest[:2] / digest

    def holds(self, arrival: Arrival) -> bool:
        """True if these very bytes need no reading."""
        with self.session():
            return self._is_read(arrival.hash)

    def is_outdated(self) -> bool:
        """True if an older reader than this one read, or refused, any of its files."""
        with self.session():
            query = "SELECT 1 FROM reader WHERE version < ?"
            return bool(self.db.execute(query, (READER_VERSION,)).fetchone())

    def mark_as_read_again(self) -> None:
        with self.session(writes=True):
            self.db.execute("INSERT OR REPLACE INTO reader VALUES (1, ?)", (READER_VERSION,))

    def take_in(
        self,
        arrival: Arrival,
        readings: Sequence[Reading] = (),
        *,
        rules: Alerting | None = None,
        note: str | None = None,
    ) -> list[Effect]:
        """Store a file with its circulars, their reports and their alerts: all of it, or none.

        For a file that the archive `holds`, leave out the readings.
        """
        digest = arrival.hash
        with archive_errors(self.folder):
            if not self.is_intact(digest):
                write_whole(self.original(digest), arrival.data)
        with self.session(writes=True):
            is_new = not self._is_read(digest)
            self.db.execute(
                "INSERT OR IGNORE INTO originals VALUES (?, ?, ?, 0)", (digest, arrival.name, now())
            )
            if note:
                self.db.execute("INSERT OR IGNORE INTO notes VALUES (?, ?, ?)", (digest, note, now()))
            effects = (
                self._store(arrival, readings)
                if is_new
                else {key: self._known(key) for key in self.keys_in(digest)}
            )
            self._record(arrival, None)
            record_arrival(self.db, digest, arrival.record())
            self.db.execute(
                "DELETE FROM files WHERE hash = ? AND failure IS NOT NULL AND path LIKE ?",
                (digest, f"{UPLOADED}%"),
            )
            for key, effect in effects.items():
                if rules and effect.kind not in ("known", "put off"):
                    rules.queue_report(
                        self.db, effect.kind, effect.report, self.timeline.items(key, effect.report)
                    )
        return list(effects.values())

    def record_failure(self, arrival: Arrival, reason: str, rules: Alerting | None = None) -> bool:
        """True, and an alert, only the first time that this content fails."""
        with self.session(writes=True):
            query = "SELECT 1 FROM files WHERE hash = ? AND failure = ? AND (path = ? OR ?)"
            is_news = not self.db.execute(
                query, (arrival.hash, reason, arrival.path, bool(arrival.data))
            ).fetchone()
            self._record(arrival, reason)
            if rules and is_news:
                rules.queue_failure(self.db, arrival.name, reason)
        return is_news

    def forget_vanished_failures(self) -> bool:
        """A file that failed and has been taken away needs no more attention. True if there was one."""
        with self.session():
            failed = [
                Path(path) for (path,) in self.db.execute("SELECT path FROM files WHERE failure IS NOT NULL")
            ]
            gone = [(str(path),) for path in failed if not str(path).startswith(UPLOADED) and _is_gone(path)]
        if gone:
            with self.session(writes=True):
                self.db.executemany("DELETE FROM files WHERE path = ?", gone)
        return bool(gone)

    def alerts_waiting(self) -> int:
        query = "SELECT count(*) FROM alerts WHERE sent_at IS NULL AND dropped_at IS NULL"
        return self.db.execute(query).fetchone()[0]

    def is_intact(self, digest: str) -> bool:
        path = self.original(digest)
        return path.is_file() and hash_of(path.read_bytes()) == digest

    def keys_in(self, digest: str) -> list[str]:
        return list(
            dict.fromkeys(
                key
                for (key,) in self.db.execute(
                    "SELECT key FROM readings WHERE hash = ? ORDER BY id", (digest,)
                )
            )
        )

    def replace_readings(self, digest: str, readings: Sequence[Reading]) -> None:
        self.db.execute("DELETE FROM readings WHERE hash = ?", (digest,))
        columns = "hash, key, content, figures, is_ocr, rank, body"
        self.db.executemany(
            f"INSERT INTO readings ({columns}) VALUES (?, ?, ?, ?, ?, ?, ?)",
            [(digest, *one) for one in readings],
        )

    def report(self, key: str, most_clauses: int | None = None) -> Report:
        return stored_reports.load(self.db, key, most_clauses)

    def key_of(self, number: str) -> str:
        """A circular's key, given any of its numbers, or one that it was signed under."""
        return sign_offs.present_key(self.db, self.timeline.key_of(number))

    def signed_report(self, key: str, most_clauses: int | None = None) -> Report:
        return self.report(key, most_clauses).but(sign_offs=sign_offs.of_circular(self.db, key))

    def fetch(self, digest: str) -> Arrival:
        """An original, under the name that it first came with. One that was altered is not handed out."""
        with archive_errors(self.folder):
            row = self.db.execute("SELECT name FROM originals WHERE hash = ?", (digest,)).fetchone()
            if not row:
                raise NotHeldError("the archive holds no such file")
            if not self.is_intact(digest):
                raise NotHeldError(f"the original of {row[0]} is missing or altered; run: circdiff check")
            return Arrival(row[0], self.original(digest).read_bytes())

    def _is_read(self, digest: str) -> bool:
        return bool(self.db.execute("SELECT 1 FROM originals WHERE hash = ?", (digest,)).fetchone())

    def _known(self, key: str) -> Effect:
        return Effect(key, "known", self.report(key))

    def _store(self, arrival: Arrival, readings: Sequence[Reading]) -> dict[str, Effect]:
        readings = under_their_keys(readings, self.timeline)
        keys = list(dict.fromkeys(reading.key for reading in readings))
        contents = {key: self._contents(key) for key in keys}
        outgrown, unread = self._note_what_it_grew_from(arrival)
        self.replace_readings(arrival.hash, readings)
        changed = self.timeline.settle([*keys, *outgrown, *unread])
        carry_between_versions(self.db, changed, self.vocabulary)
        effects: dict[str, Effect] = {}
        for key in keys:
            now_held = self._contents(key)
            kind = "known" if now_held == contents[key] else "reissued" if len(now_held) > 1 else "added"
            is_better_copy = contents[key] and len(now_held) == len(contents[key]) and key not in unread
            effects[key] = Effect(key, "known" if is_better_copy else kind, self.report(key))
        for key, (before, after) in changed.items():
            if key not in effects and before and (kind := _consequence(before, after)):
                effects[key] = Effect(key, kind, after)
        return effects

    def _contents(self, key: str) -> set[str]:
        """A digest for each version of the circular."""
        query = (
            "SELECT content FROM circulars, json_each(json_insert(reissues, '$[#]', reading)) "
            "JOIN readings ON readings.id = value WHERE circulars.key = ?"
        )
        return {content for (content,) in self.db.execute(query, (key,))}

    def _note_what_it_grew_from(self, arrival: Arrival) -> tuple[list[str], list[str]]:
        """The circulars of a whole file that grew, which stay, and those of a stalled copy, which go."""
        row = self.db.execute(
            "SELECT hash FROM files WHERE path = ? AND failure IS NULL", (arrival.path,)
        ).fetchone()
        if not row or not self.is_intact(row[0]):
            return [], []
        earlier, keys = self.original(row[0]).read_bytes(), self.keys_in(row[0])
        if not arrival.data.startswith(earlier):
            return [], []
        if not was_cut_short(earlier, arrival.data):
            self.db.execute("INSERT OR IGNORE INTO outgrown VALUES (?)", row)
            return keys, []
        self.db.execute("UPDATE originals SET is_partial = 1 WHERE hash = ?", row)
        self.replace_readings(row[0], [])
        return [], keys

    def _record(self, arrival: Arrival, failure: str | None) -> None:
        self.db.execute(
            "INSERT INTO reader VALUES (1, ?1) ON CONFLICT (id) DO UPDATE SET version = min(version, ?1)",
            (READER_VERSION,),
        )
        if arrival.path:
            row = (arrival.path, arrival.stamp, arrival.hash, failure)
            self.db.execute("INSERT OR REPLACE INTO files VALUES (?, ?, ?, ?)", row)


def _consequence(before: Report, after: Report) -> Literal["rebased", "put off"] | None:
    def found(report: Report) -> object:
        terms = [
            (one.old_circular, [(c.field, c.term, c.old, c.new) for c in one.changes])
            for one in report.comparisons
        ]
        clauses = [
            (one.old_key, [edits_of(c.redline) for c in one.sections if c.severity != "routine"])
            for one in report.documents
        ]
        return terms, clauses

    if found(before) != found(after):
        return "rebased"
    was, now = before.circulars[0], after.circulars[0]
    return "put off" if (was.status, was.effective_date) != (now.status, now.effective_date) else None


def _is_gone(path: Path) -> bool:
    """A share that is away has not lost its files."""
    try:
        return path.parent.is_dir() and not path.exists()
    except OSError:
        return False
