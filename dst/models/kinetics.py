"""The time laws that RTI uses for materials and color (RTI 2017, Table 4A-3)."""

import numpy as np

from dst.arrays import Array, Values


def bounded_exponential(hours: Values, amplitude: Values, k_per_h: Values) -> Array:
    """A·(1 - exp(-kt)): fast at first, then level."""
    return -amplitude * np.expm1(-k_per_h * hours)


def logistic(hours: Values, amplitude: Values, c: Values, k_per_h: Values, start_h: Values = 0.0) -> Array:
    """A / (1 + C·exp(-k(t - t0))): an incubation, a rise, then level."""
    return amplitude / (1 + c * np.exp(np.minimum(k_per_h * (start_h - hours), 500.0)))


def logistic_rise(hours: Values, amplitude: Values, c: Values, k_per_h: Values, start_h: Values = 0.0) -> Array:
    """The logistic less its value at 0 h."""
    return logistic(hours, amplitude, c, k_per_h, start_h) - logistic(0.0, amplitude, c, k_per_h, start_h)


def eased(rate: Values, knee: Values) -> Array:
    """A rate from a straight line, bent below `knee` into the exponential of the same slope, so that it stays above 0."""
    knee = np.maximum(knee, 1e-200)
    return np.where(rate >= knee, rate, knee * np.exp(np.clip(rate / knee - 1, -200.0, 0.0)))
