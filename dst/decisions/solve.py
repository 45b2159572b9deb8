"""How hard or how hot a design can run and still reach a life."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dst import wording
from dst.arguments import checked
from dst.arrays import Array
from dst.decisions.life_map import AXES, air_limits_c, current_range, design_c, follows_the_air
from dst.decisions.lives import TIE, life_key, life_kind, obstacle, outlasts_evidence, pinned_in_profile
from dst.decisions.what_if import moved
from dst.design import Design
from dst.engine.inputs import WARMER, column
from dst.engine.luminaire import Luminaire
from dst.errors import InputError, suggest
from dst.models.timeline import HORIZON_H
from dst.projection import Estimate, Projection, life_solver, project
from dst.sweeps import measure_each

#: What can be solved for, with its key in the JSON.
QUANTITIES = {"current": "current_ma", "ambient": "ambient_c", "case": "case_c", "junction": "junction_c"}
MAX_TARGET_H = 900_000
_COLDEST_C, _HOTTEST_C = -40.0, 200.0  # that a design takes
_SCAN_POINTS, _NARROWINGS = 81, 3
_MANY_DARK = 0.1
_NO_HEADROOM_H = 500

#: What stops the answer from being higher: the target, a point that cannot exist, or the end of the search.
Bound: TypeAlias = Literal["life", "impossible", "search"]
Curve: TypeAlias = tuple[tuple[float, Estimate], ...]
Flags: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Solution:
    """The highest current (mA, as `led.current_ma` is given) or temperature (°C) at which `life` reaches `target_h`."""

    now: Projection = field(repr=False)  #: of the design as given
    life: str
    target_h: float
    quantity: str
    present: float = field(repr=False)  #: the design's own value
    projection: Projection = field(repr=False)  #: at `highest`, or else at the value that comes nearest
    highest: float | None = None  #: None when no value meets the target
    bound: Bound | None = None
    supported: float | None = field(default=None, repr=False)  #: as `highest`, but within the LED's data
    #: The lowest and the highest value at which the design can work; None where there is none.
    possible: tuple[float, float] | None = field(default=None, repr=False)
    obstacles: tuple[str, ...] = field(default=(), repr=False)  #: what blocks the target, or bounds the answer
    alerts: tuple[str, ...] = field(default=(), repr=False)  #: the warnings that bear on the answer

    @property
    def design(self) -> Design:
        """The design as given."""
        return self.now.design

    @cached_property
    def curve(self) -> Curve:
        """The life with its range, over the values that are possible. It is worked out on first use."""
        if self.possible is None:
            return ()
        return _Axis(self.now, self.quantity, self.life).curve(*self.possible, self.highest)

    @cached_property
    def highest_range(self) -> tuple[float | None, float | None]:
        """The 90 % range of `highest`. At the low end, 95 % of the draws meet the target; None if no value is that safe."""
        axis = _Axis(self.now, self.quantity, self.life)
        return axis.last_with("low_h", self.target_h, self.curve), axis.last_with("high_h", self.target_h, self.curve)

    @property
    def advised(self) -> float | None:
        """The answer, held to what the LED's data covers where it covers any."""
        return self.highest if self.supported is None else self.supported

    @property
    def at_drivers_limit(self) -> bool:
        """Whether the answer is the highest current of a driver with constant light output."""
        has_limit = self.design.get("control.constant_light_max_ma") is not None
        return self.quantity == "current" and self.bound == "search" and has_limit

    @property
    def estimate(self) -> Estimate:
        """The life of `projection`, with its range, basis and evidence limit."""
        return self.projection.estimate(self.life)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The alerts, then the other warnings of the design at the answer."""
        return tuple(dict.fromkeys((*self.alerts, *self.projection.warnings)))

    def apply_to(self, design: Design) -> Design:
        """`design` run at `advised`, rounded down."""
        if self.advised is None:
            raise InputError(f"No {self.quantity} meets the target, so there is nothing to apply.")
        strings = design.strings if self.quantity == "current" else 1.0
        return run_at(design, self.quantity, rounded_down(self.advised * strings, self.quantity) / strings)

    def to_dict(self) -> dict[str, Any]:
        """The result as `dst solve --json` prints it."""
        result: dict[str, Any] = {
            "name": self.design.name,
            "life": self.life,
            "target_h": self.target_h,
            "for": self.quantity,
        }
        result[QUANTITIES[self.quantity]] = self.highest
        if self.quantity == "current":
            result["package_ma"] = None if self.highest is None else self.highest * self.design.strings
        there = self.projection
        return result | {
            "range": list(self.highest_range),
            "bound": self.bound,
            "present": self.present,
            "supported": self.supported,
            "basis": self.estimate.basis,
            "evidence_h": self.estimate.evidence_h,
            "at": self.estimate.to_dict()
            | {"junction_c": there.junction_c, "case_c": there.case_c, "new": there.new and there.new.to_dict()},
            "obstacles": list(self.obstacles),
            "example": self.design.example,
            "warnings": list(self.warnings),
        }


@checked
def solve(design: Design, life: str, hours: float, quantity: str = "current") -> Solution:
    """The highest `quantity` ("current", "ambient", "case" or "junction") at which `life` is at least `hours`.

    `life` is a key of `Projection.life_h` or any LxBy. Nothing else in the design changes, and the answer is never a
    point that `Projection.impossible` rules out. The steps of a climate move with the ambient, kelvin for kelvin.

    >>> from dst import Design
    >>> led = Design.from_dict({"led": {"package": "high-power", "current_ma": 700, "junction_c": 100}})
    >>> round(solve(led, "L70B50", 90_069).highest)  # RTI 2017, Table 4A-2, gives that life at 1,000 mA
    1000
    """
    now, life = project(design), life_key(life)
    _check(now, life, hours, quantity)
    axis = _Axis(now, quantity, life)
    found = partial(Solution, now=now, life=life, target_h=hours, quantity=quantity, present=axis.present)
    scan = axis.scan()
    bottom, top = _last(axis.is_possible, scan[::-1]), _last(axis.is_possible, scan)
    if bottom is None or top is None:
        return found(projection=now, obstacles=now.impossible)

    values = np.linspace(bottom, top, _SCAN_POINTS)
    highest = _last(lambda tried: axis.life_h(tried) >= hours, values)
    there = axis.at(axis.nearest(values) if highest is None else highest)
    bound: Bound | None = None
    if highest is not None and highest < top:
        bound = "life"
    elif highest is not None:
        bound = "impossible" if top < scan[-1] else "search"
    obstacles = [] if bound in ("impossible", "search") else [obstacle(there, life)]
    if bound == "impossible":
        obstacles += axis.at(min(1.01 * top if quantity == "current" else top + 1, scan[-1])).impossible
    return found(
        projection=there,
        highest=highest,
        bound=bound,
        supported=None if highest is None else _last(axis.is_tested, np.linspace(bottom, highest, _SCAN_POINTS)),
        possible=(bottom, top),
        obstacles=tuple(obstacles),
        alerts=() if highest is None else tuple(_alerts(there, life, hours, quantity)),
    )


def run_at(design: Design, quantity: str, value: float) -> Design:
    """`design` with `quantity` at `value`."""
    return design.changed({"led.current_ma": value}) if quantity == "current" else moved(design, quantity, value)


def rounded_down(value: float, quantity: str) -> float:
    """A current to three figures, or a temperature to the degree, so that it still meets the target."""
    step = 10.0 ** (math.floor(math.log10(value)) - 2) if quantity == "current" else 1.0
    return round(math.floor(value / step + 1e-9) * step, 6)


def _check(now: Projection, life: str, hours: float, quantity: str) -> None:
    design = now.design
    if quantity not in QUANTITIES:
        raise InputError(f'"{quantity}" cannot be solved for. {suggest(quantity, QUANTITIES)}')
    if not 1 <= hours <= MAX_TARGET_H:
        raise InputError(f"The target must be from 1 to {MAX_TARGET_H:,} h, not {hours:,.10g}.")
    if life == "constant_light" and now.model.control is None:
        raise InputError("This design has no constant light output. Turn it on, or choose another life.")
    if life.startswith("driver") and design.driver is None:
        raise InputError("This design has no driver. Add one, or choose another life.")
    if now.new is None:
        raise InputError("This product's rate holds only at its test conditions, so there is no limit to solve for.")
    if quantity == "ambient" and not follows_the_air(design):
        raise InputError(
            "This design's LED temperature is typed in, so the ambient does not reach it. "
            "Let an in-situ test or a heat sink set the temperature, or solve for the case temperature."
        )


@dataclass(frozen=True, eq=False)
class _Axis:
    """A design along the quantity that is solved for."""

    now: Projection
    quantity: str
    life: str

    @property
    def present(self) -> float:
        return self.now.design.led.current_ma if self.quantity == "current" else design_c(self.now, self.quantity)

    def scan(self) -> Array:
        """The values to try first, from well below the LED's range to well above it."""
        if self.quantity == "current":
            low_ma, high_ma = current_range(self.now.design)
            least_ma, most_ma = max(min(low_ma, self.present) / 10, 0.1), min(3 * max(high_ma, self.present), 10_000)
            driver_ma = self.now.design.get("control.constant_light_max_ma") or most_ma
            return np.geomspace(least_ma, min(most_ma, max(driver_ma, self.present)), _SCAN_POINTS)
        ends_c = air_limits_c(self.now.design) if self.quantity == "ambient" else (_COLDEST_C, _HOTTEST_C)
        return np.linspace(*ends_c, _SCAN_POINTS)

    def at(self, value: float) -> Projection:
        return project(run_at(self.now.design, self.quantity, float(value)))

    def life_h(self, values: Array) -> Array:
        return self._measure(values, life_solver(self.life))

    def nearest(self, values: Array) -> float:
        """The highest of `values` at which the life is about as long as it gets."""
        lives_h = self.life_h(values)
        return float(values[lives_h >= lives_h.max() / (1 + TIE)][-1])

    def is_possible(self, values: Array) -> Flags:
        return self._measure(values, lambda model: column(model.impossible)) == 0

    def is_tested(self, values: Array) -> Flags:
        return self._measure(values, lambda model: column(model.led.tested)) > 0

    def _measure(self, values: Array, measure: Callable[[Luminaire], Array]) -> Array:
        path = AXES.get(self.quantity, "led.current_ma")
        varied = {path: values - self.present if path == WARMER else values}
        return measure_each(self.now.design, varied, lambda model: (measure(model),))[0]

    def curve(self, bottom: float, top: float, highest: float | None) -> Curve:
        """The life with its range from `bottom` to `top`, most closely about the answer."""
        center = min(max(self.present if highest is None else highest, bottom), top)
        near = center * np.array([0.5, 0.7, 0.85, 1, 1.15, 1.35, 1.7])
        if self.quantity != "current":
            near = center + np.array([-30, -18, -8, 0, 8, 18, 30])
        values = np.unique(np.clip([bottom, *near, self.present, top], bottom, top))
        return tuple((value, self.at(value).estimate(self.life)) for value in values.tolist())

    def last_with(self, end: str, hours: float, curve: Curve) -> float | None:
        """The highest value at which one end of the life's range, `low_h` or `high_h`, reaches `hours`."""

        def margin(estimate: Estimate) -> float:
            end_h = getattr(estimate, end)
            return math.log((HORIZON_H if end_h is None else max(end_h, 1e-3)) / hours)

        met = [index for index, (_, estimate) in enumerate(curve) if margin(estimate) >= 0]
        if not met or met[-1] == len(curve) - 1:
            return curve[-1][0] if met else None
        from scipy.optimize import brentq

        known = dict(curve)
        low, high = curve[met[-1]][0], curve[met[-1] + 1][0]
        return brentq(
            lambda value: margin(known.get(value) or self.at(value).estimate(self.life)),
            low,
            high,
            xtol=1e-3 * low if self.quantity == "current" else 0.05,
        )


