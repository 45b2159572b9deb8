"""Ten times the usual input, in time and in memory.

The memory is what the work allocates. It leaves out the separate, bounded process that unpacks a PDF.
"""

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks import engine
from benchmarks.measure import Row, peak_mb, seconds
from benchmarks.simulated import lm80_csv, lm80_pdf
from dst.fitting.color import analyze_color, has_color
from dst.fitting.forecast import fit_flux
from dst.fitting.tm21 import run_tm21, unit_spread
from dst.readers.lm80 import read_lm80


def _analyze(name: str, contents: bytes) -> None:
    data = read_lm80([(name, contents)])
    for result in run_tm21(data).conditions:
        unit_spread(result)
    fit_flux(data)
    if has_color(data):
        analyze_color(data)


CASES: dict[str, tuple[int, Callable[[int], Callable[[], object]]]] = {
    "units": (25, lambda count: partial(_analyze, "simulated.csv", lm80_csv(6, count))),
    "conditions": (9, lambda count: partial(_analyze, "simulated.csv", lm80_csv(count, 25))),
    "PDF pages": (20, lambda count: partial(read_lm80, [("simulated.pdf", lm80_pdf(count))])),
    "sweep points": (25_000, lambda count: partial(engine.sweep, count)),
}


def run() -> Iterator[Row]:
    for case, (usual, make) in CASES.items():
        small, large = make(usual), make(10 * usual)
        small_s, large_s = seconds(small, 3), seconds(large, 3)
        name = f"{10 * usual:,} {case} against {usual:,}: time"
        yield Row(name, large_s / small_s, "x", 12, f"{large_s:.2f} s against {small_s:.2f} s")
        small_mb, large_mb = peak_mb(small), peak_mb(large)
        yield Row("  memory allocated", large_mb / small_mb, "x", 12, f"{large_mb:.1f} MB against {small_mb:.1f} MB")
