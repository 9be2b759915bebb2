"""Words that take their contracts, or give their day, by pointing at another part of the letter."""

import pytest
from circdiff.ingest.letter.roles.cited_rows import rows_cited
from made import letter, read

LOTS = (
    "Sl. No.\tSymbol\tCurrent Lot Size\tNew Lot Size\n1\tACME\t50\t25\n2\tBOLT\t10\t15\n3\tCOIL\t20\t30\n\n"
)


def facts(body, subject="Update for members"):
    return [
        f"{' '.join(one.symbols)} {one.new.text} {one.effective_date}"
        for one in read(letter(body, subject)).amendments
    ]


@pytest.mark.parametrize(
    ("words", "rows"),
    [("Sr. No. 2", {2}), ("Sl. Nos. 1, 3 and 5 to 7", {1, 3, 5, 6, 7}), ("circulars no. 4", set())],
)
def test_rows_are_cited_by_their_serial_numbers(words, rows):
    assert rows_cited(f"the items at {words} change") == rows


def test_each_row_takes_the_day_given_for_its_number():
    days = (
        "The change at Sl. No. 1 takes effect from March 3, 2031. Those at Sl. Nos. 2 and 3 take effect from "
        "April 1, 2031."
    )
    assert facts(LOTS + days) == ["ACME 25 2031-03-03", "BOLT 15 2031-04-01", "COIL 30 2031-04-01"]


def test_contracts_that_keep_a_lot_only_until_the_day_are_not_spared():
    days = "The new lots take effect from March 3, 2031. Till then, existing contracts retain their lots."
    assert [one.new_contracts_only for one in read(letter(LOTS + days)).amendments] == [False] * 3


def test_these_stocks_are_those_of_the_table_just_above():
    body = (
        "Two stocks have crossed the threshold.\n\nNo.\tSymbol\n1\tACME\n2\tBOLT\n\n"
        "An additional margin of 9% will be levied on these stocks from March 3, 2031."
    )
    assert facts(body) == ["ACME BOLT 9% 2031-03-03"]


def test_both_contracts_are_the_two_named_before():
    body = (
        "The initial margin on Tin is raised to 8% from March 3, 2031.\n\n"
        "The initial margin on Lead is raised to 9% from March 3, 2031.\n\n"
        "The extreme loss margin on both contracts is raised to 2% from March 10, 2031."
    )
    assert facts(body)[-1] == "TIN LEAD 2% 2031-03-10"


def test_a_later_step_for_both_contracts_starts_from_the_rate_of_each():
    body = (
        "The initial margin on Tin is raised to 8% from March 3, 2031.\n\n"
        "The initial margin on Lead is raised to 9% from March 3, 2031.\n\n"
        "The initial margin on both contracts is reduced to 6% from March 10, 2031."
    )
    later = [one for one in read(letter(body)).amendments if one.new.text == "6%"]
    assert [(one.symbols, one.old.text) for one in later] == [(["TIN"], "8%"), (["LEAD"], "9%")]
