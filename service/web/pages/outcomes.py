"""Giving outcomes: to one circular, or to many from the inbox."""

from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Query, Request, Response
from fastapi.responses import RedirectResponse

from ....model.errors import CircdiffError
from ....model.outcomes import OutcomeName
from ...review import outcomes
from ..desk import TheDesk
from ..parameters import WhichWaiting
from ..responses import link

router = APIRouter()


@router.post("/outcomes")
def decide(
    request: Request,
    desk: TheDesk,
    circular: Annotated[str, Form()],
    outcome: Annotated[OutcomeName, Form()],
    seen: Annotated[int, Form()],
    note: Annotated[str, Form()] = "",
    tasks: Annotated[str, Form()] = "",
    action_to_follow: Annotated[bool, Form()] = False,
) -> Response:
    with desk.archive() as archive:
        decide = partial(outcomes.decide, archive, circular, request.state.user, outcome, note, seen=seen)
        decide(sign=tasks.split(), saw_only_these=True, action_to_follow=action_to_follow)
    return RedirectResponse(link("/circulars/", circular), 303)


@router.post("/outcomes/many")
def clear(
    request: Request,
    desk: TheDesk,
    which: Annotated[WhichWaiting, Query()],
    pile: Annotated[outcomes.ClearableTray, Form()],
    tick: Annotated[int, Form(ge=0, lt=2**63)],
    scope: Annotated[Literal["ticked", "page", "all"], Form()],
    outcome: Annotated[OutcomeName | None, Form()] = None,
    ticked: Annotated[list[str] | None, Form()] = None,
    shown: Annotated[list[str] | None, Form()] = None,
    note: Annotated[str, Form()] = "",
) -> Response:
    """The query is that of the inbox as it was shown."""
    if not outcome:
        raise CircdiffError("choose an outcome; nothing was cleared")
    keys = {"ticked": ticked or [], "page": shown or [], "all": None}[scope]
    with desk.archive() as archive:
        before = outcomes.Shown(pile, which.wanted, tick)
        count = outcomes.clear(archive, before, keys, request.state.user, outcome, note)
    return RedirectResponse(link("/", **which.filters, tray=which.tray, cleared=count), 303)
