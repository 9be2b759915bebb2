"""The terms of a contract on a day: its last specification, with amendments and corrections on top."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from ...model.archive import HeldField, Origin
from ...model.base import Value, plain
from ...model.circular import Amendment, Correction, Field, Spec
from ...model.quantities import figure_key, find_quantities, read_value
from ...model.vocabulary import Vocabulary
from .events import LEVY, Event
from .levy_layers import Layer, layers_after, outcome_of, sides_of, totals


@dataclass(slots=True)
class Held:
    """`base` is the specification's event. `is_borrowed` if it is for later expiries than was asked.

    `levies` are the layers on each side, and `increments` those that other clauses have had.
    """

    base: Event | None = None
    last: Event | None = None
    is_borrowed: bool = False
    fields: dict[str, HeldField] = field(default_factory=dict[str, HeldField])
    levies: dict[str, list[Layer]] = field(default_factory=dict[str, list[Layer]])
    increments: set[object] = field(default_factory=set[object])

    def as_spec(self, like: Spec) -> Spec:
        return (self.base.spec if self.base and self.base.spec else like).but(fields=dict(self.fields))


def held_on(
    day: date, latest_first: Iterable[Event], vocabulary: Vocabulary, expiry: str | None = None
) -> Held:
    """Reads back no further than it must. With no `expiry`, the terms for the farthest expiries."""
    applied: list[Event] = []
    passed: list[Event] = []
    for event in (event for event in latest_first if event.in_force(day)):
        if not _applies(event, expiry):
            passed.append(event)
            continue
        applied.append(event)
        if event.spec or event.replaces_all:
            break
    held = Held(last=applied[0] if applied else None)
    if not any(event.spec for event in applied) and expiry:
        _work_back(held, passed, expiry, vocabulary)
    for event in reversed(applied):
        apply(held, event, vocabulary)
    if expiry:
        _keep_old_terms(held, applied, passed, expiry, vocabulary)
    return held


def apply(held: Held, event: Event, vocabulary: Vocabulary) -> None:
    if event.spec:
        held.base = event
        held.fields = {key: _held(one, event.origin) for key, one in event.spec.fields.items()}
    elif event.amendment and event.is_levy:
        _levy(held, event.amendment, event.origin, vocabulary)
    elif event.amendment and event.amendment.increment:
        _increase(held, event.amendment, event.origin, vocabulary)
    elif event.amendment:
        _amend(held, event.amendment, event.amendment.new, event.origin, vocabulary)
    elif event.correction:
        _correct(held, event.correction, event.origin)


def field_key(amendment: Amendment) -> str:
    """The monthly series is the clause itself. A change to another series is held beside it."""
    if not amendment.scope or "monthly" in amendment.scope:
        return amendment.field
    return f"{amendment.field}_{re.sub(r'[^a-z]+', '_', amendment.scope.lower())}"


def _applies(event: Event, expiry: str | None) -> bool:
    dated = event.spec or event.amendment
    last = event.amendment.to_expiry if event.amendment else None
    if expiry is None:
        return last is None
    return not dated or event.first_expiry <= expiry <= (last or "9999")


def _work_back(held: Held, passed: list[Event], expiry: str, vocabulary: Vocabulary) -> None:
    """For an expiry before all that is held: the earliest specification, with letters' old values."""
    if earliest := next((event for event in reversed(passed) if event.spec), None):
        apply(held, earliest, vocabulary)
        held.is_borrowed = True
    for event in passed:
        one = event.amendment
        if one and one.old and event.first_expiry > expiry and not event.is_levy:
            _amend(held, one, one.old, event.origin.but(since=None, date_assumed=False), vocabulary)
            held.last = held.last or event


