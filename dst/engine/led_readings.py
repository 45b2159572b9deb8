"""Where a test itself reached L90, L80 or L70, TM-21 goes by its readings and not by the fitted curve.

The curve is kept, and the LED's clock is bent so that it passes each of these levels at TM-21's time.
"""

import numpy as np

from dst.arrays import Array, Values
from dst.design.measured import REACHED_LEVELS_PCT
from dst.engine.led_tests import LedTests
from dst.models.interpolation import Blend
from dst.models.lumen import Decay
from dst.models.timeline import HORIZON_H, Clock

_LOSSES = -np.log(np.array(REACHED_LEVELS_PCT) / 100)


def _curve_h(alpha_per_h: Values, log_b: Values, loss: float, settle_h: Values) -> Array:
    """When the curve, with B phased in over `settle_h`, has lost `loss`."""
    alpha_per_h = np.maximum(alpha_per_h, 1e-12)
    settled_h = (loss + log_b) / alpha_per_h
    early_h = loss / np.maximum(alpha_per_h - log_b / settle_h, 1e-12)
    return np.clip(np.where(settled_h > settle_h, settled_h, early_h), 1e-3, HORIZON_H)


def stretches(tests: LedTests, blend: Blend, alpha_per_h: Array, log_b: Array, settle_h: float) -> list[Array]:
    """For each level, TM-21's life over the curve's. Between tests it takes the curve, except before the fit window."""
    opens_h = np.where(blend.used, tests.window_h, 0.0).max(axis=-1)
    is_one_test = blend.used.sum(axis=-1) == 1
    # A forecast's B is phased in over its whole test.
    own_settle_h = tests.test_h if tests.method == "forecast" else settle_h
    blend_settle_h = blend.linear(tests.test_h) if tests.method == "forecast" else settle_h
    found = []
    for loss, reached_h in zip(_LOSSES, tests.reached_h.T, strict=True):
        curve_h = _curve_h(alpha_per_h, log_b, loss, blend_settle_h)
        own_h = np.where(reached_h > 0, reached_h, _curve_h(tests.alpha_per_h, np.log(tests.B), loss, own_settle_h))
        by_readings = (blend.used & (reached_h > 0)).any(axis=-1) & (is_one_test | (curve_h < opens_h))
        found.append(np.where(by_readings, 1 / blend.arrhenius(1 / own_h) / curve_h, 1.0))
    return found


def readings_clock(curve: Decay, stretch_by_level: list[Array]) -> Clock:
    """The clock by which `curve` passes each level after that level's stretch of its own time."""
    on_curve = [_curve_h(curve.mean_per_h, curve.log_b, loss, curve.settle_h) for loss in _LOSSES]
    actual: list[Array] = [hours * stretch for hours, stretch in zip(on_curve, stretch_by_level, strict=True)]
    if np.any(curve.known_h):
        on_curve, actual = _on_time_at(np.asarray(curve.known_h), on_curve, actual)
    columns = np.broadcast_arrays(0.0, *on_curve, 0.0, *actual)
    curve_h, starts_h = np.hsplit(np.hstack(columns), 2)
    starts_h = np.maximum.accumulate(starts_h, axis=1)
    paces = np.diff(curve_h) / np.maximum(np.diff(starts_h), 1.0)
    return Clock(starts_h, np.hstack([paces, np.ones((len(paces), 1))]))


def _on_time_at(test_h: Array, on_curve: list[Array], actual: list[Array]) -> tuple[list[Array], list[Array]]:
    """A forecast starts from its last reading, so its clock is bent only inside the test, and is right at its end."""
    bent = [test_h]
    for curve_h, actual_h in zip(reversed(on_curve), reversed(actual), strict=True):
        # A stage of the clock lasts at least an hour.
        bent.insert(0, np.where(curve_h < test_h, np.minimum(actual_h, bent[0] - 1), test_h))
    return [*(np.minimum(curve_h, test_h) for curve_h in on_curve), test_h], bent
