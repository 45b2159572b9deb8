"""Design to a target: search currents and LED counts in one housing, and the parts that may vary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dst import catalog, wording
from dst.arguments import checked
from dst.decisions.candidates import MAX_COUNT, MEASURED, Candidate, Target, candidates_for, own_choice
from dst.decisions.life_map import air_limits_c, follows_the_air
from dst.decisions.lives import obstacle, outlasts_evidence
from dst.decisions.what_if import moved
from dst.design import Design
from dst.design.schema import NONE
from dst.engine.optics import PARTS
from dst.errors import InputError
from dst.models.timeline import HORIZON_H
from dst.projection import project

__all__ = ["MAX_COUNT", "MEASURED", "Candidate", "Search", "Target", "choices", "own_choice", "search"]

_VARIED = ("package", *PARTS)
_COOLER_K = (10, 20)
_NOUNS = {"package": "LED", "lens": "lens", "reflector": "reflector"}


@dataclass(frozen=True, eq=False)
class Search:
    """`best` holds the qualifying designs that no other beats on every count, the fewest LEDs first."""

    target: Target
    tried: int
    qualifying: int
    best: tuple[Candidate, ...] = field(repr=False)
    nearest: Candidate | None  #: when none qualifies, the longest-lived that gives the lumens
    obstacles: tuple[str, ...]  #: when none qualifies, why
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values."""
        return {
            "target": self.target.model_dump(),
            "tried": self.tried,
            "qualifying": self.qualifying,
            "best": [candidate.to_dict() for candidate in self.best],
            "nearest": self.nearest.to_dict() if self.nearest else None,
            "obstacles": list(self.obstacles),
            "warnings": list(self.warnings),
        }


def choices(design: Design, part: str) -> dict[str, str]:
    """What the search can try as `package`, `lens` or `reflector`, as id to label."""
    options, own = catalog.builtin().labels(part), own_choice(design, part)
    if own == NONE:
        return {NONE: f"No {part}", **options}
    if own != MEASURED:
        return options
    if measured := design.get("led.measured" if part == "package" else f"optics.measured_{part}"):
        return {MEASURED: f"{measured.name} (measured)", **options}
    return {MEASURED: design.get("led.datasheet.name") or "Your LED", **options}


@checked
def search(
    design: Design,
    target: Target,
    allowed: Mapping[str, Sequence[str]] | None = None,
    prices: Mapping[str, Mapping[str, float]] | None = None,
) -> Search:
    """Vary the current and the LED count, and keep the rest of the design but for the parts in `allowed`.

    `allowed` and `prices` go by `package`, `lens` and `reflector`, then by the ids of `choices`. A package's price
    is per LED. A design whose LED temperature is typed in gets the heat sink that leads to that temperature.

    >>> from dst import load_design
    >>> found = search(load_design("examples/designs/troffer.toml"), Target(flux_lm=3000, life_h=20_000))
    >>> found.best[0].flux_lm >= 3000 and found.best[0].life_h >= 20_000
    True
    """
    allowed, warnings = dict(allowed or {}), list[str]()
    prices = {part: dict(priced) for part, priced in (prices or {}).items() if priced}
    if unknown := [part for part in (*allowed, *prices) if part not in _VARIED]:
        raise InputError(f'The search cannot vary "{unknown[0]}". Choose from: {", ".join(_VARIED)}.')
    if target.count_color is None:
        target = target.model_copy(update={"count_color": design.limits.count_color})
    options = {part: _options(design, part, allowed.get(part), prices, warnings) for part in _VARIED}
    base = _in_its_housing(design, target)
    candidates = list(candidates_for(base, target, options, prices))
    qualifying = [candidate for candidate in candidates if candidate.life_h >= target.life_h]
    best = sorted(_unbeaten(qualifying), key=lambda candidate: (candidate.count, -candidate.life_h))
    nearest = None if best else max(candidates, key=lambda c: (round(c.life_h, -2), -c.count), default=None)
    obstacles: list[str] = []
    if not best:
        obstacles += _obstacles(base, target, candidates)
        obstacles += [*_ways_out(base, target, options), *_cooling(base, target, options)]
    return Search(
        target=target,
        tried=len(candidates),
        qualifying=len(qualifying),
        best=tuple(best),
        nearest=nearest,
        obstacles=tuple(obstacles),
        warnings=(*warnings, *_own_design_left_out(base, target, best), *_cautions(target, best)),
    )


def _in_its_housing(design: Design, target: Target) -> Design:
    """The design with the target's limits, and temperatures that follow the LEDs' heat."""
    now = project(design)
    has_sink = follows_the_air(design) or design.get("thermal.sink_k_per_w") is not None
    limits = {"lumen_pct": target.lumen_pct, "color_shift": target.color_shift, "count_color": target.count_color}
    unpinned = {"led.junction_c": None, "led.case_c": None, "limits": limits}
    return design.changed(now.held_test() | ({} if has_sink else now.matching_sink()) | unpinned)


