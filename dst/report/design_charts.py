"""The charts of one design."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dst.arrays import Array
from dst.decisions.what_if import chart_lives, main_curves
from dst.models.timeline import HORIZON_H
from dst.population import Population
from dst.projection import Curves, Projection
from dst.report import charts
from dst.report.blocks import Figure
from dst.report.charts import BLUE, CAUSE_COLORS, GRAY, GREEN, ORANGE, PALETTE, RED, SKY, Spec
from dst.report.design_inputs import DERATING_NAMES
from dst.report.design_words import CAUSE_NAMES

HEIGHT = 330
MAIN_CAPTIONS = {
    "Lumen maintenance": "The whole luminaire's lumens against its initial lumens, with an average LED (μ), a weak one "
    "(μ+σ; 1 in 6 is worse) and a very weak one (μ+2σ; 1 in 44 is worse). The band is the 90 % range.",
    "Color shift": "How far the color has moved; 0.001 is about one MacAdam step. LED and optics can partly cancel, but "
    "the shift that counts for a life takes no credit for that. The band is its 90 % range.",
    "Survival": "The share of luminaires still lit and within the limits, and what each cause alone would leave. "
    "The band is the 90 % range.",
}
#: By chart and by the key that `main_curves` gives a line: its name and its color.
_LINES = {
    "lumen": dict(zip(DERATING_NAMES, zip(DERATING_NAMES.values(), (BLUE, SKY, GRAY), strict=True), strict=True)),
    "color": {
        "counted": ("Shift that counts", BLUE),
        "sum": ("LED and optics", SKY),
        "led": ("LED alone", ORANGE),
        "optics": ("Optics alone", GREEN),
    },
    "survival": {"all": ("All causes", BLUE), **{c: (CAUSE_NAMES[c], color) for c, color in CAUSE_COLORS.items()}},
}
#: The field of `Curves` whose range each chart shows.
_BANDED = {"lumen": "lumen_maintenance", "color": "counted_shift", "survival": "survival"}
_POINTS = 51
_LEGEND_ROW = 18


def chart_hours(*projections: Projection) -> Array:
    """The time axis: 100,000 h, so that it holds still under a slider, unless the median lives need another."""
    longest_h = max(projection.life_h["system_B50"] or 250_000 for projection in projections)
    end_h = 25_000 if longest_h < 8_000 else max(100_000, 50_000 * math.ceil(longest_h * 1.1 / 50_000))
    return np.linspace(0.0, min(end_h, 1e6), _POINTS)


@dataclass(frozen=True)
class _Frame:
    """A chart's vertical axis, and its limits as pairs of label and value."""

    title: str
    format: str
    domain: tuple[float, float]
    limits: tuple[tuple[str, float], ...]


def _lumen_frame(lumen_pcts: Sequence[float]) -> _Frame:
    lowest = max(0.0, min(0.6, math.floor(min(lumen_pcts) / 10 - 1) / 10))
    limits = tuple((f"L{pct:g} limit", pct / 100) for pct in lumen_pcts)
    return _Frame("Lumen maintenance", ".0%", (lowest, 1.0), limits)


def _color_frame(shifts: Sequence[float], noun: str = "limit") -> _Frame:
    limits = tuple((f"{shift:g} {noun}".strip(), shift) for shift in shifts)
    return _Frame("Color shift Δu′v′", ".4~f", (0.0, max(0.015, round(1.5 * max(shifts), 3))), limits)


_SURVIVAL_FRAME = _Frame("Luminaires surviving", ".0%", (0.0, 1.0), (("half", 0.5),))


