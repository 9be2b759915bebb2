"""Open the tables that only lay a page or a header out."""

import re
from collections.abc import Iterator, Sequence

from ...model.vocabulary import Vocabulary
from ..broken_tables import rejoined
from ..document import Block, Paragraph, Row, Table
from .labels import only_label
from .line_entries import labelled_entries

_LIST_MARKER = re.compile(r"\(?\w{1,3}[.)]|\d\d?\.\d\d?\.?|[^\w\s]+")
_FIRST_BLOCKS, _FIRST_ROWS, _HEADER_ROWS = 12, 8, 16


def unframed(blocks: Sequence[Block], vocabulary: Vocabulary) -> Iterator[Block]:
    """Such tables become the paragraphs and tables that they hold. Rows below a header's stay a table."""
    for at, block in enumerate(blocks):
        if isinstance(block, Paragraph):
            yield block
        elif _is_frame(block):
            yield from unframed([one for row in block.rows for one in _blocks_in(row)], vocabulary)
        elif _holds_a_header(flat := _in_printed_rows(block), vocabulary, is_at_top=at < _FIRST_BLOCKS):
            yield from _opened(flat, vocabulary)
        else:
            yield block


def _is_frame(table: Table) -> bool:
    if table.width == 1 and len(table.rows) == 1 and table.rows[0].cells[0].tables:
        return True
    if all(len(row.filled) == 2 and _LIST_MARKER.fullmatch(row.cells[0].text) for row in table.rows):
        return True
    return table.width == 1 and table.rows[0].source.lines is None


def _in_printed_rows(table: Table) -> Table:
    """Mends a header with two labels to a line, whose later columns were taken for a table in a cell."""
    rows = list(table.rows)
    for at, row in enumerate(table.rows[:_FIRST_ROWS]):
        nested = row.cells[-1].tables if row.placement and len(row.cells[-1].parts) == 1 else []
        for place, inner in enumerate(nested[0].rows[: len(rows) - at] if nested else [], at):
            rows[place] = Row([*rows[place].cells[:-1], *inner.cells], inner.source)
    return Table(rows)


def _holds_a_header(table: Table, vocabulary: Vocabulary, *, is_at_top: bool) -> bool:
    """Anywhere, a number or a subject shows it. At the top of a file, so does any label with its colon."""
    for row in table.rows[:_FIRST_ROWS]:
        entries = [one for text in _texts(row, vocabulary) for one in labelled_entries(text, vocabulary)]
        for entry in entries[:1] if len(table.rows) > 1 and len(row.filled) > 4 else entries:
            is_labelled = not entry.text.replace(" ", "").startswith(entry.value.replace(" ", ""))
            if entry.kind == "number" and (
                is_labelled or len(table.rows) == 1 or (is_at_top and row is table.rows[0])
            ):
                return True
            if entry.kind == "subject" and len(row.filled) == 2 and (is_at_top or len(table.rows) == 1):
                return True
            has_colon = ":" in row.text and entry is entries[0] and entry.kind != "kept"
            if is_at_top and (entry.kind == "reference" or (has_colon and row is table.rows[0])):
                return True
        nested = [one for cell in row.cells for one in cell.tables]
        if any(_holds_a_header(one, vocabulary, is_at_top=False) for one in nested):
            return True
    return False


def _opened(table: Table, vocabulary: Vocabulary) -> list[Block]:
    count = _header_rows(table, vocabulary)
    blocks: list[Block] = []
    for row in table.rows[:count]:
        inner = _blocks_in(row)
        above = blocks[-1] if blocks else None
        if len(inner) != 1 or isinstance(inner[0], Table):
            blocks += unframed(inner, vocabulary)
        elif isinstance(above, Paragraph) and _hangs(row) and not labelled_entries(row.text, vocabulary):
            blocks[-1] = Paragraph(rejoined(above.text, row.text), above.source.through(row.source))
        else:
            blocks.append(Paragraph(_line_of(row, vocabulary), row.source))
    return [*blocks, Table(table.rows[count:])] if table.rows[count:] else blocks


def _header_rows(table: Table, vocabulary: Vocabulary) -> int:
    """Down to the last that has a label, and any after it that only hold words or tables."""
    labelled = [
        at + 1
        for at, row in enumerate(table.rows[:_HEADER_ROWS])
        if any(labelled_entries(text, vocabulary) for text in _texts(row, vocabulary))
    ]
    count = max(labelled, default=0)
    while count < len(table.rows) and len(table.rows[count].filled) < 2:
        count += 1
    return count


def _hangs(row: Row) -> bool:
    return len(row.filled) == 1 and not row.cells[0].parts


def _texts(row: Row, vocabulary: Vocabulary) -> list[str]:
    inner = _blocks_in(row)
    if len(inner) == 1 and isinstance(inner[0], Paragraph):
        return [_line_of(row, vocabulary)]
    return [block.text for block in inner[:12] if isinstance(block, Paragraph)]


def _line_of(row: Row, vocabulary: Vocabulary) -> str:
    """The edge of a label's cell does the work of a colon."""
    texts = [cell.shown for cell in row.filled]
    return " ".join(
        f"{text}:" if after and only_label(text, vocabulary) and ":" not in text + after[0] else text
        for text, after in zip(texts, [*texts[1:], ""], strict=True)
    )


def _blocks_in(row: Row) -> list[Block]:
    parts = [part for cell in row.filled for part in cell.parts]
    if parts and len(parts) == len(row.filled) and all(isinstance(part, str) for part in parts):
        return [Paragraph(row.text, row.source)]
    return [Paragraph(part, row.source) if isinstance(part, str) else part for part in parts]
