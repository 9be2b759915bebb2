"""Versions of a long text in the archive."""

import csv
import io
import json
from datetime import date
from itertools import permutations

import pytest
from circdiff.compare.outlines import replaced_texts
from circdiff.reports import render
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.archive.inbox.clause_tasks import clause_tasks
from circdiff.service.archive.records import sign_offs
from circdiff.service.archive.static_reports import file_name, write_reports
from circdiff.service.archive.verification import problems
from circdiff.service.review import signing
from circdiff.service.review.inbox_overview import overview
from filed import TODAY, changes, file, listed, tin
from rule_books import master, numbered, rule_book, rules, within

RULES = rules()
FIRST = master(2023, RULES)
SECOND = master(2024, within(RULES, {3: 15, 9: 20}))
THIRD = master(2025, within(RULES, {3: 15, 9: 10, 20: 45}))
KEYS = [f"EXMX/OPS/1/{year}" for year in (2023, 2024, 2025)]
ALERTS = AlertRules(["desk"])


def compared(archive):
    """What each text was compared with, and the periods that changed."""
    return {
        (one.old_key, one.new_key): [
            (found.old.number, found.new.number)
            for change in one.sections
            for found in change.differences
            if found.old and found.new and found.new.unit == "day"
        ]
        for key in sorted(one.key for one in listed(archive).circulars)
        for one in archive.report(key).documents
    }


def tasks(archive, key):
    return clause_tasks(archive.db, key, sign_offs.of_circular(archive.db, key))


def states(archive, key):
    """By the clause's number."""
    sections = [one for document in archive.report(key).documents for one in document.sections]
    cited = ((sections[one.stub.place], one.review.state) for one in tasks(archive, key))
    return {change.new.citation: state for change, state in cited if "days" in change.new.text}


def sign_all(archive, key):
    signing.sign(archive, key, [one.id for one in tasks(archive, key)], "officer", "reviewed", "")


def inbox_of(archive):
    return overview(archive, TODAY, {"review": 15, "action": 5, "read": 8})


def alerts(archive):
    return archive.db.execute("SELECT title, body FROM alerts ORDER BY id").fetchall()


def codes(archive, key):
    return [one.code for one in archive.report(key).warnings]


@pytest.mark.parametrize("order", list(permutations([FIRST, SECOND, THIRD])), ids=range(6))
def test_each_version_is_compared_with_the_one_before_in_any_order_of_arrival(archive, order):
    file(archive, *order)
    assert compared(archive) == {
        (KEYS[0], KEYS[1]): [(30, 15), (30, 20)],
        (KEYS[1], KEYS[2]): [(20, 10), (30, 45)],
    }
    assert list(problems(archive)) == []


def test_a_late_middle_version_takes_the_sign_offs_of_the_changes_that_it_made(archive):
    file(archive, FIRST, THIRD)
    sign_all(archive, KEYS[2])
    assert file(archive, SECOND) == [("added", KEYS[1]), ("rebased", KEYS[2])]
    assert states(archive, KEYS[1]) == {"4": "reviewed", "10": "open"}
    assert states(archive, KEYS[2]) == {"10": "reopened", "21": "reviewed"}
    numbers = [one.number for one in changes(archive).sign_offs]
    assert len(numbers) == len(set(numbers))
    assert list(problems(archive)) == []


def test_what_changed_after_it_was_shown_cannot_be_signed(archive):
    file(archive, FIRST, THIRD)
    shown = [one.id for one in tasks(archive, KEYS[2])]
    file(archive, SECOND)
    with pytest.raises(signing.AlteredError):
        signing.sign(archive, KEYS[2], shown, "officer", "reviewed", "")
    assert sign_offs.latest(archive.db, 1) == []


def test_a_sign_off_outlasts_the_rescinding_of_its_version(archive):
    file(archive, FIRST, SECOND)
    sign_all(archive, KEYS[1])
    file(archive, master(2025, [f"Circular {KEYS[1]} stands rescinded.", *RULES]))
    assert set(states(archive, KEYS[1]).values()) == {"reviewed"}


@pytest.mark.parametrize("step", [1, -1])
def test_a_circular_is_compared_with_the_one_that_it_says_it_supersedes(archive, step):
    says = f"This circular supersedes circular {KEYS[0]}."
    old = master(2023, RULES[:8], "Keeping of records")
    new = master(2024, [*within(RULES[:8], {2: 7}), says], "Books and their upkeep")
    file(archive, *[old, new][::step])
    assert compared(archive) == {(KEYS[0], KEYS[1]): [(30, 7)]}


