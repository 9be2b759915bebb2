"""Dates in figures, in a notice that shows itself to put the month first."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from ..model.dates import MONTHS, month_first_date
from .document import Block, Cell, Paragraph, Table

_IN_FIGURES = re.compile(r"(?<![\w/.-])(\d\d?)([/-])(\d\d?)\2((?:19|20)\d\d)(?![\d/])")


def proof_of_month_first(text: str) -> str | None:
    """A date that can only be month first, provided that none can only be day first."""
    proof = month_first_date(text)
    is_mixed = proof and any(int(found[1]) > len(MONTHS) for found in _IN_FIGURES.finditer(text))
    return None if is_mixed else proof


def with_months_named(blocks: Sequence[Block]) -> list[Block]:
    """04/01/2031 becomes April 1, 2031, which can be read in only one way."""
    return [
        Paragraph(_named(block.text), block.source, tuple(map(_named, block.lines)))
        if isinstance(block, Paragraph)
        else _table(block)
        for block in blocks
    ]


def _table(table: Table) -> Table:
    return replace(table, rows=[replace(row, cells=list(map(_cell, row.cells))) for row in table.rows])


def _cell(cell: Cell) -> Cell:
    parts = [_named(part) if isinstance(part, str) else _table(part) for part in cell.parts]
    return replace(cell, parts=parts, cover=cell.cover and _cell(cell.cover))


def _named(text: str) -> str:
    def spelt(found: re.Match[str]) -> str:
        with suppress(ValueError):
            day = date(int(found[4]), int(found[1]), int(found[3]))
            return f"{MONTHS[day.month - 1]} {day.day}, {day.year}"
        return found[0]

    return _IN_FIGURES.sub(spelt, text)
