"""What a mail holds, whichever program saved it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .....model.errors import UnreadableError
from ....document import Envelope


class Body(NamedTuple):
    """`plain` is the same text without its layout, for where RTF cannot be read."""

    text: str
    kind: Literal["plain", "html", "rtf"]
    plain: str = ""


class Attached(NamedTuple):
    """`is_inline` if it is a picture that is shown among the text. The text calls for it by `address`."""

    name: str
    content: bytes | Mail | UnreadableError
    is_inline: bool = False
    address: str = ""


@dataclass(slots=True)
class Mail:
    """`bodies` are shown one after another. `unread` says in plain words what else there is, or was."""

    envelope: Envelope | None = None
    bodies: list[Body] = field(default_factory=list[Body])
    attached: list[Attached] = field(default_factory=list[Attached])
    unread: list[str] = field(default_factory=list[str])

    def add(self, other: Mail) -> None:
        self.bodies += other.bodies
        self.attached += other.attached
        self.unread += other.unread

    def files(self, file: str) -> Iterator[tuple[bytes, str]]:
        """Each attached file with its whole name, and those of the mails inside."""
        for name, content, *_ in self.attached:
            if isinstance(content, Mail):
                yield from content.files(f"{file}/{name}")
            elif isinstance(content, bytes):
                yield content, f"{file}/{name}"


def unreadable(name: str, cause: str) -> Attached:
    return Attached(name, UnreadableError(name, cause))
