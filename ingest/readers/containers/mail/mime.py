"""Go through every part of an Internet mail, or of a web page that was saved as one (MHT)."""

import base64
import email
import email.policy
import re
from email.errors import CloseBoundaryNotFoundDefect
from email.message import EmailMessage
from typing import Any, cast

from .....model.limits import DEPTH, ELEMENTS
from ....document import Envelope
from ...characters import decode
from ..members import Allowance
from .alternative_bodies import one_of
from .bodies_and_files import Attached, Body, Mail, unreadable
from .plain_bodies import unflowed, without_armour, without_uuencoded
from .signs_of_a_mail import is_winmail, mails_in
from .winmail import winmail_of

_PART = re.compile(rb"^(?:Content-Type:|--\S+\r?\n\r?\n(?=\S))", re.I | re.M)
_SHOWS_NOTHING = re.compile(
    r"signature|pgp-keys|v-?card|applefile|delivery-status|disposition-notification|rfc822-headers"
)
_SERVES_A_PAGE = re.compile(r"font|script|json|/xml|x-mso|officetheme")
_ENCRYPTED = "it is encrypted. Open it in your mail program, and save its text and its files"


def mail_of(data: bytes, allowance: Allowance) -> Mail:
    """A mailbox of several gives a mail with no text, to which they are attached."""
    saved = mails_in(data)
    # The parts are counted first, since parsing thousands of them is slow.
    allowance.take([0] * sum(len(_PART.findall(one)) or 1 for one in saved))
    mails = [_mail(_parsed(one), allowance, 0) for one in saved]
    if len(mails) == 1:
        return mails[0]
    return Mail(attached=[Attached(f"mail {number}", one) for number, one in enumerate(mails, 1)])


def _parsed(data: bytes) -> EmailMessage:
    return email.message_from_bytes(data, policy=email.policy.default)


def _mail(message: EmailMessage, allowance: Allowance, depth: int) -> Mail:
    DEPTH.check(depth)
    mail = _Walk(allowance, depth).contents(message)
    if not _is_a_saved_page(message):
        mail.envelope = Envelope(*(_header(message, name) for name in ("From", "Date", "Subject")))
    return mail


def _is_a_saved_page(message: EmailMessage) -> bool:
    """Its date is the day on which it was saved, and its sender is the browser."""
    return message.get_content_type() == "multipart/related" and "@" not in _header(message, "From")


def _header(message: EmailMessage, name: str) -> str:
    raw = next((str(value) for key, value in message.raw_items() if key.lower() == name.lower()), "")
    text = decode(raw.encode("utf-8", "surrogateescape")) or ""
    # Any header is parsed as free text, since the stricter parsers fail on damaged addresses and dates.
    return " ".join(str(email.policy.default.header_factory("Subject", " ".join(text.split()))).split())


