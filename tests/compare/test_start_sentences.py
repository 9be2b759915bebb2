"""A sentence that asks nothing is no deadline, provided that the report shows its matter elsewhere."""

import pytest
from circdiff.compare import compare
from made import BASICS, letter, read

DAY = "with effect from July 7, 2025."
ANNEXURE = f"\n\nContract Specifications of Tin\n\n{BASICS}Vault Hire\tRs. 9"


def shown(body, subject="Revised terms of Tin futures"):
    circular = read(letter(body, subject))
    assert circular.obligations
    return compare(circular).circulars[0]


def test_revision_of_clauses_of_the_annexure_is_no_deadline():
    said = f"Members are informed that the tick size and the vault hire of Tin are revised {DAY}"
    assert shown(said + ANNEXURE).obligations == []


@pytest.mark.parametrize("words", ["The vault fee for Tin futures is", "The dealing cover on Tin has been"])
def test_revision_that_is_quoted_to_be_read_or_asked_about_is_no_deadline(words):
    said = f"{words} raised from Rs. 9 to Rs. 12 {DAY}"
    report = shown(said)
    assert report.obligations == []
    assert said in [*(one.text for one in report.passages), *(one.passage for one in report.proposals)]


@pytest.mark.parametrize(
    "body",
    [
        f"The login procedure is changed {DAY}{ANNEXURE}",
        f"The margin file is changed {DAY[:-1]}, and members must test it first.",
        f"The time for margin reporting is changed {DAY}",
    ],
)
def test_revision_that_asks_something_or_is_shown_nowhere_else_is_a_deadline(body):
    assert [str(one.due) for one in shown(body).obligations] == ["2025-07-07"]