def _last(holds: Callable[[Array], Flags], values: Array) -> float | None:
    """The farthest point along `values` at which `holds`, narrowed down between the last that does and the next."""
    found = None
    for _ in range(_NARROWINGS):
        held = np.flatnonzero(holds(values))
        if held.size == 0:
            break
        found = float(values[held[-1]])
        if held[-1] == len(values) - 1:
            break
        values = np.linspace(found, values[held[-1] + 1], _SCAN_POINTS)
    else:  # a rating or a tested current is a round number, which the narrowing only approaches
        even = wording.significant(float(values[0]), 4)
        if values[0] < even <= values[-1] and holds(np.array([even])).item():
            return even
    return found


def _alerts(there: Projection, life: str, hours: float, quantity: str) -> Iterator[str]:
    design, evidence_h = there.design, there.estimate(life).evidence_h
    if outlasts_evidence(hours, evidence_h):
        yield (
            f"The evidence for this life ends at {wording.hours(evidence_h, 3)}, so {hours:,.0f} h is an extrapolation "
            "and cannot be claimed from it."
        )
    if design.control and life != "constant_light":
        yield from _short_headroom(there, hours)
    kind = life_kind(life)
    if kind.cause in ("lumen", "color") and (dark := there.at(hours).abrupt_failures.item()) > _MANY_DARK:
        yield f"{life} does not count the driver. At this point {wording.share(dark)} go dark by {hours:,.0f} h."
    if quantity == "current" and not follows_the_air(design):
        yield (
            "The LED's temperature is typed in, so it does not rise with the current as it would in a luminaire. "
            "An in-situ test lets it follow."
        )
    if quantity in ("case", "junction") and len(design.profile) > 1:
        yield pinned_in_profile(design, quantity)
    if quantity in ("current", "ambient") and (fixed := _fixed_parts(design)):
        yield f"The {wording.listing(fixed)} temperature does not follow the {quantity}. An in-situ test lets it follow."
    yield from there.alerts


def _short_headroom(there: Projection, hours: float) -> Iterator[str]:
    held_h = there.life_h.get("constant_light")
    if held_h is not None and held_h < hours:
        lasts = "has no headroom" if held_h < _NO_HEADROOM_H else f"ends at {wording.hours(held_h)}"
        yield f'At this point constant light output {lasts}. To keep it for {hours:,.0f} h, solve for "Constant light".'


def _fixed_parts(design: Design) -> list[str]:
    """The parts whose temperature is typed in or not given."""
    parts = []
    if design.driver and (design.driver.case_c is not None or design.get("thermal.in_situ.driver_case_c") is None):
        parts.append("driver's")
    if design.optics and (design.optics.temperature_c is not None or design.get("thermal.in_situ") is None):
        parts.append("optics'")
    return parts
