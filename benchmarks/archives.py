"""Archives of generated circulars. The two large ones take ten minutes to fill, and are kept in build/."""

import os
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from circdiff.service.archive.readings import READER_VERSION
from generated import circular, typeset

COMMAND = Path(sys.executable).with_name("circdiff")
KEPT = Path(__file__).resolve().parents[1] / "build" / "archives"


def add(archive: Path, files: Path, cores: int) -> None:
    chosen = set(sorted(os.sched_getaffinity(0))[:cores])
    pin = partial(os.sched_setaffinity, 0, chosen)
    subprocess.run(
        [COMMAND, "add", files, "--archive", archive], check=True, stdout=subprocess.DEVNULL, preexec_fn=pin
    )


def written(folder: Path, indices: range, *, as_pdf: bool = False) -> Path:
    folder.mkdir()
    for index in indices:
        text = circular(index)
        (folder / f"{index:06}").write_bytes(typeset(text) if as_pdf else text.encode())
    return folder


def copy_with(size: int, folder: Path) -> Path:
    """An archive of this many circulars, for the caller to write to."""
    kept = KEPT / f"{size} by reader {READER_VERSION}"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as scratch:
            add(filling := Path(scratch, "archive"), written(Path(scratch, "files"), range(size)), cores=2)
            KEPT.mkdir(parents=True, exist_ok=True)
            shutil.move(filling, kept)
    return shutil.copytree(kept, folder / f"archive of {size}")
