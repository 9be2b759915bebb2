"""What the benchmarks share."""

import gc
import os
import platform
import time
from collections.abc import Callable, Mapping
from statistics import median


def processor_time() -> float:
    """Seconds that this process has run, with the programs that it has waited for, such as OCR."""
    children = os.times()
    return time.process_time() + children.children_user + children.children_system


def seconds(
    work: Mapping[str, Callable[[], object]], rounds: int, clock: Callable[[], float] = time.perf_counter
) -> dict[str, float]:
    """The median time of each. They take turns, so that a busy moment slows all alike."""
    times: dict[str, list[float]] = {name: [] for name in work}
    for _ in range(rounds):
        for name, run in work.items():
            gc.collect()  # so that none pays for the garbage of the one before
            start = clock()
            run()
            times[name].append(clock() - start)
    return {name: median(taken) for name, taken in times.items()}


def tenfold(usual: Callable[[], object], large: Callable[[], object], rounds: int) -> tuple[float, float]:
    """The time of each. The usual size runs ten times over, so that both meet as much noise."""
    ten, one = seconds(
        {"usual": lambda: all(usual() is not None for _ in range(10)), "large": large}, rounds
    ).values()
    return ten / 10, one


def verdict(what: str, figure: float, *, at_least: float | None = None, at_most: float | None = None) -> None:
    is_met = (at_least is None or figure >= at_least) and (at_most is None or figure <= at_most)
    target = f"at least {at_least:g}" if at_least else f"at most {at_most:g}"
    print(f"{what}: {figure:.2f} (target {target}: {'met' if is_met else 'MISSED'})", flush=True)


def machine() -> str:
    return (
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} "
        f"cores, Python {platform.python_version()}"
    )
