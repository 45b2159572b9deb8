"""The maintenance factor that a maker's own figures give, for someone who has no design. Nothing is borrowed from one."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from dst import moved
from dst.arrays import Array
from dst.catalog import Constant, Constants
from dst.decisions.claims.aging import ClaimedAging, claimed_aging, covers
from dst.decisions.maintenance import MAX_YEARS, MaintenancePlan, MaintenanceYear, Upkeep, upkeep
from dst.errors import InputError
from dst.models.maintenance import dirt_factor
from dst.models.renewal import renewals
from dst.readers.claims import Sheet

HOURS_A_YEAR = 8784


@dataclass(frozen=True, eq=False, repr=False)
class StatedMaintenance:
    """A product under a maintenance plan, by its maker's figures. The last of `years` holds the factor."""

    sheet: Sheet
    aging: ClaimedAging
    plan: MaintenancePlan
    hours_per_year: float
    years: tuple[MaintenanceYear, ...]  #: the last may be part of a year
    upkeep: Upkeep = field(repr=False)
    alerts: tuple[str, ...]  #: about this product; `upkeep.warnings` are about the plan
    assumptions: tuple[Constant, ...]

    def __repr__(self) -> str:
        return f"<StatedMaintenance {self.sheet.name}: MF {self.mf:.2f} at {self.years[-1].hours:,.0f} h>"

    @property
    def mf(self) -> float:
        """The number to type into DIALux, Relux or AGi32."""
        return self.years[-1].mf

    def light_level(self, years: Array) -> Array:
        """The light in the space relative to new, which recovers at each cleaning."""
        hours = years * self.hours_per_year
        alight = self.aging.survival(hours) if self.plan.replacement == "group" else 1.0
        return _llmf(self.sheet, self.aging, hours) * alight * self.upkeep.clean_share(years)


def has_constant_light(sheet: Sheet) -> bool:
    """Whether the maker states constant light output."""
    return bool(sheet.constant_light and sheet.constant_light.value)


def _llmf(sheet: Sheet, aging: ClaimedAging, hours: Array) -> Array:
    """Constant light output holds the stated lumens for the claimed life. After it, they fall as the LED's do."""
    left = aging.lumen_maintenance(hours)
    return np.minimum(left / aging.points[-1][1], 1.0) if has_constant_light(sheet) else left


def stated_maintenance(
    sheet: Sheet,
    plan: MaintenancePlan,
    hours_per_year: float = 4380.0,
    ambient_c: float | None = None,
    hours: float | None = None,
) -> StatedMaintenance:
    """MF = LLMF × LSF × LMF × RSMF (CIE 97) from what the sheet states, with its own dirt figures where it has them.

    `hours` of operation, where given, take the place of the plan's years.

    >>> from dst.readers.claims import read_sheet
    >>> sheet = read_sheet(b"L80B10 C10 50,000 h", "offer.txt")
    >>> last = stated_maintenance(sheet, MaintenancePlan(replacement="group"), hours_per_year=5000).years[-1]
    >>> round(last.llmf, 2), round(last.lsf, 2)
    (0.8, 0.9)
    """
    check_period(hours or plan.years * hours_per_year, hours_per_year)
    aging = claimed_aging(sheet, ambient_c)
    if not aging.points:
        raise InputError(
            "A maintenance factor needs a claim with its level and its hours. Ask the maker, then fill them in."
        )
    period = hours / hours_per_year if hours else plan.years
    years = np.minimum(np.arange(math.ceil(period - 1e-9) + 1.0), period)
    at_h, constants = years * hours_per_year, Constants()
    at_h[-1] = hours or at_h[-1]
    own_lmf = plan.dirt_factor or _makers_dirt(sheet, plan, min(plan.cleaning_years, period))
    kept = upkeep(replace(plan, dirt_factor=own_lmf), constants, period)
    survival, llmf = aging.survival(at_h), _llmf(sheet, aging, at_h)
    dark = plan.luminaires * np.maximum(np.diff(_failed(aging, plan, at_h)), 0.0)
    rows = tuple(
        MaintenanceYear(
            year=year,
            hours=float(at_h[year]),
            llmf=float(llmf[year]),
            lsf=float(survival[year]) if plan.replacement == "group" else 1.0,
            lmf=kept.lmf(float(years[year])),
            rsmf=kept.rsmf,
            dark=float(dark[year - 1]),
            out_of_limits=float(dark[year - 1]),
            beyond_evidence=bool(at_h[year] > aging.reach_h),
        )
        for year in range(1, len(years))
    )
    return StatedMaintenance(
        sheet=sheet,
        aging=aging,
        plan=plan,
        hours_per_year=hours_per_year,
        years=rows,
        upkeep=kept,
        alerts=tuple(_alerts(sheet, aging, plan, rows[-1], ambient_c)),
        assumptions=constants.assumed(),
    )


def check_period(hours: float, hours_per_year: float) -> None:
    """Refuse operating hours that no installation has."""
    if not 1 <= hours_per_year <= HOURS_A_YEAR:
        raise InputError(f"The hours a year must be from 1 to {HOURS_A_YEAR:,}, not {hours_per_year:,g}.")
    if not 1 <= hours <= MAX_YEARS * hours_per_year:
        raise InputError(
            f"{hours:,.7g} h at {hours_per_year:,g} h a year is not a period of up to {MAX_YEARS} years. "
            "Check the project's hours and the hours a year."
        )


def _failed(aging: ClaimedAging, plan: MaintenancePlan, hours: Array) -> Array:
    def failed(at_h: Array) -> Array:
        return 1 - aging.survival(at_h)

    if plan.replacement == "group" or not aging.outages:
        return failed(hours)
    return renewals(failed, hours, min(outages.hours / max(outages.failed, 1e-9) ** 0.5 for outages in aging.outages))


def _makers_dirt(sheet: Sheet, plan: MaintenancePlan, years: float) -> float | None:
    """The maker's LMF for this room: between its rows by their losses, and outside them in the catalog's shape."""
    room = plan.environment.removeprefix("indoor-")
    rows = [row for row in (sheet.dirt.value if sheet.dirt else ()) if row.room == room]
    if not rows:
        return None
    usual = upkeep(replace(plan, dirt_factor=None), Constants(), plan.years).dirt
    at_years = [row.years for row in rows]
    ratios = [(1 - row.lmf) / (1 - float(dirt_factor(row.years, *usual))) for row in rows]
    loss = float(np.interp(years, at_years, ratios) * (1 - dirt_factor(years, *usual)))
    return min(max(1 - loss, 0.05), 1.0)


def _alerts(
    sheet: Sheet, aging: ClaimedAging, plan: MaintenancePlan, last: MaintenanceYear, ambient_c: float | None
) -> Iterator[str]:
    if last.beyond_evidence:
        covering = "its table of factors" if aging.from_table else "the claim"
        yield f"{last.hours:,.0f} h is past the {aging.reach_h:,.0f} h that {covering} covers, so LLMF is extrapolated."
    if not covers(aging.ambient_c, ambient_c):
        yield f"Its figures are not for {ambient_c:g} °C ambient, where it will lose more light."
    if has_constant_light(sheet):
        yield "Constant light output makes LLMF 1 for the claimed life, if the stated lumens are those that it holds."
    if plan.replacement == "group" and not aging.outages:
        yield "Nothing is stated about luminaires going dark, so LSF is left at 1, which is too high."
    source = aging.outage_source(last.hours)
    if source and not source.steady and last.hours > source.hours:
        yield f"{last.hours:,.0f} h is past {source.source}, so the share gone dark is extrapolated as wear-out."


__getattr__ = moved.names_of(__name__)
