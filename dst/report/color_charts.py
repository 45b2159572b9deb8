"""The charts of one condition's color."""

import numpy as np

from dst import wording
from dst.arrays import Array
from dst.fitting.color import ConditionColor
from dst.fitting.color.path import METHOD_NAMES, STEPS, ColorFit, step_limit
from dst.fitting.tm21 import ConditionResult
from dst.models.color import direction
from dst.models.timeline import HORIZON_H
from dst.report.blocks import Figure
from dst.report.charts import BLUE, GRAY, GREEN, ORANGE, PURPLE, RED
from dst.report.color_forecast import FORECAST
from dst.report.xy_chart import Axis, hours_to, xy_chart

_COLORS = {"kinetic": ORANGE, "dca": PURPLE, "line": GREEN}
_READINGS = "Readings"
_HEADINGS_DEG = {"red": 10, "yellow": 70, "green": 170, "blue": 250}
_MOST_POINTS = 300
_HEIGHT = 340


def _end_h(result: ConditionColor) -> float:
    test_h = result.readings.test_h
    latest_h = (result.forecast and result.forecast.life().life_h) or result.evidence_h
    return min(wording.significant(float(np.clip(1.3 * latest_h, 1.5 * test_h, 6 * test_h))), HORIZON_H)


def _drawn(result: ConditionColor, end_h: float) -> dict[ColorFit, Array]:
    """The hours over which to draw each method that has a fit."""
    starts_h = {"kinetic": 0.0, "dca": result.readings.test_h, "line": result.readings.test_h + 1}
    return {fit: np.linspace(starts_h[method], end_h, 120) for method, fit in result.fits.items() if fit.terms}


def _shown(result: ConditionColor) -> slice:
    return slice(None, None, 1 + len(result.readings.hours) // _MOST_POINTS)


def _colors(drawn: dict[ColorFit, Array]) -> list[str]:
    return [*(_COLORS[fit.method] for fit in drawn), GRAY]


def _ahead(result: ConditionColor, end_h: float) -> tuple[Array, Array, Array, Array]:
    """Hours after the test, with the forecast and the ends of its interval; all empty without a forecast."""
    if not result.forecast:
        return (np.empty(0),) * 4
    hours = np.linspace(result.readings.test_h + 1, end_h, 120)
    return hours, *result.forecast.band(hours)


def shift_figure(result: ConditionColor, at_h: float = 0.0, every_method: bool = True) -> Figure:
    """Δu′v′ over time: the readings, the forecast with its interval, and the published methods."""
    readings, hidden, shown = result.readings, result.hidden, _shown(result)
    end_h = min(1.1 * hidden.test_h, HORIZON_H) if hidden else max(_end_h(result), at_h)
    drawn = _drawn(result, end_h) if every_method else {}
    hours, shift, low, high = _ahead(result, end_h)
    lines = {FORECAST: (hours, shift)} if result.forecast else {}
    points = {_READINGS: (readings.hours[shown], readings.length[shown])}
    top = max(0.01, 2 * readings.length.max())  # room for the forecast above the last reading
    caption = "The points are the mean of the units, and the blue band is the forecast's 90 % interval."
    if hidden:
        points["Hidden readings"] = (hidden.hours, hidden.length)
        top = max(0.001, 1.6 * max(readings.length.max(), hidden.length.max()))
    chart = xy_chart(
        hours_to(end_h),
        Axis("Color shift Δu′v′", ".4~f", (0.0, round(float(top), 4))),
        lines | {METHOD_NAMES[fit.method]: (fit_h, fit.length(fit_h)) for fit, fit_h in drawn.items()},
        points,
        colors=[*(BLUE for _ in lines), *_colors(drawn), RED],
        limits={step: step_limit(step) for step in STEPS if step_limit(step) < top},
        band=(hours, low, high),
        shaded=(result.evidence_h, "beyond the evidence"),
    )
    return Figure("Color shift over time", chart | {"height": _HEIGHT}, caption)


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
    end_h = min(end_h, HORIZON_H)
    hours, shift, low, high = _ahead(result, end_h)
    flux_h = np.linspace(flux.window_h[0], end_h, 60)
    light, color = "Lumen loss, TM-21", "Color shift, forecast"
    chart = xy_chart(
        hours_to(end_h),
        Axis("Share of the limit used", ".0%", (-0.1, 1.3)),
        {color: (hours, shift / limit), light: (flux_h, (1 - flux.flux(flux_h)) / allowed)},
        {
            color: (readings.hours[shown], readings.length[shown] / limit),
            light: (flux.series.hours[shown], (1 - flux.series.mean[shown]) / allowed),
        },
        colors=[BLUE, ORANGE],
        limits={f"L{lumen_pct:g} and CS7": 1.0},
        band=(hours, low / limit, high / limit),
        shaded=(readings.test_h, "past the test"),
    )
    caption = (
        f"100 % is a loss of {100 - lumen_pct:g} % of the initial lumens, or a color shift of {limit:g}. The curve that "
        "reaches the dashed line first fails first. The lumen curve is the calculated one; the TM-21 view says what may "
        "be reported."
    )
    return Figure("Which fails first, lumen maintenance or color?", chart | {"height": _HEIGHT}, caption)
