"""Quick ways to find what a regular expression finds slowly, by trying it at every letter of a text."""

import re
from collections.abc import Iterable, Iterator

# Beside the capitals, these are the letters that re.IGNORECASE takes for an i or an s.
_ODD_CASES = {"İ": "i", "ı": "i", "ſ": "s"}
_ODD_CASE = re.compile(f"[{''.join(_ODD_CASES)}]")
_DIGITS = re.compile(r"\d\d*")


def in_small_letters(text: str) -> str:
    """As long as the text. A pattern in small letters finds in it what re.IGNORECASE finds in the text."""
    return (text if text.isascii() else _ODD_CASE.sub(lambda odd: _ODD_CASES[odd[0]], text)).lower()


def has_a_digit(text: str) -> bool:
    return bool(_DIGITS.search(text))


def starts_of_numbers(text: str) -> list[int]:
    """Where each run of digits begins."""
    return [digits.start() for digits in _DIGITS.finditer(text)]


def matches_at(form: re.Pattern[str], text: str, starts: Iterable[int]) -> Iterator[re.Match[str]]:
    """What `finditer` gives, for a form that can begin only at these places."""
    end = 0
    for start in starts:
        if start >= end and (found := form.match(text, start)):
            end = found.end()
            yield found
