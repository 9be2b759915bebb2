"""A person answers, corrects and adds in the desk, by the forms just as a browser would send them."""

from datetime import date

import entered
import pytest
from built import amendment, circular, deadline, levy, proposal, store
from circdiff.model.circular import questions_warning
from circdiff.model.facts import fact_of
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.records import firm_choices, log
from circdiff.service.archive.static_reports import write_reports
from circdiff.service.review import accounts, entries
from filed import file, margin, tin
from lxml import html
from served import PASSWORD, words_of

KEY = "EXMX/RISK/1/2025"
PAGE = f"/circulars/{KEY}"


@pytest.fixture
def notice(archive):
    asked = proposal(
        "initial_margin", "9%", "03-10", term="minimum", increment=False, passage="It is 9% now."
    )
    stated = amendment("extreme_loss_margin", "2%", "03-10", term="minimum", symbols=["TIN", "ZINC"])
    store(archive, circular(1, stated, proposals=[asked], obligations=[deadline(date(2025, 3, 20))]))


def follow(client, response, words, at=0):
    return client.get(html.fromstring(response.text).xpath(f'//a[starts-with(., "{words}")]/@href')[at])


def press(client, response, button, **typed):
    (form, *_) = html.fromstring(response.text).xpath(f'//form[@action="/entries"][.//button="{button}"]')
    assert set(typed) <= set(form.inputs.keys())
    (kind,) = form.xpath(f'.//button[.="{button}"]/@value')
    return client.post("/entries", data=dict(form.form_values()) | typed | {"kind": kind})


def done(response):
    assert response.status_code == 200, words_of(response)
    assert response.url.fragment == "done"
    return html.fromstring(response.text).get_element_by_id("done").text_content()


@pytest.mark.parametrize(
    ("typed", "told", "figure"),
    [({}, "Confirmed:", 9), ({"new": "8%", "why": "A smudge"}, "Confirmed with edits:", 8)],
)
def test_question_is_answered_in_one_step_beside_its_passage(client, archive, notice, typed, told, figure):
    page = client.get(PAGE)
    assert "It is 9% now." in html.fromstring(page.text).get_element_by_id("questions").text_content()
    answered = press(client, page, "Confirm", **typed)
    assert told in done(answered)
    assert 'id="questions"' not in answered.text
    assert margin(archive) == (figure, KEY)


def test_rejected_question_stays_listed_until_its_entry_is_withdrawn(client, notice):
    rejected = press(client, client.get(PAGE), "Reject", why="Only an <b>example</b>", new="")
    assert "Rejected" in done(rejected)
    assert "Reason: Only an <b>example</b>" in words_of(rejected)
    back = press(client, follow(client, rejected, "Withdraw"), "Withdraw", why="It was meant after all")
    assert "Withdrew" in done(back)
    assert 'id="questions"' in back.text


def test_corrected_value_shows_what_had_been_read_in_the_register_and_the_terms(client, notice):
    form = follow(client, client.get(PAGE), "Correct or strike out", at=-1)
    corrected = press(client, form, "Save the correction", new="3%", only="ZINC", why="See the table")
    assert "Corrected" in done(corrected)
    assert "It had been read as “2%”" in words_of(corrected)
    for address in ("/register", "/contracts/ZINC"):
        assert "Entered by officer" in words_of(client.get(address))
    assert "Entered by" not in words_of(client.get("/contracts/TIN"))


def test_bad_value_gives_the_form_again_with_all_that_was_typed(client, archive, notice):
    typed = {"new": "30 kg", "why": "A long reason", "effective_date": "2025-04-01", "side": "long"}
    refused = press(client, client.get(PAGE), "Confirm", **typed)
    assert refused.status_code == 400
    assert "does not suit initial margin" in words_of(refused)
    (form,) = html.fromstring(refused.text).xpath('//form[@action="/entries"]')
    assert typed.items() <= dict(form.form_values()).items()
    assert "Confirmed" in done(press(client, refused, "Confirm", new="7%"))


