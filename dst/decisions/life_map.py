"""Any life over drive current and temperature."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dst.arrays import Array
from dst.decisions.lives import life_key
from dst.design import Design
from dst.engine import basis
from dst.engine.inputs import WARMER, Inputs
from dst.engine.lives import life_kind
from dst.engine.luminaire import Luminaire
from dst.engine.operating import regresses_on_case
from dst.errors import InputError, suggest
from dst.projection import Projection, life_or_none, project
from dst.sweeps import Sweep, measure_each, sweep

#: The temperatures that a map can run over, with their keys in a sweep.
AXES = {"junction": "led.junction_c", "case": "led.case_c", "ambient": WARMER}
_STEPS = 45
_FEWER_STEPS = 29  # under constant light output, where each point is many
_AIR_BELOW_K, _AIR_ABOVE_K = 25, 40


@dataclass(frozen=True, eq=False)
class Lives:
    """One life at the points of a sweep. `dst.HORIZON_H` means that it is not reached."""

    hours: Array
    basis: Array  #: measured, quoted, generic or assumed
    evidence_h: Array


@dataclass(frozen=True, eq=False)
class LifeMap:
    """`points` and `lives` have a row per temperature and a column per current."""

    projection: Projection
    failed_pct: float
    on_case: bool  #: whether the temperature is the case's
    current_ma: Array = field(repr=False)  #: as `led.current_ma` is given
    temperature_c: Array = field(repr=False)
    points: Sweep
    at_design_current: Sweep  #: over `temperature_c`
    life: str = "system_B50"
    over: str = "junction"  #: the temperature axis: junction, case or ambient
    lives: Lives | None = field(default=None, repr=False)
    lives_at_design_current: Lives | None = field(default=None, repr=False)

    @property
    def life_h(self) -> Array:
        """The life at every point."""
        return self.lives.hours if self.lives else self.points.system_life_h

    @property
    def design_c(self) -> float:
        """The present design's place on the temperature axis."""
        return design_c(self.projection, "case" if self.on_case else self.over)

    def contour(self, life_h: float) -> list[Array]:
        """The lines along which the life is `life_h`, each as rows of current and temperature, at possible points only."""
        import contourpy

        possible_h = np.ma.masked_where(np.broadcast_to(self.points.impossible, self.life_h.shape), self.life_h)
        lines = contourpy.contour_generator(self.current_ma, self.temperature_c, possible_h).lines(life_h)
        return [np.asarray(line) for line in lines]

    def hottest_c(self, life_h: float) -> float | None:
        """The highest possible temperature on the map at which the design's current gives `life_h`, if any."""
        along = self.lives_at_design_current
        lives_h = along.hours if along else self.at_design_current.system_life_h
        met = np.flatnonzero((lives_h >= life_h) & ~self.at_design_current.impossible)
        if met.size == 0:
            return None
        last, hotter = met[-1], min(met[-1] + 1, len(lives_h) - 1)
        if lives_h[hotter] >= life_h:  # the map ends there, or the design becomes impossible
            return float(self.temperature_c[last])
        return float(np.interp(life_h, lives_h[[hotter, last]], self.temperature_c[[hotter, last]]))

    def to_dict(self) -> dict[str, Any]:
        """The map as plain lists, with the design's own life and its range."""
        return {
            "life": self.life,
            "over": self.over,
            "current_ma": self.current_ma.tolist(),
            "temperature_c": self.temperature_c.tolist(),
            "life_h": [list(map(life_or_none, row)) for row in self.life_h],
            "basis": self.lives and self.lives.basis.tolist(),
            "evidence_h": self.lives and self.lives.evidence_h.tolist(),
            "impossible": self.points.impossible.tolist(),
            "design": self.projection.estimate(self.life).to_dict(),
        }


def current_range(design: Design) -> tuple[float, float]:
    """The currents that the LED's tests, or its generic model, cover, as `led.current_ma` is given."""
    led = design.led
    conditions = led.measured.conditions if led.measured else led.quoted
    if tested := [condition.current_ma for condition in conditions if condition.current_ma]:
        strings = design.strings if led.measured is None or led.measured.per_package else 1.0
        return min(tested) / strings, max(tested) / strings
    bound, package = Inputs(design).bound, f"package.{led.package}"
    parallel = led.datasheet.parallel if led.datasheet else 1
    return parallel * bound(f"{package}.range_low_ma"), parallel * bound(f"{package}.range_high_ma")


def follows_the_air(design: Design) -> bool:
    """Whether the LED's temperature comes from the ambient, rather than being typed in."""
    return design.led.junction_c is None and design.led.case_c is None


