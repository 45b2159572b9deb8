"""Screening claims and evidence against the life thresholds of efficiency programs. This certifies nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.decisions.claims import aging
from dst.decisions.claims.evidence import Scenario
from dst.decisions.claims.meeting import DRIVER_FAILED_PCT, meets_driver
from dst.measurements.lm80 import Condition
from dst.readers.claims import Claim, DriverRating

Status = Literal["meets", "falls short", "beyond the evidence", "depends on the operating point", "unknown"]
#: The programs that a tender may require, each with its name and its entries in the catalog.
PROGRAMS = {
    "dlc": ("DLC V5.1 Standard", ("dlc-l70",)),
    "dlc-premium": ("DLC V5.1 Premium", ("dlc-l70", "dlc-premium-l90", "dlc-premium-driver")),
    "dlc-horticultural": ("DLC horticultural †", ("dlc-horticultural-q90", "dlc-horticultural-driver")),
    "energy-star-indoor": ("ENERGY STAR V2, indoor", ("energy-star-indoor", "energy-star-color")),
    "energy-star-outdoor": ("ENERGY STAR V2, outdoor", ("energy-star-outdoor", "energy-star-color")),
    "energy-star-inseparable": ("ENERGY STAR V2, inseparable", ("energy-star-inseparable", "energy-star-color")),
    "ja8": ("California JA8-2016", ("ja8-l70", "ja8-rated-life")),
}
_REQUIREMENTS = {
    "lumen_life": "L{lumen_pct} ≥ {limit:,.0f} h",
    "photon_life": "Q{lumen_pct} ≥ {limit:,.0f} h",
    "rated_life": "Rated life ≥ {limit:,.0f} h",
    "driver_life": "Driver life ≥ {limit:,.0f} h",
    "color": "Δu′v′ ≤ {limit:g} from {from_h:,} to {at_h:,} h",
    "flux": "Flux ≥ {limit:g} % at {at_h:,} h",
    "declared_flux": "Flux at {at_h:,} h in line with the declared L{lumen_pct}",
}
_NEAR_ENOUGH = 0.99  # a reading at 5,952 h stands for 6,000 h


@dataclass(frozen=True)
class Screening:
    """One threshold, against the claims as they are written and against the evidence."""

    program: str
    applies_to: str
    requirement: str
    as_claimed: Status
    on_evidence: Status
    unconfirmed: bool  #: known only from a summary that we could not check
    remark: str
    generic: bool = False  #: `on_evidence` rests on a generic LED, so it says only what is ordinary for the type
    id: str = ""  #: its entry in the catalog


def screen_programs(
    claims: Sequence[Claim],
    scenarios: Sequence[Scenario] = (),
    cap_h: float | None = None,
    driver: DriverRating | None = None,
) -> tuple[Screening, ...]:
    """Every threshold in the catalog. `cap_h` is the longest life that the test supports, when that is known."""
    known, rows = catalog.builtin(), []
    for entry in known.families["program"]:
        texts, constant = known.texts[f"program.{entry}"], known.constants[f"program.{entry}.limit"]
        rule, limit, requirement = _resolved(texts, constant.value, claims)
        # Flux readings are of photons only where the claim is.
        relevant = scenarios if rule["measure"] != "photon_life" or any(claim.photon for claim in claims) else ()
        found = {_on_evidence(rule, limit, scenario, cap_h) for scenario in relevant}
        if not found and rule["measure"] == "lumen_life" and cap_h is not None and cap_h < limit:
            found = {"beyond the evidence"}
        rows.append(
            Screening(
                program=rule["label"],
                applies_to=rule["applies_to"],
                requirement=requirement,
                as_claimed=_as_claimed(rule, limit, claims, driver),
                on_evidence="depends on the operating point" if len(found) > 1 else next(iter(found), "unknown"),
                unconfirmed=constant.unconfirmed,
                remark=rule.get("remark", ""),
                generic=rule["measure"] != "driver_life" and any(scenario.generic for scenario in relevant),
                id=entry,
            )
        )
    return tuple(rows)


def _resolved(rule: Mapping[str, Any], limit: float, claims: Sequence[Claim]) -> tuple[Mapping[str, Any], float, str]:
    """The rule, its limit and its words. The EU's limit follows from the declared L70."""
    if rule["measure"] == "declared_flux":
        declared = [c.hours for c in claims if c.lumen_pct == rule["lumen_pct"] and c.b_pct == 50 and c.hours]
        if declared:
            limit = min(limit, 100 * (rule["lumen_pct"] / 100) ** (rule["at_h"] / max(declared)))
            return (
                {**rule, "measure": "flux"},
                limit,
                f"Flux ≥ {limit:.1f} % at {rule['at_h']:,} h, for the declared L70",
            )
    return rule, limit, _REQUIREMENTS[rule["measure"]].format(limit=limit, **rule)


