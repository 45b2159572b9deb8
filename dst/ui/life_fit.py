"""The life-data tool: from a test log or field returns to the design's driver and its warranty."""

from functools import partial
from typing import Any

import streamlit as st

from dst import assets, catalog, wording
from dst.design import Design
from dst.errors import InputError
from dst.fitting.life import MODELS, SHAPE_RANGE, LifeData, LifeFit, Stress, fit_life, with_life_fit
from dst.fitting.life.design import driver_case_c
from dst.readers.life import life_in
from dst.readers.life.service import NeedsService, needs
from dst.report import life as words
from dst.report import life_charts
from dst.report.blocks import Bullets
from dst.ui import kit, part_input, state
from dst.ui.number_box import number_box
from dst.ui.part_input import PartInput

_EXAMPLES = {
    "Simulated: accelerated test at three stresses": assets.EXAMPLE_DATA / "simulated_driver_accelerated.csv",
    "Simulated: field returns of 1,500 drivers": assets.EXAMPLE_DATA / "simulated_driver_field_returns.csv",
    "Simulated: returns by date, from two makers": assets.EXAMPLE_DATA / "simulated_returns_by_date.csv",
    "Simulated: returns by month (a Nevada chart)": assets.EXAMPLE_DATA / "simulated_returns_nevada.csv",
    "Simulated: a test with no failures": assets.EXAMPLE_DATA / "simulated_driver_no_failures.csv",
}
_HINT = (
    "Bring the table as you keep it: hours with a status, inspection intervals, ship or install dates with return "
    "dates, lots with their returns, or a Nevada chart. Include the units that still run."
)
_MOST_WARNINGS = 2  # in view; the rest are folded

number = partial(number_box, "life")


def _read(source: PartInput) -> LifeData | None:
    """The data, after asking for the as-of date and the hours a day where the table needs them."""

    def outcome(as_of: str | None, daily_h: float | None) -> LifeData | InputError:
        return source.outcome(
            lambda tables, choices: life_in(tables, source.file, choices, as_of, daily_h), as_of, daily_h
        )

    found = outcome(None, None)
    wanted = needs(getattr(found, "layouts", ()))
    as_of = daily_h = None
    with st.sidebar:
        if "as_of" in wanted:
            typed = st.text_input(
                "Returns are complete up to",
                key=source.widget_key("as-of"),
                help="The as-of date. Units with no return count as running until then.",
                placeholder="such as 2025-06-30",
                persist_state="session",
            )
            as_of = typed.strip() or None
        if "hours_per_day" in wanted:
            meaning = "About 12 for dusk to dawn, 10 for an office, and 24 for a test or a garage."
            daily_h = number("Operating hours a day", f"daily-{source.loaded.serial}", None, (0.1, 24.0), 1.0, meaning)
    found = outcome(as_of, daily_h)
    if isinstance(found, NeedsService):
        st.info(kit.escape(f"{part_input.without_flags(str(found))} The boxes are in the sidebar."))
        source.editor(found.layouts)
    elif isinstance(found, InputError):
        source.refused(found)
    else:
        return found
    return None


def _own_c(design: Design) -> float | None:
    """The driver's case temperature in the design, to the degree."""
    case_c = state.projection(design).driver_case_c
    return None if case_c is None else float(round(case_c))


def _conditions(data: LifeData, serial: int) -> tuple[Stress, Stress]:
    """The test's stress, where the file does not give it, and the stress in use."""
    design, tested_c, tested_pct, use_c, use_pct = state.design(), None, None, None, None
    if data.temperature_c is None and not data.from_field:
        meaning = "Fill this in for a stress test. Leave it empty for units that ran in normal use."
        tested_c = number("Test temperature (°C)", f"tested-c-{serial}", None, (-40.0, 200.0), 5.0, meaning)
    if data.humidity_pct is None and (tested_c is not None or data.temperature_c is not None):
        tested_pct = number("Test humidity (%)", f"tested-pct-{serial}", None, (1.0, 100.0), 5.0)
    # These two start afresh from the design whenever its own values change.
    if tested_c is not None or data.temperature_c is not None:
        own_c = _own_c(design)
        meaning = "The driver's case, taken at the same point as in the test. It starts at your design's."
        start_c = None if own_c is None else min(max(own_c, -40.0), 200.0)
        use_c = number("Temperature in use (°C)", f"use-c-{own_c}", start_c, (-40.0, 200.0), 5.0, meaning)
    if tested_pct is not None or data.humidity_pct is not None:
        own_pct = max(design.site.humidity_pct, 1.0)
        use_pct = number("Humidity in use (%)", f"use-pct-{own_pct}", own_pct, (1.0, 100.0), 5.0)
    return Stress(tested_c, tested_pct), Stress(use_c, use_pct)


