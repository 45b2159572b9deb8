"""The Design page's key figures and its target, in words for every stop of a slider."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dst import wording
from dst.arrays import Array
from dst.decisions.what_if import Outcomes, Slider, chart_lives, stretches
from dst.design import Design
from dst.models.timeline import HORIZON_H, is_beyond
from dst.projection import LIVES, Projection
from dst.report.design_words import interval_text

_NAMES = {"system_B50": "Median life", "system_B10": "B10 life", "driver_B10": "Driver B10"}
_MEANINGS = {
    "system_B50": "Half of the luminaires have failed, of any cause that the design counts.",
    "system_B10": "1 in 10 luminaires has failed, of any cause that the design counts.",
    "driver_B10": "1 in 10 luminaires has gone dark.",
    "constant_light": "The current can rise no further, and the light begins to fall.",
}
_NARROWLY = 0.95  # a life this near may be shown rounded up to the target


@dataclass(frozen=True)
class Target:
    """The life that the designer wants to reach: any key that `Projection.estimate` takes, and its hours."""

    life: str = "L80B50"
    hours: float = 50_000.0

    def choices(self) -> dict[str, str]:
        """The lives to pick from, by key."""
        return {key: _NAMES.get(key, key) for key in (*LIVES, self.life)}


@dataclass(frozen=True)
class KeyFigure:
    """One figure's texts, each a list with an entry for every stop."""

    value: list[str]
    change: list[str]  #: from the start
    notes: list[list[str]] | None = None  #: two lines, for a figure whose notes need no range


def key_lives(design: Design, target: Target) -> list[str]:
    """The four lives among the key figures, the target first."""
    wanted = [target.life, "system_B10"]
    if design.get("control.constant_light_max_ma"):
        wanted.append("constant_light")
    wanted.append(chart_lives(design)["color"])
    if design.driver:
        wanted.append("driver_B10")
    return list(dict.fromkeys([*wanted, "system_B50", "L90B50"]))[:4]


def _name_and_meaning(design: Design, key: str) -> tuple[str, str]:
    if key.startswith("CS"):
        meaning = f"The color of the median luminaire has shifted by {float(key[2:]) / 1000:g} in Δu′v′."
        return f"Color, {key}" if design.limits.count_color else f"Color, {key} (not counted)", meaning
    if key.startswith("L"):
        level, _, share = key[1:].partition("B")
        return key, f"{share or 50} % of the luminaires are below {level} % of their initial lumens."
    return ("Constant light until" if key == "constant_light" else _NAMES.get(key, key)), _MEANINGS.get(key, "")


def _life_notes(projection: Projection, key: str) -> list[str]:
    estimate = projection.estimate(key)
    return [interval_text(estimate.low_h, estimate.high_h), _footing(estimate.basis, estimate.evidence_h)]


def _footing(basis: str, evidence_h: float) -> str:
    if evidence_h >= HORIZON_H:
        return basis
    return f"{basis}, evidence to {wording.hours(evidence_h)}" if evidence_h else f"{basis}, no evidence"


def figure_headings(projection: Projection, target: Target) -> list[dict[str, object]]:
    """Each key figure's name and meaning, and the two lines under it that hold for this design alone."""
    design, band = projection.design, projection.band(target.hours)
    headings = [(*_name_and_meaning(design, key), _life_notes(projection, key)) for key in key_lives(design, target)]
    low, high = (100 * end.lumen_maintenance.item() for end in (band.low, band.high))
    rests_on, evidence_h = projection.support(chart_lives(design)["lumen"], target.hours)
    notes = [f"{low:.0f} to {high:.0f} % at {target.hours:,.0f} h", _footing(rests_on, evidence_h)]
    headings.insert(1, ("Lumen maintenance", f"Of the median luminaire, at {target.hours:,.0f} h.", notes))
    if projection.new:
        headings.append(("Initial lumens", "Of the whole luminaire, undimmed.", ["", ""]))
    if projection.impossible:
        headings = [(name, meaning, ["not to be relied on", ""]) for name, meaning, _ in headings]
    return [{"name": name, "meaning": meaning, "notes": notes} for name, meaning, notes in headings]


def _change(amount: float, unit: str, decimals: int = 0) -> str:
    shown = round(abs(amount), decimals)
    return f"{'▲' if amount > 0 else '▼'}{shown:,.{decimals}f}{unit}" if shown else ""


