"""A clause that a vocabulary adds, or that none has, is not taken for a part of another."""

import pytest
from circdiff.model.vocabulary import vocabulary_with
from made import letter, read

OURS = vocabulary_with(
    {
        "fields": {
            "damp": {"name": "Damp allowance", "labels": ["Moisture Allowance"], "units": ["%"]},
            "net_cover": {"labels": ["Net Cover"], "units": ["%"]},
        }
    }
)
UNKNOWN_ROWS = """Board Name\tTIN
Dealing Block\t2 MT
Least Bid\tRs. 3 per kg
Good Faith Cover\t8% of the value
Airing Cycle\tEvery 20 days
"""


def stated(body, vocabulary=None):
    return [
        (one.field, one.scope, one.new.text) for one in read(letter(body), vocabulary=vocabulary).amendments
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("The moisture allowance on Tin is raised from 1% to 2%.", [("damp", None, "2%")]),
        ("The net cover on net sales of Tin is raised from 1% to 2%.", [("net_cover", None, "2%")]),
        ("The intraday net cover on Tin is raised from 1% to 2%.", [("net_cover", "intraday", "2%")]),
        (
            "The net cover and the initial margin of Tin are raised to 2% and 9% respectively.",
            [("net_cover", None, "2%"), ("initial_margin", None, "9%")],
        ),
        ("The moisture of Jeera is cut from 9% to 8%.", [("quality", "moisture", "8%")]),
    ],
)
def test_word_of_a_clauses_own_name_does_not_narrow_it(body, expected):
    assert stated(body, OURS) == expected


@pytest.mark.parametrize("named", ["moisture rebate", "moisture", "tick size", "position limit", "packing"])
def test_unknown_rows_of_many_units_are_left_to_read_and_are_not_the_clause_that_the_letter_names(named):
    body = f"The {named} of Tin is revised with effect from July 7, 2025. The new terms are below."
    circular = read(letter(f"{body}\n\n{UNKNOWN_ROWS}", "Revised terms of Tin futures"))
    assert circular.amendments == []
    assert any("Least Bid" in one.text for one in circular.passages)


def test_rows_of_one_unit_are_values_of_the_clause_that_introduces_them():
    rows = "Centre\tExisting\tRevised\nUnjha\tRs. 10\tRs. 20\nJodhpur\tRs. 30\tRs. 45\n"
    assert stated(f"The location premium of Jeera is revised as follows:\n\n{rows}") == [
        ("location_premium", "Unjha", "Rs. 20"),
        ("location_premium", "Jodhpur", "Rs. 45"),
    ]


@pytest.mark.parametrize(
    "before",
    [
        "The moisture of Jeera is cut from 9% to 8%.\n\n",
        "The moisture rebate of Jeera is cut from 2% to 1%.\n\n",
        "The tender period of Jeera is cut from 5 days to 3 days. ",
    ],
)
def test_sentence_with_an_unknown_clause_of_its_own_is_a_question(before):
    circular = read(letter(f"{before}The airing interval of Jeera is cut from 20 days to 14 days."))
    assert "14 days" not in [one.new.text for one in circular.amendments]
    assert [(one.field, one.new.text) for one in circular.proposals] == [(None, "14 days")]
