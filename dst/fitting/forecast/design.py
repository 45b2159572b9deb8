"""From a flux forecast to the LED of a design, which holds its level and rate, with the interval as a normal spread."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from dst.design import MeasuredLed
from dst.fitting.forecast.recommended import Z_90
from dst.fitting.forecast.study import FluxFits, FluxStudy
from dst.fitting.tm21 import Tm21Run, unit_spread
from dst.fitting.tm21.design import measured_led, reached_levels_h
from dst.fitting.tm21.operating import placed_conditions
from dst.models.timeline import HORIZON_H

_NEAREST_MATCH, _FARTHEST_MATCH = 1.5, 6.0  # in test lengths
_LEAST_FLUX = 1e-12


@dataclass(frozen=True)
class SteadyForecast:
    """The steady decay that leaves the last reading with a forecast and meets it again at `match_h`."""

    alpha_per_h: float
    B: float
    sd_per_h: float  #: reaches the dim end of the forecast's interval at `match_h`
    match_h: float  #: the forecast's L70, kept between 1.5 and 6 test lengths
    largest_gap: float  #: the most that it strays from the forecast up to `match_h`; negative when it is dimmer


def steady_forecast(fits: FluxFits) -> SteadyForecast:
    """One condition's forecast as a design holds it. The two differ only above 100 %, since a design counts no gain."""
    forecast = fits.forecast
    test_h, start = forecast.test_h, math.exp(-forecast.trend.loss)
    life_h = forecast.life(70).life_h or math.inf
    match_h = min(max(life_h, _NEAREST_MATCH * test_h), _FARTHEST_MATCH * test_h, HORIZON_H)
    ahead_h = max(match_h - test_h, 1.0)
    flux, low, _ = (max(float(end), _LEAST_FLUX) for end in forecast.band(match_h))
    alpha_per_h = forecast.rate_per_h
    b = start * math.exp(min(alpha_per_h * test_h, 50.0))
    hours = np.linspace(min(test_h + 1, match_h), match_h, 100)
    gaps = np.minimum(start * np.exp(-alpha_per_h * (hours - test_h)), 1.0) - forecast.flux(hours)
    return SteadyForecast(
        alpha_per_h=alpha_per_h,
        B=b,
        sd_per_h=math.log(flux / low) / (Z_90 * ahead_h),
        match_h=match_h,
        largest_gap=float(gaps[np.abs(gaps).argmax()]),
    )


def to_design_led(study: FluxStudy) -> MeasuredLed:
    """The forecasts of all the conditions, as parameters that a design can hold and interpolate."""
    results = tuple(fits.tm21 for fits in study.conditions)
    placed = placed_conditions(
        Tm21Run(name=study.name, method="tm21-2021", conditions=results, cautions=(), remarks=())
    )
    kept = [fits for fits in study.conditions if fits.tm21 in placed]
    steadies = [steady_forecast(fits) for fits in kept]
    caveats = [
        "The LED's lumen maintenance is a forecast for planning. It is not a TM-21 figure and must not be quoted as one."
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
        "reached_h": reached_levels_h(result),
        "window_h": result.test_h,  # the curve holds only from the last reading on
    }
