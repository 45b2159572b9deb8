"""What was understood of an LM-80 report, for the user to check against the original."""

import math
from typing import TYPE_CHECKING

import numpy as np

from dst.measurements.lm80 import Condition, DataSet
from dst.report import charts
from dst.report.blocks import Answer, Figure, Table
from dst.wording import listing

if TYPE_CHECKING:
    import altair as alt

#: Each series, with its name, the factor that it is shown with, and its decimals.
SERIES = {
    "flux": ("Lumen maintenance (%)", 100, 2),
    "duv": ("Color shift Δu′v′", 1, 4),
    "du": ("Δu′", 1, 4),
    "dv": ("Δv′", 1, 4),
}
_HELD = {"lumen maintenance": "flux", "color": "duv"}
_MOST_CURVES = 24


def _span(values: list[float]) -> str:
    return f"{min(values):,.0f}" if min(values) == max(values) else f"{min(values):,.0f} to {max(values):,.0f}"


def answer(data: DataSet) -> Answer:
    """What the data holds, in a sentence."""
    conditions = data.conditions
    held = [word for word, name in _HELD.items() if any(getattr(each, name) is not None for each in conditions)]
    units: list[float] = [condition.units for condition in conditions if condition.units is not None]
    count = "1 test condition" if len(conditions) == 1 else f"{len(conditions)} test conditions"
    if len(units) == len(conditions):
        count += f" of {_span(units)} {'unit' if max(units) == 1 else 'units'}{' each' if units[1:] else ''}"
    last_h = max(condition.hours[-1] for condition in conditions)
    groups = f" They are of {len(data.groups)} products or groups." if data.groups[1:] else ""
    return Answer(f"Read {count}, with {listing(held)} up to {last_h:,.0f} h.{groups}")


def conditions_table(data: DataSet) -> Table:
    """A row for each condition, with the last mean readings to compare with the report's own averages."""

    def last(condition: Condition, series: str, unit: str = "") -> str:
        _, factor, decimals = SERIES[series]
        mean = condition.mean(series)[1]
        return f"{factor * mean[-1]:.{decimals}f}{unit}" if mean.size else "none"

    def stated(value: float | None, unit: str = "") -> str:
        return "not stated" if value is None else f"{value:g}{unit}"

    columns = (
        "Case temperature",
        "Drive current",
        "Units",
        "Failed",
        "Readings",
        "Given as",
        "Last lumen maintenance",
        "Last Δu′v′",
    )
    rows = [
        (
            stated(condition.case_c, " °C"),
            stated(condition.current_ma, " mA"),
            stated(condition.units),
            str(condition.failures),
            f"{condition.hours.size}, from 0 to {condition.hours[-1]:,.0f} h",
            "means" if condition.is_mean else "each unit",
            last(condition, "flux", " %"),
            last(condition, "duv"),
        )
        for condition in data.conditions
    ]
    if data.groups:
        named = [(condition.name, *row) for condition, row in zip(data.conditions, rows, strict=True)]
        return Table("Test conditions", ("Product or group", *columns), named)
    return Table("Test conditions", columns, rows)


def labels(data: DataSet) -> list[str]:
    """A different name for each condition."""
    plain = [condition.label for condition in data.conditions]
    return plain if len(set(plain)) == len(plain) else [f"{at}: {label}" for at, label in enumerate(plain, 1)]


@charts.template
def _means_chart(names: tuple[str, ...], title: str) -> "alt.Chart":
    import altair as alt

    return (
        charts.named("means")
        .mark_line()
        .encode(
            x=charts.hours_axis(),
            y=alt.Y("value:Q", title=title, scale=alt.Scale(zero=False)),
            color=charts.series_color(names),
            strokeDash=charts.series_dash(names),
            tooltip=[alt.Tooltip("series:N", title="Condition"), "hours:Q", alt.Tooltip("value:Q", format=".4~f")],
        )
        .properties(height=260)
    )


def means_figures(data: DataSet) -> list[Figure]:
    """The mean flux and the mean color shift of each condition, as far as the data has them."""
    figures = []
    for series, heading, caption in (
        ("flux", "Mean lumen maintenance", "Each unit's flux is taken as a share of its initial lumens."),
        ("duv", "Mean color shift", "Δu′v′ is how far the color has moved since 0 h; 0.007 is a common limit."),
    ):
        title, factor, _ = SERIES[series]
        means = {name: condition.mean(series) for name, condition in zip(labels(data), data.conditions, strict=True)}
        curves = [(name, *mean) for name, mean in means.items() if mean[0].size]
        if len(curves) > _MOST_CURVES:
            curves, caption = curves[:_MOST_CURVES], f"{caption} The first {_MOST_CURVES} conditions are drawn."
        if curves:
            parts = [charts.long_form(hours, {name: factor * mean}) for name, hours, mean in curves]
            columns = {key: np.concatenate([np.asarray(part[key]) for part in parts]) for key in parts[0]}
            chart = _means_chart(tuple(name for name, _, _ in curves), title)
            figures.append(Figure(heading, charts.with_data(chart, means=columns), caption))
    return figures


def readings_table(condition: Condition, series: str) -> dict[str, list[str]]:
    """One series as a report would print it, by column: a row for each unit and a column for each time."""
    _, factor, decimals = SERIES[series]
    columns = {"Unit": list(condition.unit_ids or ["mean"])}
    for hours, values in zip(condition.hours, getattr(condition, series).T, strict=True):
        columns[f"{hours:,g} h"] = ["" if math.isnan(value) else f"{factor * value:.{decimals}f}" for value in values]
    return columns
