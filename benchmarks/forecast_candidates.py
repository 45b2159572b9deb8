"""Every flux forecast and every form of interval that the back-test in `forecast_accuracy.py` compares.

A candidate takes one test as it stood at the cut, with the product's other tests cut alike, and gives the loss,
-ln(flux), at later hours. The list is only ever added to, so that it shows all that was tried.
"""

from dataclasses import dataclass
from functools import cache, partial
from itertools import product

import numpy as np

from dst.fitting.flux_series import flux_series
from dst.fitting.forecast.curves import fit_double, fit_kalman, fit_stretched
from dst.fitting.tm21 import fit_condition
from dst.fitting.tm21.rules import window_start
from dst.measurements.lm80 import Condition
from dst.models.flux_trend import added_loss, fit_parabola, reading_scatter
from dst.models.kalman import track as kalman_track

FLOOR_PER_H = 2e-6


@dataclass(frozen=True, eq=False)
class Known:
    """What a forecast may use."""

    test: Condition
    others: tuple[Condition, ...]


@cache
def losses(test):
    series = flux_series(test)
    return series.hours, -np.log(series.mean)


@cache
def line(test, window_h=3000, back_h=0):
    """The loss at the end of a window, and its slope. The window ends `back_h` before the last reading."""
    hours, loss = losses(test)
    end = max(np.searchsorted(hours, hours[-1] - back_h + 250) - 1, 1)
    start = min(np.searchsorted(hours, hours[end] - window_h - 250), end - 1)
    slope, level = np.polyfit(hours[start : end + 1] - hours[end], loss[start : end + 1], 1)
    return level, slope


def ahead_h(known, hours):
    return hours - losses(known.test)[0][-1]


@cache
def fitted(fit, test):
    return fit(test) if fit is fit_condition else fit(flux_series(test))


def published(fit, known, hours):
    return -np.log(np.maximum(fitted(fit, known.test).flux(hours), 1e-6))


tm21, kalman, stretched, double = (
    partial(published, f) for f in (fit_condition, fit_kalman, fit_stretched, fit_double)
)


def recent(known, hours, window_h=3000, shrink=0.2, power=0.0):
    """The slope of the last hours, drawn toward TM-21-21's floor, then changing as time to `power`."""
    level, slope = line(known.test, window_h)
    rate = max(slope + shrink * (FLOOR_PER_H - slope), 0.0)
    return level + added_loss(hours, losses(known.test)[0][-1], rate, power, np.inf)


def bend(test):
    """The power of time at which the rate changed between the last 3,000 h and the 3,000 h before, within ±1."""
    test_h = losses(test)[0][-1]
    now, before = (max(line(test, back_h=back_h)[1], 0.0) + FLOOR_PER_H for back_h in (0, 3000))
    return float(np.clip(np.log(now / before) / np.log((test_h - 1500) / max(test_h - 4500, 500)), -1, 1))


def own_bend(known, hours, share):
    """`recent`, carrying on a share of the bend that the test itself shows."""
    return recent(known, hours, power=share * bend(known.test))


def harsher(known):
    test = known.test
    return [
        other
        for other in known.others
        if other.case_c >= test.case_c - 3 and other.current_ma >= test.current_ma and other is not test
    ]


def harsher_bend(known, hours):
    """`recent`, carrying on half of the mean bend of this test and the harsher ones."""
    return recent(known, hours, power=0.5 * np.mean([bend(test) for test in (known.test, *harsher(known))]))


def harsher_path(known, hours):
    """Follow the harsher test that, slowed by 1.2 to 6 times, best matches this one from 1,000 h on."""
    own_h, own = losses(known.test)
    used, best, found = own_h >= 950, np.inf, recent(known, hours)
    for other, slower in product(harsher(known), np.geomspace(1.2, 6, 15)):
        other_h, loss = losses(other)
        if other_h[-1] * slower < own_h[-1]:
            continue
        miss = np.std(own[used] - np.interp(own_h[used] / slower, other_h, loss))
        if miss < best:
            at_h = np.append(own_h[-1], hours) / slower
            path = np.interp(at_h, other_h, loss) + max(line(other)[1], 0) * np.maximum(at_h - other_h[-1], 0)
            best, found = miss, line(known.test)[0] + path[1:] - path[0]
    return found


def pooled_rate(known, hours):
    """`recent`, with half of its rate taken from the mean of the product's tests."""
    level, slope = line(known.test)
    rate = (slope + np.mean([line(test)[1] for test in (known.test, *known.others)])) / 2
    return level + max(rate, 0.0) * ahead_h(known, hours)


def combined(how, *methods):
    return lambda known, hours: how([method(known, hours) for method in methods], axis=0)


ESTIMATES = {
    "TM-21-21": tm21,
    "Kalman filter": kalman,
    "stretched exponential": stretched,
    "double model": double,
    "slope of the last 3,000 h": recent,
    "slope of the last 2,000 h": partial(recent, window_h=2000),
    "slope of the last 4,000 h": partial(recent, window_h=4000),
    "slope, not shrunk": partial(recent, shrink=0.0),
    "slope, shrunk by 0.4": partial(recent, shrink=0.4),
    "slope, slowing as 1/√t": partial(recent, power=-0.5),
    "slope, growing as √t": partial(recent, power=0.5),
    "slope with half its own bend": partial(own_bend, share=0.5),
    "slope with all its own bend": partial(own_bend, share=1.0),
    "slope with the harsher tests' bend": harsher_bend,
    "path of a harsher test": harsher_path,
    "slope pooled over the product": pooled_rate,
    "mean of TM-21-21 and slope": combined(np.mean, tm21, recent),
    "mean of TM-21-21, slope and Kalman": combined(np.mean, tm21, recent, kalman),
    "mean of slope and harsher path": combined(np.mean, recent, harsher_path),
    "mean of five": combined(np.mean, tm21, recent, kalman, stretched, double),
    "median of five": combined(np.median, tm21, recent, kalman, stretched, double),
}


