import json
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from circdiff.model import CircdiffError
from circdiff.service.archive.database import MIGRATIONS, connect
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.records.hash_chain import breaks_in_the_chain
from circdiff.service.archive.store import Archive
from circdiff.service.archive.verification import problems
from circdiff.service.review import accounts
from filed import changes, file, listed, margin, spec, tin
from generated import circular
from made import OLD, ROOT, SAMPLES, run
from preloaded import quick_command

SCRIPTS = [(ROOT / "service" / "archive" / name).read_text() for name in MIGRATIONS]


def answer(*arguments):
    done = run(*arguments, "--format", "json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def written(folder, indices):
    folder.mkdir(exist_ok=True)
    for index in indices:
        (folder / f"{index}.txt").write_text(circular(index))
    return folder


def test_original_is_kept_byte_for_byte(archive):
    data = tin(1, 4).replace("\n", "\r\n").encode("utf-16")
    file(archive, data)
    assert [path.read_bytes() for path in (archive.folder / "originals").glob("*/*")] == [data]


@pytest.mark.parametrize("format", range(1, len(MIGRATIONS) + 1))
def test_stored_archive_of_each_format_opens_whole(tmp_path, format):
    zipfile.ZipFile(Path(__file__).with_name(f"archive-format-{format}.zip")).extractall(tmp_path)
    with Archive(tmp_path, create=False) as archive:
        assert [(one.number, one.notes) for one in listed(archive).circulars] == [
            ("EXMX/RISK/077/2025", []),
            ("EXMX/OPS/052/2025", ["Seen by the risk desk"]),
            ("EXMX/OPS/014/2025", []),
        ]
        assert margin(archive, symbol="MITHRIL") == (8, "EXMX/OPS/052/2025")
        assert spec(archive, symbol="MITHRIL").fields["additional_margin"].terms["long"].number == 3
        assert len(changes(archive).comparisons[0].changes) == 4
        assert len(listed(archive, "unsettled").circulars) == listed(archive).alerts_waiting == 1
        assert all(
            archive.is_intact(digest) for (digest,) in archive.db.execute("SELECT hash FROM originals")
        )
        assert accounts.verified_name(archive, "compliance", "correct horse")
        assert list(breaks_in_the_chain(archive.db)) == []


def test_stored_sign_offs_still_cover_their_changes_after_a_rebuild(tmp_path):
    zipfile.ZipFile(Path(__file__).with_name("archive-format-1.zip")).extractall(tmp_path)
    assert run("check", "--rebuild", "--archive", tmp_path).returncode == 0
    with Archive(tmp_path) as archive:
        reports = (archive.signed_report(one.key) for one in listed(archive).circulars)
        assert [tasks_of(report)[0].review.state for report in reports] == ["reviewed"] * 3


def test_migration_applies_whole_or_not_at_all(archive):
    file(archive, tin(1, 4))
    path, step = archive.folder / "archive.sqlite", "ALTER TABLE notes ADD COLUMN author TEXT;\n"
    with pytest.raises(sqlite3.OperationalError):
        connect(path, [*SCRIPTS, step + "NONSENSE;\n"])
    assert archive.db.execute("PRAGMA user_version").fetchone() == (len(SCRIPTS),)
    with closing(connect(path, [*SCRIPTS, step])) as migrated:
        assert migrated.execute(
            "SELECT count(author), (SELECT count(*) FROM circulars) FROM notes"
        ).fetchone() == (0, 1)
        assert migrated.execute("PRAGMA user_version").fetchone() == (len(SCRIPTS) + 1,)


def test_newer_format_is_refused_untouched(tmp_path):
    with Archive(tmp_path) as archive:
        archive.db.execute("PRAGMA user_version = 99")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*")}
    with pytest.raises(CircdiffError, match=r"format 99.*not touched"):
        Archive(tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*")} == before


def test_check_finds_an_altered_original_and_adding_it_again_mends_it(archive):
    file(archive, tin(1, 4))
    next((archive.folder / "originals").glob("*/*")).write_text("tampered")
    assert ["has been altered" in one for one in problems(archive)] == [True]
    file(archive, tin(1, 4))
    assert list(problems(archive)) == []


def test_rebuild_restores_what_is_derived_and_keeps_notes(archive):
    file(archive, tin(1, 4), tin(2, 8), note="Told the dealers")
    before = listed(archive), changes(archive)
    archive.db.executescript("DELETE FROM events; DELETE FROM entries; DELETE FROM search")
    assert run("check", "--archive", archive.folder).returncode == 2
    archive.db.execute("DELETE FROM readings")
    assert run("check", "--rebuild", "--archive", archive.folder).returncode == 0
    assert (listed(archive), changes(archive)) == before
    assert before[0].circulars[0].notes == ["Told the dealers"]


def test_rebuild_recovers_from_a_lost_database(tmp_path):
    with Archive(tmp_path) as archive:
        file(archive, tin(1, 4), tin(2, 8))
    (tmp_path / "archive.sqlite").write_bytes(b"rubbish" * 1000)
    advice = run("list", "--archive", tmp_path).stderr
    assert "check --rebuild" in advice
    assert "loss of all sign-offs, corrections, outcomes, actions" in advice
    (tmp_path / "archive.sqlite").unlink()
    assert run("check", "--rebuild", "--archive", tmp_path).returncode == 0
    with Archive(tmp_path) as archive:
        assert margin(archive)[0] == 8


def test_add_goes_on_past_a_bad_file_which_list_and_changes_then_show(inbox, tmp_path):
    (written(inbox, [0]) / "bad.pdf").write_bytes(b"%PDF-1.4")
    done = run("add", inbox, "--archive", tmp_path / "a")
    assert (
        done.returncode,
        "EXMX/OPS/1/GEN: added" in done.stdout,
        "bad.pdf: the PDF is cut off" in done.stderr,
    ) == (2, True, True)
    assert "cut off" in answer("list", "--archive", tmp_path / "a")["failures"][0]["reason"]
    assert answer("changes", "--archive", tmp_path / "a")["warnings"][0]["code"] == "unread_file"


def test_two_writers_at_once_lose_nothing(tmp_path):
    folders = written(tmp_path / "x", range(0, 100)), written(tmp_path / "y", range(60, 160))
    writers = [
        subprocess.Popen(
            [quick_command(), "add", one, "--archive", tmp_path / "a", "--jobs", "1"],
            stdout=subprocess.DEVNULL,
        )
        for one in folders
    ]
    assert [writer.wait(300) for writer in writers] == [0, 0]
    with Archive(tmp_path / "a") as archive:
        assert (len(listed(archive).circulars), list(problems(archive))) == (160, [])


def test_full_disk_gets_one_line_and_loses_nothing(inbox, tmp_path):
    resource = pytest.importorskip("resource")
    written(inbox, range(30))
    limit = 1_500_000
    done = run(
        "add",
        inbox,
        "--archive",
        tmp_path / "a",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert (done.returncode, done.stderr.count("\n"), "disk" in done.stderr) == (2, 1, True)
    with Archive(tmp_path / "a") as archive:
        assert 0 < len(listed(archive).circulars) == done.stdout.count(": added") < 30
        assert run("add", inbox, "--archive", archive.folder).returncode == 0
        assert (len(listed(archive).circulars), list(problems(archive))) == (30, [])


def test_question_to_a_folder_with_no_archive_is_an_error_and_makes_none(tmp_path):
    done = run("changes", "--archive", tmp_path / "typo")
    assert (done.returncode, "no archive here" in done.stderr, (tmp_path / "typo").exists()) == (
        2,
        True,
        False,
    )


@pytest.mark.parametrize(
    "command",
    [
        ["list", "--search", "vault"],
        ["changes", "--month", "2025-03"],
        ["spec", "MITHRIL"],
        ["history", "MITHRIL"],
    ],
)
def test_query_writes_every_format_and_imports_neither_spacy_nor_a_pdf_library(archive, tmp_path, command):
    file(archive, *(path.read_bytes() for path in SAMPLES.glob("*.txt")))
    outputs = [tmp_path / f"out.{ending}" for ending in ("txt", "html", "md", "json", "csv", "xlsx")]
    calls = [[*command, "--archive", str(archive.folder), "-o", str(out)] for out in outputs]
    script = f"from circdiff.cli.app import app\nfor call in {calls!r}: app(call, standalone_mode=False)"
    python = [sys.executable, "-X", "importtime", "-c", script]
    imported = subprocess.run(python, capture_output=True, text=True, check=True).stderr
    for out in outputs:
        assert b"EXMX/OPS/052/2025" in (
            zipfile.ZipFile(out).read("xl/sharedStrings.xml") if out.suffix == ".xlsx" else out.read_bytes()
        )
    assert "sqlite3" in imported
    assert [name for name in ("spacy", "pdfium", "pdfplumber", "pdfminer") if name in imported] == []


def test_real_circulars_give_the_terms_in_force(real, tmp_path):
    assert (
        run(
            "add",
            real / "text",
            real / "public",
            real / "typeset" / "mcx-2020-501-bundle.pdf",
            "--archive",
            tmp_path,
        ).returncode
        == 0
    )

    def figure(symbol, option, when, field, term):
        clause = answer("spec", symbol, option, when, "--archive", tmp_path)["fields"][field]
        return clause["terms"][term]["number"], clause["circular"]

    assert figure("SILVER", "--as-of", "2020-05-17", "initial_margin", "minimum") == ("4", "MCX/TRD/504/2019")
    assert figure("SILVER", "--as-of", "2020-05-18", "initial_margin", "minimum") == ("8", "MCX/TRD/346/2020")
    assert figure("ZINC", "--expiry", "2024-12", "tender_period", "days") == ("5", "MCX/TRD/646/2024")
    assert figure("ZINC", "--expiry", "2025-01", "tender_period", "days") == ("3", "MCX/TRD/646/2024")
    circulars = {one["number"]: one for one in answer("list", "--archive", tmp_path)["circulars"]}
    assert (circulars["NSE/FAOP/66938"]["status"], any(one["reissued"] for one in circulars.values())) == (
        "deferred",
        False,
    )
    assert list(answer("spec", "NIFTY", "--archive", tmp_path)["fields"]) == ["trading_unit"]


def test_rebuild_uses_the_vocabulary_that_the_archive_was_given(tmp_path):
    (own := tmp_path / "ours.toml").write_text('[fields.initial_margin]\nlabels = ["Upfront Deposit"]')
    (path := tmp_path / "c.txt").write_text(OLD.replace("Initial Margin", "Upfront Deposit"))
    at = "--archive", tmp_path / "archive"
    assert run("add", path, "--vocabulary", own, *at).returncode == 0
    own.unlink()
    assert run("check", "--rebuild", *at).returncode == 0
    assert '"initial_margin"' in run("spec", "MITHRIL", "-f", "json", *at).stdout
