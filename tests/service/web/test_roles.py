import re

import pytest
from circdiff.service.archive.records import log
from circdiff.service.review import accounts
from circdiff.service.web.access.origins import COOKIE
from circdiff.service.web.access.roles import FOR_READERS_TOO
from circdiff.service.web.app import _PAGES, api
from fastapi import FastAPI
from served import PASSWORD, page_of, words_of


@pytest.fixture
def people(archive, client_for):
    """A browser for each role, logged in."""
    clients = {}
    for role in ("administrator", "reviewer", "reader"):
        archive.db.execute("INSERT INTO accounts VALUES (?, 'none', '', ?)", (role.title(), role))
        clients[role] = client_for()
        clients[role].cookies[COOKIE] = accounts.issue(archive, role, "session")
    return clients


def routes_that_write():
    app = FastAPI()
    for router in (api.router, *(one.router for one in _PAGES)):
        app.include_router(router)
    paths = app.openapi()["paths"].items()
    return [(method, re.sub(r"{.*?}", "1", path)) for path, own in paths for method in own if method != "get"]


def test_reader_can_change_nothing(people):
    routes = [one for one in routes_that_write() if one[1] not in ("/login", *FOR_READERS_TOO)]
    assert {people["reader"].request(method, path).status_code for method, path in routes} == {403}


def test_reader_is_offered_no_form_that_would_be_refused(people, samples):
    for path in ("/", "/circulars/EXMX/OPS/052/2025", "/contracts/MITHRIL", "/settings", "/approvals"):
        posts = page_of(people["reader"].get(path)).xpath("//form[@method='post']/@action")
        assert set(posts) <= set(FOR_READERS_TOO), path


def test_only_an_administrator_changes_settings(people, archive):
    routes = [path for _, path in routes_that_write() if path.startswith("/settings")]
    assert [people["reviewer"].post(path).status_code for path in routes] == [403] * 5
    change = {"name": "Reader", "role": "reviewer", "was": "reader"}
    answers = [people["administrator"].post("/settings/accounts/role", data=change) for _ in range(2)]
    assert [one.status_code for one in answers] == [200, 409]
    assert [one.words for one in log.latest(archive.db, 9)] == [
        "The role of Reader is changed from reader to reviewer"
    ]


def test_administrator_cannot_leave_the_desk_without_one(people):
    for path in ("role", "remove"):
        data = {"name": "administrator", "role": "reader", "was": "administrator"}
        assert people["administrator"].post(f"/settings/accounts/{path}", data=data).status_code == 400


def test_first_account_is_made_in_the_desk_and_closes_it(client, archive):
    answer = client.post(
        "/settings/accounts", data={"name": "Compliance", "password": PASSWORD, "password_again": PASSWORD}
    )
    assert (answer.url.path, accounts.roles(archive)) == ("/login", {"Compliance": "administrator"})


def test_line_is_approved_in_the_desk_by_another_account_alone(people, archive):
    people["administrator"].post("/settings/second-approver", data={"wanted": "true", "seen": 0})
    with archive.session(writes=True):
        about = {"circular": "", "subject": "x", "words": "<b>Blue</b>"}
        line = log.append(archive.db, "Reviewer", "setting", **about, needs_approval=True)
    assert "Yours, which wait for someone else <b>Blue</b>" in words_of(people["reviewer"].get("/approvals"))
    decision = {"lines": [line.number], "approve": True}
    assert people["reviewer"].post("/api/v1/approvals", json=decision).status_code == 403
    (form,) = page_of(people["administrator"].get("/approvals")).xpath("//form[@aria-label='Approve']")
    people["administrator"].post("/approvals", data=dict(form.form_values()) | {"decision": "approve"})
    assert people["reader"].get("/api/v1/approvals").json()["lines"] == []
    assert people["reader"].get("/api/v1/log").json()["lines"][1]["approved_by"] == "Administrator"


@pytest.mark.lowest
def test_what_was_typed_is_shown_again_when_a_form_is_refused(people, archive):
    data = {"circular": "A/1", "verdict": "reviewed", "tasks": "x", "note": "A long <i>thought</i>"}
    refused = [
        people["reviewer"].post("/sign-offs", data=data),
        people["reader"].post("/sign-offs", data=data),
    ]
    archive.db.execute("UPDATE secrets SET expires = 1")
    refused.append(people["reviewer"].post("/sign-offs", data=data))
    assert [one.status_code for one in refused] == [404, 403, 401]
    assert all("A long <i>thought</i>" in words_of(one) for one in refused)


def test_password_is_never_shown_again(people):
    answer = people["administrator"].post("/settings/accounts", data={"name": "Risk", "password": "tiny-pw"})
    assert (answer.status_code, "tiny-pw" in answer.text, "Risk" in answer.text) == (400, False, True)


def test_own_password_is_changed_only_with_the_present_one(people, archive):
    people["administrator"].post("/settings/accounts/password", data={"name": "Reader", "password": PASSWORD})
    assert people["reader"].get("/").url.path == "/login"
    people["reader"].cookies[COOKIE] = accounts.issue(archive, "Reader", "session")
    new = {"password": "another horse", "password_again": "another horse"}
    answers = [
        people["reader"].post("/password", data=new | {"present_password": one}) for one in ("x", PASSWORD)
    ]
    assert [(one.status_code, "another horse" in one.text) for one in answers] == [(403, False), (200, False)]
    assert accounts.verified_name(archive, "Reader", "another horse")
