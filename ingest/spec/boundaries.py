"""Find where each specification begins and ends among a circular's blocks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...model.dates import first_day
from ...model.vocabulary import Vocabulary
from ..broken_tables import is_finished, settle_lines
from ..document import Block, Cell, Paragraph, Row, Table
from ..header.unlabelled_lines import has_verb
from ..letter.deadlines.cues import shows
from ..letter.tables.cells import is_change_table
from . import unruled_rows
from .blank_forms import states_no_terms
from .labels import MARK, SERIAL_ALONE, field_of, read_label
from .launch_calendar import is_calendar, is_calendar_head

TITLE = re.compile(r"\bspecifications?\b", re.IGNORECASE)
ANNEXURE = re.compile(r"(?:annexure|annex|appendix|exhibit)\b[\s:–-]*(?:[A-Z]|\d+|[IVX]+)?\b[\s:.–-]*", re.I)
_APPLICABLE = re.compile(r"\(?(?:applicable|effective|for contracts)\b", re.IGNORECASE)
_FEWEST_CLAUSES = 3
# A page break or a blank line may have cut the start of a specification into this many tables.
_MOST_PIECES = 4
_MOST_HEADING_LINES = 4
_LONGEST_HEADING = 28


@dataclass(slots=True)
class Section:
    """The raw makings of one specification, or of several that share a table."""

    heading: list[Paragraph]
    rows: list[Row] = field(default_factory=list[Row])
    notes: list[Paragraph] = field(default_factory=list[Paragraph])
    calendars: list[Table] = field(default_factory=list[Table])
    other_tables: list[Table] = field(default_factory=list[Table])
    fields: set[str] = field(default_factory=set[str])


def find_sections(blocks: Sequence[Block], vocabulary: Vocabulary) -> tuple[list[Block], list[Section]]:
    """The blocks of the letter, and the specifications."""
    letter: list[Block] = []
    sections: list[Section] = []
    pending: list[Block] = []
    blocks = [piece for block in blocks for piece in _prepared(block, vocabulary)]
    for index, block in enumerate(blocks):
        current = sections[-1] if sections else None
        if isinstance(block, Paragraph) or is_change_table(block, vocabulary):
            pending.append(block)
            continue
        fields = _fields_in(block, vocabulary)
        heading = _heading(pending, vocabulary)
        run = _run_of_tables(blocks[index : index + _MOST_PIECES])
        if _is_contents_or_form(run, current, vocabulary):
            pending.append(block)
            continue
        if _opens_a_specification(run, heading, current, vocabulary):
            _close(current, pending[: len(pending) - len(heading)], letter, vocabulary)
            sections.append(Section(heading, list(block.rows), fields=fields))
        elif current and is_calendar(block):
            _close(current, _without_calendar_title(pending), letter, vocabulary)
            current.calendars.append(block)
        elif current and current.calendars and not pending and not fields and block.rows[0].new_page:
            current.calendars[-1].rows += block.rows
        elif current and (fields or _only_page_breaks(pending, current, vocabulary)):
            _continue(current, pending, block, vocabulary)
            current.fields |= fields
        else:
            pending.append(block)
            continue
        pending = []
    _close(sections[-1] if sections else None, pending, letter, vocabulary)
    return letter, sections


def is_footer(text: str, vocabulary: Vocabulary) -> bool:
    """True for a line of an issuer's address."""
    if re.match(r"\W*www\.\S+(?:\s+e-?mail.*)?$", text):
        return True
    marks = list(vocabulary.screened("footers").finditer(text))
    if marks and (len(marks) > 1 or not text[: marks[0].start()].strip(" -_")):
        return True
    return not is_finished(text) and bool(re.search(r"\bLimited$|,\s*[A-Z]\w+\s*[–-]\s*\d{3}\s?\d{3}$", text))


