"""Regular expressions that are not tried on a text which lacks the letters that every match must hold."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from importlib import import_module
from math import inf
from typing import Any

from .quick_search import in_small_letters

_TAKES_NO_ROOM = ("AT", "ASSERT", "ASSERT_NOT")
_REPEATS = ("MAX_REPEAT", "MIN_REPEAT")
# What it costs to look for one more stretch of letters, as a share of the cost of a search.
_ONE_LOOK = 0.01


class Screened:
    """Finds just what the regular expression finds. It is compiled only once a text may hold a match."""

    def __init__(self, written: str, *, any_case: bool = False) -> None:
        self._written, self._any_case = written, any_case
        parsed = import_module("re._parser").parse(written)
        needed = {""} if parsed.state.flags & re.IGNORECASE else _needed(parsed)
        needed = {one.lower() for one in needed} if any_case else needed
        self._needed = sorted(one for one in needed if not any(part in one for part in needed - {one}))

    def may_be_in(self, text: str) -> bool:
        """If False, no part of the text matches."""
        return any(map((in_small_letters(text) if self._any_case else text).__contains__, self._needed))

    def search(self, text: str) -> re.Match[str] | None:
        return self.compiled.search(text) if self.may_be_in(text) else None

    def finditer(self, text: str) -> Iterator[re.Match[str]]:
        return self.compiled.finditer(text) if self.may_be_in(text) else iter(())

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        return re.compile(self._written, re.IGNORECASE if self._any_case else 0)


def _needed(steps: Iterable[tuple[Any, Any]], letters: str = "") -> set[str]:
    """Every match of the steps, with `letters` before it, holds one of these.

    A step of any kind that is not named here asks for nothing, and so rules no text out.
    """
    choices: list[set[str]] = []
    for step, content in steps:
        if step.name == "LITERAL" and chr(content).isascii():
            letters += chr(content)
        elif step.name not in _TAKES_NO_ROOM:
            choices.append({letters})
            if step.name == "BRANCH":
                choices.append({one for branch in content[1] for one in _needed(branch, letters)})
            elif (step.name == "SUBPATTERN" and not content[1]) or (step.name in _REPEATS and content[0]):
                choices.append(_needed(content[-1], letters))
            letters = ""
    return min([*choices, {letters}], key=_cost)


def _cost(stretches: set[str]) -> float:
    """A short stretch is in many texts, and so saves few searches."""
    return sum(_ONE_LOOK + 8 / 2.5 ** min(len(one.strip()), 12) if one else inf for one in stretches)
