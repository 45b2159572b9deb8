"""The sidebar's inputs: a design's LED, temperatures, driver, optics and way of running, in the order of the work."""

from collections.abc import Callable

import streamlit as st

from dst import catalog
from dst.projection import color_mode, has_own_optics
from dst.report.design_inputs import DERATING_NAMES
from dst.ui import kit
from dst.ui.fields import Form
from dst.ui.parts import driver, heat, led, operation, optics
from dst.ui.parts.common import assumed

COLOR_HELP = "How far the color may move; 0.001 is about one MacAdam step. 0.007 is usual, and 0.004 strict."


def _limits(form: Form) -> None:
    meaning = "Below this share of its initial lumens, a luminaire counts as failed."
    form.number("Lumen limit (%)", "limits.lumen_pct", 5, meaning)
    meaning = "Turn this on where the specification limits color shift. Otherwise color is reported, but ends no life."
    form.switch("Count color shift as a failure", "limits.count_color", form.get().limits.count_color, help=meaning)
    form.number("Color limit (Δu′v′)", "limits.color_shift", 0.001, COLOR_HELP)


def _expert(form: Form) -> None:
    design, labels = form.get(), catalog.builtin().labels
    meaning = "Plan for an LED that decays faster than average, by one or two standard deviations (σ)."
    form.choice("Derating", "led.derating", DERATING_NAMES, design.led.derating, help=meaning)
    if design.led.measured and not design.led.datasheet and not has_own_optics(design):
        led.package_type(form)
    if not design.led.datasheet:  # a data sheet's own section has it
        led.color_temperature(form)
    if design.led.measured_color is None:
        meaning = "The direction in which the LED's color drifts. It starts as the usual one for the package."
        form.choice("Color shift mode", "led.color_mode", labels("color_mode"), color_mode(design), help=meaning)
    if design.driver and design.driver.scale_h is None:
        form.number("Driver's Weibull shape", "driver.shape", 0.1, driver.SHAPE_HELP, assumed("driver.shape"))


_SECTIONS: dict[str, tuple[str, Callable[[Form], None]]] = {
    "sheet": ("LED data sheet", led.data_sheet),
    "maintenance": ("LED lumen maintenance", led.lumen_maintenance),
    "heat": ("Temperatures", heat.section),
    "driver": ("Driver", driver.section),
    "optics": ("Optics", optics.section),
    "operation": ("Dimming, site and climate", operation.section),
    "limits": ("Failure limits", _limits),
    "expert": ("Expert settings", _expert),
}


def open_only(form: Form, name: str) -> None:
    """Unfold one section and fold the rest. For use in a widget's callback."""
    for other in _SECTIONS:
        st.session_state[form.key(f"section.{other}")] = other == name


def sections(form: Form) -> None:
    """All the parts. A folded section is drawn only when open, which keeps the page quick."""
    led.choice(form)
    if driver_test := form.get().get("driver.measured"):
        st.success(kit.escape(f"Measured driver: {driver_test.name}"), icon=":material/science:")
    with st.container(gap="xsmall"):
        for name, (label, draw) in _SECTIONS.items():
            section = st.expander(label, key=form.key(f"section.{name}"), on_change="rerun")
            if section.open:
                with section:
                    draw(form)
