"""Values printed in the five publications, recomputed with the product's own code."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dst import assets, catalog
from dst.arrays import Array
from dst.design import Design
from dst.fitting.cavity import box, trace_cavity
from dst.fitting.color.lines import fit_dca
from dst.fitting.color.path import ColorReadings
from dst.fitting.color.rates import fit_rate_law
from dst.fitting.tm21 import cap_h, fit_condition, in_situ, run_tm21
from dst.measurements.lm80 import Condition, DataSet
from dst.models import kinetics, timeline
from dst.models.flux_curves import exponential
from dst.projection import project
from dst.readers.lm80 import load_lm80


@dataclass(frozen=True)
class Case:
    """One printed value beside ours. `got` is None where we find no value at all."""

    name: str
    source: str
    expected: float
    got: float | None
    tolerance: float  #: the largest difference that passes, in the value's own unit
    note: str = ""  #: why the tolerance is wider than the printed rounding, or why the check is not independent
    independent: bool = True  #: False where our settings were chosen on it, or its data is simulated

    @property
    def ok(self) -> bool:
        """Whether ours is within the tolerance."""
        return self.got is not None and bool(abs(self.got - self.expected) <= self.tolerance)


def published_cases() -> tuple[Case, ...]:
    """Every case, computed afresh."""
    return (*_rti_lumen(), *_rti_optics(), *_rti_color(), *_tuttle(), *_van_driel(), *_swenson(), *_bretschneider())


def _led(package: str, current_ma: float, **temperature: float) -> Design:
    return Design.from_dict({"led": {"package": package, "current_ma": current_ma, **temperature}})


def _means(hours: Array, flux: Array, case_c: float | None = None) -> Condition:
    """A test of 20 units, of which only the mean is known."""
    return Condition(np.append(0.0, hours), np.append(1.0, flux)[None], case_c=case_c, units=20)


def _rti_lumen() -> Iterator[Case]:
    high_power = _led("high-power", 1000, junction_c=100)
    for alpha, lives_h in {
        5e-7: (210_720, 446_287, 713_350),
        1e-6: (105_361, 223_144, 356_675),
        5e-6: (21_072, 44_629, 71_355),
        1e-5: (10_536, 22_314, 35_667),
    }.items():
        fixed = {"package.high-power": {"beta0": alpha, "beta1": 0, "beta2": 0}, "led.alpha_floor_per_h": 0}
        result = project(high_power.changed({"overrides": fixed}))
        for level, life_h in zip((90, 80, 70), lives_h, strict=True):
            slack = (21, "A misprint of 71,335.") if life_h == 71_355 else (2, "")
            yield Case(f"L{level} at α = {alpha:g}, h", "RTI 2017, Table 4B-1", life_h, result.lxby(level), *slack)
    note = "RTI reads it off one random sample, so we allow 10 %."
    yield Case(
        "High-power L70B50 at 100 °C, 1,000 mA, h",
        "RTI 2017, Figure 4A-6",
        85_000,
        project(high_power).lxby(70),
        8500,
        note,
    )


def _rti_optics() -> Iterator[Case]:
    printed = {
        (95, 100): 85.3,
        (90, 100): 76.5,
        (100, 95): 92.6,
        (95, 95): 83.4,
        (90, 95): 74.8,
        (100, 90): 90.4,
        (95, 90): 81.5,
        (90, 90): 73.0,
    }
    for (lens_pct, reflector_pct), efficiency_pct in printed.items():
        aged = {
            f"measured_{part}": {
                "name": part,
                "wavelength_nm": [555],
                "loss": [1 - pct / 100],
                "test_h": 1000,
                "test_c": 25,
            }
            for part, pct in (("lens", lens_pct), ("reflector", reflector_pct))
        }
        troffer = _led("mid-power-gen2", 65, junction_c=60).changed(
            {"optics": {"geometry": "troffer-2x4-3in", "temperature_c": 25, **aged}}
        )
        curves = project(troffer).at(1000)
        name = f"Troffer efficiency, lens {lens_pct} %, reflector {reflector_pct} %"
        yield Case(name, "RTI 2017, Table 4A-9", efficiency_pct, 94.7 * (curves.lens * curves.reflector).item(), 0.06)
    for entry, label in catalog.builtin().labels("geometry").items():
        if size_in := catalog.builtin().texts[f"geometry.{entry}"].get("box_in"):
            traced = trace_cavity(box(*size_in)).reflector_exponent
            note = "Not independent: the trace's one set of settings was chosen on these rows."
            yield Case(
                f"Traced r, {label}",
                "RTI 2017, Table 4A-10",
                catalog.value(f"geometry.{entry}.r"),
                traced,
                0.15,
                note,
                independent=False,
            )


def _rti_color() -> Iterator[Case]:
    def reaches_cs7(offset: float, *logistic: float) -> float:
        return timeline.first_crossing(lambda t: offset + kinetics.logistic(t, *logistic) - 0.007).item()

    source = "RTI 2017, section 4.A.4"
    yield Case(
        "CS7 of the 105 °C, 200 mA fit, h", source, 12_450, reaches_cs7(0.00172, 0.01, 114.95, 6.708e-4, 5210), 5
    )
    generic_h = project(_led("mid-power-gen2", 200, case_c=105)).life_h["CS7"]
    yield Case(
        "CS7 of a mid-power design there, h",
        source,
        12_450,
        generic_h,
        125,
        "A design takes k from the regression, so we allow 1 %.",
    )
    luminaire_h = reaches_cs7(0.001, 0.0306, 29.6, 5.34e-4, 1300)
    yield Case(
        "CS7 of a luminaire at 75 °C, 75 %, h",
        "RTI 2017, Table 4D-6",
        5000,
        luminaire_h,
        50,
        "Printed as around 5,000 h.",
    )
    law = fit_rate_law(
        (105, 55, 85, 105, 55, 85, 105),
        (100, 150, 150, 150, 200, 200, 200),
        (3.342e-4, 3.342e-4, 3.366e-4, 4.992e-4, 4.042e-4, 6.581e-4, 6.708e-4),
    )
    assert law and law.goodness
    source = "RTI 2017, Table 4B-2"
    yield Case("Color rate k: intercept", source, -4.94e-4, law.k0, 5e-7)
    yield Case("Color rate k: per °C", source, 4.41e-6, law.k_per_c, 5e-9)
    yield Case("Color rate k: per mA", source, 3.54e-6, law.k_per_ma, 5e-9)
    yield Case("Color rate k: R²", source, 0.88, law.goodness.r_squared, 0.005)
    yield Case("Color rate k at 55 °C, 100 mA", "RTI 2017, section 4.B.2", 1.027e-4, law.k_per_h(55, 100), 5e-8)


def _tuttle() -> Iterator[Case]:
    source = "Tuttle et al. 2011, example data"
    run = run_tm21(load_lm80(assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv"), "tm21-2011")
    for result, means in zip(run.conditions, ((0.9680, 0.9542), (0.9635, 0.9344)), strict=True):
        for hours, mean in zip((1000, 6000), means, strict=True):
            got = float(np.interp(hours, result.series.hours, result.series.mean))
            yield Case(
                f"Mean flux at {result.case_c:g} °C, {hours:,} h",
                source,
                mean,
                got,
                2e-4,
                "The units are printed to three decimals.",
            )
    yield Case("Reported L70(6k), h", "Tuttle et al. 2011, notation", 36_000, run.conditions[0].life(70).reported_h, 0)

    source, read_h = "Tuttle et al. 2011, interpolation example", np.arange(1000.0, 10_001, 1000)
    tests = [
        _means(read_h, exponential(read_h, alpha, b), case_c)
        for case_c, alpha, b in ((55, 1.684e-6, 0.9639), (85, 3.354e-6, 0.9525))
    ]
    point = in_situ(run_tm21(DataSet("Tuttle", tuple(tests)), "tm21-2011"), 70)
    rounded = "The two rates are printed to four figures."
    yield Case("Ea/k, K", source, 2699, point.ea_over_k, 1, rounded)
    yield Case("Arrhenius A", source, 6.283e-3, point.arrhenius_a_per_h, 2e-5, rounded)
    yield Case("B at 70 °C", source, 0.9582, point.B, 5e-5)
    yield Case("α at 70 °C", source, 2.413e-6, point.alpha_per_h, 1e-9, rounded)
    yield Case("Calculated L70 at 70 °C, h", source, 130_131, point.life(70).calculated_h, 65, rounded)
    yield Case("Reported L70 at 70 °C, h", source, 60_000, point.life(70).reported_h, 0)


def _van_driel() -> Iterator[Case]:
    source = "van Driel et al. 2016, Fig. 1"
    (condition,) = load_lm80(assets.EXAMPLE_DATA / "lm80_table_as_pasted.tsv").conditions
    assert condition.flux is not None
    yield Case("Units read from the pasted table", source, 24, len(condition.unit_ids), 0)
    for hours, mean_pct, sd_pct in ((1000, 99.6, 0.4), (6000, 99.3, 0.6), (9000, 98.1, 0.9)):
        flux_pct = 100 * condition.flux[:, condition.hours == hours]
        note = "The units are printed to one decimal."
        yield Case(f"Mean flux at {hours:,} h, %", source, mean_pct, float(flux_pct.mean()), 0.06, note)
        yield Case(f"Its standard deviation at {hours:,} h", source, sd_pct, float(flux_pct.std(ddof=1)), 0.06, note)
    yield Case(
        "Longest claim from a 6,000 h test, h",
        "van Driel et al. 2016, section 3.1",
        36_000,
        cap_h(6000, 24, "tm21-2011"),
        0,
    )


def _swenson() -> Iterator[Case]:
    even_h = np.arange(5000.0, 10_001, 1000)
    tables = (
        (
            np.array([4513.0, 5251, 6014, 6797, 7609, 8443, 9181, 10_012]),
            (-53, -63, -46, -58, -62, -83, -59, -70),
            3.2532e-7,
            0.9962,
            1_080_000,
            60_100,
        ),
        (even_h, (27, 19, -16, -7, -26, -25), 1.0732e-6, 1.0079, 340_000, 60_000),
        (even_h, (-128, -134, -150, -167, -206, -210), 1.8532e-6, 0.9973, 191_000, 60_000),
    )
    note = "The logarithms are printed rounded, so we allow 3 %."
    for number, (hours, logs, alpha, b, calculated_h, reported_h) in enumerate(tables, 1):
        source = f"Swenson 2018, TM-21 projection {number}"
        result = fit_condition(_means(hours, np.exp(np.array(logs) / 1e4)), "tm21-2011")
        yield Case("α", source, alpha, result.alpha_per_h, 0.03 * alpha, note)
        yield Case("B", source, b, result.B, 2.5e-4, "Rounding the logarithms to four decimals can move B this far.")
        yield Case("Calculated L70, h", source, calculated_h, result.life(70).calculated_h, 0.03 * calculated_h, note)
        yield Case("Longest reportable life, h", source, reported_h, result.cap_h, 50)


def _bretschneider() -> Iterator[Case]:
    """His five steps, written out one interval at a time, must give a shift of 0.001 × n at our CSn."""
    step_h, hours = 500.0, np.arange(0.0, 7001, 500)
    shift = np.outer(hours, [-2e-7, -4e-7]) + np.outer(hours**2, [2e-11, 5e-11])
    ours = fit_dca(ColorReadings(hours, shift)).life_h
    used = hours[1:] >= 2000
    slope, intercept = np.polyfit(hours[1:][used], (np.diff(shift, axis=0) / step_h)[used], 1)
    later_h = hours[-1] + step_h * np.arange(60)
    path = shift[-1] + np.cumsum((np.outer(later_h, slope) + intercept) * step_h, axis=0)
    note = "He prints no data, so this checks his method and definitions on a simulated path."
    for name, limit in (("CS4", 0.004), ("CS7", 0.007)):
        got = float(np.interp(ours[name] or 0.0, later_h + step_h, np.hypot(*path.T)))
        yield Case(
            f"Δu′v′ by his five steps at our {name}", "Bretschneider, DCA", limit, got, 1e-5, note, independent=False
        )
