"""The Validation page: published values recomputed, and the generic models against real results."""

import streamlit as st

from dst.report import validation
from dst.ui import kit
from dst.validation import Case, FieldResult, field_results, published_cases


@st.cache_resource(max_entries=1, show_spinner="Recomputing every value")
def checks() -> tuple[tuple[Case, ...], tuple[FieldResult, ...]]:
    return published_cases(), field_results()


cases, field = checks()
kit.title("Validation", "Computed on this server, by the same code as every other page.")
kit.answer(validation.headline(cases, field))
real, printed, misprints = st.tabs(["Real-world results", "Published values", "Misprints"])
with real:
    first, *others = validation.field_figures(field)
    chart, scores = st.columns([3, 2], gap="large")
    with chart, kit.wide("field"):
        kit.show(first)
    with scores:
        kit.show(validation.coverage_table(field), validation.FIELD_METHOD)
    kit.show(validation.group_table(field))
    with kit.wide("rates"):
        kit.show(*others)
    kit.show(validation.field_table(field))
with printed:
    kit.show(
        "Agreement shows that we compute what the authors computed, not that their models fit your product.",
        validation.case_table(cases),
    )
with misprints:
    kit.show(validation.misprint_table())
