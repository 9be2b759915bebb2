"""Contents pages: runs of entries that name the headings further on."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, pairwise

from .clause_marks import marks_at
from .lines_and_rows import Item
from .paragraphs import is_a_title

_TITLE = re.compile(r"(?:table of |list of )?contents?|index|arrangement of \w+", re.IGNORECASE)
_LEADER = re.compile(r"[.…_](?:[.…_]{3}|(?<=…)…|(?<=\.)(?: \.){3} )")
_PAGE = re.compile(r"(?<=[\s.…])(\d{1,3})(?:\s?[-–]\s?\d{1,3})?$")
_NO_LETTERS = re.compile(r"[\W\d_]+")
_RULE = re.compile(r"\b(?:shall|must|means|may not)\b")
_VALUES = re.compile(
    r"\b(?:days?|months?|hours?|lots?|size|limit|fees?|amount|rate|rs)\b|[%₹]", re.IGNORECASE
)
_NAME_LETTERS = 18
# A cover letter has no more lines than this with a word such as "shall".
_RULES_OF_A_COVER = 20
# The share of a contents page's numbers that are no lower than the one before.
_RISING = 0.8
# In words.
_LONGEST_ENTRY = 10
_FEWEST_TITLED, _FEWEST_UNTITLED = 3, 5
# In lines: an entry may wrap, and have a part's title above it.
_LONGEST_BREAK = 8


def contents_in(items: Sequence[Item]) -> list[range]:
    return list(_Contents(items).runs())


class _Contents:
    def __init__(self, items: Sequence[Item]) -> None:
        self._items = items
        self._texts = [item.text for item in items]
        self._points = [bool(_PAGE.search(text[-12:]) or _LEADER.search(text)) for text in self._texts]

    @cached_property
    def _names(self) -> list[str]:
        return [_name(text) for text in self._texts]

    @cached_property
    def _headings(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self._names) if name and not self._points[at]}

    @cached_property
    def _first_rules(self) -> int:
        rules = (at for at, text in enumerate(self._texts) if _RULE.search(text))
        return next(islice(rules, _RULES_OF_A_COVER, None), len(self._items))

    def runs(self) -> Iterator[range]:
        at = 0
        while at < len(self._items):
            is_titled = bool(_TITLE.fullmatch(self._texts[at].rstrip(": ")))
            if is_titled or (self._points[at] and self._recurs(at)):
                run = range(at, self._end(at))
                if self._is_contents(run, is_titled):
                    yield run
                    at = run.stop - 1
                elif not is_titled:
                    at = next((one for one in run if _TITLE.fullmatch(self._texts[one])), run.stop) - 1
            at += 1

    def _recurs(self, at: int) -> bool:
        return self._headings.get(self._names[at], 0) > at

    def _end(self, start: int) -> int:
        """After the last entry before the text begins."""
        last, seen = start, {self._names[start]}
        for at in range(start + 1, len(self._items)):
            name, is_listed = self._names[at], self._points[at] or bool(self._items[at].table)
            begins_again = name and name in seen and not is_listed and not self._points_soon(at)
            if begins_again or self._is_prose(at) or at - last > _LONGEST_BREAK:
                return self._foot_of_page(last) if self._items[last].page else self._before_text(last, seen)
            if self._points[at] or (self._recurs(at) and (is_listed or not self._points[last])):
                last = at
            seen.add(name)
        return last + 1

    def _is_prose(self, at: int) -> bool:
        text = self._texts[at]
        is_a_sentence = _RULE.search(text) or (text.endswith(".") and text.count(" ") > _LONGEST_ENTRY)
        is_listed = self._points[at] or self._items[at].table or self._points_soon(at)
        return bool(is_a_sentence) and not ((is_listed and self._recurs(at)) or _LEADER.search(text))

    def _foot_of_page(self, last: int) -> int:
        """Entries with no page number may end the list, if the text begins on a new page."""
        for at, item in enumerate(self._items[last + 1 : last + 2 * _LONGEST_BREAK], last + 1):
            if item.page > self._items[last].page:
                return at
            is_another_table = item.table and item.table is not self._items[last].table
            if is_another_table or not is_a_title(item.text):
                break
        return last + 1

    def _before_text(self, last: int, listed: set[str]) -> int:
        """Where no pages show, numbered entries with no page number may run up to the first heading."""
        numbered: list[int] = []
        for at in range(last + 1, min(last + 2 * _LONGEST_BREAK, len(self._items))):
            if not is_a_title(self._texts[at]):
                break
            if marks_at(self._texts[at])[0]:
                numbered.append(at)
            elif self._names[at] in listed and len(numbered) >= _FEWEST_TITLED and numbered[-1] == at - 1:
                return at
        return last + 1

    def _points_soon(self, at: int) -> bool:
        """True if entries go on below, as they do after the first line of one that wraps."""
        return sum(self._points[at + 1 : at + 5]) >= 2

    def _is_contents(self, run: range, is_titled: bool) -> bool:
        named = [at for at in run if self._headings.get(self._names[at], 0) >= run.stop]
        pages = [int(found[1]) for at in named if (found := _PAGE.search(self._texts[at]))]
        leaders = sum(bool(_LEADER.search(self._texts[at])) for at in named)
        if not leaders and self._is_a_table_of_values(run):
            return False
        if is_titled:
            # "Index" heads a clause about a share index too.
            is_sure = leaders or "index" not in self._names[run.start] or self._is_before_the_rules(run)
            rises = sum(was <= now for was, now in pairwise(pages)) >= _RISING * (len(pages) - 1)
            is_listed = len(named) >= _FEWEST_TITLED and len(named) * 4 >= len(run)
            return is_listed and bool(is_sure or (len(pages) >= _FEWEST_UNTITLED and rises))
        is_paged = len(pages) >= _FEWEST_UNTITLED and pages == sorted(pages)
        is_numbered = sum(bool(marks_at(self._texts[at])[0]) for at in named) * 2 > len(named)
        is_at_the_front = run.stop * 2 < len(self._items)
        points = leaders >= _FEWEST_UNTITLED or (is_paged and self._is_before_the_rules(run))
        return points and is_numbered and is_at_the_front and len(named) * 2 >= len(run)

    def _is_before_the_rules(self, run: range) -> bool:
        return run.start < self._first_rules

    def _is_a_table_of_values(self, run: range) -> bool:
        """True if the head of its last column names something other than a page."""
        table = self._items[run[len(run) // 2]].table
        head = table.rows[0].filled[-1].shown if table and len(table.rows[0].filled) > 1 else ""
        return bool(_VALUES.search(head))


def _name(text: str) -> str:
    """The first letters of a heading, after its number."""
    marks, rest = marks_at(text)
    words = text if marks and marks[0].kind == "part" and not _NO_LETTERS.sub("", rest) else rest
    return _NO_LETTERS.sub("", words[:80]).casefold()[:_NAME_LETTERS]
