"""Page cuttings for the changed clauses of a long text, within bounds that keep a report fit to mail."""

from collections.abc import Sequence
from typing import NamedTuple

from ...model.evidence import Cut
from ..changes.one_change import Place
from ..evidence import Evidence, evidence_at
from .clause_changes import SectionEntry
from .clauses_with_subclauses import Stretch
from .document_view import DocumentView

MOST_WITH_CUTTINGS = 120
MOST_BYTES = 5_000_000
_PICTURES_A_SIDE = 2
_AT_A_TIME = 20


class SectionEvidence(NamedTuple):
    """By each stretch's number. Those after `stops_after` were left without, to keep within the bounds."""

    shown: dict[int, Evidence]
    stops_after: int | None = None


def section_evidence(documents: Sequence[DocumentView], cut: Cut) -> SectionEvidence:
    stretches = [one for document in documents for one in document.stretches]
    shown: dict[int, Evidence] = {}
    size = 0
    for start in range(0, len(stretches), _AT_A_TIME):
        if start >= MOST_WITH_CUTTINGS:
            return SectionEvidence(shown, stretches[start].number - 1)
        places = {one.number: _place(one) for one in stretches[start : start + _AT_A_TIME]}
        cuttings = cut([source for one in places.values() for source in (one.old, one.new) if source])
        for number, place in places.items():
            if evidence := evidence_at(place, cuttings):
                size += _trimmed(evidence)
                if size > MOST_BYTES:
                    return SectionEvidence(shown, number - 1)
                shown[number] = evidence
    return SectionEvidence(shown)


def evidence_for_each(entries: Sequence[SectionEntry], cut: Cut) -> list[Evidence | None]:
    """For a page that shows a few clauses, each by itself."""
    places = [_place(Stretch({0: one})) for one in entries]
    cuttings = cut([source for one in places for source in (one.old, one.new) if source])
    found = [evidence_at(one, cuttings) for one in places]
    for evidence in filter(None, found):
        _trimmed(evidence)
    return found


def _place(stretch: Stretch) -> Place:
    """Of clauses that came or went together, those on the first page."""
    change, source = stretch.first.change, stretch.first.section.source
    if change.old and change.new:
        return Place("", change.old.source, change.new.source, "clause", [change.redline])
    near = [one for one in stretch.entries.values() if one.section.source.page == source.page]
    source = source.through(*(one.section.source for one in near))
    runs = [run for one in near for run in one.redline]
    return Place("", change.old and source, change.new and source, "clause", [runs])


def _trimmed(evidence: Evidence) -> int:
    """Keeps few pages, by choice those with marks, and gives the size of what is left."""
    size = 0
    for side in filter(None, (evidence.old, evidence.new)):
        kept = sorted(side.images, key=lambda one: not one.marked)[:_PICTURES_A_SIDE]
        side.images = sorted(kept, key=lambda one: one.page)
        size += sum(len(one.address) for one in side.images)
        size += sum(len(run.text) for _, runs in side.lines for run in runs)
    return size
