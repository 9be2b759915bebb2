"""The words and figures of charts and SmartArt."""

import re
from decimal import Decimal

from ......model.base import Source
from ......model.limits import CELLS
from .....document import Block, Cell, Paragraph
from ....characters import tidy
from ....layout.merged_cells import Spanning, lay_out
from ..markup import Element, attribute, find, find_all, name_of, whole_number, words_in

_FIGURE = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,30})?(?:[eE][-+]?[0-9]{1,2})?")
_LITERAL = re.compile(r'"[^"]*"|\\.')


def drawn_words(root: Element, source: Source) -> list[Block]:
    lines = ("".join(map(_words_of_run, paragraph)) for paragraph in find_all(root, ".//a:p"))
    return [Paragraph(text, source) for line in lines if (text := tidy(line))]


def _words_of_run(run: Element) -> str:
    is_struck = attribute(find(run, "a:rPr"), "strike") not in ("", "noStrike")
    return " " if name_of(run) == "a:br" else "" if is_struck else words_in(run, "a:t")


def chart(root: Element, source: Source) -> list[Block] | None:
    """Its titles, then its figures with a column for each series. None if they are not stored in it."""
    series = find_all(root, ".//c:ser")
    columns = [_points(one, "c:val") or _points(one, "c:yVal") for one in series]
    if not columns or not all(columns):
        return None
    heads = _points(series[0], "c:cat") or _points(series[0], "c:xVal")
    indexes = sorted({index for column in columns for index in column})
    CELLS.check(len(indexes) * len(columns))
    rows = [["", *(words_in(find(one, "c:tx"), "c:v") for one in series)]]
    rows += [[column.get(index, "") for column in (heads, *columns)] for index in indexes]
    table = lay_out(([Spanning(Cell.of(tidy(text))) for text in row], source) for row in rows)
    return [*drawn_words(root, source), *filter(None, [table])]


def _points(series: Element, name: str) -> dict[int, str]:
    holder = find(series, name)
    is_percent = "%" in _LITERAL.sub("", words_in(holder, "c:formatCode"))
    is_text = find(holder, "c:numRef") is None and find(holder, "c:numLit") is None
    points: dict[int, str] = {}
    for point in find_all(holder, ".//c:pt"):
        text, index = words_in(point, "c:v"), whole_number(point.get("idx"))
        if not is_text and _FIGURE.fullmatch(text):
            figure = Decimal(f"{Decimal(text):.12g}") * (100 if is_percent else 1)
            text = f"{figure.normalize():f}{'%' * is_percent}"
        points[index] = f"{points.get(index, '')} {text}".strip()
    return points
