"""The recommended color forecast, with a 90 % interval that covers the doubt about the form of the path.

It assumes no curve and no final size. It carries on from the position and the velocity at the last reading, and the
interval reaches from a path that levels off to one that speeds up. docs/models.md has the equations.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.errors import InputError
from dst.fitting.color.path import STEPS, ColorReadings, step_limit
from dst.fitting.forecast.recommended import Z_90, Interval, checked_hours
from dst.measurements.lm80 import Condition
from dst.models.color import LARGEST_SHIFT
from dst.models.flux_curves import first_reached_h
from dst.models.flux_trend import added_loss, clear_of, fit_parabola
from dst.models.timeline import HORIZON_H

FEWEST_READINGS = 3  #: after 0 h
_WINDOW_READINGS = 4  # one more than a parabola takes, where the test has them
_STEPS = 800


@dataclass(frozen=True, eq=False)
class Motion:
    """How the color point moves over the last part of a test. Vectors hold Δu′ and Δv′, or Δu′v′ alone."""

    position: Array  #: at the last reading
    velocity: Array  #: per hour, at `middle_h`
    turn: Array  #: the acceleration across the path, per hour squared
    bend: float  #: the speed was changing as time to this power
    scatter: float  #: of one reading
    speed_sd: float
    from_h: float  #: the first reading used
    middle_h: float  #: the mean time of the readings used

    @property
    def speed(self) -> float:
        """In Δu′v′ per hour."""
        return float(np.linalg.norm(self.velocity))


@dataclass(frozen=True, eq=False, repr=False)
class ColorForecast:
    """One condition's mean Δu′v′, as measured up to `test_h` and as forecast after it."""

    readings: ColorReadings
    motion: Motion
    milder: tuple["ColorForecast", ...] = ()  #: milder tests of the same product, which this one may not fall behind

    def __repr__(self) -> str:
        return f"ColorForecast(test_h={self.test_h:g}, speed_per_h={self.motion.speed:.3g})"

    @property
    def test_h(self) -> float:
        """The last reading used."""
        return self.readings.test_h

    @property
    def evidence_h(self) -> float:
        """Where the evidence ends. From here on, every path keeps the speed that it has."""
        return min(catalog.value("color_fit.reach") * self.test_h, HORIZON_H)

    def _own_shift(self, at_h: float) -> float:
        return self._own_shift_at_end if at_h == self.test_h else float(self._alone(np.array(at_h))[0])

    @cached_property
    def _own_shift_at_end(self) -> float:
        """Kept, since every other test of the report is compared with it."""
        return float(self._alone(np.array(self.test_h))[0])

    @property
    def power(self) -> float:
        """The speed is forecast to change as time to this power.

        A speeding up goes on, but no faster than in a parabola. A slowing is trusted less, as it is often burn-in.
        """
        bend = self.motion.bend
        return min(bend, 1.0) if bend > 0 else catalog.value("color_fit.forecast.slowing_kept") * bend

    @property
    def is_moving(self) -> bool:
        """Whether the speed is more than the scatter of the readings explains."""
        return self.motion.speed > 3 * self.motion.speed_sd

    @cached_property
    def follows_milder(self) -> bool:
        """Whether a milder test brings CS7 forward."""
        return bool(self.milder) and self.life().life_h != replace(self, milder=()).life().life_h

    def shift(self, hours: Values) -> Array:
        """The best estimate of Δu′v′."""
        return self.band(hours)[0]

    def band(self, hours: Values) -> tuple[Array, Array, Array]:
        """Δu′v′ at `hours`: the best estimate, and the low and high ends of its 90 % interval."""
        times = checked_hours(hours)
        shift, low, high = self._alone(times)
        later = times > self.test_h
        for other in self.milder:
            other_shift, _, other_high = other._alone(times)
            shift = np.where(later, np.maximum(shift, other_shift), shift)
            high = np.where(later, np.maximum(high, other_high), high)
        return shift, low, high

    def life(self, step: str = "CS7") -> Interval:
        """When Δu′v′ reaches the limit of CS4 or CS7, with the earliest and latest times that the interval allows."""
        if step not in STEPS:
            raise InputError(f'The color limit must be "CS4" or "CS7", not "{step}".')
        return self._lives[step]

    @cached_property
    def _lives(self) -> dict[str, Interval]:
        hours = np.geomspace(self.test_h, HORIZON_H, _STEPS)
        shift, low, high = self.band(hours)
        lives = {
            step: Interval(*(first_reached_h(hours, -curve, -step_limit(step)) for curve in (shift, high, low)))
            for step in STEPS
        }
        return lives | {step: Interval(at_h, at_h, at_h) for step, at_h in self.readings.crossed_h.items()}

    def path(self, hours: Values, power: float | None = None, turning: float = 0.0) -> Array:
        """The color point after the test, with its coordinates on the last axis. `turning` is a share of the turn seen."""
        motion, power = self.motion, self.power if power is None else power
        by_the_end = (self.test_h / motion.middle_h) ** power
        traveled_h = added_loss(hours, self.test_h, by_the_end, power, self.evidence_h)
        turned_h = np.clip(hours, self.test_h, self.evidence_h) - self.test_h
        return (
            motion.position
            + np.multiply.outer(traveled_h, motion.velocity)
            + np.multiply.outer(turning * turned_h**2 / 2, motion.turn)
        )

    def _alone(self, times: Array) -> tuple[Array, Array, Array]:
        """The band from this test's own readings."""
        motion, ahead_h = self.motion, np.maximum(times - self.test_h, 0.0)
        doubt = catalog.value("color_fit.forecast.bend_doubt")
        slowest, fastest = min(self.power, 0.0) - doubt, max(motion.bend, 0.0) + doubt
        shift, *others = (
            np.linalg.norm(self.path(times, power, turning), axis=-1)
            for power, turning in ((self.power, 0), (slowest, 0), (fastest, 0), (self.power, 1))
        )
        unseen = catalog.value("color_fit.forecast.unseen_speed_per_h") * ahead_h
        noise = Z_90 * np.hypot(math.sqrt(2) * motion.scatter, motion.speed_sd * np.minimum(ahead_h, self.evidence_h))
        back = np.minimum(unseen / 2, catalog.value("color_fit.least_leg"))  # a new stage may first undo the burn-in
        high = shift + np.sqrt(np.square(np.max([shift, *others], axis=0) - shift) + noise**2 + unseen**2)
        stopped = max(float(np.linalg.norm(motion.position)), catalog.value("color_fit.forecast.least_final_size"))
        low = np.minimum(np.min([shift, *others], axis=0), stopped) - np.hypot(noise, back)

        read = np.linalg.norm(self.readings.at(times.ravel()), axis=1).reshape(times.shape)
        margin = Z_90 * motion.scatter * np.minimum(times / self.readings.hours[1], 1.0)
        shift, low, high = (
            np.clip(np.where(ahead_h > 0, later, read + side * margin), 0.0, LARGEST_SHIFT)
            for later, side in ((shift, 0), (low, -1), (high, 1))
        )
        return shift, low, high


