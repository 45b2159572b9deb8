"""Checking a data sheet's lifetime claims against whatever evidence there is."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal

from dst.arguments import checked
from dst.catalog import Constant
from dst.decisions.claims import reasons
from dst.decisions.claims.evidence import Evidence, Scenario, cap_of_test, scenarios
from dst.decisions.claims.luminaire import LuminaireEffect, luminaire_effect
from dst.decisions.claims.programs import Screening, screen_programs
from dst.decisions.claims.questions import questions_for_maker
from dst.errors import InputError
from dst.fitting import tm21
from dst.models.timeline import HORIZON_H
from dst.projection import life_or_none
from dst.readers.claims import MAX_CLAIMS, Claim, Sheet, read_claims

Verdict = Literal["contradicted", "beyond-evidence", "marginal", "supported", "unverified"]
#: Strongest first: a claim gets the first that applies.
VERDICTS: tuple[Verdict, ...] = ("contradicted", "beyond-evidence", "marginal", "supported", "unverified")
#: What pages and reports say. A generic LED model neither passes nor fails a product, so it has words of its own.
Standing = Literal[Verdict, "ordinary", "ambitious"]


@dataclass(frozen=True, eq=False)
class Finding:
    """A claim in one scenario. A life of `HORIZON_H` stands for never."""

    scenario: Scenario
    verdict: Verdict
    projected_h: float  #: with an average LED
    derated_h: float  #: with an LED one standard deviation worse
    cap_h: float
    cap_reason: str


@dataclass(frozen=True, eq=False, repr=False)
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
    test_cap_h: float | None = None  #: the cap of a test that is known only by its length

    def __repr__(self) -> str:
        return f"<ClaimResult {self.claim.label}: {self.standing}>"

    @property
    def generic(self) -> bool:
        """Whether the verdict rests on a generic LED rather than on tests of this one."""
        return any(finding.scenario.generic for finding in self.findings)

    @property
    def standing(self) -> Standing:
        """The verdict, except that a generic model says only whether the claim is ordinary for the type."""
        if not self.generic or not self.claim.whole:
            return self.verdict
        if self.test_cap_h is not None and (self.claim.hours or 0) > self.test_cap_h:
            return "beyond-evidence"
        return "ambitious" if self.verdict == "contradicted" else "ordinary"

    def to_dict(self, luminaire: bool = True) -> dict[str, Any]:
        """One entry of `claims` in the JSON."""
        worst, effect = next((f for f in self.findings if not f.scenario.untested), None), self.effect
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
            "standing": self.standing,
            **({"luminaire": lives} if luminaire else {}),
        }


@dataclass(frozen=True, eq=False)
class ClaimCheck:
    """The verdicts on all the claims of one text."""

    results: tuple[ClaimResult, ...]
    evidence: Evidence = field(repr=False)
    programs: tuple[Screening, ...] = field(repr=False)
    questions: tuple[str, ...] = field(repr=False)  #: to put to the maker
    warnings: tuple[str, ...] = field(repr=False)
    assumptions: tuple[Constant, ...] = field(repr=False)  #: the assumed constants behind the verdicts

    def to_dict(self) -> dict[str, Any]:
        """The result as `dst claim --json` prints it."""
        return {
            "claims": [result.to_dict() for result in self.results],
            "driver": asdict(self.evidence.driver) if self.evidence.driver else None,
            "programs": [asdict(row) for row in self.programs],
            "questions": list(self.questions),
            "warnings": list(self.warnings),
        }


@checked
def check_claims(
    claims: str | Sheet | Sequence[Claim], evidence: Evidence | None = None, with_luminaire: bool = True
) -> ClaimCheck:
    """Judge each claim in a text or a sheet, or each of some claims already read, by TM-21's rules.

    A driver's own sheet gives a check with no results. `with_luminaire=False` skips each result's `effect`.

    >>> check_claims("L80B10 100,000 h", Evidence(test_h=10_000, units=20)).results
    (<ClaimResult L80B10 at 100,000 h: beyond-evidence>,)
    """
    claims, evidence, warnings = _read(claims, evidence or Evidence())
    by_temperature = {_temperatures(claim): claim for claim in claims}
    built = {key: scenarios(evidence, claim) for key, claim in by_temperature.items()}
    results = tuple(_judge(claim, evidence, built[_temperatures(claim)][0]) for claim in claims)
    if with_luminaire:
        results = tuple(replace(result, effect=_effect(result, evidence)) for result in results)
    every = list({s.label: s for found, _ in built.values() for s in found}.values())
    warnings += [warning for _, said in built.values() for warning in said]
    if evidence.units and not (evidence.test_h or evidence.lm80 or any(claim.test_h for claim in claims)):
        warnings.append("The number of units says nothing without the length of the test.")
    cap_h = max((cap[0] for claim in claims if (cap := _test_cap(claim, evidence, every))), default=None)
    modeled = [s for s in every if s.generic or evidence.design or not s.projection.in_range]
    return ClaimCheck(
        results=results,
        evidence=evidence,
        programs=screen_programs(claims, every, cap_h, evidence.driver),
        questions=questions_for_maker(claims, evidence, max((r.required_test_h or 0 for r in results), default=0)),
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=tuple(dict.fromkeys(constant for s in modeled for constant in s.projection.assumptions)),
    )


def _temperatures(claim: Claim) -> tuple[float | None, ...]:
    return claim.case_c, claim.junction_c, claim.ambient_c


def _read(given: str | Sheet | Sequence[Claim], evidence: Evidence) -> tuple[Sequence[Claim], Evidence, list[str]]:
    """The claims, the evidence with any driver that they name, and the reader's notes."""
    if not isinstance(given, str | Sheet):
        if not 1 <= len(given) <= MAX_CLAIMS:
            raise InputError(f"Give from 1 to {MAX_CLAIMS} claims.")
        return given, evidence, []
    reading = read_claims(given) if isinstance(given, str) else given
    if isinstance(reading, Sheet) and not reading.claims and not reading.driver:
        raise InputError(f"No lifetime claim was found in {reading.file}. Ask the maker for one, or type its words.")
    return reading.claims, replace(evidence, driver=evidence.driver or reading.driver), list(reading.notes)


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
    confirms = findings and not any(reasons.unconfirmed(claim, finding.scenario) for finding in findings)
    supported_h = _rounded_down(min(min(f.derated_h, f.cap_h) for f in findings)) if confirms else None

    verdict: Verdict = "unverified"
    if claim.whole and findings:
        verdict = _agreed({finding.verdict for finding in findings})
    elif claim.whole and test_cap and (claim.hours or 0) > test_cap[0]:
        verdict = "beyond-evidence"
    return ClaimResult(
        claim=claim,
        verdict=verdict,
        reasons=tuple(reasons.reasons_for(claim, verdict, findings, evidence, test_cap)),
        findings=tuple(findings),
        cap_h=cap_h,
        supported_h=supported_h,
        required_test_h=need_h,
        test_cap_h=test_cap[0] if test_cap else None,
    )


