"""The chart of a tender: each offer's claimed lumen maintenance against the requirement."""

import math
from typing import Any

import numpy as np

from dst.decisions.tender import Tender
from dst.report import charts
from dst.report.blocks import Figure

_MOST_CHARTED = 8
_CHART_HEIGHT, _LEGEND_ROW_PX, _LEGEND_PX = 225, 28, 190


@charts.template
def _template(names: tuple[str, ...], lowest: float) -> Any:
    import altair as alt

    x = charts.hours_axis()
    y = alt.Y(
        "value:Q",
        title="Lumen maintenance",
        axis=alt.Axis(format=".0%", tickCount=5),
        scale=alt.Scale(domain=[lowest, 1]),
    )
    color = charts.series_color(names, columns=2)
    color["legend"]["labelLimit"] = _LEGEND_PX
    tooltip = [
        alt.Tooltip("series:N", title="product"),
        alt.Tooltip("hours:Q", format=",.0f"),
        alt.Tooltip("value:Q", format=".1%"),
    ]
    lines, project = (charts.named("stated"), charts.named("extrapolated")), charts.named("project")
    required = charts.named("required").encode(x, y)
    return alt.layer(
        project.mark_rule(color=charts.GRAY).encode(x),
        project.mark_text(color=charts.GRAY, text="project", baseline="bottom", dy=-2).encode(x, y=alt.value(0)),
        lines[0].mark_line(clip=True, strokeWidth=2.2).encode(x, y, color, tooltip=tooltip),
        lines[1].mark_line(clip=True, strokeWidth=1.4, strokeDash=[2, 4]).encode(x, y, color, tooltip=tooltip),
        charts.named("claims")
        .mark_point(clip=True, filled=True, size=55, opacity=1)
        .encode(x, y, color, alt.Shape("series:N", title=None, scale=alt.Scale(domain=list(names))), tooltip=tooltip),
        required.mark_point(color=charts.RED, size=190, strokeWidth=2, shape="diamond", clip=True),
        required.mark_text(color=charts.RED, align="right", dx=-10, dy=10, clip=True).encode(text="label:N"),
    ).properties(height=_CHART_HEIGHT + _LEGEND_ROW_PX * min(math.ceil(len(names) / 2), 2))


def curve_columns(curves: list[tuple[str, Any, Any]]) -> dict[str, Any]:
    """Curves, each a name with its hours and values, as three long columns."""
    return {
        "series": np.array([name for name, hours, _ in curves for _ in hours], dtype=str),
        "hours": np.array([hour for _, hours, _ in curves for hour in hours], dtype=float),
        "value": np.array([value for _, _, values in curves for value in values], dtype=float),
    }


def figure(tender: Tender) -> Figure | None:
    """Each product's claimed lumen maintenance against the requirement. None when no product has a claim."""
    stating = [product for product in tender.ranked if product.aging.points]
    if not stating:
        return None
    requirement, shown = tender.requirement, stating[:_MOST_CHARTED]
    end_h = 1.25 * max([requirement.hours, *(life.hours or 0 for life in requirement.lives)])
    stated, extrapolated, claims = (list[tuple[str, Any, Any]]() for _ in range(3))
    for product in shown:
        aging, reach_h = product.aging, min(product.aging.reach_h, end_h)
        marked = [hours for hours, _ in aging.points if hours <= end_h] or [end_h]
        within, past = (
            np.union1d(np.linspace(0, reach_h, 25), marked),
            np.linspace(reach_h, end_h, 12 if reach_h < end_h else 0),
        )
        for curves, hours in ((stated, within), (extrapolated, past), (claims, marked)):
            curves.append((product.name, hours, aging.lumen_maintenance(hours)))
    levels = [(life.lumen_pct or 0) / 100 for life in requirement.lives]
    lowest = min([*levels, *(float(product.aging.lumen_maintenance(end_h)) for product in shown)])
    chart = charts.with_data(
        _template(tuple(product.name for product in shown), max(0.0, float(np.floor(20 * (lowest - 0.02)) / 20))),
        stated=curve_columns(stated),
        extrapolated=curve_columns(extrapolated),
        claims=curve_columns(claims),
        project={"hours": [float(requirement.hours)]},
        required={
            "hours": np.array([life.hours for life in requirement.lives], dtype=float),
            "value": np.array(levels, dtype=float),
            "label": np.array([f"required {life.notation}" for life in requirement.lives], dtype=str),
        },
    )
    more = f" The best {len(shown)} of {len(stating)} are drawn." if len(shown) < len(stating) else ""
    return Figure(
        "Lumen maintenance as claimed", chart, f"A dotted line is past the hours that its maker states.{more}"
    )
