"""The parts of a report as matters that can be signed off."""

from collections.abc import Iterator

from ...model.base import NEEDS_READING, UNREAD_CODES, Caution, Value, digest
from ...model.circular import Correction, Deferral, Obligation, Proposal
from ...model.report import (
    Change,
    Comparison,
    DocumentComparison,
    Report,
    Reported,
    SectionChange,
    StatedChange,
    Unpaired,
)
from ...model.review import Matter
from ...model.vocabulary import default_vocabulary


class Matters:
    """A change that is deferred or withdrawn is no longer the change that was signed."""

    def __init__(self, report: Report) -> None:
        self._statuses = {one.number: one.status for one in report.circulars}

    def of_change(self, pair: Comparison, change: Change) -> Matter:
        what = (change.part, change.term, Value(text=change.where or ""), change.old, change.new)
        when = (pair.effective_date, pair.from_expiry, self._statuses.get(pair.new_circular))
        gist = ("found", pair.symbol, pair.instrument, change.field, change.part, change.term, change.where)
        return Matter(
            f"{pair.new_circular} {pair.symbol} {change.field}",
            (pair.instrument, *what, *when),
            (*gist, _sense(change.old), _sense(change.new), when[-1]),
            (None if pair.date_assumed else pair.effective_date, pair.from_expiry),
        )

    def of_amendment(self, one: StatedChange, symbol: str) -> Matter:
        scope = Value(text=" ".join(filter(None, [one.contract_class, one.scope])))
        what = (one.instrument, one.term, scope, one.side, one.old, one.new, one.increment)
        when = (one.effective_date, one.from_expiry, one.to_expiry, self._statuses.get(one.circular))
        # A key that was made from the letter's words, and a day that was assumed, may yet be read better.
        field = one.field if one.field in default_vocabulary().fields else None
        day = None if one.date_assumed else one.effective_date
        # Where no contract is named, an older reader gave the class as the scope.
        whom = (one.contract_class, one.scope) if symbol or one.contract_class else (one.scope, None)
        gist = ("stated", symbol, one.instruments, one.side or "both", _sense(one.new), one.increment)
        return Matter(
            f"{one.circular} {symbol} {one.field}",
            (*what, *when, *(["new contracts only"] if one.new_contracts_only else [])),
            (*gist, one.to_expiry, when[-1]),
            (
                field,
                one.term,
                one.new.unit,
                _sense(one.old),
                day,
                one.from_expiry,
                *(words and words.lower() for words in whom),
            ),
        )


def of_section(document: DocumentComparison, change: SectionChange) -> Matter:
    """Its topic is the clause as it now reads, so it is reopened when that is held against other words.

    It stays the same when a later version rescinds this one, which does not undo the change.
    """
    was, now = (digest(one.text.split())[:20] if one else "" for one in (change.old, change.new))
    (clause, *_) = filter(None, [change.new, change.old])
    place = f"{document.new_key} clause {clause.citation or ''} {now or f'without {was}'}"
    return section_matter(place, f"{was} {now}")


def section_matter(topic: str, words: str) -> Matter:
    """`words` is a digest of the clause before and after."""
    return Matter(topic, (words,), ("section", words))


def of_correction(circular: Reported, one: Correction) -> Matter:
    old, new = Value(text=one.old), Value(text=one.new)
    return Matter(
        f"{circular.number} corrects {one.circular}",
        (one.field, old, new),
        ("correction", _sense(old), _sense(new)),
        (one.circular, one.field),
    )


def of_deferral(circular: Reported, one: Deferral) -> Matter:
    facts = (one.kind, one.until, *one.symbols)
    gist = (one.kind, one.circular, one.until, *sorted(one.symbols))
    return Matter(f"{circular.number} defers {one.circular}", facts, gist)


def of_unpaired(contract: Unpaired) -> Matter:
    facts = (contract.instrument, *contract.announced)
    gist = ("first", contract.symbol, contract.instrument)
    return Matter(f"{contract.circular} {contract.symbol} first", facts, gist)


def of_warning(warning: Caution) -> Matter | None:
    gist = (warning.code,) if warning.code in UNREAD_CODES else (warning.code, warning.message)
    return Matter(warning.message, (warning.code,), gist) if warning.code in NEEDS_READING else None


def of_letter(circular: Reported) -> Matter:
    words = " ".join([circular.subject or "", *(one.text for one in circular.passages)])
    return Matter(f"{circular.number} letter", (circular.date, Value(text=words)), ("letter",))


def of_proposal(circular: Reported, one: Proposal) -> Matter:
    facts = (one.field, one.old, one.new, one.increment, one.effective_date, *one.symbols)
    gist = ("proposal", _sense(one.new))
    return Matter(f"{circular.number} proposal", facts, gist, (one.field, tuple(one.symbols) or None))


def of_obligation(circular: Reported, one: Obligation) -> Matter:
    return Matter(f"{circular.number} deadline", (one.due, Value(text=one.text)), ("deadline", one.due))


def letters_to_read(report: Report) -> list[Reported]:
    """Also a bare launch with passages left over, which nobody would open for its changes."""
    is_bare = not (report.comparisons or report.amendments or report.unpaired)
    return [
        one for one in report.circulars if one.triage == "read" or (is_bare and one.launches and one.passages)
    ]


def deadlines_to_sign(report: Report) -> list[Matter]:
    """Not those that fall on the day of a change in the same circular: its review covers them.

    Nor those of a circular that is deferred or withdrawn.
    """
    days = {(one.circular, one.effective_date) for one in report.amendments}
    days |= {
        (pair.new_circular, pair.effective_date)
        for pair in report.comparisons
        if any(change.severity != "routine" for change in pair.changes)
    }
    return [
        of_obligation(circular, one)
        for circular in report.circulars
        for one in circular.obligations
        if circular.status == "standing" and not (one.due and (circular.number, one.due) in days)
    ]


def reasons_to_read(report: Report) -> Iterator[Matter]:
    """All in one circular's report that asks for a person, besides its changes."""
    found = (
        *map(of_letter, letters_to_read(report)),
        *(of_proposal(circular, one) for circular in report.circulars for one in circular.proposals),
        *deadlines_to_sign(report),
        *map(of_unpaired, report.unpaired),
        *map(of_warning, report.warnings),
    )
    return filter(None, found)


def _sense(value: Value | None) -> object:
    """Its figure, or else its words."""
    if value is None:
        return None
    return default_vocabulary().key(value.text) if value.number is None else value.number