@charts.template
def _lines(names: tuple[str, ...], colors: tuple[str, ...], frame: _Frame, behind: tuple[str, ...] = ()) -> Any:
    """`behind` names the further data to draw under the lines: a "band", and the lines of a "start", which the page fades."""
    import altair as alt

    axis = alt.Axis(format=frame.format, tickCount=5, labelPadding=4, titlePadding=6)
    y = alt.Y(
        "value:Q", title=frame.title, axis=axis, scale=alt.Scale(domain=list(frame.domain), zero=False, nice=False)
    )
    tooltip = [
        alt.Tooltip("series:N", title="Line"),
        alt.Tooltip("hours:Q", title="Hours", format=",.0f"),
        alt.Tooltip("value:Q", title=frame.title, format=frame.format),
    ]
    x, columns = charts.hours_axis(), 1 if max(map(len, names)) > 20 else 2
    style = (x, y, charts.series_color(names, colors, columns=columns), charts.series_dash(names))
    lines = charts.named("lines").mark_line(clip=True, strokeWidth=2.2, aria=False)
    under = {
        "band": charts.named("band")
        .mark_area(color=BLUE, opacity=0.16, clip=True, aria=False)
        .encode(x, y, y2="high:Q"),
        "start": charts.named("start").mark_line(clip=True, strokeWidth=2.2, aria=False).encode(*style),
    }
    layers = alt.layer(
        charts.beyond_evidence(charts.named("evidence")),
        *(under[name].properties(name=f"{name}_layer") for name in behind),
        charts.limit_line(charts.named("limit")),
        lines.encode(*style, tooltip=tooltip).properties(name="lines_layer"),
    )
    # The height includes the legend, which would squash the plot of many designs.
    return layers.properties(height=HEIGHT + _LEGEND_ROW * max(0, math.ceil(len(names) / columns) - 2))


def _limit_rows(frame: _Frame) -> charts.Columns:
    return {"label": [label for label, _ in frame.limits], "value": [value for _, value in frame.limits]}


def _over_time(
    hours: Array, series: Mapping[str, Array], colors: tuple[str, ...], frame: _Frame, evidence_h: float
) -> Spec:
    return charts.with_data(
        _lines(tuple(series), colors, frame),
        lines=charts.long_form(hours, series),
        evidence=charts.evidence_row(evidence_h, hours[-1]),
        limit=_limit_rows(frame),
    )


def lumen_lines(
    hours: Array,
    series: Mapping[str, Array],
    lumen_pcts: list[float],
    evidence_h: float,
    colors: tuple[str, ...] = PALETTE,
) -> Spec:
    """Lumen maintenance curves with their limits."""
    return _over_time(hours, series, colors, _lumen_frame(lumen_pcts), evidence_h)


def color_lines(
    hours: Array, series: Mapping[str, Array], shifts: list[float], evidence_h: float, colors: tuple[str, ...] = PALETTE
) -> Spec:
    """Color shift curves with their limits."""
    return _over_time(hours, series, colors, _color_frame(shifts), evidence_h)


def survival_lines(
    hours: Array, series: Mapping[str, Array], evidence_h: float, colors: tuple[str, ...] = PALETTE
) -> Spec:
    """Survival curves with the line at one half."""
    return _over_time(hours, series, colors, _SURVIVAL_FRAME, evidence_h)


def main_charts(projection: Projection, hours: Array, behind: tuple[str, ...] = ("band",)) -> dict[str, Spec]:
    """The lumen, color and survival charts. With "start" in `behind`, the caller supplies the data of that name."""
    limits, band = projection.design.limits, projection.band(hours)
    frames = {
        "lumen": _lumen_frame([limits.lumen_pct]),
        "color": _color_frame([limits.color_shift], "limit" if limits.count_color else ""),
        "survival": _SURVIVAL_FRAME,
    }
    drawn, lives = {}, chart_lives(projection.design)
    for chart, curves in main_curves(projection.model, hours).items():
        names, colors = zip(*(_LINES[chart][key] for key in curves), strict=True)
        low, high = (getattr(end, _BANDED[chart]) for end in (band.low, band.high))
        life_h = projection.life(lives[chart])
        _, evidence_h = projection.support(lives[chart], HORIZON_H if life_h is None else life_h)
        drawn[chart] = charts.with_data(
            _lines(names, colors, frames[chart], behind),
            lines=charts.long_form(hours, {name: curve[0] for name, curve in zip(names, curves.values(), strict=True)}),
            band={"hours": hours, "value": low, "high": high},
            evidence=charts.evidence_row(evidence_h, hours[-1]),
            limit=_limit_rows(frames[chart]),
        )
    return drawn


