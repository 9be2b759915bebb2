"""The command that serves the review desk."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from ..model.errors import CircdiffError
from .archive_setup import Config, Poll, bring_up_to_date, lookout_for, opened, stop_at_a_signal
from .output import DEFAULT_ARCHIVE, ArchiveFolder, VocabularyFile, tell


def serve(
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="With 0, any free port.")] = 8000,
    watch: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Watch this folder too.")] = None,
    poll: Poll = False,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. Beyond loopback, it needs an account.")
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A further host name to answer to.")
    ] = None,
    proxy: Annotated[
        list[str] | None,
        typer.Option(metavar="ADDRESS", help="A proxy that sets X-Forwarded-For, such as 127.0.0.1."),
    ] = None,
    certificate: Annotated[Path | None, typer.Option(metavar="FILE", help="A PEM file, for HTTPS.")] = None,
    key: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The certificate's key, if it is apart.")
    ] = None,
    browser: Annotated[bool, typer.Option("--open", help="Open the desk in your browser.")] = False,
    config: Config = None,
    vocabulary: VocabularyFile = None,
) -> None:
    """Serve the review desk: the inbox, reports with their evidence, sign-offs, and a JSON API.

    Example: circdiff serve --watch ~/inbox --open
    """
    stop = stop_at_a_signal()
    from ..service.alerts.delivery import Courier
    from ..service.archive.vocabulary_in_use import vocabulary_of
    from ..service.intake.folder.watcher import Watch
    from ..service.intake.folder.watcher_process import watching
    from ..service.intake.report_writer import ReportWriter
    from ..service.intake.source_alarms import Patience
    from ..service.settings import load_settings
    from ..service.web import desk_setup, server

    if key and not certificate:
        raise CircdiffError("--key needs --certificate")
    address = server.Address(host, port, tuple(allow_host or ()), certificate, key, tuple(proxy or ()))
    settings = load_settings(config, archive)
    named = vocabulary or settings.vocabulary
    known, courier = vocabulary_of(archive, named), Courier(settings, tell)
    lookout, reports = lookout_for(settings, courier.rules), archive / "reports"
    if plan := watch and Watch(watch, reports, courier.rules, poll=poll, patience=Patience.of(settings)):
        plan.check(archive)
    with ExitStack() as running:
        desk = running.enter_context(
            desk_setup.open_desk(archive, known, settings, courier.rules, address.reach, watch)
        )
        with opened(archive, settings, vocabulary, None) as (held, readers):
            bring_up_to_date(held, readers, stop)
        listener = running.enter_context(server.listen(address))
        running.enter_context(courier.sending(archive, stop))
        if plan:
            running.enter_context(watching(plan, archive, known, settings.limits, stop, tell))
            tell(plan)
        elif lookout.sources:
            running.enter_context(ReportWriter(reports, settings.limits, stop).writing(archive, known, tell))
        running.enter_context(lookout.looking(running.enter_context(desk.archive()), stop))
        if not address.reach.is_loopback and not certificate:
            tell("Warning: without --certificate, passwords cross the network in the clear.")
        url = address.url(listener.getsockname()[1])
        tell(f"The desk is at {url} (Ctrl-C stops it)")
        if browser:
            server.show_in_a_browser(url)
        server.serve(desk, address, listener, stop)
    tell("Stopped.")
