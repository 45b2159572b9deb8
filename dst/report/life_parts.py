"""A test plan, a capacitor and a power drift, in words, tables and a chart."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from dst import catalog, wording
from dst.design import Design
from dst.errors import InputError
from dst.fitting.planning import Demonstration
from dst.fitting.power import PowerFit
from dst.projection import DEFAULT_AT_H, project
from dst.report import charts
from dst.report.blocks import Answer, Block, Figure, Table
from dst.report.life import life_hours
from dst.report.life_charts import HEIGHT

KIND_NAMES = {
    "bounded": "Bounded exponential: fast at first, then level",
    "logistic": "Logistic: a delay, a rise, then level",
}
_SAMPLE_SIZES = (5, 10, 20, 30, 50, 100, 200)
_COOLER_K = (20, 10, 0, -10)
_HOURS_PER_WEEK = 168


def plan_blocks(goal: Demonstration, test_h: float) -> list[Block]:
    """The units that a test of `test_h` needs, and other ways to reach the same goal."""
    units, allowed = goal.units(test_h), goal.allowed_failures
    outcome = {0: "none fails", 1: "at most 1 fails"}.get(allowed, f"at most {allowed} fail")
    text = (
        f"Test {units:,} {'unit' if units == 1 else 'units'} for {test_h:,.0f} h. If {outcome}, that shows a B{100 * goal.failed:g} "
        f"of {goal.life_h:,.0f} h with {100 * goal.confidence:g} % confidence."
    )
    lengths = {count: goal.test_h(count) for count in sorted({units, *_SAMPLE_SIZES}) if count > allowed}
    rows = [
        (f"{n:,}", f"{np.ceil(hours):,.0f} h", wording.amount(hours / _HOURS_PER_WEEK, "weeks"))
        for n, hours in lengths.items()
    ]
    rests = (
        f"The plan rests on an assumed Weibull shape of {goal.assumed_shape:g} and an acceleration factor of "
        f"{goal.acceleration:g}. A product that only just meets the goal will usually fail this test."
    )
    return [
        Answer(text),
        rests,
        Table("Other ways to show the same", ("Units", "Test length", "Around the clock"), rows),
    ]


@lru_cache(maxsize=32)
def _driver_b10(design: Design) -> str:
    return life_hours(project(design).life_h["driver_B10"] or math.inf)


def capacitor_blocks(design: Design) -> list[Block]:
    """The life of the design's capacitor, at its own and at other temperatures."""
    capacitor = design.get("driver.capacitor")
    if capacitor is None:
        raise InputError("The design has no capacitor. Add a [driver.capacitor] section.")

    def alone(temperature_c: float) -> str:
        part = capacitor.model_dump() | {"temperature_c": temperature_c}
        return _driver_b10(design.changed({"profile": None, "driver": {"capacitor": part}}))

    at_c = capacitor.temperature_c
    text = f"At {at_c:g} °C, 1 in 10 of these capacitors has worn out by {alone(at_c)}. With it, the driver's B10 is {_driver_b10(design)}."
    rows = [(f"{at_c - step:g} °C", alone(at_c - step)) for step in _COOLER_K if -40 <= at_c - step <= 200]
    doubling_k, ceiling_h, failed_pct, shape = (
        dict(design.overrides).get(key, catalog.value(key))
        for key in (f"capacitor.{name}" for name in ("doubling_k", "ceiling_h", "rated_failures_pct", "shape"))
    )
    rests = (
        f"Assumed: life doubles for each {doubling_k:g} K cooler, up to {ceiling_h:,.0f} h; {failed_pct:g} % have failed "
        f"at the rated life; the Weibull shape is {shape:g}. If the driver's rated or tested life already covers this "
        "capacitor, adding it counts it twice."
    )
    if at_c > capacitor.rated_c:
        rests += " The capacitor runs above its rating, which its maker does not allow."
    return [Answer(text), rests, Table("Capacitor life by temperature", ("Temperature", "B10 life"), rows)]


def drift_headline(fit: PowerFit) -> str:
    """The drift, and what it does to efficacy."""
    last_h = fit.readings.hours[-1]
    if not fit.is_clear:
        return f"Input power shows no clear drift in {last_h:,.0f} h, beyond the scatter of the readings."
    so_far, final = float(fit.factor(last_h)) - 1, wording.percent(abs(fit.final_drift), 1)
    moved = f"Input power {'rose' if so_far >= 0 else 'fell'} {wording.percent(abs(so_far), 1)} in {last_h:,.0f} h"
    efficacy = f"Efficacy {'falls' if so_far >= 0 else 'gains'} by about that much, on top of the lumen depreciation."
    if fit.has_leveled:
        return f"{moved}, and the fit levels off at {final}. {efficacy}"
    return f"{moved}, and had not leveled off. The fit ends at {final}, but the drift may go further. {efficacy}"


def drift_table(fit: PowerFit, design: Design | None = None) -> Table:
    """The fitted curve, and the efficacy of `design` without and with it."""
    drift, quality = fit.drift, fit.goodness
    rows = [
        ("Curve", KIND_NAMES[drift.kind]),
        ("Amplitude", wording.percent(drift.amplitude, 2)),
        ("Time constant, 1/k", wording.hours(1 / drift.k_per_h)),
        *([("Delay constant C", f"{drift.C:.3g}")] if drift.kind == "logistic" else []),
        ("R² (1 is a perfect fit)", "no variation" if quality.r_squared is None else f"{quality.r_squared:.3f}"),
        (
            "Durbin-Watson (near 2 is good)",
            "exact fit" if quality.durbin_watson is None else f"{quality.durbin_watson:.2f}",
        ),
    ]
    if design and design.driver:
        for name, given in (("without", None), ("with", drift)):
            if aged := project(design.changed({"driver.power_drift": given})).output_at(DEFAULT_AT_H):
                efficacy = wording.amount(aged.efficacy_lm_per_w, "lm/W", 3)
                rows.append((f"Design's efficacy at {DEFAULT_AT_H:,.0f} h, {name} it", efficacy))
    return Table("The fit", ("Figure", "Value"), rows)


@charts.template
def _drift_template() -> Any:
    import altair as alt

    place = (
        charts.hours_axis(),
        alt.Y("value:Q", title="Change in input power", axis=alt.Axis(format="+.1%", tickCount=5)),
    )
    return alt.layer(
        charts.beyond_evidence(charts.named("evidence")),
        charts.named("line").mark_line(color=charts.BLUE).encode(*place),
        charts.named("points").mark_point(color=charts.ORANGE, filled=True, opacity=1).encode(*place),
    ).properties(height=HEIGHT)


def drift_figure(fit: PowerFit) -> Figure:
    """The readings and the fitted curve."""
    readings = fit.readings
    hours, some = np.linspace(0.0, 1.5 * readings.hours[-1], 76), slice(None, None, 1 + len(readings.hours) // 500)
    chart = charts.with_data(
        _drift_template(),
        line={"hours": hours, "value": fit.factor(hours) - 1},
        points={"hours": readings.hours[some], "value": readings.relative[some] / fit.start - 1},
        evidence=charts.evidence_row(readings.hours[-1], hours[-1]),
    )
    return Figure(
        "Input power over age", chart, f"Dots are the mean of the {readings.units:,} units read; the line is the fit."
    )
