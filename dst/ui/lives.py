"""Choosing which life a page judges by, and the target for it. The project keeps both."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dst.decisions.lives import life_key
from dst.design import Design
from dst.errors import InputError
from dst.report.design_words import LIFE_NAMES
from dst.report.lives import life_meaning, life_name
from dst.report.what_if import Target
from dst.ui import examples, kept, kit, state

#: The design's target, which the Design page shares.
_TARGET = "target"
_MOST_TARGET_H = 500_000
_ANY_LIFE = "Pick one, or type any other, such as L85B20, CS5, driver_B5 or system_B20."


def _box(label: str, key: str, chosen: str, store: Callable[[str], None], beside: bool) -> str:
    """With `beside`, the box is wide enough to hold each life's meaning; otherwise that stands below it."""

    def check() -> None:
        try:
            store(life_key(st.session_state[key] or chosen))
        except InputError as error:
            state.complain(str(error))

    controlled = ["constant_light"] if state.design().get("control.constant_light_max_ma") else []
    st.session_state[key] = chosen
    st.selectbox(
        label,
        list(dict.fromkeys([*LIFE_NAMES, *controlled, chosen])),
        format_func=lambda text: _described(text, beside),
        key=key,
        help=_ANY_LIFE,
        accept_new_options=True,
        on_change=check,
        width=480 if beside else "stretch",
    )
    if not beside:
        st.caption(kit.escape(f"Reached when {life_meaning(chosen)}."))
    return chosen


def _described(text: str, in_full: bool) -> str:
    try:
        return f"{life_name(text)}: {life_meaning(text)}" if in_full else life_name(text)
    except InputError:  # typed, and about to be refused
        return text


def picker(label: str, key: str, beside: bool = False) -> str:
    """The key of any life; at first that of the target, where the user has set one, or else the median life."""
    usual = kept.get(_TARGET, {}).get("life", "system_B50")
    return _box(label, key, kept.get(key, usual), lambda life: kept.put(key, life), beside)


def target() -> dict[str, Any]:
    """The project's target, as its `life` and its `hours`."""
    return vars(Target()) | kept.get(_TARGET, {})


def target_inputs(key: str) -> tuple[str, float]:
    """Boxes for the target's life and its hours."""

    def store(**changes: Any) -> None:
        kept.put(_TARGET, target() | changes)

    life = _box("Life (pick or type)", f"{key}-life", target()["life"], lambda life: store(life=life), beside=False)
    hours_key = f"{key}-hours"
    st.session_state[hours_key] = min(max(int(target()["hours"]), 1000), _MOST_TARGET_H)
    hours = st.number_input(
        "Target (h)",
        min_value=1000,
        max_value=_MOST_TARGET_H,
        step=5000,
        key=hours_key,
        on_change=lambda: store(hours=st.session_state[hours_key]),
    )
    return life, float(hours)


def example_of(design: Design) -> str | None:
    """The examples that a design rests on, by name."""
    return "; ".join([*([f"the design {design.name}"] if design.example else []), *examples.in_design(design)]) or None
