"""Cut evidence out of the archive's originals, in limited workers."""

import threading
from collections import OrderedDict
from collections.abc import Sequence
from typing import Self

from ...ingest.pool import Limits, SharedPool
from ...ingest.readers.evidence import cut
from ...model.base import Source
from ...model.errors import NotHeldError, UnreadableError
from ...model.evidence import Cutting
from .store import Archive

_REMEMBERED = 1000


class Cutter:
    """For any thread. An original never changes, so what was cut from it is remembered."""

    def __init__(self, workers: int, limits: Limits | None = None) -> None:
        self._cut = SharedPool(cut, workers, limits)
        self._known: OrderedDict[Source, Cutting] = OrderedDict()
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cut.__exit__()

    def cut(self, archive: Archive, sources: Sequence[Source]) -> dict[Source, Cutting]:
        """A report is worth having without its pictures, so an original that fails is only left out."""
        with self._lock:
            found = {source: self._known[source] for source in sources if source in self._known}
        for digest in {source.original for source in sources if source.original and source not in found}:
            own = [source for source in sources if source.original == digest and source not in found]
            try:
                original = archive.fetch(digest)
                found |= dict.fromkeys(own, Cutting()) | self._cut(original.data, original.name, own)
            except (NotHeldError, UnreadableError):
                continue
        self._remember(found)
        return found

    def _remember(self, cuttings: dict[Source, Cutting]) -> None:
        with self._lock:
            for source, cutting in cuttings.items():
                self._known[source] = cutting
                self._known.move_to_end(source)
            while len(self._known) > _REMEMBERED:
                self._known.popitem(last=False)
