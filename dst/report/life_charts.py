"""The probability plot and the Kaplan-Meier chart of a life test."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dst.arrays import Array
from dst.fitting.life import KaplanMeier, LifeData, LifeFit, Stress
from dst.fitting.life.accelerated import MOST_LEVELS
from dst.fitting.life.survival import observed_survival, seen_once
from dst.models import weibull
from dst.report import charts
from dst.report.blocks import Figure

HEIGHT = 330
_MOST_GROUPS = 6
_TICKS = (0.0001, 0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99)
_MOST_POINTS = 300
_AXIS_DECADES = (-2, 9)


def _height(failed: ArrayLike) -> Array:
    """The Weibull plot's vertical position, on which a Weibull life is a straight line (RTI 2017, eq. 4A.20)."""
    return np.log(-np.log1p(-np.asarray(failed)))


@dataclass(frozen=True)
class _Series:
    """Some of the units, with the fit and the stress that give their line."""

    data: LifeData
    fit: LifeFit
    stress: Stress | None = None


def _by_group(fit: LifeFit) -> bool:
    has_own_lines = fit.groups_differ or not any(group.fit.lower_bound for group in fit.groups)
    return fit.model is None and 0 < len(fit.groups) <= _MOST_GROUPS and has_own_lines and not seen_once(fit.data)


def _series(fit: LifeFit) -> dict[str, _Series]:
    """The data by group or by stress, or as a whole where the fit tells neither apart or there are too many."""
    if _by_group(fit):
        return {group.name: _Series(group.fit.data, group.fit) for group in fit.groups}
    levels = fit.data.levels()
    if fit.model is None or len(levels) > MOST_LEVELS:
        return {"All units": _Series(fit.data, fit)}
    return {stress.label: _Series(fit.data.rows(rows), fit, stress) for stress, rows in levels.items()}


def _stack(parts: Sequence[Mapping[str, Any]]) -> dict[str, Array]:
    """The columns of several series, one under another. A single value fills its series' rows."""
    return {key: np.concatenate([np.broadcast_to(p[key], np.shape(p["value"])) for p in parts]) for key in parts[0]}


