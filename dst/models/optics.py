"""Spectral aging of lenses and reflectors (RTI 2017, sections 4.A.4 and 4.A.6)."""

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array, Values
from dst.models import kinetics

_LEAST_KEPT = 1e-6


def loss_spectrum(wavelength_nm: Array, blue_nm: Values, blue_loss: Values, red_nm: Values, red_loss: Values) -> Array:
    """The loss at each wavelength, from two of them: its reciprocal is linear in wavelength (RTI's Figure 4A-17)."""
    along = (wavelength_nm - blue_nm) / (red_nm - blue_nm)
    return 1 / np.maximum(1 / blue_loss + along * (1 / red_loss - 1 / blue_loss), 1.0)


def incubated_progress(hours: Values, test_h: float, c: float, k_per_h: float) -> Array:
    """Aging with a logistic incubation, as a multiple of the aging at the end of the test.

    Past the test it is never slower than at the test's end: a plateau that nobody measured is not promised.
    """
    at_end = kinetics.logistic(test_h, 1.0, c, k_per_h)
    tangent = k_per_h * at_end * (1 - at_end) * (hours - test_h)
    rise_to_end = np.maximum(kinetics.logistic_rise(test_h, 1.0, c, k_per_h), 1e-300)
    rise = kinetics.logistic_rise(hours, 1.0, c, k_per_h)
    return np.minimum(np.where(hours > test_h, np.maximum(rise, rise_to_end + tangent), rise) / rise_to_end, 1e12)


def kept(linear_loss: Values) -> Array:
    """Normalized transmittance or reflectance (eq. 4A.16). The line bends below one half, so that it stays above 0."""
    share = np.array(1 - linear_loss, dtype=float)
    bent = share < 0.5
    share[bent] = np.maximum(0.5 * np.exp(2 * np.maximum(share[bent], -50) - 1), _LEAST_KEPT)
    return share


def uv_prime(xyz: Array) -> tuple[Array, Array]:
    """CIE 1976 u′ and v′ from tristimulus values on the last axis."""
    total = xyz[..., 0] + 15 * xyz[..., 1] + 3 * xyz[..., 2]
    return 4 * xyz[..., 0] / total, 9 * xyz[..., 1] / total


def filtered(log_kept: Array, spectrum: Array, observer: Array) -> tuple[Array, Array, Array]:
    """Flux kept, Δu′ and Δv′ when `spectrum` is multiplied by exp(`log_kept`), wavelength on the last axis.

    `observer` has a row per wavelength and the columns x̄, ȳ and z̄. With log_kept = l·ln L + r·ln R this is
    eq. 4A.18 applied at every wavelength.
    """
    weights = spectrum[:, None] * observer
    new, aged = weights.sum(axis=0), np.exp(log_kept) @ weights
    (u_new, v_new), (u_aged, v_aged) = uv_prime(new), uv_prime(aged)
    return np.minimum(aged[..., 1] / new[1], 1.0), u_aged - u_new, v_aged - v_new


def resampled(wavelength_nm: Array, given_nm: Array, power: Array) -> Array:
    """A spectrum averaged over the bands around evenly spaced `wavelength_nm`, so that no narrow peak is missed."""
    half = (wavelength_nm[1] - wavelength_nm[0]) / 2
    edges_nm = np.append(wavelength_nm - half, wavelength_nm[-1] + half)
    fine_nm = np.union1d(given_nm, np.clip(edges_nm, given_nm[0], given_nm[-1]))
    fine = np.interp(fine_nm, given_nm, power / power.max())
    total = np.concatenate([[0.0], np.cumsum(np.diff(fine_nm) * (fine[1:] + fine[:-1]) / 2)])
    return np.diff(np.interp(edges_nm, fine_nm, total)) / (2 * half)


def band_means(loss: Array, weights: Array, starts: NDArray[np.intp]) -> Array:
    """The weighted mean of `loss` (wavelength on the last axis) over each band of wavelengths from one of `starts`."""
    return np.add.reduceat(loss * weights, starts, axis=-1) / np.maximum(np.add.reduceat(weights, starts), 1e-300)
