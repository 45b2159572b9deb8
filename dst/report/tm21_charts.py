"""The charts of a TM-21 run."""

import math
from dataclasses import replace
from typing import Any, cast

import numpy as np

from dst.errors import InputError
from dst.fitting.tm21 import ConditionResult, Curve, InSitu, Tm21Run, UnitSpread, in_situ
from dst.measurements.lm80 import label_of
from dst.report import charts
from dst.report.blocks import Figure
from dst.report.charts import BLUE, GRAY, ORANGE, PALETTE, RED, SKY

HEIGHT = 340
_MOST_UNIT_POINTS = 6000  # more would only slow the browser
_PCT_PER_KH = 1e5
_RATE_TITLE = "Decay rate α (% per 1,000 h)"


def flux_axis(domain: tuple[float, float] = (0.0, 1.0)) -> Any:
    """Lumen maintenance, over `domain`."""
    import altair as alt

    scale = alt.Scale(domain=list(domain), nice=False)
    return alt.Y("value:Q", title="Lumen maintenance", axis=alt.Axis(format=".3~%", tickCount=6), scale=scale)


def over_flux(spec: charts.Spec, domain: tuple[float, float]) -> charts.Spec:
    """A template with its `flux_axis` over `domain`, so that it need not be built again for each range."""
    if "layer" in spec:
        return spec | {"layer": [over_flux(layer, domain) for layer in spec["layer"]]}
    y = spec["encoding"].get("y", {})
    if "domain" not in y.get("scale", {}):
        return spec
    return spec | {"encoding": spec["encoding"] | {"y": y | {"scale": y["scale"] | {"domain": list(domain)}}}}


def flux_domain(lowest: float, highest: float) -> tuple[float, float]:
    """An axis range in whole percents that holds these fluxes and 100 %."""
    return max(math.floor(100 * min(lowest, 1.0) - 0.5) / 100, 0.0), math.ceil(100 * max(highest, 1.0) + 0.2) / 100


def flux_tooltip() -> list[Any]:
    """The series, hours and flux under the pointer."""
    import altair as alt

    return [
        alt.Tooltip("series:N", title="Line"),
        alt.Tooltip("hours:Q", title="Hours", format=",.0f"),
        alt.Tooltip("value:Q", title="Lumen maintenance", format=".2%"),
    ]


@charts.template
def _projection_template(names: tuple[str, ...], colors: tuple[str, ...]) -> Any:
    import altair as alt

    style = (charts.hours_axis(), flux_axis(), charts.series_color(names, colors))
    window = charts.named("window")
    label = window.mark_text(text="fit window", color=BLUE, align="left", baseline="bottom", dy=-2, fontSize=11)
    return alt.layer(
        charts.beyond_evidence(charts.named("evidence")),
        window.mark_rect(color=SKY, opacity=0.16).encode(charts.hours_axis(), x2="end_h:Q"),
        label.encode(charts.hours_axis(), y=alt.value(0)),
        charts.limit_line(charts.named("limit")),
        charts.named("units").mark_line(clip=True, strokeWidth=0.5).encode(*style, detail="unit:N"),
        charts.named("lines").mark_line(clip=True, strokeWidth=2.2).encode(*style, tooltip=flux_tooltip()),
        charts.named("means").mark_circle(clip=True, opacity=1, size=28).encode(*style, tooltip=flux_tooltip()),
    ).properties(height=HEIGHT)


