import csv
import io
import zipfile
from datetime import timedelta
from pathlib import Path

import pytest
from circdiff.service.archive.records import firm_choices, log
from circdiff.service.archive.records.outcomes import outcome_of
from circdiff.service.archive.store import Archive
from circdiff.service.archive.timeline import DERIVED_FROM_READINGS
from circdiff.service.archive.verification import problems
from circdiff.service.review import approvals, outcomes
from circdiff.service.review.inbox_overview import TRAYS, overview
from filed import TODAY, file, listed, notice, start, tin
from made import BASICS
from served import page_of, words_of

SHUT = "The canteen is shut."


def key(month, series="EXMX/OPS"):
    return f"{series}/{month}/2025"


def raised(month, symbol, **options):
    return notice(month, f"The initial margin of {symbol} is raised from 4% to 9% {start(month)}.", **options)


def waiting(client, query=""):
    return client.get(f"/api/v1/inbox?{query}").json()


def trays(client, query=""):
    return {int(one["key"].split("/")[2]): one["tray"] for one in waiting(client, query)["circulars"]}


def give(client, month, outcome, *, signs=False, **more):
    own = [one for one in waiting(client)["circulars"] if one["key"] == key(month) and signs]
    tasks = [task["id"] for one in own for task in one["tasks"]]
    new = {"circular": key(month), "outcome": outcome, "tasks": tasks}
    return client.post("/api/v1/outcomes", json=new | more)


def form_of(client, address):
    (form,) = page_of(client.get(address)).xpath("//form[starts-with(@aria-label, 'Clear')]")
    return form


def send(client, form, **more):
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value)
    return client.post(form.get("action"), data=values | more)


def choose(client, **choice):
    seen = client.get("/api/v1/my-contracts").json()["seen"]
    return client.put("/api/v1/my-contracts", json=choice | {"seen": seen})


def headline(client):
    return " ".join(page_of(client.get("/")).find(".//h1").text_content().split())


def test_a_notice_that_changes_nothing_waits_until_it_has_an_outcome(client, archive):
    file(archive, notice(1, SHUT))
    assert (trays(client), headline(client)) == ({1: "routine"}, "1 circular has no outcome yet")
    form = {"circular": key(1), "outcome": "for information", "seen": 0}
    assert client.post("/outcomes", data=form).url.path == f"/circulars/{key(1)}"
    assert (trays(client), headline(client)) == ({}, "Every circular in the archive is accounted for")


def test_not_applicable_needs_a_reason_and_then_no_review(client, archive):
    file(archive, raised(1, "TIN"))
    assert give(client, 1, "not applicable", reason=" ", signs=True).status_code == 400
    assert log.latest(archive.db, 1) == []
    assert give(client, 1, "not applicable", reason="No clients").json()["who"] == "officer"
    assert trays(client) == {}
    assert "without a review" in log.latest(archive.db, 1)[0].words


def test_an_applicable_change_waits_until_it_is_signed_too(client, archive):
    file(archive, raised(1, "TIN"), raised(2, "LEAD"))
    give(client, 1, "applicable")
    give(client, 2, "applicable", signs=True)
    assert (trays(client), waiting(client)["without_outcome"]) == ({1: "review"}, 0)


def test_a_second_outcome_from_a_stale_page_is_a_conflict(client, archive):
    file(archive, notice(1, SHUT))
    seen = give(client, 1, "applicable").json()["seen"]
    refused = give(client, 1, "for information")
    assert (refused.status_code, "officer entered" in refused.text) == (409, True)
    assert give(client, 1, "for information", seen=seen).json()["outcome"] == "for information"


def test_no_outcome_is_recorded_if_what_was_to_be_signed_has_changed(client, archive):
    file(archive, tin(1, 4), tin(3, 8))
    (shown,) = waiting(client, "tray=review")["circulars"]
    file(archive, tin(2, 6))
    assert give(client, 3, "applicable", tasks=[one["id"] for one in shown["tasks"]]).status_code == 409
    assert log.latest(archive.db, 1) == []


def test_a_circular_comes_back_when_it_has_a_new_change(client, archive):
    file(archive, tin(1, 4), tin(3, 8))
    give(client, 3, "not applicable", reason="No clients")
    file(archive, tin(2, 6))
    assert trays(client)[3] == "review"
    assert "something new to review since officer marked it as not applicable" in words_of(client.get("/"))


def test_a_reissue_that_came_while_the_page_was_open_is_not_set_aside(client, archive):
    file(archive, notice(1, SHUT), notice(1, "The canteen is open."))
    client.post("/outcomes", data={"circular": key(1), "outcome": "not applicable", "note": "No", "seen": 0})
    assert trays(client) == {1: "read"}


