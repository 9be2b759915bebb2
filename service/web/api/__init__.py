"""The JSON API. It answers with the same types as the commands."""

from fastapi import APIRouter, Depends
from fastapi.security import HTTPBearer

from ..pages import inspection
from ..responses import API
from . import actions, calendar, circulars, clients, entries, inbox, log

# The guard checks the token. This only says in the OpenAPI document that there is one.
_TOKEN = HTTPBearer(auto_error=False, description="From `circdiff user token`, once there is an account.")

router = APIRouter(prefix=API, dependencies=[Depends(_TOKEN)])
router.include_router(actions.router)
router.include_router(calendar.router)
router.include_router(circulars.router)
router.include_router(clients.router)
router.include_router(entries.router)
router.include_router(log.router)
router.include_router(inbox.router)
router.add_api_route("/pack", inspection.pack)
