"""The annexures of a contract circular that are prose, such as a delivery procedure."""

import re
from collections.abc import Iterator, Sequence

from ...model.vocabulary import Vocabulary
from ..broken_tables import is_finished
from ..document import Block, Paragraph, Table, text_of
from ..letter.tables.cells import is_change_table
from ..spec.boundaries import ANNEXURE, Section, find_sections, is_footer
from ..spec.labels import MARK
from ..spec.launch_calendar import is_calendar
from .clause_marks import marks_at
from .paragraphs import is_a_title

_PROCEDURE = re.compile(r"\bprocedures?\b", re.IGNORECASE)
_SPECIFICATION = re.compile(r"\bcontract specifications?\b|\blaunch calendar\b", re.IGNORECASE)
_FEWEST_SENTENCES, _SHORTEST_SENTENCE = 2, 5


def prose_annexures(
    blocks: Sequence[Block], specifications: Sequence[Section], vocabulary: Vocabulary
) -> list[Block]:
    """Their blocks, which are taken out of the notes of the specification that they follow."""
    taken = {id(one.source) for spec in specifications for one in (*spec.heading, *spec.rows)}
    found = [
        block
        for run in _titled_runs(blocks)
        if _is_prose(run, vocabulary)
        and taken.isdisjoint(_sources(run))
        and not find_sections(run, vocabulary)[1]
        for block in run
        if not (isinstance(block, Paragraph) and is_footer(block.text, vocabulary))
    ]
    own = set(_sources(found))
    for one in specifications:
        one.notes = [note for note in one.notes if not own.issuperset(_sources([note]))]
        one.other_tables = [table for table in one.other_tables if not own.issuperset(_sources([table]))]
    return found


def _titled_runs(blocks: Sequence[Block]) -> list[list[Block]]:
    """From an annexure's or a procedure's title to the next title of that kind, or of a specification."""
    runs: list[list[Block]] = []
    is_open = False
    for block in blocks:
        title = block.text if isinstance(block, Paragraph) and is_a_title(block.text) else ""
        is_numbered = bool(marks_at(title)[0] or MARK.match(title))
        if ANNEXURE.match(title) or (not (is_open or is_numbered) and _PROCEDURE.search(title)):
            runs.append([])
            is_open = not _SPECIFICATION.search(title)
        elif not is_numbered and _SPECIFICATION.search(title) and not _PROCEDURE.search(title):
            is_open = False
        if is_open:
            runs[-1].append(block)
    return runs


def _is_prose(run: Sequence[Block], vocabulary: Vocabulary) -> bool:
    tables = [one for one in run if isinstance(one, Table)]
    if any(is_calendar(one) or is_change_table(one, vocabulary) for one in tables):
        return False
    lines = text_of(run).splitlines()
    sentences = (one for one in lines if is_finished(one) and one.count(" ") >= _SHORTEST_SENTENCE)
    return sum(not MARK.match(one) for one in sentences) >= _FEWEST_SENTENCES


def _sources(blocks: Sequence[Block]) -> Iterator[int]:
    """By identity, since the paragraphs on one line of a web page have equal sources."""
    for block in blocks:
        yield from (id(one.source) for one in ([block] if isinstance(block, Paragraph) else block.rows))
