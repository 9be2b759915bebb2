"""An archive that an older reader filled is read again, and keeps its sign-offs."""

import zipfile
from datetime import date
from pathlib import Path

import pytest
from built import amendment, circular, deadline, passage, proposal, store
from circdiff.model.base import Caution
from circdiff.model.circular import Circular
from circdiff.model.errors import UnreadableError
from circdiff.model.vocabulary import default_vocabulary
from circdiff.service.archive import store as archive_module
from circdiff.service.archive.inbox.clause_tasks import clause_tasks
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.readings import READER_VERSION, reading_of
from circdiff.service.archive.records import sign_offs
from circdiff.service.archive.store import Archive
from circdiff.service.archive.verification import problems
from circdiff.service.intake import rebuilding
from circdiff.service.intake.folder.whole_files import pick_up
from circdiff.service.review import accounts, signing
from filed import file, listed
from made import MITHRIL_PDFS, read, run
from make_pdfs import typeset
from rule_books import master, rules, within

MARGIN = amendment("initial_margin", "8%", "03-01")
KEY = "EXMX/RISK/1/2025"


class BetterReader:
    """Reads a built circular, and improves on it."""

    def __init__(self, improve):
        self.improve = improve

    def run(self, jobs):
        for job in jobs:
            better = self.improve(Circular.model_validate_json(job.data))
            yield job, better if isinstance(better, Exception) else [reading_of(better, default_vocabulary())]


def read_again(archive, improve=lambda one: one):
    return rebuilding.rebuild(archive, BetterReader(improve), lambda done, _: done)


def states(archive, key=KEY):
    return [task.review.state for task in tasks_of(archive.signed_report(key))]


def sign(archive, verdict="reviewed", count=None):
    ids = [task.id for task in tasks_of(archive.report(KEY))]
    signing.sign(archive, KEY, ids[:count], "officer", verdict, "")


def test_archive_of_format_1_is_read_again_by_the_first_command_and_only_by_it(tmp_path):
    zipfile.ZipFile(Path(__file__).with_name("archive-format-1.zip")).extractall(tmp_path)
    with Archive(tmp_path) as archive:
        log = sign_offs.latest(archive.db, 99)
        assert archive.is_outdated()
        assert ["originals again" in run("list", "--archive", tmp_path).stderr for _ in "12"] == [True, False]
        assert [states(archive, one.key)[0] for one in listed(archive).circulars] == ["reviewed"] * 3
        assert (sign_offs.latest(archive.db, 99), list(problems(archive))) == (log, [])
        assert (listed(archive).alerts_waiting, accounts.names(archive)) == (1, ["compliance"])
        copies = [path.read_bytes() for path in MITHRIL_PDFS]
        copies += [
            typeset(path.with_suffix(".txt").read_text("utf-8"), ruled=True) + b"\n" for path in MITHRIL_PDFS
        ]
        assert {kind for copy in copies for kind, _ in file(archive, copy)} == {"known"}


def test_raising_the_version_is_all_that_it_takes(archive, monkeypatch):
    assert not archive.is_outdated()
    store(archive, circular(1))
    assert not archive.is_outdated()
    monkeypatch.setattr(archive_module, "READER_VERSION", READER_VERSION + 1)
    store(archive, circular(2))
    assert archive.is_outdated()
    read_again(archive, lambda one: one.but(amendments=[MARGIN]))
    assert (archive.is_outdated(), states(archive)) == (False, ["open"])


