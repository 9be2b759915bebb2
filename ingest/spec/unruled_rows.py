"""Make rows of a specification printed without rules, where a label may stand anywhere beside its value."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...model.vocabulary import Vocabulary
from ..broken_tables import continue_cell, is_finished, runs_on
from ..document import Cell, Row, source_of
from .labels import MARK, field_of, is_spelt_out

_MOST_LABEL_LINES = _MOST_WORDS_IN_A_LINE = 5
_WIDEST_LABEL_STEP = 2.5
_NEARLY_ALL = 0.9
# What it costs to begin a row at a line, in the same unit as a label one line off its place.
_MID_SENTENCE, _AFTER_FULL_LINE, _AT_A_GAP, _NO_VALUE = 8.0, 2.0, -0.7, 20.0


@dataclass(slots=True)
class _Label:
    text: str
    first: int
    last: int


def rows_of(lines: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    """One row for each label, holding the lines of value that fit it best."""
    lines = [
        line
        for at, line in enumerate(lines)
        if not vocabulary.is_only("sections", line.text) or _is_label_line(lines, at)
    ]
    if any(line.placement and line.placement.is_crowded for line in lines):
        for at in (at for at, line in enumerate(lines) if line.cells[0].parts):
            part_label_from_value(lines, at, vocabulary)
    labels = _labels(lines, vocabulary)
    if not labels:
        return list(lines)
    starts = (
        [label.first for label in labels] if _is_set_from_the_top(lines, labels) else _starts(lines, labels)
    )
    rows = [_row("", lines[: starts[0]])] if starts[0] else []
    ends = [*starts[1:], len(lines)]
    return rows + [_row(label.text, lines[a:b]) for label, a, b in zip(labels, starts, ends, strict=True)]


def part_label_from_value(lines: Sequence[Row], at: int, vocabulary: Vocabulary) -> None:
    """Mends a line whose label ran into its value: the label is the most words that make a known one.

    Where the line did show a gap, words cross it only to join up with the label's next line.
    """
    line, words = lines[at], lines[at].text.split()
    above, below = (
        [one.cells[0].text for one in side if one.cells[0].parts]
        for side in (lines[max(at - 2, 0) : at], lines[at + 1 : at + 3])
    )
    is_guess = line.placement and line.placement.is_crowded
    for count in range(min(len(words), _MOST_WORDS_IN_A_LINE), 0, -1):
        opens_a_sentence = words[count - 1].istitle() and not vocabulary.label_words(words[count - 1])
        ends = range(0 if is_guess else 1, len(below) + 1)
        labels = (
            " ".join([*above[first:], *words[:count], *below[:end]]) for first in range(3) for end in ends
        )
        if (
            not opens_a_sentence
            and not line.cells[1].tables
            and any(is_spelt_out(one, vocabulary) for one in labels)
        ):
            line.cells = [Cell.of(" ".join(words[:count])), Cell.of(" ".join(words[count:]))]
            return


def _is_label_line(lines: Sequence[Row], at: int) -> bool:
    """A word such as "Delivery" may head a section, or be one line of a longer label."""
    line = lines[at]
    below = lines[at + 1] if at + 1 < len(lines) else None
    if not line.cells[0].parts or not line.placement:
        return False
    return bool(at and not line.placement.gap) or bool(below and below.placement and not below.placement.gap)


def _level(line: Row) -> float:
    return line.placement.level if line.placement else 0


def _labels(lines: Sequence[Row], vocabulary: Vocabulary) -> list[_Label]:
    pieces = [index for index, line in enumerate(lines) if line.cells[0].parts]
    labels: list[_Label] = []
    while pieces:
        near = pieces[:1]
        for index in pieces[1:_MOST_LABEL_LINES]:
            if (
                _level(lines[index]) - _level(lines[near[-1]]) > _WIDEST_LABEL_STEP
                and not lines[index].new_page
            ):
                break
            near.append(index)
        texts = [lines[index].cells[0].text for index in near]
        known = [n for n in range(1, len(near) + 1) if field_of(" ".join(texts[:n]), vocabulary)]
        count = max(known, default=1)
        label = _Label(" ".join(texts[:count]), near[0], near[count - 1])
        if not known and vocabulary.is_only("sections", label.text) and not lines[label.first].cells[1].parts:
            pass
        elif not known and labels and _goes_on(labels[-1], label, lines, vocabulary):
            labels[-1] = _Label(f"{labels[-1].text} {label.text}", labels[-1].first, label.last)
        else:
            labels.append(label)
        del pieces[:count]
    return labels


def _goes_on(above: _Label, piece: _Label, lines: Sequence[Row], vocabulary: Vocabulary) -> bool:
    line = lines[piece.first]
    if _level(line) - _level(lines[above.last]) > _WIDEST_LABEL_STEP:
        return False
    if runs_on(above.text, piece.text) or piece.text.startswith("("):
        return True
    if field_of(above.text, vocabulary) or (line.placement and line.placement.gap):
        return False
    cells = (lines[at].cells[1] for at in range(piece.first - 1, -1, -1))
    before = next((cell.text for cell in cells if cell.parts), "")
    return not line.cells[1].parts or runs_on(before, line.cells[1].text)


def _is_set_from_the_top(lines: Sequence[Row], labels: Sequence[_Label]) -> bool:
    """True if nearly every label has the start of a value beside its first line, as few do when centred."""
    level = [one for one in labels if lines[one.first].cells[1].parts]
    fresh = [one for one in level if _opening_cost(lines, one.first) < _MID_SENTENCE]
    return len(fresh) >= _NEARLY_ALL * len(labels)


def _starts(lines: Sequence[Row], labels: Sequence[_Label]) -> list[int]:
    """The first line of each row: the cheapest choice overall, by dynamic programming."""
    best = {
        start: (_opening_cost(lines, start) if start else 0.0, [start])
        for start in range(labels[0].first + 1)
    }
    for label, following in zip(labels, [*labels[1:], None], strict=True):
        ends = range(label.last + 1, following.first + 1) if following else [len(lines)]
        best = {
            end: min(
                (cost + _misfit(lines, label, start, end) + _opening_cost(lines, end), [*path, end])
                for start, (cost, path) in best.items()
            )
            for end in ends
        }
    return best[len(lines)][1][:-1]


def _misfit(lines: Sequence[Row], label: _Label, start: int, end: int) -> float:
    """How far the label is from both the top and the middle of these lines."""
    levels = [_level(line) for line in lines[start:end] if line.cells[1].parts]
    if not levels:
        return _NO_VALUE
    top, bottom = _level(lines[label.first]), _level(lines[label.last])
    return min(abs(top - levels[0]), abs((top + bottom) / 2 - (levels[0] + levels[-1]) / 2))


def _opening_cost(lines: Sequence[Row], start: int) -> float:
    before = next((lines[at] for at in range(start - 1, -1, -1) if lines[at].cells[1].parts), None)
    after = next((lines[at] for at in range(start, len(lines)) if lines[at].cells[1].parts), None)
    if before is None or after is None:
        return 0
    if runs_on(before.cells[1].text, after.cells[1].text) or MARK.match(after.cells[1].text):
        return _MID_SENTENCE
    placement = lines[start].placement
    if placement and placement.gap:
        return _AT_A_GAP
    is_full = before.placement and before.placement.full
    return _AFTER_FULL_LINE if is_full and not is_finished(before.cells[1].text) else 0


def _row(label: str, lines: Sequence[Row]) -> Row:
    value, wrapped = Cell(), False
    for line in lines:
        if line.placement and line.cells[1].parts:
            continue_cell(value, line.cells[1].parts, wrapped=wrapped and not line.placement.gap)
            wrapped = line.placement.full
    return Row([Cell.of(label), value], source_of(lines))
