"""Text as PDF-to-text tools leave it: tab-separated, Markdown, with HTML in it, or laid out in columns."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, takewhile
from typing import NamedTuple

from ....model.base import Caution, Source
from ....model.limits import CELL_LENGTH, CELLS, SPAN
from ...document import Block, Cell, Document, Paragraph, Row, Span, Table, squeezed, text_of
from ..characters import plain_characters
from ..layout import gutter_tables
from ..layout.printed_lines import Line
from ..layout.running_headers import EdgeLine, find_furniture
from .crowded_lines import part_crowded_lines
from .drawn_boxes import with_boxes_as_rows
from .inline_markup import TAG, parts_of
from .lost_tabs import IsLabel, spacing_of, with_tabs
from .pasted_text import (
    PIPE_RULE,
    is_row,
    spacers,
    with_outer_pipes,
    without_padding_tabs,
    without_quote_marks,
)
from .stacked_rows import with_stacked_rows

_RULE = re.compile(r"\s*+(?:(?:[-_=*]\s?){3,}+|[-=─]{3,}+(?:[ +]++[-=─]{2,}+)*+)\s*")
_HEADING = re.compile(r"^#{2,6}\s+")
_SPAN = re.compile(r"\S+(?: \S+)*")
_EM = 2
_EDGE_LINES = 4
_BARE_FIGURE, _FEWEST_NUMBERED_PAGES = re.compile(r" *[0-9]{1,3} *"), 3
# Lines up to this long were wrapped by the tool; a longer one is a paragraph.
_LONGEST_WRAPPED = 150
_SHORTEST_MARGIN = 70
# Type is not monospaced, so a full line can be this many characters short of the longest.
_RAGGED = 12


class _TextLine(NamedTuple):
    number: int
    text: str
    gap: bool
    page: int
    height: int


def read_text(text: str, file: str, is_label: IsLabel | None = None) -> Document:
    raw = text.split("\n")
    pages = list(accumulate(line.count("\f") for line in raw))
    plain = [plain_characters(line.replace("\f", "")) for line in raw]
    plain = with_boxes_as_rows(with_outer_pipes(without_padding_tabs(without_quote_marks(plain))))
    plain, is_a_guess = _with_rows(plain, is_label) if is_label else (plain, False)
    blocks: list[Block] = []
    body, furniture = _without_furniture(list(_lines(plain, pages)))
    for are_rows, group in groupby(body, key=lambda line: is_row(line.text)):
        lines = list(group)
        blocks += _tables(lines, file) if are_rows else _prose(lines, file)
    return Document(file, blocks, furniture, warnings=list(_doubts(text, file, blocks, is_a_guess)))


def _with_rows(lines: list[str], is_label: IsLabel) -> tuple[list[str], bool]:
    """The lines with the tabs that they lost, and whether their places are a guess."""
    spacing = spacing_of(lines, is_label)
    if (not spacing or spacing.width == 1) and (stacked := with_stacked_rows(lines, is_label)):
        return stacked, True
    return (with_tabs(lines, spacing, is_label), spacing.is_a_guess) if spacing else (lines, False)


def _doubts(text: str, file: str, blocks: Sequence[Block], is_a_guess: bool) -> Iterator[Caution]:
    if is_a_guess:
        cause = "its table has lost its tabs, so where a cell ends is a guess"
    elif text.isupper() and any(isinstance(one, Table) and one.rows[0].placement for one in blocks):
        cause = "it is all in capitals and its table has no rules, so where a clause ends is a guess"
    else:
        return
    yield Caution(code="damaged_text", message=f"{file}: {cause}. Use the file as it was published.")


def _without_furniture(lines: Sequence[_TextLine]) -> tuple[list[_TextLine], list[str]]:
    """Only text with form feeds shows where its pages end. The blank lines there part no paragraphs."""
    pages = [list(page) for _, page in groupby(lines, key=lambda line: line.page)]
    if len(pages) < 2:
        return list(lines), []

    # A full page leaves no blank line above its number, which then counts on from the other pages'.
    offsets = {last: int(last.text) - last.page for *_, last in pages if _BARE_FIGURE.fullmatch(last.text)}
    counts = Counter(offsets.values())
    numbers = {line for line, offset in offsets.items() if counts[offset] >= _FEWEST_NUMBERED_PAGES}

    def edge(side: Sequence[_TextLine]) -> list[EdgeLine]:
        return [
            EdgeLine(one.number, one.text, one.gap or one in numbers)
            for one in takewhile(lambda one: not is_row(one.text), side)
        ]

    found = find_furniture([(edge(page[:_EDGE_LINES]), edge(page[::-1][:_EDGE_LINES])) for page in pages])
    gone = {line.place: line.text.strip() for page in found for line in page}
    kept = [[line for line in page if line.number not in gone] for page in pages]
    body = [
        line if at else line._replace(gap=is_row(line.text)) for page in kept for at, line in enumerate(page)
    ]
    return body, list(dict.fromkeys(gone.values()))


def _lines(lines: Sequence[str], pages: Sequence[int]) -> Iterator[_TextLine]:
    """Lines with words in them. An HTML table that runs over several lines counts as one."""
    depths = list(accumulate(line.count("<table") - line.count("</table>") for line in lines))
    gap, held, skipped = False, list[str](), spacers(lines)
    for at, part in enumerate(lines):
        held.append(part)
        if depths[at] > 0 and not depths[-1]:
            continue
        line, held = " ".join(held), []
        CELL_LENGTH.check(len(line))
        if not line.strip() or _RULE.fullmatch(line):
            gap = gap or at not in skipped
        elif not PIPE_RULE.fullmatch(line):
            yield _TextLine(at + 1, line, gap, pages[at], 1 + (at + 1 in skipped))
            gap = False


def _tables(lines: Sequence[_TextLine], file: str) -> list[Block]:
    """A blank line between rows is where a page ended."""
    tables: list[Table] = []
    for line in lines:
        source = Source(file=file, lines=(line.number, line.number))
        piped = re.split(r"(?<!\\)\|", line.text.strip().removeprefix("|").removesuffix("|"))
        texts = line.text.rstrip().split("\t") if "\t" in line.text else piped
        SPAN.check(len(texts))
        row = Row([Cell(parts_of(text, source)) for text in texts], source, new_page=line.gap)
        if row.filled and (line.gap or not tables):
            tables.append(Table([row]))
        elif row.filled:
            tables[-1].rows.append(row)
    for table in tables:
        drop_copies_of_nested_tables(table)
        width = table.width
        CELLS.check(width * len(table.rows))
        for row in table.rows:
            row.cells += [Cell() for _ in range(width - len(row.cells))]
    return list(tables)


def drop_copies_of_nested_tables(table: Table) -> None:
    """Mends a nested table that stands again after its cell, and once more as rows below.

    A copy that differs from the table stays, as a second table of the cell, so that it is compared.
    """
    for index, row in enumerate(table.rows):
        holder = next((at for at, cell in enumerate(row.cells) if cell.tables), None)
        if holder is None:
            continue
        cell, flattened = row.cells[holder], row.cells[holder + 1 :]
        nested = cell.tables
        words, height = squeezed(text_of(nested)), sum(len(one.rows) for one in nested)
        below = table.rows[index + 1 : index + 1 + height]
        if squeezed("".join(one.text for one in flattened)) == words:
            del row.cells[holder + 1 :]
        copied = zip(below, (one for each in nested for one in each.rows), strict=False)
        if sum(squeezed(copy.text) == squeezed(one.text) for copy, one in copied) * 2 >= height:
            del table.rows[index + 1 : index + 1 + height]
            row.source = row.source.through(below[-1].source)
            if squeezed(text_of([Table(below)])) != words:
                cell.parts.append(Table(below))


def _prose(lines: Sequence[_TextLine], file: str) -> list[Block]:
    def locate(line: Line) -> Source:
        return Source(file=file, lines=(int(line.top), int(line.top)))

    blocks: list[Block] = []
    for block in gutter_tables.blocks_of(_placed(lines), locate):
        if isinstance(block, Table):
            for row in block.rows:
                for cell in row.cells:
                    cell.parts = parts_of(cell.text, row.source) if cell.text else cell.parts
            blocks.append(block)
        else:
            parts = parts_of(_without_heading_mark(block.text), block.source)
            whole = block if len(parts) == 1 else Paragraph("", block.source)
            blocks += [replace(whole, text=part) if isinstance(part, str) else part for part in parts]
    return blocks


def _without_heading_mark(text: str) -> str:
    """A single # may be a footnote's mark. Before a title, which is no sentence, it is Markdown."""
    is_title = text.startswith("# ") and not text.endswith(".") and "http" not in text
    return text[2:] if is_title else _HEADING.sub("", text)


def _placed(lines: Sequence[_TextLine]) -> list[Line]:
    placed = [
        Line(_spans(one.text), one.number, one.number + one.height, _EM, page=one.page, gap=one.gap)
        for one in lines
    ]
    indents = Counter(line.left for line in placed)
    starts = [index for index, line in enumerate(placed) if line.gap or not index]
    for first, end in zip(starts, [*starts[1:], len(placed)], strict=True):
        longest = max(line.right for line in placed[first:end])
        is_wrapped = _SHORTEST_MARGIN - _RAGGED <= longest <= _LONGEST_WRAPPED and end - first > 1
        for line in placed[first:end]:
            line.margin = max(longest, _SHORTEST_MARGIN) - _RAGGED if is_wrapped else float("inf")
        part_crowded_lines(placed[first:end], indents)
    return placed


def _spans(text: str) -> list[Span]:
    if TAG.search(text):
        return [Span(text.strip(), 0, len(text))]
    return [Span(match[0], *match.span()) for match in _SPAN.finditer(text)]
