"""How a circular ends, what waits in the inbox, and which contracts the firm trades."""

import datetime as dt
from typing import Literal

from .base import Frozen
from .report import Severity

OutcomeName = Literal["applicable", "not applicable", "for information"]
OutcomeState = Literal[OutcomeName, "awaiting approval", "none"]
Tray = Literal["review", "read", "routine", "action", "approval", "folded"]
WhyBack = Literal["reissued", "new tasks"]


class Decision(Frozen):
    """The latest outcome of a circular that was not refused. `outcome` is null if there is none.

    `seen` goes with the next outcome, to show that its author knew of this one.
    `why_back` is set if the circular has changed since, and is in the inbox again.
    `refused_by` is set if the outcome that was given last was refused, and `refusal_note` says why.
    With `action_to_follow`, it waits in the inbox until it has an action.
    """

    outcome: OutcomeName | None = None
    reason: str = ""
    who: str | None = None
    at: dt.datetime | None = None
    awaits_approval: bool = False
    approved_by: str | None = None
    refused_by: str | None = None
    refusal_note: str = ""
    action_to_follow: bool = False
    why_back: WhyBack | None = None
    seen: int = 0

    @property
    def state(self) -> OutcomeState:
        return "awaiting approval" if self.awaits_approval else self.outcome or "none"

    @property
    def in_force(self) -> OutcomeName | None:
        return None if self.awaits_approval else self.outcome


class OpenTask(Frozen):
    """A change to review, or the circular to read. It is signed by its `id`."""

    id: str
    words: str


class InboxCircular(Frozen):
    """`tasks` are those that keep it in its tray. Of a long text's clauses they are the first few."""

    key: str
    tray: Tray
    issuer: str | None
    date: dt.date | None
    subject: str | None
    summary: str
    severity: Severity
    symbols: list[str]
    tasks: list[OpenTask]
    decision: Decision


class Inbox(Frozen):
    """The API's inbox. `counts` has the circulars of each tray that match; with a filter, up to 1,001."""

    schema_version: Literal[1] = 1
    without_outcome: int
    counts: dict[Tray, int]
    circulars: list[InboxCircular]
    more: bool


class ContractChoice(Frozen):
    """What the firm trades: whole `exchanges`, and `contracts` by exchange.

    Only what is `left_out` is folded away. `offered` is all that the archive knows of now.
    """

    schema_version: Literal[1] = 1
    exchanges: list[str]
    contracts: dict[str, list[str]]
    left_out: dict[str, list[str]]
    offered: dict[str, list[str]]
    seen: int
