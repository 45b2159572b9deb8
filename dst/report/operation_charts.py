"""Charts of how a luminaire is run: its profile, and constant light output."""

from typing import Any

import numpy as np

from dst import wording
from dst.design import Design
from dst.projection import Projection
from dst.report import charts
from dst.report.blocks import Block, Figure
from dst.report.charts import BLUE, ORANGE
from dst.report.design_charts import HEIGHT, chart_hours
from dst.report.design_words import estimate_text


@charts.template
def _profile_template(with_air: bool) -> Any:
    import altair as alt

    tight: dict[str, Any] = {"tickCount": 3, "labelPadding": 2, "titlePadding": 2}
    x = alt.X("from_pct:Q", title="Share of the hours (%)", scale=alt.Scale(domain=[0, 100]), axis=alt.Axis(**tight))
    steps = charts.named("steps").encode(x, x2="to_pct:Q")
    level = alt.Y("level_pct:Q", title="Level (%)", scale=alt.Scale(domain=[0, 100]), axis=alt.Axis(**tight))
    bars = steps.mark_rect(color=BLUE, opacity=0.55).encode(level, y2=alt.datum(0))
    if not with_air:
        return bars.properties(height=150)
    air = alt.Y("ambient_c:Q", title="Air (°C)", axis=alt.Axis(titleColor=ORANGE, grid=False, **tight))
    lines = steps.mark_rule(color=ORANGE, strokeWidth=3).encode(air)
    return alt.layer(bars, lines).resolve_scale(y="independent").properties(height=150)


def profile_figure(design: Design) -> Figure:
    """Each step's dimming level over its share of the hours, and its air temperature where steps have their own."""
    shares_pct = np.array([step.share_pct for step in design.profile] or [100.0])
    site_c = design.thermal.ambient_c if design.thermal else 25.0
    steps = {
        "from_pct": shares_pct.cumsum() - shares_pct,
        "to_pct": shares_pct.cumsum(),
        "level_pct": [step.level_pct for step in design.profile] or [100.0],
        "ambient_c": [site_c if step.ambient_c is None else step.ambient_c for step in design.profile] or [site_c],
    }
    with_air = any(step.ambient_c is not None for step in design.profile)
    caption = "Each step's dimming level over its share of the operating hours."
    if with_air:
        caption += " The orange lines are the temperature of the air."
    return Figure("Operating profile", charts.with_data(_profile_template(with_air), steps=steps), caption)


@charts.template
def _rising_template(title: str) -> Any:
    import altair as alt

    y = alt.Y("value:Q", title=title, scale=alt.Scale(zero=False))
    tooltip = [alt.Tooltip("hours:Q", title="Hours", format=",.0f"), alt.Tooltip("value:Q", title=title, format=".3r")]
    line = charts.named("lines").mark_line(color=BLUE, strokeWidth=2.2).encode(charts.hours_axis(), y, tooltip=tooltip)
    end = charts.named("headroom").encode(charts.hours_axis())
    label = end.mark_text(text="headroom ends", color=ORANGE, align="right", baseline="top", dx=-4, dy=3, fontSize=11)
    layers = (
        charts.beyond_evidence(charts.named("evidence")),
        end.mark_rule(color=ORANGE),
        label.encode(y=alt.value(0)),
    )
    return alt.layer(*layers, line).properties(height=HEIGHT - 80)


def constant_light_blocks(projection: Projection) -> list[Block]:
    """A sentence on how far constant light output goes, then the charts of its current and its power."""
    design, hours, headroom = projection.design, chart_hours(projection), projection.estimate("constant_light")
    current_ma, power_w = projection.at(hours).current_ma * design.strings, projection.mean_power_w(hours)
    ends = charts.evidence_row(hours[-1] if headroom.hours is None else headroom.hours, hours[-1])
    figures = [
        Figure(
            title,
            charts.with_data(
                _rising_template(f"{title} ({unit})"),
                lines={"hours": hours, "value": values},
                headroom=ends,
                evidence=charts.evidence_row(headroom.evidence_h, hours[-1]),
            ),
            caption,
        )
        for title, unit, values, caption in (
            ("Drive current", "mA per package", current_ma, "Undimmed, in the median luminaire."),
            ("Input power", "W", power_w, "Averaged over the dimming profile."),
        )
    ]
    if headroom.hours == 0:
        return ["The driver has no headroom: its highest current is not above the drive current.", *figures]
    highest_ma = design.get("control.constant_light_max_ma") * design.strings
    when = f"after {estimate_text(headroom)}, and then the light falls" if headroom.hours else "at no age modeled"
    sentence = (
        f"The current starts at {design.package_ma:,.4g} mA and reaches its limit of {highest_ma:,.4g} mA {when}. "
        f"The mean power rises from {wording.amount(power_w[0], 'W', 3)} to {wording.amount(power_w[-1], 'W', 3)} "
        f"by {hours[-1]:,.0f} h."
    )
    return [sentence, *figures]