@pytest.mark.parametrize(
    "typed", [{"effective_date": "soon"}, {"effective_date": ""}, {"side": "up"}, {"seen": "x"}]
)
def test_value_that_no_form_offers_is_refused(client, archive, notice, typed):
    assert press(client, client.get(PAGE), "Confirm", why="Why not", **typed).status_code == 400
    assert log.latest(archive.db, 1) == []


def test_second_of_two_answers_is_a_conflict_that_keeps_what_was_typed(client, archive, notice):
    page = client.get(PAGE)
    press(client, page, "Confirm")
    late = press(client, page, "Confirm", new="8%", why="My own words")
    assert late.status_code == 409
    assert all(one in words_of(late) for one in ("officer entered", "My own words"))
    assert margin(archive)[0] == 9


def test_addition_is_held_back_once_if_another_entry_came_meanwhile(client, notice):
    page = client.get(PAGE)
    form = follow(client, page, "Add a change")
    press(client, page, "Confirm")
    late = press(
        client, form, "Add the change", field="tick_size", symbols="TINN", new="Rs 5", why="Paragraph 3"
    )
    assert late.status_code == 409
    assert "No other circular here names TINN" in done(press(client, late, "Add the change"))


def test_deadline_is_added_and_struck_out_and_a_date_is_mended(client, notice):
    page = client.get(PAGE)
    typed = {"text": "Send the list.", "due": "2025-04-02", "why": "Paragraph 4"}
    assert "2 April 2025" in done(
        press(client, follow(client, page, "Add a deadline"), "Add the deadline", **typed)
    )
    assert "Struck out" in done(
        press(client, follow(client, page, "Correct or strike out"), "Strike out", why="Not ours")
    )
    mended = press(
        client, follow(client, page, "Mend the number"), "Save", issued="2025-02-07", why="A stamp"
    )
    assert "7 February 2025" in done(mended)


def test_figure_of_a_specification_is_chosen_from_a_list_and_corrected(client, archive):
    file(archive, tin(1, 4))
    facts = follow(client, client.get("/circulars/EXMX/OPS/1/2025"), "Correct something else")
    form = follow(client, facts, "Initial margin (minimum)")
    assert html.fromstring(form.text).xpath("//figure//ins/text()") == ["4%"]
    assert "Corrected" in done(press(client, form, "Save the correction", new="5%", why="A misprint"))
    assert margin(archive)[0] == 5


def test_two_names_are_joined_and_parted_from_the_contracts_page(client, notice):
    form = follow(client, client.get("/contracts/ZINC"), "This is the same contract as")
    joined = press(client, form, "Join the two", same_as="TIN", why="Renamed")
    assert "ZINC is the same contract as TIN" in done(joined)
    assert joined.url.path == "/contracts/TIN"
    assert "Withdrew" in done(press(client, follow(client, joined, "Withdraw"), "Withdraw", why="A slip"))


def test_answer_that_awaits_approval_takes_the_place_of_its_form(client, archive, notice):
    with archive.session(writes=True):
        firm_choices.put(archive.db, "officer", "second_approver", True, "Turned on.")
    waiting = press(client, client.get(PAGE), "Confirm")
    assert "until a second person has approved" in done(waiting)
    questions = html.fromstring(waiting.text).get_element_by_id("questions")
    assert ("awaits approval" in questions.text_content(), questions.xpath(".//form")) == (True, [])


def test_struck_change_stays_visible_in_the_register_and_the_written_report(client, archive, notice, workers):
    form = follow(client, client.get(PAGE), "Correct or strike out", at=-1)
    assert "1 struck out" in words_of(press(client, form, "Strike out", why="Only an example"))
    assert "Reason: Only an example" in words_of(client.get("/register"))
    folder = archive.folder / "written"
    folder.mkdir()
    write_reports(archive, folder, workers.cutter)
    assert ["Only an example" in one.read_text() for one in folder.iterdir()] == [True, True]


