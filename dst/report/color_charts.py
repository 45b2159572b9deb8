"""The charts of one condition's color."""

import numpy as np

from dst import wording
from dst.arrays import Array
from dst.fitting.color import ConditionColor
from dst.fitting.color.path import METHOD_NAMES, STEPS, ColorFit, step_limit
from dst.fitting.tm21 import ConditionResult
from dst.models.color import direction
from dst.report.blocks import Figure
from dst.report.charts import BLUE, GRAY, GREEN, ORANGE, PURPLE
from dst.report.xy_chart import Axis, hours_to, xy_chart

_COLORS = {"kinetic": BLUE, "dca": PURPLE, "line": GREEN}
_READINGS = "Readings"
_HEADINGS_DEG = {"red": 10, "yellow": 70, "green": 170, "blue": 250}
_MOST_POINTS = 300


def _end_h(result: ConditionColor) -> float:
    test_h = result.readings.test_h
    latest_h = max((fit.life_h["CS7"] or 0 for fit in result.fits.values()), default=0) or result.evidence_h
    return wording.significant(float(np.clip(1.2 * latest_h, 1.5 * test_h, 6 * test_h)))


def _drawn(result: ConditionColor, end_h: float) -> dict[ColorFit, Array]:
    """The hours over which to draw each method that has a fit."""
    starts_h = {"kinetic": 0.0, "dca": result.readings.test_h, "line": result.readings.test_h + 1}
    return {fit: np.linspace(starts_h[method], end_h, 120) for method, fit in result.fits.items() if fit.terms}


def _shown(result: ConditionColor) -> slice:
    return slice(None, None, 1 + len(result.readings.hours) // _MOST_POINTS)


def _colors(drawn: dict[ColorFit, Array]) -> list[str]:
    return [*(_COLORS[fit.method] for fit in drawn), GRAY]


def shift_figure(result: ConditionColor) -> Figure:
    """Δu′v′ over time: the readings and each method."""
    readings, end_h, shown = result.readings, _end_h(result), _shown(result)
    drawn = _drawn(result, end_h)
    chart = xy_chart(
        hours_to(end_h),
        Axis("Color shift Δu′v′", ".4~f", (0.0, max(0.01, round(1.25 * float(readings.length.max()), 3)))),
        {METHOD_NAMES[fit.method]: (hours, fit.length(hours)) for fit, hours in drawn.items()},
        {_READINGS: (readings.hours[shown], readings.length[shown])},
        colors=_colors(drawn),
        limits={step: step_limit(step) for step in STEPS},
        shaded=(readings.test_h, "past the test"),
    )
    return Figure("Color shift over time", chart, "The points are the mean of the units.")


def plane_figure(result: ConditionColor) -> Figure:
    """The path in the u′v′ plane. The data must give a direction."""
    readings, drawn, shown = result.readings, _drawn(result, _end_h(result)), _shown(result)
    reach = max(0.01, round(1.25 * float(readings.length.max()), 3))
    circle = np.array(direction(np.linspace(0, 360, 73)))
    chart = xy_chart(
        Axis("Δu′", ".3~f", (-reach, reach)),
        Axis("Δv′", ".3~f", (-reach, reach)),
        {METHOD_NAMES[fit.method]: tuple(fit.at(hours).T) for fit, hours in drawn.items()},
        {_READINGS: tuple(readings.shift[shown].T)},
        colors=_colors(drawn),
        point_labels=[f"{hours:,.0f} h" for hours in readings.hours[shown]],
        guides={step: tuple(step_limit(step) * circle) for step in STEPS},
        texts={name: tuple(0.87 * reach * np.array(direction(deg))) for name, deg in _HEADINGS_DEG.items()},
        square=True,
    )
    return Figure("Path of the color", chart, "It starts at the center. The circles are the limits 0.004 and 0.007.")


def race_figure(result: ConditionColor, flux: ConditionResult, lumen_pct: float) -> Figure:
    """Light and color on one time axis, each as a share of its limit."""
    readings, limit, allowed, shown = result.readings, step_limit("CS7"), 1 - lumen_pct / 100, _shown(result)
    light_h = flux.life(lumen_pct).calculated_h or np.inf
    end_h = max(_end_h(result), wording.significant(min(1.15 * light_h, 6 * flux.test_h)))
    drawn, flux_h = _drawn(result, end_h), np.linspace(flux.window_h[0], end_h, 60)
    light, color = "Light lost, TM-21", f"Color, {METHOD_NAMES['kinetic']}"
    lines = {f"Color, {METHOD_NAMES[fit.method]}": (hours, fit.length(hours) / limit) for fit, hours in drawn.items()}
    chart = xy_chart(
        hours_to(end_h),
        Axis("Share of the limit used", ".0%", (-0.1, 1.3)),
        {light: (flux_h, (1 - flux.flux(flux_h)) / allowed), **lines},
        {
            light: (flux.series.hours[shown], (1 - flux.series.mean[shown]) / allowed),
            color: (readings.hours[shown], readings.length[shown] / limit),
        },
        colors=[ORANGE, *_colors(drawn)],
        limits={f"L{lumen_pct:g} and CS7": 1.0},
        shaded=(readings.test_h, "past the test"),
    )
    caption = (
        f"100 % is a loss of {100 - lumen_pct:g} % of the light, or a color shift of {limit:g}. The curve that reaches "
        "the dashed line first fails first. The light curve is the calculated one; the TM-21 page says what may be reported."
    )
    return Figure("Which fails first, light or color?", chart, caption)
