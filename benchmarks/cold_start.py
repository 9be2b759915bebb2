"""A cold `circdiff parse` beside the bare import of spaCy: python benchmarks/cold_start.py [FILE [ROUNDS]]

Each side is a new process, timed by the processor time that it took. They take turns, and the figure is the
ratio of their medians. A first run of each is not counted: it compiles the bytecode, as pip does on install.
With no file, it reads a sample of three pages.
"""

import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from generated import SAMPLES
from measuring import machine, processor_time, seconds, verdict


def main(file: Path, rounds: int) -> None:
    commands = {
        "import spacy": [sys.executable, "-c", "import spacy"],
        "circdiff parse": [Path(sys.executable).with_name("circdiff"), "parse", file],
    }
    with TemporaryDirectory() as bytecode:
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": bytecode}
        run = partial(subprocess.run, env=environment, stdout=subprocess.DEVNULL, check=True)
        work = {name: partial(run, command) for name, command in commands.items()}
        seconds(work, 1)
        taken = seconds(work, rounds, processor_time)
    print(f"{file.name}, {rounds} rounds, on {machine()}")
    for name, median in taken.items():
        print(f"{name}: {median:.2f} s")
    verdict("A cold parse, in imports of spaCy", taken["circdiff parse"] / taken["import spacy"], at_most=1.4)


if __name__ == "__main__":
    main(
        Path(sys.argv[1]) if sys.argv[1:] else SAMPLES / "exmx-2025-014.pdf",
        int(sys.argv[2]) if sys.argv[2:] else 11,
    )
