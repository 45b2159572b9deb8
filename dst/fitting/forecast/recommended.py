"""The recommended flux forecast, with its 90 % interval. It is a best estimate, never a reportable TM-21 figure."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dst import catalog
from dst.arrays import Array, Values
from dst.errors import InputError
from dst.fitting.flux_series import FluxSeries, flux_series
from dst.fitting.tm21.rules import window_start
from dst.measurements.lm80 import Condition
from dst.models import flux_trend, kalman
from dst.models.flux_curves import first_reached_h
from dst.models.survival import Z_90
from dst.models.timeline import HORIZON_H

_STEPS = 800  # the times after the test at which a life is looked for


class Interval(NamedTuple):
    """A time with its 90 % interval. None stands for not within a million hours."""

    life_h: float | None
    low_h: float | None
    high_h: float | None


@dataclass(frozen=True, eq=False, repr=False)
class Forecast:
    """One condition's mean flux, as measured up to `test_h` and as forecast after it."""

    series: FluxSeries
    trend: flux_trend.Trend  #: the loss and its rate at the last reading, as the Kalman filter finds them
    power: float  #: after the test, the decay rate goes as time to this power; `forecast_flux` holds it, with 0
    spread: float  #: the dim side of the interval, as a share of the loss at stake
    checked_h: float  #: no forecast was checked further ahead
    slow_rate_per_h: float  #: even a flat LED may start to decay, so this rate is at stake too
    bright_spread: float = 0.0  #: the bright side of the interval, as a share of the loss at stake
    recovery: float = 0.0  #: the flux that may be regained, which widens the bright side
    least_rate_per_h: float = 0.0
    acceleration_per_h2: float = 0.0  #: how fast the readings show the rate changing; it widens one side

    def __repr__(self) -> str:
        return f"Forecast(test_h={self.test_h:g}, rate_per_h={self.rate_per_h:.3g})"

    @property
    def test_h(self) -> float:
        """The last reading used."""
        return self.series.test_h

    @property
    def rate_per_h(self) -> float:
        """The rate at which ln(flux) is forecast to fall."""
        return max(self.trend.rate_per_h, self.least_rate_per_h)

    def flux(self, hours: Values) -> Array:
        """The best estimate, as a fraction of the initial flux."""
        return self.band(hours)[0]

    def band(self, hours: Values) -> tuple[Array, Array, Array]:
        """The best estimate, and the low and high ends of the 90 % interval for a reading of the mean."""
        times = checked_hours(hours)
        read = -np.log(np.interp(times, self.series.hours, self.series.mean))
        margin = Z_90 * self.trend.reading_sd * np.minimum(times / self.series.hours[1], 1.0)
        flux, low, high = (
            np.exp(-np.where(times > self.test_h, later, read + side * margin))
            for later, side in zip(self._losses(times), (0, 1, -1), strict=True)
        )
        return flux, low, high

    def _losses(self, times: Array) -> tuple[Array, Array, Array]:
        """The forecast loss after the test, and the most and the least that the interval allows."""
        ahead_h, checked_ahead_h = np.maximum(times - self.test_h, 0.0), self.checked_h - self.test_h
        added = flux_trend.added_loss(times, self.test_h, self.rate_per_h, self.power, self.checked_h)
        at_stake = added + self.slow_rate_per_h * ahead_h
        scatter = Z_90 * math.sqrt(2) * self.trend.reading_sd  # of the level now, and of the later reading
        bending_h = np.minimum(ahead_h, checked_ahead_h)
        steeper = max(self.acceleration_per_h2, 0.0) * bending_h * (ahead_h - bending_h / 2)
        slower = np.minimum(max(-self.acceleration_per_h2, 0.0) * bending_h**2 / 2, self.rate_per_h * bending_h)
        most = added + np.sqrt(scatter**2 + (self.spread * at_stake) ** 2 + steeper**2)
        wander = math.hypot(scatter, self.recovery)
        least = added - np.sqrt(wander**2 + (self.bright_spread * at_stake) ** 2 + slower**2)
        # A rise that the readings show may last as far as was checked. Nothing else makes an LED ever brighter.
        rise = min(self.trend.rate_per_h, 0.0) * bending_h
        least = rise - wander if self.trend.rate_per_h < 0 else np.maximum(least, -wander)
        return self.trend.loss + added, self.trend.loss + most, self.trend.loss + least

    def life(self, lumen_pct: float = 70) -> Interval:
        """When the flux, and each end of its interval, first falls to `lumen_pct`."""
        return Interval(*times_to(self.band, self.series, lumen_pct))

    def warnings(self, at_h: float) -> Iterator[str]:
        """What to know about this forecast at `at_h`."""
        if at_h <= self.test_h:
            yield "The time lies inside the test, so the figure is the readings' own and the interval is their scatter."
            return
        if _maturity(self.test_h) < 1:
            yield (
                f"A test under {catalog.value('tm21.shortest_test_h'):,.0f} h may still be in burn-in, so its interval "
                "is widened and its forecast is rough."
            )
        if at_h > self.checked_h:
            yield (
                f"The forecast was checked only up to {catalog.value('forecast.checked_multiple'):g} times the test "
                "length. This time lies beyond that evidence, and the interval may be too narrow."
            )
        if self.acceleration_per_h2 * self.test_h > self.rate_per_h + self.slow_rate_per_h:
            yield (
                "The decay was speeding up during the test. The forecast holds its last rate; if it goes on speeding "
                "up, the flux will lie near the low end of the interval, or below it."
            )
        if self.trend.rate_per_h < self.least_rate_per_h:
            yield (
                "The flux is flat or rising. Such LEDs began to decay in longer tests, so the forecast assumes a loss "
                f"of {1e5 * self.least_rate_per_h:g} % each 1,000 h."
            )


