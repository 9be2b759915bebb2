"""Why a send failed, in our own words. Apprise's words, and a server's, can hold a secret."""

import logging
import re
import smtplib
import socket
import ssl
import sys
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Literal

# "unreachable" holds for every alert to the recipient. "passing" may be gone at the next try.
Kind = Literal["unreachable", "passing", "lasting"]


@dataclass(frozen=True, slots=True)
class Failure:
    cause: str
    kind: Kind = "lasting"


@dataclass(slots=True)
class Overheard:
    """Apprise answers only yes or no. The rest is in its warnings, and the errors that it was handling."""

    warnings: list[str] = field(default_factory=list[str])
    errors: list[BaseException] = field(default_factory=list[BaseException])


_HEARD: ContextVar[Overheard | None] = ContextVar("heard", default=None)
_STATUS = re.compile(r"\b(?:error|status|code)[ =:]+([345]\d\d)\b", re.IGNORECASE)
_PHRASES = {status.value: f" {status.phrase}" for status in HTTPStatus}
_NETWORK: dict[type[BaseException], Failure] = {
    ssl.SSLCertVerificationError: Failure("the server's certificate is not trusted", "unreachable"),
    ssl.SSLError: Failure("no secure connection could be made", "unreachable"),
    socket.gaierror: Failure("the server's name was not found", "unreachable"),
    ConnectionRefusedError: Failure("the server refused the connection", "unreachable"),
    TimeoutError: Failure("the server did not answer in time"),
    smtplib.SMTPNotSupportedError: Failure("the mail server does not offer this login or encryption"),
    smtplib.SMTPServerDisconnected: Failure("the server broke off the connection", "passing"),
    ConnectionError: Failure("the server broke off the connection", "passing"),
}
_REFUSED_BY_MAIL: dict[type[BaseException], str] = {
    smtplib.SMTPAuthenticationError: "the user name or password",
    smtplib.SMTPSenderRefused: "the sender",
    smtplib.SMTPDataError: "the message",
}


_NOWHERE = logging.NullHandler()


@contextmanager
def overhearing() -> Generator[Overheard]:
    """What Apprise logs in this thread meanwhile. None of it reaches any log."""
    for name in ("apprise", "urllib3"):
        logging.getLogger(name).addHandler(_NOWHERE)
        logging.getLogger(name).propagate = False
    logging.getLogger("apprise").setLevel(logging.DEBUG)
    logging.getLogger("apprise").addFilter(_note_and_swallow)
    token = _HEARD.set(heard := Overheard())
    try:
        yield heard
    finally:
        _HEARD.reset(token)


def failure_in(heard: Overheard) -> Failure:
    """Its cause holds fixed words and a status code, and nothing else."""
    errors = list(_with_their_causes(heard.errors[-1])) if heard.errors else []
    if refusal := next(filter(None, map(_mail_refusal, errors)), None):
        return refusal
    if found := _STATUS.search(" ".join(heard.warnings)):
        status = int(found[1])
        kind = "passing" if status >= 500 or status in (408, 429) else "lasting"
        return Failure(f"the service answered {status}{_PHRASES.get(status, '')}", kind)
    if any(type(one).__name__ == "ConnectTimeout" for one in errors):
        return Failure("the server could not be reached in time", "unreachable")
    known = (failure for kind, failure in _NETWORK.items() if any(isinstance(one, kind) for one in errors))
    otherwise = Failure("the server could not be reached, or its answer could not be read", "passing")
    return next(known, otherwise if errors else Failure("the service refused the alert or its recipient"))


def _note_and_swallow(record: logging.LogRecord) -> bool:
    if heard := _HEARD.get():
        if record.levelno >= logging.WARNING:
            heard.warnings.append(_message(record))
        if isinstance(error := sys.exception(), OSError):
            heard.errors.append(error)
    return False


def _message(record: logging.LogRecord) -> str:
    try:
        return record.getMessage()
    except (TypeError, ValueError):
        return str(record.msg)


def _with_their_causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__context__


def _mail_refusal(error: BaseException) -> Failure | None:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        what, code = "this recipient", max(code for code, _ in error.recipients.values())
    elif isinstance(error, smtplib.SMTPResponseException):
        what, code = _REFUSED_BY_MAIL.get(type(error), "the connection"), error.smtp_code
    else:
        return None
    # Trying a wrong password once for each alert would soon lock the account.
    is_login = isinstance(error, smtplib.SMTPAuthenticationError)
    kind = "unreachable" if is_login else "lasting" if code >= 500 else "passing"
    return Failure(f"the mail server refused {what} (code {code})", kind)
