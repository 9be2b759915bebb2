import tempfile
from datetime import date
from functools import cache
from pathlib import Path

import pytest
from circdiff.model import CircdiffError
from circdiff.reports import render
from circdiff.service.archive.lookup import queries
from circdiff.service.archive.lookup.report_filters import Selection
from circdiff.service.archive.store import Archive, Effect
from circdiff.service.archive.verification import problems
from circdiff.service.intake.back_fill import lines_about
from filed import TODAY, changes, file, listed, margin, notice, spec, start, tin
from hypothesis import given, settings
from hypothesis import strategies as st
from made import BASICS, NEW, OLD, codes
from make_pdfs import typeset


def raised(month, old, new, scope="", **options):
    return notice(
        month,
        f"The initial margin of TIN is revised from {old}% to {new}% {scope} {start(month)}.",
        **options,
    )


def levy(month, words):
    return notice(month, f"An additional margin {words} {start(month)}.")


def test_terms_change_on_the_effective_date_and_name_their_circular(archive):
    file(archive, tin(1, 4), tin(3, 8))
    assert margin(archive, "2025-03-09") == (4, "EXMX/OPS/1/2025")
    assert margin(archive, "2025-03-10") == (8, "EXMX/OPS/3/2025")
    with pytest.raises(CircdiffError, match=r"no terms for TIN .* 9 January 2025"):
        margin(archive, "2025-01-09")


def test_amendment_applies_on_top_and_the_next_specification_does_not_report_it_again(archive):
    file(archive, tin(1, 4), notice(2, f"The tender period of TIN is cut from 5 days to 3 days {start(2)}."))
    held = spec(archive).fields
    assert (held["tender_period"].text, held["tender_period"].circular) == (
        "The last 3 trading days",
        "EXMX/OPS/2/2025",
    )
    assert held["initial_margin"].circular == "EXMX/OPS/1/2025"
    file(archive, tin(3, 4).replace("last 5", "last 3"))
    assert changes(archive).comparisons == []


def test_specification_that_undoes_an_amendment_is_a_change(archive):
    file(archive, tin(1, 4), raised(2, 4, 6), tin(3, 4))
    assert [(one.old.text, one.new.text) for one in changes(archive).comparisons[0].changes] == [("6%", "4%")]


def test_clearing_corporation_amends_its_exchanges_contract_and_no_other(archive):
    file(
        archive,
        tin(1, 4, series="MCX/TRD"),
        tin(1, 5, series="NCDEX/TRD"),
        raised(2, 4, 9, series="MCXCCL/RISK"),
    )
    assert (margin(archive, exchange="mcx")[0], margin(archive, exchange="NCDEX")[0]) == (9, 5)
    with pytest.raises(CircdiffError, match="TIN is on MCX and NCDEX"):
        margin(archive)


def test_options_have_a_timeline_of_their_own(archive):
    file(archive, tin(1, 4), tin(2, 7, "Option Type\tEuropean"))
    assert (margin(archive)[0], margin(archive, instrument="options")[0], changes(archive).comparisons) == (
        4,
        7,
        [],
    )


def test_expiry_before_a_change_keeps_the_old_terms(archive):
    file(archive, tin(1, 4), raised(2, 4, 6, "from the June 2025 expiry"))
    assert (margin(archive, expiry="2025-05")[0], margin(archive, expiry="2025-06")[0]) == (4, 6)


def test_expiry_before_all_that_is_held_is_worked_back_from_the_letter(archive):
    file(archive, raised(2, 4, 6, "from the June 2025 expiry") + f"\n{BASICS}Initial Margin\t6%")
    assert (margin(archive, expiry="2025-05")[0], codes(spec(archive, expiry="2025-05"))) == (
        4,
        ["worked_back"],
    )


def test_change_for_one_expiry_leaves_the_others(archive):
    file(archive, tin(1, 4), raised(2, 4, 6, "for the May 2025 contract"))
    assert [margin(archive, expiry=one)[0] for one in ("2025-05", "2025-06", None)] == [6, 4, 4]


