"""The arithmetic of the first release's flux forecast, which expected fast decays to speed up. Nothing uses it."""

from dataclasses import dataclass

import numpy as np

from dst.arrays import Array
from dst.models.flux_trend import Trend, reading_scatter


@dataclass(frozen=True)
class Prior:
    """What is expected of a decay before its readings are seen."""

    rate_per_h: float  #: a noisy slope is drawn toward this
    rate_sd_per_h: float  #: by less, the larger this is
    rate_sd_share: float  #: and by less, the larger the slope is
    slow_rate_per_h: float  #: the scale of a decay too slow to measure well
    bend_sd: float
    most_bend: float
    reading_sd: float


def fit_trend(hours: Array, loss: Array, prior: Prior) -> Trend:
    """A parabola through two or more readings, with its slope and its curvature each shrunk by their own noise."""
    noise, middle_h = reading_scatter(hours, loss, prior.reading_sd), float(hours.mean())
    line = hours / middle_h - 1
    bow = line**2 - np.mean(line**2)
    tilt = (bow @ line) / (line @ line)
    bow = bow - tilt * line  # now independent of the level and the slope, so each is estimated on its own

    seen_per_h, seen_sd = (line @ loss) / (line @ line) / middle_h, noise / np.sqrt(line @ line) / middle_h
    trust = 1 / (1 + (seen_sd / (prior.rate_sd_per_h + prior.rate_sd_share * abs(seen_per_h))) ** 2)
    rate_per_h, rate_variance = trust * seen_per_h + (1 - trust) * prior.rate_per_h, trust * seen_sd**2

    usual_curvature = prior.bend_sd * max(abs(rate_per_h), prior.slow_rate_per_h) * middle_h / 2
    curvature_variance = 1 / (bow @ bow / noise**2 + 1 / usual_curvature**2)
    curvature = curvature_variance * (bow @ loss) / noise**2
    bend = np.clip(2 * curvature / middle_h / max(rate_per_h, 1e-12), -prior.most_bend, prior.most_bend)

    rise = 2 * line[-1] / middle_h  # what a unit of curvature adds to the rate by the last reading
    slowing = curvature < 0 < rate_per_h  # a parabola would turn over, where a real decay only levels off
    last_per_h = rate_per_h * (1 + line[-1]) ** bend if slowing else rate_per_h + curvature * rise
    loss_variance = (
        noise**2 / len(hours) + rate_variance * (middle_h * line[-1]) ** 2 + curvature_variance * bow[-1] ** 2
    )
    return Trend(
        loss=float(loss.mean() + rate_per_h * middle_h * line[-1] + curvature * bow[-1]),
        rate_per_h=float(last_per_h),
        bend=float(bend),
        reading_sd=noise,
        loss_sd=float(np.sqrt(loss_variance)),
        rate_sd_per_h=float(np.sqrt(rate_variance + curvature_variance * rise**2)),
    )


def rate_power(rate_per_h: float, bend: float, speed_up: float, slow_rate_per_h: float) -> float:
    """The power of time at which the rate changes after the test.

    Fast decays tend to speed up, and slow ones hardly do. A slowing that was seen is set against that; a speeding up
    that was seen replaces it when it is the greater.
    """
    rate_per_h = max(rate_per_h, 0.0)
    return min(bend, 0.0) + max(speed_up * rate_per_h / (rate_per_h + slow_rate_per_h), bend)
