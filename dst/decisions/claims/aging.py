"""A product's aging as its maker states it: lumen maintenance and survival at any hours, with nothing borrowed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dst import catalog
from dst.arrays import Array
from dst.readers.claims import Claim, DriverRating, Sheet

Point = tuple[float, float]  #: hours, and a fraction
_MEDIAN_PCT = 50.0


@dataclass(frozen=True)
class Outages:
    """One statement about luminaires going dark: the fraction `failed` by `hours`."""

    hours: float
    failed: float
    source: str
    steady: bool = False  #: a failure rate, which says nothing of wear-out

    def survival(self, hours: ArrayLike) -> Array:
        """Failures come at a steady rate up to the stated hours, and by wear-out after them.

        Of the two usual readings, each is the more cautious on its own side of the stated point.
        """
        ratio = np.asarray(hours, dtype=float) / self.hours
        worn = ratio if self.steady else np.maximum(ratio, ratio ** catalog.value("driver.shape"))
        return (1 - self.failed) ** worn


@dataclass(frozen=True)
class ClaimedAging:
    """The curves through a maker's figures for one ambient temperature."""

    claims: tuple[Claim, ...]  #: those of that temperature, by their hours
    points: tuple[Point, ...]  #: the lumen maintenance that the curve passes through
    outages: tuple[Outages, ...]
    from_table: bool = False  #: the points are the maker's own table of factors

    @property
    def reach_h(self) -> float:
        """The hours up to which the maker states a lumen maintenance."""
        return self.points[-1][0] if self.points else 0.0

    @property
    def ambient_c(self) -> float | None:
        """The temperature for which the figures are stated, if any is."""
        return next((claim.ambient_c for claim in self.claims if claim.ambient_c is not None), None)

    def claim_at(self, hours: float) -> Claim | None:
        """The claim that speaks for these hours: the first that reaches them, or else the longest."""
        return next((claim for claim in self.claims if (claim.hours or 0) >= hours), (None, *self.claims)[-1])

    def lumen_maintenance(self, hours: ArrayLike) -> Array:
        """A steady (exponential) decay from each stated point to the next, and at the mean rate past the last."""
        return decay_through(self.points, hours)

    def survival(self, hours: ArrayLike) -> Array:
        """The share alight, by the least favorable of the maker's statements; 1 where there is none."""
        shares = [outages.survival(hours) for outages in self.outages]
        return np.min([np.ones(np.shape(hours)), *shares], axis=0)

    def outage_source(self, hours: float) -> Outages | None:
        """The statement that sets the survival at these hours."""
        return min(self.outages, key=lambda outages: float(outages.survival(hours)), default=None)


def decay_through(points: Sequence[Point], hours: ArrayLike) -> Array:
    """The fraction left at `hours`, on a curve from 1 through `points`."""
    at_h, losses = [0.0, *(h for h, _ in points)], [0.0, *(-np.log(level) for _, level in points)]
    hours = np.asarray(hours, dtype=float)
    return np.exp(-np.where(hours > at_h[-1], losses[-1] * hours / at_h[-1], np.interp(hours, at_h, losses)))


def ambient_of(claim: Claim) -> float:
    """A claim that names no ambient temperature is taken to be for the usual one."""
    return catalog.value("claim.usual_ambient_c") if claim.ambient_c is None else claim.ambient_c


def covers(stated_c: float | None, ambient_c: float | None) -> bool:
    """Whether a figure stated for one ambient temperature holds at another."""
    stated_c = catalog.value("claim.usual_ambient_c") if stated_c is None else stated_c
    return ambient_c is None or stated_c >= ambient_c - catalog.value("claim.same_ambient_k")


def quotable(claims: Iterable[Claim]) -> list[Claim]:
    """The whole claims. A calculated life counts only on a sheet that reports no other."""
    whole = [claim for claim in claims if claim.whole]
    return [claim for claim in whole if not claim.calculated] or whole


def at_hottest_led(claims: Sequence[Claim]) -> list[Claim]:
    """Where lives at one ambient differ in the LED's case or junction temperature, only those at the hottest.

    Nothing says how hot the LED runs in the luminaire, so a cooler row is no promise.
    """

    def has_hotter_row(claim: Claim, place: str) -> bool:
        own_c = getattr(claim, place)
        others_c = (getattr(other, place) for other in claims if other.ambient_c == claim.ambient_c)
        return own_c is not None and any(other_c is not None and other_c > own_c for other_c in others_c)

    return [claim for claim in claims if not (has_hotter_row(claim, "case_c") or has_hotter_row(claim, "junction_c"))]


