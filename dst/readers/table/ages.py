"""A column of ages in hours, from whatever unit its header, its cells or a column of units names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array
from dst.errors import InputError
from dst.measurements.life import LONGEST_TIME_H
from dst.readers.quantities import (
    HOURS_PER,
    Cell,
    as_text,
    duration_h,
    is_missing,
    multiplier,
    says,
    split_unit,
    unit_in,
    unit_named,
    without,
)
from dst.readers.table.columns import Columns
from dst.readers.table.sheet import Sheet, with_cells

TIME_UNITS = tuple(HOURS_PER)
CALENDAR_UNITS = ("days", "weeks", "months", "years")
#: Whole headers that mean an age.
AGE_NAMES = ("time", "hour", "hrs", "h", "age", "elapsed time", "operating hours", "test hours", "run time", "duration",
             "running hours", "running time", "days", "weeks")  # fmt: skip
SCHEDULES = ("per_day", "per_week", "per_year")
_VAGUE_UNIT = re.compile(r"[(\[][aymw][)\]]", re.IGNORECASE)  # years, months or minutes, weeks
_DAYS_AND_CLOCK = re.compile(r"(\d+) days?,? (\d+:\d\d(?::\d\d)?)(?:\.\d+)?")  # as Python and pandas print a duration


@dataclass(frozen=True, eq=False)
class Ages:
    """Time on the clock. Whether a product ran for all of a day or a month is the reader's to settle."""

    clock_h: Array  #: NaN for an empty cell
    unit: NDArray[np.str_]  #: that each was given in

    @property
    def on_calendar(self) -> NDArray[np.bool_]:
        """Which ages were given in days or longer units."""
        return np.isin(self.unit, CALENDAR_UNITS) & np.isfinite(self.clock_h)


def clock_h(cell: Cell) -> float | None:
    """The hours in a cell such as "500:30" or "20 days, 20:00:00"; None for any other."""
    if not isinstance(cell, str) or ":" not in cell:
        return None
    if match := _DAYS_AND_CLOCK.fullmatch(cell):
        return HOURS_PER["days"] * int(match[1]) + (duration_h(match[2]) or 0.0)
    return duration_h(cell)


def header_time_unit(sheet: Sheet, at: int) -> str:
    """The unit that the user chose for the column, or that its header names; hours if neither does."""
    header, ledger = sheet.columns.header(at), sheet.ledger
    if chosen := ledger.unit(at):
        return chosen
    unit, written = unit_in(header, "time"), sheet.columns.unit(at)
    named = f'The column "{ledger.name(at)[:40]}"'
    flags = [f'--column-unit "{ledger.name(at)}=h"']
    if says(header, *SCHEDULES):
        ledger.refuse(at, f"{named} is a daily schedule, not an age. Give each unit's operating hours.", flags=flags)
    if unit is None and says(header, "cycles"):
        ledger.refuse(at, f"{named} is in cycles. Convert it to operating hours.", flags=flags)
    is_unknown = len(written) > 1 or _VAGUE_UNIT.search(header)
    if unit is None and is_unknown and multiplier(header) == 1 and "time_unit" not in sheet:
        ledger.refuse(at, f'{named} is in "{written[:20]}", which is no known unit of time.', flags=flags)
    if unit is None and "time_unit" not in sheet and (titled := _unit_in_titles(sheet.columns.titles)):
        sheet.notes.append(f"{named} was read in {titled}, as the text above the table says.")
        return titled
    return unit or "h"


def _unit_in_titles(titles: Iterable[str]) -> str | None:
    """The unit in a line that says no more than "All times in days"."""
    lines = (title for title in titles if says(title, "time", "times", "age", "unit_of_measure"))
    rests = (without(line, "time", "times", "age", "unit_of_measure", "are_in", "filler") for line in lines)
    return next(filter(None, (unit_named(rest, "time") for rest in rests)), None)


def read_ages(sheet: Sheet, at: int, columns: Columns | None = None, allow_empty: bool = False) -> Ages:
    """The column's ages. `columns` is the sheet's table with any marks taken off those cells."""
    columns = sheet.columns if columns is None else columns
    stated = header_time_unit(sheet, at)
    units = _row_units(sheet) if "time_unit" in sheet else [stated] * len(columns)
    times = np.full(len(columns), multiplier(columns.header(at)) if stated != "kh" else 1.0)
    cells = columns.cells(at)
    for row, cell in enumerate(cells):
        number, spelled = split_unit(cell)
        if (hours := clock_h(cell)) is not None:
            cells[row], units[row], times[row] = hours, "h", 1.0
        elif spelled and (own := unit_named(spelled, "time")):
            cells[row], units[row], times[row] = number, own, 1.0
    plain = columns if cells == columns.cells(at) else with_cells(columns, at, cells)
    values = plain.numbers(
        at, allow_empty=allow_empty, thousands=set(units) <= {"h", "days"} and times.max() == 1, units={}
    )
    hours_on_clock = values * times * np.array([HOURS_PER[unit] for unit in units])
    columns.require(at, ~(values < 0), "is negative, so it is not an age. Correct it or delete the row.")
    columns.require(
        at, ~(hours_on_clock > LONGEST_TIME_H), f"is above the limit of {LONGEST_TIME_H:,.0f} h. Correct it."
    )
    sheet.ledger.unit(at, "" if "time_unit" in sheet else stated)
    return Ages(hours_on_clock, np.array(units))


def _row_units(sheet: Sheet) -> list[str]:
    """Each row's unit of time, where an empty cell repeats the one above."""
    at = sheet["time_unit"]
    units: list[str] = []
    for row, cell in enumerate(sheet.columns.cells(at)):
        unit = units[-1] if units and is_missing(cell) else unit_named(as_text(cell), "time")
        if unit is None:
            raise sheet.columns.error(row, at, "is no known unit of time. Write hours, days, weeks, months or years.")
        units.append(unit)
    return units


def hours_on_test(sheet: Sheet, at: int) -> Array:
    """The ages in a test that runs around the clock. Months suggest use in the field, and need the user's word."""
    chosen, ages = sheet.ledger.unit(at), read_ages(sheet, at)
    for unit in sorted(set(ages.unit[ages.on_calendar].tolist())):
        name = sheet.ledger.name(at)
        if unit == "months" and not chosen:
            sheet.ledger.unit(at, "")
            raise InputError(
                f'{sheet.columns.table.source}: column "{name[:40]}" is in {unit}. Convert it to operating hours or, '
                f"if the test ran around the clock, set its unit to {unit} under the column roles."
            )
        sheet.notes.append(f'Column "{name}" was converted to hours of continuous operation.')
    return ages.clock_h
