"""Fit an alert to what a service takes, measured as the service will get it."""

import re
from bisect import bisect_left
from collections.abc import Callable
from typing import Any

_THE_REST = "Cut to fit. The rest is in the circdiff desk and its reports."
_THE_REST_IN_BRIEF = "More in circdiff."
_ONE_SMS, _ONE_SMS_IN_UNICODE = 160, 70
_SMS_ALPHABET = frozenset(
    "@£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?¡ÄÖÑÜ§¿äöñüà\r\n"
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
)
_TWICE_IN_AN_SMS = frozenset("^{}\\[~]|€")
# One sign from outside its alphabet would more than halve what an SMS holds.
_FOR_AN_SMS = str.maketrans(
    {"→": "->", "₹": "Rs ", "…": "...", "±": "+/-", "\u00d7": "x", "\u00a0": " "}
    | dict.fromkeys("\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u201c\u201d", '"')
)
_COUNT_BYTES = ("ntfy", "irc", "wecombot", "dingtalk", "feishu", "lark", "bark", "sns", "fcm", "mqtt", "aprs")
# What Apprise puts round a title that it joins to the body.
_ROUND_A_TITLE = {"html": "<b></b><br />\r\n", "markdown": "# \r\n", "text": "\r\n"}


def fitted(service: Any, title: str, body: str) -> tuple[str, str]:
    """As it is, if it fits. Otherwise it is cut between words, and ends by saying where the rest is."""
    if service.overflow_mode == "split":
        return title, body
    if _is_sms(service):
        title, body = title.translate(_FOR_AN_SMS), body.translate(_FOR_AN_SMS)
    if 0 < service.title_maxlen < _size(service, title):
        body = f"{title}\n{body}"
        title = _cut(title, "...", lambda start: _size(service, start) <= service.title_maxlen)
    if _fits(service, title, body):
        return title, body
    ending = "...\n" + (_THE_REST if service.body_maxlen > 2 * _ONE_SMS else _THE_REST_IN_BRIEF)
    if not _fits(service, title, ending):
        title, body = "", f"{title}\n{body}"
    return title, _cut(body, ending, lambda start: _fits(service, title, start))


def _cut(text: str, ending: str, fits: Callable[[str], bool]) -> str:
    """Never within a word, since the start of a figure reads as another figure."""
    ends = [0, *(word.end() for word in re.finditer(r"\S+", text))]
    too_long = bisect_left(ends, True, key=lambda end: not fits(f"{text[:end]} {ending}"))
    return f"{text[: ends[max(too_long - 1, 0)]]} {ending}".lstrip()


def _fits(service: Any, title: str, body: str) -> bool:
    from apprise import conversion

    convert: Any = vars(conversion)["convert_between"]
    format = service.resolve_format("text")
    sent: str = convert("text", format, body)
    if title and (service.title_maxlen <= 0 or service.overflow_amalgamate_title):
        sent = convert("text", format, title) + _ROUND_A_TITLE[format.value] + sent
    sent = service.dialect_convert(sent, format)
    if service.body_max_line_count > 0:
        sent = re.sub(r"\r*\n", "\r\n", sent)
        if sent.count("\n") >= service.body_max_line_count:
            return False
    if _is_sms(service) and not set(sent) <= _SMS_ALPHABET | _TWICE_IN_AN_SMS:
        return _size(service, sent) <= _ONE_SMS_IN_UNICODE
    return _size(service, sent) <= service.body_maxlen


def _is_sms(service: Any) -> bool:
    return service.title_maxlen <= 0 and 2 * _ONE_SMS_IN_UNICODE <= service.body_maxlen <= _ONE_SMS


def _size(service: Any, text: str) -> int:
    if service.schema.startswith(_COUNT_BYTES) and not _is_sms(service):
        return len(text.encode())
    twice = sum(sign in _TWICE_IN_AN_SMS for sign in text) if _is_sms(service) else 0
    return len(text.encode("utf-16-le")) // 2 + twice
