"""Logging in and out."""

import threading
import time
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from ...review import accounts
from ..desk import TheDesk
from ..responses import is_a_path_here, page
from .origins import COOKIE, ORIGIN_COOKIE, seal_of
from .proxies import client_of

router = APIRouter()

_MINUTES = 15
# One address cannot use up a name's attempts, and so cannot lock its owner out.
_FOR_A_NAME_FROM_AN_ADDRESS, _FROM_AN_ADDRESS, _FOR_A_NAME = 5, 20, 50


class Attempts:
    """The failed logins of the last few minutes. One counts from before its password is checked."""

    def __init__(self) -> None:
        self._recent: list[tuple[float, str, str]] = []
        self._lock = threading.Lock()

    def allows(self, name: str, address: str) -> bool:
        with self._lock:
            self._recent = [one for one in self._recent if time.monotonic() - one[0] < _MINUTES * 60]
            addresses = [one[2] for one in self._recent if one[1] == name]
            if (
                addresses.count(address) >= _FOR_A_NAME_FROM_AN_ADDRESS
                or sum(one[2] == address for one in self._recent) >= _FROM_AN_ADDRESS
                or len(addresses) >= _FOR_A_NAME
            ):
                return False
            self._recent.append((time.monotonic(), name, address))
            return True

    def forgive(self, name: str, address: str) -> None:
        with self._lock:
            self._recent = [one for one in self._recent if one[1:] != (name, address)]


@router.get("/login")
def login_form(request: Request, desk: TheDesk, next: str = "/") -> Response:
    with desk.archive() as archive:
        return page(
            request, "login", next=next, name="", message=None, has_accounts=bool(accounts.names(archive))
        )


@router.post("/login")
def log_in(
    request: Request,
    desk: TheDesk,
    name: Annotated[str, Form(max_length=200)] = "",
    password: Annotated[str, Form(max_length=1000)] = "",
    next: Annotated[str, Form()] = "/",
) -> Response:
    def again(status: int, message: str) -> Response:
        return page(request, "login", status, next=next, name=name, message=message, has_accounts=True)

    attempts: Attempts = request.app.state.attempts
    name, client = name.strip(), client_of(request, desk.reach)
    if not attempts.allows(name.casefold(), client):
        return again(429, f"Too many attempts. Try again in {_MINUTES} minutes.")
    with desk.archive() as archive:
        if not (known := accounts.verified_name(archive, name, password)):
            return again(401, "The name or the password is wrong.")
        secret = accounts.issue(archive, known, "session")
    attempts.forgive(name.casefold(), client)
    response = RedirectResponse(next if is_a_path_here(next) else "/", 303)
    is_https = request.url.scheme == "https"
    origin = request.headers.get("origin")
    for cookie, value in {COOKIE: secret, ORIGIN_COOKIE: origin and seal_of(origin, secret)}.items():
        if value:
            response.set_cookie(
                cookie, value, accounts.SESSION_SECONDS, secure=is_https, httponly=True, samesite="lax"
            )
    return response


@router.post("/logout")
def log_out(request: Request, desk: TheDesk) -> Response:
    with desk.archive() as archive:
        accounts.end_session(archive, request.cookies.get(COOKIE, ""))
    response = RedirectResponse("/login", 303)
    response.delete_cookie(COOKIE)
    response.delete_cookie(ORIGIN_COOKIE)
    return response
