"""Clauses laid out as paragraphs and tables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model.circular import Grid, Section
from .markup import legible
from .revisions import TABLE, words_of

_DEEPEST = 6
_DEEPEST_HEADING = 3
_LONGEST_HEADING = 200
# In twentieths of a point: a level's indent, the least room for a number, and that for each character of it.
_STEP = 340
_NUMBER = 567
_CHARACTER = 115


class Look(NamedTuple):
    style: str = "Clause"
    indent: int = 0
    hanging: int = 0

    @property
    def layout(self) -> str:
        return f'<w:ind w:left="{self.indent}" w:hanging="{self.hanging}"/>' if self.indent else ""


class Flow:
    """Clauses as one text, in which a line is a paragraph and one character stands for each table.

    `looks` are by the place of a line's end. `words` leave out what only parts one cell from the next.
    """

    def __init__(self, sections: Sequence[Section]) -> None:
        self.text = ""
        self.looks: dict[int, Look] = {}
        self.tables: dict[int, Grid] = {}
        self.words: list[str] = []
        for section in sections:
            self._add(section)

    @property
    def number(self) -> str:
        """That of the first clause, with the tab that follows it."""
        return self.text[: self.text.partition("\n")[0].find("\t") + 1]

    def _add(self, section: Section) -> None:
        number, blocks = _tidy(section.number or ""), list(_blocks(section))
        if number and blocks and isinstance(grid := blocks[0], list) and len(grid) == 1:
            # The number of a clause that is one row is the row's serial number.
            number, blocks[0] = "", [[number, *grid[0]]]
        first = str(blocks.pop(0)) if blocks and isinstance(blocks[0], str) else ""
        line = f"{number}\t{first}" if number else first
        depth = min(section.depth, _DEEPEST)
        hanging = max(_NUMBER, _CHARACTER * (len(number) + 1)) if number else 0
        indent = _STEP * depth + hanging if number else depth and _STEP * (depth - 1) + _NUMBER
        is_heading = _is_heading(first, section)
        style = f"Heading{min(depth + 1, _DEEPEST_HEADING)}" if is_heading else "Clause"
        self._line(line, Look(style, indent, hanging))
        for block in blocks:
            if isinstance(block, str):
                self._line(block, Look(indent=0 if is_heading and not depth else indent))
            else:
                self._table(block)

    def _line(self, line: str, look: Look) -> None:
        if line:
            self.looks[len(self.text) + len(line)] = look
            self.text += f"{line}\n"
            self.words += words_of(line)

    def _table(self, grid: Grid) -> None:
        """One that a page break cut in two is one table."""
        self.words += words_of(" ".join(cell for row in grid for cell in row))
        if last := self.tables.get(len(self.text) - 1):
            last += grid
        else:
            self.tables[len(self.text)] = list(grid)
            self.text += TABLE


def _is_heading(line: str, section: Section) -> bool:
    heading = _tidy(section.heading or "")
    if not line:
        return bool(section.number) and not section.depth and not section.tables
    return (
        words_of(line.strip(" .:-–—")) == words_of(heading.strip(" .:-–—")) and len(line) <= _LONGEST_HEADING
    )


def _blocks(section: Section) -> Iterator[str | Grid]:
    """Its paragraphs, and each table in the place of the lines that give its rows.

    A clause that is one row of a long table has that table's head in its grid, and not in its text.
    """
    rest = f"\n{_lines(section.text)}\n"
    for grid in section.tables:
        for rows in (grid, grid[1:]):
            lines = _lines("\n".join(" | ".join(filter(None, row)) for row in rows))
            before, found, after = rest.partition(f"\n{lines}\n")
            if lines and found:
                yield from filter(None, before.split("\n"))
                yield [row for row in rows if row]
                rest = f"\n{after}"
                break
    yield from filter(None, rest.split("\n"))


def _lines(text: str) -> str:
    return "\n".join(filter(None, map(_tidy, text.split("\n"))))


def _tidy(text: str) -> str:
    return legible(" ".join(text.split()))
