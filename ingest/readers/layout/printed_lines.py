"""Printed lines, from a page or from text, and the paragraphs that they make."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

from ....model.base import Source
from ...broken_tables import is_finished, rejoined, runs_on
from ...document import Paragraph, Printed, Span

_OPENS_A_PARAGRAPH = re.compile(r"[*#•▪●]|(?:Sub\.?|Subject|Date|Ref|Note\s?\d*|Encl\.?)\s*:|[-_=]{3}")
_SUBJECT = re.compile(r"Sub(?:ject)?\.?\s*:")
_LIST_ITEM = re.compile(r"\(?(?:\d{1,2}(?:\.\d{1,2})*|[a-zA-Z]|[ivx]+)[.)]\s")
# In ems: a gap that is a tab and no stretched space, and an indent that no hanging list has.
_TAB = 4
_LETTER_WIDTH = 0.55
_WIDEST_GAP = 200


@dataclass(slots=True)
class Line:
    """`em` is the type size and `margin` where lines wrap, both in the unit of the spans.

    `uncut` are the spans as they were printed, if they have been cut anew since. `start` is where its
    column begins, on a page that is set in columns.
    """

    spans: list[Span]
    top: float
    bottom: float
    em: float
    margin: float = 0
    page: int = 0
    gap: bool = False
    is_crowded: bool = False
    uncut: tuple[Span, ...] = ()
    start: float = 0

    @property
    def text(self) -> str:
        spans = self.spans
        return spans[0].text if len(spans) == 1 else " ".join([span.text for span in spans])

    @property
    def spaced(self) -> str:
        """Its words, with two spaces or more for each wide gap."""
        if len(self.spans) == 1:
            return self.spans[0].text
        gaps = [round((b.left - a.right) * 2 / (self.em or 1)) for a, b in pairwise(self.spans)]
        rest = (
            " " * min(max(gap, 2), _WIDEST_GAP) + span.text
            for gap, span in zip(gaps, self.spans[1:], strict=True)
        )
        return self.spans[0].text + "".join(rest)

    @property
    def left(self) -> float:
        return self.spans[0].left

    @property
    def right(self) -> float:
        return self.spans[-1].right


Locate = Callable[[Line], Source]


def as_printed(line: Line, locate: Locate) -> Printed:
    return Printed(line.uncut or tuple(line.spans), locate(line), line.gap, line.em, line.margin)


def had_to_wrap(line: Line, following: str, margin: float) -> bool:
    """True if the next word would not have fitted on the line."""
    word = following.partition(" ")[0]
    return line.right + (len(word) + 2) * line.em * _LETTER_WIDTH > margin


def paragraphs_of(lines: Sequence[Line], locate: Locate) -> list[Paragraph]:
    starts = [at for at in range(len(lines)) if not at or not _goes_on(lines[at - 1], lines[at])]
    return [_paragraph(lines[start:end], locate) for start, end in pairwise([*starts, len(lines)])]


def _paragraph(lines: Sequence[Line], locate: Locate) -> Paragraph:
    printed = tuple([as_printed(line, locate) for line in lines])
    first, *later = [line.source for line in printed]
    text = reduce(rejoined, [line.text for line in lines])
    return Paragraph(text, first.through(*later), tuple([line.spaced for line in lines]), printed)


def _goes_on(above: Line, line: Line) -> bool:
    before, after = above.text, line.text
    is_item = _LIST_ITEM.match(after) and (is_finished(before) or _SUBJECT.match(before))
    if _OPENS_A_PARAGRAPH.match(after) or is_item:
        return False
    if before.count("**") % 2 and after.endswith("**") and not line.gap:
        return True
    is_long = above.right - above.left > (above.margin - above.start) / 2
    wrapped = had_to_wrap(above, after, above.margin) and is_long
    if line.gap or line.page != above.page:
        cut = runs_on(before, after) or (line.page != above.page and not _is_tabbed(above))
        return wrapped and cut and not is_finished(before)
    if runs_on(before, after) and not before.endswith(","):
        return True
    indent = line.left - above.left - (line.start - above.start if line.start > above.right else 0)
    return wrapped and not _is_tabbed(above) and indent < _TAB * line.em


def _is_tabbed(line: Line) -> bool:
    return len(line.spans) == 2 and line.spans[1].left - line.spans[0].right > _TAB * line.em
