"""A circular's deadlines as events, less those that another event tells already."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ....model.calendar import CalendarEvent, event_id
from ....model.circular import Circular, Obligation
from ....model.dates import find_dates, spoken
from .day_rules import only_day_in
from .filed_circular import Filed, stands_on

_ONLY_DATES_IT = re.compile(r"\beffect|\bin(?:to)? force|\bapplicable|\bappl(?:y|ies)\b", re.I)
_A_DUTY = re.compile(
    r"\b(?:members?|brokers?|participants?|must|advised|required|requested|(?:by|till|until) \w* ?\d+)\b",
    re.I,
)


def deadlines_of(filed: Filed, starts: Sequence[CalendarEvent]) -> Iterator[CalendarEvent]:
    standing, seen = filed.standing(), Counter[str]()
    for one in filed.report.circulars[0].obligations:
        words = _without_its_days(one.text)
        seen[words] += 1
        if not one.due or _is_told_already(one, filed, starts):
            continue
        day, what = filed.corrected(one.due), one.text
        if standing.moved_to and standing.by and is_only_a_deadline(filed):
            day = standing.moved_to
        elif standing.moved_to and standing.by and day < standing.moved_to:
            what = f"Check this day, since the circular is deferred to {spoken(standing.moved_to)}: {what}"
        if not any(found.iso == str(day) for found in find_dates(one.text)) and day == standing.moved_to:
            what = f"Moved to this day: {what}"
        elif day != one.due:
            what = f"Corrected to this day: {what}"
        if stands_on(day, standing):
            identity = event_id("deadline", filed.key, words, seen[words])
            kind = "effective" if _only_says_when(one) else "deadline"
            said, symbols = filed.said.with_mark(one.entered), _contracts_of(filed.circular)
            yield said.event(identity, day, kind, what, symbols, one.source)


def _is_told_already(duty: Obligation, filed: Filed, starts: Sequence[CalendarEvent]) -> bool:
    circular = filed.circular
    if any((one.until, one.source) == (duty.due, duty.source) for one in circular.deferrals):
        return True
    days = {*(one.date for one in starts), *(one.until for one in circular.deferrals)}
    days |= {circular.effective_date} if circular.deferrals else set()
    days |= {only_day_in(words) for one in circular.corrections for words in (one.old, one.new)}
    return duty.due in days and _only_says_when(duty)


def _only_says_when(duty: Obligation) -> bool:
    """True if something takes effect on its day, and nobody is told to act."""
    return not duty.entered and bool(_ONLY_DATES_IT.search(duty.text)) and not _A_DUTY.search(duty.text)


def _contracts_of(circular: Circular) -> list[str]:
    """Empty unless all that it changes is of named contracts."""
    if circular.proposals or not all(one.symbols for one in circular.amendments):
        return []
    named = [one.symbol for one in (*circular.specs, *circular.launches)]
    return list(dict.fromkeys([*(symbol for one in circular.amendments for symbol in one.symbols), *named]))


def _without_its_days(text: str) -> str:
    for found in reversed(find_dates(text)):
        text = text[: found.start] + text[found.end :]
    return "".join(filter(str.isalpha, text)).casefold()


def is_only_a_deadline(filed: Filed) -> bool:
    """If such a circular is deferred, its deadline is what moves."""
    circular = filed.circular
    days = {one.due for one in circular.obligations if one.due}
    return len(days) == 1 and not (circular.effective_date or circular.amendments or circular.specs)
