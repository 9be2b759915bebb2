"""The commands that ask the archive: list, changes, spec, history and calendar."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..model.errors import CircdiffError
from .archive_setup import bring_up_to_date, opened
from .date_options import days_of
from .output import DEFAULT_ARCHIVE, ArchiveFolder, Destination, Format, Output, Template

if TYPE_CHECKING:
    from ..service.archive.store import Archive

Symbol = Annotated[str, typer.Argument(metavar="SYMBOL", show_default=False)]
Exchange = Annotated[str | None, typer.Option(metavar="NAME", help="Where two exchanges have the symbol.")]
Instrument = Annotated[Literal["futures", "options"] | None, typer.Option(help="By default, the futures.")]
Limit = Annotated[int | None, typer.Option(min=1, metavar="N", help="At most this many circulars.")]

_PAGE = 50


def list_circulars(
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    search: Annotated[
        str | None, typer.Option(metavar="WORDS", help="Only circulars with all of these words.")
    ] = None,
    limit: Limit = None,
    format: Format = None,
    output: Output = None,
    template: Template = None,
) -> None:
    """List the archive's circulars, the latest first, and the files that could not be read.

    Example: circdiff list --search "making charge"
    """
    from ..service.archive.lookup import queries

    destination = Destination(format, output, template)
    with for_reading(archive) as held:
        destination.write(queries.listing(held, queries.Sieve(search), limit))


def changes(
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    first: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="Taking effect on or after DATE.")
    ] = None,
    last: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="Taking effect on or before DATE.")
    ] = None,
    month: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="Taking effect in this month.")] = None,
    symbol: Annotated[
        list[str] | None, typer.Option(metavar="SYMBOL", help="May be given many times.")
    ] = None,
    issuer: Annotated[list[str] | None, typer.Option(metavar="NAME", help="May be given many times.")] = None,
    severity: Annotated[
        Literal["routine", "wording", "material"], typer.Option(help="The least to show.")
    ] = "routine",
    upcoming: Annotated[bool, typer.Option("--upcoming", help="Only what is yet to take effect.")] = False,
    limit: Limit = None,
    page: Annotated[int, typer.Option(min=1, metavar="N", help="Which page of circulars.")] = 1,
    format: Format = None,
    output: Output = None,
    template: Template = None,
) -> None:
    """Report the changes in the archive, the latest first. A report to a file, or of a period, is complete.

    Example: circdiff changes --month 2025-03 -o register.xlsx
    """
    from ..service.archive.lookup import queries
    from ..service.archive.lookup.report_filters import Selection, names_in

    destination, today = Destination(format, output, template), date.today()
    if month and (first or last):
        raise CircdiffError("give --month, or --from and --to, but not both")
    selection = Selection(
        first=_period("--month" if month else "--from", month or first)[0],
        last=_period("--month" if month else "--to", month or last)[1],
        symbols=names_in(symbol or []),
        issuers=names_in(issuer or []),
        severity=severity,
        upcoming_on=today if upcoming else None,
    )
    if selection.first and selection.last and selection.first > selection.last:
        raise CircdiffError(f"--from {first} is after --to {last}")
    is_complete = (selection.first or upcoming or output or format not in (None, "terminal")) and page == 1
    with for_reading(archive) as held:
        destination.write(
            queries.changes(held, selection, today, limit or (None if is_complete else _PAGE), page)
        )


def spec(
    symbol: Symbol,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    as_of: Annotated[str | None, typer.Option(metavar="DATE", help="By default, today.")] = None,
    expiry: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="The terms of this expiry.")] = None,
    exchange: Exchange = None,
    instrument: Instrument = None,
    format: Format = None,
    output: Output = None,
    template: Template = None,
) -> None:
    """Show a contract's terms in force, each with the circular that set it.

    Example: circdiff spec SILVER --as-of 2020-05-18
    """
    from ..service.archive.lookup import queries

    destination = Destination(format, output, template)
    day, month = _period("--as-of", as_of)[1], _period("--expiry", expiry)[0]
    with for_reading(archive) as held:
        contract = queries.find_contract(held, symbol, exchange, instrument)
        destination.write(queries.spec(held, contract, date.today(), day, str(month)[:7] if month else None))


def history(
    symbol: Symbol,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    exchange: Exchange = None,
    instrument: Instrument = None,
    format: Format = None,
    output: Output = None,
    template: Template = None,
) -> None:
    """Show a contract's terms over time.

    Example: circdiff history SILVER
    """
    from ..service.archive.lookup import queries

    destination = Destination(format, output, template)
    with for_reading(archive) as held:
        destination.write(queries.history(held, queries.find_contract(held, symbol, exchange, instrument)))


def show_calendar(
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    first: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="On or after DATE. With no dates, today.")
    ] = None,
    last: Annotated[str | None, typer.Option("--to", metavar="DATE", help="On or before DATE.")] = None,
    symbol: Annotated[
        list[str] | None, typer.Option(metavar="SYMBOL", help="May be given many times.")
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(
            "--format", "-f", help="terminal (the default), html, markdown, json, csv, xlsx, docx or ics."
        ),
    ] = None,
    output: Output = None,
    template: Template = None,
) -> None:
    """Show effective dates, deadlines, levies, launches, tender periods, expiries and holidays, day by day.

    Example: circdiff calendar --from 2026-01 --to 2026-03 -o quarter.ics
    """
    from ..service.archive.calendar.periods import Wanted, calendar_of
    from ..service.archive.lookup.report_filters import names_in

    destination = Destination(format, output, template, also=["ics"])
    start, end = _period("--from", first)[0], _period("--to", last)[1]
    if start and end and start > end:
        raise CircdiffError(f"--from {first} is after --to {last}")
    with for_reading(archive) as held:
        found = calendar_of(
            held, Wanted(start if start or end else date.today(), end, names_in(symbol or []))
        )
    if destination.is_in("ics"):
        from ..reports.icalendar_file import to_ics

        destination.write_out(to_ics(found))
    else:
        destination.write(found)


def for_reading(folder: Path) -> "Archive":
    from ..service.archive.store import Archive
    from ..service.archive.vocabulary_in_use import vocabulary_of

    archive = Archive(folder, vocabulary_of(folder), create=False)
    if archive.is_outdated():
        from ..service.settings import load_settings

        with opened(folder, load_settings(None, folder), None, None) as (held, readers):
            bring_up_to_date(held, readers)
    return archive


def _period(option: str, written: str | None) -> tuple[date | None, date | None]:
    return (None, None) if written is None else days_of(option, written)
