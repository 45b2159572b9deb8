"""The three fit statistics that RTI reports."""

from dataclasses import dataclass

import numpy as np

from dst.arrays import Array

_EXACT = 1e-20  # a sum of squares this small, relative to the values', is rounding


@dataclass(frozen=True)
class Goodness:
    """How well a curve fits."""

    sse: float  #: the sum of squared misses
    r_squared: float | None  #: None when the readings do not vary
    durbin_watson: float | None  #: near 2 for random misses, near 0 when they run in streaks; None for an exact fit
    readings: int


def goodness(values: Array, fitted: Array) -> Goodness:
    """The statistics of readings in time order on the first axis, pooled over any columns."""
    misses, rounding = values - fitted, _EXACT * np.square(values).sum()
    sse, total = float(np.square(misses).sum()), float(np.square(values - values.mean(axis=0)).sum())
    return Goodness(
        sse=sse,
        r_squared=1 - sse / total if total > rounding else None,
        durbin_watson=float(np.square(np.diff(misses, axis=0)).sum()) / sse if sse > rounding else None,
        readings=len(values),
    )
