import pytest
from circdiff.cli.app import app
from circdiff.service.archive.verification import problems
from dated import calendar, circular, days, holidays, ids, listing
from filed import file
from typer.testing import CliRunner

RAISED = "The initial margin on TIN is raised from 4% to 6%"
MARGIN = circular(1, "March 3", f"{RAISED} with effect from March 10, 2025.")
DUTY = circular(1, "March 3", "Members shall submit their audit report by March 20, 2025.")
DEFERRAL = circular(2, "March 5", "Circular EXMX/OPS/1/2025 is deferred to April 1, 2025.")
LEVIED = "An additional margin of 2% is levied on TIN with effect from March 10, 2025"


def told(archive):
    return [(str(one.date), one.kind, one.what) for one in calendar(archive).events]


def test_a_change_stands_on_the_day_that_it_takes_effect(archive):
    file(archive, MARGIN)
    (event,) = calendar(archive).events
    assert (str(event.date), event.symbols, event.circular) == ("2025-03-10", ["TIN"], "EXMX/OPS/1/2025")
    assert event.what.startswith("Initial margin goes from 4% to 6%")


def test_an_assumed_day_is_no_event(archive):
    file(archive, circular(1, "March 3", f"{RAISED}."))
    assert days(archive) == []


@pytest.mark.parametrize("first", [MARGIN, DUTY], ids=["change", "deadline"])
def test_what_is_deferred_moves_and_keeps_its_id(archive, first):
    file(archive, first)
    before = ids(archive)
    file(archive, DEFERRAL)
    assert (days(archive), ids(archive)) == (["2025-04-01"], before)


def test_a_deferral_that_comes_first_is_not_doubled_by_its_circular(archive):
    file(archive, DEFERRAL)
    before = ids(archive)
    file(archive, MARGIN)
    assert (days(archive), ids(archive)) == (["2025-04-01"], before)


def test_a_day_is_in_doubt_when_a_deferral_names_only_its_circulars_date(archive):
    file(
        archive,
        MARGIN,
        circular(2, "March 5", "The circular dated March 3, 2025 is deferred to April 1, 2025."),
    )
    assert [one[2].split(",")[0][:14] for one in told(archive)] == ["Check this day", "Deferred to th"]


def test_a_corrected_day_moves_and_keeps_its_id(archive):
    file(archive, MARGIN)
    before = ids(archive)
    words = 'In circular EXMX/OPS/1/2025, "March 10, 2025" should be read as "March 12, 2025".'
    file(archive, circular(2, "March 5", words, "Corrigendum"))
    assert (days(archive), ids(archive)) == (["2025-03-12"], before)


@pytest.mark.parametrize("first", [MARGIN, DUTY, DEFERRAL], ids=["change", "deadline", "not held"])
@pytest.mark.parametrize("act", ["is withdrawn", "is deferred until further notice"])
def test_what_is_put_off_with_no_end_has_no_day(archive, first, act):
    file(archive, first, circular(3, "March 6", f"Circular EXMX/OPS/1/2025 {act}."))
    assert days(archive) == []


def test_a_levy_has_its_steps_and_its_end(archive):
    more = "A further 1% is levied with effect from March 17, 2025."
    ended = "The additional margin on TIN is withdrawn with effect from April 7, 2025."
    file(archive, circular(1, "March 3", f"{LEVIED}. {more}"), circular(2, "April 1", ended))
    assert told(archive) == [
        ("2025-03-10", "levy", "Additional or special margin becomes 2%"),
        ("2025-03-17", "levy", "Additional or special margin rises by 1% to 3%"),
        ("2025-04-07", "levy", "Additional or special margin ends"),
    ]


def test_a_levy_for_a_stated_time_ends(archive):
    file(archive, circular(1, "March 3", f"{LEVIED} till March 20, 2025."))
    assert days(archive, "levy") == ["2025-03-10", "2025-03-21"]


def test_a_levy_ends_when_its_circular_is_withdrawn(archive):
    words = "Circular EXMX/OPS/1/2025 is withdrawn with effect from April 7, 2025."
    file(archive, circular(1, "March 3", f"{LEVIED}."), circular(2, "April 1", words))
    assert [one[:2] for one in told(archive)] == [("2025-03-10", "levy"), ("2025-04-07", "levy")]


def test_one_step_that_two_circulars_announce_stands_once(archive):
    file(archive, circular(1, "March 3", f"{LEVIED}."), circular(2, "March 4", f"{LEVIED}."))
    assert [one.circular for one in calendar(archive).events] == ["EXMX/OPS/1/2025"]


def test_another_copy_of_a_file_changes_no_id(archive):
    file(archive, MARGIN)
    before = ids(archive)
    file(archive, f"\n\n{MARGIN}".replace("\n", "\r\n"), name="copy.txt")
    assert ids(archive) == before


def test_a_symbol_brings_its_exchanges_holidays_and_no_other_contract(archive):
    other = circular(2, "March 3", f"{RAISED.replace('TIN', 'ZINC')} with effect from March 11, 2025.")
    file(archive, MARGIN, other, holidays())
    found = calendar(archive, "2025-03-01", "2025-03-31", symbols=["TIN"])
    assert [str(one.date) for one in found.events] == ["2025-03-10", "2025-03-14"]


def test_check_finds_a_calendar_that_its_circulars_do_not_give(archive):
    file(archive, MARGIN, holidays(), listing([("May 2025", "June 2025")], number=7))
    assert list(problems(archive)) == []
    archive.db.execute("UPDATE calendar_days SET day = '2025-01-01'")
    assert ["calendar is out of date" in one for one in problems(archive)] == [True]


def test_a_day_that_a_person_corrects_moves_and_is_marked(archive):
    file(archive, MARGIN)
    before = ids(archive)
    entry = "EXMX/OPS/1/2025 --symbol TIN --field initial_margin --new 7% --from 2025-03-12 --reason Misprint"
    done = CliRunner().invoke(
        app, ["record", *entry.split(), "--by", "risk", "--archive", str(archive.folder)]
    )
    assert done.exit_code == 0, done.exception
    (event,) = calendar(archive).events
    assert ([event.id], event.date.day, event.entered.who) == (before, 12, "risk")
    assert "7%" in event.what
    assert list(problems(archive)) == []
