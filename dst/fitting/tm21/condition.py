"""The TM-21 fit of one test condition."""

import math
from dataclasses import dataclass

from dst import catalog
from dst.errors import InputError
from dst.fitting.flux_series import FluxSeries, flux_series
from dst.fitting.tm21 import rules
from dst.fitting.tm21.life import Curve
from dst.measurements.lm80 import Condition
from dst.models.flux_curves import LogLine, first_reached_h, fit_log_line

_LARGEST_LOG_B = 50.0


@dataclass(frozen=True, eq=False, repr=False)
class ConditionResult(Curve):
    """The curve of one test condition, with its readings and the fit as it was before any floor."""

    series: FluxSeries
    start: int  #: the index of the first reading in the fit window
    fit: LogLine
    failures: int

    @property
    def window_h(self) -> tuple[float, float]:
        """The first and last reading in the fit."""
        return float(self.series.hours[self.start]), self.test_h

    @property
    def floored(self) -> bool:
        """Whether TM-21-21's slowest allowed decay took the place of the fitted one."""
        return self.alpha_per_h > self.fit.alpha_per_h

    def _life_h(self, level: float) -> tuple[float | None, bool]:
        reached_h = first_reached_h(self.series.hours, self.series.mean, level)
        return super()._life_h(level) if reached_h is None else (reached_h, True)


def fit_condition(
    condition: Condition, method: rules.Method = "tm21-2021", units: int | None = None
) -> ConditionResult:
    """Fit one condition, whether or not it conforms. `units` replaces the file's count of units put on test."""
    rules.check_method(method)
    if units is not None and units < 1:
        raise InputError(f"The number of units must be at least 1, not {units}.")
    series = flux_series(condition)
    if series is None:
        raise InputError(f"There are no flux readings after 0 h ({condition.label}). Add lumen maintenance readings.")
    start = rules.window_start(series.hours, method)
    fit = fit_log_line(series.hours[start:], series.mean[start:])
    if abs(fit.log_b) > _LARGEST_LOG_B:
        raise InputError(f"The flux changes too abruptly to fit ({condition.label}). Check the last readings.")

    alpha_per_h, b = fit.alpha_per_h, math.exp(fit.log_b)
    floor_per_h = catalog.value("led.alpha_floor_per_h")
    if method == "tm21-2021" and alpha_per_h < floor_per_h:
        alpha_per_h = floor_per_h
        b = float(series.mean[-1]) * math.exp(min(floor_per_h * series.test_h, _LARGEST_LOG_B))

    tested = next((count for count in (units, condition.units, len(condition.unit_ids)) if count), None)
    failures = max(condition.failures, series.lost)
    finished = None if tested is None else max(tested - failures, 0)
    return ConditionResult(
        name=condition.name,
        method=method,
        case_c=condition.case_c,
        current_ma=condition.current_ma,
        units=finished,
        test_h=series.test_h,
        alpha_per_h=alpha_per_h,
        B=b,
        cap_h=rules.cap_h(series.test_h, finished, method),
        problems=tuple(rules.problems(series.hours, finished, method)),
        series=series,
        start=start,
        fit=fit,
        failures=failures,
    )
