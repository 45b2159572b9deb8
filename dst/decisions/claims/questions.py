"""The questions to put to the maker about a claim."""

from collections.abc import Iterator, Sequence

from dst.decisions.claims.evidence import Evidence, has_own_led
from dst.readers.claims import Claim


def questions_for_maker(claims: Sequence[Claim], evidence: Evidence, required_test_h: float) -> tuple[str, ...]:
    """What the claims and the evidence leave open, most important first."""
    asked = [*_about_gaps(claims), *_about_the_test(claims, evidence, required_test_h), *_about_basis(claims, evidence)]
    return tuple(dict.fromkeys(asked))


def _about_gaps(claims: Sequence[Claim]) -> Iterator[str]:
    if not claims:
        yield "What is the luminaire's lumen maintenance, as a level and hours such as L80B10 50,000 h?"
    for claim in claims:
        if claim.lumen_pct is None and claim.hours is not None:
            yield f"How much light is left after {claim.hours:,.0f} h (L70, L80, L90), and in what share of units?"
        if claim.hours is None:
            yield f"After how many hours is {claim.notation} reached?"
        if claim.calculated:
            yield f"{claim.notation} is given as a calculated life. What is the reported TM-21 value?"


def _about_the_test(claims: Sequence[Claim], evidence: Evidence, required_test_h: float) -> Iterator[str]:
    design = evidence.design
    if not evidence.lm80 and not (design and has_own_led(design)):
        yield "Which LED is it, and may we have its full LM-80 report and the TM-21 calculation?"
    tested_h = [condition.hours[-1] for condition in evidence.lm80.conditions] if evidence.lm80 else []
    known_h = max([evidence.test_h or 0, *tested_h, *(claim.test_h or 0 for claim in claims)])
    if required_test_h > known_h:
        yield f"Was the LED tested for the {required_test_h:,.0f} h that these hours need, and with how many units?"
    elif evidence.units is None and not evidence.lm80:
        yield "How many units were tested, and did any fail?"
    yield "What are the LED's case temperature and current in this luminaire, from an in-situ measurement (ISTMT)?"


def _about_basis(claims: Sequence[Claim], evidence: Evidence) -> Iterator[str]:
    if any(claim.ambient_c is None for claim in claims):
        yield "At what ambient temperature (Tq) does the claim hold?"
    if all(claim.b_pct in (None, 50) for claim in claims):
        yield "Half of the units may be dimmer than a B50 figure says. What is the B10 life?"
    else:
        yield "How was the B figure found? TM-21 projects only the average of the units."
    yield "Is the claim for the LED alone or for the whole luminaire? What are the lens and reflector made of?"
    if evidence.driver and evidence.driver.hours and evidence.driver.failed_pct:
        yield f"Does the driver's life of {evidence.driver.hours:,.0f} h hold at its temperature in this luminaire?"
    else:
        yield "What is the driver's rated life at its temperature in this luminaire, and what share has failed by then?"
    yield "How far does the color shift (Δu′v′) over the claimed life?"
    yield "Does the warranty cover the claimed light level, and for how many hours?"
