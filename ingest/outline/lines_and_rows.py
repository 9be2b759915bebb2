"""Blocks as the lines and rows that they were printed in, since a reader's paragraphs depend on the page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...model.base import Source
from ..broken_tables import settle_lines
from ..document import Block, Paragraph, Printed, Row, Table, text_of
from .clause_marks import is_a_mark

_FEWEST_LINES = 3


@dataclass(slots=True, eq=False)
class Item:
    """A printed line, a paragraph that was never broken into lines, or a row of a `table`.

    `block` is the place of the block that it came from, and `notes` are the footnotes that it cites.
    """

    cells: list[str]
    source: Source
    block: int
    printed: Printed | None = None
    table: Table | None = None
    notes: list[str] = field(default_factory=list[str])

    @property
    def text(self) -> str:
        cells = self.cells
        return cells[0] if len(cells) == 1 else " ".join(filter(None, cells))

    @property
    def page(self) -> int:
        return self.source.page or 0

    @property
    def em(self) -> float:
        return self.printed.em if self.printed else 0


def items_of(blocks: Sequence[Block]) -> list[Item]:
    """The piece of a table on a new page is a table too, whatever it would be taken for alone."""
    items: list[Item] = []
    last_row: Item | None = None
    for at, block in enumerate(blocks):
        if isinstance(block, Paragraph) and block.source.part == "page header":
            continue
        top = block.rows[0] if isinstance(block, Table) and block.rows else None
        is_a_piece = bool(
            top and last_row and top.new_page and not top.printed and top.source.page == last_row.page + 1
        )
        items += [item for item in _items(block, at, is_a_piece=is_a_piece) if item.text]
        if top:
            last_row = items[-1] if items and items[-1].table else None
    return items


def _items(block: Block, at: int, *, is_a_piece: bool = False) -> Iterator[Item]:
    if isinstance(block, Paragraph):
        yield from (
            _lines(block.printed, at)
            if _has_the_words(block.printed, block.text)
            else [Item([block.text], block.source, at)]
        )
    elif (is_a_piece and block.width > 1) or not _is_prose(block):
        yield from (Item(_cells(row), row.source, at, table=block) for row in settle_lines(block).rows)
    else:
        for row in block.rows:
            # A table that was found inside a cell took its words out of the printed lines around it.
            is_whole = _has_the_words(row.printed, row.text)
            yield from _lines(row.printed, at) if is_whole else _boxed(row, at)


def _has_the_words(lines: Sequence[Printed], text: str) -> bool:
    """False if markup, a header or a table was taken out of the text after its lines were joined."""
    printed = " ".join([line.text for line in lines])
    return bool(lines) and (printed == text or len("".join(printed.split())) == len("".join(text.split())))


def _lines(lines: Sequence[Printed], at: int) -> list[Item]:
    return [Item([" ".join(line.text.split())], line.source, at, line) for line in lines]


def _is_prose(table: Table) -> bool:
    """True for a box round paragraphs, and for clauses whose numbers stand in a column of their own."""
    if not any(row.filled for row in table.rows):
        return True
    tabular = sum(not all(is_a_mark(cell.shown) for cell in row.filled[:-1]) for row in table.rows)
    if table.rows[0].printed:
        # The stretched spaces of a few justified lines may fall under one another.
        run_on = sum(row.text[:1].islower() for row in table.rows if len(row.filled) > 1)
        is_few = tabular < _FEWEST_LINES or tabular * 3 <= len(table.rows) or run_on * 2 >= tabular
        return is_few or any("....." in row.text for row in table.rows)
    is_counted = all(row.filled[0].shown.isdecimal() for row in table.rows if row.filled)
    return not (tabular or is_counted) and all(len(row.filled) <= 2 for row in table.rows)


def _boxed(row: Row, at: int) -> Iterator[Item]:
    mark = "".join(f"{cell.shown} " for cell in row.filled[:-1])
    for part in row.filled[-1].parts if row.filled else ():
        if isinstance(part, str):
            yield Item([" ".join(f"{mark}{part}".split())], row.source, at)
        else:
            yield from [Item([mark.strip()], row.source, at), *_items(part, at)]
        mark = ""


def _cells(row: Row) -> list[str]:
    texts = (
        [part if isinstance(part, str) else text_of([part]) for part in cell.parts] for cell in row.cells
    )
    return [" ".join(" ".join(parts).split()) for parts in texts]
