"""The flux forecast page: a best estimate with an interval, beside TM-21 and the other methods."""

from dataclasses import replace

import streamlit as st

from dst import catalog
from dst.fitting.forecast.design import to_design_led
from dst.fitting.forecast.study import FluxFits, FluxStudy, fit_flux
from dst.measurements.lm80 import DataSet
from dst.models.timeline import HORIZON_H
from dst.report import forecast
from dst.report.blocks import Bullets
from dst.report.forecast_charts import forecast_figure, residuals_figure
from dst.ui import kit, led_choice, lm80_input

MOST_KEPT = 6


def study_of(data: DataSet, until_h: float | None = None) -> FluxStudy:
    """The fits, kept in the session for the last few data sets and cuts."""
    kept = st.session_state.setdefault("forecast-studies", {})
    if (data, until_h) not in kept:
        bar = st.progress(0.0, "Fitting")
        try:
            kept[data, until_h] = fit_flux(data, until_h, lambda done: bar.progress(done, "Fitting"))
        finally:
            bar.empty()
        if len(kept) > MOST_KEPT:
            del kept[next(iter(kept))]
    return kept[data, until_h]


def overview(data: DataSet, fits: FluxFits, at_h: float, lumen_pct: float) -> None:
    drawing, table = st.columns(2, gap="large")
    with drawing:
        kit.show(forecast_figure(fits, at_h))
    with table:
        kit.show(forecast.forecast_table(study_of(data), at_h))
        kit.show(forecast.basis_sentence(fits))
        st.caption(
            "On products that it had not seen, this forecast erred more than TM-21-21, and its 90 % interval held "
            "only 23 of 34 outcomes. A sudden late drop cannot be foreseen."
        )
    with kit.guarded():
        led = to_design_led(study_of(data))
        led_choice.offer(led, fits.tm21.case_c, fits.tm21.current_ma, "Use this forecast in my design", "forecast")
        st.caption(kit.escape(forecast.design_sentence(fits)))


def every_method(data: DataSet, fits: FluxFits, at_h: float, lumen_pct: float) -> None:
    for column, figure in zip(st.columns(2), (forecast_figure(fits, at_h, True), residuals_figure(fits)), strict=True):
        with column:
            kit.show(figure)
    ideas = [f"{name}: {idea}" for name, idea in forecast.METHOD_IDEAS.items()]
    kit.show(
        forecast.methods_table(fits, at_h, lumen_pct),
        forecast.remaining_life_sentence(fits, lumen_pct),
        Bullets("Not fitted", fits.notes),
        Bullets("What each method does", ideas),
    )


def back_test(data: DataSet, fits: FluxFits, at_h: float, lumen_pct: float) -> None:
    hours = fits.forecast.series.hours
    cuts = [float(cut_h) for cut_h in hours[2:-1] if cut_h >= catalog.value("tm21.first_reading_h")]
    if not cuts:
        kit.show("This test has too few readings to hide any.")
        return
    usual_h = min(catalog.value("tm21.shortest_test_h"), 0.7 * hours[-1])
    until_h = st.selectbox(
        "Hide the readings after",
        cuts,
        cuts.index(min(cuts, key=lambda cut_h: abs(cut_h - usual_h))),
        lambda cut_h: f"{cut_h:,.0f} h",
        f"forecast-until-{hash(tuple(cuts))}",
        help="Each method is fitted again without them, and then compared with them.",
        width=240,
        persist_state="session",
    )
    # Conditions are read a few hours apart, and each should keep its reading of the same round.
    next_h = hours[hours > until_h][0]
    study = study_of(data, until_h + min(catalog.value("tm21.time_tolerance_h"), (next_h - until_h) / 2))
    cut = next(other for other in study.conditions if other.condition is fits.condition)
    drawing, table = st.columns(2, gap="large")
    with drawing:
        kit.show(forecast_figure(cut, 0.0, every_method=True))
    with table:
        own = replace(study, conditions=(cut,))
        kit.show(forecast.backtest_table(own), forecast.backtest_sentence(own))
    if len(study.conditions) > 1:
        kit.show(forecast.backtest_table(study), forecast.backtest_sentence(study))


def page() -> None:
    data = lm80_input.data_bar()
    top = st.container()
    with top:
        study = study_of(data)
    labels = [f"{number}: {fits.condition.label}" for number, fits in enumerate(study.conditions, 1)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        fastest = max(range(len(labels)), key=lambda index: study.conditions[index].forecast.trend.rate_per_h)
        label = st.selectbox(
            "Test condition", labels, fastest, key=f"forecast-condition-{hash(tuple(labels))}", width=260,
            help="It starts on the one that decays fastest.", persist_state="session",
        )  # fmt: skip
        checked_h = min(1000 * (min(fits.forecast.checked_h for fits in study.conditions) // 1000), HORIZON_H)
        at_h = st.number_input(
            "Forecast for (h)", 0.0, HORIZON_H, checked_h, 1000.0, "%.0f", f"forecast-at-{checked_h}", width=200,
            persist_state="session",
        )  # fmt: skip
        lumen_pct = st.number_input(
            "Light level, Lp (%)", 1, 99, 70, 5, key="forecast-level", width=150, persist_state="session"
        )
    fits = study.conditions[labels.index(label)]
    with top:
        kit.answer(forecast.headline(fits, at_h))
        st.caption(kit.escape(f"{forecast.life_sentence(fits, lumen_pct)} {forecast.NOT_TM21}"))
    with st.container():
        kit.warnings(study.warnings(at_h))

    views = {"Forecast": overview, "Every method": every_method, "Try it on your own readings": back_test}
    for tab, view in zip(st.tabs(list(views), key="forecast-view", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab, kit.guarded():
                view(data, fits, at_h, lumen_pct)
    kit.link("tm21", "The reportable TM-21 figures")


kit.title("Flux forecast", "A best estimate of the light that these LEDs will keep, and how sure it is.")
with kit.guarded():
    page()
