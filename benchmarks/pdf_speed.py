"""How fast PDFs are read, beside other tools: python benchmarks/pdf_speed.py [FILE.pdf | FOLDER]...

A whole `parse` is timed against tools that find only the tables: on one core, in turn, by the processor's
time. Files with the same bytes count once. With no file, a generated circular is read.

The process is warm. It keeps what it has compiled from the vocabulary, and spaCy keeps its table of the
words that it has met, as in any process that runs for long. Every other cache is emptied before each run.

Needs Linux, to hold the process to one core. Peers that are not installed are left out.
"""

import gc
import importlib.util
import inspect
import logging
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import pdfplumber
import pypdfium2
from circdiff.ingest import parse
from generated import long_circular, typeset
from measuring import machine, processor_time, seconds, tenfold, verdict

# A cache with no other arguments than these holds only what circdiff knows before it opens a file.
KNOWLEDGE = {"vocabulary", "pattern", "patterns", "sign", "written_pattern"}
ROUNDS, ROUNDS_FOR_A_LONG_FILE, LONG_FILE = 5, 1, 40
PEAK_MEMORY = (
    "import sys; from circdiff.ingest import parse; parse(sys.argv[1]);"
    "print(next(line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line))"
)


def caches_of_files() -> set[Any]:
    """Each cache in the modules loaded so far that could remember something of a file."""
    modules = [module for name, module in sys.modules.items() if name.startswith("circdiff.")]
    caches = {one for module in modules for one in vars(module).values() if hasattr(one, "cache_clear")}
    return {one for one in caches if set(inspect.signature(one).parameters) - KNOWLEDGE}


def circdiff(path: Path, caches: Iterable[Any]) -> object:
    for cache in caches:
        cache.cache_clear()
    return parse(path)


def plumber(path: Path) -> object:
    with pdfplumber.open(path) as pdf:
        return [page.extract_tables() for page in pdf.pages]


def bare_text(path: Path) -> object:
    with pypdfium2.PdfDocument(path) as pdf:
        return [page.get_textpage().get_text_range() for page in pdf]


def tablers(path: Path) -> object:
    import tablers

    with tablers.Document(str(path)) as document:
        return [tablers.find_tables(page, extract_text=True) for page in document.pages()]


def repeated(path: Path, pages: int, folder: Path) -> Path:
    """The file's pages over and over, in one PDF."""
    source, whole = pypdfium2.PdfDocument(path), pypdfium2.PdfDocument.new()
    while len(whole) < pages:
        whole.import_pages(source, list(range(min(len(source), pages - len(whole)))))
    whole.save(out := folder / f"{pages}.pdf")
    return out


def distinct_pdfs(places: Iterable[Path]) -> list[Path]:
    paths = [
        path for place in places for path in (sorted(place.glob("*.pdf")) if place.is_dir() else [place])
    ]
    by_content: dict[bytes, Path] = {}
    for path in paths:
        by_content.setdefault(path.read_bytes(), path)
    return list(by_content.values())


def ratios_of(path: Path, peers: dict[str, Callable[[Path], object]]) -> dict[str, float]:
    """Each peer's time for the file, as a multiple of circdiff's. Prints them as a row."""
    pages = len(pypdfium2.PdfDocument(path))
    parse(path)  # loads whatever modules this file needs
    work = {"circdiff": partial(circdiff, path, caches_of_files())}
    work |= {name: partial(peer, path) for name, peer in peers.items()}
    gc.collect()
    gc.freeze()  # or pdfplumber's collections would walk all of spaCy
    times = seconds(work, ROUNDS if pages < LONG_FILE else ROUNDS_FOR_A_LONG_FILE, processor_time)
    ratios = {name: times[name] / times["circdiff"] for name in peers}
    print_row(path.name, pages, f"{times['circdiff'] * 1000:.0f}", *(f"{one:.2f}" for one in ratios.values()))
    return ratios


def print_row(name: str, *cells: object) -> None:
    print(f"  {name:28}", *(f"{cell:>12}" for cell in cells), flush=True)


def beside_peers(paths: list[Path]) -> None:
    peers = {"pdfplumber": plumber, "tablers": tablers, "bare text": bare_text}
    if not importlib.util.find_spec("tablers"):
        del peers["tablers"]
    for peer in peers.values():
        peer(paths[0])
    print(f"Each tool's time as a multiple of circdiff's, on one core of: {machine()}")
    print_row("file", "pages", "circdiff, ms", *peers)
    ratios = [ratios_of(path, peers) for path in paths]
    medians = {name: median(one[name] for one in ratios) for name in peers}
    print_row(f"median of {len(paths)}", "", "", *(f"{one:.2f}" for one in medians.values()))
    verdict("Times as fast as pdfplumber", medians["pdfplumber"], at_least=10)


def main(folder: Path) -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    warnings.simplefilter("ignore")
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    path = folder / "generated.pdf"
    path.write_bytes(typeset(long_circular(14)))
    beside_peers(distinct_pdfs(map(Path, sys.argv[1:])) or [path])

    pages, caches = len(pypdfium2.PdfDocument(path)), caches_of_files()
    print(f"Growth and memory, on a generated circular of {pages} pages, repeated:")
    usual, large = tenfold(
        *(partial(circdiff, repeated(path, n * pages, folder), caches) for n in (1, 10)), 5
    )
    verdict("Time for ten times the pages", large / usual, at_most=12)
    kilobytes = subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, repeated(path, 500, folder)])
    verdict("Peak MB for 500 pages", int(kilobytes) / 1024, at_most=400)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
