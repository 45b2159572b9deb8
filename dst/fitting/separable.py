"""Separable least squares: the amplitudes of a curve are solved exactly, so that only its rates are searched.

Every function works on many trial parameter sets at once, a row each. That is why `refine` is not scipy's
`least_squares`, which takes one start at a time: on the 30 searches of the example color report, scipy took 9 times
the CPU at the same tolerance (22 times at its own) and fitted 2 of them over 1 % better. `benchmarks/separable.py`
measures this.
"""

from collections.abc import Callable

import numpy as np

from dst.arrays import Array

#: From parameters shaped (trials, parameters) to residuals shaped (trials, residuals).
Residuals = Callable[[Array], Array]

_STEP = 1e-5
_DAMPINGS = np.array([0.03, 1.0, 30.0])
_MOST_ROUNDS = 40


def solve_amplitudes(shapes: Array, values: Array, ridge: float) -> tuple[Array, Array]:
    """The amplitudes (trials, terms, columns) and the residuals (trials, times, columns).

    `shapes` is (trials, terms, times) and `values` is (times, columns). `ridge` keeps look-alike terms from canceling.
    """
    gram = shapes @ shapes.swapaxes(1, 2) + ridge * np.eye(shapes.shape[1])
    amplitudes = np.linalg.solve(gram, shapes @ values)
    return amplitudes, values - shapes.swapaxes(1, 2) @ amplitudes


def cost(residuals: Residuals, trials: Array) -> Array:
    """The sum of squares of each trial."""
    return np.square(residuals(trials)).sum(axis=1)


def best_of_box(residuals: Residuals, low: Array, high: Array, keep: int = 6) -> Array:
    """The `keep` best of a seeded scatter of trials between the bounds."""
    trials = np.random.default_rng(0).uniform(low, high, (50 * len(low) ** 2, len(low)))
    return trials[np.argsort(cost(residuals, trials))[:keep]]


def refine(residuals: Residuals, starts: Array, low: Array, high: Array) -> Array:
    """The best parameters that Levenberg-Marquardt steps reach from any of `starts`, within the bounds."""
    points, size = np.clip(starts, low, high), len(low)
    identity = np.eye(size)
    rows, damping, stalls = np.arange(len(points)), np.full(len(points), 0.01), 0
    for _ in range(_MOST_ROUNDS):
        here, slopes = _linearized(residuals, points)
        costs, gradient = np.square(here).sum(axis=1), (slopes @ here[..., None])[..., 0]
        # A parameter that presses against its bound is held there.
        free = ~(((points <= low) & (gradient > 0)) | ((points >= high) & (gradient < 0)))
        slopes = slopes * free[..., None]
        # Each start tries a lighter, the same and a heavier damping, and keeps the best step if it is any gain.
        tried = damping[:, None] * _DAMPINGS
        weight = (tried * (costs[:, None] + 1e-30))[..., None, None] * identity
        curvature = (slopes @ slopes.swapaxes(1, 2))[:, None]
        weight = weight + 1e-12 * curvature * identity
        steps = np.linalg.solve(curvature + weight, (gradient * free)[:, None, :, None])[..., 0]
        moved = np.clip(points[:, None] - steps, low, high)
        after = cost(residuals, moved.reshape(-1, size)).reshape(tried.shape)
        pick = after.argmin(axis=1)
        reached, better = np.minimum(after[rows, pick], costs), after[rows, pick] < costs
        points = np.where(better[:, None], moved[rows, pick], points)
        damping = np.clip(np.where(better, tried[rows, pick], damping * 1000), 1e-6, 1e6)
        stalls = stalls + 1 if reached.min() >= costs.min() * (1 - 1e-3) else 0
        if stalls == 3:
            break
    return points[reached.argmin()]


def look_alikes(residuals: Residuals, best: Array, low: Array, high: Array, margin: float) -> Array:
    """Parameters whose sum of squares is within `margin` of the best one's: a seeded sample of that region."""
    random, size = np.random.default_rng(0), len(best)
    here, slopes = _linearized(residuals, best[None])
    limit = np.square(here).sum() + margin
    spread = np.linalg.pinv(slopes[0] @ slopes[0].T / margin + np.diag(16 / (high - low) ** 2), hermitian=True)
    scales, axes = np.linalg.eigh(spread)
    found = best[None]
    steps = random.normal(size=(300, size)) * np.sqrt(np.abs(scales) / size) @ axes.T
    for _ in range(4):  # the region curves, so later rounds step outward from the members found
        trials = np.clip(found[random.integers(len(found), size=len(steps))] + steps, low, high)
        found = np.concatenate([found, trials[cost(residuals, trials) <= limit]])
        first, second = random.integers(len(found), size=(2, len(steps)))
        steps = 0.6 * (found[first] - found[second]) + 0.1 * random.permutation(steps)
    return found


def _linearized(residuals: Residuals, points: Array) -> tuple[Array, Array]:
    """The residuals (points, residuals) and their slopes (points, parameters, residuals)."""
    count, size = points.shape
    nudged = points[:, None] + np.vstack([np.zeros(size), _STEP * np.eye(size)])
    values = residuals(nudged.reshape(-1, size)).reshape(count, size + 1, -1)
    return values[:, 0], (values[:, 1:] - values[:, :1]) / _STEP
