"""Design to a target: search currents and LED counts in one housing, and the parts that may vary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from dst import catalog, wording
from dst.arrays import Array
from dst.decisions.changes import current_changes, has_own_led, package_changes
from dst.decisions.life_map import current_range, follows_the_air
from dst.decisions.lives import obstacle
from dst.design import Design
from dst.design.base import Number, Part
from dst.design.schema import NONE
from dst.engine import basis
from dst.engine.inputs import Inputs, column
from dst.engine.luminaire import Luminaire
from dst.engine.operating import operating_point
from dst.engine.optics import PARTS, has_own_optics
from dst.errors import InputError
from dst.models.timeline import HORIZON_H
from dst.projection import Estimate, Projection, project
from dst.sweeps import measure_each

#: The id of the design's own LED or measured material among the choices.
MEASURED = "measured"
MAX_COUNT = 5000
_CURRENTS = 14
_VARIED = ("package", *PARTS)
_NOUNS = {"package": "LED", "lens": "lens", "reflector": "reflector"}


class Target(Part):
    """`flux_lm` when new; then LxBy, and color within `color_shift` where color counts, for `life_h`."""

    flux_lm: Annotated[Number, Field(ge=1, le=1e7)]
    life_h: Annotated[Number, Field(ge=100, le=900_000)] = 60_000.0
    lumen_pct: Annotated[Number, Field(ge=1, le=99.9)] = 80.0
    failed_pct: Annotated[Number, Field(ge=0.1, le=99.9)] = 10.0
    color_shift: Annotated[Number, Field(ge=0.0005, le=0.1)] = 0.007
    count_color: bool | None = None  #: None follows the design's `limits.count_color`

    @property
    def notation(self) -> str:
        """Such as L80B10."""
        return f"L{self.lumen_pct:g}B{self.failed_pct:g}"

    @property
    def color_life(self) -> str:
        """The key of the color life, such as CS7."""
        return f"CS{1000 * self.color_shift:g}"


@dataclass(frozen=True, eq=False)
class Candidate:
    """One design that gives the lumens. A life of `dst.HORIZON_H` means that it is not reached."""

    base: Design = field(repr=False)
    current_ma: float
    count: int
    junction_c: float
    flux_lm: float
    power_w: float
    lumen_life_h: float
    color_life_h: float
    evidence_h: float  #: of the lumen life
    cost: float | None
    target: Target | None = field(default=None, repr=False)

    @property
    def efficacy_lm_per_w(self) -> float:
        """Lumens per watt when new."""
        return self.flux_lm / self.power_w

    @property
    def life_h(self) -> float:
        """The lumen life, or the color life where color counts and it is the shorter."""
        return min(self.lumen_life_h, self.color_life_h if self.base.limits.count_color else HORIZON_H)

    @property
    def design(self) -> Design:
        """The candidate as a design, ready to open."""
        drive = f"{self.count} × {self.current_ma * self.base.strings:g} mA"
        name = f"{drive}, {wording.amount(self.flux_lm, 'lm', 3)}"
        return self.base.changed({"name": name, "led.count": self.count} | current_changes(self.base, self.current_ma))

    @cached_property
    def projection(self) -> Projection:
        """The projection of `design`."""
        return project(self.design)

    @property
    def lives(self) -> tuple[str, str]:
        """The keys of its lumen life and its color life."""
        target = self.target or Target(flux_lm=self.flux_lm)
        return target.notation, target.color_life

    @property
    def estimates(self) -> dict[str, Estimate]:
        """Both lives with their range, basis and evidence limit."""
        return {key: self.projection.estimate(key) for key in self.lives}

    @property
    def chance(self) -> float | None:
        """The share of the draws in which it meets the target."""
        if self.target is None:
            return None
        counted = self.lives if self.base.limits.count_color else self.lives[:1]
        return float(
            np.mean(np.min([self.projection.life_draws(key) for key in counted], axis=0) >= self.target.life_h)
        )

    def to_dict(self) -> dict[str, Any]:
        """Its figures, lives and design as plain values."""
        names = ("current_ma", "count", "junction_c", "flux_lm", "power_w", "efficacy_lm_per_w", "cost", "chance")
        return {name: getattr(self, name) for name in names} | {
            "package_ma": self.current_ma * self.base.strings,
            "estimates": {key: estimate.to_dict() for key, estimate in self.estimates.items()},
            "design": self.design.to_dict(),
        }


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


def own_choice(design: Design, part: str) -> str:
    """The id among `choices` of the design's own `package`, `lens` or `reflector`."""
    if part == "package":
        is_own = has_own_led(design) or design.led.measured_color or design.led.spectrum
        return MEASURED if is_own and not has_own_optics(design) else design.led.package
    return MEASURED if design.get(f"optics.measured_{part}") else design.get(f"optics.{part}") or NONE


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
    candidates = list(_candidates(base, target, options, prices))
    qualifying = [candidate for candidate in candidates if candidate.life_h >= target.life_h]
    best = sorted(_unbeaten(qualifying), key=lambda candidate: (candidate.count, -candidate.life_h))
    nearest = None if best else max(candidates, key=lambda c: (round(c.life_h, -2), -c.count), default=None)
    return Search(
        target=target,
        tried=len(candidates),
        qualifying=len(qualifying),
        best=tuple(best),
        nearest=nearest,
        obstacles=() if best else (*_obstacles(base, target, candidates), *_ways_out(base, target, options)),
        warnings=(*warnings, *_cautions(target, best)),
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


def _candidates(
    base: Design, target: Target, options: Mapping[str, list[str]], prices: Mapping[str, Mapping[str, float]]
) -> Iterator[Candidate]:
    for package in options["package"]:
        is_own = package == own_choice(base, "package") and not has_own_optics(base)
        with_led = base if is_own else base.changed(package_changes(base, package))
        drives: dict[bool, tuple[Array, Array]] = {}
        for materials in product(*(options[part] for part in PARTS)):
            parts = dict(zip(PARTS, materials, strict=True))
            design = with_led.changed(_material_changes(parts))
            # The materials do not change the light when new; only having optics at all does.
            if (design.optics is None) not in drives:
                drives[design.optics is None] = _drive(design, target.flux_lm)
            optics_cost = sum(prices.get(part, {}).get(entry, 0.0) for part, entry in parts.items())
            led_price = prices.get("package", {}).get(package, 0.0)
            for figures in _figures(design, target, *drives[design.optics is None]):
                cost = figures["count"] * led_price + optics_cost if prices else None
                yield Candidate(base=design, cost=cost, target=target, **figures)


def _material_changes(parts: Mapping[str, str]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for part, entry in parts.items():
        if entry not in (MEASURED, NONE):
            changes |= {f"optics.{part}": entry, f"optics.measured_{part}": None}
    return changes


def _figures(design: Design, target: Target, currents_ma: Array, counts: Array) -> Iterator[dict[str, Any]]:
    """The fields of a `Candidate` for each drive that is possible and within what the LED's data covers."""
    names = ("junction_c", "flux_lm", "power_w", "lumen_life_h", "color_life_h", "evidence_h")

    def measure(model: Luminaire) -> tuple[Array, ...]:
        lumen_h = model.lxby_h(model.lumen_limit, target.failed_pct / 100)
        return (
            column(model.led.tested & ~model.impossible),
            model.hottest(model.running.junction_c),
            model.point.flux_lm,
            model.point.power_w,
            lumen_h,
            model.color_limit_h,
            basis.support(model, target.notation, lumen_h)[1],
        )

    if not len(counts):
        return
    drives = [current_changes(design, current_ma) for current_ma in currents_ma.tolist()]
    varied = {path: [drive[path] for drive in drives] for path in drives[0]} | {"led.count": counts.tolist()}
    rows = np.column_stack([currents_ma, counts, *measure_each(design, varied, measure)]).tolist()
    for current_ma, count, works, *figures in rows:
        if works:
            yield {"current_ma": current_ma, "count": int(count), **dict(zip(names, figures, strict=True))}


def _currents_ma(design: Design) -> Array:
    """Round currents over the LED's range, and the design's own. An LED tested at one current may run below it."""
    (low_ma, high_ma), own_ma = current_range(design), design.led.current_ma
    low_ma = max(min(own_ma, high_ma / 3 if low_ma == high_ma else low_ma), 0.1)
    high_ma = max(min(high_ma, design.get("led.datasheet.max_ma") or high_ma, 10_000), low_ma)
    rounded = [
        wording.significant(ma * design.strings, 2) / design.strings for ma in np.geomspace(low_ma, high_ma, _CURRENTS)
    ]
    return np.unique(np.clip([*rounded, own_ma], low_ma, high_ma).round(6))


def _drive(design: Design, flux_lm: float) -> tuple[Array, Array]:
    """Currents over the LED's range, each with the fewest LEDs that give `flux_lm`.

    More LEDs than that would only run hotter in the same housing, and lose on every count.
    """
    currents_ma = column(_currents_ma(design))
    counts = np.ones_like(currents_ma)
    for _ in range(60):  # each LED gives less as the others warm it, so the count creeps up to its answer
        point = operating_point(Inputs(design, {"led.current_ma": currents_ma, "led.count": counts}))
        needed = np.minimum(np.maximum(counts, np.ceil(counts * flux_lm / point.flux_lm)), MAX_COUNT)
        if np.array_equal(needed, counts):
            break
        counts = needed
    works = point.flux_lm >= flux_lm
    return currents_ma[works], counts[works]


def _unbeaten(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Those that no other equals or beats on count, efficacy, life and cost. Of exact equals, the first stays."""
    scores = np.array([(c.count, -c.efficacy_lm_per_w, -round(c.life_h), c.cost or 0.0) for c in candidates]).reshape(
        -1, 4
    )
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
        helps = [
            labels[entry]
            for entry in labels
            if entry not in (*options[part], NONE)
            and any(found.life_h >= target.life_h for found in _candidates(base, target, _with(base, part, entry), {}))
        ]
        if helps:
            yield f"Another {_NOUNS[part]} would meet the target: {'; '.join(helps)}."


def _with(base: Design, part: str, entry: str) -> dict[str, list[str]]:
    return {other: [own_choice(base, other)] for other in _VARIED} | {part: [entry]}


def _cautions(target: Target, best: Sequence[Candidate]) -> Iterator[str]:
    if not best:
        return
    first = best[0].projection
    for key in best[0].lives if target.count_color else best[0].lives[:1]:
        if (evidence_h := first.estimate(key).evidence_h) < target.life_h:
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
