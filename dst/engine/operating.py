"""The operating point: every part's temperature, and lumens and watts when new."""

from dataclasses import dataclass

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.engine.duty import Duty, site_ambient_c
from dst.engine.emitter import emitter_of, junction_to_case_k_per_w
from dst.engine.inputs import Inputs, column
from dst.models.thermal import RUNAWAY_C, Emitter, junction_temperature

_COLDEST_C = -60.0


@dataclass(frozen=True, eq=False)
class OperatingPoint:
    """Arrays with a row per point, and one column or one for each state."""

    current_ma: Array  #: in the unit of `led.current_ma`
    package_ma: Array
    die_ma: Array  #: through one string of dies, as the generic regressions take it
    ambient_c: Array | None
    junction_c: Array
    case_c: Array
    aging_case_c: Array  #: the case temperature that the generic aging models see
    driver_case_c: Array | None  #: None where the design gives none
    optics_c: Array | None  #: None without optics
    heat_w: Array  #: of all the LEDs
    led_power_w: Array  #: into all the LEDs
    flux_lm: Array  #: out of the luminaire
    power_w: Array  #: into the driver


def regresses_on_case(package: str) -> bool:
    """Whether the package's decay regression takes the case temperature rather than the junction's."""
    return bool(catalog.builtin().texts[f"package.{package}"]["temperature"] == "case")


def operating_point(inputs: Inputs) -> OperatingPoint:
    """The luminaire undimmed, in the design's own air."""
    return operating_point_at(inputs, column(inputs.get("led.current_ma")), site_ambient_c(inputs))


def operating_point_at(
    inputs: Inputs, current_ma: Array, ambient_c: Array | None, duty: Duty | None = None
) -> OperatingPoint:
    """Tj = Tcase + Rth·(heat of one package). Each part's rise over the air follows its heat, unless it is pinned.

    Give the `duty` whose states these are. With an in-situ test, a pinned LED temperature is then that of the hottest
    step when new, and the other states keep their distance from it.
    """
    design, emitter, rth_k_per_w = inputs.design, emitter_of(inputs), junction_to_case_k_per_w(inputs)
    led, count = design.led, inputs.get("led.count")
    test = _Test.of(inputs, emitter, rth_k_per_w) if design.get("thermal.in_situ") else None

    def settled(base_c: Values, sink_k_per_w: Values) -> tuple[Array, Array]:
        path_k_per_w = rth_k_per_w + count * sink_k_per_w
        junction_c = junction_temperature(base_c, path_k_per_w, lambda at_c: emitter.heat_w(current_ma, at_c))
        case_c = base_c + count * sink_k_per_w * emitter.heat_w(current_ma, junction_c)
        return junction_c, case_c

    def by_the_air() -> tuple[Array, Array]:
        assert ambient_c is not None
        if test and inputs.get("thermal.sink_k_per_w") is None:
            rise_k = test.rise_k("led_case_c")
            base_c = np.maximum(ambient_c + np.minimum(rise_k, 0.0), _COLDEST_C)
            junction_c, case_c = settled(base_c, np.maximum(rise_k, 0.0) / test.heat_w)
        else:
            junction_c, case_c = settled(ambient_c, inputs.get("thermal.sink_k_per_w"))
        return junction_c, np.minimum(case_c, junction_c)  # the junction is held at the runaway limit

    def pinned(path: str, part: int) -> Array:
        given_c = column(inputs.get(path))
        if duty is None or test is None or ambient_c is None:
            return given_c
        free = by_the_air()
        hottest_c = duty.when_new(free[part]).max(axis=1, keepdims=True)
        coolest_c = np.minimum(ambient_c + free[part] - free[1], given_c)  # no other step's case goes under its air
        return np.clip(given_c + free[part] - hottest_c, coolest_c, RUNAWAY_C)

    if led.junction_c is not None:
        junction_c = pinned("led.junction_c", 0)
        case_c = np.maximum(junction_c - rth_k_per_w * emitter.heat_w(current_ma, junction_c), _COLDEST_C)
    elif led.case_c is not None:
        junction_c, case_c = settled(pinned("led.case_c", 1), 0.0)
    else:
        junction_c, case_c = by_the_air()

    aging_case_c = case_c
    if led.junction_c is not None and regresses_on_case(led.package):
        # At a pinned junction, more current means a cooler case, and the regression would credit it with a longer life.
        rated_heat_w = emitter.heat_w(emitter.rated_ma, junction_c)
        aging_case_c = np.maximum(junction_c - rth_k_per_w * rated_heat_w, _COLDEST_C)

    driver_case_c, optics_c = inputs.get("driver.case_c"), inputs.get("optics.temperature_c")
    if test and ambient_c is not None:
        # A pinned LED temperature is the LED's alone, so the other parts follow the LED as the test has it.
        free_c = junction_c if led.junction_c is None and led.case_c is None else by_the_air()[0]
        if driver_case_c is None and design.driver and design.get("thermal.in_situ.driver_case_c") is not None:
            load = count * emitter.power_w(current_ma, free_c) / test.power_w
            driver_case_c = _risen(ambient_c, test.rise_k("driver_case_c"), load)
        if optics_c is None and design.optics:
            load = count * emitter.heat_w(current_ma, free_c) / test.heat_w
            optics_c = _risen(ambient_c, test.optics_rise_k(), load)
    if optics_c is None and design.optics:
        assumed_c = inputs.constants["optics.temperature_c"]
        optics_c = assumed_c if ambient_c is None else np.maximum(assumed_c, ambient_c)

    optical = inputs.get_or("optics.efficiency_pct", "optics.efficiency", 0.01) if design.optics else 1.0
    electrical = inputs.get_or("driver.efficiency_pct", "driver.efficiency", 0.01) if design.driver else 1.0
    led_power_w = count * emitter.power_w(current_ma, junction_c)
    return OperatingPoint(
        current_ma=current_ma,
        package_ma=current_ma * design.strings,
        die_ma=current_ma / (led.datasheet.parallel if led.datasheet else 1),
        ambient_c=ambient_c,
        junction_c=junction_c,
        case_c=case_c,
        aging_case_c=aging_case_c,
        driver_case_c=None if driver_case_c is None else np.atleast_2d(driver_case_c),
        optics_c=None if optics_c is None else np.atleast_2d(optics_c),
        heat_w=count * emitter.heat_w(current_ma, junction_c),
        led_power_w=led_power_w,
        flux_lm=count * emitter.flux_lm(current_ma, junction_c) * optical,
        power_w=led_power_w / electrical,
    )


