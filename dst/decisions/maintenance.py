"""The maintenance factor of a lighting calculation, and the failures to expect in an installation."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from dst import catalog
from dst.arguments import checked, checked_fields
from dst.arrays import Array
from dst.catalog import Constant, Constants
from dst.design import Design
from dst.errors import InputError, suggest
from dst.models.maintenance import dirt_factor
from dst.models.renewal import renewals
from dst.models.timeline import HORIZON_H
from dst.projection import Projection, project

MAX_YEARS = 50
MAX_LUMINAIRES = 10_000_000
_TABULATED_YEARS = 3


@checked_fields
@dataclass(frozen=True)
class MaintenancePlan:
    """How an installation is looked after. `environment` is an entry of the catalog's `dirt` family.

    Periods are in years, and the factors are fractions of 1, as in CIE 97.

    >>> MaintenancePlan(years=15, environment="indoor-normal", cleaning_years=3).replacement
    'spot'
    """

    years: int = 10  #: until all the luminaires are replaced
    environment: str = "indoor-clean"
    cleaning_years: float = 2.0
    replacement: Literal["spot", "group"] = "spot"  #: whether a dark luminaire is replaced at once, or with the rest
    luminaires: int = 100
    room_factor: float | None = None  #: RSMF; None takes the catalog's assumed value indoors, and 1 outdoors
    dirt_factor: float | None = None  #: the maker's own LMF just before a cleaning; None takes the catalog's

    def __post_init__(self) -> None:
        choices = catalog.builtin().families["dirt"]
        if self.environment not in choices:
            raise InputError(f'"{self.environment}" is not a known environment. {suggest(self.environment, choices)}')
        if self.replacement not in ("spot", "group"):
            raise InputError('The replacement must be "spot" or "group".')
        for name, count, most in (("years", self.years, MAX_YEARS), ("luminaires", self.luminaires, MAX_LUMINAIRES)):
            if not 1 <= count <= most or count % 1:
                raise InputError(f"The number of {name} must be a whole number from 1 to {most:,}.")
        if not 0.25 <= self.cleaning_years <= MAX_YEARS:
            raise InputError(f"The cleaning interval must be from 0.25 to {MAX_YEARS} years.")
        if self.room_factor is not None and not 0.1 <= self.room_factor <= 1:
            raise InputError("The room surface factor must be from 0.1 to 1.")
        if self.dirt_factor is not None and not 0.05 <= self.dirt_factor <= 1:
            raise InputError("The luminaire's dirt factor must be from 0.05 to 1.")


@dataclass(frozen=True)
class Upkeep:
    """The part of a maintenance factor that is dirt, on the luminaire and on the room."""

    dirt: tuple[float, float]  #: LMF after one and three years
    cleaning_years: float
    rsmf: float
    own_dirt: bool  #: the maker's figure, not the catalog's
    warnings: tuple[str, ...]

    def lmf(self, years: float) -> float:
        """Just before the last cleaning of an installation that is kept for `years`."""
        return float(dirt_factor(min(years, self.cleaning_years), *self.dirt))

    def clean_share(self, years: Array) -> Array:
        """The light that dirt leaves, which recovers at each cleaning. The room is taken at its dirtiest."""
        return dirt_factor(years % self.cleaning_years, *self.dirt) * self.rsmf


def upkeep(plan: MaintenancePlan, constants: Constants, period_years: float) -> Upkeep:
    """The plan's dirt. A maker's own figure scales the catalog's losses, so that the curve passes through it."""
    keys = [f"dirt.{plan.environment}.{name}" for name in ("one_year", "three_years")]
    dirt = constants[keys[0]], constants[keys[1]]
    longest_years, known, warnings = min(plan.cleaning_years, period_years), catalog.builtin().constants, []
    if plan.dirt_factor is not None:
        scale = max(1 - plan.dirt_factor, 1e-9) / (1 - float(dirt_factor(longest_years, *dirt)))
        dirt = 1 - scale * (1 - dirt[0]), 1 - scale * (1 - dirt[1])
    elif longest_years > _TABULATED_YEARS:
        warnings.append(f"The dirt figures end at {_TABULATED_YEARS} years between cleanings, so LMF is extrapolated.")
    if plan.dirt_factor is None and known[keys[0]].unconfirmed:
        warnings.append("The indoor dirt figures are unconfirmed (†): they come from a summary of CIE 97.")
    room = f"room_surface.{plan.environment}"
    rsmf = plan.room_factor or (constants[room] if room in known else 1.0)
    if plan.room_factor is None and room in known:
        warnings.append(
            f"The room surface factor of {rsmf:.2f} is assumed. It depends on the room's size, its reflectances and "
            "the share of indirect light; enter the one from your lighting program."
        )
    return Upkeep(
        dirt=dirt,
        cleaning_years=plan.cleaning_years,
        rsmf=rsmf,
        own_dirt=plan.dirt_factor is not None,
        warnings=tuple(warnings),
    )