def design_c(projection: Projection, over: str) -> float:
    """The design's own junction, case or ambient temperature."""
    return projection.design.get("thermal.ambient_c") if over == "ambient" else getattr(projection, f"{over}_c")


def usual_axis(design: Design) -> str:
    """The temperature that the design is set by. With an in-situ test, a profile or constant light, it is the air's."""
    if not follows_the_air(design):
        return "junction" if design.led.case_c is None else "case"
    if design.get("thermal.in_situ") or design.profile or design.get("control.constant_light_max_ma"):
        return "ambient"
    return "case" if regresses_on_case(design.led.package) else "junction"


def life_map(design: Design, failed_pct: float = 50.0, life: str | None = None, over: str | None = None) -> LifeMap:
    """A life (h) over the LED's range of currents (mA) and of temperatures (°C), with a margin around the design.

    `life` is any life, such as L85B20; by default, the time until `failed_pct` % have failed of any counted cause.
    `over` is "junction", "case" or "ambient"; by default, the temperature that the design is set by.

    >>> from dst import Design
    >>> led = Design.from_dict({"led": {"package": "high-power", "current_ma": 1000, "junction_c": 90}})
    >>> round(life_map(led, life="L70B50").hottest_c(90_069))  # RTI 2017, Table 4A-2
    100
    """
    if life is None and not 0 < failed_pct < 100:
        raise InputError("failed_pct must be above 0 and below 100.")
    key, over = life_key(life or f"system_B{failed_pct:g}"), over or usual_axis(design)
    if over not in AXES:
        raise InputError(f'A map cannot run over "{over}". {suggest(over, AXES)}')
    if over == "ambient" and not follows_the_air(design):
        raise InputError("This design's LED temperature is typed in, so the ambient does not reach it. Map the case.")
    projection, failed_pct = project(design), 100 * life_kind(key).failed
    steps = _FEWER_STEPS if projection.model.control else _STEPS
    temperature_c = np.linspace(*_temperature_ends(projection, over), steps)
    current_ma = np.linspace(*_current_ends(design), steps)
    swept_c = temperature_c - design_c(projection, over) if over == "ambient" else temperature_c
    grid, line = {AXES[over]: swept_c[:, None], "led.current_ma": current_ma}, {AXES[over]: swept_c}
    return LifeMap(
        projection=projection,
        failed_pct=failed_pct,
        on_case=over == "case",
        current_ma=current_ma,
        temperature_c=temperature_c,
        points=sweep(design, grid, failed_pct),
        at_design_current=sweep(design, line, failed_pct),
        life=key,
        over=over,
        lives=_lives(design, grid, key),
        lives_at_design_current=_lives(design, line, key),
    )


def air_limits_c(design: Design) -> tuple[float, float]:
    """The ambients between which the design's air, and that of every step of its profile, stays one that it takes."""
    own_c = design.get("thermal.ambient_c")
    offsets_k = [0.0, *(step.ambient_c - own_c for step in design.profile if step.ambient_c is not None)]
    return -39.999 - min(offsets_k), 199.99 - max(offsets_k)


def _temperature_ends(projection: Projection, over: str) -> tuple[float, float]:
    design, own_c = projection.design, design_c(projection, over)
    if over == "ambient":
        coldest_c, hottest_c = air_limits_c(design)
        return max(own_c - _AIR_BELOW_K, coldest_c), min(own_c + _AIR_ABOVE_K, hottest_c)
    low_c, high_c = (Inputs(design).bound(f"package.{design.led.package}.range_{end}_c") for end in ("low", "high"))
    return max(min(low_c, own_c - 10), -40), min(max(high_c, own_c + 10), 200)


def _current_ends(design: Design) -> tuple[float, float]:
    (low_ma, high_ma), own_ma = current_range(design), design.led.current_ma
    if follows_the_air(design):  # the heat sink was made for about this current
        high_ma = min(high_ma, 2.5 * own_ma)
    return max(min(low_ma, own_ma * 0.6), 0.1), min(max(high_ma, own_ma * 1.2), 10_000)


def _lives(design: Design, varied: Mapping[str, Array], life: str) -> Lives:
    def measure(model: Luminaire) -> tuple[Array, ...]:
        life_h = life_kind(life)(model)
        return life_h, *basis.support(model, life, life_h)

    hours, rank, evidence_h = measure_each(design, varied, measure)
    return Lives(hours=hours, basis=np.array(basis.BASES)[rank.astype(int)], evidence_h=evidence_h)
