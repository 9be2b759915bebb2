"""The days that one circular states for itself: when it takes effect, its levy's steps and its deadlines."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ....compare.events import LEVY, Standing, in_natural_order, origin_of, standing_of
from ....model.base import Frozen, Source
from ....model.calendar import CalendarEvent, EventKind, event_id
from ....model.circular import Circular, Correction, Obligation
from ....model.dates import find_dates, first_day, spoken
from ....model.entered import Entered
from ....model.report import Report, StatedChange
from ....reports.phrases import listed, qualifier, when
from .day_rules import only_day_in

_ONLY_DATES_IT = re.compile(r"\beffect|\bin(?:to)? force|\bapplicable|\bappl(?:y|ies)\b", re.I)
_A_DUTY = re.compile(
    r"\b(?:members?|brokers?|participants?|must|advised|required|requested|(?:by|till|until) \w* ?\d+)\b",
    re.I,
)
_CHANGES_IN_WORDS = 3


class Said(Frozen):
    """The circular that fixes a day."""

    key: str
    circular: str | None = None
    exchange: str | None = None
    fixed_on: date | None = None
    entered: Entered | None = None

    def with_mark(self, entered: Entered | None) -> "Said":
        if not entered:
            return self
        return self.but(entered=entered, fixed_on=max(self.fixed_on or date.min, entered.at.date()))

    def event(
        self, id: str, day: date, kind: EventKind, what: str, symbols: Sequence[str], source: Source
    ) -> CalendarEvent:
        shared = {"id": id, "date": day, "kind": kind, "what": what, "symbols": symbols, "source": source}
        return CalendarEvent.model_validate(dict(self) | shared)


@dataclass(frozen=True, slots=True)
class Filed:
    """A circular with its report, and the `later` ones that defer, withdraw or correct it."""

    key: str
    circular: Circular
    later: Sequence[Circular]
    report: Report
    is_held: Callable[[str], bool]

    @property
    def said(self) -> Said:
        own = self.circular
        last = max(filter(None, [one.date for one in (own, *self.later)]), default=None)
        return Said(key=self.key, circular=own.number, exchange=own.exchange, fixed_on=last).with_mark(
            own.entered
        )

    @property
    def position(self) -> str:
        return f"{self.circular.date or ''} {in_natural_order(self.key)}"

    @property
    def corrections(self) -> list[Correction]:
        later = sorted(self.later, key=lambda one: one.date or date.min)
        return [one for by in later for one in by.corrections if self.circular.is_meant_by(one.circular, by)]

    def standing(self, symbol: str | None = None) -> Standing:
        return standing_of(self.circular, self.later, symbol)

    def corrected(self, day: date, field: str | None = None) -> date:
        """A correction that names a clause is of that clause's days alone."""
        for one in self.corrections:
            if one.field in (None, field) and only_day_in(one.old) == day:
                day = only_day_in(one.new) or day
        return day


class Stated(NamedTuple):
    """With no `event`, the circular calls off the one that has this `id`."""

    id: str
    event: CalendarEvent | None


class _Start(NamedTuple):
    """One contract's part in what takes effect on a day."""

    day: date
    kind: EventKind
    identity: object
    symbol: str
    words: str
    source: Source
    entered: Entered | None = None


def stated_days(filed: Filed) -> list[Stated]:
    starts = list(_starting(filed))
    events = [*starts, *_new_products(filed), *_ending(filed), *_deadlines(filed, starts)]
    return [*(Stated(one.id, one) for one in events), *_of_circulars_not_held(filed)]


def put_off_by_date(exchange: str | None, issued: str) -> str:
    """The id of the row that is left by a deferral which knows a circular only by its date."""
    return event_id("put off", exchange, issued)


def _stands_on(day: date, standing: Standing) -> bool:
    return day < (standing.until or date.max)


def _starting(filed: Filed) -> Iterator[CalendarEvent]:
    """One event for each day and kind. The first has the same id whatever it holds."""
    groups: dict[tuple[date, EventKind], list[_Start]] = {}
    for one in [*_changes(filed), *_specifications(filed)] or _whole_circular(filed):
        groups.setdefault((one.day, one.kind), []).append(one)
    for at, ((day, kind), group) in enumerate(groups.items()):
        if group := [one for one in group if _stands_on(day, filed.standing(one.symbol or None))]:
            identity = event_id("start", filed.key, *([group[0].identity] if at else []))
            symbols = list(dict.fromkeys(one.symbol for one in group if one.symbol))
            said = filed.said.with_mark(next((one.entered for one in group if one.entered), None))
            yield said.event(identity, day, kind, _in_words(group), symbols, group[0].source)


