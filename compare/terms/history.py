"""One contract's terms: on a given day, and step by step over time."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby

from ...model.archive import HeldField, History, Step, TermsInForce
from ...model.base import Caution, Value
from ...model.circular import Amendment, Spec
from ...model.dates import spoken
from ...model.entry_mark import Entered
from ...model.report import Change
from ...model.vocabulary import Vocabulary
from ..specs.clauses import compare_specs
from .events import LEVY, Contract, Event
from .in_force import Held, apply, field_key, held_on
from .levy_layers import lacks_its_base, outcome_of, sides_of


def terms_in_force(
    contract: Contract,
    day: date,
    expiry: str | None,
    lines: Sequence[Iterable[Event]],
    vocabulary: Vocabulary,
) -> TermsInForce | None:
    """`lines` are the contract's ordinary events and its levies, each the latest first."""
    held, levied = (held_on(day, line, vocabulary, expiry) for line in lines)
    fields = _with_levies(held, levied)
    if not (source := held.base or held.last or levied.last) or not fields:
        return None
    spec = held.as_spec(_bare(contract))
    return TermsInForce(
        symbol=spec.symbol,
        name=spec.name,
        instrument=spec.instrument,
        from_expiry=None if held.is_borrowed else spec.from_expiry,
        fields=fields,
        calendar=spec.calendar,
        circular=source.origin.number,
        exchange=contract.exchange or None,
        as_of=day,
        expiry=expiry,
        warnings=[*_doubts(held, fields, expiry), *_unknown_base(levied)],
    )


def history_of(contract: Contract, events: Sequence[Event], vocabulary: Vocabulary) -> History:
    """`events` are all of the contract's, in order."""
    steps: list[Step] = []
    lines: tuple[list[Event], list[Event]] = ([], [])
    for _, group in groupby(events, key=lambda event: (event.origin.number, event.origin.since)):
        own = list(group)
        first, day = own[0], own[0].origin.since or date.min
        states = [held_on(day, reversed(line), vocabulary) for line in lines]
        before, had_spec = (
            states[0].as_spec(_bare(contract)).but(fields=_with_levies(*states)),
            bool(states[0].base),
        )
        for event in own:
            apply(states[event.is_levy], event, vocabulary)
            lines[event.is_levy].append(event)
        after = states[0].as_spec(_bare(contract)).but(fields=_with_levies(*states))
        is_first = bool(states[0].base) and not had_spec
        dated = [one for event in own if (one := event.spec or event.amendment)]
        marks = _marks(own)
        steps.append(
            Step(
                circular=first.origin.number,
                effective_date=first.origin.since,
                date_assumed=first.origin.date_assumed,
                from_expiry=min((one.from_expiry or "" for one in dated), default="") or None,
                status=first.status,
                until=first.until if first.until != date.min else None,
                is_first_specification=is_first,
                changes=_changes(own, before, after, vocabulary, compares=had_spec),
                terms={key: clause.terms for key, clause in after.fields.items() if clause.terms},
                entered=marks[-1] if marks else None,
                entries=marks,
            )
        )
    return History(
        symbol=contract.symbol,
        exchange=contract.exchange or None,
        instrument=contract.instrument,
        steps=steps,
    )


def _marks(events: Sequence[Event]) -> list[Entered]:
    marks = [event.origin.entered for event in events]
    clauses = [one for event in events if event.spec for one in event.spec.fields.values()]
    marks += [mark for one in clauses for mark in (one.entered, *one.term_entries.values())]
    return [mark for _, mark in sorted({one.number: one for one in marks if one}.items())]


def _bare(contract: Contract) -> Spec:
    return Spec(symbol=contract.symbol, name=contract.symbol, instrument=contract.instrument, fields={})


def _with_levies(held: Held, levied: Held) -> dict[str, HeldField]:
    if not (levy := levied.fields.get(LEVY)):
        return dict(held.fields)
    clause = held.fields.get(LEVY)
    return held.fields | {
        LEVY: levy.but(text=f"{clause.text}\n{levy.text}", notes=clause.notes) if clause else levy
    }


def _changes(
    own: Sequence[Event], before: Spec, after: Spec, vocabulary: Vocabulary, *, compares: bool
) -> list[Change]:
    """What the terms show, where a specification is held; otherwise what the letter states."""
    found = compare_specs(before, after, vocabulary) if compares else []
    found = [change for change in found if change.field != LEVY or not any(event.is_levy for event in own)]
    for event in own:
        if (one := event.amendment) and (not compares or event.is_levy):
            # Only a levy or an increment has a running total. Any other amendment states its new value.
            was = _term_in(before, event, one)
            now = _term_in(after, event, one) if event.is_levy or one.increment else None
            found.append(
                Change(
                    field=one.field,
                    label=vocabulary.name_of(one.field),
                    part="term",
                    term=one.term,
                    where=one.scope or (one.side and f"{one.side} side{'s' * (one.side == 'both')}"),
                    old=was if was and one.increment and not one.total else one.old or was,
                    new=now or outcome_of(one) or Value(text=f"a further {one.new.text}"),
                    severity="material",
                    announced=True,
                    new_source=one.source,
                    entered=one.entered,
                )
            )
    return found


def _term_in(spec: Spec, event: Event, one: Amendment) -> Value | None:
    key, term = (LEVY, sides_of(one)[0]) if event.is_levy else (field_key(one), one.term or "")
    return spec.fields[key].terms.get(term) if key in spec.fields else None


def _unknown_base(levied: Held) -> Iterator[Caution]:
    lowest = next((layers[0] for layers in levied.levies.values() if lacks_its_base(layers)), None)
    if lowest and lowest.origin:
        yield Caution(
            code="gap",
            message=f"{lowest.origin.number or 'An unnumbered circular'} levies {lowest.rate.text} on top of "
            "what was in force, which it does not state and the archive does not hold. The additional "
            "margin may be higher than is shown.",
        )


def _doubts(held: Held, fields: dict[str, HeldField], expiry: str | None) -> Iterator[Caution]:
    spec = held.base.spec if held.base else None
    if held.base is None or spec is None:
        yield Caution(
            code="no_specification",
            message="The archive holds no full specification: these are the amended clauses only.",
        )
    elif spec.from_expiry and held.is_borrowed:
        yield Caution(
            code="worked_back",
            message="The archive holds no specification for this expiry. These are "
            f"the terms of {held.base.origin.number}, "
            f"which applies from the {spoken(spec.from_expiry)} expiry, with "
            "the old values that its letter states.",
        )
    elif spec.from_expiry and not expiry:
        yield Caution(
            code="later_expiries",
            message=f"These terms apply from the {spoken(spec.from_expiry)} "
            "expiry. For an earlier one, name the expiry.",
        )
    if assumed := dict.fromkeys(
        one.circular or "an unnumbered sheet" for one in fields.values() if one.date_assumed
    ):
        yield Caution(
            code="date_assumed",
            message=f"No effective date is stated in {', '.join(assumed)}; the date of issue is assumed.",
        )
    if any(one.source.ocr for one in fields.values()):
        yield Caution(code="ocr", message="Some of these terms were read by OCR, which can misread a figure.")
