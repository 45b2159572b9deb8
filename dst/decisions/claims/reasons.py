"""Why a claim got its verdict, in sentences."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from dst import catalog, wording
from dst.decisions.claims.aging import outages_of
from dst.decisions.claims.evidence import Evidence, Scenario
from dst.models.timeline import HORIZON_H
from dst.readers.claims import Claim

if TYPE_CHECKING:
    from dst.decisions.claims.check import Finding


def reasons_for(
    claim: Claim, verdict: str, findings: "Sequence[Finding]", evidence: Evidence, test_cap: tuple[float, str] | None
) -> Iterator[str]:
    """`findings` are in order, the shortest life first. `test_cap` is that of a test known only by its length."""
    if claim.lumen_pct is None or claim.hours is None:
        yield from _missing(claim, test_cap)
        return
    too_short = test_cap is not None and claim.hours > test_cap[0]
    if findings and findings[0].scenario.untested:
        yield findings[0].scenario.cap_reason
    elif findings and findings[0].scenario.generic:
        if test_cap and too_short:
            yield test_cap[1]
        yield from _by_type(claim, verdict, findings[0], evidence)
    elif findings:
        yield from _by_test(claim, claim.hours, verdict, findings)
        if verdict in ("supported", "marginal") and _is_point_assumed(claim, evidence):
            yield "No in-situ temperature was given. This holds only if the LED runs no hotter or harder than it was tested."
        yield from _basis(claim, findings[0].scenario)
    elif test_cap:
        enough = " That is long enough, but only the test's readings can show that the light held up."
        yield test_cap[1] + ("" if too_short else enough)
    else:
        yield "Nothing given can confirm it. It takes the LED's LM-80 report, with its temperature in this luminaire."
    yield from _beside(claim, claim.hours, evidence)


def unconfirmed(claim: Claim, scenario: Scenario) -> str:
    """What keeps a scenario from confirming the claim, however long its projection."""
    if (claim.c_pct is not None or claim.f_pct is not None) and scenario.projection.design.driver is None:
        return "The claim also limits abrupt failures (its C or F figure), and no test given says how many there are."
    return scenario.open_question


def _is_point_assumed(claim: Claim, evidence: Evidence) -> bool:
    """Whether the test's own temperatures stand in for that of the LED in the luminaire."""
    return evidence.design is None and all(c is None for c in (evidence.case_c, evidence.junction_c, claim.case_c))


def _missing(claim: Claim, test_cap: tuple[float, str] | None) -> Iterator[str]:
    if claim.lumen_pct is None:
        yield "No level is stated. A life means nothing without the lumen maintenance by then: is it L70, L80 or L90?"
    if claim.hours is None:
        yield f"No hours are stated. {claim.notation} names a level, not a life: after how many hours is it reached?"
    elif test_cap and claim.hours > test_cap[0]:
        yield f"At any level, these hours are too many. {test_cap[1]}"


def _about(life_h: float, claimed_h: float, cap_h: float) -> str:
    """A life with as few digits as still tell it from the claim. One past the cap may not be quoted."""
    if life_h >= HORIZON_H or (life_h > cap_h and life_h >= claimed_h):
        return f"more than {min(cap_h, HORIZON_H):,.0f} h"
    digits = next((n for n in (2, 3, 4) if (wording.significant(life_h, n) - claimed_h) * (life_h - claimed_h) > 0), 5)
    return f"about {wording.hours(life_h, digits)}" + (" (calculated, not quotable)" if life_h > cap_h else "")


def _by_type(claim: Claim, verdict: str, finding: "Finding", evidence: Evidence) -> Iterator[str]:
    scenario = finding.scenario
    led = scenario.projection.design.led
    package = catalog.builtin().labels("package")[led.package]
    standing = "ambitious" if verdict == "contradicted" else "ordinary"
    yield f'{claim.notation} at {claim.hours:,.0f} h is {standing} for the package type "{package}" at {scenario.label}.'
    yield (
        "That rests on a generic model from reports of 2011-2015, and on assumed constants. It neither passes nor fails "
        "this product, whose LED may do much better or worse: only its own LM-80 report can."
    )
    if not evidence.design and evidence.current_ma is None:
        yield f"No drive current was given, so the type's usual {led.current_ma:g} mA is assumed."
    yield from scenario.projection.alerts


