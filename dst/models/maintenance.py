"""Dirt on a luminaire between cleanings."""

import numpy as np

from dst.arrays import Array, Values
from dst.models.renewal import renewals as renewals


def dirt_factor(years: Values, one_year: Values, three_years: Values) -> Array:
    """The luminaire maintenance factor LMF, `years` after cleaning.

    The loss is a power of time through the two tabulated points: fast at first, then slower. It stops at 95 %.
    """
    power = np.maximum(np.log((1 - three_years) / (1 - one_year)) / np.log(3), 1e-6)
    return np.maximum(1 - (1 - one_year) * np.power(years, power), 0.05)
