"""The generic models against measured results.

The sources give few operating conditions. Ours were set once, from what the sources say of each product, and are
not tuned to the outcome.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dst import catalog
from dst.design import Design
from dst.design.company import fixed_rate_sources
from dst.projection import project

#: Released values of the JSON key `quantity`; the pages have their own words.
FLUX, RATE, SHIFT = "light kept", "decay rate", "color shift"
_OUT_OF_SCOPE = ("High-power LEDs in damp heat", "Whole lamps and an OLED")
_RATE_AT_H = 10_000.0  # a generic rate is the same at every age


@dataclass(frozen=True)
class FieldResult:
    """A measured lumen maintenance (a fraction), decay rate (per hour) or Δu′v′, and the generic model's 90 % range."""

    group: str
    name: str
    source: str
    conditions: str  #: what we assumed
    quantity: str  #: `FLUX`, `RATE` or `SHIFT`
    measured: float
    model: float
    low: float
    high: float
    independent: bool = True  #: False where a range was set with this result in view
    in_scope: bool = True  #: False for a stress or a product that no generic model claims to cover

    @property
    def outcome(self) -> str:
        """`hit`, or the side on which the model misses."""
        if self.low <= self.measured <= self.high:
            return "hit"
        return "too optimistic" if (self.measured < self.low) == (self.quantity == FLUX) else "too pessimistic"


def field_results() -> tuple[FieldResult, ...]:
    """Every comparison, computed afresh."""
    found = (*_downlights(), *_swenson(), *_modules(), *_recent_led(), *_packages(), *_lamps())
    return tuple(replace(r, in_scope=r.group not in _OUT_OF_SCOPE and "contaminated" not in r.name) for r in found)


def _design(package: str, current_ma: float, optics: dict[str, Any] | None = None, **temperature: float) -> Design:
    led = {"package": package, "current_ma": current_ma, **temperature}
    return Design.from_dict({"led": led} | ({"optics": optics} if optics else {}))


def _conditions(design: Design) -> str:
    led, optics = design.led, design.optics
    temperature = f"Tj {led.junction_c:g} °C" if led.case_c is None else f"case {led.case_c:g} °C"
    words = [led.package, f"{led.current_ma:g} mA", temperature]
    if optics:
        words += [
            optics.geometry or "no cavity",
            f"optics {optics.temperature_c:g} °C",
            f"{design.site.humidity_pct:g} % humidity",
        ]
    return ", ".join(words)


def _at_age(
    group: str, name: str, source: str, design: Design, hours: float, measured: float, quantity: str = FLUX
) -> FieldResult:
    result, curve = project(design), "lumen_maintenance" if quantity == FLUX else "color_shift"
    band = result.band(hours)
    middle, low, high = (getattr(curves, curve).item() for curves in (result.at(hours), band.low, band.high))
    return FieldResult(
        group=group,
        name=name,
        source=source,
        conditions=_conditions(design),
        quantity=quantity,
        measured=measured,
        model=middle,
        low=low,
        high=high,
    )


def _rate(group: str, name: str, source: str, design: Design, measured: float) -> FieldResult:
    result = project(design)
    band = result.band(_RATE_AT_H)
    low, high = (abs(np.log(end.led.item())) / _RATE_AT_H for end in (band.high, band.low))
    return FieldResult(
        group=group,
        name=name,
        source=source,
        conditions=_conditions(design),
        quantity=RATE,
        measured=measured,
        model=result.alpha_per_h,
        low=low,
        high=high,
    )


def _recent_led() -> Iterator[FieldResult]:
    """The mean of 25 units of a 2835 LED, tested from 2020. The generic color ranges were widened to hold it."""
    group, source = "A 2835 LED tested from 2020", "One laboratory's LM-80 report"
    design = _design("mid-power-gen2", 180, case_c=85)
    yield _at_age(group, "2835, 85 °C, 180 mA, 10,000 h", source, design, 10_000, 0.983)
    for hours, shift in ((3000, 1.6e-4), (6000, 9.0e-4), (10_000, 16.6e-4)):
        found = _at_age(group, f"2835, 85 °C, 180 mA, color at {hours:,} h", source, design, hours, shift, SHIFT)
        yield replace(found, independent=False)


