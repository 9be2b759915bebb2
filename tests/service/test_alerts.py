import os
import threading
import time
from datetime import date

import built
import pytest
from circdiff.model import CircdiffError
from circdiff.service.alerts.delivery import Courier
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.settings import Settings, load_settings
from filed import file, listed, notice, start, tin
from made import NEW, OLD, letter, run
from servers import mail_server, webhook


def queued(archive):
    return archive.db.execute("SELECT title, body FROM alerts ORDER BY id").fetchall()


@pytest.mark.lowest
def test_mail_and_webhook_say_what_changed_and_from_when_and_a_back_fill_sends_nothing(inbox, archive):
    (inbox / "old.txt").write_text(OLD)
    with webhook() as hook, mail_server() as mail:
        (archive.folder / "circdiff.toml").write_text(f'alert_urls = ["{hook.url}", "{mail.url}"]')
        assert run("add", inbox, "--archive", archive.folder).returncode == 0
        (inbox / "new.txt").write_text(NEW)
        assert run("watch", inbox, "--once", "--settle", "0", "--archive", archive.folder).returncode == 0
    (posted,), (mailed,) = hook.received, mail.received
    assert (
        posted["title"]
        == mailed["Subject"]
        == "3 changes to MITHRIL from 3 March 2025 under EXMX/OPS/052/2025."
    )
    for body in (posted["message"], mailed.get_body(("plain",)).get_content()):
        assert all(words in body for words in ("4% → 8%", "from 3 March 2025", "NOT ANNOUNCED"))


def test_outage_loses_no_alert_and_no_secret_is_logged_or_stored(inbox, archive):
    (inbox / "old.txt").write_text(OLD)
    command = "watch", inbox, "--once", "--settle", "0", "--archive", archive.folder
    with webhook() as hook:
        environment, hook.status = os.environ | {"CIRCDIFF_ALERT_URLS": hook.url}, 503
        log = run(*command, env=environment).stderr
        assert ("did not take an alert" in log, listed(archive).alerts_waiting) == (True, 1)
        hook.status = 200
        run(*command, env=environment)
    assert (len(hook.received), listed(archive).alerts_waiting) == (1, 0)
    everything = log.encode() + b"".join(
        path.read_bytes() for path in archive.folder.rglob("*") if path.is_file()
    )
    assert (b"hunter2" in everything, b"s3cret" in everything) == (False, False)


def test_retries_back_off(archive, monkeypatch):
    clock, log = [time.time()], []
    monkeypatch.setattr(
        "circdiff.service.alerts.attempts.time", type("Clock", (), {"time": lambda: clock[0]})
    )
    with webhook() as hook:
        hook.status, courier = 500, Courier(Settings(alert_urls=[hook.url]), log.append)
        file(archive, tin(1, 4), rules=courier.rules)
        for seconds in (0, 4, 1, 9, 1):
            clock[0] += seconds
            courier.deliver(archive, threading.Event())
    assert [line.split()[-2] for line in log] == ["5", "10", "20"]


def test_alert_is_queued_in_the_transaction_that_stores_the_circular(archive, monkeypatch):
    monkeypatch.setattr(AlertRules, "queue_report", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        file(archive, tin(1, 4), rules=AlertRules(["desk"]))
    assert listed(archive).circulars == []


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({}, [2, 3, 4]),
        ({"severity": "material"}, [2]),
        ({"severity": "routine"}, [2, 3, 4, 6]),
        ({"symbols": ["ZINC"]}, [4]),
    ],
)
def test_alerts_are_filtered_by_severity_and_symbol(archive, rules, expected):
    file(archive, tin(1, 4, "Packing\tDrums"))
    others = (
        notice(4, "Margins are under review."),
        notice(5, "We are moving."),
        notice(6, f"Lead May 2026 futures will be launched {start(6)}."),
    )
    file(
        archive,
        tin(2, 8, "Packing\tDrums"),
        tin(3, 8, "Packing\tBarrels"),
        *others,
        rules=AlertRules(["desk"], **rules),
    )
    assert [int(body.split("/")[2]) for _, body in queued(archive)] == expected


def test_copy_sends_nothing_and_a_re_based_report_says_so(archive):
    file(archive, tin(1, 4), tin(5, 8))
    file(archive, tin(5, 8) + "\n", tin(3, 6), rules=AlertRules(["desk"]))
    assert [title.startswith("Updated") for title, _ in queued(archive)] == [False, True]
    assert "6% → 8%" in queued(archive)[1][1]


def test_circular_text_cannot_command_a_chat_service(archive):
    file(archive, notice(1, "Margins &lt;!channel&gt; are [here](x)."), rules=AlertRules(["desk"]))
    assert "< !channel> are [here] (x)" in queued(archive)[0][1]


def test_environment_comes_before_the_file(tmp_path, monkeypatch):
    (tmp_path / "circdiff.toml").write_text('alert_severity = "material"\nalert_symbols = ["TIN"]')
    monkeypatch.setenv("CIRCDIFF_ALERT_SYMBOLS", "GOLD, ZINC")
    settings = load_settings(None, tmp_path)
    assert (settings.alert_severity, settings.alert_symbols) == ("material", ["GOLD", "ZINC"])


def test_faulty_setting_is_named_without_its_value(tmp_path):
    (tmp_path / "circdiff.toml").write_text('alert_url = "json://user:hunter2@127.0.0.1"')
    with pytest.raises(CircdiffError, match=r"circdiff\.toml.*alert_url:") as raised:
        load_settings(None, tmp_path)
    with pytest.raises(CircdiffError, match="alert address 1 is not") as refused:
        Courier(Settings(alert_urls=["nothing://user:hunter2@127.0.0.1"]), print)
    assert "hunter2" not in f"{raised.value}{refused.value}"


def test_question_is_sent_at_any_severity_and_a_deadline_as_wording(archive):
    due = [built.deadline(date(2025, 3, 20))]
    asking, telling = built.circular(1, proposals=[built.proposal()]), built.circular(2, obligations=due)
    built.store(archive, asking, telling, rules=AlertRules(["a"], "material"))
    built.store(archive, built.circular(3, obligations=due), rules=AlertRules(["a"]))
    (_, question), (title, reminder) = queued(archive)
    assert "Question, not a fact: Does the initial margin of TIN change by 2%? No resulting" in question
    assert "The circular says: Margins go up by 2%." in question
    assert title.endswith("1 deadline, on 20 March 2025.")
    assert "Deadline, 20 March 2025: Members shall file a return." in reminder


@pytest.mark.parametrize(("severity", "count"), [("wording", 1), ("material", 0)])
def test_declared_holiday_is_news_unless_only_material_changes_are_wanted(archive, severity, count):
    body = "The trading holidays are:\n\nDate\tOccasion\n"
    body += "August 15, 2025\tFounders Day\nOctober 21, 2025\tLamps"
    file(archive, letter(body, subject="Trading holidays"), rules=AlertRules(["desk"], severity))
    assert ["2 trading holidays" in title for title, _ in queued(archive)] == [True] * count