def _settings(has_stress: bool) -> tuple[Any, float, float | None]:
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
        meaning, usual = "Used only when the failures are too few to fit one.", f"{catalog.value('driver.shape'):g}"
        shape = number("Assumed Weibull shape", "assumed-shape", None, SHAPE_RANGE, 0.5, meaning, usual)
    return model, min(confidence_pct / 100, 0.999), shape


def _into_design(fit: LifeFit, use: Stress, example: str | None) -> None:
    """The buttons. The design keeps its own temperature, and takes the one in use only where it has none."""

    def make(design: Design) -> Design:
        if driver_case_c(design) is None and use.temperature_c is not None:
            return with_life_fit(design, fit, Stress(use.temperature_c))
        return fit.apply_to(design)

    if fit.mixes_products:
        st.info(
            kit.escape(
                f'To use this in your design, choose one "{fit.data.group_header}" in the sidebar, or leave that column unused.'
            )
        )
        return
    if fit.data.schedule_assumed:
        st.info("To use this in your design or its warranty, give the operating hours a day in the sidebar.")
        return
    applied = make(state.design())
    with st.container(horizontal=True, vertical_alignment="center"):
        kit.apply("Use this driver life in the design", make, "life-use", example)
        kit.apply("Use it and forecast the warranty", make, "life-warranty", example, then="warranty")
    own = Stress(_own_c(applied), max(applied.site.humidity_pct, 1.0))
    if fit.at(own) != fit.at(use):
        b10 = wording.hours(fit.life(0.1, own).value)
        st.caption(
            kit.escape(f"Your design keeps its own conditions, {fit.at(own).label}, where the B10 life is about {b10}.")
        )


def _show(fit: LifeFit, use: Stress, example: str | None) -> None:
    cautions = part_input.cautions(fit.cautions(use), fit.data.layouts)
    # These cautions start so, and the answer has already said the same.
    in_answer = (
        ("The groups in", "The units differ", "These are early") if fit.mixes_products or fit.early_failures else ()
    )
    in_view = [text for text in cautions if not text.startswith(in_answer)][:_MOST_WARNINGS]
    kit.warnings(in_view)
    chart, beside = st.columns([2, 1], gap="large")
    with chart:
        kit.show(life_charts.probability_figure(fit, use))
    with beside:
        kit.show(words.shape_meaning(fit))
        with kit.guarded():
            _into_design(fit, use, example)
        kit.folded_notes([text for text in cautions if text not in in_view], "More cautions")


def _details(fit: LifeFit, use: Stress) -> None:
    kit.show(words.result_table(fit, use))
    if fit.groups:
        with st.expander("Each group on its own", expanded=fit.groups_differ):
            kit.show(*words.group_blocks(fit, use))
    kit.side_by_side(life_charts.survival_figure(fit), words.rate_table(fit, use), widths=(3, 2))
    kit.show(*words.stress_blocks(fit, use))


def tool() -> None:
    """Draw the tool."""
    top = st.container()
    template = _EXAMPLES["Simulated: field returns of 1,500 drivers"]
    source = PartInput.draw("life", _EXAMPLES, "Drop your test log or field returns", template, hint=_HINT)
    data = _read(source)
    if data is None:
        return
    if group := source.pick_group(data.group_header, list(data.groups()), everything="All together"):
        data = data.of_group(group)
    with st.sidebar:
        tested, use = _conditions(data, source.loaded.serial)
        settings = _settings(use != Stress() or data.temperature_c is not None)
    result, roles_place = st.container(), st.container()
    with roles_place:
        source.editor(data.layouts)
    fit = None
    with result, kit.guarded():
        fit = fit_life(data.tested_at(tested), *settings)
        with top:
            kit.answer(f"{group}: {words.headline(fit, use)}" if group else words.headline(fit, use))
        _show(fit, use, source.loaded.example)
    if fit is not None:
        _details(fit, use)
    kit.show(Bullets("How the data was read", data.notes))
