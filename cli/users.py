"""The commands on the desk's accounts."""

import sys
from typing import Annotated, Literal

import typer

from .output import DEFAULT_ARCHIVE, ArchiveFolder, say, tell

app = typer.Typer(help="Manage the accounts of the review desk.", no_args_is_help=True, rich_markup_mode=None)

Name = Annotated[str, typer.Argument(metavar="NAME", show_default=False)]
Role = Literal["reader", "reviewer", "administrator"]


@app.command()
def add(
    name: Name,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    role: Annotated[
        Role | None, typer.Option(help="By default the first is an administrator, and others are reviewers.")
    ] = None,
) -> None:
    """Add an account. It asks for the password, or reads it from a pipe. The desk then needs a login.

    Example: circdiff user add compliance
    """
    from ..service.archive.store import Archive
    from ..service.review import accounts

    with Archive(archive) as held:
        accounts.check_is_free(held, name)
        accounts.add(held, name, _password(), role)
    say(f"Added {name}. The desk on {archive} now needs a login.")


@app.command()
def password(name: Name, archive: ArchiveFolder = DEFAULT_ARCHIVE) -> None:
    """Set an account's password, and end its sessions.

    Example: circdiff user password compliance
    """
    from ..service.archive.store import Archive
    from ..service.review import accounts

    with Archive(archive, create=False) as held:
        accounts.set_password(held, accounts.known_name(held, name), _password())
    say(f"The password of {name} is changed.")


@app.command("role")
def set_role(
    name: Name,
    role: Annotated[Role | None, typer.Argument(metavar="[ROLE]", show_default=False)] = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
) -> None:
    """Show an account's role, or set it to reader, reviewer or administrator.

    Example: circdiff user role audit reader
    """
    from ..service.archive.store import Archive
    from ..service.review import accounts

    with Archive(archive, create=False) as held:
        if role:
            accounts.set_role(held, name, role, by=accounts.system_user())
        say(accounts.roles(held)[accounts.known_name(held, name)])


@app.command()
def token(
    name: Name,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    revoke: Annotated[
        bool, typer.Option("--revoke", help="End all of the account's tokens instead.")
    ] = False,
) -> None:
    """Print a new token for the API.

    Example: circdiff user token risk-system
    """
    from ..service.archive.store import Archive
    from ..service.review import accounts

    with Archive(archive, create=False) as held:
        if revoke:
            say(f"Tokens ended: {accounts.revoke_tokens(held, name)}.")
        else:
            say(accounts.issue(held, name, "token"))
            tell("Keep it now: it cannot be shown again.")


@app.command()
def remove(name: Name, archive: ArchiveFolder = DEFAULT_ARCHIVE) -> None:
    """Remove an account, with its sessions and tokens. Its sign-offs stay.

    Example: circdiff user remove compliance
    """
    from ..service.archive.store import Archive
    from ..service.review import accounts

    with Archive(archive, create=False) as held:
        accounts.remove(held, name)
        say(f"Removed {name}.")
        if not accounts.names(held):
            tell("That was the last. A desk on loopback now needs no login; any other admits nobody.")


@app.command("list")
def list_accounts(archive: ArchiveFolder = DEFAULT_ARCHIVE) -> None:
    """List the accounts.

    Example: circdiff user list
    """
    from ..service.archive.store import Archive
    from ..service.review import accounts

    with Archive(archive, create=False) as held:
        for name in accounts.names(held):
            say(name)


def _password() -> str:
    """Never an option, which would stay in the shell's history."""
    if sys.stdin.isatty():
        return typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    return sys.stdin.readline().rstrip("\r\n")
