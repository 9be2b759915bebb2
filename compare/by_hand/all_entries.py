"""Apply all of a circular's entries, in the order of the log."""

from collections.abc import Iterator, Sequence

from ...model.base import UNREAD_CODES, Caution
from ...model.circular import Circular, questions_warning
from ...model.hand_entries import HandEntry
from ...model.report import Report
from ...model.vocabulary import Vocabulary
from .annexures import with_annexure_entry
from .contract_names import circular_under, entry_under, names_on, symbols_in
from .dated_acts import with_acts_entry
from .headings import with_heading
from .letter_changes import with_stated_entry
from .same_fact import without


def with_entries(read: Circular, entries: Sequence[HandEntry], vocabulary: Vocabulary) -> Circular:
    """`entries` are its own and those on contracts' names. With none in force, it is the same object."""
    names = names_on(read.exchange, entries)
    circular = circular_under(names, read) if names.keys() & symbols_in(read) else read
    own = list(in_effect(read, entries))
    for entry in own:
        if entry.heading:
            circular = with_heading(circular, entry.heading, entry, vocabulary)
        else:
            circular = with_annexure_entry(with_stated_entry(circular, entry), entry, vocabulary)
            circular = with_acts_entry(circular, entry)
    return _triaged_again(circular, read) if own else circular


def in_effect(read: Circular, entries: Sequence[HandEntry]) -> Iterator[HandEntry]:
    """The circular's own that are in force, less what later ones have corrected or struck out in them."""
    names = names_on(read.exchange, entries)
    own = [
        entry_under(names, one)
        for one in entries
        if one.state == "in force" and not one.contract and not one.withdraws
    ]
    for entry in own:
        later = [fact for one in own for fact in one.overrules if fact.entry == entry.number]
        if entry.change:
            yield from (entry.but(change=left) for left in without(entry.change, later))
        elif not (entry.deadline and later):
            yield entry


def report_with_entries(report: Report, read: Circular, entries: Sequence[HandEntry]) -> Report:
    """It lists its own entries, and those on the names of its contracts."""
    symbols = symbols_in(read)
    merged = {
        one.number
        for one in entries
        if one.contract and one.contract.exchange == (read.exchange or "") and one.contract.name in symbols
    }
    listed = [one for one in entries if one.circular or one.number in merged or one.withdraws in merged]
    waiting = [waiting_warning(one) for one in listed if one.state == "waiting"]
    return report.but(entries=listed, warnings=[*report.warnings, *waiting])


def waiting_warning(entry: HandEntry) -> Caution:
    return Caution(
        code="entry_waits",
        message=f"Entry {entry.number}, by {entry.who}, waits for approval and has changed nothing yet: "
        f"{entry.words}",
    )


def _triaged_again(circular: Circular, read: Circular) -> Circular:
    """Whoever answered a question has read its passage. Any other passage is still to be read."""
    asked = questions_warning(read.number, len(read.proposals))
    left = [questions_warning(circular.number, len(circular.proposals))] if circular.proposals else []
    warnings = [new for one in circular.warnings for new in (left if one == asked else [one])]
    answered = {one.passage for one in read.proposals} - {one.passage for one in circular.proposals}
    passages = [one for one in circular.passages if one.text not in answered]
    circular = circular.but(warnings=warnings, passages=passages)
    if read.triage == "read" and (passages or not answered or any(w.code in UNREAD_CODES for w in warnings)):
        return circular
    acts = (
        circular.specs or circular.launches or circular.amendments or circular.corrections or circular.defers
    )
    return circular.but(triage="changes" if acts else "read" if circular.proposals or passages else "notice")
