"""Send queued alerts to all recipients side by side, until each is taken. No address is ever logged."""

import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import datetime
from itertools import chain
from pathlib import Path

from pydantic import SecretStr

from ...model.errors import CircdiffError
from ..archive.database import ArchiveError
from ..archive.store import Archive
from ..settings import Settings
from . import attempts
from .daily_digest import queue_digest
from .failure_causes import Failure
from .queue import AlertRules
from .recipients import MISTYPED, Recipient, recipients_of, spoken
from .reminders import queue_reminders

# Sends that are under way at a stop get this many seconds to finish.
_LAST_SEND = 10
# Mail servers limit how many connections one account may have.
_AT_A_TIME_TO_AN_ADDRESS = 3
_TEST = "Test alert from circdiff", "This is a test. Alerts on circulars will reach you in this way."


class Courier:
    """An alert is marked as sent only after it was. If the process dies in between, it is sent again."""

    def __init__(
        self, settings: Settings, tell: Callable[[str], None], clock: Callable[[], datetime] = datetime.now
    ) -> None:
        self._tell = tell
        self._clock, self._digest_at = clock, settings.digest_at
        every = chain(settings.alert_urls, *settings.owner_alert_urls.values())
        self._urls = [url.get_secret_value() for url in every]
        self._recipients = recipients_of(self._urls)
        self._lines = {one.address: threading.Semaphore(_AT_A_TIME_TO_AN_ADDRESS) for one in self._recipients}
        self._rounds: dict[str, threading.Thread] = {}
        places = {one.destination: one.place for one in self._recipients}
        heirs: dict[str, list[str]] = {}
        for one in self._recipients:
            heirs.setdefault(one.former_destination, []).append(one.destination)
        symbols = [one.upper() for one in settings.alert_symbols]
        firm = self._destinations_of(settings.alert_urls)
        owners = {
            name.casefold(): self._destinations_of(own) for name, own in settings.owner_alert_urls.items()
        }
        self.rules = AlertRules(
            firm, settings.alert_severity, symbols, places, heirs, owners, settings.reminder_days
        )
        self.mistyped = [
            f"alert {spoken(one.place)}: {MISTYPED}" for one in self._recipients if one.service is None
        ]
        for fault in self.mistyped:
            tell(f"Warning: {fault}.")

    def queue_what_is_due(self, archive: Archive) -> None:
        """Reminders, and the daily digest. Each is queued once, however often this is called."""
        if not self._recipients:
            return
        try:
            with archive.session(writes=True):
                now = self._clock()
                queue_reminders(archive.db, self.rules, now.date())
                if self._digest_at:
                    queue_digest(archive, self.rules, self._digest_at, now)
        except CircdiffError as error:
            # They stay owed, and the alerts on circulars must still go.
            self._tell(f"Reminders and the digest are waiting: {error}")

    def deliver(self, archive: Archive, stop: threading.Event, *, at_once: bool = False) -> None:
        """Tries what is due, or with `at_once` all that waits, and returns when that is done."""
        self._start_rounds(archive, stop, at_once=at_once)
        for one in self._rounds.values():
            while one.is_alive() and not stop.is_set():
                one.join(0.1)
        self._let_rounds_finish()

    @contextmanager
    def sending(self, folder: Path, stop: threading.Event) -> Generator[None]:
        """In threads of its own, so that a slow server holds up no reading. Sets `stop` at its end."""
        sender = threading.Thread(target=self._run, args=(folder, stop), daemon=True)
        sender.start()
        try:
            yield
        finally:
            stop.set()
            sender.join(_LAST_SEND)

    def test(self) -> dict[int, list[tuple[str, Failure | None]]]:
        """Sends a test alert, past the queue. For each address, how it went with each recipient's place."""
        with ThreadPoolExecutor(len(self._recipients) or 1) as pool:
            sends = [pool.submit(self._send, one, *_TEST) for one in self._recipients]
        results: dict[int, list[tuple[str, Failure | None]]] = {}
        for one, send in zip(self._recipients, sends, strict=True):
            results.setdefault(one.address, []).append((one.place, send.result()))
        return results

    def _destinations_of(self, urls: Sequence[SecretStr]) -> list[str]:
        wanted = {url.get_secret_value() for url in urls}
        return [one.destination for one in self._recipients if self._urls[one.address - 1] in wanted]

    def _run(self, folder: Path, stop: threading.Event) -> None:
        at_once, minute = True, None
        while self._recipients and not stop.is_set():
            try:
                with Archive(folder) as archive:
                    while not stop.is_set():
                        if minute != (minute := self._clock().replace(second=0, microsecond=0)):
                            self.queue_what_is_due(archive)
                        self._start_rounds(archive, stop, at_once=at_once)
                        at_once = False
                        stop.wait(0.5)
            except ArchiveError as error:
                self._tell(f"Alerts are waiting: {error}")
                stop.wait(attempts.FIRST_WAIT)
        self._let_rounds_finish()

    def _start_rounds(self, archive: Archive, stop: threading.Event, *, at_once: bool) -> None:
        """A thread for each recipient for whom something is due, unless one is still at work."""
        due = attempts.destinations_due(archive, at_once=at_once)
        if due & self.rules.heirs.keys():
            attempts.hand_over(archive, self.rules.heirs)
            due = attempts.destinations_due(archive, at_once=at_once)
        for one in self._recipients:
            running = self._rounds.get(one.destination)
            if one.destination in due and not (running and running.is_alive()):
                work = archive.folder, one, stop, at_once
                self._rounds[one.destination] = threading.Thread(target=self._round, args=work, daemon=True)
                self._rounds[one.destination].start()

    def _let_rounds_finish(self) -> None:
        end = time.monotonic() + _LAST_SEND
        for one in self._rounds.values():
            one.join(max(end - time.monotonic(), 0))

    def _round(self, folder: Path, recipient: Recipient, stop: threading.Event, at_once: bool) -> None:
        try:
            with Archive(folder, create=False) as archive:
                self._send_in_order(archive, recipient, stop, at_once=at_once)
        except ArchiveError as error:
            self._tell(f"Alerts are waiting: {error}")
            stop.wait(attempts.FIRST_WAIT)

    def _send_in_order(
        self, archive: Archive, recipient: Recipient, stop: threading.Event, *, at_once: bool
    ) -> None:
        """Passes over an alert that fails. Those that an outage put off go early, to keep their order."""
        waiting, is_up = attempts.waiting_for(archive, recipient.destination), True
        for position, alert in enumerate(waiting):
            is_wanted = at_once or alert.is_due or (alert.may_go_early and is_up)
            if stop.is_set() or not is_wanted or not (message := attempts.claim(archive, alert)):
                continue
            if not (failure := self._send(recipient, *message)):
                attempts.mark_as_sent(archive, alert)
                continue
            is_for_all = failure.kind == "unreachable"
            wait = attempts.put_off(archive, waiting[position:] if is_for_all else [alert], failure)
            self._tell(
                f"Alert {spoken(recipient.place)} did not take an alert: {failure.cause}. "
                f"It is kept, and tried again in {wait} s."
            )
            if is_for_all:
                return
            is_up = is_up and failure.kind == "lasting"

    def _send(self, recipient: Recipient, title: str, body: str) -> Failure | None:
        with self._lines[recipient.address]:
            return recipient.send(title, body)
