"""Set the text samples as PDFs: python samples/make_pdfs.py

The tests and the benchmarks set their own circulars with `typeset`.
"""

import io
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=10.5, leading=13.5, spaceAfter=9)
BOLD = ParagraphStyle("bold", BODY, fontName="Helvetica-Bold")
MARGIN = 60
WIDTH = A4[0] - 2 * MARGIN - 12


def typeset(text: str, *, ruled: bool = True, split_rows: bool = False, **options: Any) -> bytes:
    """Tab-separated lines become tables, and those that begin with a tab a table in the cell above.

    With `split_rows`, a page break may fall inside a row.
    """
    story: list[Any] = []
    for block in text.strip().split("\n\n"):
        if "\t" in block:
            table = _table([line.split("\t") for line in block.split("\n")], WIDTH, ruled)
            table.splitByRow, table.splitInRow = not split_rows, split_rows
            story += [table, Spacer(0, 14)]
        elif block.startswith("Contract Specifications"):
            story += [PageBreak(), Paragraph(escape(block), BOLD)]
        else:
            story.append(Paragraph(escape(block), BODY))
    out = io.BytesIO()
    pdf = SimpleDocTemplate(
        out, pagesize=A4, leftMargin=MARGIN, rightMargin=MARGIN, invariant=True, **options
    )
    pdf.build(story, onFirstPage=_footer, onLaterPages=_footer)
    return out.getvalue()


def _table(lines: list[list[str]], width: float, ruled: bool) -> Table:
    columns = max(len(line) for line in lines if line[0])
    widths = [0.32 * width, 0.68 * width] if columns == 2 else [width / columns] * columns
    rows: list[list[list[Any]]] = []
    for is_nested, group in groupby(lines, key=lambda line: not line[0]):
        if is_nested:
            rows[-1][-1].append(_table([line[1:] for line in group], widths[-1] - 14, ruled))
        else:
            rows += [[[Paragraph(escape(cell), BODY)] for cell in line] for line in group]
    rules = [("GRID", (0, 0), (-1, -1), 0.5, "black")] if ruled else []
    style = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("BOTTOMPADDING", (0, 0), (-1, -1), 6), *rules]
    return Table(rows, widths, style=style)


def _footer(canvas: Any, _: object) -> None:
    canvas.setFont("Helvetica", 8)
    canvas.drawString(MARGIN, 40, "A fictional exchange, for trying circdiff")
    canvas.drawRightString(A4[0] - MARGIN, 40, f"Page {canvas.getPageNumber()}")


if __name__ == "__main__":
    for sample in sorted(Path(__file__).parent.rglob("*.txt")):
        sample.with_suffix(".pdf").write_bytes(typeset(sample.read_text("utf-8")))
        print(sample.with_suffix(".pdf"))
