"""A circular that declares holidays is reported by them."""

import pytest
from circdiff.compare import compare
from circdiff.reports import render
from circdiff.reports.changes.report_view import view_of
from made import letter, read

DAYS = (
    "The trading holidays are as follows:\n\n"
    "No.\tDate\tDay\tOccasion\n"
    "1\tAugust 15, 2025\tFriday\tFounders' Day\n"
    "2\tOctober 21, 2025\tTuesday\tFestival of Lamps\n"
    "3\tNovember 1, 2025\tSaturday\tHarvest Day\n\n"
    "A Muhurat trading session will be held on October 21, 2025."
)


def report_of(body):
    return compare(read(letter(body, subject="Trading holidays in 2025")))


def test_headline_counts_the_days_and_none_of_them_is_a_deadline():
    view = view_of(report_of(DAYS))
    assert view.headline == "3 trading holidays (1 at a weekend) and 1 special session."
    assert view.deadlines == []


def test_duty_that_falls_on_a_holiday_is_still_a_deadline():
    duty = "Members must register for the Muhurat session by August 15, 2025."
    assert [one.text for one in view_of(report_of(f"{DAYS}\n\n{duty}")).deadlines] == [duty]


@pytest.mark.parametrize("format", ["terminal", "markdown", "html"])
def test_report_lists_each_day(format):
    text = render(report_of(DAYS), format)
    assert "Tuesday 21 October 2025" in text
    assert "Festival of Lamps: trading holiday" in text
