from assigned import assign
from circdiff.service.archive.records import firm_choices
from circdiff.service.review import approvals
from filed import file, notice
from served import page_of

KEY = "EXMX/OPS/052/2025"


def next_step(answer):
    (banner,) = page_of(answer).xpath("//section[@aria-label='Next step']")
    return " ".join(banner.text_content().split())


def decide(client, key, outcome, note=""):
    (form,) = page_of(client.get(f"/circulars/{key}")).xpath("//form[@aria-label='Outcome']")
    return client.post("/outcomes", data=dict(form.form_values()) | {"outcome": outcome, "note": note})


def test_page_shows_one_form_which_signs_the_changes_and_gives_the_outcome(client, samples):
    page = client.get(f"/circulars/{KEY}")
    assert page_of(page).xpath("//main//form[not(ancestor::details)]/@action") == ["/outcomes"]
    assert next_step(page).startswith("Next step: check the 3 changes against their evidence")
    assert "Next step: add an action" in next_step(decide(client, KEY, "applicable"))
    signed = client.get(f"/api/v1/circulars/{KEY}").json()["sign_offs"]
    assert [one["verdict"] for one in signed] == ["reviewed"] * 3


def test_notice_for_information_needs_nothing_more(client, archive):
    file(archive, notice(1, "The canteen is shut."))
    assert "Nothing more is to be done" in next_step(decide(client, "EXMX/OPS/1/2025", "for information"))


def test_second_person_is_asked_to_approve_and_the_first_to_wait(client, client_for, archive):
    file(archive, notice(1, "The canteen is shut."))
    with archive.session(writes=True):
        firm_choices.put(archive.db, "officer", "second_approver", True, "On")
    answer = decide(client, "EXMX/OPS/1/2025", "not applicable", "We eat elsewhere")
    assert "It waits for a second approver" in next_step(answer)
    assert "approve what officer entered" in next_step(client_for(owner="chief").get(answer.url.path))


def trays(client):
    return [(one["key"], one["tray"]) for one in client.get("/api/v1/inbox").json()["circulars"]]


def test_applicable_circular_waits_until_it_has_an_action_or_needs_none(client, archive):
    file(archive, notice(1, "The canteen is shut."), notice(2, "The lift is slow."))
    first, second = keys = ["EXMX/OPS/1/2025", "EXMX/OPS/2/2025"]
    page, _ = (decide(client, key, "applicable") for key in keys)
    assert sorted(trays(client)) == [(first, "action"), (second, "action")]
    assert "Add an action, or say that none is needed" in client.get("/").text
    (form,) = page_of(page).xpath("//form[@aria-label='No action']")
    client.post("/outcomes", data=dict(form.form_values()) | {"outcome": "applicable"})
    assign(archive, key=second)
    assert trays(client) == []


def test_outcome_that_was_sent_back_is_no_routine_and_cannot_be_got_round(client, archive):
    file(archive, notice(1, "The canteen is shut."))
    with archive.session(writes=True):
        firm_choices.put(archive.db, "chief", "second_approver", True, "On")
    decide(client, key := "EXMX/OPS/1/2025", "not applicable", "We eat elsewhere")
    approvals.decide(archive, [2], "chief", "The night shift eats there", approves=False)
    assert trays(client) == [(key, "read")]
    assert "The night shift eats there" in next_step(client.get(f"/circulars/{key}"))
    assert "awaiting approval" in next_step(decide(client, key, "for information"))


def test_material_change_is_set_aside_for_information_only_with_approval(client, archive, samples):
    with archive.session(writes=True):
        firm_choices.put(archive.db, "chief", "second_approver", True, "On")
    assert "awaiting approval" in next_step(decide(client, KEY, "for information"))
