from datetime import date, timedelta

import built
import pytest
from assigned import KEY, assign, held, move, open_accounts, with_a_second_approver
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.review import accounts
from circdiff.service.web.access.origins import COOKIE
from served import page_of, words_of

SOON = date.today() + timedelta(days=9)
API = "/api/v1/actions"


@pytest.fixture(autouse=True)
def circular(archive):
    levy = built.levy("2%", None, effective_date=SOON)
    built.store(archive, built.circular(1, levy, obligations=[built.deadline(SOON + timedelta(days=5))]))


def form_in(response, label):
    (form,) = page_of(response).xpath("//form[@aria-label=$label]", label=label)
    return form


def send(client, response, label, files=None, **typed):
    form = form_in(response, label)
    return client.post(form.action, data=dict(form.form_values()) | typed, files=files)


def flag(client, archive):
    task = tasks_of(archive.report(KEY))[0].id
    return client.post("/sign-offs", data={"circular": KEY, "tasks": task, "verdict": "needs action"})


def test_needs_action_leads_to_an_owner_and_a_date_and_one_post_finishes_it(client, archive):
    asked = flag(client, archive)
    assert dict(form_in(asked, "Add an action").form_values())["due"] == str(SOON)
    assert "is the day on which the change to additional or special margin takes effect" in words_of(asked)
    assert "No owner yet" in words_of(client.get("/actions"))
    added = send(client, asked, "Add an action")
    listed = words_of(client.get("/actions"))
    assert ("Mine 1" in listed, "margin of TIN" in listed, "No owner yet" in listed) == (True, True, False)
    assert page_of(client.get(f"/circulars/{KEY}")).xpath("//*[@id='actions']//a[@href='/actions/1']")
    proof = {"files": ("screen.png", b"picture")}
    done = words_of(send(client, added, "Work on the action", proof, note="Raised", state="done"))
    assert ("Marked done by officer" in done, "screen.png" in done, "Raised" in done) == (True, True, True)
    assert tasks_of(archive.signed_report(KEY))[0].review.state == "reviewed"
    assert [one.text for one in held(archive).notes] == ["Raised"]


def test_action_for_a_deadline_is_offered_its_day(client):
    (address,) = page_of(client.get(f"/actions/new?circular={KEY}")).xpath(
        "//a[starts-with(., 'Deadline')]/@href"
    )
    given = dict(form_in(client.get(address), "Add an action").form_values())
    assert (given["title"], given["due"]) == ("Members shall file a return.", str(SOON + timedelta(days=5)))


def test_conflict_keeps_what_was_typed(client, archive):
    assign(archive)
    opened = client.get("/actions/1")
    send(client, opened, "Change the action", owner="desk")
    refused = send(client, opened, "Work on the action", note="An hour's writing", state="done")
    assert (refused.status_code, "An hour's writing" in words_of(refused)) == (409, True)
    no_file = {"files": ("", b"")}
    assert send(client, opened, "Work on the action", no_file, note="Only a note").status_code == 200
    assert (held(archive).state, held(archive).proof) == ("open", [])


def test_only_somebody_else_is_offered_the_approval(client, archive):
    with_a_second_approver(archive)
    assign(archive), move(archive, "done")
    client.cookies.set(COOKIE, accounts.issue(archive, "risk", "session"))
    assert "Somebody other than risk has to approve it" in words_of(own := client.get("/actions/1"))
    assert not page_of(own).xpath("//button[.='Approve']")
    client.cookies.set(COOKIE, accounts.issue(archive, "officer", "session"))
    approved = send(client, client.get("/actions/1"), "Approve the action", decision="approve")
    assert "Approved by officer" in words_of(approved)


def test_peoples_text_stays_text_and_proof_is_only_a_download(client, archive):
    markup = "<zork>'\"</zork>"
    assign(archive, title=markup, owner=markup, note=markup)
    sent = {"files": ("../../a<zork>.html", b"<h1>Hello</h1>", "text/html")}
    (proof,) = client.post(f"{API}/1/proof", files=sent).json()["proof"]
    for address in ("/actions", "/actions/1", f"/circulars/{KEY}"):
        assert (page_of(shown := client.get(address)).xpath("//zork"), markup in words_of(shown)) == (
            [],
            True,
        )
    for start in ("/actions", API):
        got = client.get(f"{start}/1/proof/{proof['sha256']}")
        assert (got.content, got.headers["content-type"]) == (b"<h1>Hello</h1>", "application/octet-stream")
        assert got.headers["content-disposition"].startswith('attachment; filename="a_zork_.html"')
    assert client.get("/actions/1/proof/archive.sqlite").status_code == 404


@pytest.mark.parametrize("address", ["/actions/1/work", f"{API}/1/proof"])
def test_proof_is_limited_as_an_upload_is(client_for, archive, address):
    assign(archive)
    client = client_for(upload_megabytes=2)
    sent = [client.post(address, files={"files": ("a.bin", bytes(size << 20))}) for size in (3, 0, 2)]
    assert ([one.status_code for one in sent], len(held(archive).proof)) == ([413, 400, 200], 1)


def test_inbox_counts_my_actions_and_those_overdue(client, archive):
    assign(archive), assign(archive, owner="officer", due=SOON)
    assert "My actions: 1 · Overdue: 1 · All open: 2" in words_of(client.get("/"))


def test_reader_sees_an_action_and_no_form(client, archive):
    assign(archive), open_accounts(archive, "auditor", role="reader")
    client.cookies.set(COOKIE, accounts.issue(archive, "auditor", "session"))
    shown = client.get("/actions/1")
    assert ("Raise the margin" in words_of(shown), page_of(shown).xpath("//main//form")) == (True, [])


def test_lists_come_in_pages(client, archive, monkeypatch):
    monkeypatch.setattr("circdiff.service.web.pages.actions._ON_A_PAGE", 2)
    for _ in range(3):
        assign(archive)
    pages = [page_of(client.get(f"/actions?show=overdue&page={page}")) for page in (1, 2)]
    assert [(len(one.xpath("//tbody/tr")), len(one.xpath("//a[@rel='next']"))) for one in pages] == [
        (2, 1),
        (1, 0),
    ]


def test_program_adds_changes_and_finishes_an_action(client):
    new = {"circular": KEY, "title": "Raise it", "owner": "risk", "due": str(SOON)}
    seen = (added := client.post(API, json=new)).json()["seen"]
    assert (added.status_code, client.post(API, json=new | {"circular": "X/1"}).status_code) == (201, 404)
    assert client.post(f"{API}/1/notes", json={"text": "Begun"}).json()["notes"][0]["text"] == "Begun"
    changed = client.post(f"{API}/1", json={"seen": seen, "owner": "desk"}).json()
    assert client.post(f"{API}/1", json={"seen": seen, "state": "done"}).status_code == 409
    assert client.post(f"{API}/1", json={"seen": changed["seen"]}).status_code == 400
    client.post(f"{API}/1", json={"seen": changed["seen"], "state": "done"})
    lists = [
        client.get(API, params=one).json()["actions"] for one in ({}, {"show": "done"}, {"circular": KEY})
    ]
    assert lists == [[], [done := client.get(f"{API}/1").json()], [done]]
    assert (done["owner"], done["state"], client.get(f"{API}/2").status_code) == ("desk", "done", 404)
