"""The charts of a flux forecast."""

from typing import Any

import numpy as np

from dst.fitting.forecast.study import FORECAST, METHOD_NAMES, TM21, FluxFits
from dst.models.timeline import HORIZON_H
from dst.report import charts
from dst.report.blocks import Figure
from dst.report.charts import BLUE, GRAY, PALETTE, RED
from dst.report.forecast import for_test
from dst.report.tm21_charts import flux_axis, flux_domain, flux_tooltip, over_flux

_HEIGHT = 340
_COLORS = dict(zip(METHOD_NAMES, PALETTE, strict=False))


def _style(names: tuple[str, ...]) -> tuple[Any, Any]:
    """Each method keeps its color and its dashes from chart to chart."""
    dashes = [list(charts.DASHES[METHOD_NAMES.index(name)]) for name in names]
    colors = [_COLORS[name] for name in names]
    return charts.series_color(names, colors), charts.series_dash(names).scale(domain=list(names), range=dashes)


@charts.template
def _forecast_template(names: tuple[str, ...]) -> Any:
    import altair as alt

    x, y = charts.hours_axis(), flux_axis()
    band = charts.named("band").mark_area(color=BLUE, opacity=0.18, clip=True).encode(x, y, y2="high:Q")
    lines = charts.named("lines").mark_line(clip=True, strokeWidth=2.2)
    return alt.layer(
        charts.beyond_evidence(charts.named("evidence")),
        band,
        lines.encode(x, y, *_style(names), tooltip=flux_tooltip()),
        charts.named("read").mark_circle(color=GRAY, opacity=1, size=34).encode(x, y, tooltip=flux_tooltip()),
        charts.named("hidden").mark_point(color=RED, opacity=1, size=44).encode(x, y, tooltip=flux_tooltip()),
    ).properties(height=_HEIGHT)


def forecast_figure(fits: FluxFits, at_h: float, every_method: bool = False) -> Figure:
    """The readings, the forecast with its interval, and TM-21 or every other method, up to `at_h`."""
    forecast, series = fits.forecast, fits.forecast.series
    end_h = min(max(at_h, 1.2 * series.test_h, *fits.hidden_h[-1:]), HORIZON_H)
    ahead_h = np.linspace(min(series.test_h + 1, end_h), end_h, 60)
    whole_h = np.union1d(np.linspace(0, min(series.test_h, end_h), 40), ahead_h)
    spans = {FORECAST: ahead_h, TM21: whole_h[whole_h >= fits.tm21.window_h[0]]}
    lines = [
        charts.long_form(spans.get(name, whole_h), {name: curve.flux(spans.get(name, whole_h))})
        for name, curve in fits.curves.items()
        if every_method or name in spans
    ]
    drawn = {name: np.concatenate([columns[name] for columns in lines]) for name in lines[0]}
    _, low, high = forecast.band(ahead_h)
    readings = np.concatenate([series.mean, fits.hidden_flux])
    domain = flux_domain(min(low.min(), drawn["value"].min(), readings.min()), max(high.max(), readings.max()))
    chart = charts.with_data(
        over_flux(_forecast_template(tuple(dict.fromkeys(drawn["series"].tolist()))), domain),
        evidence=charts.evidence_row(forecast.checked_h, end_h),
        band={"hours": ahead_h, "value": low, "high": high},
        lines=drawn,
        read=charts.long_form(series.hours, {"Mean reading": series.mean}),
        hidden=charts.long_form(fits.hidden_h, {"Hidden reading": fits.hidden_flux}),
    )
    caption = "Gray dots are the mean readings, and the blue band is the forecast's 90 % interval."
    if fits.hidden_h.size:
        caption += " Red rings are the readings hidden from the fits."
    return Figure(f"{'Every method' if every_method else 'Forecast'} {for_test(fits.condition)}", chart, caption)


@charts.template
def _residuals_template(names: tuple[str, ...]) -> Any:
    import altair as alt

    y = alt.Y("value:Q", title="Reading less curve (points)")
    tooltip = ["series:N", alt.Tooltip("hours:Q", format=",.0f"), alt.Tooltip("value:Q", title="points", format=".2f")]
    lines = charts.named("lines").mark_line(strokeWidth=1.8)
    lines = lines.encode(charts.hours_axis(), y, *_style(names), tooltip=tooltip)
    zero = charts.named("zero").mark_rule(color=GRAY).encode(y)
    return (zero + lines).properties(height=_HEIGHT)


def residuals_figure(fits: FluxFits) -> Figure:
    """How far each reading lies from each curve."""
    residuals = fits.residuals()
    lines = [charts.long_form(hours, {name: 100 * values}) for name, (hours, values) in residuals.items()]
    chart = charts.with_data(
        _residuals_template(tuple(residuals)),
        lines={name: np.concatenate([columns[name] for columns in lines]) for name in lines[0]},
        zero={"value": [0.0]},
    )
    caption = (
        "A good fit scatters about zero; an arch or a run shows a wrong shape. A close fit need not forecast well."
    )
    return Figure("Residuals", chart, caption)
