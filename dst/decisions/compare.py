"""Several designs side by side, and whether the winner stays the winner."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dst import wording
from dst.arguments import checked
from dst.arrays import Array
from dst.catalog import Constant
from dst.decisions import sensitivity
from dst.decisions.changes import SAME_LIGHT
from dst.decisions.cost import Cost, Prices, ownership_cost
from dst.decisions.lives import CLEAR_LEAD, TIE, has_life, life_key, share_ahead
from dst.design import Design
from dst.design.storage import MAX_DESIGNS
from dst.errors import InputError
from dst.models.timeline import HORIZON_H
from dst.projection import DEFAULT_AT_H, Projection, project

__all__ = ["TIE", "Comparison", "compare", "compare_projections", "with_own_names"]

DEFAULT_YEARS = 10
#: Costs are sums of known prices for the most part, so a smaller difference counts than between lives.
COST_TIE = 0.005
_FADED = 0.1
#: Energy is most of a cost, so a smaller difference in lumens skews it than skews a life.
_SAME_LIGHT_FOR_COST = 1.05
_CONDITIONS = {
    "limits.lumen_pct": "their lumen limit",
    "limits.color_shift": "their color limit",
    "limits.count_color": "whether color counts as a failure",
    "site.humidity_pct": "their humidity",
    "thermal.ambient_c": "their ambient",
    "profile": "their profile",
}


@dataclass(frozen=True, eq=False)
class Comparison:
    """The projections in the order given, judged on `life`, or on their `costs`."""

    projections: tuple[Projection, ...] = field(repr=False)
    life: str
    ranking: tuple[int, ...]  #: indices, the best first and any impossible design last
    intervals: tuple[tuple[float | None, float | None], ...] = field(repr=False)  #: the 90 % range of `life`
    lead_share: float  #: of the paired draws, those in which no other design beats the first
    #: Constants that alone, at an end of their range, let another design last longer.
    upsets: tuple[tuple[Constant, Projection], ...] = field(repr=False)
    win_shares: tuple[float, ...] = ()  #: by design, the paired draws in which it beats every other
    beaten_shares: tuple[float, ...] = field(default=(), repr=False)  #: by design, those in which the first beats it
    costs: tuple[Cost, ...] = field(default=(), repr=False)  #: when ranked by the cost of ownership over `years`
    years: int = DEFAULT_YEARS
    prices: tuple[Prices, ...] = field(default=(), repr=False)  #: by design, behind `costs`
    any_cause: bool = field(default=False, repr=False)  #: whether the costs also replace what passes a limit

    @property
    def winner(self) -> Projection:
        """The design that ranks first as assumed. See `clear_winner` before naming it."""
        return self.projections[self.ranking[0]]

    @property
    def clear_winner(self) -> Projection | None:
        """The winner, when it beats every other design in at least three of four paired draws."""
        is_clear = self.win_shares and self.win_shares[self.ranking[0]] >= CLEAR_LEAD
        return self.winner if is_clear and not self.winner.impossible else None

    @property
    def tied(self) -> tuple[Projection, ...]:
        """The other designs that the winner does not clearly beat."""
        rivals = [index for index in self.ranking[1:] if not self.projections[index].impossible]
        if self.clear_winner or not self.beaten_shares:
            return ()
        close = [index for index in rivals if self.beaten_shares[index] < CLEAR_LEAD]
        return tuple(self.projections[index] for index in close or rivals)

    @property
    def light_shortfall(self) -> float | None:
        """In a ranking by cost, the share by which the winner gives fewer lumens than the next design, if that matters."""
        outputs = [p.new for index in self.ranking if not (p := self.projections[index]).impossible]
        if not self.costs or len(outputs) < 2 or outputs[0] is None or outputs[1] is None:
            return None
        first_lm, next_lm = outputs[0].flux_lm, outputs[1].flux_lm
        return 1 - first_lm / next_lm if next_lm > _SAME_LIGHT_FOR_COST * first_lm else None

    @property
    def alerts(self) -> tuple[str, ...]:
        """The warnings that bear on the ranking: why the designs are not like for like, or cannot work."""
        impossible = (f"{p.design.name}: {reason}" for p in self.projections for reason in p.impossible)
        return (*_unlike(self.projections), *(self._unlike_costs() if self.costs else ()), *impossible)

    def _unlike_costs(self) -> Iterator[str]:
        if len({projection.design.site.hours_per_year for projection in self.projections}) > 1:
            yield "The designs run for different hours a year, so their costs are not like for like."
        same_price = len({prices.luminaire for prices in self.prices}) == 1 and self.prices[0].luminaire > 0
        if same_price and len({projection.design.led.count for projection in self.projections}) > 1:
            yield "The designs differ in their LED count but have the same price, so more LEDs look free. Give each its own."
        for projection in self.projections:
            design = projection.design
            faded = 1 - projection.at(self.years * design.site.hours_per_year).lumen_survival.item()
            if projection.new is None:
                yield f"{design.name}: its power is not modeled, so its cost has no energy in it."
            if faded >= _FADED and not self.any_cause:
                yield (
                    f"{design.name}: {wording.percent(faded)} are below L{design.limits.lumen_pct:g} by year {self.years}. "
                    "The cost replaces only luminaires that go dark."
                )

    @property
    def notes(self) -> tuple[str, ...]:
        """Each design's other warnings, with those that all share said once."""
        owners: dict[str, list[str]] = {}
        for projection in self.projections:
            for warning in projection.warnings:
                if warning not in projection.impossible:
                    owners.setdefault(warning, []).append(projection.design.name)
        everyone = len(self.projections)
        return tuple(
            text if len(names) == everyone else f"{'; '.join(names)}: {text}" for text, names in owners.items()
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """The alerts, then the notes."""
        return (*self.alerts, *self.notes)

    def to_dict(self, at_h: float = DEFAULT_AT_H) -> dict[str, Any]:
        """The result as `dst compare --json` prints it."""
        designs = [
            projection.to_dict(at_h) | {"interval_h": list(ends), "estimate": projection.estimate(self.life).to_dict()}
            for projection, ends in zip(self.projections, self.intervals, strict=True)
        ]
        for design, share in zip(designs, self.win_shares, strict=False):
            design["win_share"] = share
        for design, cost, prices in zip(designs, self.costs, self.prices, strict=False):
            design |= {"cost": cost.to_dict(), "prices": prices.model_dump()}
        return {
            "designs": designs,
            "life": self.life,
            "ranked_by": "cost" if self.costs else "life",
            "years": self.years if self.costs else None,
            "winner": self.winner.design.name,
            "clear_winner": self.clear_winner.design.name if self.clear_winner else None,
            "tied_with": [projection.design.name for projection in self.tied],
            "lead_share": self.lead_share,
            "warnings": list(self.warnings),
        }


def _unlike(projections: Sequence[Projection]) -> Iterator[str]:
    lumens = [projection.new.flux_lm for projection in projections if projection.new]
    if lumens and max(lumens) > SAME_LIGHT * min(lumens):
        least, most = (wording.amount(flux_lm, "lm", 3) for flux_lm in (min(lumens), max(lumens)))
        yield f"The designs give from {least} to {most}, so they do not do the same job."
    designs = [projection.design for projection in projections]
    for part in ("driver", "optics"):
        if len({design.get(part) is None for design in designs}) > 1:
            yield f"Some designs leave out the {part}, which flatters them."
    differing = [noun for path, noun in _CONDITIONS.items() if len({d.get(path) for d in designs} - {None}) > 1]
    if differing:
        yield f"The designs differ in {wording.listing(differing)}, so their lives are not like for like."


def with_own_names(designs: Iterable[Design]) -> list[Design]:
    """The designs, with a number added to any name that an earlier one has."""
    named: dict[str, Design] = {}
    for design in designs:
        name, copy = design.name or "Untitled design", 1
        while name in named:
            copy += 1
            name = f"{design.name[:110]} ({copy})".strip()
        named[name] = design if name == design.name else design.changed({"name": name})
    return list(named.values())


@checked
def compare(
    designs: Sequence[Design],
    life: str = "system_B50",
    prices: Prices | Sequence[Prices] | None = None,
    years: int = DEFAULT_YEARS,
    any_cause: bool = False,
) -> Comparison:
    """Rank the designs on `life`, which is any life, or with `prices` on their cost of ownership over `years`.

    `prices` is one set for all, or one for each design. The cost replaces luminaires that go dark, and with
    `any_cause` those that pass the lumen or color limit too. What two designs share gets the same draws in both.

    >>> from dst import Design
    >>> led = {"package": "high-power", "current_ma": 1000}
    >>> pair = [Design.from_dict({"name": f"{c} °C", "led": led | {"junction_c": c}}) for c in (120, 100)]
    >>> compare(pair, "L80B10").clear_winner.design.name
    '100 °C'
    """
    if not 1 <= len(designs) <= MAX_DESIGNS:
        raise InputError(f"A comparison takes from 1 to {MAX_DESIGNS} designs, not {len(designs)}.")
    return compare_projections(tuple(map(project, with_own_names(designs))), life, prices, years, any_cause)


def compare_projections(
    projections: tuple[Projection, ...],
    life: str,
    prices: Prices | Sequence[Prices] | None,
    years: int,
    any_cause: bool,
) -> Comparison:
    """`compare` for designs that are already projected, each with a name of its own."""
    life, each = life_key(life), _prices_by_design(prices, len(projections))
    costs = tuple(ownership_cost(p, years, given, any_cause) for p, given in zip(projections, each, strict=False))
    if costs:  # merits rise with what is better
        merit = [-cost.total for cost in costs]
        drawn = [1 / np.maximum(np.asarray(cost.draws), 1e-12) for cost in costs]
    else:  # a design must not win on the life of a part by leaving that part out
        merit = [_life_h(p, life) if has_life(p.design, life) else 0.0 for p in projections]
        drawn = [p.life_draws(life) if has_life(p.design, life) else np.zeros(1) for p in projections]
    is_possible = np.array([[not projection.impossible] for projection in projections])
    draws = np.where(is_possible, np.stack(np.broadcast_arrays(*drawn)), 0.0)
    ranking = sorted(range(len(projections)), key=lambda i: (bool(projections[i].impossible), -merit[i]))
    first, tie = draws[ranking[0]], COST_TIE if costs else TIE
    estimates = [projection.estimate(life) for projection in projections]
    contenders = [p for i in ranking if not (p := projections[i]).impossible and has_life(p.design, life)]
    return Comparison(
        projections=projections,
        life=life,
        ranking=tuple(ranking),
        intervals=tuple((estimate.low_h, estimate.high_h) for estimate in estimates),
        lead_share=1 - share_ahead(draws.max(axis=0), first, tie),
        upsets=() if costs else _upsets(contenders, life),
        win_shares=tuple(share_ahead(row, _best_other(draws, i), tie) for i, row in enumerate(draws)),
        beaten_shares=tuple(share_ahead(first, row, tie) for row in draws),
        costs=costs,
        years=int(years),
        prices=each,
        any_cause=any_cause,
    )


def _life_h(projection: Projection, life: str) -> float:
    life_h = projection.life(life)
    return HORIZON_H if life_h is None else life_h


def _best_other(draws: Array, index: int) -> Array:
    return np.delete(draws, index, axis=0).max(axis=0, initial=0.0)


def _prices_by_design(prices: Prices | Sequence[Prices] | None, count: int) -> tuple[Prices, ...]:
    if prices is None:
        return ()
    each = (prices,) * count if isinstance(prices, Prices) else tuple(prices)
    if len(each) != count:
        raise InputError(f"Give one price for all the designs, or one for each of the {count}.")
    if not any(given.luminaire or given.replacement or given.energy_per_kwh for given in each):
        raise InputError("To rank by cost, give the price of a luminaire, of a replacement or of energy.")
    return each


def _upsets(ranked: Sequence[Projection], life: str) -> tuple[tuple[Constant, Projection], ...]:
    """The constants that alone put another design ahead of the first, the one with the greatest effect first."""
    constants = sensitivity.uncertain(*ranked)
    if len(ranked) < 2 or not constants:
        return ()
    ends = np.stack([sensitivity.lives_under(p, sensitivity.one_at_a_time(constants), [life])[0] for p in ranked])
    leads = (ends / np.maximum(ends[0], 1e-9)).max(axis=2)  # by design and constant
    strongest = np.argsort(-leads.max(axis=0), kind="stable")
    return tuple((constants[i], ranked[leads[:, i].argmax()]) for i in strongest if leads[:, i].max() > 1 + TIE)