def doubts(known, hours):
    """What an interval may grow with, each as a loss at `hours`."""
    own_h, own = losses(known.test)
    later, ahead = own_h >= min(950, own_h[-3]), ahead_h(known, hours)
    rate, before = line(known.test)[1], line(known.test, back_h=3000)[1]
    return {
        "scatter": np.full(len(hours), reading_scatter(own_h[later], own[later], 0.001)),
        "time": FLOOR_PER_H * ahead,
        "rate": abs(rate) * ahead,
        "disagreement": np.ptp([method(known, hours) for method in (tm21, recent, kalman)], axis=0),
        "bend": abs(rate - before) * ahead,
    }


#: Each side of an interval is the root sum of squares of 2.33 scatters (1.645·√2) and these doubts, each times a
#: constant from `GRID`. The two sides have their own constants.
INTERVALS = {
    "time": ("time",),
    "time and rate": ("time", "rate"),
    "time, rate and disagreement": ("time", "rate", "disagreement"),
    "time, rate and bend": ("time", "rate", "bend"),
}
GRID = (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3)


# The second round was written after the first had been scored and the curves had been looked at. The Kalman filter
# had won it for every family, and the intervals had held too few.


@cache
def track(test, drift=0.5):
    hours, loss = losses(test)
    hours, loss = hours[hours >= 950], loss[hours >= 950]
    mean_rate = max(abs(loss[-1] - loss[0]) / (hours[-1] - hours[0]), FLOOR_PER_H)
    return kalman_track(hours, loss, reading_scatter(hours, loss, 0.001), (drift * mean_rate) ** 2 / 5000)


def filtered(known, hours, drift=0.5, pooled=0.0, power=0.0, room=np.inf, least=0.0):
    """The filter's last level and rate. A share `pooled` of the rate is the product's; `room` bounds the further loss."""
    own = track(known.test, drift)
    shared = np.mean([track(test, drift).rate_per_h for test in (known.test, *known.others)])
    rate = max(own.rate_per_h + pooled * (shared - own.rate_per_h), least)
    further = added_loss(hours, own.hours[-1], rate, power, np.inf)
    return own.levels[-1] + further / (1 + further / room)


SECOND_ESTIMATES = {
    "filter, never rising": filtered,
    "filter, at least 1e-6": partial(filtered, least=1e-6),
    "filter, stiffer": partial(filtered, drift=0.25),
    "filter, looser": partial(filtered, drift=1.0),
    "filter, slowing as t^-0.25": partial(filtered, power=-0.25),
    "filter, large losses damped": partial(filtered, room=0.5),
    "filter, a quarter pooled": partial(filtered, pooled=0.25),
    "mean of filter and TM-21-21": combined(np.mean, filtered, tm21),
    "mean of filter and pooled slope": combined(np.mean, filtered, pooled_rate),
}


def second_doubts(known, hours):
    own, ahead = track(known.test), ahead_h(known, hours)
    rates = [abs(track(test).rate_per_h) for test in (known.test, *known.others)]
    return {
        "filter's doubt": own.level_sd(hours),
        "filter's rate": rates[0] * ahead,
        "product's rate": np.mean(rates) * ahead,
        "loss so far": abs(own.levels[-1]) / own.hours[-1] * ahead,
    }


#: In this round the constants must also hold 90 % of the other families' outcomes at every cut.
SECOND_INTERVALS = {
    "time and filter's doubt": ("time", "filter's doubt"),
    "time and filter's rate": ("time", "filter's rate"),
    "time, filter's doubt and rate": ("time", "filter's doubt", "filter's rate"),
    "time, filter's doubt and product's rate": ("time", "filter's doubt", "product's rate"),
    "time, filter's rate and loss so far": ("time", "filter's rate", "loss so far"),
}


# The third round keeps the estimate fixed and tries intervals with fewer constants, after a look at the errors. They
# had been about in proportion to the rate plus TM-21-21's floor, and the scatter of a test had understated its drift.

THIRD_ESTIMATE = "filter, at least 1e-6"


def third_doubts(known, hours):
    own = track(known.test)
    at_stake = (max(own.rate_per_h, 1e-6) + FLOOR_PER_H) * ahead_h(known, hours)
    return {
        "drift": np.full(len(hours), 0.005),
        "at stake": at_stake,
        "at stake, growing": at_stake * np.sqrt(np.minimum(hours / own.hours[-1], 3)),
    }


THIRD_INTERVALS = {
    "loss at stake": ("at stake",),
    "drift and loss at stake": ("drift", "at stake"),
    "drift and growing loss at stake": ("drift", "at stake, growing"),
}


# The fourth round adds no constant. Simulated paths had shown that the third's interval ignores a bend that is plain in
# the readings, so the side toward which they bend also holds what that bend would add if it went on.


def bend_doubts(known, hours):
    own_h, own = losses(known.test)
    start, ahead = window_start(own_h, "tm21-2021"), ahead_h(known, hours)
    added = fit_parabola(own_h[start:], own[start:, None], 0.001, 1.645).acceleration * ahead**2 / 2
    held = max(track(known.test).rate_per_h, 1e-6) * ahead
    return {"steepening": np.maximum(added, 0), "slowing": np.clip(-added, 0, held)}
