"""What the commands that write to an archive share: their options, their workers and their end."""

from __future__ import annotations

import signal
import threading
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .output import tell, warn_of_slips
from .progress import with_progress

if TYPE_CHECKING:
    from ..service.alerts.delivery import Courier
    from ..service.alerts.queue import AlertRules
    from ..service.archive.store import Archive
    from ..service.intake.back_fill import Readers
    from ..service.intake.lookout import Lookout
    from ..service.intake.report_writer import ReportWriter
    from ..service.settings import Settings

Config = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", envvar="CIRCDIFF_CONFIG", help="Settings; by default the archive's circdiff.toml."
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option(min=1, help="How many files to read at once; by default one more than the cores."),
]
Reports = Annotated[Path | None, typer.Option(metavar="FOLDER", help="By default, reports in the archive.")]
Poll = Annotated[bool, typer.Option("--poll", help="Look every two seconds: for a network share.")]


def stop_at_a_signal() -> threading.Event:
    stop = threading.Event()
    # From a thread, because the handler may interrupt a wait that holds the event's lock.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda _number, _frame: threading.Thread(target=stop.set).start())
    return stop


@contextmanager
def opened(
    folder: Path, settings: Settings, vocabulary: Path | None, jobs: int | None, *, create: bool = True
) -> Generator[tuple[Archive, Readers]]:
    from ..ingest.pool import cores
    from ..service.archive.readings import read_for_archive
    from ..service.archive.store import Archive
    from ..service.archive.vocabulary_in_use import remember_vocabulary, vocabulary_of
    from ..service.intake.back_fill import Readers

    # A worker waits while its last file is stored, so one more keeps the cores busy.
    jobs = jobs or cores() + 1
    known = vocabulary_of(folder, named := vocabulary or settings.vocabulary)
    warn_of_slips(named, known)
    with (
        Archive(folder, known, create=create) as archive,
        Readers(partial(read_for_archive, vocabulary=known), jobs, settings.limits) as readers,
    ):
        remember_vocabulary(folder, named)
        yield archive, readers


def lookout_for(settings: Settings, rules: AlertRules) -> Lookout:
    from ..service.intake.configured_sources import sources_of
    from ..service.intake.lookout import Lookout

    return Lookout(sources_of(settings), settings, rules, tell)


def pull_once(
    lookout: Lookout, archive: Archive, writer: ReportWriter, courier: Courier, stop: threading.Event
) -> bool:
    """True if every source answered. The alerts go out even if a report cannot be written."""
    went_well = lookout.pull(archive, stop)
    try:
        writer.write(archive)
    finally:
        courier.queue_what_is_due(archive)
        courier.deliver(archive, stop, at_once=True)
    return went_well


def bring_up_to_date(archive: Archive, readers: Readers, stop: threading.Event | None = None) -> None:
    """Read the archive again if an older reader filled it. If that is stopped, the next command does it."""
    if not archive.is_outdated():
        return
    from ..service.intake.rebuilding import rebuild

    def progress(done: Iterable[str], total: int) -> Iterator[str]:
        for name in with_progress(done, total, "Reading"):
            if stop and stop.is_set():
                tell("Stopped.")
                raise typer.Exit
            yield name

    tell(f"{archive.folder} was filled by an older circdiff. Reading its originals again, once.")
    for problem in rebuild(archive, readers, progress):
        tell(f"Warning: {problem}")
    tell("The archive is up to date. Anything newly found waits in the desk's inbox; no alerts were sent.")
