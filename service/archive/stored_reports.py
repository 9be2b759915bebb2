"""Reports as the archive keeps them: each changed clause of a long text in a row of its own.

A page that shows six of 800 changes then loads six.
"""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...model.base import digest
from ...model.errors import NotHeldError
from ...model.report import SEVERITIES, Report, SectionChange, Severity
from ...model.review import Matter
from ...reports.changes.matters_to_sign import of_section, section_matter
from .database import packed, unpacked

_GRAVEST_FIRST = "ORDER BY severity DESC, place"


class Stub(NamedTuple):
    """A changed clause without its words. `document` is its place among the report's documents."""

    place: int
    document: int
    severity: Severity
    matter: Matter


def store(database: sqlite3.Connection, key: str, report: Report) -> None:
    bare = report.but(documents=[one.but(sections=[]) for one in report.documents])
    database.execute(
        "UPDATE circulars SET report = ?, digest = ?, is_unwritten = 1 WHERE key = ?",
        (packed(bare), digest(report.model_dump_json()) if report.documents else "", key),
    )
    database.execute("DELETE FROM sections WHERE key = ?", (key,))
    database.executemany(
        "INSERT INTO sections VALUES (?, ?, ?, ?, ?, ?, ?)",
        [(key, place, *row) for place, row in enumerate(_rows(report))],
    )


def load(database: sqlite3.Connection, key: str, most: int | None = None) -> Report:
    """With `most`, only so many of its changed clauses, the gravest. The others are counted as left out."""
    bare = _bare(database, key)
    if not bare.documents:
        return bare
    query = f"SELECT place, document, body FROM sections WHERE key = ? {_GRAVEST_FIRST} LIMIT ?"
    return _filled(database, key, bare, database.execute(query, (key, -1 if most is None else most)))


def load_with(database: sqlite3.Connection, key: str, chosen: Sequence[Stub]) -> Report:
    query = "SELECT place, document, body FROM sections WHERE key = ? AND place = ?"
    rows = (database.execute(query, (key, one.place)).fetchone() for one in chosen)
    return _filled(database, key, _bare(database, key), rows)


def stubs(database: sqlite3.Connection, key: str, *, routine: bool = False) -> list[Stub]:
    """Those that need attention, or else the routine ones. The gravest first, then in the text's order."""
    query = (
        "SELECT place, document, severity, topic, words FROM sections "
        f"WHERE key = ? AND severity {'=' if routine else '>'} 0 {_GRAVEST_FIRST}"
    )
    return [
        Stub(place, document, SEVERITIES[severity], section_matter(topic, words))
        for place, document, severity, topic, words in database.execute(query, (key,))
    ]


def _bare(database: sqlite3.Connection, key: str) -> Report:
    row = database.execute("SELECT report FROM circulars WHERE key = ?", (key,)).fetchone()
    if not row:
        raise NotHeldError(f"the archive holds no circular {key}")
    return unpacked(Report, row[0])


def _rows(report: Report) -> Iterator[tuple[object, ...]]:
    for at, document in enumerate(report.documents):
        for change in document.sections:
            matter = of_section(document, change)
            yield at, SEVERITIES.index(change.severity), matter.topic, *matter.facts, packed(change)


def _filled(
    database: sqlite3.Connection, key: str, bare: Report, rows: Iterable[tuple[int, int, bytes]]
) -> Report:
    sections: list[list[SectionChange]] = [[] for _ in bare.documents]
    for _, document, body in sorted(rows):
        sections[document].append(unpacked(SectionChange, body))
    totals: list[Counter[Severity]] = [Counter() for _ in bare.documents]
    query = "SELECT document, severity, count(*) FROM sections WHERE key = ? GROUP BY severity, document"
    for document, severity, count in database.execute(query, (key,)):
        totals[document][SEVERITIES[severity]] = count
    return bare.but(
        documents=[
            one.but(sections=own, left_out=dict(total - Counter[Severity](change.severity for change in own)))
            for one, own, total in zip(bare.documents, sections, totals, strict=True)
        ]
    )
