"""An entry's effect on the changes that a letter states, and on those that it only proposes."""

from collections.abc import Sequence
from typing import NamedTuple

from ...model.circular import Circular, Proposal
from ...model.facts import Fact, fact_of
from ...model.hand_entries import HandEntry
from ..letter_against_annexure import dates_a_change
from .disagreements import disagreement
from .same_fact import is_at_the_same_time, is_on_one_term, is_same_value, says_the_same, without

STATED = ("amendment", "proposal")


class _Fate(NamedTuple):
    """A reading gives way for the contracts of the facts that it `yields_to`."""

    yields_to: Sequence[Fact] = ()
    disagrees: bool = False


def with_stated_entry(circular: Circular, entry: HandEntry) -> Circular:
    """The entered change comes last, and so has the last word on its day."""
    stated = [*circular.amendments, *circular.proposals]
    read = [one for one in stated if not one.entered]
    fates = dict(zip(map(id, read), _fates([fact_of(one) for one in read], entry), strict=True))
    kept = [left for one in stated for left in without(one, fates.get(id(one), _Fate()).yields_to)]
    kept += [entry.change.but(entered=entry.mark)] if entry.change and not entry.is_a_term else []
    displaced = [one for one in read if fates[id(one)].yields_to]
    misread = {one.field for one in circular.amendments} - {one.field for one in kept}
    doubts = [disagreement(entry, fact_of(one)) for one in read if fates[id(one)].disagrees]
    return circular.but(
        amendments=[one for one in kept if not isinstance(one, Proposal)],
        proposals=[one for one in kept if isinstance(one, Proposal)],
        announced=[one for one in circular.announced if one not in misread or entry.is_a_term],
        obligations=[
            one for one in circular.obligations if one.entered or not dates_a_change(one, displaced)
        ],
        warnings=[*circular.warnings, *doubts],
    )


def _fates(read: Sequence[Fact], entry: HandEntry) -> list[_Fate]:
    overruled = [one for one in entry.overrules if one.kind in STATED and not one.entry]
    beside = {one.id for one in entry.beside} - {one.id for one in overruled}
    others = [fact for fact in read if fact.id not in beside]
    readings = [(was, _readings_of(was, others, entry)) for was in overruled]
    lost = [was for was, found in readings if not found]
    return [
        _Fate()
        if fact.id in beside
        else _fate(fact, [w for w, found in readings if fact in found], lost, entry)
        for fact in read
    ]


def _readings_of(was: Fact, read: Sequence[Fact], entry: HandEntry) -> list[Fact]:
    """On its own day; or failing that on another, since a date may have been mended or read better."""
    alike = [
        one
        for one in read
        if is_on_one_term(was, one)
        and says_the_same(was, one)
        and (not (was.old and one.old) or is_same_value(was.old, one.old))
    ]
    on_its_day = [one for one in alike if is_at_the_same_time(was, one)]
    return on_its_day or [one for one in alike if not _stood_beside(one, entry)][:1]


def _fate(fact: Fact, overruled: Sequence[Fact], lost: Sequence[Fact], entry: HandEntry) -> _Fate:
    """`overruled` are the facts that this one still is, and `lost` those that are no longer read."""
    if overruled:
        is_promoted = fact.kind == "amendment" and all(one.kind == "proposal" for one in overruled)
        return _Fate(overruled, is_promoted and not _agrees(fact, entry))
    entered = [fact_of(entry.change)] if entry.change else []
    rivals = [one for one in (*entered, *lost) if is_on_one_term(one, fact)]
    if not rivals or _stood_beside(fact, entry):
        return _Fate()
    if _agrees(fact, entry):
        return _Fate(() if entry.is_a_term else entered)
    if fact.kind == "proposal":
        return _Fate()
    # Another value where one was struck out may be a true change, and so is not hidden.
    return _Fate(rivals if entered else (), disagrees=True)


def _agrees(fact: Fact, entry: HandEntry) -> bool:
    entered = entry.change and fact_of(entry.change)
    if not entered or not is_on_one_term(fact, entered):
        return False
    return says_the_same(fact, entered) and is_at_the_same_time(fact, entered)


def _stood_beside(fact: Fact, entry: HandEntry) -> bool:
    """Another step of one levy is known by its day, even if its rate is now read differently."""
    own_days = {None, entry.change and entry.change.effective_date, *(one.day for one in entry.overrules)}
    return any(
        is_on_one_term(one, fact)
        and is_at_the_same_time(one, fact)
        and (says_the_same(one, fact) or (one.day == fact.day and one.day not in own_days))
        for one in entry.beside
    )
