"""The series of one test as a `Condition`: one list of units, one list of hours."""

from dataclasses import replace
from itertools import groupby
from statistics import fmean

import numpy as np

from dst.arrays import Array
from dst.errors import InputError
from dst.measurements.lm80 import Condition, unit_mean
from dst.models.optics import uv_prime
from dst.readers.limits import MAX_CELLS
from dst.readers.lm80.assemble import Test
from dst.readers.lm80.labels import FLUX, NAMES
from dst.readers.lm80.series import ONE_ROUND_H, Account, Series
from dst.wording import listing

_PAIRS = (("du", "dv"), ("u", "v"), ("x", "y"))


def to_condition(test: Test, account: Account) -> Condition | None:
    """The test's readings as arrays; None when it holds neither flux nor usable color."""
    used = _usable(test.series, account)
    if not used:
        return None
    used = _with_common_units(used, account)
    used = {name: replace(series, readings=_common_times(series, account)) for name, series in used.items()}
    units = list(dict.fromkeys(unit for series in used.values() for unit in series.readings))
    times = sorted({0.0} | {hours for series in used.values() for unit in series.readings.values() for hours in unit})
    main = next(iter(used.values()))
    if len(units) * len(times) > MAX_CELLS:
        raise InputError(f"{main.place}: the units are read at too many different times. Give them common times.")
    arrays = {name: _matrix(series, units, times) for name, series in used.items()}
    du, dv = _shifts(arrays, main.place, account)
    duv = np.hypot(du, dv) if du is not None and dv is not None else arrays.get("duv")
    for name, values in ((FLUX, arrays.get(FLUX)), ("du", du), ("dv", dv), ("duv", duv)):
        if values is not None:
            values[:, 0] = 1.0 if name == FLUX else 0.0
    if any(series.readings.keys() - main.readings.keys() for series in used.values()):
        account.warn(
            f"{main.place}: some units have color readings but no flux. Check that the tables name them alike."
        )
    facts = test.facts
    condition = Condition(
        hours=np.array(times),
        flux=arrays.get(FLUX),
        du=du,
        dv=dv,
        duv=duv,
        case_c=facts.case_c,
        current_ma=facts.current_ma,
        name=facts.name or "",
    )
    if main.is_mean:
        condition = replace(condition, units=facts.units, failures=min(facts.failures or 0, facts.units or 10**9))
    else:
        condition = _counted(condition, test, units, main, account)
    places = groupby(used, lambda name: used[name].place)
    sources = "; ".join(f"{listing([NAMES[name] for name in names])} from {place}" for place, names in places)
    account.note(f"{condition.title}: {sources}.")
    return condition


def _usable(series: dict[str, Series], account: Account) -> dict[str, Series]:
    """Flux, and the most informative form of color."""
    pairs = [pair for pair in _PAIRS if all(name in series for name in pair)]
    from_start = [pair for pair in pairs if any(0 in unit for unit in series[pair[0]].readings.values())]
    distance = [("duv",)] if "duv" in series else []
    color = next(iter([*from_start, *distance, *pairs]), ())
    for name in series.keys() - {FLUX, *color}:
        reason = "color is taken from another table or column" if color else "its partner coordinate is missing"
        account.skip(f"{NAMES[name]} in {series[name].table.source}: {reason}.")
    return {name: series[name] for name in (FLUX, *color) if name in series}


def _with_common_units(used: dict[str, Series], account: Account) -> dict[str, Series]:
    main = next(iter(used.values()))
    result = {}
    for name, series in used.items():
        readings = series.readings
        if main.is_mean and not series.is_mean:
            times = sorted({hours for unit in readings.values() for hours in unit})
            mean = unit_mean(_matrix(series, list(readings), times))
            readings = {"": dict(zip(times, map(float, mean), strict=True))}
            account.note("Flux is given as a mean, so color was averaged over the units too.")
        elif series.is_mean and not main.is_mean:
            readings = dict.fromkeys(main.readings, readings[""])
            account.warn(f"{series.place} gives only the mean color, which stands for every unit.")
        elif not readings.keys() & main.readings.keys() and len(readings) == len(main.readings):
            readings = dict(zip(main.readings, readings.values(), strict=True))
            account.note("The color table names its units differently from the flux table; they were paired in order.")
        result[name] = replace(series, readings=readings)
    return result


