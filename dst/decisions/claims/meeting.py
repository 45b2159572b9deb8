"""Whether what a maker states meets a required life. This is the claim's word alone; the evidence is judged apart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from dst import wording
from dst.decisions.claims import aging
from dst.readers.claims import Claim, DriverRating

Outcome = Literal["meets", "falls short", "not shown"]
DRIVER_FAILED_PCT = 10.0  #: a driver's life is compared as its B10
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Line:
    """One line of a requirement, against one product."""

    required: str
    outcome: Outcome
    reason: str
    proviso: str = ""  #: in a few words, what a "meets" leans on, or what keeps a claim from counting
    claim: Claim | None = None  #: the one that decides it


def meets_life(claims: Sequence[Claim], required: Claim, ambient_c: float | None = None) -> Line:
    """The claims against one required LxBy, at the project's ambient temperature (°C).

    >>> meets_life([Claim(80, 50, 70_000)], Claim(80, 10, 50_000)).proviso
    'B50, not B10'
    """
    ambient_c = required.ambient_c if required.ambient_c is not None else ambient_c
    name = f"{required.notation} at {required.hours:,.0f} h"
    stated = [claim for claim in aging.quotable(claims) if claim.photon == required.photon]
    if not stated:
        kind = "photon-flux life" if required.photon else "life"
        return Line(name, "not shown", f"It states no {kind} with a level and hours.")
    warm = aging.holding_at(stated, ambient_c)
    alike = [claim for claim in warm if (claim.b_pct or 0) <= (required.b_pct or 0)]
    if line := _met(name, alike, required):
        return line
    # A life on the required basis settles it only if it is at the required level or below: L90 says nothing of L80.
    is_settled = any((claim.lumen_pct or 0) <= (required.lumen_pct or 0) for claim in alike)
    if not is_settled and (line := _met(name, warm or aging.at_hottest_led(stated), required)) and line.claim:
        return _other_basis(name, line.claim, required, ambient_c)
    nearest = min(alike or warm or stated, key=lambda claim: abs((claim.lumen_pct or 0) - (required.lumen_pct or 0)))
    reason = f"Its {nearest.label} falls short of {name}."
    if (nearest.lumen_pct or 0) > (required.lumen_pct or 0):
        reason = f"Its {nearest.label} is at a higher level, but it claims nothing as late as {required.hours:,.0f} h."
    calculated = [claim for claim in claims if claim.whole and claim.calculated and claim not in stated]
    if (barred := _met(name, calculated, required)) and barred.claim:
        reason += f" Its {barred.claim.label} may not be quoted."
    return Line(name, "falls short", reason, claim=nearest)


def _met(name: str, claims: Sequence[Claim], required: Claim) -> Line | None:
    level, hours = required.lumen_pct or 0, required.hours or 0
    reaching = [claim for claim in aging.strongest(claims) if (claim.hours or 0) >= hours]
    if not reaching:
        return None
    claim = reaching[0]
    proviso = "by a calculated life" if claim.calculated else ""
    if (claim.lumen_pct or 0) >= level:
        for other in filter(claim.disagrees_with, claims):
            if (other.hours or 0) >= hours and (other.hours != claim.hours or (other.lumen_pct or 0) >= level):
                continue
            reason = (
                f"Its {claim.label} meets {name}, but the sheet also gives {other.notation} at {other.hours:,.0f} h. "
                "Delete the claims of other versions, or add each one's temperature."
            )
            return Line(name, "meets", reason, "by the longest of several lives", claim)
        return Line(name, "meets", f"Its {claim.label} meets {name}.", proviso, claim)
    left = float(aging.decay_through(aging.points_of(aging.strongest(claims)), hours))
    if 100 * left < level - _ROUNDING:
        return None
    reason = f"Its {claim.label} meets {name} if the light falls steadily, which gives {100 * left:.1f} % by then."
    return Line(name, "meets", reason, proviso or "by interpolation", claim)


def _other_basis(name: str, claim: Claim, required: Claim, ambient_c: float | None) -> Line:
    """The figures would do, were they on the required basis."""
    differences = []
    if (claim.b_pct or 0) > (required.b_pct or 0):
        differences.append(f"B{claim.b_pct:g}, not B{required.b_pct:g}")
    if not aging.covers(claim.ambient_c, ambient_c):
        stated = "no temperature" if claim.ambient_c is None else f"{claim.ambient_c:g} °C"
        differences.append(f"{stated}, not {ambient_c:g} °C")
    basis = "; ".join(differences)
    return Line(name, "not shown", f"Its {claim.label} is on another basis than {name}: {basis}.", basis, claim)


def meets_outages(stated: aging.ClaimedAging, most_pct: float, hours: float) -> Line:
    """The maker's figures against a required C: at most `most_pct` % dark by `hours`."""
    name = f"C{most_pct:g} at {hours:,.0f} h"
    source = stated.outage_source(hours)
    if source is None:
        if claim := _bounding_all_failures(stated.claims, most_pct, hours):
            return Line(name, "meets", f"Its {claim.label} meets {name}, since F counts the dark ones too.")
        return Line(name, "not shown", "It states nothing about luminaires going dark.", "no C figure")
    dark_pct = 100 * (1 - float(source.survival(hours)))
    outcome: Outcome = "meets" if dark_pct <= most_pct + _ROUNDING else "falls short"
    reason = f"By {source.source}, {_two_figures(dark_pct)} % are dark at {hours:,.0f} h, against {most_pct:g} %."
    return Line(name, outcome, reason)


