"""The lists of actions, an action's page, and the forms that add one and work on it."""

from datetime import date
from itertools import islice
from typing import Annotated, Literal, NamedTuple

from fastapi import APIRouter, File, Form, Query, Request, Response, UploadFile
from fastapi.responses import RedirectResponse

from ....model.actions import Action
from ....model.errors import NotHeldError
from ...archive.records import actions, log
from ...archive.records.due_dates import offers_of
from ...archive.store import Archive
from ...review import action_purposes, action_steps, approvals, assigning
from ...review.action_purposes import Purpose
from ..api.actions import Number, assigner, attachments, proof_download
from ..desk import TheDesk
from ..parameters import Page, Parameters
from ..responses import link, page

router = APIRouter()

Typed = Annotated[str, Form()]

_ON_A_PAGE = 25
_UNOWNED_AT_THE_TOP = 3


class ListPage(Parameters):
    show: Literal[actions.View, "unowned"] | None = None
    page: Page = 1


class NewAction(Parameters):
    circular: str
    task: str | None = None


class OfACircular(NamedTuple):
    """For a circular's page. `unowned` is what needs action and has none under way."""

    key: str
    actions: list[Action]
    unowned: list[Purpose]


def actions_on_a_circular(archive: Archive, key: str) -> OfACircular:
    """Within a session."""
    report, held = archive.signed_report(key, most_clauses=0), actions.actions_of(archive.db, key)
    is_flagged = any(one.verdict == "needs action" for one in report.sign_offs)
    purposes = action_purposes.purposes_of(archive, key, report) if is_flagged else []
    return OfACircular(key, held, action_purposes.without_an_owner(purposes, held, report))


def where_to_give_an_owner(archive: Archive, key: str, signed: list[str]) -> str | None:
    """After "needs action": the form for a new action, unless all that was signed has one."""
    with archive.session():
        left = [one.id for one in actions_on_a_circular(archive, key).unowned if one.id in signed]
    return link("/actions/new", circular=key, task=not left[1:] and left[0]) if left else None


@router.get("/actions")
def listing(request: Request, desk: TheDesk, which: Annotated[ListPage, Query()]) -> Response:
    who, today = request.state.user, date.today()
    with desk.archive() as archive, archive.session():
        counts = actions.counts(archive.db, who, today)
        show = which.show or ("mine" if counts["mine"] else "open")
        if show == "unowned":
            found, most, skip = None, _ON_A_PAGE, _ON_A_PAGE * (which.page - 1)
        else:
            found = actions.listed(archive.db, show, who, today, _ON_A_PAGE, which.page)
            most, skip = _UNOWNED_AT_THE_TOP, 0
        unowned = list(islice(action_purposes.unowned(archive), skip, skip + most + 1))
    shown = {"unowned": unowned[:most], "more_unowned": len(unowned) > most}
    return page(request, "action_list", show=show, counts=counts, found=found, which=which, **shown)


@router.get("/actions/new")
def form_for_a_new_one(request: Request, desk: TheDesk, which: Annotated[NewAction, Query()]) -> Response:
    with desk.archive() as archive:
        owners = assigning.possible_owners(archive)
        with archive.session():
            key = archive.key_of(which.circular)
            report = archive.signed_report(key, most_clauses=0)
            purposes = action_purposes.purposes_of(archive, key, report, which.task)
    purpose = assigning.purpose_among(purposes, which.task, key)
    shown = {
        "circular": report.circulars[0],
        "purposes": purposes,
        "purpose": purpose,
        "needing": action_purposes.covered_by(None, purposes),
        "offers": offers_of(report, date.today(), purpose and purpose.offer),
    }
    return page(request, "new_action", key=key, owners=owners, **shown)


@router.post("/actions")
def add(
    request: Request,
    desk: TheDesk,
    circular: Typed,
    due: Annotated[date, Form()],
    title: Typed = "",
    owner: Typed = "",
    task: Typed = "",
    note: Typed = "",
) -> Response:
    with desk.archive() as archive:
        added = assigning.add(
            archive, assigner(request), circular, title=title, owner=owner, due=due, task=task, note=note
        )
    return _to_its_page(added)


@router.get("/actions/{number}")
def one_action(request: Request, desk: TheDesk, number: Number) -> Response:
    with desk.archive() as archive:
        owners = assigning.possible_owners(archive)
        with archive.session():
            action = actions.action(archive.db, number)
            shown = {
                "covered": action_purposes.covered_now(archive, action),
                "needs_approval": log.has_a_second_approver(archive.db),
            }
            try:
                report = archive.report(action.circular, most_clauses=0)
            except NotHeldError:
                report = None
    offers, circular = (offers_of(report, date.today()), report.circulars[0]) if report else ([], None)
    return page(request, "action", action=action, owners=owners, offers=offers, circular=circular, **shown)


@router.post("/actions/{number}")
def change(
    request: Request,
    desk: TheDesk,
    number: Number,
    seen: Annotated[int, Form()],
    due: Annotated[date, Form()],
    title: Typed = "",
    owner: Typed = "",
    note: Typed = "",
) -> Response:
    with desk.archive() as archive:
        changed = assigning.change(
            archive, assigner(request), number, seen, title=title, owner=owner, due=due, why=note
        )
    return _to_its_page(changed)


@router.post("/actions/{number}/work")
def work(
    request: Request,
    desk: TheDesk,
    number: Number,
    seen: Annotated[int, Form()] = 0,
    state: Annotated[action_steps.Wanted | None, Form()] = None,
    note: Typed = "",
    files: Annotated[list[UploadFile | str] | None, File()] = None,
) -> Response:
    """A file field that was left empty comes as a file with no name, or as an empty text."""
    chosen = attachments(
        [one for one in files or [] if not isinstance(one, str) and (one.filename or one.size)]
    )
    with desk.archive() as archive:
        worked = action_steps.work_on(
            archive, number, request.state.user, note=note, files=chosen, state=state, seen=seen
        )
    return _to_its_page(worked)


@router.post("/actions/{number}/approval")
def decide(
    request: Request,
    desk: TheDesk,
    number: Number,
    seen: Annotated[int, Form()],
    decision: Annotated[Literal["approve", "send back"], Form()],
    note: Typed = "",
) -> Response:
    with desk.archive() as archive:
        with archive.session():
            log.check_is_current(archive.db, actions.subject_of(number), seen)
        approvals.decide(archive, [seen], request.state.user, note, approves=decision == "approve")
    return RedirectResponse(f"/actions/{number}", 303)


router.add_api_route("/actions/{number}/proof/{sha256}", proof_download)


def _to_its_page(action: Action) -> Response:
    return RedirectResponse(f"/actions/{action.number}", 303)
