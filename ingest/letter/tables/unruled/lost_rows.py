"""Find tables that have lost their rows too: with each cell on a line of its own, or all in one line."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .....model.vocabulary import Vocabulary
from ....document import Block, Paragraph, Printed
from .cell_candidates import (
    Piece,
    as_one_piece,
    has_verb,
    is_prose,
    joined,
    opens_with_a_plain_word,
    pieces_of,
)
from .column_head_words import has_head_word, parts_in
from .columns_from_rows import Reading, best_of, readings, serial_of
from .found_table import Found, source_of_lines, table_of
from .single_spaced_rows import has_room_for_heads, top_of_head

_LONGEST_NAME, _LONGEST_CELL, _MOST_HEAD_WORDS = 8, 12, 60
_FEWEST_WORDS, _FEWEST_HEADS = 6, 2
# In characters. Rows beyond it stay as words.
_LONGEST_TABLE = 6000
# Each choice opens with a plain character, so that a search can skip to those.
_LEAD_IN = re.compile(r"(?::-?|\.(?<=[a-z]{3}\.)|as(?<=\bas) (?:under|follows)|below(?<=\bbelow)) ")
_SMALL_WORDS = frozenset({"from", "to", "of", "at", "by", "on", "and", "for", "in", "than"})


class _Cut(NamedTuple):
    """Where each row begins, and where the last ends."""

    reading: Reading
    bounds: list[int]


def stacked_cells_at(lines: Sequence[Printed], at: int, floor: int, vocabulary: Vocabulary) -> Found | None:
    """The table whose first value is this line."""
    text = lines[at].text
    if opens_with_a_plain_word(text) or not has_room_for_heads(lines, at, floor, _FEWEST_HEADS):
        return None
    if not _is_cell(lines[at]) or not as_one_piece(text).is_value:
        return None
    top = top_of_head(lines, at, floor, vocabulary)
    if at - top < _FEWEST_HEADS:
        return None
    end = next((n for n in range(at, len(lines)) if not _is_cell(lines[n])), len(lines))
    pieces = [as_one_piece(line.text) for line in lines[top:end]]
    if not (cut := _best_cut(pieces, at - top, vocabulary, are_cells=True)):
        return None
    reading, bounds = cut.reading, [top + bound for bound in cut.bounds]
    sources = [source_of_lines(lines[a:b]) for a, b in zip([top, *bounds], bounds, strict=False)]
    body = zip(reading.rows, sources[1:], strict=True)
    return Found(top, bounds[-1], table_of(reading.heads, sources[0], body, reading.doubt))


def with_run_in_table(paragraph: Paragraph, vocabulary: Vocabulary) -> list[Block]:
    """The paragraph, or its words before a table, the table and its words after."""
    text, source = paragraph.text, paragraph.source
    starts = [0, *(found.end() for found in _LEAD_IN.finditer(text))]
    for start, stop in zip(starts, [*starts[1:], len(text)], strict=True):
        if not text[start : start + 1].isupper() or not re.search(r"\d", text[start:stop]):
            continue
        if has_verb(" ".join(text[start:stop].split(maxsplit=_FEWEST_WORDS)[:_FEWEST_WORDS])):
            continue
        pieces = pieces_of(text[start : start + _LONGEST_TABLE].removesuffix("."))
        first = next((at for at, one in enumerate(pieces) if one.is_value and not _is_dated(pieces, at)), 0)
        if not 2 < first <= _MOST_HEAD_WORDS or not _may_be_heads(pieces[:first]):
            continue
        if cut := _best_cut(pieces, first, vocabulary, are_cells=False):
            reading = cut.reading
            rest = " ".join(text[start:].split())[len(joined(pieces[: cut.bounds[-1]])) :].lstrip(". ")
            table = table_of(reading.heads, source, ((row, source) for row in reading.rows), reading.doubt)
            before = [Paragraph(text[:start].strip(), source)] if start else []
            return [*before, table, *(with_run_in_table(Paragraph(rest, source), vocabulary) if rest else [])]
    return [paragraph]


def _is_dated(pieces: Sequence[Piece], at: int) -> bool:
    return pieces[at].kind == "date" and pieces[at - 1].text.casefold() in ("from", "effective", "till", "on")


def _may_be_heads(pieces: Sequence[Piece]) -> bool:
    capitals = sum(not piece.text[0].islower() for piece in pieces)
    return capitals * 2 > len(pieces) and not is_prose(f"{joined(pieces)} 1") and _is_name(pieces[-1:])


def _is_name(pieces: Sequence[Piece]) -> bool:
    last = pieces[-1].text
    return last not in _SMALL_WORDS and not last.endswith((",", ":")) and not is_prose(f"{joined(pieces)} 1")


def _is_cell(line: Printed) -> bool:
    if line.text.count(" ") >= _LONGEST_CELL or len(line.spans) > 1:
        return False
    pieces = pieces_of(line.text)
    is_row = len(pieces) > 1 and all(piece.is_value for piece in pieces[-2:])
    return not is_row and (not is_prose(line.text) or bool(len(pieces) == 1 and serial_of(pieces)))


def _best_cut(pieces: Sequence[Piece], first: int, vocabulary: Vocabulary, *, are_cells: bool) -> _Cut | None:
    """`first` is the first value. The heads end there if it is a serial number, and else a name before it."""
    first -= serial_of(pieces[first - 1 : first]) == "1"
    is_numbered = serial_of(pieces[first:]) == "1" and not all(
        one.is_value for one in pieces[first : first + 2]
    )
    cuts: list[_Cut] = []
    for bounds in [_numbered_rows(pieces, first)] if is_numbered else _named_rows(pieces, first, are_cells):
        rows = [pieces[a:b] for a, b in pairwise(bounds)]
        if not rows or (len(rows) < 2 and sum(piece.is_value for piece in rows[0]) < 2):
            continue
        head = [piece.text for piece in pieces[: bounds[0]]] if are_cells else [joined(pieces[: bounds[0]])]
        cost = 0 if is_numbered else _cost_of_name(pieces[bounds[0] : first], rows, vocabulary)
        found = readings(head, rows, vocabulary, are_cells=are_cells)
        cuts += [_Cut(one._replace(cost=one.cost + cost), bounds) for one in found]
    best = best_of([cut.reading for cut in cuts], vocabulary)
    return best and _Cut(best, min(cuts, key=lambda cut: cut.reading.cost).bounds)


def _cost_of_name(name: Sequence[Piece], rows: Sequence[Sequence[Piece]], vocabulary: Vocabulary) -> float:
    """The first row's name is like the others, and is not made of the heads' words."""
    others = [[piece for piece in row if not piece.is_value] for row in rows[1:]]
    nearest = min((abs(len(name) - len(other)) for other in others), default=0)
    parts = parts_in(joined(name), vocabulary)
    are_clauses = any(has_head_word(other[0].text, vocabulary) for other in others if other)
    is_a_head = bool(parts and parts[0]) and (not are_clauses or parts[0] in ("age", "unit"))
    return 0.8 * len(parts) + 0.3 * nearest + 3 * is_a_head


def _named_rows(pieces: Sequence[Piece], first: int, are_cells: bool) -> Iterator[list[int]]:
    """A row ends with its values, or as many words after them as the first row has."""
    count = _run(pieces, first, is_value=True)
    for tail in range(2 if are_cells else 1):
        ends = [first + count + tail]
        while (size := _run(pieces, ends[-1], is_value=False)) <= _LONGEST_NAME:
            at = ends[-1] + size
            values = _run(pieces, at, is_value=True)
            if values < count or (size and not _is_name(pieces[ends[-1] : at])):
                break
            ends.append(at + (count if values % count == 0 else values) + tail)
        if ends[-1] <= len(pieces):
            yield from ([start, *ends] for start in range(max(first - _LONGEST_NAME, 1), first))


def _numbered_rows(pieces: Sequence[Piece], first: int) -> list[int]:
    starts = [first]
    for at in range(first + 2, len(pieces) - 1):
        is_next = serial_of(pieces[at : at + 1]) == str(len(starts) + 1) and not pieces[at + 1].is_value
        if is_next and at - starts[-1] > 1 and not is_prose(f"{joined(pieces[starts[-1] + 1 : at])} 1"):
            starts.append(at)
    row = pieces[starts[-2] + 1 : starts[-1]] if len(starts) > 1 else ()
    at = starts[-1] + 1
    if not (values := [n for n, piece in enumerate(row) if piece.is_value]):
        at += _run(pieces, at, is_value=False)
        size = _run(pieces, at, is_value=True)
        return [*starts, at + size] if size and len(starts) == 1 else []
    own = [n for n in range(at, min(at + len(row) + _LONGEST_NAME, len(pieces))) if pieces[n].is_value]
    end = own[: len(values)][-1] + len(row) - values[-1] if own else None
    return [*starts, min(end, len(pieces))] if end else starts


def _run(pieces: Sequence[Piece], at: int, *, is_value: bool) -> int:
    return (
        next((n for n in range(at, len(pieces)) if pieces[n].is_value != is_value), max(len(pieces), at)) - at
    )
