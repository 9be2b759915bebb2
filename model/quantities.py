"""Find the figures in a text and bring each to its standard unit."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from .base import Value, plain
from .quick_search import in_small_letters
from .units import AS_WRITTEN, CONVERTED, CURRENCY_SIGNS, ONES, SCALES, TENS, unit_key


def any_of(names: Iterable[str]) -> str:
    """A pattern for any of the names, the longest first, however they are spaced."""
    by_initial: dict[str, list[str]] = {}
    for name in sorted(names, key=len, reverse=True):
        by_initial.setdefault(name[:1].casefold(), []).append(name)
    return "(?:" + "|".join(map(_with_one_initial, by_initial.values())) + ")"


def _with_one_initial(names: list[str]) -> str:
    """The initial stands once, so that a word with another is not tried against each name."""
    initial = names[0][:1]
    shared = initial if initial.isalnum() and all(name[0] == initial for name in names) else ""
    rests = (re.escape(name[len(shared) :]).replace(r"\ ", r"\s*") for name in names)
    return f"{shared}(?:{'|'.join(rests)})"


# ASCII, or İ would match i and then be in no table.
_SCALE = rf"(?a:{any_of(SCALES)})\b"
_BELOW_100 = rf"(?a:{any_of(TENS)}(?:[\s-]+{any_of(list(ONES)[1:10])})?|{any_of(ONES)})\b"
_WORDS = rf"{_BELOW_100}(?:\s+{_SCALE}(?:(?:\s+and)?\s+{_BELOW_100})?){{0,8}}"
# Decimal would round a longer run of digits, so that two of them could be equal. It stays a word.
_GROUPED = r"\d{1,3}(?:,\d\d){0,5}(?:,\d{3}){1,4}"
_DIGITS = rf"(?:(?:{_GROUPED}|\d{{1,15}})(?:\.\d{{1,10}})?|(?<!\S)\.\d{{1,10}})(?![.,]?\d)"
_UNIT = any_of([*CONVERTED, *AS_WRITTEN]) + r"(?:(?<=%)|(?![a-z]))"
_DAY_KIND = "(?:trading|working|business|calendar|clear)"

_START = re.compile(rf"\d|\b{any_of([*ONES, *TENS])}\b|\.(?<!\S\.)(?=\d)")
_SIGN = re.compile(rf"(?<![a-z])({any_of(CURRENCY_SIGNS)})\.?\s*$", re.IGNORECASE)
_FIGURE = re.compile(
    rf"(?:(?P<digits>{_DIGITS})(?P<scales>(?:\s*{_SCALE}){{0,3}})|(?P<words>{_WORDS}))"
    rf"(?:\s*\(\s*(?P<again>{_DIGITS}|{_WORDS})\s*\))?"
    rf"(?:\s*/-|[\s-]*(?:(?P<kind>{_DAY_KIND})\s+(?=day))?(?P<unit>{_UNIT}))?",
    re.IGNORECASE,
)
_PER_UNIT = re.compile(rf"(?:\bper\s+|/\s*)(?P<unit>{_UNIT})", re.IGNORECASE)
_UNITS = {name.replace(" ", ""): worth for name, worth in CONVERTED.items()}
_SIGNS = {sign.replace(" ", ""): code for sign, code in CURRENCY_SIGNS.items()}
_LONGEST_SIGN = 12


class Quantity(NamedTuple):
    """A figure and where it stands. `day_kind` tells trading days from calendar days."""

    start: int
    end: int
    value: Value
    day_kind: str = ""


def find_quantities(text: str) -> list[Quantity]:
    """Every well-formed figure in the text. Digits inside a word or a malformed number give none."""
    found: list[Quantity] = []
    position, small = 0, in_small_letters(text)
    while start := _START.search(small, position):
        at = start.start()
        sign = _SIGN.search(text, max(position, at - _LONGEST_SIGN), at)
        match = _FIGURE.match(text, at) if sign or _begins_a_figure(text, at) else None
        if match:
            found.append(_quantity(text, match, sign))
        position = found[-1].end if match else start.end()
    return found


def find_bare_units(text: str) -> list[Quantity]:
    """The 1 kg of "per kg" and of "/kg". Each span includes its "per"."""
    return [
        Quantity(
            match.start(), match.end(), _in_standard_unit(Decimal(1), match["unit"], f"1 {match['unit']}")
        )
        for match in _PER_UNIT.finditer(text)
    ]


def read_value(text: str) -> Value:
    """A figure if the text is one figure and nothing more, or else its words."""
    text = " ".join(text.split())
    found = find_quantities(text)
    if len(found) == 1 and not (text[: found[0].start] + text[found[0].end :]).strip(" .*#"):
        return found[0].value
    return Value(text=text)


def states_a_figure(text: str) -> bool:
    """True for an amount of something; a bare number may be a date's or a paragraph's."""
    return any(one.value.unit for one in find_quantities(text))


def figure_key(value: Value) -> str:
    """Equal for two figures exactly when they are the same amount of the same thing."""
    return plain(value.number) + unit_key(value.unit) if value.number is not None else value.text


def _begins_a_figure(text: str, at: int) -> bool:
    before = text[max(0, at - 2) : at]
    return not (before[-1:].isalnum() or (before[-1:] in (".", ",") and before[:1].isdigit()))


def _quantity(text: str, match: re.Match[str], sign: re.Match[str] | None) -> Quantity:
    number = _number(match["digits"] or match["words"])
    for scale in (match["scales"] or "").casefold().split():
        number *= SCALES.get(scale, 1)
    start, end, unit = match.start(), match.end(), match["unit"]
    if match["again"] and _number(match["again"]) != number:
        end, unit = match.end("scales" if match["digits"] else "words"), None
    if sign and not unit:
        start = sign.start()
        value = Value(number=number, unit=_SIGNS.get(_squeezed(sign[1])), text=text[start:end])
    else:
        value = _in_standard_unit(number, unit, text[start:end])
    return Quantity(start, end, value, (match["kind"] or "").casefold() if unit else "")


def _in_standard_unit(number: Decimal, unit: str | None, text: str) -> Value:
    standard, size = _UNITS.get(_squeezed(unit or ""), (unit, Decimal(1)))
    return Value(number=Decimal(plain(number * size)), unit=standard, text=text)


def _squeezed(name: str) -> str:
    return "".join(name.casefold().split())


def _number(text: str) -> Decimal:
    if not text[0].isalpha():
        return Decimal(text.replace(",", ""))
    total = part = 0
    for word in re.split(r"[\s-]+", text.casefold()):
        if word == "hundred":
            part *= 100
        elif word in SCALES:
            total, part = (total + part * SCALES[word], 0) if part else (total * SCALES[word], 0)
        else:
            part += ONES.get(word, 0) + TENS.get(word, 0)
    return Decimal(total + part)
