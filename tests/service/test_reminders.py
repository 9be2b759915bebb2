import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime

import built
import pytest
from assigned import DUE, assign, change, move, with_a_second_approver
from circdiff.cli.app import app
from circdiff.model.errors import CircdiffError
from circdiff.service.alerts import stuck
from circdiff.service.alerts.delivery import Courier
from circdiff.service.archive.store import Archive
from circdiff.service.settings import Settings, load_settings
from servers import eventually, webhook
from typer.testing import CliRunner

FIRM, OWN = "json://127.0.0.1/firm", "json://127.0.0.1/risk"


@pytest.fixture(autouse=True)
def circular(archive):
    built.store(archive, built.circular(1, built.levy("2%", "03-10"), effective_date=DUE))


def courier_on(day, hour=9, **settings):
    """Of March 2025. Nothing is sent unless it is asked to deliver."""
    return Courier(Settings(**{"alert_urls": [FIRM]} | settings), print, lambda: datetime(2025, 3, day, hour))


def queued_on(archive, day, hour=9, **settings):
    (last,) = archive.db.execute("SELECT coalesce(max(id), 0) FROM alerts").fetchone()
    courier_on(day, hour, **settings).queue_what_is_due(archive)
    return archive.db.execute("SELECT title, body FROM alerts WHERE id > ?", (last,)).fetchall()


def test_owner_is_reminded_once_before_on_and_after_the_day(archive):
    assign(archive)
    assert [(day, title) for day in range(5, 15) for _ in "ab" for title, _ in queued_on(archive, day)] == [
        (7, "Reminder for risk, due on 10 March 2025: Raise the margin"),
        (10, "Reminder for risk, due today: Raise the margin"),
        (11, "Reminder for risk, overdue since 10 March 2025: Raise the margin"),
    ]
    change(archive, due=date(2025, 3, 20))
    assert len(queued_on(archive, 18)) == 1
    move(archive, "done")
    assert queued_on(archive, 21) == []


def test_days_of_downtime_leave_one_reminder_and_one_digest_even_with_two_processes(archive):
    assign(archive), assign(archive, due=date(2025, 3, 12))
    queued_on(archive, 1, digest_at="08:00")

    def run(courier):
        with Archive(archive.folder) as own:
            courier.queue_what_is_due(own)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run, [courier_on(20, digest_at="08:00") for _ in "ab"]))
    assert [title for (title,) in archive.db.execute("SELECT title FROM alerts WHERE id > 1")] == [
        "Reminder for risk of 2 actions: 2 overdue",
        "Daily digest of 20 March 2025: 0 new circulars, 2 overdue actions",
    ]


def test_assignment_is_told_in_inert_words_and_stands_for_that_days_reminder(archive):
    rules = courier_on(9).rules
    assign(archive, title="Tell <!channel> [here](x)\x1b", today=date(2025, 3, 9), rules=rules)
    ((title, body),) = archive.db.execute("SELECT title, body FROM alerts")
    assert title == "Action 1 for risk, due on 10 March 2025: Tell < !channel> [here] (x)\ufffd"
    assert (body.startswith("officer has given this action to risk."), "<!" in body) == (True, False)
    assert queued_on(archive, 9) == []
    change(archive, owner="desk", rules=rules)
    assert archive.alerts_waiting() == 2


def test_owners_own_address_gets_their_reminders_alone_and_the_firm_hears_of_what_is_overdue(archive):
    settings = {"owner_alert_urls": {"Risk": [OWN]}}
    rules = courier_on(1, **settings).rules
    assign(archive)
    queued_on(archive, 10, **settings), queued_on(archive, 11, **settings)
    rules.queue_failure(archive.db, "a.pdf", "it is empty")
    waiting = stuck.undelivered(archive, rules)
    assert [(one.recipient[-1], one.cause) for one in waiting] == [(place, None) for place in "2211"]


def test_digest_is_off_until_it_is_set_and_then_goes_once_a_day_from_its_time(archive):
    assert queued_on(archive, 4) == []
    times = [(4, 7), (4, 8), (4, 23), (5, 7), (5, 12)]
    assert [len(queued_on(archive, *one, digest_at="8:00")) for one in times] == [0, 1, 0, 0, 1]


def test_digest_says_what_came_in_waits_and_is_due(archive):
    queued_on(archive, 3, digest_at="08:00")
    with_a_second_approver(archive)
    built.store(archive, built.circular(2, built.levy("5%", "04-01")))
    assign(archive, 0, due=date(2025, 3, 2)), assign(archive, title="File the return")
    move(archive, "done", 2)
    title, body = queued_on(archive, 4, digest_at="08:00")[-1]
    came_in, inbox, approval, due, soon = body.split("\n\n")
    assert title == "Daily digest of 4 March 2025: 1 new circular, 1 overdue action"
    assert came_in.startswith("New since the digest of 3 March 2025: 1 circular\n")
    assert "EXMX/RISK/2/2025" in came_in
    assert ("Changes to review: 1" in inbox, "Needing action: 1" in inbox) == (True, True)
    assert "Action 2 is marked done: File the return (by risk)" in approval
    assert "  risk\n    Action 1, overdue since 2 March 2025: Raise the margin" in due
    assert ("EXMX/RISK/1/2025" in soon, "EXMX/RISK/2/2025" in soon) == (True, False)


def test_running_watcher_sends_them(archive):
    assign(archive)
    with webhook() as hook, courier_on(10, alert_urls=[hook.url]).sending(archive.folder, threading.Event()):
        eventually(lambda: hook.received)
    assert [one["title"] for one in hook.received] == ["Reminder for risk, due today: Raise the margin"]


def test_watch_once_sends_them_once(archive, inbox, monkeypatch):
    monkeypatch.setattr("circdiff.cli.add_watch_check.stop_at_a_signal", threading.Event)
    assign(archive)
    with webhook() as hook:
        (archive.folder / "circdiff.toml").write_text(f'alert_urls = ["{hook.url}"]\ndigest_at = "00:00"')
        for _ in "ab":
            done = CliRunner().invoke(app, ["watch", str(inbox), "--once", "--archive", str(archive.folder)])
            assert done.exit_code == 0, done.output
    assert [one["title"].split()[0] for one in hook.received] == ["Reminder", "Daily"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("digest_at", "8"),
        ("digest_at", "25:00"),
        ("reminder_days", "-1"),
        ("owner_alert_urls", "json://s3cr3t"),
    ],
)
def test_bad_setting_is_named_without_its_value(tmp_path, monkeypatch, name, value):
    monkeypatch.setenv(f"CIRCDIFF_{name.upper()}", value)
    with pytest.raises(CircdiffError, match=name) as caught:
        load_settings(None, tmp_path)
    assert "s3cr3t" not in str(caught.value)
