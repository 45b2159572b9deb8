"""The Optical materials page: a lens or reflector's aging from the user's own test, and the LED's spectrum."""

from functools import partial

import streamlit as st

from dst import assets
from dst.errors import InputError
from dst.fitting.material import Law, MaterialFit, fit_material
from dst.measurements.optical import MaterialData
from dst.readers.spectra.led import spectrum_in
from dst.readers.spectra.material import SeveralMaterials, material_in
from dst.report import materials as words
from dst.ui import kit, part_input, state
from dst.ui.part_input import PartInput

EXAMPLES = {
    "Simulated: lens spectra at three temperatures": assets.EXAMPLE_DATA / "simulated_lens_spectra.csv",
    "Simulated: one reflectance value at each age": assets.EXAMPLE_DATA / "simulated_reflector_values.csv",
}
SPECTRA = {"Simulated: a white LED": assets.EXAMPLE_DATA / "simulated_led_spectrum.csv"}
LAWS: dict[str, Law | None] = {
    "Whichever fits": None,
    "Straight line": "linear",
    "Logistic, with an incubation": "logistic",
}


def read(source: PartInput) -> MaterialData | None:
    def outcome(group: str | None) -> MaterialData | InputError:
        return source.outcome(lambda tables, choices: material_in(tables, choices, group), group)

    found = outcome(None)
    if isinstance(found, SeveralMaterials):
        found = outcome(source.pick_group("Material", found.names))
    if isinstance(found, InputError):
        source.refused(found)
        return None
    return found


def charts(fit: MaterialFit, serial: int) -> None:
    if not words.has_spectra(fit):
        kit.show(words.course_figure(fit))
        return
    tests, shown = {exposure.label: exposure for exposure in fit.data.exposures}, fit.reference.label
    if len(tests) > 1:
        key = f"materials-test-{serial}-{fit.data.name}"
        shown = st.sidebar.selectbox(
            "Spectra from the test at", tests, list(tests).index(shown), key=key, persist_state="session"
        )
    kit.side_by_side(words.spectra_figure(fit, tests[shown]), words.course_figure(fit))


def unstated(label: str, lowest: float, highest: float, key: str, meaning: str) -> float | None:
    return st.number_input(label, lowest, highest, None, 5.0, "%g", key, meaning, persist_state="session")


def into_design(fit: MaterialFit, serial: int, example: str | None) -> None:
    test_c, test_pct = fit.reference.temperature_c, fit.reference.humidity_pct
    with st.sidebar:
        if test_c is None:
            test_c = unstated(
                "Test temperature (°C)", -40.0, 200.0, f"materials-c-{serial}", "The file does not state it."
            )
        if test_pct is None:
            test_pct = unstated(
                "Test humidity (%)", 0.0, 100.0, f"materials-rh-{serial}", "Leave it empty for a dry oven."
            )
    if test_c is None:
        st.info("Enter the temperature of the test, in the sidebar, to use this material in your design.")
        return
    with st.container(horizontal=True):
        for part in ("lens", "reflector"):
            make = partial(fit.apply_to, part=part, test_c=test_c, test_humidity_pct=test_pct)
            kit.apply(f"Use as my design's {part}", make, f"materials-{part}", example)
    kit.show(words.effect_table(state.design(), fit.measured(test_c, test_pct)))
    st.caption(kit.escape(words.IN_A_DESIGN))


def led_spectrum(fit: MaterialFit | None) -> None:
    st.caption("Without one, a design uses the standard LED spectrum nearest to its color temperature.")
    label = "Drop a table of wavelength in nm and power in any unit"
    source = PartInput.draw("spectrum", SPECTRA, label, next(iter(SPECTRA.values())))
    found = source.outcome(lambda tables, choices: spectrum_in(tables, source.file, choices))
    if isinstance(found, InputError):
        source.refused(found)
        return
    spectrum, layout = found
    kit.show(words.led_figure(spectrum, fit))
    kit.apply("Use as my LED's spectrum", spectrum.apply_to, "materials-spectrum", source.loaded.example)
    source.editor([layout])


def material() -> MaterialFit | None:
    top = st.container()
    label = "Drop transmittance or reflectance at several ages: spectra, or one value for each age"
    source = PartInput.draw("materials", EXAMPLES, label, next(iter(EXAMPLES.values())), multiple=True)
    data, fit = read(source), None
    if data is None:
        return None
    result, details = st.container(), st.expander("The fit in detail, and how the file was read")
    law = LAWS[
        details.radio("Course over time", LAWS, horizontal=True, key=source.widget_key("law"), persist_state="session")
    ]
    with result, kit.guarded():
        fit = fit_once(source, data, law)
        with top:
            kit.answer(words.headline(fit))
        kit.warnings(part_input.cautions(fit.warnings, data.layouts))
        charts(fit, source.loaded.serial)
        into_design(fit, source.loaded.serial, source.loaded.example)
        kit.show(words.fit_table(fit))
        st.caption("Losses are shares of the new value. An incubation is a slow start.")
        with details:
            kit.show(*([words.slope_figure(fit)] if words.has_spectra(fit) else []), words.reading_notes(fit))
    source.editor(data.layouts)
    return fit


def fit_once(source: PartInput, data: MaterialData, law: Law | None) -> MaterialFit:
    fit = source.outcome(lambda *_: fit_material(data, law), data, law)
    if isinstance(fit, InputError):
        raise fit
    return fit


kit.title("Optical materials", "How fast your own lens or reflector yellows, from an aging test.")
fitted = material()
with st.expander("Your LED's spectrum", key="materials-led"):
    led_spectrum(fitted)
