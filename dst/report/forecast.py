"""A flux forecast in words and tables, kept apart from the reportable TM-21 figure."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dst import wording
from dst.fitting.forecast.design import steady_forecast
from dst.fitting.forecast.recommended import Interval
from dst.fitting.forecast.study import DOUBLE, FORECAST, KALMAN, STRETCHED, TM21, FluxFits, FluxStudy
from dst.measurements.lm80 import Condition
from dst.report.blocks import Answer, Block, Bullets, Table
from dst.report.tm21_units import rate_text

NOT_TM21 = (
    "A forecast is a best estimate for your own planning. It is not a TM-21 figure and must not be quoted as one."
)
TRACK_RECORD = (
    "On seven product families, each left out in turn, it erred 8 to 12 % less than TM-21-21 overall, but it was the "
    "worse of the two on tests longer than 6,000 h. Its interval held 89 % of later readings, but only 59 % on two of the families."
)
METHOD_IDEAS = {
    FORECAST: "The Kalman filter's level and rate, with a slowest decay, and an interval that was set on real tests.",
    TM21: "One steady rate, fitted to the later readings. The only method whose result may be reported.",
    STRETCHED: "One curve through all the readings; β below 1 slows down, and above 1 speeds up.",
    DOUBLE: "A burn-in that levels off, times one steady decay (RTI).",
    KALMAN: "Follows the level and the rate reading by reading, then carries on at the last rate.",
}


def for_test(condition: Condition) -> str:
    """Such as 'at 85 °C', or 'for Maker A, 85 °C'."""
    if condition.name:
        return f"for {condition.label}"
    return "in this test" if condition.case_c is None and condition.current_ma is None else f"at {condition.label}"


def headline(fits: FluxFits, at_h: float) -> str:
    """The answer in one sentence."""
    flux, low, high = map(float, fits.forecast.band(at_h))
    verb = "the readings show" if at_h <= fits.forecast.test_h else "expect"
    digits = 1 if high - low < 0.05 else 0
    text = (
        f"After {at_h:,.0f} h {for_test(fits.condition)}, {verb} a lumen maintenance of about {wording.percent(flux, digits)}, with a 90 % "
        f"interval of {_range(low, high, digits)}."
    )
    if at_h > fits.forecast.checked_h:
        text += f" That is beyond the evidence, which ends at {fits.forecast.checked_h:,.0f} h."
    return text


def life_sentence(fits: FluxFits, lumen_pct: float = 70) -> str:
    """When the forecast reaches a level, and what TM-21 reports for it."""
    life, checked_h = fits.forecast.life(lumen_pct), fits.forecast.checked_h
    if life.life_h is not None and life.life_h <= fits.forecast.test_h:
        ours = f"The readings fell to {lumen_pct:g} % at about {wording.hours(life.life_h)}."
    elif life.life_h is None:
        ours = f"The forecast does not fall to {lumen_pct:g} %{_low_end(life)}."
    else:
        beyond = ", beyond the evidence" if life.life_h > checked_h else ""
        ours = f"The forecast falls to {lumen_pct:g} % at about {_interval(life)}{beyond}."
    reported = fits.tm21.life(lumen_pct)
    if reported.reported_h is None:
        return f"{ours} TM-21-21 gives no reportable life for this test."
    return f"{ours} The reportable TM-21-21 figure is {reported.reported}."


def basis_sentence(fits: FluxFits) -> str:
    """The rate that the forecast holds, beside TM-21's."""
    forecast = fits.forecast
    rate = wording.decay_rate(forecast.rate_per_h)
    if forecast.trend.rate_per_h < forecast.rate_per_h:
        text = f"The readings show little or no decay at their end, so the forecast takes its slowest rate, {rate}."
    else:
        text = f"By the last reading the flux is falling by {rate}, and the forecast holds that rate."
    return f"{text} TM-21-21 takes {wording.decay_rate(fits.tm21.alpha_per_h)}."


def forecast_table(study: FluxStudy, at_h: float) -> Table:
    """Every condition's forecast, with the TM-21 curve beside it."""
    rows = []
    for fits in study.conditions:
        flux, low, high = map(float, fits.forecast.band(at_h))
        best = _starred(flux, at_h > fits.forecast.checked_h)
        tm21 = _starred(float(fits.tm21.flux(at_h)), at_h > fits.tm21.evidence_h)
        rows.append((fits.condition.label, f"{fits.forecast.test_h:,.0f} h", best, _range(low, high, 1), tm21))
    columns = ("Condition", "Readings to", "Forecast", "90 % interval", "TM-21-21 curve")
    return Table(f"Lumen maintenance after {at_h:,.0f} h (* beyond the evidence)", columns, rows)


def methods_table(fits: FluxFits, at_h: float, lumen_pct: float = 70) -> Table:
    """What each method says, how well it fits, and its parameters."""
    residuals, parameters, rows = fits.residuals(), _parameters(fits), []
    lives_h = fits.lives_h(lumen_pct)
    for name, curve in fits.curves.items():
        scatter = f"{100 * np.sqrt(np.mean(residuals[name][1] ** 2)):.2f}" if name in residuals else "-"
        flux = wording.percent(float(curve.flux(at_h)), 1)
        rows.append((name, flux, wording.hours(lives_h[name]), scatter, parameters[name]))
    columns = (
        "Method",
        f"Lumen maintenance at {at_h:,.0f} h",
        f"L{lumen_pct:g}",
        "Typical residual (points)",
        "Parameters",
    )
    return Table(f"The methods {for_test(fits.condition)}: calculated values, none of them reportable", columns, rows)


