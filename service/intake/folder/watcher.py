"""Take in files as they arrive in a folder, write their reports and queue their alerts."""

import threading
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ....ingest.files import name_of
from ....ingest.pool import Job, cores
from ....model.errors import CircdiffError, UnreadableError
from ...alerts.queue import AlertRules
from ...archive.atomic_files import sweep_drafts
from ...archive.database import ArchiveError
from ...archive.evidence_cutter import Cutter
from ...archive.readings import Reading
from ...archive.static_reports import mark_missing_reports, write_index, write_reports
from ...archive.store import Archive, Arrival
from ..back_fill import Readers, lines_about
from ..source_alarms import ENDLESS, FolderHealth, Patience
from .change_events import FolderEvents
from .settled_files import Inbox
from .whole_files import NotNowError, path_key, pick_up

# In seconds.
_NAP = 0.1
_BETWEEN_SCANS = 0.5
_BETWEEN_INDEXES = 5
_AFTER_TROUBLE = 10
# A file that is busy this often in a row is reported; with --once, one that changes this often is left.
_PATIENCE = 3


@dataclass(frozen=True, slots=True)
class Watch:
    """`settle` is how long a file must stay the same; `rescan` how often to look without being told to."""

    folder: Path
    reports: Path
    rules: AlertRules
    once: bool = False
    poll: bool = False
    settle: float = 2
    rescan: float = 60
    patience: Patience = ENDLESS

    def check(self, archive: Path) -> None:
        if not self.folder.is_dir():
            raise CircdiffError(f"{self.folder}: no such folder")
        if any(self.folder.resolve().is_relative_to(own.resolve()) for own in (archive, self.reports)):
            raise CircdiffError(
                f"{self.folder}: the watched folder cannot be the archive or the reports, or lie in one"
            )

    def __str__(self) -> str:
        addresses = len(self.rules.destinations)
        return (
            f"Watching {self.folder}. Reports: {self.reports / 'index.html'}. Alert addresses: {addresses}."
        )


def enough_workers() -> int:
    """With two or more, one file that hangs leaves room for the others."""
    return max(cores(), 2)


class Watcher:
    """It only reads the watched folder. Its state is in the archive, so it can be killed at any moment."""

    def __init__(self, watch: Watch, archive: Archive, readers: Readers, tell: Callable[[str], None]) -> None:
        self._watch, self._archive, self._readers, self._tell = watch, archive, readers, tell
        with archive.session():
            done = dict(archive.db.execute("SELECT path, stamp FROM files").fetchall())
        self._own = [archive.folder.resolve(), watch.reports.resolve()]
        self._inbox = Inbox(watch.folder, self._own, done, watch.settle, tell)
        self._health = FolderHealth(archive, watch.folder, watch.patience, watch.rules)
        self._cutter = Cutter(1, readers.limits)
        self._paths: dict[str | None, Path] = {}
        self._busy: Counter[Path] = Counter()
        self._stirred = threading.Event()
        self._scanned = self._indexed = -float("inf")
        self._index_is_stale = True
        self._had_trouble = False

    def run(self, stop: threading.Event) -> bool:
        """Until `stop` is set, or with `once` until all is done. False if there was trouble."""
        listener = threading.Thread(target=self._listen, args=(stop,), daemon=True)
        if not self._watch.once:
            listener.start()
        sweep_drafts(self._archive.folder)
        sweep_drafts(self._watch.reports)
        mark_missing_reports(self._archive, self._watch.reports)
        try:
            with self._cutter:
                while not stop.is_set() and self._turn_or_wait(stop):
                    pass
        finally:
            if listener.is_alive():
                stop.set()
                listener.join()
        return not self._had_trouble and self._inbox.is_reachable

    def _turn_or_wait(self, stop: threading.Event) -> bool:
        """False when there is nothing more to do."""
        try:
            is_busy = self._turn()
        except ArchiveError as error:
            if self._watch.once:
                raise
            self._tell(f"{error}. Nothing is lost; trying again in {_AFTER_TROUBLE} s.")
            self._stirred.set()
            stop.wait(_AFTER_TROUBLE)
            return True
        if not is_busy:
            if self._watch.once and not self._inbox.has_waiting(_PATIENCE):
                return False
            stop.wait(_NAP)
        return True

    def _turn(self) -> bool:
        """True while there is work in hand."""
        self._scan_if_due()
        while self._readers.has_room and (path := self._inbox.take()):
            self._start(path)
        ended = self._readers.collect()
        try:
            while ended:
                job, outcome = ended[-1]
                self._finish(job.tag, outcome)
                ended.pop()
        finally:
            for job, _ in ended:
                self._inbox.release(self._paths.pop(job.tag.path), None)
        written = write_reports(self._archive, self._watch.reports, self._cutter)
        self._index_is_stale |= bool(written)
        is_busy = bool(written) or self._readers.is_busy
        if self._index_is_stale and (not is_busy or time.monotonic() - self._indexed > _BETWEEN_INDEXES):
            write_index(self._archive, self._watch.reports)
            self._index_is_stale, self._indexed = False, time.monotonic()
        return is_busy

    def _scan_if_due(self) -> None:
        since = time.monotonic() - self._scanned
        is_due = since > self._watch.rescan and (not self._watch.once or since == float("inf"))
        if is_due or (self._stirred.is_set() and since > _BETWEEN_SCANS):
            self._stirred.clear()
            self._inbox.scan()
            self._scanned = time.monotonic()
            self._health.scanned(self._inbox.fault)
            self._index_is_stale |= self._archive.forget_vanished_failures()

    def _start(self, path: Path) -> None:
        try:
            arrival = pick_up(path)._replace(way="folder")
        except NotNowError as error:
            self._inbox.release(path, None)
            self._note_busy(path, str(error))
            return
        del self._busy[path]
        self._paths[arrival.path] = path
        try:
            self._health.heard()
            if self._archive.holds(arrival):
                self._finish(arrival, [])
            else:
                self._readers.submit(Job(arrival, arrival.name, arrival.data))
        except ArchiveError:
            self._inbox.release(self._paths.pop(arrival.path), None)
            raise

    def _note_busy(self, path: Path, reason: str) -> None:
        """It is tried again at every scan, since being freed need not change a file."""
        self._busy[path] += 1
        if path.exists() and (self._watch.once or self._busy[path] >= _PATIENCE):
            self._fail(Arrival(name_of(path), b"", path_key(path)), reason)
        else:
            self._stirred.set()

    def _finish(self, arrival: Arrival, outcome: list[Reading] | UnreadableError) -> None:
        if isinstance(outcome, UnreadableError):
            self._fail(arrival, outcome.cause)
        else:
            for effect in self._archive.take_in(arrival, outcome, rules=self._watch.rules):
                for line in lines_about(effect):
                    self._tell(line)
        self._index_is_stale = True
        self._inbox.release(self._paths.pop(arrival.path), arrival.stamp)

    def _fail(self, arrival: Arrival, reason: str) -> None:
        if self._archive.record_failure(arrival, reason, self._watch.rules):
            self._tell(f"{arrival.path}: {reason}")
            self._had_trouble = self._index_is_stale = True

    def _listen(self, stop: threading.Event) -> None:
        events = FolderEvents(self._watch.folder, self._own, lambda: self._inbox.links, self._stirred)
        if self._watch.poll:
            events.poll(stop)
        else:
            events.listen(stop, self._tell)
