"""How the desk scales, and bears readers: python benchmarks/desk_load.py [SMALL LARGE]"""

import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from itertools import cycle, islice
from pathlib import Path
from statistics import quantiles

from archives import COMMAND, copy_with
from generated import circular, number_of
from measuring import machine, seconds, verdict

READERS, ARRIVALS = 20, 200
PAGES = {
    "the inbox": "/",
    "the list of circulars": "/circulars",
    "a month of the calendar": "/calendar?month=2001-06",
    "a search that finds every circular": "/circulars?search=margin",
    "a search that finds one in forty": "/circulars?search=METAL07",
    "a search that finds one": "/circulars?search=EXMX/OPS/1234/GEN",
    "a search in the inbox that finds every circular": "/?search=margin",
}


@contextmanager
def serving(archive: Path, *options: object) -> Iterator[int]:
    log = archive / "log"
    with log.open("w") as errors:
        server = subprocess.Popen(
            [COMMAND, "serve", "--archive", archive, "--port", "0", *options], stderr=errors
        )
    try:
        while not (found := re.search(r"127.0.0.1:(\d+)", log.read_text())):
            if server.poll() is not None:
                sys.exit(log.read_text())
            time.sleep(0.1)
        yield int(found[1])
    finally:
        server.terminate()
        server.wait()


def status_of(port: int, path: str) -> int | str:
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        try:
            connection.request("GET", path)
            answer = connection.getresponse()
            answer.read()
        except (OSError, HTTPException) as error:
            return type(error).__name__
        return answer.status


def growth(small: Path, large: Path) -> None:
    def get(port: int, path: str) -> None:
        if (status := status_of(port, path)) != 200:
            sys.exit(f"{path}: {status}")

    with serving(small) as few, serving(large) as many:
        for name, path in PAGES.items():
            times = seconds(
                {str(port): lambda port=port, path=path: get(port, path) for port in (few, many)}, 41
            )
            at_small, at_large = times.values()
            print(f"  {name}: {at_small * 1000:.1f} ms, against {at_large * 1000:.1f} ms with more")
            verdict(f"Growth in {name}", at_large / at_small, at_most=2)


def load(archive: Path, size: int, inbox: Path) -> None:
    """The readers go on until the watcher has stored the last arrival."""
    paths = [
        "/",
        "/circulars",
        f"/circulars/{number_of(size - 1)}",
        "/register",
        "/api/v1/contracts/METAL07/terms",
    ]
    answers: list[tuple[int | str, float]] = []
    is_done = False

    def read(port: int, first: int) -> None:
        for path in islice(cycle(paths), first, None):
            start = time.perf_counter()
            answers.append((status_of(port, path), time.perf_counter() - start))
            if is_done:
                return

    inbox.mkdir()
    with serving(archive, "--watch", inbox) as port, ThreadPoolExecutor(READERS) as threads:
        readers = [threads.submit(read, port, number) for number in range(READERS)]
        for index in range(size, size + ARRIVALS):
            (inbox / f"{index}.txt").write_text(circular(index))
            time.sleep(0.1)
        start, waiting = time.monotonic(), list(range(size, size + ARRIVALS))
        while waiting and time.monotonic() - start < 900:
            if status_of(port, f"/api/v1/circulars/{number_of(waiting[-1])}") == 200:
                waiting.pop()
            else:
                time.sleep(1)
        is_done = True
        for reader in readers:
            reader.result()
    statuses, waits = (
        Counter(status for status, _ in answers),
        quantiles([taken for _, taken in answers], n=20),
    )
    print(
        f"  {READERS} readers: {dict(statuses)}; median {waits[9]:.2f} s, 95th percentile {waits[18]:.2f} s"
    )
    stored, lag = ARRIVALS - len(waiting), time.monotonic() - start
    print(f"  the watcher stored {stored} of {ARRIVALS}, within {lag:.0f} s of the last one's arrival")
    verdict("Errors, and files not stored", len(answers) - statuses[200] + len(waiting), at_most=0)


if __name__ == "__main__":
    print(machine())
    sizes = [int(size) for size in sys.argv[1:]] or [2000, 20000]
    with tempfile.TemporaryDirectory() as scratch:
        archives = [copy_with(size, Path(scratch)) for size in sizes]
        growth(*archives)
        load(archives[1], sizes[1], Path(scratch, "inbox"))
