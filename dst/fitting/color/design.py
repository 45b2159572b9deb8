"""From the color forecasts of a report to the color of a design's LED: a table for each test condition."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from dst import wording
from dst.design import MeasuredColor
from dst.design.validation import validate
from dst.fitting.caveats import as_caveats, as_name
from dst.fitting.color.forecast import ColorForecast, forecast_tests, has_shifted_more, is_milder
from dst.fitting.color.kinetic import fit_curve
from dst.fitting.color.modes import classify
from dst.fitting.color.path import STEPS, ColorReadings
from dst.measurements.lm80 import Condition, DataSet
from dst.models.timeline import HORIZON_H

_KNOTS_IN_TEST = 11
_MULTIPLES = (1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 6)  # of the test length; from 3 on, the paths are nearly straight
Test = tuple[Condition, ColorForecast]


def design_color(data: DataSet, group: str | None = None) -> MeasuredColor | None:
    """The report's color forecasts, for a design's `led.measured_color`; None where it has too little color data.

    `group` names the product to take from a report that holds several; without it, the first is taken.

    >>> from dst.readers.lm80 import load_lm80
    >>> color = design_color(load_lm80("examples/data/simulated_color_lm80.csv"))
    >>> color.method, len(color.conditions), color.mode
    ('forecast', 5, 'CSM-1')
    """
    tests = [(condition, readings) for condition in data.conditions if (readings := ColorReadings.of(condition))]
    return measured_color(data.name, forecast_tests(tests), group)


def measured_color(name: str, tests: Sequence[Test], group: str | None = None) -> MeasuredColor | None:
    """The forecasts of one product's tests, with their intervals, as a design holds them."""
    if group is None and tests:
        group = tests[0][0].name
    own = [test for test in tests if test[0].name == group]
    if not own:
        return None
    placed = _placed(own)
    _, farthest = max(placed, key=lambda test: test[1].readings.length[-1])
    curve = fit_curve(farthest.readings)
    saved = {
        "name": as_name(", ".join(filter(None, (group, name)))) or "Measured color",
        "method": "forecast",
        "conditions": [_table(test, placed) for test in placed],
        "angle_deg": _angle_deg(farthest),
        "direction_known": farthest.readings.direction_known,
        "mode": classify(farthest.readings, curve.terms, curve.noise).mode if curve else None,
        "test_h": min(forecast.test_h for _, forecast in placed),
        "caveats": as_caveats(_caveats(own, placed)),
    }
    return validate(MeasuredColor, saved, "color forecast")


def _placed(tests: list[Test]) -> list[Test]:
    """The tests that can be interpolated between. Where none states its temperature, the one that shifts soonest."""
    with_case = [test for test in tests if test[0].case_c is not None]
    with_both = [test for test in with_case if test[0].current_ma is not None]
    return with_both or with_case or [min(tests, key=lambda test: test[1].life().life_h or math.inf)]


def _table(test: Test, tests: list[Test]) -> dict[str, Any]:
    """One test's forecast, raised to that of any milder test, so that a hotter design never keeps its color longer."""
    condition, forecast = test
    forecasts = [forecast, *(other for milder, other in tests if is_milder(milder, condition))]
    read_h = forecast.readings.hours
    knots_h = [
        *read_h[np.linspace(0, len(read_h) - 1, _KNOTS_IN_TEST).round().astype(int)],
        *(forecast.test_h * multiple for multiple in _MULTIPLES),
        *(life_h for step in STEPS for life_h in forecast.life(step) if life_h),
        HORIZON_H,
    ]
    hours = np.unique(np.minimum(np.round(knots_h), HORIZON_H))
    shift, low, high = np.max([each.band(hours) for each in forecasts], axis=0).round(6).tolist()
    return {
        "case_c": condition.case_c,
        "current_ma": condition.current_ma,
        "hours": hours.tolist(),
        "shift": shift,
        "low": low,
        "high": high,
    }


def _angle_deg(forecast: ColorForecast) -> float | None:
    """Where the color point lies at CS7, or else at the end of the evidence, from the +u′ axis."""
    if not forecast.readings.direction_known:
        return None
    du, dv = forecast.path(min(forecast.life().life_h or math.inf, forecast.evidence_h))
    return round(math.degrees(math.atan2(dv, du)) % 360, 1)


def _caveats(tests: list[Test], placed: list[Test]) -> list[str]:
    caveats = []
    if unplaced := len(tests) - len(placed):
        caveats.append(f"Color tests that do not state their temperature or current ({unplaced}) are left out.")
    lagging = [
        condition.label
        for condition, forecast in placed
        if any(is_milder(milder, condition) and has_shifted_more(other, forecast) for milder, other in placed)
    ]
    if lagging:
        caveats.append(
            f"The color shifted less at {wording.listing(lagging)} than in a milder test. The design takes the larger shift."
        )
    return caveats