def _keep_old_terms(
    held: Held, applied: list[Event], passed: list[Event], expiry: str, vocabulary: Vocabulary
) -> None:
    """A letter that spares running contracts says what they keep, and is later than what is held."""
    earliest = {(field_key(one), one.term): event for event in passed if (one := event.amendment)}
    for (key, term), event in earliest.items():
        one = event.amendment
        if not (one and one.old and event.spares_running and event.first_expiry > expiry):
            continue
        setters = (other for other in applied if not other.amendment or field_key(other.amendment) == key)
        if any(other.order > event.order for other in setters):
            continue
        origin, clause = event.origin.but(since=None, date_assumed=False), held.fields.get(key)
        value = clause.terms.get(term or "") if clause else None
        if event.is_levy and not clause:
            _levy(held, one.but(new=one.old, old=None, increment=False), origin, vocabulary)
        elif value and one.old.number not in (None, value.number):
            _amend(held, one, one.old, origin, vocabulary)
        held.last = held.last or event


def _held(clause: Field, origin: Origin) -> HeldField:
    return HeldField(
        **dict(clause),
        circular=origin.number,
        since=origin.since,
        date_assumed=origin.date_assumed,
        term_circulars=dict.fromkeys(clause.terms, origin.number),
    )


def _set(clause: HeldField, origin: Origin, text: str, terms: dict[str, Value]) -> HeldField:
    marks = {name: one for name, one in clause.term_entries.items() if name in clause.terms.keys() - terms}
    marks |= dict.fromkeys(terms, origin.entered) if origin.entered else {}
    return clause.but(
        entered=origin.entered or next(iter(marks.values()), None),
        term_entries=marks,
        text=text,
        terms=clause.terms | terms,
        term_circulars=clause.term_circulars | dict.fromkeys(terms, origin.number),
        circular=origin.number,
        since=origin.since,
        date_assumed=origin.date_assumed,
    )


def _blank(amendment: Amendment, key: str, origin: Origin, vocabulary: Vocabulary) -> HeldField:
    label = vocabulary.name_of(amendment.field) + (f" ({amendment.scope})" if key != amendment.field else "")
    return _held(Field(label=label, text="", source=amendment.source), origin)


def _amend(held: Held, amendment: Amendment, value: Value, origin: Origin, vocabulary: Vocabulary) -> None:
    key = field_key(amendment)
    if not amendment.scope:
        for other in [
            k for k, one in held.fields.items() if k.startswith(f"{key}_") and one.label.endswith(")")
        ]:
            if other not in vocabulary.fields and not _is_specified(held, other):
                del held.fields[other]
    clause = held.fields.get(key) or _blank(amendment, key, origin, vocabulary)
    other = amendment.old if value is amendment.new else amendment.new
    was = clause.terms.get(amendment.term or "") or other
    text, after = reworded(clause, amendment.term, was, value, is_typed=bool(amendment.entered))
    terms = {amendment.term: after[amendment.term]} if amendment.term and value.number is not None else {}
    if len(after) > 1 and not _is_specified(held, key):
        text = ", ".join(f"{name.replace('_', ' ')} {one.text}" for name, one in after.items())
    elif terms and not _is_specified(held, key):
        text = next(iter(terms.values())).text
    held.fields[key] = _set(clause.but(terms=after), origin, text, terms).but(source=amendment.source)


def reworded(
    clause: Field, term: str | None, was: Value | None, value: Value, *, is_typed: bool
) -> tuple[str, dict[str, Value]]:
    """The clause's words and all its terms, with the value in place of what it was."""
    if was and was.unit and value.number is not None and value.unit is None:
        value = read_value(re.sub(r"\d[\d,.]*", value.text, was.text, count=1))
    text = (_typed_in if is_typed else _replaced)(clause.text, was, value) if was else None
    if text is None:
        keeps_text = clause.text and value.number is not None
        text = f"{clause.text}\nAmended to {value.text}." if keeps_text else value.text
    if value.number is None and text == value.text:
        return text, {name: one for name, one in clause.terms.items() if one.text in text}
    return text, clause.terms | ({term: value} if term and value.number is not None else {})


def _increase(held: Held, amendment: Amendment, origin: Origin, vocabulary: Vocabulary) -> None:
    """With nothing known to add it to, the increment is held in words, and never as the term."""
    key = field_key(amendment)
    clause = held.fields.get(key) or _blank(amendment, key, origin, vocabulary)
    step = (key, amendment.term, figure_key(amendment.new), origin.since)
    if step in held.increments and not amendment.total:
        return
    held.increments.add(step)
    was = clause.terms.get(amendment.term or "")
    is_a_later_step = was and clause.circular == origin.number and clause.since != origin.since
    if total := outcome_of(amendment.but(old=was) if is_a_later_step else amendment, was):
        _amend(held, amendment.but(new=total), total, origin, vocabulary)
    else:
        text = f"{clause.text}\nA further {amendment.new.text} comes on top.".strip()
        held.fields[key] = _set(clause, origin, text, {}).but(source=amendment.source)


