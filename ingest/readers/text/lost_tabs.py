"""Put back the tabs of a table that an editor, a mail program or a web form turned into spaces."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....model.dates import find_dates
from ...broken_tables import is_finished
from .pasted_text import is_row, runs_of

IsLabel = Callable[[str], bool]

_FEWEST_LABELS = 3
_FEWEST_WITH_ONE_SPACE = 5
_MOST_WORDS, _LONGEST_LABEL = 9, 90
_NEARLY_ALL = 0.85
_GAP = re.compile(r" +(?=\S)")
_BOLD = re.compile(r"</?(?:b|strong)>|^\*\*")
_GOES_ON = re.compile(r"(?:is|are|was|were|has|have|shall|will|of|for|and|on|in)\b")
_OPENS_A_VALUE = re.compile(r" (?:the|at|on|in|for|of|and|or|\W+|\d+)$", re.IGNORECASE)
_OLD_AND_NEW = re.compile(
    r"\b(?:Existing|Present|Current|Old|Earlier)\b(?: \w+){0,2} (?:Revised|New|Proposed|Modified|Amended)\b"
)
_TWO_HEADS = re.compile(r"([\w ]*launch \w+) ([\w ]*expiry \w+)", re.IGNORECASE)


class Spacing(NamedTuple):
    """A tab became `width` spaces; or, with `is_padded`, as many as reach the next multiple of `width`."""

    width: int
    is_padded: bool = False

    @property
    def is_a_guess(self) -> bool:
        """True if a tab may have become one space, like those between words."""
        return self.is_padded or self.width == 1

    def tabs_in(self, gap: re.Match[str]) -> int:
        size = len(gap[0])
        if self.is_padded:
            return 0 if gap.end() % self.width else -(-size // self.width)
        return size // self.width


_SPACINGS = (*map(Spacing, (8, 4, 3, 2)), Spacing(8, True), Spacing(4, True), Spacing(1))


def spacing_of(lines: Sequence[str], is_label: IsLabel) -> Spacing | None:
    """None for text that has its tabs, has no table, or is laid out in columns."""
    if any("\t" in line.strip() for line in lines):
        return None
    runs = [run for run in runs_of(lines) if len(run) > 1 and run[0].strip() and not _has_two_values(run)]
    found = [[gap for line in run if (gap := _gap_after_label(line, is_label))] for run in runs]
    gaps, most = [gap for run in found for gap in run], max(map(len, found), default=0)
    for spacing in _SPACINGS:
        # Values that all begin in one column are laid out, whatever their gaps.
        fit = {gap: gap.end() for gap in gaps if spacing.tabs_in(gap) == 1}
        enough = _FEWEST_WITH_ONE_SPACE if spacing.width == 1 else _FEWEST_LABELS
        if most >= enough and len(fit) >= _NEARLY_ALL * len(gaps) and len(set(fit.values())) > 1:
            return spacing
    return None


def _has_two_values(run: Sequence[str]) -> bool:
    """Below "Existing Revised" a label has two values, which one tab after it would leave as one."""
    return any(_OLD_AND_NEW.search(line) and not is_finished(line) for line in run[:2])


def with_tabs(lines: Sequence[str], spacing: Spacing, is_label: IsLabel) -> list[str]:
    """Only in runs of lines that look like a table, since prose may have two spaces after a full stop."""
    runs = runs_of(lines)
    whole = [rejoin_wrapped_labels(run, is_label) if spacing.width == 1 else run for run in runs]
    tabbed = [
        [line if is_row(line) else _row(line.rstrip(), spacing, is_label) for line in run] for run in whole
    ]
    counts = [sum("\t" in row.strip() for row in rows) for rows in tabbed]
    mended: list[str] = []
    for at, (run, rows, count) in enumerate(zip(runs, tabbed, counts, strict=True)):
        is_first_row = len(run) == 1 and sum(counts[at + 2 : at + 3]) > 1 and not is_finished(run[0])
        is_table = count > 1 or (count and (is_first_row or (spacing.width > 2 and not spacing.is_padded)))
        mended += _with_lone_cells(rows, spacing, is_label) if is_table else run
    return mended


def rejoin_wrapped_labels(lines: Sequence[str], is_label: IsLabel) -> list[str]:
    """Mends a label whose second line stands before the second line of its value."""
    mended = list(lines)
    for at in range(len(lines) - 1):
        first, second = (line.split(" ", _MOST_WORDS) for line in mended[at : at + 2])
        gap = _gap_after_label(mended[at + 1], is_label)
        is_another_row = gap and not mended[at + 1][gap.end()].islower()
        if not first[0][:1].isupper() or is_row(mended[at]) or is_another_row:
            continue
        cuts = (
            (a, b) for a in range(min(len(first) - 1, 5), 0, -1) for b in range(min(len(second), 3), 0, -1)
        )
        if cut := next(((a, b) for a, b in cuts if _is_wrapped(first[:a], second[:b], is_label)), None):
            label, value = " ".join([*first[: cut[0]], *second[: cut[1]]]), " ".join(first[cut[0] :])
            mended[at : at + 2] = f"{label}\t{value}", "\t" + " ".join(second[cut[1] :])
    return mended


def _is_wrapped(first: Sequence[str], second: Sequence[str], is_label: IsLabel) -> bool:
    """Small words are nothing to `is_label`, but those with a capital open a value."""
    is_clean = not any(
        _OPENS_A_VALUE.search(f" {words[-1]}") and not words[-1].islower() for words in (first, second)
    )
    return is_clean and not second[-1].islower() and is_label(" ".join([*first, *second]))


def _gap_after_label(line: str, is_label: IsLabel) -> re.Match[str] | None:
    """After the most words that make a label. No label runs over a wide gap."""
    opening = _BOLD.sub("", line[:_LONGEST_LABEL])
    if not opening[:1].isupper() or is_label(opening.strip()):
        return None
    found = None
    for gap, _ in zip(_GAP.finditer(line, 0, _LONGEST_LABEL), range(_MOST_WORDS), strict=False):
        label = _BOLD.sub("", line[: gap.start()])
        opens_the_value = _OPENS_A_VALUE.search(label) or re.search(r" \([^)]*$", label)
        if not opens_the_value and (is_label(label) or is_label(re.sub(r" ?\(.*\)\W*$", "", label))):
            found = gap
        if len(gap[0]) > 1:
            return gap if found else None
    return found if found and not _GOES_ON.match(line, found.end()) else None


def _row(line: str, spacing: Spacing, is_label: IsLabel) -> str:
    label = _gap_after_label(line, is_label) if spacing.is_a_guess else None
    if spacing.is_a_guess and not label and (pair := _calendar_row(line)):
        return pair

    def mended(gap: re.Match[str]) -> str:
        is_sure = len(gap[0]) > 1 or not gap.start()
        if is_sure and (tabs := spacing.tabs_in(gap)):
            return "\t" * tabs
        return "\t" if label and gap.start() == label.start() else gap[0]

    return _GAP.sub(mended, line)


def _calendar_row(line: str) -> str | None:
    if len(line) > _LONGEST_LABEL:
        return None
    if heads := _TWO_HEADS.fullmatch(line):
        return "\t".join(heads.groups())
    cells = [line[one.start : one.end] for one in find_dates(line)]
    return "\t".join(cells) if len(cells) == 2 and " ".join(cells) == line else None


def _with_lone_cells(rows: Sequence[str], spacing: Spacing, is_label: IsLabel) -> list[str]:
    """A short line with no tab heads a section. A long one goes on with the clause above."""
    first = next(at for at, row in enumerate(rows) if "\t" in row)

    def as_row(row: str) -> str:
        is_head = (
            not spacing.is_a_guess
            or is_label(row[:_LONGEST_LABEL])
            or (row.istitle() and row.count(" ") < 2 and row[-1].isalpha())
        )
        return f"{row}\t" if is_head else f"\t{row}"

    return [row if "\t" in row or at < first else as_row(row) for at, row in enumerate(rows)]
