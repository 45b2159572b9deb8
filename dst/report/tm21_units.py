"""The spread between the units of one test condition, in words and tables."""

from collections.abc import Sequence
from typing import Any

from dst import wording
from dst.fitting.tm21 import LEVELS_PCT, UnitSpread
from dst.report.blocks import Table

_B_PCTS = (50, 10)


def rate_text(per_h: float) -> str:
    """A decay rate as TM-21 reports print it, such as '3.728e-6'."""
    mantissa, exponent = f"{per_h:.3e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def spread_sentence(spread: UnitSpread, lumen_pct: float = 70) -> str:
    """How far the units differ, and the weakest of them."""
    mean_pct = 1e5 * spread.alpha_per_h.mean()
    text = (
        f"The {len(spread.unit_ids)} units {'lose' if mean_pct >= 0 else 'gain'} {abs(mean_pct):.2f} % per 1,000 h on "
        f"average, with a standard deviation of {1e5 * spread.sd_per_h:.2f} %."
    )
    if spread.result.floored:
        text += (
            " That is a slower decay than TM-21-21 allows, so LxBy and each unit's life add the same extra decay to "
            f"every unit, which brings the mean to {1e5 * spread.result.alpha_per_h:.2f} %."
        )
    lives = zip(spread.unit_lives_h(lumen_pct), spread.unit_ids, strict=True)
    if ending := [(life_h, name) for life_h, name in lives if life_h is not None]:
        life_h, name = min(ending)
        beyond = ", which is beyond the evidence" if life_h > spread.result.evidence_h else ""
        text += f" The weakest, unit {name}, reaches L{lumen_pct:g} at {wording.hours(life_h)}{beyond}."
    if count := len(spread.weak_units):
        text += (
            f" {count} of them {'decays' if count == 1 else 'decay'} far faster than the rest, so LxBy, which takes "
            "the spread as a bell curve, may be too hopeful about the first failures."
        )
    return text


def lxby_table(
    spread: UnitSpread, levels_pct: Sequence[float] = LEVELS_PCT, b_pcts: Sequence[float] = _B_PCTS
) -> Table:
    """LxBy with its confidence interval, beside TM-21's figure for the mean."""
    result, rows = spread.result, []
    for pct in levels_pct:
        for life in (spread.life(pct, b_pct) for b_pct in b_pcts):
            best, low, high = (_starred(h, result.evidence_h) for h in (life.life_h, life.low_h, life.high_h))
            interval = f"{low} to {high}"
            if life.high_h is None:
                interval = low if life.low_h is None else f"{low} or more"
            rows.append((life.name, best, interval, result.life(pct).reported))
    title = f"From the single units at {result.label}: not TM-21 figures (* beyond the evidence)"
    return Table(title, ("Life", "Estimate", "90 % confidence interval", "Reported, from the mean"), rows)


def units_table(spread: UnitSpread, lumen_pct: float = 70) -> Table:
    """Each unit's own fit, fastest decay first."""
    result, lives = spread.result, spread.unit_lives_h(lumen_pct)
    rows = [
        (
            spread.unit_ids[index],
            rate_text(spread.alpha_per_h[index]),
            wording.percent(result.series.by_unit[index, -1], 1),
            _starred(lives[index], result.evidence_h, 3),
        )
        for index in (-spread.alpha_per_h).argsort()
    ]
    columns = ("Unit", "α (per h)", f"Lumen maintenance at {result.test_h:,.0f} h", f"Calculated L{lumen_pct:g}")
    floor = "; the lives include TM-21-21's floor" if result.floored else ""
    return Table(f"Each unit at {result.label} (* beyond the evidence{floor})", columns, rows)


def spread_to_dict(spread: UnitSpread) -> dict[str, Any]:
    """The `per_unit` entry of `dst tm21 --json`."""
    units = zip(spread.unit_ids, spread.alpha_per_h.tolist(), spread.unit_lives_h(70), strict=True)
    lives = [spread.life(pct, b_pct) for pct in LEVELS_PCT for b_pct in _B_PCTS]
    return {
        "alpha_sd_per_h": spread.sd_per_h,
        "weak_units": list(spread.weak_units),
        **{life.name: {"life_h": life.life_h, "low_h": life.low_h, "high_h": life.high_h} for life in lives},
        "units": [{"unit": name, "alpha_per_h": alpha, "L70_h": life_h} for name, alpha, life_h in units],
    }


def _starred(life_h: float | None, evidence_h: float, digits: int = 2) -> str:
    return wording.hours(life_h, digits) + ("*" if (life_h or 0) > evidence_h else "")