def main_figures(projection: Projection) -> tuple[Figure, ...]:
    """Lumen maintenance at the three deratings, color shift by part, and survival by cause, each with its 90 % range."""
    drawn = main_charts(projection, chart_hours(projection)).values()
    return tuple(
        Figure(title, chart, caption) for (title, caption), chart in zip(MAIN_CAPTIONS.items(), drawn, strict=True)
    )


def altair_charts(projection: Projection) -> dict[str, Any]:
    """The design's charts as Altair charts, which a notebook shows: lumen, color, survival, loss and path.

    >>> import dst
    >>> type(altair_charts(dst.project(dst.example_designs()["troffer"]))["lumen"]).__name__
    'LayerChart'
    """
    figures = (*main_figures(projection), loss_figure(projection), plane_figure(projection))
    return {
        name: charts.as_altair({"width": 420, "title": figure.title} | figure.chart)
        for name, figure in zip(("lumen", "color", "survival", "loss", "path"), figures, strict=True)
    }


@charts.template
def _loss_template() -> Any:
    import altair as alt

    y = alt.Y("value:Q", title="Lumen depreciation", axis=alt.Axis(format=".0%"))
    tooltip = ["series:N", alt.Tooltip("hours:Q", format=",.0f"), alt.Tooltip("value:Q", format=".1%", title="lost")]
    color = charts.series_color(("LED", "Lens", "Reflector"), (ORANGE, SKY, GREEN))
    areas = (
        charts.named("lines")
        .mark_area(opacity=0.85)
        .encode(charts.hours_axis(), y, color, alt.Order("series:N"), tooltip=tooltip)
    )
    ends = charts.named("optics")
    early = "datum.hours < datum.end_h / 2"
    align, dx = alt.ExprRef(f"{early} ? 'left' : 'right'"), alt.ExprRef(f"{early} ? 3 : -3")
    label = ends.mark_text(
        text="optics evidence ends", color=GRAY, align=align, baseline="top", dx=dx, dy=3, fontSize=11
    )
    rule = ends.mark_rule(color=GRAY, strokeDash=[2, 3]).encode(charts.hours_axis())
    layers = (
        charts.beyond_evidence(charts.named("evidence"))
        + areas
        + rule
        + label.encode(charts.hours_axis(), y=alt.value(0))
    )
    return layers.properties(height=HEIGHT + 50)


def loss_split(curves: Curves) -> dict[str, Array]:
    """The light lost, shared among the parts in proportion to the logarithms of their factors."""
    logs = {"LED": -np.log(curves.led), "Lens": -np.log(curves.lens), "Reflector": -np.log(curves.reflector)}
    per_log = (1 - curves.led * curves.lens * curves.reflector) / np.maximum(sum(logs.values()), 1e-300)
    return {part: np.abs(log * per_log) for part, log in logs.items()}


def loss_figure(projection: Projection) -> Figure:
    """Where the light goes."""
    curves = projection.at(chart_hours(projection))
    end_h = curves.hours[-1]
    optics_h = min((hours.item() for hours in projection.model.optics.evidence_h.values()), default=end_h)
    chart = charts.with_data(
        _loss_template(),
        lines=charts.long_form(curves.hours, loss_split(curves)),
        evidence=charts.evidence_row(projection.evidence_h, end_h),
        optics=charts.evidence_row(optics_h, end_h),
    )
    caption = "The luminaire's loss of light at an unchanged current, split among LED, lens and reflector."
    return Figure("Where the light goes", chart, caption)


@charts.template
def _plane_template(reach: float) -> Any:
    import altair as alt

    scale, axis = alt.Scale(domain=[-reach, reach], nice=False), alt.Axis(format=".3~f", tickCount=5)
    x = alt.X("du:Q", title="Δu′ (green to red)", scale=scale, axis=axis)
    y = alt.Y("dv:Q", title="Δv′ (blue to yellow)", scale=scale, axis=axis)
    names = ("Within the evidence", "Beyond the evidence")
    circles = charts.named("circles").mark_line(color=RED, strokeDash=[5, 4], strokeWidth=1)
    path = charts.named("path").mark_line(clip=True, strokeWidth=2.2, aria=False)
    marks = charts.named("marks")
    return alt.layer(
        circles.encode(x, y, detail="series:N", order="step:Q"),
        path.encode(x, y, charts.series_color(names, (BLUE, GRAY)), charts.series_dash(names), order="hours:Q"),
        marks.mark_circle(color=BLUE, opacity=1, clip=True).encode(x, y).transform_filter("datum.on_path"),
        marks.mark_text(color=GRAY, align="left", dx=6, dy=-6, fontSize=11, clip=True).encode(x, y, text="label:N"),
    ).properties(width=260, height=260, autosize="pad")


