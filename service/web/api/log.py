"""The API's routes on the log and on approvals."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from pydantic import BaseModel, ConfigDict, Field

from ....model.review import LogLine, LogLines
from ...archive.records import log
from ...review import approvals
from ..desk import TheDesk
from ..parameters import Page, Parameters

router = APIRouter()


class LinesPage(Parameters):
    limit: Annotated[int, Field(ge=1, le=1000, description="Lines on a page.")] = 100
    page: Page = 1

    def of(self, found: list[LogLine]) -> LogLines:
        return LogLines(lines=found[: self.limit], more=len(found) > self.limit)


class Decision(BaseModel):
    """`lines` are numbers in the log. To send them back takes a note."""

    model_config = ConfigDict(extra="forbid")

    lines: list[int]
    approve: bool
    note: str = ""


@router.get("/log")
def whole_log(desk: TheDesk, which: Annotated[LinesPage, Query()]) -> LogLines:
    """Sign-offs and all else that people did, the latest first."""
    with desk.archive() as archive, archive.session():
        return which.of(log.latest(archive.db, which.limit + 1, which.limit * (which.page - 1)))


@router.get("/approvals")
def waiting(desk: TheDesk, which: Annotated[LinesPage, Query()]) -> LogLines:
    """The lines that wait for a second approver, the oldest first."""
    with desk.archive() as archive, archive.session():
        return which.of(log.waiting(archive.db, which.limit + 1, which.limit * (which.page - 1)))


@router.post("/approvals")
def decide(request: Request, desk: TheDesk, decision: Decision) -> LogLines:
    """Approve lines, or send them back. The status is 403 for one's own, and 409 if one no longer waits."""
    with desk.archive() as archive:
        who = request.state.user
        return LogLines(
            lines=approvals.decide(archive, decision.lines, who, decision.note, approves=decision.approve)
        )
