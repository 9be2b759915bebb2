"""Two versions of a long text, beside other tools: python benchmarks/long_texts.py [OLD.pdf NEW.pdf]

Needs Linux, to hold the process to one core. With no files named, it makes a pair of 300 pages.
"""

import os
import random
import sys
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pdfplumber
import pypdfium2
from circdiff.compare import compare
from circdiff.ingest import parse
from circdiff.model import Report
from circdiff.reports.changes.report_view import view_of
from generated import typeset
from measuring import machine, seconds, tenfold, verdict
from planted_clauses import book, revised
from rapidfuzz.distance import Indel

_RULES_FOR_300_PAGES = 2450


def made_pair(rules: int, folder: Path) -> tuple[list[Path], int]:
    """The files, and how many edits were planted: one to 50 rules, and as many moves and splits."""
    chance = random.Random(rules)
    old = book(rules, chance)
    new = revised(old, chance, edits=rules // 50, shuffles=rules // 50)
    paths = [folder / f"{rules}-{year}.pdf" for year in (2030, 2031)]
    for path, version, year in zip(paths, (old, new), (2030, 2031), strict=True):
        path.write_bytes(typeset(version.text(year)))
    return paths, len(new.edited)


def circdiff(paths: Sequence[Path]) -> Report:
    return compare(*map(parse, paths))


def bare_text(path: Path) -> str:
    with pdfplumber.open(path) as pdf:
        return "\n".join((page.extract_text(), page.close())[0] for page in pdf.pages)


def places(old: Sequence[str], new: Sequence[str]) -> int:
    """The stretches that differ, in a shortest diff."""
    names: dict[str, int] = {}
    steps = Indel.opcodes(*([names.setdefault(one, len(names)) for one in side] for side in (old, new)))
    differs = [step.tag != "equal" for step in steps]
    return sum(now and not before for before, now in zip([False, *differs], differs, strict=False))


def main(folder: Path) -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    paths = [Path(name) for name in sys.argv[1:]]
    if is_made := not paths:
        paths, planted = made_pair(_RULES_FOR_300_PAGES, folder)
        print(f"{planted} edits were planted.")
    print(f"{' and '.join(str(len(pypdfium2.PdfDocument(one))) for one in paths)} pages, on: {machine()}")

    report, texts = circdiff(paths), list[str]()
    work = {"circdiff": partial(circdiff, paths), "pdfplumber": lambda: texts.extend(map(bare_text, paths))}
    ours, theirs = seconds(work, 1).values()
    print(f"  circdiff reads and compares in {ours:.1f} s; pdfplumber's bare text takes {theirs:.1f} s")
    verdict("Share of pdfplumber's time", ours / theirs, at_most=1)

    changes = [one for document in report.documents for one in document.sections if one.severity != "routine"]
    listed = sum(len(document.stretches) for document in view_of(report).documents)
    print(
        f"Places to look at: circdiff {listed} ({len(changes)} clauses), "
        f"a line diff {places(*map(str.splitlines, texts))}, a word diff {places(*map(str.split, texts))}"
    )
    if is_made:
        tenth, _ = made_pair(_RULES_FOR_300_PAGES // 10, folder)
        usual, large = tenfold(partial(circdiff, tenth), partial(circdiff, paths), 3)
        verdict("Time for ten times the clauses", large / usual, at_most=12)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
