"""The log, and the lines of it that wait for a second approver."""

from typing import Annotated, Literal

from fastapi import APIRouter, Form, Query, Request, Response
from fastapi.responses import RedirectResponse

from ...archive.records import log
from ...archive.records.hash_chain import breaks_in_the_chain
from ...review import approvals
from ..desk import TheDesk
from ..parameters import Page, Parameters
from ..responses import is_a_path_here, link, page

router = APIRouter()

_ON_A_PAGE = 100


class LogPage(Parameters):
    page: Page = 1


class ApprovalsPage(LogPage):
    """It says so many have just been `approved`, or `sent_back`."""

    approved: int = 0
    sent_back: int = 0


@router.get("/sign-offs")
def whole_log(request: Request, desk: TheDesk, which: Annotated[LogPage, Query()]) -> Response:
    with desk.archive() as archive, archive.session():
        found = log.latest(archive.db, _ON_A_PAGE + 1, _ON_A_PAGE * (which.page - 1))
        breaks = list(breaks_in_the_chain(archive.db))
    more = bool(found[_ON_A_PAGE:])
    return page(request, "log", log=found[:_ON_A_PAGE], more=more, breaks=breaks, which=which)


@router.get("/approvals")
def waiting(request: Request, desk: TheDesk, which: Annotated[ApprovalsPage, Query()]) -> Response:
    with desk.archive() as archive, archive.session():
        found = log.waiting(archive.db, _ON_A_PAGE + 1, _ON_A_PAGE * (which.page - 1))
        total, is_on = log.count_waiting(archive.db), log.has_a_second_approver(archive.db)
        about = {one.number: approvals.background_of(archive, one) for one in found}
    shown = {"about": about, "lines": found[:_ON_A_PAGE], "more": bool(found[_ON_A_PAGE:]), "total": total}
    return page(request, "approvals", has_a_second_approver=is_on, which=which, **shown)


@router.post("/approvals")
def decide(
    request: Request,
    desk: TheDesk,
    decision: Annotated[Literal["approve", "send back"], Form()],
    lines: Annotated[list[int] | None, Form()] = None,
    note: Annotated[str, Form()] = "",
    next: Annotated[str, Form()] = "",
) -> Response:
    with desk.archive() as archive:
        done = approvals.decide(
            archive, lines or [], request.state.user, note, approves=decision == "approve"
        )
    told = link("/approvals", **{"approved" if decision == "approve" else "sent_back": len(done)})
    return RedirectResponse(next if is_a_path_here(next) else told, 303)
