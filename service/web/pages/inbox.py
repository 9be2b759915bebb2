"""The inbox, uploading, and signing off."""

from datetime import date
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Form, Query, Request, Response, UploadFile
from fastapi.responses import RedirectResponse

from ....model.archive import Outcome, Uploads
from ....model.errors import CircdiffError
from ....model.outcomes import Tray
from ....model.review import Verdict
from ....reports.changes.report_view import view_beside_its_number
from ....reports.source_phrases import trouble_with
from ...archive.inbox.tray_queries import MOST
from ...archive.incoming.source_health import sources_in
from ...archive.lookup.queries import issuers
from ...archive.records import actions
from ...archive.store import UPLOADED, Archive
from ...intake.uploads import dismiss_failure
from ...review import signing
from ...review.inbox_overview import outlook, overview
from ..api.circulars import take_uploads
from ..desk import Desk, TheDesk
from ..parameters import WhichWaiting
from ..responses import link, page
from .actions import where_to_give_an_owner
from .changed_clauses import WhichClauses

router = APIRouter()

_ON_THE_FIRST_PAGE: dict[Tray, int] = {"review": 10, "read": 5, "routine": 10, "action": 5, "approval": 3}
_CARDS_ON_A_PAGE = 25
_LINES_ON_A_PAGE: dict[Tray, int] = {"routine": 50, "folded": 50}


class InboxPage(WhichWaiting):
    cleared: int | None = None


@router.get("/")
def inbox(request: Request, desk: TheDesk, which: Annotated[InboxPage, Query()]) -> Response:
    return _inbox(request, desk, which)


@router.post("/upload")
def upload(
    request: Request, desk: TheDesk, files: list[UploadFile], quiet: Annotated[bool, Form()] = False
) -> Response:
    return _inbox(request, desk, InboxPage.model_validate({}), take_uploads(desk, files, alerts=not quiet))


@router.get("/upload")
def back_to_the_inbox() -> Response:
    """Where a browser stands after an upload."""
    return RedirectResponse("/", 303)


@router.post("/failures/dismiss")
def dismiss(desk: TheDesk, file: Annotated[str, Form()]) -> Response:
    with desk.archive() as archive:
        dismiss_failure(archive, file)
    return RedirectResponse("/", 303)


@router.post("/sign-offs")
def sign_off(
    request: Request,
    desk: TheDesk,
    circular: Annotated[str, Form()],
    verdict: Annotated[Verdict, Form()],
    which: Annotated[WhichClauses, Query()],
    tasks: Annotated[str, Form()] = "",
    ticked: Annotated[list[str] | None, Form()] = None,
    note: Annotated[str, Form()] = "",
) -> Response:
    """The query says which page of a long text's clauses to go back to."""
    if not (ids := [*tasks.split(), *(ticked or [])]):
        raise CircdiffError("no change was ticked, so nothing was signed")
    with desk.archive() as archive:
        signing.sign(archive, circular, ids, request.state.user, verdict, note)
        # Somebody who is going through a long text's clauses is not led away from them.
        leads_on = verdict == "needs action" and not request.query_params
        if leads_on and (form := where_to_give_an_owner(archive, circular, ids)):
            return RedirectResponse(form, 303)
    stays_in_view = len(ids) == 1 and which.show not in ("open", "action")
    place = f"#task-{ids[0]}" if stays_in_view else "#clauses" if request.query_params else ""
    address = link("/circulars/", circular, **which.model_dump(exclude_defaults=True))
    return RedirectResponse(address + place, 303)


def _inbox(request: Request, desk: Desk, which: InboxPage, uploads: Uploads | None = None) -> Response:
    sizes, number = (_sizes(which.tray), which.page) if which.tray else (_ON_THE_FIRST_PAGE, 1)
    with desk.archive() as archive:
        trays = overview(archive, date.today(), sizes, number, which.wanted)
        beside, names = outlook(archive, date.today()), issuers(archive)
        outcomes = _as_they_stand(archive, uploads) if uploads else []
        with archive.session():
            sources = sources_in(archive.db)
            action_counts = actions.counts(archive.db, request.state.user, date.today())
    failed = [one for one in uploads.files if one.failure] if uploads else []
    told = {"outcomes": outcomes, "failed": failed, "uploaded": UPLOADED, "issuers": names, "most": MOST}
    told |= {
        "action_counts": action_counts,
        "here": partial(link, "/", tray=which.tray, **which.filters),
        "troubled": [(one, trouble_with(one)) for one in sources.sources if one.needs_attention],
        "awaited": {f"{one.title} ({one.source})" for one in sources.awaited},
    }
    return page(
        request, "inbox", overview=trays, outlook=beside, which=which, view_of=view_beside_its_number, **told
    )


def _sizes(tray: Tray) -> dict[Tray, int]:
    return {tray: _LINES_ON_A_PAGE.get(tray, _CARDS_ON_A_PAGE)}


def _as_they_stand(archive: Archive, uploads: Uploads) -> list[Outcome]:
    """Each circular once, as it is after all the files: a later one may have revised an earlier's report."""
    firsts: dict[str, Outcome] = {}
    for outcome in (one for file in uploads.files for one in file.circulars):
        firsts.setdefault(outcome.key, outcome)
    with archive.session():
        return [
            one.but(summary=view_beside_its_number(archive.report(key, most_clauses=0)).headline)
            for key, one in firsts.items()
        ]
