import re

import pytest
from circdiff.model.quantities import any_of
from circdiff.model.quick_search import in_small_letters, matches_at, starts_of_numbers


@pytest.mark.parametrize("text", ["LIMITS", "Lİmits", "₹ lımıtſ", "ß Limits"])
def test_small_letters_match_where_a_case_blind_pattern_does(text):
    assert re.search("limits", in_small_letters(text)).span() == re.search("(?i)limits", text).span()


def test_form_tried_at_each_number_finds_what_a_whole_search_does():
    form, text = re.compile(r"\b\d+ to \d+"), "1 to 2 to 3, A4 to 5 and 60 to 70"
    found = [one[0] for one in matches_at(form, text, starts_of_numbers(text))]
    assert found == form.findall(text) == ["1 to 2", "60 to 70"]


def test_longest_name_wins_whatever_the_case_of_its_initial():
    names = any_of(["lot", "Lot size", "%", "tick", "tick value"])
    assert re.findall(names, "LOT SIZE, lot, tickvalue, %", re.I) == ["LOT SIZE", "lot", "tickvalue", "%"]
    assert re.findall(names, "Lot size, lot size") == ["Lot size", "lot"]
