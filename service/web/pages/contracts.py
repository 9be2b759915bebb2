"""A contract's terms and their history."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from ....model.errors import NotHeldError
from ....reports.pages.list_spec_history import history_page, terms_page
from ....reports.pages.step_chart import chart_of, figures_in
from ...archive.inbox.my_contracts import my_contracts
from ...archive.lookup import queries
from ...archive.lookup.contract_comparisons import terms_over_time
from ..desk import TheDesk
from ..entries.on_other_pages import on_a_contract
from ..parameters import WhichTerms
from ..responses import Format, download_as, page

router = APIRouter()


class ContractPage(WhichTerms):
    figure: str | None = None
    entered: int | None = None
    format: Format | None = None


@router.get("/contracts")
def contracts(request: Request, desk: TheDesk) -> Response:
    with desk.archive() as archive:
        held = queries.contracts(archive)
        with archive.session():
            mine = my_contracts(archive.db)
    folded = [one for one in held if not mine.covers(one.exchange, [one.symbol])]
    return page(request, "contracts", contracts=[one for one in held if one not in folded], folded=folded)


@router.get("/contracts/{symbol}")
def contract(
    request: Request, desk: TheDesk, symbol: str, which: Annotated[ContractPage, Query()]
) -> Response:
    with desk.archive() as archive:
        found = queries.find_contract(archive, symbol, which.exchange, which.instrument)
        try:
            terms = queries.spec(archive, found, date.today(), which.as_of, which.expiry)
        except NotHeldError:
            if which.format:
                raise
            terms = None
        if terms and which.format:
            return download_as(which.format, terms, f"{found.symbol} terms {terms.as_of}")
        history = queries.history(archive, found)
        states = terms_over_time(archive, found, history, which.expiry)
        by_hand = on_a_contract(archive, found, which.entered, can_write=request.state.role != "reader")
    figures = figures_in(states)
    figure = which.figure if which.figure in figures else next(iter(figures), None)
    return page(
        request,
        "contract",
        contract=found,
        which=which,
        by_hand=by_hand,
        terms=terms,
        sections=terms_page(terms).sections if terms else [],
        history=history_page(history).sections[0],
        circulars={step.circular: f"/circulars/{step.circular}" for step in history.steps},
        figures=figures,
        figure=figure,
        chart=chart_of(states, figure) if figure else None,
    )
