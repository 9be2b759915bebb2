"""The commands by which a person has the last word."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ..model.errors import CircdiffError
from .output import DEFAULT_ARCHIVE, ArchiveFolder, say
from .queries import Exchange, for_reading

if TYPE_CHECKING:
    from ..model.hand_entries import HandEntries

Circular = Annotated[str, typer.Argument(metavar="CIRCULAR", help="Its number.", show_default=False)]
Reason = Annotated[str, typer.Option(metavar="TEXT", help="Why; it is kept in the log.")]
By = Annotated[str | None, typer.Option(metavar="NAME", help="Who enters it; by default, your login.")]
Format = Annotated[Literal["terminal", "json"], typer.Option("--format", "-f")]


def record(
    circular: Circular,
    symbol: Annotated[list[str], typer.Option("--symbol", metavar="SYMBOL", help="May be given many times.")],
    field: Annotated[str, typer.Option(metavar="CLAUSE", help="A key or a label, such as initial_margin.")],
    new: Annotated[str, typer.Option(metavar="VALUE", help="With its unit, such as 9%.")],
    first: Annotated[str, typer.Option("--from", metavar="DATE", help="The day that it takes effect.")],
    reason: Reason,
    old: Annotated[str | None, typer.Option(metavar="VALUE", help="The value before the change.")] = None,
    term: Annotated[str | None, typer.Option(metavar="NAME", help="Which figure of the clause.")] = None,
    instrument: Annotated[Literal["futures", "options", "both"] | None, typer.Option()] = None,
    side: Annotated[Literal["long", "short", "both"] | None, typer.Option()] = None,
    expiry: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="The first expiry.")] = None,
    words: Annotated[bool, typer.Option("--words", help="The value is the clause's wording.")] = False,
    on_top: Annotated[bool, typer.Option("--on-top", help="It comes on top of what is in force.")] = False,
    add: Annotated[bool, typer.Option("--add", help="Add a change, and correct none.")] = False,
    item: Annotated[str | None, typer.Option(metavar="ID", help="The item to correct or answer.")] = None,
    by: By = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    format: Format = "terminal",
) -> None:
    """Set a value by hand: correct what was read, answer a question, or add a change that was missed.

    Example: circdiff record EXMX/OPS/14/2025 --symbol TIN --field initial_margin --new 9% --from 2025-03-03
    --reason "Paragraph 2"
    """
    if add and item:
        raise CircdiffError("give --add or --item, but not both")
    what = {"field": field, "term": term, "old": old, "new": new, "in_words": words, "increment": on_top}
    whom = {"symbols": symbol, "instrument": instrument, "side": side, "item": item}
    when = {"effective_date": _day("--from", first), "from_expiry": expiry}
    kind = "add" if add else "correct"
    _make(archive, by, format, kind=kind, circular=circular, why=reason, **what, **whom, **when)


def strike(
    circular: Circular,
    item: Annotated[str, typer.Argument(metavar="ID", help="From: circdiff entries CIRCULAR")],
    reason: Reason,
    symbol: Annotated[
        list[str] | None, typer.Option("--symbol", metavar="SYMBOL", help="For this one only.")
    ] = None,
    by: By = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    format: Format = "terminal",
) -> None:
    """Strike out a change, launch, deferral or deadline that was wrongly read, or reject a question.

    Example: circdiff strike EXMX/OPS/14/2025 3f9a1c07 --reason "It is only a worked example"
    """
    _make(archive, by, format, kind="strike", circular=circular, item=item, only=symbol or [], why=reason)


def deadline(
    circular: Circular,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="What is to be done.")],
    due: Annotated[str, typer.Option(metavar="DATE", help="The day by which it is to be done.")],
    reason: Reason,
    by: By = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    format: Format = "terminal",
) -> None:
    """Add a deadline that was missed.

    Example: circdiff deadline EXMX/OPS/14/2025 "File the return" --due 2025-03-31 --reason "Paragraph 4"
    """
    day = _day("--due", due)
    _make(archive, by, format, kind="deadline", circular=circular, text=text, due=day, why=reason)


def mend(
    circular: Circular,
    reason: Reason,
    number: Annotated[str | None, typer.Option("--number", metavar="NUMBER", help="Its true number.")] = None,
    issued: Annotated[str | None, typer.Option(metavar="DATE", help="Its date of issue.")] = None,
    effective: Annotated[str | None, typer.Option(metavar="DATE", help="Its effective date.")] = None,
    by: By = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    format: Format = "terminal",
) -> None:
    """Mend a circular's number, date of issue or effective date. One with no number goes by its file's name.

    Example: circdiff mend scan.pdf --number EXMX/OPS/14/2025 --reason "A stamp covers the number"
    """
    days = {"issued": _day("--issued", issued), "effective_date": _day("--effective", effective)}
    _make(archive, by, format, kind="mend", circular=circular, number=number, why=reason, **days)


def merge(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The other name.")],
    symbol: Annotated[str, typer.Argument(metavar="SYMBOL", help="The symbol that is kept.")],
    reason: Reason,
    exchange: Exchange = None,
    by: By = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    format: Format = "terminal",
) -> None:
    """Say that two names are one contract.

    Example: circdiff merge TININGOT TIN --reason "The clearing house calls it so"
    """
    _make(archive, by, format, kind="merge", name=name, same_as=symbol, exchange=exchange, why=reason)


def withdraw(
    entry: Annotated[int, typer.Argument(metavar="N", help="The entry's number.")],
    reason: Reason,
    by: By = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    format: Format = "terminal",
) -> None:
    """Withdraw an entry. It stays in the log, and no longer has any effect.

    Example: circdiff withdraw 12 --reason "Entered on the wrong circular"
    """
    _make(archive, by, format, kind="withdraw", entry=entry, why=reason)


def list_entries(
    circular: Annotated[str | None, typer.Argument(metavar="[CIRCULAR]", show_default=False)] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**6, metavar="N", help="At most this many.")] = 50,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    format: Format = "terminal",
) -> None:
    """List people's entries, the latest first; or one circular's, with the items that can be changed.

    Example: circdiff entries EXMX/OPS/14/2025
    """
    from ..service.review import entries

    with for_reading(archive) as held:
        _show(entries.of_circular(held, circular) if circular else entries.latest(held, limit), format)


def _make(folder: Path, by: str | None, format: str, **typed: Any) -> None:
    from ..model.hand_entries import Draft
    from ..service.review import accounts, entries

    draft, who = Draft(**typed), accounts.system_user() if by is None else by
    with for_reading(folder) as archive:
        if draft.item:
            draft = entries.on_the_item(archive, draft)
        make = entries.record if draft.kind == "correct" and not draft.item else entries.enter
        _show(make(archive, draft, who), format)


def _show(found: "HandEntries", format: str) -> None:
    from ..service.review.drafts.entry_words import lines_of

    if format == "json":
        typer.echo(found.model_dump_json(indent=2).encode())
    else:
        for line in lines_of(found):
            say(line)


def _day(option: str, written: str | None) -> date | None:
    """A date in figures with the day first is taken too, as it is in a circular."""
    from ..model.dates import find_dates

    if written is None:
        return None
    found = [one for one in find_dates(written.strip()) if one.is_day]
    if len(found) != 1 or found[0].end - found[0].start != len(written.strip()):
        raise CircdiffError(f'{option} takes a day such as 2025-03-31, not "{written}"')
    return date.fromisoformat(found[0].iso)
