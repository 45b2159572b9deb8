"""An LED's tests carried to an operating point: interpolated between them, and extrapolated above them."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from dst import catalog
from dst.arrays import Array
from dst.engine import led_readings
from dst.engine.inputs import Inputs, column
from dst.engine.led_tests import LedTests
from dst.engine.operating import OperatingPoint
from dst.models import acceleration, interpolation


@dataclass(frozen=True, eq=False)
class LedFit:
    """Flux = B·exp(-αt) in each state."""

    alpha_per_h: Array
    unit_sd_per_h: Array  #: the spread of α between units
    fit_sd_per_h: Array  #: the uncertainty of α
    log_b: Array
    test_h: Array
    cap_h: Array
    bound_weight: Array  #: of the tests that give only a bound
    stretches: list[Array]  #: those of `led_readings`; empty unless a test reached L90
    tested: NDArray[np.bool_]  #: whether the tests cover the state


def fit_at(inputs: Inputs, tests: LedTests, point: OperatingPoint) -> LedFit:
    """The LED's decay in each state of `point`."""
    unstated = np.zeros_like(tests.alpha_per_h)
    tested_c, tested_ma = (unstated if values is None else values for values in (tests.case_c, tests.current_ma))
    # What the test did not state, or what does not apply to a whole product, cannot be interpolated.
    case_c = column(0.0) if tests.case_c is None else point.case_c
    current_ma = point.package_ma if tests.per_package else point.current_ma
    current_ma = column(0.0) if tests.current_ma is None else current_ma
    tolerance_k = inputs.bound("led.level_tolerance_k")

    def blend_at(at_c: Array, at_ma: Array) -> interpolation.Blend:
        return interpolation.blend(tested_c, tested_ma, at_c, at_ma, tolerance_k, tests.method == "tm21-2011")

    def extrapolated(edge: interpolation.Blend) -> LedFit:
        stated_ma = None if tests.current_ma is None else current_ma
        faster = beyond_test(inputs, edge.case_c, edge.current_ma, case_c, stated_ma)
        fit = _interpolated(tests, edge)
        # An LED that did not fade in its test still does beyond it.
        added_per_h = np.maximum(fit.alpha_per_h, inputs.constants["led.alpha_floor_per_h"]) * (faster - 1)
        return replace(
            fit,
            alpha_per_h=fit.alpha_per_h + added_per_h,
            unit_sd_per_h=fit.unit_sd_per_h * faster,
            fit_sd_per_h=fit.fit_sd_per_h * faster,
        )

    blend = blend_at(case_c, current_ma)
    inside = _interpolated(tests, blend)
    if blend.tested.all():
        return inside
    # Hot tests often stop at lower currents, so there are two ways out of the tested range: from the hottest
    # test, and from the hottest one that reached this current. The worse stands.
    held_ma = np.minimum(current_ma, tested_ma.max())
    held_c = np.minimum(case_c, np.where(tested_ma >= held_ma[..., None], tested_c, -np.inf).max(axis=-1))
    one, other = extrapolated(blend), extrapolated(blend_at(held_c, held_ma))
    outside = _where(one.alpha_per_h >= other.alpha_per_h, one, other)
    return replace(_where(blend.tested, inside, outside), tested=blend.tested)


def _where(condition: NDArray[np.bool_], one: LedFit, other: LedFit) -> LedFit:
    """`one` in the states where the condition holds, and `other` in the rest."""
    names = [field.name for field in fields(LedFit) if field.name != "stretches"]
    return LedFit(
        **{name: np.where(condition, getattr(one, name), getattr(other, name)) for name in names},
        stretches=[np.where(condition, *pair) for pair in zip(one.stretches, other.stretches, strict=True)],
    )


def beyond_test(inputs: Inputs, edge_c: Array, edge_ma: Array, case_c: Array, current_ma: Array | None) -> Array:
    """How much faster an LED ages than at the edge, the nearest point that its tests cover."""
    constants = inputs.constants
    phi_k = constants["led.beyond_test_ev"] / constants["physics.boltzmann_ev_per_k"]
    faster = acceleration.arrhenius(edge_c, np.maximum(case_c, edge_c), phi_k)
    if current_ma is None:
        return faster
    return faster * (current_ma / edge_ma) ** constants["led.beyond_test_current_exponent"]


def _interpolated(tests: LedTests, blend: interpolation.Blend) -> LedFit:
    alpha_per_h = blend.arrhenius(tests.alpha_per_h)
    log_b = np.log(blend.geometric(tests.B) if tests.method == "tm21-2011" else blend.linear(tests.B))
    stretches = []
    if tests.reached_h.any():
        stretches = led_readings.stretches(tests, blend, alpha_per_h, log_b, catalog.value("led.settle_h"))
    return LedFit(
        alpha_per_h=alpha_per_h,
        unit_sd_per_h=blend.linear(tests.unit_sd_per_h),
        fit_sd_per_h=blend.linear(tests.fit_sd_per_h),
        log_b=log_b,
        test_h=blend.linear(tests.test_h),
        cap_h=np.where(blend.used, tests.cap_h, np.inf).min(axis=-1),
        bound_weight=blend.linear(tests.is_bound),
        stretches=stretches,
        tested=blend.tested,
    )
