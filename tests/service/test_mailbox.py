import imaplib
import logging
import socket
import ssl
import threading

import pytest
from circdiff.ingest.files import attempt
from circdiff.model.errors import CircdiffError, UnreadableError
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.intake.configured_sources import sources_of
from circdiff.service.intake.mailbox import source as looking
from circdiff.service.intake.mailbox.headings import heading_of
from circdiff.service.intake.mailbox.imap_folder import ImapFolder
from circdiff.service.intake.mailbox.ledger import Ledger
from circdiff.service.intake.mailbox.source import Mailbox
from circdiff.service.intake.sources import Intake, SourceError
from circdiff.service.mailbox_settings import MailboxSettings
from circdiff.service.settings import load_settings
from filed import tin
from imap_server import PASSWORD, SENDER, TOKEN, USER, circular_mail
from servers import self_signed


class Killed(BaseException):
    pass


class Desk:
    """An archive that collects from the server. Each look is that of a process just started."""

    def __init__(self, archive, server):
        self.archive, self.server, self.read = archive, server, []
        self.intake = Intake(archive, self._read, AlertRules(["desk"]))

    def _read(self, data, name):
        self.read.append(name)
        result = attempt(read_for_archive, data, name, self.archive.vocabulary)
        if isinstance(result, UnreadableError):
            raise result
        return result

    def source(self, **changed):
        return Mailbox(MailboxSettings(**self.server.settings(**changed)))

    def look(self, source=None, **changed):
        (source or self.source(**changed)).look(self.intake, threading.Event())

    def refusal(self, **changed):
        with pytest.raises(SourceError) as caught:
            self.look(**changed)
        return str(caught.value)

    def send(self, *months, folder="INBOX", **options):
        for month in months:
            self.server.deliver(circular_mail(tin(month, month + 4), f"Tin {month}", **options), folder)

    def column(self, query):
        return [value for (value,) in self.archive.db.execute(query)]

    def held(self):
        return sorted(int(key.split("/")[2]) for key in self.column("SELECT key FROM circulars"))

    def alerted(self):
        return len(self.column("SELECT title FROM alerts"))

    def waiting(self):
        return self.column("SELECT title || ': ' || cause FROM awaited ORDER BY title")


@pytest.fixture
def desk(archive, dovecot):
    return Desk(archive, dovecot)


def unreadable(subject="Margins – revised"):
    mail = circular_mail("", subject)
    mail.set_content(b"%PDF-1.7 cut off", "application", "pdf", filename="margins.pdf")
    return mail


def large():
    return circular_mail(tin(6, 10) + f"\n{' ' * 70}" * 16_000, "Annual master")


def killed_at(monkeypatch, owner, name, call):
    real, calls = getattr(owner, name), iter(range(1, 1000))

    def dying(*arguments, **options):
        if next(calls) == call:
            raise Killed
        return real(*arguments, **options)

    monkeypatch.setattr(owner, name, dying)


@pytest.mark.lowest
def test_first_look_is_quiet_and_later_mail_alerts_once(desk):
    desk.send(1, 2)
    desk.look()
    assert (desk.held(), desk.alerted()) == ([1, 2], 0)
    desk.send(3)
    desk.look()
    desk.look()
    assert (desk.held(), desk.alerted()) == ([1, 2, 3], 1)
    assert desk.read == ["Tin 1.eml", "Tin 2.eml", "Tin 3.eml"]


def test_mail_keeps_its_flags_on_the_server(desk, dovecot):
    desk.send(1)
    dovecot.deliver(unreadable())
    desk.look()
    context = ssl.create_default_context(cafile=dovecot.ca_file)
    with imaplib.IMAP4_SSL("127.0.0.1", dovecot.port, ssl_context=context) as client:
        client.login(USER, PASSWORD)
        client.select(readonly=True)
        # Any session that could write would have taken \Recent away.
        assert client.fetch("1:*", "FLAGS")[1] == [b"1 (FLAGS (\\Recent))", b"2 (FLAGS (\\Recent))"]
    assert desk.held() == [1]


@pytest.mark.parametrize(
    ("line", "is_allowed"),
    [
        ("Notices <Notices@Exchange.Example>", True),
        ("Exchange, Notices <notices@exchange.example>", True),
        ("=?utf-8?q?B=C3=B6rse?=\r\n <anyone@clearing.example>", True),
        ("sales@exchange.example", False),
        ('"notices@exchange.example" <other@else.example>', False),
        ("notices@exchange.example <other@else.example>", False),
        ("=?utf-8?q?=3Cnotices=40exchange.example=3E?= <other@else.example>", False),
        ("other@else.example (notices@exchange.example)", False),
        ("notices@exchange.example\r\nFrom: other@else.example", False),
        ("anyone@notclearing.example", False),
        ("anyone@clearing.example.else.example", False),
        ("clearing.example", False),
        ("", False),
    ],
)
def test_sender_is_judged_by_the_real_address(line, is_allowed):
    heading = heading_of(1, 1, None, f"From: {line}\r\n\r\n".encode())
    assert heading.is_from(["notices@exchange.example", "clearing.example"]) == is_allowed


