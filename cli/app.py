"""The commands under one name, and the one place where errors become messages."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

from . import (
    add_watch_check,
    alerts,
    collecting,
    corrections,
    inspection,
    parse_and_diff,
    queries,
    serve,
    users,
)
from .output import TROUBLE, complain

app = typer.Typer(
    help="Read exchange circulars and report what changed, for which contracts and from when.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(parse_and_diff.parse)
app.command()(parse_and_diff.diff)
app.command()(add_watch_check.add)
app.command()(add_watch_check.watch)
app.command()(collecting.pull)
app.command("list")(queries.list_circulars)
app.command()(queries.changes)
app.command()(queries.spec)
app.command()(queries.history)
app.command("calendar")(queries.show_calendar)
app.command()(collecting.missing)
app.command()(inspection.pack)
app.command()(corrections.record)
app.command()(corrections.strike)
app.command()(corrections.deadline)
app.command()(corrections.mend)
app.command()(corrections.merge)
app.command()(corrections.withdraw)
app.command("entries")(corrections.list_entries)
app.command()(add_watch_check.check)
app.command()(serve.serve)
app.add_typer(alerts.app, name="alerts")
app.add_typer(users.app, name="user")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"circdiff {version('circdiff')}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    from ..model.errors import CircdiffError

    # As it ends, Python would search all that spaCy loaded for garbage, for longer than a circular takes.
    atexit.register(gc.freeze)
    try:
        app(prog_name="circdiff")
    except CircdiffError as error:
        complain(error)
        sys.exit(TROUBLE)
    except Exception as error:
        # Python would exit with 1, which a script takes for "there are changes".
        if os.environ.get("CIRCDIFF_DEBUG"):
            raise
        complain(f"internal error: {error!r}. Set CIRCDIFF_DEBUG=1 to see where.")
        sys.exit(TROUBLE)
