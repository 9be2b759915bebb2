"""The first two rules, on any clause: never miss a change, and never cry wolf."""

import re
from functools import cache

from circdiff.compare import compare
from circdiff.model.vocabulary import default_vocabulary
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from made import OLD, read, read_all

LINES = OLD.split("\n")
FIELDS = read(OLD).specs[0].fields
OWNERS = {
    number - 1: key
    for key, field in FIELDS.items()
    for source in filter(None, [field.source, field.notes_source])
    for number in range(source.lines[0], source.lines[1] + 1)
    if key != "symbol"
}
CLAUSES = [LINES[field.source.lines[0] - 1 : field.source.lines[1]] for field in FIELDS.values()]
RESTATED = {
    "25 kg": ["25,000 grams", "0.025 MT", "twenty-five kilograms"],
    "500 kg": ["5 quintals", "0.5 tonnes"],
    "12 MT": ["12,000 kg", "120 quintals"],
    "1,20,000 kg": ["120,000 kg", "1.2 lakh kg", "120 MT"],
    "50 paise": ["Rs. 0.50", "₹0.5"],
    "10 minutes": ["ten minutes"],
    "1.5%": ["1.50 per cent"],
}


@cache
def sample():
    return read_all(OLD, "old.txt")


def changes_to(text):
    (comparison,) = compare(sample(), read_all(text, "new.txt")).comparisons
    return comparison.changes


def edit(data, pattern, replacements):
    """The sample with one match replaced in one clause's value, and that clause's key."""
    places = [
        (at, found)
        for at in sorted(OWNERS)
        for found in re.finditer(pattern, LINES[at])
        if found.start() > max(LINES[at].find("\t"), 1) or LINES[at][0] == "\t"
    ]
    at, found = data.draw(st.sampled_from(places))
    new = data.draw(replacements(found[0]))
    assume(new.casefold() != found[0].casefold())
    line = LINES[at][: found.start()] + new + LINES[at][found.end() :]
    return "\n".join([*LINES[:at], line, *LINES[at + 1 :]]), OWNERS[at]


def assert_reported(text, key):
    assert {one.field for one in changes_to(text) if one.severity != "routine"} == {key}


@settings(max_examples=150)
@given(st.data())
def test_any_word_replaced_added_or_removed_is_reported_against_its_clause(data):
    others = st.sampled_from(["lower", "not", "seller", "Pune", "shall", "net", "seven"])
    assert_reported(
        *edit(data, r"[A-Za-z]{2,}", lambda word: others | st.just("") | others.map(f"{word} {{}}".format))
    )


@settings(max_examples=150)
@given(st.data())
def test_any_figure_changed_is_material_in_its_clause(data):
    text, key = edit(data, r"\d", lambda _: st.sampled_from("0123456789"))
    assert {(one.field, one.severity) for one in changes_to(text)} == {(key, "material")}


@settings(max_examples=40)
@given(st.data())
def test_any_cell_changed_is_reported_against_its_clause(data):
    cells = st.sampled_from(["Maybe", "9", "E+1", ""])
    assert_reported(
        *edit(
            data, r"(?<=\t)(?:Case|Panel[^\t]*|Days that count|\d|Yes|No|E[^\t]*\d)(?=\t|$)", lambda _: cells
        )
    )


@settings(max_examples=100)
@given(st.data())
def test_reordering_respacing_relabelling_and_restating_report_nothing(data):
    rows = []
    for key, clause in data.draw(st.permutations(list(zip(FIELDS, CLAUSES, strict=True)))):
        label = data.draw(st.sampled_from(default_vocabulary().fields[key].labels)) + "*" * (
            key == "initial_margin"
        )
        first, *nested = clause
        value = first.split("\t")[1]
        for written, others in RESTATED.items():
            value = (
                value.replace(written, data.draw(st.sampled_from([written, *others])))
                if written in value
                else value
            )
        value = data.draw(st.sampled_from([str, str.upper, str.lower]))(
            value.replace(" ", data.draw(st.sampled_from([" ", "  ", "\xa0"])))
        )
        rows += [f"{label}\t{value}", *nested[:1], *data.draw(st.permutations(nested[1:]))]
        rows += [""] * data.draw(st.booleans())
    first, last = FIELDS["symbol"].source.lines[0], FIELDS["delivery_logic"].source.lines[1]
    assert changes_to("\n".join([*LINES[: first - 1], *rows, *LINES[last:]])) == []
