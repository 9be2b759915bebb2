"""A number in a header, which its place sets apart and so can be read through any spaces in it."""

import re

from ...model.vocabulary import Vocabulary
from .circular_numbers import Cited
from .issue_dates import date_at
from .labels import label_at

_PIECE = re.compile(r" ?((?:(?!Notice Date|Date\b|dated\b)[\w()\[\]./&–-])+)")
_JOINTS = "/&–-"
_WORDED = re.compile(r"[\[(〔]?(?:19|20)\d\d[\])〕]? ?No\.? ?\d+|\d+ ?\[(?:19|20)\d\d\]")
_OF_YEAR = re.compile(r" of (?:19|20)\d\d\b")
_BROKEN_YEAR = re.compile(r"/(?:2|20|20\d)$")
_DIGIT = re.compile(r"\d")
_LONGEST = 80


def own_number_at(text: str, position: int, vocabulary: Vocabulary) -> Cited | None:
    """The number that begins just here and ends at a date, a label or a word, without its spaces."""
    if worded := worded_number_at(text, position):
        return worded
    number, end = "", position
    while len(number) < _LONGEST and (piece := _PIECE.match(text, end)):
        if not _goes_on(number, piece[1], text[piece.end() :]):
            break
        is_cut = number.endswith(("/", "&")) or _BROKEN_YEAR.search(number)
        label = label_at(text, piece.start(1), vocabulary)
        is_next_entry = date_at(text, piece.start(1)) or (label and label.has_colon)
        if is_next_entry and not is_cut:
            break
        number, end = number + piece[1], piece.end()
    if not _DIGIT.search(number):
        return None
    number = _trimmed(number.replace("–", "-"))
    year = _OF_YEAR.match(text, end)
    return Cited(position, year.end(), number + year[0]) if year else Cited(position, end, number)


def worded_number_at(text: str, position: int) -> Cited | None:
    """A number with a word in it keeps its spaces: "[2031] No. 7"."""
    found = _WORDED.match(text, position)
    return Cited(position, found.end(), found[0]) if found else None


def is_full(number: str) -> bool:
    """True for a number that could be nothing else, even with no label."""
    return number[0].isalpha() and number.count("/") >= 2


def _goes_on(number: str, piece: str, after: str) -> bool:
    if not number:
        return (piece[0].isalnum() and not piece.isalpha()) or piece.isupper() or after.startswith(" /")
    if piece.strip(_JOINTS) == "" and "/" not in piece:
        return bool(re.match(r" ?(?:\d|[A-Z]+\b|\w+ ?/)", after))
    if number[-1] in _JOINTS or piece[0] in _JOINTS:
        return True
    if not _DIGIT.search(number):
        return "/" in piece or piece.isupper() or piece[0].isdigit() or after.startswith(" /")
    if piece[0].isdigit():
        return number[-1].isdigit() or "/" in piece
    return number[-1].isalpha() and ("/" in piece or after.startswith(" /"))


def _trimmed(number: str) -> str:
    number = number.rstrip(".-")
    while number.endswith(")") and number.count(")") > number.count("("):
        number = number[:-1].rstrip(".")
    return number
