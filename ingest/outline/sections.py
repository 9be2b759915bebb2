"""Paragraphs and tables as sections, each small enough to be read at a glance when it changes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ...model.base import Source
from ...model.circular import Grid, Section
from ..document import Block
from .broken_rows import grid_of, serials_of, whole_rows
from .chapter_running_headers import without_page_edges
from .contents_pages import contents_in
from .footnotes import without_footnotes
from .lines_and_rows import Item, items_of
from .paragraphs import Unit, is_a_title, units_of

# A row with more letters than this runs on for a page, and has a section for each sentence.
_LONGEST_ROW = 1500
_DEFINES = re.compile(r"[“\"‘']([^”\"’]{1,60})[”\"’'],? (?:shall )?(?:mean|ha[sv]|incl|refer|is\b)")
# In words: a longer heading is too long to cite a clause by.
_LONGEST_NAME = 10
# A circular's number, or a label such as "Subject:".
_LETTERHEAD = re.compile(r"/\d|: ")
_SENTENCE_END = re.compile(r"(?<=[a-z)]{2}[.;])\s+(?=[A-Z(]|\w{1,2}[.)])")


class Outline(NamedTuple):
    """`contents` are the places of the blocks that hold its contents pages."""

    sections: list[Section]
    contents: set[int]


@dataclass(slots=True)
class _Draft:
    unit: Unit
    lines: list[str]
    sources: list[Source]
    notes: list[str]
    heading: str | None = None
    serial: str | None = None
    tables: list[Grid] = field(default_factory=list[Grid])


def outline_of(blocks: Sequence[Block], furniture: Sequence[str] = ()) -> Outline:
    """Every word is in one section, but for contents pages, running headers and the marks of footnotes.

    A section is a paragraph, with the title above it, or a row of a table.
    """
    items = without_footnotes(without_page_edges(items_of(blocks), furniture))
    runs = contents_in(items)
    listed = {at for run in runs for at in run if not items[at].notes}
    kept = [(at, item) for at, item in enumerate(items) if at not in listed]
    # The numbers of a cover letter do not run on past the first contents page.
    front = runs[0].start if runs else 0
    units = [
        unit
        for _, side in groupby(kept, key=lambda one: one[0] < front)
        for unit in units_of([item for _, item in side])
    ]
    return Outline(list(_sections(_drafts(units))), {items[at].block for at in listed})


def _drafts(units: Sequence[Unit]) -> list[_Draft]:
    drafts: list[_Draft] = []
    for unit in units:
        last = drafts[-1] if drafts else None
        is_bare = last is not None and not last.unit.items[0].table and len(last.lines) == 1
        title = last.lines[0] if last and is_bare and is_a_title(last.lines[0]) else None
        if unit.items[0].table:
            if last and title:
                last.heading = title
            drafts += _row_by_row(unit, whole_rows(unit.items))
        elif last and is_bare and not unit.mark and _belongs_under(last, title, unit):
            last.lines = [*filter(None, last.lines), unit.text]
            last.sources += [item.source for item in unit.items]
            last.notes += unit.notes
            last.heading = title or (unit.text if is_a_title(unit.text) else None)
        else:
            if last and title and unit.mark and (unit.depth > last.unit.depth or not last.unit.mark):
                last.heading = title
            drafts.append(_Draft(unit, [unit.text], [item.source for item in unit.items], list(unit.notes)))
    return drafts


def _belongs_under(draft: _Draft, title: str | None, unit: Unit) -> bool:
    mark = draft.unit.mark
    if not draft.lines[0]:
        return True
    return bool(title) and not is_a_title(unit.text) and not (mark and mark.kind == "bullet")


def _row_by_row(unit: Unit, rows: Sequence[Item]) -> Iterator[_Draft]:
    """Each under the table's head. A serial number is its row's mark, so a new row changes no other."""
    serials = serials_of(rows)
    whole = grid_of([row.cells for row in rows])
    for row, cells, serial in zip(rows, whole, serials, strict=True):
        grid = [cells] if row is rows[0] or len(cells) != len(whole[0]) else [whole[0], cells]
        grid = [one[1:] for one in grid] if serial else grid
        if len(line := _line(grid[-1])) <= _LONGEST_ROW:
            yield _Draft(unit, [line], [row.source], row.notes, serial=serial, tables=[grid])
            continue
        sentences = [one for cell in grid[-1] if cell for one in _SENTENCE_END.split(cell)]
        yield _Draft(unit, sentences[:1], [row.source], row.notes, serial=serial)
        yield from (_Draft(unit, [one], [row.source], []) for one in sentences[1:])


def _line(cells: Sequence[str]) -> str:
    return " | ".join(filter(None, cells))


def _cited(draft: _Draft, heading: str | None) -> str | None:
    """A clause with no number is cited by the term that it defines, or by the heading that it is under."""
    defined = None if draft.unit.mark else _DEFINES.match(draft.lines[-1])
    if defined:
        return ", ".join(filter(None, [draft.unit.citation, f"“{defined[1]}”"]))
    return draft.unit.citation or heading


def _sections(drafts: Sequence[_Draft]) -> Iterator[Section]:
    chapter = name = None
    for draft in drafts:
        mark = draft.unit.mark
        is_a_part = mark is not None and mark.kind == "part"
        heading = draft.heading or (draft.lines[0] if is_a_part and is_a_title(draft.lines[0]) else None)
        heading = heading and heading.rstrip(":-– ")
        if mark and not draft.unit.depth:
            chapter = f"{mark.printed} {heading or ''}".strip() if heading or is_a_part else None
        if heading and not draft.unit.citation:
            is_a_name = heading.count(" ") < _LONGEST_NAME and not _LETTERHEAD.search(heading)
            name = heading if is_a_name else None
        row = draft.serial and f"row {draft.serial.strip('().')}"
        yield Section(
            number=mark.printed if mark else draft.serial,
            heading=heading,
            text="\n".join(filter(None, [*draft.lines, *draft.notes])),
            source=draft.sources[0].through(*draft.sources[1:]),
            citation=", ".join(filter(None, [_cited(draft, name), row])) or None,
            chapter=chapter,
            depth=draft.unit.depth,
            tables=draft.tables,
        )
