"""What one line of an aligned table holds, and where it stands."""

import re
from collections.abc import Sequence
from itertools import pairwise

from .....model.dates import MONTHS
from .....model.quantities import any_of
from ....document import Printed, Span
from .cell_candidates import as_one_piece, has_verb, is_prose, pieces_of
from .spanning_heads import Extent, under

MARKER = re.compile(r"\(?(?:\d{1,2}(?:\.\d{1,2})*|[a-zA-Z]|[ivx]+)[.)]?|[^\w\s]{1,3}")
_A_MONTH = re.compile(rf"{any_of(MONTHS)}$")


def is_value(span: Span) -> bool:
    """Also with a word or two about it, as in "Minimum 4%"."""
    pieces = pieces_of(span.text)
    return as_one_piece(span.text).is_value or (
        len(pieces) < 5 and any(one.kind == "figure" for one in pieces)
    )


def has_values(line: Printed) -> bool:
    spans = line.spans
    if len(spans) < 2 or is_an_item(line) or any(span.text.startswith(":") for span in spans):
        return False
    if any(_A_MONTH.search(a.text) and re.match(r"20[1-3]\d\b", b.text) for a, b in pairwise(spans)):
        return False  # a stray space inside a date
    is_a_grid = len(spans) > 2 and all(_has_a_figure(span) for span in spans[-2:])
    return any(map(is_value, spans[1:])) or (is_a_grid and not has_verb(line.text))


def _has_a_figure(span: Span) -> bool:
    return any(piece.kind == "figure" for piece in pieces_of(span.text))


def is_an_item(line: Printed) -> bool:
    return (
        len(line.spans) == 2 and bool(MARKER.fullmatch(line.spans[0].text)) and is_prose(line.spans[1].text)
    )


def is_in_first_column(line: Printed, extents: Sequence[Extent]) -> bool:
    return under(line.spans[0], extents)[0] == 0


def letter_width(line: Printed) -> float:
    span = line.spans[0]
    return (span.right - span.left) / len(span.text)
