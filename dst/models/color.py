"""LED color shift as a vector (Δu′, Δv′) over time (RTI 2017, section 4.A.4)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dst.arrays import Array, Values
from dst.models import kinetics
from dst.models.survival import normal_cdf
from dst.models.timeline import HORIZON_H

#: About the width of the u′v′ diagram.
LARGEST_SHIFT = 0.6
_FURTHEST_Z = 9.0  # no luminaire lies further from the median
_ROW_GAP = 200.0  # more than the span of any row's ln(hours)


def emergent_rate(case_c: Values, current_ma: Values, k0: Values, k_per_c: Values, k_per_ma: Values) -> Values:
    """The logistic's rate k, per hour (Table 4B-2). Negative at mild conditions."""
    return k0 + k_per_c * case_c + k_per_ma * current_ma


def direction(angle_deg: Values) -> tuple[Array, Array]:
    """The unit vector in the u′v′ plane."""
    angle = np.radians(angle_deg)
    return np.cos(angle), np.sin(angle)


@dataclass(frozen=True, eq=False)
class ModePath:
    """One shift mode. The length is burn-in plus logistic, and the direction turns from the first to the second.

    CSM-4 adds a detour: a faster logistic toward `detour_direction`, which the main one takes back.
    """

    burn_in: Values
    burn_in_per_h: Values
    burn_in_direction: tuple[Array, Array]
    amplitude: Values
    c: Values
    k_per_h: Values
    start_h: Values
    direction: tuple[Array, Array]
    detour: Values = 0.0
    detour_lead: Values = 1.0
    detour_direction: tuple[Values, Values] = (0.0, 0.0)

    @cached_property
    def _has_detour(self) -> bool:
        return bool(np.any(self.detour))

    def __call__(self, hours: Array) -> tuple[Array, Array]:
        """Δu′ and Δv′ at `hours`."""
        early = kinetics.bounded_exponential(hours, self.burn_in, self.burn_in_per_h)
        progress = kinetics.logistic_rise(hours, 1.0, self.c, self.k_per_h, self.start_h)
        late = self.amplitude * progress
        du = early * self.burn_in_direction[0] + late * self.direction[0]
        dv = early * self.burn_in_direction[1] + late * self.direction[1]
        stretch = (early + late) / np.sqrt(du * du + dv * dv + 1e-40)
        if not self._has_detour:
            return du * stretch, dv * stretch
        ahead = kinetics.logistic_rise(hours * self.detour_lead, 1.0, self.c, self.k_per_h, self.start_h) - progress
        aside = self.detour * ahead
        return du * stretch + aside * self.detour_direction[0], dv * stretch + aside * self.detour_direction[1]


def term_shape(
    kind: str, hours: Array, k_per_h: Values, c: Values, start_h: Values, end_h: float | None = None
) -> Array:
    """The time course of one term of a fitted path, which its (Δu′, Δv′) coefficient multiplies. Zero at 0 h.

    `bounded` and `logistic` rise toward 1. `linear` and `quadratic` are the hours since `start_h` and their square,
    and stop at `end_h`.
    """
    if kind == "bounded":
        return kinetics.bounded_exponential(hours, 1.0, k_per_h)
    if kind == "logistic":
        return kinetics.logistic_rise(hours, 1.0, c, k_per_h, start_h)
    elapsed_h = np.maximum((hours if end_h is None else np.minimum(hours, end_h)) - start_h, 0.0)
    return elapsed_h if kind == "linear" else elapsed_h * elapsed_h


@dataclass(frozen=True, eq=False)
class ShiftPopulation:
    """Luminaires whose color shifts differ in speed and in size. Arrays have a row per point.

    The luminaire `z` standard deviations worse than the median shifts exp(z·speed spread) times as fast and
    exp(z·size spread) times as far. So where the median path levels off near the limit, some pass it and some never do.
    """

    log_hours: Array  #: when the luminaire at each `z` reaches the limit; rising along each row
    z: Array

    @classmethod
    def of(
        cls, hours: Array, reached: Array, median_h: Array, speed_spread: Values, size_spread: Values
    ) -> "ShiftPopulation":
        """From the median path as the share of the limit `reached` at `hours`, and the time when it gets there."""
        furthest = np.maximum.accumulate(np.maximum(reached, 1e-30), axis=1)
        z = np.clip(-np.log(furthest) / np.maximum(size_spread, 1e-3), -_FURTHEST_Z, _FURTHEST_Z)
        table = cls(*np.broadcast_arrays(np.log(hours) - speed_spread * z, z))
        # The table is coarse, so it is moved to put the median luminaire at its exact time.
        off = np.where((median_h > 0) & (median_h < HORIZON_H), table._z_at(median_h), 0.0)
        return cls(table.log_hours, table.z - off)

    def survival(self, hours: Array) -> Array:
        """The share that has not yet reached the limit."""
        return np.where(hours > 0, normal_cdf(self._z_at(hours)), 1.0)

    def _z_at(self, hours: Array) -> Array:
        # Laid end to end, all the rows are interpolated in one call.
        gaps = _ROW_GAP * np.arange(len(self.z))[:, None]
        asked = np.clip(np.log(np.maximum(hours, 1e-30)), self.log_hours[:, :1], self.log_hours[:, -1:])
        return np.interp(asked + gaps, *self._end_to_end)

    @cached_property
    def _end_to_end(self) -> tuple[Array, Array]:
        return (self.log_hours + _ROW_GAP * np.arange(len(self.z))[:, None]).ravel(), self.z.ravel()
