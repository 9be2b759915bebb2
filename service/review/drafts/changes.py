"""The entry for a change that is confirmed, edited, corrected or added, and all that it overrules."""

from collections.abc import Iterable, Sequence

from ....compare.by_hand.same_fact import (
    contracts_in,
    is_at_the_same_time,
    is_on_one_term,
    is_same_value,
    says_the_same,
)
from ....compare.terms.events import LEVY
from ....model.base import Source, Value
from ....model.circular import Amendment
from ....model.errors import CircdiffError, ConflictError
from ....model.facts import Fact, fact_of
from ....model.hand_entries import Draft, Ruling
from ....model.quantities import read_value
from ....model.units import unit_kind
from ....reports.changes.facts_in_words import told
from . import typed_parts
from .open_circular import Opened, terms_in

_IN_AN_ANNEXURE = ("found", "term")


def change_ruling(draft: Draft, shown: Fact | None, opened: Opened, *, sweeps: bool = False) -> Ruling:
    """With `sweeps`, it overrules all else that the circular gives for that term on that day."""
    overrules = overruled_with(shown, draft, opened) if shown else []
    base = _as_it_stands(shown, overrules[0], opened) if shown else _blank(draft, opened)
    change = _edited(base, draft, opened)
    if draft.kind == "correct" and change == base and not sweeps:
        raise CircdiffError("nothing differs from what stands already, so nothing was saved")
    entered, stated = fact_of(change), [fact_of(one) for one in opened.stated]
    rivals = [one for one in stated if is_on_one_term(one, entered) and _is_on_its_day(one, entered, opened)]
    if not shown and not sweeps:
        _check_is_missing(entered, rivals)
    is_a_term = _is_a_term(shown, opened) and change.but(new=base.new, term=base.term) == base
    is_a_term = is_a_term and not any(one.kind == "amendment" for one in overrules[1:])
    doubles = [
        one
        for one in rivals
        if (one.field and one.symbols) and (sweeps or says_the_same(one, entered)) and not is_a_term
    ]
    overrules += [fact for one in doubles for fact in _with_its_past(_within(one, entered), opened)]
    overrules += [
        one
        for one in terms_in(opened.as_read)
        if (one.field, one.term) == (change.field, change.term) and contracts_in(one) & contracts_in(entered)
    ]
    change = change.but(effective_date=None) if is_a_term else change
    ruling = Ruling(kind=draft.kind, overrules=each_once(overrules), change=change, is_a_term=is_a_term)
    return ruling.but(beside=beside(ruling, opened))


def overruled_with(shown: Fact, draft: Draft, opened: Opened) -> list[Fact]:
    """The chosen fact; the same change where both letter and annexure give it; and what it had overruled."""
    chosen = shown
    if shown.kind in ("amendment", "proposal"):
        chosen = fact_of(opened.amendment_of(shown)).but(symbols=shown.symbols)
    if only := typed_parts.symbols_named(draft.only, opened):
        if missing := [one for one in only if one not in shown.symbols]:
            raise CircdiffError(f"this item is not for {', '.join(missing)}: it is {told(shown)}")
        chosen = chosen.but(symbols=only)
    if draft.only and draft.instrument in chosen.instruments:
        chosen = chosen.but(instruments=[draft.instrument])
    others = [*map(fact_of, opened.circular.amendments), *(o for o in opened.facts if o.kind == "found")]
    twins = [
        _within(one, chosen)
        for one in others
        if chosen.kind not in (one.kind, "proposal")
        and not one.entry
        and is_on_one_term(one, chosen)
        and is_same_value(one.new, chosen.new)
    ]
    return [*_with_its_past(chosen, opened), *twins]


def beside(ruling: Ruling, opened: Opened) -> list[Fact]:
    """What the letter gives for the same terms, and the person leaves as it is."""
    touched = [*ruling.overrules, *([fact_of(ruling.change)] if ruling.change else [])]
    overruled = {one.but(symbols=[], instruments=[]).id: one for one in ruling.overrules}
    return [
        fact
        for fact in map(fact_of, opened.stated)
        if not fact.entry
        and any(is_on_one_term(fact, one) for one in touched)
        and not (
            (same := overruled.get(fact.but(symbols=[], instruments=[]).id)) and is_on_one_term(fact, same)
        )
    ]


def each_once(facts: Iterable[Fact]) -> list[Fact]:
    return list({one.id: one for one in facts}.values())


def _with_its_past(fact: Fact, opened: Opened) -> list[Fact]:
    """An entry that replaces another must stand even if that one is withdrawn."""
    if not fact.entry:
        return [fact]
    earlier = opened.entry(fact.entry)
    is_whole = not earlier.change or contracts_in(fact) >= contracts_in(fact_of(earlier.change))
    past = (one if is_whole else _within(one, fact) for one in earlier.overrules)
    return [fact, *(one for one in past if is_whole or one.symbols)]


def _within(fact: Fact, other: Fact) -> Fact:
    if not other.symbols:
        return fact
    return fact.but(
        symbols=[one for one in fact.symbols if one in other.symbols],
        instruments=[one for one in fact.instruments if one in other.instruments],
    )


def _is_a_term(shown: Fact | None, opened: Opened) -> bool:
    if not shown or shown.kind not in _IN_AN_ANNEXURE:
        return False
    earlier = opened.entry(shown.entry) if shown.entry else None
    return not (earlier and earlier.change) or earlier.is_a_term