def forecast_color(readings: ColorReadings) -> ColorForecast | None:
    """The forecast from one test's mean color readings; None with fewer than three after 0 h."""
    if len(readings.hours) <= FEWEST_READINGS:
        return None
    window_h = catalog.value("color_fit.forecast.window") * readings.test_h
    opens_h = readings.test_h - window_h - catalog.value("tm21.time_tolerance_h")
    start = max(min(int(np.searchsorted(readings.hours, opens_h)), len(readings.hours) - _WINDOW_READINGS), 1)
    return ColorForecast(readings=readings, motion=_motion(readings.hours[start:], readings.shift[start:]))


def _motion(hours: Array, shift: Array) -> Motion:
    """The position, the velocity and the change of velocity that these readings show."""
    fit = fit_parabola(hours, shift, catalog.value("color_fit.forecast.scatter"), Z_90)
    velocity = clear_of(fit.slope, fit.slope_sd)
    speed = max(float(np.linalg.norm(velocity)), 1e-30)
    along = float(fit.acceleration @ velocity) / speed
    most = catalog.value("color_fit.forecast.most_bend")
    return Motion(
        position=fit.last,
        velocity=velocity,
        turn=fit.acceleration - along * velocity / speed,
        bend=float(np.clip(along * fit.middle_h / speed, -most, most)),
        scatter=fit.scatter,
        speed_sd=fit.slope_sd,
        from_h=float(hours[0]),
        middle_h=fit.middle_h,
    )


def is_milder(one: Condition, other: Condition) -> bool:
    """Whether `one` tests the same product as `other`, no hotter and at no more current, and is not the same test."""
    if one.name != other.name or one.case_c is None or other.case_c is None:
        return False
    if (one.current_ma is None) != (other.current_ma is None):
        return False
    tolerance_k = catalog.value("led.level_tolerance_k")
    hotter_k, more_ma = other.case_c - one.case_c, (other.current_ma or 0.0) - (one.current_ma or 0.0)
    return hotter_k >= -tolerance_k and more_ma >= 0 and (hotter_k > tolerance_k or more_ma > 0)


def has_shifted_more(one: ColorForecast, other: ColorForecast) -> bool:
    """Whether `one` had shifted more than `other`, beyond their scatter, at the last time that both tests reached."""
    at_h = min(one.test_h, other.test_h)
    gap = one._own_shift(at_h) - other._own_shift(at_h)
    return bool(gap > 2 * math.hypot(one.motion.scatter, other.motion.scatter))


def forecast_tests(tests: Sequence[tuple[Condition, ColorReadings]]) -> list[tuple[Condition, ColorForecast]]:
    """The tests that can be forecast. No harsher one outlasts a milder one, unless its readings already lag behind."""
    alone = [(condition, forecast) for condition, readings in tests if (forecast := forecast_color(readings))]

    def in_order(condition: Condition, forecast: ColorForecast) -> ColorForecast:
        milder = (other for test, other in alone if is_milder(test, condition))
        return replace(forecast, milder=tuple(other for other in milder if not has_shifted_more(other, forecast)))

    return [(condition, in_order(condition, forecast)) for condition, forecast in alone]
