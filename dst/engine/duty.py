"""Every state in which a luminaire runs: the steps of its profile, at each drive level of constant light output."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dst.arrays import Array, Values
from dst.engine.inputs import WARMER, Inputs, column

#: Constant light output is followed over this many currents, from the design's to the driver's limit.
_LEVELS = 9


@dataclass(frozen=True, eq=False)
class Duty:
    """Arrays have a row per point, and a column per state: all the steps of the first level, then of the next."""

    levels_ma: Array  #: the undimmed current of each level; one column without constant light output
    shares: Array  #: of the operating hours, by step
    current_ma: Array
    ambient_c: Array | None  #: None for a design that says nothing of the air
    humidity_pct: Array

    @property
    def is_steady(self) -> bool:
        """Whether there is only one state."""
        return self.current_ma.shape[1] == 1

    def by_level(self, values: ArrayLike) -> Array:
        """A value for each state, shaped (points, levels, steps)."""
        rows = np.atleast_2d(values)
        if not self.is_steady:
            rows = np.broadcast_to(rows, (len(rows), self.current_ma.shape[1]))
        return rows.reshape(len(rows), -1, len(self.shares))

    def mean(self, values: Values) -> Array:
        """The mean over the operating hours, with a column per level. Damage adds up, so rates are averaged."""
        return np.atleast_2d(values) if self.is_steady else self.by_level(values) @ self.shares

    def mean_curves(self, curves: Array) -> Array:
        """The same for curves shaped (points, states, times), which gives (points, levels, times)."""
        rows, _, times = curves.shape
        by_state = np.broadcast_to(curves, (rows, self.current_ma.shape[1], times))
        return self.shares @ by_state.reshape(rows, -1, len(self.shares), times)

    def when_new(self, values: ArrayLike) -> Array:
        """The values at the first level, with a column per step."""
        return self.by_level(values)[:, 0]


def site_ambient_c(inputs: Inputs) -> Array | None:
    """The design's own air temperature."""
    ambient_c = inputs.get("thermal.ambient_c")
    return None if ambient_c is None else column(ambient_c + inputs.varied.get(WARMER, 0.0))


def duty_of(inputs: Inputs) -> Duty:
    """The design's states."""
    levels_ma = column(inputs.get("led.current_ma"))
    if (most_ma := inputs.get("control.constant_light_max_ma")) is not None:
        levels_ma = levels_ma + np.maximum(most_ma - levels_ma, 0.0) * np.linspace(0.0, 1.0, _LEVELS)
    ambient_c, humidity_pct = site_ambient_c(inputs), column(inputs.get("site.humidity_pct"))
    steps, count = inputs.design.profile, levels_ma.shape[1]
    if not steps:
        return Duty(levels_ma, np.ones(1), levels_ma, ambient_c, humidity_pct)

    def each(name: str) -> Array:
        return np.tile(np.array([getattr(step, name) for step in steps], dtype=float), count)[None]  # None is NaN

    shares = np.array([step.share_pct for step in steps])
    own_c, own_pct = each("ambient_c") + inputs.varied.get(WARMER, 0.0), each("humidity_pct")
    return Duty(
        levels_ma=levels_ma,
        shares=shares / shares.sum(),
        current_ma=np.repeat(levels_ma, len(steps), axis=1) * each("level_pct") / 100,
        ambient_c=None if ambient_c is None else np.where(np.isnan(own_c), ambient_c, own_c),
        humidity_pct=np.where(np.isnan(own_pct), humidity_pct, own_pct),
    )


def pace(rates: Array) -> Array:
    """Rates by level, as multiples of the first. What does not age at the first level keeps its pace."""
    return np.where(rates[:, :1] > 0, rates / np.maximum(rates[:, :1], 1e-200), 1.0)
