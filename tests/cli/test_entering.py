import json
import shlex

import pytest
from circdiff.cli.app import app
from circdiff.service.archive.store import Archive
from entered import ASKED, RAISED, number
from filed import file, notice
from typer.testing import CliRunner

RECORD = f"record {number(3)} --symbol tin --field 'Initial margin' --new 9% --reason Misread"


@pytest.fixture
def run(tmp_path):
    with Archive(tmp_path) as archive:
        file(archive, RAISED, ASKED.replace(number(3), number(4)), notice(5, "The office has moved."))

    def run(line):
        done = CliRunner().invoke(app, [*shlex.split(line), "--archive", str(tmp_path)])
        return str(done.exception) if done.exception else done.stdout

    return run


def test_recorded_value_is_in_the_terms_until_it_is_withdrawn(run):
    def rate():
        return json.loads(run("spec TIN -f json"))["fields"]["initial_margin"]["terms"]["minimum"]["number"]

    assert "Corrected: initial margin" in run(f"{RECORD} --from 2025-03-10 --by Compliance")
    assert (rate(), "by Compliance" in run("entries")) == ("9", True)
    run("withdraw 1 --reason Mistaken")
    assert rate() == "8"


def test_day_that_does_not_exist_is_refused(run):
    assert "--from takes a day" in run(f"{RECORD} --from 2025-02-30")


def test_question_is_rejected_by_the_id_that_is_listed(run):
    item = next(line for line in run(f"entries {number(4)}").split("\n") if "question" in line).split()[0]
    assert "Rejected" in run(f"strike {number(4)} {item} --reason 'An example'")
    assert "has no item" in run(f"strike {number(4)} {item} --reason 'An example'")


def test_number_deadline_and_names_are_entered_and_a_reason_stays_text(run):
    assert f"number is {number(6)}" in run(f"mend {number(5)} --number {number(6)} --reason Stamp")
    assert "31 March 2025" in run(f"deadline {number(6)} 'File it' --due 2025-03-31 --reason Missed")
    told = run("merge TININGOT TIN --reason '\x1b[2JRenamed'")
    assert ("same contract as TIN" in told, "\x1b" in told) == (True, False)
