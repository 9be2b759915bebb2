"""Find tables of figures whose columns are lined up with spaces: their heads, body and columns."""

import re
from collections.abc import Sequence
from itertools import pairwise

from .....model.dates import MONTHS
from .....model.quantities import any_of
from .....model.vocabulary import Vocabulary
from ....document import Printed, Span
from .aligned_lines import MARKER, has_values, is_an_item, is_in_first_column, is_value, letter_width
from .aligned_rows import whole_rows
from .cell_candidates import as_one_piece, is_prose, pieces_of
from .column_head_words import has_head_word, parts_in
from .found_table import Found, source_of_lines, table_of
from .group_rows import is_a_group_row, is_lined_up, names_expiries
from .single_spaced_rows import is_heading, is_unit_line
from .spanning_heads import Extent, under, whole_heads

_MOST_HEAD_LINES, _MOST_LONE_LINES = 7, 3
_LONGEST_HEAD = 20
_NOT_IN_A_HEAD = re.compile(r"[a-z.] ?: |@|www\.|\w/ ?\d{3}/|---|^Circular$")
# A unit in brackets may follow the year, and so may the end of a bracket that holds the date.
_END_OF_A_DATE = re.compile(r"^(?:\d\d?,? )?20[1-3]\d\)?(?: \(\D+\))?$")
_PART_OF_A_DATE = re.compile(rf"{any_of(MONTHS)} \d\d?,?$|^\d\d?,? {any_of(MONTHS)}|{_END_OF_A_DATE.pattern}")
_NOTE = re.compile(r"[*#^]|Notes?\b|N\.?B\b")


def aligned_rows_at(lines: Sequence[Printed], at: int, floor: int, vocabulary: Vocabulary) -> Found | None:
    """The table whose first values stand in this line. Its heads are not above `floor`."""
    if not has_values(lines[at]) or _is_head_with_dates(lines, at, vocabulary) or _ends_a_head(lines, at):
        return None
    start = _start_of_first_row(lines, at, floor, vocabulary)
    top = _top_of_head(lines, start, floor, vocabulary)
    if not any(len(line.spans) > 1 for line in lines[top:start]):
        return None
    body = lines[start : _end_of_body(lines, at, vocabulary)]
    groups = [line for line, below in pairwise(body) if is_a_group_row(line, below)]
    plain = [line for line in body if line not in groups]
    columns = _columns(plain, lines[top:start])
    heads = whole_heads([line.spans for line in lines[top:start]], columns, vocabulary)
    if not _are_heads(heads, vocabulary):
        return None
    rows = list(whole_rows(body, groups, columns))
    is_sure = all(heads[1:]) and _is_regular(plain, columns) and not _is_crowded([cells for cells, _ in rows])
    is_sure = is_sure and all(parts_in(head, vocabulary).count("age") < 2 for head in heads)
    doubt = None if is_sure else "the table's heads and cells are not lined up in columns"
    if any(map(names_expiries, groups)):
        doubt = doubt or "a group of the table's rows may be for some expiries only"
    return Found(top, start + len(body), table_of(heads, source_of_lines(lines[top:start]), rows, doubt))


