"""The warnings that belong beside a result: what is impossible, out of range, or does not respond as expected."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dst import catalog, wording
from dst.arrays import Array
from dst.engine.led_fit import fit_at
from dst.engine.led_tests import LedTests, led_tests
from dst.engine.luminaire import Luminaire
from dst.engine.operating import regresses_on_case
from dst.engine.optics import has_own_optics
from dst.engine.ratings import breaches, led_breaches

_NOTICED = 1.01  # a life this many times that of a cooler test is worth an alert


def impossible(model: Luminaire) -> Iterator[str]:
    """Why the design cannot be built or run as given."""
    for breach in breaches(model.inputs, model.running):
        if model.duty.when_new(breach.where).any():
            yield breach.sentence()
        elif breach.where.any():
            yield f"{_at_the_end(model)} {breach.sentence(cure=False)} Lower the current limit of constant light output."


def _at_the_end(model: Luminaire) -> str:
    most_ma = model.duty.levels_ma.max() * model.inputs.design.strings
    return f"Constant light output raises the current to {most_ma:,.4g} mA."


def led_past_rating(model: Luminaire) -> bool:
    """Whether the LED itself is run past what it can take."""
    return any(breach.where.any() for breach in led_breaches(model.inputs, model.running))


def out_of_range(model: Luminaire) -> Iterator[str]:
    """Where the hardest state lies outside what the LED's model or tests cover. Dimmed steps age little, and may."""
    design = model.inputs.design
    if has_own_optics(design):
        return
    later = " with constant light output at its limit" if model.control else ""
    tests = led_tests(design.led)
    yield from _outside_tests(model, tests, later) if tests else _outside_generic_model(model, later)


def _outside_tests(model: Luminaire, tests: LedTests, later: str) -> Iterator[str]:
    running = model.running
    current_ma = (running.package_ma if tests.per_package else running.current_ma).max()
    most_ma = model.inputs.design.get("led.datasheet.max_ma")
    if tests.current_ma is not None and most_ma is not None and tests.current_ma.min() > most_ma:
        yield (
            f"Every test ran at {tests.current_ma.min():,g} mA or more, but this LED's data sheet allows at most "
            f"{most_ma:,g} mA. The tests are probably of another LED, and then say nothing of this one."
        )
    elif (
        tests.current_ma is not None
        and current_ma < catalog.value("reporting.other_led_share") * tests.current_ma.min()
    ):
        yield (
            f"The design runs at {current_ma:,.4g} mA, but the lowest tested current is "
            f"{tests.current_ma.min():,g} mA. Check that the test is of this LED, and that the current is one package's."
        )
    if not np.all(model.led.tested):
        yield (
            f"Not a TM-21 result: {running.case_c.max():.0f} °C case at {current_ma:,.4g} mA{later} is above the tested "
            f"range ({_tested_range(tests)}), so the decay is extrapolated with assumed constants."
        )


def _outside_generic_model(model: Luminaire, later: str) -> Iterator[str]:
    design, running = model.inputs.design, model.running
    on_case, package = regresses_on_case(design.led.package), f"package.{design.led.package}"
    per_die = on_case or (design.get("led.datasheet.parallel") or 1) > 1
    temperatures_c = running.aging_case_c if on_case else running.junction_c
    for name, given, suffix, unit in (
        (f"{'case' if on_case else 'junction'} temperature", temperatures_c.max(), "c", "°C"),
        ("current per die" if per_die else "current", running.die_ma.max(), "ma", "mA"),
    ):
        low, high = (model.inputs.bound(f"{package}.range_{end}_{suffix}") for end in ("low", "high"))
        if not low <= round(given) <= high:
            yield (
                f"The {name}, {given:,.0f} {unit}{later}, is outside the range of the generic LED model "
                f"({low:,g}-{high:,g} {unit}), so its decay is extrapolated."
            )


def to_check(model: Luminaire) -> Iterator[str]:
    """What is possible, but more likely a slip or more than a part's maker allows."""
    design = model.inputs.design
    tested_ma = design.get("thermal.in_situ.current_ma")
    if tested_ma and design.led.current_ma < catalog.value("reporting.other_led_share") * tested_ma:
        yield (
            f"The in-situ test ran at {tested_ma * design.strings:,.4g} mA, far above the drive current, so the temperatures "
            "are scaled down a long way. Check that it is the current of one package, not the driver's output."
        )
    case_c, rated_c = model.running.driver_case_c, _drivers_rated_c(model)
    if case_c is not None and rated_c is not None and case_c.max() > rated_c + 0.05:
        yield (
            f"The driver runs at {case_c.max():.0f} °C, above the {rated_c:g} °C of its rating. "
            "Check that its data sheet allows this."
        )


def _drivers_rated_c(model: Luminaire) -> float | None:
    driver = model.inputs.design.driver
    if driver is None:
        return None
    if driver.model:
        return float(model.inputs.bound(f"driver_class.{driver.model}.rated_case_c"))
    return driver.life_curve[-1][0] if driver.life_curve else driver.rated_case_c


def no_response(model: Luminaire) -> Iterator[str]:
    """Where a cooler or gentler design gains nothing, since the sliders then seem broken."""
    led = model.led
    if np.any(led.floor_per_h) and np.all(model.alpha_per_h <= np.multiply(led.floor_per_h, 1 + 1e-9)):
        yield (
            f"The LED's decay is at TM-21-21's floor of {wording.decay_rate(float(np.max(led.floor_per_h)))}, so a lower "
            "current or temperature does not slow its lumen loss any further."
        )
    tests = led_tests(model.inputs.design.led)
    if tests and tests.case_c is not None and not led.is_bound.any():
        yield from _better_when_hotter(model, tests, tests.case_c)


def _better_when_hotter(model: Luminaire, tests: LedTests, tested_c: Array) -> Iterator[str]:
    case_c = np.append(tested_c[tested_c < model.point.case_c.item()], model.point.case_c)[None]
    if case_c.size == 1:
        return
    fit = fit_at(model.inputs, tests, replace(model.point, case_c=case_c))
    alpha_per_h = np.maximum(fit.alpha_per_h, np.maximum(model.led.floor_per_h, 1e-9))
    lives_h = ((fit.log_b - np.log(model.lumen_limit)) / alpha_per_h)[0]
    if lives_h[-1] > _NOTICED * lives_h.min() > 0:
        yield (
            f"This LED's tests show a longer life at {case_c[0, -1]:.0f} °C than at {case_c[0, lives_h.argmin()]:g} °C, by "
            f"{wording.percent(lives_h[-1] / lives_h.min() - 1)}, and TM-21 follows them. Heat does not help an LED: "
            "do not design for that gain."
        )


def _tested_range(tests: LedTests) -> str:
    spans = []
    for values, unit in ((tests.case_c, "°C"), (tests.current_ma, "mA")):
        if values is not None:
            spans.append(f"{'-'.join(f'{end:g}' for end in sorted({values.min(), values.max()}))} {unit}")
    is_ragged = tests.current_ma is not None and len(set(tests.current_ma)) > 1 and len(tests.B) > 2
    return ", ".join(spans) + ("; not every pairing was tested" if is_ragged else "")
