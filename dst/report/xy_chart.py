"""Readings as points and fits as lines, on any two axes."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dst.report import charts
from dst.report.charts import GRAY, PALETTE, Columns, Spec

#: By name, the x and the y values.
Series = Mapping[str, tuple[ArrayLike, ArrayLike]]
_HEIGHT = 360


@dataclass(frozen=True)
class Axis:
    """A quantitative axis. Without a `domain` it fits the data."""

    title: str
    format: str = ",.4~g"
    domain: tuple[float, float] | None = None
    log: bool = False


def hours_to(end_h: float, title: str = "Operating hours") -> Axis:
    """Hours from 0, written as 20k."""
    return Axis(title, "~s", (0.0, float(end_h)))


@charts.template
def _template(x: Axis, y: Axis, names: tuple[str, ...], colors: tuple[str, ...], square: bool) -> Any:
    import altair as alt

    def channel(kind: Any, field: str, axis: Axis) -> Any:
        fixed = {"domain": list(axis.domain), "nice": False} if axis.domain else {"padding": 12}
        scale = alt.Scale(type="log" if axis.log else "linear", zero=False, **fixed)
        return kind(f"{field}:Q", title=axis.title, scale=scale, axis=alt.Axis(format=axis.format, tickCount=5))

    across, up = channel(alt.X, "x", x), channel(alt.Y, "y", y)
    color = charts.series_color(names, colors)
    legend = color["legend"].to_dict() | {"symbolStrokeWidth": 0}  # or the lines' dashes would fray the dots
    color = color.legend(**legend) if len(names) > 1 else color.legend(None)
    tooltip = [
        alt.Tooltip("label:N", title=" "),
        alt.Tooltip("x:Q", title=x.title, format=",.5~r"),
        alt.Tooltip("y:Q", title=y.title, format=",.3~r"),
    ]
    shaded, limits = charts.named("shaded"), charts.named("limits")
    small: dict[str, Any] = {"fontSize": 11, "baseline": "bottom", "dy": -2}
    chart = alt.layer(
        shaded.mark_rect(color=GRAY, opacity=0.16).encode(across, x2="end:Q"),
        shaded.mark_text(color=GRAY, align="right", **small).encode(
            channel(alt.X, "end", x), y=alt.value(0), text="label:N"
        ),
        charts.named("band").mark_area(color=colors[0], opacity=0.2, clip=True).encode(across, up, y2="high:Q"),
        charts.named("guides")
        .mark_line(color=GRAY, strokeDash=[5, 4], strokeWidth=1, clip=True)
        .encode(across, up, detail="series:N", order="step:Q"),
        limits.mark_rule(color=charts.RED, strokeDash=[5, 4]).encode(up),
        limits.mark_text(color=charts.RED, align="left", dx=3, **small).encode(up, x=alt.value(0), text="label:N"),
        charts.named("lines")
        .mark_line(clip=True, strokeWidth=2.2)
        .encode(across, up, color, charts.series_dash(names).legend(None), order="step:Q", tooltip=tooltip),
        charts.named("points").mark_circle(clip=True, opacity=0.9, size=38).encode(across, up, color, tooltip=tooltip),
        charts.named("texts").mark_text(color=GRAY, fontSize=11, clip=True).encode(across, up, text="label:N"),
    )
    return chart.properties(width=260, height=260, autosize="pad") if square else chart.properties(height=_HEIGHT)


def _spec(x: Axis, y: Axis, names: tuple[str, ...], colors: tuple[str, ...], square: bool) -> Spec:
    """The template with these axes. The domains go in afterwards, so that one cached template serves them all."""
    any_x, any_y = (replace(axis, domain=(1.0, 2.0)) if axis.domain else axis for axis in (x, y))
    spec = copy.deepcopy(_template(any_x, any_y, names, colors, square))
    for layer in spec["layer"]:
        for channel, axis in (("x", x), ("y", y)):
            if axis.domain and (scale := layer["encoding"].get(channel, {}).get("scale")):
                scale["domain"] = [float(end) for end in axis.domain]
    return spec


def _columns(series: Series, labels: Sequence[str] = ()) -> Columns:
    x, y = (np.concatenate([[], *(np.ravel(pair[index]) for pair in series.values())]) for index in (0, 1))
    names = np.repeat(np.array(list(series), dtype=str), [np.size(pair[0]) for pair in series.values()] or 0)
    return {"x": x, "y": y, "series": names, "label": list(labels) or names, "step": np.arange(len(x), dtype=float)}


def xy_chart(
    x: Axis,
    y: Axis,
    lines: Series | None = None,
    points: Series | None = None,
    *,
    colors: Sequence[str] = PALETTE,
    point_labels: Sequence[str] = (),
    guides: Series | None = None,
    texts: Series | None = None,
    limits: Mapping[str, float] | None = None,
    band: tuple[ArrayLike, ArrayLike, ArrayLike] = ((), (), ()),
    shaded: tuple[float, str] | None = None,
    square: bool = False,
) -> Spec:
    """A chart in which a line and points of the same name share a color.

    `guides` are gray lines, `texts` names at places, `limits` lines across, `band` is (x, low, high), and `shaded` is
    where a labeled gray area starts that runs to the end of the x axis.
    """
    lines, points, limits = lines or {}, points or {}, limits or {}
    areas = {shaded[1]: (shaded[0], 0.0)} if shaded and x.domain and shaded[0] < x.domain[1] else {}
    return charts.with_data(
        _spec(x, y, tuple({**lines, **points}), tuple(colors), square),
        lines=_columns(lines),
        points=_columns(points, point_labels),
        guides=_columns(guides or {}),
        texts=_columns(texts or {}),
        limits=_columns({label: (0.0, level) for label, level in limits.items()}),
        band={name: np.asarray(values, dtype=float) for name, values in zip(("x", "y", "high"), band, strict=True)},
        shaded={**_columns(areas), "end": np.full(len(areas), x.domain[1] if x.domain else 0.0)},
    )
