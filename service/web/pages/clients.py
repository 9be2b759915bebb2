"""The pages for clients' sake: a notice, the firm's template for it, and a change in money."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import RedirectResponse

from ....model.errors import CircdiffError, ConflictError, NotHeldError
from ....reports.clients.amounts import currency_sign
from ...clients import firm_template, notices
from ...clients.money import in_money
from ..desk import TheDesk
from ..notice_requests import NoticeFormat, SavedTemplate, WhichNotice, WhichOffers, WhichPrice, notice_as
from ..parameters import Parameters
from ..responses import download, page

router = APIRouter()


class NoticePage(WhichNotice, WhichOffers):
    """`preview` is the button that was pressed, which is wrong with nothing ticked."""

    preview: bool = False


class TemplatePage(Parameters):
    format: NoticeFormat | None = None
    saved: bool = False


@router.get("/notice")
def notice(request: Request, desk: TheDesk, which: Annotated[NoticePage, Query()]) -> Response:
    made, refusal = None, None
    with desk.archive() as archive:
        template, ticked = firm_template.template_in(archive), notices.offers_behind(archive, which.change)
        try:
            if which.change or which.format or which.preview:
                made = firm_template.notice_on(template, notices.chosen(ticked, which.change), which.title)
        except CircdiffError as error:
            refusal = error
        if made and which.format:
            return notice_as(which.format, made, archive)
        asked = [notices.offer_of(archive, which.circular)] if which.circular else []
        latest, more = notices.latest_offers(archive, which.symbol, which.page)
    first = {one.key: one for one in (*asked, *ticked)}
    offers, others = list(first.values()), [one for one in latest if one.key not in first]
    # The link on a circular's page sends nothing else. The form also sends its heading.
    is_from_a_circular = set(request.query_params) == {"circular"}
    ids = [one.id for offer in asked for one in offer.changes] if is_from_a_circular else which.change
    status = 409 if isinstance(refusal, ConflictError) else 400 if refusal else 200
    shown = {
        "offers": offers,
        "others": others,
        "ticked": ids,
        "more": more,
        "notice": made,
        "template": template,
    }
    return page(request, "notice", status, which=which, refusal=_sentence(refusal), **shown)


@router.get("/notice/template")
def template(request: Request, desk: TheDesk, which: Annotated[TemplatePage, Query()]) -> Response:
    with desk.archive() as archive:
        held = firm_template.template_in(archive)
        if which.format:
            return notice_as(which.format, firm_template.example_on(held), archive)
    return page(request, "notice_template", template=held, saved=which.saved)


@router.post("/notice/template")
def save_template(_: SavedTemplate) -> Response:
    return RedirectResponse("/notice/template?saved=true", 303)


@router.get("/notice/letterhead")
def letterhead(desk: TheDesk) -> Response:
    with desk.archive() as archive:
        if not (held := firm_template.letterhead_in(archive)):
            raise NotHeldError("the firm has no letterhead")
    return download(held.data, held.name)


@router.get("/money")
def money(request: Request, desk: TheDesk, which: Annotated[WhichPrice, Query()]) -> Response:
    refusal = None
    with desk.archive() as archive:
        found = in_money(archive, which.circular, which.symbol, None)
        try:
            found = in_money(archive, which.circular, which.symbol, which.price) if which.price else found
        except CircdiffError as error:
            refusal = error
    shown = {"money": found, "sign": currency_sign(found.currency), "refusal": _sentence(refusal)}
    return page(request, "money", 400 if refusal else 200, which=which, **shown)


def _sentence(error: CircdiffError | None) -> str:
    return f"{str(error)[:1].upper()}{str(error)[1:].rstrip('.')}." if error else ""