def test_reading_that_is_cut_short_changes_nothing_and_is_still_due(archive, monkeypatch):
    store(archive, circular(1, MARGIN))
    archive.db.execute("UPDATE reader SET version = 1")
    before = listed(archive)
    monkeypatch.setattr(rebuilding, "carry_over", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        read_again(archive, lambda one: one.but(subject="Another"))
    assert (listed(archive), archive.is_outdated()) == (before, True)


@pytest.mark.parametrize(
    ("better", "state"),
    [
        (amendment("initial_margin", "8 per cent", "03-01", term="minimum", side="both"), "needs action"),
        (amendment("initial_margin", "8%", "03-01", old="4%", from_expiry="2025-06"), "needs action"),
        (amendment("initial_margin", "9%", "03-01"), "reopened"),
        (amendment("initial_margin", "8%", "03-02"), "reopened"),
        (amendment("initial_margin", "8%", "03-01", side="short"), "reopened"),
        (amendment("initial_margin", "8%", "03-01", symbols=["ZINC"]), "open"),
    ],
)
def test_sign_off_stays_on_a_change_that_is_read_in_more_detail_but_not_on_another(archive, better, state):
    store(archive, circular(1, MARGIN))
    sign(archive, "needs action")
    for _ in "12":
        read_again(archive, lambda one: one.but(amendments=[better]))
        assert (states(archive), len(sign_offs.latest(archive.db, 9)), list(problems(archive))) == (
            [state],
            1,
            [],
        )


def test_sign_off_follows_a_circular_to_its_new_number(archive):
    store(archive, circular(1, MARGIN))
    sign(archive)
    for number in ("EXCL/7/2025", "EXCL/007/2025"):
        read_again(archive, lambda one, number=number: one.but(number=number))
        assert (states(archive, number), archive.key_of(KEY)) == (["reviewed"], number)


def test_reading_again_signs_nothing_that_was_not_signed(archive):
    store(archive, circular(1, MARGIN, MARGIN.but(scope="weekly")))
    sign(archive, count=1)
    before = states(archive)
    read_again(archive)
    assert states(archive) == before != ["reviewed"] * 2


def test_letter_that_was_read_stays_read_but_a_new_fact_in_it_is_open(archive):
    store(archive, circular(1, triage="read", passages=[passage("Margins go up.")]))
    sign(archive)
    better = circular(1, MARGIN, proposals=[proposal()], obligations=[deadline(date(2025, 3, 9))])
    read_again(archive, lambda _: better)
    assert states(archive) == ["open", "reviewed"]


def test_original_that_is_refused_now_keeps_its_reading(archive):
    store(archive, circular(1, MARGIN))
    (told,) = read_again(archive, lambda _: UnreadableError("built.txt", "too slow"))
    assert ("earlier reading is kept" in told, states(archive)) == (True, ["open"])


def test_refused_file_gets_another_try_unless_it_has_changed(archive, inbox):
    for number in (1, 2):
        (path := inbox / f"{number}.txt").write_text(circular(number).model_dump_json())
        archive.record_failure(pick_up(path), "not a circular")
    path.write_text(circular(3).model_dump_json())
    read_again(archive)
    found = listed(archive)
    assert ([one.key for one in found.circulars], [one.file for one in found.failures]) == (
        [KEY],
        [str(path)],
    )


def test_sign_off_stays_when_a_missing_date_and_the_name_of_the_clause_are_found(archive):
    store(archive, circular(1, amendment("initial", "8")))
    sign(archive)
    read_again(archive, lambda one: one.but(amendments=[MARGIN]))
    assert states(archive) == ["reviewed"]


@pytest.mark.parametrize(
    ("cause", "is_kept"), [("install Tesseract", True), ("it is another document", False)]
)
def test_scan_keeps_its_reading_only_where_tesseract_is_missing(archive, cause, is_kept):
    store(archive, circular(1, MARGIN, warnings=[Caution(code="ocr", message="Read by OCR.")]))
    told = read_again(archive, lambda _: circular(1, warnings=[Caution(code="unread_page", message=cause)]))
    assert (bool(told), bool(archive.report(KEY).amendments)) == (is_kept, is_kept)


def test_sign_off_stays_when_a_scope_is_read_as_a_class_of_contracts(archive):
    store(archive, circular(1, MARGIN.but(symbols=[], scope="All stocks")))
    sign(archive)
    better = MARGIN.but(symbols=[], contract_class="all stocks", scope="monthly")
    read_again(archive, lambda one: one.but(amendments=[better]))
    assert states(archive) == ["reviewed"]


def test_clauses_stay_signed_when_they_are_cited_better_and_no_alert_is_sent(archive):
    def stored(year, days):
        store(archive, read(master(year, within(rules(), days))))
        return f"EXMX/OPS/1/{year}"

    def cited_better(one):
        return one.but(outline=[section.but(citation=f"A.{section.citation}") for section in one.outline])

    _, key = stored(2023, {}), stored(2024, {1: 5, 2: 6})
    signing.sign(archive, key, [clause_tasks(archive.db, key, [])[0].id], "officer", "reviewed", "")
    read_again(archive, cited_better)
    tasks = clause_tasks(archive.db, key, sign_offs.of_circular(archive.db, key))
    assert [one.review.state for one in tasks] == ["reviewed", "open"]
    assert (listed(archive).alerts_waiting, list(problems(archive))) == (0, [])
