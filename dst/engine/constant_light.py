"""Constant light output: the current rises as the light fades, and every part ages faster for it."""

from dataclasses import dataclass

import numpy as np

from dst.arrays import Array
from dst.engine.optics import Curve, OpticsAging
from dst.models.timeline import HORIZON_H, Clock, first_crossing


@dataclass(frozen=True, eq=False)
class ConstantLight:
    """The median luminaire's way through the drive levels. Arrays have a row per point and a column per level."""

    reached_h: Array  #: when each level is reached; the horizon for never
    gain: Array  #: each level's lumens when new, relative to the first's

    @property
    def headroom_h(self) -> Array:
        """When the current can rise no further, and the light begins to fall."""
        return self.reached_h[:, -1:]

    @property
    def most_gain(self) -> Array:
        """The loss of light that the driver can make up for, as a factor."""
        return self.gain[:, -1:]

    def clock(self, pace: Array) -> Clock:
        """The age of a part that runs at `pace` at each level."""
        return Clock(self.reached_h, _stage_paces(pace, self.gain.shape[1]))

    def at_gain(self, by_level: Array, gain: Array) -> Array:
        """A quantity given for each level, where the drive has risen to `gain`."""
        found = by_level[:, :1] + np.zeros_like(gain)
        for level in range(self.gain.shape[1] - 1):
            low, high = self.gain[:, level, None], self.gain[:, level + 1, None]
            along = np.clip((gain - low) / np.maximum(high - low, 1e-12), 0.0, 1.0) * (high > low)
            found = found + along * (by_level[:, level + 1, None] - by_level[:, level, None])
        return found


def _stage_paces(pace: Array, levels: int) -> Array:
    """Between two levels a part ages at the mean of their paces, and after the last at that level's."""
    pace = np.broadcast_to(pace, (len(pace), levels))
    return np.concatenate([(pace[:, :-1] + pace[:, 1:]) / 2, pace[:, -1:]], axis=1)


def constant_light(flux_lm: Array, led_loss: Curve, led_pace: Array, optics: OpticsAging, rough: bool) -> ConstantLight:
    """Follow the current up, level by level. `flux_lm` is each level's light when new."""
    gain = np.maximum.accumulate(flux_lm / flux_lm[:, :1], axis=1)  # past its peak, more current gives no more light
    levels = gain.shape[1]
    led_paces, optics_paces = _stage_paces(led_pace, levels), _stage_paces(optics.pace, levels)
    reached_h = [np.zeros((1, 1))]
    led_age_h = optics_age_h = np.zeros((1, 1))

    def stage_h(level: int) -> Array:
        def excess(hours: Array) -> Array:
            by_led = led_loss(led_age_h + hours * led_paces[:, level, None])
            by_optics = optics.loss(optics_age_h + hours * optics_paces[:, level, None])
            return by_led + by_optics - np.log(gain[:, level + 1, None])

        return first_crossing(excess, rough=rough)

    for level in range(levels - 1):
        lasts_h = stage_h(level)
        led_age_h = led_age_h + lasts_h * led_paces[:, level, None]
        optics_age_h = optics_age_h + lasts_h * optics_paces[:, level, None]
        reached_h.append(reached_h[-1] + lasts_h)
    return ConstantLight(np.minimum(np.hstack(np.broadcast_arrays(*reached_h)), HORIZON_H), gain)
