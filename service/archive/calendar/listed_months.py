"""What one circular says of contracts' months: which are listed, and the clauses that fix their days."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from ....compare.terms.events import Contract, Event
from ....compare.terms.in_force import field_key
from ....model.base import Frozen, Source
from ....model.circular import Amendment, CalendarRow, Instrument, Launch, Spec
from ....model.dates import first_day
from .day_rules import month_after, only_day_in
from .filed_circular import Filed, Said
from .stated_days import first_day_of

LAUNCH, TENDER, EXPIRY = "contract_start_day", "tender_period", "last_trading_day"
CLAUSES = (LAUNCH, TENDER, EXPIRY)

_TENDER_START = re.compile(r"^(?!.*\b(?:end|last|clos|pay))(?=.*\b(?:tender|staggered))", re.I)


class Listed(Frozen):
    """One contract of a month. `days` are those that are printed, by the clause that they are of."""

    launch_month: str | None = None
    days: dict[str, date] = {}
    source: Source


class Month(Frozen):
    """What a calendar or a letter says of one month of expiry. `clauses` are those printed beside it.

    A calendar that passes over the month lists nothing, and has the first and last of its `launches`.
    With `is_put_off`, a letter's launch has been deferred with no end, or withdrawn.
    """

    said: Said
    contract: Contract
    month: str
    position: str
    listed: list[Listed] = []
    clauses: dict[str, str] = {}
    launches: tuple[str, str] | None = None
    is_from_a_letter: bool = False
    is_put_off: bool = False


class Clause(Frozen):
    """A specification's or an amendment's words on a day, for the months from `first` to `last`.

    A change that is only a doubt is of no one contract, and has the `symbols` that it names.
    """

    said: Said
    contract: Contract
    field: str
    position: str
    text: str
    symbols: list[str] = []
    is_amendment: bool = False
    count: int | None = None
    instead_of: date | None = None
    since: date | None = None
    until: date | None = None
    first: str = ""
    last: str = "9999"
    source: Source


def months_of(filed: Filed, events: Sequence[Event]) -> Iterator[Month]:
    for event in (one for one in events if one.until != date.min):
        if event.spec and event.spec.calendar:
            yield from _in_a_calendar(filed, event, event.spec)
        elif (one := event.amendment) and one.field == EXPIRY and (month := _month_of_a_day(one)):
            yield _in_a_letter(filed, event.contract, month, Listed(source=one.source))
    for launch in (one for one in filed.circular.launches if one.expiry):
        yield from _launched(filed, launch)


def clauses_of(filed: Filed, events: Sequence[Event]) -> Iterator[Clause]:
    for event in (one for one in events if one.until != date.min):
        shared = {"said": filed.said, "contract": event.contract, "position": event.order}
        shared |= {"since": event.origin.since, "until": event.until, "first": event.first_expiry}
        if spec := event.spec:
            for field, text in _texts(filed, spec).items():
                own = spec.fields.get(field) or filed.circular
                place = {"source": own.source, "said": filed.said.with_mark(own.entered)}
                yield Clause.model_validate(shared | place | {"field": field, "text": text})
        elif (one := event.amendment) and field_key(one) in CLAUSES:
            yield Clause.model_validate({**shared, **_amended(filed, one)})


def _amended(filed: Filed, one: Amendment) -> Mapping[str, object]:
    is_a_count = one.new.unit == "day" and one.new.number and not one.increment
    month = _month_of_a_day(one)
    return {
        "said": filed.said.with_mark(one.entered),
        "field": one.field,
        "text": _corrected(filed, one.field, one.new.text),
        "is_amendment": True,
        "count": int(one.new.number or 0) if is_a_count else None,
        "instead_of": only_day_in(one.old.text) if one.old else None,
        "source": one.source,
    } | ({"first": month, "last": month} if month else {"last": one.to_expiry or "9999"})


def _month_of_a_day(one: Amendment) -> str | None:
    """An amendment that names a day is for one month of expiry."""
    if not (day := only_day_in(one.new.text)):
        return None
    was = only_day_in(one.old.text) if one.old else None
    return one.from_expiry or (str(was or day)[:7] if one.field != LAUNCH else "none")


def _texts(filed: Filed, spec: Spec) -> dict[str, str]:
    """Working days are counted from Monday to Friday, so a longer week leaves no rule."""
    week = " ".join(
        one.text for key, one in spec.fields.items() if key in ("trading_period", "trading_session")
    )
    fields = {} if re.search(r"\bsat|\bsun", week, re.I) else spec.fields
    return {key: _corrected(filed, key, fields[key].text) if key in fields else "" for key in CLAUSES}


def _corrected(filed: Filed, field: str, text: str) -> str:
    for one in filed.corrections:
        if one.old and one.field in (None, field):
            text = re.sub(rf"(?<!\w){re.escape(one.old)}(?!\w)", one.new.replace("\\", ""), text)
    return text


def _in_a_calendar(filed: Filed, event: Event, spec: Spec) -> Iterator[Month]:
    by_month: dict[str, list[Listed]] = {}
    for row in sorted(spec.calendar, key=lambda row: row.expiry):
        by_month.setdefault(row.expiry[:7], []).append(_listed(filed, row))
    launches = sorted(row.launch[:7] for row in spec.calendar if row.launch)
    span = (launches[0], launches[-1]) if launches else None
    texts, issued = _texts(filed, spec), str(filed.circular.date or "")[:7]
    month, last = min(by_month), min(max(by_month), str(event.until or date.max)[:7])
    while month <= last:
        listed = by_month.get(month, [])
        printed = {field: texts[field][:400] for one in listed for field in one.days}
        shared = Month(said=filed.said, contract=event.contract, month=month, position=event.order)
        if printed or month >= issued:
            yield shared.but(listed=listed, clauses=printed) if listed else shared.but(launches=span)
        month = month_after(month)


def _listed(filed: Filed, row: CalendarRow) -> Listed:
    tender = next((text for head, text in row.other.items() if _TENDER_START.search(head)), "")
    printed = {LAUNCH: row.launch or "", TENDER: tender, EXPIRY: row.expiry}
    days = {key: filed.corrected(day, key) for key, text in printed.items() if (day := first_day(text))}
    return Listed(
        launch_month=str(days.get(LAUNCH) or row.launch or "")[:7] or None, days=days, source=row.source
    )


def _launched(filed: Filed, launch: Launch) -> Iterator[Month]:
    circular = filed.circular
    day = first_day_of(filed, launch.symbol, launch.first_day)
    listed = Listed(
        launch_month=day and str(day)[:7], days={LAUNCH: day} if day else {}, source=launch.source
    )
    is_put_off = not day and filed.standing(launch.symbol).status != "standing"
    subject = (circular.subject or "").lower()
    annexed: set[Instrument] = {one.instrument for one in circular.specs if one.symbol == launch.symbol}
    named: Instrument = "options" if "option" in subject else "futures"
    for instrument in annexed or (named,):
        contract = Contract(circular.exchange or "", launch.symbol, instrument)
        yield _in_a_letter(filed, contract, launch.expiry[:7], listed).but(is_put_off=is_put_off)


def _in_a_letter(filed: Filed, contract: Contract, month: str, listed: Listed) -> Month:
    shared = Month(said=filed.said, contract=contract, month=month, position=filed.position)
    return shared.but(listed=[listed], is_from_a_letter=True)
