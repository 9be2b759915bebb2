"""The routine changes of a long text, which can be a thousand, in few lines."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ...model.report import edits_of
from ..phrases import counted, in_brief, listed
from .clause_changes import SectionEntry, cited, opening


class RoutineLine(NamedTuple):
    chapter: str
    old: str
    new: str
    what: str


def routine_lines(entries: Sequence[SectionEntry]) -> list[RoutineLine]:
    """A chapter's run of renumbered or of moved clauses is one line. `entries` are in the text's order."""
    lines: list[RoutineLine] = []
    for chapter, own in groupby(
        (one for one in entries if one.severity == "routine"), lambda one: one.chapter
    ):
        for _, run in groupby(own, lambda one: one.kind if one.change.kind == "moved" else id(one)):
            lines.append(_line(chapter, list(run)))
    return lines


def routine_tally(entries: Sequence[SectionEntry]) -> str:
    kinds = Counter(one.kind for one in entries if one.severity == "routine")
    parts = (
        f"{number} {'in a cross-reference' if kind == 'cross-reference' else kind}"
        for kind, number in kinds.most_common()
    )
    return f"{counted(kinds.total(), 'routine change')}: {listed(parts)}."


def _line(chapter: str, run: Sequence[SectionEntry]) -> RoutineLine:
    first, last = run[0].change, run[-1].change
    old, new = (
        " to ".join(dict.fromkeys(cited(one) or opening(one) for one in ends if one))
        for ends in ((first.old, last.old), (first.new, last.new))
    )
    if first.reason == "cross-reference":
        return RoutineLine(chapter, old, new, f"cross-reference: {in_brief(edits_of(first.redline))}")
    return RoutineLine(
        chapter, old, new, f"{counted(len(run), 'clause')} {run[0].kind}" if run[1:] else run[0].kind
    )