def _prepared(block: Block, vocabulary: Vocabulary) -> list[Block]:
    """A table cut before each title and calendar in it, and with whole rows if it is a specification's."""
    if isinstance(block, Paragraph):
        return [block]
    pieces: list[Block] = []
    for row in block.rows:
        last = pieces[-1] if pieces else None
        if len(row.filled) == 1 and _stands_apart(row, last is None, vocabulary):
            pieces.append(Paragraph(row.text, row.source))
        elif isinstance(last, Table) and not _begins_anew(row, last, vocabulary):
            last.rows.append(row)
        else:
            pieces.append(Table([row]))
    return [_with_whole_rows(piece, vocabulary) if isinstance(piece, Table) else piece for piece in pieces]


def _stands_apart(row: Row, is_first: bool, vocabulary: Vocabulary) -> bool:
    text, in_first_column = row.text, bool(row.cells[0].parts)
    if row.filled[0].tables or (not in_first_column and not is_first) or field_of(text, vocabulary):
        return False
    is_title = re.search(r"contract specifications?\b|^(?:contract )?launch calendar", text, re.IGNORECASE)
    if (is_title and _is_heading_line(text)) or ANNEXURE.fullmatch(text):
        return in_first_column or text[0].isupper()
    is_note = MARK.match(text) or is_footer(text, vocabulary) or (is_finished(text) and text.count(" ") > 5)
    return in_first_column and bool(is_note) and not row.placement


def _begins_anew(row: Row, table: Table, vocabulary: Vocabulary) -> bool:
    if is_calendar_head(row) and not field_of(row.cells[0].text, vocabulary):
        return bool(row.cells[0].parts and _fields_in(table, vocabulary))
    return field_of(row.cells[0].text, vocabulary) == "symbol" and "symbol" in _fields_in(table, vocabulary)


def _with_whole_rows(table: Table, vocabulary: Vocabulary) -> Table:
    if table.rows[0].placement and table.width == 2 and not is_calendar(table):
        whole = Table(unruled_rows.rows_of(table.rows, vocabulary))
        if len(_fields_in(whole, vocabulary)) > 1 and not is_change_table(settle_lines(table), vocabulary):
            return whole
    table = settle_lines(table)
    firsts = [row.cells[0].text for row in table.rows[1:] if len(row.filled) > 1]
    if table.width > 2 and any(firsts) and all(map(SERIAL_ALONE.fullmatch, firsts)):
        unnumbered = Table([replace(row, cells=row.cells[1:] or [Cell()]) for row in table.rows])
        if _fields_in(unnumbered, vocabulary):
            return unnumbered
    return table


def _fields_in(table: Table, vocabulary: Vocabulary) -> set[str]:
    labels = (row.cells[0].text for row in table.rows if len(row.cells) > 1)
    return {
        key for label in labels if label and len(label) < 120 and (key := read_label(label, vocabulary).field)
    }


def _run_of_tables(blocks: Sequence[Block]) -> list[Table]:
    run: list[Table] = []
    for block in blocks:
        if not isinstance(block, Table):
            break
        run.append(block)
    return run


def _is_contents_or_form(run: Sequence[Table], current: Section | None, vocabulary: Vocabulary) -> bool:
    """Judged on the fewest pieces that could open a specification. New labels go on with an open one."""
    rows: list[Row] = []
    fields: set[str] = set()
    for table in run:
        rows, fields = [*rows, *table.rows], fields | _fields_in(table, vocabulary)
        if not fields or (current and fields.isdisjoint(current.fields)):
            return False
        if len(fields) >= _FEWEST_CLAUSES:
            return states_no_terms(rows, vocabulary)
    return False


def _opens_a_specification(
    run: Sequence[Table], heading: Sequence[Paragraph], current: Section | None, vocabulary: Vocabulary
) -> bool:
    fields = _fields_in(run[0], vocabulary)
    if (
        not fields
        or len(fields.union(*(_fields_in(table, vocabulary) for table in run[1:]))) < _FEWEST_CLAUSES
    ):
        return False
    if current is None:
        return True
    titled = any(TITLE.search(line.text) for line in heading)
    repeated = fields & current.fields
    return "symbol" in repeated or bool(titled and (repeated or current.calendars))