def _relative(values: Array, start: float, never: float = math.inf) -> list[str]:
    def change(value: float) -> str:
        if max(value, start) >= never or start <= 0:
            return "" if value == start else "▲" if value > start else "▼"
        return f"▲{value / start:,.0f}×" if value >= 10 * start else _change(100 * (value / start - 1), "%")

    return [change(value) for value in values.tolist()]


def _life_figure(results: Outcomes, start: Outcomes, key: str) -> KeyFigure:
    def text(life_h: float, evidence_h: float, at_least: bool) -> str:
        if life_h >= HORIZON_H:
            return "not reached"
        return f"{'>' if at_least else ''}{wording.hours(life_h)}{'*' if is_beyond(life_h, evidence_h) else ''}"

    columns = (results.life_h[key].tolist(), results.evidence_h[key].tolist(), results.at_least[key].tolist())
    changes = _relative(results.life_h[key], start.life_h[key].item(), HORIZON_H)
    return KeyFigure([text(*row) for row in zip(*columns, strict=True)], changes)


def key_figures(results: Outcomes, start: Outcomes, lives: Sequence[str], with_output: bool) -> list[KeyFigure]:
    """The figures of `figure_headings`, at every stop."""
    figures = [_life_figure(results, start, key) for key in lives]
    kept_pct, start_pct = (100 * results.lumen_maintenance).tolist(), 100 * start.lumen_maintenance.item()
    stars = ["*" if beyond else "" for beyond in results.aged_beyond_evidence]
    values = [f"{pct:.1f} %{star}" for pct, star in zip(kept_pct, stars, strict=True)]
    figures.insert(1, KeyFigure(values, [_change(pct - start_pct, "", 1) for pct in kept_pct]))
    if with_output:
        flux_lm, power_w = results.flux_lm.tolist(), results.power_w.tolist()
        more_power = _relative(results.power_w, start.power_w.item())
        notes = [
            [
                f"{wording.amount(watts, 'W', 3)} {more}".strip()
                for watts, more in zip(power_w, more_power, strict=True)
            ],
            [wording.amount(lumens / watts, "lm/W", 3) for lumens, watts in zip(flux_lm, power_w, strict=True)],
        ]
        values = [wording.amount(lumens, "lm", 3) for lumens in flux_lm]
        figures.append(KeyFigure(values, _relative(results.flux_lm, start.flux_lm.item()), notes))
    return figures


def _misses(results: Outcomes, target: Target) -> NDArray[np.bool_]:
    return np.array([is_beyond(target.hours, life_h) for life_h in results.life_h[target.life].tolist()])


def verdicts(results: Outcomes, target: Target) -> list[str]:
    """Whether the best estimate meets the target, at every stop."""

    def verdict(stop: int, missed: bool) -> str:
        if results.impossible[stop]:
            return "No answer: impossible as given"
        if not missed:
            is_unproven = is_beyond(target.hours, results.evidence_h[target.life][stop])
            return "Met, but beyond the evidence" if is_unproven else "Met by the best estimate"
        if results.at_least[target.life][stop]:
            return "Not shown by the data"
        return "Narrowly missed" if results.life_h[target.life][stop] > _NARROWLY * target.hours else "Missed"

    return [verdict(stop, missed) for stop, missed in enumerate(_misses(results, target).tolist())]


def lost_stretches(slider: Slider, results: Outcomes, target: Target) -> list[tuple[float, float]]:
    """The parts of the slider's track on which a possible design misses the target."""
    return stretches(slider, _misses(results, target) & ~results.impossible)


def track_note(slider: Slider, results: Outcomes, target: Target, unit: str) -> str:
    """The marks on the track, in words."""
    if not any(np.ptp(values) for values in (*results.life_h.values(), results.flux_lm)):
        return "Changes nothing while the temperatures are fixed"
    met = stretches(slider, ~_misses(results, target) & ~results.impossible)
    if not met:
        return "Impossible all along" if results.impossible.all() else "Target missed all along"
    if len(met) > 1:
        return "Target missed where hatched"
    (low, high), lost = met[0], lost_stretches(slider, results, target)
    if lost and lost[0][0] < low:
        return f"Target met from {low:,g} to {high:,g} {unit}"
    if high == slider.high:
        return "Target met all along"
    return f"Target met up to {high:,g} {unit}" if lost else f"Target met; impossible past {high:,g} {unit}"