def _downlights() -> Iterator[FieldResult]:
    def optics(lens: str, reflector: str) -> dict[str, Any]:
        cavity: dict[str, Any] = {"lens_exponent": 1} if reflector == "none" else {"geometry": "downlight-tapered-2in"}
        return {"lens": lens, "reflector": reflector, "temperature_c": 45, **cavity}

    for name, design, hours, measured in (
        (
            "COB, acrylic, PET foam (above 95 %)",
            _design("cob", 100, optics("pmma", "pet-foam"), case_c=75),
            40_000,
            0.95,
        ),
        (
            "Mid-power of 2012, acrylic",
            _design("mid-power-gen1", 110, optics("pmma", "none"), junction_c=80),
            37_000,
            0.91,
        ),
        (
            "High-power, polycarbonate (92-94 %)",
            _design("high-power", 450, optics("polycarbonate", "polyolefin-film"), junction_c=90),
            18_000,
            0.93,
        ),
        # Contamination by a plasticizer, which no model here covers.
        (
            "Remote phosphor, contaminated (hours assumed)",
            _design("high-power", 350, optics("polycarbonate", "aluminum"), junction_c=80),
            40_000,
            0.60,
        ),
    ):
        yield _at_age(
            "Downlights in an office", f"{name}, {hours:,} h", "RTI 2017, section 4.D.1", design, hours, measured
        )


def _swenson() -> Iterator[FieldResult]:
    for case_c, current_ma, flux_pct in (
        *((55, 1500, 98.1), (85, 700, 98.5), (85, 1200, 98.1), (85, 1500, 97.9)),
        *((105, 700, 97.7), (105, 1200, 97.5), (105, 1500, 97.0), (130, 1200, 95.5)),
    ):
        design, name = _design("high-power", current_ma, case_c=case_c), f"High-power, {case_c} °C, {current_ma:,} mA"
        yield _at_age(
            "One LM-80 report at 10,000 h", name, "Swenson 2018, Test Summary", design, 10_000, flux_pct / 100
        )


def _modules() -> Iterator[FieldResult]:
    """Ten strings share the module's current. RTI found the board 12-14 K above the air at 150 mA; we scale that."""
    rates = {
        35: (2.82, 2.61, 3.98, 3.63),
        70: (1.57, 3.29, 5.01, 2.34),
        100: (6.69, 4.38, 5.49, 3.45),
        150: (8.16, 6.44, 9.94, 8.29),
    }
    columns = [(air_c, white) for air_c in (75, 95) for white in ("warm", "cool")]
    for current_ma, row in rates.items():
        for (air_c, white), rate in zip(columns, row, strict=True):
            design = _design("mid-power-gen2", current_ma, case_c=round(air_c + 13 * current_ma / 150))
            name = f"Module, {white} white, {air_c} °C air, {current_ma} mA"
            yield _rate("Mid-power modules in an oven", name, "RTI 2017, Table 4B-8", design, rate * 1e-6)


def _packages() -> Iterator[FieldResult]:
    """The humid tests ran 500 mA for product G and 700 mA for LR. We take the case to be at the chamber's temperature."""
    for product, table, humid_ma, dry, humid in (
        ("G", "4B-5", 500, {"warm": -1.06e-6}, {"warm": (5.57e-5, 2.49e-5), "cool": (4.44e-5, 5.89e-5)}),
        (
            "LR",
            "4B-7",
            700,
            {"warm": 4.31e-6, "cool": 1.63e-6},
            {"warm": (4.38e-5, 6.69e-5), "cool": (2.88e-5, 3.37e-5)},
        ),
    ):
        source = f"RTI 2017, Table {table}"
        for white, rate in dry.items():
            yield _rate(
                "High-power LEDs in dry heat",
                f"Product {product}, {white} white, 85 °C",
                source,
                _design("high-power", 500, case_c=85),
                rate,
            )
        for white, pair in humid.items():
            for level, rate in zip((75, 85), pair, strict=True):
                name = f"Product {product}, {white} white, {level} °C and {level} %"
                yield _rate(
                    "High-power LEDs in damp heat", name, source, _design("high-power", humid_ma, case_c=level), rate
                )


def _lamps() -> Iterator[FieldResult]:
    """Each whole product beside the nearest generic LED. No generic model is meant for an OLED."""
    for entry in fixed_rate_sources().leds:
        constant = catalog.builtin().constants[f"fixed_rate.{entry.name}.alpha_per_h"]
        design = _design("high-power", 350, junction_c=100)
        if "mid-power" in constant.group:
            design = _design("mid-power-gen1", 100, junction_c=100)
        elif "OLED" in constant.group:
            design = _design("mid-power-gen1", 150, case_c=45)
        yield _rate("Whole lamps and an OLED", constant.group, f"RTI 2017, {constant.where}", design, constant.value)