def _options(
    design: Design,
    part: str,
    allowed: Sequence[str] | None,
    prices: Mapping[str, Mapping[str, float]],
    warnings: list[str],
) -> list[str]:
    labels = choices(design, part)
    if allowed is None:
        allowed = [own_choice(design, part)]
    if unknown := [entry for entry in allowed if entry not in labels]:
        raise InputError(f'"{unknown[0]}" is not a {part} that the search can try. Choose from: {", ".join(labels)}.')
    if part in prices:
        if not all(0 <= price < 1e9 for price in prices[part].values()):
            raise InputError(f"Each {part} price must be a number, 0 or more.")
        if unpriced := [labels[entry] for entry in allowed if entry not in prices[part] and entry != NONE]:
            warnings.append(f"Left out for want of a price: {'; '.join(unpriced)}.")
        allowed = [entry for entry in allowed if entry in prices[part] or entry == NONE]
    if not allowed:
        raise InputError(f"Choose at least one {part} to search{', and give it a price' if part in prices else ''}.")
    return sorted(allowed, key=lambda entry: entry != own_choice(design, part))  # of equals, the first stays


def _unbeaten(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Those that no other equals or beats on count, efficacy, life and cost. Of exact equals, the first stays."""
    lower_is_better = [(c.count, -c.efficacy_lm_per_w, -round(c.life_h), c.cost or 0.0) for c in candidates]
    scores = np.reshape(lower_is_better, (-1, 4))
    kept: list[int] = []
    for index in np.lexsort(scores.T[::-1]):  # whatever beats a candidate sorts before it
        if not (scores[kept] <= scores[index]).all(axis=1).any():
            kept.append(index)
    return [candidates[index] for index in kept]


def _obstacles(base: Design, target: Target, candidates: Sequence[Candidate]) -> Iterator[str]:
    if not candidates:
        yield (
            f"Heat stands in the way: in this housing, no number of these LEDs up to {MAX_COUNT:,} gives "
            f"{target.flux_lm:,.0f} lm with every part within its rating and the LED within the range that its data "
            "covers. Use a better heat sink or fewer lumens."
        )
        yield from project(base).impossible
        return
    brightest = max(candidates, key=lambda candidate: candidate.lumen_life_h)
    truest = max(candidates, key=lambda candidate: candidate.color_life_h)
    color_falls_short = target.count_color and truest.color_life_h < target.life_h
    if brightest.lumen_life_h < target.life_h:
        yield (
            f"Lumen depreciation stands in the way: the longest {target.notation} at these lumens is "
            f"{wording.hours(brightest.lumen_life_h)}. {obstacle(brightest.projection, target.notation)}"
        )
    elif not color_falls_short:
        yield "Some designs keep their lumens long enough and others their color, but none both. Try a better heat sink."
    if color_falls_short:
        yield (
            f"Color stands in the way: the longest time within {target.color_shift:g} is "
            f"{wording.hours(truest.color_life_h)}. {obstacle(truest.projection, target.color_life)}"
        )


def _ways_out(base: Design, target: Target, options: Mapping[str, list[str]]) -> Iterator[str]:
    """Each part that would meet the target if it alone were also allowed to vary."""
    for part in _VARIED:
        if options[part] == [NONE]:
            continue
        labels = choices(base, part)
        untried = [entry for entry in labels if entry not in (*options[part], NONE)]
        if helps := [labels[entry] for entry in untried if _can_meet(base, target, _with(base, part, entry))]:
            yield f"Another {_NOUNS[part]} would meet the target: {'; '.join(helps)}."


def _cooling(base: Design, target: Target, options: Mapping[str, list[str]]) -> Iterator[str]:
    """The least cooling of the whole luminaire with which the same parts meet the target."""
    for cooler_k in _COOLER_K:
        air_c = base.get("thermal.ambient_c") - cooler_k
        if air_c < air_limits_c(base)[0]:
            return
        if _can_meet(moved(base, "ambient", air_c), target, options):
            yield f"Running {cooler_k} K cooler, in a better housing or in cooler air, would meet the target."
            return


def _can_meet(base: Design, target: Target, options: Mapping[str, list[str]]) -> bool:
    return any(candidate.life_h >= target.life_h for candidate in candidates_for(base, target, options, {}))


def _with(base: Design, part: str, entry: str) -> dict[str, list[str]]:
    return {other: [own_choice(base, other)] for other in _VARIED} | {part: [entry]}


def _own_design_left_out(base: Design, target: Target, best: Sequence[Candidate]) -> Iterator[str]:
    """Why the design itself is not listed, where it seems to meet the target with fewer LEDs than any that is."""
    if best and best[0].count <= base.led.count:
        return
    own = project(base)
    if own.new is None or own.impossible or own.new.flux_lm < target.flux_lm or own.model.led.tested.all():
        return
    if (own.life(target.notation) or HORIZON_H) >= target.life_h:
        yield (
            f"Your own design reaches {target.notation} {target.life_h:,.0f} h with {base.led.count:,} LEDs, but only by "
            "extrapolation. It runs the LED above its tests, so the search leaves it out."
        )


def _cautions(target: Target, best: Sequence[Candidate]) -> Iterator[str]:
    if not best:
        return
    first = best[0].projection
    for key in best[0].lives if target.count_color else best[0].lives[:1]:
        if outlasts_evidence(target.life_h, evidence_h := first.estimate(key).evidence_h):
            yield (
                f"The evidence for the first design's {key} ends at {wording.hours(evidence_h, 3)}, so the target "
                "cannot be claimed from it."
            )
    driver_h = first.life(f"driver_B{target.failed_pct:g}")
    if driver_h is not None and driver_h < target.life_h:
        yield (
            f"{target.notation} counts only gradual loss. With this driver, {target.failed_pct:g} % of the "
            f"luminaires go dark by {wording.hours(driver_h)}, before the target."
        )
