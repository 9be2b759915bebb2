"""The page on which the firm chooses its contracts."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from ...archive.inbox.tray_queries import InboxFilter, Matching
from ...review.choosing_contracts import choose, present_choice
from ..desk import TheDesk
from ..responses import page

router = APIRouter()

# In the form, an exchange and a symbol are one value, with this between them.
_BETWEEN = "|"


@router.get("/my-contracts")
def my_contracts(request: Request, desk: TheDesk, saved: bool = False) -> Response:
    with desk.archive() as archive:
        choice = present_choice(archive)
        with archive.session():
            folded = Matching(archive.db, InboxFilter()).count("folded").circulars
    offered = "\n".join(f"{key}{_BETWEEN}{one}" for key, symbols in choice.offered.items() for one in symbols)
    shown = {"choice": choice, "offered": offered, "between": _BETWEEN, "folded": folded, "saved": saved}
    return page(request, "my_contracts", **shown)


@router.post("/my-contracts")
def save(
    request: Request,
    desk: TheDesk,
    seen: Annotated[int, Form()],
    shown: Annotated[str, Form()] = "",
    ticked: Annotated[list[str] | None, Form()] = None,
    everything: Annotated[bool, Form()] = False,
) -> Response:
    """A tick with no symbol is for a whole exchange."""
    chosen = _by_exchange([] if everything else ticked or [])
    whole = [exchange for exchange, symbols in chosen.items() if "" in symbols]
    contracts = {exchange: symbols for exchange, symbols in chosen.items() if exchange not in whole}
    with desk.archive() as archive:
        choose(
            archive, request.state.user, whole, contracts, seen=seen, offered=_by_exchange(shown.splitlines())
        )
    return RedirectResponse("/my-contracts?saved=true", 303)


def _by_exchange(values: list[str]) -> dict[str, list[str]]:
    symbols: dict[str, list[str]] = {}
    for exchange, _, symbol in (one.partition(_BETWEEN) for one in values):
        symbols.setdefault(exchange, []).append(symbol)
    return symbols
