"""The designs that a search tries: each choice of parts at each current, with the fewest LEDs that give the lumens."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from dst import wording
from dst.arrays import Array
from dst.decisions.changes import current_changes, has_own_led, package_changes
from dst.decisions.life_map import current_range
from dst.design import Design
from dst.design.base import Number, Part
from dst.design.schema import NONE
from dst.engine import basis
from dst.engine.inputs import Inputs, column
from dst.engine.luminaire import Luminaire
from dst.engine.operating import operating_point
from dst.engine.optics import PARTS, has_own_optics
from dst.models.timeline import HORIZON_H
from dst.projection import Estimate, Projection, project
from dst.sweeps import measure_each

#: The id of the design's own LED or measured material among the choices.
MEASURED = "measured"
MAX_COUNT = 5000
_CURRENTS = 14


class Target(Part):
    """`flux_lm` initial lumens; then LxBy, and color within `color_shift` (Δu′v′) where it counts, for `life_h` hours.

    >>> Target(flux_lm=4000, life_h=50_000, lumen_pct=90, failed_pct=50).notation
    'L90B50'
    """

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


def own_choice(design: Design, part: str) -> str:
    """The id among `choices` of the design's own `package`, `lens` or `reflector`."""
    if part == "package":
        is_own = has_own_led(design) or design.led.measured_color or design.led.spectrum
        return MEASURED if is_own and not has_own_optics(design) else design.led.package
    return MEASURED if design.get(f"optics.measured_{part}") else design.get(f"optics.{part}") or NONE


def candidates_for(
    base: Design, target: Target, options: Mapping[str, list[str]], prices: Mapping[str, Mapping[str, float]]
) -> Iterator[Candidate]:
    """Every possible design that gives the target's lumens. `options` and `prices` go by part, as in `search`."""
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
