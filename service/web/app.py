"""The routes under one application, and the one place where errors become responses."""

from importlib.metadata import version

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from ...model.errors import CircdiffError, ConflictError, NotAllowedError, NotHeldError
from ..archive.database import ArchiveError
from ..review.signing import AlteredError
from . import api
from .access import accounts_page, login
from .access.guard import Guard
from .desk import Desk
from .entries import routes
from .pages import (
    actions,
    alerts,
    calendar,
    circulars,
    clients,
    comparisons,
    contracts,
    inbox,
    inspection,
    log_and_approvals,
    my_contracts,
    outcomes,
    sources,
)
from .responses import API, SAFETY_HEADERS, problem
from .typed_text import typed_in

_PAGES = (
    inspection,
    accounts_page,
    actions,
    alerts,
    calendar,
    circulars,
    clients,
    comparisons,
    contracts,
    routes,
    inbox,
    log_and_approvals,
    login,
    my_contracts,
    outcomes,
    sources,
)
_STATUSES: dict[type[Exception], int] = {
    NotAllowedError: 403,
    NotHeldError: 404,
    AlteredError: 409,
    ConflictError: 409,
    ArchiveError: 503,
}
_PLAIN_WORDS = {404: "there is no such page", 405: "this address does not take that kind of request"}


def create_app(desk: Desk) -> FastAPI:
    # FastAPI's own documentation pages load scripts from another site.
    app = FastAPI(
        title="circdiff",
        version=version("circdiff"),
        openapi_url=f"{API}/openapi.json",
        docs_url=None,
        redoc_url=None,
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
    )
    app.state.desk, app.state.attempts = desk, login.Attempts()
    app.include_router(api.router)
    for pages in _PAGES:
        app.include_router(pages.router, include_in_schema=False)
    app.add_api_route("/health", _health, include_in_schema=False)
    for kind in (CircdiffError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _explain)
    app.add_middleware(Guard)
    return app


async def _health() -> dict[str, str]:
    return {"status": "ok"}


async def _explain(request: Request, error: Exception) -> Response:
    typed = await typed_in(request) if isinstance(error, CircdiffError | RequestValidationError) else []
    if isinstance(error, CircdiffError):
        return problem(request, _STATUSES.get(type(error), 400), str(error), typed)
    if isinstance(error, HTTPException):
        return problem(request, error.status_code, _PLAIN_WORDS.get(error.status_code, error.detail))
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        where, what = [*map(str, first["loc"][1:2])], first["msg"].removeprefix("Value error, ")
        return problem(request, 400, ": ".join([*where, what]), typed)
    # This answer does not go out through the guard.
    response = problem(request, 500, "circdiff failed on this request. The server's log says where")
    response.headers.update(SAFETY_HEADERS)
    return response
