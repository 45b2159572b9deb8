"""The step that makes a tested LED the design's, shared by the TM-21 and forecast pages."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dst import catalog
from dst.design import Design
from dst.ui import kit, state


def use_fit(apply_to: Callable[..., Design], label: str, key: str, example: str | None = None) -> None:
    """The button for a fit's `apply_to`, which gives the library's design unless the user names another package type."""
    with kit.guarded():
        led, make = apply_to(state.design()).led, apply_to
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if led.measured is None or led.measured.scope == "led":
                labels = catalog.builtin().labels("package")
                package = st.selectbox(
                    "Which kind of LED package is it?",
                    list(labels),
                    list(labels).index(led.package),
                    labels.__getitem__,
                    key=f"{key}-package-{led.package}",
                    help="The kind of package gives whatever the test and the data sheet do not: volts, lumens, heat, color.",
                    width=320,
                    persist_state="session",
                )
                make = apply_to if package == led.package else partial(apply_to, package=package)
            kit.apply(label, make, f"{key}-use", example)
        if led.datasheet and not led.datasheet.assumed:
            st.caption(
                kit.escape(
                    f"The design keeps its data sheet, {led.datasheet.name}. Check that this test is of that LED."
                )
            )
