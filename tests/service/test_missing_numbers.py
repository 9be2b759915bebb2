import pytest
from circdiff.model.errors import NotHeldError
from circdiff.reports.source_phrases import lines_about_missing
from circdiff.service.archive.lookup.missing_numbers import missing_numbers
from filed import file
from made import letter, run


def hold(archive, *numbers, year=2024):
    for number in numbers:
        file(archive, letter("The office is closed.", number=number, date=f"January 5, {year}"))


def gaps(archive, *which):
    return {
        (one.issuer, one.department, one.period): [(gap.first, gap.last) for gap in one.gaps]
        for one in missing_numbers(archive, *which).series
    }


def test_yearly_row_runs_through_all_departments_and_starts_again(archive):
    hold(archive, "MCX/TRD/001/2024", "MCX/MEM/002/2024", "MCX/S&I/646/2024", "MCX/TRD/003/2025")
    assert gaps(archive) == {("MCX", None, "2024"): [(3, 645)], ("MCX", None, "2025"): [(1, 2)]}
    assert next(lines_about_missing(missing_numbers(archive, "mcx", 2024))) == (
        "MCX, 2024: 3 held, up to number 646; 643 missing: 3-645."
    )


def test_endless_row_is_shared_with_the_clearing_house_and_begins_at_the_lowest_held(archive):
    hold(archive, "NSE/FAOP/66938", "NCL/CMPT/66939", "NSE/SURV/66942")
    hold(archive, "NSE/FAOP/70000", year=2025)
    assert gaps(archive, "NCL", 2024) == {("NSE", None, None): [(66940, 66941)]}
    assert gaps(archive) == {("NSE", None, None): [(66940, 66941), (66943, 69999)]}


def test_days_and_departments_that_count_apart_are_kept_apart(archive):
    hold(archive, "20240105-1", "20240105-4", "20240108-2", "NCDEX/TRADING-002/2024", "NCDEX/RISK-001/2024")
    assert gaps(archive) == {
        ("BSE", None, "2024-01-05"): [(2, 3)],
        ("BSE", None, "2024-01-08"): [(1, 1)],
        ("NCDEX", "RISK", "2024"): [],
        ("NCDEX", "TRADING", "2024"): [(1, 1)],
    }


def test_other_number_of_a_circular_is_held_too(archive):
    hold(archive, "MCX/TRD/003/2024")
    archive.db.execute("INSERT INTO other_numbers VALUES ('MCX/MEM/002/2024', 'MCX/TRD/003/2024')")
    assert gaps(archive) == {("MCX", None, "2024"): [(1, 1)]}


def test_issuer_that_is_not_known_to_count_in_a_row_is_named_as_not_checked(archive):
    hold(archive, "SEBI/HO/MRD/CIR/P/2024/9", "SEBI/HO/MRD/CIR/P/2024/90")
    found = missing_numbers(archive)
    assert (found.series, found.not_in_a_row) == ([], {"SEBI": 2})
    with pytest.raises(NotHeldError, match="no circular from MCX"):
        missing_numbers(archive, "MCX")


def test_command_prints_the_missing_numbers(archive):
    hold(archive, "MCX/TRD/001/2024", "MCX/TRD/004/2024")
    done = run("missing", "--archive", archive.folder)
    assert (done.returncode, "2 missing: 2-3." in done.stdout) == (0, True)
