"""Write the reports on what feeds and mailboxes bring, where no folder's watcher does so."""

import threading
from collections.abc import Callable, Generator
from contextlib import contextmanager
from pathlib import Path

from ...ingest.pool import Limits
from ...model.archive import Failure
from ...model.vocabulary import Vocabulary
from ..archive.atomic_files import sweep_drafts
from ..archive.database import ArchiveError
from ..archive.evidence_cutter import Cutter
from ..archive.lookup.queries import failures
from ..archive.static_reports import mark_missing_reports, write_index, write_reports
from ..archive.store import Archive

# In seconds.
_NAP = 1
_AFTER_TROUBLE = 10


class ReportWriter:
    def __init__(self, reports: Path, limits: Limits, stop: threading.Event) -> None:
        self._reports, self._limits, self._stop = reports, limits, stop
        # What the index shows, or None while it is out of date.
        self._failures: list[Failure] | None = None

    def write(self, archive: Archive) -> None:
        """All that is due."""
        if self._failures is None:
            sweep_drafts(archive.folder)
            sweep_drafts(self._reports)
            mark_missing_reports(archive, self._reports)
        with Cutter(1, self._limits) as cutter:
            while not self._stop.is_set() and write_reports(archive, self._reports, cutter, most=1):
                self._failures = None
        with archive.session():
            present = failures(archive)
        if present != self._failures:
            write_index(archive, self._reports)
            self._failures = present

    @contextmanager
    def writing(self, folder: Path, vocabulary: Vocabulary, tell: Callable[[str], None]) -> Generator[None]:
        """Keeps writing meanwhile. Sets `stop` at its end."""
        writer = threading.Thread(target=self.keep_writing, args=(folder, vocabulary, tell))
        writer.start()
        try:
            yield
        finally:
            self._stop.set()
            writer.join()

    def keep_writing(self, folder: Path, vocabulary: Vocabulary, tell: Callable[[str], None]) -> None:
        while not self._stop.is_set():
            try:
                with Archive(folder, vocabulary) as archive:
                    while not self._stop.wait(_NAP):
                        self.write(archive)
            except ArchiveError as error:
                tell(f"Reports are waiting: {error}")
                self._stop.wait(_AFTER_TROUBLE)
