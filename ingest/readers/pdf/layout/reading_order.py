"""Prose that is set in columns, put in the order in which it is read."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ....broken_tables import is_finished
from ....document import Span
from ...layout.printed_lines import Line

# As shares of the page's width: the narrowest column, and where the last may begin.
_NARROWEST, _LAST = 0.2, 0.72
# In ems.
_GUTTER, _INDENT = 0.8, 3
_FEWEST_WORDS, _LONG_COLUMN = 4, 4
# The share of its column that a wrapped line fills, and by which two columns may differ in width.
_FULL, _UNEVEN = 0.78, 0.25


def in_reading_order(lines: list[Line], width: float) -> list[Line] | None:
    """None if no prose stands in columns. A table's columns stay side by side."""
    earliest = min((line.left for line in lines), default=0) + _NARROWEST * width
    starts = Counter(
        round(span.left) for line in lines for span in line.spans if earliest < span.left < _LAST * width
    )
    for start in sorted(start for start, count in starts.items() if count > 1):
        for first, end in _stretches(lines, start - 1):
            left, right = (_side(lines[first:end], start - 1, is_left=one) for one in (True, False))
            if len(left) < 2 or not _is_prose(left):
                continue
            further = in_reading_order(right, width)
            second = [line for line in further if line.start == further[0].start] if further else right
            if _flows(left, second):
                rest = in_reading_order(lines[end:], width) or lines[end:]
                return [*lines[:first], *left, *map(_unbroken, further or right), *rest]
    return None


def _stretches(lines: Sequence[Line], cut: float) -> list[tuple[int, int]]:
    """Runs of lines that leave the gutter clear, from where the later column begins."""
    found: list[tuple[int, int]] = []
    first = None
    for at, line in enumerate([*lines, None]):
        if line is None or any(one.left < cut and one.right > cut - _GUTTER * line.em for one in line.spans):
            found += [] if first is None else [(first, _end(lines, first, at, cut))]
            first = None
        elif first is None and any(0 <= one.left - cut < _INDENT * line.em for one in line.spans):
            first = at
    return found


def _end(lines: Sequence[Line], first: int, limit: int, cut: float) -> int:
    """The first column may be the longer. Lines that stand alone below it close the letter."""
    end = max(at for at in range(first, limit) if lines[at].right > cut) + 1
    left = min(line.left for line in lines[first:end])
    for at in range(end, limit):
        above = lines[at - 1]
        is_wrapped = above.right - left > 0.7 * (cut - left) and not lines[at].gap
        if is_wrapped or (at == end and not lines[at].gap):
            end = at + 1
    return end


def _side(lines: Sequence[Line], cut: float, *, is_left: bool) -> list[Line]:
    own = [
        replace(line, spans=spans)
        for line in lines
        if (spans := [span for span in line.spans if (span.left < cut) == is_left])
    ]
    margin, start = max((one.right for one in own), default=0), min((one.left for one in own), default=0)
    for at, line in enumerate(own):
        line.margin, line.start = margin, start
        line.gap = line.top - own[at - 1].bottom > 0.6 * line.em if at else line.gap and is_left
    return [*map(_unbroken, own)] if is_left else own


def _unbroken(line: Line) -> Line:
    """Justified lines in a narrow column have gaps as wide as a table's."""
    return replace(line, spans=[Span(line.text, line.left, line.right)])


def _flows(left: Sequence[Line], right: Sequence[Line]) -> bool:
    if not right:
        return False
    widths = [max(one.right for one in side) - min(one.left for one in side) for side in (left, right)]
    if abs(widths[0] - widths[1]) > _UNEVEN * max(widths) or not _is_prose(right):
        return False
    # The stretched spaces of two justified lines may fall under one another.
    is_cut = _is_full(left[-1]) and not is_finished(left[-1].text) and right[0].text[0].islower()
    if is_cut and len(left) > 2:
        return True
    # The rows of a table begin level with one another, under short heads, and often repeat one another.
    openings = [{round(one.top) for one in side[1:] if one.gap} for side in (left, right)]
    words = [{word for one in side for word in one.text.split()} for side in (left, right)]
    is_table = (
        len(openings[0] & openings[1]) * 2 > max(map(len, openings))
        or not (_is_full(left[0]) or _is_full(right[0]))
        or len(words[0] & words[1]) * 2 > min(map(len, words))
        or sum(one.text[0].islower() for one in left) * 4 < len(left)
    )
    return not is_table and len(left) >= _LONG_COLUMN


def _is_prose(lines: Sequence[Line]) -> bool:
    return sum(map(_is_full, lines)) * 2 >= len(lines)


def _is_full(line: Line) -> bool:
    fills = line.right - line.start > _FULL * (line.margin - line.start)
    return fills and len(line.text.split()) >= _FEWEST_WORDS
