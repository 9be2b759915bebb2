"""What each increment of a circular comes to, and what each of its levies replaces."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date

from ...model.base import Value
from ...model.circular import Amendment, Circular
from ...model.quantities import figure_key
from ...model.vocabulary import Vocabulary
from .events import Event, events_of
from .in_force import Held, apply, field_key, held_on
from .levy_layers import lacks_its_base, outcome_of, sides_of, totals

Before = Callable[[Event], Iterable[Event]]


def totals_within(circular: Circular, vocabulary: Vocabulary) -> list[dict[str, Value]]:
    """For each amendment, as far as the circular alone tells. One with no symbols has its total under ""."""
    if not any(one.increment for one in circular.amendments):
        return [{} for _ in circular.amendments]
    named = [one.but(symbols=one.symbols or [f" {one.contract_class}"]) for one in circular.amendments]
    events = events_of("", circular.but(amendments=named, specs=[]), [])
    events.sort(key=lambda event: event.order, reverse=True)

    def before(event: Event) -> Iterable[Event]:
        line = (event.contract, event.is_levy)
        return (one for one in events if (one.contract, one.is_levy) == line and one.order < event.order)

    found = [totals_of(one, events, before, vocabulary) for one in named]
    return [
        by_symbol if one.symbols else dict(zip([""], by_symbol.values(), strict=False))
        for one, by_symbol in zip(circular.amendments, found, strict=True)
    ]


def totals_of(
    amendment: Amendment, events: Sequence[Event], before: Before, vocabulary: Vocabulary
) -> dict[str, Value]:
    """By symbol, where it is known. `before` gives an event's predecessors, the latest first."""
    return {
        event.contract.symbol: total
        for event in (events if amendment.increment else ())
        if event.amendment is amendment and (total := _total(event, amendment, before, vocabulary))
    }


def replaced_by(
    amendment: Amendment, events: Sequence[Event], before: Before, vocabulary: Vocabulary
) -> dict[str, Value]:
    """The known levy that a new one takes the place of, by symbol, if the letter gives no old rate."""
    found: dict[str, Value] = {}
    sets_a_rate = amendment.new.number and not (amendment.increment or amendment.old)
    for event in (one for one in events if sets_a_rate and one.amendment is amendment and one.is_levy):
        levies = _held_before(event, amendment, before, vocabulary).levies
        own = {side: levies.get(side, []) for side in sides_of(amendment)}
        if any(map(lacks_its_base, own.values())):
            continue
        sums = {side: [one for one in totals(layers) if one.number] for side, layers in own.items()}
        if any(sums.values()) and figure_key(rate := _as_one(sums)) != figure_key(amendment.new):
            found[event.contract.symbol] = rate
    return found


def _held_before(event: Event, amendment: Amendment, before: Before, vocabulary: Vocabulary) -> Held:
    # A deferred circular is still reported on as it would have applied.
    earlier = (one.but(until=None) if one.owner == event.owner else one for one in before(event))
    expiry = amendment.to_expiry if event.is_levy else None
    return held_on(event.origin.since or date.min, earlier, vocabulary, expiry)


def _total(event: Event, amendment: Amendment, before: Before, vocabulary: Vocabulary) -> Value | None:
    held = _held_before(event, amendment, before, vocabulary)
    apply(held, event, vocabulary)
    if not event.is_levy:
        return held.fields[field_key(amendment)].terms.get(amendment.term or "") or outcome_of(amendment)
    if all(lacks_its_base(held.levies[side]) for side in sides_of(amendment)):
        return None
    return _as_one({side: totals(held.levies[side]) for side in sides_of(amendment)})


def _as_one(sums: dict[str, list[Value]]) -> Value:
    """A figure if all sides have the same one, and otherwise words."""
    words = {side: " plus ".join(one.text for one in values) for side, values in sums.items()}
    if len(set(words.values())) > 1:
        return Value(text=" and ".join(f"{text} on the {side} side" for side, text in words.items() if text))
    side = next(iter(sums))
    return Value(text=words[side]) if sums[side][1:] else sums[side][0]
