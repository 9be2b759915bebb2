"""Given only a contract, a clause, a value and a day: find what that corrects or answers, or else add it."""

from collections.abc import Callable, Sequence

from ....compare.by_hand.same_fact import is_same_value
from ....model.errors import CircdiffError
from ....model.facts import Fact, fact_of
from ....model.hand_entries import Draft, Ruling
from ....model.units import unit_kind
from ....reports.changes.facts_in_words import told
from .changes import change_ruling
from .open_circular import Opened
from .rulings import answered


def value_ruling(draft: Draft, opened: Opened) -> tuple[Ruling, Fact | None]:
    """With the fact that it is on, if any. The value is the term itself, unless the draft says otherwise."""
    draft = draft.but(kind="add", increment=bool(draft.increment))
    added = change_ruling(draft, None, opened, sweeps=True)
    wanted = fact_of(added.change) if added.change else None
    if not wanted or not (shown := _meant(wanted, draft, opened)):
        return added, None
    is_of_others = shown.kind == "proposal" and not shown.symbols and shown.where
    if is_of_others:
        # The question is of a whole class of contracts, and so stays open for the rest.
        return added, None
    draft = draft.but(
        kind="edit" if shown.kind == "proposal" else "correct",
        only=[one for one in wanted.symbols if one in shown.symbols],
        in_words=draft.in_words or bool(wanted.new and wanted.new.number is None),
        old="" if draft.old is None and shown.increment and not draft.increment else draft.old,
    )
    return answered(change_ruling(draft, shown, opened, sweeps=True)), shown


def _meant(wanted: Fact, draft: Draft, opened: Opened) -> Fact | None:
    """Where a clause changes in steps and none is on that day, this is one more step."""
    found = [one for one in opened.facts if _may_be_meant(one, wanted, draft)]
    steps = {(one.kind, one.term, one.day) for one in found}
    if len(steps) > len({(one.kind, one.term) for one in found}):
        found = [one for one in found if one.day in (wanted.day, None)]
    found = _narrowed(found, lambda one: bool(wanted.old) and is_same_value(one.old, wanted.old))
    found = _narrowed(found, lambda one: one.term == wanted.term)
    found = _narrowed(found, lambda one: one.kind != "found")
    preferred: list[Callable[[Fact], bool]] = [
        lambda one: is_same_value(one.new, wanted.new),
        lambda one: one.instruments[:1] == wanted.instruments[:1],
        lambda one: one.side in (None, "both"),
        lambda one: not one.scope,
        lambda one: not one.expiry,
        lambda one: one.kind == "amendment",
    ]
    for test in preferred:
        found = _narrowed(found, test)
    if len({one.side for one in found}) > 1 and len({(one.term, one.expiry) for one in found}) == 1:
        return None
    if len({(one.term, one.scope, one.expiry) for one in found}) > 1:
        choices = "; ".join(f"{one.id} for {told(one)}" for one in found)
        raise CircdiffError(f"the circular has several such changes; choose one with --item: {choices}")
    return next(iter(found), None)


def _may_be_meant(one: Fact, wanted: Fact, draft: Draft) -> bool:
    is_comparable = one.kind == "found" and one.words in ("term", "text", "clause")
    if not (one.new and wanted.new) or not (is_comparable or one.kind in ("amendment", "proposal")):
        return False
    if one.field not in (None, wanted.field) or (one.symbols and not set(one.symbols) & set(wanted.symbols)):
        return False
    asked = [
        (draft.term, one.term in (None, wanted.term)),
        (draft.side, (one.side or "both") == wanted.side),
        (draft.instrument, set(one.instruments) & set(wanted.instruments)),
        (draft.from_expiry, one.expiry in (None, wanted.expiry)),
    ]
    if any(given and not holds for given, holds in asked):
        return False
    if not (one.field and one.symbols):
        is_same = is_same_value(one.new, wanted.new) or (wanted.old and is_same_value(one.old, wanted.old))
        return one.kind == "proposal" and bool(is_same)
    if one.kind == "found":
        return one.term == wanted.term and (one.term is not None or wanted.new.number is None)
    return one.term in (None, wanted.term) or unit_kind(one.new.unit) == unit_kind(wanted.new.unit)


def _narrowed(facts: Sequence[Fact], test: Callable[[Fact], bool]) -> list[Fact]:
    return [one for one in facts if test(one)] or list(facts)
