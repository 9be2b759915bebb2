"""A text as words, in which each date, time, figure and circular's number is one tagged word."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....model.alignment import apart
from ....model.base import Value
from ....model.dates import CLOCK, MONTHS, find_dates, first_day
from ....model.quantities import find_quantities
from ....model.quick_search import matches_at, starts_of_numbers
from ....model.vocabulary import Vocabulary
from ...header import find_citations

WORD = re.compile(r"[wW]\.[eE]\.[fF]\b\.?|\w+(?:&\w+)*|\S")

_MONTH = "(?P<month>" + "|".join([*MONTHS, "Sept", *(name[:3] for name in MONTHS)]) + r")\b"
_A_MONTH = re.compile("|".join(name[:3] for name in MONTHS))
_DAY = r"(?P<day>[0-3]?\d)(?:st|nd|rd|th)?\b"
_MONTH_AND_DAY = re.compile(rf"\b{_MONTH}\.? {_DAY}(?![%:]|[.,]\d)")
_DAY_AND_MONTH = re.compile(rf"(?<![\w.,]){_DAY}(?: of | |-){_MONTH}")
_MONTH_WITH_NO_YEAR = re.compile(
    rf"\b{_MONTH}(?=(?:(?:,| and| &| or| to|,? and) [A-Z][a-z]{{2,8}}){{0,6}}"
    r"(?:,? (?P<year>20\d\d)| (?i:expir|contract|series|futures|delivery)))"
)
# The rest of a range or list of days that share a year, as in "4 June to 9 July 2031".
_SHARED_YEAR = re.compile(
    r"(?:(?:,? (?:and|&|or|to|till|until|through)|,| ?[–-]) ?(?:[A-Z][a-z]+day,? )?"
    r"(?P<last>(?:[A-Z][a-z]{2,8}\.? )?\d\d?(?:st|nd|rd|th)?(?: [A-Z][a-z]{2,8})?)){1,6}"
    r",? (?P<year>20\d\d)\b"
)
_TIME_OF_DAY = re.compile(
    r"(?<![\w.:])(?:[01]?\d|2[0-4]):[0-5]\d(?::[0-5]\d)?(?![\w:])|\b(?:12 )?(?:noon|midnight)\b"
)
# A day with no year is taken to be no further back than this.
_LOOKING_BACK = dt.timedelta(days=120)
_NEARLY_A_YEAR = dt.timedelta(days=330)


class Word(NamedTuple):
    """`meaning` is a date in ISO form, a circular's full number, or a figure."""

    start: int
    end: int
    tag: str = "WORD"
    meaning: str | Value = ""


def tagged_in(text: str, number: str | None, issued: dt.date | None, vocabulary: Vocabulary) -> list[Word]:
    """The words that have a tag of their own, in order.

    The letter's own `number` and day of issue complete the numbers and dates that it cuts short.
    """
    numbers = starts_of_numbers(text)
    tagged: list[Word] = [
        *[Word(one.start, one.end, "REF", one.number) for one in find_citations(text, number, vocabulary)],
        *[Word(one.start, one.end, "DATE" if one.is_day else "MONTH", one.iso) for one in find_dates(text)],
        *[Word(*time.span(), "TIME") for time in _times(text, numbers)],
        *(_dates_with_no_year(text, issued, numbers) if issued else []),
        *[Word(one.start, one.end, "QTY", one.value) for one in find_quantities(text)],
    ]
    return apart(tagged) if len(tagged) > 1 else tagged


def tokens_of(text: str, tagged: Sequence[Word]) -> tuple[list[str], list[tuple[int, Word]]]:
    """The text's tokens, and each tagged word with its place among them."""
    tokens: list[str] = []
    placed: list[tuple[int, Word]] = []
    position = 0
    for whole in tagged:
        tokens += WORD.findall(text, position, whole.start)
        placed.append((len(tokens), whole))
        tokens.append(text[whole.start : whole.end])
        position = whole.end
    return tokens + WORD.findall(text, position), placed


def starts_of(tokens: Sequence[str], text: str) -> list[int]:
    """Where each of the text's tokens begins."""
    starts: list[int] = []
    end = 0
    for token in tokens:
        starts.append(start := text.index(token, end))
        end = start + len(token)
    return starts


def _times(text: str, numbers: list[int]) -> Iterator[re.Match[str]]:
    yield from matches_at(CLOCK, text, numbers)
    if "noon" in text or "midnight" in text:
        yield from _TIME_OF_DAY.finditer(text)
    elif ":" in text:
        yield from matches_at(_TIME_OF_DAY, text, numbers)


def _dates_with_no_year(text: str, issued: dt.date, numbers: list[int]) -> Iterator[Word]:
    if not (months := [month.start() for month in _A_MONTH.finditer(text)]):
        return
    for found in (*matches_at(_MONTH_AND_DAY, text, months), *matches_at(_DAY_AND_MONTH, text, numbers)):
        if day := _next_such_day(found["month"], int(found["day"]), _earliest(found, issued)):
            yield Word(*found.span(), "DATE", day.isoformat())
    for found in matches_at(_MONTH_WITH_NO_YEAR, text, months):
        if day := _next_such_day(found["month"], 28, issued - _LOOKING_BACK):
            yield Word(*found.span(), "MONTH", _month_in_a_list(day, found, issued))


def _earliest(found: re.Match[str], issued: dt.date) -> dt.date:
    """A day that opens a range or a list falls within the year before the day that closes it."""
    rest = _SHARED_YEAR.match(found.string, found.end())
    last = rest and (
        first_day(f"{rest['last']} {rest['year']}")
        or first_day(f"{found['month']} {rest['last']} {rest['year']}")
    )
    return last - _NEARLY_A_YEAR if last else issued - _LOOKING_BACK


def _month_in_a_list(day: dt.date, found: re.Match[str], issued: dt.date) -> str:
    """The December of "December and January 2027" is that of 2026."""
    year = int(found["year"] or day.year)
    return f"{day.year if issued.year <= day.year <= year <= day.year + 1 else year}-{day.month:02}"


def _next_such_day(month: str, day: int, earliest: dt.date) -> dt.date | None:
    number = [name[:3] for name in MONTHS].index(month[:3]) + 1
    for year in range(earliest.year, earliest.year + 2):
        try:
            if (found := dt.date(year, number, day)) >= earliest:
                return found
        except (ValueError, OverflowError):
            continue
    return None
