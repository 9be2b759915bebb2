"""Run the watcher beside a desk. As a thread it would starve whenever the desk's readers are busy."""

import multiprocessing
import signal
import threading
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from ....ingest.pool import Limits
from ....model.errors import CircdiffError
from ....model.vocabulary import Vocabulary
from ...archive.readings import read_for_archive
from ...archive.store import Archive
from ..back_fill import Readers
from .watcher import Watch, Watcher, enough_workers

Tell = Callable[[str], None]


@contextmanager
def watching(
    plan: Watch, folder: Path, vocabulary: Vocabulary, limits: Limits, stop: threading.Event, tell: Tell
) -> Generator[None]:
    """If the watcher fails it sets `stop`, and an error is raised: a desk must not seem to be watching."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_watch, args=(theirs, plan, folder, vocabulary, limits, tell))
    process.start()
    theirs.close()

    def its_fault() -> str | None:
        try:
            return ours.recv()
        except (EOFError, OSError):
            return "the watcher crashed"
        finally:
            stop.set()

    with ThreadPoolExecutor(1) as thread:
        fault = thread.submit(its_fault)
        try:
            yield
        finally:
            with suppress(OSError):
                ours.send("stop")
            process.join()
    if message := fault.result():
        raise CircdiffError(message)


def _watch(pipe: Any, plan: Watch, folder: Path, vocabulary: Vocabulary, limits: Limits, tell: Tell) -> None:
    """Ends when the parent says so, or dies. Signals to the whole group are the parent's to act on."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    stop, fault = threading.Event(), None

    def wait_for_the_parent() -> None:
        with suppress(EOFError, OSError):
            pipe.recv()
        stop.set()

    threading.Thread(target=wait_for_the_parent, daemon=True).start()
    read = partial(read_for_archive, vocabulary=vocabulary)
    try:
        with Archive(folder, vocabulary) as archive, Readers(read, enough_workers(), limits) as readers:
            Watcher(plan, archive, readers, tell).run(stop)
    except CircdiffError as error:
        fault = str(error)
    with suppress(OSError):
        pipe.send(fault)