def _common_times(series: Series, account: Account) -> dict[str, dict[float, float]]:
    """The readings, with those of one round of measuring moved to its mean time, so that they can be averaged."""
    read: dict[float, set[str]] = {}
    for unit, readings in series.readings.items():
        for hours in readings:
            read.setdefault(hours, set()).add(unit)
    rounds: list[tuple[list[float], set[str]]] = []
    for hours in sorted(filter(None, read)):
        if rounds and hours - rounds[-1][0][0] <= ONE_ROUND_H and rounds[-1][1].isdisjoint(read[hours]):
            rounds[-1][0].append(hours)
            rounds[-1][1].update(read[hours])
        else:
            rounds.append(([hours], set(read[hours])))
    moved: dict[float, float] = {}
    for times, _ in rounds:
        if len(times) > 1:
            moved |= dict.fromkeys(times, round(fmean(times, [len(read[hours]) for hours in times]), 1))
            account.note(f"Units read within {ONE_ROUND_H} h of each other were given their mean time.")
    return {unit: {moved.get(t, t): value for t, value in own.items()} for unit, own in series.readings.items()}


def _matrix(series: Series, units: list[str], times: list[float]) -> Array:
    return np.array([[series.readings.get(unit, {}).get(hours, np.nan) for hours in times] for unit in units])


def _shifts(arrays: dict[str, Array], place: str, account: Account) -> tuple[Array | None, Array | None]:
    if "du" in arrays:
        u, v = arrays["du"], arrays["dv"]
    elif "u" in arrays or "x" in arrays:
        u, v = (arrays["u"], arrays["v"]) if "u" in arrays else (arrays["x"], arrays["y"])
        valid = (u > 0) & (u < 0.85) & (v > 0) & (v < 0.85)
        if (~valid & np.isfinite(u + v) & (u + v != 0)).any():
            account.warn(f"{place}: chromaticity coordinates outside 0 to 0.85 were left out.")
        u, v = np.where(valid, u, np.nan), np.where(valid, v, np.nan)
        if "x" in arrays:
            u, v = uv_prime(np.stack([u, v, 1 - u - v], axis=-1))
            account.note("Color was converted from CIE 1931 x, y to u′, v′.")
        first = np.isfinite(u).argmax(axis=1)[:, None]
        if first.any():
            account.warn(f"{place}: color has no 0 h reading, so shifts count from the first one and may be too small.")
        u, v = u - np.take_along_axis(u, first, 1), v - np.take_along_axis(v, first, 1)
    else:
        return None, None
    both = np.isfinite(u + v)
    return np.where(both, u, np.nan), np.where(both, v, np.nan)


def _counted(condition: Condition, test: Test, units: list[str], main: Series, account: Account) -> Condition:
    last = max(hours for readings in main.readings.values() for hours in readings)
    lost = [unit for unit, readings in main.readings.items() if last not in readings]
    count, stated = len(main.readings), test.facts.units
    if lost:
        names = ", ".join(unit[:40] for unit in lost[:10]) + (", ..." if len(lost) > 10 else "")
        account.warn(
            f"{condition.label}: {len(lost)} of {count} units ({names}) stop before the last reading at {last:,g} h, "
            "and count as failed or dropped out."
        )
    failures = len(lost)
    if stated is not None and stated == count + (test.facts.failures or 0):  # the failed units are not listed
        count, failures = stated, failures + stated - count
    else:
        failures = min(count, max(failures, test.facts.failures or 0))
        if stated not in (None, count):
            account.warn(f"{condition.label}: the file speaks of {stated} units, but {count} were found and are used.")
    return replace(condition, unit_ids=tuple(units), units=count, failures=failures)
