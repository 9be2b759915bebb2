"""Lay cells that span rows and columns out on a grid."""

from collections.abc import Iterable
from typing import NamedTuple

from ....model.base import Source
from ....model.limits import CELLS, SPAN
from ...document import Cell, Row, Table


class Spanning(NamedTuple):
    cell: Cell
    across: int = 1
    down: int = 1


def lay_out(rows: Iterable[tuple[list[Spanning], Source]]) -> Table | None:
    """The table, with every covered place pointing at the cell that covers it. None if it is empty."""
    laid: list[Row] = []
    covering: dict[int, tuple[Cell, int]] = {}
    width = 0
    for number, (spanning, source) in enumerate(rows):
        covering = {column: held for column, held in covering.items() if held[1] >= number}
        places = {column: Cell(cover=cell) for column, (cell, _) in covering.items()}
        column = 0
        for cell, across, down in spanning:
            while column in places:
                column += 1
            SPAN.check(column + across)
            for offset in range(max(1, across)):
                places[column + offset] = Cell(cover=cell) if offset else cell
                covering[column + offset] = (cell, number + down - 1)
        laid.append(
            Row([places.get(index) or Cell() for index in range(max(places, default=-1) + 1)], source)
        )
        width = max(width, len(laid[-1].cells))
        CELLS.check(width * len(laid))
    kept = [row for row in laid if row.filled]
    return Table(kept) if kept else None
