from datetime import date

import pytest
from circdiff.model.errors import CircdiffError, ConflictError
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.lookup import queries
from circdiff.service.archive.records import firm_choices
from circdiff.service.review import approvals, entries
from circdiff.service.review.signing import sign
from entered import ASKED, MARCH, RAISED, SILENT, enter, fact, number, read_again, record, report, trays
from filed import changes, file, listed, margin, notice, spec, start, tin
from made import BASICS, codes, edited

BOTH = edited(tin(3, 8), "These terms apply", "The initial margin of TIN is revised from 4% to 8%")
STEPS = notice(
    3,
    f"An additional margin of 2% is levied on TIN futures {start(3)}.\n\n"
    f"The additional margin on TIN futures will be 5% {start(4)}.",
)
WHOLE = edited(RAISED, "from 4% to 8%", "to 8%") + f"\nThe initial margin of TIN futures is 7% {start(3)}.\n"
DUE = notice(3, "Members shall submit the stock statement by March 20, 2025.")


@pytest.fixture
def held(archive):
    file(archive, tin(1, 4))
    return archive


def stated(archive, month=3):
    return [(*one.symbols, one.new.text, bool(one.entered)) for one in report(archive, month).amendments]


def found(archive, month=3):
    pairs = report(archive, month).comparisons
    return [(one.old.text, one.new.text, bool(one.entered)) for pair in pairs for one in pair.changes]


def sign_all(archive, key, verdict="reviewed"):
    sign(archive, key, [one.id for one in tasks_of(archive.report(key))], "Operations", verdict, "Seen")


@pytest.mark.parametrize(
    ("circular", "kind"),
    [(RAISED, "correct"), (tin(3, 8), "correct"), (BOTH, "correct"), (SILENT, "add"), (tin(3, 4), "add")],
    ids=["letter", "annexure", "both", "missed", "missed beside an annexure"],
)
def test_recorded_value_is_in_force_and_signed_and_survives_a_rebuild(held, circular, kind):
    file(held, circular)
    (entry,) = record(held, "9%").entries
    read_again(held)
    assert (entry.kind, margin(held), margin(held, "2025-03-09")[0]) == (kind, (9, number(3)), 4)
    assert spec(held).fields["initial_margin"].term_entries == {"minimum": entry.mark}
    step = queries.history(held, queries.find_contract(held, "TIN")).steps[-1]
    assert [(one.new.text, one.entered) for one in step.changes] == [("9%", entry.mark)]
    assert (codes(report(held)), trays(held, number(3)), changes(held).entries) == ([], set(), [entry])


@pytest.mark.parametrize(
    ("field", "new", "key", "terms"),
    [
        ("Lot size", "2 MT", "trading_unit", {"size": 2000}),
        ("additional_margin", "3%", "additional_margin", {"long": 3, "short": 3}),
        ("tender period", "3", "tender_period", {"days": 3}),
        ("position_limit", "5%", "position_limit", {"client_share": 5}),
        ("tick_size", "Rs 0.50 per kg", "tick_size", {"amount": 0.5, "per": 1}),
        ("Delivery centre", "Raipur", "delivery_centre", {}),
    ],
)
@pytest.mark.parametrize("circular", [SILENT, tin(3, 4)], ids=["letter", "annexure"])
def test_value_goes_to_the_proper_term_of_its_clause(held, circular, field, new, key, terms):
    file(held, circular)
    record(held, new, field)
    clause = spec(held).fields[key]
    assert ({name: one.number for name, one in clause.terms.items()}, new in clause.text) == (terms, True)
    assert clause.text.count("per kg") <= 1


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"field": "initial"}, "such as initial_margin"),
        ({"new": "30 kg"}, "such as 9%"),
        ({"new": "9"}, "such as 9%"),
        ({"new": "-9%"}, "does not suit"),
        ({"new": "from 4% to 9%"}, "one figure"),
        ({"new": " "}, "value is empty"),
        ({"why": " "}, "reason is empty"),
        ({"term": "upper"}, "choose from minimum"),
        ({"symbols": ["?"]}, "no symbol"),
        ({"from_expiry": "soon"}, "a month such as"),
        ({"month": 4}, "it has EXMX/OPS/"),
    ],
)
def test_unusable_entry_says_what_would_do_and_saves_nothing(archive, typed, message):
    file(archive, RAISED)
    with pytest.raises(CircdiffError, match=message):
        record(archive, **{"new": "9%"} | typed)
    assert entries.latest(archive, 5).entries == []


