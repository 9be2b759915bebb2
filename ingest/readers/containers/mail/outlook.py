"""Outlook's .msg files (MS-OXMSG)."""

import io
import re
from typing import Any, cast

from .....model.limits import DEPTH
from ..members import Allowance
from .bodies_and_files import Mail
from .mime import mail_of
from .outlook_properties import Tag, attached_with, mail_with, text_at

_PROPERTY = re.compile(r"__substg1\.0_([0-9a-f]{4})([0-9a-f]{4})")
_FIXED, _ATTACHMENT, _INNER_MESSAGE = (
    "__properties_version1.0",
    "__attach_version1.0_",
    "__substg1.0_3701000d",
)
_UNICODE = "001f"
_READ = frozenset(Tag)
# The lengths of what stands before the properties of fixed size, and of each of those.
_TOP_HEAD, _INNER_HEAD, _ATTACHMENT_HEAD, _ENTRY = 32, 24, 8, 16
_NUMBER_TYPES = (b"\x03\x00", b"\x40\x00")


def message_of(data: bytes, allowance: Allowance) -> Mail:
    import olefile

    with cast("Any", olefile).OleFileIO(io.BytesIO(data), raise_defects=olefile.DEFECT_INCORRECT) as storage:
        return _Message(storage, allowance).mail([], 0)


class _Message:
    def __init__(self, storage: Any, allowance: Allowance) -> None:
        self._storage, self._allowance = storage, allowance
        self._folders: dict[tuple[str, ...], set[str]] = {}
        for path in storage.listdir():
            for length in range(len(path)):
                folder = tuple(name.lower() for name in path[:length])
                self._folders.setdefault(folder, set()).add(path[length].lower())

    def mail(self, path: list[str], depth: int) -> Mail:
        DEPTH.check(depth)
        mail = mail_with(self._properties(path, _INNER_HEAD if path else _TOP_HEAD))
        folders = [[*path, name] for name in self._names(path) if name.startswith(_ATTACHMENT)]
        self._allowance.take([0] * len(folders))
        for number, folder in enumerate(folders, 1):
            properties = self._properties(folder, _ATTACHMENT_HEAD)
            content = properties.get(Tag.DATA)
            content = content if isinstance(content, bytes) else self._inner(folder, depth)
            kind = text_at(properties, Tag.MEDIA_TYPE).lower()
            if isinstance(content, bytes) and ("multipart/signed" in kind or "pkcs7-mime" in kind):
                self._unwrap(content, kind, mail)
            else:
                mail.attached.append(attached_with(properties, number, content))
        return mail

    def _unwrap(self, content: bytes, kind: str, mail: Mail) -> None:
        """A signed message keeps its text and files in one attachment, in the form in which they came."""
        head = b"" if "multipart" in kind else b"Content-Type: application/pkcs7-mime\n\n"
        signed = mail_of(head + content, self._allowance)
        mail.bodies = [] if signed.bodies else mail.bodies
        mail.add(signed)

    def _inner(self, folder: list[str], depth: int) -> Mail | bytes | None:
        """An attached message, or the file that an embedded object holds."""
        inner = [*folder, _INNER_MESSAGE]
        if _FIXED in (names := self._names(inner)):
            return self.mail(inner, depth + 1)
        return next((self._stream([*inner, one]) for one in ("package", "contents") if one in names), None)

    def _names(self, path: list[str]) -> list[str]:
        return sorted(self._folders.get(tuple(path), ()))

    def _stream(self, path: list[str]) -> bytes:
        return self._storage.openstream(path).read()

    def _properties(self, path: list[str], head: int) -> dict[int, bytes | str]:
        names = self._names(path)
        fixed = self._stream([*path, _FIXED]) if _FIXED in names else b""
        entries = (fixed[at : at + _ENTRY] for at in range(head, len(fixed), _ENTRY))
        found: dict[int, bytes | str] = {
            int.from_bytes(one[2:4], "little"): one[8:] for one in entries if one.startswith(_NUMBER_TYPES)
        }
        for name in names:
            if (one := _PROPERTY.fullmatch(name)) and int(one[1], 16) in _READ and name != _INNER_MESSAGE:
                value = self._stream([*path, name])
                found[int(one[1], 16)] = value.decode("utf-16-le", "replace") if one[2] == _UNICODE else value
        return found
