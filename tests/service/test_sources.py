import sqlite3
import threading
import time
import zipfile
from contextlib import closing
from dataclasses import dataclass, field
from email.message import EmailMessage
from pathlib import Path

import pytest
from circdiff.model.vocabulary import default_vocabulary
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.archive.incoming import source_health
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.archive.store import Archive, Arrival
from circdiff.service.intake.feeds.ledger import Ledger
from circdiff.service.intake.lookout import Lookout
from circdiff.service.intake.report_writer import ReportWriter
from circdiff.service.intake.source_alarms import FolderHealth, Patience
from circdiff.service.intake.sources import Intake, SourceError
from circdiff.service.intake.uploads import dismiss_failure
from circdiff.service.settings import Settings
from filed import file, listed, tin

RULES = AlertRules(["desk"])
HOUR = 3600


def read(data, name):
    return read_for_archive(data, name, default_vocabulary())


@dataclass
class Board:
    key: str = "board"
    label: str = "The board"
    kind: str = "feed"
    error: Exception | None = None
    items: list = field(default_factory=list)
    looks: int = 0

    def look(self, intake, stop):
        self.looks += 1
        if self.error:
            raise self.error
        while self.items:
            intake.heard(self)
            intake.take(self, "tin.txt", self.items.pop().encode(), where="https://board.example/tin")


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        now = time.time()
        time = monotonic = classmethod(lambda cls: cls.now)

    for module in ("archive.incoming.source_health", "intake.source_alarms"):
        monkeypatch.setattr(f"circdiff.service.{module}.time", Clock)
    return Clock


def look(archive, source, **options):
    """As a process that has just started would."""
    lookout = Lookout([source], Settings(), RULES, lambda _line: None)
    lookout.enrol(archive)
    return lookout.look(source, archive, read, threading.Event(), **options)


def titles(archive):
    return [title for (title,) in archive.db.execute("SELECT title FROM alerts ORDER BY id")]


def states(archive):
    return [one.state for one in source_health.sources_in(archive.db).sources]


def test_restart_adds_no_look_and_each_failure_doubles_the_wait(archive, clock):
    board, minutes = Board(error=SourceError("it is down")), []
    for minute in range(0, 360, 15):
        before = board.looks
        look(archive, board)
        minutes += [minute] * (board.looks - before)
        clock.now += 15 * 60
    assert minutes == [0, 30, 90, 210, 330]


def test_wait_that_a_server_asked_for_holds_for_pull_too(archive, clock):
    board = Board(error=SourceError("it is busy", retry_after=HOUR))
    look(archive, board)
    board.error = None
    assert (look(archive, board, at_once=True), board.looks) == (False, 1)
    clock.now += HOUR + 1
    assert look(archive, board, at_once=True)


def test_long_failure_raises_one_alert_and_so_does_its_end(archive, clock):
    board = Board(error=SourceError("it is down"))
    for _ in range(8):
        look(archive, board)
        clock.now += 6 * HOUR
    assert (titles(archive), states(archive)) == (["Source is failing: The board"], ["failing"])
    board.error = None
    look(archive, board)
    assert (titles(archive)[1:], states(archive)) == (["Recovered: The board is working again"], ["working"])


def test_long_weekend_is_no_silence_but_a_week_is(archive, clock):
    board, seen = Board(), []
    for _ in range(9):
        look(archive, board)
        seen += states(archive)
        clock.now += 24 * HOUR
    assert (seen, titles(archive)) == (["working"] * 6 + ["quiet"] * 3, ["Source is quiet: The board"])
    board.items = [tin(1, 4)]
    look(archive, board)
    assert titles(archive)[-1] == "Recovered: The board has something new again"


def test_source_that_nothing_looks_at_is_unattended_and_one_taken_out_of_the_settings_goes(archive, clock):
    look(archive, Board())
    clock.now += 200 * HOUR
    assert states(archive) == ["unattended"]
    Lookout([], Settings(), RULES, print).enrol(archive)
    assert states(archive) == []


def test_unforeseen_error_is_a_fault_that_quotes_nothing(archive):
    look(archive, Board(error=ValueError("hunter2")))
    assert source_health.record_of(archive.db, "board").fault == "internal error (ValueError)"


