"""Running headers, footers and page numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

_PAGE_NUMBER = re.compile(
    r"\bpage\s*(?:no\.?\s*)?\d+(?:\s*(?:of|/)\s*\d+)?|\d+\s*\|\s*p\s?a\s?g\s?e"
    r"|^\W*\d{1,3}(?:\s*(?:of|/)\s*\d+)?\W*$",
    re.IGNORECASE,
)


class EdgeLine(NamedTuple):
    """A line near the top or the foot of a page. A bare figure is a page number only if it stands `apart`."""

    place: int
    text: str
    apart: bool


Edges = tuple[Sequence[EdgeLine], Sequence[EdgeLine]]


def find_furniture(pages: Sequence[Edges]) -> list[list[EdgeLine]]:
    """For each page, the lines that number it or that recur. Each edge is given from the outside in.

    A line counts only if all between it and the edge count too. The first page keeps its head, which
    may be the circular's own header.
    """
    keys = {text: _key(text) for text in {line.text for head, foot in pages for line in (*head, *foot)}}
    seen = Counter(key for head, foot in pages for key in {keys[line.text] for line in (*head, *foot)})
    needed = max(2, (len(pages) + 1) // 3)
    found: list[list[EdgeLine]] = [[] for _ in pages]
    for index, (head, foot) in enumerate(pages):
        for edge in (head, foot):
            for line in edge:
                key = keys[line.text]
                is_number = not key and (line.apart or "page" in line.text.lower())
                is_number = is_number or (edge is foot and _ends_in_its_page(line, index + 1))
                if not is_number and (not key or seen[key] < needed):
                    break
                if is_number or index or edge is foot:
                    found[index].append(line)
    return found


def _ends_in_its_page(line: EdgeLine, number: int) -> bool:
    """In a file of one page a footer cannot recur, and only its "Page 1" gives it away."""
    return line.apart and bool(re.search(rf"\bPage {number}(?: of \d+)?$", line.text.strip()))


def _key(text: str) -> str:
    """The same on every page, whatever OCR does to its punctuation."""
    return "".join(filter(str.isalnum, _PAGE_NUMBER.sub("", text.strip()).casefold()))
