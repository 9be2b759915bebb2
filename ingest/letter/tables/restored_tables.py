"""Restore the tables of a letter that have no rules, from the lines as they were printed."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import groupby

from ....model.vocabulary import Vocabulary
from ...broken_tables import rejoined
from ...document import Block, Paragraph, Printed, Span, Table, squeezed
from .unruled.aligned_columns import aligned_rows_at
from .unruled.cell_candidates import has_verb
from .unruled.clause_rows import clause_rows_at
from .unruled.found_table import Found, source_of_lines
from .unruled.label_value_lines import labelled_values_at
from .unruled.lost_rows import stacked_cells_at, with_run_in_table
from .unruled.single_spaced_rows import bare_rows_at, is_heading, is_unit_line

_FINDERS = (clause_rows_at, labelled_values_at, aligned_rows_at, stacked_cells_at, bare_rows_at)
_BAR_WIDTH = 100
_TRIED_LINES = 40
_RULE = re.compile(r"[-_=]{6,}")
_BOLD = re.compile(r"\*\*([^\s*][^*]*)\*\*")


def with_tables_restored(blocks: Sequence[Block], vocabulary: Vocabulary) -> list[Block]:
    """What cannot be restored stays as it was, and no word is lost."""
    restored: list[Block] = []
    with_lines = [(block, _lines_of(block)) for block in blocks]
    for has_lines, group in groupby(with_lines, key=lambda one: bool(one[1])):
        run, lines = zip(*group, strict=True)
        for block in _restored(run, lines, vocabulary) if has_lines else run:
            restored += with_run_in_table(block, vocabulary) if isinstance(block, Paragraph) else [block]
    return restored


def _lines_of(block: Block) -> list[Printed]:
    """Nothing for a table that has rules or tabs, whose cells are not in question."""
    if isinstance(block, Table):
        is_printed = all(row.printed and not any(cell.tables for cell in row.cells) for row in block.rows)
        return (
            [_parted_at_bars(_unmarked(line)) for row in block.rows for line in row.printed]
            if is_printed
            else []
        )
    lines = [_unmarked(line) for line in block.printed]
    printed, text = " ".join([line.text for line in lines]), _RULE.sub("", block.text)
    if lines and (printed == text or squeezed(printed) == squeezed(text)):
        return [_parted_at_bars(line) for line in lines]
    return (
        [Printed((Span(block.text, 0, len(block.text)),), block.source, gap=True)]
        if block.text.strip()
        else []
    )


def _unmarked(line: Printed) -> Printed:
    """Without bold marks, and without a rule that is drawn below a head beside other heads."""
    if len(line.spans) == 1 and "**" not in line.spans[0].text:
        return line
    spans = [span for span in line.spans if not _RULE.fullmatch(span.text)] or line.spans
    return line._replace(spans=tuple(span._replace(text=_BOLD.sub(r"\1", span.text)) for span in spans))


def _parted_at_bars(line: Printed) -> Printed:
    if " | " not in line.text:
        return line
    cells = [(at * _BAR_WIDTH, text.strip()) for at, text in enumerate(line.text.split("|"))]
    return line._replace(spans=tuple(Span(text, left, left + len(text)) for left, text in cells if text))


def _restored(
    blocks: Sequence[Block], own: Sequence[list[Printed]], vocabulary: Vocabulary
) -> Iterator[Block]:
    lines = [line for one in own for line in one]
    tables = {found.first: found for found in _tables_in(lines, vocabulary)}
    taken = {at for found in tables.values() for at in range(found.first, found.end)}
    start = 0
    for block, printed in zip(blocks, own, strict=True):
        places = range(start, start := start + len(printed))
        if taken.isdisjoint(places) and not _is_justified_prose(block, printed):
            yield block
            continue
        for is_taken, group in groupby(places, key=taken.__contains__):
            part = list(group)
            if is_taken:
                yield from (tables[at].table for at in part if at in tables)
            else:
                yield from _paragraphs([lines[at] for at in part])


def _is_justified_prose(block: Block, lines: Sequence[Printed]) -> bool:
    """Stretched or stray spaces can leave a gutter down sentences, though they start no column."""
    if not isinstance(block, Table) or not any(has_verb(line.text) for line in lines):
        return False
    starts = Counter(round(span.left) for line in lines for span in line.spans[1:])
    is_ragged = sum(count for count in starts.values() if count > 1) * 3 < starts.total()
    return is_ragged or (is_heading(lines[0].text) and has_verb(lines[0].text))


def _tables_in(lines: Sequence[Printed], vocabulary: Vocabulary) -> Iterator[Found]:
    floor = at = 0
    while at < len(lines):
        if found := _table_at(lines, at, floor, vocabulary):
            above = lines[found.first - 1].text if found.first > floor else ""
            found.table.title = above if is_unit_line(above) else ""
            floor = found.end
            yield found
        at = max(at + 1, floor)


def _table_at(lines: Sequence[Printed], at: int, floor: int, vocabulary: Vocabulary) -> Found | None:
    """The first reading that is free of doubt, or else the last."""
    found, tried = None, lines[: at + _TRIED_LINES]
    for find in _FINDERS:
        # A few rows show whether the heads are a table's, so that a long list is not read from each line.
        if find(tried, at, floor, vocabulary):
            found = find(lines, at, floor, vocabulary) or found
        if found and not found.table.doubt:
            break
    return found


def _paragraphs(lines: Sequence[Printed]) -> Iterator[Paragraph]:
    """What a table left of a block."""
    starts = [at for at, line in enumerate(lines) if not at or line.gap or is_heading(line.text)]
    for first, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        texts = tuple(line.text for line in lines[first:end])
        yield Paragraph(reduce(rejoined, texts), source_of_lines(lines[first:end]), texts)
