"""The flux forecast page: a best estimate with an interval, beside TM-21 and the other methods."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dst.fitting.forecast import FluxFits, fit_flux
from dst.measurements.lm80 import DataSet
from dst.report import forecast
from dst.report.blocks import Bullets
from dst.report.forecast_charts import forecast_figure, residuals_figure
from dst.ui import forecast_controls, kit, led_choice, lm80_input
from dst.ui.forecast_controls import fitted


def overview(data: DataSet, fits: FluxFits, at_h: float, lumen_pct: float) -> None:
    study, shown = fitted(fit_flux, data), list(fits.forecast.warnings(at_h))
    drawing, words = st.columns(2, gap="large")
    with drawing:
        kit.show(forecast_figure(fits, at_h))
    with words:
        kit.show(forecast.life_sentence(fits, lumen_pct), forecast.basis_sentence(fits))
        kit.warnings(shown)
        st.caption(kit.escape(f"{forecast.NOT_TM21} {forecast.TRACK_RECORD}"))
        apply_to = partial(study.apply_to, group=fits.condition.name)
        led_choice.use_fit(apply_to, "Use this forecast in my design", "forecast", lm80_input.loaded().example)
        st.caption(kit.escape(forecast.design_sentence(fits)))
    kit.show(forecast.forecast_table(study, at_h))
    kit.folded_notes(note for note in study.warnings(at_h) if note not in shown)


def every_method(data: DataSet, fits: FluxFits, at_h: float, lumen_pct: float) -> None:
    kit.side_by_side(forecast_figure(fits, at_h, every_method=True), residuals_figure(fits))
    ideas = [f"{name}: {idea}" for name, idea in forecast.METHOD_IDEAS.items()]
    kit.show(
        forecast.methods_table(fits, at_h, lumen_pct),
        forecast.remaining_life_sentence(fits, lumen_pct),
        Bullets("Not fitted", fits.notes),
        Bullets("What each method does", ideas),
    )


def back_test(data: DataSet, fits: FluxFits, at_h: float, lumen_pct: float) -> None:
    drawing, table = st.columns(2, gap="large")
    with table:
        until_h = forecast_controls.cut_box(fits.forecast.series.hours, 2, "forecast")
        if until_h is None:
            return
        study = fitted(fit_flux, data, until_h)
        cut = next(other for other in study.conditions if other.condition is fits.condition)
        own = replace(study, conditions=(cut,))
        kit.show(forecast.backtest_sentence(own), forecast.backtest_table(own))
    with drawing:
        kit.show(forecast_figure(cut, 0.0, every_method=True))
    if len(study.conditions) > 1:
        kit.show(forecast.backtest_table(study), forecast.backtest_sentence(study))


def page() -> None:
    data = lm80_input.data_bar()
    top = st.container()
    with top:
        tests = fitted(fit_flux, data).conditions
    with st.container(horizontal=True, vertical_alignment="bottom"):
        fastest = max(range(len(tests)), key=lambda index: tests[index].forecast.trend.rate_per_h)
        labels, why = [fits.condition.label for fits in tests], "It starts on the one that decays fastest."
        fits = tests[forecast_controls.condition_box(labels, fastest, "forecast", why)]
        at_h = forecast_controls.age_box(min(each.forecast.checked_h for each in tests), "forecast")
        lumen_pct = st.number_input(
            "Life ends at, Lp (%)", 1, 99, 70, 5, key="forecast-level", width=150, persist_state="session"
        )
    with top:
        kit.answer(forecast.headline(fits, at_h))

    views = {"Forecast": overview, "Every method": every_method, "Try it on your own readings": back_test}
    kit.tabs(views, "forecast-view", data, fits, at_h, lumen_pct)


kit.title("Flux forecast", "A best estimate of these LEDs' lumen maintenance, and how sure it is.")
with kit.guarded():
    page()
