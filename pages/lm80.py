"""Bring an LM-80 report, see what was understood of it, and correct that."""

from typing import Any

import streamlit as st

from dst.measurements.lm80 import Condition, DataSet
from dst.readers.lm80 import Fix
from dst.report import lm80_reading
from dst.report.blocks import Bullets
from dst.ui import kit, lm80_input, roles

_FIELDS = {
    "case_c": ("case (°C)", "The temperature at the LED's measuring point during the test: Ts or Tc."),
    "current_ma": ("current (mA)", "The current that the LEDs were aged at."),
    "units": ("units", "How many were put on test. TM-21 needs at least 10."),
    "failures": ("failed", "How many of them failed or dropped out."),
}


def _boxes(condition: Condition, before: Fix, key: str, number: int) -> dict[str, Any]:
    """A row of boxes for one condition. Only what differs from the file counts as a correction."""
    if condition.name:
        st.caption(kit.escape(f"Condition {number} is of {condition.name}."))
    *boxes, last = st.columns(5, vertical_alignment="bottom")
    changes = {}
    for box, (name, (label, meaning)) in zip(boxes, _FIELDS.items(), strict=True):
        read = getattr(condition, name)
        shown = read if getattr(before, name) is None else getattr(before, name)
        whole = name in ("units", "failures")
        value = box.number_input(
            f"Condition {number}: {label}",
            value=shown if shown is None or whole else float(shown),
            step=1 if whole else 5.0,
            format="%d" if whole else "%g",
            placeholder="not stated",
            help=meaning if number == 1 else None,
            key=f"{key}_{name}",
        )
        changes[name] = None if value == read else value
    return changes | {"leave_out": last.checkbox(f"Leave out condition {number}", before.leave_out, key=f"{key}_out")}


def _corrections(key: str) -> None:
    conditions, before = lm80_input.as_read().conditions, lm80_input.corrections().conditions
    key = f"{key}_{hash(tuple(condition.label for condition in conditions))}"
    with st.form(f"{key}_form", border=False):
        rows = [_boxes(each, before.get(at, Fix()), f"{key}_{at}", at + 1) for at, each in enumerate(conditions)]
        scale = lm80_input.scale_list(f"{key}_scale")
        if st.form_submit_button("Apply", type="primary"):
            with kit.guarded():
                lm80_input.correct({at: Fix(**row) for at, row in enumerate(rows)}, scale)
                st.rerun()


def _readings(data: DataSet, key: str) -> None:
    names = lm80_reading.labels(data)
    left, right = st.columns(2)
    condition = data.conditions[names.index(left.selectbox("Test condition", names, key=f"{key}_condition"))]
    held = {about[0]: name for name, about in lm80_reading.SERIES.items() if getattr(condition, name) is not None}
    series = held[right.selectbox("Readings", list(held), key=f"{key}_series")]
    st.dataframe(lm80_reading.readings_table(condition, series), hide_index=True)


def _as_understood(data: DataSet) -> None:
    loaded = lm80_input.loaded()
    key = f"lm80_{loaded.serial}"
    kit.show(lm80_reading.answer(data))
    roles.questions(data.layouts)
    in_hand = roles.in_hand(lm80_input.KEY, loaded, data.layouts)
    if in_hand:
        roles.editor(lm80_input.KEY, loaded, data.layouts)
    kit.side_by_side(*lm80_reading.means_figures(data))
    kit.warnings(roles.other_warnings(data.warnings, data.layouts))
    with kit.wide("lm80-conditions"):
        kit.show(lm80_reading.conditions_table(data))
    with st.container(horizontal=True):
        if any(condition.flux is not None for condition in data.conditions):
            kit.link("tm21", "Run TM-21 on this data")
            kit.link("forecast", "Forecast its lumen maintenance")
        if any(condition.duv is not None for condition in data.conditions):
            kit.link("color", "Project its color shift")
    with st.expander("Correct it, or fill in what the file lacks", key=f"{key}_correct"):
        _corrections(key)
    if not in_hand:
        roles.editor(lm80_input.KEY, loaded, data.layouts)
    with st.expander(f"How it was read, and what was skipped ({len(data.skipped)})", key="lm80_account"):
        kit.show(Bullets("How it was read", data.notes), Bullets("Skipped", data.skipped))
    with st.expander("Every reading", key="lm80_readings"):
        _readings(data, key)


kit.title("Your LM-80 report", "Bring it as it comes, and check how it was read. The other views then use it.")
in_use = lm80_input.data_input()
if not in_use.example:
    st.caption(kit.escape(f"In use: {in_use.name}"))
if not lm80_input.rescue():
    _as_understood(lm80_input.all_data())