def test_a_reissued_circular_needs_its_outcome_again(client, archive):
    file(archive, notice(1, SHUT))
    seen = give(client, 1, "for information").json()["seen"]
    file(archive, notice(1, "The canteen is open."))
    assert (trays(client), headline(client)) == ({1: "read"}, "1 circular has no outcome yet")
    assert "It was reissued since" in words_of(client.get("/"))
    give(client, 1, "for information", seen=seen, signs=True)
    assert trays(client) == {}


def test_not_applicable_counts_only_once_a_second_person_approves(client, archive):
    def decide(approves):
        approvals.decide(
            archive, [one.number for one in log.waiting(archive.db)], "b", "So", approves=approves
        )

    file(archive, raised(1, "TIN"))
    firm_choices.put(archive.db, "officer", "second_approver", True, "On")
    seen = give(client, 1, "not applicable", reason="No clients").json()["seen"]
    assert (trays(client), waiting(client)["without_outcome"]) == ({1: "approval"}, 1)
    assert client.get("/api/v1/circulars").json()["circulars"][0]["outcome"] is None
    seen = give(client, 1, "not applicable", reason="None at all", seen=seen).json()["seen"]
    decide(approves=False)
    assert (trays(client), outcome_of(archive.db, key(1)).outcome) == ({1: "review"}, None)
    assert "b did not approve" in words_of(client.get("/"))
    give(client, 1, "not applicable", reason="Truly none", seen=seen)
    decide(approves=True)
    assert (trays(client), outcome_of(archive.db, key(1)).approved_by) == ({}, "b")


def test_all_that_match_are_cleared_but_none_that_came_later_or_needs_review(client, archive):
    file(archive, notice(1, SHUT), notice(2, SHUT), notice(3, "The lift is slow."), raised(4, "TIN"))
    form = form_of(client, "/?search=canteen")
    file(archive, notice(5, SHUT))
    assert "recorded for 2 circulars" in words_of(send(client, form, scope="all"))
    assert trays(client) == {3: "routine", 4: "review", 5: "routine"}
    assert [one.circular for one in log.latest(archive.db, 9)] == [key(1), key(2)]


def test_a_circular_with_a_passage_left_over_is_not_routine(client, archive):
    body = f"The margins of the others stand at 3% or 5%.\n\n{BASICS}Initial Margin\tMinimum 4% of value"
    file(archive, notice(1, body), notice(2, body))
    (_, again) = sorted(waiting(client)["circulars"], key=lambda one: one["key"])
    assert (again["tray"], again["tasks"]) == ("read", [])
    assert key(2) in words_of(client.get("/?tray=read"))


def test_ticked_ones_and_a_page_are_cleared_whole_or_not_at_all(client, archive):
    file(archive, notice(1, SHUT), notice(2, SHUT), notice(3, SHUT), raised(4, "TIN"))
    form = form_of(client, "/?tray=routine")
    assert send(client, form, scope="ticked").status_code == 400
    assert send(client, form, scope="ticked", ticked=[key(1), key(4)]).status_code == 409
    send(client, form, scope="ticked", ticked=[key(2)])
    assert f"Officer has marked {key(2)}" in words_of(send(client, form, scope="page"))
    assert trays(client) == {1: "routine", 3: "routine", 4: "review"}
    send(client, form_of(client, "/"), scope="page")
    assert trays(client) == {4: "review"}


@pytest.mark.parametrize(
    ("query", "months"),
    [
        ("symbol=tin", {1}),
        ("symbol=TIN,lead&issuer=exmx", {1}),
        ("issuer=MCX", {2}),
        ("severity=routine", {3}),
        ("from=2025-02-01&to=2025-02-28", {2}),
        ("search=margin&tray=review&limit=1&page=2", {1}),
    ],
)
def test_the_inbox_is_filtered(client, archive, query, months):
    file(archive, raised(1, "TIN"), raised(2, "LEAD", series="MCXCCL/RISK"), notice(3, SHUT))
    assert set(trays(client, query)) == months


def test_lists_show_the_outcome_and_filter_on_it(client, archive):
    file(archive, notice(1, SHUT), notice(2, SHUT))
    give(client, 1, "not applicable", reason="=<b>We cook</b>")
    assert "=<b>We cook</b>" in words_of(client.get("/circulars?outcome=not applicable"))
    assert [one["key"] for one in client.get("/api/v1/circulars?outcome=none").json()["circulars"]] == [
        key(2)
    ]
    _, row = csv.DictReader(io.StringIO(client.get("/circulars?format=csv").text))
    assert (row["outcome"], row["outcome_by"], row["outcome_reason"][:2]) == (
        "not applicable",
        "officer",
        "'=",
    )