def in_situ_load_w(inputs: Inputs) -> tuple[Values, Values]:
    """The heat and the power of all the LEDs during the in-situ test."""
    test = _Test.of(inputs, emitter_of(inputs), junction_to_case_k_per_w(inputs))
    return test.heat_w, test.power_w


@dataclass(frozen=True, eq=False)
class _Test:
    """The in-situ test, with the heat and power of all the LEDs during it."""

    inputs: Inputs
    heat_w: Values
    power_w: Values

    @classmethod
    def of(cls, inputs: Inputs, emitter: Emitter, rth_k_per_w: Values) -> "_Test":
        current_ma, case_c, heat_w, power_w = (
            inputs.get(f"thermal.in_situ.{name}") for name in ("current_ma", "led_case_c", "led_heat_w", "led_power_w")
        )
        junction_c = junction_temperature(case_c, rth_k_per_w, lambda at_c: emitter.heat_w(current_ma, at_c))
        if heat_w is None:
            heat_w = np.maximum(inputs.get("led.count") * emitter.heat_w(current_ma, junction_c), 1e-12)
        if power_w is None:
            power_w = inputs.get("led.count") * emitter.power_w(current_ma, junction_c)
        return cls(inputs, heat_w, power_w)

    def rise_k(self, part: str) -> Values:
        return self.inputs.get(f"thermal.in_situ.{part}") - self.inputs.get("thermal.in_situ.ambient_c")

    def optics_rise_k(self) -> Values:
        if self.inputs.get("thermal.in_situ.optics_c") is None:
            return self.inputs.constants["optics.rise_share"] * self.rise_k("led_case_c")
        return self.rise_k("optics_c")


def _risen(ambient_c: Array, rise_k: Values, load: Array) -> Array:
    """A part's temperature at `load` times the test's. One that tested cooler than the air is not cooled by load."""
    return np.clip(ambient_c + np.where(np.asarray(rise_k) > 0, rise_k * load, rise_k), _COLDEST_C, RUNAWAY_C)
