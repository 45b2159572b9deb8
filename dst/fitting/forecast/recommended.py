"""The recommended flux forecast, with its 90 % interval. It is a best estimate, never a reportable TM-21 figure."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.errors import InputError
from dst.fitting.flux_series import FluxSeries, flux_series
from dst.fitting.tm21.rules import window_start
from dst.measurements.lm80 import Condition
from dst.models import flux_trend
from dst.models.flux_curves import first_reached_h
from dst.models.timeline import HORIZON_H

#: A 90 % interval reaches this many standard deviations each way.
Z_90 = NormalDist().inv_cdf(0.95)
_STEPS = 800
_NOTABLE_POWER = 0.75  # an assumed speeding up beyond this is worth a warning


class Interval(NamedTuple):
    """A time with its 90 % interval. None stands for not within a million hours."""

    life_h: float | None
    low_h: float | None
    high_h: float | None


@dataclass(frozen=True, eq=False)
class Forecast:
    """One condition's mean flux, as measured up to `test_h` and as forecast after it."""

    series: FluxSeries
    trend: flux_trend.Trend
    power: float  #: after the test, the decay rate goes as time to this power
    spread: float  #: the interval's width on the logarithm of the further loss, per √ln(time)
    checked_h: float  #: no forecast was checked further ahead; from here the rate is held as it stands
    slow_rate_per_h: float

    @property
    def test_h(self) -> float:
        """The last reading used."""
        return self.series.test_h

    def flux(self, hours: Values) -> Array:
        """The best estimate."""
        return self.band(hours)[0]

    def band(self, hours: Values) -> tuple[Array, Array, Array]:
        """The best estimate, and the low and high ends of the 90 % interval for a reading of the mean."""
        times = np.asarray(hours, dtype=float)
        if not np.all((times >= 0) & (times <= HORIZON_H)):
            raise InputError(f"The hours must be from 0 to {HORIZON_H:,.0f}.")
        trend, ahead_h = self.trend, np.maximum(times - self.test_h, 0.0)
        rate_per_h = max(trend.rate_per_h, 0.0)
        added = flux_trend.added_loss(times, self.test_h, rate_per_h, self.power, self.checked_h)

        noise = Z_90 * np.sqrt(trend.reading_sd**2 + trend.loss_sd**2 + (trend.rate_sd_per_h * ahead_h) ** 2)
        factor = np.exp(self.spread * np.sqrt(np.log(np.clip(times, self.test_h, self.checked_h) / self.test_h)))
        at_stake = added + self.slow_rate_per_h * ahead_h  # even a flat LED may start to decay
        worse = at_stake * (factor ** (1 + max(trend.bend, 0.0)) - 1)
        # The interval always holds a decay that keeps its present rate, and a rise that lasts as far as was checked.
        steady = trend.rate_per_h * (ahead_h if rate_per_h else np.minimum(ahead_h, self.checked_h - self.test_h))
        better = np.maximum(np.hypot(noise, at_stake * (1 - 1 / factor)), added - steady + noise)
        loss = trend.loss + added
        least = np.maximum(loss - better, trend.loss + np.minimum(steady, 0.0) - self._scatter)
        ahead = (loss, loss + np.hypot(noise, worse), least)

        read = -np.log(np.interp(times, self.series.hours, self.series.mean))
        margin = Z_90 * trend.reading_sd * np.minimum(times / self.series.hours[1], 1.0)
        flux, low, high = (
            np.exp(-np.where(ahead_h > 0, later, read + side * margin))
            for later, side in zip(ahead, (0, 1, -1), strict=True)
        )
        return flux, low, high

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
        if self.power > max(self.trend.bend, 0.0) + _NOTABLE_POWER:
            yield (
                "The forecast expects this decay to speed up more than the readings show, as fast decays did in real "
                "tests. If it keeps its present rate, the flux will lie near the top of the interval."
            )
        if self.trend.rate_per_h <= 0:
            yield "The flux is flat or rising, so the forecast holds it level and the interval allows for a later decay."

    @property
    def _scatter(self) -> float:
        """How far a reading may lie above the level now: noise alone cannot make a decaying LED ever brighter."""
        return 2 * Z_90 * math.hypot(self.trend.reading_sd, self.trend.loss_sd)


def forecast_flux(
    condition: Condition, until_h: float | None = None, overrides: Mapping[str, float] | None = None
) -> Forecast:
    """Forecast one condition from its readings up to `until_h`. `overrides` replaces constants by catalog key."""
    series = flux_series(condition if until_h is None else condition.until(until_h))
    first_h = catalog.value("tm21.first_reading_h")
    if series is None or len(series.hours) < 3 or series.test_h < first_h - catalog.value("tm21.time_tolerance_h"):
        cure = "Add later readings." if until_h is None else f"Use readings past {until_h:,.0f} h."
        raise InputError(
            f"There are too few flux readings to forecast ({condition.label}): that takes two after 0 h, "
            f"one of them at {first_h:,.0f} h or later. {cure}"
        )
    constants = catalog.Constants(overrides)
    slow_per_h = constants["led.alpha_floor_per_h"]
    prior = flux_trend.Prior(
        rate_per_h=constants["forecast.typical_rate_per_h"],
        slow_rate_per_h=slow_per_h,
        **{
            name: constants[f"forecast.{name}"]
            for name in ("rate_sd_per_h", "rate_sd_share", "bend_sd", "most_bend", "reading_sd")
        },
    )
    start = window_start(series.hours, "tm21-2021")
    trend = flux_trend.fit_trend(series.hours[start:], -np.log(series.mean[start:]), prior)
    maturity = _maturity(series.test_h)
    power = flux_trend.rate_power(trend.rate_per_h, trend.bend, constants["forecast.speed_up"], slow_per_h)
    power = maturity * power - (1 - maturity) * prior.most_bend  # in a short test, much of the slope is burn-in
    checked_h = constants["forecast.checked_multiple"] * series.test_h
    rate_per_h = max(trend.rate_per_h, 0.0)
    fast = rate_per_h / (rate_per_h + constants["forecast.fast_rate_per_h"])
    spread = constants["forecast.spread"] * (1 + fast) / math.sqrt(maturity)
    return Forecast(series, trend, power, spread, checked_h, slow_per_h)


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
