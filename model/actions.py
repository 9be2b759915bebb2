"""What somebody has to do about a circular, by when, and the proof that it was done."""

import datetime as dt
from typing import Literal

from .base import Frozen
from .review import LogLine

ActionState = Literal["open", "in progress", "awaiting approval", "done", "cancelled"]

TO_DO: tuple[ActionState, ...] = ("open", "in progress")
UNFINISHED: tuple[ActionState, ...] = (*TO_DO, "awaiting approval")


class Proof(Frozen):
    """An attached file. `size` is in bytes."""

    name: str
    sha256: str
    size: int
    who: str
    at: dt.datetime


class ActionNote(Frozen):
    text: str
    who: str
    at: dt.datetime


class Action(Frozen):
    """An action as its lines in the log leave it. `history` has those lines, and the decisions on them.

    `notes` has all that people wrote on it, with a change of state or without.
    `circular` is its circular's key. `about` names the change or deadline that it is for, if any, and
    `covers` maps the id of each matter that waits for it to the matter's topic. `due_from` says where its
    date was taken from. `reason` says why it was cancelled, reopened or sent back. `cautions` say what has
    become of the circular since. A change to it must name `seen`, the line that last altered it.
    """

    schema_version: Literal[1] = 1
    number: int
    circular: str
    title: str
    about: str | None = None
    covers: dict[str, str] = {}
    owner: str
    owner_is_gone: bool = False
    due: dt.date
    due_from: str | None = None
    state: ActionState
    reason: str | None = None
    added_by: str
    added_at: dt.datetime
    done_by: str | None = None
    done_at: dt.datetime | None = None
    approved_by: str | None = None
    approved_at: dt.datetime | None = None
    sent_back_by: str | None = None
    cautions: list[str] = []
    notes: list[ActionNote] = []
    proof: list[Proof] = []
    history: list[LogLine] = []
    seen: int

    @property
    def is_to_do(self) -> bool:
        return self.state in TO_DO

    @property
    def is_unfinished(self) -> bool:
        return self.state in UNFINISHED

    @property
    def is_sealed(self) -> bool:
        """True under a waiting or given approval, which must go on meaning what the approver saw."""
        return self.state == "awaiting approval" or bool(self.approved_by)

    def is_overdue(self, today: dt.date) -> bool:
        return self.is_to_do and self.due < today


class Actions(Frozen):
    """A page of actions."""

    schema_version: Literal[1] = 1
    actions: list[Action]
    more: bool = False
