"""A clause's old and its new text, each with its own changed words marked and its tables as tables."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from ...model.circular import Section
from ...model.report import Run, SectionChange
from ..phrases import counted, excerpt

Op = Literal["removed", "added"]
Line = list[Run]

_BAR = "|"
# In characters: a clause this short is shown whole.
_SHORT = 700
_CONTEXT_WORDS = 25
# In characters: how far the old text may have drifted from the redline's, which is spelt as the new one.
_DRIFT = 200


@dataclass(slots=True)
class Block:
    """A paragraph's `runs`, or a table's `rows` of cells. A string stands for rows left out."""

    runs: Line = field(default_factory=list[Run])
    rows: list[list[Line] | str] = field(default_factory=list[list[Line] | str])
    left_out: str = ""


@dataclass(slots=True)
class Side:
    """`near` is what stands near the edits. `whole` is empty where that is everything."""

    near: list[Block]
    whole: list[Block]


def sides_of(change: SectionChange) -> tuple[Side | None, Side | None]:
    old, new = change.old, change.new
    return (
        old and _side(old, _own_runs(old.text, change.redline, "removed")),
        new and _side(new, _own_runs(new.text, change.redline, "added")),
    )


def _own_runs(text: str, redline: Sequence[Run], op: Op) -> list[Run]:
    """The text as it was spelt and laid out, which a redline's unchanged runs do not keep.

    Of the other side's words an empty run is left, so that what stands around their place is shown.
    """
    runs: list[Run] = []
    others: list[tuple[int, Run]] = []
    done = expected = 0
    for run in (*redline, None):
        if run and run.op == "same":
            expected += len(run.text)
        elif run and run.op != op:
            others.append((expected, run.but(text="")))
        elif (start := _nearest(text, run.text, done, expected) if run else len(text)) is None:
            return [one if one.op in ("same", op) else one.but(text="") for one in redline]
        else:
            for place, mark in [*others, (start, run)]:
                runs += [Run(op="same", text=text[done : min(place, start)]), *([mark] if mark else [])]
                done = min(place, start)
            others, done = [], start + len(run.text if run else "")
            expected = done
    return runs


def _nearest(text: str, words: str, first: int, expected: int) -> int | None:
    start = max(first, expected - _DRIFT)
    window = text[start : expected + _DRIFT + len(words)]
    places = [start + found.start() for found in re.finditer(f"(?={re.escape(words)})", window)]
    return min(
        places, key=lambda at: (_cuts_a_word(text, at, at + len(words)), abs(at - expected)), default=None
    )


def _cuts_a_word(text: str, *ends: int) -> bool:
    return any(0 < at < len(text) and text[at - 1 : at + 1].isalpha() for at in ends)


def _side(section: Section, runs: Sequence[Run]) -> Side:
    lines = [line for line in _split(runs, "\n") if line]
    whole = list(_blocks(lines, section, folds=False))
    near = list(_blocks(lines, section, folds=True)) if len(section.text) > _SHORT else whole
    return Side(near, [] if near == whole else whole)


def _split(runs: Sequence[Run], mark: str) -> list[Line]:
    pieces: list[Line] = [[]]
    for run in runs:
        for at, words in enumerate(run.text.split(mark)):
            pieces += [[]] if at else []
            if words or (not run.text and run.op != "same"):
                pieces[-1].append(Run(op=run.op, text=words))
    return pieces


def _blocks(lines: Sequence[Line], section: Section, *, folds: bool) -> Iterator[Block]:
    rows = {_key(_BAR.join(row)): row for grid in section.tables for row in grid}
    for is_table, group in groupby(lines, lambda line: _key(_words(line)) in rows):
        own = list(group)
        kept = [not folds or _is_edited(line) or (is_table and not at) for at, line in enumerate(own)]
        stretches = [
            (is_kept, [line for _, line in stretch])
            for is_kept, stretch in groupby(zip(kept, own, strict=True), lambda one: one[0])
        ]
        yield from [_table(stretches, rows)] if is_table else _paragraphs(stretches, folds=folds)


def _is_edited(line: Line) -> bool:
    return any(run.op != "same" for run in line)


def _words(line: Line) -> str:
    return "".join(run.text for run in line)


def _key(row: str) -> tuple[str, ...]:
    return tuple(" ".join(cell.split()) for cell in row.split(_BAR) if cell.strip())


def _table(stretches: Sequence[tuple[bool, list[Line]]], rows: Mapping[tuple[str, ...], list[str]]) -> Block:
    table = Block()
    for is_kept, lines in stretches:
        if is_kept or len(lines) == 1:
            table.rows += [_cells(line, rows[_key(_words(line))]) for line in lines]
        else:
            table.rows.append(counted(len(lines), "unchanged row"))
    return table


def _cells(line: Line, row: Sequence[str]) -> list[Line]:
    """The text may leave out a row's empty cells, so the table says in which column each stands."""
    filled = (cell for cell in _split(line, _BAR) if _words(cell).strip())
    return [[run for _ in _key(cell) for run in next(filled)] for cell in row]


def _paragraphs(stretches: Sequence[tuple[bool, list[Line]]], *, folds: bool) -> Iterator[Block]:
    for is_kept, lines in stretches:
        if is_kept:
            yield from (
                Block(excerpt(line, _CONTEXT_WORDS) if folds and line[1:] else line) for line in lines
            )
        else:
            yield Block(left_out=counted(len(lines), "unchanged paragraph"))
