"""Checking a data sheet's lifetime claims against whatever evidence there is."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal

from dst import catalog, wording
from dst.catalog import Constant
from dst.decisions.claims.evidence import Evidence, Scenario, cap_of_test, scenarios
from dst.decisions.claims.luminaire import LuminaireEffect, luminaire_effect
from dst.decisions.claims.programs import Screening, screen_programs
from dst.decisions.claims.questions import questions_for_maker
from dst.errors import InputError
from dst.fitting import tm21
from dst.models.timeline import HORIZON_H
from dst.projection import life_or_none
from dst.readers.claims import MAX_CLAIMS, Claim, read_claims

Verdict = Literal["contradicted", "beyond-evidence", "marginal", "supported", "unverified"]
#: Strongest first: a claim gets the first that applies.
VERDICTS: tuple[Verdict, ...] = ("contradicted", "beyond-evidence", "marginal", "supported", "unverified")
_SAME_AMBIENT_K = 2.0


@dataclass(frozen=True, eq=False)
class Finding:
    """A claim in one scenario. A life of `HORIZON_H` stands for never."""

    scenario: Scenario
    verdict: Verdict
    projected_h: float  #: with an average LED
    derated_h: float  #: with an LED one standard deviation worse
    cap_h: float
    cap_reason: str


@dataclass(frozen=True, eq=False)
class ClaimResult:
    """The verdict on one claim."""

    claim: Claim
    verdict: Verdict
    reasons: tuple[str, ...]
    findings: tuple[Finding, ...] = ()  #: one for each scenario, the shortest life first
    cap_h: float | None = None  #: the longest life that the test could support
    supported_h: float | None = None  #: the longest claim at this level and share that the evidence supports
    required_test_h: float | None = None  #: the LM-80 test that the claim needs
    effect: LuminaireEffect | None = None

    @property
    def generic(self) -> bool:
        """Whether the verdict rests on a generic LED rather than on tests of this one."""
        return any(finding.scenario.generic for finding in self.findings)

    def to_dict(self) -> dict[str, Any]:
        """One entry of `claims` in the JSON."""
        worst, effect = self.findings[0] if self.findings else None, self.effect
        lives = {f.name: getattr(effect, f.name) for f in fields(effect) if f.name != "design"} if effect else None
        return asdict(self.claim) | {
            "verdict": self.verdict,
            "reasons": list(self.reasons),
            "projected_h": life_or_none(worst.projected_h) if worst else None,
            "derated_h": life_or_none(worst.derated_h) if worst else None,
            "cap_h": self.cap_h,
            "supported_h": self.supported_h,
            "required_test_h": self.required_test_h,
            "generic": self.generic,
            "luminaire": lives,
        }


@dataclass(frozen=True, eq=False)
class ClaimCheck:
    """The verdicts on all the claims of one text."""

    results: tuple[ClaimResult, ...]
    evidence: Evidence = field(repr=False)
    programs: tuple[Screening, ...]
    questions: tuple[str, ...]  #: to put to the maker
    warnings: tuple[str, ...]
    assumptions: tuple[Constant, ...]  #: the assumed constants behind the verdicts

    def to_dict(self) -> dict[str, Any]:
        """The result as `dst claim --json` prints it."""
        return {
            "claims": [result.to_dict() for result in self.results],
            "programs": [asdict(row) for row in self.programs],
            "questions": list(self.questions),
            "warnings": list(self.warnings),
        }


def check_claims(claims: str | Sequence[Claim], evidence: Evidence | None = None) -> ClaimCheck:
    """Judge each claim in a text, or each of some claims already read."""
    evidence, warnings = evidence or Evidence(), []
    if isinstance(claims, str):
        reading = read_claims(claims)
        claims, warnings = reading.claims, list(reading.notes)
    if not 1 <= len(claims) <= MAX_CLAIMS:
        raise InputError(f"Give from 1 to {MAX_CLAIMS} claims.")
    by_temperature = {(claim.case_c, claim.junction_c): claim for claim in claims}
    built = {key: scenarios(evidence, claim) for key, claim in by_temperature.items()}
    results = tuple(_judge(claim, evidence, built[claim.case_c, claim.junction_c][0]) for claim in claims)
    every = list({s.label: s for found, _ in built.values() for s in found}.values())
    warnings += [warning for _, said in built.values() for warning in said]
    if evidence.units and not (evidence.test_h or evidence.lm80 or any(claim.test_h for claim in claims)):
        warnings.append("The number of units says nothing without the length of the test.")
    cap_h = max((cap[0] for claim in claims if (cap := _test_cap(claim, evidence, every))), default=None)
    modeled = [s for s in every if s.generic or evidence.design or not s.projection.in_range]
    return ClaimCheck(
        results,
        evidence,
        screen_programs(claims, every, cap_h),
        questions_for_maker(claims, evidence, max(r.required_test_h or 0 for r in results)),
        tuple(dict.fromkeys(warnings)),
        tuple(dict.fromkeys(constant for s in modeled for constant in s.projection.assumptions)),
    )


def _test_cap(claim: Claim, evidence: Evidence, found: Sequence[Scenario]) -> tuple[float, str] | None:
    """The cap of a test known only by its length. Measurements overrule a length that the text mentions."""
    test_h = evidence.test_h or (claim.test_h if all(scenario.generic for scenario in found) else None)
    return cap_of_test(test_h, evidence.units) if test_h else None


def _judge(claim: Claim, evidence: Evidence, found: Sequence[Scenario]) -> ClaimResult:
    test_cap = _test_cap(claim, evidence, found)
    need_h = claim.hours and (tm21.required_test_h(claim.hours, evidence.units) or tm21.required_test_h(claim.hours))
    findings = [_finding(claim, scenario, test_cap) for scenario in found] if claim.lumen_pct else []
    findings.sort(key=lambda finding: finding.projected_h)
    cap_h = min((finding.cap_h for finding in findings), default=test_cap[0] if test_cap else None)
    confirms = findings and not any(_unconfirmed(claim, finding.scenario) for finding in findings)
    supported_h = _rounded_down(min(min(f.derated_h, f.cap_h) for f in findings)) if confirms else None

    verdict: Verdict = "unverified"
    if claim.lumen_pct is None or claim.hours is None:
        reasons = list(_missing(claim, test_cap))
    elif findings:
        verdict = _agreed({finding.verdict for finding in findings})
        reasons = [*_reasons(claim, claim.hours, verdict, findings), *_basis(claim, evidence, findings[0].scenario)]
    elif test_cap and claim.hours > test_cap[0]:
        verdict, reasons = "beyond-evidence", [test_cap[1]]
    elif test_cap:
        reasons = [f"{test_cap[1]} That is long enough, but only the test's readings can show that the light held up."]
    else:
        reasons = ["Nothing given can confirm it. Add the test length, an LM-80 report, a design or the package type."]
    design = findings[0].scenario.projection.design if findings else None
    if design and evidence.design:  # put back what judging the LED alone left out
        design = design.changed({"optics": evidence.design.optics, "driver": evidence.design.driver})
    effect = luminaire_effect(claim, design)
    return ClaimResult(claim, verdict, tuple(reasons), tuple(findings), cap_h, supported_h, need_h, effect)


def _finding(claim: Claim, scenario: Scenario, test_cap: tuple[float, str] | None) -> Finding:
    projected_h, derated_h = scenario.life_h(claim, 0.0), scenario.life_h(claim, 1.0)
    cap_h, cap_reason = min(filter(None, [test_cap, (scenario.cap_h, scenario.cap_reason)]), key=lambda cap: cap[0])
    hours = claim.hours or 0.0
    applies = (
        projected_h < min(hours, HORIZON_H),
        hours > cap_h,
        derated_h < hours,
        not _unconfirmed(claim, scenario),
        True,
    )
    return Finding(scenario, VERDICTS[applies.index(True)], projected_h, derated_h, cap_h, cap_reason)


def _unconfirmed(claim: Claim, scenario: Scenario) -> str:
    """What keeps a scenario from confirming the claim, however long its projection."""
    if (claim.c_pct is not None or claim.f_pct is not None) and scenario.projection.design.driver is None:
        return "The claim also limits abrupt failures (its C or F figure), and nothing given says how many there are."
    return scenario.open_question


def _agreed(verdicts: set[Verdict]) -> Verdict:
    """The verdict that holds at whichever of several operating points the LED runs."""
    if len(verdicts) == 1:
        return verdicts.pop()
    if verdicts == {"contradicted", "beyond-evidence"}:
        return "beyond-evidence"
    return "marginal" if verdicts == {"marginal", "supported"} else "unverified"


def _rounded_down(life_h: float) -> float | None:
    if life_h < 100:
        return None
    step_h = 1000 if life_h >= 10_000 else 100
    return float(step_h * math.floor(life_h / step_h))


def _missing(claim: Claim, test_cap: tuple[float, str] | None) -> Iterator[str]:
    if claim.lumen_pct is None:
        yield "No level is stated. A life means nothing without the share of light left by then: is it L70, L80 or L90?"
    if claim.hours is None:
        yield f"No hours are stated. {claim.notation} names a level, not a life: after how many hours is it reached?"
    elif test_cap and claim.hours > test_cap[0]:
        yield f"At any level, these hours are too many. {test_cap[1]}"


def _about(life_h: float, claimed_h: float) -> str:
    """A life with as few digits as still tell it from the claim."""
    if life_h >= HORIZON_H:
        return f"more than {HORIZON_H:,.0f} h"
    digits = next((n for n in (2, 3, 4) if (wording.significant(life_h, n) - claimed_h) * (life_h - claimed_h) > 0), 5)
    return f"about {wording.hours(life_h, digits)}"


def _reasons(claim: Claim, hours: float, verdict: Verdict, findings: Sequence[Finding]) -> Iterator[str]:
    worst, best = findings[0], findings[-1]
    if best is not worst:
        every = "both" if len(findings) == 2 else f"all {len(findings)}"
        yield (
            f"The LED's operating point is not fully known, so {every} tested ones were tried: they give "
            f"{_about(worst.projected_h, hours)} at {worst.scenario.label}, and {_about(best.projected_h, hours)} at "
            f"{best.scenario.label}."
        )
    else:
        side = "short of" if worst.verdict == "contradicted" else "which reaches"
        yield (
            f"The projection for {claim.notation} at {worst.scenario.label} is {_about(worst.projected_h, hours)}, "
            f"{side} the {hours:,.0f} h claimed."
        )
    if capped := [finding for finding in findings if hours > finding.cap_h]:
        yield max(capped, key=lambda finding: finding.cap_h).cap_reason
    weakest_h = min(finding.derated_h for finding in findings)
    if verdict == "marginal":
        yield f"It holds for an average LED, but a weak one (1 in 6 is worse) gives {_about(weakest_h, hours)}."
    elif verdict == "supported":
        yield f"It still holds for a weak LED (1 in 6 is worse), which gives {_about(weakest_h, hours)}."
        yield min(findings, key=lambda finding: finding.cap_h).cap_reason
    elif verdict == "unverified" and (missing := _unconfirmed(claim, worst.scenario)):
        yield missing
    if len({finding.verdict for finding in findings}) > 1:
        yield "The outcome depends on how hot and how hard the LED runs. Add its in-situ case temperature and current."


def _basis(claim: Claim, evidence: Evidence, scenario: Scenario) -> Iterator[str]:
    """What the projection rests on."""
    projection = scenario.projection
    design = projection.design
    if scenario.generic:
        package = catalog.builtin().labels("package")[design.led.package]
        yield (
            f'This rests on a generic model of the package type "{package}", from reports of 2011-2015, and on assumed '
            "constants; not on tests of this product, which may do better or worse."
        )
        if not evidence.design and evidence.current_ma is None:
            yield f"No drive current was given, so the type's usual {design.led.current_ma:g} mA is assumed."
    elif (
        claim.b_pct != 50
        and design.led.measured
        and any(c.unit_sd_per_h is None for c in design.led.measured.conditions)
    ):
        yield "The test data gives only means, so the spread between units is assumed."
    if design.optics:
        yield "The projection is for the whole luminaire, and the aging of its optics rests on assumed constants."
    elif design.led.measured is None or design.led.measured.scope == "led":
        yield "The projection is for the LED alone. By itself that cannot back the life of a luminaire (IES PS-10-18)."
    if scenario.generic:
        yield from projection.alerts
    elif not scenario.cap_h:
        yield "Above the tested range, the decay is extrapolated with assumed constants."
    ambient_c = design.get("thermal.ambient_c")
    if claim.ambient_c is not None and ambient_c is not None and abs(claim.ambient_c - ambient_c) > _SAME_AMBIENT_K:
        yield f"The claim is for {claim.ambient_c:g} °C ambient, but the design was projected as it is, at {ambient_c:g} °C."
