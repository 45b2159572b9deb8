"""From a design to its projection: a frozen result that keeps its intermediates."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dst import catalog, wording
from dst.arguments import checked
from dst.arrays import Array, numbers
from dst.catalog import Constant
from dst.design import Design, Thermal
from dst.engine import alerts, basis, doubts, notes
from dst.engine.color import color_mode
from dst.engine.inputs import Inputs, column
from dst.engine.lives import CONSTANT_LIGHT, LifeKind, life_kind, solved_together
from dst.engine.luminaire import CAUSES, Luminaire
from dst.engine.operating import in_situ_load_w, regresses_on_case
from dst.engine.optics import PARTS, has_own_optics
from dst.errors import InputError
from dst.estimates import Band, Curves, Estimate, Measurement, Output, curve_rows, life_or_none, middle_range
from dst.models.timeline import HORIZON_H

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "CAUSES",
    "DEFAULT_AT_H",
    "LIVES",
    "PARTS",
    "Band",
    "Curves",
    "Estimate",
    "Output",
    "Projection",
    "color_mode",
    "has_own_optics",
    "life_or_none",
    "life_solver",
    "project",
    "regresses_on_case",
]

DEFAULT_AT_H = 50_000.0
_KEYS = (
    *(f"L{level}B{failed}" for level in (70, 80, 90) for failed in (50, 10)),
    *("CS4", "CS7", "driver_B10", "system_B10", "system_B50"),
)
#: How each entry of `Projection.life_h` comes from the model, for any number of points.
LIVES: dict[str, Callable[[Luminaire], Array]] = {key: life_kind(key) for key in _KEYS}


def life_solver(key: str) -> Callable[[Luminaire], Array]:
    """How any life comes from the model: L85B20, CS5, driver_B5, system_B20 or constant_light."""
    return life_kind(key)


@dataclass(frozen=True, eq=False, repr=False)
class Projection:
    """How one design ages. Lives are in hours, and None when not reached within a million. Ranges come on first use.

    >>> import dst
    >>> result = dst.project(dst.example_designs()["troffer"])
    >>> round(result.case_c), result.basis["driver_B10"], result.next_measurement.label
    (62, 'quoted', "the LED's LM-80 report")
    """

    design: Design
    junction_c: float  #: with a profile, in its hottest step; likewise the other temperatures
    case_c: float
    new: Output | None  #: undimmed; None for a measured whole product, whose output is not modeled
    alpha_per_h: float  #: the LED's decay rate, after derating and the floor
    life_h: Mapping[str, float | None]
    limited_by: str  #: lumen, color or driver; see `likely_limits` for how sure that is
    failure_shares: Mapping[str, float]  #: by cause, of the failures up to the median life
    evidence_h: float  #: results after this are beyond the LED's evidence; each life has its own in `estimate`
    in_range: bool  #: whether the operating point is one that the LED's model covers
    #: the first of the warnings: what is impossible, out of range, a likely slip, or unresponsive
    alerts: tuple[str, ...]
    warnings: tuple[str, ...]
    constants: tuple[Constant, ...]  #: every catalog constant that it read
    assumptions: tuple[Constant, ...]  #: the assumed constants behind this result
    model: Luminaire  #: the intermediates
    driver_case_c: float | None = None
    optics_c: float | None = None
    impossible: tuple[str, ...] = ()  #: why the design cannot be built as given; with any, no figure may be relied on
    _life_draws: dict[LifeKind, Array] = field(default_factory=dict, init=False)

    def __repr__(self) -> str:
        lives = ", ".join(f"{key} {wording.hours(self.life_h[key])}" for key in ("L70B50", "driver_B10", "system_B50"))
        return f"<Projection of {self.design.name!r}: {lives}{'; impossible as given' if self.impossible else ''}>"

    # Curves

    def at(self, hours: ArrayLike) -> Curves:
        """Flux, color and survival at one age or an array of ages, in hours."""
        return _curves(self.model, hours)

    @checked
    def derated(self, z: float, hours: ArrayLike) -> Curves:
        """The same with the LED `z` standard deviations worse than its mean, whatever the design's own derating."""
        if not math.isfinite(z):
            raise InputError(f"z must be a number of standard deviations, such as 1 or 2, not {z}.")
        return _curves(self.model.derated(z), hours)

    def band(self, hours: ArrayLike) -> Band:
        """The 90 % range of each curve. The decay floor limits the lives that may be claimed, but not this band's flux."""
        nominal = self.at(hours)
        row = nominal.hours.reshape(1, -1)
        rows = curve_rows(self.drawn, row)
        if self.drawn.led.is_generic:
            unfloored = replace(self.drawn, led=replace(self.drawn.led, floor_per_h=0.0))
            rows |= {"led": unfloored.flux_factors(row)[0], "lumen_maintenance": unfloored.lumen_maintenance(row)}
        ends = {name: middle_range(draws, getattr(nominal, name).ravel()) for name, draws in rows.items()}
        low, high = ({name: pair[end].reshape(nominal.hours.shape) for name, pair in ends.items()} for end in (0, 1))
        return Band(Curves(**low), Curves(**high))

    @checked
    def output_at(self, hours: float) -> Output | None:
        """Lumens and watts after `hours`, undimmed."""
        if self.new is None:
            return None
        aged = self.at(hours)
        return Output(self.new.flux_lm * aged.lumen_maintenance.item(), self.new.power_w * aged.input_power.item())

    def mean_power_w(self, hours: ArrayLike) -> Array:
        """The input power at those ages, averaged over the profile, with constant light output and the driver's drift."""
        return self.model.duty.mean(self.model.running.power_w)[0, 0] * self.at(hours).input_power

    # Lives

    def life(self, key: str) -> float | None:
        """Any life: a key of `life_h`, or one like L85B20, CS5, driver_B5 or system_B20."""
        return self.life_h[key] if str(key) in self.life_h else life_or_none(life_kind(key)(self.model).item())

    @checked
    def lxby(self, lumen_pct: float, failed_pct: float = 50.0) -> float | None:
        """Hours until `failed_pct` % of luminaires give less than `lumen_pct` % of their light. Gradual loss only."""
        if not (0 < lumen_pct < 100 and 0 < failed_pct < 100):
            raise InputError("In LxBy, both x and y must be above 0 and below 100.")
        return life_or_none(self.model.lxby_h(lumen_pct / 100, failed_pct / 100).item())

    def estimate(self, key: str) -> Estimate:
        """Any life with its 90 % range, its basis and the end of its own evidence."""
        kind, life_h = life_kind(key), self.life(key)
        nominal_h = HORIZON_H if life_h is None else life_h
        low_h, high_h = middle_range(self.life_draws(key), nominal_h)
        rests_on, evidence_h = self.support(key, nominal_h)
        at_least = self._rests_on_a_bound(kind, nominal_h)
        return Estimate(life_h, life_or_none(float(low_h)), life_or_none(float(high_h)), rests_on, evidence_h, at_least)

    def _rests_on_a_bound(self, kind: LifeKind, life_h: float) -> bool:
        bounded = {"lumen": self.model.led.is_bound.item(), "driver": self.design.get("driver.measured.lower_bound")}
        cause = kind.cause
        if cause == "system" and any(bounded.values()):
            cause = CAUSES[self.model.failure_shares(column(life_h), kind.failed).argmax()]
        return bool(bounded.get(cause))

    def support(self, key: str, hours: float) -> tuple[str, float]:
        """The basis of what drives that life at the age `hours`, and the age at which its evidence ends."""
        rank, evidence_h = basis.support(self.model, key, column(hours))
        return basis.BASES[int(rank.item())], min(float(evidence_h.item()), HORIZON_H)

    @cached_property
    def estimates(self) -> Mapping[str, Estimate]:
        """The estimate of each entry of `life_h`."""
        return {key: self.estimate(key) for key in self.life_h}

    @property
    def range_h(self) -> dict[str, tuple[float | None, float | None]]:
        """The 90 % range of each entry of `life_h`."""
        return {key: (estimate.low_h, estimate.high_h) for key, estimate in self.estimates.items()}

    @property
    def basis(self) -> dict[str, str]:
        """What each entry of `life_h` rests on: measured, quoted, generic or assumed."""
        return {key: estimate.basis for key, estimate in self.estimates.items()}

    @property
    def evidence_by_life_h(self) -> dict[str, float]:
        """Where the evidence for each entry of `life_h` ends."""
        return {key: estimate.evidence_h for key, estimate in self.estimates.items()}

    # Draws

    @cached_property
    def drawn(self) -> Luminaire:
        """The model with a point for each draw of all that is not known. Designs that share an unknown share its draws."""
        return doubts.drawn_model(self.design, self.assumptions)

    def life_draws(self, key: str) -> Array:
        """Any life in each draw, with `dst.HORIZON_H` for never."""
        kind = life_kind(key)
        if kind not in self._life_draws:
            is_limit = kind == LifeKind("color", self.design.limits.color_shift)
            lives_h = self.drawn.color_limit_h if is_limit else kind(self.drawn)
            self._life_draws[kind] = np.broadcast_to(lives_h.ravel(), doubts.DRAWS.count)
        return self._life_draws[kind]

    @cached_property
    def limit_odds(self) -> Mapping[str, float]:
        """By cause, the share of the draws in which it limits the design."""
        limits = self.drawn.failure_shares(column(self.life_draws("system_B50"))).argmax(axis=0)
        return {cause: float(np.mean(limits == index)) for index, cause in enumerate(CAUSES)}

    @property
    def likely_limits(self) -> tuple[str, ...]:
        """The limiting cause when it wins in most of the draws; otherwise the two likeliest."""
        first, second, _ = sorted(CAUSES, key=lambda cause: -self.limit_odds[cause])
        return (first,) if self.limit_odds[first] >= catalog.value("reporting.sure_share") else (first, second)

    @cached_property
    def next_measurement(self) -> Measurement | None:
        """The one measurement that would most narrow the lumen life and the luminaire's B10 and B50."""
        keys = (f"L{self.design.limits.lumen_pct:g}B50", "system_B10", "system_B50")
        shares = doubts.doubt_by_subject(self.drawn, [self.life_draws(key) for key in keys])
        if not shares:
            return None
        subject = max(shares, key=shares.__getitem__)
        return Measurement.of(self.design, subject, shares[subject])

    # Changes to the design

    def matching_sink(self) -> dict[str, float]:
        """The changes that give the design a heat sink which leads to this projection's LED temperatures."""
        ambient_c = self.design.thermal.ambient_c if self.design.thermal else Thermal.model_fields["ambient_c"].default
        point = self.model.point
        sink_k_per_w = min(max((point.case_c.item() - ambient_c) / max(point.heat_w.item(), 1e-9), 0.0), 1000.0)
        return {"thermal.ambient_c": ambient_c, "thermal.sink_k_per_w": wording.significant(sink_k_per_w, 4)}

    def held_test(self) -> dict[str, float]:
        """The changes that tie the in-situ test to today's LEDs, so that others, or more of them, run at other temperatures."""
        if self.design.get("thermal.in_situ") is None:
            return {}
        heat_w, power_w = (np.asarray(watts).item() for watts in in_situ_load_w(Inputs(self.design)))
        return {"thermal.in_situ.led_heat_w": heat_w, "thermal.in_situ.led_power_w": power_w}

    # Other forms

    def to_frame(self) -> "pd.DataFrame":
        """A row for each life, with the fields of `Estimate` as columns."""
        import pandas as pd

        return pd.DataFrame([{"life": key, **e.to_dict()} for key, e in self.estimates.items()]).set_index("life")

    def charts(self) -> dict[str, Any]:
        """Altair charts by name, which show in a notebook: lumen, color, survival, loss and path."""
        from importlib import import_module  # the report layer lies above this one

        return import_module("dst.report.design_details").altair_charts(self)

    @checked
    def to_dict(self, at_h: float = DEFAULT_AT_H) -> dict[str, Any]:
        """The result as `dst project --json` prints it."""
        curves, aged, band = self.at(at_h), self.output_at(at_h), self.band(at_h)
        ranged = ("lumen_maintenance", "color_shift", "survival", "abrupt_failures")
        return {
            "name": self.design.name,
            "junction_c": self.junction_c,
            "case_c": self.case_c,
            "driver_case_c": self.driver_case_c,
            "optics_c": self.optics_c,
            "new": self.new.to_dict() if self.new else None,
            "alpha_per_h": self.alpha_per_h,
            "life_h": dict(self.life_h),
            "range_h": {key: list(ends) for key, ends in self.range_h.items()},
            "basis": self.basis,
            "evidence_by_life_h": self.evidence_by_life_h,
            "at_least": {key: estimate.at_least for key, estimate in self.estimates.items()},
            "at": {f.name: getattr(curves, f.name).item() for f in fields(curves)} | (aged.to_dict() if aged else {}),
            "at_range": {name: [getattr(end, name).item() for end in (band.low, band.high)] for name in ranged},
            "limited_by": self.limited_by,
            "limit_odds": dict(self.limit_odds),
            "failure_shares": dict(self.failure_shares),
            "next_measurement": asdict(self.next_measurement) if self.next_measurement else None,
            "evidence_h": self.evidence_h,
            "in_range": self.in_range,
            "impossible": list(self.impossible),
            "assumptions": [c.model_dump(include={"key", "value", "low", "high", "unit"}) for c in self.assumptions],
            "warnings": list(self.warnings),
        }


