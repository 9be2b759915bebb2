"""The commands that work on files: parse and diff."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..model.errors import CircdiffError, DamagedError, UnreadableError
from ..model.garbage_collection import without_full_collections
from .output import (
    CHANGED,
    TROUBLE,
    Destination,
    Format,
    Output,
    Template,
    VocabularyFile,
    complain,
    warn_of_slips,
)
from .progress import with_progress

if TYPE_CHECKING:
    from ..ingest.files import Outcome
    from ..ingest.pool import Job
    from ..model.vocabulary import Vocabulary

# Each worker takes a second to start.
_WORTH_A_POOL = 4


@without_full_collections()
def parse(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", show_default=False)],
    format: Format = None,
    output: Output = None,
    template: Template = None,
    vocabulary: VocabularyFile = None,
) -> None:
    """Show what each file says: its circulars, letters and specifications.

    Example: circdiff parse circular.pdf --format json
    """
    destination = Destination(format, output, template, files)
    read = _read(files, _vocabulary_in(vocabulary))
    if circulars := [circular for found in read if isinstance(found, list) for circular in found]:
        destination.write(circulars)
    if any(isinstance(one, UnreadableError) for one in read):
        raise typer.Exit(TROUBLE)


@without_full_collections()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", show_default=False)],
    new: Annotated[Path | None, typer.Argument(metavar="[NEW]", show_default=False)] = None,
    pair: Annotated[
        list[str] | None, typer.Option(metavar="A=B", help="Set contract A of OLD beside contract B of NEW.")
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 2 if anything is left for a person to read.")
    ] = False,
    clauses: Annotated[
        bool, typer.Option("--clauses", help="Compare the two files clause by clause, whatever they hold.")
    ] = False,
    format: Format = None,
    output: Output = None,
    template: Template = None,
    vocabulary: VocabularyFile = None,
) -> None:
    """Report what changed from OLD to NEW, or what one circular says that it changes.

    Exits with 1 if there is a change that is not routine, and with 2 if it cannot tell.

    Example: circdiff diff march.pdf june.pdf -o report.html
    """
    from ..compare.circulars import compare_circulars
    from ..ingest.originals import Originals
    from ..model import Caution, Report
    from ..reports.formats import with_evidence

    files = [old, new] if new else [old]
    destination, pairs = Destination(format, output, template, files), _pairs(pair or [])
    known = _vocabulary_in(vocabulary)
    outcomes = _read(files, known)
    sides = [found for found in outcomes if isinstance(found, list)]
    if len(sides) < len(files):
        if damaged := [one for one in outcomes if isinstance(one, DamagedError)]:
            destination.write(
                Report(warnings=[Caution(code="damaged_file", message=f"{one}.") for one in damaged])
            )
        raise typer.Exit(TROUBLE)
    originals = Originals()
    if destination.shows_evidence:
        sides = [originals.trace(file, side) for file, side in zip(files, sides, strict=True)]
    report = compare_circulars(sides[0], sides[1] if new else None, known, pairs, clauses=clauses)
    if destination.shows_evidence:
        destination.write_out(with_evidence(report, originals.cut))
    else:
        destination.write(report)
    if strict and report.needs_reading:
        raise typer.Exit(TROUBLE)
    raise typer.Exit(
        CHANGED if report.severity in ("material", "wording") else TROUBLE if report.incomplete else 0
    )


def _vocabulary_in(file: Path | None) -> Vocabulary:
    from ..ingest.files import load_vocabulary

    vocabulary = load_vocabulary(file)
    warn_of_slips(file, vocabulary)
    return vocabulary


def _pairs(options: list[str]) -> dict[str, str]:
    sides = [option.split("=") for option in options]
    if wrong := next((one for one in sides if len(one) != 2 or not all(one)), None):
        raise CircdiffError(f'--pair takes two symbols, as in GOLD=GOLDM, not "{"=".join(wrong)}"')
    return {one[0]: one[1] for one in sides}


def _read(files: list[Path], vocabulary: Vocabulary) -> list[Outcome]:
    """Each file's circulars, or else its error, of which a complaint is made."""
    outcomes = dict(with_progress(_outcomes(files, vocabulary), len(files), "Reading"))
    for index, file in enumerate(files):
        if isinstance(outcome := outcomes[index], UnreadableError):
            complain(f"{file}: {outcome.cause}")
    return [outcomes[index] for index in range(len(files))]


def _outcomes(files: list[Path], vocabulary: Vocabulary) -> Iterator[tuple[int, Outcome]]:
    from ..ingest.files import attempt, name_of, parse_if_sized, read_bytes
    from ..ingest.pool import Job

    unopened: dict[int, Outcome] = {}

    def jobs() -> Iterator[Job[int]]:
        for index, file in enumerate(files):
            try:
                yield Job(index, name_of(file), read_bytes(file))
            except UnreadableError as error:
                unopened[index] = error

    if len(files) >= _WORTH_A_POOL:
        yield from _under_caps(jobs(), vocabulary)
    else:
        unsized: list[Job[int]] = []
        for job in jobs():
            if (outcome := attempt(parse_if_sized, job.data, job.name, vocabulary)) is None:
                unsized.append(job)
            else:
                yield job.tag, outcome
        yield from _under_caps(unsized, vocabulary) if unsized else ()
    yield from unopened.items()


def _under_caps(jobs: Iterable[Job[int]], vocabulary: Vocabulary) -> Iterator[tuple[int, Outcome]]:
    from ..ingest.files import parse_bytes
    from ..ingest.pool import Pool, cores
    from ..model import Circular
    from ..service.settings import load_caps

    with Pool[int, list[Circular]](partial(parse_bytes, vocabulary=vocabulary), cores(), load_caps()) as pool:
        yield from ((job.tag, outcome) for job, outcome in pool.run(jobs))