@pytest.mark.parametrize(
    ("subject", "name"),
    [
        (b"../MCX/TRD: 5", "MCX TRD 5.eml"),
        (b"=?utf-8?q?a=1B=0Ab?=", "a b.eml"),
        (b"=?unknown?q?Tin?=", "= unknown q Tin =.eml"),
        ("परिपत्र".encode(), "परिपत्र.eml"),
        (b"", "A mail with no subject.eml"),
    ],
)
def test_any_subject_makes_a_plain_file_name(subject, name):
    assert heading_of(1, 1, None, b"Subject: " + subject + b"\r\n\r\n").file_name == name


def test_sender_allowed_later_has_their_earlier_mail_taken(desk):
    desk.send(1, sender="ops@clearing.example")
    desk.look()
    desk.send(2, sender="ops@clearing.example")
    desk.look()
    assert desk.read == []
    assert "clearing" not in "".join(desk.archive.db.iterdump())
    desk.look(senders=[SENDER, "@Clearing.example"])
    assert (desk.held(), desk.alerted()) == ([1, 2], 1)


def test_unreadable_and_large_mail_wait_by_subject_and_block_nothing(desk, dovecot, monkeypatch):
    source, fetched, fetch = desk.source(megabytes=1), [], ImapFolder.mail
    monkeypatch.setattr(ImapFolder, "mail", lambda *given: fetched.append(given[1]) or fetch(*given))
    desk.look(source)
    dovecot.deliver(large())
    broken = dovecot.deliver(unreadable())
    desk.send(1)
    desk.look(source)
    desk.look(source)
    too_large, not_read = desk.waiting()
    assert too_large.startswith("Annual master: the mail is larger than 1 MB")
    assert not_read.startswith("Margins – revised: ")
    assert (desk.held(), desk.alerted(), fetched) == ([1], 3, [2, 3])
    dovecot.remove(broken)
    desk.look(megabytes=2)
    assert (desk.held(), desk.waiting()) == ([1, 6], [])


def test_mail_that_always_times_out_blocks_no_later_mail(desk, monkeypatch):
    def breaking(folder, uid, most_bytes, fetch=ImapFolder.mail):
        if uid == 1:
            raise SourceError("the server did not answer in time")
        return fetch(folder, uid, most_bytes)

    desk.send(1, 2)
    monkeypatch.setattr(ImapFolder, "mail", breaking)
    desk.refusal()
    desk.refusal()
    assert (desk.held(), desk.waiting()) == ([2], ["Tin 1: the server did not answer in time"])
    monkeypatch.undo()
    desk.look()
    assert (desk.held(), desk.waiting()) == ([1, 2], [])


def test_mail_that_the_server_itself_cannot_open_blocks_no_later_mail(desk, dovecot):
    desk.look()
    damaged = dovecot.deliver(circular_mail(tin(1, 5)))
    damaged.chmod(0)
    desk.send(2)
    desk.look()
    assert (desk.held(), desk.waiting()) == (
        [2],
        ["The mail with UID 1: the server did not hand the mail over"],
    )
    damaged.chmod(0o644)
    desk.look()
    assert (desk.held(), desk.waiting()) == ([1, 2], [])
    assert len(desk.column("SELECT title FROM alerts WHERE title NOT LIKE 'Updated: %'")) == 3


def test_changed_uidvalidity_doubles_nothing_and_loses_nothing(desk, dovecot):
    desk.send(1)
    desk.look()
    desk.send(2)
    dovecot.deliver(unreadable())
    desk.look()
    desk.send(3)
    dovecot.change_uidvalidity()
    desk.send(4)
    desk.look()
    assert (desk.held(), desk.alerted(), len(desk.waiting())) == ([1, 2, 3, 4], 4, 1)
    assert [name for name in desk.read if "Tin" in name] == [f"Tin {month}.eml" for month in (1, 2, 3, 4)]


def test_mails_with_one_header_are_told_apart_after_renumbering(desk, dovecot):
    header = f"From: {SENDER}\nSubject: Circular\nMIME-Version: 1.0\n\n"
    dovecot.deliver((header + tin(1, 5)).encode())
    desk.look()
    dovecot.deliver((header + tin(2, 6)).encode())
    dovecot.change_uidvalidity()
    desk.look()
    assert (desk.held(), desk.alerted()) == ([1, 2], 1)


@pytest.mark.parametrize(
    ("owner", "step", "is_renumbered"),
    [
        (Ledger, "enter", False),
        (Intake, "take", False),
        (Intake, "take", True),
        (Ledger, "record", False),
        (Ledger, "record", True),
    ],
)
def test_kill_in_a_first_look_neither_floods_nor_silences(desk, monkeypatch, owner, step, is_renumbered):
    monkeypatch.setattr(looking, "_HEADINGS_AT_ONCE", 1)
    killed_at(monkeypatch, owner, step, 2)
    desk.send(1, 2, 3)
    with pytest.raises(Killed):
        desk.look()
    desk.send(4)
    if is_renumbered:
        desk.server.change_uidvalidity()
    desk.look()
    assert (desk.held(), desk.alerted()) == ([1, 2, 3, 4], 1)


