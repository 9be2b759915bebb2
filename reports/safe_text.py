"""Make a circular's text safe for a terminal and for Markdown, and lay it out."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence

from ..model.circular import Grid
from ..model.report import Run

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_MARKDOWN = re.compile(r"[\\`*_\[\]<>|~$]|&(?=#?\w+;)|^[#+=-]|(?<=^\d)[.)]|(?<=^\d\d)[.)]")
_STYLE = re.compile(r"\x1b\[[\d;]*m")
_CODES = {
    "bold": "1", "dim": "2", "material": "1;31", "wording": "1;33", "routine": "2",
    "alert": "1", "clear": "1;32", "unknown": "1;33", "removed": "9;31", "added": "4;32",
}  # fmt: skip
_PLAINER = {
    "→": "->", "“": '"', "”": '"', "‘": "'", "’": "'", "–": "-", "—": "-", "−": "-", "·": "-", "•": "*",
    "…": "...", "₹": "Rs", "±": "+/-", "≥": ">=", "≤": "<=", "×": "x",
}  # fmt: skip
_NARROWEST_COLUMN = 12
_LONGEST_NAME = 200


class Safe(str):
    """Text that has been made safe already, and may hold our own styles or markup."""

    __slots__ = ()


def printable(value: object) -> str:
    """The text with no control characters, which could redraw a terminal or reorder a line."""
    if isinstance(value, Safe):
        return value
    return _UNPRINTABLE.sub("\ufffd", "" if value is None else str(value))


def file_label(name: str) -> str:
    """The name of an uploaded file, without its folders, on one line and not too long."""
    return " ".join(printable(re.split(r"[/\\]", name)[-1]).split())[-_LONGEST_NAME:] or "unnamed"


def within(encoding: str, text: str) -> str:
    """For a console that lacks some characters: 4% -> 8%, and not 4% ? 8%."""

    def nearest(found: re.Match[str]) -> str:
        letter = found[0]
        if letter.encode(encoding, "ignore"):
            return letter
        return (
            _PLAINER.get(letter)
            or unicodedata.normalize("NFD", letter).encode("ascii", "ignore").decode()
            or "?"
        )

    return text if encoding.lower().startswith("utf") else re.sub(r"[^\x00-\x7f]", nearest, text)


def markdown(value: object) -> Safe:
    if isinstance(value, Safe):
        return value
    lines = (
        _MARKDOWN.sub(r"\\\g<0>", line.strip(" ") if "\n" in str(value) else line)
        for line in printable(value).split("\n")
    )
    return Safe("<br>".join(lines))


def markdown_redline(runs: Sequence[Run], line_end: str = " ") -> Safe:
    tags = {"same": "{}", "removed": "<del>{}</del>", "added": "<ins>{}</ins>"}
    texts = (line_end.join(map(markdown, run.text.split("\n"))) for run in runs)
    return Safe("".join(tags[run.op].format(text) for run, text in zip(runs, texts, strict=True)))


class Terminal:
    """The filters of the terminal's templates."""

    def __init__(self, *, colour: bool, width: int) -> None:
        self._colour, self._width = colour, width

    def style(self, value: object, name: str) -> Safe:
        """Word by word, so that a line can break anywhere."""
        text = printable(value)
        return Safe(re.sub(r"\S+", f"\x1b[{_CODES[name]}m\\g<0>\x1b[0m", text) if self._colour else text)

    def join(self, *values: object) -> Safe:
        return Safe("".join(map(printable, values)))

    def redline(self, runs: Sequence[Run]) -> Safe:
        """The brackets are there with colour too, for those who cannot tell red from green."""
        marks = {"removed": "[-{}-]", "added": "{{+{}+}}"}
        return self.join(
            *(
                self.style(marks[run.op].format(run.text), run.op) if run.op in marks else run.text
                for run in runs
            )
        )

    def wrap(self, value: object, indent: int = 0, lead: object = "") -> Safe:
        """The text in lines that fit, the first after `lead` and the others indented as far."""
        lines: list[str] = []
        room = max(self._width - indent, 20)
        for paragraph in printable(value).split("\n"):
            lines.append("")
            for word in paragraph.split():
                if lines[-1] and _length(lines[-1]) + 1 + _length(word) > room:
                    lines.append("")
                lines[-1] += f" {word}" if lines[-1] else word
        lead = printable(lead)
        first = f"{lead}\n{' ' * indent}" if _length(lead) > indent else lead + " " * (indent - _length(lead))
        return Safe((first + f"\n{' ' * indent}".join(lines)).rstrip(" "))

    def table(self, grid: Grid, indent: int = 0) -> Safe:
        """Aligned columns; the widest give way until the table fits."""
        rows = [[printable(cell) for cell in row] for row in grid]
        widths = [max(len(row[column]) for row in rows) or 1 for column in range(len(rows[0]))]
        words = [
            max((len(word) for row in rows for word in row[at].split()), default=1)
            for at in range(len(widths))
        ]
        while sum(widths) + 2 * len(widths) + indent > self._width:
            widest = max(
                range(len(widths)),
                key=lambda at: widths[at] * (widths[at] > max(words[at], _NARROWEST_COLUMN)),
            )
            if widths[widest] <= max(words[widest], _NARROWEST_COLUMN):
                break
            widths[widest] -= 1
        lines: list[str] = []
        for index, row in enumerate(rows):
            cells = [
                textwrap.wrap(cell, width, break_on_hyphens=False)
                for cell, width in zip(row, widths, strict=True)
            ]
            for line in range(max(map(len, cells))):
                text = "  ".join(
                    "".join(cell[line : line + 1]).ljust(width)
                    for cell, width in zip(cells, widths, strict=True)
                )
                lines.append(" " * indent + (text.rstrip() if index else self.style(text.rstrip(), "bold")))
        return Safe("\n".join(lines))


def _length(text: str) -> int:
    return len(_STYLE.sub("", text))
