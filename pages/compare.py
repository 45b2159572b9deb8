"""The Compare page: up to eight designs side by side."""

import streamlit as st

from dst.decisions.compare import DEFAULT_YEARS, Comparison, compare_projections
from dst.decisions.cost import MAX_YEARS, Prices
from dst.design import Design, dumps_designs, loads_designs
from dst.errors import InputError
from dst.projection import DEFAULT_AT_H
from dst.report import compare as words
from dst.report.blocks import Figure
from dst.report.documents import comparison_report
from dst.ui import company, downloads, kit, lives, parts, prices, shortlist, state
from dst.ui.shortlist import FORM

MEASURES = {"life": "Life", "cost": "Cost of ownership"}


@st.cache_resource(
    max_entries=32,
    show_spinner="Varying the assumptions",
    hash_funcs={Design: Design.model_dump_json, Prices: Prices.model_dump_json},
)
def compared(
    designs: tuple[Design, ...], life: str, each: tuple[Prices, ...] | None, years: int, any_cause: bool
) -> Comparison:
    return compare_projections(tuple(map(state.projection, designs)), life, each, years, any_cause)


def add_files() -> None:
    if upload := st.session_state["compare-upload"]:
        try:
            shortlist.add(*loads_designs(upload.getvalue(), company.current()))
        except InputError as error:
            state.complain(f"{upload.name} was not opened, and your designs are unchanged. {error}")


def editor(designs: list[Design]) -> None:
    st.session_state["compare-selected"] = shortlist.selected()
    st.selectbox(
        "Design to change",
        range(len(designs)),
        format_func=lambda index: designs[index].name,
        key="compare-selected",
        on_change=lambda: shortlist.select(st.session_state["compare-selected"]),
    )
    design = FORM.get()
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Duplicate", on_click=shortlist.duplicate)
        st.button("Remove", on_click=shortlist.remove, disabled=len(designs) == 1)
        kit.open_in_design("Open in Design", design, "compare-open")
    st.text_input("Name", max_chars=120, **FORM.bound("name", design.name))
    FORM.current("Drive current (mA per package)", "led.current_ma")
    for label, path in (("Junction", "led.junction_c"), ("Case", "led.case_c"), ("Ambient", "thermal.ambient_c")):
        if design.get(path) is not None:
            FORM.number(f"{label} temperature (°C)", path, 5)
            break
    parts.sections(FORM)


def cost_inputs(designs: list[Design]) -> tuple[tuple[Prices, ...], int]:
    """Each design's prices, and the period."""
    years = st.number_input(
        "Years", 1, MAX_YEARS, DEFAULT_YEARS, key="compare-years", width=140, persist_state="session"
    )
    with st.popover("Prices"):
        shared = prices.inputs("compare-prices")
        st.caption("Where a design costs more or less than that, give its own price.")
        own = [shortlist.price_box(design) for design in designs]
    return tuple(shared if price is None else shared.model_copy(update={"luminaire": price}) for price in own), years


def example_in(designs: list[Design], by_cost: bool) -> str | None:
    """What the result takes from our examples."""
    names = [design.name for design in designs if design.example]
    found = []
    if shortlist.is_example():
        found.append("the worked comparison")
    elif names:
        found.append(f"designs that began as examples ({'; '.join(names)})")
    if by_cost and (ours := prices.examples(("luminaire",) if shortlist.all_priced() else ())):
        found.append(ours)
    return "; ".join(found) or None


def show(comparison: Comparison, example: str | None) -> None:
    kit.answer(words.headline(comparison))
    if len(comparison.projections) == 1:
        st.caption("Choose Duplicate in the sidebar, then change a part of the copy.")
    elif robustness := words.robustness(comparison):
        st.caption(kit.escape(robustness))
    if comparison.costs:
        kit.show(words.cost_figure(comparison))
    else:
        kit.side_by_side(
            *(Figure(figure.title, figure.chart | {"height": 290}) for figure in words.figures(comparison))
        )
    kit.show(words.ranking_table(comparison))
    kit.warnings(comparison.alerts)
    if shortlist.has_numbered_names():
        st.caption("Give each design a name of its own in the sidebar. The charts and the report use it.")
    kit.show(words.input_tables(comparison)[0], words.result_table(comparison, DEFAULT_AT_H))
    st.caption(kit.escape(words.terms(comparison)))
    kit.folded_notes(comparison.notes)
    downloads.report_buttons("comparison", lambda: comparison_report(comparison), example=example)


designs = shortlist.designs()
with st.sidebar:
    st.button(
        kit.escape(f"Add the design in use ({state.design().name})"), on_click=shortlist.add, args=(state.design(),)
    )
    with st.container(horizontal=True, gap="xsmall"):
        st.download_button("Save the set", dumps_designs(designs), "comparison.toml", on_click="ignore")
        with st.popover("Load a set"):
            st.file_uploader(
                "A set or a design (.toml), which is added to yours",
                key="compare-upload",
                on_change=add_files,
                max_upload_size=2,
            )
    editor(designs)

kit.title("Compare designs", "Change the designs in the sidebar, or add your own.")
note = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    by = st.selectbox(
        "Rank by", MEASURES, format_func=MEASURES.__getitem__, key="compare-by", width=200, persist_state="session"
    )
    life = "system_B50" if by == "cost" else lives.picker("Compare on", "compare-life", beside=True)
    each, years = cost_inputs(designs) if by == "cost" else (None, DEFAULT_YEARS)
    any_cause = by == "cost" and st.checkbox(
        "Replace faded ones too",
        key="compare-faded",
        help="Those that pass the design's lumen or color limit.",
        persist_state="session",
    )
example = example_in(designs, by == "cost")
with note:
    kit.example_note(example)
with kit.guarded():
    show(compared(tuple(designs), life, each, years, any_cause), example)
