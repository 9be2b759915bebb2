"""A clause that fixes a day by a rule, such as "the 5th, or the working day before if that is a holiday".

A clause is a rule only if every word of it is understood.
"""

import re
from calendar import monthrange
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

from ....model.dates import WEEKDAYS, find_dates

_NUMBERS = {
    word: str(number)
    for words in (
        "one two three four five six seven eight nine ten",
        "first second third fourth fifth sixth seventh eighth ninth tenth",
    )
    for number, word in enumerate(words.split(), 1)
}
_SAME = _NUMBERS | {
    "business": "working",
    "trading": "working",
    "days": "day",
    "date": "day",
    "preceding": "previous",
    "prior": "before",
    "following": "next",
    "succeeding": "next",
    "expiration": "expiry",
}
_FILLERS = {
    *("the", "a", "an", "of", "on", "in", "be", "is", "shall", "will", "would", "it", "its", "then"),
    *("contract", "contracts", "calendar", "each", "every", "any", "respective", "immediately", "immediate"),
    *("staggered", "delivery", "tender", "period", "open", "opens", "launch"),
}
_MONTH = r"(?:expiry )?month"
_LEAD = r"(?:(?:last working|expiry|start) day |day |working month )?"
_OF_THE_MONTH = re.compile(
    rf"{_LEAD}(?P<count>\d+|last)(?: (?P<unit>working day|day|{'|'.join(WEEKDAYS)}))? {_MONTH}"
)
_A_RANGE = re.compile(rf"(?P<count>\d+)(?: day)? to \d+ day {_MONTH}(?: except .*holidays)?")
_LAST_DAYS = re.compile(r"last (?P<count>\d+) working day(?: including (?:expiry|last working) day)?")
_BEFORE_EXPIRY = re.compile(
    r"(?:(?:starts?|begins?|commences?|from) )*(?P<count>\d+) working day before (?:to )?expiry(?: day)?"
)
_PROVISO = re.compile(r"\b(?:if|in case|where|or)\b")
_SHIFT = re.compile(r"\b(previous|next) working day\b")
_PROVISO_WORDS = {
    *("if", "case", "where", "or", "that", "this", "such", "said", "happens", "to", "falls", "not", "non"),
    *("day", "last", "working", "expiry", "month", "holiday", "holidays", "previous", "next", "exchange"),
    *("expire", "expires", *WEEKDAYS),
}


class Rule(NamedTuple):
    """The `number`th `unit` of the month, where -1 is the last; or so many working days from the expiry.

    `shift` is the way that a holiday moves it: -1, 1, or 0 if the clause does not say.
    """

    form: Literal["of the month", "last days", "before expiry"]
    number: int
    unit: str = "day"
    shift: int = 0


@lru_cache(maxsize=1024)
def rule_in(clause: str, *, is_a_period: bool = False) -> Rule | None:
    """A period's clause goes on to other matters after its first sentence."""
    text = re.split(r"(?<=[a-z)])\.\s", clause)[0] if is_a_period else clause
    text = text.lower()
    cut = found.start() if (found := _PROVISO.search(text)) else len(text)
    main, proviso = _plain(text[:cut]), _plain(text[cut:])
    shifts = set(_SHIFT.findall(proviso))
    if proviso and (len(shifts) != 1 or any(_is_strange(word) for word in proviso.split())):
        return None
    shift = {"previous": -1, "next": 1}[shifts.pop()] if shifts else 0
    if found := _OF_THE_MONTH.fullmatch(main):
        count = -1 if found["count"] == "last" else int(found["count"])
        return Rule("of the month", count, found["unit"] or "day", shift) if count else None
    if not is_a_period:
        return None
    if found := _A_RANGE.fullmatch(main):
        return Rule("of the month", int(found["count"]), shift=1 if "except" in main else shift)
    if found := _LAST_DAYS.fullmatch(main):
        return Rule("last days", int(found["count"]))
    found = _BEFORE_EXPIRY.fullmatch(main)
    return Rule("before expiry", int(found["count"])) if found else None


def only_day_in(words: str) -> date | None:
    """The day, if the words give one day and little else."""
    found = [when for when in find_dates(words) if when.is_day]
    is_alone = len(found) == 1 and len((words[: found[0].start] + words[found[0].end :]).split()) <= 2
    return date.fromisoformat(found[0].iso) if is_alone else None


def days_of(month: str) -> list[date]:
    first = date.fromisoformat(f"{month}-01")
    return [first.replace(day=at + 1) for at in range(monthrange(first.year, first.month)[1])]


def month_after(month: str, months: int = 1) -> str:
    year, index = divmod(int(month[:4]) * 12 + int(month[5:7]) - 1 + months, 12)
    return f"{year:04}-{index + 1:02}"


def _plain(text: str) -> str:
    words: list[str] = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d) ?(?:st|nd|rd|th)\b", "", text))
    return " ".join(_SAME.get(word, word) for word in words if word not in _FILLERS)


def _is_strange(word: str) -> bool:
    return not word.isdigit() and word not in _PROVISO_WORDS