def _curves(model: Luminaire, hours: ArrayLike) -> Curves:
    given = numbers(hours, "The hours")
    if not np.all((given >= 0) & (given <= HORIZON_H)):
        raise InputError(f"The hours must be from 0 to {HORIZON_H:,.0f}.")
    return Curves(**{name: row.reshape(given.shape) for name, row in curve_rows(model, given.reshape(1, -1)).items()})


@checked
def project(design: Design) -> Projection:
    """Project how a luminaire's light, color and survival change with age.

    The models are those of Davis et al., *System Reliability Model for Solid-State Lighting Luminaires* (RTI, 2017),
    and TM-21 for an LED with its own data; docs/models.md gives every equation.

    Args:
        design: from `load_design`, `Design.from_dict` or `example_designs`.

    Returns:
        Lives in hours, temperatures in °C, and curves whose flux and shares are fractions.

    >>> import dst
    >>> led = {"package": "high-power", "current_ma": 1000, "junction_c": 100}
    >>> life = dst.project(dst.Design(led=led)).estimate("L70B50")
    >>> [round(hours, -3) for hours in (life.hours, life.low_h, life.high_h)], life.basis
    ([90000.0, 45000.0, 178000.0], 'generic')
    """
    inputs = Inputs(design)
    model = Luminaire.build(inputs)
    limit = LifeKind("color", design.limits.color_shift)
    cs4_h, cs7_h, limit_h = solved_together(model, [life_kind("CS4"), life_kind("CS7"), limit])
    model = replace(model, solved_color_limit_h=column(limit_h))
    keys = [*_KEYS, CONSTANT_LIGHT] if model.control else list(_KEYS)
    others = [key for key in keys if not key.startswith("CS")]
    others_h = solved_together(model, [life_kind(key) for key in others])
    solved = {"CS4": cs4_h, "CS7": cs7_h, **dict(zip(others, others_h, strict=True))}
    shares = model.failure_shares(column(solved["system_B50"])).ravel()

    def hottest(temperatures_c: Array | None) -> float | None:
        return None if temperatures_c is None else model.hottest(temperatures_c).item()

    impossible, out_of_range = tuple(alerts.impossible(model)), tuple(alerts.out_of_range(model))
    first = (*impossible, *out_of_range, *alerts.to_check(model), *alerts.no_response(model))
    point, running = model.point, model.running
    return Projection(
        design=design,
        junction_c=model.hottest(running.junction_c).item(),
        case_c=model.hottest(running.case_c).item(),
        driver_case_c=hottest(running.driver_case_c),
        optics_c=hottest(running.optics_c),
        new=None if has_own_optics(design) else Output(point.flux_lm.item(), point.power_w.item()),
        alpha_per_h=model.alpha_per_h.item(),
        life_h={key: life_or_none(solved[key]) for key in keys},
        limited_by=CAUSES[shares.argmax()],
        failure_shares=dict(zip(CAUSES, shares.tolist(), strict=True)),
        evidence_h=model.led.evidence_h.item(),
        in_range=not out_of_range and not alerts.led_past_rating(model),
        impossible=impossible,
        alerts=first,
        warnings=(*first, *notes.evidence_warnings(model, solved["system_B50"])),
        constants=tuple(inputs.constants.used.values()),
        assumptions=inputs.constants.assumed(),
        model=model,
    )
