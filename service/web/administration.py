"""The Settings page: accounts, their roles, and the second approver."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from ...model.errors import CircdiffError
from ...model.review import Role
from ..archive import firm, log
from ..review import accounts, approvals
from .desk import TheDesk
from .responses import page
from .roles import Administrator

router = APIRouter()

Name = Annotated[str, Form(max_length=200)]


@router.get("/settings")
def settings(request: Request, desk: TheDesk) -> Response:
    with desk.archive() as archive:
        roles = accounts.roles(archive)
        with archive.session():
            is_on, seen = (
                log.has_a_second_approver(archive.db),
                firm.last_change(archive.db, "second_approver"),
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
    password: Annotated[str, Form(max_length=1000)],
    role: Annotated[Role, Form()] = "administrator",
) -> Response:
    with desk.archive() as archive:
        if role != "administrator" and not accounts.names(archive):
            raise CircdiffError("the first account must be an administrator's, or nobody could add another")
        accounts.add(archive, name.strip(), password, role, by=who)
    return RedirectResponse("/settings#accounts", 303)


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


def _check_is_another(name: str, who: str) -> None:
    """So that one administrator is always left."""
    if name == who:
        raise CircdiffError("your own account can only be changed by another administrator")
