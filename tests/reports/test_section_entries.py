"""The wording of one clause's change."""

import pytest
from circdiff.compare import compare
from circdiff.model import Circular, Section, Source
from circdiff.reports.long_texts.clause_changes import section_entry

KEPT = "The board can waive any of these rules for good cause shown."
RULE = "A member shall answer each complaint within 30 days of its receipt."


def entry(old, new):
    sides = (
        Circular(
            source=Source(file="made.txt"),
            outline=[
                Section(number=mark, citation=mark, text=text, source=Source(file="made.txt"))
                for mark, text in [("1", KEPT), *clauses]
            ],
        )
        for clauses in (old, new)
    )
    (change,) = compare(*sides, clauses=True).documents[0].sections
    return section_entry(change)


@pytest.mark.parametrize(
    ("old", "new", "brief"),
    [
        ("30 days", "15 days", "30 days → 15 days"),
        ("shall", "shall not", "“not” added"),
        ("shall", "has to", "shall → has to"),
        ("answer", "resolve", "“answer” → “resolve”"),
        (
            "shall answer each complaint",
            "may answer each grievance",
            "shall → may; “complaint” → “grievance”",
        ),
    ],
)
def test_change_is_said_in_a_line(old, new, brief):
    assert entry([("2", RULE)], [("2", RULE.replace(old, new))]).brief == brief


def test_title_gives_both_numbers():
    assert entry([("2", RULE)], [("3", RULE)]).title == "3 (was 2)"


def test_clause_with_no_number_is_named_by_its_first_words():
    added = entry([], [(None, RULE)])
    assert (added.title, added.brief) == (
        "“A member shall answer each complaint within …”",
        f"added: “{RULE}”",
    )
