"""What the decisions share: the key of any life, what holds it back, and how often one design beats another."""

import numpy as np

from dst import estimates, wording
from dst.arrays import Array
from dst.design import Design
from dst.engine.lives import life_kind
from dst.projection import Projection

__all__ = ["CLEAR_LEAD", "TIE", "has_life", "life_key", "life_kind", "middle_range", "obstacle", "share_ahead"]

#: Results closer than this are a tie: the model cannot tell them apart.
TIE = 0.02
#: The share of the paired draws that a design must win to be named the better one.
CLEAR_LEAD = 0.75
#: The solver stops a little above a flat zone, where the life ties with the best.
_SAME_C = 3.0
_CAUSES = {"lumen": "lumen depreciation", "color": "color shift", "driver": "the driver"}


def life_key(text: str) -> str:
    """A life as the results spell it. Raises `InputError` for text that names none.

    >>> life_key("l85 b20"), life_key("L90")
    ('L85B20', 'L90B50')
    """
    kind = life_kind(text)
    if kind.cause == "lumen":
        return f"L{100 * kind.level:g}B{100 * kind.failed:g}"
    if kind.cause == "color":
        return f"CS{1000 * kind.level:g}"
    return f"{kind.cause}_B{100 * kind.failed:g}" if kind.cause in ("driver", "system") else kind.cause


def has_life(design: Design, life: str) -> bool:
    """Whether the design has the part that `life` is about: a driver, or constant light output."""
    cause = life_kind(life).cause
    if cause == "constant_light":
        return design.get("control.constant_light_max_ma") is not None
    return cause != "driver" or design.driver is not None


def middle_range(draws: Array, expected: float) -> tuple[float, float]:
    """The middle 90 % of the draws, stretched where needed to hold the expected value."""
    low, high = estimates.middle_range(np.ravel(draws), expected)
    return float(low), float(high)


def share_ahead(draws: Array, rival: Array, tie: float = TIE) -> float:
    """The share of the paired draws in which `draws` is the greater by more than a tie."""
    return float(np.mean(draws > rival * (1 + tie)))


def obstacle(projection: Projection, life: str) -> str:
    """The part that ends `life` in this design, in a sentence or two."""
    kind, model = life_kind(life), projection.model
    hours = np.maximum(kind(model), 1.0)
    cause, lead = kind.cause, ""
    if cause == "system":
        shares = dict(zip(_CAUSES, model.failure_shares(hours, kind.failed).ravel().tolist(), strict=True))
        cause = max(shares, key=shares.__getitem__)
        lead = f"{wording.percent(shares[cause])} of those failures come from {_CAUSES[cause]}. "
    if cause == "driver":
        return lead + _driver_obstacle(projection, hours)
    if cause == "color":
        by_led = np.hypot(*model.led_color(hours)).item()
        by_optics = np.hypot(model.optics.du(hours), model.optics.dv(hours)).item()
        return lead + (
            "The LED's own color shift sets it." if by_led >= by_optics else "The optics' yellowing sets it."
        )
    return lead + _lumen_obstacle(projection, hours)


def _driver_obstacle(projection: Projection, hours: Array) -> str:
    hazards = {cause: hazard.item() for cause, hazard in projection.model.driver.hazards(hours).items()}
    return {
        "random": "The driver's failure rate sets it, and that is taken to be the same at any temperature.",
        "capacitor": "The driver's capacitor sets it.",
        "wear-out": "The driver's wear-out sets it.",
    }[max(hazards, key=hazards.__getitem__)]


def _lumen_obstacle(projection: Projection, hours: Array) -> str:
    model = projection.model
    losses = [-np.log(kept.item()) for kept in model.flux_factors(hours)]
    part, loss = max(zip(("LED", "lens", "reflector"), losses, strict=True), key=lambda pair: pair[1])
    sentence = f"The {part} causes {wording.percent(loss / max(sum(losses), 1e-12))} of the lumen loss."
    if part != "LED":
        return sentence
    if np.all(model.alpha_per_h <= np.multiply(model.led.floor_per_h, 1 + 1e-9)):
        sentence += " Its decay is at the slowest rate that TM-21 lets anyone claim."
    elif (coolest_c := _coolest_test_c(projection.design)) is not None and projection.case_c <= coolest_c + _SAME_C:
        sentence += (
            f" TM-21 gives no credit for a case below the coolest test, {coolest_c:g} °C, so more cooling gains little."
        )
    if model.led.is_generic:
        sentence += " A generic LED has a wide spread, which the LED's own TM-21 result would narrow."
    return sentence


def _coolest_test_c(design: Design) -> float | None:
    tests = design.led.measured.conditions if design.led.measured else design.led.quoted or ()
    return min((test.case_c for test in tests if test.case_c is not None), default=None)


def outlasts_evidence(hours: float, evidence_h: float) -> bool:
    """Whether a target lies beyond the end of the evidence, as that is shown: to three figures."""
    return hours > max(evidence_h, wording.significant(evidence_h, 3))


def pinned_in_profile(design: Design, part: str) -> str:
    """What a set temperature of the `part`, "case" or "junction", means for a design with several steps."""
    if design.get("thermal.in_situ"):
        return f"The {part} temperature is that of the profile's hottest step, and the other steps stay cooler."
    return f"The {part} is held at one temperature in every step of the profile, the dimmed and the cold ones too."
