"""What an inspection pack holds."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

from .actions import Action
from .archive import Failure
from .outcomes import Decision
from .report import Reported
from .review import LogLine


class Enclosure(NamedTuple):
    """An original or a proof. `path` is its place in the pack, and None if it is missing or altered."""

    name: str
    sha256: str
    path: str | None


@dataclass(frozen=True, slots=True)
class RegisterRow:
    """One circular. `ground` says why it belongs to the period. `unsigned` counts its open tasks."""

    key: str
    circular: Reported
    ground: str
    received: dt.datetime | None
    summary: str
    decision: Decision
    unsigned: int
    actions: list[Action]
    report: str
    originals: list[Enclosure]

    @property
    def is_accounted_for(self) -> bool:
        return bool(self.decision.in_force) and self.decision.why_back != "reissued"


@dataclass(frozen=True, slots=True)
class Inspection:
    """`proof` is by action. `faults` name what is damaged in the archive, and `unread` what it lacks.

    `unsettled_elsewhere` counts the circulars outside the period that have no outcome.
    """

    first: dt.date
    last: dt.date
    made_at: dt.datetime
    made_by: str
    register: list[RegisterRow]
    proof: dict[int, list[Enclosure]]
    log: list[LogLine]
    last_hash: str
    unsettled_elsewhere: int
    faults: list[str]
    unread: list[Failure]

    @property
    def actions(self) -> list[Action]:
        return sorted((one for row in self.register for one in row.actions), key=lambda one: one.number)
