"""The days that one circular states for itself: when it takes effect, its levy's steps and its deadlines."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ....compare.terms.events import LEVY, Standing, origin_of
from ....model.base import Source
from ....model.calendar import CalendarEvent, EventKind, event_id
from ....model.dates import first_day
from ....model.entry_mark import Entered
from ....model.report import StatedChange
from ....reports.phrases import listed, qualifier, when, which_contracts
from .deadlines import deadlines_of, is_only_a_deadline
from .filed_circular import Filed, stands_on

_CHANGES_IN_WORDS = 3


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
    events = [*starts, *_new_products(filed), *_ending(filed), *deadlines_of(filed, starts)]
    return [*(Stated(one.id, one) for one in events), *_of_circulars_not_held(filed)]


def put_off_by_date(exchange: str | None, issued: str) -> str:
    """The id of the row that is left by a deferral which knows a circular only by its date."""
    return event_id("put off", exchange, issued)


def _starting(filed: Filed) -> Iterator[CalendarEvent]:
    """One event for each day and kind. The first has the same id whatever it holds."""
    groups: dict[tuple[date, EventKind], list[_Start]] = {}
    for one in [*_changes(filed), *_specifications(filed)] or _whole_circular(filed):
        groups.setdefault((one.day, one.kind), []).append(one)
    for at, ((day, kind), group) in enumerate(groups.items()):
        if group := [one for one in group if stands_on(day, filed.standing(one.symbol or None))]:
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
    if is_only_a_deadline(filed):
        return []
    return [_Start(day, "effective", "", "", circular.subject or circular.title, circular.source)]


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
        which_contracts(one),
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
    return day if day and stands_on(day, standing) else None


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
