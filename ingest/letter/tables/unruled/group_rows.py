"""Tell a line that names a group of rows, across an aligned table, from a head and from the text below."""

import re

from ....document import Printed
from .aligned_lines import has_values
from .cell_candidates import has_verb
from .spanning_heads import under

_LETTERED = re.compile(r"\(?(?:[A-Za-z]|[IVX]+|[ivx]+)[.)] +\w|(?:Part|Group|Category) \w{1,3}\b")
_LONGEST_NAME = 10
_FEWEST_COLUMNS = 3


def is_a_group_row(line: Printed, row: Printed) -> bool:
    """True for a few words at the left of this row's table, lettered or running across its columns."""
    is_lettered = bool(_LETTERED.match(line.text))
    if len(row.spans) < _FEWEST_COLUMNS or len(line.spans) > 1 + is_lettered:
        return False
    if len(line.text.split()) > _LONGEST_NAME or has_verb(line.text) or line.text.endswith("."):
        return False
    if has_values(line) or not has_values(row):
        return False
    first, extents = line.spans[0], [(span.left, span.right) for span in row.spans]
    is_across = line.text[0].isupper() and len(under(first, extents)) > 1
    return first.left <= row.spans[0].right and (is_lettered or is_across)


def names_expiries(group: Printed) -> bool:
    return bool(re.search(r"expir|series|month|weekly", group.text, re.IGNORECASE))


def is_lined_up(row: Printed, other: Printed) -> bool:
    """True if each cell of one stands below a cell of the other."""
    return len(row.spans) == len(other.spans) and all(
        a.left <= b.right and b.left <= a.right for a, b in zip(row.spans, other.spans, strict=True)
    )