def _by_test(claim: Claim, hours: float, verdict: str, findings: "Sequence[Finding]") -> Iterator[str]:
    worst, best = findings[0], findings[-1]
    shortest = _about(worst.projected_h, hours, worst.cap_h)
    if best is not worst:
        every = "both" if len(findings) == 2 else f"all {len(findings)}"
        yield (
            f"The LED's operating point is not fully known, so {every} tested ones were tried: they give {shortest} at "
            f"{worst.scenario.label}, and {_about(best.projected_h, hours, best.cap_h)} at {best.scenario.label}."
        )
    else:
        side = "short of" if worst.verdict == "contradicted" else "against"
        yield f"The projection for {claim.notation} at {worst.scenario.label} is {shortest}, {side} the {hours:,.0f} h claimed."
    if capped := [finding for finding in findings if hours > finding.cap_h]:
        yield max(capped, key=lambda finding: finding.cap_h).cap_reason
    weakest = min(findings, key=lambda finding: finding.derated_h)
    weak_life = _about(weakest.derated_h, hours, weakest.cap_h)
    if verdict == "marginal":
        yield f"It holds for an average LED, but a weak one (1 in 6 is worse) gives {weak_life}."
    elif verdict == "supported":
        yield f"It still holds for a weak LED (1 in 6 is worse), which gives {weak_life}."
        yield min(findings, key=lambda finding: finding.cap_h).cap_reason
    elif verdict == "unverified" and (missing := unconfirmed(claim, worst.scenario)):
        yield missing
    if len({finding.verdict for finding in findings}) > 1:
        yield "The outcome depends on how hot and how hard the LED runs. Add its in-situ case temperature and current."


def _basis(claim: Claim, scenario: Scenario) -> Iterator[str]:
    """What a projection from the LED's own test rests on."""
    design = scenario.projection.design
    measured = design.led.measured
    if claim.b_pct != 50 and (measured is None or any(c.unit_sd_per_h is None for c in measured.conditions)):
        yield "The test data gives only means, so the spread between units is assumed."
    if claim.photon:
        yield "A Q figure is about photon flux, so this holds only if the test's readings are of photon flux too."
    if design.optics:
        basis, evidence_h = scenario.projection.support("L70B50", claim.hours or 0)
        optics = "is mostly that of its optics, and rests" if basis == "assumed" else "of its optics rests in part"
        yield f"The projection is for the whole luminaire, and the aging {optics} on assumed constants."
        if evidence_h < min(claim.hours or 0, scenario.cap_h):
            yield f"The evidence for the optics ends at {evidence_h:,.0f} h."
    elif measured is None or measured.scope == "led":
        yield "The projection is for the LED alone. By itself that cannot back the life of a luminaire (IES PS-10-18)."


def _beside(claim: Claim, hours: float, evidence: Evidence) -> Iterator[str]:
    """What the maker's other statements do to the claim."""
    if claim.calculated:
        yield "The maker gives it as a calculated life. TM-21 lets only the reported life be quoted, so it is not quotable."
    ambient_c = evidence.design.get("thermal.ambient_c") if evidence.design else None
    apart_k = 0 if ambient_c is None or claim.ambient_c is None else abs(claim.ambient_c - ambient_c)
    if apart_k > catalog.value("claim.same_ambient_k"):
        yield f"The claim is for {claim.ambient_c:g} °C ambient, but the design was projected as it is, at {ambient_c:g} °C."
    driver = evidence.driver
    if driver and driver.hours and driver.hours < hours:
        yield f"The driver's stated life, {driver.label}, is shorter than the claim, so it limits the luminaire."
    dark_pct = max((100 * (1 - float(stated.survival(hours))) for stated in outages_of((), driver)), default=0.0)
    if claim.c_pct is not None and dark_pct > claim.c_pct + 0.05:
        yield f"By the driver's own rating {wording.share(dark_pct / 100)} are dark by then, so C{claim.c_pct:g} cannot count the driver."