def remaining_life_sentence(fits: FluxFits, lumen_pct: float = 70) -> str:
    """The Kalman filter's remaining life."""
    if fits.kalman is None:
        return "There are too few readings for the Kalman filter to give a remaining life."
    left, test_h = fits.kalman.remaining(lumen_pct), fits.forecast.test_h
    start = f"Remaining life to L{lumen_pct:g} after the {test_h:,.0f} h reading, by the Kalman filter:"
    if left.life_h is None:
        return f"{start} it sees no decay that gets there{_low_end(left)}."
    return f"{start} {_interval(left) if left.life_h else 'none, as the flux is already below that'}."


def backtest_table(study: FluxStudy) -> Table:
    """How each method did on the hidden readings, over all the conditions that have some."""
    scores = [score for fits in study.conditions for score in fits.scores()]
    rows = []
    for method in dict.fromkeys(score.method for score in scores):
        last, overall = np.array([(s.last_error, s.mean_miss) for s in scores if s.method == method]).T * 100
        lean = f"{abs(last.mean()):.2f} too {'bright' if last.mean() > 0 else 'dim'}"
        rows.append((method, str(len(last)), f"{np.abs(last).mean():.2f}", lean, f"{overall.mean():.2f}"))
    columns = ("Method", "Conditions", "Miss at the last reading", "On balance", "Miss over all hidden readings")
    if len(study.conditions) == 1:
        title = f"Misses {for_test(study.conditions[0].condition)}, in points of flux (smaller is better)"
        return Table(title, (columns[0], columns[2], columns[4]), [(row[0], row[3], row[4]) for row in rows])
    return Table("Mean misses over the conditions, in points of flux (smaller is better)", columns, rows)


def backtest_sentence(study: FluxStudy) -> str:
    """How often the interval held the hidden readings; empty when none is hidden."""
    return held_sentence(fits.inside() for fits in study.conditions)


def held_sentence(by_test: Iterable[NDArray[np.bool_]]) -> str:
    """The same for any forecast, from whether its interval holds each hidden reading of each test."""
    inside = np.concatenate(list(by_test))
    held = f"The forecast's 90 % interval holds {np.count_nonzero(inside)} of the {inside.size} hidden readings."
    return held if inside.size else ""


def design_sentence(fits: FluxFits) -> str:
    """How closely a design follows this forecast."""
    steady = steady_forecast(fits)
    text = (
        "A design takes the forecasts of all the tests, interpolated to its own case temperature and current, and "
        "their intervals enter its ranges."
    )
    if steady.largest_gap < -0.0005:
        text += f" It counts no gain above the initial lumens, so it lies up to {-100 * steady.largest_gap:.1f} points lower."
    return text


def summary(study: FluxStudy, at_h: float) -> list[Block]:
    """The answer for the dimmest condition, every condition's forecast, any back-test, and the warnings."""
    dimmest = min(study.conditions, key=lambda fits: float(fits.forecast.flux(at_h)))
    which = f" That is the dimmest of {len(study.conditions)} conditions." if len(study.conditions) > 1 else ""
    return [
        Answer(headline(dimmest, at_h) + which),
        basis_sentence(dimmest),
        f"{NOT_TM21} {TRACK_RECORD}",
        forecast_table(study, at_h),
        backtest_table(study),
        backtest_sentence(study),
        Bullets("Warnings", list(study.warnings(at_h))),
    ]


def to_dict(study: FluxStudy, at_h: float) -> dict[str, Any]:
    """The result as `dst forecast --json` prints it."""
    conditions = [
        {
            "label": fits.condition.label,
            "case_c": fits.condition.case_c,
            "current_ma": fits.condition.current_ma,
            **dict(zip(("flux", "low", "high"), map(float, fits.forecast.band(at_h)), strict=True)),
            "test_h": fits.forecast.test_h,
            "evidence_h": fits.forecast.checked_h,
            "L70": fits.forecast.life(70)._asdict(),
            "methods": {name: float(curve.flux(at_h)) for name, curve in fits.curves.items()},
            "kalman_remaining_L70": fits.kalman.remaining(70)._asdict() if fits.kalman else None,
            "last_hidden_errors": {score.method: score.last_error for score in fits.scores()},
        }
        for fits in study.conditions
    ]
    warnings = list(study.warnings(at_h))
    return {"name": study.name, "at_h": at_h, "conditions": conditions, "note": NOT_TM21, "warnings": warnings}


def _parameters(fits: FluxFits) -> dict[str, str]:
    found = {
        FORECAST: f"held rate {rate_text(fits.forecast.rate_per_h)} per h",
        TM21: f"α {rate_text(fits.tm21.alpha_per_h)}{' (the floor)' if fits.tm21.floored else ''}, B {fits.tm21.B:.4f}",
    }
    if fits.stretched:
        found[STRETCHED] = f"α {rate_text(fits.stretched.alpha)}, β {fits.stretched.beta:.3f}"
    if fit := fits.double:
        found[DOUBLE] = (
            f"α {rate_text(fit.alpha_per_h)}, B {fit.B:.4f}, λ {fit.gain:.4f}, β {rate_text(fit.beta_per_h)}"
        )
    if fits.kalman:
        found[KALMAN] = f"last rate {rate_text(fits.kalman.track.rate_per_h)} per h"
    return found


def _starred(flux: float, is_beyond: bool) -> str:
    return wording.percent(flux, 1) + ("*" if is_beyond else "")


def _range(low: float, high: float, digits: int) -> str:
    return f"{100 * low:.{digits}f} to {wording.percent(high, digits)}"


def _interval(life: Interval) -> str:
    upper = "or more" if life.high_h is None else f"to {wording.hours(life.high_h)}"
    return f"{wording.hours(life.life_h)} (90 % interval: {wording.hours(life.low_h)} {upper})"


def _low_end(life: Interval) -> str:
    return "" if life.low_h is None else f", though the low end of its interval takes only {wording.hours(life.low_h)}"
