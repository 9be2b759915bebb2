"""A table that was found among printed lines."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .....model.base import Source
from ....document import Cell, Printed, Row, Table


class Found(NamedTuple):
    """It takes the place of the lines from `first` up to `end`."""

    first: int
    end: int
    table: Table


def table_of(
    heads: Sequence[str],
    source: Source,
    rows: Iterable[tuple[Sequence[str], Source]],
    doubt: str | None = None,
) -> Table:
    made = [Row([Cell.of(text) for text in cells], where) for cells, where in [(heads, source), *rows]]
    return Table(made, doubt, has_whole_heads=True)


def source_of_lines(lines: Sequence[Printed]) -> Source:
    return lines[0].source.through(*(line.source for line in lines[1:]))