def _changes(filed: Filed) -> Iterator[_Start]:
    steps = Counter[tuple[str, str]]()
    for one in filed.report.amendments:
        for symbol in one.symbols or [""]:
            steps[one.field, symbol] += 1
            if one.effective_date and not one.date_assumed:
                identity = (one.field, symbol, steps[one.field, symbol])
                kind = "levy" if one.field == LEVY else "effective"
                day = filed.corrected(one.effective_date)
                yield _Start(
                    day, kind, identity, symbol, _change_in_words(one, symbol), one.source, one.entered
                )


def _specifications(filed: Filed) -> Iterator[_Start]:
    """One that is only printed beside a launch, or beside the letter's own changes, is no event."""
    circular = filed.circular
    told = {symbol for one in circular.amendments for symbol in one.symbols}
    revised = {
        one.symbol for one in filed.report.comparisons if any(c.severity != "routine" for c in one.changes)
    }
    told |= {one.symbol for one in circular.launches} - revised
    for spec in (one for one in circular.specs if one.role != "existing" and one.symbol not in told):
        origin = origin_of(circular, filed.standing(spec.symbol), circular.effective_date)
        if origin.since and not origin.date_assumed:
            words = "Revised specification" if spec.symbol in revised else "Specification"
            yield _Start(origin.since, "effective", spec.symbol, spec.symbol, words, circular.source)


def _whole_circular(filed: Filed) -> list[_Start]:
    """The day in a deferral or a correction is that of the circular which it acts on."""
    circular, day = filed.circular, filed.report.circulars[0].effective_date
    if not day or circular.launches or circular.deferrals or circular.corrections or circular.holidays:
        return []
    if _is_only_a_deadline(filed):
        return []
    return [_Start(day, "effective", "", "", circular.subject or circular.title, circular.source)]


def _is_only_a_deadline(filed: Filed) -> bool:
    """If such a circular is deferred, its deadline is what moves."""
    circular = filed.circular
    days = {one.due for one in circular.obligations if one.due}
    return len(days) == 1 and not (circular.effective_date or circular.amendments or circular.specs)


def _change_in_words(one: StatedChange, symbol: str) -> str:
    total = one.comes_to.get(symbol, one.total)
    if one.field == LEVY and one.new.number == 0:
        value = f"of {one.old.text} ends" if one.old else "ends"
    elif one.increment:
        value = f"rises by {one.new.text}" + (f" to {total.text}" if total else "")
    else:
        value = f"goes from {one.old.text} to {one.new.text}" if one.old else f"becomes {one.new.text}"
    notes = [
        one.field != LEVY and qualifier(one.term),
        one.instrument == "options" and "options",
        one.contract_class,
        one.scope,
        one.side in ("long", "short") and f"{one.side} side",
        one.new_contracts_only and "new contracts only",
        one.from_expiry
        and f"{'for' if one.to_expiry else 'from'} {when(None, one.from_expiry, one.to_expiry)}",
    ]
    remarks = "; ".join(note for note in notes if note and isinstance(note, str))
    return f"{one.label} {value}" + (f" ({remarks})" if remarks else "")


def _in_words(group: Sequence[_Start]) -> str:
    by_words: dict[str, list[str]] = {}
    for one in group:
        by_words.setdefault(one.words, []).append(one.symbol)
    is_for_all = len({frozenset(symbols) for symbols in by_words.values()}) == 1
    told = [
        words if is_for_all or not any(symbols) else f"{listed(filter(None, symbols))}: {words}"
        for words, symbols in by_words.items()
    ]
    more = len(told) - _CHANGES_IN_WORDS
    return "; ".join(told[:_CHANGES_IN_WORDS]) + (f"; and {more} more" if more > 0 else "")


