"""Color readings, simulated but for one series, shared by the color tests."""

import numpy as np

from dst.fitting.color import analyze_color
from dst.measurements.lm80 import Condition, DataSet
from dst.models.color import direction
from dst.models.kinetics import bounded_exponential, logistic_rise

HOURS = np.arange(0, 10_001, 500.0)
#: Measured: the mean Δu′v′ of 25 units of a 2835 LED at 85 °C and 180 mA, at 0, 1,000 ... 10,000 h.
REAL_2835 = 1e-4 * np.array([0, 2.3, 3.2, 1.6, 3.8, 6.9, 9.0, 11.0, 12.4, 14.6, 16.6])
#: The headings of burn-in and of the last stage, in degrees.
HEADINGS = {"CSM-1": (170, 245), "CSM-2": (170, 170), "CSM-3": (200, 65), "CSM-4": (250, 245), "CSM-5": (70, 5)}


def mode_path(mode, k_per_h=6e-4, size=0.012, c=100):
    """A function from hours to rows of Δu′ and Δv′."""
    early, late = map(direction, HEADINGS[mode])

    def path(hours):
        shift = np.outer(bounded_exponential(hours, 0.0015, 3e-3 if mode == "CSM-4" else 1e-3), early)
        shift += np.outer(logistic_rise(hours, size, c * (5 if mode == "CSM-4" else 1), k_per_h), late)
        return shift + (mode == "CSM-4") * np.outer(logistic_rise(hours, 0.003, 30, 2.2 * k_per_h), direction(65))

    return path


def true_life_h(path, limit=0.007):
    hours = np.arange(0, 200_000, 5.0)
    return hours[np.argmax(np.linalg.norm(path(hours), axis=1) >= limit)]


def condition(shift, hours=HOURS, noise=0.0, seed=0, **stress):
    """Readings from two columns (Δu′, Δv′), or from a flat array of Δu′v′."""
    shift = shift - shift[0] + np.random.default_rng(seed).normal(0, noise, shift.shape)
    shift[0] = 0
    if shift.ndim == 1:
        return Condition(hours, duv=np.abs(shift)[None], **stress)
    return Condition(hours, du=shift.T[:1], dv=shift.T[1:], duv=np.linalg.norm(shift, axis=1)[None], **stress)


def analyzed(*conditions):
    return analyze_color(DataSet("Simulated", conditions))


def one(*args, **kwargs):
    return analyzed(condition(*args, **kwargs)).conditions[0]