@pytest.mark.parametrize(("feeds", "state"), [([], "quiet"), ([Board()], "working")])
def test_folder_is_quiet_only_where_it_is_the_one_way_in(archive, inbox, clock, feeds, state):
    Lookout(feeds, Settings(), RULES, print).enrol(archive)
    folder = FolderHealth(archive, inbox, Patience.of(Settings()), RULES)
    clock.now += 200 * HOUR
    folder.scanned(None)
    assert states(archive)[-1] == state


def test_pull_goes_on_past_a_failing_source_and_reports_are_written(archive):
    sources = [Board("a", "A", error=SourceError("it is down")), Board(items=[tin(2, 6), tin(1, 4)])]
    log, stop = [], threading.Event()
    assert not Lookout(sources, Settings(), RULES, log.append).pull(archive, stop)
    assert ("A: it is down" in log, len(listed(archive).circulars)) == (True, 2)
    ReportWriter(archive.folder / "reports", Settings().limits, stop).write(archive)
    assert "EXMX-OPS-2-2025" in (archive.folder / "reports/index.html").read_text()


def test_source_that_hangs_holds_up_neither_another_nor_the_end(archive):
    released, answered = threading.Event(), threading.Event()
    hanging, other = Board("a"), Board("b")
    hanging.look, other.look = lambda *_: released.wait(60), lambda *_: answered.set()
    with Lookout([hanging, other], Settings(), RULES, print).looking(archive, threading.Event()):
        assert answered.wait(30)
    assert source_health.record_of(archive.db, "a").succeeded_at is None
    released.set()


@pytest.mark.parametrize("quiet", [False, True])
def test_circular_by_feed_mail_and_folder_is_one_circular_and_at_most_one_alert(archive, quiet):
    file(archive, tin(1, 4))
    data, intake, mail = tin(2, 6).encode(), Intake(archive, read, RULES), EmailMessage()
    mail["From"], mail["Subject"] = "circulars@exchange.example", "A new circular"
    mail.set_content("Dear member,\n\nPlease find the circular attached.\n\nRegards")
    mail.add_attachment(data, "text", "plain", filename="tin.txt")
    for _ in range(2):
        intake.take(Board(), "tin.txt", data, where="a link", quiet=quiet)
    intake.take(Board(kind="mailbox"), "mail.eml", mail.as_bytes(), where="a message")
    archive.take_in(Arrival("tin.txt", data, "/inbox/tin.txt", way="folder"), rules=RULES)
    latest, _ = listed(archive).circulars
    assert [(one.way, one.where) for one in latest.arrivals] == [
        ("feed", "a link"),
        ("mailbox", "a message"),
        ("folder", "/inbox/tin.txt"),
    ]
    assert len(titles(archive)) == (0 if quiet else 1)


def test_item_that_cannot_be_had_raises_one_alert_and_stays_dismissed(archive):
    intake = Intake(archive, read, RULES)
    intake.wait_for(Board(), "1", "Tin margins", "the link fails")
    (failure,) = listed(archive).failures
    dismiss_failure(archive, failure.file)
    intake.wait_for(Board(), "1", "Tin margins", "the link fails again")
    assert (failure.file, listed(archive).failures) == ("Tin margins (The board)", [])
    assert titles(archive) == ["Could not collect Tin margins"]


def test_wait_and_version_of_a_feed_outlast_the_upgrade_from_format_2(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("archive-format-2.zip")) as packed:
        packed.extractall(tmp_path)
    until, rows = time.time() + HOUR, "INSERT INTO feeds VALUES (?, ?, ?)"
    with closing(sqlite3.connect(tmp_path / "archive.sqlite")) as db, db:
        db.executemany(rows, [("busy", None, until), ("read", '{"If-None-Match": "7"}', None)])
        for key in ("busy", "read"):
            source_health.enrol(db, key, key, "feed", HOUR)
    with Archive(tmp_path) as archive:
        assert [source_health.record_of(archive.db, key).not_before for key in ("busy", "read")] == [until, 0]
        assert [Ledger(archive, key).conditions() for key in ("busy", "read")] == [{}, {"If-None-Match": "7"}]


def test_files_of_a_format_1_archive_show_when_they_came(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("archive-format-1.zip")) as packed:
        packed.extractall(tmp_path)
    with Archive(next(tmp_path.rglob("archive.sqlite")).parent) as archive:
        came = archive.db.execute("SELECT hash, at, way FROM arrivals").fetchall()
        held = archive.db.execute("SELECT hash, added_at, 'unrecorded' FROM originals").fetchall()
    assert sorted(came) == sorted(held) != []
