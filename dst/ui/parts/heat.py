"""Where the parts' temperatures come from: one in-situ test, a heat sink, or figures typed in."""

from typing import Any

import streamlit as st

from dst.design import Design
from dst.projection import Projection, has_own_optics
from dst.ui import new_design, state
from dst.ui.fields import Form
from dst.ui.parts.common import assumed

#: The changes that make the in-situ test one of the design's present LEDs.
TEST_OF_THESE_LEDS = dict.fromkeys(("thermal.in_situ.led_heat_w", "thermal.in_situ.led_power_w"))
_SOURCES = {
    "in_situ": "An in-situ test",
    "sink": "The heat sink",
    "junction_c": "Junction, as I set it",
    "case_c": "Case, as I set it",
}
_UNPINNED = dict.fromkeys(("led.junction_c", "led.case_c"))


def _source(design: Design) -> str:
    if design.get("thermal.sink_k_per_w") is not None:
        return "sink"
    if design.get("thermal.in_situ"):
        return "in_situ"
    return "junction_c" if design.led.junction_c is not None else "case_c"


def _whole_degrees(celsius: float | None) -> float | None:
    return None if celsius is None else min(max(round(celsius), -40), 200)


def _source_changes(now: Projection, chosen: str) -> dict[str, Any]:
    """Change what sets the temperatures, starting from the present ones."""
    design = now.design
    parts_c = {"driver.case_c": _whole_degrees(now.driver_case_c), "optics.temperature_c": _whole_degrees(now.optics_c)}
    if chosen == "in_situ":
        test = design.get("thermal.in_situ") or {
            "ambient_c": design.thermal.ambient_c if design.thermal else 25,
            "current_ma": design.led.current_ma,
            "led_case_c": _whole_degrees(now.case_c),
            "driver_case_c": parts_c["driver.case_c"],
            "optics_c": parts_c["optics.temperature_c"],
        }
        return _UNPINNED | dict.fromkeys(parts_c) | {"thermal.sink_k_per_w": None, "thermal.in_situ": test}
    changes: dict[str, Any] = _UNPINNED | {"thermal.in_situ": None}
    if design.get("thermal.in_situ"):
        changes |= parts_c
    if chosen == "sink":
        return changes | now.matching_sink()
    return changes | {"thermal": None, f"led.{chosen}": _whole_degrees(getattr(now, chosen))}


def other_leds_note(form: Form) -> None:
    """Say that the temperatures are scaled from a test of other LEDs, with the way to take that back."""
    if form.get().get("thermal.in_situ.led_heat_w") is not None:
        st.caption("The LEDs have changed since the in-situ test, so its temperatures are scaled to their heat.")
        form.button("The test was of these LEDs", TEST_OF_THESE_LEDS)


def _in_situ(form: Form) -> None:
    st.caption("Type the readings of one test of this luminaire. Current and ambient then move every part.")
    form.number("Air in the test (°C)", "thermal.in_situ.ambient_c", 1)
    form.current("Current in the test (mA per package)", "thermal.in_situ.current_ma", also=TEST_OF_THESE_LEDS.copy)
    form.number(
        "LED case (°C)",
        "thermal.in_situ.led_case_c",
        1,
        "The hottest LED, at the point that its sheet names (Ts or Tsp).",
        also=lambda: TEST_OF_THESE_LEDS | new_design.with_own_test(form.get()),
    )
    form.number("Driver case (°C)", "thermal.in_situ.driver_case_c", 1, "At its Tc point.", "not measured")
    meaning = "The hottest spot of the lens or reflector."
    form.number("Optics (°C)", "thermal.in_situ.optics_c", 1, meaning, "not measured")


def _fixed_temperatures(form: Form) -> None:
    """Beside an in-situ test, these boxes show only while they overrule it."""
    design = form.get()
    tested = design.get("thermal.in_situ") is not None
    if design.driver and (not tested or design.driver.case_c is not None):
        meaning = "At its Tc point, in this luminaire. It holds whatever the current and the ambient."
        form.number("Driver case temperature in use (°C)", "driver.case_c", 5, meaning, "as rated")
    if design.optics and not has_own_optics(design) and (not tested or design.optics.temperature_c is not None):
        meaning = "Hotter plastic yellows sooner. It holds whatever the current and the ambient."
        form.number("Optics temperature (°C)", "optics.temperature_c", 5, meaning, assumed("optics.temperature_c"))


def section(form: Form) -> None:
    """The source of the temperatures, and its figures."""
    if not has_own_optics(form.get()):
        form.choice(
            "Temperatures come from",
            "temperature.source",
            _SOURCES,
            _source(form.get()),
            lambda chosen: _source_changes(state.projection(form.get()), chosen),
            "With a test or a heat sink, more current and warmer air also mean a hotter LED.",
        )
        if _source(form.get()) == "sink":
            meaning = "From the LEDs' case to the air, for the whole luminaire."
            form.number("Heat sink (K/W)", "thermal.sink_k_per_w", 0.1, meaning)
        if form.get().get("thermal.in_situ"):
            _in_situ(form)
    _fixed_temperatures(form)