@pytest.mark.parametrize("format", [1, 2])
def test_every_circular_of_an_older_archive_waits_with_no_outcome(tmp_path, format):
    zipfile.ZipFile(Path(__file__).parents[1] / f"archive-format-{format}.zip").extractall(tmp_path)
    with Archive(tmp_path) as older:
        held = {one.key: one.decision.outcome for one in listed(older).circulars}
        found = overview(older, TODAY, dict.fromkeys(TRAYS, 99))
    assert {card.key: None for pile in found.piles.values() for card in pile.cards} == held
    assert found.without_outcome == len(held) > 0


@pytest.fixture
def traded(client, archive):
    file(archive, raised(1, "TIN"), raised(2, "LEAD"), raised(3, "ZINC", series="MCXCCL/RISK"))
    assert choose(client, contracts={"exmx": ["tin"]}).json()["left_out"] == {
        "EXMX": ["LEAD"],
        "MCX": ["ZINC"],
    }


def test_only_what_was_left_out_is_folded_away(client, archive, traded):
    file(archive, raised(4, "COPPER"), notice(5, SHUT), raised(6, "all contracts"), raised(7, "LEAD and TIN"))
    file(archive, notice(8, "The initial margin of LEAD may become 9% or 11%."))
    assert {month for month, tray in trays(client).items() if tray == "folded"} == {2, 3}
    assert "2 more are folded away" in words_of(client.get("/"))
    choose(client, exchanges=["MCX"])
    assert {month for month, tray in trays(client).items() if tray == "folded"} == {1, 2, 4, 7}
    choose(client)
    assert (waiting(client)["counts"]["folded"], list(problems(archive))) == (0, [])


def test_what_is_folded_away_is_cleared_unseen_only_as_not_applicable(client, traded):
    form = form_of(client, "/?tray=folded")
    assert send(client, form, scope="all", outcome="for information").status_code == 400
    assert send(client, form, scope="all", note="").status_code == 400
    send(client, form, scope="all")
    assert trays(client) == {1: "review"}


def test_a_contract_that_came_while_the_form_was_open_is_not_left_out(client, archive, traded):
    (form,) = page_of(client.get("/my-contracts")).xpath("//form[@id='choice']")
    file(archive, raised(4, "COPPER"))
    assert "COPPER new" in words_of(send(client, form, ticked=["EXMX|LEAD", "MCX|"]))
    assert trays(client) == {1: "folded", 2: "review", 3: "review", 4: "review"}
    assert send(client, form, ticked=["EXMX|TIN"]).status_code == 409


def test_the_register_and_the_contracts_fold_but_a_download_does_not(client, traded):
    def named(text):
        return [one for one in ("TIN", "LEAD", "ZINC") if one in text]

    register = client.get("/register")
    assert (named(words_of(register)), "2 circulars on contracts" in words_of(register)) == (["TIN"], True)
    (everything,) = page_of(register).xpath("//a[.='Show everything']/@href")
    assert named(words_of(client.get(everything))) == ["TIN", "LEAD", "ZINC"]
    assert named(client.get("/register?format=csv").text) == ["TIN", "LEAD", "ZINC"]
    assert named(words_of(client.get("/register?symbol=LEAD"))) == ["LEAD"]
    assert page_of(client.get("/contracts")).xpath("//details//li/a/text()") == ["LEAD", "ZINC"]


def test_a_traded_contract_is_not_folded_away_under_its_other_name(client, archive, traded):
    merge = {"kind": "merge", "name": "TIN", "same_as": "LEAD", "why": "It was renamed"}
    assert client.post("/api/v1/entries", json=merge).is_success
    assert (trays(client), list(problems(archive))) == ({1: "review", 2: "review", 3: "folded"}, [])


def test_a_mistyped_contract_is_refused(client, traded):
    assert "knows of no EXMX TINN" in choose(client, contracts={"EXMX": ["TINN"]}).json()["detail"]


def test_outcomes_and_folding_are_worked_out_again_from_the_log(client, archive, traded):
    outcomes.decide(archive, key(2), "officer", "not applicable", "No clients", seen=0)
    before = waiting(client)
    with archive.session(writes=True):
        for table in DERIVED_FROM_READINGS:
            archive.db.execute(f"DELETE FROM {table}")
        archive.timeline.settle([one for (one,) in archive.db.execute("SELECT key FROM readings")])
    assert waiting(client) == before
    archive.db.execute("UPDATE circulars SET outcome = 'applicable' WHERE key = ?", (key(1),))
    assert list(problems(archive)) == [f"the inbox is out of date on {key(1)}; run: circdiff check --rebuild"]


def test_deadline_of_a_withdrawn_circular_is_not_shown_as_due(archive, client):
    day = TODAY + timedelta(days=5)
    file(archive, notice(3, f"Members shall file the vault return by {day:%B %d, %Y}."))
    assert "vault return" in words_of(client.get("/"))
    file(archive, notice(4, f"Circular no. {key(3)} stands withdrawn."))
    assert "vault return" not in words_of(client.get("/"))
