"""The LED: its kind, its data sheet, and what is known of its lumen maintenance."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import streamlit as st

from dst import catalog
from dst.decisions.changes import count_change, package_changes
from dst.design import Design
from dst.design.company import fixed_rate_sources
from dst.design.currents import scaled_currents
from dst.design.datasheets import Quoted
from dst.design.presets import led_forms
from dst.projection import has_own_optics
from dst.readers.quoted import EXAMPLE, read_quoted
from dst.ui import company, kit, new_design, state
from dst.ui.fields import Form
from dst.ui.parts import heat
from dst.ui.parts.common import COMPANY, OWN, measured, with_company

_FORM = "form:"
_OWN_FIGURES = {"led.datasheet.assumed": False}


def _same_package_current(design: Design, changes: Mapping[str, Any]) -> dict[str, Any]:
    """`changes`, with the currents restated where they turn a generic COB into another LED, or back."""
    changed = design.changed(changes)
    return {**changes, **scaled_currents(changed, design.strings / changed.strings)}


def _held_test(design: Design) -> dict[str, float]:
    """Other LEDs, or more of them, in the luminaire that was tested run at other temperatures."""
    return {} if new_design.has_made_up_test(design) else state.projection(design).held_test()


def _form_changes(design: Design, name: str) -> dict[str, Any]:
    """A starting point for the data sheet. What is known of the lumen maintenance stays, unless it was a product's."""
    changes = led_forms()[name].changes(design) | heat.TEST_OF_THESE_LEDS
    if has_own_optics(design):
        changes["led.measured"] = None
    return changes | count_change(design, design.changed(changes))


def _picked(design: Design, chosen: str) -> Mapping[str, Any]:
    if chosen == OWN:
        return {}
    if chosen.startswith(_FORM):
        return _form_changes(design, chosen.removeprefix(_FORM))
    if chosen in catalog.builtin().families["fixed_rate"]:
        return fixed_rate_sources().changes("led", chosen)
    held = _held_test(design)
    if chosen.startswith(COMPANY):
        return _same_package_current(design, held | company.current().changes("led", chosen.removeprefix(COMPANY)))
    generic = _same_package_current(design, held | {"led.datasheet": None, "led.quoted": None})
    return generic | package_changes(design.changed(generic), chosen)


def choice(form: Form) -> None:
    """Which LED, and how many."""
    design, known = form.get(), catalog.builtin()
    own, options = design.led.datasheet or design.led.measured, {}
    if own:
        options[OWN] = own.name if design.led.datasheet else f"Measured: {own.name}"
    options |= {_FORM + name: f"Data sheet: {preset.label}" for name, preset in led_forms().items()}
    options |= {entry: f"Generic: {label}" for entry, label in known.labels("package").items()}
    options |= {entry: f"As tested: {label}" for entry, label in known.labels("fixed_rate").items()}
    form.choice(
        "LED package",
        "pick.led",
        with_company("led", options),
        OWN if own else design.led.package,
        lambda chosen: _picked(form.get(), chosen),
        "Pick the nearest data sheet, then type your own figures over it. The generic families are from 2011-2015 "
        "test reports; PPA, PCT, EMC and SMC are housing plastics. The count changes too, to keep about the same lumens.",
    )
    for path, noun in (("led.measured", "LED"), ("led.measured_color", "color"), ("led.spectrum", "spectrum")):
        measured(form, path, noun)
    if not has_own_optics(design):
        form.number("LED count", "led.count", 1, also=lambda: _held_test(form.get()))
        heat.other_leds_note(form)


def package_type(form: Form) -> None:
    """The generic family behind a measured or data-sheet LED."""
    form.choice(
        "Package type",
        "led.package",
        catalog.builtin().labels("package"),
        form.get().led.package,
        lambda chosen: _same_package_current(form.get(), {"led.package": chosen}),
        "Gives whatever the data sheet and the tests do not, such as the color shift.",
    )


def color_temperature(form: Form) -> None:
    """The LED's CCT."""
    form.number("Color temperature (K)", "led.cct_k", 500, "Picks the spectrum that the aging optics filter.")


def data_sheet(form: Form) -> None:
    """One package's rating, in the sheet's own terms."""
    sheet = form.get().led.datasheet
    if sheet is None:
        st.caption("To type your LED's figures, first choose the nearest “Data sheet” under LED package, above.")
        return
    if sheet.assumed:
        st.caption("These are assumed starting figures. Type your sheet's over them, for one package.")
        form.button("My sheet gives these figures", _OWN_FIGURES)
    st.text_input("LED name", max_chars=120, **form.bound("led.datasheet.name", sheet.name))
    package_type(form)
    color_temperature(form)
    for label, key, step, meaning in (
        ("Rated current (mA)", "rated_ma", 5, "The current at which the sheet gives the flux and the voltage."),
        ("Flux (lm)", "flux_lm", 5, "Of one package, in your bin, at the rated current."),
        ("Forward voltage (V)", "forward_v", 0.1, None),
        ("Rated at junction temperature (°C)", "rated_c", 5, "Usually 25 or 85 °C."),
    ):
        form.number(label, f"led.datasheet.{key}", step, meaning, also=_OWN_FIGURES.copy)
    meaning = "From the junction to the solder point or case."
    form.number("Thermal resistance (K/W)", "led.datasheet.rth_k_per_w", 0.5, meaning, "typical of the package")
    meaning = "Inside one package. It gives the current per die, which the generic aging models need."
    form.number("Parallel strings of dies", "led.datasheet.parallel", 1, meaning)
    form.number("Maximum current (mA)", "led.datasheet.max_ma", 5, empty="not given")
    form.number("Maximum junction temperature (°C)", "led.datasheet.max_junction_c", 5, empty="not given")


def _quoted_line(quote: Quoted) -> str:
    """The result in words that `read_quoted` reads back."""
    tested = f"({quote.test_h / 1000:g}k)" if quote.test_h else ""
    current = f", {quote.current_ma:g} mA" if quote.current_ma else ""
    relation = ">" if quote.more_than else "="
    return f"L{quote.lumen_pct:g}{tested} {relation} {quote.hours:,.0f} h at {quote.case_c:g} °C{current}"


def _quoted_changes(text: str) -> dict[str, Any]:
    if not text.strip():
        return {"led.quoted": None}
    return {"led.quoted": [asdict(result) for result in read_quoted(text)], "led.measured": None}


def lumen_maintenance(form: Form) -> None:
    """Quoted TM-21 results, or the way to an LM-80 report."""
    design = form.get()
    if design.led.measured:
        st.caption("It comes from the measured LED above. Remove that to type quoted TM-21 results instead.")
        return
    form.lines(
        "Quoted TM-21 results",
        "led.quoted",
        "\n".join(map(_quoted_line, design.led.quoted)),
        _quoted_changes,
        EXAMPLE,
        "Type them or paste them from the sheet, as sentences or as a table. Each needs the case temperature and the "
        "current of one package. L90(9k) means a 9,000 h test, and > that the life is at least that long.",
    )
    if not design.led.quoted:
        st.caption("With none, the LED ages as its generic family does, and the range is wide.")
    elif any(quote.test_h is None for quote in design.led.quoted):
        st.caption("Add the length of the test if you know it, as in L90(9k) for 9,000 h.")
    kit.link("tm21", "Or use an LM-80 report")
