"""What a file is cut into: each circular's share of it, with its header."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.base import Caution
from ...model.circular import Section
from ..document import Block, Document
from ..header import Header


class LongText(NamedTuple):
    """A master circular or a rule book. Its standing rules and quoted circulars are no news."""

    sections: list[Section]
    title: str | None
    has_letter: bool = False


@dataclass(slots=True)
class Part:
    """One circular's share of a file. `letterhead` is what stands around its header and on its pages' edges.

    `month_first` is a date in it that shows all its dates in figures to have the month first.
    `whole` is a letter with its header, for when it proves to be another's annexure.
    `long_text` is the master circular or rule book that it covers.
    """

    header: Header
    opening: Block
    blocks: list[Block]
    letterhead: list[str] = field(default_factory=list[str])
    has_letter: bool = True
    month_first: str | None = None
    whole: list[Block] = field(default_factory=list[Block])
    warnings: list[Caution] = field(default_factory=list[Caution])
    long_text: LongText | None = None


@dataclass(slots=True)
class CutFile:
    """A file whose headers have all been read. Of a long text, `document` and `parts` hold only the cover.

    `quoted` are the parts of each earlier mail that it quotes.
    """

    document: Document
    parts: list[Part]
    long_text: LongText | None = None
    quoted: list[list[Part]] = field(default_factory=list[list[Part]])
    attached: list["CutFile"] = field(default_factory=list["CutFile"])
