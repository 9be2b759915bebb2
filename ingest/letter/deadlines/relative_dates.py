"""Days that are counted and not named: "within 30 days of this circular", "by the end of March"."""

import calendar
import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from ....model.quantities import find_quantities
from ....model.units import ONES, TENS
from .cues import Wording, pattern, screened, shows

_ORDINALS = {
    "a": 1, "an": 1, "first": 1, "second": 2, "third": 3, "fifth": 5, "seventh": 7, "tenth": 10,
    "fifteenth": 15, "thirtieth": 30, "sixtieth": 60, "ninetieth": 90,
}  # fmt: skip
_UNITS = {"day": (0, 1), "week": (0, 7), "fortnight": (0, 14), "month": (1, 0), "year": (12, 0)}
_WORD = f"(?:{'|'.join([*ONES, *TENS, 'hundred'])})"
_IN_WORDS = f"{_WORD}(?:(?:[ -]| and ){_WORD}){{0,3}}|{'|'.join(_ORDINALS)}"
_COUNT = rf"(?P<count>(?:t ?\+ ?)?\d{{1,3}}|{_IN_WORDS})(?: ?(?:st|nd|rd|th))?(?: ?\([\w -]+\))?"
_KIND = r"(?:(?P<working>working|business|trading) |calendar |clear )?"
LENGTH = rf"{_COUNT}[ -]{_KIND}(?P<unit>{'|'.join(_UNITS)})(?:s|\(s\))?\b['’]?"
_LIMIT = r"within|later than|on or before|latest by|at least"
_START = r"from|after|on|by|before|effective|effect|force|applicable|in|have|given"
_PADDING = (
    r"(?:(?:a|the) (?:\w+ )?(?:period|span|expiry|end|completion) of |(?:the )?(?:next |coming )|the )?"
)
_PERIOD = (
    rf"(?:\b(?:(?P<limit>{_LIMIT})|{_START}) |^|: ){_PADDING}{LENGTH}"
    r"(?: time)?(?: (?P<link>from|of|after|following|post|before|prior to|in advance)\b ?)?"
)
_NAMED_TOO = r"[^;]{0,90}?(?:\bi\.? ?e\b|that is|\bviz|\(|whichever)[^;]{0,25}DATE"
_MONTH_END = (
    r"\b(?:by|before the end of|later than|on or before) (?:the )?(?:end[ -](?:of )?)?"
    r"(?=MONTH(?! (?:expir|contr)))"
)
_HOURS = r"\bwithin \w+ (?:\(\w+\) )?hours\b"
_NEAR_DAY = (
    r"\b(?:by|before|later than|(?<!s )from|effective) (?:{moment}\W+){0,6}?"
    r"(?P<day>today|tomorrow)\b(?![^.;]{0,20}DATE)"
)
_WORKING_WEEK = 5


class Counted(NamedTuple):
    """Words of a sentence that set a day. `due` is None where it hangs on some other event."""

    start: int
    end: int
    due: date | None


def counted_days(wording: Wording, issued: date | None, effective: date | None) -> Iterator[Counted]:
    text = wording.text
    for found in pattern(_PERIOD).finditer(text) if any(unit in text for unit in _UNITS) else ():
        if _count(found) is not None and not pattern(_NAMED_TOO).match(text, found.end()):
            yield from _period(wording, found, issued, effective)
    for found in pattern(_MONTH_END).finditer(text) if "MONTH" in text else ():
        first = date.fromisoformat(wording.tagged("MONTH", found.end())[0].meaning + "-01")
        yield Counted(*found.span(), first.replace(day=calendar.monthrange(first.year, first.month)[1]))
    for found in pattern(_NEAR_DAY).finditer(text) if "today" in text or "tomorrow" in text else ():
        yield Counted(*found.span(), issued and issued + timedelta(found["day"] == "tomorrow"))
    for found in screened(
        r"\b{at_once}|\b(?:force|effect\w*|applicable) (?:from|on) {this_letter}|\bon or after {this_letter}"
    ).finditer(text):
        yield Counted(*found.span(), issued)
    for found in screened(rf"\b{{recurs}}|{_HOURS}").finditer(text):
        yield Counted(*found.span(), None)


def moved(start: date | None, length: re.Match[str], direction: int = 1) -> date | None:
    """The day that is a match of LENGTH away. Working days are Monday to Friday."""
    count = _count(length)
    if start is None or count is None or not 1900 < start.year < 2200:
        return None
    if length["working"] and length["unit"] == "day":
        for _ in range(count):
            start += timedelta(direction)
            while start.weekday() >= _WORKING_WEEK:
                start += timedelta(direction)
        return start
    months, days = (direction * count * each for each in _UNITS[length["unit"]])
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1])) + timedelta(days)


def _period(
    wording: Wording, found: re.Match[str], issued: date | None, effective: date | None
) -> Iterator[Counted]:
    text, (start, end) = wording.text, found.span()
    direction = -1 if found["link"] in ("before", "prior to", "in advance") else 1
    is_limit = found["limit"] and (found["limit"] != "at least" or direction < 0)
    if not found["link"]:
        hangs = shows("event", text) or "+" in found["count"]
        # A cell may say no more than "T + 30 days".
        is_limit = is_limit or (start == 0 and "+" in found["count"])
        if is_limit and not re.search(r"(?:expir|matur|fall)\w* $", text[:start]):
            yield Counted(start, end, None if hangs else moved(issued, found))
    elif pattern(r"{its_start}\b").match(text, end):
        yield Counted(start, end, moved(effective, found, direction))
    elif pattern(r"{this_letter}\b").match(text, end):
        yield Counted(start, end, moved(issued, found, direction))
    elif is_limit and (named := pattern(r"(?:\w+ ){0,9}?DATE(?! (?:to|till))").match(text, end)):
        day = wording.tagged("DATE", end)[0].day
        yield Counted(start, named.end(), moved(day, found, direction))
    elif is_limit:
        yield Counted(start, end, None)


def _count(length: re.Match[str]) -> int | None:
    written = re.sub(r"^t ?\+ ?", "", length["count"])
    if written in _ORDINALS:
        return _ORDINALS[written]
    figures = [one for one in find_quantities(f"{written} days") if one.start == 0]
    number = figures[0].value.number if figures else None
    return int(number) if number is not None and number < 1000 else None
