"""Who may use the desk: accounts, their sessions and their API tokens. No secret is stored as it is."""

import getpass
import hashlib
import os
import re
import secrets
import threading
import time
from functools import cache
from typing import Literal

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from ...model.errors import CircdiffError, ConflictError
from ...model.review import Role
from ..archive.database import now
from ..archive.records import log
from ..archive.store import Archive

Kind = Literal["session", "token", "feed"]

SESSION_SECONDS = 12 * 3600
_SHORTEST_PASSWORD = 8
_NAME = re.compile(r"\w[\w.@ '-]{0,63}")
_FEEDS = "FROM secrets WHERE name = ? AND kind = 'feed'"
_HASHER = PasswordHasher()
# Each check takes 64 MB, by design.
_CHECKS_AT_ONCE = threading.Semaphore(2)


def system_user() -> str:
    """The operating system's user. A container's may have a number and no name."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return f"user {os.getuid()}"


def names(archive: Archive) -> list[str]:
    return list(roles(archive))


def roles(archive: Archive) -> dict[str, Role]:
    with archive.session():
        return dict(archive.db.execute("SELECT name, role FROM accounts ORDER BY name"))


def check_is_free(archive: Archive, name: str) -> None:
    if not _NAME.fullmatch(name) or name != name.strip():
        raise CircdiffError(f'"{name}" cannot be a name: use up to 64 letters, digits, spaces and . @ - \'')
    if name.casefold() in map(str.casefold, names(archive)):
        raise CircdiffError(f"there is an account {name} already; see: circdiff user password")


def known_name(archive: Archive, name: str) -> str:
    """The name as the account spells it."""
    with archive.session():
        row = archive.db.execute("SELECT name FROM accounts WHERE name = ?", (name,)).fetchone()
    if not row:
        raise CircdiffError(f"there is no account {name}; see: circdiff user list")
    return row[0]


def add(
    archive: Archive, name: str, password: str, role: Role | None = None, *, by: str | None = None
) -> Role:
    """With no role given, the first account is an administrator, and the others are reviewers.

    What is done `by` someone at the desk is logged, since a second account could approve the first's work.
    """
    check_is_free(archive, name)
    role = role or ("reviewer" if names(archive) else "administrator")
    row = (name, _hashed(password), now(), role)
    with archive.session(writes=True):
        archive.db.execute("INSERT INTO accounts VALUES (?, ?, ?, ?)", row)
        if by:
            _log(archive, by, name, f"The account {name} is added, as {role}")
    return role


def set_role(archive: Archive, name: str, role: Role, *, by: str, was: Role | None = None) -> None:
    """`was` is the role that the person had before them."""
    name = known_name(archive, name)
    with archive.session(writes=True):
        (held,) = archive.db.execute("SELECT role FROM accounts WHERE name = ?", (name,)).fetchone()
        if was not in (None, held):
            raise ConflictError(f"someone made {name} {held} while you had this open, so nothing was changed")
        if role != held:
            archive.db.execute("UPDATE accounts SET role = ? WHERE name = ?", (role, name))
            _log(archive, by, name, f"The role of {name} is changed from {held} to {role}")


def set_password(archive: Archive, name: str, password: str, *, by: str | None = None) -> None:
    """Ends the account's sessions."""
    name, hashed = known_name(archive, name), _hashed(password)
    with archive.session(writes=True):
        archive.db.execute("UPDATE accounts SET password = ? WHERE name = ?", (hashed, name))
        archive.db.execute("DELETE FROM secrets WHERE name = ? AND kind = 'session'", (name,))
        if by:
            _log(archive, by, name, f"The password of {name} is set anew")


def remove(archive: Archive, name: str, *, by: str | None = None) -> None:
    """With its sessions, tokens and feed. Its sign-offs stay."""
    name = known_name(archive, name)
    with archive.session(writes=True):
        for table in ("accounts", "secrets"):
            archive.db.execute(f"DELETE FROM {table} WHERE name = ?", (name,))
        if by:
            _log(archive, by, name, f"The account {name} is removed")


def verified_name(archive: Archive, name: str, password: str) -> str | None:
    """An unknown name takes as long as a wrong password, so the time does not tell who has an account."""
    with archive.session():
        row = archive.db.execute("SELECT name, password FROM accounts WHERE name = ?", (name,)).fetchone()
    try:
        with _CHECKS_AT_ONCE:
            _HASHER.verify(row[1] if row else _hash_of_nothing(), password)
    except (VerificationError, InvalidHashError):
        return None
    return row[0] if row else None


def issue(archive: Archive, name: str, kind: Kind) -> str:
    """An account has one feed, so a new secret for it ends the old one."""
    secret = f"circdiff_{secrets.token_urlsafe(32)}"
    expires = time.time() + SESSION_SECONDS if kind == "session" else None
    row = (_digest(secret), known_name(archive, name), kind, expires)
    with archive.session(writes=True):
        archive.db.execute("DELETE FROM secrets WHERE expires < ?", (time.time(),))
        if kind == "feed":
            archive.db.execute(f"DELETE {_FEEDS}", row[1:2])
        archive.db.execute("INSERT INTO secrets VALUES (?, ?, ?, ?)", row)
    return secret


def holder_of(archive: Archive, secret: str, kind: Kind) -> str | None:
    query = "SELECT name FROM secrets WHERE digest = ? AND kind = ? AND (expires IS NULL OR expires > ?)"
    with archive.session():
        row = archive.db.execute(query, (_digest(secret), kind, time.time())).fetchone()
    return row[0] if row else None


def end_session(archive: Archive, secret: str) -> None:
    with archive.session(writes=True):
        archive.db.execute("DELETE FROM secrets WHERE digest = ? AND kind = 'session'", (_digest(secret),))


def has_a_feed(archive: Archive, name: str) -> bool:
    with archive.session():
        return bool(archive.db.execute(f"SELECT 1 {_FEEDS}", (name,)).fetchone())


def end_feed(archive: Archive, name: str) -> None:
    with archive.session(writes=True):
        archive.db.execute(f"DELETE {_FEEDS}", (name,))


def revoke_tokens(archive: Archive, name: str) -> int:
    name = known_name(archive, name)
    with archive.session(writes=True):
        return archive.db.execute("DELETE FROM secrets WHERE name = ? AND kind = 'token'", (name,)).rowcount


def _log(archive: Archive, who: str, name: str, words: str) -> None:
    log.append(archive.db, who, "setting", circular="", subject=f"account {name}", words=words)


def _hashed(password: str) -> str:
    if len(password) < _SHORTEST_PASSWORD:
        raise CircdiffError(f"a password needs at least {_SHORTEST_PASSWORD} characters")
    return _HASHER.hash(password)


@cache
def _hash_of_nothing() -> str:
    return _HASHER.hash(secrets.token_bytes())


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