def _is_on_its_day(one: Fact, entered: Fact, opened: Opened) -> bool:
    assumed = opened.circular.date
    return is_at_the_same_time(one.but(day=one.day or assumed), entered.but(day=entered.day or assumed))


def _check_is_missing(entered: Fact, rivals: Sequence[Fact]) -> None:
    for one in rivals:
        if one.kind == "amendment" and (one.term, one.expiry) == (entered.term, entered.expiry):
            whose = f"entry {one.entry}" if one.entry else "the circular"
            raise ConflictError(f"nothing was added, because {whose} already gives {told(one)}. Correct that")


def _as_it_stands(shown: Fact, chosen: Fact, opened: Opened) -> Amendment:
    instrument = chosen.instruments[0] if len(chosen.instruments) == 1 else "both"
    if shown.kind not in _IN_AN_ANNEXURE:
        one = opened.amendment_of(shown)
        whom = {} if chosen.instruments == list(one.instruments) else {"instrument": instrument}
        parts = {name: getattr(one, name) for name in Amendment.model_fields}
        return Amendment.model_construct(**parts).but(symbols=chosen.symbols, entered=None, **whom)
    if shown.kind == "found" and (shown.words not in ("term", "text", "clause") or not shown.new):
        raise CircdiffError("this difference cannot be corrected. Strike it out, and add the right change")
    day = opened.circular.effective_date or opened.circular.date
    where = {"instrument": instrument, "effective_date": day, "from_expiry": shown.expiry, "side": None}
    return Amendment.model_validate(dict(shown) | where)


def _blank(draft: Draft, opened: Opened) -> Amendment:
    """It stands in the circular's file, but on no page or line."""
    typed_parts.words_of(draft.new or "", "new value")
    own = opened.circular.source
    symbols = typed_parts.symbols_named(draft.symbols, opened)
    held = {one.instrument for symbol in symbols for one in typed_parts.contracts_held(symbol, opened)}
    return Amendment(
        field="",
        symbols=[],
        instrument="options" if held == {"options"} else None,
        old=None,
        new=Value(text=""),
        effective_date=opened.circular.effective_date,
        source=Source(file=own.file, part=own.part, original=own.original),
    )


def _edited(base: Amendment, draft: Draft, opened: Opened) -> Amendment:
    symbols = typed_parts.symbols_named(draft.symbols, opened) or base.symbols
    if not symbols and not base.contract_class:
        raise CircdiffError("say which contracts the change is for")
    is_retyped = draft.field and draft.field != base.field
    field = typed_parts.field_named(draft.field or "", symbols, opened) if is_retyped else base.field
    if not field:
        raise CircdiffError("say which clause changes, such as initial_margin")
    change = base.but(field=field, symbols=symbols, **_values(base, field, draft, opened))
    if draft.instrument and change.but(instrument=draft.instrument).instruments != change.instruments:
        change = change.but(instrument=draft.instrument)
    if draft.from_expiry is not None:
        change = change.but(
            from_expiry=(draft.from_expiry and typed_parts.month_named(draft.from_expiry)) or None
        )
    if change.increment and change.new.number is None:
        raise CircdiffError("only a figure can come on top of what is in force")
    return change.but(
        side=draft.side or base.side or ("both" if field == LEVY and not base.field else None),
        contract_class=base.contract_class if symbols == base.symbols else None,
        effective_date=draft.effective_date or base.effective_date,
    )


def _values(base: Amendment, field: str, draft: Draft, opened: Opened) -> dict[str, object]:
    """What is typed again just as it was read is taken as it was read."""
    vocabulary, is_same_clause = opened.vocabulary, field == base.field
    term = base.term if is_same_clause else None
    if draft.term and draft.term != term:
        term = typed_parts.term_named(draft.term, field, vocabulary)

    is_asked, kinds = draft.kind in ("confirm", "edit"), vocabulary.clause(field).units

    def value(text: str | None, was: Value | None, *, in_words: bool) -> Value:
        is_as_read = was and (text is None or text.split() == was.text.split())
        suits = not (is_asked and kinds and was) or unit_kind(was.unit) in kinds
        is_trusted = was and (was.number is None or (is_same_clause and suits))
        if was and is_as_read and is_trusted and not draft.in_words:
            return was
        text = was.text if was and text is None else text or ""
        return typed_parts.value_for(text, field, term, vocabulary, in_words=in_words)

    is_wording = is_same_clause and base.new.number is None and draft.kind == "correct" and not draft.term
    is_a_figure = read_value(draft.new or "").number is not None
    new = value(draft.new, base.new, in_words=draft.in_words or (is_wording and not is_a_figure))
    has_old = base.old if draft.old is None else draft.old.strip()
    old = value(draft.old, base.old, in_words=new.number is None) if has_old else None
    increment = base.increment if draft.increment is None else draft.increment
    is_as_read = is_same_clause and (new, term, increment) == (base.new, base.term, base.increment)
    return {
        "old": old,
        "new": new,
        "term": base.term if is_as_read and term else typed_parts.term_for(field, term, new, vocabulary),
        "increment": increment,
        "total": base.total if is_as_read and old == base.old else None,
    }
