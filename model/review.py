"""What a reviewer signs, and where a change stands by the log of sign-offs."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from .base import Frozen, Value, digest
from .vocabulary import default_vocabulary

Verdict = Literal["reviewed", "needs action"]
State = Literal["open", "reopened", "needs action", "reviewed"]
LineKind = Literal["reviewed", "needs action", "entry", "outcome", "action", "setting", "approval", "refusal"]
Role = Literal["reader", "reviewer", "administrator"]


class LogLine(Frozen):
    """Any line of the log. `subject` names the item that it is on, and `words` say what was done.

    An approval or a refusal `decides` an earlier line. A line `is_superseded` by a later one on its subject.
    """

    number: int
    at: dt.datetime
    who: str
    kind: LineKind
    circular: str
    subject: str
    words: str
    why: str
    details: dict[str, Any]
    covers: dict[str, str]
    needed_approval: bool
    decides: int | None
    hash: str
    is_superseded: bool
    approved_by: str | None
    approved_at: dt.datetime | None
    refused_by: str | None
    decision_note: str

    @property
    def is_in_force(self) -> bool:
        """False while it awaits approval, and for good if it was sent back or superseded before that."""
        return not self.needed_approval or bool(self.approved_by)

    @property
    def is_refused(self) -> bool:
        return bool(self.refused_by)

    @property
    def awaits(self) -> bool:
        return not (self.is_in_force or self.is_refused or self.is_superseded)

    def is_by(self, name: str) -> bool:
        return self.who.casefold() == name.casefold()


class LogLines(Frozen):
    """A page of the log, or of the lines that await approval."""

    schema_version: Literal[1] = 1
    lines: list[LogLine]
    more: bool = False


class SignOff(Frozen):
    """One entry of the log. `covers` maps the id of each matter that was signed to its topic.

    `hash` is the SHA-256 of the entry before's hash and of all else in this one but `carried_to`, which is
    no part of the log: it has the ids that the same matters got when their circular was read again.
    """

    number: int
    at: dt.datetime
    reviewer: str
    verdict: Verdict
    note: str
    circular: str
    change: str
    covers: dict[str, str]
    hash: str
    carried_to: dict[str, str] = {}


@dataclass(frozen=True)
class Matter:
    """The least thing that can be signed: one change to one contract, or one reason to read a circular.

    Its id holds for as long as its facts mean the same, whatever file or format they were read from.
    Sign-offs are stored under these ids, so the way that one is made must never change.
    Two readings give the same matter if its `gist` is equal, and each of the `particulars` that both have.
    """

    topic: str
    facts: tuple[Value | dt.date | str | bool | None, ...]
    gist: tuple[object, ...]
    particulars: tuple[object, ...] = ()

    def is_still(self, later: "Matter") -> bool:
        pairs = zip(self.particulars, later.particulars, strict=True)
        return self.gist == later.gist and all(None in (was, now) or was == now for was, now in pairs)

    @cached_property
    def id(self) -> str:
        key = default_vocabulary().key
        return digest(
            [self.topic, *(key(one.text) if isinstance(one, Value) else one for one in self.facts)]
        )[:20]


class Review(NamedTuple):
    """`sign_off` is the one that decides the state; for a reopened change, the one that no longer holds."""

    state: State
    sign_off: SignOff | None = None


class Reviews:
    def __init__(self, log: Iterable[SignOff]) -> None:
        in_order = sorted(log, key=lambda one: one.number)
        self._by_id = {matter: one for one in in_order for matter in one.covers | one.carried_to}
        self._by_topic = {topic: one for one in in_order for topic in (one.covers | one.carried_to).values()}

    def standing_for(self, matter: Matter) -> SignOff | None:
        """The last word on just this matter."""
        return self._by_id.get(matter.id)

    def of(self, matters: Sequence[Matter]) -> Review:
        """A change is signed off only if all of it is. The last word on each matter counts."""
        if not self._by_id or not matters:
            return Review("open")
        if unsigned := [one for one in matters if one.id not in self._by_id]:
            earlier = next(
                (self._by_topic[one.topic] for one in unsigned if one.topic in self._by_topic), None
            )
            return Review("reopened" if earlier else "open", earlier)
        signed = (self._by_id[one.id] for one in matters)
        last = max(signed, key=lambda one: (one.verdict == "needs action", one.number))
        return Review(last.verdict, last)
