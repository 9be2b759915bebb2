"""Changes missed and false alarms: python benchmarks/accuracy.py [TRIALS [SEED]]

A trial draws a specification and saves it in a format drawn at random. It then rewords it without changing
its meaning, and saves that in the format under test, once as it is and once with one planted change.
The plain diffs see the annexure alone, as circdiff's own readers extract it. Their false alarms are
the places that differ where nothing was planted; circdiff's are the wrong clauses in either comparison.
"""

import shutil
import sys
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from difflib import SequenceMatcher
from functools import partial
from itertools import cycle, islice
from random import Random

from circdiff.compare import compare
from circdiff.ingest.document import Document, text_of
from circdiff.ingest.files import parse_bytes
from circdiff.ingest.readers import read_document
from circdiff.model.vocabulary import default_vocabulary
from generated import typeset
from planted import CHANGES, specification, with_a_change, with_noise, written
from saved_as import FORMATS, scanned

DIFFS: dict[str, Callable[[str], list[str]]] = {"line diff": str.splitlines, "word diff": str.split}
SCAN = "scan (OCR)"


def scan(text: str) -> bytes:
    return scanned(typeset(text), degrees=0.5, quality=80)


def fields_reported(old: bytes, new: bytes) -> set[str]:
    report = compare(*(parse_bytes(data, "made", default_vocabulary()) for data in (old, new)))
    return {one.field for pair in report.comparisons for one in pair.changes if one.severity != "routine"}


def annexure(data: bytes) -> str:
    def text(document: Document) -> str:
        return "\n".join([text_of(document.blocks), *map(text, reversed(document.attachments))])

    return text(read_document(data, "made")).partition("Contract Specifications")[2]


def places_reported(old: list[str], new: list[str]) -> list[tuple[list[str], list[str]]]:
    edits = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return [(old[a:b], new[c:d]) for kind, a, b, c, d in edits if kind != "equal"]


def trial(format: str, kind: str, seed: str) -> Counter[tuple[str, str]]:
    """What each tool got wrong."""
    random, planted = Random(seed), None
    while not planted:
        clauses = specification(random)
        planted = with_a_change(noisy := with_noise(clauses, random), kind, random)
    save = scan if format == SCAN else FORMATS[format]
    files = (
        random.choice(list(FORMATS.values()))(written(clauses)),
        *map(save, map(written, (noisy, planted[0]))),
    )
    quiet, loud = (fields_reported(files[0], new) for new in files[1:])
    wrong = Counter({("circdiff", "missed"): int(planted[1] not in loud)})
    wrong["circdiff", "false"] = len(quiet) + len(loud - {planted[1]})
    texts = [annexure(data) for data in files]
    for name, split in DIFFS.items():
        noise, both = (places_reported(split(texts[0]), split(new)) for new in texts[1:])
        wrong[name, "missed"] = int(noise == both)
        wrong[name, "false"] = len(noise)
    return wrong


def main(trials: int = 110, seed: int = 1) -> None:
    counts = dict.fromkeys(FORMATS, trials) | ({SCAN: len(CHANGES)} if shutil.which("tesseract") else {})
    tools = ["circdiff", *DIFFS]
    print(f"Seed {seed}. Each trial is two comparisons, with one planted change between them.")
    print(f"{'missed / false alarms':22}{'trials':>7}" + "".join(f"{tool:>14}" for tool in tools))
    with ProcessPoolExecutor() as pool:
        for format, count in counts.items():
            seeds = [f"{seed} {format} {number}" for number in range(count)]
            wrong = sum(pool.map(partial(trial, format), islice(cycle(CHANGES), count), seeds), Counter())
            scores = (f"{wrong[tool, 'missed']} / {wrong[tool, 'false']}" for tool in tools)
            print(f"{format:22}{count:7}" + "".join(f"{score:>14}" for score in scores), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
