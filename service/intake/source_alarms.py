"""Raise one alert when a source has failed or been quiet for too long, and one when it recovers."""

import time
from pathlib import Path
from typing import NamedTuple

from ...reports.source_phrases import trouble_with
from ..alerts.queue import AlertRules
from ..archive.incoming import source_health
from ..archive.incoming.source_health import Alarm, Record
from ..archive.store import Archive
from ..settings import Settings
from .folder.whole_files import path_key

_HOUR = 3600
# A folder may be scanned every second, which is not worth a write each time.
_BETWEEN_NOTES = 60
_RECOVERIES = {"failing": "is working again", "quiet": "has something new again"}


class Patience(NamedTuple):
    """For how many seconds a source may fail, and have nothing new."""

    failing: float = float("inf")
    quiet: float = float("inf")

    @classmethod
    def of(cls, settings: Settings) -> "Patience":
        return cls(settings.failing_hours * _HOUR, settings.quiet_hours * _HOUR)


ENDLESS = Patience()


def sound_alarm(archive: Archive, key: str, patience: Patience, rules: AlertRules) -> list[str]:
    """Returns the titles of the alerts, which are queued in the transaction that changes the alarm."""
    with archive.session():
        record = source_health.record_of(archive.db, key)
    if _alarm_for(record, patience) == record.alarm:
        return []
    with archive.session(writes=True):
        record = source_health.record_of(archive.db, key)
        alarm = _alarm_for(record, patience)
        source_health.note_alarm(archive.db, key, alarm)
        notices = _notices(record, alarm) if alarm != record.alarm else []
        for title, body in notices:
            rules.queue_notice(archive.db, title, body)
    return [title for title, _ in notices]


def _alarm_for(record: Record, patience: Patience) -> Alarm | None:
    if record.failing_since:
        return "failing" if time.time() - record.failing_since > patience.failing else record.alarm
    # Only a look that found nothing shows that there was nothing.
    silence = (record.succeeded_at or 0) - (record.heard_at or record.since)
    return "quiet" if silence > patience.quiet else None


def _notices(record: Record, alarm: Alarm | None) -> list[tuple[str, str]]:
    notices: list[tuple[str, str]] = []
    if record.alarm and alarm != "failing":
        news = f"{record.label} {_RECOVERIES[record.alarm]}"
        notices.append((f"Recovered: {news}", f"{news}."))
    if alarm:
        trouble = trouble_with(record.health.but(state=alarm))
        advice = "Circulars may be going unseen. You will be told when it recovers."
        notices.append((f"Source is {alarm}: {record.label}", f"{record.label}: {trouble}\n{advice}"))
    return notices


class FolderHealth:
    """The watched folder as a source. Beside a feed or a mailbox, it may be quiet for as long as it likes."""

    def __init__(self, archive: Archive, folder: Path, patience: Patience, rules: AlertRules) -> None:
        self._archive, self._patience, self._rules = archive, patience, rules
        label = path_key(folder.absolute())
        self._key = f"folder {label}"
        self._fault: str | None = None
        self._noted = -float("inf")
        with archive.session(writes=True):
            source_health.enrol(archive.db, self._key, label, "folder", patience.quiet)

    def scanned(self, fault: str | None) -> None:
        if fault == self._fault and time.monotonic() - self._noted < min(_BETWEEN_NOTES, *self._patience):
            return
        database = self._archive.db
        with self._archive.session(writes=True):
            source_health.note_look(database, self._key)
            if fault:
                source_health.note_fault(database, self._key, fault.encode(errors="replace").decode())
            else:
                source_health.note_success(database, self._key)
        self._fault, self._noted = fault, time.monotonic()
        self._sound_alarm()

    def heard(self) -> None:
        with self._archive.session(writes=True):
            source_health.note_news(self._archive.db, self._key)
        self._sound_alarm()

    def _sound_alarm(self) -> None:
        with self._archive.session():
            is_alone = all(one.kind == "folder" for one in source_health.records(self._archive.db))
            is_known_quiet = source_health.record_of(self._archive.db, self._key).alarm == "quiet"
        patience = self._patience if is_alone or is_known_quiet else Patience(self._patience.failing)
        sound_alarm(self._archive, self._key, patience, self._rules)
