"""Tell a saved mail, or a mailbox of several, from other text."""

import codecs
import re

_HEADER = rb"[!-9;-~]+:"
_MBOX_LINE = rb"From \S+ [^\r\n]{0,80}\d\d:\d\d[^\r\n]{0,40}\r?\n"
_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*+(?P<mbox>From [^\r\n]*\r?\n)?(?=%s)" % _HEADER)
_NEXT_MAIL = re.compile(rb"^%s(?=%s)" % (_MBOX_LINE, _HEADER), re.M)
_MAIL_HEADERS = re.compile(rb"^(?:MIME-Version|Message-ID|Received|Return-Path|Content-Type):", re.I | re.M)
_SENDER = re.compile(rb"^From:.*@", re.I | re.M)
_TIME_STAMP = re.compile(rb"^Date:.* \d\d:\d\d(?::\d\d)? (?:[+-]\d{4}|GMT)", re.I | re.M)
_LONGEST_HEAD = 100_000


def is_winmail(data: bytes) -> bool:
    return data.startswith(b"\x78\x9f\x3e\x22")


def is_email(data: bytes) -> bool:
    top = _as_sent(data[:_LONGEST_HEAD])
    if not (start := _START.match(top)):
        return False
    head = re.split(rb"\r?\n\r?\n", top[start.end() :], maxsplit=1)[0]
    # One that was copied from the screen has the same few headers, but wraps them with no indent.
    is_well_formed = all(re.match(rb"%s|[ \t]" % _HEADER, line) for line in head.splitlines())
    return bool(
        _MAIL_HEADERS.search(head) or (is_well_formed and _SENDER.search(head) and _TIME_STAMP.search(head))
    )


def mails_in(data: bytes) -> list[bytes]:
    """Each mail from its first header on, without what saving it added."""
    data = _as_sent(data)
    start = _START.match(data)
    if not start or not start["mbox"]:
        return [data[start.end() if start else 0 :]]
    return [re.sub(rb"(?m)^>(?=>*From )", b"", one) for one in _NEXT_MAIL.split(data[start.end() :])]


def _as_sent(data: bytes) -> bytes:
    """Undoes an editor's saving it in UTF-16, or with the line ends of an old Mac."""
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    data = data.decode("utf-16", "replace").encode() if is_wide else data
    return data if b"\n" in data else data.replace(b"\r", b"\n")
