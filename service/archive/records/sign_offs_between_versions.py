"""Keep the sign-off of a changed clause when a late version shows in which step the change was made."""

import sqlite3
from collections.abc import Iterator, Mapping

from ....model.report import Report
from ....model.review import Matter, Reviews, SignOff
from ....model.vocabulary import Vocabulary
from ....reports.changes.matters_to_sign import of_section
from ..inbox.trays import file_in_trays
from . import sign_offs

Words = tuple[str, ...]


def carry_between_versions(
    database: sqlite3.Connection, changed: Mapping[str, tuple[Report | None, Report]], vocabulary: Vocabulary
) -> None:
    """A sign-off passes only to a change from the same words to the same words, in the same text."""
    for key, (before, _) in changed.items():
        log = sign_offs.of_circular(database, key) if before and before.documents else []
        if not (before and log):
            continue
        signed = _signed(before, Reviews(log), vocabulary)
        for heir in _back_from(key, changed):
            report, reviews = changed[heir][1], Reviews(sign_offs.of_circular(database, heir))
            for words, matter in _changes(report, vocabulary):
                if (entry := signed.get(words)) and not reviews.standing_for(matter):
                    sign_offs.carry(database, entry, heir, matter)
            file_in_trays(database, heir, report)


def _signed(report: Report, reviews: Reviews, vocabulary: Vocabulary) -> dict[Words, SignOff | None]:
    alike: dict[Words, list[SignOff | None]] = {}
    for words, matter in _changes(report, vocabulary):
        alike.setdefault(words, []).append(reviews.standing_for(matter))
    return {words: sign_offs.last_word(entries) for words, entries in alike.items()}


def _changes(report: Report, vocabulary: Vocabulary) -> Iterator[tuple[Words, Matter]]:
    for document in report.documents:
        for one in document.sections:
            if one.severity != "routine":
                words = tuple(vocabulary.key(side.text) if side else "" for side in (one.old, one.new))
                yield words, of_section(document, one)


def _back_from(key: str, changed: Mapping[str, tuple[Report | None, Report]]) -> list[str]:
    """The text itself, and those of its earlier versions that have just come."""
    line = [key]
    for one in line:
        earlier = {document.old_key for document in changed[one][1].documents} - set(line)
        line += [other for other in changed if other in earlier and not changed[other][0]]
    return line
