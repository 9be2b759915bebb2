"""What every reader makes of a file: paragraphs and tables, each with a source."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..model.base import Caution, Source


class Span(NamedTuple):
    """Words with no wide gap between them."""

    text: str
    left: float
    right: float


class Printed(NamedTuple):
    """A line as it stood on the page. With `gap`, a blank line or a rule stood above it.

    `em` is the size of its type and `margin` where lines wrap, both in the unit of the spans.
    """

    spans: tuple[Span, ...]
    source: Source
    gap: bool
    em: float = 0
    margin: float = 0

    @property
    def text(self) -> str:
        spans = self.spans
        return spans[0].text if len(spans) == 1 else " ".join([span.text for span in spans])


@dataclass(slots=True)
class Paragraph:
    """`lines` are the printed lines that were joined into it, with their inner spacing, where it had any."""

    text: str
    source: Source
    lines: tuple[str, ...] = field(default=(), compare=False)
    printed: tuple[Printed, ...] = field(default=(), compare=False, repr=False)


@dataclass(slots=True)
class Cell:
    """Paragraphs and nested tables in order. A place that a merged cell covers is empty and has a `cover`."""

    parts: list[str | Table] = field(default_factory=list["str | Table"])
    cover: Cell | None = None

    @classmethod
    def of(cls, text: str) -> Cell:
        return cls([text] if text else [])

    @property
    def text(self) -> str:
        return "\n".join([part for part in self.parts if isinstance(part, str)])

    @property
    def shown(self) -> str:
        """On one line, what a reader sees at this place, even if a merged cell put it there."""
        return " ".join((self.cover or self).text.split())

    @property
    def tables(self) -> list[Table]:
        return [part for part in self.parts if isinstance(part, Table)]


class Placement(NamedTuple):
    """Where a printed line stands. `level` counts in lines; `full` if its last cell had to wrap.

    With `is_crowded`, where its first cell ends and its second begins is a guess.
    """

    level: float
    gap: bool
    full: bool
    is_crowded: bool = False


@dataclass(slots=True)
class Row:
    """With a `placement` this is one printed line of a table without rules, and not yet a row of it."""

    cells: list[Cell]
    source: Source
    new_page: bool = False
    placement: Placement | None = None
    printed: tuple[Printed, ...] = field(default=(), compare=False, repr=False)
    doubt: str | None = None

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.parts]

    @property
    def text(self) -> str:
        return " ".join(cell.shown for cell in self.filled)


@dataclass(slots=True)
class Table:
    """`doubt` says, in plain words, why its heads or cells are a guess.

    With `has_whole_heads`, its first row is all its heads. `title` repeats a line that stands above it.
    """

    rows: list[Row]
    doubt: str | None = None
    has_whole_heads: bool = False
    title: str = ""

    @property
    def source(self) -> Source:
        return source_of(self.rows)

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    def grid(self, *, in_full: bool = False) -> list[list[str]]:
        """Each cell's own text, a table inside it run in, without empty rows and columns.

        With `in_full`, a merged cell's text stands in each of its places, unless it is a row's only text.
        """
        filled = [row for row in self.rows if row.filled]
        rows = [[_flat(cell) for cell in row.cells] for row in filled]
        used = sorted({index for row in rows for index, text in enumerate(row) if text})
        for at, row in enumerate(filled if in_full else ()):
            shown = [cell.cover or cell for cell in row.cells]
            if len({id(cell) for cell in shown if cell.parts}) > 1:
                rows[at] = [_flat(cell) for cell in shown]
        return [[row[index] if index < len(row) else "" for index in used] for row in rows]


Block = Paragraph | Table


class Envelope(NamedTuple):
    """What an e-mail says of itself, outside its text."""

    sender: str
    date: str
    subject: str


@dataclass(slots=True)
class Document:
    """`furniture` is what ran along the pages' edges. `attachments` are a ZIP's or an e-mail's files.

    `quoted` are the earlier mails that an e-mail quotes or forwards in its text, the latest first.
    """

    file: str
    blocks: list[Block] = field(default_factory=list[Block])
    furniture: list[str] = field(default_factory=list[str])
    attachments: list[Document] = field(default_factory=list["Document"])
    warnings: list[Caution] = field(default_factory=list[Caution])
    is_web_page: bool = False
    envelope: Envelope | None = None
    quoted: list[Document] = field(default_factory=list["Document"])


def source_of(rows: Sequence[Row]) -> Source:
    return rows[0].source.through(*(row.source for row in rows[1:]))


def text_of(blocks: Iterable[Block]) -> str:
    """All the words of the blocks, a line for each paragraph and row."""
    return "\n".join(
        block.text if isinstance(block, Paragraph) else "\n".join(" ".join(row) for row in block.grid())
        for block in blocks
    )


def _flat(cell: Cell) -> str:
    return " ".join(" ".join([p if isinstance(p, str) else text_of([p]) for p in cell.parts]).split())


def squeezed(text: str) -> str:
    return "".join(text.split()).casefold()
