"""A specification as a mapping in which only what bears meaning is left, all of it under stable keys."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...model.circular import Field, Grid, Spec
from ...model.quantities import figure_key
from ...model.vocabulary import Vocabulary


class KeyedGrid(NamedTuple):
    """A table's head, and its other rows under keys that do not depend on their order."""

    head: Grid
    rows: dict[str, list[str]]

    def column_name(self, column: int) -> str:
        return next(
            (row[column] for row in reversed(self.head) if row[column:] and row[column]),
            f"column {column + 1}",
        )


def keyed_grid(grid: Grid, vocabulary: Vocabulary) -> KeyedGrid:
    """A row is known by its first cell and by the last row above it that spans the table."""
    depth = next((index for index, row in enumerate(grid) if index and row[0]), min(len(grid), 1))
    rows: dict[str, list[str]] = {}
    seen: Counter[str] = Counter()
    part = first = ""
    for row in grid[depth:]:
        first = vocabulary.key(row[0]) or first
        part = first if len(row) > 1 and not any(row[1:]) else part
        seen[name := f"{part}|{first}"] += 1
        rows[f"{name}|{seen[name]}"] = row
    return KeyedGrid(grid[:depth], rows)


def head_text(grid: KeyedGrid) -> str:
    """Formats disagree on which place a merged head stands in, so the head is compared as one text."""
    return " | ".join(cell for row in grid.head for cell in row if cell)


def notes_text(notes: Sequence[str]) -> str:
    return "\n".join(notes)


def normal_field(field: Field, vocabulary: Vocabulary) -> dict[str, Any]:
    grids = [keyed_grid(grid, vocabulary) for grid in field.tables]
    return {
        "text": vocabulary.key(field.text),
        "terms": {name: figure_key(value) for name, value in field.terms.items()},
        "notes": vocabulary.key(notes_text(field.notes)),
        "tables": {
            index: {
                "head": vocabulary.key(head_text(grid)),
                "rows": {
                    name: {column: key for column, cell in enumerate(row) if (key := vocabulary.key(cell))}
                    for name, row in grid.rows.items()
                },
            }
            for index, grid in enumerate(grids)
        },
    }


def normal_fields(spec: Spec, vocabulary: Vocabulary) -> dict[str, dict[str, Any]]:
    return {key: normal_field(field, vocabulary) for key, field in spec.fields.items()}
