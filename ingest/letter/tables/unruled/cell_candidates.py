"""Cut a line into words and whole values, such as "Rs. 10 per kg", each of which may be a cell."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from .....model.dates import MONTHS, WEEKDAYS, find_dates
from .....model.quantities import any_of
from .....model.units import AS_WRITTEN, CONVERTED, CURRENCY_SIGNS, SCALES

Kind = Literal["word", "figure", "date", "time", "weekday", "blank"]

_UNIT = any_of(
    [*CONVERTED, *AS_WRITTEN, *SCALES, "contracts", "months", "weeks", "ticks", "oz", "bu", "times"]
)
_SIGN = rf"(?:{any_of(CURRENCY_SIGNS)}\.?|[A-Z]{{1,2}}\$|RMB)"
_NUMBER = r"(?:\d(?:[\d,]*\d)?(?:\.\d+)?|\.\d+)"
# A currency between two figures is the second's, unless the line ends with one.
_NOT_A_SIGN = rf"(?!{_SIGN} ?\d(?!.*\d ?{_SIGN}$))"
_AMOUNT = rf"(?:{_SIGN} ?)?{_NUMBER}(?:/-|x\b)?(?: ?{_NOT_A_SIGN}{_UNIT}(?![a-z])){{0,3}}"
_PER = rf"(?: ?/ ?| per )(?:{_NUMBER} ?)?(?:{_UNIT}|[a-z]+)\b"
_HALF = r"(?:[ap]\.m\b\.?|[ap]m\b|noon)"
_CLOCK = rf"(?:\d\d?(?:[.:]\d\d)? ?{_HALF}|\d\d?[.:]?\d\d ?(?:hrs|hours)\b|\d\d?:\d\d(?::\d\d)?)"
_ZONE = r"(?: (?:IST|SGT|GMT|UTC|[CE][SD]?T)\b)?"
_WEEKDAY = any_of(WEEKDAYS)
_MONTH = any_of([*MONTHS, *(month[:3] for month in MONTHS)])
_NTH = r"(?:first|second|third|fourth|last|every|\d\d?(?:st|nd|rd|th))"
_DAY_OF = r"(?: of (?:the |every |each )?(?:expiry |contract |delivery )?(?:month|week|quarter))"
_BASE = r"(?: of (?:the )?(?:total |market.wide |contract |notional )*(?:OI|MWPL|open interest|value))"
_OR = rf"(?: or {_AMOUNT}{_BASE}?,? whichever is (?:higher|lower))"
_FORMS: dict[Kind, str] = {
    "time": rf"{_CLOCK}(?: ?(?:to|[-–]) ?{_CLOCK})?{_ZONE}",
    "weekday": rf"(?:{_NTH} )?{_WEEKDAY}{_DAY_OF}?|{_NTH} (?:(?:business|working|trading) )?day{_DAY_OF}?"
    rf"|{_NTH}{_DAY_OF}",
    "date": rf"(?:\d\d?(?:st|nd|rd|th)?[ -])?(?=(?-i:[A-Z])){_MONTH}(?:-?\d\d)?",
    "figure": rf"(?:\+/- ?|± ?|[-+])?{_AMOUNT}(?:(?:[-–]| to | ?\+ ?){_AMOUNT})?(?:{_PER})?{_BASE}?{_OR}?"
    r"|[TE] ?[-+] ?\d\d?",
    "blank": r"nil|n\.?/?a\.?|[-–—]+|-do-|none|no change|unchanged|not applicable|withdrawn|no limit",
}
_VALUES: dict[Kind, re.Pattern[str]] = {
    kind: re.compile(rf"(?:{form})[*#^]*(?!\S)", re.IGNORECASE) for kind, form in _FORMS.items()
}
# Most words open no value, which one look shows.
_PLAIN_WORD = re.compile(
    rf"(?!{_SIGN}|{_WEEKDAY}|{_MONTH}|{_NTH}|{_FORMS['blank']})[a-z]{{2}}\S*", re.IGNORECASE
)
_WORD = re.compile(r"\([^()]{1,60}\)\S*|\S+")
_DAY_BEFORE = re.compile(rf"{_WEEKDAY},? ", re.IGNORECASE)
_AFTER_A_DATE = re.compile(r"[*#^]*(?: (?:onwards|expiry)\b(?! [a-z]))?(?!\S)")
# What follows these is part of a name or a head.
_NAMING = re.compile(
    r"(?:\b(?:w\.?e\.?f\.?|phase|step|tier|slab|stage|nifty|sensex|s&p|next)) $", re.IGNORECASE
)
_VERB = re.compile(
    r"\b(?<!whichever )(?:is|are|was|were|shall|will|has|have|had|be|been"
    r"|must|should|may|would|please|we|you|stands?|remains)\b"
)


class Piece(NamedTuple):
    text: str
    kind: Kind

    @property
    def is_value(self) -> bool:
        return self.kind != "word"


@lru_cache(maxsize=4096)
def pieces_of(text: str) -> tuple[Piece, ...]:
    """Joined with spaces, the pieces give the text back. A remark in brackets stays with its value."""
    text = " ".join(text.split())
    dates = {when.start: when.end for when in find_dates(text)}
    pieces: list[Piece] = []
    at = 0
    while at < len(text):
        if word := _PLAIN_WORD.match(text, at):
            pieces.append(Piece(word[0], "word"))
            at = word.end() + 1
            continue
        piece = _piece_at(text, at, dates)
        if pieces and pieces[-1].is_value and piece.text.startswith("(") and not _is_code(piece.text):
            pieces[-1] = Piece(f"{pieces[-1].text} {piece.text}", pieces[-1].kind)
        elif (piece.kind == "date" or piece.text.isdigit()) and _NAMING.search(text[max(at - 10, 0) : at]):
            pieces.append(Piece(piece.text, "word") if _names(pieces[-1].text, piece) else piece)
        else:
            pieces.append(piece)
        at += len(piece.text) + 1
    return tuple(_with_dashes_of_names(pieces))


def opens_with_a_plain_word(text: str) -> bool:
    return bool(_PLAIN_WORD.match(text))


def as_one_piece(text: str) -> Piece:
    """A cell that is known to be whole. It is a value if it opens with one."""
    pieces = pieces_of(text)
    kind = pieces[0].kind if pieces else "word"
    return Piece(" ".join(text.split()), "word" if kind == "blank" and len(pieces) > 1 else kind)


def joined(pieces: Iterable[Piece]) -> str:
    return " ".join(piece.text for piece in pieces)


@lru_cache(maxsize=4096)
def has_verb(text: str) -> bool:
    return bool(_VERB.search(text.lower().replace("may", "") if text.isupper() else text))


def is_prose(text: str) -> bool:
    """True for words with a verb, or that close as a sentence or a lead-in does."""
    return has_verb(text) or (text.endswith((".", ":", ";", ":-")) and not _ends_in_a_short_form(text))


def _ends_in_a_short_form(text: str) -> bool:
    last = pieces_of(text[-60:])[-1]
    return last.is_value or bool(
        re.fullmatch(r"(?i:no|sr|sl|s|rs|ltd|co|inc|qty|min|max)\.|(?:\w+\.){2,}", last.text)
    )


def _names(word: str, piece: Piece) -> bool:
    if word.isupper() and "&" not in word and "." not in word:
        return False  # a ticker before its figures
    return (piece.kind == "date") == word.casefold().startswith("w") and (
        word.casefold() not in ("nifty", "sensex") or piece.text == "50"
    )


def _is_code(bracket: str) -> bool:
    return bracket.isupper() and len(bracket) > len("(IST)")


def _piece_at(text: str, at: int, dates: dict[int, int]) -> Piece:
    day = _DAY_BEFORE.match(text, at)
    end = dates.get(day.end() if day else at)
    if end and (after := _AFTER_A_DATE.match(text, end)):
        return Piece(text[at : after.end()], "date")
    for kind, form in _VALUES.items():
        found = form.match(text, at)
        if found and not (kind == "date" and any(at < start < found.end() for start in dates)):
            return Piece(found[0], kind)
    word = _WORD.match(text, at)
    return Piece(word[0] if word else text[at:], "word")


def _with_dashes_of_names(pieces: list[Piece]) -> list[Piece]:
    """The dash of "Client - overall" is no empty cell."""
    for at in [at for at in range(1, len(pieces) - 1) if pieces[at].kind == "blank"]:
        if not (pieces[at - 1].is_value or pieces[at + 1].is_value):
            pieces[at] = Piece(pieces[at].text, "word")
    return pieces
