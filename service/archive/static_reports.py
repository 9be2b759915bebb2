"""Write the reports that are due, and the index page."""

import hashlib
import re
from datetime import date
from functools import partial
from pathlib import Path

from ...model.outcomes import Decision
from ...reports import render
from ...reports.formats import with_evidence
from .atomic_files import write_whole
from .database import archive_errors
from .evidence_cutter import Cutter
from .lookup.queries import listing
from .store import Archive

_NEEDS_ATTENTION = ("material", "wording")
_IN_THE_INDEX = 1000


def file_name(key: str) -> str:
    """Safe on any file system. The digest keeps apart numbers that differ only in punctuation."""
    return (
        f"{re.sub(r'[^A-Za-z0-9]+', '-', key).strip('-')[:80]}-{hashlib.sha256(key.encode()).hexdigest()[:6]}"
    )


def mark_missing_reports(archive: Archive, folder: Path) -> None:
    """So that a new or an emptied folder of reports is filled."""
    with archive.session(writes=True):
        rows = archive.db.execute(
            "SELECT key FROM circulars WHERE attention IN (?, ?)", _NEEDS_ATTENTION
        ).fetchall()
        missing = [
            (key,) for (key,) in rows if not all(path.exists() for path in _paths(folder, key).values())
        ]
        archive.db.executemany("UPDATE circulars SET is_unwritten = 1 WHERE key = ?", missing)


def write_reports(archive: Archive, folder: Path, cutter: Cutter, most: int = 20) -> int:
    """Returns how many were due. A report stays due until both of its files are whole on disk."""
    with archive.session():
        due = archive.db.execute(
            "SELECT key, attention, report, digest FROM circulars WHERE is_unwritten LIMIT ?", (most,)
        ).fetchall()
    for key, attention, body, digest in due:
        paths = _paths(folder, key)
        with archive_errors(folder):
            if attention in _NEEDS_ATTENTION or paths["html"].exists():
                with archive.session():
                    report = archive.report(key).but(as_of=date.today())
                write_whole(paths["json"], render(report, "json").encode())
                write_whole(paths["html"], with_evidence(report, partial(cutter.cut, archive)).encode())
        with archive.session(writes=True):
            # Another writer may have changed the report meanwhile; it is then still due.
            archive.db.execute(
                "UPDATE circulars SET is_unwritten = 0 WHERE key = ? AND report = ? AND digest = ?",
                (key, body, digest),
            )
    return len(due)


def write_index(archive: Archive, folder: Path) -> None:
    """It is written only when a file arrives, so it leaves out the outcomes, which would soon be stale."""
    found = listing(archive, limit=_IN_THE_INDEX)
    with archive_errors(folder):
        pages = [_paths(folder, one.key)["html"] for one in found.circulars]
        linked = [
            one.but(report=page.name if page.exists() else None, outcome=None, decision=Decision())
            for one, page in zip(found.circulars, pages, strict=True)
        ]
        write_whole(
            folder / "index.html", render(found.but(circulars=linked, alerts_waiting=0), "html").encode()
        )


def _paths(folder: Path, key: str) -> dict[str, Path]:
    return {format: folder / f"{file_name(key)}.{format}" for format in ("json", "html")}