def plane_figure(projection: Projection) -> Figure:
    """The path in the u′v′ plane, with the 0.004 and 0.007 circles."""
    end_h = chart_hours(projection)[-1]
    split_h = min(projection.estimate(chart_lives(projection.design)["color"]).evidence_h, end_h)
    steps = np.linspace(0.0, 1.0, 40)
    path = projection.at(np.concatenate([split_h * steps**2, split_h + (end_h - split_h) * steps]))
    marked = projection.at(np.array([0.1, 0.5, 1.0]) * end_h)
    radii, angles = np.array([0.004, 0.007]), np.linspace(0, 2 * np.pi, 61)
    label_angles = np.radians([-45, -65])  # toward magenta, where no shift mode leads
    chart = charts.with_data(
        _plane_template(min(0.03, max(0.009, round(1.15 * path.color_shift.max() + 0.001, 3)))),
        circles={
            "du": np.outer(radii, np.cos(angles)).ravel(),
            "dv": np.outer(radii, np.sin(angles)).ravel(),
            "series": np.repeat(radii, len(angles)),
            "step": np.tile(angles, len(radii)),
        },
        path={
            "du": path.du,
            "dv": path.dv,
            "hours": path.hours,
            "series": np.repeat(["Within the evidence", "Beyond the evidence"], len(steps)),
        },
        marks={
            "du": [*marked.du, *(radii * np.cos(label_angles))],
            "dv": [*marked.dv, *(radii * np.sin(label_angles))],
            "label": [*(f"{hours:,.0f} h" for hours in marked.hours), *(f"{radius:g}" for radius in radii)],
            "on_path": [True] * len(marked.hours) + [False] * len(radii),
        },
    )
    caption = "The color starts at the center. The circles are the usual limits, 0.004 and 0.007."
    if not projection.model.direction_known:
        caption += " The LED's data gives no direction, so only the distance from the center means anything."
    return Figure("Path of the color", chart, caption)


@charts.template
def _population_template() -> Any:
    import altair as alt

    names = ("Simulated sample", "Exact model")
    y = alt.Y("value:Q", title="Luminaires surviving", axis=alt.Axis(format=".0%"), scale=alt.Scale(domain=[0, 1]))
    style = (charts.hours_axis(), y, charts.series_color(names, (BLUE, ORANGE)), charts.series_dash(names))
    steps = charts.named("steps")
    return alt.layer(
        charts.beyond_evidence(charts.named("evidence")),
        steps.mark_area(color=BLUE, opacity=0.22, interpolate="step-after").encode(
            charts.hours_axis(), y="low:Q", y2="high:Q"
        ),
        steps.mark_line(interpolate="step-after").encode(*style),
        charts.named("lines").mark_line().encode(*style),
    ).properties(height=HEIGHT + 50)


def population_figure(projection: Projection, population: Population) -> Figure:
    """The Kaplan-Meier curve of a simulated population over the closed form."""
    hours = np.linspace(0.0, chart_hours(projection)[-1], 201)
    times = np.union1d(hours, population.hours[population.hours <= hours[-1]][:: 1 + len(population.hours) // 400])
    step = np.searchsorted(population.hours, times, side="right") - 1
    steps = charts.long_form(times, {"Simulated sample": population.survival[step]})
    chart = charts.with_data(
        _population_template(),
        steps={**steps, "low": population.low[step], "high": population.high[step]},
        lines=charts.long_form(hours, {"Exact model": projection.at(hours).survival}),
        evidence=charts.evidence_row(projection.estimate("system_B50").evidence_h, hours[-1]),
    )
    caption = (
        f"What a trial of {len(population.life_h):,} simulated luminaires might show: the Kaplan-Meier curve steps down at "
        "each failure. Its 95 % Greenwood band is the luck of the sample, not the uncertainty of the model."
    )
    return Figure("Kaplan-Meier view", chart, caption)
