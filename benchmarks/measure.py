"""Timing, memory, and a line of results."""

import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    name: str
    value: float
    unit: str
    target: float
    detail: str = ""
    at_least: bool = False

    def __str__(self) -> str:
        met = self.value >= self.target if self.at_least else self.value <= self.target
        target = f"{'>=' if self.at_least else '<='} {self.target:g}"
        return (
            f"{self.name:<54}{self.value:>8.3g} {self.unit:<3}{target:>8}  {'met' if met else 'MISSED':<7}{self.detail}"
        )


def _forget_results() -> None:
    """Empty the product's caches of results, which have a bound, or a repeat would time only the lookup."""
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("dst.") else ():
            if hasattr(value, "cache_parameters") and value.cache_parameters()["maxsize"]:
                value.cache_clear()


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time, after one run that loads what it needs."""
    work()
    times = []
    for _ in range(repeats):
        _forget_results()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_mb(work: Callable[[], object]) -> float:
    """The most memory that Python and NumPy hold at once during the work."""
    _forget_results()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def ratio(name: str, ours_s: list[float], theirs_s: list[float], target: float) -> Row:
    """Two medians from the same run."""
    ours, theirs = statistics.median(ours_s), statistics.median(theirs_s)
    return Row(name, ours / theirs, "x", target, f"{1000 * ours:.0f} ms against {1000 * theirs:.0f} ms")
