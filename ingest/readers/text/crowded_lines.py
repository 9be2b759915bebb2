"""Laid-out text in which a label that fills its cell runs into its value, with one space between."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence

from ...document import Span
from ..layout.printed_lines import Line

# In characters.
_NARROWEST_LABELS = 10
_SHORTFALL = 7
_DRIFT = 6
_FEWEST_CLEAN_LINES, _FEWEST_IN_THE_TEXT = 5, 15


def part_crowded_lines(lines: Sequence[Line], indents: Counter[float]) -> None:
    """Give each line of a two-column table one span for its label, clear of the values' column.

    `lines` have no blank line between them. Where a label ends is a guess, and the line says so.
    `indents` are those of the whole text: where a few lines are too few to tell, they may show the table.
    """
    base = min(line.left for line in lines)
    starts = Counter(
        span.left for line in lines for span in line.spans[:3] if span.left >= base + _NARROWEST_LABELS
    )
    own = {line.left for line in lines}
    columns = {start for start, count in starts.items() if count >= (2 if start in own else 4)}
    clean = {
        at: min(found) for at, line in enumerate(lines) if (found := columns & {s.left for s in line.spans})
    }
    # The values' column drifts by a few characters from one stretch of a table to the next.
    drifts = [at + by for at in columns for by in range(-_DRIFT, _DRIFT + 1) if indents[at + by] > 1]
    is_in_a_table = sum(indents[at] for at in set(drifts)) >= _FEWEST_IN_THE_TEXT
    if len(clean) < _FEWEST_CLEAN_LINES and not is_in_a_table:
        return
    inside = range(max(min(clean) - is_in_a_table, 0), min(max(clean) + 2, len(lines)))
    places = list(clean)
    column = {at: clean[_nearest(places, at)] for at in inside}
    labelled = [at for at in inside if lines[at].left <= base + 2]
    crowded = {at for at in labelled if at not in clean and lines[at].right >= column[at] - 2}
    justified = [at for at in labelled if sum(span.left < column[at] for span in lines[at].spans) > 1]
    is_wide = sum(len(lines[at].spans) > 2 for at in labelled) * 2 > len(labelled)
    overhangs = is_in_a_table and any(
        min(drifts) - 2 < lines[at].spans[0].right < column[at] for at in labelled
    )
    if (crowded or justified or overhangs) and len(crowded) * 2 < len(inside) and not is_wide:
        for at in labelled:
            _part(lines[at], column[at], is_crowded=at in crowded)


def _nearest(places: Sequence[int], at: int) -> int:
    after = bisect(places, at)
    return min(places[max(after - 1, 0) : after + 1], key=lambda other: (abs(other - at), -other))


def _part(line: Line, column: float, *, is_crowded: bool) -> None:
    words = [
        (span.left + found.start(), found[0])
        for span in line.spans
        for found in re.finditer(r"\S+", span.text)
    ]
    if is_crowded:
        near = [(left, word) for left, word in words[1:] if column - _SHORTFALL <= left <= column + 2]
        openings = [left for left, word in near if word[0].isupper() or word[0].isdigit()]
        cut = next(iter(openings), near[-1][0] if near else None)
        if cut is None:
            return
        values = [Span(" ".join(word for left, word in words if left >= cut), column, line.right)]
    else:
        cut, values = column, [span for span in line.spans if span.left >= column]
    label = " ".join(word for left, word in words if left < cut or not values)
    line.uncut = tuple(line.spans)
    line.spans, line.is_crowded = [Span(label, line.left, line.left + 1), *values], is_crowded
