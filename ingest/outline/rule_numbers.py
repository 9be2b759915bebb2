"""Rules that are numbered by hundreds: 101, 102 and 102A in the first part, and 201 in the second."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .clause_marks import BY_HUNDREDS, RULE_NUMBER, Mark
from .lines_and_rows import Item

_RULE = re.compile(rf"{RULE_NUMBER.pattern}(?:[\s:–—-]+(?=[A-Z“\"‘(\[])|$)")
_FEWEST_RULES = 5
# So many numbers may be left out within a hundred, and so many hundreds.
_MOST_NUMBERS, _MOST_HUNDREDS = 10, 3


class _Link(NamedTuple):
    """A line that may open a rule, and the longest run of rules that ends in it."""

    length: int
    place: int
    found: re.Match[str]
    before: "_Link | None"

    @property
    def step(self) -> tuple[int, str]:
        return int(self.found["number"]), self.found["inserted"]


def rules_by_hundreds(items: Sequence[Item]) -> dict[int, tuple[Mark, str]]:
    """The mark and the words of each line that opens a rule. Only the whole run tells one from an amount."""
    ends: dict[int, _Link] = {}
    for place, item in enumerate(items):
        if found := None if item.table else _RULE.match(item.text):
            own = _Link(1, place, found, None)
            earlier = [ends[one] for one in _numbers_before(own.step[0]) if one in ends]
            before = max((one for one in earlier if one.step < own.step), key=_length, default=None)
            own = own._replace(length=_length(before) + 1, before=before)
            # A heading has words after its number, and a reference that ends a sentence has none.
            if (own.length, found.end() < len(item.text)) > (_length(ends.get(own.step[0])), False):
                ends[own.step[0]] = own
    run = list(_back_from(max(ends.values(), key=_length, default=None)))[::-1]
    if not _counts_by_hundreds([one.step[0] for one in run]):
        return {}
    return {one.place: _marked(one) for one in run}


def _length(link: _Link | None) -> int:
    return link.length if link else 0


def _numbers_before(number: int) -> range:
    opens_a_hundred = number % 100 <= 1
    return range(number - (100 * _MOST_HUNDREDS if opens_a_hundred else _MOST_NUMBERS), number + 1)


def _back_from(link: _Link | None) -> Iterator[_Link]:
    while link:
        yield link
        link = link.before


def _counts_by_hundreds(numbers: Sequence[int]) -> bool:
    """False for amounts and years, and for a plain list that has more than a hundred items."""
    steps = [now - was for was, now in pairwise(numbers)]
    within = [step for step in steps if step <= _MOST_NUMBERS]
    if len(numbers) < _FEWEST_RULES or sum(step <= 1 for step in within) * 2 < len(within):
        return False
    sizes = Counter(number // 100 for number in numbers)
    is_in_parts = max(steps) > _MOST_NUMBERS and sum(size > 1 for size in sizes.values()) > 1
    return is_in_parts and numbers[0] % 100 <= 1


def _marked(link: _Link) -> tuple[Mark, str]:
    printed = link.found[0].rstrip(" :–—-")
    return Mark(printed, "figure", BY_HUNDREDS, (link.step,)), link.found.string[link.found.end() :]