@dataclass(frozen=True)
class MaintenanceYear:
    """The factors for an installation that is kept until the end of `year`, and the failures during that year."""

    year: int
    hours: float
    llmf: float  #: the light left in the median luminaire, optics included
    lsf: float  #: the share of luminaires alight
    lmf: float  #: dirt on the luminaire, just before a cleaning
    rsmf: float  #: dirt on the room
    dark: float  #: luminaires that go dark
    out_of_limits: float  #: luminaires that go dark, or pass the design's lumen or color limit
    beyond_evidence: bool

    @property
    def mf(self) -> float:
        """LLMF × LSF × LMF × RSMF."""
        return self.llmf * self.lsf * self.lmf * self.rsmf


@dataclass(frozen=True, eq=False, repr=False)
class Maintenance:
    """A design under a maintenance plan. The last of `years` holds the factor to design with."""

    plan: MaintenancePlan
    years: tuple[MaintenanceYear, ...]
    alerts: tuple[str, ...]  #: the first of the warnings: those about this plan and the LED's range
    warnings: tuple[str, ...]
    assumptions: tuple[Constant, ...]
    projection: Projection = field(repr=False)
    dirt: tuple[float, float] = field(repr=False)  #: LMF after one and three years

    def __repr__(self) -> str:
        return f"<Maintenance {self.projection.design.name}: MF {self.mf:.2f} for {self.plan.years} years>"

    @property
    def mf(self) -> float:
        """The number to type into DIALux, Relux or AGi32."""
        return self.years[-1].mf

    @property
    def mf_range(self) -> tuple[float, float]:
        """The 90 % range of the factor, from that of the design's aging. The dirt is taken as known."""
        last, band = self.years[-1], self.projection.band(self.years[-1].hours)
        low, high = (
            end.lumen_maintenance.item() * (end.driver_survival.item() if self.plan.replacement == "group" else 1.0)
            for end in (band.low, band.high)
        )
        return min(low * last.lmf * last.rsmf, self.mf), max(high * last.lmf * last.rsmf, self.mf)

    def light_level(self, years: Array) -> Array:
        """The light in the space relative to new, which recovers at each cleaning. The room is taken at its dirtiest."""
        aged = self.projection.at(years * self.projection.design.site.hours_per_year)
        alight = aged.driver_survival if self.plan.replacement == "group" else 1.0
        dirt = dirt_factor(years % self.plan.cleaning_years, *self.dirt)
        return aged.lumen_maintenance * alight * dirt * self.years[-1].rsmf


@checked
def plan_maintenance(design: Design, plan: MaintenancePlan) -> Maintenance:
    """MF = LLMF × LSF × LMF × RSMF (CIE 97, CIE 154) for each year, with the expected failures.

    >>> from dst import load_design
    >>> plan = MaintenancePlan(years=10, environment="ip6x-medium", cleaning_years=3)
    >>> round(plan_maintenance(load_design("examples/designs/garage.toml"), plan).years[-1].lmf, 2)
    0.87
    """
    projection, constants = project(design), Constants(dict(design.overrides))
    years = np.arange(int(plan.years) + 1.0)
    hours = years * design.site.hours_per_year
    aged = projection.at(hours)
    kept = upkeep(plan, constants, plan.years)
    lsf = aged.driver_survival if plan.replacement == "group" else np.ones_like(years)
    dark = _failures(projection, plan, hours, "driver_survival", projection.model.driver_life_h(0.5).item())
    any_cause = _failures(projection, plan, hours, "survival", projection.model.system_life_h(0.5).item())
    rows = tuple(
        MaintenanceYear(
            year=year,
            hours=float(hours[year]),
            llmf=float(aged.lumen_maintenance[year]),
            lsf=float(lsf[year]),
            lmf=kept.lmf(year),
            rsmf=kept.rsmf,
            dark=float(dark[year - 1]),
            out_of_limits=float(any_cause[year - 1]),
            beyond_evidence=bool(hours[year] > projection.evidence_h),
        )
        for year in range(1, len(years))
    )
    alerts = (*_evidence_warning(projection, rows[-1]), *kept.warnings, *projection.alerts)
    return Maintenance(
        plan=plan,
        years=rows,
        alerts=alerts,
        warnings=tuple(dict.fromkeys((*alerts, *projection.warnings))),
        assumptions=(*constants.assumed(), *projection.assumptions),
        projection=projection,
        dirt=kept.dirt,
    )


def _failures(projection: Projection, plan: MaintenancePlan, hours: Array, survival: str, median_h: float) -> Array:
    def failed(at_h: Array) -> Array:
        return 1 - getattr(projection.at(np.minimum(at_h, HORIZON_H)), survival)

    so_far = renewals(failed, hours, median_h) if plan.replacement == "spot" else failed(hours)
    return plan.luminaires * np.maximum(np.diff(so_far), 0.0)


def _evidence_warning(projection: Projection, last: MaintenanceYear) -> Iterator[str]:
    _, evidence_h = projection.support("L70B50", last.hours)
    if evidence_h < min(last.hours, projection.evidence_h):
        yield f"The evidence for the optics ends at {evidence_h:,.0f} h, and their loss after that is an extrapolation."
    if last.beyond_evidence:
        yield (
            f"Year {last.year} is {last.hours:,.0f} h, beyond the LED's evidence, which ends at "
            f"{projection.evidence_h:,.0f} h. The factor for that year is an extrapolation."
        )
