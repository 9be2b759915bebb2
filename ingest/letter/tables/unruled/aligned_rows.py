"""Make whole rows of the lines of an aligned table."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from .....model.base import Source
from ....broken_tables import rejoined, runs_on
from ....document import Printed
from .aligned_lines import has_values, is_in_first_column, letter_width
from .cell_candidates import as_one_piece
from .found_table import source_of_lines
from .spanning_heads import Extent, split_among, under


def whole_rows(
    body: Sequence[Printed], groups: Sequence[Printed], columns: Sequence[Extent]
) -> Iterator[tuple[list[str], Source]]:
    """Each line among `groups` is a row of its own, with all its words in the first cell."""
    for is_group, lines in groupby(body, key=groups.__contains__):
        if is_group:
            yield from (([line.text, *[""] * (len(columns) - 1)], line.source) for line in lines)
        else:
            yield from ((_cells(row, columns), source_of_lines(row)) for row in _rows(list(lines), columns))


def _placed(line: Printed, columns: Sequence[Extent]) -> list[str]:
    spans = list(line.spans)
    if len(spans) < len(columns):
        spans = [part for span in spans for part in split_among(span, columns)]
    if len(spans) == len(columns):
        return [span.text for span in spans]
    places = [under(span, columns)[0] for span in spans]
    return [
        " ".join(span.text for span, place in zip(spans, places, strict=True) if place == at)
        for at in range(len(columns))
    ]


def _rows(body: Sequence[Printed], columns: Sequence[Extent]) -> list[list[Printed]]:
    """A line with no values of its own goes with the row above, unless it opens the one below."""
    rows: list[list[Printed]] = []
    for at, line in enumerate(body):
        below = body[at + 1] if at + 1 < len(body) else None
        is_apart = not rows or (line.gap and (has_values(line) or _is_valued(rows[-1])))
        is_grouped = len(rows) > 1 and len(rows[0]) == len(rows[0][0].spans) == 1
        is_apart = is_apart or (is_grouped and len(line.spans) == 1 and line.text[0].isupper())
        if is_apart or _opens_a_row(rows[-1], line, below, columns):
            rows.append([line])
        else:
            rows[-1].append(line)
    return rows


def _is_valued(row: Sequence[Printed]) -> bool:
    return any(map(has_values, row))


def _opens_a_row(
    row: Sequence[Printed], line: Printed, below: Printed | None, columns: Sequence[Extent]
) -> bool:
    above, cells = _cells(row, columns), _placed(line, columns)
    pairs = [(a, b) for a, b in zip(above, cells, strict=True) if b]
    if not _is_valued(row):
        is_a_group = not any(above[1:]) and _would_have_fitted(row[-1], line, columns)
        return is_a_group or (all(above) and all(cells))
    if not any(cells[1:]) and _would_have_fitted(row[-1], line, columns):
        return True
    if has_values(line):
        figures = [(a, b) for a, b in pairs if as_one_piece(b).is_value]
        is_rest = all(runs_on(a, b) or (a and not as_one_piece(a).is_value) for a, b in figures)
        return (
            all(cells) or not is_rest or bool(cells[0] and not above[-1] and not runs_on(above[0], cells[0]))
        )
    if all(cells) and not any(runs_on(a, b) for a, b in pairs) and len(cells) > 2:
        return True
    if not below or below.gap or not has_values(below) or not cells[0] or runs_on(above[0], cells[0]):
        return False
    name = _placed(below, columns)[0]
    return (
        not name
        or runs_on(cells[0], name)
        or name.startswith("(")
        or (len(row) > 1 and not has_values(row[0]))
    )


def _would_have_fitted(above: Printed, line: Printed, columns: Sequence[Extent]) -> bool:
    """True if the line's first word had room in the name above, and so is no part of it."""
    name, word = above.spans[0], line.text.split()[0]
    is_fresh = word[0].isupper() and not runs_on(name.text, word) and is_in_first_column(line, columns)
    return is_fresh and name.right + (len(word) + 1) * letter_width(above) <= columns[0][1]


def _cells(row: Sequence[Printed], columns: Sequence[Extent]) -> list[str]:
    cells = [""] * len(columns)
    for line in row:
        cells = [
            rejoined(a, b) if a and b else a or b for a, b in zip(cells, _placed(line, columns), strict=True)
        ]
    return cells
