"""The Solve view: how hard or how hot the design in use can run and still reach a life."""

import streamlit as st

from dst.decisions.solve import Solution, solve
from dst.design import Design
from dst.report import solve as words
from dst.ui import downloads, kit, lives, state


@st.cache_resource(max_entries=32, show_spinner="Solving", hash_funcs={Design: Design.model_dump_json})
def solved(design: Design, life: str, hours: float, quantity: str) -> Solution:
    return solve(design, life, hours, quantity)


def show(solution: Solution) -> None:
    kit.answer(words.headline(solution))
    kit.show(words.explanation(solution))
    if solution.highest is not None:
        kit.key_figures(words.key_figures(solution), words.footing(solution))
        with st.sidebar:
            kit.apply(
                f"Run the design at {words.limit_text(solution, solution.advised)}", solution.apply_to, "solve-apply"
            )
    if solution.curve:
        kit.show(words.curve_figure(solution))
    kit.warnings(solution.alerts)
    kit.show(words.curve_table(solution))
    kit.folded_notes(warning for warning in solution.warnings if warning not in solution.alerts)
    downloads.report_buttons("limit", lambda: words.solve_report(solution), example=lives.example_of(solution.design))


design = state.design()
with st.sidebar:
    life, hours = lives.target_inputs("solve")
    quantity = st.radio(
        "Find the highest",
        list(words.NOUNS),
        format_func=lambda name: words.NOUNS[name][0].upper() + words.NOUNS[name][1:],
        key="solve-quantity",
        persist_state="session",
    )
kit.title("Solve for a limit", "How hard or how hot can this design run and still reach a life?")
with kit.guarded():
    show(solved(design, life, hours, quantity))
