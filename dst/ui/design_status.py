"""What the Design page says around its answer: what just changed, what is only an example, and what to measure next."""

import streamlit as st

from dst import wording
from dst.design import Design
from dst.projection import Projection
from dst.report import design_words
from dst.report.design_inputs import differences
from dst.ui import examples, kit, navigation, new_design, parts, state
from dst.ui.fields import IN_USE

#: The sidebar's section for each measurement that is entered on the Design page itself.
_SECTIONS = {"driver": "driver", "in_situ": "heat"}


def begin_new() -> None:
    """Start a clean design, with its first section open. The design before it stays under Open."""
    state.open_design(new_design.blank())
    parts.open_only(IN_USE, "sheet")


def what_to_type() -> None:
    """In the sidebar: the sections of a new design that are not yet the user's own."""
    if to_type := new_design.still_to_type(state.design()):
        st.markdown(f":small[:blue[Still to type: {wording.listing([f'**{section}**' for section in to_type])}.]]")


def last_change() -> None:
    """What a fit, a catalog entry or a link has just changed, with an undo."""
    change = state.last_change()
    if change is None:
        return
    rows = differences(change.before, change.after).rows
    changed = [f"**{kit.escape(name)}** {kit.escape(before)} → {kit.escape(after)}" for name, before, after in rows]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="design-change"):
        st.markdown(f"What changed ({kit.escape(change.label)}): {'; '.join(changed) or 'nothing'}.", width="stretch")
        undone = st.button("Undo", on_click=state.undo, icon=":material/undo:")
        st.button("Keep", on_click=state.dismiss_change)
    if undone:
        st.rerun()


def _example_mark(design: Design) -> None:
    if data := examples.in_design(design):
        st.badge("Example data", color="orange", help=kit.escape(examples.notice(", ".join(data))))
    if design.example:
        st.badge("Example values", color="orange")
        if st.button("They are mine now", on_click=IN_USE.change, args=({"example": False},)):
            st.rerun()  # the sidebar lies outside the fragment


def _next_measurement(result: Projection) -> None:
    measurement = None if result.impossible else result.next_measurement
    if measurement is None:
        return
    label = design_words.next_step(result)
    if measurement.page != navigation.FIRST:
        kit.link(measurement.page, label)
        return
    section = (IN_USE, _SECTIONS[measurement.subject])
    if st.button(label, type="tertiary", icon=":material/arrow_back:", on_click=parts.open_only, args=section):
        st.rerun()


def footing(result: Projection) -> None:
    """What the answer rests on, and the way to the one measurement that would narrow it most."""
    with st.container(gap=None, key="design-footing"):
        st.caption(kit.escape(design_words.footing(result)))
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            _next_measurement(result)
            _example_mark(result.design)
