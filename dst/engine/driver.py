"""The driver's abrupt failures, and the drift of its input power."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from dst.arrays import Array, Values
from dst.design import Driver, DriverTest, PowerDrift
from dst.engine.driver_doubt import drawn_fit
from dst.engine.duty import Duty, pace
from dst.engine.inputs import Inputs, column
from dst.engine.operating import OperatingPoint
from dst.models import acceleration, kinetics, weibull
from dst.models.timeline import Clock


@dataclass(frozen=True, eq=False)
class Cause:
    """One way for a driver to fail: a Weibull distribution in each state."""

    shape: Values
    scale_h: Values
    evidence_h: Values


@dataclass(frozen=True, eq=False)
class DriverAging:
    """Weibull (shape, scale_h) by cause: `wear-out`, `random` (from a failure rate) and `capacitor`. Empty without a driver."""

    causes: dict[str, tuple[Values, Values]]
    drift: PowerDrift | None = None
    evidence_h: Mapping[str, Array] = field(default_factory=dict)  #: by cause
    paces: Mapping[str, Array] = field(default_factory=dict)  #: by cause and level
    clocks: Mapping[str, Clock] = field(default_factory=dict)  #: by cause, under constant light output

    def hazards(self, hours: Array) -> dict[str, Array]:
        """The cumulative hazard of each cause."""
        return {
            cause: weibull.cumulative_hazard(self.clocks[cause](hours) if self.clocks else hours, shape, scale_h)
            for cause, (shape, scale_h) in self.causes.items()
        }

    def survival(self, hours: Array) -> Array:
        """The share of drivers still working."""
        return np.exp(-sum(self.hazards(hours).values(), np.zeros_like(hours)))

    def power_factor(self, hours: Array) -> Array:
        """Input power relative to new."""
        if self.drift is None:
            return np.ones_like(hours)
        if self.drift.kind == "bounded":
            return 1 + kinetics.bounded_exponential(hours, self.drift.amplitude, self.drift.k_per_h)
        return 1 + kinetics.logistic_rise(hours, self.drift.amplitude, self.drift.C, self.drift.k_per_h)


def driver_aging(inputs: Inputs, duty: Duty, point: OperatingPoint) -> DriverAging:
    """The design's driver over the states of `duty`, whose operating points are `point`."""
    driver = inputs.design.driver
    if driver is None:
        return DriverAging({})
    found: dict[str, Cause] = {}
    if driver.measured:
        found["wear-out"] = _tested(inputs, driver.measured, duty, point)
    elif driver.scale_h is not None:
        scale_h = inputs.get("driver.scale_h")
        found["wear-out"] = Cause(inputs.get("driver.shape"), scale_h * inputs.constants["driver.life_factor"], scale_h)
    elif driver.model or driver.rated_life_h or driver.life_curve:
        life_h = _rated_life_h(inputs, driver, point.driver_case_c)
        shape = inputs.get_or("driver.shape", "driver.shape")
        failed = inputs.get_or("driver.rated_failures_pct", "driver.rated_failures_pct") / 100
        factor = 1.0 if driver.model else inputs.constants["driver.life_factor"]  # a class's life has its own range
        found["wear-out"] = Cause(shape, factor * weibull.scale(life_h, failed, shape), life_h)
    if (mtbf_h := _mtbf_h(inputs)) is not None:
        scale_h = mtbf_h / inputs.constants["driver.failure_rate_factor"]
        # A failure rate speaks of the useful life only.
        found["random"] = Cause(
            1.0, scale_h, found["wear-out"].evidence_h if found else inputs.bound("driver.ceiling_h")
        )
    if driver.capacitor:
        found["capacitor"] = _capacitor(inputs, point)

    rates = {name: duty.mean(1 / cause.scale_h) for name, cause in found.items()}
    return DriverAging(
        causes={name: (cause.shape, 1 / rates[name][:, :1]) for name, cause in found.items()},
        drift=driver.power_drift,
        evidence_h={name: 1 / duty.mean(1 / cause.evidence_h)[:, :1] for name, cause in found.items()},
        paces={name: pace(rate) for name, rate in rates.items()},
    )


def _mtbf_h(inputs: Inputs) -> Values | None:
    if (pct_per_kh := inputs.get("driver.failure_pct_per_kh")) is not None:
        return 1e5 / pct_per_kh
    if (fit := inputs.get("driver.failure_fit")) is not None:
        return 1e9 / fit
    return inputs.get("driver.mtbf_h")


def _rated_life_h(inputs: Inputs, driver: Driver, case_c: Array | None) -> Values:
    constants = inputs.constants
    if driver.life_curve:
        curve_c, curve_h = np.array(driver.life_curve).T
        if case_c is None:
            return curve_h[-1]
        doubling_k = constants["driver.doubling_k"] if np.any(case_c > curve_c[-1]) else np.inf
        return acceleration.life_on_curve(curve_c, curve_h, case_c, doubling_k)
    life_h, rated_c = (
        constants[f"driver_class.{driver.model}.{name}"] if driver.model else inputs.get(f"driver.{name}")
        for name in ("rated_life_h", "rated_case_c")
    )
    if case_c is None or rated_c is None:
        return life_h
    ceiling_h = inputs.get_or("driver.max_life_h", "driver.ceiling_h")
    return acceleration.doubled_life(life_h, rated_c, case_c, constants["driver.doubling_k"], ceiling_h)


def _capacitor(inputs: Inputs, point: OperatingPoint) -> Cause:
    constants = inputs.constants
    rated_h, rated_c, use_c = (
        inputs.get(f"driver.capacitor.{n}") for n in ("rated_life_h", "rated_c", "temperature_c")
    )
    tested_c = inputs.get("thermal.in_situ.driver_case_c")
    if tested_c is not None and point.driver_case_c is not None:
        use_c = use_c + point.driver_case_c - tested_c  # its temperature is that in the test, and moves with the case
    life_h = acceleration.doubled_life(
        rated_h, rated_c, use_c, constants["capacitor.doubling_k"], constants["capacitor.ceiling_h"]
    )
    shape = constants["capacitor.shape"]
    return Cause(shape, weibull.scale(life_h, constants["capacitor.rated_failures_pct"] / 100, shape), life_h)


def _tested(inputs: Inputs, test: DriverTest, duty: Duty, point: OperatingPoint) -> Cause:
    """The fit, carried from its test to use. One that improves with heat or damp gets no credit for either."""
    fit = drawn_fit(inputs, test)
    phi_k, b, peck_exponent = (np.maximum(term, 0.0) for term in (fit.phi_k, fit.b, fit.peck_exponent))
    stretch = column(1.0)
    if test.case_c is not None and point.driver_case_c is not None:
        stretch = acceleration.arrhenius(point.driver_case_c, test.case_c, phi_k)
    if test.humidity_pct is not None:
        use_pct = np.maximum(duty.humidity_pct, 1.0)
        stretch = stretch * acceleration.reciprocal_humidity(use_pct, test.humidity_pct, b)
        stretch = stretch * acceleration.peck(use_pct, test.humidity_pct, peck_exponent)
    stretch = np.clip(stretch, 1e-60, 1e60)
    return Cause(fit.shape, fit.scale_h * stretch, test.test_h * stretch)
