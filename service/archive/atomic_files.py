"""Write a file so that it is whole or not there, even if the power goes."""

import os
import time
from collections.abc import Generator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

_UNFINISHED = ".circdiff-tmp"
_AN_HOUR = 3600


def write_whole(path: Path, data: bytes) -> None:
    with written_whole(path) as file:
        file.write(data)


@contextmanager
def written_whole(path: Path) -> Generator[IO[bytes]]:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.urandom(8).hex()}{_UNFINISHED}")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    # The new name must reach the disk too. Windows cannot open a folder, and does not need this.
    with suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def sweep_drafts(folder: Path) -> None:
    """Remove what a killed process left unfinished. A fresh draft may be another process's."""
    for draft in folder.rglob(f".*{_UNFINISHED}"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _AN_HOUR:
                draft.unlink()
