"""The Cavity page: the exponents l and r, from our ray trace or from the user's own."""

import streamlit as st

from dst import assets
from dst.errors import InputError
from dst.fitting import cavity as fitting
from dst.fitting.cavity import RAY_RANGE, Exponents, TraceSettings
from dst.models.cavity import Cavity
from dst.readers.ray_table import runs_in
from dst.report import cavity as words
from dst.ui import kit, part_input
from dst.ui.part_input import PartInput

EXAMPLE = assets.EXAMPLE_DATA / "ray_tracing_rti_troffer.csv"
PASSES = {2: "At each surface, as RTI does", 1: "Once, for the whole lens"}

traced = st.cache_data(max_entries=64, show_spinner="Tracing rays")(fitting.trace_cavity)
by_depth = st.cache_data(max_entries=64, show_spinner="Tracing other depths")(fitting.r_by_depth)
published_table = st.cache_data(max_entries=1, show_spinner="Tracing RTI's cavities")(words.published_table)


def size(label: str, start_in: float) -> float:
    return st.number_input(
        f"{label} (in)",
        value=start_in,
        step=0.5,
        format="%g",
        key=f"cavity-{label}",
        persist_state="session",
    )


def share(label: str, name: str, most_pct: float, meaning: str) -> float:
    start_pct, key = round(100.0 * getattr(TraceSettings(), name), 6), f"cavity-{name}"
    return (
        st.number_input(f"{label} (%)", 0.0, most_pct, start_pct, 1.0, "%g", key, meaning, persist_state="session")
        / 100
    )


def asked_cavity() -> Cavity:
    with st.container():
        shape = st.selectbox(
            "Shape",
            ("Box", "Cylinder", "Tapered box", "Tapered cylinder"),
            key="cavity-shape",
            persist_state="session",
        )
        tapered = shape.startswith("Tapered")
        if shape.lower().endswith("box"):
            sizes = size("Width", 12.0), size("Length", 48.0), size("Depth", 3.0)
            return fitting.box(*sizes, size("Floor width", 8.0) if tapered else None)
        return fitting.cylinder(
            size("Diameter", 6.0), size("Depth", 3.0), size("Floor diameter", 3.0) if tapered else None
        )


def asked_settings() -> TraceSettings:
    with st.expander("Surfaces and rays"):
        reflectance = share("Wall reflectance", "reflectance", 100.0, "Of the floor and walls when new.")
        lens_return = share("Light the lens sends back", "lens_return", 90.0, "About 8 % if clear; more if diffuse.")
        span = share("Floor covered by LEDs", "emitter_span", 100.0, "Of its width and length. 0 is one central LED.")
        passes = st.radio(
            "Count the lens's loss",
            PASSES,
            format_func=PASSES.__getitem__,
            key="cavity-passes",
            persist_state="session",
        )
        rays = st.number_input(
            "Rays", *RAY_RANGE, fitting.DEFAULT_RAYS, 10_000, key="cavity-rays", persist_state="session"
        )
    return TraceSettings(
        reflectance=reflectance, lens_return=lens_return, emitter_span=span, lens_passes=passes, rays=rays
    )


def into_design(result: Exponents, example: str | None = None) -> None:
    kit.apply("Use this cavity in my design", result.apply_to, "cavity-use", example)
    st.caption("The exponents take effect in a design that has a lens or a reflector that ages.")


def own_trace() -> None:
    with st.sidebar:
        cavity, settings = asked_cavity(), asked_settings()
    result = traced(cavity, settings)
    answer, *details = words.trace_summary(result, settings)
    with top:
        kit.show(answer)
    kit.warnings(result.warnings)
    depth_figure = words.depth_figure(cavity, result, *by_depth(cavity, settings))
    kit.side_by_side(words.drawing(cavity, settings.emitter_span), depth_figure, widths=(2, 3))
    into_design(result)
    kit.show(*details)
    check = st.expander("How the trace compares with RTI's", key="cavity-check", on_change="rerun")
    if check.open:
        with check:
            kit.show(published_table(), "The round downlights do not match. RTI does not give their inner sizes.")


def their_table() -> None:
    label = "Drop a table with the columns lens, reflector and efficiency (or lumens), and a row for each run"
    source = PartInput.draw("cavity", {"Published: a 2 × 4 ft troffer (RTI, Table 4A-9)": EXAMPLE}, label, EXAMPLE)
    runs = source.outcome(lambda tables, choices: runs_in(tables, source.file, choices))
    if isinstance(runs, InputError):
        source.refused(runs)
        return
    with kit.guarded():
        result = fitting.fit_exponents(runs.lens, runs.reflector, runs.output, runs.name)
        answer, *details = words.table_summary(result, runs)
        with top:
            kit.show(answer)
        kit.warnings(part_input.cautions([*runs.warnings, *result.warnings], runs.layouts))
        into_design(result, source.loaded.example)
        kit.show(*details)
    source.editor(runs.layouts)


kit.title("Cavity", "How much an aging lens and reflector cost a luminaire of your shape.")
top = st.container()
ways = {"Trace a cavity": own_trace, "Fit my own ray-tracing table": their_table}
way = st.radio("Way", ways, horizontal=True, label_visibility="collapsed", key="cavity-way", persist_state="session")
with kit.guarded():
    ways[way]()
