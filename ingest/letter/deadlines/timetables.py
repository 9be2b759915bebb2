"""Deadlines in tables, where a column's head or a row's label gives each day its role."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ....model.base import Source
from ....model.circular import Obligation
from ....model.dates import find_dates
from ....model.vocabulary import default_vocabulary
from ...document import Row, Table
from ..spans.lexicon import Lexicon
from ..spans.sentences import Sentence, sentences_of
from .cues import shows, wording_of
from .due_days import MAY_SET_A_DAY, Setting, announces_days, due_days

_SERIAL = re.compile(r"\W*\d+\W*")
_INNER_LABEL = re.compile(r"(?<!\S)([A-Z][a-z]+(?: \w+){0,2}?) ?: ")
_LONGEST_HEAD = 14
_MOST_HEAD_ROWS = 3


class _Cell(NamedTuple):
    head: str
    text: str


def read_timetables(
    tables: Sequence[Table], sentences: Sequence[Sentence], setting: Setting
) -> Iterator[Obligation]:
    lexicon = sentences[0].lexicon if sentences else Lexicon(default_vocabulary(), None, [])
    heads: list[str] = []
    for table in tables:
        count = _head_rows(table)
        # A table with no head, as wide as the last one, is that one carried over a page.
        if count or len(heads) != table.width:
            heads = _heads(table.rows[:count], table.width)
        is_announced = _is_announced(heads, _lead_in(table, sentences))
        for row in table.rows[count:]:
            cells = [_Cell(head, one.shown) for head, one in zip(heads, row.cells, strict=False) if one.shown]
            for text, lead_in in _live_cells(cells, is_announced=is_announced):
                for sentence in sentences_of(text, row.source, lexicon):
                    for due in due_days(sentence, setting, lead_in):
                        yield Obligation(text=_spoken(cells, due), due=due, source=row.source)


def _head_rows(table: Table) -> int:
    """The rows above the first that states something, if they are few enough to be heads."""
    rows = enumerate(table.rows[: _MOST_HEAD_ROWS + 1])
    return next((count for count, row in rows if _states_something([one.shown for one in row.filled])), 1)


def _states_something(cells: Sequence[str]) -> bool:
    """A head may hold a date too: "Due date for the year ended 31 March 2031"."""
    dated = [text for text in cells if find_dates(text) and not shows("due_head", text.lower())]
    return bool(dated) or any(
        _SERIAL.fullmatch(text)
        or text.count(" ") > _LONGEST_HEAD
        or re.search(r"(?i)(?:within|by|before) \w*\W*\d", text)
        for text in cells
    )


def _heads(rows: Sequence[Row], width: int) -> list[str]:
    columns = ([row.cells[at].shown for row in rows if at < len(row.cells)] for at in range(width))
    return [" ".join(dict.fromkeys(filter(None, column))) for column in columns]


def _is_announced(heads: Sequence[str], lead_in: str) -> bool:
    """Whether a column that is headed only "Date" holds deadlines, and not holidays or expiries."""
    words = " ".join(heads).lower()
    return shows("task_head", words) or (announces_days(lead_in) and not shows("other_head", words))


def _live_cells(cells: Sequence[_Cell], *, is_announced: bool) -> Iterator[tuple[str, str]]:
    """Each cell that may set a day, with the lead-in that its head and its row's label amount to."""
    is_revised = any(shows("new_head", one.head.lower()) and find_dates(one.text) for one in cells)
    label = ""
    for one in cells:
        head = one.head.lower()
        is_old = (is_revised or shows("old_head", head)) and not shows("new_head", head)
        is_old = is_old or (shows("old_head", label) and shows("due_head", label))
        if not is_old and MAY_SET_A_DAY.search(one.text):
            if _is_due(head, label, is_announced=is_announced):
                yield one.text, "deadline"
            elif not shows("other_head", head) or shows("duty", one.text.lower()):
                yield one.text, ""
        if re.search(r"[a-zA-Z]{3}", one.text) and not find_dates(one.text):
            label = one.text.lower()


def _is_due(head: str, label: str, *, is_announced: bool) -> bool:
    if shows("due_head", head) or shows("other_head", head):
        return shows("due_head", head)
    if shows("due_head", label) or shows("other_head", label):
        return shows("due_head", label)
    return is_announced or shows("act", f"{label} {head}")


def _lead_in(table: Table, sentences: Sequence[Sentence]) -> str:
    source = table.rows[0].source
    above = [
        one for one in sentences if one.source.file == source.file and _place(one.source) < _place(source)
    ]
    return wording_of(above[-1]).text if above else ""


def _place(source: Source) -> tuple[int, int]:
    return source.page or 0, source.lines[0] if source.lines else source.box[1] if source.box else 0


def _spoken(cells: Sequence[_Cell], due: date | None) -> str:
    """The row with each cell after its head, less a serial number."""
    cells = cells[1:] if _SERIAL.fullmatch(cells[0].text) else cells
    told = ((head.rstrip(": "), _parts_for(text, due)) for head, text in cells)
    return "; ".join(f"{head}: {text}" if head else text for head, text in told)


def _parts_for(text: str, due: date | None) -> str:
    """Mends a cell whose labelled lines were run together. Of its dated lines, only this day's are told."""
    before, *rest = _INNER_LABEL.split(text)
    parts = [f"{words.strip(' ,;')} ({label})" for label, words in zip(rest[::2], rest[1::2], strict=True)]
    if before or len(parts) < 2:
        return text
    days = [{one.iso for one in find_dates(part)} for part in parts]
    is_named = any(str(due) in own for own in days)
    return ", ".join(
        part for part, own in zip(parts, days, strict=True) if not (is_named and own) or str(due) in own
    )
