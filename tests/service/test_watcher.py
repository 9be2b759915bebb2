import json
import signal
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from circdiff.ingest.pool import Pool
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.archive.database import ArchiveError
from circdiff.service.archive.static_reports import file_name
from circdiff.service.archive.store import Archive
from circdiff.service.intake.folder import watcher as watcher_module
from circdiff.service.intake.folder.settled_files import Inbox
from circdiff.service.intake.folder.watcher import Watch, Watcher
from faults import read_badly
from filed import listed, tin
from made import COMMAND, NEW, OLD, run
from make_pdfs import typeset
from servers import eventually


@contextmanager
def watching(inbox, archive, **options):
    """A watcher in a thread, for as long as the block lasts. Gives what it has logged."""
    stop, log = threading.Event(), []
    watch = Watch(inbox, archive.folder / "reports", AlertRules(["desk"]), **{"settle": 0.2} | options)

    def work():
        with Archive(archive.folder) as own, Pool(read_badly, 2) as readers:
            Watcher(watch, own, readers, log.append).run(stop)

    thread = threading.Thread(target=work)
    thread.start()
    try:
        eventually((watch.reports / "index.html").exists)
        yield log
    finally:
        stop.set()
        thread.join()


def count(archive):
    return len(listed(archive).circulars)


def alerts(archive):
    return [title for (title,) in archive.db.execute("SELECT title FROM alerts ORDER BY id")]


def test_once_writes_reports_and_an_index_and_leaves_the_folder_as_it_was(inbox):
    (inbox / "2025").mkdir()
    (inbox / "2025" / "new.pdf").write_bytes(typeset(NEW))
    (inbox / "old.txt").write_text(OLD)
    (inbox / "move.txt").write_text(
        "Circular No.: EXMX/OPS/9/2025\n\nJune 2, 2025\n\nOffice move\n\nWe are moving."
    )
    (inbox / "<b>.pdf").write_bytes(b"%PDF-1.4")
    before = {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in inbox.rglob("*.*")}
    command = "watch", inbox, "--once", "--settle", "0", "--archive", inbox / "archive"
    assert (run(*command).returncode, run(*command).stderr) == (2, "")
    reports, name = inbox / "archive" / "reports", file_name("EXMX/OPS/052/2025")
    assert "4% → 8%" in (reports / f"{name}.html").read_text("utf-8")
    assert (
        json.loads((reports / f"{name}.json").read_text("utf-8"))["comparisons"][0]["old_circular"]
        == "EXMX/OPS/014/2025"
    )
    index = (reports / "index.html").read_text("utf-8")
    assert (f'href="{name}.html"' in index, "&lt;b&gt;.pdf: the PDF is cut off" in index) == (True, True)
    assert len(list(reports.iterdir())) == 5
    assert {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in before} == before
    (reports / f"{name}.html").unlink()
    assert run(*command).returncode == 0
    assert (reports / f"{name}.html").exists()


def test_file_is_offered_only_once_it_has_stopped_growing(inbox, monkeypatch):
    clock = [0]
    monkeypatch.setattr(
        "circdiff.service.intake.folder.settled_files.time",
        type("Clock", (), {"monotonic": lambda: clock[0]}),
    )
    box, path = Inbox(inbox, [], {}, 2, print), inbox / "a.txt"
    taken = []
    for content in ("half", "half and more", None, None):
        if content:
            path.write_text(content)
        box.scan()
        taken.append(box.take())
        clock[0] += 3
    assert taken == [None, None, path, None]


@pytest.mark.parametrize("options", [{}, {"poll": True}], ids=["events", "poll"])
@pytest.mark.lowest
def test_download_is_read_after_its_rename_and_not_before(inbox, archive, options):
    with watching(inbox, archive, rescan=3600, **options):
        (inbox / "a.txt.part").write_text(OLD)
        (inbox / "a.txt").touch()
        (inbox / "b.txt").write_text(tin(1, 4))
        eventually(lambda: count(archive) == 1)
        assert (listed(archive).circulars[0].files, listed(archive).failures) == (["b.txt"], [])
        (inbox / "a.txt.part").replace(inbox / "a.txt")
        eventually(lambda: count(archive) == 2)


def test_rescan_finds_a_file_for_which_no_event_came(inbox, archive, monkeypatch):
    monkeypatch.setattr(Watcher, "_listen", lambda *_: None)
    with watching(inbox, archive, rescan=0.3):
        (inbox / "a.txt").write_text(OLD)
        assert eventually(lambda: count(archive)) == 1


def test_failed_file_is_alerted_once_and_tried_again_when_it_changes(inbox, archive):
    with watching(inbox, archive, rescan=0.2) as log:
        (inbox / "a.txt").write_text("not yet")
        eventually(lambda: listed(archive).failures)
        stamp = archive.db.execute("SELECT stamp FROM files").fetchone()
        (inbox / "a.txt").write_text("not yet")
        eventually(lambda: archive.db.execute("SELECT stamp FROM files").fetchone() != stamp)
        assert (alerts(archive), len(log)) == (["Could not read a.txt"], 1)
        (inbox / "a.txt").write_text(OLD)
        eventually(lambda: count(archive))
    assert listed(archive).failures == []


def test_busy_file_is_reported_and_read_when_it_is_free(inbox, archive, monkeypatch):
    locked, read_bytes = {"a.txt"}, Path.read_bytes

    def read_unless_locked(path):
        if path.name in locked:
            raise PermissionError(13, "Used by another process")
        return read_bytes(path)

    monkeypatch.setattr(Path, "read_bytes", read_unless_locked)
    (inbox / "a.txt").write_text(OLD)
    with watching(inbox, archive, rescan=0.2):
        assert eventually(lambda: listed(archive).failures)[0].reason == "used by another process"
        locked.clear()
        eventually(lambda: count(archive))
    assert alerts(archive).count("Could not read a.txt") == 1


def test_file_that_hangs_or_crashes_its_reader_stops_nothing_else(inbox, archive):
    (inbox / "a").write_bytes(b"hang")
    (inbox / "b").write_bytes(b"crash")
    with watching(inbox, archive):
        assert eventually(lambda: listed(archive).failures)[0].reason == "the reader crashed on it"
        (inbox / "c.txt").write_text(OLD)
        assert eventually(lambda: count(archive)) == 1


def test_file_is_taken_in_after_the_disk_has_room_again(inbox, archive, monkeypatch):
    full, take_in = [True], Archive.take_in

    def take_in_if_there_is_room(*arguments, **options):
        if full:
            raise ArchiveError("database or disk is full")
        return take_in(*arguments, **options)

    monkeypatch.setattr(Archive, "take_in", take_in_if_there_is_room)
    monkeypatch.setattr(watcher_module, "_AFTER_TROUBLE", 0.1)
    (inbox / "a.txt").write_text(OLD)
    with watching(inbox, archive) as log:
        assert "disk is full" in eventually(lambda: log)[0]
        full.clear()
        eventually(lambda: count(archive))
    assert len(alerts(archive)) == 1


def test_sigterm_stops_it_cleanly(inbox, archive):
    (inbox / "a.txt").write_text(OLD)
    command = [COMMAND, "watch", inbox, "--archive", archive.folder, "--settle", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            eventually(lambda: count(archive))
        finally:
            process.send_signal(signal.SIGTERM)
        assert (process.communicate(timeout=60)[1].splitlines()[-1], process.returncode) == ("Stopped.", 0)
