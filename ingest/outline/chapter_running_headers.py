"""Running headers that last for only a chapter, and page numbers that a reader left in."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, takewhile

from .clause_marks import marks_at
from .lines_and_rows import Item

_PAGE_NUMBER = re.compile(r"(?:page\s*)?[-–]?\s?(?:\d{1,4}|[ivx]{1,6})\s?[-–]?(?:\s*of\s*\d+)?", re.I)
_EDGE_LINES, _FEWEST_PAGES = 3, 3
# In points: the margin above a page's text.
_TOP_MARGIN = 60


def without_page_edges(items: Sequence[Item], furniture: Sequence[str]) -> list[Item]:
    pages = [list(page) for number, page in groupby(items, key=lambda item: item.page) if number]
    edges = [
        list(takewhile(lambda item: item.printed, side[:_EDGE_LINES]))
        for page in pages
        for side in (page, page[::-1])
    ]
    running = set(_running(edges))
    known = set(furniture)
    # Plain text has no page numbers, and its running header is the first thing in it.
    spaced = {" ".join(line.split()) for line in furniture}
    gone = set(takewhile(lambda one: one.printed and not one.page and one.text in spaced, items))
    for at, edge in enumerate(edges):
        lines = list(takewhile(lambda one: one in running or _is_furniture(one, known), edge))
        # The last lines of footnotes may be alike too, but a footer stands apart.
        while at % 2 and lines and not _stands_apart(lines[-1]):
            lines.pop()
        gone.update(lines)
    return [item for item in items if item not in gone]


def _stands_apart(item: Item) -> bool:
    return bool((item.printed and item.printed.gap) or _PAGE_NUMBER.fullmatch(item.text))


def _top(item: Item) -> int:
    return item.source.box[1] if item.source.box else 0


def _is_furniture(item: Item, known: set[str]) -> bool:
    """A reader leaves the first page its running header, which may be a letterhead."""
    if _PAGE_NUMBER.fullmatch(item.text):
        return not item.text.isdigit() or abs(int(item.text) - item.page) <= 1
    return item.text in known and _top(item) < _TOP_MARGIN


def _running(edges: Sequence[Sequence[Item]]) -> Iterator[Item]:
    """Lines that stand at one height on several pages in a row, alike but for the page's number."""
    alike: dict[tuple[int, tuple[str | int, ...]], list[Item]] = defaultdict(list)
    for item in dict.fromkeys(item for edge in edges for item in edge):
        words = item.text.split()
        alike[_top(item), tuple(words)].append(item)
        for at in {0, len(words) - 1}:
            if words[at].isdecimal() and len(words[at]) <= 4:
                counted = (*words[:at], int(words[at]) - item.page, *words[at + 1 :])
                alike[_top(item), counted].append(item)
    for lines in alike.values():
        pages = {item.page for item in lines}
        is_a_run = any(
            all(page + step * at in pages for at in range(_FEWEST_PAGES)) for page in pages for step in (1, 2)
        )
        if is_a_run and not lines[0].text.endswith((".", ";", ":")):
            marks = marks_at(lines[0].text)[0]
            if not marks:
                yield from lines
            elif len({item.text for item in lines}) == 1:
                # A part's title may be its running header too.
                yield from lines[1:]
