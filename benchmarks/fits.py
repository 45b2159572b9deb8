"""The fits of a large report, and the ray trace."""

from collections.abc import Iterator
from functools import partial

from benchmarks.measure import Row, seconds
from benchmarks.simulated import lm80_csv
from dst import catalog
from dst.fitting.cavity import box, trace_cavity
from dst.fitting.color import analyze_color
from dst.fitting.forecast import fit_flux
from dst.readers.lm80 import read_lm80


def run() -> Iterator[Row]:
    data = read_lm80([("simulated.csv", lm80_csv(13, 25))])
    flux_s, color_s = (seconds(partial(fit, data), 3) for fit in (fit_flux, analyze_color))
    yield Row(
        "All fits of a 13-condition report", flux_s + color_s, "s", 3, f"flux {flux_s:.2f} s, color {color_s:.2f} s"
    )
    sizes = [texts["box_in"] for texts in catalog.builtin().texts.values() if "box_in" in texts]
    yield Row(
        "Slowest of the 11 box cavities", max(seconds(partial(trace_cavity, box(*size)), 1) for size in sizes), "s", 1
    )
