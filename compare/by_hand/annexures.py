"""An entry's effect on a circular's specifications, and on the changes found by comparing them."""

from collections.abc import Iterator, Sequence
from datetime import date

from ...model.base import Caution, Value
from ...model.circular import Amendment, Circular, Field, Spec
from ...model.facts import Fact
from ...model.hand_entries import HandEntry
from ...model.report import Comparison
from ...model.vocabulary import Vocabulary
from ..terms.events import LEVY
from ..terms.in_force import field_key, reworded
from ..terms.levy_layers import outcome_of
from .disagreements import disagreement
from .same_fact import contracts_in, is_same_value


def with_annexure_entry(circular: Circular, entry: HandEntry, vocabulary: Vocabulary) -> Circular:
    """An annexure has the last word over its letter, so a person's value has to be put into it too."""
    specs: list[Spec] = []
    doubts: list[Caution] = []
    for spec in circular.specs:
        for change in _changes_to(spec, circular, entry):
            clause = spec.fields.get(change.field)
            now = value_in(clause, change.term)
            if now and not _was_seen(now, spec, change, entry, clause):
                doubts.append(disagreement(entry, f"{now.text} in the specification of {spec.symbol}"))
                if not entry.change:
                    continue
            clause = clause or Field(label=vocabulary.name_of(change.field), text="", source=change.source)
            spec = spec.but(fields=spec.fields | {change.field: _entered(clause, change, entry)})
        specs.append(spec)
    return circular.but(specs=specs, warnings=[*circular.warnings, *doubts])


def value_in(clause: Field | None, term: str | None) -> Value | None:
    """A term's figure; with no term, the clause's words."""
    if clause is None:
        return None
    return clause.terms.get(term) if term else Value(text=clause.text)


def without_struck(pair: Comparison, entries: Sequence[HandEntry]) -> tuple[Comparison, list[Caution]]:
    """A difference that has other words by now is shown again, with a warning."""
    changes, doubts = list(pair.changes), list[Caution]()
    for entry in entries:
        for was in (one for one in entry.overrules if one.kind == "found" and entry.kind == "strike"):
            here = [(one, now) for one in changes if _is_in_its_place(was, now := pair.fact_of(one))]
            same = [one for one, now in here if _is_the_same_difference(was, now)]
            changes = [one for one in changes if one not in same]
            doubts += [disagreement(entry, now) for _, now in here if not (same or was.term)]
    return pair.but(changes=changes), doubts


def _is_in_its_place(was: Fact, now: Fact) -> bool:
    places = [(one.symbols, one.instruments, one.field, one.words, one.term, one.where) for one in (was, now)]
    return places[0] == places[1]


def _is_the_same_difference(was: Fact, now: Fact) -> bool:
    return is_same_value(was.old, now.old) and is_same_value(was.new, now.new)


def _changes_to(spec: Spec, circular: Circular, entry: HandEntry) -> Iterator[Amendment]:
    """A figure whose change is struck out, or is put off to a later day, goes back to what it was."""
    if spec.role == "existing":
        return
    change, start = entry.change, circular.effective_date or circular.date or date.min
    is_set = change and _sets_a_clause_of(spec, change) and (change.effective_date or start) <= start
    outcome = outcome_of(change) if change and is_set else None
    for was in entry.overrules:
        is_undone = was.kind == "found" and was.term and was.old and was.new and not was.entry
        is_replaced = change and outcome and (change.field, change.term) == (was.field, was.term)
        if is_undone and not is_replaced and (spec.symbol, spec.instrument) in contracts_in(was):
            yield Amendment.model_validate(dict(was) | {"old": was.new, "new": was.old, "side": None})
    if change and outcome:
        yield change.but(new=outcome)


def _sets_a_clause_of(spec: Spec, change: Amendment) -> bool:
    """A levy, a change to one series and one that ends are held beside the specification."""
    is_levy = change.field == LEVY and change.new.number is not None
    is_apart = is_levy or change.to_expiry or field_key(change) != change.field
    return change.covers(spec.symbol, spec.instrument) and not is_apart


def _was_seen(now: Value, spec: Spec, change: Amendment, entry: HandEntry, clause: Field | None) -> bool:
    seen = [
        one.new
        for one in entry.overrules
        if one.field == change.field and (spec.symbol, spec.instrument) in contracts_in(one)
    ]
    is_a_persons = clause and (change.term in clause.term_entries if change.term else clause.entered)
    return bool(is_a_persons) or any(is_same_value(now, one) for one in (change.new, change.old, *seen))


def _entered(clause: Field, change: Amendment, entry: HandEntry) -> Field:
    was = clause.terms.get(change.term or "")
    if change.new.number is None:
        misread = [
            one.new for one in entry.overrules if one.kind == "amendment" and one.field == change.field
        ]
        was = _words_to_replace(clause, [change.new, *misread, change.old], entry)
    elif not was:
        known = [one.new for one in entry.overrules if one.field == change.field and one.new]
        was = next((one for one in (*known, change.old) if one and one.number is not None), None)
    text, terms = reworded(clause, change.term, was, change.new, is_typed=True)
    marks = {name: mark for name, mark in clause.term_entries.items() if name in terms}
    if change.term and change.term in terms:
        marks[change.term] = entry.mark
    return clause.but(text=text, terms=terms, entered=entry.mark, term_entries=marks)


def _words_to_replace(clause: Field, known: Sequence[Value | None], entry: HandEntry) -> Value | None:
    """None for all of the clause's words."""
    text = " ".join(clause.text.split()).casefold()
    found = (one for one in known if one and " ".join(one.text.split()).casefold() in text)
    return None if entry.is_a_term else next(found, None)
