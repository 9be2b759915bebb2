"""The options that say how and where a result is written, and the writing."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..model.errors import CircdiffError

if TYPE_CHECKING:
    from ..model.vocabulary import Vocabulary
    from ..reports.formats import Result

CHANGED, TROUBLE = 1, 2

_BY_ENDING = {
    ".txt": "terminal", ".html": "html", ".htm": "html", ".md": "markdown",
    ".json": "json", ".csv": "csv", ".xlsx": "xlsx", ".docx": "docx",
}  # fmt: skip
_NOT_TEXT = {"xlsx": "a workbook", "docx": "a Word file"}
_WIDEST = 120

Format = Annotated[
    str | None,
    typer.Option("--format", "-f", help="terminal (the default), html, markdown, json, csv, xlsx or docx."),
]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write to FILE; its ending picks the format."),
]
Template = Annotated[Path | None, typer.Option(metavar="FILE", help="Render your own Jinja template.")]
ArchiveFolder = Annotated[
    Path, typer.Option("--archive", metavar="FOLDER", envvar="CIRCDIFF_ARCHIVE", help="The archive's folder.")
]
DEFAULT_ARCHIVE = Path("circdiff-archive")
VocabularyFile = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", envvar="CIRCDIFF_VOCABULARY", help="A TOML file of your own labels and groups."
    ),
]


class Destination:
    """Checked when it is made, so that a wrong option costs no reading time.

    `also` are formats that the command itself writes.
    """

    def __init__(
        self,
        format: str | None,
        output: Path | None,
        template: Path | None,
        inputs: Sequence[Path] = (),
        *,
        also: Sequence[str] = (),
    ) -> None:
        from ..reports.formats import FORMATS

        self._output, self._template = output, template
        formats, endings = (*FORMATS, *also), _BY_ENDING | {f".{name}": name for name in also}
        by_ending = endings.get(output.suffix.lower()) if output and not template else "terminal"
        chosen = {"md": "markdown", "text": "terminal"}.get(
            (format or "").lower(), (format or "").lower()
        ) or by_ending
        if chosen is None:
            raise CircdiffError(
                f"{output}: cannot tell the format; end the name in {', '.join(endings)}, or give --format"
            )
        if chosen not in formats:
            raise CircdiffError(f'there is no format "{format}"; choose from {", ".join(formats)}')
        if chosen in _NOT_TEXT and not output and sys.stdout.isatty():
            raise CircdiffError(f"{_NOT_TEXT[chosen]} cannot be shown in a terminal; add -o FILE.{chosen}")
        if (
            output
            and output.exists()
            and any(one and one.exists() and output.samefile(one) for one in (*inputs, template))
        ):
            raise CircdiffError(f"{output}: this is one of the input files, and will not be overwritten")
        self._format: str = chosen

    def is_in(self, format: str) -> bool:
        return self._format == format and not self._template

    @property
    def shows_evidence(self) -> bool:
        return self.is_in("html")

    def write(self, result: Result) -> None:
        from ..reports import render

        on_screen = not self._output and sys.stdout.isatty()
        colour = on_screen and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        width = min(shutil.get_terminal_size().columns, _WIDEST) if on_screen else 100
        content = render(result, self._format, template=self._template, colour=colour, width=width)
        self.write_out(content)

    def write_out(self, content: str | bytes) -> None:
        from ..reports.formats import encoded
        from ..reports.safe_text import within

        if self._output:
            _save(self._output, encoded(content, self._format))
        elif isinstance(content, str) and self._format == "terminal":
            typer.echo(within(sys.stdout.encoding, content), nl=False)
        else:
            # A program reads these, and they are UTF-8 wherever they go.
            typer.echo(content if isinstance(content, bytes) else content.encode(), nl=False)


def say(message: object, *, err: bool = False) -> None:
    """One line on standard output."""
    from ..reports.safe_text import printable, within

    encoding = (sys.stderr if err else sys.stdout).encoding
    typer.echo(within(encoding, printable(" ".join(str(message).splitlines()))), err=err)


def tell(message: object) -> None:
    """One line on standard error. A log on a full disk must not stop the work."""
    with suppress(OSError):
        say(message, err=True)


def warn_of_slips(file: Path | None, vocabulary: Vocabulary) -> None:
    """`vocabulary` was loaded from `file`, if one was named."""
    if file:
        from ..model.vocabulary_slips import likely_slips

        for slip in likely_slips(vocabulary):
            tell(f"circdiff: warning: {file}: {slip}")


def complain(problem: object) -> None:
    tell(f"circdiff: {problem}")


def _save(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise CircdiffError(f"{path}: cannot write: {(error.strerror or str(error)).lower()}") from error
    tell(f"Wrote {path}")
