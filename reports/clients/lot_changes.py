"""The lots and the rates, before and after, that a margin or lot change can be worked out from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from ...model.archive import HeldField, TermsInForce
from ...model.base import Value
from ...model.quantities import figure_key
from .contract_changes import ContractChange, states_a_floor
from .quotation import Quotation, converts, quotation_of
from .sentences import subject_of

LOT, LEVY, INITIAL = "trading_unit", "additional_margin", "initial_margin"
_MARGINS = (INITIAL, "extreme_loss_margin", LEVY, "delivery_period_margin")
_BOTH = ("long", "short")

# A contract's terms on a day, for an expiry or else for the farthest.
TermsOn = Callable[[date, str | None], TermsInForce | None]


@dataclass(frozen=True, slots=True)
class Rates:
    """In percent. With no `old`, `new` is a margin that is imposed, or with `is_further` one more step."""

    name: str
    old: Decimal | None
    new: Decimal
    side: str | None = None
    is_further: bool = False
    is_minimum: bool = False


@dataclass(frozen=True, slots=True)
class LotChange:
    """With no `rates`, it is the lot's value that changes."""

    change: ContractChange
    quotation: Quotation
    old_lot: Value
    new_lot: Value
    rates: Rates | None
    notes: Sequence[str]


def may_be_priced(change: ContractChange) -> bool:
    """Not for options alone: their margin and their value do not follow from their own price."""
    is_figure = change.part == "term" and change.new is not None and change.new.number is not None
    is_live = change.status == "standing" and bool(change.symbol and change.reach.day)
    return change.field in (LOT, *_MARGINS) and is_figure and is_live and change.instrument != "options"


def lot_changes(changes: Sequence[ContractChange], terms_on: TermsOn) -> list[LotChange]:
    """Of one circular's changes to one contract, those whose lot, units and old value are known.

    All of them are priced for the same amount, so that one price serves.
    """
    own = sorted(filter(may_be_priced, changes), key=lambda one: one.reach.day or date.min)
    found = [one for change in own for one in _Change(change, own, terms_on).worked_out()]
    return [one for one in found if figure_key(one.quotation.per) == figure_key(found[-1].quotation.per)]


class _Change:
    def __init__(self, change: ContractChange, others: Sequence[ContractChange], terms_on: TermsOn) -> None:
        self._change, self._terms_on = change, terms_on
        self._together = [one for one in others if one.reach == change.reach]
        reach = change.reach
        self._day = reach.day or date.min
        # Where no expiry is named, the contract that is running.
        running = None if reach.new_contracts_only else f"{self._day:%Y-%m}"
        expiry = reach.from_expiry or reach.to_expiry or running
        after, before = terms_on(self._day, expiry), terms_on(self._day - timedelta(days=1), expiry)
        self._exchange = after.exchange if after else None
        self._before, self._after = (one.fields if one else {} for one in (before, after))
        # What is held is the monthly series', which need not be another series' old value.
        if reach.scope and "monthly" not in reach.scope:
            self._before = {}

    def worked_out(self) -> Iterator[LotChange]:
        change, (old_lot, new_lot) = self._change, self._lots()
        quotation = new_lot and quotation_of(self._after, new_lot, self._exchange)
        if not (quotation and new_lot):
            return
        if not old_lot or not converts(old_lot, quotation.per):
            return
        base = LotChange(change, quotation, old_lot, new_lot, None, list(self._notes(new_lot)))
        if change.field != LOT:
            yield from (replace(base, rates=one) for one in self._rates())
            return
        yield base
        rate = _percent(_term(self._after, INITIAL, "minimum"))
        if rate and not any(one.field == INITIAL for one in self._together):
            old = _percent(_term(self._before, INITIAL, "minimum")) or rate
            is_minimum = states_a_floor(self._after[INITIAL].text)
            yield replace(base, rates=Rates("initial margin", old, rate, is_minimum=is_minimum))

    def _lots(self) -> tuple[Value | None, Value | None]:
        held = _term(self._after, LOT, "size")
        changes = [one for one in (self._change, *self._together) if one.field == LOT]
        if not changes:
            return held, held
        one, was = changes[0], _term(self._before, LOT, "size")
        old, new = one.old or was, one.total if one.increment else one.new
        # A letter may leave out the unit that the specification has.
        return _in_full(old, was), _in_full(new, held)

    def _rates(self) -> Iterator[Rates]:
        change = self._change
        clause = self._after.get(change.field)
        words = f"{change.context} {clause.text if clause else ''}"
        is_minimum = change.field != LEVY and states_a_floor(words)
        if (new := _percent(change.new)) is None:
            return
        rates = Rates(subject_of(change), None, new, change.side, is_minimum=is_minimum)
        if change.increment:
            total = _percent(change.total)
            yield replace(rates, old=total - new, new=total) if total else replace(rates, is_further=True)
        elif change.old or change.field != LEVY:
            old = _percent(change.old or _term(self._before, change.field, change.term or ""))
            yield from [] if old is None else [replace(rates, old=old)]
        else:
            yield from self._levies(rates)

    def _levies(self, rates: Rates) -> Iterator[Rates]:
        """With no old rate stated, against the one that was held: for each side, if they differ."""
        sides = [rates.side] if rates.side in _BOTH else _BOTH
        pairs = {
            side: (_term(self._before, LEVY, side or ""), _term(self._after, LEVY, side or ""))
            for side in sides
        }
        is_alike = len({tuple(map(_percent, pair)) for pair in pairs.values()}) == 1
        for side, (was, now) in list(pairs.items())[: 1 if is_alike else None]:
            # A withdrawal may leave an earlier levy standing.
            old, new = _percent(was) or None, rates.new or _percent(now) or Decimal(0)
            if old or rates.new:
                yield replace(rates, old=old, new=new, side=rates.side if is_alike else side)

    def _notes(self, lot: Value) -> Iterator[str]:
        if self._change.is_by_ocr:
            yield "The change was read by OCR, so hold its figures against the original."
        if any(one.field == LOT for one in self._together):
            return
        if origin := self._after[LOT].term_circulars.get("size") or self._after[LOT].circular:
            yield f"The lot of {lot.text} is from {origin}."
        farthest = None if self._change.reach.to_expiry else self._terms_on(self._day, None)
        later = _term(farthest.fields, LOT, "size") if farthest else None
        if later and figure_key(later) != figure_key(lot):
            yield f"Later expiries have a lot of {later.text}, which this sum is not for."


def _term(fields: dict[str, HeldField], field: str, term: str) -> Value | None:
    return fields[field].terms.get(term) if field in fields else None


def _in_full(lot: Value | None, held: Value | None) -> Value | None:
    return held if lot and not lot.unit and held and held.unit and _opens(held, lot) else lot


def _opens(held: Value, bare: Value) -> bool:
    return held.text.split()[0].replace(",", "") == bare.text.replace(",", "")


def _percent(rate: Value | None) -> Decimal | None:
    """Nil is nil in any unit."""
    return rate.number if rate and (rate.unit == "%" or rate.number == 0) else None