def _thinned(count: int) -> slice:
    return slice(None, None, 1 + count // _MOST_POINTS)


def _positions(data: LifeData, curve: KaplanMeier) -> tuple[Array, Array]:
    """Where to plot each failure: halfway down its Kaplan-Meier step, or at the foot of one found by inspection."""
    before = np.r_[1.0, curve.survival[:-1]]
    middle = (before + curve.survival) / 2
    surviving = np.where(data.has_intervals & (curve.survival > 0), curve.survival, middle)
    steps = np.flatnonzero(curve.survival < before)
    steps = steps[_thinned(len(steps))]
    return curve.hours[steps], 1 - surviving[steps]


def _color(names: tuple[str, ...]) -> Any:
    """Color by series, with a legend that does not fade to the bands' opacity."""
    color = charts.series_color(names, columns=4)
    color["legend"]["symbolOpacity"] = 1
    color["legend"]["symbolStrokeWidth"] = 0
    return color


@charts.template
def _probability_template(names: tuple[str, ...], decades: tuple[int, int], lowest: float, highest: float) -> Any:
    import altair as alt

    ticks = [float(_height(tick)) for tick in _TICKS if lowest <= tick <= highest]
    axis = alt.Axis(values=ticks, labelExpr="format(1 - exp(-exp(datum.value)), '.2~%')")
    y = alt.Y("value:Q", title="Share failed", axis=axis, scale=alt.Scale(domain=[ticks[0], ticks[-1]], nice=False))
    powers = [10.0**decade for decade in range(decades[0], decades[1] + 1)]
    scale = alt.Scale(type="log", domain=[powers[0], powers[-1]])
    x = alt.X(
        "hours:Q",
        title="Operating hours",
        scale=scale,
        axis=alt.Axis(format="~s" if decades[0] >= 0 else "~g", values=powers),
    )
    color = _color(names)
    tooltip = ["series:N", alt.Tooltip("hours:Q", format=",.0f"), alt.Tooltip("failed:Q", format=".2~%")]
    return alt.layer(
        charts.named("band").mark_area(opacity=0.18, clip=True, orient="horizontal").encode(x, y, color, x2="high_h:Q"),
        charts.named("lines").mark_line(clip=True).encode(x, y, color, charts.series_dash(names), tooltip=tooltip),
        charts.named("points").mark_circle(size=45, opacity=0.9, clip=True).encode(x, y, color, tooltip=tooltip),
    ).properties(height=HEIGHT)


def probability_figure(fit: LifeFit, use: Stress | None = None) -> Figure:
    """The failures and the fitted line of each stress, and the line in use with its bounds."""
    series, held = _series(fit), fit.at(use)
    drawn = {name: each for name, each in series.items() if each.stress or not fit.model}
    banded = list(drawn)
    if fit.model:
        main = next((name for name, each in drawn.items() if each.stress == held), f"In use: {held.label}")
        drawn, banded = drawn | {main: _Series(fit.data, fit, use)}, [main]
    points = []
    for name, each in series.items():
        hours, failed = _positions(each.data, observed_survival(each.data, fit.confidence))
        points.append({"hours": hours, "value": _height(failed), "failed": failed, "series": name})
    seen = _stack(points)
    lowest = max((tick for tick in _TICKS if tick <= seen["failed"].min(initial=0.01)), default=_TICKS[0])
    highest = _TICKS[-1] if fit.model or seen["failed"].max(initial=0) > 0.15 else 0.5
    shares = -np.expm1(-np.exp(np.linspace(_height(lowest), _height(highest), 40)))
    lives = {name: [each.fit.life(float(share), each.stress) for share in shares] for name, each in drawn.items()}
    common = {"value": _height(shares), "failed": shares}
    lines = _stack([common | {"hours": [life.value for life in of], "series": name} for name, of in lives.items()])
    bands = [
        common
        | {
            "hours": [life.low for life in lives[name]],
            "high_h": [life.high or life.low for life in lives[name]],
            "series": name,
        }
        for name in banded
    ]
    shown_h = np.log10(np.r_[seen["hours"], fit.evidence_h(use) if fit.early_failures else lines["hours"]])
    first = int(np.clip(math.floor(shown_h.min()), _AXIS_DECADES[0], _AXIS_DECADES[1] - 1))
    last = int(np.clip(math.ceil(shown_h.max()), first + 1, _AXIS_DECADES[1]))
    chart = charts.with_data(
        _probability_template(tuple(dict.fromkeys([*series, *drawn])), (first, last), lowest, highest),
        points=seen,
        lines=lines,
        band=_stack(bands),
    )
    caption = f"Dots are failures; they follow straight lines when a Weibull life fits. The band is the {100 * fit.confidence:g} % confidence interval."
    if fit.lower_bound:
        caption = (
            "The line is a lower confidence bound with an assumed slope: the true life probably lies to its right."
        )
    return Figure("Weibull probability plot", chart, caption)


@charts.template
def _survival_template(names: tuple[str, ...], lowest: float) -> Any:
    import altair as alt

    y = alt.Y(
        "value:Q",
        title="Units surviving",
        axis=alt.Axis(format=".1~%", tickCount=5),
        scale=alt.Scale(domain=[lowest, 1]),
    )
    style, steps = (charts.hours_axis(), _color(names)), charts.named("steps")
    tooltip = [
        "series:N",
        alt.Tooltip("hours:Q", format=",.0f"),
        alt.Tooltip("value:Q", format=".1%", title="surviving"),
    ]
    return alt.layer(
        steps.mark_area(opacity=0.12, interpolate="step-after", clip=True).encode(
            *style, alt.Y("low:Q", scale=y["scale"]), y2="high:Q"
        ),
        steps.mark_line(interpolate="step-after", clip=True).encode(*style, y, tooltip=tooltip),
        charts.named("lines").mark_line(strokeDash=[3, 3], strokeWidth=1.5, clip=True).encode(*style, y),
    ).properties(height=HEIGHT)


def survival_figure(fit: LifeFit) -> Figure:
    """The Kaplan-Meier curve of each stress, under the fitted curve."""
    series, steps, lines = _series(fit), [], []
    for name, each in series.items():
        curve = observed_survival(each.data, fit.confidence)
        keep = np.union1d(np.arange(len(curve.hours))[_thinned(len(curve.hours))], [len(curve.hours) - 1])
        columns = {"hours": curve.hours, "value": curve.survival, "low": curve.low, "high": curve.high}
        steps.append({key: values[keep] for key, values in columns.items()} | {"series": name})
        hours = np.linspace(0.0, curve.hours[-1], 51 if each.stress or not fit.model else 0)
        fitted = np.exp(-weibull.cumulative_hazard(hours, each.fit.shape, each.fit.scale(each.stress).value))
        lines.append({"hours": hours, "value": fitted, "series": name})
    stacked = _stack(steps)
    lowest = next(floor for floor in (0.99, 0.95, 0.9, 0.8, 0.5, 0.0) if floor <= stacked["low"].min())
    chart = charts.with_data(_survival_template(tuple(series), lowest), steps=stacked, lines=_stack(lines))
    caption = (
        f"The steps are the data with no model, in their {100 * fit.confidence:g} % bands; the dotted lines are the "
        f"{'lower bound' if fit.lower_bound else 'fit'}."
    )
    if seen_once(fit.data):
        return Figure(
            "Survival by age of lot", chart, f"{caption} Each step is the share of that age that still works."
        )
    if fit.data.has_intervals:
        caption += " A failure between inspections counts at the one that found it."
    return Figure("Kaplan-Meier survival", chart, caption)
