"""An entry's effect on a circular's number and dates."""

from collections.abc import Iterator
from datetime import date

from ...model.circular import Circular
from ...model.dates import spoken
from ...model.hand_entries import HandEntry, MendedHeading
from ...model.vocabulary import Vocabulary
from .disagreements import disagreement


def with_heading(
    circular: Circular, mended: MendedHeading, entry: HandEntry, vocabulary: Vocabulary
) -> Circular:
    doubts = [disagreement(entry, one) for one in _read_otherwise(circular, mended, entry)]
    if number := mended.number:
        issuer = circular.issuer or vocabulary.issuer_of(number)
        circular = circular.but(
            number=number,
            other_numbers=[one for one in circular.other_numbers if one != number],
            issuer=issuer,
            exchange=circular.exchange or vocabulary.exchange_of(issuer),
        )
    if mended.issued:
        warnings = [one for one in circular.warnings if one.code != "no_date"]
        circular = circular.but(date=mended.issued, warnings=warnings)
    if mended.effective_date:
        circular = _taking_effect(circular, mended.effective_date)
    return circular.but(entered=entry.mark, warnings=[*circular.warnings, *doubts])


def _taking_effect(circular: Circular, day: date) -> Circular:
    """What has a day of its own keeps it."""
    was = circular.effective_date
    amendments, proposals = (
        [one.but(effective_date=day) if one.effective_date in (None, was) else one for one in changes]
        for changes in (circular.amendments, circular.proposals)
    )
    obligations = [one.but(due=day) if was and one.due == was else one for one in circular.obligations]
    return circular.but(
        effective_date=day, amendments=amendments, proposals=proposals, obligations=obligations
    )


def _read_otherwise(circular: Circular, mended: MendedHeading, entry: HandEntry) -> Iterator[str]:
    seen = entry.overrules
    if mended.number and circular.number not in (None, mended.number, *(one.where for one in seen)):
        yield f"the number {circular.number}"
    issued, start = circular.date, circular.effective_date
    if mended.issued and issued and str(issued) not in (str(mended.issued), *(one.words for one in seen)):
        yield f"{spoken(issued)} as its date of issue"
    if mended.effective_date and start and start not in (mended.effective_date, *(one.day for one in seen)):
        yield f"{spoken(start)} as its effective date"