def test_remarks_tell_of_a_new_symbol_and_of_a_later_specification(held):
    file(held, SILENT, tin(5, 6))
    assert record(held, "9%", symbols=["TINN"]).remarks == ["TINN is new to the archive, which has TIN."]
    assert number(5) in record(held, "9%").remarks[0]
    assert found(held, 5) == [("9%", "6%", False)]
    assert "which has initial_margin" in record(held, "9%", "margins").remarks[0]


def test_one_contract_of_several_is_corrected_alone(archive):
    file(archive, edited(RAISED, "TIN", "TIN and ZINC"))
    record(archive, "9%")
    record(archive, "10%")
    assert stated(archive) == [("ZINC", "8%", False), ("TIN", "10%", True)]


def test_old_value_tells_which_figure_of_a_clause_is_meant(archive):
    limits = (
        f"The {whose} position limit of TIN futures is revised from {old} MT to 900 MT {start(3)}."
        for whose, old in (("client level", 100), ("member level", 500))
    )
    file(archive, notice(3, "\n\n".join(limits)))
    record(archive, "950 MT", "position_limit", old="500 MT")
    terms = spec(archive).fields["position_limit"].terms
    assert {name: one.text for name, one in terms.items()} == {"client": "900 MT", "member": "950 MT"}


def test_other_steps_of_a_levy_stay(archive):
    file(archive, STEPS)
    record(archive, "3%", "additional_margin")
    assert stated(archive) == [("TIN", "5%", False), ("TIN", "3%", True)]


def test_change_put_off_to_a_later_day_leaves_the_annexure_too(held):
    file(held, BOTH)
    record(held, "8%", effective_date=date(2025, 4, 1))
    assert [margin(held, day)[0] for day in ("2025-03-31", "2025-04-01")] == [4, 8]
    assert codes(report(held)) == []


def test_answering_a_proposal_is_one_step(held):
    file(held, ASKED)
    with pytest.raises(CircdiffError, match="which contracts"):
        enter(held, "confirm", "proposal")
    assert enter(held, "confirm", "proposal", symbols=["tin"]).kind == "edit"
    assert (margin(held)[0], codes(report(held)), trays(held, number(3))) == (8, [], set())


def test_record_answers_the_proposal_that_has_its_value(held):
    file(held, ASKED)
    assert (record(held, "8%").entries[0].kind, report(held).circulars[0].proposals) == ("edit", [])


def test_rejected_proposal_stays_out_when_it_is_later_read_as_a_fact(held):
    file(held, WHOLE)
    for _ in range(2):
        assert "unread_change" in codes(report(held))
        enter(held, "reject", "proposal")
    assert (report(held).needs_reading, trays(held, number(3))) == (False, set())
    read_again(held, {WHOLE: RAISED})
    assert (margin(held)[0], codes(report(held))) == (4, ["entry_disagrees"])


def test_plain_confirmation_needs_no_reason(held):
    file(held, WHOLE)
    assert (enter(held, "confirm", "proposal", why="").kind, margin(held)[0]) == ("confirm", 8)
    assert [one.new.text for one in report(held).circulars[0].proposals] == ["7%"]


def test_proposal_in_a_unit_that_does_not_suit_is_not_confirmed_as_it_stands(held):
    file(held, edited(RAISED, "from 4% to 8%", "to 8 kg"))
    with pytest.raises(CircdiffError, match="does not suit"):
        enter(held, "confirm", "proposal")


