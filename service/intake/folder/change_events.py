"""Hear of changes in a watched folder, and in all that its links lead to."""

import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .whole_files import identity_of, stamp_of

# In seconds.
_POLL = 2
_BETWEEN_CHECKS = 0.5


@dataclass(frozen=True, slots=True)
class FolderEvents:
    """`links` gives those that the last scan met. Changes in the folders to `skip` are no news."""

    folder: Path
    skip: Sequence[Path]
    links: Callable[[], Sequence[Path]]
    stirred: threading.Event

    def listen(self, stop: threading.Event, tell: Callable[[str], None]) -> None:
        """Set `stirred` whenever the folder may have changed, until `stop` is set."""
        try:
            while not stop.is_set():
                # A folder may go while it is being subscribed to.
                with suppress(FileNotFoundError):
                    self._listen_until_replaced(stop)
                self.stirred.set()
                stop.wait(_BETWEEN_CHECKS)
        except (OSError, RuntimeError) as error:
            tell(f"No events come from {self.folder} ({error}); polling instead.")
            self.poll(stop)

    def poll(self, stop: threading.Event) -> None:
        while not stop.wait(_POLL):
            self.stirred.set()

    def _listen_until_replaced(self, stop: threading.Event) -> None:
        """Events come from a folder and not from its name, so they end when the name leads elsewhere."""
        import watchfiles

        targets = self._targets()
        if not (roots := {os.path.realpath(path) for path in targets if identity_of(path) and path.is_dir()}):
            return
        batches = watchfiles.watch(  # pyright: ignore[reportUnknownMemberType]
            *roots,
            watch_filter=self._is_news,
            stop_event=stop,
            raise_interrupt=False,
            rust_timeout=int(_BETWEEN_CHECKS * 1000),
            yield_on_timeout=True,
        )
        for number, changes in enumerate(batches):
            # What came before the subscription began gave no event.
            if changes or not number:
                self.stirred.set()
            # A folder that is made again often gets the identity of the one that was removed.
            removed = {os.path.realpath(path) for kind, path in changes if kind == watchfiles.Change.deleted}
            if removed & roots or self._targets() != targets:
                return

    def _targets(self) -> dict[Path, object]:
        return {path: (identity_of(path), stamp_of(path)) for path in (self.folder, *self.links())}

    def _is_news(self, _: object, path: str) -> bool:
        return not any(Path(os.path.realpath(path)).is_relative_to(own) for own in self.skip)
