"""The failures in a socket whose failed units are replaced by new ones."""

from collections.abc import Callable

import numpy as np

from dst.arrays import Array

_STEPS_PER_LIFE = 40
_FEWEST_STEPS, _MOST_STEPS = 240, 2400


def renewals(failed: Callable[[Array], Array], hours: Array, median_h: float) -> Array:
    """The expected failures in one socket by each of `hours`, when every failed unit is replaced by a new one.

    Solves the renewal equation M(t) = F(t) + ∫F(t - s)dM(s) by the midpoint rule, where `failed` is F. It may return
    a row for each of several populations, and the result then has those rows. Where the period holds too many lives
    to resolve, M goes on at the steady rate that it has reached.
    """
    last_h, finest_h = float(hours.max()), max(median_h, 1e-3) / _STEPS_PER_LIFE
    steps = int(np.clip(np.ceil(last_h / finest_h), _FEWEST_STEPS, _MOST_STEPS))
    step_h = min(last_h / steps, finest_h)
    grid_h = step_h * np.arange(steps + 1)
    whole, half = failed(grid_h), failed(grid_h[1:] - step_h / 2)
    total, added = np.zeros_like(whole), np.zeros_like(half)
    outlast = np.maximum(1 - half[..., 0], 1e-3)
    backward = np.ascontiguousarray(half[..., ::-1])  # a reversed view is several times slower to multiply
    for at in range(steps):
        earlier = np.vecdot(added[..., :at], backward[..., steps - 1 - at : steps - 1])
        added[..., at] = np.maximum(whole[..., at + 1] + earlier - total[..., at], 0.0) / outlast
        total[..., at + 1] = total[..., at] + added[..., at]
    steady_per_h = added[..., steps // 2 :].mean(axis=-1, keepdims=True) / step_h
    # Only the failures of replacements are interpolated, since early failures make F itself too steep for that.
    within_h = np.minimum(hours, grid_h[-1])
    repeated = np.apply_along_axis(lambda row: np.interp(within_h, grid_h, row), -1, np.maximum(total - whole, 0.0))
    return failed(within_h) + repeated + steady_per_h * (hours - within_h)