class _Walk:
    def __init__(self, allowance: Allowance, depth: int) -> None:
        self._allowance, self._depth, self._number = allowance, depth, 0

    def contents(self, part: EmailMessage, level: int = 0) -> Mail:
        ELEMENTS.check(level)
        self._number += 1
        kind, name = part.get_content_type(), part.get_filename() or f"part {self._number}"
        if _SHOWS_NOTHING.search(kind):
            return Mail()
        if kind == "multipart/encrypted":
            return Mail(unread=[_ENCRYPTED])
        if kind in ("message/partial", "message/external-body"):
            return Mail(attached=[unreadable(name, "it is kept elsewhere, in whole or in part")])
        if part.get_content_maintype() == "message":
            return Mail(attached=[Attached(name, _mail(_inner(part), self._allowance, self._depth + 1))])
        if part.is_multipart():
            return self._several(part, level)
        if "pkcs7-mime" in kind or name.lower().endswith(".p7m"):
            return self._signed(_content(part), name, level)
        return self._single(part, name)

    def _several(self, whole: EmailMessage, level: int) -> Mail:
        parts, kind = cast("list[EmailMessage]", whole.get_payload()), whole.get_content_subtype()
        if kind == "related":
            mail = self._page(parts, level)
        elif kind == "alternative":
            shown = [one for one in parts if not re.search("calendar|amp|watch", one.get_content_subtype())]
            mail = one_of([self.contents(one, level + 1) for one in shown or parts])
        else:
            mail = Mail()
            for part in parts:
                own = self.contents(part, level + 1)
                # winmail.dat, which alone gives an envelope, holds the formatted version of the text.
                if own.envelope:
                    mail = one_of([mail, own])
                else:
                    mail.add(own)
        if any(isinstance(one, CloseBoundaryNotFoundDefect) for one in whole.defects):
            mail.unread.append("it is cut off, so its end is missing")
        return mail

    def _page(self, parts: list[EmailMessage], level: int) -> Mail:
        """A text with the pictures, frames and style sheets that it calls for."""
        mail, styles = Mail(), ""
        for part in parts:
            kind = part.get_content_type()
            if kind == "text/css":
                styles += f"<style>{_text(part) or ''}</style>"
            elif part.is_attachment() or not _SERVES_A_PAGE.search(kind):
                mail.add(self.contents(part, level + 1))
        mail.bodies = [Body(styles + one.text, "html") if one.kind == "html" else one for one in mail.bodies]
        return mail

    def _signed(self, data: bytes, name: str, level: int) -> Mail:
        """S/MIME that wraps its content. The signature is not checked."""
        from asn1crypto import cms

        try:
            wrapping = cast("Any", cms.ContentInfo).load(data)
            if wrapping["content_type"].native != "signed_data":
                return Mail(unread=[_ENCRYPTED])
            content: bytes = wrapping["content"]["encap_content_info"]["content"].native or b""
        except (ValueError, TypeError, KeyError):
            return Mail(attached=[unreadable(name, "it is encrypted or corrupt")])
        if not re.match(rb"[\w-]+:", content):
            return Mail(attached=[Attached(name, content)] if content else [])
        self._allowance.take([0] * len(_PART.findall(content)))
        return self.contents(_parsed(content), level + 1)

    def _single(self, part: EmailMessage, name: str) -> Mail:
        kind, content = part.get_content_type(), _content(part)
        if is_winmail(content):
            return winmail_of(content, self._allowance, self._depth)
        is_body = kind in ("text/plain", "text/html") and not (part.get_filename() or part.is_attachment())
        if is_body or kind.startswith("multipart/"):
            return _body(part)
        if kind.startswith("text/") and part.get_content_charset() and (text := _text(part)):
            content = text.encode()
        is_inline = kind.startswith("image/") and not part.is_attachment()
        label = _header(part, "Content-ID").strip("<>")
        address = _header(part, "Content-Location") or (label and f"cid:{label}")
        return Mail(attached=[Attached(name, content, is_inline, address)])


def _body(part: EmailMessage) -> Mail:
    text = _text(part)
    if text is None:
        return Mail(unread=["a part of its text is corrupt"])
    if part.get_content_subtype() == "html":
        return Mail(bodies=[Body(text, "html")])
    if "-----BEGIN PGP MESSAGE-----" in text:
        return Mail(unread=[_ENCRYPTED])
    text, attached = without_uuencoded(text)
    if str(part.get_param("format")).lower() == "flowed":
        text = unflowed(text, drops_space=str(part.get_param("delsp")).lower() == "yes")
    is_broken = part.get_content_maintype() == "multipart"
    unread = ["its parts cannot be told apart"] if is_broken else []
    return Mail(bodies=[Body(without_armour(text), "plain")], attached=attached, unread=unread)


def _inner(part: EmailMessage) -> EmailMessage:
    """Some programs encode an attached mail, though the standard forbids it."""
    inner = cast("list[EmailMessage]", part.get_payload())[0]
    if _header(part, "Content-Transfer-Encoding").lower() == "base64" and not inner.keys():
        return _parsed(base64.b64decode(_content(inner) + b"=="))
    return inner


def _content(part: EmailMessage) -> bytes:
    return cast("bytes", part.get_payload(decode=True) or b"")


def _text(part: EmailMessage) -> str | None:
    content = _content(part)
    in_page = re.search(rb"<meta[^>]{0,200}charset=[\"']?([\w-]+)", content[:4000], re.I)
    return decode(content, part.get_content_charset() or (in_page[1].decode() if in_page else None))
