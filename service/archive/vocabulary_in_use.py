"""The vocabulary that an archive was last given, so that a rebuild without it does not undo its work."""

from pathlib import Path

from ...ingest.files import load_vocabulary, read_bytes
from ...model.vocabulary import Vocabulary
from .atomic_files import write_whole
from .database import archive_errors

_FILE_NAME = "vocabulary.toml"


def vocabulary_of(folder: Path, named: Path | None = None) -> Vocabulary:
    """The one that is named; or else the archive's copy; or else the built-in one."""
    kept = folder / _FILE_NAME
    return load_vocabulary(named or (kept if kept.is_file() else None))


def remember_vocabulary(folder: Path, named: Path | None) -> None:
    if named:
        with archive_errors(folder):
            write_whole(folder / _FILE_NAME, read_bytes(named))
