"""A notice for clients, its template, and a change in money."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from ....model.clients import ChangesToTell, InMoney, Notice, NoticeTemplate
from ...clients import firm_template, notices
from ...clients.money import in_money
from ..desk import TheDesk
from ..notice_requests import SavedTemplate, WhichNotice, WhichOffers, WhichPrice, notice_as

router = APIRouter()


@router.get("/notice/changes")
def changes_to_tell(desk: TheDesk, which: Annotated[WhichOffers, Query()]) -> ChangesToTell:
    """One circular's changes in a client's words, or else the latest circulars', each with its id."""
    with desk.archive() as archive:
        if which.circular:
            return ChangesToTell(changes=notices.offer_of(archive, which.circular).changes)
        offers, more = notices.latest_offers(archive, which.symbol, which.page)
    return ChangesToTell(changes=[one for offer in offers for one in offer.changes], more=more)


@router.get("/notice", response_model=Notice)
def notice(desk: TheDesk, which: Annotated[WhichNotice, Query()]) -> Notice | Response:
    """A notice of the chosen changes. The status is 409 if one has altered, or is held back."""
    with desk.archive() as archive:
        changes = notices.chosen(notices.offers_behind(archive, which.change), which.change)
        made = firm_template.notice_on(firm_template.template_in(archive), changes, which.title)
        return notice_as(which.format, made, archive) if which.format else made


@router.get("/notice/template")
def template(desk: TheDesk) -> NoticeTemplate:
    """The firm's words and mail template, and the name of its letterhead."""
    with desk.archive() as archive:
        return firm_template.template_in(archive)


@router.post("/notice/template")
def save_template(saved: SavedTemplate) -> NoticeTemplate:
    """For an administrator. Words that are left out become empty; the letterhead stays."""
    return saved


@router.get("/money")
def money(desk: TheDesk, which: Annotated[WhichPrice, Query()]) -> InMoney:
    """A circular's margin and lot changes per lot. With no price, it says what the price is for."""
    with desk.archive() as archive:
        return in_money(archive, which.circular, which.symbol, which.price)
