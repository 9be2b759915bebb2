"""What is no plain fact: questions, deadlines and passages; and facts that need care in the telling."""

import csv
import io
from datetime import date

import pytest
from built import SOURCE, amendment, circular, deadline, further, levy, passage, proposal
from circdiff.compare import compare
from circdiff.model.circular import Deferral, Launch
from circdiff.reports import render
from circdiff.reports.changes.report_view import view_of
from lxml import html
from made import BASICS, codes, letter, read

FORMATS = ["terminal", "markdown", "html", "csv"]
NOTICE = circular(
    1,
    levy("4.5%", "03-01"),
    further("2.5%", "03-08"),
    proposals=[proposal()],
    obligations=[deadline(None, "Keep the books."), deadline(date(2025, 3, 20))],
    passages=[passage("Margins go up by 2%."), passage("Spreads get 50% relief.")],
)


def words(result, format="terminal"):
    text = render(result, format)
    return " ".join((html.fromstring(text).body.text_content() if format == "html" else text).split())


def rows(result):
    return list(csv.DictReader(io.StringIO(render(result, "csv"))))


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("result", [compare(NOTICE), NOTICE], ids=["report", "parsed"])
def test_question_comes_with_its_doubt_and_sentence_and_a_deadline_with_its_day(result, format):
    text = words(result, format)
    wanted = [
        "Does the initial margin of TIN change by 2%?",
        "resulting figure is given",
        "Margins go up by 2%.",
    ]
    wanted += ["Members shall file a return.", "Keep the books.", "Spreads get 50% relief."]
    assert [one for one in wanted if one not in text] == []
    assert "20 March 2025" in text or "2025-03-20" in text


def test_headline_counts_facts_apart_from_questions_and_deadlines():
    assert view_of(compare(NOTICE)).headline == (
        "2 changes to TIN under EXMX/RISK/1/2025. 1 question and 2 deadlines."
    )
    assert words(compare(NOTICE)).count("Margins go up by 2%.") == 1
    assert "a further 2.5%, making 7% in all" in words(compare(NOTICE))


def test_question_fills_no_column_of_figures():
    (row,) = (one for one in rows(compare(NOTICE)) if one["kind"] == "question")
    assert (row["symbol"], row["new"], row["new_number"], row["severity"]) == ("TIN", "", "", "")


def test_question_may_lack_its_clause_and_contract_and_quote_a_table():
    table = "Metal | <b>Rate</b>\nTin | 8%"
    report = compare(
        circular(1, proposals=[proposal(None, "8%", symbols=[], increment=False, passage=table)])
    )
    assert view_of(report).headline == "No change could be read for certain. 1 question to answer."
    assert "Does a term of some contract change to 8%?" in words(report)
    cells = html.fromstring(render(report, "html")).xpath("//blockquote//td/text()")
    assert cells == ["Metal", "<b>Rate</b>", "Tin", "8%"]


@pytest.mark.parametrize("format", FORMATS[:3])
def test_circular_to_be_read_always_says_what_to_read(format):
    assert "Read the whole of built.txt" in words(compare(circular(1, triage="read")), format)
    unsure = circular(1, triage="read", passages=[passage("Limits may vary.")])
    assert "Limits may vary." in words(compare(unsure, unsure), format)


def test_proposals_of_the_old_side_leave_no_gap():
    old, new = (read(letter(BASICS, number=f"A/B/{number}")) for number in (1, 2))
    doubtful = old.but(warnings=NOTICE.warnings, proposals=[proposal(passage="Margins go up.")])
    assert "unread_change" not in codes(compare(doubtful, new))
    assert "unread_change" in codes(compare(old, doubtful))


def test_launch_with_no_expiry_names_its_first_day():
    launch = Launch(symbol="COBALT", expiry="", first_day=date(2025, 4, 1), source=SOURCE)
    opening = circular(1, launches=[launch], triage="changes")
    assert words(compare(opening)).startswith("Trading opens in COBALT;")
    assert all("COBALT from 1 April 2025" in words(one) for one in (opening, compare(opening)))


def test_class_of_contracts_is_no_symbol():
    of_a_class = {"symbols": [], "contract_class": "all stock contracts"}
    steps = levy("1%", "03-01", **of_a_class), further("2%", "03-02", **of_a_class)
    report = compare(circular(1, levy("5%", "03-01", symbols=["A", "B", "C", "D"]), *steps))
    assert words(report).startswith("3 changes to 4 contracts and all stock contracts")
    assert (rows(report)[-1]["symbol"], rows(report)[-1]["note"]) == (
        "",
        "class of contracts: all stock contracts; on top of the rate in force; 3% in all",
    )


def test_circular_that_is_deferred_in_the_same_file_is_not_counted():
    deferral = Deferral(circular="EXMX/RISK/1/2025", kind="deferred", source=SOURCE)
    report = compare([circular(1, levy("5%", "03-01")), circular(2, deferrals=[deferral])])
    assert view_of(report).headline == "A deferral of EXMX/RISK/1/2025. Not counted: 1 deferred change."


@pytest.mark.parametrize(
    ("label", "old", "new", "stated"),
    [
        ("Initial Margin", "Minimum 4%", "Minimum 8%", amendment("initial_margin", "8%", term="minimum")),
        ("Delivery Logic", "Both option", "Compulsory", amendment("delivery_logic", "compulsory delivery")),
        (
            "Last Trading Day",
            "Last Thursday",
            "Last Monday",
            amendment("last_trading_day", "Monday", old="Thursday"),
        ),
    ],
)
def test_change_that_is_stated_and_found_in_the_annexure_is_listed_once(label, old, new, stated):
    was, now = (
        read(letter(f"{BASICS}{label}\t{text}", number=f"A/B/{n}")) for n, text in enumerate((old, new), 1)
    )
    report = compare(was, now.but(amendments=[stated]))
    (entry,) = view_of(report).entries
    assert stated.new.text in " ".join(entry.remarks)
    assert "amendment" not in [one["kind"] for one in rows(report)]


def test_statement_that_the_annexure_contradicts_is_listed_apart():
    was, now = (read(letter(f"{BASICS}Initial Margin\t{n}%", number=f"A/B/{n}")) for n in (4, 8))
    report = compare(was, now.but(amendments=[amendment("initial_margin", "7%", term="minimum")]))
    assert len(view_of(report).entries) == 2


@pytest.mark.parametrize(
    ("more", "is_left"),
    [
        ({"proposals": [proposal()]}, True),
        ({"triage": "read"}, True),
        ({"passages": [passage("Except for spreads, at 50%.")]}, True),
        ({"obligations": [deadline(date(2025, 3, 20))]}, False),
    ],
)
def test_report_says_whether_anything_is_left_for_a_person(more, is_left):
    report = compare(circular(1, levy("5%", "03-01"), **more))
    assert (report.needs_reading, report.severity) == (is_left, "material")


def test_sentence_that_dates_a_change_is_not_a_deadline_too():
    stated, day = "The levy is 5% from 1 March.", date(2025, 3, 1)
    report = compare(
        circular(1, levy("5%", "03-01", passage=stated), obligations=[deadline(day, stated), deadline(day)])
    )
    assert [one.text for one in view_of(report).deadlines] == ["Members shall file a return."]