def test_a_master_circular_is_no_version_of_a_short_circular_that_it_takes_in(archive):
    file(archive, master(2023, RULES[:5], "Records"), master(2024, [f"It supersedes {KEYS[0]}.", *RULES]))
    assert compared(archive) == {}


def test_a_reissue_under_the_same_number_adds_its_changes_to_those_that_were_signed(archive):
    file(archive, FIRST, SECOND)
    sign_all(archive, KEYS[1])
    again = master(2024, within(RULES, {3: 15, 9: 20, 12: 5}), month="July")
    assert file(archive, again) == [("reissued", KEYS[1])]
    assert states(archive, KEYS[1]) == {"4": "reviewed", "10": "reviewed", "13": "open"}


def test_a_change_after_the_closing_formula_makes_a_reissue(archive):
    cover = ["The rules are attached.\n\nYours faithfully\n\nCHAPTER I"]
    old, new = (master(2024, cover) + "\n" + numbered(one) for one in (RULES, within(RULES, {8: 9})))
    assert file(archive, old, new) == [("reissued", KEYS[1])]
    assert "order_guessed" in codes(archive, KEYS[1])


def test_a_date_or_an_edition_in_the_title_does_not_make_it_another(archive):
    old = master(2023, RULES, "Master Circular for Trading Members (TMs) 2023-24")
    file(archive, old, master(2024, within(RULES, {0: 3}), "Updated Master Circular for Trading Members, v2"))
    assert list(compared(archive)) == [(KEYS[0], KEYS[1])]


def test_sister_master_circulars_are_not_versions_and_the_likeness_is_told(archive):
    file(archive, FIRST, master(2024, within(RULES, {3: 15}), "Master Circular for Custodians"))
    assert compared(archive) == {}
    assert codes(archive, KEYS[1]) == ["resembles"]


@pytest.mark.parametrize("subject", ["Auction of pledged goods", "Mock trading procedures"])
@pytest.mark.parametrize("count", [5, 30])
def test_monthly_notices_from_one_template_are_not_versions(archive, subject, count):
    for serial, month in enumerate(["March", "April", "May", "June"], 1):
        clauses = [*within(RULES[:count], {1: serial}), "This supersedes all earlier notices on the matter."]
        file(archive, master(2025, clauses, subject, serial=serial, month=month))
    assert compared(archive) == {}


def test_a_long_circular_that_says_nothing_is_known_by_its_title_and_text(archive):
    new = [*within(RULES, {5: 2}), "Nobody may delegate any of these duties."]
    file(archive, master(2023, RULES, "Conduct of members"), master(2024, new, "Conduct of members"))
    assert compared(archive) == {(KEYS[0], KEYS[1]): [(30, 2)]}


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("names", "more", "ground"),
    [
        (("rules-2019.txt", "rules-2024.txt"), [], "a later time"),
        (("b.txt", "a.txt"), ["This rule was put in on March 3, 2024."], "a later time"),
        (("rules-v9.txt", "rules-v10.txt"), [], "its edition is higher"),
        (("b.txt", "a.txt"), ["Nobody may delegate any of these duties."], "it is longer"),
    ],
)
def test_rule_books_with_no_number_or_date_are_ordered_by_a_guess_that_is_told(
    archive, step, names, more, ground
):
    books = [rule_book(RULES), rule_book([*within(RULES, {4: 12}), *more])]
    for name, book in list(zip(names, books, strict=True))[::step]:
        file(archive, book, name=name)
    (((_, key), periods),) = compared(archive).items()
    (warning,) = archive.report(key).warnings
    assert periods == [(30, 12)]
    assert warning.code == "order_guessed"
    assert f"{names[1]} is taken to be the later" in warning.message
    assert ground in warning.message


def test_an_arrival_is_read_against_its_own_versions_only(archive, monkeypatch):
    for serial, name in enumerate(["Banks", "Vaults", "Assayers", "Agents", "Funds"], 2):
        file(archive, master(2023, rules(seed=serial), f"Master Circular for {name}", serial=serial))
    file(archive, FIRST)
    tried, real = [], replaced_texts.are_versions
    monkeypatch.setattr(
        replaced_texts, "are_versions", lambda *two: tried.append(two[0].number) or real(*two)
    )
    file(archive, SECOND)
    assert tried == [KEYS[0]]