def holding_at(claims: Sequence[Claim], ambient_c: float | None) -> list[Claim]:
    """The claims that hold at the project's ambient (°C). With none given, a table's cold rows are passed over."""
    wanted_c = catalog.value("claim.usual_ambient_c") if ambient_c is None else ambient_c
    warm = [claim for claim in claims if covers(claim.ambient_c, wanted_c)]
    return at_hottest_led(claims if ambient_c is None and not warm else warm)


def strongest(claims: Iterable[Claim]) -> list[Claim]:
    """By their hours, the claims that no other implies. Of two that differ only in B, the one nearer the median stays."""
    ordered = sorted(claims, key=lambda c: (-(c.hours or 0), -(c.lumen_pct or 0), abs((c.b_pct or 0) - _MEDIAN_PCT)))
    kept: list[Claim] = []
    for claim in ordered:
        if not kept or (claim.lumen_pct or 0) > (kept[-1].lumen_pct or 0):
            kept.append(claim)
    return kept[::-1]


def points_of(claims: Iterable[Claim]) -> tuple[Point, ...]:
    """Each whole claim as hours and a fraction."""
    return tuple((claim.hours, claim.lumen_pct / 100) for claim in claims if claim.hours and claim.lumen_pct)


def claimed_aging(sheet: Sheet, ambient_c: float | None = None) -> ClaimedAging:
    """The sheet's figures for the coolest temperature that covers `ambient_c` (°C), or else for its hottest.

    >>> aging = claimed_aging(Sheet("offer", claims=(Claim(80, 10, 50_000, c_pct=10),)))
    >>> round(float(aging.lumen_maintenance(25_000)), 3), round(float(aging.survival(50_000)), 3)
    (0.894, 0.9)
    """
    claims = quotable(sheet.claims)
    claims = [claim for claim in claims if not claim.photon] or claims
    stated = sorted({ambient_of(claim) for claim in claims})
    usual_c = catalog.value("claim.usual_ambient_c")
    wanted_c = usual_c if ambient_c is None else ambient_c
    chosen_c = next((degrees for degrees in stated if covers(degrees, wanted_c)), (usual_c, *stated)[-1])
    claims = at_hottest_led([claim for claim in claims if ambient_of(claim) == chosen_c])
    outages, best = outages_of(claims or sheet.claims, sheet.driver), strongest(claims)
    points = points_of(best)
    # A table of factors names no temperature, so it gives way to claims for the project's warmer one.
    rows = sheet.factors.value if sheet.factors and covers(None, min(chosen_c, wanted_c)) else ()
    if rows:
        table = {row.hours: row.llmf for row in rows}
        points = (*table.items(), *((h, level) for h, level in points if h > rows[-1].hours and level < rows[-1].llmf))
        if rows[-1].lsf is not None and not (outages and rows[-1].lsf == 1):
            outages += (Outages(rows[-1].hours, 1 - rows[-1].lsf, "its table of survival factors"),)
    return ClaimedAging(claims=tuple(best), points=points, outages=outages, from_table=bool(rows))


def outages_of(claims: Iterable[Claim], driver: DriverRating | None) -> tuple[Outages, ...]:
    """What C figures and a driver's rating say about going dark."""
    found = [
        Outages(claim.hours, claim.c_pct / 100, f"C{claim.c_pct:g} at {claim.hours:,.0f} h")
        for claim in claims
        if claim.c_pct is not None and claim.hours
    ]
    if driver and driver.hours:
        failed_pct = driver.failed_pct or catalog.value("driver.rated_failures_pct")
        assumed = "" if driver.failed_pct else f", taken as {failed_pct:g} % failed"
        found.append(Outages(driver.hours, failed_pct / 100, f"the driver's life of {driver.hours:,.0f} h{assumed}"))
    if driver and driver.failure_pct_per_kh:
        source = f"a failure rate of {driver.failure_pct_per_kh:.2g} % per 1,000 h"
        found.append(Outages(1000.0, driver.failure_pct_per_kh / 100, source, steady=True))
    return tuple(found)
