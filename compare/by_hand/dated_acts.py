"""An entry's effect on a circular's launches, deferrals and deadlines."""

from collections.abc import Sequence

from ...model.circular import Circular, Obligation
from ...model.facts import Fact, fact_of
from ...model.hand_entries import HandEntry
from .disagreements import disagreement
from .same_fact import fits, shares_its_words


def with_acts_entry(circular: Circular, entry: HandEntry) -> Circular:
    deferrals = [one for one in circular.deferrals if not _is_among(fact_of(one), entry.overrules)]
    gone = {one.circular for one in circular.deferrals} - {one.circular for one in deferrals}
    circular = circular.but(
        launches=[one for one in circular.launches if not _is_among(fact_of(one), entry.overrules)],
        deferrals=deferrals,
        defers=[one for one in circular.defers if one not in gone],
    )
    moved = [
        disagreement(entry, now)
        for now in map(fact_of, deferrals)
        if not _is_among(now, entry.beside)
        and any(was.kind == "deferral" and was.where == now.where for was in entry.overrules)
    ]
    return _with_deadline(circular.but(warnings=[*circular.warnings, *moved]), entry)


def _with_deadline(circular: Circular, entry: HandEntry) -> Circular:
    entered = [entry.deadline.but(entered=entry.mark)] if entry.deadline else []
    known = [*(one for one in entry.overrules if one.kind == "deadline"), *map(fact_of, entered)]
    kept: list[Obligation] = []
    doubts = list(circular.warnings)
    for one in circular.obligations:
        now = fact_of(one)
        is_new = not one.entered and not _is_among(now, entry.beside)
        is_rival = is_new and any(shares_its_words(now, was) for was in known)
        if is_rival and _is_among(now, known):
            continue
        doubts += [disagreement(entry, now)] if is_rival else []
        kept += [] if is_rival and entered else [one]
    return circular.but(obligations=[*kept, *entered], warnings=doubts)


def _is_among(now: Fact, facts: Sequence[Fact]) -> bool:
    return any(was.kind == now.kind and _is_same_act(was, now) for was in facts)


def _is_same_act(was: Fact, now: Fact) -> bool:
    if now.kind == "deadline":
        return was.day == now.day and shares_its_words(was, now)
    if now.kind == "launch":
        return was.symbols == now.symbols and fits(was.expiry or None, now.expiry or None)
    return (was.where, was.words, was.day) == (now.where, now.words, now.day)
