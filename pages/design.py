"""The Design page: one luminaire, live under its sliders."""

from collections.abc import Callable

import streamlit as st

from dst.models.timeline import HORIZON_H
from dst.population import simulate_population
from dst.projection import DEFAULT_AT_H, Projection
from dst.report import design_charts, design_details, design_words, operation_charts
from dst.report.blocks import Bullets
from dst.report.documents import design_report
from dst.ui import (
    assumptions,
    autosave,
    design_status,
    downloads,
    examples,
    kit,
    live,
    parts,
    sharing,
    state,
    warranty_terms,
)
from dst.ui.fields import IN_USE


def all_figures(result: Projection) -> None:
    kit.show(design_words.life_table(result))
    lives, aged = st.columns([2, 3], gap="large")
    with lives:
        level, failed = st.columns(2)
        lumen_pct = level.number_input(
            "Any LxBy: level x (%)", 1.0, 99.0, 85.0, 5.0, "%g", "design-x", persist_state="session"
        )
        failed_pct = failed.number_input(
            "Share below it y (%)", 0.1, 99.9, 20.0, 5.0, "%g", "design-y", persist_state="session"
        )
        life = f"L{lumen_pct:g}B{failed_pct:g}"
        kit.show(f"{life}: {design_words.estimate_text(result.estimate(life))}", design_words.cause_table(result))
    with aged:
        at_h = st.number_input(
            "Age (h)", 0.0, HORIZON_H, DEFAULT_AT_H, 5000.0, "%.0f", "design-age", persist_state="session"
        )
        kit.show(design_words.age_table(result, at_h))


def light_and_color(result: Projection) -> None:
    kit.side_by_side(design_details.loss_figure(result), design_details.plane_figure(result), widths=(3, 2))


def population(result: Projection) -> None:
    size, draw = st.columns(2)
    units = size.number_input("Luminaires in the trial", 10, 5000, 200, 50, key="design-units", persist_state="session")
    seed = draw.number_input("Sample number", 0, 9999, 0, key="design-seed", help="Each number draws another sample.")
    with st.spinner("Simulating"):
        kit.show(design_details.population_figure(result, simulate_population(result, units, seed)))


def constant_light(result: Projection) -> None:
    sentence, *figures = operation_charts.constant_light_blocks(result)
    kit.show(sentence)
    kit.side_by_side(*figures, widths=(1, 1))


def notes(result: Projection) -> None:
    readings = [f"{title}: {caption}" for title, caption in design_charts.MAIN_CAPTIONS.items()]
    others = [warning for warning in result.warnings if warning not in result.alerts]
    kit.show(design_words.claim_sentence(result, live.life_to_claim()))
    kit.link("warranty", "What would a warranty cost?")
    kit.show(Bullets("Limits of the evidence", others), Bullets("Reading the charts", readings))


def report(result: Projection) -> None:
    example = ", ".join(examples.in_design(result.design)) or None
    # Read now, since the report is built outside the session.
    at_h, claim, terms = live.target().hours, live.life_to_claim(), warranty_terms.as_set()
    downloads.report_buttons(
        result.design.name, lambda: design_report(result, at_h, claim, terms.price(result.design)), example
    )


def views(result: Projection) -> None:
    drawn: dict[str, Callable[[Projection], None]] = {"Claim and notes": notes, "All figures": all_figures}
    if "constant_light" in result.life_h:
        drawn["Constant light"] = constant_light
    drawn |= {
        "Light loss and color path": light_and_color,
        "Simulated trial (Kaplan-Meier)": population,
        "Assumptions": assumptions.panel,
        "Report": report,
    }
    kit.tabs(drawn, "design-view", result)


@st.fragment
def results() -> None:
    """All that follows the sliders. A slider reruns only this, and the browser's work grows with each element in it."""
    result = state.projection()
    headline, panel = design_words.headline(result, live.target().hours), live.prepare(result)
    # The projection keeps what these work out. A pause once drawing has begun makes the browser render twice.
    design_words.next_step(result)
    design_words.claim_sentence(result, live.life_to_claim())
    with st.container(key="design-live"):
        with st.container(key="design-headline"):
            kit.complaint()
            design_status.last_change()
            kit.answer(headline)
            design_status.footing(result)
        live.panel(panel)
        with st.container(key="design-details"):
            with st.container():
                kit.warnings(result.alerts)
            views(result)
    autosave.save()


with st.sidebar:
    with st.container(horizontal=True, gap="xsmall", key="design-actions"):
        st.button("New design", on_click=design_status.begin_new)
        opening = st.popover("Open", key="design-open", on_change="rerun")
        saving = st.popover("Save or share", key="design-save", on_change="rerun")
        sharing.compare_button()
    if opening.open:
        with opening:
            sharing.open_menu()
    if saving.open:
        with saving:
            sharing.save_menu(state.design())
    design_status.what_to_type()
    parts.sections(IN_USE)
results()
