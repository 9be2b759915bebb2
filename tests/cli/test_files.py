import json
import os
import subprocess

import pytest
from made import BASICS, SAMPLES, letter, run
from preloaded import quick_command

OLD, NEW = SAMPLES / "exmx-2025-014.txt", SAMPLES / "exmx-2025-052.pdf"


def test_diff_exits_with_1_for_a_change_and_writes_plain_text_to_a_pipe():
    done = run("diff", OLD, NEW)
    assert (done.returncode, done.stderr) == (1, "")
    assert "4% → 8%" in done.stdout
    assert "\x1b" not in done.stdout


def test_diff_exits_with_0_for_the_same_circular_in_another_format():
    assert run("diff", NEW.with_suffix(".txt"), NEW).returncode == 0


def test_diff_exits_with_2_when_nothing_could_be_compared(tmp_path):
    (tmp_path / "tin.txt").write_text(BASICS)
    done = run("diff", OLD, tmp_path / "tin.txt")
    assert (done.returncode, "No contract is on both sides" in done.stdout) == (2, True)


def test_pdf_whose_last_revision_is_cut_off_is_reported_as_damaged_and_not_compared(tmp_path):
    (tmp_path / "cut.pdf").write_bytes(NEW.read_bytes() + b"\n4 0 obj\n<< /Length 9 >>\nstream\nBT")
    done = run("diff", OLD, tmp_path / "cut.pdf", "--format", "json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["comparisons"]) == (2, [])
    assert [one["code"] for one in report["warnings"]] == ["damaged_file"]


def test_ending_of_the_output_picks_the_format(tmp_path):
    done = run("diff", OLD, NEW, "-o", tmp_path / "out" / "r.json")
    assert done.stdout == ""
    assert json.loads((tmp_path / "out" / "r.json").read_text("utf-8"))["schema_version"] == 1


def test_bad_files_get_a_line_each_and_the_others_are_read_in_order(tmp_path):
    (tmp_path / "empty.pdf").touch()
    done = run("parse", NEW, tmp_path / "gone.pdf", tmp_path / "empty.pdf", tmp_path, OLD, "--format", "json")
    assert done.returncode == 2
    assert [one["number"][9:12] for one in json.loads(done.stdout)["circulars"]] == ["052", "014"]
    assert done.stderr.splitlines() == [
        f"circdiff: {tmp_path / 'gone.pdf'}: no such file or directory",
        f"circdiff: {tmp_path / 'empty.pdf'}: the file is empty",
        f"circdiff: {tmp_path}: it is a folder, not a file",
    ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-f", "pdf"], "no format"),
        (["-o", "r.pdf"], "cannot tell the format"),
        (["--pair", "A"], "two symbols"),
        (["-o", OLD], "not be overwritten"),
    ],
)
def test_wrong_option_gets_one_line(options, cause):
    done = run("diff", OLD, NEW, *options)
    assert (done.returncode, done.stderr.count("\n"), cause in done.stderr) == (2, 1, True)


def test_help_imports_neither_spacy_nor_a_pdf_library():
    imported = run("--help", cold=True, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "typer" in imported
    assert [name for name in ("spacy", "pdfium", "pdfplumber", "pdfminer") if name in imported] == []


def on_a_terminal(*arguments, **environment):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | environment
    with (
        subprocess.Popen([quick_command(), *arguments], stdout=theirs, stderr=theirs, env=environment),
        os.fdopen(ours, "rb", 0) as screen,
    ):
        os.close(theirs)
        shown = b""
        try:
            while more := screen.read(4096):
                shown += more
        except OSError:
            pass
    return shown


def test_terminal_gets_colour_unless_no_color_is_set():
    assert b"\x1b[1;31m" in on_a_terminal("diff", OLD, NEW)
    assert b"\x1b" not in on_a_terminal("diff", OLD, NEW, NO_COLOR="1")


@pytest.mark.lowest
def test_terminal_gets_a_progress_bar_for_many_files():
    assert b"4/4" in on_a_terminal("parse", OLD, OLD, OLD, OLD, "-f", "csv", NO_COLOR="1")


def test_real_silver_circulars_give_the_whole_story(real):
    done = run("diff", real / "text" / "mcx-2019-504-silver.txt", real / "text" / "mcx-2020-501-bundle.txt")
    told = " ".join(done.stdout.split())
    for words in (
        "2 changes to SILVER from 18 May 2020, and a correction of MCX/TRD/263/2020",
        "minimum 4% → 8%",
        "footnote: no longer says “2 days”",
        "calendar rolled forward",
        "Nothing else changed in SILVER",
        "SILVERM and CARDAMOM have no earlier version",
        "Rs 400",
    ):
        assert words in told


def test_real_letter_is_checked_against_its_nine_annexures(real):
    told = run("diff", real / "text" / "mcx-2024-646-base-metals.txt").stdout
    assert told.startswith("1 change to 9 contracts from the January 2025 expiry")
    assert "Each annexure agrees with the letter." in told


def test_real_contracts_of_two_exchanges_line_up(real):
    files = real / "text" / "mcx-2020-501-bundle.txt", real / "text" / "icex-cardamom.txt"
    told = run("diff", *files, "--pair", "CARDAMOM=CARDAM").stdout
    for words in (
        "12% against 4%",
        "35% against 20%",
        "Equal figures in tick size",
        "Equal figures in position limit",
    ):
        assert words in told


def test_strict_exits_with_2_where_something_is_left_for_a_person(tmp_path):
    (unsure := tmp_path / "unsure.txt").write_text(
        letter("Details will follow.", subject="Revision of margins")
    )
    files = [unsure], [OLD, NEW]
    assert [run("diff", *one).returncode for one in files] == [0, 1]
    assert [run("diff", *one, "--strict").returncode for one in files] == [2, 1]


def test_margin_notice_of_the_demo_has_a_stepped_levy_a_question_and_a_deadline():
    plain, strict = (run("diff", SAMPLES / "exmx-2025-091.pdf", *options) for options in ([], ["--strict"]))
    shown = " ".join(plain.stdout.split())
    assert "1 question and 1 deadline." in shown
    assert "a further 2.5%, making 7% in all" in shown
    assert (plain.returncode, strict.returncode) == (1, 2)
