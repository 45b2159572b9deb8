"""The Compare page: up to eight designs side by side."""

import streamlit as st

from dst.decisions.compare import Comparison, compare
from dst.design import Design, dumps_designs, loads_designs
from dst.errors import InputError
from dst.projection import DEFAULT_AT_H
from dst.report import compare as words
from dst.report.blocks import Bullets
from dst.report.documents import comparison_report
from dst.ui import company, downloads, kit, lives, parts, shortlist, state
from dst.ui.shortlist import FORM


@st.cache_resource(max_entries=32, show_spinner="Varying the assumptions", hash_funcs={Design: Design.model_dump_json})
def compared(designs: tuple[Design, ...], life: str) -> Comparison:
    return compare(designs, life)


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
    FORM.number("Drive current (mA)", "led.current_ma", 5)
    for label, path in (("Junction", "led.junction_c"), ("Case", "led.case_c"), ("Ambient", "thermal.ambient_c")):
        if design.get(path) is not None:
            FORM.number(f"{label} temperature (°C)", path, 5)
            break
    parts.sections(FORM)


designs = shortlist.designs()
with st.sidebar:
    editor(designs)

kit.title(
    "Compare designs",
    "A worked example. Change its designs in the sidebar, or add your own." if shortlist.is_example() else "",
)
top = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    life = lives.picker("Compare on", "compare-life")
    st.button(
        kit.escape(f"Add the design in use ({state.design().name})"), on_click=shortlist.add, args=(state.design(),)
    )
    st.download_button("Save the set", dumps_designs(designs), "comparison.toml", on_click="ignore")
    with st.popover("Load a set or a design"):
        st.file_uploader(
            "Its designs are added to yours (.toml)", key="compare-upload", on_change=add_files, max_upload_size=2
        )

comparison = compared(tuple(designs), life)
with top:
    kit.answer(words.headline(comparison))
    kit.show(words.robustness(comparison))
    if len(designs) == 1:
        st.caption("Choose Duplicate in the sidebar, then change a part of the copy.")
    elif shortlist.has_numbered_names():
        st.caption("Give each design a name of its own in the sidebar. The charts and the report use it.")
kit.side_by_side(*words.figures(comparison))
kit.show(words.input_tables(comparison)[0], words.result_table(comparison, DEFAULT_AT_H))
st.caption(kit.escape(words.terms(comparison)))
kit.show(Bullets("Warnings", comparison.warnings))
downloads.report_buttons(
    "comparison",
    lambda: comparison_report(comparison),
    example="the worked comparison" if shortlist.is_example() else None,
)
