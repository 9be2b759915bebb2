"""Read files in worker processes, so that one which hangs, crashes or swells stops nothing else."""

import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from queue import LifoQueue
from typing import Any, Generic, NamedTuple, Self, TypeVar

from ..model.errors import UnreadableError
from ..model.limits import MEGABYTE
from .files import attempt

Tag = TypeVar("Tag")
Result = TypeVar("Result")
Read = Callable[..., Result]

_LOOK_EVERY = 0.1
# For each worker: files being read, or read and not yet taken by the caller. Each is held in memory.
_FILES_AHEAD = 3


class Limits(NamedTuple):
    """For one file."""

    seconds: float = 600
    megabytes: int = 2048


@dataclass(frozen=True, slots=True)
class Job(Generic[Tag]):
    """`tag` comes back with the outcome, and never leaves this process. `more` goes to the reader."""

    tag: Tag
    name: str
    data: bytes
    more: tuple[object, ...] = ()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(Generic[Tag, Result]):
    """`read` takes a file's bytes and name. Workers start when first needed; one that fails is replaced."""

    def __init__(self, read: Read[Result], size: int, limits: Limits | None = None) -> None:
        self._size, self.limits, self._read = size, limits or Limits(), read
        self._idle: list[_Worker] = []
        self._busy: dict[_Worker, tuple[Job[Tag], float]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in (*self._idle, *self._busy):
            worker.kill()

    @property
    def has_room(self) -> bool:
        return len(self._busy) < self._size

    @property
    def is_busy(self) -> bool:
        return bool(self._busy)

    def submit(self, job: Job[Tag]) -> None:
        while self._idle and not self._idle[-1].process.is_alive():
            self._idle.pop().kill()
        worker = self._idle.pop() if self._idle else _Worker(self._read)
        self._busy[worker] = job, time.monotonic()
        with suppress(OSError):  # It has died, which `collect` will report.
            worker.pipe.send((job.data, job.name, *job.more))

    def collect(self, patience: float = _LOOK_EVERY) -> list[tuple[Job[Tag], Result | UnreadableError]]:
        """The jobs that have ended, after waiting up to `patience` seconds for one."""
        ready = wait([worker.pipe for worker in self._busy], patience) if self._busy else []
        ended: list[tuple[Job[Tag], Result | UnreadableError]] = []
        for worker, (job, started) in list(self._busy.items()):
            try:
                if worker.pipe in ready:
                    ended.append((job, worker.pipe.recv()))
                    self._idle.append(worker)
                elif cause := self._over_a_limit(worker, started):
                    ended.append((job, UnreadableError(job.name, cause)))
                    worker.kill()
                else:
                    continue
            except (EOFError, OSError):
                worker.kill()
                ended.append((job, UnreadableError(job.name, "the reader crashed on it")))
            del self._busy[worker]
        return ended

    def run(self, jobs: Iterable[Job[Tag]]) -> Iterator[tuple[Job[Tag], Result | UnreadableError]]:
        """Every job's outcome, in the order that they end.

        Idle workers get more before the caller gets each outcome, so that they read while it stores.
        """
        waiting, most = iter(jobs), self._size * _FILES_AHEAD
        ended: deque[tuple[Job[Tag], Result | UnreadableError]] = deque()
        while True:
            while self.has_room and len(self._busy) + len(ended) < most and (job := next(waiting, None)):
                self.submit(job)
            if ended:
                yield ended.popleft()
            elif not self.is_busy:
                return
            ended += self.collect(0 if ended else _LOOK_EVERY)

    def _over_a_limit(self, worker: "_Worker", started: float) -> str | None:
        now = time.monotonic()
        if now - started > self.limits.seconds:
            return f"reading it took more than {self.limits.seconds:g} seconds"
        # Finding a worker's children means listing every process, which takes longer than a short file.
        if now - max(started, worker.measured_at) < _LOOK_EVERY:
            return None
        worker.measured_at = now
        if worker.memory() > self.limits.megabytes * MEGABYTE:
            return f"reading it took more than {self.limits.megabytes} MB of memory"
        return None


class SharedPool(Generic[Result]):
    """Workers that any thread may call on. A caller waits for a free one, and then for its result."""

    def __init__(self, read: Read[Result], size: int, limits: Limits | None = None) -> None:
        self._pools = [Pool[None, Result](read, 1, limits) for _ in range(size)]
        self._free: LifoQueue[Pool[None, Result]] = LifoQueue()
        for pool in self._pools:
            self._free.put(pool)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for pool in self._pools:
            pool.__exit__()

    def __call__(self, data: bytes, name: str, *more: object) -> Result:
        """Raises UnreadableError, also if the worker crashed or went over a limit."""
        pool = self._free.get()
        try:
            ((_, outcome),) = pool.run([Job(None, name, data, more)])
        finally:
            self._free.put(pool)
        if isinstance(outcome, UnreadableError):
            raise outcome
        return outcome


class _Worker:
    def __init__(self, read: Read[Any]) -> None:
        # A forked worker would share the parent's database connection and threads.
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, read), daemon=True)
        self.process.start()
        theirs.close()
        self.measured_at = 0.0

    def memory(self) -> int:
        """With that of the programs that it has started, such as LibreOffice."""
        import psutil

        total = 0
        with suppress(psutil.Error):
            own = psutil.Process(self.process.pid)
            for process in (own, *own.children(recursive=True)):
                total += process.memory_info().rss
        return total

    def kill(self) -> None:
        import psutil

        with suppress(psutil.Error):
            for child in psutil.Process(self.process.pid).children(recursive=True):
                child.kill()
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _serve(pipe: Any, read: Read[Any]) -> None:
    """Ends when the parent does. Signals to the whole group are the parent's to act on."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with suppress(EOFError, OSError):
        while True:
            pipe.send(attempt(read, *pipe.recv()))
