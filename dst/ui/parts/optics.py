"""The lens, the reflector and the cavity."""

from typing import Any

import streamlit as st

from dst import catalog
from dst.design.schema import NONE
from dst.projection import PARTS, has_own_optics
from dst.report.design_inputs import geometry_name
from dst.ui import state
from dst.ui.fields import Form
from dst.ui.parts.common import OWN, assumed, measured, pick


def _material(form: Form, part: str) -> None:
    design, path = form.get(), f"optics.measured_{part}"
    options = {entry: label.removesuffix(f" {part}") for entry, label in catalog.builtin().labels(part).items()}
    options[NONE] = "None"
    shown = design.get(f"optics.{part}") or NONE
    if design.get(path):
        shown, options = OWN, {OWN: f"Measured: {design.get(path).name}", **options}

    def changes(chosen: str) -> dict[str, Any]:
        return {} if chosen == OWN else {f"optics.{part}": chosen, path: None}

    pick(form, part.capitalize(), part, options, shown, changes)
    measured(form, path, part)


def _geometry(form: Form) -> None:
    design = form.get()
    own = any(design.get(f"optics.{part}_exponent") is not None for part in PARTS)
    options = {**catalog.builtin().labels("geometry"), NONE: "Not given"}
    options[OWN] = geometry_name(design) if own else "Own exponents"

    def changes(chosen: str) -> dict[str, Any]:
        if chosen == OWN:
            in_use = state.projection(form.get()).model.optics.exponents
            return {f"optics.{part}_exponent": float(in_use.get(part, 1.0)) for part in PARTS}
        cleared = dict.fromkeys(("optics.lens_exponent", "optics.reflector_exponent", "optics.cavity_name"))
        return {"optics.geometry": None if chosen == NONE else chosen, **cleared}

    meaning = "The deeper the cavity, the more often light meets the reflector, and the more its aging counts."
    pick(form, "Geometry", "geometry", options, OWN if own else design.get("optics.geometry") or NONE, changes, meaning)
    if own:
        meaning = "The optics' lumen maintenance is lens^l × reflector^r."
        form.number("Lens exponent l", "optics.lens_exponent", 0.05, meaning, "from the geometry")
        form.number("Reflector exponent r", "optics.reflector_exponent", 0.05, empty="from the geometry")


def section(form: Form) -> None:
    """The materials, the geometry and the efficiency. The optics' temperature is with the other temperatures."""
    if has_own_optics(form.get()):
        st.caption("This product was measured with its own optics.")
        return
    for part in PARTS:
        _material(form, part)
    _geometry(form)
    if form.get().optics:
        form.number("Optical efficiency (%)", "optics.efficiency_pct", 1, empty=assumed("optics.efficiency", 100))
