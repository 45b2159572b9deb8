"""The main charts of one design or several: lumen maintenance, color shift and survival."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dst import moved
from dst.arrays import Array
from dst.decisions.what_if import chart_lives, main_curves
from dst.models.timeline import HORIZON_H
from dst.projection import Projection
from dst.report import charts
from dst.report.blocks import Figure
from dst.report.charts import BLUE, CAUSE_COLORS, GRAY, GREEN, ORANGE, PALETTE, SKY, Spec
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
    return layers.properties(height=HEIGHT)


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


__getattr__ = moved.names_of(__name__)
