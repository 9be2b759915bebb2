"""A headline is short, and a report says once what holds for all of its changes."""

from datetime import date

import pytest
from built import SOURCE, amendment, circular, deadline, proposal
from circdiff.compare import compare
from circdiff.model.circular import Section
from circdiff.reports import render
from circdiff.reports.changes.headline import LONGEST
from circdiff.reports.changes.report_view import view_of
from lxml import html

FORMATS = ["terminal", "markdown", "html"]
LONG_NAMES = ["FERROMANGANESE", "FERROSILICONMINI", "MOLYBDENUMOXIDE"]


def words(report, format):
    text = render(report, format)
    return " ".join((html.fromstring(text).body.text_content() if format == "html" else text).split())


def two_changes(**details):
    fields = ("initial_margin", "extreme_loss_margin")
    return [amendment(field, "6%", "03-10").but(**details) for field in fields]


@pytest.mark.parametrize("format", FORMATS)
def test_first_expiry_and_the_lack_of_a_date_are_each_said_once(format):
    report = compare(circular(1, *two_changes(effective_date=None, from_expiry="2025-06")))
    report = report.but(
        amendments=[one.but(effective_date=date(2025, 2, 3), date_assumed=True) for one in report.amendments]
    )
    text = words(report, format)
    assert "(" not in view_of(report).headline
    assert [text.count(one) for one in ("June 2025 expiry", "no effective date", "3 February")] == [1, 1, 1]


@pytest.mark.parametrize("format", FORMATS)
def test_changes_that_start_apart_each_say_when(format):
    first, second = two_changes()
    text = words(compare(circular(1, first, second.but(effective_date=date(2025, 4, 7)))), format)
    assert "10 March 2025" in text
    assert "7 April 2025" in text


def test_long_headline_counts_the_contracts_and_the_next_line_has_what_it_left_out():
    asks = {"proposals": [proposal()], "obligations": [deadline(date(2025, 3, 20))]}
    view = view_of(compare(circular(1, *two_changes(symbols=LONG_NAMES), **asks)))
    assert view.headline == "2 changes to 3 contracts from 10 March 2025. 1 question and 1 deadline."
    assert view.timing == "Under EXMX/RISK/1/2025."


def test_long_name_of_a_class_stays_out_of_the_headline():
    whom = {"symbols": [], "contract_class": "all contracts on metals that are settled by delivery " * 2}
    headline = view_of(compare(circular(1, *two_changes(**whom)))).headline
    assert headline.startswith("2 changes to a class of contracts")
    assert len(headline) <= LONGEST


def test_first_master_circular_says_that_it_has_no_earlier_version():
    outline = [Section(number=str(at), text=f"Rule {at}.", source=SOURCE) for at in range(1, 31)]
    view = view_of(compare(circular(1, outline=outline, triage="read")))
    assert view.headline == "A text of 30 clauses, with no earlier version to compare it with."
    assert view.tone == "unknown"


def test_day_with_a_first_expiry_reads_as_one_phrase():
    report = compare(circular(1, amendment("initial_margin", "6%", "03-10", from_expiry="2025-06")))
    assert "from 10 March 2025, for the June 2025 expiry onwards" in view_of(report).headline


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("These terms apply with effect from March 10, 2025.", 0),
        ("The revised rates shall come into force on March 10, 2025.", 0),
        ("The new file must be loaded before trading on March 10, 2025.", 1),
        ("From March 10, 2025, orders without a client code are rejected.", 1),
    ],
)
def test_sentence_that_only_starts_the_changes_is_no_deadline(text, count):
    one = circular(1, *two_changes(), obligations=[deadline(date(2025, 3, 10), text)])
    assert len(view_of(compare(one)).deadlines) == count
