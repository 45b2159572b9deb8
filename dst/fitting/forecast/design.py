"""From a flux forecast to the LED of a design, which holds it as one steady rate with a normal spread."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from dst import catalog
from dst.design import MeasuredLed
from dst.fitting.forecast.recommended import Z_90
from dst.fitting.forecast.study import FluxFits, FluxStudy
from dst.fitting.tm21 import Tm21Run, unit_spread
from dst.fitting.tm21.design import measured_led
from dst.fitting.tm21.operating import placed_conditions
from dst.models.timeline import HORIZON_H

_NEAREST_MATCH, _FARTHEST_MATCH = 1.5, 6.0  # in test lengths
_LEAST_FLUX = 1e-12


@dataclass(frozen=True)
class SteadyForecast:
    """The steady decay that leaves the last reading with a forecast and meets it again at `match_h`."""

    alpha_per_h: float
    B: float
    sd_per_h: float  #: gives the forecast's interval its width at `match_h`
    match_h: float  #: the forecast's L70, kept between 1.5 and 6 test lengths
    largest_gap: float  #: the most that it strays from the forecast up to `match_h`; negative when it is dimmer


def steady_forecast(fits: FluxFits) -> SteadyForecast:
    """The nearest that a design can come to one condition's forecast."""
    forecast = fits.forecast
    test_h, start = forecast.test_h, math.exp(-forecast.trend.loss)
    life_h = forecast.life(70).life_h or math.inf
    match_h = min(max(life_h, _NEAREST_MATCH * test_h), _FARTHEST_MATCH * test_h, HORIZON_H)
    ahead_h = max(match_h - test_h, 1.0)
    flux, low, high = (max(float(end), _LEAST_FLUX) for end in forecast.band(match_h))
    alpha_per_h = max(math.log(start / flux) / ahead_h, catalog.value("led.alpha_floor_per_h"))
    b = start * math.exp(min(alpha_per_h * test_h, 50.0))
    hours = np.linspace(min(test_h + 1, match_h), match_h, 100)
    gaps = np.minimum(start * np.exp(-alpha_per_h * (hours - test_h)), 1.0) - forecast.flux(hours)
    sd_per_h = math.log(high / low) / (2 * Z_90 * ahead_h)
    return SteadyForecast(alpha_per_h, b, sd_per_h, match_h, float(gaps[np.abs(gaps).argmax()]))


def to_design_led(study: FluxStudy) -> MeasuredLed:
    """The forecasts of all the conditions, as parameters that a design can hold and interpolate."""
    placed = placed_conditions(Tm21Run(study.name, "tm21-2021", tuple(f.tm21 for f in study.conditions), (), ()))
    kept = [fits for fits in study.conditions if fits.tm21 in placed]
    steadies = [steady_forecast(fits) for fits in kept]
    gap = max(abs(steady.largest_gap) for steady in steadies)
    caveats = [
        "The design holds the forecast as one steady rate after the test. Up to the time at which the two are "
        f"matched, that strays from the forecast by at most {100 * gap:.1f} points of flux."
    ]
    conditions = [_condition(fits, steady) for fits, steady in zip(kept, steadies, strict=True)]
    return measured_led(study.name, caveats, method="forecast", conditions=conditions)


def _condition(fits: FluxFits, steady: SteadyForecast) -> dict[str, Any]:
    result, spread = fits.tm21, unit_spread(fits.tm21)
    return {
        "case_c": result.case_c,
        "current_ma": result.current_ma,
        "alpha_per_h": steady.alpha_per_h,
        "B": steady.B,
        "test_h": result.test_h,
        "cap_h": min(fits.forecast.checked_h, result.evidence_h),
        "units": result.units or None,
        "unit_sd_per_h": spread.sd_per_h if spread else None,
        "fit_sd_per_h": steady.sd_per_h,
    }
