"""The recipients that the alert addresses name, each of which is sent to on its own."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ...model.errors import CircdiffError
from ..settings import TO_A_FILE
from .failure_causes import Failure, failure_in, overhearing
from .message_limits import fitted
from .text_file import TextFile

MISTYPED = "it is not a recipient that this service can take; correct it in the settings"
_SECONDS_TO_ANSWER = 60
_LISTS = ("targets", "cc", "bcc")
_MAIL = ("mailto", "mailtos")
# Name <mailbox>, or else whatever stands between commas.
_MAILBOX = re.compile(r'(?:"[^"]*"|[^,;<>@"])*<[^<>]*>|[^,;]+')
_DROPPED = re.compile(r"dropp|invalid|ignor|skipp", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Recipient:
    """`place` is "2" for address 2, or "2.3" for its third recipient. A mistyped one has no `service`.

    `destination` names it in the queue, and `former_destination` named its address in archive format 1.
    """

    address: int
    place: str
    destination: str
    former_destination: str
    service: Any = field(repr=False)

    def send(self, title: str, body: str) -> Failure | None:
        if self.service is None:
            return Failure(MISTYPED, "unreachable")
        if isinstance(self.service, TextFile):
            return self.service.append(title, body)
        with overhearing() as heard:
            try:
                if self.service.schema not in _MAIL:
                    title, body = fitted(self.service, title, body)
                if self.service.notify(title=title, body=body, body_format="text"):
                    return None
            except Exception as error:  # Whatever a plugin raises; its message could hold the address.
                return Failure(f"Apprise failed with {type(error).__name__}")
        return failure_in(heard)


def spoken(place: str) -> str:
    return "address " + place.replace(".", ", recipient ")


def recipients_of(urls: Sequence[str]) -> list[Recipient]:
    """Raises CircdiffError for an address that Apprise does not know. One that is repeated counts once."""
    found: list[Recipient] = []
    seen: Counter[str] = Counter()
    for number, url in enumerate(urls, 1):
        if url in urls[: number - 1]:
            continue
        services = _services_at(url, number)
        for position, (identity, service) in enumerate(services, 1):
            seen[identity] += 1
            place = f"{number}.{position}" if services[1:] else str(number)
            destination = _digest(f"{seen[identity]} {identity}")
            found.append(Recipient(number, place, destination, _former_destination(url), service))
    return found


def _services_at(url: str, number: int) -> list[tuple[str, Any]]:
    if url.startswith(TO_A_FILE):
        return [(url, TextFile(Path(url.removeprefix(TO_A_FILE))))]
    with overhearing():
        parts: list[str] = import_module("apprise.utils.parse").parse_urls(url)
    return [one for part in parts or [url] for one in _services(part, number)]


def _services(url: str, number: int) -> list[tuple[str, Any]]:
    """For each recipient, what tells it from all others, and a service that sends to it alone."""
    with overhearing():
        try:
            options: dict[str, Any] | None = import_module("apprise.plugins").url_to_dict(url)
        except Exception:  # Its message could hold the address.
            options = None
    whole: Any = _service(options) if options else None
    if not options or whole is None:
        raise CircdiffError(f"alert address {number} is not one that Apprise knows; see docs/alerts.md")
    is_mail = whole.schema in _MAIL
    targets, cc, bcc = (list(_names(options.get(key), is_mail=is_mail)) for key in _LISTS)
    # With nobody named, a service sends to its own account or channel.
    names = list(dict.fromkeys([*(targets or [""]), *cc, *bcc]))
    if names == [""]:
        return [(_identity(url, []), whole)]
    shared: dict[str, Any] = options | {key: [] for key in _LISTS if key in options}
    identity = _identity(url, names)
    return [
        (f"{identity} {name}", _service(shared | {"targets": [name] if name else []}, name)) for name in names
    ]


def _names(listed: Any, *, is_mail: bool) -> Iterator[str]:
    """Apprise picks the mailboxes out of a list and passes over the rest, so the list is split here."""
    if isinstance(listed, str):
        listed = [listed] if is_mail else re.findall(r"[^\s,;]+", listed)
    for text in map(str, listed or ()):
        for piece in _MAILBOX.findall(text) if is_mail else [text]:
            is_one = not is_mail or "<" in piece or re.fullmatch(r"[\w\s]*\S+\s*", piece)
            yield from filter(None, [piece.strip()] if is_one else piece.split())


def _service(options: dict[str, Any], name: str = "") -> Any:
    """None if Apprise refuses the options, or would drop the recipient `name`."""
    with overhearing() as heard:
        service = import_module("apprise").Apprise.instantiate(deepcopy(options))
    if service is None or (name and any(name in one and _DROPPED.search(one) for one in heard.warnings)):
        return None
    if name and service.schema in _MAIL:
        mailboxes = [mailbox.lower() for _, mailbox in service.targets]
        if len(mailboxes) != 1 or name.count("@") > 1 or not name.lower().rstrip(">").endswith(mailboxes[0]):
            return None
    for option, setting in (("cto", "socket_connect_timeout"), ("rto", "socket_read_timeout")):
        if option not in options:
            setattr(service, setting, max(getattr(service, setting), _SECONDS_TO_ANSWER))
    return service


def _identity(url: str, names: Sequence[str]) -> str:
    """Without the password and the recipients, so that a change to either strands nobody else's alerts."""
    start, _, query = url.partition("?")
    start = re.sub(r"(?<=://)([^:/]*):[^/]*@", r"\1@", start, count=1)
    left_out = ("pass", "password", *(("to", "cc", "bcc") if names else ()))
    path = [step for step in start.split("/") if unquote(step) not in names]
    options = [one for one in query.split("&") if one.partition("=")[0].lower() not in left_out]
    return f"{'/'.join(path)}?{'&'.join(options)}"


def _former_destination(url: str) -> str:
    return _digest(re.sub(r"(?<=://)[^/]*@|(?<=[?&])pass(?:word)?=[^&]*", "", url))[:16]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]
