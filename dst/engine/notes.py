"""The sentences that say what a projection rests on and where it leaves its evidence."""

from collections.abc import Iterator

import numpy as np

from dst import catalog, wording
from dst.design import Driver, DriverTest, MeasuredColor, MeasuredLed
from dst.engine import basis
from dst.engine.color import color_kinetics
from dst.engine.inputs import column
from dst.engine.luminaire import Luminaire
from dst.engine.optics import PARTS, has_own_optics
from dst.models.survival import Z_90
from dst.models.timeline import HORIZON_H, is_beyond

_SAME_C, _SAME_CURRENT = 3.0, 0.05  # nearer to a test condition than this needs no remark
_DAMP_PCT = 75.0  # the humidity of RTI's milder damp-heat test
_OFFSET = 1.1  # the counted shift is this many times the drawn one before the offset is worth a remark
_OVERRIDES_OF_A_TEST = {
    "led.junction_c": "the LED's junction temperature",
    "led.case_c": "the LED's case temperature",
    "thermal.sink_k_per_w": "a heat sink",
    "driver.case_c": "the driver's temperature",
    "optics.temperature_c": "the optics' temperature",
}


def evidence_warnings(model: Luminaire, median_h: float) -> Iterator[str]:
    """What was left out, what binds, and what each part's figures rest on."""
    design = model.inputs.design
    if design.example:
        yield "This design began as one of our examples. Whatever you have not replaced is example data."
    evidence_h = basis.support(model, "system_B50", column(median_h))[1].item()
    if is_beyond(median_h, evidence_h):
        limit = wording.hours(evidence_h, 3)
        yield f'The median life lies beyond the evidence, which ends at {limit}. Quote it as "more than {limit}" at most.'
    yield from _operation(model)
    yield from _led(model)
    yield from _color(model)
    led_evidence_h = model.led.evidence_h.item()
    yield from _optics(model, led_evidence_h if median_h >= HORIZON_H else max(median_h, led_evidence_h))
    if design.driver:
        yield from _driver(model, design.driver)
    else:
        yield "The design has no driver, so driver failures and losses are left out."


def _operation(model: Luminaire) -> Iterator[str]:
    design = model.inputs.design
    pinned = [words for path, words in _OVERRIDES_OF_A_TEST.items() if design.get(path) is not None]
    if design.get("thermal.in_situ"):
        if pinned:
            yield f"The design sets {wording.listing(pinned)} by hand, in place of what the in-situ test gives."
    elif design.profile or model.control:
        yield "Without an in-situ test, a temperature set by hand stays the same at every dimming level and ambient."
    elif design.get("thermal.sink_k_per_w") is not None and (design.driver or design.optics):
        yield "Current and ambient do not reach the driver or the optics. Enter an in-situ test to make them follow."
    if model.control and model.control.most_gain.item() <= 1:
        yield "Constant light output has no headroom: its limit gives no more light than the drive current does."


def _led(model: Luminaire) -> Iterator[str]:
    led = model.inputs.design.led
    if model.duty.humidity_pct.max() >= _DAMP_PCT:
        yield "The LED's decay comes from dry tests and does not follow humidity. In damp heat, RTI measured ten times the rate or more."
    if led.datasheet and led.datasheet.assumed:
        yield f"The LED's lumens and volts are our starting point for a {led.datasheet.name}. Enter its data sheet's."
    if led.measured:
        yield from _measured_led(model, led.measured)
    elif led.quoted:
        yield from _quoted_led(model)
    else:
        if np.any(model.led.below_floor_per_h(model.derating_z - Z_90)):
            yield (
                "TM-21-21's floor cuts off the upper end of each lumen life's range. It does not cut off the range of "
                "lumen maintenance, because real LEDs often beat it."
            )
        if caveat := catalog.builtin().texts[f"package.{led.package}"].get("caveat"):
            yield caveat
        used_c, case_c = model.point.aging_case_c.item(), model.point.case_c.item()
        if abs(used_c - case_c) > 1:
            yield (
                f"The COB model takes the case temperature. From a pinned junction it uses {used_c:.0f} °C, the case at "
                f"rated current, where this current gives {case_c:.0f} °C. Pin the case temperature to use that."
            )


