"""How temperature and humidity speed up aging."""

import numpy as np

from dst.arrays import Array, Values

ZERO_C_K = 273.15


def inverse_kelvin(temperature_c: Values) -> Values:
    """1/T, with T in kelvin."""
    return 1 / (temperature_c + ZERO_C_K)


def arrhenius(use_c: Values, test_c: Values, phi_k: Values) -> Array:
    """How many times longer a process takes at `use_c` than at `test_c`. `phi_k` is Ea/k, in kelvin."""
    return np.exp(phi_k * (inverse_kelvin(use_c) - inverse_kelvin(test_c)))


def peck(use_pct: Values, test_pct: Values, exponent: Values) -> Array:
    """How many times longer it takes at the humidity of use, by Peck's power law."""
    return np.power(test_pct / use_pct, exponent)


def reciprocal_humidity(use_pct: Values, test_pct: Values, b: Values) -> Array:
    """The same by the b/RH term of RTI 2017, eq. 4D.1, with RH as a fraction. It explodes in dry air, so it is capped."""
    return np.exp(np.clip(b * (100 / use_pct - 100 / test_pct), -50, 50))


def doubled_life(rated_h: Values, rated_c: Values, use_c: Values, doubling_k: Values, ceiling_h: Values) -> Array:
    """A rated life that doubles for each `doubling_k` cooler, up to the ceiling or the rating, whichever is longer."""
    return np.minimum(rated_h * np.exp2((rated_c - use_c) / doubling_k), np.maximum(ceiling_h, rated_h))


def life_on_curve(curve_c: Array, curve_h: Array, use_c: Values, doubling_k: Values) -> Array:
    """A life read off a data sheet's curve, whose logarithm is linear between its points, coolest first.

    Below the curve its first life stands. Above it, the life halves every `doubling_k`, or as on the curve's last
    stretch if that is faster.
    """
    doublings = np.log2(curve_h)
    last_slope = (doublings[-2] - doublings[-1]) / (curve_c[-1] - curve_c[-2]) if len(curve_c) > 1 else 0.0
    halvings = np.maximum(use_c - curve_c[-1], 0.0) * np.maximum(last_slope, 1 / doubling_k)
    return np.exp2(np.interp(use_c, curve_c, doublings) - np.minimum(halvings, 100.0))
