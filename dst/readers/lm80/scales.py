"""Readings as the file gives them, to flux that starts at 1 and color shifts that start at 0."""

import math
import re
from dataclasses import replace
from statistics import median, pstdev

from dst.errors import InputError
from dst.measurements.lm80 import HIGHEST_FLUX
from dst.readers.lm80.identify import LARGEST_SHIFT, shift_factor
from dst.readers.lm80.labels import FLUX, NAMES, SHIFTS
from dst.readers.lm80.series import Account, Series, complain
from dst.readers.quantities import says, split_unit

#: How flux may be given, with the words for it.
SCALES = {
    "fraction": "a fraction of the 0 h flux",
    "percent": "a percentage of the 0 h flux",
    "lumens": "lumens, or another absolute unit",
    "change": "the change since 0 h in percent, with a loss negative",
    "loss": "the loss since 0 h in percent",
    "change_fraction": "the change since 0 h as a fraction, with a loss negative",
    "loss_fraction": "the loss since 0 h as a fraction",
}
#: The scales that start from zero, each with the percent of light that a reading of 1 adds.
_PERCENT_GAINED = {"change": 1.0, "loss": -1.0, "change_fraction": 100.0, "loss_fraction": -100.0}
_LARGEST_FRACTION = 0.5  #: losses that all stay below this may be fractions as well as percentages
_FEW = 0.1  #: a larger share of impossible readings means that the columns were misread
_DEAD = 0.005  #: a reading below this share of the 0 h flux is a unit that has gone out
_SUDDEN_LOSS = 0.05  #: by the first reading; where percentages need no such step and lumens do, they are percentages
_ODD_STEP = 0.25  #: a lone reading this far from both its neighbors is likely a typing error


def normalized(series: Series, scale: str | None, account: Account) -> Series | None:
    """The series relative to 0 h, or None where it has to be left out. Coordinates stay as they are."""
    if not any(hours for readings in series.readings.values() for hours in readings):
        account.skip(f"{series.place}: {NAMES[series.quantity]} has no readings after 0 h.")
        return None
    if series.quantity == FLUX:
        return _flux(series, series.scale or scale, account)
    return _shift(series, account) if series.quantity in SHIFTS else series


def _firsts(series: Series) -> list[tuple[float | None, float]]:
    """Each unit's reading at 0 h, if it has one, and its next."""
    later = [(readings, min(filter(None, readings), default=None)) for readings in series.readings.values()]
    return [(readings.get(0), readings[hours]) for readings, hours in later if hours]


def _infer_scale(series: Series) -> tuple[str, bool]:
    """The scale of the readings after 0 h, and whether the 0 h readings are on it too."""
    firsts, label = _firsts(series), series.label.lower()
    pairs = [(start, first) for start, first in firsts if start]
    level = median(first for _, first in firsts)
    relative = "%" in label or says(label, "relative", "maintenance")
    from_zero = any(start == 0 for start, _ in firsts)
    said = says(label, "loss", "change") and not 0.8 < level < 1.1
    if not pairs and abs(level) < 30 and (from_zero or said):
        falls = median(readings[max(readings)] for readings in series.readings.values() if readings) < 0
        return "change" if falls or says(label, "change") else "loss", False
    absolute = bool(re.search(r"\blm\b|\blumens\b|\bm?w\b", label)) and not relative
    scale = "fraction" if 0.5 < level < 1.3 else "percent" if 50 < level < 130 else "lumens"
    if not pairs:
        return "lumens" if absolute and scale != "fraction" else scale, False
    starts = [start for start, _ in pairs]
    if all(math.isclose(start, 100 if scale == "percent" else 1, rel_tol=1e-3) for start in starts):
        return scale, True
    if all(start in (1, 100) for start in starts):  # a first reading that is far down already
        return "fraction" if level < HIGHEST_FLUX else "percent", (starts[0] == 1) == (level < HIGHEST_FLUX)
    ratios = [first / start for start, first in pairs]
    if scale == "lumens":
        return scale, True
    if not 0.7 < median(ratios) < 1.15:
        return scale, False
    # About 100 lm and about 100 %: lumens follow each unit's own start, and percentages do not.
    own, alone = pstdev(ratios), pstdev(first / level for _, first in pairs)
    if len(pairs) >= 5 and max(own, alone) > 1.5 * min(own, alone):
        apart = alone < own
    else:
        apart = relative or (not absolute and abs(level / 100 - 1) + _SUDDEN_LOSS < abs(median(ratios) - 1))
    return (scale, False) if apart else ("lumens", True)


