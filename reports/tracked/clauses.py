"""Two versions of a clause as one run of paragraphs and rows, with their differences tracked."""

import re
from collections.abc import Iterator, Sequence

from ...model.circular import Section
from .clause_layout import Flow, Look
from .markup import Markup
from .revisions import TABLE, Op, Revision, revisions
from .tables import Rows, paired

_PIECE = re.compile(f"[\n{TABLE}]|[^\n{TABLE}]+")


def tracked_clause(
    markup: Markup, olds: Sequence[Section], news: Sequence[Section], note: str = ""
) -> list[str | Rows]:
    """Either side may be empty. `note` goes in the margin."""
    old, new = Flow(olds), Flow(news)
    if old.words == new.words:
        old = new
    blocks: list[str | Rows] = []
    pending: list[tuple[Op, str]] = []

    def close(look: Look, mark: Op) -> None:
        anchor = markup.comment(note) if note and not blocks else ""
        blocks.append(markup.paragraph(markup.runs(pending) + anchor, look.style, mark, look.layout))
        pending.clear()

    for op, piece, old_at, new_at in _pieces(old, new):
        if piece == "\n":
            close(old.looks[old_at] if op == "removed" else new.looks[new_at], op)
        elif piece == TABLE:
            if pending or (note and not blocks):
                close(Look(), pending[-1][0] if pending else op)
            was = old.tables[old_at] if op != "added" else []
            blocks += paired(was, new.tables[new_at] if op != "removed" else [])
        else:
            pending.append((op, piece))
    if pending:
        close(Look(), pending[-1][0])
    return blocks


def _pieces(old: Flow, new: Flow) -> Iterator[Revision]:
    """The revisions, cut so that the end of each line and each table stands alone.

    The number is compared by itself, so that it stays at the head of its line.
    """
    yield from (one for one in revisions(old.number, new.number) if one.text)
    was, now = len(old.number), len(new.number)
    for op, text, old_at, new_at in revisions(old.text[was:], new.text[now:]):
        for piece in _PIECE.finditer(text):
            yield Revision(op, piece[0], was + old_at + piece.start(), now + new_at + piece.start())
