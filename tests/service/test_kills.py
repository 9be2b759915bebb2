"""The trial by kills. The long one is: TRIAL_KILLS=1000 pytest -s tests/service/test_kills.py"""

import os
import random
import signal
import sqlite3
import time
from collections import Counter
from contextlib import closing

import pytest
from circdiff.model import Report
from circdiff.service.archive.static_reports import file_name
from circdiff.service.archive.store import DATABASE, Archive
from feed_server import FeedServer
from filed import listed
from forked import forks
from made import run
from servers import mail_server, webhook
from unsteady import NUMBER, WAYS, Surroundings, as_mail, circular

KILLS, SEED = int(os.environ.get("TRIAL_KILLS", "30")), int(os.environ.get("TRIAL_SEED", "1"))
# In seconds. A watcher that shows no sign of work for so long is killed all the same, and counted as idle.
PATIENCE = 20


@pytest.fixture
def world(inbox, dovecot):
    with FeedServer() as site, webhook() as hook, mail_server() as smtp:
        yield Surroundings(inbox, site, dovecot, hook, smtp, SEED)


def column(folder, query):
    """Read-only, so that the log which a kill leaves behind is still there for the next watcher."""
    with closing(
        sqlite3.connect(f"{(folder / DATABASE).as_uri()}?mode=ro", uri=True, timeout=60)
    ) as database:
        return [value for (value,) in database.execute(query)]


def seconds_until_at_work(world, log, *, must_store):
    """Until it stores a circular, or else fetches a file or sends an alert. None if it never does."""
    began, before, said = time.monotonic(), world.signs_of_work(), ""
    while (waited := time.monotonic() - began) < PATIENCE:
        said += log.read()
        if ": added." in said or (not must_store and world.signs_of_work() > before):
            return waited
        time.sleep(0.005)
    return None


def kill_again_and_again(world, watcher, command, folder, log):
    chance, tally = random.Random(SEED), Counter()
    stored = set(column(folder, "SELECT key FROM circulars"))
    for _ in range(KILLS):
        world.keep_work_waiting(stored)
        log.read()
        watcher.start(*command)
        waited = seconds_until_at_work(world, log, must_store=chance.random() < 0.5)
        world.shake()
        # Measured by its start, so that kills fall on the same steps on a slow machine as on a fast one.
        time.sleep(min(waited or 0, 1) * chance.choice([0.03, 0.3, 1]) * chance.random())
        assert watcher.kill() == -signal.SIGKILL, log.read()
        before, stored = stored, set(column(folder, "SELECT key FROM circulars"))
        assert before <= stored
        tally["kills"] += 1
        tally["kills after work had begun"] += waited is not None
        tally["kills at work with a circular still to store"] += bool(
            waited and world.offered.keys() - stored
        )
        assert_whole(folder / "reports" / file_name(number) for number in stored - before)
    tally.update(f"stored between kills from the {way}" for way in column(folder, FIRST_WAYS)[len(WAYS) :])
    return tally


FIRST_WAYS = (
    "SELECT way FROM arrivals WHERE id IN "
    "(SELECT min(a.id) FROM arrivals a JOIN readings USING (hash) GROUP BY key) ORDER BY id"
)


def assert_whole(reports):
    for report in reports:
        if (data := report.with_suffix(".json")).exists():
            Report.model_validate_json(data.read_bytes())
        if (page := report.with_suffix(".html")).exists():
            assert page.read_text("utf-8").endswith("</html>\n")


def assert_each_is_held_once_with_its_report(folder, numbers):
    assert sorted(column(folder, "SELECT key FROM circulars")) == sorted(numbers)
    assert column(folder, "SELECT key FROM circulars WHERE reissues != '[]'") == []
    assert column(folder, "SELECT key FROM readings GROUP BY key, hash HAVING count(*) > 1") == []
    assert column(folder, "SELECT title FROM awaited") == []
    with Archive(folder) as archive:
        assert (listed(archive).alerts_waiting, listed(archive).failures) == (0, [])
        for number in numbers:
            report = folder / "reports" / file_name(number)
            written = Report.model_validate_json(report.with_suffix(".json").read_bytes())
            assert written.but(as_of=None) == archive.report(number)
            assert report.with_suffix(".html").read_text("utf-8").endswith("</html>\n")


def announced(alerts):
    """How often each circular was announced as new."""
    return Counter(
        found[0] for one in alerts if not one.startswith("Updated") and (found := NUMBER.search(one))
    )


@pytest.mark.long
def test_killed_at_random_among_failing_servers_it_loses_and_doubles_nothing(world, tmp_path):
    folder, log, sample = tmp_path / "archive", tmp_path / "log", tmp_path / "sample.eml"
    world.write_settings(folder / "circdiff.toml")
    sample.write_bytes(bytes(as_mail(circular(0), attached=True)))
    command = "watch", world.inbox, "--archive", folder, "--settle", "0"
    # What the first look at a feed or a mailbox finds is stored without an alert.
    quiet = {world.offer("feed"), world.offer("mailbox")}
    world.offer("folder")
    with forks(log, sample, *command, "--once") as watcher, log.open(errors="replace") as said:
        assert len(column(folder, "SELECT key FROM circulars")) == 3
        tally = kill_again_and_again(world, watcher, command, folder, said)
    world.steady()
    for ended in run(*command, "--once"), run("check", "--archive", folder):
        assert ended.returncode == 0, ended.stderr

    assert "Traceback" not in log.read_text(errors="replace")
    assert_each_is_held_once_with_its_report(folder, world.offered)
    news, heard = world.offered.keys() - quiet, world.alerts()
    queued = announced(column(folder, "SELECT title || ' ' || body FROM alerts"))
    assert queued == dict.fromkeys(news, len(heard))
    for recipient, alerts in heard.items():
        assert announced(alerts).keys() == news, recipient
        tally["alerts of new circulars"] += len(news)
        tally["repeats of them"] += announced(alerts).total() - len(news)
    tally["circulars"] = len(world.offered)
    tally["circulars by more than one way"] = sum(len(ways) > 1 for ways in world.offered.values())
    print("", *(f"{count:6} {what}" for what, count in (tally + world.faults).items()), sep="\n")
    assert tally["kills after work had begun"] >= 0.9 * KILLS
