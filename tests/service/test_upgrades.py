"""What people stored with a release is all there after an upgrade, and the newer features work on it."""

import zipfile
from datetime import date
from pathlib import Path

import pytest
from circdiff.model.hand_entries import Draft
from circdiff.service.archive.inbox.my_contracts import my_contracts
from circdiff.service.archive.inbox.tray_queries import without_outcome
from circdiff.service.archive.records import actions, log
from circdiff.service.archive.records.outcomes import outcome_of
from circdiff.service.archive.records.proof_files import fetch_proof
from circdiff.service.archive.store import Archive
from circdiff.service.archive.verification import problems
from circdiff.service.review import accounts, entries
from filed import margin, spec
from made import run

KEY = "EXMX/OPS/052/2025"


def rebuilt(folder, format):
    zipfile.ZipFile(Path(__file__).with_name(f"archive-format-{format}.zip")).extractall(folder)
    done = run("check", "--rebuild", "--archive", folder)
    assert "rebuilt and sound" in done.stdout, done.stderr
    return Archive(folder, create=False)


@pytest.mark.parametrize("format", [1, 2])
def test_older_archive_keeps_its_chain_and_rights_and_is_given_no_outcome(tmp_path, format):
    with rebuilt(tmp_path, format) as archive:
        assert (accounts.roles(archive), without_outcome(archive.db)) == ({"compliance": "administrator"}, 3)
        signed = log.latest(archive.db, 99)
        given = {"symbols": ["MITHRIL"], "field": "initial_margin", "new": "9%", "why": "A misprint"}
        entries.record(
            archive, Draft(kind="add", circular=KEY, effective_date=date(2025, 3, 3), **given), "x"
        )
        assert (margin(archive, symbol="MITHRIL")[0], list(problems(archive))) == (9, [])
        assert signed
        assert log.latest(archive.db, 99)[-len(signed) :] == signed


def test_entries_outcomes_actions_and_roles_of_format_3_outlast_a_rebuild(tmp_path):
    with rebuilt(tmp_path, 3) as archive:
        assert spec(archive, symbol="MITHRIL").fields["extreme_loss_margin"].terms["minimum"].number == 2
        assert outcome_of(archive.db, KEY).reason == "Clients hold it"
        (action,) = actions.actions_of(archive.db, KEY)
        assert (action.state, fetch_proof(archive, action.proof[0])) == ("awaiting approval", b"8%")
        assert (accounts.roles(archive)["audit"], my_contracts(archive.db).exchanges) == ("reader", ["EXMX"])