def _are_heads(heads: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Stray spaces in a letterhead or in a numbered list can line up too."""
    if any(_NOT_IN_A_HEAD.search(head) or head.count(" ") > _LONGEST_HEAD for head in heads):
        return False
    known = sum(has_head_word(head, vocabulary) for head in heads)
    return (
        known > 0
        and known * 3 >= len(heads)
        and not MARKER.fullmatch(heads[0].lstrip("#").partition(" (")[0])
    )


def _is_regular(body: Sequence[Printed], columns: Sequence[Extent]) -> bool:
    is_even = all(len(line.spans) == len(columns) for line in body if len(line.spans) > 1)
    return is_even or all(a[1] < b[0] for a, b in pairwise(columns))


def _is_crowded(rows: Sequence[Sequence[str]]) -> bool:
    """True if a cell holds two figures side by side, which stray spaces have left together."""
    ends = (pieces_of(cell)[-2:] for cells in rows for cell in cells)
    return any([piece.kind for piece in end] == ["figure", "figure"] for end in ends)


def _ends_a_head(lines: Sequence[Printed], at: int) -> bool:
    """True for figures that touch the heads, leave the first column empty, and have a rule below them."""
    if not 0 < at < len(lines) - 1 or lines[at].gap:
        return False
    below = lines[at + 1]
    return below.gap and has_values(below) and lines[at].spans[0].left > below.spans[0].right


def _is_head_with_dates(lines: Sequence[Printed], at: int, vocabulary: Vocabulary) -> bool:
    """Dates over figures are heads."""
    below = next(
        (line for line in lines[at + 1 : at + 4] if has_values(line) and not _has_only_dates(line)), None
    )
    if not below or not _has_only_dates(lines[at]):
        return False
    extents = [(span.left, span.right) for span in below.spans]
    dated = [span for span in lines[at].spans if is_value(span)]
    is_a_clause = vocabulary.field_for(below.spans[0].text) and vocabulary.field_for(lines[at].spans[0].text)
    return not is_a_clause and any(
        as_one_piece(below.spans[under(span, extents)[0]].text).kind == "figure" for span in dated
    )


def _has_only_dates(line: Printed) -> bool:
    """Also the two parts of one that wraps: "from March 13," and "2026"."""
    values = [span.text for span in line.spans if is_value(span)]
    return bool(values) and all(
        as_one_piece(text).kind == "date" or _PART_OF_A_DATE.search(text) for text in values
    )


def _start_of_first_row(lines: Sequence[Printed], at: int, floor: int, vocabulary: Vocabulary) -> int:
    """Words above the first values are the row's if a gap parts them from the heads, or they name no head."""
    if at > floor + 1 and len(lines[at - 2].spans) > 1 and is_a_group_row(lines[at - 1], lines[at]):
        return at - 1
    for start in range(at, max(floor, at - _MOST_LONE_LINES), -1):
        if lines[start].gap:
            is_below_heads = len(lines[start - 1].spans) > 1 and not has_values(lines[start - 1])
            is_a_head = any("age" in parts_in(line.text, vocabulary) for line in lines[start:at])
            if is_below_heads and not is_a_head and not is_prose(lines[start - 1].text):
                return start
            break
    start = at
    while start > floor + 1 and _is_row_of_words(lines[start - 1], lines[at], vocabulary):
        start -= 1
    if start < at and len(lines[start - 1].spans) > 1 and has_head_word(lines[start - 1].text, vocabulary):
        return start
    above = lines[at - 1]
    is_name = at > floor + 1 and len(above.spans) == 1 and above.spans[0].right < lines[at].spans[-1].left
    is_name = is_name and above.text.count(")") <= above.text.count("(") and not _has_only_dates(above)
    return at - 1 if is_name and not lines[at].gap and not has_head_word(above.text, vocabulary) else at


def _is_row_of_words(line: Printed, row: Printed, vocabulary: Vocabulary) -> bool:
    if len(line.spans) != len(row.spans) or has_values(line):
        return False
    is_a_clause = vocabulary.field_for(line.spans[0].text) and vocabulary.field_for(row.spans[0].text)
    parts = {part for span in line.spans[1:] for part in parts_in(span.text, vocabulary)}
    return "age" not in parts if is_a_clause else parts <= {"", "link"} and line.text[0].isupper()


def _top_of_head(lines: Sequence[Printed], start: int, floor: int, vocabulary: Vocabulary) -> int:
    top, left = start, min(line.spans[0].left for line in lines[start : start + 2])
    while top > max(floor, start - _MOST_HEAD_LINES):
        line = lines[top - 1]
        is_wide = len(line.spans) > 1
        is_inset = line.spans[0].left > left + 4 * letter_width(line)
        is_wrapped = top == start or (top - 1 > floor and len(lines[top - 2].spans) > 1 and not line.gap)
        if any(is_prose(span.text) and (span.text.count(" ") > 4 or not is_wide) for span in line.spans):
            break
        if any(_is_a_figure(span) for span in line.spans) and not _ends_a_head(lines, top - 1):
            break
        if any(span.text.endswith(":") for span in line.spans):
            break
        if top < start and lines[top].gap and not (is_inset and is_wide):
            break
        if (
            not is_wide
            and not is_wrapped
            and (not is_inset or is_unit_line(line.text) or is_heading(line.text))
        ):
            break
        if not is_wide and not is_wrapped and not _is_upper_head(line, lines[top], vocabulary):
            break
        top -= 1
    return top


def _is_a_figure(span: Span) -> bool:
    """A year, with or without its day, may be the last line of a date in a head."""
    return as_one_piece(span.text).kind == "figure" and not _END_OF_A_DATE.match(span.text)


def _is_upper_head(line: Printed, below: Printed, vocabulary: Vocabulary) -> bool:
    """A title is centred over the whole table; a head keeps clear of the first column."""
    first = below.spans[0]
    is_clear = (
        line.spans[0].left > first.right or line.spans[0].left >= first.left - 4 * letter_width(line) > 0
    )
    parts = parts_in(line.text, vocabulary)
    return is_clear and has_head_word(line.text, vocabulary) and parts.count("") < 3


def _end_of_body(lines: Sequence[Printed], at: int, vocabulary: Vocabulary) -> int:
    fullest, end = lines[at], at + 1
    for index in range(at + 1, len(lines)):
        line, extents = lines[index], [(span.left, span.right) for span in fullest.spans]
        crosses = any(len(under(span, extents)) > 1 for span in line.spans)
        if has_values(line) and not (line.gap and crosses and len(line.spans) != len(extents)):
            fullest, end = max(fullest, line, key=lambda one: len(one.spans)), index + 1
            continue
        below = lines[min(index + 1, len(lines) - 1)]
        if is_a_group_row(line, below) and is_lined_up(below, fullest):
            continue
        is_lone = len(line.spans) == 1
        is_note = is_lone and (
            _NOTE.match(line.text) or (is_prose(line.text) and is_in_first_column(line, extents))
        )
        is_head = not is_lone and sum(has_head_word(one.text, vocabulary) for one in line.spans) == len(
            extents
        )
        if (crosses and is_lone) or is_note or is_an_item(line) or index - end >= _MOST_LONE_LINES:
            break
        if (line.gap and is_lone and is_heading(line.text)) or (is_head and (line.gap or index > end)):
            break
        end += index == end and not line.gap
    return end


def _columns(body: Sequence[Printed], head: Sequence[Printed]) -> list[Extent]:
    """From the fullest rows, and from any cell or lowest head that stands clear of them all."""
    most = max(len(line.spans) for line in body)
    full = [line.spans for line in body if len(line.spans) == most]
    columns = [(min(s.left for s in spans), max(s.right for s in spans)) for spans in zip(*full, strict=True)]
    widest = max(reversed(head), key=lambda line: len(line.spans))
    for line in body:
        for span in line.spans if len(line.spans) < most else ():
            if all(span.right < left or span.left > right for left, right in columns):
                heads = [(one.left, one.right) for one in widest.spans]
                is_new = len(widest.spans) > len(columns) or span.right < heads[0][0]
                columns += [(span.left, span.right)] if is_new else []
    if len(widest.spans) > len(columns):
        return [(span.left, span.right) for span in widest.spans]
    return sorted(columns)
