"""A numbered list of days whose rows were wrapped, or broken into a line for each cell."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ...model.dates import find_dates
from ..document import Block, Paragraph

_NUMBER = re.compile(r"(?<!\S)(\d\d?)[.)]?(?=\s)")
_FEWEST_ROWS = 3


def with_rows_joined(blocks: Sequence[Block], prose: re.Pattern[str]) -> Iterator[Block]:
    """Each row becomes one paragraph. `prose` finds a paragraph that is no part of a list."""
    for is_loose, run in groupby(
        blocks, lambda one: isinstance(one, Paragraph) and not prose.search(one.text)
    ):
        own = list(run)
        yield from (is_loose and _rows([one for one in own if isinstance(one, Paragraph)])) or own


def _rows(paragraphs: Sequence[Paragraph]) -> list[Paragraph]:
    """Empty unless the numbers run from 1, with one day after each."""
    text = " ".join(" ".join(one.text.split()) for one in paragraphs)
    days = [one for one in find_dates(text) if one.is_day]
    starts: list[int] = []
    for number, (after, day) in enumerate(zip([0, *(one.end for one in days)], days, strict=False), 1):
        marks = (one for one in _NUMBER.finditer(text, after, day.start) if int(one[1]) == number)
        if not (mark := next(marks, None)):
            return []
        starts.append(mark.start())
    if len(starts) < _FEWEST_ROWS:
        return []
    source = paragraphs[0].source.through(*(one.source for one in paragraphs[1:]))
    # The last row runs on into whatever follows the list, so it is cut to the length of the others.
    longest = max(len(text[day.end : start].split()) for day, start in zip(days, starts[1:], strict=False))
    last = " ".join([text[starts[-1] : days[-1].end], *text[days[-1].end :].split()[:longest]])
    return [Paragraph(row.strip(), source) for row in (*(text[a:b] for a, b in pairwise(starts)), last)]
