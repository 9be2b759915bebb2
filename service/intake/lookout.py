"""Look at feeds and mailboxes, each in a thread of its own, so that a slow one holds up nothing."""

import threading
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from ...ingest.pool import Job, Pool
from ...model.errors import CircdiffError, UnreadableError
from ...model.vocabulary import Vocabulary
from ...reports.phrases import moment
from ..alerts.queue import AlertRules
from ..archive.database import ArchiveError
from ..archive.incoming import source_health
from ..archive.incoming.arrivals import one_line
from ..archive.readings import Reading, read_for_archive
from ..archive.store import Archive
from ..settings import Settings
from .source_alarms import Patience, sound_alarm
from .sources import Intake, Read, Source, SourceError

# In seconds.
_NAP = 0.1
_LONGEST_NAP = 5
_AFTER_TROUBLE = 10
_LAST_LOOK = 1


class _StoppedError(BaseException):
    """No fault of the file, so it passes through a source's own handlers, as Ctrl-C would."""


class _Reader:
    """One capped worker. Another thread can end it while its own still waits for a server."""

    def __init__(self, vocabulary: Vocabulary, settings: Settings, stop: threading.Event) -> None:
        read = partial(read_for_archive, vocabulary=vocabulary)
        self._new_pool = lambda: Pool[None, list[Reading]](read, 1, settings.limits)
        self._pool, self._stop, self._lock = self._new_pool(), stop, threading.Lock()

    def __call__(self, data: bytes, name: str) -> list[Reading]:
        with self._lock:
            while not self._stop.is_set():
                if not self._pool.is_busy:
                    self._pool.submit(Job(None, name, data))
                for _, outcome in self._pool.collect():
                    if isinstance(outcome, UnreadableError):
                        raise outcome
                    return outcome
        raise _StoppedError

    def rest(self) -> None:
        with self._lock:
            self._pool.__exit__()
            self._pool = self._new_pool()


class Lookout:
    """When a source is due is kept in the archive, so restarts and other processes add no looks."""

    def __init__(
        self, sources: Sequence[Source], settings: Settings, rules: AlertRules, tell: Callable[[str], None]
    ) -> None:
        self.sources, self._settings, self._rules, self._tell = sources, settings, rules, tell
        self._every, self._patience = settings.look_minutes * 60, Patience.of(settings)

    def enrol(self, archive: Archive) -> None:
        """The feeds and mailboxes that the archive shows become those of the settings."""
        with archive.session(writes=True):
            known = source_health.records(archive.db)
            source_health.retire(archive.db, [one.key for one in known if one.kind != "folder"])
            for one in self.sources:
                source_health.enrol(archive.db, one.key, one.label, one.kind, self._patience.quiet)

    def pull(self, archive: Archive, stop: threading.Event) -> bool:
        """One look at each source, due or not. True if all went well."""
        went_well: list[bool] = []

        def look(source: Source, reader: _Reader) -> None:
            try:
                with Archive(archive.folder, archive.vocabulary) as own:
                    went_well.append(self.look(source, own, reader, stop, at_once=True))
            except ArchiveError as error:
                self._tell(f"{source.label}: {error}")

        with self._threads(archive, stop, look) as threads:
            while any(one.is_alive() for one in threads) and not stop.wait(_NAP):
                pass
        return went_well.count(True) == len(self.sources)

    @contextmanager
    def looking(self, archive: Archive, stop: threading.Event) -> Generator[None]:
        """Keeps looking meanwhile. Sets `stop` at its end."""
        for one in self.sources:
            self._tell(f"Looking at {one.label} every {self._settings.look_minutes:g} minutes.")
        with self._threads(
            archive, stop, partial(self._keep_looking, archive.folder, archive.vocabulary, stop)
        ):
            try:
                yield
            finally:
                stop.set()

    def look(
        self, source: Source, archive: Archive, read: Read, stop: threading.Event, *, at_once: bool = False
    ) -> bool:
        """Look if it is time to, and keep the outcome. True if it looked, and all went well."""
        went_well = self._claim(source, archive, at_once=at_once) and self._try(source, archive, read, stop)
        for title in sound_alarm(archive, source.key, self._patience, self._rules):
            self._tell(title)
        if went_well and at_once:
            with archive.session():
                record = source_health.record_of(archive.db, source.key)
            if (record.heard_at or 0) < (record.looked_at or 0):
                self._tell(f"{source.label}: nothing new.")
        return went_well

    def _claim(self, source: Source, archive: Archive, *, at_once: bool) -> bool:
        with archive.session(writes=True):
            record = source_health.record_of(archive.db, source.key)
            if is_ours := not record.is_held_off if at_once else record.is_due(self._every):
                source_health.note_look(archive.db, source.key)
        if at_once and not is_ours and (until := record.health.not_before):
            self._tell(f"{source.label}: not looked at, because it asked for a wait until {moment(until)}.")
        return is_ours

    def _try(self, source: Source, archive: Archive, read: Read, stop: threading.Event) -> bool:
        try:
            source.look(Intake(archive, read, self._rules, self._tell), stop)
        except ArchiveError:
            raise
        except Exception as error:
            retry_after = error.retry_after if isinstance(error, SourceError) else None
            if stop.is_set() and not retry_after:
                return False
            # Another library's message could quote an address or a password.
            fault = (
                str(error) if isinstance(error, CircdiffError) else f"internal error ({type(error).__name__})"
            )
            with archive.session(writes=True):
                source_health.note_fault(archive.db, source.key, one_line(fault), retry_after)
            self._tell(f"{source.label}: {fault}")
            return False
        if stop.is_set():
            return False
        with archive.session(writes=True):
            source_health.note_success(archive.db, source.key)
        return True

    def _keep_looking(
        self, folder: Path, vocabulary: Vocabulary, stop: threading.Event, source: Source, reader: _Reader
    ) -> None:
        while not stop.is_set():
            try:
                with Archive(folder, vocabulary) as archive:
                    while not stop.is_set():
                        self.look(source, archive, reader, stop)
                        reader.rest()
                        stop.wait(min(self._every / 2, _LONGEST_NAP))
            except ArchiveError as error:
                self._tell(f"{source.label}: {error}. Nothing is lost; trying again in {_AFTER_TROUBLE} s.")
                stop.wait(_AFTER_TROUBLE)

    @contextmanager
    def _threads(
        self, archive: Archive, stop: threading.Event, work: Callable[[Source, _Reader], None]
    ) -> Generator[list[threading.Thread]]:
        """A thread that still waits for its server at the end is left behind. It has nothing half stored."""

        def until_stopped(source: Source, reader: _Reader) -> None:
            with suppress(_StoppedError):
                work(source, reader)

        self.enrol(archive)
        readers = [_Reader(archive.vocabulary, self._settings, stop) for _ in self.sources]
        threads = [
            threading.Thread(target=until_stopped, args=pair, daemon=True)
            for pair in zip(self.sources, readers, strict=True)
        ]
        for thread in threads:
            thread.start()
        try:
            yield threads
        finally:
            deadline = time.monotonic() + _LAST_LOOK
            for thread, reader in zip(threads, readers, strict=True):
                thread.join(max(deadline - time.monotonic(), 0))
                reader.rest()
