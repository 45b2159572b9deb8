"""The Warranty view: returns by year, the reserve for them, and the longest term to offer."""

from typing import Any

import streamlit as st

from dst.decisions.cost import MAX_YEARS, Prices
from dst.decisions.warranty import DEFAULT_BUDGET_PCT, DEFAULT_YEARS, Warranty, warranty
from dst.design import Design
from dst.report import warranty as words
from dst.ui import downloads, kit, lives, prices, state

KEPT: dict[str, Any] = {"persist_state": "session"}


@st.cache_resource(
    max_entries=32, show_spinner="Working", hash_funcs={Design: Design.model_dump_json, Prices: Prices.model_dump_json}
)
def priced(design: Design, years: int, given: Prices, budget_pct: float) -> Warranty:
    return warranty(design, years, given, budget_pct)


def show(result: Warranty, example: str | None) -> None:
    kit.answer(words.headline(result))
    if not words.can_answer(result):
        kit.link("design", "Change the design")
        return
    kit.key_figures(words.key_figures(result), words.footing(result))
    chart, cautions = st.columns([2, 1]) if result.alerts else (st.container(), st.container())
    with chart:
        kit.show(words.dark_figure(result))
    with cautions:
        kit.warnings(result.alerts)
        if result.basis != "measured":
            kit.link("life", "Use your own field returns or driver tests")
    kit.show(words.year_table(result), words.cost_table(result))
    st.caption(kit.escape(words.METHOD))
    kit.folded_notes(warning for warning in result.warnings if warning not in result.alerts)
    downloads.report_buttons("warranty", lambda: words.warranty_report(result), example=example)


design = state.design()
with st.sidebar:
    years = st.number_input("Warranty (years)", 1, MAX_YEARS, DEFAULT_YEARS, key="warranty-years", **KEPT)
    budget_pct = st.number_input(
        "Budget of returns (%)",
        min_value=0.01,
        max_value=90.0,
        value=DEFAULT_BUDGET_PCT,
        step=0.5,
        format="%g",
        key="warranty-budget",
        help="The share of the luminaires sold that you can afford to have go dark under warranty.",
        **KEPT,
    )
    hours_per_year = st.number_input(
        "Operating hours a year",
        min_value=1,
        max_value=8784,
        value=None,
        step=100,
        key="warranty-hours",
        placeholder=f"{design.site.hours_per_year:,.0f}, as designed",
        help="For a customer who runs them longer or shorter. The design itself does not change.",
        **KEPT,
    )
    given = prices.inputs("warranty-prices")

if hours_per_year:
    design = design.changed({"site.hours_per_year": hours_per_year})
example = "; ".join(filter(None, [lives.example_of(design), prices.examples()])) or None
kit.title("Warranty", "How many come back, what to set aside, and how long a term to offer.")
kit.example_note(f"Until you type your own, we assume {prices.examples()}." if prices.are_examples() else None)
with kit.guarded():
    show(priced(design, years, given, budget_pct), example)
