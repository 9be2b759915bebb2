"""How the archive scales: python benchmarks/archive_scale.py [SMALL LARGE]

Needs Linux, to hold a process to some of the cores. It takes about a quarter of an hour.
"""

import sys
import tempfile
from collections.abc import Callable
from datetime import date
from itertools import count
from pathlib import Path

from archives import add, copy_with, written
from circdiff.reports import render
from circdiff.service.archive.calendar.periods import Wanted, calendar_of
from circdiff.service.archive.lookup import queries
from circdiff.service.archive.lookup.report_filters import Selection
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.archive.store import Archive, Arrival
from generated import circular, symbol_of
from measuring import machine, seconds, verdict

BACK_FILL = 2000


def operations(archive: Archive, size: int) -> dict[str, Callable[[], object]]:
    """In a warm process, and `add` without the reading: start-up would hide any growth."""
    arrivals = (Arrival(f"{index}.txt", circular(index).encode()) for index in count(size))
    read = [
        (one, read_for_archive(one.data, one.name, archive.vocabulary))
        for one, _ in zip(arrivals, range(32), strict=False)
    ]
    today = date(2040, 1, 1)
    return {
        "add one": lambda: archive.take_in(*read.pop(0)),
        "spec": lambda: render(queries.spec(archive, queries.find_contract(archive, symbol_of(39)), today)),
        "a month of the calendar": lambda: render(
            calendar_of(archive, Wanted(date(2001, 6, 1), date(2001, 6, 30)))
        ),
        "a page of changes": lambda: render(queries.changes(archive, Selection(), today, limit=50)),
        "a page of one symbol's changes": lambda: render(
            queries.changes(archive, Selection(symbols=[symbol_of(7)]), today, limit=20)
        ),
    }


def growth(folder: Path, small: int, large: int) -> None:
    with Archive(copy_with(small, folder)) as few, Archive(copy_with(large, folder)) as many:
        at_small, at_large = operations(few, small), operations(many, large)
        for name in at_small:
            times = seconds({"small": at_small[name], "large": at_large[name]}, 31)
            print(
                f"  {name}: {times['small'] * 1000:.1f} ms with {small}, "
                f"{times['large'] * 1000:.1f} ms with {large}"
            )
            verdict(f"Growth in {name}", times["large"] / times["small"], at_most=2)


def back_fill(folder: Path) -> None:
    files, runs = written(folder / "pdfs", range(BACK_FILL), as_pdf=True), count()
    times = seconds({str(n): lambda n=n: add(folder / f"run{next(runs)}", files, n) for n in (1, 2)}, 3)
    print(f"  {BACK_FILL} PDFs: {times['1']:.1f} s on one core, {times['2']:.1f} s on two")
    verdict("Times as fast on two cores", times["1"] / times["2"], at_least=1.7)


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        back_fill(Path(scratch))
        growth(Path(scratch), *map(int, sys.argv[1:] or (2000, 20000)))
