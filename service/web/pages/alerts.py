"""The page of alerts that were not delivered, and its buttons."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from ...alerts import stuck
from ...alerts.recipients import spoken
from ..desk import TheDesk
from ..responses import page

router = APIRouter()

Ids = Annotated[str, Form(pattern=r"^[0-9]{1,18}( [0-9]{1,18})*$")]
_DROPPED_SHOWN = 50


@router.get("/alerts")
def alerts(request: Request, desk: TheDesk) -> Response:
    with desk.archive() as archive:
        groups = stuck.by_cause(stuck.undelivered(archive, desk.rules))
        dropped = stuck.dropped(archive, _DROPPED_SHOWN)
    places = {place: spoken(place) for place in desk.rules.places.values()}
    return page(request, "alerts", groups=groups, dropped=dropped, recipients=places)


@router.post("/alerts/retry")
def retry(desk: TheDesk, alerts: Ids, to: Annotated[str, Form()] = "") -> Response:
    with desk.archive() as archive:
        stuck.send_again(archive, desk.rules, [int(one) for one in alerts.split()], to)
    return RedirectResponse("/alerts", 303)


@router.post("/alerts/drop")
def drop(request: Request, desk: TheDesk, alerts: Ids) -> Response:
    with desk.archive() as archive:
        stuck.drop(archive, desk.rules, [int(one) for one in alerts.split()], request.state.user)
    return RedirectResponse("/alerts", 303)
