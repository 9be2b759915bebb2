"""Folders that are linked, removed or replaced."""

import shutil
import threading
import time
from contextlib import contextmanager

import pytest
from circdiff.service.intake.folder import change_events
from circdiff.service.intake.folder.change_events import FolderEvents
from circdiff.service.intake.folder.settled_files import Inbox
from circdiff.service.intake.folder.whole_files import files_in
from servers import eventually


def put(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("text")


def test_links_are_followed_once_and_those_that_cannot_be_are_named(inbox, tmp_path):
    for name in ("inbox/own/a.txt", "share/b.txt", "share/deep/c.txt", "archive/reports/d.html", "e.txt"):
        put(tmp_path / name)
    links = {
        "inbox/alias": "inbox/own",
        "inbox/first": "share/deep",
        "inbox/second": "share",
        "share/back": "inbox",
        "inbox/reports": "archive/reports",
        "inbox/file.txt": "e.txt",
        "inbox/broken": "nowhere",
        "inbox/itself": "inbox/itself",
        "inbox/up": ".",
    }
    for link, target in links.items():
        (tmp_path / link).symlink_to(tmp_path / target)
    errors = []
    found = [str(path.relative_to(inbox)) for path in files_in(inbox, [tmp_path / "archive"], errors.append)]
    assert found == ["file.txt", "own/a.txt", "first/c.txt", "second/b.txt"]
    assert [error.filename for error in errors] == [str(inbox / name) for name in ("broken", "itself", "up")]


@pytest.fixture
def listening(monkeypatch):
    """Gives a function that writes a file once all is quiet, and waits until an event has led to it."""
    monkeypatch.setattr(change_events, "_BETWEEN_CHECKS", 0.05)

    @contextmanager
    def listening(folder):
        stop, stirred, log = threading.Event(), threading.Event(), []
        box = Inbox(folder, [], {}, 0, log.append)
        events = FolderEvents(folder, [], lambda: box.links, stirred)

        def is_offered(name):
            if stirred.is_set():
                stirred.clear()
                box.scan()
            return name in [path.name for path in iter(box.take, None)]

        def notices(path):
            for _ in range(5):
                is_offered(None)
                time.sleep(0.1)
            put(path)
            return eventually(lambda: is_offered(path.name), 20)

        thread = threading.Thread(target=events.listen, args=(stop, log.append))
        thread.start()
        try:
            yield notices
        finally:
            stop.set()
            thread.join()
        assert [line for line in log if "polling" in line] == []

    return listening


def test_events_come_from_a_new_link_and_from_a_broken_one_that_is_mended(inbox, tmp_path, listening):
    (tmp_path / "share").mkdir()
    (inbox / "later").symlink_to(tmp_path / "away")
    (inbox / "loop").symlink_to(inbox)
    with listening(inbox) as notices:
        assert notices(inbox / "a.txt")
        (inbox / "share").symlink_to(tmp_path / "share")
        assert notices(tmp_path / "share" / "b.txt")
        assert notices(tmp_path / "away" / "c.txt")
        assert notices(tmp_path / "away" / "d.txt")


def test_events_come_after_the_folder_is_made_again_or_replaced(inbox, tmp_path, listening):
    with listening(inbox) as notices:
        assert notices(inbox / "a.txt")
        shutil.rmtree(inbox)
        inbox.mkdir()
        assert notices(inbox / "b.txt")
        shutil.rmtree(inbox)
        assert notices(inbox / "c.txt")
        inbox.rename(tmp_path / "old")
        (tmp_path / "new").mkdir()
        inbox.symlink_to(tmp_path / "new")
        assert notices(tmp_path / "new" / "d.txt")
