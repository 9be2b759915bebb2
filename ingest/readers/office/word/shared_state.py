"""What all parts of one Word file share while it is read, and the account of what was left out."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from .....model.base import Caution, Source
from .....model.errors import UnreadableError
from ....document import Block, Document
from .list_labels import Numbering
from .markup import Element, attribute, find_all
from .package import Package
from .styles import Styles

ReadFile = Callable[[bytes, str], Document]

_MOST_PLACES = 5


class Place(NamedTuple):
    """Where text stands: its name for a person, the colour behind it, and its table's style."""

    name: str
    ground: str
    table_style: tuple[Element, ...] = ()


ReadBlocks = Callable[[Element, Place], list[Block]]


class Reading:
    """`read_file` reads a file that this one holds."""

    def __init__(self, package: Package, file: str, read_file: ReadFile) -> None:
        self.package, self.file, self.read_file = package, file, read_file
        if not (main := package.linked("", "officeDocument")):
            raise UnreadableError(file, "the Word file is corrupt: its text is missing")
        self.main = main[0]
        self.styles = Styles(package.linked_xml(self.main, "styles"))
        self.numbering = Numbering(package.linked_xml(self.main, "numbering"), self.styles)
        self.notes = {
            (kind, attribute(note, "w:id")): (part, note)
            for kind in ("footnote", "endnote", "comment")
            for part in package.linked(self.main, f"{kind}s")
            for note in find_all(package.xml(part), f"w:{kind}")
        }
        self.marks: dict[tuple[str, str], str] = {}
        self.pictures: dict[tuple[str, tuple[float, ...]], list[Block]] = {}
        self.attachments: list[Document] = []
        self.cautions: list[Caution] = []
        self._places: dict[tuple[str, str], dict[str, None]] = {}

    @cached_property
    def stores(self) -> list[Element]:
        """The data that content controls can be bound to."""
        kinds = ((self.main, "customXml"), ("", "core-properties"), ("", "extended-properties"))
        return [self.package.xml(part) for owner, kind in kinds for part in self.package.linked(owner, kind)]

    def source(self, place: Place) -> Source:
        return Source(file=self.file, part=place.name)

    def unread(self, what: str, place: Place, code: str = "unread_content") -> None:
        self._places.setdefault((code, f"{what} was not read"), {})[place.name] = None

    def hidden(self, what: str, place: Place) -> None:
        self._places.setdefault(("hidden_text", f"{what} was left out"), {})[place.name] = None

    def warnings(self) -> list[Caution]:
        """One warning for each kind of thing, with its first few places."""
        own = [
            Caution(code=code, message=f"In {self.file}, {what} ({_listed(list(places))}).")
            for (code, what), places in self._places.items()
        ]
        return list(dict.fromkeys([*own, *self.cautions]))


def _listed(places: list[str]) -> str:
    more = len(places) - _MOST_PLACES
    return "; ".join(places[:_MOST_PLACES]) + (f"; and {more} more" if more > 0 else "")
