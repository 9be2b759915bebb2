"""The commands of an ordinary day, each once, on an archive that `add` filled."""

import json
import zipfile
from importlib.metadata import version

import pytest
from circdiff.cli.app import app
from made import MITHRIL_PDFS, commands, run
from typer.testing import CliRunner

pytestmark = pytest.mark.lowest


def say(*arguments, status=0):
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.stdout


def words_in(path):
    if not zipfile.is_zipfile(path):
        return path.read_text("utf-8")
    with zipfile.ZipFile(path) as package:
        return "".join(package.read(name).decode("utf-8", "replace") for name in package.namelist())


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    options = "--archive", tmp_path_factory.mktemp("archive")
    say("add", *MITHRIL_PDFS, "--jobs", 1, *options)
    return options


def test_version_is_that_of_the_package():
    done = run("--version", cold=True)
    assert (done.returncode, done.stdout) == (0, f"circdiff {version('circdiff')}\n")


def test_every_command_has_help_that_names_its_options():
    for name, _, flags in commands():
        shown = say(*name.split()[1:], "--help")
        assert [flag for flag in flags if flag not in shown] == [], name


def test_parse_reads_a_pdf():
    (circular,) = json.loads(say("parse", MITHRIL_PDFS[1], "--format", "json"))["circulars"]
    assert circular["number"] == "EXMX/OPS/052/2025"


@pytest.mark.parametrize("ending", ["html", "md", "json", "csv", "xlsx", "docx"])
def test_diff_writes_the_change_in_each_format(tmp_path, ending):
    say("diff", *MITHRIL_PDFS[:2], "-o", tmp_path / f"report.{ending}", status=1)
    assert all(words in words_in(tmp_path / f"report.{ending}") for words in ("MITHRIL", "4%", "8%"))


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("list --search margin", "EXMX/OPS/052/2025"),
        ("changes --month 2025-03", "4% → 8%"),
        ("spec MITHRIL --as-of 2025-03-10", "8%"),
        ("history MITHRIL", "EXMX/OPS/014/2025"),
        ("calendar --from 2025-03-01 --to 2025-03-31 --format ics", "DTSTART;VALUE=DATE:20250303"),
    ],
)
def test_archive_answers(stored, question, answer):
    assert answer in say(*question.split(), *stored)


def test_correction_is_recorded_and_packed_and_the_archive_is_whole(stored, tmp_path):
    change = "--symbol", "MITHRIL", "--field", "tick_size", "--new", "Rs. 7", "--from", "2025-06-02"
    say("record", "EXMX/RISK/077/2025", *change, "--reason", "Confirmed by telephone", *stored)
    assert "Rs. 7" in say("spec", "MITHRIL", "--as-of", "2025-06-02", *stored)
    say("pack", "--from", "2025-01", "--to", "2025-12", "-o", tmp_path / "pack.zip", *stored)
    assert "Confirmed by telephone" in words_in(tmp_path / "pack.zip")
    say("check", "--jobs", 1, *stored)