def _effect(result: ClaimResult, evidence: Evidence) -> LuminaireEffect | None:
    if any(finding.scenario.untested for finding in result.findings):
        return None
    design = result.findings[0].scenario.projection.design if result.findings else None
    if design and evidence.design:  # put back what judging the LED alone left out
        design = design.changed({"optics": evidence.design.optics, "driver": evidence.design.driver})
    return luminaire_effect(result.claim, design, evidence.driver)


def _finding(claim: Claim, scenario: Scenario, test_cap: tuple[float, str] | None) -> Finding:
    projected_h, derated_h = scenario.life_h(claim, 0.0), scenario.life_h(claim, 1.0)
    cap_h, cap_reason = min(filter(None, [test_cap, (scenario.cap_h, scenario.cap_reason)]), key=lambda cap: cap[0])
    hours = claim.hours or 0.0
    verdict: Verdict
    if projected_h < min(hours, HORIZON_H) and not scenario.untested:
        verdict = "contradicted"
    elif hours > cap_h:
        verdict = "beyond-evidence"
    elif derated_h < hours:
        verdict = "marginal"
    else:
        verdict = "unverified" if reasons.unconfirmed(claim, scenario) else "supported"
    return Finding(
        scenario=scenario,
        verdict=verdict,
        projected_h=projected_h,
        derated_h=derated_h,
        cap_h=cap_h,
        cap_reason=cap_reason,
    )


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
