"""What a driver's life test leaves open, as draws of its fitted parameters.

With few failures, shape and scale are far from normal and strongly tied to each other. So the draws are of two
quantities that are nearly independent: the shape, and the cumulative hazard at the age that the test pins down best.
Both follow gamma distributions, as they do exactly when only a small share of the units has failed.
"""

import math
from dataclasses import dataclass

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.design import DriverTest
from dst.engine.inputs import Inputs

_STRESS_TERMS = ("phi_k", "b", "peck_exponent")
_MOST_FAILED = 1 - 1 / math.e  # past this share, a test pins down the scale itself
_BOUND_CONFIDENCE = 0.9
_LARGEST_LOG_H = 150.0


@dataclass(frozen=True, eq=False)
class Fit:
    """A Weibull distribution at the test's reference stress, and how its scale follows stress."""

    shape: Values
    scale_h: Values
    phi_k: Values
    b: Values
    peck_exponent: Values


def drawn_fit(inputs: Inputs, test: DriverTest) -> Fit:
    """The design's own fit, or in a drawn model one plausible fit for each draw."""
    shape, log_scale = inputs.get("driver.shape"), np.log(inputs.get("driver.scale_h"))
    by_shape, by_hazard = (inputs.doubt("driver", f"{test.name} {part}") for part in ("shape", "hazard"))
    stress, stress_log_scale = _drawn_stress(inputs, test)
    if not inputs.is_drawn:
        return Fit(shape, inputs.get("driver.scale_h"), *stress)

    from scipy.special import gammaincinv

    if test.lower_bound or test.failures < 2:
        # The shape was assumed, and the hazard at the test's end is an upper confidence bound.
        log_hazard, count = shape * (math.log(test.test_h) - log_scale), test.failures + 1
        typical = catalog.builtin().constants["driver.shape"]
        shape_ratio = (
            np.interp(by_shape, [0, 0.5, 1], [typical.range[0], typical.value, typical.range[1]]) / typical.value
        )
        hazard_ratio = gammaincinv(count, by_hazard) / gammaincinv(count, _BOUND_CONFIDENCE)
    else:
        log_hazard, shape_count, hazard_count = _pivot(test, shape)
        # A shape fitted to few failures comes out too high. These counts give about the fit's likelihood bounds.
        shape_ratio = gammaincinv(max(shape_count - 1.5, shape_count / 2), by_shape) / max(
            shape_count - 1, shape_count / 2
        )
        hazard_ratio = gammaincinv(hazard_count, by_hazard) / gammaincinv(hazard_count, 0.5)
    drawn_shape = np.clip(shape * shape_ratio, 0.02, 100.0)
    drawn_log = log_scale + log_hazard / shape - (log_hazard + np.log(hazard_ratio)) / drawn_shape + stress_log_scale
    return Fit(drawn_shape, np.exp(np.clip(drawn_log, -_LARGEST_LOG_H, _LARGEST_LOG_H)), *stress)


def _pivot(test: DriverTest, shape: Values) -> tuple[Values, float, float]:
    """The log hazard at the best-known age, and how many failures the shape and that hazard are each worth."""
    if test.covariance and test.covariance[0][0] > 0:
        (of_shape, shared), (_, of_scale) = _given_stress(np.array(test.covariance))
        log_age_over_scale = shared / of_shape
        of_hazard = float(np.mean(shape)) ** 2 * (of_scale - shared * log_age_over_scale)
        return shape * log_age_over_scale, _as_count(of_shape), _as_count(of_hazard)
    failed = min(test.failures / test.units, _MOST_FAILED)
    return math.log(-math.log1p(-failed)), test.failures, test.failures


def _as_count(variance: float) -> float:
    return 1 / min(max(variance, 1e-9), 2.0)


def _stress_root(covariance: Array) -> Array:
    """Five rows and three columns: how each parameter moves with each independent doubt about the stress terms."""
    sd = np.sqrt(np.maximum(np.diag(covariance)[2:], 0.0))
    unit = np.where(sd > 0, sd, 1.0)
    variances, axes = np.linalg.eigh(np.clip(covariance[2:, 2:] / np.outer(unit, unit), -1.0, 1.0))
    inverse_sd = np.where(variances > 1e-9, 1 / np.sqrt(np.maximum(variances, 1e-9)), 0.0)
    return (covariance[:, 2:] / unit) @ axes * inverse_sd


def _given_stress(covariance: Array) -> Array:
    """The covariance of ln shape and ln scale, less the part of the scale's that the stress terms carry."""
    left = covariance[:2, :2].copy()
    left[1, 1] -= np.sum(_stress_root(covariance)[1] ** 2)
    return left


def _drawn_stress(inputs: Inputs, test: DriverTest) -> tuple[list[Values], Values]:
    """The stress terms, and what moves with them in ln scale."""
    fitted: list[Values] = [getattr(test, name) for name in _STRESS_TERMS]
    if not any(fitted):
        return fitted, 0.0
    root = np.zeros((5, 3)) if test.covariance is None else _stress_root(np.array(test.covariance))
    if not root.any():  # the terms were borrowed, or their doubt was not saved
        factor = inputs.constants["driver.stress_factor"]
        return [term * factor for term in fitted], 0.0
    doubts = [inputs.doubt_z("driver", f"{test.name} stress {axis}") for axis in range(3)]
    _, log_scale, *moves = (sum(weight * z for weight, z in zip(row, doubts, strict=True)) for row in root)
    drawn = [np.clip(term + move, 0.0, most) for term, move, most in zip(fitted, moves, (5e4, 50, 20), strict=True)]
    return list(drawn), log_scale
