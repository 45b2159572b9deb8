"""The decisions on the street light, which has quoted results, an in-situ test and a profile."""

from collections.abc import Iterator

import dst
from benchmarks.measure import Row, seconds
from dst.decisions.cost import Prices
from dst.decisions.life_map import life_map
from dst.decisions.search import Target, search
from dst.decisions.solve import solve
from dst.decisions.warranty import warranty

STREET = dst.example_designs()["street-light"]


def run() -> Iterator[Row]:
    prices, target = Prices(replacement=150, energy_per_kwh=0.15), Target(flux_lm=12_000)
    yield Row("Solve for a current, with its range", seconds(lambda: solve(STREET, "L90B10", 50_000), 5), "s", 1)
    yield Row("A ten-year warranty", seconds(lambda: warranty(STREET, 10, prices), 5), "s", 0.5)
    yield Row("A life map", seconds(lambda: life_map(STREET, life="L80B10"), 5), "s", 0.5)
    yield Row("A search over currents and counts", seconds(lambda: search(STREET, target).to_dict(), 5), "s", 1)
