"""The files of one comparison, kept at hand to cut evidence from."""

from collections.abc import Sequence
from pathlib import Path

from ..model.base import Source
from ..model.circular import Circular
from ..model.errors import UnreadableError
from ..model.evidence import Cutting, hash_of, traced_to
from .files import attempt, name_of, read_bytes
from .readers.evidence import cut


class Originals:
    def __init__(self) -> None:
        self._files: dict[str, tuple[bytes, str]] = {}

    def trace(self, path: Path, circulars: Sequence[Circular]) -> list[Circular]:
        """The file's circulars, with sources that `cut` can follow. A pipe cannot be read a second time."""
        data = read_bytes(path) if path.is_file() else b""
        original = hash_of(data)
        self._files[original] = data, name_of(path)
        return [traced_to(original, one) for one in circulars]

    def cut(self, sources: Sequence[Source]) -> dict[Source, Cutting]:
        found: dict[Source, Cutting] = {}
        for original, (data, name) in self._files.items():
            cuttings = attempt(cut, data, name, [one for one in sources if one.original == original])
            found |= {} if isinstance(cuttings, UnreadableError) else cuttings
        return found
