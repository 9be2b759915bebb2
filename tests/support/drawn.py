"""Small PDFs, drawn stroke by stroke."""

import io

import pypdfium2
from circdiff.ingest.document import Table
from circdiff.ingest.readers import read_document
from reportlab.pdfgen.canvas import Canvas

ROWS = [
    ("Symbol", "TIN"),
    ("Trading Unit", "5 MT"),
    ("Initial Margin", "Minimum 4% of value"),
    ("Packing", "Drums"),
]
LEFT, MIDDLE, RIGHT, TOP, HEIGHT = 60, 200, 520, 760, 20


def pdf(*pages, **options):
    """Each page is a function that draws on the canvas."""
    out = io.BytesIO()
    canvas = Canvas(out, invariant=True, **options)
    for page in pages:
        canvas.setFont("Helvetica", 10)
        page(canvas)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def baseline(row, top=TOP):
    return top - HEIGHT * row - 14


def grid_lines(count, xs=(LEFT, MIDDLE, RIGHT), top=TOP):
    level = [(xs[0], top - HEIGHT * n, xs[-1], top - HEIGHT * n) for n in range(count + 1)]
    return level + [(x, top, x, top - HEIGHT * count) for x in xs]


def words(canvas, rows, xs=(LEFT, MIDDLE), top=TOP):
    for number, row in enumerate(rows):
        for x, text in zip(xs, row, strict=False):
            canvas.drawString(x + 5, baseline(number, top), text)


def table(canvas, rows=ROWS, xs=(LEFT, MIDDLE, RIGHT), top=TOP):
    for line in grid_lines(len(rows), xs, top):
        canvas.line(*line)
    words(canvas, rows, xs, top)


def tables(data):
    return [block for block in read_document(data, "made.pdf").blocks if isinstance(block, Table)]


def picture(data, page=0):
    return pypdfium2.PdfDocument(data)[page].render(scale=200 / 72, grayscale=True).to_pil()
