"""The list of circulars, a circular's report, the register, and the originals."""

from datetime import date
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from ....model.base import Source
from ....model.errors import NotHeldError
from ....model.review import Reviews
from ....reports.changes.report_view import less_the_call_for_answers, view_beside_its_number, view_of
from ....reports.evidence import evidence_for, exhibit
from ....reports.formats import with_evidence
from ....reports.long_texts.clause_evidence import evidence_for_each
from ....reports.source_phrases import way_of
from ...archive.inbox.clause_tasks import reviewed_entries
from ...archive.inbox.tasks import tasks_of
from ...archive.inbox.tray_queries import MOST
from ...archive.incoming.arrivals import arrivals_of
from ...archive.lookup import queries
from ...archive.records import log
from ...clients.money import priced_matters
from ...review.next_step import next_step
from ..desk import TheDesk
from ..entries import on_other_pages
from ..parameters import Page, Parameters, WhichChanges, WhichCirculars
from ..responses import LINES_A_PAGE, Format, download, download_as, page
from .actions import actions_on_a_circular
from .changed_clauses import WhichClauses, clause_page

router = APIRouter()

_ON_A_PAGE = 50
_IN_THE_REGISTER = 25
_CLAUSES_IN_THE_REGISTER = 20


class ListPage(WhichCirculars):
    format: Format | None = None


class RegisterPage(WhichChanges):
    unfolded: bool = False
    format: Format | None = None


class CircularPage(WhichClauses):
    entered: int | None = None
    format: Format | None = None


class PartOfAFile(Parameters):
    file: str | None = None
    page: Page = 1


@router.get("/circulars")
def circulars(request: Request, desk: TheDesk, which: Annotated[ListPage, Query()]) -> Response:
    with desk.archive() as archive:
        if which.format:
            return download_as(which.format, queries.listing(archive, which.sieve), "circulars")
        found = queries.listing(archive, which.sieve, _ON_A_PAGE, which.page)
        return page(request, "circulars", listing=found, issuers=queries.issuers(archive), which=which)


@router.get("/circulars/{key:path}")
def circular(request: Request, desk: TheDesk, key: str, which: Annotated[CircularPage, Query()]) -> Response:
    with desk.archive() as archive:
        cut = partial(desk.cutter.cut, archive)
        if which.format:
            with archive.session():
                key = archive.key_of(key)
                whole = archive.signed_report(key).but(as_of=date.today())
                # The Word file has the unchanged clauses too, which no stored report holds.
                if which.format == "docx" and (fresh := archive.timeline.work_out_report(key)):
                    whole = whole.but(documents=fresh.documents)
            return download_as(which.format, whole, key, partial(with_evidence, whole, cut))
        with archive.session():
            key = archive.key_of(key)
            report, paged = clause_page(archive, key, which)
            originals, letter = queries.originals_of(archive, key), archive.timeline.circular(key)
            contracts = archive.timeline.contracts_of(key)
            actions = actions_on_a_circular(archive, key)
            who = request.state.user if request.state.role != "reader" else None
            history = log.of_circular(archive.db, key)
            step = next_step(archive, key, report, paged.open, who, actions=actions.actions, history=history)
            arrivals = [(one, way_of(one)) for one in arrivals_of(archive.db, key)]
        view, tasks = view_beside_its_number(report.but(as_of=date.today())), tasks_of(report)
        view.warnings = less_the_call_for_answers(report)
        shown = {"view": view, "evidence": evidence_for(view.entries, cut), "tasks": tasks, "letter": letter}
        entries = [] if which.show == "routine" else [one.entry for one in paged.clauses]
        shown |= {
            "compared": report.documents,
            "paged": paged,
            "step": step,
            "history": history,
            "by_hand": on_other_pages.on_a_circular(
                archive, key, report, view, cut, which.entered, can_write=request.state.role != "reader"
            ),
            "priced": priced_matters(archive, key, report),
            "arrivals": arrivals,
            "actions": actions,
            "clause_proofs": evidence_for_each(entries, cut),
        }
    return page(request, "circular", key=key, originals=originals, contracts=contracts, **shown)


@router.get("/register")
def register(request: Request, desk: TheDesk, which: Annotated[RegisterPage, Query()]) -> Response:
    with desk.archive() as archive:
        if which.format:
            whole = queries.changes(archive, which.selection, date.today())
            return download_as(which.format, whole, f"register {which.selection}")
        # Whoever names a symbol wants to see it.
        folded = 0 if which.symbol else queries.count_folded(archive, which.selection, MOST + 1)
        window = (_IN_THE_REGISTER, which.page, _CLAUSES_IN_THE_REGISTER)
        folds = bool(folded) and not which.unfolded
        report = queries.changes(archive, which.selection, date.today(), *window, folds=folds)
        issuers = queries.issuers(archive)
    others = [one for one in report.warnings if one.code != "more"]
    view, more = view_of(report.but(warnings=others)), len(others) < len(report.warnings)
    view.warnings = less_the_call_for_answers(report.but(warnings=others))
    reviews = Reviews(report.sign_offs)
    texts = [(one, reviewed_entries(one, reviews)) for one in report.documents]
    shown = {"view": view, "texts": texts, "more": more, "folded": folded, "most": MOST}
    return page(request, "register", issuers=issuers, which=which, **shown)


@router.get("/originals/{digest}")
def original(desk: TheDesk, digest: str) -> Response:
    with desk.archive() as archive:
        found = archive.fetch(digest)
    return download(found.data, found.name)


@router.get("/originals/{digest}/view")
def whole_page(
    request: Request, desk: TheDesk, digest: str, which: Annotated[PartOfAFile, Query()]
) -> Response:
    """A page as a picture, or a stretch of text as lines. The file's own markup never reaches the browser."""
    with desk.archive() as archive:
        name = archive.fetch(digest).name
        lines = ((which.page - 1) * LINES_A_PAGE + 1, which.page * LINES_A_PAGE)
        source = Source(file=which.file or name, original=digest, page=which.page, lines=lines)
        cutting = desk.cutter.cut(archive, [source]).get(source)
    if not cutting or not (cutting.pictures or cutting.lines):
        raise NotHeldError(
            f"{source.file} has no page {which.page} that can be shown here. Download it instead"
        )
    pages = cutting.last if cutting.pictures else (cutting.last - 1) // LINES_A_PAGE + 1
    return page(request, "original", exhibit=exhibit(source, cutting), pages=pages, which=which)
