"""The commands on alerts: what is stuck, sending it again, dropping it, and a test."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from ..model.errors import CircdiffError
from .archive_setup import Config, stop_at_a_signal
from .output import DEFAULT_ARCHIVE, TROUBLE, ArchiveFolder, complain, say, tell

if TYPE_CHECKING:
    from pathlib import Path

    from ..service.alerts.delivery import Courier
    from ..service.alerts.stuck import Undelivered
    from ..service.archive.store import Archive
    from ..service.settings import Settings

app = typer.Typer(help="See to stuck alerts, or send a test.", no_args_is_help=True, rich_markup_mode=None)

Numbers = Annotated[list[int] | None, typer.Argument(metavar="[NUMBER]...", show_default=False)]
Every = Annotated[bool, typer.Option("--all", help="Every alert that is stuck.")]
_DROPPED_SHOWN = 20


@app.command("list")
def list_alerts(archive: ArchiveFolder = DEFAULT_ARCHIVE, config: Config = None) -> None:
    """List the alerts that are not yet delivered, with the cause, and those dropped lately.

    Example: circdiff alerts list
    """
    from ..service.alerts import stuck
    from ..service.archive.store import Archive

    rules = _courier(config, archive).rules
    with Archive(archive, create=False) as held:
        waiting, dropped = stuck.undelivered(held, rules), stuck.dropped(held, _DROPPED_SHOWN)
    for group in stuck.by_cause(waiting):
        say(f"{_summary(group)}.")
        for one in group:
            say(f"  {one.id}  {one.queued_at}  {one.title}")
    if not waiting:
        say("No alert is waiting.")
    for gone in dropped:
        say(f"Dropped by {gone.by} at {gone.at}: {gone.id}  {gone.title}")


@app.command()
def retry(
    numbers: Numbers = None,
    every: Every = False,
    to: Annotated[
        str, typer.Option(metavar="N", help="For alerts whose address is gone: address 2, or recipient 2.3.")
    ] = "",
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    config: Config = None,
) -> None:
    """Send stuck alerts again, now. Exits with 2 if any is still stuck.

    Example: circdiff alerts retry --all
    """
    from ..service.alerts import stuck
    from ..service.archive.store import Archive

    courier = _courier(config, archive)
    with Archive(archive, create=False) as held:
        before = stuck.stuck(held, courier.rules)
        chosen = _chosen(before, numbers, every=every)
        stranded = {one.id for one in before if one.is_stranded and one.id in chosen and not to}
        stuck.send_again(held, courier.rules, chosen - stranded, to)
        courier.deliver(held, stop_at_a_signal())
        others = {one.id for one in before} - chosen
        left = [one for one in stuck.stuck(held, courier.rules) if one.id not in others]
    say(f"Tried again: {len(chosen - stranded)}. Still stuck: {len(left)}.")
    if stranded:
        tell("For an alert whose address is gone, say with --to which address it is to go to.")
    raise typer.Exit(TROUBLE if left else 0)


@app.command()
def drop(
    numbers: Numbers = None,
    every: Every = False,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    config: Config = None,
) -> None:
    """Give up stuck alerts. Your user name is recorded with each.

    Example: circdiff alerts drop 12 13
    """
    from ..service.alerts import stuck
    from ..service.archive.store import Archive
    from ..service.review.accounts import system_user

    rules = _courier(config, archive).rules
    with Archive(archive, create=False) as held:
        chosen = _chosen(stuck.stuck(held, rules), numbers, every=every)
        say(f"Dropped: {stuck.drop(held, rules, chosen, system_user())}.")


@app.command("test")
def send_a_test(archive: ArchiveFolder = DEFAULT_ARCHIVE, config: Config = None) -> None:
    """Send a test alert to each address, and say how it went. Exits with 2 if any failed.

    Example: circdiff alerts test
    """
    if not (results := _courier(config, archive).test()):
        raise CircdiffError("there is no alert address: set alert_urls; see docs/alerts.md")
    for address, recipients in results.items():
        failures = [(place.partition(".")[2], one.cause) for place, one in recipients if one]
        causes = [f" Recipient {number}: {cause}." for number, cause in failures]
        if recipients[1:]:
            sent = len(recipients) - len(failures)
            say(f"Address {address}: sent to {sent} of {len(recipients)} recipients.{''.join(causes)}")
        else:
            say(f"Address {address}: {f'failed: {failures[0][1]}' if failures else 'sent'}.")
    raise typer.Exit(TROUBLE if any(one for each in results.values() for _, one in each) else 0)


def alert_problems(archive: Archive, settings: Settings) -> list[str]:
    """For `check`. With no address set, it may lack the watcher's environment, so it only warns."""
    from ..service.alerts import stuck
    from ..service.alerts.delivery import Courier

    try:
        courier = Courier(settings, lambda _: None)
    except CircdiffError as error:
        return [str(error)]
    groups = stuck.by_cause(stuck.stuck(archive, courier.rules))
    found = courier.mistyped + [f"{_summary(group)}; see: circdiff alerts list" for group in groups]
    if settings.alert_urls:
        return found
    for line in found:
        complain(f"warning: {line}")
    return []


def _courier(config: Path | None, archive: Path) -> Courier:
    from ..service.alerts.delivery import Courier
    from ..service.settings import load_settings

    return Courier(load_settings(config, archive), tell)


def _summary(group: list[Undelivered]) -> str:
    first, count = group[0], f"{len(group)} alerts are" if group[1:] else "1 alert is"
    if first.cause:
        return f"{count} stuck for {first.recipient}: {first.cause}"
    return f"{count} waiting for {first.recipient}"


def _chosen(stuck: list[Undelivered], numbers: list[int] | None, *, every: bool) -> set[int]:
    if every == bool(numbers):
        raise CircdiffError("give either the alerts' numbers or --all; see: circdiff alerts list")
    known = {one.id for one in stuck}
    if unknown := set(numbers or ()) - known:
        raise CircdiffError(f"alert {min(unknown)} is not stuck; see: circdiff alerts list")
    return set(numbers or known)
