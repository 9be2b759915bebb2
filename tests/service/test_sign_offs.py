import sqlite3

import pytest
from circdiff.reports import render
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.archive.store import Arrival
from circdiff.service.archive.verification import problems
from circdiff.service.review import signing
from circdiff.service.review.inbox_overview import overview
from filed import TODAY, changes, file, notice, start, tin
from made import run
from make_pdfs import typeset

KEY = "EXMX/OPS/3/2025"


def sign_all(archive, key=KEY, verdict="reviewed"):
    signing.sign(archive, key, [task.id for task in tasks_of(archive.report(key))], "officer", verdict, "")


def states(archive, key=KEY):
    return [task.review.state for task in tasks_of(archive.signed_report(key))]


def waiting(archive):
    return overview(archive, TODAY, {}).totals["review"].tasks


@pytest.fixture
def signed(archive):
    file(archive, tin(1, 4, "Packing\tDrums"), tin(3, 8, "Packing\tBags"))
    sign_all(archive)
    assert (states(archive), waiting(archive)) == (["reviewed", "reviewed"], 0)
    return archive


def test_sign_off_survives_a_rebuild(signed):
    assert run("check", "--rebuild", "--archive", signed.folder).returncode == 0
    assert (states(signed), waiting(signed)) == (["reviewed", "reviewed"], 0)


def test_sign_off_holds_when_the_same_circular_comes_as_a_pdf(signed):
    file(signed, typeset(tin(3, 8, "Packing\tBags")), name="copy.pdf")
    assert signed.report(KEY).comparisons[0].changes[0].new_source.file == "copy.pdf"
    assert states(signed) == ["reviewed", "reviewed"]


def test_late_circular_reopens_only_the_change_that_it_alters(signed):
    file(signed, tin(2, 6, "Packing\tDrums"))
    assert (states(signed), waiting(signed)) == (["reopened", "reviewed"], 2)
    assert "4% → 8%" in signed.signed_report(KEY).sign_offs[0].change
    assert "Reopened" in render(changes(signed))
    sign_all(signed)
    assert (states(signed), len(signed.signed_report(KEY).sign_offs)) == (["reviewed", "reviewed"], 4)
    assert list(problems(signed)) == []


def test_deferral_reopens_what_it_defers(signed):
    file(signed, notice(4, f"Circular {KEY} is deferred to May 20, 2025."))
    assert states(signed) == ["reopened", "reopened"]


def test_better_parse_reopens_the_change_and_the_old_entry_stays(archive):
    file(archive, tin(1, 4))
    misread = read_for_archive(tin(3, 3).encode(), "scan", archive.vocabulary)
    archive.take_in(Arrival("scan", tin(3, 8).encode()), misread)
    sign_all(archive)
    assert run("check", "--rebuild", "--archive", archive.folder).returncode == 0
    assert (states(archive), waiting(archive)) == (["reopened"], 1)
    assert ["4% → 3%" in one.change for one in archive.signed_report(KEY).sign_offs] == [True]


def test_sign_off_holds_in_a_register_of_one_of_its_contracts(archive):
    file(archive, notice(3, f"The initial margin of ZINC and LEAD is raised from 4% to 6% {start(3)}."))
    sign_all(archive, verdict="needs action")
    assert "Marked as needing action by officer" in render(changes(archive, symbols=["LEAD"]))


@pytest.mark.parametrize("statement", ["UPDATE sign_offs SET note = 'x'", "DELETE FROM sign_offs"])
def test_log_is_append_only(signed, statement):
    with pytest.raises(sqlite3.IntegrityError, match="append-only"):
        signed.db.execute(statement)


@pytest.mark.parametrize(
    ("statement", "found"),
    [
        *(
            (f"UPDATE sign_offs SET {column} = 'x' WHERE number = 1", "sign-off 1 has been altered")
            for column in ("at", "reviewer", "verdict", "note", "circular", "change", "covers", "hash")
        ),
        ("DELETE FROM sign_offs WHERE number = 1", "sign-off 1 has been removed"),
        ("DELETE FROM sign_offs WHERE number = 2", "sign-off 2 has been removed"),
    ],
)
def test_check_detects_an_edited_log(signed, statement, found):
    signed.db.executescript(
        f"DROP TRIGGER sign_offs_are_not_edited; DROP TRIGGER sign_offs_are_not_removed; {statement}"
    )
    done = run("check", "--archive", signed.folder)
    assert (done.returncode, found in done.stderr) == (2, True)
