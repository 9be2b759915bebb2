"""The properties of an Outlook message (MS-OXPROPS), which .msg files and winmail.dat both hold."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from enum import IntEnum

from .....model.limits import MARKUP_SIZE, MEGABYTE
from ....document import Envelope
from ...characters import decode
from .alternative_bodies import one_of
from .bodies_and_files import Attached, Body, Mail, unreadable
from .rtf_bodies import body_of

Properties = Mapping[int, bytes | str]


class Tag(IntEnum):
    SUBJECT = 0x0037
    SENT = 0x0039
    INTERNET_HEADERS = 0x007D
    SENDER = 0x0C1A
    TEXT = 0x1000
    RTF = 0x1009
    HTML = 0x1013
    DATA = 0x3701
    SHORT_NAME = 0x3704
    NAME = 0x3707
    SHOWN_NAME = 0x3001
    MEDIA_TYPE = 0x370E
    CONTENT_ID = 0x3712
    INTERNET_CODE_PAGE = 0x3FDE
    CODE_PAGE = 0x3FFD


_FIRST_DAY = datetime(1601, 1, 1)
# No byte of compressed RTF stands for more than this many.
_GREATEST_GAIN = 8


def text_at(properties: Properties, tag: Tag, code_page: int = 1252) -> str:
    value = properties.get(tag, "")
    return (value if isinstance(value, str) else decode(value.rstrip(b"\0"), f"cp{code_page}") or "").rstrip(
        "\0"
    )


def number_at(properties: Properties, tag: Tag, size: int = 4) -> int:
    value = properties.get(tag)
    return int.from_bytes(value[:size], "little") if isinstance(value, bytes) else 0


def mail_with(properties: Properties) -> Mail:
    """The envelope and the text. HTML and RTF keep the tables that the plain text has lost."""
    page = number_at(properties, Tag.CODE_PAGE) or 1252
    plain = Mail(bodies=[Body(text_at(properties, Tag.TEXT, page).replace("\r\n", "\n"), "plain")])
    markup = text_at(properties, Tag.HTML, number_at(properties, Tag.INTERNET_CODE_PAGE) or page)
    rich = Mail(bodies=[Body(markup, "html")]) if markup else _from_rtf(properties.get(Tag.RTF), plain)
    mail = one_of([plain, rich])
    sender, subject = (" ".join(text_at(properties, one, page).split()) for one in (Tag.SENDER, Tag.SUBJECT))
    mail.envelope = Envelope(sender, _date_of(properties), subject)
    return mail


def attached_with(properties: Properties, number: int, content: bytes | Mail | None) -> Attached:
    names = (text_at(properties, one) for one in (Tag.NAME, Tag.SHORT_NAME, Tag.SHOWN_NAME))
    name = next(filter(None, names), f"attachment {number}")
    if content is None:
        return unreadable(name, "it is a link or an embedded object, and not a file")
    label = text_at(properties, Tag.CONTENT_ID)
    return Attached(name, content, address=label and f"cid:{label}")


def _from_rtf(packed: bytes | str | None, plain: Mail) -> Mail:
    import compressed_rtf

    if not isinstance(packed, bytes):
        return Mail()
    MARKUP_SIZE.check(len(packed) * _GREATEST_GAIN / MEGABYTE)
    try:
        rtf: bytes = compressed_rtf.decompress(packed)  # pyright: ignore[reportUnknownMemberType]
    except Exception:  # The library raises nothing narrower.
        return Mail(unread=["its formatted text is corrupt"])
    body = body_of(rtf.decode("latin-1"))
    return Mail() if body.kind == "plain" and plain.bodies[0].text.strip() else Mail(bodies=[body])


def _date_of(properties: Properties) -> str:
    """The sender's own date where it is kept. Outlook's is in universal time, which may be a day off."""
    for line in text_at(properties, Tag.INTERNET_HEADERS).splitlines():
        if line.lower().startswith("date:"):
            return line.partition(":")[2].strip()
    days = number_at(properties, Tag.SENT, 8) // (86_400 * 10**7)
    return f"{_FIRST_DAY + timedelta(days):%d %b %Y}" if 0 < days < 200_000 else ""
