"""A circular's report against the terms that were in force before it."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from ...model.base import Caution
from ...model.circular import Amendment, Circular, Spec
from ...model.dates import spoken
from ...model.hand_entries import HandEntry
from ...model.report import Comparison, Report, Reported, StatedChange, Unpaired
from ...model.vocabulary import Vocabulary
from ..by_hand.annexures import without_struck
from ..circulars import compare_circulars, unpaired_contract
from ..letter_against_annexure import (
    announcement_warnings,
    contradictions,
    is_same_figure,
    letter_differences,
    reported,
    stated_changes,
    verdict,
)
from ..outlines.replaced_texts import Earlier
from ..outlines.text_profiles import LONG
from ..specs.clauses import compare_specs
from ..specs.contract_versions import Version, compare_versions
from .events import Event, Standing, origin_of, standing_of
from .in_force import Held, field_key, held_on
from .increment_totals import Before, replaced_by, totals_of
from .levy_layers import outcome_of, sides_of


def report_on(
    circular: Circular,
    later: Sequence[Circular],
    events: Sequence[Event],
    before: Before,
    held_circular: Callable[[str], Circular | None],
    vocabulary: Vocabulary,
    entries: Sequence[HandEntry] = (),
) -> Report:
    """`before` gives an event's predecessors, the latest first; `held_circular` looks a number up.

    The circular is as its `entries` leave it. They may strike out what comparing finds, too.
    """
    pairs: list[tuple[Spec, Comparison]] = []
    unpaired: list[Unpaired] = []
    warnings = [*circular.warnings, *_missing_circulars(circular, held_circular)]
    for event in events:
        held = _held_before(event, before, vocabulary)
        if event.amendment:
            warnings += _stated_old_value(event, event.amendment, held, circular.title, vocabulary)
        elif event.spec and event.spec.role == "existing":
            warnings += _stated_old_terms(event.spec, held, circular.title, vocabulary)
        elif event.spec and held.base:
            version = Version(circular, event.spec)
            comparison = compare_versions(held.base.origin, held.as_spec(event.spec), version, vocabulary)
            dates = {"effective_date": event.origin.since, "date_assumed": event.origin.date_assumed}
            comparison, doubts = without_struck(comparison, entries)
            warnings += doubts
            pairs.append((event.spec, comparison.but(**dates, status=event.status)))
            if earlier := held_circular(held.base.owner):
                warnings += letter_differences(earlier, circular, vocabulary)
        elif event.spec:
            unpaired.append(unpaired_contract(Version(circular, event.spec), "new"))
    stated = [
        change.but(
            comes_to=change.comes_to | totals_of(one, events, before, vocabulary),
            replaces=replaced_by(one, events, before, vocabulary),
        )
        for one, change in zip(circular.amendments, stated_changes(circular, vocabulary), strict=True)
    ]
    struck = {fact.field for one in entries if one.kind == "strike" for fact in one.overrules}
    announcing = circular.but(announced=[one for one in circular.announced if one not in struck])
    warnings += [*contradictions(circular, stated), *announcement_warnings(announcing, pairs, vocabulary)]
    standing = standing_of(circular, later)
    standings = {
        event.contract.symbol: standing_of(circular, later, event.contract.symbol) for event in events
    }
    return Report(
        circulars=[_as_it_stands(reported(circular), standing)],
        comparisons=[comparison for _, comparison in pairs],
        amendments=[dated for one in stated for dated in _dated(one, circular, standing, standings)],
        unpaired=unpaired,
        warnings=list(dict.fromkeys([*warnings, *_moved(circular, standing, standings)])),
    )


def earlier_circulars(
    events: Sequence[Event],
    before: Before,
    held_circular: Callable[[str], Circular | None],
    vocabulary: Vocabulary,
) -> list[Earlier]:
    """Those with whose specifications a circular's own are compared."""
    symbols: dict[str, set[str]] = {}
    for event in (one for one in events if one.spec):
        base = _held_before(event, before, vocabulary).base
        if base and base.owner != event.owner:
            symbols.setdefault(base.owner, set()).add(event.contract.symbol)
    return [Earlier(key, one, sorted(own)) for key, own in symbols.items() if (one := held_circular(key))]


def reissue_warning(in_force: Circular, other: Circular, vocabulary: Vocabulary) -> Caution:
    elsewhere = "the text" if len(in_force.outline) >= LONG else "the letter"
    elsewhere += " or its annexures" if in_force.specs and in_force.outline else ""
    changes = [
        change
        for pair in compare_circulars(other.but(outline=[]), in_force, vocabulary).comparisons
        for change in (*pair.changes, *pair.to_check)
    ]
    told = [
        f"{one.label.lower()} {one.old.text} against {one.new.text}"
        if one.term and one.old and one.new
        else one.label.lower()
        for one in changes
    ]
    return Caution(
        code="reissue",
        message=f"{in_force.title} was reissued: {other.source.file} and {in_force.source.file} differ in "
        f"{'; '.join(dict.fromkeys(told)) or elsewhere}. Both are kept, and the second is applied. "
        "Check with the issuer which is current.",
    )


