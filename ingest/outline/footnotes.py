"""Take footnotes out of the flow of a text, and give each to the line that bears its mark."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile

from ..broken_tables import is_finished, rejoined, runs_on
from ..readers.characters import raised
from .lines_and_rows import Item

_RAISED = "[⁰¹²³⁴⁵⁶⁷⁸⁹]"
_MARK = re.compile(f"{_RAISED}+")
_MARKS = re.compile(rf"( ?){_RAISED}+(?:, ?{_RAISED}+)*")
_NOTE = re.compile(rf"({_RAISED}+|\d{{1,3}}(?![\d,/-]|\.\d))[.)]?\s*")
# A raised figure after a unit or a ten is a power.
_POWER = re.compile(rf"(?<![\w.,/-])(?:[ckm]?m|ft|in|[a-zσ]|10){_RAISED}+|/c?m{_RAISED}")
# As shares of the size of the body's type.
_SMALL, _LARGER = 0.95, 1.15
# In points from the top: the lower half of a page.
_LOW = 400


@dataclass(slots=True)
class _Note:
    bearer: Item
    last: Item

    def go_on(self, line: Item) -> None:
        self.bearer.notes[-1] = rejoined(self.bearer.notes[-1], line.text).strip()
        self.last = line


def without_footnotes(items: Sequence[Item]) -> list[Item]:
    """A raised figure that no note answers stays, unless the text has notes and it is no power."""
    reading = _Reading(items)
    for _, page in groupby(items, key=lambda item: item.page):
        reading.read(list(page))
    if reading.note:
        for item in reading.body:
            item.cells = [_without_marks(cell) for cell in item.cells]
            item.notes = [_without_marks(note) for note in item.notes]
    return [item for item in reading.body if item.text or item.notes]


class _Reading:
    def __init__(self, items: Sequence[Item]) -> None:
        sizes = Counter(round(item.em, 1) for item in items if item.em)
        self._small = _SMALL * max(sizes, key=sizes.__getitem__, default=0)
        self._cited: dict[str, Item] = {}
        self.body: list[Item] = []
        self.note: _Note | None = None

    def read(self, page: list[Item]) -> None:
        carried = self._carried_over(page)
        # A line of the text may begin with a note's number too, but the note stands lower.
        lowest = {raised(found[1]): item for item in page if item.page and (found := _NOTE.match(item.text))}
        above: Item | None = None
        for item in page:
            is_in_note = bool(self.note and self.note.last is above)
            found = None if item.table or not self.body else _NOTE.match(item.text)
            mark = raised(found[1]) if found else ""
            if self.note and item in carried:
                self.note.go_on(item)
            elif found and lowest.get(mark, item) is item and self._opens(item, found, is_in_note):
                bearer = self._cited.pop(mark, None) or self.body[-1]
                bearer.notes.append(item.text[found.end() :])
                self.note = _Note(bearer, item)
            elif self.note and is_in_note and self._goes_on(self.note.last, item):
                self.note.go_on(item)
            else:
                self._keep(item)
            above = item

    def _keep(self, item: Item) -> None:
        self.body.append(item)
        if not (text := item.text).isascii():
            for mark in _MARK.findall(text):
                self._cited.setdefault(mark, item)
            self._cited |= dict.fromkeys(_MARK.findall(_POWER.sub("", text)), item)

    def _is_small(self, item: Item) -> bool:
        return 0 < item.em < self._small

    def _opens(self, item: Item, number: re.Match[str], is_in_note: bool) -> bool:
        bearer, is_small = self._cited.get(raised(number[1])), self._is_small(item)
        if number[1].isascii():
            is_cited = bool(bearer and item.page and bearer.page == item.page)
            return is_cited and (
                is_small or (is_in_note and number[0].strip().isdigit()) or _is_level(item, number)
            )
        if item.text[number.end() :].startswith("["):
            return bool(bearer) and is_small
        if bearer:
            return item.page - bearer.page <= 1 or is_small
        return is_small and (is_in_note or item.em < self.body[-1].em)

    def _goes_on(self, last: Item, item: Item) -> bool:
        if not (last.printed and item.printed):
            return False
        if item.page:
            return self._is_small(item) or item.em <= last.em * _LARGER
        return not item.printed.gap and item.block == last.block

    def _carried_over(self, page: Sequence[Item]) -> list[Item]:
        """The rest of the last page's note, in small type above this page's own."""
        if not self.note or self.note.last.page != page[0].page - 1:
            return []
        marks = {mark for item in page for mark in _MARK.findall(item.text)}
        numbers = ((at, _NOTE.match(item.text)) for at, item in enumerate(page))
        own = [
            at
            for at, found in numbers
            if found and raised(found[1]) in marks and found.string[found.end() :][:1] != "["
        ]
        above = page[: own[0]] if own else page
        rest = list(takewhile(self._is_small, reversed(above)))[::-1]
        if not rest or len(rest) == len(above):
            return []
        before = self.note.last.text
        return rest if runs_on(before, rest[0].text) or (own and not is_finished(before)) else []


def _is_level(item: Item, number: re.Match[str]) -> bool:
    """True for a note whose number is not raised, and is as large as the text. It stands apart, low down."""
    is_low = bool(item.source.box and item.source.box[1] > _LOW)
    return is_low and number[0].strip().isdigit() and bool(item.printed and item.printed.gap)


def _without_marks(text: str) -> str:
    if text.isascii():
        return text
    powers = {found.end() for found in _POWER.finditer(text)}

    def rest(marks: re.Match[str]) -> str:
        following = text[marks.end() : marks.end() + 1]
        if marks.end() in powers:
            return marks[0]
        return " " if following.isalnum() else marks[1] * (following in "[(“")

    return _MARKS.sub(rest, text).strip()
