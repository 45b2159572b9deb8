"""The time axis of a projection: when a curve first reaches a level, for many curves at once.

Time is spaced as the fourth power of an even step, which resolves the first hundred hours and the last
hundred thousand alike.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dst.arrays import Array

#: What has not happened by this time counts as never. In arrays, this value stands for never.
HORIZON_H = 1e6
_SLACK = 1.001
_BITS = 18  # the search narrows to one of 2**18 steps, then interpolates
_FEW = 32  # up to this many curves, NumPy's overhead outweighs the arithmetic, so each round tries many times


def is_beyond(hours: float, end_h: float) -> bool:
    """Whether `hours` come after `end_h`. A quoted life comes back at its own hours only to the solver's precision."""
    return hours > end_h * _SLACK


def _hours(position: Array) -> Array:
    squared = position * position
    return HORIZON_H * squared * squared


def knots(count: int) -> Array:
    """`count` + 1 times from 0 to the horizon."""
    return _hours(np.linspace(0.0, 1.0, count + 1))


def _rounds(curves: int, scan: bool, rough: bool) -> list[int]:
    """By how many bits each round of the search narrows the time."""
    if rough:
        return [5, 2, 2] if scan else [3, 3, 3]
    if curves <= _FEW:
        return [6] * (_BITS // 6)
    return [6] + [1] * (_BITS - 6) if scan else [1] * _BITS


def first_crossing(excess: Callable[[Array], Array], scan: bool = False, rough: bool = False) -> Array:
    """The first time at which `excess` reaches 0, as a column with a row per curve; `HORIZON_H` if it never does.

    `excess` takes hours shaped (1 or curves, times) and returns finite values shaped (curves, times). Pass `scan`
    for a curve that may rise and fall again, such as a color shift, and `rough` where about 0.1 % will do.
    """
    ends = excess(np.array([[0.0, HORIZON_H]]))
    start, end = ends[:, :1], ends[:, 1:]
    below, above = start, end
    rows = np.arange(len(start))[:, None]
    reached = end >= 0
    low, width = np.zeros((1, 1)), 1.0
    for bits in _rounds(len(rows), scan, rough):
        width /= 2**bits
        inner = excess(_hours(low + width * np.arange(1, 2**bits)))
        if bits == 1:
            hit = inner >= 0
            low, below, above = low + width * ~hit, np.where(hit, below, inner), np.where(hit, inner, above)
        else:
            values = np.concatenate([below, inner, above], axis=1)
            hit = values[:, 1:] >= 0
            step = np.where(hit.any(axis=1), hit.argmax(axis=1), 2**bits - 1)[:, None]
            low, below, above = low + width * step, values[rows, step], values[rows, step + 1]
        reached = reached | (above >= 0)
    along = np.clip(-below / np.maximum(above - below, 1e-300), 0.0, 1.0, where=reached, out=np.ones_like(below))
    return np.where(start >= 0, 0.0, np.where(reached, _hours(low + width * along), HORIZON_H))


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Curves that are costly to compute, stored at `knots` with a row per curve, and joined by straight lines."""

    values: Array

    def __call__(self, hours: Array) -> Array:
        """The curves at `hours`, shaped (1 or curves, times). Past the horizon they hold their last value."""
        rows, count = self.values.shape[0], self.values.shape[1] - 1
        hours = np.minimum(hours, HORIZON_H)
        index = np.minimum((np.sqrt(np.sqrt(hours / HORIZON_H)) * count).astype(np.intp), count - 1)
        if rows > 1:
            index = index + np.arange(rows)[:, None] * count
        intercepts, slopes = self._lines
        return intercepts.take(index) + slopes.take(index) * hours

    @cached_property
    def _lines(self) -> tuple[Array, Array]:
        times_h = knots(self.values.shape[1] - 1)
        slopes = np.diff(self.values) / np.diff(times_h)
        return self.values[:, :-1] - slopes * times_h[:-1], slopes


@dataclass(frozen=True, eq=False)
class Clock:
    """An age that runs at `paces` from each of `starts_h` on. Both have a row per curve and a column per stage."""

    starts_h: Array
    paces: Array

    def __call__(self, hours: Array) -> Array:
        """The age after `hours`."""
        age = hours * self.paces[:, :1]
        for stage in range(1, self.starts_h.shape[1]):
            faster = self.paces[:, stage, None] - self.paces[:, stage - 1, None]
            age = age + faster * np.maximum(hours - self.starts_h[:, stage, None], 0.0)
        return np.maximum(age, 0.0)

    def when(self, age: Array) -> Array:
        """The hours at which the clock shows `age`."""
        return first_crossing(lambda hours: self(hours) - age, rough=True)
