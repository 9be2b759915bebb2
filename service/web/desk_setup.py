"""Put a desk together, with its workers, and take it down again."""

from collections.abc import Generator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ...ingest.pool import SharedPool
from ...model.errors import CircdiffError
from ...model.vocabulary import Vocabulary
from ..alerts.queue import AlertRules
from ..archive.evidence_cutter import Cutter
from ..archive.readings import read_for_archive
from ..archive.store import DATABASE, Archive
from ..intake.folder.watcher import enough_workers
from ..review import accounts
from ..settings import Settings
from .desk import Desk, Reach


@contextmanager
def open_desk(
    folder: Path,
    vocabulary: Vocabulary,
    settings: Settings,
    rules: AlertRules,
    reach: Reach,
    watched: Path | None = None,
) -> Generator[Desk]:
    """Raises CircdiffError if others could reach it and there is no account."""
    if not reach.is_private and not _has_accounts(folder):
        raise CircdiffError("others can reach the desk only once there is an account: circdiff user add NAME")
    with (
        # While one connection is open, SQLite does not fold its log away at the end of every request.
        Archive(folder, vocabulary),
        SharedPool(
            partial(read_for_archive, vocabulary=vocabulary), enough_workers(), settings.limits
        ) as read,
        Cutter(enough_workers(), settings.limits) as cutter,
    ):
        yield Desk(
            folder,
            vocabulary,
            read,
            cutter,
            rules,
            accounts.system_user(),
            settings.upload_megabytes,
            reach,
            watched,
        )


def _has_accounts(folder: Path) -> bool:
    if not (folder / DATABASE).is_file():
        return False
    with Archive(folder) as archive:
        return bool(accounts.names(archive))