def test_renumbering_alone_needs_no_sign_off_and_sends_no_alert(archive):
    file(archive, rule_book(RULES), name="rules-2019.txt")
    file(archive, rule_book([*RULES[1:], RULES[0]]), name="rules-2024.txt", rules=ALERTS)
    ((_, key),) = compared(archive)
    assert archive.report(key).severity == "routine"
    assert key not in [card.key for pile in inbox_of(archive).piles.values() for card in pile.cards]
    assert alerts(archive) == []


def test_a_new_number_and_date_on_the_same_text_are_no_change(archive):
    file(archive, FIRST, master(2024, RULES))
    assert compared(archive) == {(KEYS[0], KEYS[1]): []}
    assert tasks(archive, KEYS[1]) == []


def test_one_short_alert_gives_the_counts_and_the_first_material_changes(archive):
    many = rules(90)
    file(archive, master(2023, many))
    file(archive, master(2024, within(many, dict.fromkeys(range(85), 7))), rules=ALERTS)
    ((title, body),) = alerts(archive)
    assert "85 clauses changed" in title
    assert body.count("30 days → 7 days") == 10
    assert "75 more changed clauses" in body
    (card,) = inbox_of(archive).piles["review"].cards
    assert (len(card.clauses), card.clause_counts, inbox_of(archive).totals["review"].tasks) == (
        6,
        {"material": 85},
        85,
    )


def test_an_old_version_that_comes_late_brings_the_alert_of_the_new_one(archive):
    file(archive, SECOND)
    file(archive, FIRST, rules=ALERTS)
    title, body = alerts(archive)[-1]
    assert title.startswith(f"Updated: {KEYS[1]}")
    assert "30 days → 15 days" in body


def test_the_register_has_the_clauses_with_their_reviews_and_can_be_filtered(archive):
    file(archive, FIRST, SECOND, THIRD)
    sign_all(archive, KEYS[1])
    register = changes(archive, severity="material")
    rows = [one for one in csv.DictReader(io.StringIO(render(register, "csv"))) if "days" in one["new"]]
    assert sorted((one["circular"], one["new_number"], one["review"]) for one in rows) == [
        (KEYS[1], "15", "reviewed"),
        (KEYS[1], "20", "reviewed"),
        (KEYS[2], "10", "not reviewed"),
        (KEYS[2], "45", "not reviewed"),
    ]
    assert [one["new_circular"] for one in json.loads(render(register, "json"))["documents"]] == KEYS[:0:-1]
    assert [one.new_key for one in changes(archive, first=date(2025, 1, 1)).documents] == [KEYS[2]]
    assert changes(archive, symbols=["TIN"]).documents == []


def test_a_long_text_is_searchable(archive):
    file(archive, FIRST, master(2024, [*RULES, "A quorum is three."]))
    assert [one.key for one in listed(archive, "quorum").circulars] == [KEYS[1]]


@pytest.mark.parametrize("step", [1, -1])
def test_the_annexures_of_successive_circulars_of_a_contract_are_compared(archive, step):
    def with_annexure(month, clauses):
        return f"{tin(month, 5)}\nAnnexure 2\n\nDelivery Procedure\n\n{numbered(clauses)}\n"

    file(archive, *[with_annexure(1, RULES[:6]), with_annexure(2, within(RULES[:6], {2: 3}))][::step])
    assert compared(archive) == {("EXMX/OPS/1/2025", "EXMX/OPS/2/2025"): [(30, 3)]}
    assert [one.symbols for one in changes(archive, symbols=["TIN"]).documents] == [["TIN"]]
    assert len(listed(archive, f'"{RULES[0]}"').circulars) == 2


def test_check_notices_a_clause_that_is_missing_from_the_database(archive):
    file(archive, FIRST, SECOND)
    archive.db.execute("DELETE FROM sections WHERE place = 0")
    assert list(problems(archive)) == [
        f"the report on {KEYS[1]} is out of date; run: circdiff check --rebuild"
    ]


def test_the_published_report_is_written_again_when_an_earlier_version_comes(archive, tmp_path):
    class NoCuttings:
        def cut(self, *_):
            return {}

    for version in (THIRD, FIRST, SECOND):
        file(archive, version)
        write_reports(archive, tmp_path, NoCuttings())
    published = tmp_path / file_name(KEYS[2])
    (document,) = json.loads(published.with_suffix(".json").read_text("utf-8"))["documents"]
    assert (document["old_circular"], len(document["sections"])) == (KEYS[1], 2)
    assert "20 days → 10 days" in published.with_suffix(".html").read_text("utf-8")
