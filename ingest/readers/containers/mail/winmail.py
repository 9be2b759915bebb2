"""winmail.dat (MS-OXTNEF), in which Outlook wraps a mail's formatted text and its files."""

from collections.abc import Iterator

from .....model.limits import DEPTH
from ..members import Allowance
from .bodies_and_files import Mail
from .outlook_properties import Tag, attached_with, mail_with
from .signs_of_a_mail import is_winmail

_HEAD, _SHORTEST_ATTRIBUTE, _GUID = 6, 11, 16
_OF_AN_ATTACHMENT, _NEW_ATTACHMENT = 2, 0x9002
_PROPERTY_LISTS = (0x9003, 0x9005)
_ATTRIBUTES = {
    0x8004: Tag.SUBJECT,
    0x800C: Tag.TEXT,
    0x800F: Tag.DATA,
    0x8010: Tag.SHORT_NAME,
    0x9007: Tag.CODE_PAGE,
}
_OBJECT, _UNICODE, _SEVERAL, _NAMED = 0x0D, 0x1F, 0x1000, 0x8000
_OF_ANY_LENGTH = (_OBJECT, 0x1E, _UNICODE, 0x102)
_LENGTHS = {0x05: 8, 0x06: 8, 0x07: 8, 0x14: 8, 0x40: 8, 0x48: _GUID}


def winmail_of(data: bytes, allowance: Allowance, depth: int = 0) -> Mail:
    """What stands before any damage is still given."""
    DEPTH.check(depth)
    own: dict[int, bytes | str] = {}
    attachments: list[dict[int, bytes | str]] = []
    unread: list[str] = []
    try:
        for level, name, value in _attributes(data):
            if level == _OF_AN_ATTACHMENT and (name == _NEW_ATTACHMENT or not attachments):
                allowance.take([0])
                attachments.append({})
            properties = attachments[-1] if level == _OF_AN_ATTACHMENT else own
            if name in _PROPERTY_LISTS:
                properties.update(_properties(_Cursor(value)))
            elif name in _ATTRIBUTES:
                properties[_ATTRIBUTES[name]] = value
    except EOFError:
        unread.append("its winmail.dat is cut off or corrupt")
    mail = mail_with(own)
    mail.unread += unread
    for number, properties in enumerate(attachments, 1):
        content = content if isinstance(content := properties.get(Tag.DATA), bytes) else None
        inner = winmail_of(content, allowance, depth + 1) if content and is_winmail(content) else content
        mail.attached.append(attached_with(properties, number, inner))
    return mail


class _Cursor:
    def __init__(self, data: bytes) -> None:
        self._data, self._at = data, 0

    @property
    def left(self) -> int:
        return len(self._data) - self._at

    def take(self, length: int) -> bytes:
        if length > self.left:
            raise EOFError
        self._at += length
        return self._data[self._at - length : self._at]

    def number(self, length: int = 4) -> int:
        return int.from_bytes(self.take(length), "little")

    def counted(self) -> bytes:
        """Bytes that follow their length, and are padded to a multiple of four."""
        value = self.take(self.number())
        self.take(min(-len(value) % 4, self.left))
        return value


def _attributes(data: bytes) -> Iterator[tuple[int, int, bytes]]:
    cursor = _Cursor(data)
    cursor.take(_HEAD)
    while cursor.left >= _SHORTEST_ATTRIBUTE:
        level, name = cursor.number(1), cursor.number() & 0xFFFF
        value = cursor.take(cursor.number())
        if cursor.number(2) != sum(value) & 0xFFFF and name in (*_ATTRIBUTES, *_PROPERTY_LISTS):
            raise EOFError
        yield level, name, value
    if cursor.take(cursor.left).strip(b"\r\n\0"):
        raise EOFError


def _properties(cursor: _Cursor) -> Iterator[tuple[int, bytes | str]]:
    for _ in range(cursor.number()):
        kind, tag = cursor.number(2), cursor.number(2)
        if tag >= _NAMED:
            cursor.take(_GUID)
            cursor.counted() if cursor.number() else cursor.take(4)
        single = kind & ~_SEVERAL
        for _ in range(cursor.number() if kind & _SEVERAL or single in _OF_ANY_LENGTH else 1):
            value = cursor.counted() if single in _OF_ANY_LENGTH else cursor.take(_LENGTHS.get(single, 4))
            value = value[_GUID:] if single == _OBJECT else value
            yield tag, value.decode("utf-16-le", "replace") if single == _UNICODE else value