def _cooler_than_tested(model: Luminaire, coolest_c: float) -> Iterator[str]:
    if model.running.case_c.max() < coolest_c - _SAME_C:
        yield f"The case is cooler than the coolest test, {coolest_c:g} °C. That test stands, with no credit for the difference."


def _measured_led(model: Luminaire, led: MeasuredLed) -> Iterator[str]:
    first = led.conditions[0]
    if led.scope == "product":
        yield (
            f"{led.name} was measured as a whole product, and its rate holds only at its test conditions. "
            "Current, temperature and optics do not change it, and lumens and watts are not modeled."
        )
    else:
        for name, given in (("temperature", first.case_c), ("current", first.current_ma)):
            if given is None:
                yield f"The LED's test data states no {name}, so its decay does not follow the design's {name}."
        if first.case_c is not None:
            yield from _cooler_than_tested(model, min(condition.case_c or 0.0 for condition in led.conditions))
    if led.method == "forecast":
        yield "The LED follows a forecast from its readings, which is not a reportable TM-21 figure."
    if any(condition.unit_sd_per_h is None for condition in led.conditions):
        yield "The test data gives only means, so the spread between units is assumed."
    yield from led.caveats


def _quoted_led(model: Luminaire) -> Iterator[str]:
    quotes, multiple = model.inputs.design.led.quoted, catalog.value("led.quoted_cap_multiple")
    yield "The LED's decay rests on quoted TM-21 results, so the spread between units is assumed."
    if model.led.is_bound.any():
        yield 'The quoted result is a bound (">"), so the LED\'s lumen lives are at least those shown.'
    if quotes[0].current_ma is None:
        yield "The quoted results state no current, so the LED's decay does not follow the design's current."
    if any(quote.test_h is None for quote in quotes):
        yield f"A quoted result states no test length, so its evidence is taken to end at {model.led.evidence_h.item():,.0f} h."
    for quote in quotes:
        if quote.test_h and quote.hours > multiple * quote.test_h * 1.01:
            yield (
                f"The quoted L{quote.lumen_pct:g} of {quote.hours:,.0f} h is more than {multiple:g} times its "
                f"{quote.test_h:,.0f} h test. It is a calculated figure, which TM-21 does not let anyone report."
            )
    yield from _cooler_than_tested(model, min(quote.case_c for quote in quotes))


def _color(model: Luminaire) -> Iterator[str]:
    design, hours = model.inputs.design, np.minimum(model.color_limit_h, 3 * model.led.evidence_h)
    if model.counted_shift(hours).item() > _OFFSET * model.color_shift(hours).item():
        yield (
            "The optics' yellowing offsets part of the LED's color shift in the path drawn. That balance rests on two "
            "uncertain rates, so the color lives take no credit for it."
        )
    if design.led.measured_color:
        yield from _measured_color(model, design.led.measured_color)
    elif has_own_optics(design):
        yield "This product has no color data, so color shift is left out."
    else:
        key, current_ma = color_kinetics(design), model.running.die_ma.max()
        if design.led.measured or design.led.quoted:
            yield "The LED's own data holds no color readings, so its color shift is generic."
        yield catalog.builtin().texts[key]["caveat"]
        low, high = (model.inputs.bound(f"{key}.range_{end}_ma") for end in ("low", "high"))
        if not low <= current_ma <= high:
            yield (
                f"The current of {wording.amount(current_ma, 'mA', 3)} per die is outside the currents behind the generic "
                f"color model ({low:,g}-{high:,g} mA), so the color shift is extrapolated."
            )


def _measured_color(model: Luminaire, fit: MeasuredColor) -> Iterator[str]:
    case_c = model.running.case_c.max()
    if not fit.has_direction:
        yield "The LED's color data gives no direction, so its shift is added in full to that of the optics."
    for name, given, unit in (("case_c", case_c, "°C"), ("current_ma", model.running.package_ma.max(), "mA")):
        tested = [getattr(condition, name) for condition in fit.conditions if getattr(condition, name) is not None]
        if tested and given > max(tested) + 0.5:
            yield f"The LED's color was tested up to {max(tested):g} {unit}, so at {given:,.0f} {unit} it is extrapolated."
    if fit.terms and fit.case_c is not None and fit.rate_per_c <= 0 and abs(case_c - fit.case_c) > _SAME_C:
        yield f"The color fit holds at {fit.case_c:g} °C case and does not follow the design's temperature."
    is_other_current = fit.current_ma and abs(model.point.current_ma.item() / fit.current_ma - 1) > _SAME_CURRENT
    if fit.terms and fit.rate_per_ma <= 0 and is_other_current:
        yield f"The color fit holds at {fit.current_ma:g} mA and does not follow the design's current."
    yield f"The LED's color was measured for {fit.test_h:,.0f} h; its course after that is extrapolated."
    yield from fit.caveats


