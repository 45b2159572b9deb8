"""A site's weather as a few steps of a design's profile."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dst.arguments import checked
from dst.arrays import Array
from dst.decisions.life_map import follows_the_air
from dst.design import Design
from dst.design.operation import MAX_STEPS
from dst.errors import InputError
from dst.readers.weather import HOURS_PER_YEAR, MOST_MISSING, Weather

#: The steps' shares of the hours, the coldest first. They narrow toward the hot end, where most of the aging happens.
SHARES_PCT = (25, 25, 20, 15, 10, 5)
_COLDEST_C = -40.0  # that a design takes


@dataclass(frozen=True, eq=False)
class Climate:
    """The operating hours of a year at one site."""

    place: str
    dark: bool  #: whether only the hours from dusk to dawn count
    hours_per_year: float
    mean_c: float
    mean_humidity_pct: float | None  #: None when the file gives no humidity
    hottest_c: float = field(repr=False)
    profile: list[dict[str, float]] = field(repr=False)  #: laid out as a design's `[[profile]]`, the coldest first
    warnings: tuple[str, ...] = field(repr=False)

    def apply_to(self, design: Design) -> Design:
        """`design` at this site, with its hours a year, ambient, humidity and profile.

        The design keeps its dimming levels and their shares, and each level meets every step of the climate: dimming
        is taken to be independent of the weather. An earlier climate is replaced.
        """
        if not follows_the_air(design):
            raise InputError(
                "This design's LED temperature is typed in, so the weather cannot reach it. "
                "Let an in-situ test or a heat sink set the temperature first."
            )
        levels: dict[float, float] = defaultdict(float)
        for step in design.profile:
            levels[step.level_pct] += step.share_pct
        if len(levels) * len(self.profile) > MAX_STEPS:
            raise InputError(
                f"With a climate, a profile takes at most {MAX_STEPS // len(self.profile)} dimming levels, "
                f"not {len(levels)}. Merge those that are nearly the same."
            )
        total_pct = sum(levels.values())
        shares = {level_pct: share_pct / total_pct for level_pct, share_pct in levels.items()} or {100.0: 1.0}
        profile = [
            step | {"share_pct": round(share * step["share_pct"], 6), "level_pct": level_pct}
            for level_pct, share in shares.items()
            for step in self.profile
        ]
        changes: dict[str, Any] = {"profile": profile, "site.hours_per_year": self.hours_per_year}
        changes["thermal.ambient_c"] = max(round(self.mean_c, 1), _COLDEST_C)
        if self.mean_humidity_pct is not None:
            changes["site.humidity_pct"] = round(self.mean_humidity_pct)
        return design.changed(changes)

    def to_dict(self) -> dict[str, Any]:
        """The result as `dst climate --json` prints it."""
        return vars(self) | {"warnings": list(self.warnings)}


@checked
def climate(weather: Weather, dark: bool = False) -> Climate:
    """Sort the hours by temperature into six steps. With `dark`, only those without any daylight count.

    A step has the mean temperature (°C) of its hours, and the root mean square of their humidity (%), since damp
    hours age a plastic more than dry ones spare it.

    >>> from pathlib import Path
    >>> from dst.readers.weather import read_epw
    >>> night = climate(read_epw(Path("examples/data/simulated_weather.epw").read_bytes()), dark=True)
    >>> len(night.profile), night.profile[-1]["share_pct"]
    (6, 5.0)
    """
    running, running_share = _operating_hours(weather, dark)
    known = running & ~np.isnan(weather.ambient_c)
    order = np.argsort(weather.ambient_c[known], kind="stable")
    ambient_c, humidity_pct = weather.ambient_c[known][order], weather.humidity_pct[known][order]
    if ambient_c.size < 100:
        raise InputError(f"The weather of {weather.place} has almost no dark hours. Use all hours, or another file.")
    warnings = []
    if left_out := int(running.sum() - known.sum()):
        warnings.append(f"{left_out:,} readings with no temperature are left out.")
    humid = np.isnan(humidity_pct).mean() <= MOST_MISSING
    if not humid:
        warnings.append("The file gives too few readings of humidity, so the design keeps its own.")
    edges = np.round(np.cumsum(SHARES_PCT[:-1]) / 100 * ambient_c.size).astype(int)
    bands = zip(SHARES_PCT, np.split(ambient_c, edges), np.split(humidity_pct, edges), strict=True)
    return Climate(
        place=weather.place,
        dark=dark,
        hours_per_year=round(HOURS_PER_YEAR * running_share),
        mean_c=float(ambient_c.mean()),
        mean_humidity_pct=float(np.nanmean(humidity_pct)) if humid else None,
        hottest_c=float(ambient_c[-1]),
        profile=[_step(share_pct, air_c, damp_pct if humid else None) for share_pct, air_c, damp_pct in bands],
        warnings=tuple(warnings),
    )


def _operating_hours(weather: Weather, dark: bool) -> tuple[np.ndarray, float]:
    """Which readings count, and their share of the year."""
    radiation = weather.radiation_wh_per_m2
    if not dark:
        return np.ones(radiation.size, dtype=bool), 1.0
    known = ~np.isnan(radiation)
    if known.mean() < 1 - MOST_MISSING or not (radiation > 0).any():
        raise InputError(
            f"The weather of {weather.place} has too few readings of solar radiation to tell night from day. "
            "Use all hours, or another file."
        )
    return radiation <= 0, float((radiation[known] <= 0).mean())


def _step(share_pct: float, ambient_c: Array, humidity_pct: Array | None) -> dict[str, float]:
    step = {"share_pct": float(share_pct), "level_pct": 100.0}
    step["ambient_c"] = max(round(float(ambient_c.mean()), 1), _COLDEST_C)
    if humidity_pct is not None and not np.isnan(humidity_pct).all():
        step["humidity_pct"] = round(float(np.sqrt(np.nanmean(humidity_pct**2))), 1)
    return step
