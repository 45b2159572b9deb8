"""What optics, color and the driver do to a claim that is about the LED alone."""

import math
from dataclasses import dataclass, replace

from dst.decisions.claims.aging import Outages, outages_of
from dst.design import Design, example_designs
from dst.engine.inputs import Inputs
from dst.engine.luminaire import Luminaire
from dst.models.timeline import first_crossing
from dst.projection import Estimate, life_or_none, project
from dst.readers.claims import Claim, DriverRating

_TYPICAL_DESIGN = "troffer"


@dataclass(frozen=True)
class LuminaireEffect:
    """The hours until the claim's share of luminaires fails in each way. None is never, or a part that is absent."""

    design: Design
    illustration: bool  #: an LED exactly as claimed in an example luminaire, since the real one is not known
    led_h: float | None
    with_optics_h: float | None
    color_h: float | None
    driver_h: float | None
    all_causes_h: float | None
    evidence_h: float


def luminaire_effect(claim: Claim, design: Design | None, driver: DriverRating | None = None) -> LuminaireEffect | None:
    """The lives in `design`, or in an example luminaire when it has no optics or driver. None for half a claim.

    The example takes the maker's own driver life or C figure, where one is stated.
    """
    if claim.lumen_pct is None or claim.b_pct is None or claim.hours is None:
        return None
    level, failed = claim.lumen_pct / 100, claim.b_pct / 100
    own = design if design and (design.optics or design.driver) else None
    design = own or _as_claimed(level, claim.hours, outages_of([claim], driver))
    projection = project(design)
    model = replace(projection.model.derated(0.0), lumen_limit=level)
    lives = (
        Luminaire.build(Inputs(design.changed({"optics": None}))).derated(0.0).lxby_h(level, failed),
        model.lxby_h(level, failed),
        first_crossing(lambda t: 1 - model.survivals(t)[1] - failed),
        model.driver_life_h(failed),
        model.system_life_h(failed),
    )
    led_h, optics_h, color_h, driver_h, all_h = (life_or_none(life.item()) for life in lives)
    return LuminaireEffect(
        design=design,
        illustration=own is None,
        led_h=led_h,
        with_optics_h=optics_h,
        color_h=color_h,
        driver_h=driver_h,
        all_causes_h=all_h,
        evidence_h=projection.evidence_h,
    )


def estimates_of(effect: LuminaireEffect, claim: Claim) -> dict[str, Estimate]:
    """The lives of `effect` with their ranges and bases: led, optics, color, driver and all."""
    design = effect.design.changed(
        {"led.derating": "mean", "limits.lumen_pct": min(max(claim.lumen_pct or 0, 1), 99.9)}
    )
    whole, share = project(design), f"B{claim.b_pct:.6f}"
    lumen = f"L{claim.lumen_pct:.6f}{share}"
    median = whole.estimate(f"CS{1000 * design.limits.color_shift:.6f}")
    # Color lives are lognormal, so another share's life, and its range, are the median's times one factor.
    factor = effect.color_h / median.hours if effect.color_h and median.hours else 1.0
    low_h, high_h = (end and end * factor for end in (median.low_h, median.high_h))
    return {
        "led": project(design.changed({"optics": None})).estimate(lumen),
        "optics": whole.estimate(lumen),
        "color": replace(median, hours=effect.color_h, low_h=low_h, high_h=high_h),
        "driver": whole.estimate(f"driver_{share}"),
        "all": whole.estimate(f"system_{share}"),
    }


def _as_claimed(level: float, hours: float, outages: tuple[Outages, ...]) -> Design:
    alpha_per_h = min(-math.log(level) / hours, 1.0)
    condition = {"alpha_per_h": alpha_per_h, "test_h": hours, "cap_h": hours, "unit_sd_per_h": 0.0}
    led = {"name": "LED as claimed", "method": "published", "conditions": [condition]}
    changes: dict[str, object] = {"led.measured": led, "led.quoted": None, "overrides.led.alpha_floor_per_h": 0.0}
    changes["limits.count_color"] = True
    if worst := min(outages, key=lambda stated: float(stated.survival(hours)), default=None):
        rating = {"rated_life_h": worst.hours, "rated_failures_pct": min(max(100 * worst.failed, 0.001), 99)}
        changes["driver"] = rating | ({"shape": 1.0} if worst.steady else {})
    return example_designs()[_TYPICAL_DESIGN].changed(changes)