def _as_claimed(
    rule: Mapping[str, Any], limit_h: float, claims: Sequence[Claim], driver: DriverRating | None
) -> Status:
    """A claim at a higher level or a smaller share implies the threshold; only the same LxB50 can fall short of it."""
    measure = rule["measure"]
    if measure == "driver_life":
        outcome = meets_driver(claims, driver, limit_h).outcome
        return "unknown" if outcome == "not shown" else outcome
    if measure == "rated_life":
        lives_h = [claim.hours for claim in aging.holding_at(aging.quotable(claims) or claims, None) if claim.hours]
        if not lives_h:
            return "unknown"
        return "meets" if max(lives_h) >= limit_h else "falls short"
    if measure not in ("lumen_life", "photon_life"):
        return "unknown"
    alike = [claim for claim in aging.quotable(claims) if claim.photon == (measure == "photon_life")]
    whole = [
        (c.lumen_pct, c.b_pct, c.hours) for c in aging.holding_at(alike, None) if c.lumen_pct and c.b_pct and c.hours
    ]
    if any(level >= rule["lumen_pct"] and share <= 50 and hours >= limit_h for level, share, hours in whole):
        return "meets"
    return "falls short" if any(level == rule["lumen_pct"] and share == 50 for level, share, _ in whole) else "unknown"


def _on_evidence(rule: Mapping[str, Any], limit: float, scenario: Scenario, cap_h: float | None) -> Status:
    measure = rule["measure"]
    if measure == "driver_life":
        if scenario.projection.design.driver is None:
            return "unknown"
        life_h = scenario.projection.model.derated(0.0).driver_life_h(DRIVER_FAILED_PCT / 100).item()
        return "meets" if life_h >= 0.999 * limit else "falls short"
    if measure in ("declared_flux", "rated_life"):
        return "unknown"
    if scenario.untested:
        return "beyond the evidence"
    if measure == "color":
        return _color(rule, limit, scenario)
    needed_h = rule.get("at_h", limit)
    if scenario.life_h(Claim(limit if measure == "flux" else rule["lumen_pct"]), 0.0) < needed_h:
        return "falls short"
    if needed_h > min(scenario.cap_h, cap_h or scenario.cap_h):
        return "beyond the evidence"
    return "unknown" if scenario.open_question else "meets"


def _color(rule: Mapping[str, Any], limit: float, scenario: Scenario) -> Status:
    """By the report's own readings where it has any, and otherwise by the design's color path."""
    if read := {_read_color(condition, rule, limit) for condition in scenario.readings if condition.duv is not None}:
        worst_first: tuple[Status, ...] = ("falls short", "beyond the evidence", "unknown", "meets")
        return next(status for status in worst_first if status in read)
    if not scenario.generic and scenario.projection.design.led.measured_color is None:
        return "unknown"  # a generic color path says nothing about a tested LED
    hours = np.linspace(rule["from_h"], rule["at_h"], 25)[None]
    du, dv = (shift.ravel() for shift in scenario.projection.model.derated(0.0).color_vector(hours))
    return "meets" if np.hypot(du - du[0], dv - dv[0]).max() <= limit else "falls short"


def _read_color(condition: Condition, rule: Mapping[str, Any], limit: float) -> Status:
    hours, lengths = condition.mean("duv")
    if not hours.size or hours[-1] < _NEAR_ENOUGH * rule["at_h"]:
        return "beyond the evidence"
    at_h: Array = np.r_[rule["from_h"], hours[(hours > rule["from_h"]) & (hours < rule["at_h"])], rule["at_h"]]
    if condition.du is not None and rule["from_h"]:
        du, dv = (np.interp(at_h, *condition.mean(series)) for series in ("du", "dv"))
        least = most = np.hypot(du - du[0], dv - dv[0]).max()
    else:  # lengths alone: the shift since the first reading lies between their difference and their sum
        first, *later = np.interp(at_h, hours, lengths).tolist()
        least, most = max(abs(length - first) for length in later), first + max(later)
    return "falls short" if least > limit else "meets" if most <= limit else "unknown"