def _optics(model: Luminaire, shown_h: float) -> Iterator[str]:
    design = model.inputs.design
    if has_own_optics(design):
        return
    if design.optics is None:
        yield "The design has no optics, so lens and reflector aging are left out."
        return
    ending = {part: hours.item() for part, hours in model.optics.evidence_h.items() if hours.item() < shown_h}
    for end_h in dict.fromkeys(ending.values()):
        parts = wording.listing([part for part, hours in ending.items() if hours == end_h])
        yield (
            f"The accelerated test behind the {parts} stands for {wording.hours(end_h)} at this temperature and "
            "humidity; aging after that is extrapolated."
        )
    lacks_exponent = any(design.get(f"optics.{part}_exponent") is None for part in model.optics.exponents)
    if design.optics.geometry is None and lacks_exponent:
        yield "The design names no geometry, so the exponents that weigh lens and reflector aging are assumed."
    for part in PARTS:
        if material := design.get(f"optics.measured_{part}"):
            yield from material.caveats


def _driver(model: Luminaire, driver: Driver) -> Iterator[str]:
    case_c = None if model.running.driver_case_c is None else float(model.running.driver_case_c.max())
    if driver.measured:
        yield from _driver_test(driver.measured, case_c, float(model.duty.humidity_pct.max()))
    elif driver.scale_h is not None:
        if case_c is not None:
            yield "The driver is given by shape and scale, so its case temperature has no effect."
    elif driver.model or driver.rated_life_h or driver.life_curve:
        yield from _rated_driver(driver, case_c)
    elif driver.capacitor is None:
        yield "An MTBF or a failure rate counts random failures, and is not a life: the driver's wear-out is left out. Add its rated life."
    if driver.power_drift and driver.power_drift.test_h:
        yield f"Input power drift was measured for {driver.power_drift.test_h:,.0f} h; after that it is extrapolated."


def _rated_driver(driver: Driver, case_c: float | None) -> Iterator[str]:
    if driver.model:
        yield "The driver is a generic class with an assumed life. Enter its data sheet's figures when you have them."
    if case_c is None and driver.life_curve:
        yield "The driver's case temperature is not given, so its life is taken at the hottest point of its curve."
    elif case_c is None or (driver.rated_life_h and driver.rated_case_c is None):
        yield "The driver's life is taken as rated, since its case temperature or that of its rating is not given."
    elif driver.rated_case_c is not None and case_c < driver.rated_case_c - _SAME_C:
        yield (
            f"The driver's sheet gives its life only at {driver.rated_case_c:g} °C. At {case_c:.0f} °C, that life and its "
            "evidence are stretched by an assumed rule. Enter the sheet's curve of life against temperature if it has one."
        )


def _driver_test(test: DriverTest, case_c: float | None, humidity_pct: float) -> Iterator[str]:
    if test.lower_bound:
        yield f"The driver's life is a lower confidence bound with an assumed shape: {test.failures} of {test.units} units failed."
    for name, given, tested, unit in (
        ("temperature", case_c, test.tested_c, "°C"),
        ("humidity", humidity_pct, test.tested_humidity_pct, "%"),
    ):
        if tested and given is not None and not tested[0] <= given <= tested[1]:
            yield (
                f"The driver's {name}, {given:.3g} {unit}, is outside its test ({tested[0]:g}-{tested[1]:g} {unit}), "
                "so its life is extrapolated."
            )
    if min(test.phi_k, test.b, test.peck_exponent) < 0:
        yield "The driver's fit lasts longer with more heat or damp. The design gives no credit for that."
    elif not test.phi_k:
        yield "The driver's test had one temperature level, so its life holds only there and does not follow the design's."
    yield from test.caveats
