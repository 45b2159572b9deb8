"""The Warranty view: returns by year, the reserve for them, and the longest term to offer."""

import streamlit as st

from dst.decisions.warranty import Warranty
from dst.design import Design
from dst.report import warranty as words
from dst.ui import downloads, kit, lives, prices, state, warranty_terms
from dst.ui.warranty_terms import Terms


@st.cache_resource(max_entries=32, show_spinner="Working", hash_funcs={Design: Design.model_dump_json, Terms: repr})
def priced(design: Design, terms: Terms) -> Warranty:
    return terms.price(design)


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
    terms = warranty_terms.inputs(design)

example = "; ".join(filter(None, [lives.example_of(design), prices.examples()])) or None
kit.title("Warranty", "How many come back, what to set aside, and how long a term to offer.")
kit.example_note(f"Until you type your own, we assume {prices.examples()}." if prices.are_examples() else None)
with kit.guarded():
    show(priced(design, terms), example)
