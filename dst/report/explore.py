"""The range of each life, and the assumptions that move it, in words, tables and a chart."""

from typing import Any

from dst import moved, wording
from dst.decisions.sensitivity import Sensitivity
from dst.models.timeline import HORIZON_H
from dst.projection import life_or_none
from dst.report import charts
from dst.report.blocks import Figure, Table
from dst.report.charts import BLUE, GRAY, ORANGE, Columns
from dst.report.design_words import BEYOND, interval_text, life_of, range_text, with_unit
from dst.report.lives import grounds, life_in_full, life_meaning, life_name

_MOST_BARS = 6


def sensitivity_sentence(result: Sensitivity) -> str:
    """The life with its range, and the assumption that moves it most."""
    if result.projection.impossible:
        return f"This design cannot work as given, so no life is stated. {result.projection.impossible[0]}"
    life = f"{life_name(result.life)} is {life_in_full(result.projection, result.life)}."
    if not result.influences:
        return f"{life} No assumed constant moves it."
    return f"{life} The assumption to replace first is “{result.influences[0].constant.title}”."


def interval_table(result: Sensitivity) -> Table:
    """Every life with its range, its basis and the end of its evidence."""
    projection = result.projection
    rows = [
        (
            life_name(key),
            life_of(projection, key),
            interval_text(*ends),
            grounds(projection.estimate(key)),
            life_meaning(key),
        )
        for key, ends in result.intervals.items()
        if projection.design.driver or not key.startswith("driver")
    ]
    return Table(f"Lives ({BEYOND})", ("Life", "Hours", "90 % range", "Basis and evidence", "Reached when"), rows)


def influence_table(result: Sensitivity) -> Table:
    """The assumptions that matter, the strongest first."""
    rows = [
        (
            i.constant.title,
            with_unit(i.constant.value, i.constant),
            range_text(i.constant),
            *(wording.hours(life_or_none(h)) for h in (i.at_low_h, i.at_high_h)),
        )
        for i in result.influences
    ]
    return Table("", ("Assumption", "Assumed", "Range", "Life at its low end", "Life at its high end"), rows)


@charts.template
def _tornado_template(bars: int) -> Any:
    import altair as alt

    x = alt.X("hours:Q", title="Life (h)", axis=alt.Axis(format="~s", tickCount=6), scale=alt.Scale(zero=False))
    y = alt.Y("name:N", title=None, sort=None, axis=None, scale=alt.Scale(paddingInner=0.6, paddingOuter=0.55))
    source, color = charts.named("bars"), charts.series_color(("Low end of its range", "High end"), (ORANGE, BLUE))
    return alt.layer(
        source.mark_bar().encode(x, y, color, x2="nominal_h:Q"),
        source.transform_filter("datum.series == 'High end'")
        .mark_text(align="left", dy=-17, color=GRAY, fontSize=13)
        .encode(y, x=alt.value(0), text="name:N"),
    ).properties(height=110 + 42 * bars)


def tornado_figure(result: Sensitivity) -> Figure:
    """Each assumption's swing."""
    shown = result.influences[:_MOST_BARS]
    bars: Columns = {
        "name": [influence.constant.title for influence in shown for _ in range(2)],
        "hours": [life_h for influence in shown for life_h in (influence.at_low_h, influence.at_high_h)],
        "nominal_h": [result.projection.life(result.life) or HORIZON_H] * 2 * len(shown),
        "series": ["Low end of its range", "High end"] * len(shown),
    }
    caption = "Each bar moves one assumption to an end of its range. The longest bar is the one most worth measuring."
    return Figure("Which assumption matters most", charts.with_data(_tornado_template(len(shown)), bars=bars), caption)


__getattr__ = moved.names_of(__name__)