def _is_specified(held: Held, key: str) -> bool:
    """False for a clause that only amendments have given."""
    return bool(held.base and held.base.spec and key in held.base.spec.fields)


def _replaced(text: str, was: Value, now: Value) -> str | None:
    """The text with the value changed in place, so that the next specification shows no change again."""
    if was.number is None:
        pattern = r"\s+".join(map(re.escape, was.text.split()))
        replaced, count = re.subn(pattern, lambda _: now.text, text, count=1, flags=re.IGNORECASE)
        return replaced if count else None
    found = next((one for one in find_quantities(text) if figure_key(one.value) == figure_key(was)), None)
    if found is None:
        return None
    # "3 days" in place of "5 trading days" still means trading days.
    is_days = found.day_kind and now.unit == "day" and now.number is not None
    stated_kind = any(one.day_kind for one in find_quantities(now.text))
    words = (
        f"{plain(now.number)} {found.day_kind} days"
        if is_days and now.number and not stated_kind
        else now.text
    )
    return text[: found.start] + words + text[found.end :]


def _typed_in(text: str, was: Value, now: Value) -> str | None:
    """A figure that a person typed with words around it takes the old one's place only if the words match."""
    figures = find_quantities(now.text) if now.number is not None else []
    if not figures or read_value(now.text).number is not None:
        return _replaced(text, was, now)
    replaced = _replaced(text, was, figures[0].value)
    return replaced if replaced and now.text.casefold() in " ".join(replaced.split()).casefold() else None


def _levy(held: Held, amendment: Amendment, origin: Origin, vocabulary: Vocabulary) -> None:
    clause = held.fields.get(LEVY) or _blank(amendment, LEVY, origin, vocabulary)
    for side in sides_of(amendment):
        held.levies[side] = layers_after(held.levies.get(side, []), amendment, origin)
    sums = {side: totals(layers) for side, layers in sorted(held.levies.items())}
    # A second unit, as money on top of a rate, is a term of its own: long_2.
    terms = {
        f"{side}_{at}" if at > 1 else side: value
        for side, values in sums.items()
        for at, value in enumerate(values, 1)
    }
    circulars = {
        name: origin.number if name.split("_")[0] in sides_of(amendment) else clause.term_circulars.get(name)
        for name in terms
    }
    text = ", ".join(f"{side} side {' plus '.join(one.text for one in sums[side])}" for side in sums)
    marks = {
        name: layer.origin.entered
        for name in terms
        for layer in held.levies[name.split("_")[0]]
        if layer.origin and layer.origin.entered
    }
    held.fields[LEVY] = _set(clause, origin, f"Additional margin: {text}.", {}).but(
        terms=terms,
        term_circulars=circulars,
        source=amendment.source,
        term_entries=marks,
        entered=origin.entered or next(iter(marks.values()), None),
    )


def _correct(held: Held, correction: Correction, origin: Origin) -> None:
    """Only in words that still come from the corrected circular, and only where there is no doubt which."""
    was, now = read_value(correction.old), read_value(correction.new)
    own = {
        key: one
        for key, one in held.fields.items()
        if correction.circular in (one.circular, *one.term_circulars.values())
    }
    found = {
        key: (text, notes)
        for key, one in own.items()
        if correction.field in (None, key)
        for text, *notes in [[_replaced(words, was, now) or words for words in (one.text, *one.notes)]]
        if (text, notes) != (one.text, one.notes)
    }
    if len(found) == 1 or was.number is None:
        for key, (text, notes) in found.items():
            terms = {
                name: now for name, value in own[key].terms.items() if figure_key(value) == figure_key(was)
            }
            held.fields[key] = _set(own[key], origin, text, terms).but(notes=notes)
