"""The driver, in the terms of its data sheet."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dst import catalog, wording
from dst.design import Driver
from dst.design.schema import FAILURE_RATE_KEYS, NONE, WEAR_OUT_KEYS
from dst.readers.quoted.life_curve import read_life_curve
from dst.ui import kept, new_design
from dst.ui.fields import Form
from dst.ui.parts.common import OWN, assumed, measured, pick

SHAPE_HELP = "1 means random failures; above 1, wear-out."
_LIFE_KEYS = (*WEAR_OUT_KEYS, "rated_case_c", "rated_failures_pct", "max_life_h", "shape", "measured")
_WAYS = {
    "sheet": "Data sheet: one rated life",
    "curve": "Data sheet: life against temperature",
    "weibull": "From Weibull shape and scale",
}
_RATE_UNITS = {"failure_pct_per_kh": "% per 1,000 h", "failure_fit": "FIT", "mtbf_h": "MTBF in hours"}
#: One failure an hour in each unit that is a rate.
_PER_HOUR = {"failure_pct_per_kh": 1e5, "failure_fit": 1e9}


def _way(driver: Driver | None) -> str:
    if driver is None:
        return NONE
    if driver.measured:
        return OWN
    if driver.model:
        return driver.model
    if driver.scale_h:
        return "weibull"
    return "curve" if driver.life_curve else "sheet"


def _way_changes(driver: Driver | None, chosen: str) -> Mapping[str, Any]:
    """Another way to give the life. A rated point carries over between the two ways of a data sheet."""
    if chosen in (NONE, OWN):
        return {"driver": None} if chosen == NONE else {}
    case_c, life_h = new_design.starting_rating()
    is_made_up = False
    if driver and driver.life_curve:
        case_c, life_h = driver.life_curve[-1]
    elif driver and driver.rated_life_h and driver.rated_case_c is not None:
        case_c, life_h = driver.rated_case_c, driver.rated_life_h
    else:
        is_made_up = chosen in ("sheet", "curve")
    failed = {"rated_failures_pct": driver.rated_failures_pct if driver else None}
    starts: dict[str, dict[str, Any]] = {
        "sheet": {"rated_life_h": life_h, "rated_case_c": case_c, **failed},
        "curve": {"life_curve": [[case_c, life_h]], **failed},
        "weibull": {"shape": catalog.value("driver.shape"), "scale_h": 100_000},
    }
    given = dict.fromkeys(_LIFE_KEYS) | starts.get(chosen, {"model": chosen})
    return {f"driver.{key}": value for key, value in given.items()} | ({"example": True} if is_made_up else {})


def _life(form: Form, driver: Driver, way: str) -> None:
    def own() -> dict[str, Any]:
        return new_design.with_own_driver(form.get())

    if way == "sheet":
        form.number("Rated life (h)", "driver.rated_life_h", 5000, empty="not given", also=own)
        form.number("Rated at case temperature (°C)", "driver.rated_case_c", 5, empty="not given", also=own)
    if driver.life_curve:
        form.lines(
            "Life curve, one point a line",
            "driver.life_curve",
            "\n".join(f"{case_c:g} °C  {life_h:,.0f} h" for case_c, life_h in driver.life_curve),
            lambda text: {"driver.life_curve": read_life_curve(text), **own()},
            "70 °C  100,000 h\n80 °C  50,000 h",
            "Read a few points off the sheet's curve of life against case temperature (Tc). Include where it levels off.",
        )
    if way in ("sheet", "curve"):
        unstated = assumed("driver.rated_failures_pct")
        form.number("Failed by the rated life (%)", "driver.rated_failures_pct", 1, empty=unstated)
    if way == "weibull":
        form.number("Weibull shape", "driver.shape", 0.1, SHAPE_HELP)
        form.number("Weibull scale (h)", "driver.scale_h", 5000, "The time by which 63 % have failed.")


def _failure_rate(form: Form, driver: Driver) -> None:
    """The rate in the sheet's own unit. Another unit shows the same rate."""
    remembered = form.key("driver.rate-unit-chosen")
    given = next((key for key in FAILURE_RATE_KEYS if getattr(driver, key) is not None), None)
    unit = given or next((key for key in _RATE_UNITS if key == kept.get(remembered)), "failure_pct_per_kh")

    def converted(chosen: str) -> dict[str, Any]:
        kept.put(remembered, chosen)
        if given is None:
            return {}
        value = getattr(driver, given)
        per_hour = value / _PER_HOUR[given] if given in _PER_HOUR else 1 / value
        shown = per_hour * _PER_HOUR[chosen] if chosen in _PER_HOUR else 1 / per_hour
        return {f"driver.{given}": None, f"driver.{chosen}": wording.significant(shown, 6)}

    form.choice("Failure rate given as", "driver.rate-unit", _RATE_UNITS, unit, converted)
    meaning = "Random failures, which come on top of wear-out. An MTBF is a failure rate, not a life."
    step = {"failure_pct_per_kh": 0.01, "failure_fit": 100, "mtbf_h": 50_000}[unit]
    form.number(f"Failure rate ({_RATE_UNITS[unit]})", f"driver.{unit}", step, meaning, "not given")


def section(form: Form) -> None:
    """The life, the failure rate and the efficiency. The driver's temperature is with the other temperatures."""
    driver = form.get().driver
    generic = {entry: f"Generic: {label.lower()}" for entry, label in catalog.builtin().labels("driver_class").items()}
    options = {**_WAYS, **generic, NONE: "None"}
    if driver and driver.measured:
        options = {OWN: f"Measured: {driver.measured.name}", **options}
    pick(form, "Driver life", "driver", options, _way(driver), lambda chosen: _way_changes(driver, chosen))
    if driver is None:
        return
    _life(form, driver, _way(driver))
    _failure_rate(form, driver)
    form.number("Driver efficiency (%)", "driver.efficiency_pct", 1, empty=assumed("driver.efficiency", 100))
    measured(form, "driver.power_drift", "power drift")
    if driver.capacitor:
        st.caption(f"With a capacitor rated {driver.capacitor.rated_life_h:,.0f} h at {driver.capacitor.rated_c:g} °C.")
        form.number("Capacitor temperature (°C)", "driver.capacitor.temperature_c", 5)
        form.button("Remove the capacitor", {"driver.capacitor": None})
