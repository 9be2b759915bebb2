"""One look at a feed: record what it lists, then fetch each item that is still owed."""

import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from http import HTTPStatus
from typing import Literal

from ....model.limits import TEXT_SIZE
from ...settings import Settings
from ..sources import Intake, SourceError
from .addresses import FeedAddress, shown
from .client import Client, FetchError, Pace, StoppedError
from .downloads import Download
from .ledger import Ledger, Owed
from .listing import FeedItem, items_in

# The wait after each failure of a link, in units of `Pace.back_off`. The first retry is at the next look.
_BACK_OFF = (0, 1, 2, 4, 12, 36, 72, 72, 72, 288)
# Some feeds list years of circulars, which must not hold up news or the other sources.
_SECONDS_FOR_OLD_ITEMS = 300


class Feed:
    kind: Literal["feed", "mailbox"] = "feed"

    def __init__(self, address: FeedAddress, pace: Pace, clock: Callable[[], float] = time.time) -> None:
        self.key, self.label = address.key, address.label
        self._address, self._pace, self._clock = address, pace, clock

    def look(self, intake: Intake, stop: threading.Event) -> None:
        """Raises SourceError if the feed fails, or the site asks to be left alone. A link's failure waits."""
        ledger = Ledger(intake.archive, self.key)
        try:
            with closing(Client(self._address, self._pace, stop)) as client, suppress(StoppedError):
                self._collect(intake, ledger, client)
        except FetchError as error:
            raise SourceError(self._address.masked(str(error)), retry_after=error.retry_after) from None

    def _collect(self, intake: Intake, ledger: Ledger, client: Client) -> None:
        try:
            self._list(intake, ledger, client)
        except FetchError as error:
            # The files may be on a host that is still up.
            if not error.retry_after:
                self._fetch_what_is_due(intake, ledger, client)
            raise
        self._fetch_what_is_due(intake, ledger, client)

    def _list(self, intake: Intake, ledger: Ledger, client: Client) -> None:
        answer = client.get(self._address.url, ledger.conditions(), TEXT_SIZE)
        if answer.status == HTTPStatus.NOT_MODIFIED:
            return
        mask = self._address.masked
        items = [
            FeedItem(mask(one.guid), mask(one.title), one.date, tuple(map(mask, one.links)))
            for one in items_in(answer)
        ]
        if ledger.record(items, answer.headers):
            intake.heard(self)

    def _fetch_what_is_due(self, intake: Intake, ledger: Ledger, client: Client) -> None:
        began = self._clock()
        for item in ledger.due(began):
            can_wait = (item.quiet or item.tries) and self._clock() - began > _SECONDS_FOR_OLD_ITEMS
            if not can_wait and ledger.is_owed(item.key):
                self._fetch(item, intake, ledger, client)

    def _fetch(self, item: Owed, intake: Intake, ledger: Ledger, client: Client) -> None:
        download = Download(client, [self._address.unmasked(one) for one in item.links])
        causes = [str(one) for one in download.errors]
        # A letter waits one look for an annexure that may yet come, to be announced once and whole.
        is_held = not item.tries and any(one.may_pass for one in download.errors)
        if download.files and not is_held and (cause := self._take(download, item, intake)):
            causes.append(cause)
        if not causes:
            for key in (*ledger.replaced_by(item), item.key):
                intake.settled(self, key)
                ledger.mark_as_done(key)
            return
        intake.wait_for(self, item.key, item.title, self._address.masked(causes[0]), quiet=item.quiet)
        wait = self._pace.back_off * _BACK_OFF[min(item.tries, len(_BACK_OFF) - 1)]
        ledger.put_off(item.key, self._clock() + wait)
        if asked_to_wait := next((one for one in download.errors if one.retry_after), None):
            raise asked_to_wait

    def _take(self, download: Download, item: Owed, intake: Intake) -> str | None:
        download.drop_a_mere_summary(intake.circulars_in)
        file, mask = download.as_one_file(), self._address.masked
        where = mask(shown(file.url))
        cause = intake.take(self, mask(file.name), file.data, where=where, quiet=item.quiet)
        return cause and f"{where}: {cause}"


def feeds_of(settings: Settings) -> list[Feed]:
    """One for each address, however often it is listed."""
    pace = Pace(settings.feed_pause_seconds, settings.feed_retry_seconds)
    addresses = [FeedAddress(one.get_secret_value(), settings.feed_hosts) for one in settings.feeds]
    return list({one.key: Feed(one, pace) for one in addresses}.values())
