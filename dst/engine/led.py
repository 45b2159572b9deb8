"""The LED's lumen decay as it is run, from a generic regression or from its own tests."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array, Values
from dst.engine import led_readings
from dst.engine.duty import Duty, pace
from dst.engine.inputs import Inputs, column
from dst.engine.led_fit import fit_at
from dst.engine.led_tests import LedTests, led_tests
from dst.engine.operating import OperatingPoint, regresses_on_case
from dst.models import kinetics, lumen
from dst.models.timeline import Clock


@dataclass(frozen=True, eq=False)
class LedAging:
    """The decay in each state before derating, and how far the evidence for it reaches."""

    duty: Duty
    mean_per_h: Array  #: by state, before the floor
    derating_per_h: Values  #: by state: what one standard deviation of derating adds
    floor_per_h: Values
    course: lumen.Decay  #: all but the mean rate and the floor
    is_generic: bool
    evidence_h: Array
    tested: NDArray[np.bool_]  #: False above the temperatures or currents that the evidence covers
    is_bound: NDArray[np.bool_]  #: the LED is only known to be at least this good
    late_factor: Values = 1.0  #: the rate after the test's end, relative to the fitted one
    readings_clock: Clock | None = None  #: where the test itself reached a level

    @property
    def decay(self) -> lumen.Decay:
        """The population of luminaires, with no derating."""
        return self.population(0.0)

    def rates_per_h(self, derating_z: float) -> Array:
        """The median luminaire's decay rate after derating and the floor, by level."""
        return self.duty.mean(np.maximum(self._derated(derating_z), self.floor_per_h))

    def pace(self, derating_z: float) -> Array:
        """How much faster it decays at each level than at the first."""
        return pace(self.rates_per_h(derating_z))

    def below_floor_per_h(self, derating_z: float) -> Array:
        """How far under the floor even the hardest step lies; 0 where the floor leaves any step alone."""
        hardest = self.duty.when_new(self._derated(derating_z)).max(axis=1, keepdims=True)
        return np.maximum(self.floor_per_h - hardest, 0.0)

    def population(self, derating_z: float) -> lumen.Decay:
        """The decay of all the luminaires, whose median has the floored rate."""
        alpha_per_h = self.rates_per_h(derating_z)[:, :1]
        if self.is_generic:
            mean_per_h = alpha_per_h - self.below_floor_per_h(derating_z)
            return replace(self.course, mean_per_h=mean_per_h, floor_per_h=self.floor_per_h)
        late_per_h = np.maximum(alpha_per_h * self.late_factor, self.floor_per_h) - alpha_per_h
        # What a forecast measured stays as it was, whatever rate is taken from there on.
        log_b = self.course.log_b + (alpha_per_h - self.course.mean_per_h) * self.course.known_h
        return replace(self.course, mean_per_h=alpha_per_h, log_b=log_b, late_per_h=late_per_h)

    def _derated(self, derating_z: float) -> Array:
        return self.mean_per_h + derating_z * self.derating_per_h


def led_aging(inputs: Inputs, duty: Duty, point: OperatingPoint) -> LedAging:
    """The design's LED over the states of `duty`, whose operating points are `point`."""
    tests = led_tests(inputs.design.led)
    return _from_tests(inputs, tests, duty, point) if tests else _generic(inputs, duty, point)


