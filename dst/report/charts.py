"""What every chart shares: one palette, the hours axis, the limit line and the shading beyond the evidence.

Building an Altair chart takes far longer than the model behind it. A chart that follows a slider is therefore built
once as a `template` over named data, and gets new numbers through `with_data`.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    import altair as alt

# Okabe and Ito's color-blind-safe colors, with gray for black and a darker yellow, so that all show on white and on dark.
BLUE, ORANGE, GREEN, PURPLE, SKY, RED, OLIVE, GRAY = PALETTE = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#A39B1E",
    "#808495",
)
CAUSE_COLORS = {"lumen": ORANGE, "color": PURPLE, "driver": GREEN}
#: Dash patterns, so that color is never the only difference between lines.
DASHES = ((1, 0), (7, 3), (2, 3), (10, 3, 2, 3), (4, 4), (12, 4), (1, 2), (6, 2, 1, 2))

_PHONE_CHARS, _SYMBOL_CHARS = 52, 5
_LEGEND_ROW_PX, _USUAL_LEGEND_ROWS = 20, 2

Spec: TypeAlias = dict[str, Any]
Columns: TypeAlias = Mapping[str, ArrayLike]
Arguments = ParamSpec("Arguments")


def template(build: Callable[Arguments, Any]) -> Callable[Arguments, Spec]:
    """Turn a function that builds an Altair chart over named data into one that returns its cached specification."""

    @lru_cache(maxsize=32)
    @wraps(build)
    def cached(*args: Any, **kwargs: Any) -> Spec:
        spec = build(*args, **kwargs).to_dict(validate=False)
        spec.pop("config", None)  # Altair's default size, which would override the page's
        if isinstance(spec.get("height"), int) and "autosize" not in spec:
            # On screen the height includes the legend, so a long one would squash the plot.
            spec["height"] += _LEGEND_ROW_PX * max(_legend_rows(spec) - _USUAL_LEGEND_ROWS, 0)
        return spec

    return cast("Callable[Arguments, Spec]", cached)


def _legend_rows(spec: Spec) -> int:
    color = spec.get("encoding", {}).get("color", {})
    columns = (color.get("legend") or {}).get("columns")
    own = math.ceil(len(color["scale"]["domain"]) / columns) if columns else 0
    return max([own, *map(_legend_rows, spec.get("layer", ()))])


def with_data(spec: Spec, **datasets: Columns) -> Spec:
    """A template with its named data, each given as columns."""
    return spec | {"datasets": datasets}


def as_spec(chart: Any) -> Spec:
    """Any chart as plain Vega-Lite, with its data inside."""
    if not isinstance(chart, dict):
        return chart.to_dict()
    datasets = {}
    for name, columns in chart.get("datasets", {}).items():
        rows = zip(*(np.asarray(values).tolist() for values in columns.values()), strict=True)
        datasets[name] = [dict(zip(columns, row, strict=True)) for row in rows]
    return chart | {"datasets": datasets}


def as_altair(chart: Any) -> "alt.TopLevelMixin":
    """The chart of any `Figure` as an Altair chart, which a notebook draws and which can be changed or saved."""
    import altair as alt

    return alt.Chart.from_dict(as_spec(chart)) if isinstance(chart, dict) else chart


def long_form(hours: ArrayLike, series: Mapping[str, ArrayLike]) -> Columns:
    """Several curves over the same hours, as the columns `hours`, `value` and `series`."""
    return {
        "hours": np.tile(hours, len(series)),
        "value": np.concatenate([np.asarray(values) for values in series.values()]),
        "series": np.repeat(list(series), np.size(hours)),
    }


def named(name: str) -> "alt.Chart":
    """A chart over the named data that `with_data` will supply."""
    import altair as alt

    return alt.Chart(alt.NamedData(name))


def hours_axis(field: str = "hours") -> "alt.X":
    """Operating hours, written as 20k."""
    import altair as alt

    axis = alt.Axis(format="~s", tickCount=5, grid=False, labelPadding=4, titlePadding=6)
    return alt.X(f"{field}:Q", title="Operating hours", axis=axis, scale=alt.Scale(nice=False))


def series_color(
    names: Sequence[str], colors: Sequence[str] = PALETTE, field: str = "series", columns: int | None = None
) -> "alt.Color":
    """Color by series, with the legend below the chart."""
    import altair as alt

    scale = alt.Scale(domain=list(names), range=[colors[index % len(colors)] for index in range(len(names))])
    if columns is None:
        columns = _legend_columns(names)
    legend = alt.Legend(title=None, orient="bottom", labelLimit=260, columns=columns, offset=6)
    return alt.Color(f"{field}:N", scale=scale, legend=legend)


def _legend_columns(names: Sequence[str]) -> int:
    """As many as fit across a phone, where a legend is clipped rather than wrapped."""
    widths = sorted((len(name) + _SYMBOL_CHARS for name in names), reverse=True)
    return max(1, int(np.sum(np.cumsum(widths) <= _PHONE_CHARS)))


def series_dash(names: Sequence[str], field: str = "series") -> "alt.StrokeDash":
    """A dash pattern by series, which joins the legend of `series_color`."""
    import altair as alt

    # Once the colors repeat, the dashes move on by one, so that no two lines look alike.
    dashes = [list(DASHES[(index + index // len(PALETTE)) % len(DASHES)]) for index in range(len(names))]
    return alt.StrokeDash(f"{field}:N", title=None, scale=alt.Scale(domain=list(names), range=dashes))


def beyond_evidence(source: "alt.Chart") -> "alt.LayerChart":
    """A labeled gray band. `source` has one row, with `hours` where the evidence ends and `end_h`, or no row."""
    import altair as alt

    band = source.mark_rect(color=GRAY, opacity=0.16).encode(x=hours_axis(), x2="end_h:Q")
    label = source.mark_text(
        text="beyond the evidence", color=GRAY, align="right", baseline="bottom", dy=-2, fontSize=11
    )
    return band + label.encode(x=hours_axis("end_h"), y=alt.value(0))


def evidence_row(evidence_h: float, end_h: float) -> Columns:
    """The data of `beyond_evidence`, for a chart that runs to `end_h`."""
    shown = int(evidence_h < end_h)
    return {"hours": np.full(shown, float(evidence_h)), "end_h": np.full(shown, float(end_h))}


def limit_line(source: "alt.Chart") -> "alt.LayerChart":
    """A dashed line across the chart for each row of `source`, which has `value` and `label`."""
    import altair as alt

    y = alt.Y("value:Q", scale=alt.Scale(zero=False))
    line = source.mark_rule(color=RED, strokeDash=[5, 4]).encode(y=y)
    label = source.mark_text(color=RED, align="left", baseline="bottom", dx=3, dy=-2, fontSize=11)
    return line + label.encode(x=alt.value(0), y=y, text="label:N")
