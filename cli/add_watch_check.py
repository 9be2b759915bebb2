"""The commands that write to an archive: add, watch and check."""

from pathlib import Path
from typing import Annotated

import typer

from ..model.errors import CircdiffError
from .alerts import alert_problems
from .archive_setup import (
    Config,
    Jobs,
    Poll,
    Reports,
    bring_up_to_date,
    lookout_for,
    opened,
    pull_once,
    stop_at_a_signal,
)
from .output import DEFAULT_ARCHIVE, TROUBLE, ArchiveFolder, VocabularyFile, complain, say, tell
from .progress import with_progress


def add(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", show_default=False)],
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    note: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Keep a note of your own with these files.")
    ] = None,
    jobs: Jobs = None,
    config: Config = None,
    vocabulary: VocabularyFile = None,
) -> None:
    """Put files, or all the files in folders, in the archive. Sends no alerts.

    Example: circdiff add circulars/2025 --archive ~/circulars
    """
    from ..service.intake.back_fill import add_files, lines_about
    from ..service.intake.folder.whole_files import files_in
    from ..service.settings import load_settings

    unopened: list[OSError] = []
    files = [
        file
        for path in map(Path.resolve, paths)
        for file in (files_in(path, [archive.resolve()], unopened.append) if path.is_dir() else [path])
    ]
    failures = [f"{error.filename}: {error.strerror}" for error in unopened]
    if not files and not failures:
        raise CircdiffError(f"{paths[0]}: there are no files in this folder")
    lines: list[str] = []
    try:
        with opened(archive, load_settings(config, archive), vocabulary, jobs) as (held, readers):
            bring_up_to_date(held, readers)
            for filed in with_progress(add_files(held, files, readers, note), len(files), "Adding"):
                lines += [line for effect in filed.effects for line in lines_about(effect)]
                failures += [f"{filed.path}: {filed.failure}"] if filed.failure else []
            held.forget_vanished_failures()
    finally:
        for line in lines:
            say(line)
        for failure in failures:
            complain(failure)
    raise typer.Exit(TROUBLE if failures else 0)


def watch(
    folder: Annotated[Path | None, typer.Argument(metavar="[FOLDER]", show_default=False)] = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    once: Annotated[bool, typer.Option("--once", help="Take in what is there, and stop: for cron.")] = False,
    poll: Poll = False,
    reports: Reports = None,
    settle: Annotated[
        float, typer.Option(min=0, metavar="SECONDS", help="How long a file must stay the same.")
    ] = 2,
    rescan: Annotated[
        float, typer.Option(min=0.1, metavar="SECONDS", help="How often to look regardless.")
    ] = 60,
    jobs: Jobs = None,
    config: Config = None,
    vocabulary: VocabularyFile = None,
) -> None:
    """Take in files as they arrive in FOLDER, feeds and mailboxes, write reports, and send alerts.

    Example: circdiff watch ~/inbox --archive ~/circulars
    """
    stop = stop_at_a_signal()
    from ..service.alerts.delivery import Courier
    from ..service.intake.folder.watcher import Watch, Watcher, enough_workers
    from ..service.intake.report_writer import ReportWriter
    from ..service.intake.source_alarms import Patience
    from ..service.settings import load_settings

    settings = load_settings(config, archive)
    courier = Courier(settings, tell)
    lookout, reports = lookout_for(settings, courier.rules), reports or archive / "reports"
    if plan := folder and Watch(
        folder, reports, courier.rules, once, poll, settle, rescan, Patience.of(settings)
    ):
        plan.check(archive)
    elif not lookout.sources:
        raise CircdiffError("give a FOLDER to watch, or name a feed or a mailbox in the settings")
    with opened(archive, settings, vocabulary, jobs or enough_workers()) as (held, readers):
        bring_up_to_date(held, readers, stop)
        writer = ReportWriter(reports, settings.limits, stop)
        if once:
            lookout.enrol(held)
            went_well = True
            # The folder's alerts go first, so that they wait for no slow source.
            if plan:
                went_well = Watcher(plan, held, readers, tell).run(stop)
                # With sources, the digest waits for what they bring.
                if not lookout.sources:
                    courier.queue_what_is_due(held)
                courier.deliver(held, stop, at_once=True)
            if lookout.sources:
                went_well &= pull_once(lookout, held, writer, courier, stop)
            raise typer.Exit(0 if went_well else TROUBLE)
        if plan:
            tell(plan)
        with courier.sending(archive, stop), lookout.looking(held, stop):
            if plan:
                Watcher(plan, held, readers, tell).run(stop)
            else:
                writer.keep_writing(archive, held.vocabulary, tell)
    tell("Stopped.")


def check(
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    rebuild: Annotated[bool, typer.Option("--rebuild", help="Read every original again first.")] = False,
    jobs: Jobs = None,
    config: Config = None,
    vocabulary: VocabularyFile = None,
) -> None:
    """Verify the archive: its database, its originals, its reports and the sign-off log.

    Example: circdiff check --rebuild
    """
    from ..reports.source_phrases import lines_about_sources
    from ..service.archive import verification
    from ..service.archive.incoming import source_health
    from ..service.archive.records import log
    from ..service.intake import rebuilding
    from ..service.settings import load_settings

    may_make = rebuild and (archive / "originals").is_dir()
    settings = load_settings(config, archive)
    with opened(archive, settings, vocabulary, jobs, create=may_make) as (held, readers):
        problems: list[str] = []
        if rebuild:
            problems = rebuilding.rebuild(
                held, readers, lambda done, total: with_progress(done, total, "Reading")
            )
        else:
            bring_up_to_date(held, readers)
        held.forget_vanished_failures()
        problems += verification.problems(held)
        problems += alert_problems(held, settings)
        with held.session():
            counts = held.db.execute(
                "SELECT count(*), (SELECT count(*) FROM circulars) FROM originals"
            ).fetchone()
            last, sources = log.latest(held.db, 1), source_health.sources_in(held.db)
    for line in lines_about_sources(sources):
        say(line)
    problems += [f"{one.label} has failed for too long" for one in sources.sources if one.state == "failing"]
    for problem in problems:
        complain(f"{archive}: {problem}")
    if problems:
        raise typer.Exit(TROUBLE)
    say(
        f"The archive is {'rebuilt and ' if rebuild else ''}sound. "
        f"Originals: {counts[0]}. Circulars: {counts[1]}."
    )
    for one in last:
        say(f"Sign-offs: {one.number}. Hash of the last: {one.hash}")
