"""The role of each date in a sentence, and the expiries that a sentence is about."""

from datetime import date, timedelta
from typing import Literal, NamedTuple

from ....model.dates import WEEKDAYS
from ..spans.sentences import Sentence, once_for_a_sentence
from .phrases import Phrase, phrases_of

DayRole = Literal["in_force", "until", "deadline", "history", "expiry"]

_FILLERS = frozenset(
    {*WEEKDAYS, "the", "on", "of", "at", "is", "be", "date", "day", "trading", "trade", "business", "session"}
    | {
        "first",
        "settlement",
        "clearing",
        "after",
        "close",
        "end",
        "open",
        "opening",
        "market",
        "hours",
        "i",
        "e",
    }
    | {
        ",",
        "(",
        ")",
        ":",
        "-",
        "–",
        ".",
        "and",
        "including",
        "morning",
        "ex",
        "record",
        "eod",
        "evening",
        "night",
        "for",
        "with",
        "in",
    }
)
_DATE_CUES = ("effective", "until", "deadline", "dated", "from", "by", "to", "bound")
_ACTS = ("changes", "levies", "withdraws", "launches", "carries", "sets", "revised")
# In words: how far back a "from" may stand, as in "from the first risk file of 4 June".
_REACH = 7
_AT_THE_CLOSE = r"eod\b|(?:end|close) of (?:the )?(?:day|business|trading|market)"
_LONGEST_WEEKEND = 4
_ONWARDS = (
    "MONTH _{0,5} onwards|onward|thereafter|beyond|later|subsequent",
    "from|beginning|starting|commencing with|the* MONTH _{0,2} expiry|expiries|contract|contracts|series",
    "after the? expiry of the? MONTH",
    "expiring|expiry|expiries|contracts in|on|or* from|after the|month|of* MONTH",
)
_NAMED_MONTH = (
    "MONTH _{0,3} expiry|expiries|contract|contracts|futures|series",
    "expiring in the|month|of* MONTH",
)


class Day(NamedTuple):
    """`is_plain` if a cue such as "with effect from" gave the role, and no mere "from" or "on"."""

    at: int
    day: date
    role: DayRole | None
    is_plain: bool = False


@once_for_a_sentence
def days_in(sentence: Sentence) -> list[Day]:
    days: list[Day] = []
    for at, iso in sentence.tagged("DATE"):
        days.append(_with_its_role(phrases_of(sentence)[at], at, date.fromisoformat(iso), days))
    if (
        [one.role for one in days] == [None]
        and sentence.cued("effective", end=days[0].at)
        and not sentence.clauses
    ):
        days = [days[0]._replace(role="in_force", is_plain=True)]
    if issued := sentence.lexicon.issued:
        days += [
            Day(one.start, issued, "in_force", True)
            for one in sentence.cued("at_once")
            if sentence.tag(one.start - 1) != "QTY"
            and not sentence.says("months?|weeks?", one.start - 1, one.start or 1)
        ]
    return sorted(days, key=lambda one: one.at)


def days_in_force(sentence: Sentence) -> list[Day]:
    """Of "effective Sunday, for trade date Monday" only the trade date is kept."""
    days = [one for one in days_in(sentence) if one.role == "in_force"]
    days = [one for one in days if not any(_is_the_eve(sentence, one, other) for other in days)]
    return [
        one
        for one, later in zip(days, [*days[1:], None], strict=False)
        if not (later and later.at - one.at < _REACH + 2 and sentence.says(r"trad\w+ da", one.at, later.at))
    ]


def _is_the_eve(sentence: Sentence, one: Day, of: Day) -> bool:
    """The close of one trading day and the start of the next are one moment."""
    is_just_before = 0 < (of.day - one.day).days <= _LONGEST_WEEKEND
    return is_just_before and _is_at_the_close(sentence, one) and not _is_at_the_close(sentence, of)


def _is_at_the_close(sentence: Sentence, one: Day) -> bool:
    return bool(
        sentence.says(_AT_THE_CLOSE, one.at - _REACH, one.at)
        or sentence.says(_AT_THE_CLOSE, one.at + 1, one.at + 5)
    )


def first_expiry(sentence: Sentence) -> str | None:
    """The month of "January 2025 and onwards" and of "from the January 2025 expiry"."""
    return next((month for _, month in _first_expiries(sentence)), None)


