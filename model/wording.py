"""The normal form of a text: what is left when all that cannot alter its meaning is gone."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from .base import plain
from .dates import CLOCK, find_dates
from .list_markers import find_list_markers
from .quantities import figure_key, find_bare_units, find_quantities

Kind = Literal["word", "figure", "sign", "mark"]

_PIECE = re.compile(r"(?P<word>[^\W\d_]+)|(?P<figure>\d+)|(?P<mark>\S)")
_COLON_TIME = re.compile(r"(?<![\d:.])(\d\d?):(\d\d)(?![\d:])")
_SAME_SIGN = str.maketrans("‐‑‒–—−×", "------*")
_DECORATION = frozenset("|•▪■□●○◦◆♦➢➤►▶®™©")


class Token(NamedTuple):
    """A piece of a text that bears meaning. Two pieces mean the same if their keys are equal."""

    start: int
    end: int
    key: str
    kind: Kind


def tokens(text: str, spellings: Mapping[str, str]) -> list[Token]:
    """The text's words, figures and formula signs, without list markers and other punctuation."""
    pieces = list(_pieces(text, spellings))
    signs = {index for index, piece in enumerate(pieces) if piece.kind == "mark" and _is_sign(pieces, index)}
    signs |= {index for index in range(len(pieces)) if _brackets_a_formula(pieces, index, signs)}
    kept = [
        piece._replace(kind="sign") if index in signs else piece
        for index, piece in enumerate(pieces)
        if piece.kind != "mark" or index in signs
    ]
    return [token for index, token in enumerate(kept) if not _restates(text, kept, index)]


def key_of(pieces: Iterable[Token]) -> str:
    """Words run together, so that spacing is nothing; figures stay apart, so that 1 5 is not 15."""
    return "".join(f"⟨{token.key}⟩" if token.kind == "figure" else token.key for token in pieces)


def _pieces(text: str, spellings: Mapping[str, str]) -> Iterator[Token]:
    position = 0
    for token in (*_wholes(text), Token(len(text), len(text), "", "mark")):
        for match in _PIECE.finditer(text, position, token.start):
            yield from _plain_pieces(match, spellings)
        if token.key.startswith("per "):
            yield token._replace(end=token.start, key="per", kind="word")
        if token.key:
            yield token._replace(key=token.key.removeprefix("per "))
        position = token.end


def _plain_pieces(match: re.Match[str], spellings: Mapping[str, str]) -> Iterator[Token]:
    text, (start, end) = match[0].casefold(), match.span()
    if match["figure"]:
        yield Token(start, end, text.lstrip("0") or "0", "figure")
    elif match["word"] or text in spellings:
        yield Token(start, end, spellings.get(text, text), "word")
    else:
        for sign in text.translate(_SAME_SIGN).replace("±", "+/-"):
            yield Token(start, end, sign, "mark")


def _wholes(text: str) -> list[Token]:
    """Stretches that are read as one thing. Each kind is blanked out before the next is sought."""
    found: list[Token] = []
    for find in (_dates, _times, _markers, _colon_times, _quantities, _bare_units):
        letters = list(text)
        for token in find(text):
            found.append(token)
            letters[token.start : token.end] = "\0" * (token.end - token.start)
        text = "".join(letters)
    return sorted(found)


def _dates(text: str) -> Iterator[Token]:
    return (Token(when.start, when.end, when.iso, "figure") for when in find_dates(text))


def _times(text: str) -> Iterator[Token]:
    for match in CLOCK.finditer(text):
        if half := match["half"]:
            hour = int(match["hour"])
            hour, minute = (0 if hour == 12 else hour) + (12 if half in "pP" else 0), match["minute"] or "00"
        else:
            hour, minute = int(match["hour24"]), match["minute24"]
        yield Token(*match.span(), f"{hour}:{minute}", "figure")


def _markers(text: str) -> Iterator[Token]:
    return (Token(start, end, "", "mark") for start, end in find_list_markers(text))


def _colon_times(text: str) -> Iterator[Token]:
    for match in _COLON_TIME.finditer(text):
        yield Token(*match.span(), plain(Decimal(f"{match[1]}.{match[2]}")), "figure")


def _quantities(text: str) -> Iterator[Token]:
    for found in find_quantities(text):
        yield Token(found.start, found.end, figure_key(found.value) + found.day_kind, "figure")


def _bare_units(text: str) -> Iterator[Token]:
    for found in find_bare_units(text):
        yield Token(found.start, found.end, "per " + figure_key(found.value), "figure")


def _is_sign(pieces: Sequence[Token], index: int) -> bool:
    mark = pieces[index]
    nothing = Token(0, 0, "", "mark")
    before = pieces[index - 1] if index else nothing
    after = pieces[index + 1] if index + 1 < len(pieces) else nothing
    operand_before = before.kind == "figure" or before.key in ("+", "/", ")") or len(before.key) == 1
    if mark.key == "-":
        between = after.kind == "figure" and operand_before and before.key not in (":", ",", ".", ";")
        return between or before.key == "/" or (after.kind == "figure" and after.start == mark.end)
    if mark.key == "/":
        return before.key == "+" or (after.kind == "figure" and before.kind != "word")
    if mark.key in ("*", "^"):
        return bool(before.key) and (after.kind == "figure" or (before.kind == "figure" and after.key == "("))
    if mark.key in (".", ","):
        return before.kind == after.kind == "figure" and mark.key == "." and before.end + 1 == after.start
    is_symbol = unicodedata.category(mark.key[0]) in ("Sm", "Sc", "So") and mark.key not in _DECORATION
    return is_symbol or mark.key == "%"


def _brackets_a_formula(pieces: Sequence[Token], index: int, signs: set[int]) -> bool:
    outside = {"(": index - 1, ")": index + 1}.get(pieces[index].key)
    return outside in signs and pieces[outside].key in "+-*/^"


def _restates(text: str, kept: Sequence[Token], index: int) -> bool:
    """True for the "(1 quintal)" of "100 kg (1 quintal)"."""
    token = kept[index]
    if not index or token.kind != "figure" or kept[index - 1].key != token.key:
        return False
    return (
        text[kept[index - 1].end : token.start].strip(" .") == "(" and text[token.end :].lstrip()[:1] == ")"
    )