def _generic(inputs: Inputs, duty: Duty, point: OperatingPoint) -> LedAging:
    led, constants = inputs.design.led, inputs.constants
    package = f"package.{led.package}"
    temperature_c = point.aging_case_c if regresses_on_case(led.package) else point.junction_c
    betas = [constants[f"{package}.{name}"] for name in ("beta0", "beta1", "beta2")]
    sigma_per_h, floor_per_h = constants[f"{package}.sigma"], constants["led.alpha_floor_per_h"]
    mean_per_h = lumen.decay_rate(temperature_c, point.die_ma, *betas)
    # Below its range the line would run on to zero, where one kelvin doubles a life. It bends there instead.
    at_edge = lumen.decay_rate(inputs.bound(f"{package}.range_low_c"), point.die_ma, *betas)
    mean_per_h = np.where(at_edge > floor_per_h, kinetics.eased(mean_per_h, at_edge), mean_per_h)

    # σ is mostly the spread between products, and a luminaire holds one product, so more LEDs do not shrink it.
    # A draw picks the product, and keeps only the spread between that product's units.
    product_z = inputs.doubt_z("led_flux", led.package)
    spread_per_h = sigma_per_h
    if inputs.is_drawn:
        of_units = sigma_per_h / inputs.bound("led.product_to_unit_spread") / np.sqrt(inputs.get("led.count"))
        spread_per_h = _with_build_spread(inputs, of_units, duty.mean(mean_per_h + product_z * sigma_per_h)[:, :1])
    top_c, top_ma = (inputs.bound(f"{package}.range_high_{unit}") for unit in ("c", "ma"))
    return LedAging(
        duty=duty,
        mean_per_h=mean_per_h + product_z * sigma_per_h,
        derating_per_h=sigma_per_h,
        floor_per_h=floor_per_h,
        course=lumen.Decay(
            mean_per_h=0.0, sigma_per_h=spread_per_h, floor_per_h=0.0, floor_spread=constants["led.floor_spread"]
        ),
        is_generic=True,
        evidence_h=column(constants["led.evidence_h"]),
        tested=((temperature_c <= top_c) & (point.die_ma <= top_ma)).all(axis=1, keepdims=True),
        is_bound=np.zeros((1, 1), dtype=bool),
    )


def _with_build_spread(inputs: Inputs, unit_sd_per_h: Values, alpha_per_h: Array) -> Array:
    """The spread within one draw. Luminaires of one product also differ in current and in how well they are cooled."""
    return np.hypot(unit_sd_per_h, inputs.bound("led.build_spread") * alpha_per_h)


def _from_tests(inputs: Inputs, tests: LedTests, duty: Duty, point: OperatingPoint) -> LedAging:
    constants, measured = inputs.constants, inputs.design.led.measured
    fit = fit_at(inputs, tests, point)
    alpha, unit_sd, fit_sd, is_bound = fit.alpha_per_h, fit.unit_sd_per_h, fit.fit_sd_per_h, fit.bound_weight
    if tests.means_only:
        unit_sd = np.maximum(unit_sd, constants["led.unit_spread"] * np.abs(alpha))
    if measured is None:
        fit_sd = constants["led.quoted_spread"] * alpha
    if measured is None or measured.scope == "led":
        unit_sd = unit_sd / np.sqrt(inputs.get("led.count"))
    both_sd = np.hypot(unit_sd, fit_sd)

    # The doubt about the fit is part of the population's spread, unless a draw has taken it.
    name = measured.name if measured else "quoted"
    drawn_per_h = alpha + inputs.doubt_z("led_flux", name) * fit_sd
    if is_bound.any():
        # Half of the draws lie at the bound, and the others anywhere down to no decay at all.
        drawn_per_h = drawn_per_h * (1 - is_bound * np.clip(1.25 - 2.5 * inputs.doubt("led_flux", "bound"), 0.0, 1.0))
    spread = np.maximum(both_sd, inputs.bound("led.least_spread") * np.abs(alpha))
    if inputs.is_drawn:
        spread = _with_build_spread(inputs, unit_sd, drawn_per_h)

    def mean(values: Array) -> Array:
        return duty.mean(values)[:, :1]

    is_forecast, test_h = tests.method == "forecast", mean(fit.test_h)
    course = lumen.Decay(
        mean_per_h=mean(alpha),
        sigma_per_h=mean(spread),
        floor_per_h=0.0,
        log_b=mean(fit.log_b),
        settle_h=test_h if is_forecast else constants["led.settle_h"],
        known_h=test_h if is_forecast else 0.0,
        late_h=test_h,
    )
    return LedAging(
        duty=duty,
        mean_per_h=drawn_per_h,
        derating_per_h=both_sd,
        floor_per_h=constants["led.alpha_floor_per_h"] if tests.method == "tm21-2021" else 0.0,
        course=course,
        is_generic=False,
        evidence_h=fit.cap_h.min(axis=1, keepdims=True),
        tested=np.all(fit.tested, axis=1, keepdims=True),
        is_bound=np.any(is_bound > 0, axis=1, keepdims=True),
        late_factor=1.0 if is_forecast else constants["led.late_factor"],  # a forecast's interval holds this doubt
        readings_clock=led_readings.readings_clock(course, [*map(mean, fit.stretches)]) if fit.stretches else None,
    )