def test_reader_sees_the_questions_and_no_way_to_answer(client, archive, notice):
    accounts.add(archive, "head", PASSWORD)
    accounts.add(archive, "auditor", PASSWORD, "reader")
    page = client.post("/login", data={"name": "auditor", "password": PASSWORD, "next": PAGE})
    assert "Does the initial margin" in words_of(page)
    assert "/entries" not in page.text
    assert client.get("/entries/new", params={"circular": KEY}).status_code == 403


def test_evidence_of_a_corrected_value_marks_what_was_read(client, archive):
    file(archive, entered.RAISED)
    for figure in ("9%", "7%"):
        entered.enter(archive, "correct", "amendment", new=figure)
        (evidence,) = html.fromstring(client.get("/circulars/EXMX/OPS/3/2025").text).find_class("evidence")
        assert (evidence.xpath(".//del/text()"), evidence.xpath(".//ins/text()")) == (["4%"], ["8%"])
    form = follow(client, client.get("/circulars/EXMX/OPS/3/2025"), "Correct or strike out")
    assert not html.fromstring(form.text).xpath("//ins")


def test_correction_is_told_once_beside_its_change(client, archive):
    file(archive, entered.RAISED)
    entered.enter(archive, "correct", "amendment", new="9%")
    words = (
        html.fromstring(client.get("/circulars/EXMX/OPS/3/2025").text).get_element_by_id("c1").text_content()
    )
    assert (words.lower().count("by hand"), words.count("Compliance")) == (1, 1)


def test_question_shows_what_confirming_it_would_make_and_no_warning_repeats_it(client, archive):
    file(archive, tin(1, 8))
    asked = proposal("initial_margin", "2%", "03-10", term="minimum", symbols=["TIN", "ZINC"])
    store(archive, circular(1, proposals=[asked], warnings=[questions_warning(KEY, 1)]))
    form = client.get("/entries/new", params={"circular": KEY, "item": fact_of(asked).id})
    for words in (words_of(client.get(PAGE)), words_of(form)):
        assert "TIN: 8% → 10%" in words
        assert "ZINC: a further 2% (earlier value not known)" in words
        assert "Warning" not in words
    press(client, form, "Confirm")
    assert margin(archive) == (10, KEY)
    assert "a further 2% (earlier value not known)" in words_of(client.get("/contracts/ZINC"))


def test_steps_are_listed_by_date_each_with_its_own_sign_off_form(client, archive):
    store(archive, circular(1, levy("3%", "02-10")))
    store(archive, circular(2, levy("6%", "03-20"), levy("4%", "03-10")))
    page = html.fromstring(client.get("/circulars/EXMX/RISK/2/2025").text)
    words = {one.id: one.words for one in tasks_of(archive.report("EXMX/RISK/2/2025"))}
    for number, step in enumerate(("3% → 4%", "4% → 6%"), 1):
        change = page.get_element_by_id(f"c{number}")
        assert step in change.text_content()
        assert step in words[change.xpath(".//input[@name='tasks']/@value")[0]]


def test_list_marks_a_mended_heading_and_does_not_repeat_a_number(client, archive):
    file(archive, entered.RAISED)
    entered.enter(archive, "mend", issued=date(2025, 3, 2))
    for words in (words_of(client.get("/circulars")), client.get("/circulars?format=csv").text):
        assert "number or date mended by Compliance" in words
        assert words.count("EXMX/OPS/3/2025") == 1


def test_history_shows_every_entry_of_a_step(client, archive):
    file(archive, tin(3, 8))
    for field, new in (("initial_margin", "9%"), ("tender_period", "3 days")):
        facts = entries.of_circular(archive, entered.number(3)).facts
        (fact, *_) = (one for one in facts if one.field == field and one.term)
        entered.enter(archive, "correct", item=fact.id, new=new, why=f"It says {new}")
    history = words_of(client.get("/contracts/TIN")).partition("History")[2]
    assert ("It says 9%" in history, "It says 3 days" in history) == (True, True)
