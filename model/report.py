"""What changed."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from operator import not_
from typing import Literal

from pydantic import Field

from .base import NEEDS_READING, UNREAD_CODES, Caution, Frozen, Source, Value
from .circular import (
    Amendment,
    Correction,
    Deferral,
    Heading,
    Holiday,
    Instrument,
    Launch,
    Obligation,
    Passage,
    Proposal,
    Section,
)
from .entry_mark import Mark
from .facts import Fact, number_of
from .hand_entries import HandEntry
from .review import SignOff

Severity = Literal["material", "wording", "routine"]
Status = Literal["standing", "deferred", "withdrawn", "superseded"]
SEVERITIES: tuple[Severity, ...] = ("routine", "wording", "material")
_PARTLY_READ = ("unread_", "damaged_", "hidden_")


class Run(Frozen):
    """A stretch of a redline."""

    op: Literal["same", "removed", "added"]
    text: str


def edits_of(runs: Sequence[Run]) -> list[tuple[str, str]]:
    """What went and what came, at each place."""
    edits: list[tuple[str, str]] = []
    for before, run in zip([None, *runs], runs, strict=False):
        if run.op == "added" and before and before.op == "removed":
            edits[-1] = (before.text, run.text)
        elif run.op != "same":
            edits.append((run.text, "") if run.op == "removed" else ("", run.text))
    return edits


class Change(Frozen):
    """One difference in one clause. `where` names a table's row and column, or a calendar's row."""

    field: str
    label: str
    part: Literal["term", "text", "notes", "table", "clause", "calendar"]
    term: str | None = None
    where: str | None = None
    old: Value | None
    new: Value | None
    redline: list[Run] = []
    severity: Severity
    announced: bool | None = None
    old_source: Source | None = None
    new_source: Source | None = None
    entered: Mark = None


class Comparison(Frozen):
    """Two specifications of one contract, or with `side_by_side` of two contracts.

    The `as_of` days are set where terms in force are compared, and not circulars. `status` is the new
    circular's for this contract. `to_check` holds the differences that OCR's usual confusions explain.
    """

    symbol: str
    instrument: Instrument = "futures"
    old_symbol: str
    old_circular: str | None
    new_circular: str | None
    old_issuer: str | None = None
    new_issuer: str | None = None
    effective_date: dt.date | None = None
    date_assumed: bool = False
    from_expiry: str | None = None
    status: Status = "standing"
    side_by_side: bool = False
    old_as_of: dt.date | None = None
    new_as_of: dt.date | None = None
    changes: list[Change]
    to_check: list[Change] = []
    unchanged: list[str] = []
    equal_terms: dict[str, dict[str, Value]] = {}

    @property
    def sides(self) -> tuple[str, str]:
        """Short names that tell the two apart."""
        return (
            (self.old_symbol, self.symbol) if self.old_symbol != self.symbol else ("the first", "the second")
        )

    def fact_of(self, change: Change) -> Fact:
        return Fact(
            kind="found",
            field=change.field,
            term=change.term,
            symbols=[self.symbol],
            instruments=[self.instrument],
            where=change.where,
            old=change.old,
            new=change.new,
            day=self.effective_date,
            expiry=self.from_expiry,
            words=change.part,
            source=change.new_source or change.old_source,
            entry=number_of(change.entered),
        )


class Difference(Frozen):
    """A figure, a date or a word such as "shall" that changed; or a cell, whose row and column are
    `where`.
    """

    where: str | None = None
    old: Value | None
    new: Value | None


class SectionChange(Frozen):
    """What became of one clause of a long text. A `routine` one has a `reason`."""

    kind: Literal["added", "removed", "changed", "moved"]
    severity: Severity
    redline: list[Run] = []
    old: Section | None
    new: Section | None
    differences: list[Difference] = []
    reason: Literal["renumbered", "moved", "split", "joined", "cross-reference"] | None = None


class Counterparts(Frozen):
    """Clauses that go together, changed or not. `old_place` is where the first stands in the old outline."""

    old: list[Section]
    new: list[Section]
    old_place: int
    is_in_place: bool
    changes: list[SectionChange]


class DocumentComparison(Frozen):
    """Two versions of one text, clause by clause, in the order of the new one.

    `unchanged` counts the rest. An archive gives the others: what it holds each version under and calls it,
    the day from which the new one applies, and the contracts whose annexures these are.
    The `whole_text` is for the Word file, and is left out of JSON.
    """

    old_circular: str | None
    new_circular: str | None
    sections: list[SectionChange]
    unchanged: int = 0
    whole_text: list[Counterparts] = Field(default=[], exclude=True, repr=False)
    old_key: str | None = None
    new_key: str | None = None
    old_title: str | None = None
    new_title: str | None = None
    effective_date: dt.date | None = None
    date_assumed: bool = False
    symbols: list[str] = []
    left_out: dict[Severity, int] = Field(default={}, exclude=True)

    @property
    def counts(self) -> Counter[Severity]:
        """Of its changes, with those that a page of the desk has `left_out`."""
        return Counter[Severity](one.severity for one in self.sections) + Counter(self.left_out)


class StatedChange(Amendment):
    """An amendment, with what each annexure of the same circular says to it.

    `comes_to` is what an increment makes in all, by symbol, where that is known; under "" if it names none.
    `replaces` is the additional margin that was in force, by symbol, where the letter does not state it.
    `status` is its circular's for these contracts.
    """

    circular: str | None
    label: str
    date_assumed: bool = False
    status: Status = "standing"
    comes_to: dict[str, Value] = {}
    replaces: dict[str, Value] = Field(default={}, exclude_if=not_)
    annexures: dict[str, Literal["agrees", "contradicts", "silent"]] = {}


class Unpaired(Frozen):
    """A contract that only one side has."""

    symbol: str
    instrument: Instrument
    side: Literal["old", "new"]
    circular: str | None
    announced: list[str] = []


class Reported(Heading):
    """A circular that a report covers, with what its letter says besides amendments.

    `long_text_clauses` counts those of a master circular or a rule book, and is 0 for any other.
    """

    long_text_clauses: int = 0
    status: Status = "standing"
    status_circular: str | None = None
    launches: list[Launch] = []
    corrections: list[Correction] = []
    deferrals: list[Deferral] = []
    proposals: list[Proposal] = []
    obligations: list[Obligation] = []
    holidays: list[Holiday] = []
    passages: list[Passage] = []


class Report(Frozen):
    """The JSON of `circdiff diff` and `circdiff changes`.

    From an archive it has `as_of`, the day it was made, and the `sign_offs` of its circulars, and the
    `entries` that people have made on them.
    A register has `selection`, its filter in words.
    """

    schema_version: Literal[1] = 1
    as_of: dt.date | None = None
    selection: str | None = None
    old_circulars: list[Heading] = []
    circulars: list[Reported] = []
    comparisons: list[Comparison] = []
    documents: list[DocumentComparison] = []
    amendments: list[StatedChange] = []
    unpaired: list[Unpaired] = []
    warnings: list[Caution] = []
    sign_offs: list[SignOff] = []
    entries: list[HandEntry] = []

    @property
    def severity(self) -> Severity | None:
        """That of the gravest thing reported. All that a letter states as a change is material."""
        found: set[Severity] = {change.severity for pair in self.comparisons for change in pair.changes}
        found |= {change.severity for pair in self.documents for change in pair.sections}
        stated = self.amendments or any(one.corrections or one.deferrals for one in self.circulars)
        if stated or any(contract.announced for contract in self.unpaired):
            found.add("material")
        if any(warning.code in ("letter_differs", "reissue") for warning in self.warnings):
            found.add("wording")
        if any(one.launches for one in self.circulars):
            found.add("routine")
        return max(found, key=SEVERITIES.index, default=None)

    @property
    def incomplete(self) -> bool:
        """True if something could not be read or compared, so that silence is no all-clear."""
        return any(warning.code in UNREAD_CODES or warning.code == "no_pair" for warning in self.warnings)

    @property
    def needs_reading(self) -> bool:
        """True if anything is left for a person: a question, a passage, or a part that was not read."""
        return (
            self.incomplete
            or any(one.to_check for one in self.comparisons)
            or any(one.code in NEEDS_READING or one.code.startswith(_PARTLY_READ) for one in self.warnings)
            or any(one.proposals or one.passages or one.triage == "read" for one in self.circulars)
        )
