"""A date of issue, which stands by itself and so can be read through any spaces in it."""

import datetime as dt
import re
from contextlib import suppress
from typing import NamedTuple

from ...model.dates import MONTHS, WEEKDAYS
from .labels import spaced

_SHORT_MONTHS = [name[:3].lower() for name in MONTHS]
_MONTH = "(?P<month>" + "|".join(map(spaced, [*MONTHS, "Sept", *_SHORT_MONTHS])) + r")(?![a-z])\.?"
_DAY = r"(?P<day>\d(?: ?\d)??) ?(?:s ?t|n ?d|r ?d|t ?h)?"
_FIGURES = r"(?P<month>\d(?: ?\d)?)"
_YEAR = r"(?P<year>(?:1 ?9|2 ?0) ?\d ?\d)"
_ANY_YEAR = r"(?P<year>(?:1 ?9|2 ?0) ?\d ?\d|[0-4]\d)"
_GAP, _MARK = r"[ ,./'’–-]*", r" ?[/.年月-] ?"
_WEEKDAY = r"\(?(?:" + "|".join([*map(spaced, WEEKDAYS), *(day[:3] for day in WEEKDAYS)]) + r")\b[).,]*"
_TIME = r"[ ,|T-]*(?:at )?\d\d?[:.]\d\d(?::\d\d)? ?(?:[ap]\.?m\.?|hrs)?(?: ?(?-i:[A-Z]{1,4})\b| ?[+-]\d{4})?"
_FORMS = [
    re.compile(rf"(?:{_WEEKDAY} ?)?{form}(?![\d/%]|[.-]\d)日?(?:,? {_WEEKDAY})?(?:{_TIME})?", re.IGNORECASE)
    for form in (
        rf"{_MONTH}{_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"{_DAY}(?: (?:day )?of)?{_GAP}{_MONTH}{_GAP}{_ANY_YEAR}",
        rf"{_YEAR}{_MARK}{_FIGURES}{_MARK}(?P<day>\d(?: ?\d)?)",
        rf"{_DAY}{_MARK}{_FIGURES}{_MARK}{_ANY_YEAR}",
    )
]
_OPENING = re.compile(
    r"\d|\(?(?:" + "|".join(spaced(name[:3]) for name in (*MONTHS, *WEEKDAYS)) + ")", re.IGNORECASE
)


class IssueDate(NamedTuple):
    """`month_first` is the other way to read an all-figure date, or the same day where there is none."""

    day_first: dt.date
    month_first: dt.date
    end: int


def date_at(text: str, position: int) -> IssueDate | None:
    """The day that begins just here, with its weekday and time if it has them."""
    for form in _FORMS if _OPENING.match(text, position) else ():
        if not (match := form.match(text, position)):
            continue
        year, name, day = (re.sub(r"[ .]", "", match[part]) for part in ("year", "month", "day"))
        month = int(name) if name.isdigit() else _month_of(name)
        orders = [(month, int(day)), (int(day), month)] if form is _FORMS[-1] else [(month, int(day))]
        days: list[dt.date] = []
        for order in orders:
            with suppress(ValueError):
                days.append(dt.date(int(year) + (2000 if len(year) == 2 else 0), *order))
        if days:
            return IssueDate(days[0], days[-1], match.end())
    return None


def _month_of(name: str) -> int:
    short = name[:3].casefold()
    return _SHORT_MONTHS.index(short) + 1 if short in _SHORT_MONTHS else 0
