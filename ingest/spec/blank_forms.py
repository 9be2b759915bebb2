"""Contents pages and blank forms, which have a specification's labels and none of its terms."""

import re
from collections.abc import Sequence
from itertools import islice, takewhile

from ...model.vocabulary import Vocabulary
from ..document import Row
from .labels import read_label

_LEADER = r"(?:[._·…‥-]\s?){3,}|…"
_PLACE = r"(?:[A-Z]-?)?\d{1,4}(?:\s?[-–,]\s?\d{1,4})?|[ivx]{1,5}"
_PAGE = re.compile(rf"(?:[\d.]+\s)?(?:{_PLACE})")
_POINTER = re.compile(
    rf"(?:\D{{0,80}}?(?:{_LEADER})\s*(?:{_PLACE})|(?:see )?(?:page|pp?|pg|clause|section|rule)\.? ?[\d.–-]+)",
    re.IGNORECASE,
)
_GAP = re.compile(
    rf"{_LEADER}|_+|[☐□]|\[[^\]\d]*\]|<[^>\d]*>|\{{[^}}\d]*\}}|\b(?:x{{2,}}|dd\W?mm+\W?y+|hh:mm)\b", re.I
)
_LONGEST_ENTRY = 200
# A gap may stand among the words of its unit, as in "Rs. ____ per kg".
_MOST_WORDS_AT_A_GAP = 4


def states_no_terms(rows: Sequence[Row], vocabulary: Vocabulary) -> bool:
    """True if the known labels stand against page numbers, or against places to be filled in."""
    values = [_value_at(at, rows) for at, row in enumerate(rows) if _is_labelled(row, vocabulary)]
    if any(cell.tables for row in rows for cell in row.cells):
        return False
    stated = [one for one in values if not _is_unfilled(one, vocabulary) and not _points_elsewhere(one)]
    if not stated:
        return True
    if all(map(_PAGE.fullmatch, stated)):
        has_head = any(vocabulary.is_only("contents_heads", cell.shown) for cell in rows[0].cells)
        pages = [int(page[-1]) for one in stated if (page := re.findall(r"(?<![\d.,–-])\d+", one))]
        return has_head or (pages == sorted(pages) and not any(re.search(r",\d{3}", one) for one in stated))
    # A form may come with its contract's name filled in.
    gaps = sum(_is_unfilled(one, vocabulary) for one in values)
    return gaps > 2 * len(stated) and not any(re.search(r"\d", one) for one in stated)


def is_an_empty_entry(line: str, vocabulary: Vocabulary) -> bool:
    """True for a line of a contents page or of a blank form: a label, and then a page number or a gap."""
    if len(line) > _LONGEST_ENTRY:
        return False
    _, colon, value = line.partition(":")
    gap = _GAP.search(line)
    rest = line[gap.start() :] if gap else value
    return bool(gap or colon) and (_is_unfilled(rest.strip(), vocabulary) or _points_elsewhere(rest.strip()))


def _value_at(at: int, rows: Sequence[Row]) -> str:
    """A value may stand below its label, in rows that have none."""
    below = takewhile(lambda row: not row.cells[0].parts, islice(rows, at + 1, None))
    return " ".join(cell.shown for row in (rows[at], *below) for cell in row.cells[1:] if cell.parts)


def _is_labelled(row: Row, vocabulary: Vocabulary) -> bool:
    label = row.cells[0].text
    is_head = vocabulary.is_only("label_heads", label) or any(
        vocabulary.is_only("contents_heads", cell.shown) for cell in row.cells
    )
    return 0 < len(label) < _LONGEST_ENTRY and not is_head and bool(read_label(label, vocabulary).field)


def _points_elsewhere(value: str) -> bool:
    return len(value) < _LONGEST_ENTRY and bool(_POINTER.fullmatch(value))


def _is_unfilled(value: str, vocabulary: Vocabulary) -> bool:
    if len(value) > _LONGEST_ENTRY or re.search(r"\d", value):
        return False
    words = re.findall(r"\w+", _GAP.sub(" ", value))
    if _GAP.search(value):
        return len(words) <= _MOST_WORDS_AT_A_GAP
    return not words or bool(vocabulary.pattern("placeholders").match(value.lstrip("(: ")))
