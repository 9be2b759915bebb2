"""A circular as dated events in the lives of contracts, once later circulars have had their say."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product
from typing import NamedTuple

from ...model.archive import Origin
from ...model.base import Frozen
from ...model.circular import Amendment, Circular, Correction, Instrument, Spec
from ...model.dates import first_day
from ...model.order_of_issue import in_natural_order, in_order_of_issue
from ...model.report import Status

LEVY = "additional_margin"


class Contract(NamedTuple):
    exchange: str
    symbol: str
    instrument: Instrument


class Standing(NamedTuple):
    """What later circulars did to one. It takes effect on `moved_to`, if set, and ends on `until`."""

    status: Status = "standing"
    by: str | None = None
    moved_to: date | None = None
    until: date | None = None


class Event(Frozen):
    """One of `spec`, `amendment` and `correction`. Events sort by `order`, whenever they arrived.

    With `spares_running`, it is for contracts that are listed from its day on.
    """

    contract: Contract
    owner: str
    order: str
    origin: Origin
    status: Status
    until: date | None
    spec: Spec | None = None
    amendment: Amendment | None = None
    correction: Correction | None = None
    spares_running: bool = False

    @property
    def first_expiry(self) -> str:
        """No earlier expiry is affected. What expires in the month of a change was listed before it."""
        dated, day = self.spec or self.amendment, self.origin.since
        if dated and dated.from_expiry:
            return dated.from_expiry
        return f"{day.year + day.month // 12}-{day.month % 12 + 1:02}" if self.spares_running and day else ""

    @property
    def is_levy(self) -> bool:
        """An additional margin is a line of events of its own: a new specification does not end it."""
        return bool(self.amendment and self.amendment.field == LEVY and self.amendment.new.number is not None)

    @property
    def replaces_all(self) -> bool:
        """True if nothing before it in its line has any bearing on the latest terms after it."""
        one = self.amendment
        if self.until or not (one and self.is_levy):
            return bool(self.spec) and not self.until
        is_for_all = one.side in (None, "both") and not (one.to_expiry or self.first_expiry)
        # A withdrawal may be of one layer only.
        return is_for_all and not one.increment and bool(one.new.number)

    def in_force(self, day: date) -> bool:
        return (self.origin.since or date.min) <= day and (self.until is None or day < self.until)


def standing_of(circular: Circular, later: Sequence[Circular], symbol: str | None = None) -> Standing:
    """Of the whole circular, or for one of its contracts.

    The last word wins. What was put off before it began never comes into force.
    """
    own = {
        *(spec.symbol for spec in circular.specs),
        *(name for one in circular.amendments for name in one.symbols),
    }
    standing = Standing()
    for other in sorted(later, key=in_order_of_issue):
        for one in other.corrections:
            is_of_date = circular.effective_date and first_day(one.old) == circular.effective_date
            if circular.is_meant_by(one.circular, other) and is_of_date and not one.field:
                standing = standing._replace(moved_to=first_day(one.new))
        for act in [act for act in other.deferrals if circular.is_meant_by(act.circular, other)]:
            named = own.intersection(act.symbols)
            if named and named != own and symbol not in named:
                continue
            start = standing.moved_to or circular.effective_date
            start = start or (circular.date if act.kind == "withdrawn" else None)
            end = (other.effective_date if act.kind == "withdrawn" else None) or other.date
            if act.until:
                standing = Standing(moved_to=act.until, by=other.number)
            else:
                had_begun = start and end and start < end and not standing.until
                standing = Standing(act.kind, other.number, standing.moved_to, end if had_begun else date.min)
    return standing


def events_of(key: str, circular: Circular, later: Sequence[Circular]) -> list[Event]:
    """`later` are the circulars that defer, withdraw or correct this one."""
    events: list[Event] = []

    def add(symbol: str, instrument: Instrument, origin: Origin, source: Circular, **content: object) -> None:
        standing = standing_of(circular, later, symbol)
        number = in_natural_order(source.number or key)
        order = f"{origin.since or ''} {source.date or ''} {number} {len(events):05}"
        contract = Contract(circular.exchange or "", symbol, instrument)
        shared = {"contract": contract, "owner": key, "order": order, "origin": origin}
        events.append(
            Event.model_validate(shared | {"status": standing.status, "until": standing.until} | content)
        )

    def origin(symbol: str, stated: date | None) -> Origin:
        return origin_of(circular, standing_of(circular, later, symbol), stated)

    # On one day: the specification as it was, then the letter, then the annexure, which has the last word.
    for spec in (spec for spec in circular.specs if spec.role == "existing"):
        start = min(
            filter(None, [circular.date, origin(spec.symbol, circular.effective_date).since]), default=None
        )
        add(
            spec.symbol,
            spec.instrument,
            origin_of(circular, Standing(), None).but(since=start),
            circular,
            spec=spec,
        )
    for one in circular.amendments:
        for symbol, instrument in product(one.symbols, one.instruments):
            start = origin(symbol, one.effective_date).but(entered=one.entered)
            add(symbol, instrument, start, circular, amendment=one, spares_running=one.new_contracts_only)
    for spec in (spec for spec in circular.specs if spec.role != "existing"):
        spared = {
            one.new_contracts_only for one in circular.amendments if one.covers(spec.symbol, spec.instrument)
        }
        start = origin(spec.symbol, circular.effective_date)
        add(spec.symbol, spec.instrument, start, circular, spec=spec, spares_running=spared == {True})
    starts = {event.contract: event.origin.since for event in events}
    for other, correction in _corrections(circular, later):
        for (_, symbol, instrument), start in starts.items():
            since = max(filter(None, [other.date, start]), default=None)
            corrector = Origin(number=other.number, issuer=other.issuer, since=since, date_assumed=False)
            add(symbol, instrument, corrector, other, correction=correction)
    return events


def origin_of(circular: Circular, standing: Standing, stated: date | None) -> Origin:
    """With no stated day, that of issue is assumed. A deferral to a new day moves all earlier days."""
    day = stated
    if standing.moved_to and (
        stated in (None, circular.effective_date) or (stated and stated < standing.moved_to)
    ):
        day = standing.moved_to
    return Origin(
        number=circular.number, issuer=circular.issuer, since=day or circular.date, date_assumed=day is None
    )


def _corrections(circular: Circular, later: Sequence[Circular]) -> Iterator[tuple[Circular, Correction]]:
    for other in sorted(later, key=lambda one: in_natural_order(one.number)):
        own = (one for one in other.corrections if circular.is_meant_by(one.circular, other) and one.old)
        yield from ((other, one.but(circular=circular.number)) for one in own)