def test_mail_that_comes_while_the_first_look_keeps_failing_is_news(desk, dovecot):
    dovecot.stop()
    assert desk.refusal() == "the server cannot be reached: connection refused"
    with desk.archive.session(writes=True):
        desk.archive.db.execute("UPDATE mailboxes SET begun_at = '2020-01-01T00:00:00+00:00'")
    desk.send(1)
    dovecot.start()
    desk.look()
    assert (desk.held(), desk.alerted()) == ([1], 1)


def test_folder_may_have_any_name(desk, dovecot):
    folder = 'परिपत्र & "Börse" 2025'
    assert f'no folder "{folder}"' in desk.refusal(folder=folder)
    dovecot.make_folder(folder)
    desk.send(1, folder=folder)
    desk.send(2)
    desk.look(folder=folder)
    assert desk.held() == [1]


def test_token_is_read_from_its_file_at_each_look(desk, dovecot, tmp_path):
    source = desk.source(password=None, token_file=tmp_path / "token")
    assert desk.refusal(source=source) == "the token_file cannot be read: no such file or directory"
    (tmp_path / "token").write_text("expired\n")
    assert desk.refusal(source=source) == "the server refused the user name or the token"
    (tmp_path / "token").write_text(f"{TOKEN}\n")
    desk.send(1)
    desk.look(source)
    assert desk.held() == [1]
    assert "method=XOAUTH2" in dovecot.log()


def test_secrets_come_from_the_environment_first_and_are_shown_nowhere(desk, monkeypatch, caplog):
    caplog.set_level(logging.DEBUG)
    desk.send(1)
    assert "no password or token" in desk.refusal(password=None)
    assert desk.refusal(password="hunter2é") == "the server refused the user name or the password"
    monkeypatch.setenv("CIRCDIFF_MAILBOX_PASSWORD", PASSWORD)
    desk.look(password="wrong")
    monkeypatch.setenv("CIRCDIFF_MAILBOX_TOKEN", TOKEN)
    desk.look(password="wrong")
    shown = caplog.text + "".join(desk.archive.db.iterdump()) + repr(vars(desk.source()))
    assert desk.held() == [1]
    assert "hunter2" not in shown
    assert TOKEN not in shown


@pytest.mark.parametrize("security", ["tls", "starttls"])
def test_certificate_and_host_name_are_verified_before_any_login(desk, dovecot, tmp_path, security):
    way = {"security": security, "port": dovecot.port if security == "tls" else dovecot.starttls_port}
    for ca_file in None, self_signed(tmp_path):
        assert "certificate is not trusted" in desk.refusal(**way, ca_file=ca_file)
    assert "not valid for 'localhost'" in desk.refusal(**way, host="localhost")
    assert USER not in dovecot.log()
    desk.send(1)
    desk.look(**way)
    assert desk.held() == [1]


def test_server_without_tls_is_never_sent_the_password(desk, dovecot):
    dovecot.stop()
    dovecot.start(tls=False)
    assert "does not offer STARTTLS" in desk.refusal(security="starttls", port=dovecot.starttls_port)
    assert "TLS could not be agreed" in desk.refusal(port=dovecot.starttls_port)
    assert USER not in dovecot.log()


@pytest.mark.parametrize("security", ["tls", "starttls"])
def test_silent_server_times_out(desk, security):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        cause = desk.refusal(port=silent.getsockname()[1], security=security, timeout_seconds=0.1)
    assert cause == "the server did not answer in time"


def settings_with(folder, lines):
    (folder / "circdiff.toml").write_text(f'[mailbox]\nhost = "127.0.0.1"\nuser = "desk"\n{lines}')
    return load_settings(None, folder)


def test_mailbox_table_names_a_source_and_its_files_lie_beside_it(tmp_path):
    (source,) = sources_of(settings_with(tmp_path, 'senders = ["exchange.example"]\ntoken_file = "token"'))
    assert (source.label, source.settings.token_file) == ("INBOX of desk at 127.0.0.1", tmp_path / "token")


@pytest.mark.parametrize(
    ("lines", "problem"),
    [
        ('password = "hunter2"', "mailbox.senders: field required"),
        ('senders = ["*@exchange.example"]', "give a whole address"),
        ('senders = ["a.example"]\npassword = "hunter2"\ntoken = "hunter2"', "give only one of"),
        ('senders = ["a.example"]\nsecurity = "none"', "'tls' or 'starttls'"),
    ],
)
def test_mistaken_table_is_refused_without_its_secret(tmp_path, lines, problem):
    with pytest.raises(CircdiffError, match=problem) as caught:
        settings_with(tmp_path, lines)
    assert "hunter2" not in str(caught.value)
