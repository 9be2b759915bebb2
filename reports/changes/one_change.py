"""A change as a reader meets it."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from ...model.base import Source
from ...model.entry_mark import Entered
from ...model.report import Run, Severity, Status
from ...model.review import Matter, Review
from .marks_of_entries import note_of_signing

_OPEN = Review("open")


@dataclass(slots=True)
class Detail:
    """One difference. `brief` says it in a line; `is_figure` if its values are short enough to set large."""

    title: str
    brief: str
    old: str
    new: str
    redline: list[Run] = field(default_factory=list[Run])
    movement: str = ""
    is_figure: bool = False
    is_term: bool = False


@dataclass(frozen=True, slots=True)
class Place:
    """Where a change stands in the originals. `redlines` say which words there are the change."""

    contract: str
    old: Source | None
    new: Source | None
    kind: Literal["letter", "clause", "footnote"]
    redlines: list[list[Run]] = field(compare=False)


@dataclass(slots=True)
class Entry:
    """`start` is as much of `when` as the circular itself states, and is empty if it states none.

    `marks` are on what a person entered of it, and `by_hand` puts each of them in words.
    """

    label: str
    severity: Severity
    circular: str | None
    contracts: list[str]
    when: str
    day: date | None
    details: list[Detail]
    places: list[Place]
    matters: list[Matter]
    start: str = ""
    old_circular: str | None = None
    announced: bool | None = None
    remarks: list[str] = field(default_factory=list[str])
    flags: list[str] = field(default_factory=list[str])
    passage: str = ""
    from_expiry: str | None = None
    status: Status = "standing"
    is_for_a_class: bool = False
    review: Review = _OPEN
    marks: list[Entered] = field(default_factory=list[Entered])
    by_hand: list[str] = field(default_factory=list[str])

    @property
    def shows_sign_off(self) -> bool:
        """Not if entering it signed it, since `by_hand` then says who did, and when."""
        if not (one := self.review.sign_off):
            return False
        own = [(mark.who, note_of_signing(mark.number)) for mark in self.marks]
        return self.review.state != "reviewed" or (one.reviewer, one.note) not in own
