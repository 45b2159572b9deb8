"""The operating point: every part's temperature, and lumens and watts when new."""

from dataclasses import dataclass
from functools import cached_property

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
    design, count = inputs.design, inputs.get("led.count")
    heat = _Heat(inputs, current_ma, ambient_c, duty)
    emitter, (junction_c, case_c) = heat.emitter, heat.led_c
    aging_case_c = case_c
    if design.led.junction_c is not None and regresses_on_case(design.led.package):
        # At a pinned junction, more current means a cooler case, and the regression would credit it with a longer life.
        aging_case_c = heat.case_under(junction_c, emitter.rated_ma)
    driver_case_c, optics_c = heat.driver_case_c(), heat.optics_c()
    optical = inputs.get_or("optics.efficiency_pct", "optics.efficiency", 0.01) if design.optics else 1.0
    electrical = inputs.get_or("driver.efficiency_pct", "driver.efficiency", 0.01) if design.driver else 1.0
    led_power_w = count * emitter.power_w(current_ma, junction_c)
    return OperatingPoint(
        current_ma=current_ma,
        package_ma=current_ma * design.strings,
        die_ma=current_ma / (design.get("led.datasheet.parallel") or 1),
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


class _Heat:
    """The temperatures of the parts at some currents, in some air."""

    def __init__(self, inputs: Inputs, current_ma: Array, ambient_c: Array | None, duty: Duty | None) -> None:
        self.inputs, self.current_ma, self.ambient_c, self.duty = inputs, current_ma, ambient_c, duty
        self.emitter, self.rth_k_per_w = emitter_of(inputs), junction_to_case_k_per_w(inputs)
        self.count = inputs.get("led.count")
        self.test = _Test.of(inputs, self.emitter, self.rth_k_per_w) if inputs.design.get("thermal.in_situ") else None

    @property
    def led_c(self) -> tuple[Array, Array]:
        """The junction and the case."""
        led = self.inputs.design.led
        if led.junction_c is not None:
            junction_c = self._pinned("junction_c")
            return junction_c, self.case_under(junction_c, self.current_ma)
        if led.case_c is not None:
            return self._settled(self._pinned("case_c"), 0.0)
        return self._by_the_air

    def case_under(self, junction_c: Array, current_ma: Values) -> Array:
        """The case temperature that goes with this junction and current."""
        return np.maximum(junction_c - self.rth_k_per_w * self.emitter.heat_w(current_ma, junction_c), _COLDEST_C)

    def driver_case_c(self) -> Array | None:
        """As given, or else as in the test, with its rise following the power."""
        given_c, design = self.inputs.get("driver.case_c"), self.inputs.design
        was_read = design.driver and design.get("thermal.in_situ.driver_case_c") is not None
        if given_c is not None or not was_read or self.test is None or self.ambient_c is None:
            return given_c
        # A pinned LED temperature is the LED's alone, so the other parts follow the LED as the test has it.
        load = self.count * self.emitter.power_w(self.current_ma, self._by_the_air[0]) / self.test.power_w
        return _risen(self.ambient_c, self.test.rise_k("driver_case_c"), load)

    def optics_c(self) -> Array | None:
        """As given, or else as in the test, with its rise following the heat, or else as assumed."""
        given_c = self.inputs.get("optics.temperature_c")
        if given_c is not None or self.inputs.design.optics is None:
            return given_c
        if self.test and self.ambient_c is not None:
            load = self.count * self.emitter.heat_w(self.current_ma, self._by_the_air[0]) / self.test.heat_w
            return _risen(self.ambient_c, self.test.optics_rise_k(), load)
        assumed_c = self.inputs.constants["optics.temperature_c"]
        return assumed_c if self.ambient_c is None else np.maximum(assumed_c, self.ambient_c)

    def _settled(self, base_c: Values, sink_k_per_w: Values) -> tuple[Array, Array]:
        """The junction and the case, with this heat sink between the case and `base_c`."""

        def heat_w(junction_c: Values) -> Array:
            return self.emitter.heat_w(self.current_ma, junction_c)

        junction_c = junction_temperature(base_c, self.rth_k_per_w + self.count * sink_k_per_w, heat_w)
        return junction_c, base_c + self.count * sink_k_per_w * heat_w(junction_c)

    @cached_property
    def _by_the_air(self) -> tuple[Array, Array]:
        """The junction and the case that the heat sink or the test leads to."""
        assert self.ambient_c is not None
        sink_k_per_w = self.inputs.get("thermal.sink_k_per_w")
        if self.test and sink_k_per_w is None:
            rise_k = self.test.rise_k("led_case_c")
            base_c = np.maximum(self.ambient_c + np.minimum(rise_k, 0.0), _COLDEST_C)
            junction_c, case_c = self._settled(base_c, np.maximum(rise_k, 0.0) / self.test.heat_w)
        else:
            junction_c, case_c = self._settled(self.ambient_c, sink_k_per_w)
        return junction_c, np.minimum(case_c, junction_c)  # the junction is held at the runaway limit

    def _pinned(self, key: str) -> Array:
        """The LED's `junction_c` or `case_c`, which the design gives, in each state."""
        given_c = column(self.inputs.get(f"led.{key}"))
        if self.duty is None or self.test is None or self.ambient_c is None:
            return given_c
        junction_c, case_c = self._by_the_air
        free_c = junction_c if key == "junction_c" else case_c
        hottest_c = self.duty.when_new(free_c).max(axis=1, keepdims=True)
        coolest_c = np.minimum(self.ambient_c + free_c - case_c, given_c)  # no other step's case goes under its air
        return np.clip(given_c + free_c - hottest_c, coolest_c, RUNAWAY_C)


def _risen(ambient_c: Array, rise_k: Values, load: Array) -> Array:
    """A part's temperature at `load` times the test's. One that tested cooler than the air is not cooled by load."""
    return np.clip(ambient_c + np.where(np.asarray(rise_k) > 0, rise_k * load, rise_k), _COLDEST_C, RUNAWAY_C)
