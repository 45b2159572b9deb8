"""Planning a demonstration test: how many units, for how long, show a B life at a confidence."""

import math
from bisect import bisect_left
from dataclasses import dataclass

from dst.errors import InputError
from dst.fitting.life import check_settings
from dst.measurements.life import LONGEST_TIME_H
from dst.models import weibull
from dst.models.life_tests import failed_upper_bound

MOST_TEST_UNITS = 1_000_000


@dataclass(frozen=True)
class Demonstration:
    """The goal: to show, at `confidence`, that at most the fraction `failed` fails by `life_h` in use.

    It rests on the exact binomial bound of Clopper and Pearson, and an assumed Weibull shape.

    >>> Demonstration(life_h=32_000, acceleration=8).units(test_h=4000)
    22
    """

    life_h: float
    failed: float = 0.1
    confidence: float = 0.9
    shape: float | None = None  #: None takes the catalog's assumed shape
    allowed_failures: int = 0
    acceleration: float = 1.0  #: hours of use for each hour of test

    def __post_init__(self) -> None:
        check_settings(self.confidence, self.shape)
        if not 1 <= self.life_h <= LONGEST_TIME_H:
            raise InputError(f"The life to show must be from 1 to {LONGEST_TIME_H:,.0f} h.")
        if not 1e-5 <= self.failed <= 0.99:
            raise InputError("The share failed must be from 0.001 to 99 %.")
        if not 0 <= self.allowed_failures <= 1000 or self.allowed_failures % 1:
            raise InputError("The failures allowed must be a whole number from 0 to 1,000.")
        if not 0.01 <= self.acceleration <= 1e6:
            raise InputError("The acceleration factor must be from 0.01 to 1,000,000.")

    @property
    def assumed_shape(self) -> float:
        """The Weibull shape that the plan rests on."""
        return check_settings(self.confidence, self.shape)

    def test_h(self, units: int) -> float:
        """The hours for which `units` must run."""
        if not self.allowed_failures < units <= MOST_TEST_UNITS:
            raise InputError(f"The test needs more units than failures allowed, and at most {MOST_TEST_UNITS:,}.")
        scale_h = weibull.scale(self.life_h, self.failed, self.assumed_shape)
        share = failed_upper_bound(units, self.allowed_failures, self.confidence)
        return float(weibull.life(share, self.assumed_shape, scale_h) / self.acceleration)

    def units(self, test_h: float) -> int:
        """The fewest units for a test of `test_h`."""
        if not 0 < test_h < math.inf:
            raise InputError("The test length must be above 0.")
        counts = range(self.allowed_failures + 1, MOST_TEST_UNITS + 1)
        at = bisect_left(counts, True, key=lambda units: self.test_h(units) <= test_h)
        if at == len(counts):
            raise InputError(f"A test this short would need over {MOST_TEST_UNITS:,} units. Lengthen or accelerate it.")
        return counts[at]