def test_without_an_effective_date_the_issue_date_is_assumed_and_said_to_be(archive):
    file(archive, tin(1, 4), notice(2, "The initial margin of TIN is raised to 6%."))
    assert (margin(archive, "2025-02-01")[0], codes(spec(archive))) == (6, ["date_assumed"])
    assert "1 February 2025 (date of issue, assumed)" in render(changes(archive))


def test_additional_margin_adds_up_outlives_a_specification_and_ends(archive):
    steps = f"of 2% is imposed on long positions in TIN {start(2)}, and a further 1%"
    file(
        archive,
        tin(1, 4),
        notice(2, f"An additional margin {steps} {start(3)}."),
        tin(4, 4),
        levy(5, "on TIN is withdrawn"),
    )
    rates = [
        spec(archive, f"2025-{month:02}-10").fields["additional_margin"].terms["long"].number
        for month in (2, 3, 4, 5)
    ]
    assert (rates, changes(archive).comparisons) == ([2, 3, 3, 0], [])


def test_deferred_circular_never_comes_into_force(archive):
    deferral = notice(2, "Circular EXMX/OPS/2/2025 is deferred.", series="EXMX/RISK")
    assert file(archive, tin(1, 4), raised(2, 4, 6), deferral) == [
        ("added", "EXMX/RISK/2/2025"),
        ("put off", "EXMX/OPS/2/2025"),
    ]
    assert margin(archive)[0] == 4
    assert "deferred by EXMX/RISK/2/2025" in render(changes(archive, symbols=["TIN"]))
    assert changes(archive, upcoming_on=date(2025, 2, 2)).amendments == []


def test_deferral_to_a_day_moves_the_change(archive):
    file(
        archive,
        tin(1, 4),
        raised(2, 4, 6),
        notice(2, "Circular EXMX/OPS/2/2025 is deferred to June 1, 2025.", series="EXMX/RISK"),
    )
    assert (margin(archive, "2025-05-31")[0], margin(archive, "2025-06-01")[0]) == (4, 6)


@pytest.mark.parametrize(("until", "in_july"), [("to June 1, 2025", 6), ("until further notice", 4)])
def test_deferral_for_one_contract_leaves_the_others(archive, until, in_july):
    both = notice(2, f"The initial margin of TIN and ZINC is raised to 6% {start(2)}.")
    file(
        archive,
        tin(1, 4),
        both,
        notice(2, f"Circular EXMX/OPS/2/2025, for TIN, is deferred {until}.", series="EXMX/RISK"),
    )
    assert (
        margin(archive, "2025-03-01", symbol="ZINC")[0],
        margin(archive, "2025-03-01")[0],
        margin(archive, "2025-07-01")[0],
    ) == (6, 4, in_july)
    assert changes(archive).warnings[0].message.startswith("For TIN, EXMX/OPS/2/2025 is deferred by")


def test_circular_withdrawn_later_was_in_force_until_then(archive):
    file(archive, tin(1, 4), raised(2, 4, 6), notice(5, f"Circular EXMX/OPS/2/2025 is withdrawn {start(5)}."))
    assert (margin(archive, "2025-05-09")[0], margin(archive, "2025-05-10")[0]) == (6, 4)


def test_correction_applies_on_top(archive):
    file(
        archive,
        tin(1, 4),
        notice(2, "In circular EXMX/OPS/1/2025 the initial margin given as 4% should be read as 5%."),
    )
    assert (margin(archive, "2025-01-20"), margin(archive)) == (
        (4, "EXMX/OPS/1/2025"),
        (5, "EXMX/OPS/2/2025"),
    )


def test_late_older_circular_revises_the_report_on_the_next(archive):
    assert file(archive, tin(1, 4), tin(5, 8), tin(7, 9), tin(3, 6)) == [
        ("added", "EXMX/OPS/3/2025"),
        ("rebased", "EXMX/OPS/5/2025"),
    ]
    assert [one.changes[0].old.text for one in changes(archive).comparisons] == ["8%", "6%", "4%"]


