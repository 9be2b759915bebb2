"""Read an archive's files again: after an upgrade, or when asked to."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ...ingest.pool import Job
from ...model.circular import Circular
from ...model.errors import UnreadableError
from ..archive.circular_keys import under_their_keys
from ..archive.database import archive_errors, now, unpacked
from ..archive.incoming.grown_files import was_cut_short
from ..archive.readings import Reading
from ..archive.records.actions import file_all_actions
from ..archive.records.sign_offs_after_an_upgrade import (
    carry_over,
    keys_by_original,
    note_former_keys,
    signed_matters,
)
from ..archive.store import UPLOADED, Archive, Arrival
from ..archive.timeline import DERIVED_FROM_READINGS
from .back_fill import Readers, add_files
from .folder.whole_files import NotNowError, pick_up

Progress = Callable[[Iterable[str], int], Iterable[str]]

_WHOLE_ORIGINALS = "SELECT hash, name FROM originals WHERE NOT is_partial"
# In bytes: enough to tell most files apart without reading them.
_GLANCE = 4096


def rebuild(archive: Archive, readers: Readers, progress: Progress) -> list[str]:
    """Read every original again, then replace all that is derived in one transaction. Sends no alerts.

    An original that cannot be read now keeps its old readings, and is among the problems returned.
    The reader's version is stored last, so that a rebuild that is cut short is done again.
    """
    _adopt_stray_originals(archive)
    restored = _wrongly_set_aside(archive)
    fresh, failures = _read_originals(archive, readers, progress, restored)
    with archive.session(writes=True):
        signed, keys = signed_matters(archive), keys_by_original(archive)
        for digest in restored.keys() & fresh.keys():
            archive.db.execute("UPDATE originals SET is_partial = 0 WHERE hash = ?", (digest,))
            archive.db.execute("INSERT OR IGNORE INTO outgrown VALUES (?)", (digest,))
        for digest, name in archive.db.execute(_WHOLE_ORIGINALS).fetchall():
            if digest in fresh and _loses_its_scan(archive, digest, fresh[digest]):
                failures.append(f"{name}: its scanned pages cannot be read here; its earlier reading is kept")
            elif digest in fresh:
                archive.replace_readings(digest, under_their_keys(fresh[digest], archive.timeline))
        note_former_keys(archive, keys)
        for table in DERIVED_FROM_READINGS:
            archive.db.execute(f"DELETE FROM {table}")
        archive.timeline.settle([key for (key,) in archive.db.execute("SELECT DISTINCT key FROM readings")])
        carry_over(archive, signed, keys)
        file_all_actions(archive.db)
    list(add_files(archive, list(_refused_files(archive)), readers, way="unrecorded"))
    archive.mark_as_read_again()
    return failures


def _wrongly_set_aside(archive: Archive) -> dict[str, str]:
    """Names by hash. Format 1 took every file that grew for a stalled copy."""
    with archive.session():
        rows = archive.db.execute("SELECT hash, name, is_partial FROM originals").fetchall()
        paths = [path for digest, _, _ in rows if (path := archive.original(digest)).is_file()]
        return {
            digest: name
            for digest, name, is_partial in rows
            if is_partial and archive.is_intact(digest) and _was_whole(archive.original(digest), paths)
        }


def _was_whole(original: Path, others: Iterable[Path]) -> bool:
    earlier = original.read_bytes()
    grown = (path.read_bytes() for path in others if path != original and _begins_with(path, earlier))
    return not any(was_cut_short(earlier, one) for one in grown)


def _begins_with(path: Path, start: bytes) -> bool:
    with path.open("rb") as file:
        return start.startswith(file.read(min(len(start), _GLANCE))) and path.read_bytes().startswith(start)


def _read_originals(
    archive: Archive, readers: Readers, progress: Progress, restored: dict[str, str]
) -> tuple[dict[str, list[Reading]], list[str]]:
    with archive.session():
        names = dict(archive.db.execute(_WHOLE_ORIGINALS).fetchall()) | restored
    fresh: dict[str, list[Reading]] = {}
    failures: list[str] = []

    def read() -> Iterator[str]:
        arrivals = (
            Arrival(name, archive.original(d).read_bytes())
            for d, name in names.items()
            if archive.is_intact(d)
        )
        for job, outcome in readers.run(Job(one, one.name, one.data) for one in arrivals):
            if isinstance(outcome, UnreadableError):
                failures.append(f"{outcome}; its earlier reading is kept")
            else:
                fresh[job.tag.hash] = outcome
            yield job.name

    with archive_errors(archive.folder):
        list(progress(read(), len(names)))
    return fresh, failures


def _loses_its_scan(archive: Archive, digest: str, readings: Sequence[Reading]) -> bool:
    """The archive may be opened on a machine that has no Tesseract."""
    was_scanned = archive.db.execute("SELECT 1 FROM readings WHERE hash = ? AND is_ocr", (digest,)).fetchone()
    if not was_scanned or any(one.is_ocr for one in readings):
        return False
    warnings = (warning for one in readings for warning in unpacked(Circular, one.body).warnings)
    return any("Tesseract" in warning.message for warning in warnings)


def _refused_files(archive: Archive) -> Iterator[Path]:
    """Those that still lie where they were. One that has changed since is news, and the watcher's."""
    with archive.session():
        refused = archive.db.execute("SELECT path, hash FROM files WHERE failure IS NOT NULL").fetchall()
    for path, digest in refused:
        with suppress(NotNowError):
            if not path.startswith(UPLOADED) and pick_up(Path(path)).hash == digest:
                yield Path(path)


def _adopt_stray_originals(archive: Archive) -> None:
    """With the database lost, the originals are all there is. Their names are lost with it."""
    with archive.session(writes=True):
        if not archive.db.execute("SELECT 1 FROM originals").fetchone():
            stray = [
                path.name
                for path in (archive.folder / "originals").glob("??/[!.]*")
                if archive.is_intact(path.name)
            ]
            archive.db.executemany(
                "INSERT INTO originals VALUES (?, ?, ?, 0)", [(one, one[:12], now()) for one in stray]
            )
