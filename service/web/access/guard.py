"""The checks that every request passes before any route sees it."""

import ipaddress
from fnmatch import fnmatchcase
from urllib.parse import urlsplit

from fastapi import HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import PlainTextResponse, RedirectResponse
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ....model.limits import MEGABYTE
from ...archive.database import ArchiveError
from ...archive.records import log
from ...review import accounts
from ..desk import Desk, Reach, desk_of
from ..responses import API, SAFETY_HEADERS, is_api, link, problem
from ..typed_text import typed_in
from .origins import COOKIE, host_and_port, is_cross_site
from .proxies import is_over_tls, is_proxied
from .roles import READING, is_beyond_a_reader

OPEN_PATHS = ("/login", "/health")
FEED = "/calendar.ics"
_UPLOAD_PATHS = ("/upload", f"{API}/circulars", "/actions/*/work", f"{API}/actions/*/proof")
# In bytes: what a form puts round a file, so that a file of just the limit passes.
_WRAPPING = 1024


class Guard:
    """All is closed but OPEN_PATHS, so that a new route cannot be left open by mistake."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return

        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                # A page that runs in a sandbox brings its own policy.
                own = {name: one for name, one in headers.items() if one.startswith("sandbox;")}
                headers.update(SAFETY_HEADERS | own)
            await send(message)

        if is_over_tls(Request(scope)):
            scope["scheme"] = "https"
        desk = desk_of(Request(scope))
        request = Request(scope, _limited(Request(scope), receive, 1))
        refusal = _foreign(request, desk.reach) or await _not_admitted(request, desk)
        is_an_upload = any(fnmatchcase(scope["path"], one) for one in _UPLOAD_PATHS)
        megabytes = desk.upload_megabytes if is_an_upload else 1
        await (refusal or self._app)(scope, _limited(request, receive, megabytes), send_safely)


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host == "localhost"


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _foreign(request: Request, reach: Reach) -> Response | None:
    """Another site can point its own name at this machine, or post a form here from a reviewer's browser."""
    host, _ = host_and_port(request.headers.get("host", "").lower())
    is_ours = is_loopback(host) or host in reach.names or (not reach.is_loopback and _address(host))
    if not is_ours:
        return PlainTextResponse("circdiff does not answer to this host name. See --allow-host.", 400)
    if request.method not in READING and is_cross_site(request):
        return PlainTextResponse("circdiff takes no posts from another site.", 403)
    return None


async def _not_admitted(request: Request, desk: Desk) -> Response | None:
    if request.scope["path"] in OPEN_PATHS:
        return None
    try:
        request.state.user = await run_in_threadpool(_user, request, desk)
    except ArchiveError as error:
        return problem(request, 503, f"the archive cannot be opened: {str(error).rpartition(': ')[2]}")
    if request.state.user:
        is_refused = request.state.role == "reader" and is_beyond_a_reader(request)
        message = "a reader's account may look and download, and may change nothing"
        return problem(request, 403, message, await typed_in(request)) if is_refused else None
    if request.scope["path"] == FEED:
        return PlainTextResponse("This address opens no calendar. Make a new one on the Calendar page.", 403)
    if is_api(request):
        refusal = problem(request, 401, "send a token: Authorization: Bearer TOKEN. See: circdiff user token")
        refusal.headers["WWW-Authenticate"] = "Bearer"
        return refusal
    if COOKIE in request.cookies and (typed := await typed_in(request)):
        return problem(request, 401, "you were logged out, so nothing was saved. Log in again", typed)
    wanted = urlsplit(str(request.url))._replace(scheme="", netloc="").geturl()
    return RedirectResponse(link("/login", next=request.method in READING and wanted != "/" and wanted), 303)


def _user(request: Request, desk: Desk) -> str | None:
    """Asked each time, so that the first account closes a running desk. A proxy makes loopback public."""
    with desk.archive() as archive:
        request.state.to_approve = log.count_waiting(archive.db)
        request.state.has_approvals = request.state.to_approve or log.has_a_second_approver(archive.db)
        if not (roles := accounts.roles(archive)):
            request.state.role = "administrator"
            return desk.owner if desk.reach.is_private and not is_proxied(request) else None
        request.state.has_logged_in = True
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if is_api(request) and scheme.lower() == "bearer":
            name = accounts.holder_of(archive, token.strip(), "token")
        elif request.scope["path"] == FEED and "secret" in request.query_params:
            # Outlook can neither log in nor send a header.
            name = accounts.holder_of(archive, request.query_params["secret"], "feed")
        else:
            name = accounts.holder_of(archive, request.cookies.get(COOKIE, ""), "session")
        request.state.role = roles.get(name or "", "reader")
        return name


def _limited(request: Request, receive: Receive, megabytes: int) -> Receive:
    """Refuses a body that says it is too large at once, and one that does not say when it gets there."""
    length, received = request.headers.get("content-length", ""), 0
    declared = int(length) if length.isdecimal() else 0
    most = megabytes * MEGABYTE + _WRAPPING

    async def receive_within_the_limit() -> Message:
        nonlocal received
        if declared <= most:
            message = await receive()
            received += len(message.get("body", b""))
            if received <= most:
                return message
        elif is_proxied(request) and declared <= most + MEGABYTE:
            # nginx answers 502 in place of ours if we hang up while it is still sending.
            while (await receive()).get("more_body"):
                pass
        raise HTTPException(
            413, f"what was sent is larger than the limit of {megabytes} MB, and was not kept"
        )

    return receive_within_the_limit
