"""EnergyPlus weather (EPW) files: a year of hourly temperature, humidity and daylight.

The layout is that of the EnergyPlus Auxiliary Programs manual, "EnergyPlus Weather File (EPW) Data Dictionary".
"""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dst.arguments import checked
from dst.arrays import Array
from dst.errors import InputError
from dst.readers.limits import MAX_FILE_BYTES
from dst.readers.table.decoding import decode

HOURS_PER_YEAR = 8760
#: A larger share of missing readings could hide a season.
MOST_MISSING = 0.05
_CURE = "Download the EPW file again, and use it as it comes."


class _Field(NamedTuple):
    noun: str
    column: int
    low: float
    high: float
    missing: float  #: the format's mark for no reading


_TEMPERATURE = _Field("air temperature (°C)", 6, -70, 70, 99.9)
_HUMIDITY = _Field("relative humidity (%)", 8, 0, 110, 999)
_RADIATION = _Field("global horizontal radiation (Wh/m²)", 13, -10, 2000, 9999)
_READINGS = (_TEMPERATURE, _HUMIDITY, _RADIATION)
_DAYS = [date(2001, 1, 1) + timedelta(days) for days in range(365)]
_CALENDAR = {(day.month, day.day, hour): day for day in _DAYS for hour in range(1, 25)}
_LEAP_DAY = (2, 29)
_WHOLE = re.compile(r"(\d{1,2})(?:[.,]0*)?")


@dataclass(frozen=True, eq=False)
class Weather:
    """A site's record, an entry for each reading. A missing reading is NaN."""

    place: str
    ambient_c: Array = field(repr=False)
    humidity_pct: Array = field(repr=False)
    radiation_wh_per_m2: Array = field(repr=False)  #: global horizontal


@checked
def read_epw(data: bytes, name: str = "The weather file") -> Weather:
    """Read an EPW file. `name` is used in messages, and for the place where the file gives none.

    The file must cover every hour of the year, since part of a year would leave out a season. Leap years, several
    whole years and several readings an hour are taken. Anything else raises `InputError`.

    >>> from pathlib import Path
    >>> weather = read_epw(Path("examples/data/simulated_weather.epw").read_bytes())
    >>> weather.place, weather.ambient_c.size
    ('Simulated temperate site', 8760)
    """
    rows = _rows(data, name)
    location = next(rows)[1]
    hours: Counter[tuple[int, ...]] = Counter()
    readings = []
    for line, cells in rows:
        if not hours and not cells[0][:1].isdecimal():  # the header's other lines
            continue
        try:
            hours[_hour(cells)] += 1
            readings.append([_reading(cells[kind.column], kind) for kind in _READINGS])
        except InputError as problem:
            raise InputError(f"{name}, line {line} {problem} {_CURE}") from None
    _check_whole_year(hours, name)
    ambient_c, humidity_pct, radiation = np.array(readings).T
    if np.isnan(ambient_c).mean() > MOST_MISSING:
        raise InputError(
            f"{name} has no air temperature for {np.isnan(ambient_c).mean():.0%} of its hours. Use another file for the site."
        )
    named = [cell for cell in map(str.strip, location[1:4]) if cell.lower() not in ("", "-", "unknown", "na", "n/a")]
    return Weather(
        place=(", ".join(named) or name)[:80],
        ambient_c=ambient_c,
        humidity_pct=np.minimum(humidity_pct, 100),
        radiation_wh_per_m2=radiation,
    )


def _rows(data: bytes, name: str) -> Iterator[tuple[int, list[str]]]:
    """The lines that are not empty, from LOCATION on, each with its number and its cells."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. Use one year's file.")
    if data.startswith(b"PK\x03\x04"):
        raise InputError(f"{name} is a zip archive or a workbook. Unpack it, and use the .epw file inside.")
    try:
        text = decode(data, name)
    except InputError:
        text = ""
    start = re.search(r'^[ "]*LOCATION[ "]*([,;\t|])', text[:10_000], re.IGNORECASE | re.MULTILINE)
    if not start:
        raise InputError(
            f"{name} is not an EPW weather file, whose first line starts with LOCATION. Choose a file that ends in .epw."
        )
    first = text.count("\n", 0, start.start()) + 1
    for number, line in enumerate(text[start.start() :].split("\n"), first):
        if '"' in line:  # a line at a time, so that a stray quotation mark in a comment cannot swallow the readings
            cells = next(csv.reader([line[:2000]], delimiter=start[1], skipinitialspace=True))
        else:
            cells = line[:2000].split(start[1])
        cells[0] = cells[0].strip()
        if any(map(str.strip, cells)) and not cells[0].startswith(("#", "\x1a")):
            yield number, cells


def _hour(cells: Sequence[str]) -> tuple[int, ...]:
    """The line's month, day and hour."""
    if len(cells) <= _RADIATION.column:
        raise InputError(f"stops after {len(cells)} of its 35 fields, so the file is cut short.")
    month, day, hour = map(_whole, cells[1:4])
    stamp = month, day, hour or 24  # some converters count the hours from 0 to 23
    if stamp not in _CALENDAR and (month, day) != _LEAP_DAY:
        given = ", ".join(cell.strip()[:12] for cell in cells[1:4])
        raise InputError(f'has "{given}" where the month, the day and the hour belong.')
    return stamp


@lru_cache(maxsize=128)
def _whole(cell: str) -> int:
    """The whole number in the cell, or -1."""
    return int(whole[1]) if (whole := _WHOLE.fullmatch(cell.strip())) else -1


@lru_cache(maxsize=4096)
def _reading(cell: str, kind: _Field) -> float:
    try:
        value = float(cell.strip().replace(",", ".").replace("−", "-") or "nan")
    except ValueError:
        raise InputError(f'has "{cell.strip()[:20]}" where the {kind.noun} belongs.') from None
    if math.isnan(value) or value == kind.missing or (kind is _RADIATION and value > kind.missing):
        return math.nan
    if not kind.low <= value <= kind.high:
        raise InputError(f"gives {value:g} for the {kind.noun}, which must be from {kind.low:g} to {kind.high:g}.")
    return value


def _check_whole_year(hours: Counter[tuple[int, ...]], name: str) -> None:
    absent = [day for stamp, day in _CALENDAR.items() if not hours[stamp]]
    if absent:
        raise InputError(
            f"{name} is incomplete: it holds {HOURS_PER_YEAR - len(absent):,} of the year's {HOURS_PER_YEAR:,} hours, and "
            f"the first gap is on {absent[0]:%B} {absent[0].day}. Part of a year would misstate the climate. {_CURE}"
        )
    usual = Counter(hours[stamp] for stamp in _CALENDAR).most_common(1)[0][0]
    if uneven := [day for stamp, day in _CALENDAR.items() if hours[stamp] != usual]:
        raise InputError(
            f"{name} holds some hours more often than others, first on {uneven[0]:%B} {uneven[0].day}, "
            f"so it is not a whole number of years. {_CURE}"
        )