def meets_all_failures(stated: aging.ClaimedAging, life: Line, most_pct: float, hours: float) -> Line:
    """The maker's figures against a required F: at most `most_pct` % dim or dark by `hours`.

    `life` is the line for the required level, whose claim says how many may be dim.
    """
    name, dark = f"F{most_pct:g} at {hours:,.0f} h", meets_outages(stated, most_pct, hours)
    if dark.outcome != "meets" or life.claim is None:
        return replace(dark, required=name, proviso=dark.proviso and "no F or C figure")
    if _bounding_all_failures([life.claim], most_pct, hours):
        return Line(name, "meets", f"Its {life.claim.label} meets {name}.")
    dim_pct, alight = life.claim.b_pct or 0, float(stated.survival(hours))
    failed_pct = 100 - (100 - dim_pct) * alight
    reason = (
        f"With up to {dim_pct:g} % dim and {_two_figures(100 * (1 - alight))} % dark, up to {failed_pct:.3g} % have "
        f"failed at {hours:,.0f} h, against {most_pct:g} %."
    )
    if failed_pct <= most_pct + _ROUNDING:
        return Line(name, "meets", reason)
    return Line(name, "not shown", reason, f"B and C together exceed F{most_pct:g}")


def _bounding_all_failures(claims: Sequence[Claim], most_pct: float, hours: float) -> Claim | None:
    """A claim whose F figure allows no more than `most_pct` % to have failed by `hours`."""
    return next((c for c in claims if c.f_pct is not None and c.f_pct <= most_pct and (c.hours or 0) >= hours), None)


def _two_figures(pct: float) -> str:
    return f"{wording.significant(pct):.10g}"


def meets_driver(
    claims: Sequence[Claim], driver: DriverRating | None, hours: float, ambient_c: float | None = None
) -> Line:
    """A stated driver life, or else a C figure, against a required life with at most 10 % failed."""
    name = f"a driver life of {hours:,.0f} h"
    if driver is None or driver.hours is None:
        for claim in aging.holding_at(claims, ambient_c):
            if claim.c_pct is not None and claim.c_pct <= DRIVER_FAILED_PCT and (claim.hours or 0) >= hours:
                reason = f"Its {claim.label} meets {name}, if the C figure counts the driver."
                return Line(name, "meets", reason, "by its C figure")
        rate = " A failure rate or an MTBF is no life: it leaves out wear-out." if driver else ""
        return Line(name, "not shown", f"It states no driver life.{rate}", "no driver life")
    failed = (driver.failed_pct or DRIVER_FAILED_PCT) / 100
    survival = float(aging.Outages(driver.hours, failed, "").survival(hours))
    if driver.hours < hours or 100 * (1 - survival) > DRIVER_FAILED_PCT + _ROUNDING:
        reason = f"Its driver, {driver.label}, falls short of {hours:,.0f} h with {DRIVER_FAILED_PCT:g} % failed."
        return Line(name, "falls short", reason, "driver")
    if driver.ambient_c is not None and not aging.covers(driver.ambient_c, ambient_c):
        reason = f"Its driver, {driver.label}, is not rated for {ambient_c:g} °C."
        return Line(name, "not shown", reason, f"driver at {driver.ambient_c:g} °C")
    return Line(name, "meets", f"Its driver, {driver.label}, meets {hours:,.0f} h.")