def _is_heading_line(text: str) -> bool:
    return text.count(" ") < _LONGEST_HEADING and not has_verb(text) and not MARK.match(text)


def _heading(pending: Sequence[Block], vocabulary: Vocabulary) -> list[Paragraph]:
    """The title above a table, with the lines that go with it."""
    heading: list[Paragraph] = []
    for block in reversed(pending[-_MOST_HEADING_LINES:]):
        if not isinstance(block, Paragraph) or not _is_heading_line(block.text):
            break
        text = block.text
        is_name = (
            text.count(" ") < 5 and not is_finished(text) and not heading and not is_footer(text, vocabulary)
        )
        is_name = is_name and not re.match(r"\W|\w\w?[.)]", text)
        if not (TITLE.search(text) or ANNEXURE.match(text) or _APPLICABLE.match(text) or is_name):
            break
        heading.insert(0, block)
    return heading


def _without_calendar_title(pending: Sequence[Block]) -> list[Block]:
    kept = list(pending)
    for _ in range(_MOST_HEADING_LINES):
        last = kept[-1] if kept else None
        if not isinstance(last, Paragraph) or not _is_heading_line(last.text):
            break
        if is_finished(last.text) and "calendar" not in last.text.casefold():
            break
        kept.pop()
    return kept


def _only_page_breaks(pending: Sequence[Block], section: Section, vocabulary: Vocabulary) -> bool:
    footers = all(isinstance(block, Paragraph) and is_footer(block.text, vocabulary) for block in pending)
    return footers and not section.calendars and not section.notes


def _continue(section: Section, between: Sequence[Block], table: Table, vocabulary: Vocabulary) -> None:
    """More rows of the specification. Words between its tables are a footnote, or belong to the row above."""
    for block in between:
        if isinstance(block, Table):
            section.other_tables.append(block)
        elif MARK.match(block.text):
            section.notes.append(block)
        elif not (is_footer(block.text, vocabulary) or _only_divides(block.text, vocabulary)):
            section.rows.append(Row([Cell(), Cell.of(block.text)], block.source, new_page=True))
    table.rows[0].new_page = True
    section.rows += table.rows


def _only_divides(text: str, vocabulary: Vocabulary) -> bool:
    repeated_title = TITLE.search(text) and _is_heading_line(text) and not is_finished(text)
    return bool(vocabulary.is_only("sections", text) or ANNEXURE.fullmatch(text) or repeated_title)


def _asks_by_a_day(text: str) -> bool:
    return not MARK.match(text) and first_day(text) is not None and shows("duty", text.lower())


def _close(
    section: Section | None, blocks: Sequence[Block], letter: list[Block], vocabulary: Vocabulary
) -> None:
    """Blocks after a specification are its notes, unless the letter goes on below it to its signature."""
    if section is None:
        letter += blocks
        return
    closing = vocabulary.pattern("closings")
    letter_goes_on = any(isinstance(block, Paragraph) and closing.search(block.text) for block in blocks)
    # Nor is a dated request a note, below a table of features in the midst of a letter.
    if letter and not any(TITLE.search(h.text) or ANNEXURE.match(h.text) for h in section.heading):
        letter_goes_on |= any(isinstance(block, Paragraph) and _asks_by_a_day(block.text) for block in blocks)
    for block in blocks:
        if isinstance(block, Table):
            is_letters = letter_goes_on or is_change_table(block, vocabulary)
            (letter if is_letters else section.other_tables).append(block)
        elif letter_goes_on and not MARK.match(block.text):
            letter.append(block)
        elif not (is_footer(block.text, vocabulary) or ANNEXURE.fullmatch(block.text)):
            section.notes.append(block)
