"""Between LM-80 test conditions, as TM-21 goes: linear in current, then Arrhenius in temperature."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array, Values
from dst.models.acceleration import inverse_kelvin


def temperature_levels(case_c: Sequence[float], tolerance_k: float) -> list[list[int]]:
    """The indices of the conditions at each nominal temperature, coolest first. 85.8 and 86.3 °C are one level."""
    levels: list[list[int]] = []
    for index in sorted(range(len(case_c)), key=lambda i: case_c[i]):
        if levels and case_c[index] - case_c[levels[-1][0]] <= tolerance_k:
            levels[-1].append(index)
        else:
            levels.append([index])
    return levels


@dataclass(frozen=True, eq=False)
class Blend:
    """The weight of each test condition (last axis) in the cooler and the hotter level around an operating point."""

    cooler: Array
    hotter: Array
    cooler_c: Array
    hotter_c: Array
    case_c: Array  #: the operating temperature, held inside the tested range
    current_ma: Array  #: the operating current, held at the highest one tested
    tested: NDArray[np.bool_]  #: False above the tested temperatures or currents, where TM-21 gives no result

    @property
    def used(self) -> NDArray[np.bool_]:
        """Which conditions the result rests on."""
        return self.cooler + self.hotter > 0

    def linear(self, values: Array) -> Array:
        """A quantity that is linear in temperature."""
        along = (self.case_c - self.cooler_c) / np.maximum(self.hotter_c - self.cooler_c, 1e-9)
        return (1 - along) * (self.cooler @ values) + along * (self.hotter @ values)

    def geometric(self, values: Array) -> Array:
        """The geometric mean of the two levels."""
        return np.sqrt((self.cooler @ values) * (self.hotter @ values))

    def arrhenius(self, rates: Array) -> Array:
        """A rate whose logarithm is linear in 1/T. Where only one level's rate is positive, that rate."""
        cool, hot = self.cooler @ rates, self.hotter @ rates
        span = np.maximum(inverse_kelvin(self.cooler_c) - inverse_kelvin(self.hotter_c), 1e-15)
        along = (inverse_kelvin(self.cooler_c) - inverse_kelvin(self.case_c)) / span
        between = np.abs(cool) ** (1 - along) * np.abs(hot) ** along
        return np.where((cool > 0) & (hot > 0), between, np.maximum(cool, hot))


def blend(
    tested_c: Array,
    tested_ma: Array,
    case_c: Values,
    current_ma: Values,
    tolerance_k: float,
    step_current: bool = False,
) -> Blend:
    """Weigh the conditions (`tested_c`, `tested_ma`) for operating points of any shape.

    Below the tested range the lowest set stands. With `step_current` (TM-21-11), the next tested current at or above
    the operating one stands. Above the tested range the nearest tested point stands, and `tested` is False.
    """
    case, asked_ma = np.broadcast_arrays(np.asarray(case_c, dtype=float), np.asarray(current_ma, dtype=float))
    levels = [np.array(level) for level in temperature_levels(list(tested_c), tolerance_k)]
    # A level stands at the mean of its measured temperatures, to 0.1 K, as in the public TM-21-21 calculator.
    level_c = np.array([round(float(tested_c[level].mean()), 1) for level in levels])
    most_c = np.maximum(level_c, [tested_c[level].max() for level in levels])
    most_ma = np.array([tested_ma[level].max() for level in levels])

    hot_enough = case[..., None] <= most_c + 1e-9
    top_ma = np.maximum(np.where(hot_enough, most_ma, -np.inf).max(axis=-1), most_ma[-1])
    current = np.minimum(asked_ma, top_ma)
    covering_c = np.where(current[..., None] <= most_ma, level_c, np.nan)
    held_c = np.clip(case, np.nanmin(covering_c, axis=-1), np.nanmax(covering_c, axis=-1))
    below = np.where(covering_c <= held_c[..., None] + 1e-9, level_c, -np.inf).argmax(axis=-1)
    above = np.where(covering_c >= held_c[..., None] - 1e-9, level_c, np.inf).argmin(axis=-1)

    weights = np.stack([_current_weights(level, tested_ma, current, step_current) for level in levels])
    cooler, hotter = (np.take_along_axis(weights, index[None, ..., None], axis=0)[0] for index in (below, above))
    tested = (asked_ma <= top_ma) & hot_enough[..., -1]
    return Blend(cooler, hotter, level_c[below], level_c[above], held_c, current, tested)


def _current_weights(level: NDArray[np.intp], tested_ma: Array, current: Array, step: bool) -> Array:
    """Each condition's weight at `current` within one level. Repeats of a current share their weight."""
    currents = np.unique(tested_ma[level])
    if step:
        current = currents[np.minimum(np.searchsorted(currents, current), len(currents) - 1)]
    weights = np.zeros((*np.shape(current), len(tested_ma)))
    for index in level:
        repeats = np.count_nonzero(tested_ma[level] == tested_ma[index])
        weights[..., index] = np.interp(current, currents, currents == tested_ma[index]) / repeats
    return weights


def _grid(tested_c: Array, tested_ma: Array, tolerance_k: float) -> tuple[Array, Array, Array]:
    """Each condition's nominal temperature, and the distinct temperatures and currents."""
    nominal_c = np.array(tested_c, dtype=float)
    for level in temperature_levels(list(tested_c), tolerance_k):
        nominal_c[level] = tested_c[level].mean()
    return nominal_c, np.unique(nominal_c), np.unique(tested_ma)


def rising_grid(tested_c: Array, tested_ma: Array, curves: Array, tolerance_k: float) -> Array:
    """The conditions' `curves`, a row each, spread over every pairing of a tested temperature and current.

    A pairing that was not tested takes the mildest test that is at least as harsh, or else the worst of all. Then
    each takes the worst of itself and all milder pairings, so that nothing improves with heat or current.
    """
    nominal_c, grid_c, grid_ma = _grid(tested_c, tested_ma, tolerance_k)
    grid = np.zeros((len(grid_c), len(grid_ma), curves.shape[1]))
    for row, column in np.ndindex(*grid.shape[:2]):
        same = (nominal_c == grid_c[row]) & (tested_ma == grid_ma[column])
        harsher = (nominal_c >= grid_c[row]) & (tested_ma >= grid_ma[column])
        if same.any():
            grid[row, column] = curves[same].mean(axis=0)
        else:
            grid[row, column] = curves[harsher].min(axis=0) if harsher.any() else curves.max(axis=0)
    return np.maximum.accumulate(np.maximum.accumulate(grid, axis=0), axis=1).reshape(-1, curves.shape[1])


def rising_weights(tested_c: Array, tested_ma: Array, case_c: Array, current_ma: Array, tolerance_k: float) -> Array:
    """The weight of each row of `rising_grid` (last axis), linear in temperature and current and held at the edges."""
    _, grid_c, grid_ma = _grid(tested_c, tested_ma, tolerance_k)
    by_c = [np.interp(case_c, grid_c, grid_c == level_c) for level_c in grid_c]
    by_ma = [np.interp(current_ma, grid_ma, grid_ma == level_ma) for level_ma in grid_ma]
    return np.stack([one * other for one in by_c for other in by_ma], axis=-1)
