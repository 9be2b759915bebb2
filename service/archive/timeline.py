"""Keep all that is derived in step with the readings, touching only what a new one bears on."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache, partial

from ...compare.by_hand.all_entries import in_effect, report_with_entries, with_entries
from ...compare.outlines.replaced_texts import Earlier, Sought, earlier_version, with_documents
from ...compare.outlines.text_profiles import profile_of
from ...compare.terms.events import Contract, Event, events_of
from ...compare.terms.report_on_a_circular import earlier_circulars, reissue_warning, report_on
from ...model.circular import Circular
from ...model.dates import start_of
from ...model.report import SEVERITIES, Report
from ...model.vocabulary import Vocabulary
from . import stored_reports
from .calendar.filed_circular import Filed
from .calendar.tables import CALENDAR_TABLES, file_in_calendar
from .database import packed, unpacked
from .inbox.trays import file_in_trays
from .lookup.report_filters import Item, attention_of, items_of
from .lookup.text_index import TextIndex
from .lookup.word_index import WORD_TABLES, forget_words, index_words
from .records import stored_entries

DERIVED_FROM_READINGS = (
    "circulars",
    *WORD_TABLES,
    *CALENDAR_TABLES,
    "links",
    "contracts",
    "events",
    "entries",
    "trays",
    "other_numbers",
    "texts",
    "clues",
    "sections",
)
UNNUMBERED = "unnumbered "
_LINE = "exchange = ? AND symbol = ? AND instrument = ? AND is_levy = ?"


class Timeline:
    """The result depends on which readings there are, and not on the order in which they came."""

    def __init__(self, database: sqlite3.Connection, vocabulary: Vocabulary) -> None:
        self._db, self._vocabulary = database, vocabulary
        self._texts = TextIndex(database)
        # Storing one circular asks for it, and for the one before it, several times over.
        self._circular_in = lru_cache(maxsize=4)(partial(unpacked, Circular))

    def settle(self, keys: Iterable[str]) -> dict[str, tuple[Report | None, Report]]:
        """After these keys' readings changed: each report that changed too, as it was and as it is."""
        keys = set(keys)
        numbers = {number for key in keys for number in self._numbers_of(key)}
        cited, later_texts = set[str](), set[str]()
        for key in keys:
            cited |= self._acted_on_by(key)
            circular = self._choose_reading(key)
            cited |= self._acted_on_by(key)
            profile = profile_of(key, circular, self._vocabulary) if circular and circular.outline else None
            later_texts |= self._texts.replace(key, profile)
        targets = {key for number in cited for key in self.keys_numbered(number)}
        numbers |= {number for key in keys | targets for number in self._numbers_of(key)}
        stale = {
            key
            for target in numbers
            for (key,) in self._db.execute("SELECT key FROM links WHERE target = ?", (target,))
        }
        moved = [event for key in keys | targets for event in self._place_events(key)]
        stale |= keys | targets | later_texts | {key for event in moved for key in self._keys_after(event)}
        changed = {key: self._refresh(key) for key in sorted(stale)}
        return {key: pair for key, pair in changed.items() if pair}

    def key_of(self, number: str) -> str:
        """The key of the circular that has this number, as its first or as another."""
        is_a_key = self._db.execute("SELECT 1 FROM circulars WHERE key = ?", (number,)).fetchone()
        return number if is_a_key else next(iter(self.keys_numbered(number)[1:]), number)

    def circular(self, key: str) -> Circular | None:
        """As people's entries leave it."""
        read = self.reading(key)
        return read and self._with_entries(key, read)

    def reading(self, key: str) -> Circular | None:
        """As it was read, whatever people have entered."""
        row = self._db.execute(
            "SELECT body FROM circulars JOIN readings ON reading = readings.id WHERE circulars.key = ?",
            (key,),
        ).fetchone()
        if not row:
            return None
        # The copy that stands for it may lack a number that another copy has.
        circular = self._circular_in(row[0])
        more = [one for one in self._numbers_of(key)[1:] if one not in circular.numbers]
        is_a_number = circular.number and not key.startswith(UNNUMBERED)
        more += [key] if is_a_number and not key.endswith(tuple(circular.numbers)) else []
        return circular.but(other_numbers=[*circular.other_numbers, *more]) if more else circular

    def line(
        self, contract: Contract, *, is_levy: bool, before: tuple[str, str] = ("~", "")
    ) -> Iterator[Event]:
        """A contract's events, the latest first, fetched only as far as they are read."""
        query = (
            f"SELECT body FROM events WHERE {_LINE} AND (position, key) < "
            "(?, ?) ORDER BY position DESC, key DESC"
        )
        return (unpacked(Event, body) for (body,) in self._db.execute(query, (*contract, is_levy, *before)))

    def next_events(self, contract: Contract, day: date) -> list[Event]:
        """The first few of a contract's events after the day, additional margins aside."""
        query = f"SELECT body FROM events WHERE {_LINE} AND position > ? ORDER BY position, key LIMIT 8"
        return [unpacked(Event, body) for (body,) in self._db.execute(query, (*contract, False, f"{day}~"))]

    def contracts_of(self, key: str) -> list[Contract]:
        query = "SELECT DISTINCT exchange, symbol, instrument FROM events WHERE key = ?"
        return sorted(Contract(*row) for row in self._db.execute(query, (key,)))

    def correctors(self, key: str) -> list[Circular]:
        """Those that say how words of this circular should be read."""
        return [one for one in self._acting_on(key) if one.corrections]

    def deferrers(self, key: str) -> list[Circular]:
        """Those that put this circular off, or withdraw it."""
        return [one for one in self._acting_on(key) if one.deferrals]

    def items(self, key: str, report: Report) -> list[Item]:
        targets = self._acted_on_by(key)
        symbols = {one.symbol for target in targets for one in self.contracts_of(self.key_of(target))}
        return list(items_of(report, sorted(symbols)))

    def work_out_report(self, key: str) -> Report | None:
        if not (read := self.reading(key)):
            return None
        entries = stored_entries.bearing_on(self._db, key)
        circular = with_entries(read, entries, self._vocabulary)

        def before(event: Event) -> Iterator[Event]:
            return self.line(event.contract, is_levy=event.is_levy, before=(event.order, key))

        later = self._acting_on(key)
        events = events_of(key, circular, later)
        report = report_on(
            circular,
            later,
            events,
            before,
            lambda number: self.circular(self.key_of(number)),
            self._vocabulary,
            list(in_effect(read, entries)),
        )
        report = report_with_entries(report, read, entries)
        query = (
            "SELECT body FROM circulars, json_each(reissues) JOIN readings ON readings.id "
            "= value WHERE circulars.key = ? ORDER BY rank"
        )
        others = [self._circular_in(body) for (body,) in self._db.execute(query, (key,))]
        report = report.but(
            warnings=[*(reissue_warning(read, one, self._vocabulary) for one in others), *report.warnings]
        )
        if not circular.outline:
            return report
        own = self._texts.profile(key)
        sought = (
            earlier_version(circular, own, self._texts.candidates(own), self.circular) if own else Sought()
        )
        annexed = earlier_circulars(events, before, self.circular, self._vocabulary)
        return with_documents(report, Earlier(key, circular), others, sought, annexed, self._vocabulary)

    def filed(self, key: str, report: Report) -> Filed:
        """All that the calendar needs of a circular that is held."""
        circular = self.circular(key)
        assert circular
        return Filed(
            key, circular, self._acting_on(key), report, lambda n: bool(self.circular(self.key_of(n)))
        )

    def _with_entries(self, key: str, read: Circular) -> Circular:
        return with_entries(read, stored_entries.bearing_on(self._db, key), self._vocabulary)

    def _acted_on_by(self, key: str) -> set[str]:
        return {one for (one,) in self._db.execute("SELECT target FROM links WHERE key = ? AND acts", (key,))}

    def _numbers_of(self, key: str) -> list[str]:
        others = self._db.execute("SELECT number FROM other_numbers WHERE key = ?", (key,))
        return [key, *(number for (number,) in others)]

    def keys_numbered(self, number: str) -> list[str]:
        """The number itself, held or not, and the keys of the circulars that have it as another."""
        others = self._db.execute("SELECT key FROM other_numbers WHERE number = ? ORDER BY key", (number,))
        return [number, *(key for (key,) in others)]

    def _choose_reading(self, key: str) -> Circular | None:
        """Decide which reading stands for the key, if it still has any."""
        db = self._db
        for table in ("links", "other_numbers"):
            db.execute(f"DELETE FROM {table} WHERE key = ?", (key,))
        forget_words(db, key)
        if not (versions := self._versions(key)):
            for table in ("circulars", "entries", "trays", "sections", *CALENDAR_TABLES):
                db.execute(f"DELETE FROM {table} WHERE key = ?", (key,))
            return None
        (body,) = db.execute("SELECT body FROM readings WHERE id = ?", versions[:1]).fetchone()
        circular = self._with_entries(key, self._circular_in(body))
        db.execute(
            "INSERT INTO circulars (key, date, reading, reissues) VALUES (?1, ?2, ?3, ?4) "
            "ON CONFLICT (key) DO UPDATE SET date = ?2, reading = ?3, reissues = ?4",
            (key, str(circular.date or ""), versions[0], json.dumps(versions[1:])),
        )
        copies = db.execute("SELECT body FROM readings WHERE key = ? AND id != ?", (key, versions[0]))
        numbers = {
            *circular.numbers,
            *(one for (body,) in copies for one in self._circular_in(body).numbers),
        }
        db.executemany("INSERT INTO other_numbers VALUES (?, ?)", [(one, key) for one in numbers - {key}])
        index_words(db, key, "\n".join([*sorted(numbers), _words(circular)]))
        acts = {one.circular for one in (*circular.corrections, *circular.deferrals) if one.circular} - {key}
        needs = {one.number for one in circular.references if one.builds_on}
        needs |= {one.spec_circular for one in circular.launches if one.spec_circular}
        db.executemany(
            "INSERT INTO links VALUES (?, ?, ?)", [(key, target, target in acts) for target in acts | needs]
        )
        return circular

    def _versions(self, key: str) -> list[int]:
        """The best reading of each version, the best first. OCR with the same figures is no version."""
        query = (
            "SELECT id, content, figures, is_ocr FROM readings WHERE key = ? "
            "ORDER BY hash IN outgrown, rank DESC, hash, id"
        )
        versions: list[tuple[int, str, str]] = []
        for number, content, figures, is_ocr in self._db.execute(query, (key,)):
            if not any(content == one[1] or (is_ocr and figures == one[2]) for one in versions):
                versions.append((number, content, figures))
        return [number for number, _, _ in versions]

    def _acting_on(self, key: str) -> list[Circular]:
        query = "SELECT key FROM links WHERE target = ? AND acts"
        keys = {other for number in self._numbers_of(key) for (other,) in self._db.execute(query, (number,))}
        return [circular for other in sorted(keys - {key}) if (circular := self.circular(other))]

    def _place_events(self, key: str) -> list[Event]:
        """Returns the events that came or went."""
        circular = self.circular(key)
        events = {
            packed(one): one for one in (events_of(key, circular, self._acting_on(key)) if circular else [])
        }
        stored = {body for (body,) in self._db.execute("SELECT body FROM events WHERE key = ?", (key,))}
        if stored == events.keys():
            return []
        self._db.execute("DELETE FROM events WHERE key = ?", (key,))
        rows = [
            (key, *one.contract, one.is_levy, one.order, one.replaces_all, body)
            for body, one in events.items()
        ]
        self._db.executemany("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)
        contracts = [one.contract for one in events.values()]
        self._db.executemany(
            "INSERT OR IGNORE INTO contracts (exchange, symbol, instrument) VALUES (?, ?, ?)", contracts
        )
        return [*events.values(), *(unpacked(Event, body) for body in stored)]

    def _keys_after(self, event: Event) -> Iterator[str]:
        """The circulars whose reports may rest on this event: all up to the next that replaces everything."""
        query = f"SELECT key, replaces_all FROM events WHERE {_LINE} AND position >= ? ORDER BY position, key"
        for key, replaces_all in self._db.execute(query, (*event.contract, event.is_levy, event.order)):
            yield key
            if replaces_all and key != event.owner:
                return

    def _refresh(self, key: str) -> tuple[Report | None, Report] | None:
        if not (report := self.work_out_report(key)):
            return None
        # A rebuild holds every report at once, and none of them needs its unchanged clauses.
        report = report.but(documents=[one.but(whole_text=[]) for one in report.documents])
        (circular,), items = report.circulars, self.items(key, report)
        names = (circular.issuer or "").upper(), (circular.exchange or "").upper()
        is_live = circular.status == "standing"
        rows = {
            (
                key,
                str(one.day or date.min),
                str(start_of(one.day, one.from_expiry) if is_live else date.min),
                *names,
                one.symbol,
                SEVERITIES.index(one.severity),
            )
            for one in items
        }
        self._db.execute("DELETE FROM entries WHERE key = ?", (key,))
        self._db.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
        file_in_calendar(self._db, self.filed(key, report))
        (stored,) = self._db.execute("SELECT report FROM circulars WHERE key = ?", (key,)).fetchone()
        before = stored_reports.load(self._db, key) if stored else None
        if before and before.model_dump_json() == report.model_dump_json():
            return None
        stored_reports.store(self._db, key, report)
        self._db.execute(
            "UPDATE circulars SET attention = ?, issuer = ?, triage = ? WHERE key = ?",
            (attention_of(items), circular.issuer, circular.triage, key),
        )
        file_in_trays(self._db, key, report)
        return before, report


def _words(circular: Circular) -> str:
    clauses = (
        text
        for spec in circular.specs
        for one in spec.fields.values()
        for text in (
            one.label,
            one.text,
            *one.notes,
            *(cell for table in one.tables for row in table for cell in row),
        )
    )
    heading = (*circular.numbers, circular.issuer, circular.subject, *(spec.name for spec in circular.specs))
    letter = "\n".join(one.text for one in circular.paragraphs)
    annexures = (one.text for one in circular.outline if circular.specs or one.text not in letter)
    return "\n".join(filter(None, [*heading, letter, *clauses, *annexures]))
