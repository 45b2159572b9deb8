"""What the flux and color forecasts share: the state of a trend, the scatter about it, and its continuation.

Loss is -ln(flux) throughout. docs/models.md gives the methods, and docs/validation.md their measured errors.
"""

from dataclasses import dataclass

import numpy as np

from dst import moved
from dst.arrays import Array, Values


@dataclass(frozen=True)
class Trend:
    """The state of a decay at its last reading."""

    loss: float
    rate_per_h: float  #: negative while the flux rises
    bend: float  #: the rate was changing as time to this power
    reading_sd: float  #: the scatter of the readings
    loss_sd: float
    rate_sd_per_h: float


def reading_scatter(hours: Array, loss: Array, prior_sd: float) -> float:
    """The scatter about a parabola, pooled with `prior_sd` as one more reading's worth."""
    powers = np.vander(hours / hours.mean() - 1, 3)
    residuals = loss - powers @ np.linalg.lstsq(powers, loss)[0]
    return float(np.sqrt((residuals @ residuals + prior_sd**2) / (max(len(hours) - 3, 0) + 1)))


@dataclass(frozen=True, eq=False)
class Parabola:
    """A line through some readings, and as much of their curvature as stands clear of their scatter.

    The arrays have a value for each column of the readings.
    """

    last: Array  #: the fitted value at the last reading
    slope: Array  #: per hour, at `middle_h`
    acceleration: Array  #: per hour squared
    middle_h: float
    scatter: float
    slope_sd: float


def fit_parabola(hours: Array, values: Array, prior_sd: float, z: float) -> Parabola:
    """Fit three or more rows of `values`. A curvature of `z` standard errors is halved, and a smaller one shrinks more.

    The scatter is pooled with `prior_sd` as two more readings' worth.
    """
    line = hours - hours.mean()
    bow = line**2 / 2 - np.mean(line**2 / 2)
    tilt = (bow @ line) / (line @ line)
    bow = bow - tilt * line  # now independent of the level and the slope, so each is estimated on its own
    slope, acceleration = line @ values / (line @ line), bow @ values / (bow @ bow)
    misses = values - values.mean(axis=0) - np.outer(line, slope) - np.outer(bow, acceleration)
    scatter = float(np.sqrt((np.square(misses).sum() + 2 * prior_sd**2) / (values.size - 3 * values.shape[1] + 2)))
    acceleration = clear_of(acceleration, z * scatter / np.sqrt(bow @ bow))
    return Parabola(
        last=values.mean(axis=0) + slope * line[-1] + acceleration * bow[-1],
        slope=slope - tilt * acceleration,
        acceleration=acceleration,
        middle_h=float(hours.mean()),
        scatter=scatter,
        slope_sd=scatter / float(np.sqrt(line @ line)),
    )


def clear_of(vector: Array, noise: float) -> Array:
    """`vector`, shrunk toward zero by as much as `noise` in each coordinate could explain it."""
    size = float(vector @ vector)
    return vector * size / (size + len(vector) * noise**2)


def added_loss(hours: Values, test_h: float, rate_per_h: float, power: float, hold_h: float) -> Array:
    """The loss after `test_h` at a rate that goes as time to `power` until `hold_h`, and then stays as it is."""
    log_ratio = np.log(np.clip(hours, test_h, hold_h) / test_h)
    exponent = max(1 + power, 1e-9)
    changing_h = test_h * np.expm1(exponent * log_ratio) / exponent
    return rate_per_h * (changing_h + np.exp(power * log_ratio) * np.maximum(np.subtract(hours, hold_h), 0.0))


__getattr__ = moved.names_of(__name__)
