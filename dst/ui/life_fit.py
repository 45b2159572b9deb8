"""The life-data tool: from a table of failures to the design's driver."""

from functools import partial
from typing import Any

import streamlit as st

from dst import assets, catalog
from dst.fitting.life import MODELS, LifeData, LifeFit, Stress, fit_life, with_life_fit
from dst.fitting.life.likelihood import SHAPE_RANGE
from dst.readers.life import read_life
from dst.report import life as words
from dst.report import life_charts
from dst.report.blocks import Block, Bullets
from dst.ui import kit, state, uploads
from dst.ui.number_box import number_box

_EXAMPLES = {
    "Simulated: accelerated test at three stresses": assets.EXAMPLE_DATA / "simulated_driver_accelerated.csv",
    "Simulated: field returns of 1,500 drivers": assets.EXAMPLE_DATA / "simulated_driver_field_returns.csv",
    "Simulated: a test with no failures": assets.EXAMPLE_DATA / "simulated_driver_no_failures.csv",
}
_COLUMNS = (
    "Columns: hours and failed (1 or 0), or start_h and end_h for failures found at an inspection (leave end_h empty "
    "while running). Optional: count, temperature, humidity."
)

number = partial(number_box, "life")


def pair(wide: Block, narrow: Block) -> None:
    """Two blocks side by side."""
    for column, block in zip(st.columns([3, 2], gap="large"), (wide, narrow), strict=True):
        with column:
            kit.show(block)


def _read(files: uploads.Files) -> LifeData:
    return read_life(files[0][1], files[0][0])


@st.cache_resource(max_entries=16, show_spinner="Fitting")
def _fit(files: uploads.Files, _data: LifeData, tested: tuple[Any, Any], *settings: Any) -> LifeFit:
    return fit_life(_data.tested_at(Stress(*tested)), *settings)


def _conditions(data: LifeData, serial: int) -> tuple[tuple[Any, Any], Stress]:
    """The test's stress, where the file does not give it, and the stress in use."""
    design, tested_c, tested_pct, use_c, use_pct = state.design(), None, None, None, None
    if data.temperature_c is None:
        meaning = "Fill this in for a stress test. Leave it empty for units that ran in normal use."
        tested_c = number("Test temperature (°C)", f"tested-c-{serial}", None, (-40.0, 200.0), 5.0, meaning)
    if data.humidity_pct is None and (tested_c is not None or data.temperature_c is not None):
        tested_pct = number("Test humidity (%)", f"tested-pct-{serial}", None, (1.0, 100.0), 5.0)
    if tested_c is not None or data.temperature_c is not None:
        meaning = "Taken at the same point as in the test. The design uses it as the driver's case temperature."
        use_c = number("Temperature in use (°C)", "use-c", design.get("driver.case_c"), (-40.0, 200.0), 5.0, meaning)
    if tested_pct is not None or data.humidity_pct is not None:
        use_pct = number("Humidity in use (%)", "use-pct", max(design.site.humidity_pct, 1.0), (1.0, 100.0), 5.0)
    return (tested_c, tested_pct), Stress(use_c, use_pct)


def _settings(has_stress: bool) -> tuple[Any, float, float]:
    model = next(iter(MODELS))
    if has_stress:
        meaning = (
            "How life follows stress. RTI's and Peck's differ in their humidity term. Peck's also fills in published "
            "constants for whatever the test did not vary."
        )
        model = st.selectbox(
            "Stress model", list(MODELS), 0, MODELS.__getitem__, "life-model", meaning, persist_state="session"
        )
    with st.expander("Expert settings"):
        confidence_pct = number("Confidence (%)", "confidence", 90.0, (50.0, 99.9), 5.0)
        meaning = "Used only when the failures are too few to fit one."
        shape = number("Assumed Weibull shape", "shape", catalog.value("driver.shape"), SHAPE_RANGE, 0.5, meaning)
    return model, min(confidence_pct / 100, 0.999), shape


def tool() -> None:
    """Draw the tool."""
    top = st.container()
    loaded = uploads.table_input(
        "life", _read, _EXAMPLES, label="Drop your test log or field returns", template=list(_EXAMPLES.values())[1]
    )
    st.caption(kit.escape(_COLUMNS))
    with st.sidebar:
        tested, use = _conditions(loaded.value, loaded.serial)
        settings = _settings(use != Stress() or loaded.value.temperature_c is not None)
    with kit.guarded():
        fit = _fit(loaded.files, loaded.value, tested, *settings)
        with top:
            kit.answer(words.headline(fit, use))
            st.caption(kit.escape(f"Data: {loaded.name}. {words.shape_meaning(fit)}"))
        kit.warnings(fit.cautions(use))
        pair(life_charts.probability_figure(fit, use), life_charts.survival_figure(fit))
        pair(words.result_table(fit, use), words.rate_table(fit, use))
        kit.show(*words.stress_blocks(fit, use), Bullets("How the data was read", fit.data.notes))
        design = with_life_fit(state.design(), fit, use)
        changes = {"driver": design.driver, "site.humidity_pct": design.site.humidity_pct}
        kit.use_in_design("Use this driver life in the design", changes, "life-use")
