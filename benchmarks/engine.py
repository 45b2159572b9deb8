"""One projection, and 100,000 of them."""

from collections.abc import Iterator

import numpy as np

import dst
from benchmarks.measure import Row, peak_mb, seconds

TROFFER = dst.example_designs()["troffer"]


def sweep(points: int) -> dst.Sweep:
    grid = {"led.current_ma": np.linspace(30, 200, points // 250)[:, None], "led.junction_c": np.linspace(55, 130, 250)}
    return dst.sweep(TROFFER, grid)


def run() -> Iterator[Row]:
    one_s = seconds(lambda: dst.project(TROFFER), 200)
    yield Row("One projection", 1000 * one_s, "ms", 5)
    ranged_s = seconds(lambda: dst.project(TROFFER).range_h, 50)
    yield Row("  with the ranges of all its lives", 1000 * ranged_s, "ms", 30)
    steps = [{"share_pct": 100 / 12, "level_pct": 100 - 5 * step, "ambient_c": 3 * step} for step in range(12)]
    profiled = TROFFER.changed({"profile": steps})
    yield Row("  with a 12-step profile, against none", seconds(lambda: dst.project(profiled), 200) / one_s, "x", 3)
    many_s = seconds(lambda: sweep(100_000), 3)
    yield Row("100,000 design points", many_s, "s", 2)
    yield Row("  their memory", peak_mb(lambda: sweep(100_000)), "MB", 500)
    yield Row("  speed per point, against project in a loop", one_s * 100_000 / many_s, "x", 100, at_least=True)