def _new_products(filed: Filed) -> Iterator[CalendarEvent]:
    """A launch of a named month is among that month's days."""
    circular = filed.circular
    listed_days = {(spec.symbol, row.launch) for spec in circular.specs for row in spec.calendar}
    for one in (one for one in circular.launches if not one.expiry):
        day = first_day_of(filed, one.symbol, one.first_day)
        if day and (one.symbol, str(day)) not in listed_days:
            identity = event_id("launch", circular.exchange, one.symbol, filed.key)
            yield filed.said.event(identity, day, "launch", "Trading begins", [one.symbol], one.source)


def first_day_of(filed: Filed, symbol: str, stated: date | None) -> date | None:
    """Of a launch. None if no day is stated, or the launch is put off with no end."""
    standing = filed.standing(symbol)
    origin = origin_of(filed.circular, standing, stated or filed.circular.effective_date)
    day = filed.corrected(origin.since) if origin.since and not origin.date_assumed else None
    return day if day and _stands_on(day, standing) else None


def _ending(filed: Filed) -> Iterator[CalendarEvent]:
    """What was in force and is withdrawn from a stated day."""
    circular = filed.circular
    own = dict.fromkeys([*(symbol for one in circular.amendments for symbol in one.symbols)] or [""])
    ended: dict[Standing, list[str]] = {}
    for symbol in own:
        ended.setdefault(filed.standing(symbol or None), []).append(symbol)
    is_a_levy = {one.field for one in circular.amendments} == {LEVY}
    for standing, symbols in ended.items():
        by = next((one for one in filed.later if one.number == standing.by), None)
        if by and by.effective_date and by.effective_date == standing.until:
            what = f"{'Additional margin ends: ' if is_a_levy else ''}{circular.title} is {standing.status}"
            yield filed.said.event(
                event_id("end", filed.key, symbols[0]),
                by.effective_date,
                "levy" if is_a_levy else "effective",
                f"{what} by {by.title}",
                list(filter(None, symbols)),
                by.source,
            )


def _deadlines(filed: Filed, starts: Sequence[CalendarEvent]) -> Iterator[CalendarEvent]:
    standing, seen = filed.standing(), Counter[str]()
    for one in filed.report.circulars[0].obligations:
        words = _without_its_days(one.text)
        seen[words] += 1
        if not one.due or _is_told_already(one, filed, starts):
            continue
        day, what = filed.corrected(one.due), one.text
        if standing.moved_to and standing.by and _is_only_a_deadline(filed):
            day = standing.moved_to
        elif standing.moved_to and standing.by and day < standing.moved_to:
            what = f"Check this day, since the circular is deferred to {spoken(standing.moved_to)}: {what}"
        if not any(found.iso == str(day) for found in find_dates(one.text)) and day == standing.moved_to:
            what = f"Moved to this day: {what}"
        elif day != one.due:
            what = f"Corrected to this day: {what}"
        if _stands_on(day, standing):
            identity = event_id("deadline", filed.key, words, seen[words])
            kind = "effective" if _only_says_when(one) else "deadline"
            said, symbols = filed.said.with_mark(one.entered), _contracts_of(filed.circular)
            yield said.event(identity, day, kind, what, symbols, one.source)


def _is_told_already(duty: Obligation, filed: Filed, starts: Sequence[CalendarEvent]) -> bool:
    circular = filed.circular
    if any(duty.due in (one.date, one.instead_of) for one in circular.holidays) and not _A_DUTY.search(
        duty.text
    ):
        return True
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


def _of_circulars_not_held(filed: Filed) -> Iterator[Stated]:
    """A deferral states the new day all the same, under the id that the circular itself will give it."""
    circular = filed.circular
    for one in (one for one in circular.deferrals if not filed.is_held(one.circular)):
        identity, event = event_id("start", one.circular), None
        if one.until:
            what = f"Deferred to this day: {one.circular}"
            event = filed.said.event(identity, one.until, "effective", what, one.symbols, one.source)
        yield Stated(identity, event)
        if issued := first_day(one.circular):
            yield Stated(put_off_by_date(circular.exchange, str(issued)), None)
        if one.kind == "withdrawn" and (day := circular.effective_date):
            identity, what = event_id("end", one.circular, ""), f"{one.circular} is withdrawn"
            yield Stated(
                identity, filed.said.event(identity, day, "effective", what, one.symbols, one.source)
            )
