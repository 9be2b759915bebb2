"""The API's inbox, outcomes and choice of contracts."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request
from pydantic import BaseModel, ConfigDict, Field

from ....model.outcomes import ContractChoice, Decision, Inbox, InboxCircular, OpenTask, OutcomeName, Tray
from ....reports.changes.report_view import view_of
from ...review import outcomes
from ...review.choosing_contracts import choose, present_choice
from ...review.inbox_overview import TRAYS, Card, overview
from ..desk import TheDesk
from ..parameters import WhichWaiting

router = APIRouter()


class InboxPage(WhichWaiting):
    limit: int = Field(100, ge=1, le=1000, description="Circulars of each tray on a page.")


class NewOutcome(BaseModel):
    model_config = ConfigDict(extra="forbid")

    circular: str
    outcome: OutcomeName
    reason: str = Field("", description='Needed for "not applicable".')
    seen: int = Field(0, description="From the circular's `decision`; 0 if it never had an outcome.")
    tasks: list[str] = Field([], description="Ids of open tasks, to be signed as reviewed with it.")


class NewChoice(BaseModel):
    model_config = ConfigDict(extra="forbid")

    exchanges: list[str] = Field([], description="Those whose every contract the firm trades.")
    contracts: dict[str, list[str]] = Field({}, description="Symbols, by exchange.")
    offered: dict[str, list[str]] | None = Field(None, description="What was chosen from. By default, all.")
    seen: int = Field(0, description="From the choice as it was read; 0 if none was ever made.")


@router.get("/inbox")
def inbox(desk: TheDesk, which: Annotated[InboxPage, Query()]) -> Inbox:
    """What waits, tray by tray, with what is folded away. `from` and `to` are days of issue."""
    sizes: dict[Tray, int] = dict.fromkeys([which.tray] if which.tray else TRAYS, which.limit)
    with desk.archive() as archive:
        found = overview(archive, date.today(), sizes, which.page, which.wanted)
    return Inbox(
        without_outcome=found.without_outcome,
        counts={tray: count.circulars for tray, count in found.counts.items()},
        circulars=[_told(tray, card) for tray, pile in found.piles.items() for card in pile.cards],
        more=any(pile.more for pile in found.piles.values()),
    )


@router.post("/outcomes")
def decide(request: Request, desk: TheDesk, new: NewOutcome) -> Decision:
    """Give a circular its outcome. The status is 409 if someone else has done so since `seen`."""
    with desk.archive() as archive:
        return outcomes.decide(
            archive, new.circular, request.state.user, new.outcome, new.reason, seen=new.seen, sign=new.tasks
        )


@router.get("/my-contracts")
def my_contracts(desk: TheDesk) -> ContractChoice:
    """The exchanges and contracts that the firm trades, and those that it can choose from."""
    with desk.archive() as archive:
        return present_choice(archive)


@router.put("/my-contracts")
def choose_contracts(request: Request, desk: TheDesk, new: NewChoice) -> ContractChoice:
    """Replace the choice. With no exchange and no contract, nothing is folded away."""
    with desk.archive() as archive:
        choose(archive, request.state.user, new.exchanges, new.contracts, seen=new.seen, offered=new.offered)
        return present_choice(archive)


def _told(tray: Tray, card: Card) -> InboxCircular:
    tasks = [OpenTask(id=one.id, words=one.words) for one in card.tasks]
    return InboxCircular(
        key=card.key,
        tray=tray,
        issuer=card.circular.issuer,
        date=card.circular.date,
        subject=card.circular.subject,
        summary=view_of(card.report).headline,
        severity=card.severity,
        symbols=card.symbols,
        tasks=[*tasks, *(OpenTask(id=one.task.id, words=one.words) for one in card.clauses)],
        decision=card.decision,
    )
