"""The command that makes an inspection pack."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..model.errors import CircdiffError
from .date_options import days_of
from .output import DEFAULT_ARCHIVE, TROUBLE, ArchiveFolder, complain, say
from .queries import for_reading


def pack(
    first: Annotated[str, typer.Option("--from", metavar="DATE", help="The period's first day.")],
    last: Annotated[str, typer.Option("--to", metavar="DATE", help="The period's last day.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The ZIP file to write.")],
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
) -> None:
    """Write one ZIP for an inspector: a period's register, actions, proof, log, reports and originals.

    Example: circdiff pack --from 2025-01-01 --to 2025-03-31 -o first-quarter.zip
    """
    from ..reports.phrases import counted
    from ..service.archive.atomic_files import written_whole
    from ..service.archive.evidence_cutter import Cutter
    from ..service.inspection.pack import write_pack
    from ..service.review.accounts import system_user

    days = days_of("--from", first)[0], days_of("--to", last)[1]
    if output.suffix.lower() != ".zip":
        raise CircdiffError(f"{output}: a pack is a ZIP file, so end its name in .zip")
    try:
        with for_reading(archive) as held, Cutter(1) as cutter, written_whole(output) as out:
            made = write_pack(held, *days, system_user(), partial(cutter.cut, held), out)
    except OSError as error:
        raise CircdiffError(f"{output}: cannot write: {(error.strerror or str(error)).lower()}") from error
    unsettled = sum(not row.is_accounted_for for row in made.register)
    say(f"Wrote {output}: {counted(len(made.register), 'circular')}, {counted(len(made.actions), 'action')}.")
    if unsettled:
        say(f"Circulars in it that still have no outcome: {unsettled}.")
    for fault in made.faults:
        complain(f"{archive}: {fault}")
    if made.faults:
        raise typer.Exit(TROUBLE)
