"""Input-power drift, fitted as a bounded exponential or a logistic (RTI 2017, section 4.D.9)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.design import Design, PowerDrift
from dst.design.validation import validate
from dst.errors import InputError
from dst.fitting import separable
from dst.fitting.caveats import as_name
from dst.fitting.goodness import Goodness, goodness
from dst.measurements.life import PowerReadings
from dst.models import kinetics

Kind = Literal["bounded", "logistic"]
_PARAMETERS = {"bounded": 3, "logistic": 4}  # with the starting power and the amplitude
_FOREVER_H = 1e12


@dataclass(frozen=True, eq=False, repr=False)
class PowerFit:
    """The drift as a design holds it, with the readings on the same scale."""

    readings: PowerReadings
    drift: PowerDrift
    start: float  #: the fitted power at 0 h, relative to the first reading
    goodness: Goodness
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<PowerFit: {self.drift.kind}, {100 * self.drift.amplitude:+.2g} % in all>"

    def apply_to(self, design: Design) -> Design:
        """`design` with the drift in its driver, so that its efficacy falls faster than its flux.

        >>> import dst
        >>> from dst.readers.power import load_power
        >>> fit = fit_power(load_power("examples/data/simulated_driver_power.csv"))
        >>> round(fit.apply_to(dst.example_designs()["troffer"]).driver.power_drift.amplitude, 2)
        0.04
        """
        return with_power_drift(design, self)

    def factor(self, hours: Values) -> Array:
        """Input power relative to new."""
        return 1 + _rise(self.drift.kind, hours, self.drift.amplitude, self.drift.k_per_h, self.drift.C)

    @property
    def final_drift(self) -> float:
        """The share by which the power has changed once the curve has leveled off."""
        return float(self.factor(_FOREVER_H)) - 1

    @property
    def is_clear(self) -> bool:
        """Whether the drift stands out from the scatter of the readings."""
        return (self.goodness.r_squared or 0.0) >= catalog.value("power_fit.weak_r_squared")

    @property
    def has_leveled(self) -> bool:
        """Whether the readings reach nearly all of the final drift."""
        so_far = float(self.factor(self.readings.hours[-1])) - 1
        return abs(so_far) >= catalog.value("power_fit.leveled") * abs(self.final_drift)


def fit_power(readings: PowerReadings, kind: Kind | None = None) -> PowerFit:
    """Fit `kind`, or whichever of the two the Bayesian information criterion prefers (RTI 2017, section 4.D.9).

    The drift is a share of the power when new, and its rate is per hour.

    >>> fit_power(PowerReadings("Driver", [0, 500, 1000, 2000, 4000], [1, 1.039, 1.063, 1.086, 1.098]))
    <PowerFit: bounded, +10 % in all>
    """
    count = len(readings.hours)
    kinds: list[Kind] = [kind] if kind else ["bounded", "logistic"]
    if not set(kinds) <= set(_PARAMETERS):
        raise InputError('The kind of drift must be "bounded" or "logistic".')
    # The second kind competes only with a reading more to spare.
    fits = [_fit(readings, each) for spare, each in enumerate(kinds, 1) if count >= _PARAMETERS[each] + spare]
    if not fits:
        raise InputError(
            f"{readings.name} has readings at {count} ages, and this fit needs {_PARAMETERS[kinds[0]] + 1}. Add more."
        )
    return min(
        fits, key=lambda fit: count * math.log(fit.goodness.sse + 1e-14) + _PARAMETERS[fit.drift.kind] * math.log(count)
    )


def with_power_drift(design: Design, fit: PowerFit) -> Design:
    """`design` with the drift in its driver, so that its efficacy falls faster than its flux."""
    if design.driver is None:
        raise InputError("The design has no driver to give this drift to. Choose one on the Design page first.")
    return design.changed({"driver.power_drift": fit.drift})


def _rise(kind: Kind, hours: Values, amplitude: Values, k_per_h: Values, c: Values) -> Array:
    if kind == "bounded":
        return kinetics.bounded_exponential(hours, amplitude, k_per_h)
    return kinetics.logistic_rise(hours, amplitude, c, k_per_h)


def _bounds(kind: Kind, first_share: float) -> tuple[Array, Array]:
    """Of the searched parameters: ln(k × test length) and, for a logistic, its midpoint as a share of the test.

    The slowest rate keeps the final level within about 1.6 times the drift seen. Where the first reading comes only
    at `first_share` of the test, the time constant or the midpoint may be no earlier: a curve that is over by then
    would turn the scatter of that reading into a drift of any size.
    """
    if kind == "bounded":
        return np.array([0.0]), np.array([-math.log(max(first_share, 1 / 60))])
    return np.array([math.log(3), first_share]), np.array([math.log(25), 1.0])


def _fit(readings: PowerReadings, kind: Kind) -> PowerFit:
    test_h = float(readings.hours[-1])

    def rates(trials: Array) -> tuple[Array, Array]:
        k = np.exp(trials[:, :1])
        return k / test_h, np.exp(k * trials[:, 1:]) if kind == "logistic" else np.ones_like(k)

    def solve(trials: Array) -> tuple[Array, Array]:
        rise = _rise(kind, readings.hours, 1.0, *rates(trials))
        amplitudes, misses = separable.solve_amplitudes(
            np.stack([np.ones_like(rise), rise], axis=1), readings.relative[:, None], 1e-12
        )
        return amplitudes[..., 0], misses[..., 0]

    def residuals(trials: Array) -> Array:
        return solve(trials)[1]

    low, high = _bounds(kind, readings.hours[0] / test_h)
    best = separable.refine(residuals, separable.best_of_box(residuals, low, high), low, high)[None]
    (start, amplitude), misses = (values[0] for values in solve(best))
    k_per_h, c = (value.item() for value in rates(best))
    parameters = {"kind": kind, "amplitude": float(amplitude / start), "k_per_h": k_per_h, "C": c, "test_h": test_h}
    try:
        drift = validate(PowerDrift, {"name": as_name(readings.name), **parameters}, "drift")
    except InputError as error:
        raise InputError(
            f"These readings do not look like a slow drift of power. Check them: the fitted {error}"
        ) from None
    quality = goodness(readings.relative, readings.relative - misses)
    fit = PowerFit(readings=readings, drift=drift, start=float(start), goodness=quality, warnings=())
    return replace(fit, warnings=(*readings.warnings, *_warnings(fit)))


def _warnings(fit: PowerFit) -> Iterator[str]:
    first_h, test_h = fit.readings.hours[[0, -1]]
    if not fit.is_clear:
        yield "The readings show no clear drift beyond their scatter."
    elif not fit.has_leveled:
        yield "The power had not leveled off when the readings ended, so the final drift may be larger than this."
    if fit.is_clear and abs(fit.factor(first_h) - 1) > (1 - catalog.value("power_fit.leveled")) * abs(fit.final_drift):
        yield f"The first reading is at {first_h:,.0f} h, so the drift before it is the curve's, and was not measured."
    yield (
        f"The readings end at {test_h:,.0f} h, and the design takes their hours as hours of use. If they came from a "
        "stress test, the drift will come later in the field."
    )
