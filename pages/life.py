"""The Driver life tests page: life data, test planning, the capacitor and input-power drift."""

from typing import Any

import streamlit as st

from dst import assets, catalog
from dst.errors import InputError
from dst.fitting.life import SHAPE_RANGE
from dst.fitting.planning import Demonstration
from dst.fitting.power import fit_power
from dst.measurements.life import PowerReadings
from dst.readers.power import power_in
from dst.report import life_parts
from dst.report.blocks import Bullets
from dst.ui import kit, life_fit, part_input, state
from dst.ui.life_fit import number
from dst.ui.part_input import PartInput

POWER_EXAMPLE = assets.EXAMPLE_DATA / "simulated_driver_power.csv"


def planning() -> None:
    with st.sidebar:
        life_h = number("Life to show (h)", "goal", 50_000.0, (1.0, 1e6), 5000.0)
        failed_pct = number("Share failed by then (%)", "goal-failed", 10.0, (0.01, 90.0), 1.0, "10 for a B10 life.")
        test_h = number("Test length (h)", "test", 4000.0, (1.0, 1e6), 500.0)
        meaning = "Hours of use for each hour of test: 1 at normal conditions. The Life data tab finds it from a test."
        factor = number("Acceleration factor", "factor", 4.0, (0.01, 1e6), 1.0, meaning)
        with st.expander("Expert settings"):
            confidence_pct = number("Confidence (%)", "plan-confidence", 90.0, (50.0, 99.0), 5.0)
            allowed = number("Failures allowed", "allowed", 0, (0, 1000), 1)
            meaning = "1 means random failures; above 1, wear-out."
            shape = number(
                "Assumed Weibull shape", "plan-shape", catalog.value("driver.shape"), SHAPE_RANGE, 0.5, meaning
            )
    goal = Demonstration(
        life_h=life_h,
        failed=failed_pct / 100,
        confidence=confidence_pct / 100,
        shape=shape,
        allowed_failures=allowed,
        acceleration=factor,
    )
    kit.show(*life_parts.plan_blocks(goal, test_h))
    driver = {"rated_life_h": life_h, "rated_failures_pct": failed_pct, "shape": shape}
    driver |= {
        key: state.design().get(f"driver.{key}") for key in ("case_c", "efficiency_pct", "capacitor", "power_drift")
    }
    kit.use_in_design("Try a driver with this life in the design", {"driver": driver}, "life-use-plan")


def capacitor() -> None:
    with st.sidebar:
        rating = {
            "rated_life_h": number(
                "Rated endurance (h)", "rated-h", 5000.0, (1.0, 1e6), 1000.0, "From its data sheet."
            ),
            "rated_c": number("Rated temperature (°C)", "rated-c", 105.0, (-40.0, 200.0), 5.0),
            "temperature_c": number(
                "Its temperature in use (°C)",
                "own-c",
                75.0,
                (-40.0, 200.0),
                5.0,
                "On its can, with the ripple current flowing.",
            ),
        }
    changes = {"driver.capacitor": rating}
    kit.show(*life_parts.capacitor_blocks(state.design().changed(changes)))
    kit.use_in_design("Add this capacitor to the design", changes, "life-use-capacitor")


def power_drift() -> None:
    top = st.container()
    examples = {"Simulated: four drivers over 4,000 h": POWER_EXAMPLE}
    hint = "Columns: hours, power, and optionally unit. Or hours, and one column for each unit."
    source = PartInput.draw("life_power", examples, "Drop your power readings", POWER_EXAMPLE, hint=hint)

    def read(group: str | None) -> PowerReadings | InputError:
        return source.outcome(lambda tables, choices: power_in(tables, source.file, choices, group), group)

    readings = read(None)
    if isinstance(readings, PowerReadings):
        readings = read(source.pick_group("Maker or model", readings.groups, everything="All together"))
    if isinstance(readings, InputError):
        source.refused(readings)
        return
    kinds: dict[Any, str] = {None: "Whichever fits better", **life_parts.KIND_NAMES}
    kind = st.sidebar.radio("Curve", list(kinds), 0, kinds.__getitem__, "life-kind", persist_state="session")
    with kit.guarded():
        fit = fit_power(readings, kind)
        with top:
            kit.answer(life_parts.drift_headline(fit))
        kit.warnings(part_input.cautions(fit.warnings, readings.layouts))
        kit.side_by_side(life_parts.drift_figure(fit), life_parts.drift_table(fit, state.design()), widths=(3, 2))
        kit.apply("Use this drift in the design", fit.apply_to, "life-use-drift", source.loaded.example)
    source.editor(readings.layouts)
    kit.show(Bullets("How the data was read", readings.notes))


kit.title("Driver life tests", "Replace the driver's assumed life with your own tests, field returns and readings.")
tools = {"Life data": life_fit.tool, "Plan a test": planning, "Capacitor": capacitor, "Power drift": power_drift}
kit.tabs(tools, "life-tool")