def forecast_flux(
    condition: Condition, until_h: float | None = None, overrides: Mapping[str, float] | None = None
) -> Forecast:
    """Forecast one condition's lumen maintenance from its readings up to `until_h` hours.

    A Kalman filter finds the level and the rate of ln(flux) at the last reading, and the forecast holds that rate.
    The method is our own; docs/models.md has its equations. `overrides` replaces constants by catalog key.

    >>> from dst.readers.lm80 import load_lm80
    >>> test = load_lm80("examples/data/lm80_table_as_pasted.tsv").conditions[0]
    >>> flux, low, high = forecast_flux(test, until_h=6200).band(9000)
    >>> print(f"{flux:.3f} ({low:.3f} to {high:.3f})")
    0.992 (0.983 to 1.000)
    """
    series = flux_series(condition if until_h is None else condition.until(until_h))
    if series is None or len(series.hours) < 3 or not settled(series.hours).any():
        cure = "Add later readings." if until_h is None else f"Use readings past {until_h:,.0f} h."
        raise InputError(
            f"There are too few flux readings to forecast ({condition.label}): that takes two after 0 h, "
            f"one of them at {catalog.value('tm21.first_reading_h'):,.0f} h or later. {cure}"
        )
    constants = catalog.Constants(overrides)
    used = settled(series.hours) | (series.hours >= series.hours[-2])
    track, scatter = filter_loss(series.hours[used], -np.log(series.mean[used]), constants)
    loss_sd, rate_sd_per_h = np.sqrt(np.abs(np.diag(track.covariance))).tolist()
    trend = flux_trend.Trend(
        loss=float(track.levels[-1]),
        rate_per_h=track.rate_per_h,
        bend=0.0,
        reading_sd=scatter,
        loss_sd=loss_sd,
        rate_sd_per_h=rate_sd_per_h,
    )
    widening = 1 / _maturity(series.test_h)
    return Forecast(
        series=series,
        trend=trend,
        power=0.0,
        spread=widening * constants["forecast.spread"],
        checked_h=constants["forecast.checked_multiple"] * series.test_h,
        slow_rate_per_h=constants["led.alpha_floor_per_h"],
        bright_spread=widening * constants["forecast.bright_spread"],
        recovery=constants["forecast.recovery"],
        least_rate_per_h=constants["forecast.least_rate_per_h"],
        acceleration_per_h2=_acceleration_per_h2(series, constants["forecast.reading_sd"]),
    )


def _acceleration_per_h2(series: FluxSeries, prior_sd: float) -> float:
    """The curvature of the loss in TM-21-21's window, as far as it stands clear of the scatter."""
    start = window_start(series.hours, "tm21-2021")
    hours, loss = series.hours[start:], -np.log(series.mean[start:, None])
    return flux_trend.fit_parabola(hours, loss, prior_sd, Z_90).acceleration.item() if len(hours) > 2 else 0.0


def settled(hours: Array) -> NDArray[np.bool_]:
    """Which readings come after burn-in, as TM-21 counts it."""
    return hours >= catalog.value("tm21.first_reading_h") - catalog.value("tm21.time_tolerance_h")


def filter_loss(hours: Array, loss: Array, constants: catalog.Constants) -> tuple[kalman.Track, float]:
    """The Kalman filter's track of the loss, and the scatter of a reading. The mean rate sets how fast it may wander."""
    scatter = flux_trend.reading_scatter(hours, loss, constants["forecast.reading_sd"])
    rate_per_h = max(abs(loss[-1] - loss[0]) / (hours[-1] - hours[0]), constants["led.alpha_floor_per_h"])
    wander = (constants["forecast.kalman.drift"] * rate_per_h) ** 2 / constants["tm21.window_h"]
    return kalman.track(hours, loss, scatter, wander), scatter


def checked_hours(hours: Values) -> Array:
    """`hours` as an array, refused outside the span of any projection."""
    times = np.asarray(hours, dtype=float)
    if not np.all((times >= 0) & (times <= HORIZON_H)):
        raise InputError(f"The hours must be from 0 to {HORIZON_H:,.0f}.")
    return times


def times_to(curves: Callable[[Array], Iterable[Array]], series: FluxSeries, lumen_pct: float) -> list[float | None]:
    """When each of the flux curves that `curves` gives first falls to `lumen_pct`."""
    if not 0 < lumen_pct < 100:
        raise InputError(f"A lumen level must lie between 0 and 100 %, not {lumen_pct:g}.")
    hours = np.union1d(series.hours, np.geomspace(series.test_h, HORIZON_H, _STEPS))
    hours = hours[hours <= HORIZON_H]
    return [first_reached_h(hours, flux, lumen_pct / 100) for flux in curves(hours)]


def _maturity(test_h: float) -> float:
    """The test's share of the shortest that TM-21 accepts, up to 1."""
    return min((test_h + catalog.value("tm21.time_tolerance_h")) / catalog.value("tm21.shortest_test_h"), 1.0)
