"""Which days of one sentence are deadlines."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from ..spans.sentences import Sentence
from .cues import Mark, Role, Wording, last_place, pattern, role_of, shows, wording_of
from .relative_dates import counted_days

MAY_SET_A_DAY = re.compile(r"\d|hour|day|week|fortnight|month|year|immediate|tomorrow|date", re.IGNORECASE)
_PAST_ASIDE = r"\b(?:which|who|that|as) {past}"
_NO_DEADLINE: tuple[Role, ...] = ("cited", "old", "period", "expiry")


@dataclass(frozen=True, slots=True)
class Setting:
    """What the rest of the letter says. If it `moves_dates`, the dates that it recounts are the old ones.

    That takes a search of every sentence, and is asked only of a letter with a day that may be due.
    """

    issued: date | None
    effective: date | None
    moves_dates: Callable[[], bool]


def moves_dates(sentences: Sequence[Sentence]) -> bool:
    return any(shows("moves_a_date", one.text.lower()) for one in sentences)


def due_days(sentence: Sentence, setting: Setting, lead_in: str = "") -> list[date | None]:
    """In order. `lead_in` is the wording of what introduces the sentence, if it is an item or a cell."""
    wording = wording_of(sentence)
    counted = list(counted_days(wording, setting.issued, setting.effective))
    is_ahead = any(one.day >= (setting.issued or date.min) for one in wording.tagged("DATE"))
    if not (counted or is_ahead) or _only_informs(wording.text):
        return []
    days: list[tuple[int, date | None]] = [
        (one.start, one.due)
        for one in counted
        if _binds(f"{lead_in} {wording.text}", one.due) and not is_recounted(wording, one.start, setting)
    ]
    days += [
        (mark.start, mark.day)
        for mark in _named_days(wording, setting, lead_in)
        if not any(one.start <= mark.start < one.end for one in counted)
    ]
    ahead = [
        due
        for at, due in sorted(days, key=lambda one: one[0])
        if (due or date.max) >= (setting.issued or date.min) and not shows("example", wording.text[:at])
    ]
    return list(dict.fromkeys(ahead))


def is_recounted(wording: Wording, at: int, setting: Setting) -> bool:
    """Whether the words up to here tell what was laid down before, and no longer holds."""
    before = re.sub(r", which [^,]*,", "", wording.text[:at])
    ahead, decided = last_place("ahead", before), last_place("decides", before)
    if last_place("lapsed", before) > max(ahead, decided):
        return True
    if not setting.moves_dates():
        return not setting.issued and last_place("past", before) > ahead
    if decided >= 0:
        return last_place("past", before) > decided and not pattern(_PAST_ASIDE).search(before, decided)
    return last_place("recounts", before) > last_place("directs", before)


def _only_informs(text: str) -> bool:
    return shows("news", text) or (shows("finding", text) and not shows("sanction", text))


def _binds(text: str, due: date | None) -> bool:
    return shows("duty", text) or (due is not None and (shows("starts", text) or shows("act", text)))


def _named_days(wording: Wording, setting: Setting, lead_in: str) -> Iterator[Mark]:
    role: Role | None = None
    previous = 0
    for mark in wording.tagged("DATE"):
        is_listed = previous and pattern(r"\s*(?:,|,? and|&|or)\s*").fullmatch(
            wording.text, previous, mark.start
        )
        own = role_of(wording, mark)
        role, previous = own or (role if is_listed and role != "old" else None), mark.end
        # In a table that has lost its columns, the old day stands just before the new.
        is_replaced = pattern(r"[ |]+DATE").match(wording.text, mark.end) and setting.moves_dates()
        if role in _NO_DEADLINE or is_replaced or is_recounted(wording, mark.start, setting):
            continue
        if _is_due(role, wording.text, lead_in):
            yield mark


def _is_due(role: Role | None, text: str, lead_in: str) -> bool:
    whole = f"{lead_in} {text}"
    if role in ("new", "by", "from"):
        return True
    if role in ("until", "after"):
        asks = shows("act", whole) or shows("timetable", lead_in) or shows("starts", text)
        return (
            asks or (role == "after" and shows("ahead", whole)) or shows("duty", whole.replace("shall", ""))
        )
    if shows("other_head", text) and not shows("act", text):
        return False
    return shows("duty", text) or (not shows("other_head", lead_in) and announces_days(lead_in))


def announces_days(lead_in: str) -> bool:
    is_open = "DATE" not in lead_in and shows("starts", lead_in)
    return shows("timetable", lead_in) or is_open or (shows("duty", lead_in) and shows("act", lead_in))