def _flux(series: Series, stated: str | None, account: Account) -> Series | None:
    scale, shares_scale = _infer_scale(series)
    if stated and stated != scale:
        scale, shares_scale = stated, stated == "lumens"
    if not stated and scale in _PERCENT_GAINED:
        _refuse_possible_fractions(series, scale)
    has_start = any(readings.get(0) for readings in series.readings.values())
    _explain(series, scale, bool(stated), has_start, shares_scale, account)
    result, too_high = {}, None
    for unit, readings in series.readings.items():
        later = {hours: readings[hours] for hours in sorted(readings) if hours}
        start = {"fraction": 1.0, "percent": 100.0}.get(scale)
        if scale in _PERCENT_GAINED:
            later = {hours: 100 + _PERCENT_GAINED[scale] * value for hours, value in later.items()}
            start = 100.0
        elif shares_scale and readings.get(0):
            start = readings[0]
        elif start is None and not has_start:
            start = next(iter(later.values()), 1.0)
        if start is None or start <= 0:
            account.warn(f"{series.place}: {_whose(unit)} has no flux at 0 h to compare with, and was left out.")
            continue
        flux = {hours: value / start for hours, value in later.items()}
        too_high = too_high or next(((unit, t) for t, value in flux.items() if not 0 <= value <= HIGHEST_FLUX), None)
        result[unit] = {0.0: 1.0} | _while_lit(series, unit, flux, account)
    if too_high:
        unit, hours = too_high
        message = (
            f"{series.place}: {_whose(unit)} reads {series.readings[unit][hours]:g} at {hours:,g} h, which cannot be "
            f"right where flux is {SCALES[scale]}."
        )
        values = [value for flux in result.values() for hours, value in flux.items() if hours]
        if series.table.is_pdf and sum(value > HIGHEST_FLUX for value in values) > _FEW * len(values):
            account.warn(f"{message} So do many others, and the whole table was left out.")
            return None
        complain(series.table, account, message, "Correct it, and give all the readings on one scale.")
        result = {unit: {t: v for t, v in flux.items() if v <= HIGHEST_FLUX} for unit, flux in result.items()}
    return replace(series, readings=result) if any(len(flux) > 1 for flux in result.values()) else None


def _refuse_possible_fractions(series: Series, scale: str) -> None:
    """A loss of 0.05 may be 5 % or 0.05 %. A header with "%" settles that, but not in a workbook, which stores 5 % as 0.05."""
    table = series.table
    is_printed_percent = "%" in series.label and not table.sheet
    has_percent_cells = any(split_unit(cell)[1] == "%" for row in table.rows[series.row :][:10] for cell in row)
    largest = max(abs(value) for readings in series.readings.values() for value in readings.values())
    if 0 < largest < _LARGEST_FRACTION and not (is_printed_percent or has_percent_cells or table.is_pdf):
        raise InputError(
            f"{series.place}: the largest {scale} of flux is {largest:g}, which could mean {largest:g} % or "
            f"{100 * largest:g} %. Choose how flux is given in the app, or with --scale {scale} or --scale {scale}_fraction."
        )


def _explain(series: Series, scale: str, stated: bool, has_start: bool, shares_scale: bool, account: Account) -> None:
    detail = "; the 0 h column is on another scale and is not needed" if has_start and not shares_scale else ""
    account.note(f"Flux was read as {SCALES[scale]}{detail}.")
    if scale in ("change", "loss") and not stated:
        account.warn(f"Flux starts from zero, so it was read as {SCALES[scale]}. Check the readings.")
    elif scale == "lumens" and not has_start:
        account.warn(
            f"{series.place}: flux is in lumens with no 0 h reading, so each unit's first reading stands for 0 h. "
            "That hides the early loss and overstates the light; add the 0 h readings if you have them."
        )
    elif not has_start:
        account.note("There is no 0 h reading; it is 100 % by definition.")


def _whose(unit: str) -> str:
    return f"unit {unit[:40]}" if unit else "the mean"


def _while_lit(series: Series, unit: str, flux: dict[float, float], account: Account) -> dict[float, float]:
    lit = {hours: value for hours, value in flux.items() if value >= _DEAD}
    if len(lit) < len(flux):
        account.note("A flux of zero was taken as no reading.")
    slipped = [hours for hours, value in flux.items() if any(0.7 < value * slip < 1.2 for slip in (100, 1000))]
    if slipped:
        message = (
            f"{series.place}: {_whose(unit)} reads {series.readings[unit][slipped[0]]:g} at {slipped[0]:,g} h, which "
            "looks like a reading on another scale or with another decimal mark."
        )
        complain(series.table, account, message, "Give all the readings on one scale, and 0 for a unit that is out.")
        lit = {hours: value for hours, value in lit.items() if hours not in slipped}
    values = [1.0, *lit.values()]
    for hours, before, value, after in zip(lit, values, values[1:], values[2:], strict=False):
        if min(abs(value - before), abs(value - after)) > _ODD_STEP > abs(after - before):
            account.warn(
                f"{series.place}: {_whose(unit)} jumps to {value:.0%} at {hours:,g} h and back. A typing error?"
            )
    return lit


def _shift(series: Series, account: Account) -> Series | None:
    factor, name = float(series.scale or shift_factor(series.label)), NAMES[series.quantity]
    result = {}
    for unit, readings in series.readings.items():
        start = readings.get(0, 0.0) * factor
        if abs(start) > LARGEST_SHIFT:  # the 0 h column holds u′, v′ or CCT
            start = 0.0
        if start and series.quantity == "duv":
            account.skip(
                f"{series.place}: {name} is not zero at 0 h, so it may be Duv, the distance from the black body."
            )
            return None
        result[unit] = {hours: value * factor - start for hours, value in readings.items()} | {0.0: 0.0}
    if any(abs(value) > 0.5 for readings in result.values() for value in readings.values()):
        message = f"{series.place}: {name} has a value too large for a color shift."
        complain(series.table, account, message, "Correct it; shifts are numbers such as 0.0012.")
        return None
    if series.quantity == "duv" and any(value < 0 for readings in result.values() for value in readings.values()):
        account.warn(f"{series.place}: {name} is a distance, so its minus signs were dropped.")
        result = {unit: {hours: abs(value) for hours, value in readings.items()} for unit, readings in result.items()}
    return replace(series, readings=result)
