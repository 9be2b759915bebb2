"""What a circular leaves to a person: questions to answer, deadlines to meet and passages to read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from ...model.base import Source
from ...model.circular import Proposal
from ...model.dates import spoken
from ...model.entry_mark import Entered
from ...model.report import Change, Comparison, Report, Reported, edits_of
from ...model.vocabulary import default_vocabulary
from ..phrases import clipped, contract_name, contracts_of, listed, qualifier, when
from .marks_of_entries import account_of

# In characters. A deadline is told without the number of its paragraph.
_LONGEST_NUMBER = 12
_MISREAD = "OCR often misreads in this way, so it is not counted as a change."


@dataclass(frozen=True, slots=True)
class Questions:
    """Those that one sentence or table raises, under the doubt that keeps them from being facts."""

    circular: str
    passage: str
    source: Source
    by_doubt: dict[str, list[str]]

    @property
    def lines(self) -> list[str]:
        return [f"{one} {doubt}" for doubt, questions in self.by_doubt.items() for one in questions]


@dataclass(frozen=True, slots=True)
class Deadline:
    """`flag` says if its circular was deferred or withdrawn. `mark` is set if a person entered it."""

    circular: str
    due: date | None
    text: str
    source: Source
    flag: str
    mark: Entered | None = None

    @property
    def by_hand(self) -> str:
        return account_of(self.mark) if self.mark else ""

    @property
    def when(self) -> str:
        return spoken(self.due) if self.due else "no fixed day"


def questions_of(circular: Reported) -> list[Questions]:
    groups: dict[str, Questions] = {}
    for one in circular.proposals:
        passage = one.passage or ""
        group = groups.setdefault(passage, Questions(circular.title, passage, one.source, {}))
        asked = group.by_doubt.setdefault(as_a_sentence(one.doubt), [])
        if (question := question_of(one)) not in asked:
            asked.append(question)
    return list(groups.values())


def misreadings_of(report: Report) -> list[Questions]:
    """A clause's figure and its words may show the same misreading, which is asked once."""
    found = [misreading_of(pair, change) for pair in report.comparisons for change in pair.to_check]
    return [one for at, one in enumerate(found) if one not in found[:at]]


def misreading_of(pair: Comparison, change: Change) -> Questions:
    is_new = bool(change.new_source and change.new_source.ocr)
    source = change.new_source if is_new else change.old_source
    clause = f"the {change.label.lower()} of {contract_name(pair.symbol, pair.instrument)}"
    sides = [(new, old) if is_new else (old, new) for old, new in edits_of(change.redline)]
    questions = [
        f'In {clause}, does the picture show "{read}"' + (f', or "{other}"?' if other else " at all?")
        for read, other in dict.fromkeys(sides)
    ]
    passage = "".join(run.text for run in change.redline if run.op != ("removed" if is_new else "added"))
    circular = pair.new_circular if is_new else pair.old_circular
    return Questions(circular or pair.symbol, passage, source or Source(file=""), {_MISREAD: questions})


def question_of(one: Proposal) -> str:
    """Such as "Does the initial margin of TIN change from 4% to 6%, from 3 March 2025?"."""
    clause = f"the {default_vocabulary().name_of(one.field).lower()}" if one.field else "a term"
    qualifiers = [qualifier(one.term), f"{one.side} side" if one.side in ("long", "short") else ""]
    clause += f" ({', '.join(filter(None, qualifiers))})" if any(qualifiers) else ""
    contracts = listed(contracts_of(one)) or "some contract"
    old = f"from {clipped(one.old.text, 70)} " if one.old else ""
    new = f"{'by' if one.increment else 'to'} {clipped(one.new.text, 70)}"
    start = when(one.effective_date, one.from_expiry, one.to_expiry)
    start = f", from {start}" if one.effective_date or one.from_expiry else ""
    return f"Does {clause} of {contracts} change {old}{new}{start}?"


def deadlines_of(circulars: Iterable[Reported]) -> list[Deadline]:
    """The earliest first, and last those with no day."""
    found = (
        Deadline(circular.title, one.due, one.text, one.source, _flag(circular), one.entered)
        for circular in circulars
        for one in circular.obligations
    )
    return sorted(found, key=lambda one: one.due or date.max)


def to_read(circulars: Iterable[Reported]) -> Iterator[Reported]:
    """Those that are to be read, less the passages that stand beside a question or a deadline."""
    for circular in circulars:
        quoted = {one.passage for one in circular.proposals}
        duties = {one.text for one in circular.obligations if circular.triage != "read"}
        passages = [
            one
            for one in circular.passages
            if one.text not in quoted and duties.isdisjoint(one.text[at:] for at in range(_LONGEST_NUMBER))
        ]
        if passages or (circular.triage == "read" and not circular.proposals):
            yield circular.but(passages=passages)


def _flag(circular: Reported) -> str:
    return "" if circular.status == "standing" else f"{circular.status} by {circular.status_circular}"


def as_a_sentence(words: str) -> str:
    return words[:1].upper() + words[1:] + ("" if words.endswith((".", "?", '."')) else ".")
