"""The commands about what comes in by itself, and what has not come: pull and missing."""

from typing import Annotated, Literal

import typer

from ..model.errors import CircdiffError
from .archive_setup import Config, Reports, bring_up_to_date, lookout_for, opened, pull_once, stop_at_a_signal
from .output import DEFAULT_ARCHIVE, TROUBLE, ArchiveFolder, VocabularyFile, say, tell
from .queries import for_reading


def pull(
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    reports: Reports = None,
    config: Config = None,
    vocabulary: VocabularyFile = None,
) -> None:
    """Look once at every feed and mailbox in the settings, write reports, and send alerts.

    Example: circdiff pull --archive ~/circulars
    """
    stop = stop_at_a_signal()
    from ..service.alerts.delivery import Courier
    from ..service.intake.report_writer import ReportWriter
    from ..service.settings import load_settings

    settings = load_settings(config, archive)
    courier = Courier(settings, tell)
    lookout = lookout_for(settings, courier.rules)
    if not lookout.sources:
        raise CircdiffError("the settings name no feed and no mailbox; see docs/collecting.md")
    with opened(archive, settings, vocabulary, None) as (held, readers):
        bring_up_to_date(held, readers, stop)
        writer = ReportWriter(reports or archive / "reports", settings.limits, stop)
        went_well = pull_once(lookout, held, writer, courier, stop)
    raise typer.Exit(0 if went_well else TROUBLE)


def missing(
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    issuer: Annotated[str | None, typer.Option(metavar="NAME", help="Only this issuer's.")] = None,
    year: Annotated[
        int | None, typer.Option(min=1900, max=2999, metavar="YYYY", help="Only this year's.")
    ] = None,
    format: Annotated[
        Literal["terminal", "json"], typer.Option("--format", "-f", help="Text or JSON.")
    ] = "terminal",
) -> None:
    """List the numbers that the archive lacks, of issuers that number their circulars in a row.

    Example: circdiff missing --issuer MCX --year 2024
    """
    from ..reports.source_phrases import lines_about_missing
    from ..service.archive.lookup.missing_numbers import missing_numbers

    with for_reading(archive) as held:
        found = missing_numbers(held, issuer, year)
    if format == "json":
        typer.echo(found.model_dump_json(indent=2).encode())
        return
    for line in lines_about_missing(found):
        say(line)
