"""One-sided tolerance factors of a normal sample, which are quantiles of the noncentral t distribution.

They are worked out here because importing `scipy.special` for them took about 40 % of a `dst tm21` run. The tests
compare them with scipy's.
"""

import math
from functools import lru_cache

import numpy as np

_POINTS = 400
_HALVINGS = 48
_WIDEST = 30.0  # asinh of the largest factor that is looked for


@lru_cache(maxsize=256)
def tolerance_factor(count: int, z: float, confidence: float) -> float:
    """The k for which mean - k·s of `count` units lies below the population's μ - z·σ, with this `confidence`.

    That chance is the mean of Φ(√n·(k·s/σ - z)) over the χ distribution of s/σ. It is summed on an even grid of
    ln(s/σ), and k is found by bisection.

    >>> round(tolerance_factor(10, 1.28155, 0.95), 3)  # for 90 % of the population
    2.355
    """
    freedom = count - 1
    reach = 9 / math.sqrt(2 * freedom)  # nine standard deviations of ln(s/σ); its lower tail is longer
    log_s = np.linspace(-reach - 30 / freedom, reach, _POINTS)
    s = np.exp(log_s)
    weights = np.exp(freedom * (log_s - (s * s - 1) / 2))
    weights /= weights.sum()
    low, high = -_WIDEST, _WIDEST
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        twice_phi = list(map(math.erfc, (math.sqrt(count / 2) * (z - math.sinh(middle) * s)).tolist()))
        low, high = (middle, high) if weights @ twice_phi / 2 < confidence else (low, middle)
    return math.sinh((low + high) / 2)
