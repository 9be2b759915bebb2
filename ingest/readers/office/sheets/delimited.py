"""Tables as text with commas or semicolons between the cells."""

import csv
import io
import re
from collections import Counter

from .....model.base import Source
from .....model.limits import CELLS, SPAN
from ....document import Document, Row
from .visible_cells import blocks_of_rows, cell_of

_SAMPLE_ROWS = 200
_GROUPED_FIGURE = re.compile(r"(?<![\d,])\d{1,3}(?:,\d{2,3}){0,6},\d{3}(?!\d)")


def csv_delimiter(text: str) -> str | None:
    """The delimiter, if most lines have the same number of it and none is prose that merely has commas."""
    for delimiter in ",;":
        try:
            rows = [row for row in csv.reader(io.StringIO(text[:50_000]), delimiter=delimiter) if row][
                :_SAMPLE_ROWS
            ]
        except csv.Error:
            continue
        if delimiter == "," and _has_only_thousands_commas(rows):
            continue
        widths = Counter(
            len(row) for row in rows if len(row) > 1 and not any(cell[:1] == " " for cell in row[1:])
        )
        is_tabbed = any("\t" in cell for row in rows for cell in row)
        if widths and not is_tabbed and max(widths.values()) >= max(2, 0.5 * len(rows)):
            return delimiter
    return None


def _has_only_thousands_commas(rows: list[list[str]]) -> bool:
    """A table has a line, if only its heads, with a comma that stands in no figure."""
    lines = (",".join(cell.replace(",", " ") for cell in row) for row in rows)
    return not any("," in _GROUPED_FIGURE.sub("", line).replace(", ", "").rstrip(",") for line in lines)


def read_csv(text: str, file: str, delimiter: str) -> Document:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter)
    rows: list[Row] = []
    first, width = 1, 0
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    for texts in reader:
        SPAN.check(width := max(width, len(texts)))
        CELLS.check(width * len(rows))
        rows.append(Row([cell_of(one) for one in texts], Source(file=file, lines=(first, reader.line_num))))
        first = reader.line_num + 1
    return Document(file, list(blocks_of_rows(rows)))