def expiry_range(sentence: Sentence, places: set[int]) -> tuple[str | None, str | None]:
    """The first and last expiry that these words of a sentence are about. With no last, it runs on."""
    months = sorted(month for at, month in sentence.tagged("MONTH") if at in places)
    for one in days_in(sentence):
        if one.role == "expiry" and sentence.says("after|from", one.at - 3, one.at):
            return (
                f"{one.day + timedelta(days=not sentence.says('or after|from', one.at - 3, one.at)):%Y-%m}",
                None,
            )
    if not months:
        return None, None
    if first := next((month for at, month in _first_expiries(sentence) if at in places), None):
        return first, None
    is_named = sentence.find(*_NAMED_MONTH) or any(
        sentence.tag(one.end) == "MONTH" for one in sentence.contracts
    )
    return (months[0], months[-1]) if is_named or len(sentence.tokens) < _REACH else (None, None)


def _first_expiries(sentence: Sentence) -> list[tuple[int, str]]:
    found: list[tuple[int, str]] = []
    for one in sentence.find(*_ONWARDS) if sentence.tagged("MONTH") else []:
        at, month = sentence.tagged("MONTH", one.start, one.end)[0]
        words = sentence.lower[one.start : one.end]
        found.append((at, _month_after(month) if "after" in words and "or" not in words else month))
    return found


def _month_after(month: str) -> str:
    year, number = divmod(int(month[:4]) * 12 + int(month[5:]), 12)
    return f"{year}-{number + 1:02}"


def _with_its_role(phrase: Phrase, at: int, day: date, earlier: list[Day]) -> Day:
    sentence, issued = phrase.sentence, phrase.sentence.lexicon.issued
    kinds, start = _cues_before(sentence, at)
    last = earlier[-1] if earlier and earlier[-1].at == start - 1 else None
    if "dated" in kinds or phrase.is_past or (issued and day < issued and sentence.tagged("REF")):
        return Day(at, day, "history")
    if _is_moved(sentence, at) or (last and last.role is None and _is_moved(sentence, last.at)):
        return Day(at, day, None)
    if sentence.word(start - 1) in ("expiring", "maturing") or sentence.lower[max(start - 2, 0) : start] == [
        "that",
        "expire",
    ]:
        return Day(at, day, "expiry")
    if kinds & {"deadline", "by"}:
        return Day(at, day, "deadline")
    if (
        "until" in kinds
        or sentence.says(r"up\s?to\b", start, at)
        or (last and "to" in kinds and "effective" not in kinds)
    ):
        return Day(at, day, "until")
    if "effective" in kinds or sentence.word(at + 1) in ("onwards", "onward"):
        return Day(at, day, "in_force", True)
    if last and sentence.word(at - 1) in (",", "and"):
        return last._replace(at=at, day=day)
    if earlier and sentence.word(at - 1) == "and" and earlier[-1].role == "in_force":
        return earlier[-1]._replace(at=at, day=day)
    is_from = "from" in kinds or _follows_from(phrase, at)
    is_on = {"on", "at", "after"}.intersection(sentence.lower[start:at]) and phrase.cued(*_ACTS)
    return Day(at, day, "in_force" if is_from or is_on else None)


def _is_moved(sentence: Sentence, at: int) -> bool:
    """True for the first day of "advanced from 28 June to 27 June"."""
    kinds, start = _cues_before(sentence, at)
    if "to" in kinds:
        return False  # what moves is a time, as in "extended from 5 pm to 6 pm from 3 June to 9 July"
    later = next((place for place, _ in sentence.tagged("DATE", at + 1, at + _REACH)), None)
    is_changed = any(one.end == start for one in sentence.cued("changes")) and sentence.word(start) == "from"
    return bool(is_changed and later and "to" in sentence.lower[at:later])


def _cues_before(sentence: Sentence, at: int) -> tuple[set[str], int]:
    """The kinds of the cues that lead up to a date, and where they begin."""
    cues = sentence.cued(*_DATE_CUES, end=at)
    kinds: set[str] = set()
    while at > 0:
        if ending := [one for one in cues if one.end == at]:
            kinds |= {one.key for one in ending}
            at = ending[0].start
        elif "effective" in kinds and sentence.tag(at - 1) == "TIME":
            break
        elif (
            sentence.word(at - 1) in _FILLERS
            or sentence.tag(at - 1) == "TIME"
            or _is_a_time_zone(sentence, at - 1)
        ):
            at -= 1
        else:
            break
    return kinds, at


def _is_a_time_zone(sentence: Sentence, at: int) -> bool:
    return any(sentence.tag(at - back) == "TIME" for back in (1, 2, 3)) and (
        sentence.tokens[at][0].isupper() or sentence.word(at) == "time"
    )


def _follows_from(phrase: Phrase, at: int) -> bool:
    cues = phrase.cued("from", "effective", start=max(at - _REACH - 1, 0), end=at)
    return bool(cues) and all(phrase.sentence.tag(place) == "WORD" for place in range(cues[-1].end, at))
