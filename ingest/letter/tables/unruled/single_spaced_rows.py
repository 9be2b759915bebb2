"""Find tables in which each row has a line, but only single spaces part its cells."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .....model.dates import find_dates
from .....model.vocabulary import Vocabulary
from ....document import Printed
from .cell_candidates import Piece, has_verb, is_prose, pieces_of
from .column_head_words import has_head_word, parts_in
from .columns_from_rows import Reading, best_of, is_listed_ticker, readings, serial_of, shape_of, shared_end
from .found_table import Found, source_of_lines, table_of

_LONGEST_LINE, _LONGEST_NAME_LINE, _MOST_NAME_LINES = 220, 8, 3
_MOST_HEAD_LINES, _MOST_HEAD_WORDS = 24, 60
_LEADS_TO_A_FIGURE = re.compile(r"(?:\b(?:from|to|of|at|by|on|than|and|or|for|dated|No\.)|[:,=])$")
_HEADING = re.compile(r"\(?(?:\d{1,2}|[A-Ra-z]|[ivxIVX]+)[.)] |(?:Table|Annexure|Sub|Subject)\b")
_UNIT_LINE = re.compile(
    r"[(\[][^()]*[)\]]|(?:All )?(?:figures|amounts|quantity|values) in .{1,20}", re.IGNORECASE
)


class _Row(NamedTuple):
    first: int
    end: int
    pieces: list[Piece]


def bare_rows_at(lines: Sequence[Printed], at: int, floor: int, vocabulary: Vocabulary) -> Found | None:
    """The table whose first figures stand in this line. Its heads are not above `floor`."""
    if not has_room_for_heads(lines, at, floor, 1):
        return None
    if not _is_row(lines[at].text) or _is_dated_head(lines[at].text, lines[at + 1 : at + 2], vocabulary):
        return None
    if at and _ends_lined_up_heads(lines[at], lines[at - 1]):
        return None
    start = _start_of_first_row(lines, at, floor, vocabulary)
    top = top_of_head(lines, start, floor, vocabulary)
    if top == start:
        return None
    rows = _rows_from(lines, start, at)
    head, pieces = [line.text for line in lines[top:start]], [row.pieces for row in rows]
    found: list[tuple[int, Reading]] = []
    for skipped in range(min(2, len(head))):
        # The top line may be a heading of the table, and no head.
        parts = parts_in(head[0], vocabulary)
        is_like_a_title = parts.count("age") < 2 and parts[-1] in ("measure", "name", "") and len(parts) > 1
        cost = skipped * (len(parts) + (1.5 if is_like_a_title else 3))
        found += [
            (skipped, one._replace(cost=one.cost + cost))
            for one in readings(head[skipped:], pieces, vocabulary)
        ]
    if not (best := best_of([one for _, one in found], vocabulary)):
        return None
    top += min(found, key=lambda one: one[1].cost)[0]
    body = zip(best.rows, (source_of_lines(lines[row.first : row.end]) for row in rows), strict=True)
    return Found(top, rows[-1].end, table_of(best.heads, source_of_lines(lines[top:start]), body, best.doubt))


def has_room_for_heads(lines: Sequence[Printed], at: int, floor: int, count: int) -> bool:
    """Whether so many lines just above have no verb, as neither a head nor a part of a name has."""
    return at - count >= floor and not any(has_verb(line.text) for line in lines[at - count : at])


def is_unit_line(text: str) -> bool:
    return bool(_UNIT_LINE.fullmatch(text))


def is_heading(text: str) -> bool:
    return bool(_HEADING.match(text))


def top_of_head(lines: Sequence[Printed], start: int, floor: int, vocabulary: Vocabulary) -> int:
    """The first of the lines above a row that can be its heads."""
    top = start
    while top > max(floor, start - _MOST_HEAD_LINES) and _may_be_head(lines[top - 1].text):
        is_spaced = all(line.gap for line in lines[top : start + 1]) and (top == 1 or lines[top - 1].gap)
        if top < start and lines[top].gap and not is_spaced:
            break
        top -= 1
    while top < start and (is_unit_line(lines[top].text) or not has_head_word(lines[top].text, vocabulary)):
        top += 1
    return top if sum(len(pieces_of(line.text)) for line in lines[top:start]) <= _MOST_HEAD_WORDS else start


def _may_be_head(text: str) -> bool:
    if ": " in text or "@" in text:
        return False
    if (
        len(text) > _LONGEST_LINE
        or is_prose(text)
        or is_heading(text)
        or text.endswith((",", " Limited", " Ltd"))
    ):
        return False
    return not any(piece.kind in ("figure", "time") for piece in pieces_of(text))


def _is_row(text: str) -> bool:
    if len(text) > _LONGEST_LINE or is_prose(text) or not any(piece.is_value for piece in pieces_of(text)):
        return False
    pieces = pieces_of(text)
    if is_listed_ticker(pieces):
        return pieces[0].text.isdigit()
    shape = shape_of(pieces[1:] if serial_of(pieces) and len(pieces) > 1 else pieces)
    if not shape[-1].is_value and (shape[-1].text[0].islower() or shape.pop().text.count(" ") > 5):
        return False
    words = [piece.text for piece in shape if not piece.is_value]
    if any(text.endswith(":") or ".: " in text for text in words):
        return False
    is_pair = len(shape) > 1 and shape[-1].is_value and shape[-2].is_value
    return bool(shape) and (is_pair or not any(_LEADS_TO_A_FIGURE.search(text) for text in words[-1:]))


def _ends_lined_up_heads(line: Printed, above: Printed) -> bool:
    """It leaves the first column empty, or it ends a date that the line above begins."""
    if len(line.spans) < 2:
        return False
    upper, lower = above.spans[-1].text, line.spans[-1].text
    return line.spans[0].left > above.spans[0].right or (
        len(above.spans) > 1
        and any(one.is_day and one.start < len(upper) < one.end for one in find_dates(f"{upper} {lower}"))
    )


def _is_dated_head(text: str, below: Sequence[Printed], vocabulary: Vocabulary) -> bool:
    pieces = pieces_of(text)
    if {piece.kind for piece in pieces} - {"word", "date"}:
        return False
    if not any(piece.kind == "word" for piece in pieces):
        return any(piece.kind == "figure" for line in below for piece in pieces_of(line.text))
    parts = set(parts_in(text, vocabulary))
    return bool(parts & {"age", "since", "serial", "name", "symbol"}) and "" not in parts


def _is_part_of_a_name(text: str) -> bool:
    return text.count(" ") < _LONGEST_NAME_LINE and not is_prose(text) and not _is_row(text)


def _goes_on(text: str) -> bool:
    return text[0].islower() or text[0] in "(&"


def _start_of_first_row(lines: Sequence[Printed], at: int, floor: int, vocabulary: Vocabulary) -> int:
    start = at
    while start > max(floor + 1, at - _MOST_NAME_LINES) and not lines[start].gap:
        text, above = lines[start].text, lines[start - 1].text
        if serial_of(pieces_of(text)) == "1" or not _is_part_of_a_name(above):
            break
        is_name = serial_of(pieces_of(above)) == "1" or not has_head_word(above, vocabulary)
        if not (is_name or _goes_on(text) or "" in parts_in(above, vocabulary)[:1]):
            break
        start -= 1
    return start


def _rows_from(lines: Sequence[Printed], start: int, at: int) -> list[_Row]:
    rows = [_Row(start, at + 1, _pieces(lines[start : at + 1]))]
    while True:
        first = rows[-1].end
        at = next((n for n in range(first, len(lines)) if not _is_part_of_a_name(lines[n].text)), len(lines))
        is_near = at < len(lines) and at - first <= _MOST_NAME_LINES and _is_row(lines[at].text)
        if first < at and not lines[first].gap and _goes_on(lines[first].text):
            rows[-1] = _with_rest_of_name(rows[-1], lines[first])
            continue
        if not is_near or (at > first and lines[first].gap and not lines[rows[-1].first].gap):
            return rows
        row = _Row(first, at + 1, _pieces(lines[first : at + 1]))
        if not shared_end([rows[-1].pieces, row.pieces]) and not lines[first].gap:
            *rows, row = _with_remarks([*rows, row])
        if not _is_alike(rows, row, is_apart=lines[first].gap) or any(map(_opens_another, lines[first:at])):
            return rows
        rows.append(row)


def _with_remarks(rows: list[_Row]) -> list[_Row]:
    """Mends a last column that has words in one row, and "No change" or a dash in another."""
    lasts = [row.pieces[-1] for row in rows]
    if any(last.is_value and last.kind != "blank" for last in lasts):
        return rows
    return [row._replace(pieces=[*row.pieces[:-1], Piece(row.pieces[-1].text, "word")]) for row in rows]


def _opens_another(line: Printed) -> bool:
    """True for a heading, or for the heads of the next table."""
    return bool(re.search(r"\b(?:Existing|Revised|Symbol)\b|^[A-Z][.)] ", line.text))


def _is_alike(rows: Sequence[_Row], row: _Row, *, is_apart: bool) -> bool:
    known = [one.pieces for one in (rows[0], rows[-1])]
    shared, own = shared_end([*known, row.pieces]), shared_end([rows[0].pieces])
    if is_listed_ticker(rows[0].pieces):
        return is_listed_ticker(row.pieces)
    return shared > 0 and (not is_apart or shared >= min(own, 2))


def _with_rest_of_name(row: _Row, line: Printed) -> _Row:
    """The second line of a name that stands below its figures."""
    cut = next((at for at, piece in enumerate(row.pieces) if at and piece.is_value), len(row.pieces))
    return _Row(row.first, row.end + 1, [*row.pieces[:cut], Piece(line.text, "word"), *row.pieces[cut:]])


def _pieces(lines: Sequence[Printed]) -> list[Piece]:
    return [piece for line in lines for piece in pieces_of(line.text)]
