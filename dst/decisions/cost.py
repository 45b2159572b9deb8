"""What one luminaire costs its owner over a period: purchase, energy and replacements."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from dst.arrays import Array
from dst.decisions.lives import middle_range
from dst.design.base import Number, Part
from dst.design.validation import validate
from dst.engine.luminaire import Luminaire
from dst.errors import InputError
from dst.models.renewal import renewals
from dst.projection import Projection

MAX_YEARS = 50
_MONTHS = 12
Money = Annotated[Number, Field(ge=0, le=1e9)]


class Prices(Part):
    """Prices in any one currency, and a discount rate in % a year. One that is left at 0 adds nothing.

    >>> prices = Prices(luminaire=200, replacement=150, energy_per_kwh=0.15, discount_pct=10)
    >>> round(prices.present_value([110, 121]).sum().item())  # paid at the ends of years 1 and 2
    200
    """

    luminaire: Money = 0.0  #: to buy and install one
    replacement: Money = 0.0  #: one failure, with parts, labor and access
    energy_per_kwh: Money = 0.0
    discount_pct: Annotated[Number, Field(ge=0, le=50)] = 0.0  #: a year

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Check `data`. Raises `InputError`, which names the price."""
        return validate(cls, data, "set of prices")

    def present_value(self, by_year: ArrayLike) -> Array:
        """The sum of yearly amounts along the last axis, each discounted from the end of its year."""
        amounts = np.asarray(by_year, dtype=float)
        return amounts @ (1 + self.discount_pct / 100) ** -np.arange(1.0, amounts.shape[-1] + 1)


@dataclass(frozen=True, eq=False)
class Cost:
    """One luminaire's costs over the period, as present values."""

    purchase: float
    energy: float
    replacement: float
    energy_kwh: float
    replacements: float  #: expected, with those of replacements that fail in their turn
    draws: Array | None = field(default=None, repr=False)  #: the total in each draw, paired between designs

    @property
    def total(self) -> float:
        """The cost of ownership."""
        return self.purchase + self.energy + self.replacement

    @property
    def total_range(self) -> tuple[float, float]:
        """The 90 % range of the total."""
        return (self.total, self.total) if self.draws is None else middle_range(self.draws, self.total)

    def to_dict(self) -> dict[str, Any]:
        """The figures as the commands print them."""
        figures = {name: value for name, value in vars(self).items() if name != "draws"}
        return figures | {"total": self.total, "total_range": list(self.total_range)}


def cost_of(prices: Prices, energy_kwh_by_year: ArrayLike, replacements_by_year: ArrayLike) -> Cost:
    """The cost of a luminaire that uses this energy, and is replaced this often, in each year.

    >>> cost_of(Prices(luminaire=200, replacement=150, energy_per_kwh=0.25), [400, 400], [0.02, 0.04]).total
    409.0
    """
    return Cost(
        purchase=prices.luminaire,
        energy=prices.energy_per_kwh * float(prices.present_value(energy_kwh_by_year)),
        replacement=prices.replacement * float(prices.present_value(replacements_by_year)),
        energy_kwh=float(np.sum(energy_kwh_by_year)),
        replacements=float(np.sum(replacements_by_year)),
    )


def ownership_cost(projection: Projection, years: int, prices: Prices, any_cause: bool = False) -> Cost:
    """The cost of one luminaire for `years`, when each that goes dark is replaced by a new one.

    With `any_cause`, one that passes the design's lumen or color limit is replaced too. Energy (kWh) follows the
    design's hours a year, dimming profile and constant light output. A measured whole product
    has no modeled power, so its energy is 0.

    >>> from dst import load_design, project
    >>> troffer = project(load_design("examples/designs/troffer.toml"))
    >>> cost = ownership_cost(troffer, 10, Prices(luminaire=300, replacement=200, energy_per_kwh=0.15))
    >>> cost.total_range[0] <= cost.total <= cost.total_range[1]
    True
    """
    expected, drawn = (np.diff(so_far, prepend=0.0) for so_far in replaced_by_year(projection, years, any_cause))
    cost = cost_of(prices, _energy_kwh(projection, years), expected)
    more_power = projection.drawn.point.power_w.ravel() / projection.model.point.power_w.item()
    draws = cost.purchase + cost.energy * more_power + prices.replacement * prices.present_value(drawn)
    return replace(cost, draws=draws)


def year_ends(projection: Projection, years: float) -> Array:
    """The operating hours at the end of each year of the period."""
    if not (1 <= years <= MAX_YEARS and years == int(years)):
        raise InputError(f"The period must be a whole number of years from 1 to {MAX_YEARS}, not {years:g}.")
    return projection.design.site.hours_per_year * np.arange(1.0, years + 1)


@lru_cache(maxsize=16)  # prices change far more often than designs
def replaced_by_year(projection: Projection, years: int, any_cause: bool) -> tuple[Array, Array]:
    """The replacements in one place by the end of each year: as expected, and with a row for each draw."""
    hours = year_ends(projection, years)
    return replacements(projection.model, hours, any_cause)[0], replacements(projection.drawn, hours, any_cause)


def replacements(model: Luminaire, hours: Array, any_cause: bool = False) -> Array:
    """The expected replacements of dark luminaires in one place by each of `hours`, with a row for each draw."""
    survival = model.survival if any_cause else model.driver.survival
    median_h = model.system_life_h(0.5) if any_cause else model.driver_life_h(0.5)
    return renewals(lambda at_h: 1 - survival(at_h[None, :]), hours, float(np.median(median_h)))


def _energy_kwh(projection: Projection, years: int) -> Array:
    if projection.new is None:
        return np.zeros(int(years))
    month_h = projection.design.site.hours_per_year / _MONTHS
    power_w = projection.mean_power_w((np.arange(years * _MONTHS) + 0.5) * month_h)
    return np.reshape(power_w, (-1, _MONTHS)).sum(axis=1) * month_h / 1000
