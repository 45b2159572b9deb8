"""A warranty against luminaires going dark: returns by year, the reserve for them, and the longest term to offer."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from dst import wording
from dst.arguments import checked
from dst.arrays import Array
from dst.decisions.cost import Cost, Prices, ownership_cost, replaced_by_year, year_ends
from dst.decisions.lives import middle_range
from dst.design import Design
from dst.errors import InputError
from dst.projection import Projection, life_or_none, project

DEFAULT_YEARS = 5
DEFAULT_BUDGET_PCT = 5.0
_NOTABLE_SHARE = 0.01
_NO_DRIVER = (
    "This design has no driver, and only a driver's failure makes a luminaire go dark here. "
    "Add the driver to get a warranty figure."
)


@dataclass(frozen=True)
class WarrantyYear:
    """The state of the luminaires sold at the end of one year. Shares are fractions, and ranges hold 90 %."""

    year: int
    hours: float
    dark: float  #: of the original luminaires, by then
    dark_range: tuple[float, float]
    claims: float  #: per luminaire sold, by then, with replacements that fail in their turn
    claims_range: tuple[float, float]
    reserve: float  #: the present value of those claims
    reserve_range: tuple[float, float]
    beyond_evidence: bool


@dataclass(frozen=True, eq=False)
class Warranty:
    """A warranty of `len(years)` years. A term of None is longer than a million hours."""

    projection: Projection = field(repr=False)
    prices: Prices = field(repr=False)
    years: tuple[WarrantyYear, ...] = field(repr=False)
    budget_pct: float
    longest_years: float | None  #: when the share gone dark reaches the budget
    longest_range: tuple[float | None, float | None]
    basis: str  #: of the driver's life: measured, quoted, generic or assumed
    evidence_h: float  #: where the driver's evidence ends
    faded: float = field(repr=False)  #: the share below the design's lumen limit at the end, which is not counted
    cost: Cost = field(repr=False)  #: to the owner, over the same years, with no warranty
    alerts: tuple[str, ...] = field(repr=False)  #: the warnings that bear on these figures

    @property
    def end(self) -> WarrantyYear:
        """The last year, which has the totals."""
        return self.years[-1]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The alerts, then the design's other warnings."""
        return tuple(dict.fromkeys((*self.alerts, *self.projection.warnings)))

    def to_dict(self) -> dict[str, Any]:
        """The result as `dst warranty --json` prints it."""
        rows = [asdict(year) for year in self.years]
        return {
            "name": self.projection.design.name,
            "hours_per_year": self.projection.design.site.hours_per_year,
            "years": [{key: list(x) if isinstance(x, tuple) else x for key, x in row.items()} for row in rows],
            "reserve": self.end.reserve,
            "reserve_range": list(self.end.reserve_range),
            "budget_pct": self.budget_pct,
            "longest_years": self.longest_years,
            "longest_range": list(self.longest_range),
            "basis": self.basis,
            "evidence_h": self.evidence_h,
            "faded": self.faded,
            "prices": self.prices.model_dump(),
            "cost": self.cost.to_dict(),
            "impossible": list(self.projection.impossible),
            "example": self.projection.design.example,
            "warnings": list(self.warnings),
        }


@checked
def warranty(
    design: Design,
    years: int = DEFAULT_YEARS,
    prices: Prices | None = None,
    budget_pct: float = DEFAULT_BUDGET_PCT,
) -> Warranty:
    """The returns under a warranty of `years`, at the design's hours a year.

    The share gone dark is the driver's F(t). Claims solve the renewal equation, with a replacement covered for the
    rest of the original term, and each costs `prices.replacement`. `budget_pct` is the share that may go dark.

    >>> from dst import load_design
    >>> design = load_design("examples/designs/troffer.toml").changed({"driver": {"mtbf_h": 438_000}})
    >>> result = warranty(design.changed({"site.hours_per_year": 4380}), 5, Prices(replacement=200))
    >>> round(result.end.dark, 4), round(result.end.reserve, 2), round(result.longest_years, 1)
    (0.0488, 10.0, 5.1)
    """
    if not 0 < budget_pct < 100:
        raise InputError(f"The budget of returns must be above 0 and below 100 %, not {budget_pct:g}.")
    projection, prices = project(design), prices or Prices()
    hours = year_ends(projection, years)
    basis, evidence_h = projection.support("driver_B10", hours[-1])
    rows = tuple(_years(projection, hours, prices, evidence_h))
    longest_h = projection.model.driver_life_h(budget_pct / 100).item()
    low_h, high_h = middle_range(projection.drawn.driver_life_h(budget_pct / 100), longest_h)
    faded = 1 - projection.at(hours[-1]).lumen_survival.item()

    def in_years(life_h: float) -> float | None:
        return None if life_or_none(life_h) is None else life_h / design.site.hours_per_year

    return Warranty(
        projection=projection,
        prices=prices,
        years=rows,
        budget_pct=budget_pct,
        longest_years=in_years(longest_h),
        longest_range=(in_years(low_h), in_years(high_h)),
        basis=basis,
        evidence_h=evidence_h,
        faded=faded,
        cost=ownership_cost(projection, years, prices),
        alerts=tuple(_alerts(projection, rows, evidence_h, faded)),
    )


def _years(projection: Projection, hours: Array, prices: Prices, evidence_h: float) -> Iterator[WarrantyYear]:
    dark, drawn_dark = projection.at(hours).abrupt_failures, 1 - projection.drawn.driver.survival(hours[None, :])
    claims, drawn_claims = replaced_by_year(projection, len(hours), False)

    def reserve(so_far: Array) -> Array:
        return prices.replacement * prices.present_value(np.diff(so_far, prepend=0.0))

    for index, end_h in enumerate(hours.tolist()):
        year = index + 1
        expected = float(reserve(claims[:year]))
        yield WarrantyYear(
            year=year,
            hours=end_h,
            dark=float(dark[index]),
            dark_range=middle_range(drawn_dark[:, index], dark[index]),
            claims=float(claims[index]),
            claims_range=middle_range(drawn_claims[:, index], claims[index]),
            reserve=expected,
            reserve_range=middle_range(reserve(drawn_claims[:, :year]), expected),
            beyond_evidence=end_h > evidence_h,
        )


def _alerts(projection: Projection, years: tuple[WarrantyYear, ...], evidence_h: float, faded: float) -> Iterator[str]:
    design, end = projection.design, years[-1]
    yield from projection.impossible
    if design.driver is None:
        yield _NO_DRIVER
        return
    if design.driver.measured is None and "random" not in projection.model.driver.causes:
        yield (
            "The driver has no failure rate, so only its wear-out is counted, and the first years look better than "
            "they will be. Add the failure rate or MTBF from its data sheet, or fit your field returns."
        )
    if design.driver.measured and design.driver.measured.lower_bound:
        yield "The driver's life is a lower bound from a test with too few failures, so these returns are an upper bound."
    if end.beyond_evidence:
        first = next(year.year for year in years if year.beyond_evidence)
        yield f"The driver's evidence ends at {wording.hours(evidence_h, 3)}, so the figures from year {first} on are extrapolated."
    if faded >= _NOTABLE_SHARE:
        yield (
            f"By year {end.year}, {wording.percent(faded)} of the luminaires are below L{design.limits.lumen_pct:g}. "
            "They are not counted here; add them if the warranty covers lumen maintenance."
        )
