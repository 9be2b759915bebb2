"""Which files of a watched folder are new and have stopped changing."""

import os
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .whole_files import files_in, path_key, stamp_of


@dataclass(slots=True)
class _Waiting:
    stamp: str
    since: float
    changes: int = 0


class Inbox:
    """An event only says when to look. What is there is decided by looking, so no event need be trusted."""

    def __init__(
        self,
        folder: Path,
        skip: Sequence[Path],
        done: dict[str, str | None],
        settle: float,
        tell: Callable[[str], None],
    ) -> None:
        self._folder, self._skip, self._done, self._settle, self._tell = folder, skip, done, settle, tell
        self._waiting: dict[Path, _Waiting] = {}
        self._taken: set[Path] = set()
        self._complaints: set[str] = set()
        self.links: Sequence[Path] = ()

    @property
    def is_reachable(self) -> bool:
        return not self._complaints

    @property
    def fault(self) -> str | None:
        return min(self._complaints, default=None)

    def has_waiting(self, most_changes: int) -> bool:
        return any(one.changes <= most_changes for one in self._waiting.values())

    def scan(self) -> None:
        errors: list[OSError] = []
        links: list[Path] = []
        # The folder's own name may be a link, and may be turned to another folder.
        for path in files_in(Path(os.path.realpath(self._folder)), self._skip, errors.append, links.append):
            self._consider(path)
        self.links = links
        complaints = {f"Cannot look in {error.filename}: {error.strerror}" for error in errors}
        for complaint in sorted(complaints - self._complaints):
            self._tell(complaint)
        self._complaints = complaints

    def take(self) -> Path | None:
        """A file that has settled. It is not offered again until it is released."""
        for path, waiting in list(self._waiting.items()):
            if time.monotonic() - waiting.since < self._settle:
                continue
            if stamp_of(path) == waiting.stamp:
                del self._waiting[path]
                self._taken.add(path)
                return path
            self._consider(path)
        return None

    def release(self, path: Path, stamp: str | None) -> None:
        """With the stamp that was dealt with; with None, the next scan offers it again."""
        self._taken.discard(path)
        if stamp:
            self._done[path_key(path)] = stamp
            self._consider(path)

    def _consider(self, path: Path) -> None:
        stamp, waiting = stamp_of(path), self._waiting.get(path)
        if stamp is None or path in self._taken or self._done.get(path_key(path)) == stamp:
            self._waiting.pop(path, None)
        elif not waiting or waiting.stamp != stamp:
            self._waiting[path] = _Waiting(stamp, time.monotonic(), waiting.changes + 1 if waiting else 0)
