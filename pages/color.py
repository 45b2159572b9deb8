"""The Color shift page: the mode, and CS4 and CS7 by three methods, from an LM-80 report."""

import streamlit as st

from dst import assets
from dst.fitting.color import ColorAnalysis, ConditionColor, analyze_color, has_color
from dst.fitting.color.path import METHOD_NAMES, STEPS
from dst.fitting.tm21 import LEVELS_PCT
from dst.measurements.lm80 import DataSet
from dst.readers.lm80 import load_lm80
from dst.report import color as words
from dst.report import color_charts
from dst.ui import kit, lm80_input

EXAMPLE = assets.EXAMPLE_DATA / "simulated_color_lm80.csv"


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
    st.info("The data in use has no color readings, so this page shows a **simulated** LED. It is not a measurement.")
    return example()


def analysis_of(data: DataSet) -> ColorAnalysis:
    """The session keeps the last analysis until the data changes."""
    last = st.session_state.get("color_analysis")
    if last is None or last[0] is not data:
        bar, text = st.empty(), "Fitting each test condition"
        try:
            last = st.session_state["color_analysis"] = data, analyze_color(data, lambda done: bar.progress(done, text))
        finally:
            bar.empty()
    return last[1]


def chosen_condition(analysis: ColorAnalysis) -> ConditionColor:
    results = analysis.conditions
    if len(results) == 1:
        return results[0]
    labels = [result.condition.label for result in results]
    labels = labels if len(set(labels)) == len(labels) else [f"{n}: {label}" for n, label in enumerate(labels, 1)]
    first = results.index(words.most_shifted(analysis))
    key = f"color-condition-{lm80_input.loaded().serial}"
    label = st.selectbox("Test condition", labels, first, key=key, width=280, persist_state="session")
    return results[labels.index(label)]


def light_against_color(result: ConditionColor) -> None:
    flux = words.flux_fit(result)
    if flux is None:
        st.caption("With flux readings in the same file, this page also shows whether light or color fails first.")
        return
    figure = st.container()
    lumen_pct = st.radio(
        "Light limit", LEVELS_PCT, format_func="L{}".format, horizontal=True, key="color-level", persist_state="session"
    )
    with figure:
        kit.show(color_charts.race_figure(result, flux, lumen_pct), words.first_to_fail(result, flux, lumen_pct))


def into_design(result: ConditionColor) -> None:
    methods = [method for method, fit in result.fits.items() if fit.terms]
    if not methods:
        return
    st.markdown("**Use it in your design**")
    method = st.radio("Method", methods, format_func=METHOD_NAMES.__getitem__, horizontal=True, key="color-method")
    measured = result.measured(method)
    follows = [name for name, rate in (("temperature", measured.rate_per_c), ("current", measured.rate_per_ma)) if rate]
    st.caption(
        f"The shift will speed up and slow down with the design's {' and '.join(follows)}."
        if follows
        else "The shift will stay as tested, whatever the design's temperature and current. Pick the nearest test."
    )
    kit.use_in_design("Use this color model in my design", {"led.measured_color": measured}, "color-use")


def show(analysis: ColorAnalysis) -> None:
    top = st.container()
    result = chosen_condition(analysis)
    with top:
        kit.answer(words.headline(result))
        kit.show(result.mode.summary)
    st.caption(kit.escape(words.TERMS))
    kit.warnings(result.warnings)
    if result.readings.direction_known:
        over_time, plane = st.columns([3, 2], gap="large")
        with over_time:
            kit.show(color_charts.shift_figure(result))
        with plane:
            kit.show(color_charts.plane_figure(result))
    else:
        kit.show(color_charts.shift_figure(result))
    kit.show(words.method_table(result))
    light_against_color(result)
    into_design(result)
    if len(analysis.conditions) > 1:
        with st.expander("Every test condition"):
            kit.show(*(words.overview(analysis, step) for step in reversed(STEPS)), words.law_text(analysis))
    with st.expander("The methods, their statistics and their coefficients"):
        kit.show(words.METHODS, words.statistics_table(result), words.STATISTICS, words.terms_table(result))


kit.title("Color shift", "Which way an LED's color is moving, why, and when it will be too far.")
with kit.guarded():
    if data := data_with_color():
        show(analysis_of(data))