def test_revised_report_is_told_in_plain_words(archive):
    file(archive, tin(1, 4), tin(5, 8), tin(3, 6))
    with archive.session():
        revised = Effect("EXMX/OPS/5/2025", "rebased", archive.report("EXMX/OPS/5/2025"))
    assert next(lines_about(revised)).startswith(
        "EXMX/OPS/5/2025: report revised, now compared with EXMX/OPS/3/2025."
    )


def test_same_circular_as_text_as_pdf_and_in_a_bundle_is_one(archive):
    assert file(archive, OLD, typeset(OLD)) == [("known", "EXMX/OPS/014/2025")]
    assert file(archive, OLD + "\n" + NEW) == [("known", "EXMX/OPS/014/2025"), ("added", "EXMX/OPS/052/2025")]
    assert [one.reissued for one in listed(archive).circulars] == [False, False]


def test_same_number_with_other_content_is_a_reissue_and_the_later_date_applies(archive):
    assert file(archive, tin(1, 5).replace("January 01", "January 02"), tin(1, 4)) == [
        ("reissued", "EXMX/OPS/1/2025")
    ]
    assert (margin(archive)[0], listed(archive).circulars[0].reissued) == (5, True)
    assert "initial margin 4% against 5%" in changes(archive).warnings[0].message


def test_first_part_of_a_file_that_was_still_being_copied_is_no_reissue(archive):
    file(archive, NEW[: NEW.index("Delivery Unit") + 3], NEW, path="/in/a.txt")
    assert not listed(archive).circulars[0].reissued
    assert "delivery_logic" in spec(archive, symbol="MITHRIL").fields


def test_gaps_are_reported_until_they_are_filled(archive):
    file(archive, tin(1, 4), raised(3, 6, 8) + "\nThis is in continuation of circular EXMX/OPS/2/2025.")
    lacking, differing = (one.message for one in changes(archive).warnings)
    assert "EXMX/OPS/2/2025, which is not in the archive" in lacking
    assert "as 6% before the change, but the archive holds 4%" in differing
    file(archive, raised(2, 4, 6))
    assert changes(archive).warnings == []


def test_existing_annexure_is_the_base_and_is_checked_against_the_archive(archive):
    both = "".join(
        f"{role} Contract Specifications of Tin\n\n{BASICS}Initial Margin\t{n}%\n\n"
        for role, n in (("Existing", 6), ("Revised", 8))
    )
    file(archive, tin(1, 4), notice(3, f"These apply {start(3)}.\n\n{both}"))
    report = changes(archive)
    assert ([(one.old.text, one.new.text) for one in report.comparisons[0].changes], codes(report)) == (
        [("6%", "8%")],
        ["gap"],
    )


def test_changes_are_filtered_and_paged(archive):
    file(
        archive,
        tin(1, 4),
        tin(2, 5),
        tin(3, 5, "Packing\tDrums"),
        tin(4, 5, "Packing\tBarrels"),
        raised(5, 1, 2, series="MCX/TRD").replace("TIN", "ZINC"),
    )

    def months(report):
        return [one.date.month for one in report.circulars]

    assert months(changes(archive, first=date(2025, 2, 10), last=date(2025, 3, 10))) == [3, 2]
    assert months(changes(archive, symbols=["ZINC"])) == months(changes(archive, issuers=["MCX"])) == [5]
    assert months(changes(archive, severity="material")) == [5, 3, 2]
    assert months(changes(archive, upcoming_on=date(2025, 4, 9))) == [5, 4]
    assert render(changes(archive, date(2025, 4, 10))).count("yet to take effect") == 1
    second = queries.changes(archive, Selection(), TODAY, limit=2, page=2)
    assert (months(second), codes(second)) == ([3, 2], ["more"])
    assert codes(changes(archive, symbols=["TYPO"])) == ["unknown_symbol"]


def test_history_has_a_step_for_each_circular(archive):
    file(archive, tin(1, 4), raised(2, 4, 6), tin(3, 8))
    history = queries.history(archive, queries.find_contract(archive, "tin"))
    assert [step.terms["initial_margin"]["minimum"].number for step in history.steps] == [4, 6, 8]
    assert "minimum 6% → 8%" in render(history)