@pytest.mark.parametrize(
    ("first", "later", "warned"),
    [
        (RAISED, edited(RAISED, "8%", "7%"), True),
        (RAISED, edited(RAISED, "8%", "9%"), False),
        (RAISED, SILENT, False),
        (SILENT, RAISED, True),
        (SILENT, edited(RAISED, "8% with effect from March 10", "9% with effect from March 12"), True),
        (SILENT, edited(RAISED, "8%", "9%"), False),
        (tin(3, 8), tin(3, 7), True),
        (tin(3, 8), tin(3, 9), False),
    ],
    ids=range(8),
)
def test_entry_stands_over_a_later_reading_and_says_if_that_disagrees(held, first, later, warned):
    file(held, first)
    record(held, "9%")
    read_again(held, {first: later})
    assert (margin(held)[0], len(stated(held) + found(held))) == (9, 1)
    assert codes(report(held)) == codes(spec(held)) == ["entry_disagrees"] * warned
    assert trays(held, number(3)) == ({"read"} if warned else set())


def test_entry_follows_a_circular_whose_number_is_read_differently(held):
    file(held, RAISED)
    record(held, "9%")
    read_again(held, {RAISED: edited(RAISED, number(3), number(30))})
    assert margin(held) == (9, number(30))


@pytest.mark.parametrize(
    ("circular", "on"), [(RAISED, "amendment"), (tin(3, 8), "found"), (BOTH, "amendment"), (BOTH, "found")]
)
def test_struck_change_leaves_the_terms_until_the_entry_is_withdrawn(held, circular, on):
    file(held, circular)
    entry = enter(held, "strike", on)
    assert (margin(held)[0], stated(held), found(held), codes(report(held))) == (4, [], [], [])
    enter(held, "withdraw", entry=entry.number)
    assert (margin(held)[0], [one.state for one in report(held).entries]) == (8, ["withdrawn", "in force"])


def test_difference_in_words_can_be_struck_out(archive):
    file(archive, tin(1, 4, "Packing\tSteel drums"), misread := tin(3, 4, "Packing\tSteal drums"))
    enter(archive, "strike", "found")
    assert found(archive) == []
    read_again(archive, {misread: edited(misread, "Steal drums", "Jute bags")})
    assert (len(found(archive)), codes(report(archive))) == (1, ["entry_disagrees"])


def test_figure_of_a_first_specification_is_corrected_without_becoming_a_change(held):
    item = next(one for one in entries.of_circular(held, number(1)).facts if one.term == "minimum")
    enter(held, "correct", month=1, item=item.id, new="5%")
    assert (spec(held).fields["initial_margin"].text, stated(held, 1)) == ("Minimum 5% of value", [])


def test_struck_launch_stays_out(archive):
    file(archive, notice(3, f"TIN June 2025 futures contract will be available for trading {start(3)}."))
    enter(archive, "strike", "launch")
    read_again(archive)
    assert report(archive).circulars[0].launches == []


def test_struck_deferral_no_longer_defers(held):
    file(held, RAISED, notice(4, f"Circular {number(3)} stands withdrawn."))
    enter(held, "strike", "deferral", month=4)
    assert (margin(held)[0], report(held).circulars[0].status) == (8, "standing")


def test_deadline_is_corrected_added_and_struck_out(archive):
    file(archive, DUE)
    enter(archive, "correct", "deadline", due=date(2025, 3, 21))
    enter(archive, "deadline", text="Tell the clients", due=MARCH)
    read_again(archive)
    assert [one.due.day for one in report(archive).circulars[0].obligations] == [21, 10]
    enter(archive, "strike", "deadline")
    assert [one.text for one in report(archive).circulars[0].obligations] == ["Tell the clients"]


