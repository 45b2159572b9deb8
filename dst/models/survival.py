"""Survival under independent competing causes."""

from statistics import NormalDist

import numpy as np

from dst.arrays import Array, Values
from dst.models.timeline import HORIZON_H

#: The ends of a 90 % range, in standard deviations.
Z_90 = NormalDist().inv_cdf(0.95)


def normal_cdf(z: Values) -> Array:
    """Φ(z)."""
    from scipy.special import ndtr

    return ndtr(z)


def normal_quantile(share: Values) -> Array:
    """The z below which `share` of a normal population lies."""
    from scipy.special import ndtri

    return ndtri(share)


def lognormal_survival(hours: Array, median_h: Array, sigma: Values) -> Array:
    """The share not yet failed. A median at the horizon means that none ever fails."""
    z = np.log(np.maximum(median_h, 1e-9) / np.maximum(hours, 1e-12)) / np.maximum(sigma, 1e-9)
    return normal_cdf(np.where(median_h < HORIZON_H, z, np.inf))


def failed_by_cause(survivals: Array) -> Array:
    """The cumulative share of units that each cause took first.

    `survivals` is shaped (causes, ..., times), with times rising from 0 h. In each step, the units lost are split
    in proportion to the causes' hazards.
    """
    hazard = np.maximum(-np.diff(np.log(np.maximum(survivals, 1e-300)), axis=-1, prepend=0.0), 0.0)
    lost = -np.diff(survivals.prod(axis=0), axis=-1, prepend=1.0)
    return np.cumsum(np.maximum(lost, 0.0) * hazard / np.maximum(hazard.sum(axis=0), 1e-300), axis=-1)
