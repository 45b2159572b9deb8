"""The Color shift page: one forecast with its interval, the published methods and the shift mode."""

from functools import partial

import streamlit as st

from dst import assets
from dst.fitting.color import ConditionColor, analyze_color, has_color
from dst.fitting.color.forecast import FEWEST_READINGS
from dst.fitting.color.path import METHOD_NAMES, STEPS
from dst.fitting.tm21 import LEVELS_PCT
from dst.measurements.lm80 import DataSet
from dst.readers.lm80 import load_lm80
from dst.report import color as words
from dst.report import color_charts, color_forecast
from dst.ui import forecast_controls, kit, lm80_input
from dst.ui.forecast_controls import fitted

EXAMPLE = assets.EXAMPLE_DATA / "simulated_color_lm80.csv"
EXAMPLE_NAME = "A simulated LED, not a measurement. The data in use has no color readings."


@st.cache_resource(max_entries=1, show_spinner=False)
def example() -> DataSet:
    return load_lm80(EXAMPLE)


def data_with_color() -> DataSet | None:
    """The data in use. Where it has no color the example stands in, on this page only."""
    data = lm80_input.data_bar()
    if has_color(data):
        return data
    if not lm80_input.loaded().example:
        kit.error(f"{data.name} has no color readings. Add columns for u′ and v′, for x and y, or for Δu′v′.")
        if not st.toggle("Show a simulated example instead", key="color-example"):
            return None
    kit.example_note(EXAMPLE_NAME)
    return example()


def example_name(data: DataSet) -> str | None:
    return EXAMPLE_NAME if data is example() else lm80_input.loaded().example


def overview(data: DataSet, result: ConditionColor, at_h: float) -> None:
    analysis = fitted(analyze_color, data)
    drawing, text = st.columns(2, gap="large")
    with drawing:
        kit.show(color_charts.shift_figure(result, at_h, every_method=False))
        if result.forecast:
            kit.show(color_forecast.basis_sentence(result))
            st.caption(kit.escape(color_forecast.TRACK_RECORD))
    with text:
        kit.show(color_forecast.shift_sentence(result, at_h), words.lives_table(result))
        kit.warnings((*analysis.order_warnings(result), *result.forecast_warnings))
        if result.forecast:
            apply_to = partial(analysis.apply_to, group=result.condition.name)
            kit.apply("Use this color forecast in my design", apply_to, "color-forecast-use", example_name(data))
            st.caption(kit.escape(color_forecast.design_sentence(analysis)))
    if len(analysis.conditions) > 1:
        kit.show(color_forecast.forecast_table(analysis, at_h))
    kit.show(result.mode.summary)
    st.caption(kit.escape(words.TERMS))
    if analysis.left_out:
        kit.folded_notes(f"{label} has no color readings." for label in analysis.left_out)


def every_method(data: DataSet, result: ConditionColor, at_h: float) -> None:
    analysis = fitted(analyze_color, data)
    if result.readings.direction_known:
        kit.side_by_side(color_charts.shift_figure(result, at_h), color_charts.plane_figure(result), widths=(3, 2))
    else:
        kit.show(color_charts.shift_figure(result, at_h))
    kit.show(words.method_table(result))
    kit.warnings(result.method_warnings)
    if len(analysis.conditions) > 1:
        with st.expander("Every test condition"):
            kit.show(*(words.overview(analysis, step) for step in reversed(STEPS)), words.law_text(analysis))
    with st.expander("The methods, their statistics and their coefficients"):
        kit.show(words.METHODS, words.statistics_table(result), words.STATISTICS, words.terms_table(result))
    if any(fit.terms for fit in result.fits.values()):
        with st.expander("Put a published method into the design instead"):
            method_into_design(data, result)


def method_into_design(data: DataSet, result: ConditionColor) -> None:
    methods = [method for method, fit in result.fits.items() if fit.terms]
    method = st.radio("Method", methods, format_func=METHOD_NAMES.__getitem__, horizontal=True, key="color-method")
    measured = result.measured(method)
    follows = [name for name, rate in (("temperature", measured.rate_per_c), ("current", measured.rate_per_ma)) if rate]
    st.caption(
        f"The shift will speed up and slow down with the design's {' and '.join(follows)}."
        if follows
        else "The shift will stay as tested, whatever the design's temperature and current. Pick the nearest test."
    )
    changes = {"led.measured_color": measured}
    kit.use_in_design("Use this color model in my design", changes, "color-use", example=example_name(data))


def light_against_color(data: DataSet, result: ConditionColor, at_h: float) -> None:
    flux = words.flux_fit(result)
    if flux is None:
        kit.show("With flux readings in the same file, this view shows whether lumen maintenance or color fails first.")
        return
    drawing, text = st.columns([3, 2], gap="large")
    with text:
        lumen_pct = st.radio(
            "Life ends at", LEVELS_PCT, format_func="L{}".format, horizontal=True, key="color-level",
            persist_state="session",
        )  # fmt: skip
        kit.show(words.first_to_fail(result, flux, lumen_pct))
    with drawing:
        kit.show(color_charts.race_figure(result, flux, lumen_pct))


def back_test(data: DataSet, result: ConditionColor, at_h: float) -> None:
    drawing, table = st.columns(2, gap="large")
    with table:
        until_h = forecast_controls.cut_box(result.readings.hours, FEWEST_READINGS, "color")
        if until_h is None:
            return
        results = fitted(analyze_color, data, until_h).conditions
        cut = next(other for other in results if other.condition is result.condition)
        kit.show(color_forecast.backtest_sentence(cut), color_forecast.backtest_table(cut))
    with drawing:
        kit.show(color_charts.shift_figure(cut))
    if len(results) > 1:
        kit.show(color_forecast.backtest_table(*results), color_forecast.backtest_sentence(*results))


def page(data: DataSet) -> None:
    top = st.container()
    with top:
        analysis = fitted(analyze_color, data)
    results = analysis.conditions
    with st.container(horizontal=True, vertical_alignment="bottom"):
        labels, first = [result.condition.label for result in results], results.index(words.most_shifted(analysis))
        result = results[
            forecast_controls.condition_box(labels, first, "color", "It starts on the one that shifted most.")
        ]
        at_h = forecast_controls.age_box(min(each.evidence_h for each in results), "color")
    with top:
        kit.answer(words.headline(result))

    views = {
        "Forecast": overview,
        "Every method": every_method,
        "Lumens or color first": light_against_color,
        "Try it on your own readings": back_test,
    }
    kit.tabs(views, "color-view", data, result, at_h)


kit.title("Color shift", "Which way an LED's color is moving, why, and when it will be too far.")
with kit.guarded():
    if data := data_with_color():
        page(data)