def projection_figure(curve: Curve, lumen_pct: float = 70, test_only: bool = False) -> Figure:
    """Units, mean, fit window, projection and cap of one condition; or an in-situ curve among the tests behind it."""
    sets = curve.sets if isinstance(curve, InSitu) else (cast(ConditionResult, curve),)
    longest_h = max(result.test_h for result in sets)
    life_h = curve.life(lumen_pct).calculated_h or math.inf
    end_h = 1.03 * longest_h if test_only else 1.3 * max(longest_h, min(life_h, max(curve.evidence_h, 3 * longest_h)))
    opens_h = min(result.window_h[0] for result in sets)
    hours = np.linspace(opens_h, end_h, 60)

    own = not isinstance(curve, InSitu)
    labels = ["Mean of the units"] if own else [f"Test at {result.label}" for result in sets]
    line = "Projection" if own else "In situ"
    means = [charts.long_form(r.series.hours, {name: r.series.mean}) for name, r in zip(labels, sets, strict=True)]
    series = sets[0].series
    count = min(len(series.unit_ids), _MOST_UNIT_POINTS // len(series.hours)) if own else 0
    colors = dict(zip(labels, [c for c in PALETTE if c != ORANGE] * len(sets), strict=False)) | {line: ORANGE}
    colors |= {"Single units": GRAY} if count else {}

    shown = np.concatenate([curve.flux(hours), series.by_unit[:count].ravel(), *(r.series.mean for r in sets)])
    domain = flux_domain(shown.min() if test_only else min(shown.min(), lumen_pct / 100 - 0.02), min(shown.max(), 2))
    limits = [lumen_pct / 100] if lumen_pct / 100 > domain[0] else []
    chart = charts.with_data(
        over_flux(_projection_template(tuple(colors), tuple(colors.values())), domain),
        evidence=charts.evidence_row(curve.evidence_h, end_h),
        window=charts.evidence_row(opens_h, longest_h),
        limit={"value": np.array(limits), "label": np.array([f"L{lumen_pct:g}"] * len(limits), dtype=str)},
        units={
            "hours": np.tile(series.hours, count),
            "value": series.by_unit[:count].ravel(),
            "unit": np.repeat(np.arange(count), len(series.hours)),
            "series": np.repeat("Single units", count * len(series.hours)),
        },
        lines=charts.long_form(hours, {line: curve.flux(hours)}),
        means={name: np.concatenate([columns[name] for columns in means]) for name in means[0]},
    )
    if test_only:
        return Figure("The test, close up", chart, "The curve is fitted only to the mean readings in the fit window.")
    ends = "the cap" if curve.conforms else "the last reading, since the data does not conform"
    caption = f"The evidence ends at {curve.evidence_h:,.0f} h, {ends}. Nothing in the gray band may be quoted."
    return Figure(f"{'Projection' if own else 'In situ'} {'for' if curve.name else 'at'} {curve.label}", chart, caption)


@charts.template
def _rate_template(names: tuple[str, ...]) -> Any:
    import altair as alt

    x = alt.X("case_c:Q", title="Test temperature (°C)", scale=alt.Scale(zero=False, padding=20), axis={"grid": False})
    y = alt.Y("value:Q", title=_RATE_TITLE, scale=alt.Scale(zero=True))
    color = charts.series_color(names, [c for c in PALETTE if c != RED])
    tooltip = ["series:N", alt.Tooltip("case_c:Q", title="°C"), alt.Tooltip("value:Q", title="α", format=".3f")]
    point = charts.named("point")
    return alt.layer(
        charts.limit_line(charts.named("limit")),
        charts.named("lines").mark_line(strokeWidth=1.5).encode(x, y, color),
        charts.named("tests").mark_circle(size=70, opacity=1).encode(x, y, color, tooltip=tooltip),
        point.mark_point(shape="diamond", size=160, color=RED, opacity=1).encode(x, y),
        point.mark_text(text="in situ", color=RED, dy=-16, fontSize=11).encode(x, y),
    ).properties(height=HEIGHT)


def rate_figure(run: Tm21Run, point: InSitu | None = None) -> Figure | None:
    """α against temperature, for each current. None when fewer than two conditions state a temperature."""
    tests = [result for result in run.conditions if result.case_c is not None]
    if len(tests) < 2:
        return None
    lines = sorted({(result.name, result.current_ma) for result in tests}, key=lambda line: (line[0], line[1] or 0))
    names = {(group, ma): label_of(group, None, ma) or "Tests" for group, ma in lines}
    along = []
    for (group, ma), name in names.items():
        own = replace(run, conditions=tuple(result for result in run.conditions if result.name == group))
        tested_c = [result.case_c or 0.0 for result in tests if (result.name, result.current_ma) == (group, ma)]
        for case_c in np.union1d(tested_c, np.linspace(min(tested_c), max(tested_c), 12)):
            try:
                along.append((case_c, _PCT_PER_KH * in_situ(own, case_c, ma).alpha_per_h, name))
            except InputError:  # a test with no current, among others that state theirs, has no curve
                break
    floors = [_PCT_PER_KH * result.alpha_per_h for result in tests if result.floored][:1]
    marked = [(point.case_c, _PCT_PER_KH * point.alpha_per_h)] if point and point.case_c is not None else []
    chart = charts.with_data(
        _rate_template(tuple(names.values())),
        limit={"value": np.array(floors), "label": np.array(["floor"] * len(floors), dtype=str)},
        lines={name: np.array([row[i] for row in along]) for i, name in enumerate(("case_c", "value", "series"))},
        tests={
            "case_c": [result.case_c or 0.0 for result in tests],
            "value": [_PCT_PER_KH * result.fit.alpha_per_h for result in tests],
            "series": [names[result.name, result.current_ma] for result in tests],
        },
        point={name: np.array([row[i] for row in marked]) for i, name in enumerate(("case_c", "value"))},
    )
    caption = f"Dots are the fitted rates; lines are what {run.standard} uses. A higher rate means a shorter life."
    return Figure("Decay rate against temperature", chart, caption)


@charts.template
def _unit_rates_template() -> Any:
    import altair as alt

    x = alt.X(
        "rank:Q", title="Units, from slowest to fastest decay", axis=alt.Axis(labels=False, ticks=False, grid=False)
    )
    tooltip = [alt.Tooltip("unit:N", title="Unit"), alt.Tooltip("value:Q", title="α", format=".3f")]
    dots = charts.named("units").mark_circle(size=60, opacity=1, color=BLUE)
    dots = dots.encode(x, alt.Y("value:Q", title=_RATE_TITLE), tooltip=tooltip)
    return (charts.limit_line(charts.named("limit")) + dots).properties(height=HEIGHT)


def unit_rates_figure(spread: UnitSpread) -> Figure:
    """Each unit's α beside that of the mean."""
    order = spread.alpha_per_h.argsort()
    chart = charts.with_data(
        _unit_rates_template(),
        units={
            "rank": np.arange(1, len(order) + 1),
            "value": _PCT_PER_KH * spread.alpha_per_h[order],
            "unit": np.array(spread.unit_ids)[order],
        },
        limit={"value": [_PCT_PER_KH * spread.result.fit.alpha_per_h], "label": ["fit of the mean"]},
    )
    return Figure("Each unit's decay rate", chart, "TM-21 fits only the mean, which hides the units far above it.")