@pytest.mark.parametrize(
    ("words", "count"),
    [
        ("drum", 1),
        ('"steel drums"', 1),
        ("steel tin", 1),
        ("tin", 2),
        ("ste*", 1),
        ("OPS/2/2025", 1),
        ('" OR ( NEAR -', 0),
        ("*", 0),
    ],
)
def test_search_is_full_text_and_takes_any_words(archive, words, count):
    file(archive, tin(1, 4), tin(2, 4, "Packing\tSteel drums"))
    assert len(listed(archive, words).circulars) == count


CIRCULARS = [
    tin(1, 4),
    typeset(tin(1, 4)),
    raised(2, 4, 6),
    notice(
        2,
        "In circular EXMX/OPS/1/2025 the tender period given as 5 trading "
        "days should be read as 4 trading days.",
        series="EXMX/FIX",
    ),
    levy(3, "of 2% is imposed on TIN"),
    tin(4, 7),
    tin(4, 9),
    tin(5, 7, "Packing\tDrums"),
    notice(5, "Circular EXMX/OPS/5/2025 is deferred.", series="EXMX/RISK"),
    raised(6, 7, 10, "from the October 2025 expiry"),
    notice(6, "Circular EXMX/OPS/6/2025 is deferred to September 1, 2025.", series="EXMX/RISK"),
    tin(7, 11) + "\n" + levy(8, "of 3% on TIN is withdrawn"),
    notice(9, f"Circular EXMX/OPS/7/2025 is withdrawn {start(9)}."),
    tin(10, 12),
]


@cache
def timeline(order):
    with tempfile.TemporaryDirectory() as folder, Archive(Path(folder)) as archive:
        archive.db.execute("PRAGMA synchronous = OFF")
        file(archive, *(CIRCULARS[at] for at in order))
        assert list(problems(archive)) == []
        contract = queries.find_contract(archive, "TIN")
        terms = [spec(archive, f"2025-{month:02}-15") for month in range(1, 12)]
        circulars = [one.but(arrivals=[]) for one in listed(archive).circulars]
        return circulars, changes(archive), queries.history(archive, contract), terms


@pytest.mark.long
@settings(max_examples=40)
@given(st.permutations(range(len(CIRCULARS))), st.sets(st.integers(1, len(CIRCULARS) - 1), max_size=5))
def test_timeline_is_the_same_for_any_order_of_arrival(order, left_out):
    order = tuple(at for at in order if at not in left_out)
    assert timeline(order) == timeline(tuple(sorted(order)))


def test_terms_warn_of_an_old_value_that_the_next_circular_states(archive):
    file(archive, tin(1, 4), notice(6, f"The initial margin of TIN is raised from 6% to 8% {start(6)}."))
    assert [[one.code for one in spec(archive, day).warnings] for day in ("2025-03-01", "2025-07-01")] == [
        ["gap"],
        [],
    ]


def test_terms_quote_a_condition_on_contracts_that_are_already_listed(archive):
    kept = "Running contracts retain their lot."
    file(archive, tin(1, 4), notice(6, f"The lot size of TIN is cut from 5 MT to 1 MT {start(6)}.\n\n{kept}"))
    assert [(one.code, kept in one.message) for one in spec(archive).warnings] == [("condition", True)]


def test_change_from_a_later_expiry_is_in_the_register_of_its_day_and_of_that_expiry(archive):
    file(archive, notice(2, "The lot size of TIN is cut from 5 MT to 1 MT from the May 2025 expiry."))
    counts = [
        len(changes(archive, first=date(2025, month, 1), last=date(2025, month, 28)).amendments)
        for month in range(1, 7)
    ]
    assert counts == [0, 1, 0, 0, 1, 0]


def test_mistyped_filter_gives_no_all_clear(archive):
    file(archive, tin(1, 4), tin(2, 8))
    assert render(changes(archive, issuers=["EXXM"])).count("see the warnings") == 1
    assert changes(archive, issuers=["EXMX"]).warnings == changes(archive).warnings
    with pytest.raises(CircdiffError, match="no page 3"):
        queries.changes(archive, Selection(), TODAY, 1, 3)
