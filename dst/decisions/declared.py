"""What a maker may declare of a design in a product file: only the lives and factors that lie within its evidence."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from dst import wording
from dst.decisions.claims.aging import strongest
from dst.decisions.claims.evidence import has_own_led
from dst.decisions.life_map import follows_the_air
from dst.design import Design
from dst.errors import InputError
from dst.projection import Estimate, Projection, project
from dst.readers.claims import Claim, FactorRow

#: The hours at which LightingEurope (2018) asks for the median useful life, and none later.
MEDIAN_AT_H = (35_000, 50_000, 75_000, 100_000)
_LEVELS = (90, 80, 70)
_STEP_H, _TABLE_STEP_H = 1000, 10_000


@dataclass(frozen=True)
class Declared:
    """Every figure is rounded down, so that none says more than the projection."""

    name: str
    useful: tuple[Claim, ...]  #: B10 lives
    median: tuple[Claim, ...]  #: B50 lives
    factors: tuple[FactorRow, ...]
    evidence_h: float
    estimates: Mapping[str, Estimate] = field(repr=False)  #: the projected B10 lives, with their range and basis
    notes: tuple[str, ...]


def declare(design: Design) -> Declared:
    """The design's useful lives (IEC 62717's LxBy) and its table of LLMF and LSF, at full output, within its evidence.

    Raises InputError for a generic LED, and for one that runs outside its tested range.

    >>> quoted = {"case_c": 85, "lumen_pct": 90, "hours": 50_000, "test_h": 10_000}
    >>> led = {"package": "high-power", "current_ma": 700, "case_c": 85, "quoted": [quoted]}
    >>> declare(Design.from_dict({"led": led})).median
    (<Claim L92B50 at 35,000 h>, <Claim L90B50 at 50,000 h>)
    """
    projection = project(design.changed({"profile": None}))
    _check(projection)
    end_h, basis = _reach(projection, "L70B50")
    if not end_h:
        raise InputError(f"The evidence for {design.name} ends before {_STEP_H:,} h. Add a longer test of its LED.")
    ambient_c = design.thermal.ambient_c if design.thermal and follows_the_air(design) else None
    lives = {f"L{level}B10": projection.estimate(f"L{level}B10") for level in _LEVELS}
    reaches = {level: _floor(min(end_h, lives[f"L{level}B10"].hours or end_h)) for level in _LEVELS}
    useful = strongest(Claim(level, 10, hours, ambient_c=ambient_c) for level, hours in reaches.items() if hours)
    levels = {hours: _level(projection, hours) for hours in [h for h in MEDIAN_AT_H if h <= end_h] or [int(end_h)]}
    median = [Claim(min(int(100 * left), 99), 50, hours, ambient_c=ambient_c) for hours, left in levels.items()]
    factors, driver_note = _factors(projection, end_h)
    notes = [
        f"Nothing past {end_h:,.0f} h is written, since the evidence or the usual range of hours ends there.",
        driver_note,
    ]
    if basis == "assumed":
        notes.append(
            "Much of the loss is in the optics, whose aging rests on assumed constants. Test the materials to be sure."
        )
    if ambient_c is None:
        notes.append(
            "The design pins its LED's temperature, so the lives name no ambient. Give it an in-situ test for that."
        )
    if design.profile:
        notes.append("A rating is for full output, so the design's dimming and climate profile is left out.")
    if design.example:
        notes.append(f"{design.name} began as an example. Publish nothing until all of it is your own product's.")
    return Declared(
        name=design.name,
        useful=tuple(useful),
        median=tuple(median),
        factors=factors,
        evidence_h=end_h,
        estimates=lives,
        notes=tuple(filter(None, notes)),
    )


def _check(projection: Projection) -> None:
    design = projection.design
    if not has_own_led(design):
        raise InputError(
            f"{design.name} has a generic LED, which is no evidence for a product file. Give the design its own LED: "
            "an LM-80 report, or the TM-21 results that the LED's data sheet quotes."
        )
    if projection.impossible:
        raise InputError(f"Nothing is written for a design that cannot be built. {projection.impossible[0]}")
    if not projection.model.led.tested.all():
        raise InputError(
            f"The LED of {design.name} runs above the range of its test, so no life may be declared. Cool it, drive it "
            "less hard, or add a test that covers it."
        )


def _reach(projection: Projection, key: str) -> tuple[float, str]:
    """The last whole thousand hours that the evidence for that life covers, and the basis of the life there."""
    reach = 0.0, ""
    for hours in range(_STEP_H, MEDIAN_AT_H[-1] + 1, _STEP_H):
        basis, evidence_h = projection.support(key, hours)
        if hours > round(evidence_h):
            break
        reach = float(hours), basis
    return reach


def _floor(hours: float) -> float:
    return float(_STEP_H * math.floor(hours / _STEP_H))


def _rounded_down(fraction: float) -> float:
    return min(max(math.floor(100 * fraction + 1e-9) / 100, 0.05), 1.0)


def _level(projection: Projection, hours: float) -> float:
    return _rounded_down(projection.at(hours).lumen_maintenance.item()) + 1e-9


def _factors(projection: Projection, end_h: float) -> tuple[tuple[FactorRow, ...], str]:
    """The table, and a note on its LSF."""
    driver = projection.design.driver
    driver_h = _reach(projection, "driver_B10")[0] if driver is not None and driver.model is None else 0.0
    note = "LSF is written as 1, which counts no failures: the design has no driver with a rating of its own."
    if driver_h:
        ends = f" The table ends with its evidence, at {wording.hours(driver_h, 3)}." if driver_h < end_h else ""
        note, end_h = f"LSF is the driver's survival.{ends}", min(end_h, driver_h)
    rows = []
    for hours in [*range(_TABLE_STEP_H, int(end_h), _TABLE_STEP_H), int(end_h)]:
        aged = projection.at(hours)
        lsf = _rounded_down(aged.driver_survival.item()) if driver_h else 1.0
        rows.append(FactorRow(hours, _rounded_down(aged.lumen_maintenance.item()), lsf))
    return tuple(rows), note
