"""What the mean hides: each unit's decay rate, their spread, and LxBy (van Driel et al. 2016)."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.errors import InputError
from dst.fitting.tm21.condition import ConditionResult
from dst.fitting.tm21.tolerance import tolerance_factor
from dst.models.flux_curves import first_reached_h, fit_log_line

_FEWEST_UNITS = 3
_FARTHEST_H = 1e7  # what has not happened by then counts as never
_STEPS = 600


@dataclass(frozen=True)
class UnitLife:
    """LxBy: the time until `b_pct` % of units are below `lumen_pct` % flux. None stands for never."""

    lumen_pct: float
    b_pct: float
    life_h: float | None
    low_h: float | None
    high_h: float | None
    confidence: float

    @property
    def name(self) -> str:
        """Such as 'L70B10'."""
        return f"L{self.lumen_pct:g}B{self.b_pct:g}"


@dataclass(frozen=True, eq=False)
class UnitSpread:
    """The TM-21 fit of each unit on its own, over the same window as the mean and with no floor."""

    result: ConditionResult
    alpha_per_h: Array
    log_b: Array

    @property
    def unit_ids(self) -> tuple[str, ...]:
        """The units' names, in the order of the arrays."""
        return self.result.series.unit_ids

    @property
    def sd_per_h(self) -> float:
        """The standard deviation of α between units."""
        return float(self.alpha_per_h.std(ddof=1))

    @property
    def weak_units(self) -> tuple[str, ...]:
        """Units that decay so much faster than the rest that a normal spread understates them."""
        limit = self.alpha_per_h.mean() + catalog.value("tm21.flag.weak_unit_sd") * self.sd_per_h
        return tuple(name for name, alpha in zip(self.unit_ids, self.alpha_per_h, strict=True) if alpha > limit)

    def _projected(self) -> tuple[Array, Array]:
        """Each unit's α and ln B after the test. Where TM-21-21's floor binds the mean, it moves every unit alike."""
        if not self.result.floored:
            return self.alpha_per_h, self.log_b
        return (
            self.alpha_per_h - self.alpha_per_h.mean() + self.result.alpha_per_h,
            self.log_b - self.log_b.mean() + math.log(self.result.B),
        )

    def unit_lives_h(self, lumen_pct: float = 70) -> list[float | None]:
        """Each unit's own life; None if it never falls that far.

        It rests on the same curves as `life`: the readings during the test, and the unit's projection after it.
        """
        level, series = _share(lumen_pct, "lumen level"), self.result.series
        lives = []
        for flux, alpha, log_b in zip(series.by_unit, *self._projected(), strict=True):
            projected_h = max(float((log_b - math.log(level)) / alpha), series.test_h) if alpha > 0 else None
            lives.append(first_reached_h(series.hours, flux, level) or projected_h)
        return lives

    def life(self, lumen_pct: float = 70, b_pct: float = 10, confidence: float = 0.9) -> UnitLife:
        """LxBy with its confidence interval.

        At each time ln(flux) is taken as normal between units: as read during the test, and as fitted after it.
        The bounds are that distribution's exact tolerance limits (noncentral t). They allow for the number of units,
        and not for a change in the decay after the test. Where TM-21-21's floor binds, it moves every unit alike.
        """
        log_level, count = math.log(_share(lumen_pct, "lumen level")), len(self.alpha_per_h)
        z, tail = (
            -NormalDist().inv_cdf(_share(b_pct, "share of units")),
            (1 - _share(100 * confidence, "confidence")) / 2,
        )
        factors = [tolerance_factor(count, z, chance) for chance in (1 - tail, tail)]

        series = self.result.series
        later_h = np.geomspace(series.test_h, max(_FARTHEST_H, 2 * series.test_h), _STEPS)[1:]
        alpha_per_h, log_b = self._projected()
        fitted = log_b[:, None] - alpha_per_h[:, None] * later_h
        hours, log_flux = np.concatenate([series.hours, later_h]), np.hstack([np.log(series.by_unit), fitted])
        mean, sd = log_flux.mean(axis=0), log_flux.std(axis=0, ddof=1)
        life_h, low_h, high_h = (first_reached_h(hours, mean - k * sd, log_level) for k in (z, *factors))
        return UnitLife(
            lumen_pct=lumen_pct, b_pct=b_pct, life_h=life_h, low_h=low_h, high_h=high_h, confidence=confidence
        )


def unit_spread(result: ConditionResult) -> UnitSpread | None:
    """Fit each unit of a condition. None when the data gives only means, or too few units for a spread."""
    series = result.series
    if len(series.unit_ids) < _FEWEST_UNITS:
        return None
    fits = [fit_log_line(series.hours[result.start :], flux[result.start :]) for flux in series.by_unit]
    return UnitSpread(
        result=result,
        alpha_per_h=np.array([fit.alpha_per_h for fit in fits]),
        log_b=np.array([fit.log_b for fit in fits]),
    )


def _share(percent: float, name: str) -> float:
    if not 0 < percent < 100:
        raise InputError(f"The {name} must lie between 0 and 100 %, not {percent:g}.")
    return percent / 100
