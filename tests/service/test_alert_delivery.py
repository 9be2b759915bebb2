import hashlib
import socket
import threading

import pytest
from choosy import choosy_hook, choosy_mail, courier_for, deliver, queue
from circdiff.cli.app import app
from circdiff.service.alerts import stuck
from circdiff.service.alerts.message_limits import fitted
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.alerts.recipients import recipients_of
from servers import eventually
from typer.testing import CliRunner

LONG = "GOLD: Initial margin 4% → 8%, or ₹25,000 a lot [near month] & <so> on.\n" * 900


@pytest.fixture
def mail(monkeypatch):
    monkeypatch.setattr("apprise.URLBase.throttle", lambda *_, **__: None)
    with choosy_mail() as server:
        yield server


@pytest.fixture
def hook():
    with choosy_hook() as server:
        yield server


@pytest.fixture
def command(archive, monkeypatch):
    monkeypatch.setattr("circdiff.cli.alerts.stop_at_a_signal", threading.Event)

    def command(words, *urls):
        arguments = [*words.split(), "--archive", str(archive.folder)]
        done = CliRunner().invoke(app, arguments, env={"CIRCDIFF_ALERT_URLS": " ".join(urls)})
        assert ("hunter2" in done.output, "s3cret" in done.output) == (False, False)
        return done.exit_code, done.output

    return command


def causes(archive, courier):
    return [(one.title, one.recipient, one.cause) for one in stuck.stuck(archive, courier.rules)]


def destinations(*urls):
    return [one.destination for one in recipients_of(urls)]


def test_addresses_that_differ_only_in_their_recipient_both_hear(archive, mail):
    courier = courier_for(f"{mail.url}&to=risk@example.org", f"{mail.url}&to=desk@example.org")
    queue(archive, courier.rules, "One")
    deliver(archive, courier)
    assert mail.subjects == {"risk": ["One"], "desk": ["One"]}


def test_only_the_password_and_the_other_recipients_may_change():
    url = "mailto://ops:old@127.0.0.1?from=a@example.org&to=b@example.org"
    same = url.replace("old", "n%40w"), url.replace(":old", "") + "&pass=new", url + ",c@example.org"
    others = url.replace("ops", "dev"), url.replace("a@", "z@"), url.replace(".1", ".1:26")
    assert {destinations(one)[0] for one in same} == set(destinations(url, url))
    assert len({destinations(one)[0] for one in (url, *others)}) == 4
    assert len(set(destinations(url, same[0]))) == 2


def test_refused_recipient_holds_up_and_doubles_nothing(archive, mail):
    mail.refused = {"gone"}
    courier = courier_for(f"{mail.url}&to=a@example.org,gone@example.org&cc=b@example.org&bcc=c@example.org")
    for title in ("One", "Two"):
        queue(archive, courier.rules, title)
        deliver(archive, courier, at_once=True)
    assert mail.subjects == {name: ["One", "Two"] for name in "abc"}
    refusal = "address 1, recipient 2", "the mail server refused this recipient (code 550)"
    assert causes(archive, courier) == [("One", *refusal), ("Two", *refusal)]
    mail.refused = set()
    deliver(archive, courier, at_once=True)
    assert mail.subjects == {name: ["One", "Two"] for name in ("a", "b", "c", "gone")}


@pytest.mark.parametrize("status", [400, 500])
def test_nothing_waits_behind_a_message_that_is_refused(archive, hook, status):
    hook.answer, courier = lambda title: status if title == "Bad" else 200, courier_for(hook.url)
    for titles in (("Bad", "One"), ("Two",)):
        queue(archive, courier.rules, *titles)
        deliver(archive, courier)
    ((title, _, cause),) = causes(archive, courier)
    assert (hook.titles, title) == (["One", "Two"], "Bad")
    assert cause.startswith(f"the service answered {status} ")


def test_alerts_come_in_order_after_an_outage(archive, hook):
    hook.answer, courier = lambda _: 503, courier_for(hook.url)
    queue(archive, courier.rules, "One", "Two")
    deliver(archive, courier)
    hook.answer = lambda _: 200
    queue(archive, courier.rules, "Three")
    deliver(archive, courier)
    assert hook.titles == ["One", "Two", "Three"]


def test_server_that_is_down_is_tried_once_for_all_that_waits(archive):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        courier = courier_for(f"json://127.0.0.1:{closed.getsockname()[1]}", log=(log := []))
        queue(archive, courier.rules, "One", "Two")
        deliver(archive, courier)
    assert [cause for *_, cause in causes(archive, courier)] == ["the server refused the connection"] * 2
    assert len(log) == 1


def test_slow_address_holds_up_no_other_and_is_given_a_minute(archive, hook):
    with choosy_hook() as slow:
        released = threading.Event()
        slow.answer, courier = lambda _: released.wait(50) and 200, courier_for(slow.url, hook.url)
        with courier.sending(archive.folder, threading.Event()):
            for title in ("One", "Two"):
                queue(archive, courier.rules, title)
                eventually(lambda title=title: title in hook.titles)
            assert slow.titles == []
            released.set()
            eventually(lambda: not archive.alerts_waiting())
    assert slow.titles == ["One", "Two"]
    usual, own = recipients_of([hook.url, f"{hook.url}?rto=7"])
    assert (usual.service.request_timeout, own.service.request_timeout) == ((60, 60), (60, 7))


