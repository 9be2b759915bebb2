"""Paragraphs, tables and tracked changes in WordprocessingML. Whatever text is given stays text."""

import re
from collections.abc import Iterable, Sequence
from itertools import count, groupby
from typing import NamedTuple
from xml.sax.saxutils import escape

from ..safe_text import printable
from .revisions import Op, revisions

_AUTHOR = "circdiff"
# In twentieths of a point: an A4 page between its margins.
_WIDTH = 9298
_TAGS = {"added": "w:ins", "removed": "w:del"}
_BREAKS = {"\n": "<w:br/>", "\t": "<w:tab/>"}
_MOST_COLUMNS = 63
# In characters: a line of a table, and the markup of a row that is short enough to keep on one page.
_LINE = 100
_SHORT_ROW = 3000


class Row(NamedTuple):
    """`cells` are markup, of a paragraph or more each."""

    cells: Sequence[str]
    op: Op = "same"
    is_head: bool = False


def legible(text: str) -> str:
    """With nothing that XML forbids."""
    return re.sub("[\ufffe\uffff]", "\ufffd", printable(text))


class Markup:
    """The markup of one file, in which each tracked change and comment has a number of its own."""

    def __init__(self) -> None:
        self._ids = count(1)
        self.comments: list[str] = []

    def runs(self, stretches: Iterable[tuple[Op, str]]) -> str:
        worded = [one for one in stretches if one[1]]
        groups = [list(group) for _, group in groupby(worded, key=lambda one: one[0])]
        return "".join(self._run(group[0][0], "".join(text for _, text in group)) for group in groups)

    def paragraph(self, runs: str, style: str, mark: Op = "same", layout: str = "") -> str:
        """`mark` says whether the paragraph's end came or went."""
        tracked = f"<w:rPr>{self._mark(mark)}</w:rPr>" if mark != "same" else ""
        return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{layout}{tracked}</w:pPr>{runs}</w:p>'

    def text(self, text: str, style: str = "Normal", op: Op = "same") -> str:
        return self.paragraph(self._run(op, text) if text else "", style, op)

    def redline(self, old: str, new: str, style: str) -> str:
        return self.paragraph(self.runs((one.op, one.text) for one in revisions(old, new)), style)

    def comment(self, text: str) -> str:
        """The run that anchors a note in the margin."""
        number = next(self._ids)
        words = self.text(text, "CommentText")
        self.comments.append(f'<w:comment w:id="{number}" w:author="{_AUTHOR}">{words}</w:comment>')
        return f'<w:r><w:commentReference w:id="{number}"/></w:r>'

    def table(self, rows: Sequence[Row], shares: Sequence[float], op: Op = "same") -> str:
        """A paragraph follows it, or Word would join it to the next table.

        Cells past the last column that Word allows go into that column.
        """
        shares = shares[:_MOST_COLUMNS]
        widths = [int(_WIDTH * share / sum(shares)) for share in shares]
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        return (
            f'<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            '<w:tblLayout w:type="fixed"/></w:tblPr>'
            f"<w:tblGrid>{grid}</w:tblGrid>{''.join(self._row(row, widths) for row in rows)}</w:tbl>"
        ) + self.text("", "AfterTable", op)

    def plain_table(self, grid: Sequence[Sequence[str]], *, has_head: bool = True) -> str:
        """Without a head, its first column names each row."""
        rows = [
            Row(
                [
                    self.text(cell, "TableHead" if not (at if has_head else column) else "TableText")
                    for column, cell in enumerate(row)
                ],
                is_head=has_head and not at,
            )
            for at, row in enumerate(grid)
        ]
        return self.table(rows, shares_of(grid)) if any(grid) else ""

    def _row(self, row: Row, widths: Sequence[int]) -> str:
        last = len(widths) - 1
        cells = [*row.cells[:last], "".join(row.cells[last:]), *[""] * last]
        shade = '<w:shd w:val="clear" w:color="auto" w:fill="E9ECEF"/>' if row.is_head else ""
        content = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr>'
            f"{cell or self.text('', 'TableText', row.op)}</w:tc>"
            for cell, width in zip(cells, widths, strict=False)
        )
        properties = "<w:cantSplit/>" * (len(content) < _SHORT_ROW) + "<w:tblHeader/>" * row.is_head
        return f"<w:tr><w:trPr>{properties}{self._mark(row.op)}</w:trPr>{content}</w:tr>"

    def _run(self, op: Op, text: str) -> str:
        name = "w:delText" if op == "removed" else "w:t"
        content = "".join(
            _BREAKS.get(piece) or f'<{name} xml:space="preserve">{escape(piece)}</{name}>'
            for piece in re.split(r"([\n\t])", legible(text))
            if piece
        )
        run = f"<w:r>{content}</w:r>"
        return run if op == "same" else f"<{self._opening(op)}>{run}</{_TAGS[op]}>"

    def _mark(self, op: Op) -> str:
        return "" if op == "same" else f"<{self._opening(op)}/>"

    def _opening(self, op: Op) -> str:
        return f'{_TAGS[op]} w:id="{next(self._ids)}" w:author="{_AUTHOR}"'


def shares_of(rows: Sequence[Sequence[str]]) -> list[float]:
    """Of a table's width, by column: room for its longest word, and more the longer its cells are."""
    columns = [[row[at] for row in rows if row[at:]] for at in range(max(map(len, rows)))]
    least = [4 + min(max(map(len, " ".join(cells).split()), default=0), 20) for cells in columns]
    lengths = [1 + min(max(map(len, cells)), 150) for cells in columns]
    spare = max(_LINE - sum(least), 0) / sum(lengths)
    return [room + spare * length for room, length in zip(least, lengths, strict=True)]
