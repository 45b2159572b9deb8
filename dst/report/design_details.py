"""The further charts of one design: where its light goes, the path of its color, and a simulated trial."""

from typing import Any

import numpy as np

from dst.arrays import Array
from dst.decisions.what_if import chart_lives
from dst.population import Population
from dst.projection import Curves, Projection
from dst.report import charts
from dst.report.blocks import Figure
from dst.report.charts import BLUE, GRAY, GREEN, ORANGE, RED, SKY
from dst.report.design_charts import HEIGHT, chart_hours, main_figures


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
    optics_h = projection.model.optics.first_evidence_end_h(default=end_h)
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
