"""Rows that name a group across an aligned table, and tables that move one end of a session."""

import pytest
from made import letter, read

LOTS = """The lot sizes are revised as follows with effect from March 3, 2031.

No.  Company           Symbol     Existing Lot    Revised Lot
{}
1    Acme Limited      ACME       800             400
{}
2    Bolt Limited      BOLT       300             450
3    Crane Limited     CRANE      100             125
"""


def changes(body, subject):
    circular = read(letter(body, subject))
    assert not circular.proposals
    return [(*one.symbols, one.old and one.old.text, one.new.text) for one in circular.amendments]


@pytest.mark.parametrize(
    "groups",
    [
        ("A. Lots reduced", "B. Lots raised"),
        ("(i)   Revised down", "(ii)   Revised up"),
        ("Smaller than before", "Larger than before"),
        ("\nI. Lots reduced\n", "\nII. Lots raised\n"),
    ],
)
def test_table_goes_on_below_each_group_row(groups):
    assert changes(LOTS.format(*groups), "Revision of lot sizes") == [
        ("ACME", "800", "400"),
        ("BOLT", "300", "450"),
        ("CRANE", "100", "125"),
    ]


def test_group_row_gives_its_day_to_its_own_rows():
    body = LOTS.format("A. Lots reduced", "B. With effect from April 7, 2031")
    days = [str(one.effective_date) for one in read(letter(body, "Revision of lot sizes")).amendments]
    assert days == ["2031-03-03", "2031-04-07", "2031-04-07"]


def test_rows_in_a_group_of_some_expiries_are_questions():
    circular = read(letter(LOTS.format("A. Near expiries", "B. Far expiries"), "Revision of lot sizes"))
    assert (circular.amendments, len(circular.proposals)) == ([], 3)


def test_rows_in_a_group_of_existing_values_state_nothing():
    body = (
        "The lot sizes are revised as follows.\n\nNo.  Symbol     Lot Size\n"
        "A. Existing lots\n1    ACME       800\nB. Revised lots\n1    ACME       400\n"
    )
    assert changes(body, "Revision of lot sizes") == [("ACME", None, "400")]


@pytest.mark.parametrize(
    ("heads", "times", "change"),
    [
        ("Start time | Current end time | New end time", "10:00 | 17:00 | 18:00", ("17:00", "18:00")),
        ("Start time | End time | New end time", "10:00 | 17:00 | 18:00", ("17:00", "18:00")),
        ("Current start time | New start time | End time", "10:00 | 09:00 | 18:00", ("10:00", "09:00")),
    ],
)
def test_end_of_a_session_that_stays_is_no_change(heads, times, change):
    body = f"The trading hours will be as follows:\n\nCommodity | {heads}\nTin | {times}\n"
    assert changes(body, "Revision of trading hours") == [("TIN", *change)]