@pytest.mark.parametrize(
    ("url", "mistyped"),
    [
        ("mailto://127.0.0.1?from=a@example.org&to=b@example.org,c.example.org,d@example.org", ["1.2"]),
        ("mailto://127.0.0.1?from=a@example.org&to=b@example.org%20c@@example.org&cc=d", ["1.2", "1.3"]),
        ("mailto://127.0.0.1?from=a@example.org&to=b.example.org", ["1"]),
        ("mailto://127.0.0.1?from=a@example.org&to=Risk%20Desk<b@example.org>,Ops%20c@example.org", []),
        ("mailto://127.0.0.1?from=a@example.org&to=b@example.org&reply=nobody", []),
        ("tgram://123456789:abcdefg_hijklmnop/100200/%25%25", ["1.2"]),
        (f"twilio://AC{'a' * 32}:{'b' * 32}@15550100000/15550100001/555", ["1.2"]),
    ],
)
def test_mistyped_recipient_is_named_by_its_place(url, mistyped):
    courier_for(url, log=(log := []))
    assert [one.place for one in recipients_of([url]) if one.service is None] == mistyped
    assert [line.startswith("Warning: alert address 1") for line in log] == [True] * len(mistyped)


@pytest.mark.parametrize(
    ("url", "limit"),
    [
        ("workflows://127.0.0.1/workflow/signature", 1000),
        ("tgram://123456789:abcdefg_hijklmnop/100200", 4096),
        (f"discord://{'1' * 24}/{'t' * 64}", 2000),
        (f"discord://{'1' * 24}/{'t' * 64}?format=markdown", 2000),
        (f"twilio://AC{'a' * 32}:{'b' * 32}@15550100000/15550100001", 160),
        ("json://127.0.0.1", 32768),
    ],
)
def test_long_alert_is_fitted_and_says_where_the_rest_is(url, limit):
    service, title = recipients_of([url])[0].service, "3 changes to GOLD → " * 5
    fitting_title, body = fitted(service, title, LONG)
    (sent,) = service._build_send_calls(title=fitting_title, body=body, body_format="text")
    with_title = sent["title"] * service.overflow_amalgamate_title + sent["body"]
    assert limit * 0.8 < len(with_title) <= limit
    assert ("in circdiff" in body or "in the circdiff desk" in body, "GOLD" in fitting_title) == (True, True)
    assert fitted(service, "Title", "Short.") == ("Title", "Short.")


def test_sms_is_counted_in_its_own_alphabet_and_no_figure_is_cut():
    service = recipients_of([f"twilio://AC{'a' * 32}:{'b' * 32}@15550100000/15550100001"])[0].service
    assert fitted(service, "TIN", "4% → ₹8") == ("TIN", "4% -> Rs 8")
    title, body = fitted(service, "", "सोना " + "25,000 " * 20)
    assert (title, body) == ("", "सोना " + "25,000 " * 6 + "...\nMore in circdiff.")
    assert len(fitted(service, "Long title " * 18, LONG)[1]) <= 160


def test_alert_under_a_format_1_digest_goes_to_all_who_shared_it_after_a_password_change(archive, mail, hook):
    formerly = "mailto://example.org", f"json://127.0.0.1:{hook.server_port}/hook/s3cret"
    queue(archive, AlertRules([hashlib.sha256(one.encode()).hexdigest()[:16] for one in formerly]), "Old")
    archive.db.execute("UPDATE alerts SET queued_at = '2025-01-01T00:00:00+00:00'")
    urls = f"{mail.url}&to=a@example.org", f"{mail.url}&to=b@example.org", hook.url.replace("hunter2", "new")
    courier = courier_for(*urls)
    assert causes(archive, courier) == []
    queue(archive, courier.rules, "New")
    deliver(archive, courier)
    assert [mail.subjects["a"], mail.subjects["b"], hook.titles] == [["Old", "New"]] * 3


def test_commands_list_retry_and_drop_what_is_stuck(archive, hook, command):
    hook.answer, courier = lambda _: 404, courier_for(hook.url)
    queue(archive, courier.rules, "One", "Two")
    queue(archive, AlertRules(["former"]), "Three")
    deliver(archive, courier)
    for words, status in (("alerts list", 0), ("check", 2)):
        code, said = command(words, hook.url)
        assert (code, "no longer in the settings" in said) == (status, True)
        assert "2 alerts are stuck for address 1: the service answered 404 Not Found" in said
    assert command("alerts retry 1", hook.url)[0] == 2
    hook.answer = lambda _: 200
    steps = "alerts drop 2", "alerts retry --all", "alerts retry 3 --to 1", "check"
    assert [command(step, hook.url)[0] for step in steps] == [0, 2, 0, 0]
    assert hook.titles == ["One", "Three"]
    assert "No alert is waiting.\nDropped by " in command("alerts list", hook.url)[1]


def test_test_alert_gives_a_line_for_each_address(hook, mail, command):
    mail.refused = {"gone"}
    assert command("alerts test", hook.url) == (0, "Address 1: sent.\n")
    assert command("alerts test", f"{mail.url}&to=a@example.org,gone@example.org", hook.url) == (
        2,
        "Address 1: sent to 1 of 2 recipients. Recipient 2: the mail server refused this recipient "
        "(code 550).\nAddress 2: sent.\n",
    )
