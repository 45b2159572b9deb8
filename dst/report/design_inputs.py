"""A design's inputs and assumptions in words and tables."""

from collections.abc import Iterable

from dst import catalog, wording
from dst.catalog import Constant
from dst.design import Design, Quoted
from dst.design.schema import NONE
from dst.models.timeline import HORIZON_H, is_beyond
from dst.projection import Projection, color_mode, project
from dst.report.blocks import Table

DERATING_NAMES = {"mean": "Average LED", "1sigma": "Weak (+σ)", "2sigma": "Very weak (+2σ)"}
_MOST_STEPS_LISTED = 4


def life_text(life_h: float | None, evidence_h: float) -> str:
    """A life, starred when it lies beyond the evidence."""
    return wording.hours(life_h) + ("*" if life_h is not None and is_beyond(life_h, evidence_h) else "")


def part_name(design: Design, part: str) -> str:
    """The lens or the reflector, by name."""
    if measured := design.get(f"optics.measured_{part}"):
        return f"{measured.name} (measured)"
    entry = design.get(f"optics.{part}") or NONE
    return "None" if entry == NONE else catalog.builtin().labels(part)[entry].removesuffix(f" {part}")


def geometry_name(design: Design) -> str:
    """The cavity by name, with any exponents of the user's own."""
    optics = design.optics
    if optics is None:
        return "None"
    name = catalog.builtin().labels("geometry")[optics.geometry] if optics.geometry else "Not given"
    own = [
        f"{letter} = {value:.3g}"
        for letter, value in (("l", optics.lens_exponent), ("r", optics.reflector_exponent))
        if value is not None
    ]
    if len(own) == 2:
        name = optics.cavity_name or "Own exponents"
    return f"{name} ({', '.join(own)})" if own else name


def driver_name(design: Design) -> str:
    """The driver's life, as the design gives it."""
    driver = design.driver
    if driver is None:
        return "None"
    if driver.model:
        return f"{catalog.builtin().labels('driver_class')[driver.model]} (generic)"
    if driver.life_curve:
        return "Rated " + ", ".join(f"{hours:,.0f} h at {case_c:g} °C" for case_c, hours in driver.life_curve)
    if driver.rated_life_h:
        at = "" if driver.rated_case_c is None else f" at {driver.rated_case_c:g} °C"
        failed = f", {driver.rated_failures_pct:g} % failed" if driver.rated_failures_pct else ""
        ceiling = f", at most {driver.max_life_h:,.0f} h" if driver.max_life_h else ""
        return f"Rated {driver.rated_life_h:,.0f} h{at}{failed}{ceiling}"
    if driver.scale_h:
        source = f"{driver.measured.name} (measured), " if driver.measured else ""
        return f"{source}Weibull scale {driver.scale_h:,.0f} h"
    return "No wear-out given"


def _given(design: Design, path: str, unit: str = "", scale: float = 1.0) -> str:
    return "" if design.get(path) is None else f"{design.get(path) * scale:,.7g} {unit}".strip()


def _measured(design: Design, path: str) -> str:
    return f"{design.get(path).name} (measured)" if design.get(path) else ""


def quote_text(quote: Quoted) -> str:
    """A quoted result, such as 'L90 > 54,000 h at 105 °C, 150 mA'."""
    at = wording.stated((quote.case_c, "°C"), (quote.current_ma, "mA"))
    return f"L{quote.lumen_pct:g} {'> ' if quote.more_than else ''}{quote.hours:,.0f} h at {at}"


def _led_inputs(design: Design) -> dict[str, str]:
    led, known, sheet = design.led, catalog.builtin(), design.led.datasheet
    rating = ""
    if sheet:
        figures = wording.stated((sheet.flux_lm, "lm"), (sheet.forward_v, "V"), (sheet.rth_k_per_w, "K/W"))
        source = " (assumed)" if sheet.assumed else ""
        rating = f"{sheet.name}{source}: {figures} at {sheet.rated_ma:g} mA, {sheet.rated_c:g} °C"
    generic_color = f"Generic, {known.labels('color_mode')[color_mode(design)]}"
    return {
        "LED package": known.labels("package")[led.package],
        "LED data sheet": rating,
        "LED lumen data": _measured(design, "led.measured") or "; ".join(map(quote_text, led.quoted)) or "Generic",
        "LED color data": _measured(design, "led.measured_color") or generic_color,
        "LED spectrum": _measured(design, "led.spectrum") or _given(design, "led.cct_k", "K"),
        "LED count": _given(design, "led.count"),
        "Drive current": _given(design, "led.current_ma", "mA", design.strings),
        "Junction temperature": _given(design, "led.junction_c", "°C"),
        "Case temperature": _given(design, "led.case_c", "°C"),
        "Derating": DERATING_NAMES[led.derating],
    }


def _in_situ_text(design: Design) -> str:
    test = design.get("thermal.in_situ")
    if test is None:
        return ""
    parts = {"LED case": test.led_case_c, "driver case": test.driver_case_c, "optics": test.optics_c}
    readings = ", ".join(f"{part} {part_c:g} °C" for part, part_c in parts.items() if part_c is not None)
    return f"{readings}, at {test.current_ma * design.strings:,.7g} mA in {test.ambient_c:g} °C air"