def _as_it_stands(circular: Reported, standing: Standing) -> Reported:
    """What was due on the day that it was to take effect moves with that day."""
    day = standing.moved_to or circular.effective_date
    obligations = [
        one.but(due=day) if one.due and one.due == circular.effective_date else one
        for one in circular.obligations
    ]
    return circular.but(
        status=standing.status, status_circular=standing.by, effective_date=day, obligations=obligations
    )


def _held_before(event: Event, before: Before, vocabulary: Vocabulary) -> Held:
    """A circular is not held against itself, save against its earlier steps and its "existing" annexure."""

    def counts(other: Event) -> bool:
        if other.owner != event.owner:
            return True
        if event.spec:
            return bool(other.spec)
        return other.spec.role == "existing" if other.spec else other.origin.since != event.origin.since

    # A deferred circular is still reported on as it would have applied.
    earlier = (
        one.but(until=None) if one.owner == event.owner else one for one in before(event) if counts(one)
    )
    return held_on(event.origin.since or date.min, earlier, vocabulary)


def _missing_circulars(
    circular: Circular, held_circular: Callable[[str], Circular | None]
) -> Iterator[Caution]:
    needed = [one.number for one in circular.references if one.builds_on]
    needed += [one.spec_circular for one in circular.launches if one.spec_circular]
    for number in dict.fromkeys(needed):
        if not held_circular(number):
            yield Caution(
                code="gap",
                message=f"{circular.title} amends or continues {number}, which is not in the archive.",
            )


def _stated_old_value(
    event: Event, one: Amendment, held: Held, title: str, vocabulary: Vocabulary
) -> Iterator[Caution]:
    clause = held.fields.get(field_key(one)) or held.fields.get(one.field)
    if not one.old or not clause or one.to_expiry:
        return
    spec = Spec(symbol=event.contract.symbol, name="", fields={one.field: clause})
    values = (one.old, outcome_of(one) or one.old)
    if event.is_levy:
        side = sides_of(one)[0]
        value, layers = clause.terms.get(side), held.levies.get(side, [])
        # The old rate may be one layer's: that which is withdrawn, or that below the letter's first step.
        is_of_a_layer = not one.new.number or (one.increment and clause.circular == event.origin.number)
        rates = [value, *(layer.rate for layer in layers if is_of_a_layer)] if value else []
        differs = rates and not any(is_same_figure(rate, stated) for rate in rates for stated in values)
    else:
        value = clause.terms.get(one.term or "")
        verdicts = {verdict(spec, one, stated, vocabulary) for stated in values}
        # A full clause may put a rule in other words than a letter does; an earlier letter would not.
        is_comparable = (
            "contradicts" in verdicts or not held.base or clause.circular != held.base.origin.number
        )
        differs = "agrees" not in verdicts and is_comparable
    if differs:
        yield Caution(
            code="gap",
            message=f"{title} gives {spec.symbol}'s {vocabulary.name_of(one.field).lower()} "
            f"as {one.old.text} "
            f"before the change, but the archive holds {value.text if value else clause.text} "
            f"({clause.circular}). A circular in between may be missing.",
        )


def _stated_old_terms(existing: Spec, held: Held, title: str, vocabulary: Vocabulary) -> Iterator[Caution]:
    changes = compare_specs(held.as_spec(existing), existing, vocabulary) if held.base else []
    if labels := dict.fromkeys(one.label.lower() for one in changes if one.field != "calendar"):
        yield Caution(
            code="gap",
            message=f"The existing specification of {existing.symbol} in {title} is not the one that the "
            f"archive holds: they differ in {', '.join(labels)}. A circular in between may be missing.",
        )


def _dated(
    stated: StatedChange, circular: Circular, whole: Standing, standings: dict[str, Standing]
) -> Iterator[StatedChange]:
    """The change with the day that it takes effect: once for each day, if a deferral split its contracts."""
    groups: dict[Standing, list[str]] = {} if stated.symbols else {whole: []}
    for symbol in stated.symbols:
        groups.setdefault(standings[symbol], []).append(symbol)
    for standing, symbols in groups.items():
        origin = origin_of(circular, standing, stated.effective_date)
        annexures = {symbol: said for symbol, said in stated.annexures.items() if symbol in symbols}
        yield stated.but(
            symbols=symbols,
            annexures=annexures,
            comes_to={name: total for name, total in stated.comes_to.items() if name in (symbols or [""])},
            replaces={name: rate for name, rate in stated.replaces.items() if name in symbols},
            status=standing.status,
            effective_date=origin.since,
            date_assumed=origin.date_assumed,
        )


def _moved(circular: Circular, whole: Standing, standings: dict[str, Standing]) -> Iterator[Caution]:
    parts = {f"For {symbol}, ": standing for symbol, standing in standings.items() if standing != whole}
    for lead, standing in ({"": whole} | parts).items():
        if standing.moved_to and standing.status == "standing":
            cause = f"is deferred by {standing.by} to" if standing.by else "is corrected to take effect on"
            yield Caution(
                code="moved", message=f"{lead}{circular.title} {cause} {spoken(standing.moved_to)}."
            )
        elif lead:
            yield Caution(
                code="moved", message=f"{lead}{circular.title} is {standing.status} by {standing.by}."
            )