def test_second_correction_stands_when_the_first_is_withdrawn(held):
    file(held, BOTH)
    first, second = (record(held, new).entries[0] for new in ("9%", "10%"))
    enter(held, "withdraw", entry=first.number)
    assert (margin(held)[0], stated(held), codes(report(held))) == (10, [("TIN", "10%", True)], [])
    enter(held, "withdraw", entry=second.number)
    assert margin(held)[0] == 8


def test_corrected_change_that_needed_action_still_does(held):
    file(held, RAISED)
    sign_all(held, number(3), "needs action")
    record(held, "9%")
    assert trays(held, number(3)) == {"action"}


def test_mended_circular_is_found_and_cited_by_its_number_and_keeps_its_sign_offs(held):
    file(held, misread := edited(RAISED, number(3), number(88)))
    sign_all(held, number(88))
    enter(held, "mend", month=88, number=number(3), effective_date=date(2025, 3, 12))
    read_again(held, {misread: misread})
    assert (margin(held), margin(held, "2025-03-11")[0]) == ((8, number(3)), 4)
    assert ([one.number for one in listed(held, number(3)).circulars], trays(held, number(88))) == (
        [number(3)],
        set(),
    )
    file(held, notice(4, f"Circular {number(3)} stands withdrawn."))
    assert report(held).circulars[0].status == "withdrawn"


def test_better_copy_joins_the_circular_whose_number_was_entered(archive):
    file(archive, f"{BASICS}Initial Margin\tMinimum 8% of value\n", name="sheet.txt")
    enter(archive, "mend", circular="sheet.txt", number=number(3), issued=date(2025, 3, 1))
    record(archive, "9%", effective_date=date(2025, 3, 1))
    file(archive, tin(3, 8))
    assert (len(listed(archive).circulars), margin(archive, "2025-03-05")) == (1, (9, number(3)))


def test_number_of_another_circular_is_refused(held):
    file(held, RAISED)
    with pytest.raises(ConflictError, match="another circular"):
        enter(held, "mend", number=number(1))


def test_two_names_are_one_line_of_terms(held):
    file(held, edited(RAISED, "TIN", "TININGOT"))
    sign_all(held, number(3))
    entry = enter(held, "merge", name="TININGOT", same_as="TIN")
    read_again(held)
    assert margin(held) == margin(held, symbol="TININGOT") == (8, number(3))
    assert changes(held, symbols=["TININGOT"]) == changes(held, symbols=["TIN"])
    assert (report(held).entries, trays(held, number(3))) == ([entry], set())
    enter(held, "withdraw", entry=entry.number)
    assert (margin(held)[0], margin(held, symbol="TININGOT")[0]) == (4, 8)


def test_two_people_on_one_item_get_a_conflict(held):
    file(held, RAISED)
    item = fact(held, "amendment").id
    enter(held, "correct", item=item, new="9%", who="Operations")
    with pytest.raises(ConflictError, match="Operations entered"):
        enter(held, "strike", item=item)
    with pytest.raises(ConflictError, match="already gives"):
        enter(held, "add", field="initial_margin", symbols=["TIN"], new="7%", effective_date=MARCH)


@pytest.mark.parametrize(("approves", "state", "rate"), [(True, "in force", 9), (False, "sent back", 8)])
def test_entry_changes_nothing_until_it_is_approved(held, approves, state, rate):
    file(held, RAISED)
    with held.session(writes=True):
        firm_choices.put(held.db, "Compliance", "second_approver", True, "On")
    (entry,) = record(held, "9%").entries
    assert (margin(held)[0], codes(spec(held)), codes(report(held))) == (8, ["entry_waits"], ["entry_waits"])
    with pytest.raises(ConflictError, match="waits for approval"):
        enter(held, "strike", "amendment", who="Operations")
    approvals.decide(held, [entry.number], "Operations", "Checked", approves=approves)
    assert (margin(held)[0], codes(spec(held)), report(held).entries[0].state) == (rate, [], state)
