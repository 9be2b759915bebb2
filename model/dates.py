"""Days and months as circulars write them. All-figure dates are read day first."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from .alignment import apart
from .quick_search import in_small_letters, matches_at, starts_of_numbers

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

_NUMBER_OF = {name[:3].lower(): number for number, name in enumerate(MONTHS, 1)}
_NAME = "(?P<month>" + "|".join([*MONTHS, "sept", *_NUMBER_OF]) + r")(?![a-z])\.?"
_DAY = r"(?P<day>\d{1,2})(?!\d)(?:\s?(?:st|nd|rd|th))?"
_YEAR = r"(?P<year>(?:19|20)\d\d)(?!\d)"
_SHORT_YEAR = r"(?P<year>\d\d)(?![\d%]|\s?,\s?\d{4})"


def _forms(*forms: str) -> list[re.Pattern[str]]:
    return [re.compile(form, re.IGNORECASE) for form in forms]


_NAME_FIRST = _forms(rf"\b{_NAME}\s*{_DAY}\s*,?\s*{_YEAR}")
_DAY_FIRST = _forms(
    rf"\b{_DAY}(?:\s+(?:day\s+)?of)?[\s/-]*{_NAME}[\s,/-]*{_YEAR}",
    rf"\b{_DAY}[/-]\s?{_NAME}[/-]\s?{_SHORT_YEAR}",
)
_ALL_FIGURES = _forms(
    rf"(?<![\w/.-])(?P<day>\d\d?)(?P<mark>[/.-])(?P<month>\d\d?)(?P=mark){_YEAR}",
    rf"(?<![\w/.-]){_YEAR}(?P<mark>[/-])(?P<month>\d\d)(?P=mark)(?P<day>\d\d)(?![\d/])",
    # A short year is told from a clause number by its padding, and from a count by what follows.
    r"(?<![\w/.-])(?P<day>\d\d)(?P<mark>[/.-])(?P<month>\d\d)(?P=mark)(?P<year>[0-4]\d)(?![\w%]|[/.-]\d)",
)
_WITH_A_SHORT_YEAR = _forms(
    rf"\b{_DAY} {_NAME},? ['’]?(?P<year>[0-4]\d)(?=[.,;)]?(?:$|\n)|[.,;)] | (?:and|onwards|to|till|for)\b)"
)
_MONTH_FORMS = _forms(rf"\b{_NAME}[\s,'’-]*{_YEAR}", rf"\b{_NAME}\s?['’-]\s?{_SHORT_YEAR}")
_A_NAME = re.compile(f"(?:{'|'.join([*MONTHS, 'sept', *_NUMBER_OF]).lower()})(?![a-z])")
_THREE_NUMBERS = re.compile(r"[/.-]\d\d?[/.-]\d")
_MONTH_FIRST = re.compile(r"(?<![\w/.-])(?:0?[1-9]|1[0-2])([/-])(?:1[3-9]|2\d|3[01])\1(?:19|20)\d\d(?![\d/])")
_DAY_IN_THE_MIDDLE = re.compile(r"[/-]\d\d[/-]")
_TWO_DIGITS = re.compile(r"\d\d")

CLOCK = re.compile(
    r"(?<![\w.,])(?P<hour>\d\d?)(?:[.:](?P<minute>\d\d))?\s*(?P<half>[ap])\.?\s?m\b\.?"
    r"|(?<![\w.,])(?P<hour24>\d\d?)[.:](?P<minute24>\d\d)\s*(?:hrs|hours)\b",
    re.IGNORECASE,
)


class When(NamedTuple):
    """A day (2021-05-18) or a month (2021-05) and where it stands in a text."""

    start: int
    end: int
    iso: str

    @property
    def is_day(self) -> bool:
        return len(self.iso) > len("2021-05")


def find_dates(text: str) -> list[When]:
    """Every day and every month with a year in the text, in order, none overlapping."""
    return apart(_candidates(text)) if _TWO_DIGITS.search(text) else []


def month_first_date(text: str) -> str | None:
    """A date in figures that can only be month first, and so casts doubt on all the others."""
    found = _DAY_IN_THE_MIDDLE.search(text) and _MONTH_FIRST.search(text)
    return found[0] if found else None


def first_day(text: str) -> date | None:
    return next((date.fromisoformat(when.iso) for when in find_dates(text) if when.is_day), None)


def start_of(day: date | None, first_expiry: str | None) -> date:
    """The day until which a change is yet to take effect: its own, or its first expiry month's first."""
    return max(day or date.min, date.fromisoformat(f"{first_expiry}-01") if first_expiry else date.min)


def spoken(when: date | str) -> str:
    """18 May 2020, or May 2020."""
    year, month, *day = str(when).split("-")
    return " ".join([*(str(int(d)) for d in day), MONTHS[int(month) - 1], year])


def _candidates(text: str) -> Iterator[When]:
    for match in _matches(text):
        name, day = match["month"], match.groupdict().get("day")
        month = int(name) if name.isdigit() else _NUMBER_OF.get(name[:3].casefold(), 0)
        year = int(match["year"]) + (2000 if len(match["year"]) == 2 else 0)
        try:
            iso = date(year, month, int(day or 1)).isoformat()
        except ValueError:
            continue
        yield When(match.start(), match.end(), iso if day else iso[:7])


def _matches(text: str) -> Iterator[re.Match[str]]:
    """The surest forms first. Each is tried only where it could begin: at a month's name, or at a number."""
    names = [name.start() for name in _A_NAME.finditer(in_small_letters(text))]
    has_figures = _THREE_NUMBERS.search(text)
    numbers = starts_of_numbers(text) if names or has_figures else []
    for forms, starts in (
        (_NAME_FIRST, names),
        (_DAY_FIRST, numbers if names else []),
        (_ALL_FIGURES, numbers if has_figures else []),
        (_WITH_A_SHORT_YEAR, numbers if names else []),
        (_MONTH_FORMS, names),
    ):
        for form in forms if starts else ():
            yield from matches_at(form, text, starts)