def _profile_text(design: Design) -> str:
    steps = design.profile
    if len(steps) > _MOST_STEPS_LISTED:
        level_pct = sum(step.share_pct * step.level_pct for step in steps) / 100
        airs_c = [step.ambient_c for step in steps if step.ambient_c is not None]
        air = f", air from {min(airs_c):.0f} to {max(airs_c):.0f} °C" if airs_c else ""
        return f"{len(steps)} steps: mean level {level_pct:.0f} %{air}"
    levels = (wording.stated((s.level_pct, "% current"), (s.ambient_c, "°C"), (s.humidity_pct, "% RH")) for s in steps)
    return "; ".join(f"{step.share_pct:.3g} % of hours at {level}" for step, level in zip(steps, levels, strict=True))


def _driver_inputs(design: Design) -> dict[str, str]:
    capacitor, rating = design.get("driver.capacitor"), ""
    if capacitor:
        rating = f"{capacitor.rated_life_h:,.0f} h at {capacitor.rated_c:g} °C, run at {capacitor.temperature_c:g} °C"
    per_kh, fit = (
        _given(design, "driver.failure_pct_per_kh", "% per 1,000 h"),
        _given(design, "driver.failure_fit", "FIT"),
    )
    return {
        "Driver": driver_name(design),
        "Driver case temperature": _given(design, "driver.case_c", "°C"),
        "Driver Weibull shape": _given(design, "driver.shape"),
        "Driver MTBF": _given(design, "driver.mtbf_h", "h"),
        "Driver failure rate": per_kh or fit,
        "Driver efficiency": _given(design, "driver.efficiency_pct", "%"),
        "Driver capacitor": rating,
        "Input power drift": _measured(design, "driver.power_drift"),
    }


def inputs_of(design: Design) -> dict[str, str]:
    """Every input by its everyday name; an empty string where the design gives none. Currents are per package."""
    constants = catalog.builtin().constants
    return {
        **_led_inputs(design),
        "Ambient temperature": _given(design, "thermal.ambient_c", "°C"),
        "In-situ test": _in_situ_text(design),
        "Heat sink": _given(design, "thermal.sink_k_per_w", "K/W"),
        "Geometry": geometry_name(design),
        "Lens": part_name(design, "lens"),
        "Reflector": part_name(design, "reflector"),
        "Optics temperature": _given(design, "optics.temperature_c", "°C"),
        "Optical efficiency": _given(design, "optics.efficiency_pct", "%"),
        **_driver_inputs(design),
        "Operating profile": _profile_text(design),
        "Constant light output, up to": _given(design, "control.constant_light_max_ma", "mA", design.strings),
        "Humidity": _given(design, "site.humidity_pct", "%"),
        "Hours a year": _given(design, "site.hours_per_year", "h"),
        "Lumen limit": f"L{design.limits.lumen_pct:g}",
        "Color limit Δu′v′": _given(design, "limits.color_shift"),
        "Color counts as a failure": "Yes" if design.limits.count_color else "No",
        **{constants[key].title: f"{with_unit(value, constants[key])} (your value)" for key, value in design.overrides},
    }


def _main_results(design: Design) -> dict[str, str]:
    result, lumen_key = project(design), f"L{design.limits.lumen_pct:g}B50"
    new = result.new
    return {
        "Initial lumens": wording.amount(new.flux_lm, "lm", 3) if new else "",
        "Input power": wording.amount(new.power_w, "W", 3) if new else "",
        "Junction temperature reached": f"{result.junction_c:.0f} °C" if new else "",
        lumen_key: _starred_life(result, lumen_key),
        "CS7": _starred_life(result, "CS7"),
        "Driver B10": _starred_life(result, "driver_B10") if design.driver else "",
    }


def _starred_life(result: Projection, key: str) -> str:
    life_h = result.life(key)
    return life_text(life_h, result.support(key, life_h or HORIZON_H)[1])


def differences(before: Design, after: Design) -> Table:
    """The inputs that differ, then the main results that moved with them."""
    old, new = (inputs_of(design) | _main_results(design) for design in (before, after))
    rows = [(name, old.get(name) or "-", new.get(name) or "-") for name in old | new if old.get(name) != new.get(name)]
    return Table("What changed", ("", "Before", "After"), rows)


def input_table(design: Design) -> Table:
    """What the design gives."""
    return Table("Inputs", ("Input", "Value"), [(name, text) for name, text in inputs_of(design).items() if text])


def with_unit(value: float, constant: Constant) -> str:
    """A value of `constant`, with its unit."""
    return f"{value:,.6g} {constant.unit}".strip()


def range_text(constant: Constant) -> str:
    """The constant's plausible range; empty where it has none."""
    low, high = constant.range
    return "" if low == high else f"{low:,.6g} to {high:,.6g}"


def assumption_table(assumptions: Iterable[Constant]) -> Table:
    """The assumed constants, with their ranges."""
    rows = [(c.title, with_unit(c.value, c), range_text(c)) for c in assumptions]
    return Table("Assumed constants", ("Constant", "Assumed", "Plausible range"), rows)
