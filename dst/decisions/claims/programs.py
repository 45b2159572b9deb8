"""Screening claims and evidence against the life thresholds of efficiency programs. This certifies nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from dst import catalog
from dst.decisions.claims.evidence import Scenario
from dst.readers.claims import Claim

Status = Literal["meets", "falls short", "beyond the evidence", "depends on the operating point", "unknown"]
_DRIVER_FAILED = 0.1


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


def screen_programs(
    claims: Sequence[Claim], scenarios: Sequence[Scenario] = (), cap_h: float | None = None
) -> tuple[Screening, ...]:
    """Every threshold in the catalog. `cap_h` is the longest life that the test supports, when that is known."""
    known, rows = catalog.builtin(), []
    for entry in known.families["program"]:
        rule, constant = known.texts[f"program.{entry}"], known.constants[f"program.{entry}.limit"]
        measure, limit = rule["measure"], constant.value
        wording = _requirement(rule, limit)
        if measure == "declared_flux":
            declared = [c.hours for c in claims if c.lumen_pct == rule["lumen_pct"] and c.b_pct == 50 and c.hours]
            if not declared:
                rows.append(Screening(rule["label"], rule["applies_to"], wording, "unknown", "unknown", False, ""))
                continue
            measure, limit = "flux", min(limit, 100 * (rule["lumen_pct"] / 100) ** (rule["at_h"] / max(declared)))
            wording = f"Flux ≥ {limit:.1f} % at {rule['at_h']:,} h, for the declared L70"
        found = {_on_evidence(rule, measure, limit, scenario, cap_h) for scenario in scenarios}
        if not found and measure == "lumen_life" and cap_h is not None and cap_h < limit:
            found = {"beyond the evidence"}
        on_evidence: Status = "depends on the operating point" if len(found) > 1 else next(iter(found), "unknown")
        as_claimed = _as_claimed(claims, rule["lumen_pct"], limit) if measure == "lumen_life" else "unknown"
        remark = rule.get("remark", "")
        rows.append(
            Screening(rule["label"], rule["applies_to"], wording, as_claimed, on_evidence, constant.unconfirmed, remark)
        )
    return tuple(rows)


def _requirement(rule: Mapping[str, Any], limit: float) -> str:
    texts = {
        "lumen_life": "L{lumen_pct} ≥ {limit:,.0f} h",
        "driver_life": "Driver life ≥ {limit:,.0f} h",
        "color": "Δu′v′ ≤ {limit:g} from {from_h:,} to {at_h:,} h",
        "flux": "Flux ≥ {limit:g} % at {at_h:,} h",
        "declared_flux": "Flux at {at_h:,} h in line with the declared L{lumen_pct}",
    }
    return texts[rule["measure"]].format(limit=limit, **rule)


def _as_claimed(claims: Sequence[Claim], lumen_pct: float, limit_h: float) -> Status:
    """A claim at a higher level or a smaller share implies the threshold; only the same LxB50 can fall short of it."""
    whole = [(c.lumen_pct, c.b_pct, c.hours) for c in claims if c.lumen_pct and c.b_pct and c.hours]
    if any(level >= lumen_pct and share <= 50 and hours >= limit_h for level, share, hours in whole):
        return "meets"
    return "falls short" if any(level == lumen_pct and share == 50 for level, share, _ in whole) else "unknown"


def _on_evidence(
    rule: Mapping[str, Any], measure: str, limit: float, scenario: Scenario, cap_h: float | None
) -> Status:
    design, model = scenario.projection.design, scenario.projection.model.derated(0.0)
    if measure == "driver_life":
        if design.driver is None:
            return "unknown"
        return "meets" if model.driver_life_h(_DRIVER_FAILED).item() >= 0.999 * limit else "falls short"
    if measure == "color":
        if not scenario.generic and design.led.measured_color is None:
            return "unknown"  # a generic color path says nothing about a tested LED
        du, dv = (shift.ravel() for shift in model.color_vector(np.linspace(rule["from_h"], rule["at_h"], 25)[None]))
        return "meets" if np.hypot(du - du[0], dv - dv[0]).max() <= limit else "falls short"
    needed_h = rule.get("at_h", limit)
    if scenario.life_h(Claim(rule["lumen_pct"] if measure == "lumen_life" else limit), 0.0) < needed_h:
        return "falls short"
    if needed_h > min(scenario.cap_h, cap_h or scenario.cap_h):
        return "beyond the evidence"
    return "unknown" if scenario.open_question else "meets"
