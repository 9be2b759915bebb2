import os
import threading
from functools import partial

import pytest
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.intake.feeds.addresses import FeedAddress
from circdiff.service.intake.feeds.client import Pace
from circdiff.service.intake.feeds.source import Feed
from circdiff.service.intake.sources import Intake
from feed_server import FeedServer
from filed import listed


class Reader:
    """Looks at a feed as a new process would, by a clock that the test moves."""

    def __init__(self, archive, url):
        self.archive, self.url, self.hosts, self.now = archive, url, [], 1_000_000.0
        self.pace, self.stop = Pace(pause=0), threading.Event()
        read = partial(read_for_archive, vocabulary=archive.vocabulary)
        self.intake = Intake(archive, read, AlertRules(["desk"], "routine"))

    def look(self, after=0):
        self.now += after
        Feed(FeedAddress(self.url, self.hosts), self.pace, lambda: self.now).look(self.intake, self.stop)

    @property
    def numbers(self):
        return sorted(int(one.number.split("/")[2]) for one in listed(self.archive).circulars)

    @property
    def alerts(self):
        return [title for (title,) in self.archive.db.execute("SELECT title FROM alerts")]

    @property
    def awaited(self):
        return dict(self.archive.db.execute("SELECT title, cause FROM awaited"))


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    for name in [one for one in os.environ if one.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@pytest.fixture
def site():
    with FeedServer() as server:
        yield server


@pytest.fixture
def other_site():
    with FeedServer() as server:
        yield server


@pytest.fixture
def newcomer(archive, site):
    return Reader(archive, site.url)


@pytest.fixture
def reader(newcomer, site):
    """Past its first look."""
    newcomer.look()
    site.requests.clear()
    return newcomer
