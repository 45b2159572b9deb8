"""The recommended color forecast in words and tables."""

import numpy as np

from dst import catalog, wording
from dst.arrays import Values
from dst.fitting.color import ColorAnalysis, ColorForecast, ConditionColor
from dst.fitting.color.path import METHOD_NAMES, STEPS
from dst.report.blocks import Table
from dst.report.forecast import for_test, held_sentence

FORECAST = "Recommended forecast"
TRACK_RECORD = (
    "This forecast has been checked on simulated paths and on only one real test. A stage of shift that has not begun "
    "cannot be foreseen; the interval allows for a slow one."
)


def life_text(forecast: ColorForecast | None, step: str) -> str:
    """CS4 or CS7 with its 90 % interval, for a table."""
    if forecast is None:
        return "too few readings"
    life_h = forecast.life(step).life_h
    if step in forecast.readings.crossed_h:
        return f"{wording.hours(life_h)} (measured)"
    if life_h is None:
        return f"no drift toward it ({interval_text(forecast, step)})"
    return f"{wording.hours(life_h)}{'*' if life_h > forecast.evidence_h else ''} ({interval_text(forecast, step)})"


def interval_text(forecast: ColorForecast, step: str) -> str:
    """The 90 % interval of CS4 or CS7."""
    _, low_h, high_h = forecast.life(step)
    low = wording.hours(low_h, never="1,000,000 h")
    return f"{low} or more" if high_h is None else f"{low.removesuffix(' h')} to {wording.hours(high_h)}"


def shift_sentence(result: ConditionColor, at_h: float) -> str:
    """Δu′v′ at one age."""
    forecast = result.forecast
    if not forecast:
        return ""
    shift, low, high = forecast.band(at_h)
    verb = "the readings show" if at_h <= forecast.test_h else "expect"
    estimate = _rounded(shift, forecast)
    about = "" if estimate.startswith("over") else "about "
    text = f"After {at_h:,.0f} h, {verb} a Δu′v′ of {about}{estimate}, with a 90 % interval of {_span(low, high, forecast)}."
    if at_h > forecast.evidence_h:
        text += f" That is beyond the evidence, which ends at {forecast.evidence_h:,.0f} h."
    if shift > catalog.value("color_fit.forecast.least_final_size") and at_h > forecast.test_h:
        text += " The estimate assumes no final size, but published shifts leveled off between 0.010 and 0.031."
    return text


def basis_sentence(result: ConditionColor) -> str:
    """What the forecast rests on."""
    forecast = result.forecast
    if not forecast:
        return ""
    motion = forecast.motion
    text = f"The color has shifted {result.readings.length[-1]:.4f} in {forecast.test_h:,.0f} h. From {motion.from_h:,.0f} h on"
    if not forecast.is_moving:
        return f"{text} it moved no more than the scatter of the readings."
    text += f" it moved {1000 * motion.speed:.5f} each 1,000 h"
    if abs(motion.bend) < 0.2:
        return f"{text}, and the forecast keeps about that speed."
    if motion.bend > 0:
        return f"{text} and was speeding up. The forecast expects it to go on speeding up."
    return f"{text} and was slowing down. The forecast counts on only part of that slowing."


def design_sentence(analysis: ColorAnalysis) -> str:
    """What a design does with the forecasts."""
    if len(analysis.conditions) == len({result.condition.name for result in analysis.conditions}):
        return "The forecast and its interval enter the design's color life and its range. One test cannot show how temperature and current change the shift."
    return "A design interpolates between the tests to its own case temperature and current, and their intervals enter its ranges."


def forecast_table(analysis: ColorAnalysis, at_h: float | None = None) -> Table:
    """Every condition's forecast: Δu′v′ at `at_h` where that is given, and CS4 and CS7."""
    rows = [
        (
            result.condition.label,
            f"{result.readings.length[-1]:.4f} at {result.readings.test_h:,.0f} h",
            *([] if at_h is None else [_shift_text(result.forecast, at_h)]),
            *(life_text(result.forecast, step) for step in STEPS),
        )
        for result in analysis.conditions
    ]
    columns = ("Condition", "Δu′v′ so far", *([] if at_h is None else [f"At {at_h:,.0f} h"]), *STEPS)
    return Table("The forecast for every test, with its 90 % interval (* beyond the evidence)", columns, rows)


def backtest_table(*results: ConditionColor) -> Table:
    """How far each method missed the last hidden reading, over the conditions that have one."""
    misses: dict[str, list[float]] = {}
    for result in results:
        if result.hidden and result.forecast:
            at_h, read = result.hidden.test_h, result.hidden.length[-1]
            shifts = {FORECAST: result.forecast.shift(at_h)}
            shifts |= {METHOD_NAMES[method]: fit.length(at_h) for method, fit in result.fits.items() if fit.terms}
            for name, shift in shifts.items():
                misses.setdefault(name, []).append(float(shift - read))
    if len(results) == 1:
        rows = [(name, f"{abs(miss):.4f} too {'large' if miss > 0 else 'small'}") for name, (miss,) in misses.items()]
        return Table(f"Misses {for_test(results[0].condition)}, in Δu′v′", ("Method", "At the last reading"), rows)
    means = [(name, str(len(each)), f"{np.abs(each).mean():.4f}") for name, each in misses.items()]
    return Table("Mean misses over the conditions, in Δu′v′", ("Method", "Conditions", "At the last reading"), means)


def backtest_sentence(*results: ConditionColor) -> str:
    """How often the interval held the hidden readings; empty when none is hidden."""
    return held_sentence(result.inside() for result in results)


def _shift_text(forecast: ColorForecast | None, at_h: float) -> str:
    if forecast is None:
        return "–"
    shift, low, high = forecast.band(at_h)
    return f"{_rounded(shift, forecast)}{'*' if at_h > forecast.evidence_h else ''} ({_span(low, high, forecast)})"


def _span(low: Values, high: Values, forecast: ColorForecast) -> str:
    ends = dict.fromkeys(_rounded(end, forecast) for end in (low, high))
    return " to ".join(ends)


def _rounded(shift: Values, forecast: ColorForecast) -> str:
    """A forecast Δu′v′, to two figures at most. Far above what was published or read, only "over" is known."""
    most = max(catalog.value("color_fit.forecast.largest_final_size"), 2 * forecast.readings.length.max())
    if shift > most:
        return f"over {most:.2g}"
    return f"{shift:.4f}" if shift < 0.01 else f"{shift:.3f}" if shift < 0.1 else f"{shift:.2f}"
