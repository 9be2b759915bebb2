"""The Settings page: accounts, their roles, and the second approver."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from ....model.errors import CircdiffError, NotAllowedError
from ....model.review import Role
from ...archive.records import firm_choices, log
from ...review import accounts, approvals
from ..desk import TheDesk
from ..responses import link, page
from .login import Attempts
from .proxies import client_of
from .roles import Administrator

router = APIRouter()

Name = Annotated[str, Form(max_length=200)]
Password = Annotated[str, Form(max_length=1000)]


@router.get("/settings")
def settings(request: Request, desk: TheDesk) -> Response:
    with desk.archive() as archive:
        roles = accounts.roles(archive)
        with archive.session():
            is_on, seen = (
                log.has_a_second_approver(archive.db),
                firm_choices.last_change(archive.db, "second_approver"),
            )
    return page(request, "settings", roles=roles, has_a_second_approver=is_on, seen=seen)


@router.post("/settings/second-approver")
def second_approver(
    desk: TheDesk, who: Administrator, wanted: Annotated[bool, Form()], seen: Annotated[int, Form()]
) -> Response:
    with desk.archive() as archive:
        approvals.set_second_approver(archive, who, wanted=wanted, seen=seen)
    return RedirectResponse("/settings", 303)


@router.post("/settings/accounts")
def add_account(
    desk: TheDesk,
    who: Administrator,
    name: Name,
    password: Password,
    password_again: Password,
    role: Annotated[Role, Form()] = "administrator",
) -> Response:
    with desk.archive() as archive:
        if (is_first := not accounts.names(archive)) and role != "administrator":
            raise CircdiffError("the first account must be an administrator's, or nobody could add another")
        accounts.add(archive, name.strip(), _typed_twice(password, password_again), role, by=who)
    return RedirectResponse(link("/login", next="/settings", told="first") if is_first else "/settings", 303)


@router.post("/settings/accounts/password")
def reset_password(desk: TheDesk, who: Administrator, name: Name, password: Password) -> Response:
    with desk.archive() as archive:
        _check_is_another(accounts.known_name(archive, name), who)
        accounts.set_password(archive, name, password, by=who)
    return RedirectResponse("/settings?told=password", 303)


@router.post("/password")
def change_password(
    request: Request, desk: TheDesk, present_password: Password, password: Password, password_again: Password
) -> Response:
    """One's own. A wrong guess at the present one counts as a failed login."""
    attempts: Attempts = request.app.state.attempts
    name, client = request.state.user, client_of(request, desk.reach)
    if not attempts.allows(name.casefold(), client):
        raise NotAllowedError("too many attempts; try again later")
    with desk.archive() as archive:
        if not accounts.verified_name(archive, name, present_password):
            raise NotAllowedError("the present password is wrong, so nothing was changed")
        attempts.forgive(name.casefold(), client)
        accounts.set_password(archive, name, _typed_twice(password, password_again))
    return RedirectResponse("/login?told=password", 303)


@router.post("/settings/accounts/role")
def set_role(
    desk: TheDesk, who: Administrator, name: Name, role: Annotated[Role, Form()], was: Annotated[Role, Form()]
) -> Response:
    with desk.archive() as archive:
        _check_is_another(accounts.known_name(archive, name), who)
        accounts.set_role(archive, name, role, by=who, was=was)
    return RedirectResponse("/settings#accounts", 303)


@router.post("/settings/accounts/remove")
def remove_account(desk: TheDesk, who: Administrator, name: Name) -> Response:
    with desk.archive() as archive:
        _check_is_another(accounts.known_name(archive, name), who)
        accounts.remove(archive, name, by=who)
    return RedirectResponse("/settings#accounts", 303)


def _typed_twice(password: str, again: str) -> str:
    if password != again:
        raise CircdiffError("the two passwords differ, so nothing was changed")
    return password


def _check_is_another(name: str, who: str) -> None:
    """So that one administrator is always left."""
    if name == who:
        raise CircdiffError("your own account can only be changed by another administrator")
