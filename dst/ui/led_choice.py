"""The step that makes a tested LED the design's, shared by the TM-21 and forecast pages."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dst import catalog
from dst.design import Design, MeasuredLed
from dst.fitting.tm21 import design_changes
from dst.ui import kit, lm80_input, state


def _likely_package(current_ma: float | None) -> str:
    """The design's own package, unless another suits the current and it does not."""
    own = state.design().led.package
    for package in (own, *catalog.builtin().families["package"]):
        low_ma, high_ma = (catalog.value(f"package.{package}.range_{end}_ma") for end in ("low", "high"))
        if current_ma is None or low_ma <= current_ma <= high_ma:
            return package
    return own


def offer(led: MeasuredLed, case_c: float | None, current_ma: float | None, label: str, key: str) -> None:
    """The package type and the button, which pins the design at this case temperature and current."""
    labels, package = catalog.builtin().labels("package"), None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if led.scope == "led":
            likely = _likely_package(current_ma)
            package = st.selectbox(
                "Which kind of LED package is it?",
                list(labels),
                list(labels).index(likely),
                labels.__getitem__,
                key=f"{key}-package-{likely}",
                help="The test gives the loss of light. The kind of package gives volts, lumens, heat and color shift.",
                width=320,
                persist_state="session",
            )
        kit.use_in_design(label, design_changes(led, case_c, current_ma, package), f"{key}-use", same_lumens=True)
    if package:
        has_color = any(condition.duv is not None for condition in lm80_input.current_data().conditions)
        st.caption(
            "If need be, the LED count changes to keep about the same lumens."
            + " The report's color readings go in separately, from the Color shift page." * has_color
        )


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
