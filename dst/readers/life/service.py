"""Time in service: from dates and calendar ages to operating hours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array
from dst.errors import InputError
from dst.measurements.layout import Choices, Layout, Refusal
from dst.readers.life.periods import compact_date, month_start
from dst.readers.life.status import stands_for_no_date
from dst.readers.quantities import as_text, is_date, is_missing, says, to_date, to_number
from dst.readers.table.ages import CALENDAR_UNITS, Ages
from dst.readers.table.sheet import Sheet

_DAY_H = 24.0
_DAYS_IN = {"per_week": 7.0, "per_year": 365.0}
_DATE_IN_TEXT = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?\.? [^\W\d]+\.? \d{4}|[^\W\d]+\.? \d\d?, \d{4}")
_ASK_AS_OF = "the date up to which the returns are complete (--as-of 2025-06-30)"
_ASK_DAILY = "the operating hours a day (--hours-per-day 12)"


class NeedsService(Refusal):
    """A table that cannot be read until the as-of date or the hours a day are given."""


@dataclass(eq=False)
class Service:
    """What the user has said about how the units ran, and what has been done with it."""

    as_of: datetime | None = None
    hours_per_day: float | None = None
    used: set[str] = field(default_factory=set)  #: the names of those two that made a difference
    assumed: str = ""  #: the calendar unit that was taken to be run around the clock, if one was
    daily_h: float | None = None  #: the hours a day behind the ages, where all units have the same

    @classmethod
    def given(cls, choices: Choices, as_of: Any = None, hours_per_day: Any = None) -> "Service":
        """From the arguments or else from the choices' settings, checked."""
        as_of = choices.settings.get("as_of") if as_of is None else as_of
        daily = choices.settings.get("hours_per_day") if hours_per_day is None else hours_per_day
        daily_h = None if daily is None else to_number(str(daily))
        if daily is not None and not 0 < (daily_h or 0) <= _DAY_H:
            raise InputError(f"The operating hours a day must be above 0 and at most 24, not {str(daily)[:20]}.")
        return cls(as_of=None if as_of is None else _as_date(as_of), hours_per_day=daily_h)

    def duty(self, sheet: Sheet, unit: str) -> Array:
        """The share of the clock for which each row ran, for ages that were given in the calendar `unit`."""
        if "hours_per_day" in sheet:
            self.used.add("schedule")
            return self._daily_column(sheet) / _DAY_H
        if self.hours_per_day is None and unit == "years":
            raise NeedsService(
                f"{sheet.columns.table.source} gives ages in years. Give {_ASK_DAILY}.", (sheet.ledger.layout(),)
            )
        self.used.add("hours_per_day")
        self.assumed = unit if self.hours_per_day is None else ""
        self.daily_h = self.hours_per_day or _DAY_H
        sheet.notes.append(f"Time in service was converted to operating hours at {self.daily_h:g} h a day.")
        return np.full(len(sheet), self.daily_h / _DAY_H)

    def _daily_column(self, sheet: Sheet) -> Array:
        at, header = sheet["hours_per_day"], sheet.header("hours_per_day")
        days = next((days for concept, days in _DAYS_IN.items() if says(header, concept)), 1.0)
        given = self.hours_per_day is not None
        daily_h = sheet.columns.numbers(at, allow_empty=given, thousands=days > 7, units={"h": 1.0}) / days
        if np.isnan(daily_h).any():
            self.used.add("hours_per_day")
            daily_h = np.nan_to_num(daily_h, nan=self.hours_per_day or _DAY_H)
        sheet.columns.require(at, (daily_h > 0) & (daily_h <= 24.1), "is not from 0 to 24 hours a day. Correct it.")
        sheet.notes.append(f"Time in service was converted to operating hours by {sheet.name('hours_per_day')}.")
        return np.minimum(daily_h, _DAY_H)

    def operating_h(self, sheet: Sheet, ages: Ages) -> Array:
        """Ages as operating hours."""
        if not ages.on_calendar.any():
            return ages.clock_h
        longest = max(set(ages.unit[ages.on_calendar].tolist()), key=CALENDAR_UNITS.index)
        return np.where(ages.on_calendar, ages.clock_h * self.duty(sheet, longest), ages.clock_h)

    def warnings(self, is_test: bool) -> list[str]:
        """What was assumed, and what was given and not needed. A stress test is known to run around the clock."""
        found = []
        if self.assumed and not is_test:
            found.append(
                f"The ages are in {self.assumed}, and the units were taken to run 24 h a day. If they ran less, every "
                f"life in hours is too long: give {_ASK_DAILY}."
            )
        if self.as_of is not None and "as_of" not in self.used:
            found.append("The as-of date (--as-of) was not used, because the file gives the age of every unit.")
        if self.hours_per_day is not None and "hours_per_day" not in self.used:
            found.append("The hours a day (--hours-per-day) were not used, because the file gives the operating hours.")
        return found


def _as_date(given: Any) -> datetime:
    if isinstance(given, date):
        return datetime(given.year, given.month, given.day)
    text = str(given).strip()
    if (found := to_date(text)) is None:
        doubt = "could have the day or the month first" if is_date(text) else "is not a date"
        raise InputError(f'The as-of date "{text[:30]}" {doubt}. Write it like 2025-06-30.')
    return found


def needs(layouts: Sequence[Layout]) -> set[str]:
    """Which of "as_of" and "hours_per_day" bear on tables with these columns."""
    columns = [column for layout in layouts for column in layout.columns]
    roles = {column.role for column in columns}
    by_dates = "start_date" in roles and not roles & {"hours", "start_h", "returns", "returns_so_far"}
    on_calendar = roles & {"time_unit", "returns", "returns_so_far"} or any(
        each.unit in CALENDAR_UNITS for each in columns
    )
    in_cells = any(says(cell, "calendar") for each in columns if each.role == "hours" for cell in each.sample)
    found = {"as_of"} if by_dates else set()
    return found | {"hours_per_day"} if by_dates or on_calendar or in_cells else found


def day_number(moment: datetime) -> float:
    """The days since the calendar began."""
    return moment.toordinal() + (moment.hour * 3600 + moment.minute * 60 + moment.second) / 86_400


def read_days(sheet: Sheet, role: str) -> Array:
    """A column of dates as day numbers, with NaN for an empty cell. A month stands for its 15th day."""
    at = sheet[role]
    cells, days = sheet.columns.cells(at), np.full(len(sheet), np.nan)
    for row, (cell, moment) in enumerate(zip(cells, sheet.ledger.dates(at), strict=True)):
        if is_missing(cell) or stands_for_no_date(cell):
            continue
        if found := moment or compact_date(cell):
            days[row] = day_number(found)
        elif month := month_start(cell):
            days[row] = day_number(month) + 14
        else:
            raise sheet.columns.error(row, at, "is not a date. Write it like 2024-03-31, or leave the cell empty.")
    if any(to_number(cell) and not compact_date(cell) for cell in cells):
        sheet.notes.append(f"The numbers under {sheet.name(role)} were read as Excel's dates.")
    return days


@dataclass(frozen=True, eq=False)
class Spans:
    """Each row's operating hours by its dates."""

    hours: Array
    ended: NDArray[np.bool_]  #: whether it has an end date, up to the as-of date
    too_late: NDArray[np.bool_]  #: whether its end date is after that
    day_h: Array  #: its operating hours in a day


def dated_spans(sheet: Sheet, service: Service) -> Spans:
    """The time from each row's start date to its end date or, without one, to the as-of date."""
    columns, start = sheet.columns, read_days(sheet, "start_date")
    columns.require(sheet["start_date"], np.isfinite(start), "is empty. Give the date, or delete the row.")
    end = read_days(sheet, "end_date") if "end_date" in sheet else np.full(len(sheet), np.nan)
    if "end_date" in sheet:
        columns.require(
            sheet["end_date"], ~(end < start), f"is before the row's {sheet.name('start_date')}. Correct it."
        )
    as_of = _as_of_days(sheet, service)
    lacking = [_ASK_AS_OF] if np.any(np.isnan(end) & np.isnan(as_of)) else []
    timed_test = np.any(start % 1) and not says(sheet.header("start_date"), "shipped", "installed")
    if service.hours_per_day is None and "hours_per_day" not in sheet and not timed_test:
        lacking.append(_ASK_DAILY)
    if lacking:
        message = f"{columns.table.source} gives dates, not operating hours. Give {' and '.join(lacking)}."
        raise NeedsService(message, (sheet.ledger.layout(),))
    too_late = np.floor(end) > as_of
    if np.all(start >= as_of):
        raise InputError(f"{columns.table.source}: no unit was in service before the as-of date. Check that date.")
    if later := int(np.sum(too_late | (start > as_of))):
        text = f"{later:,} rows have a date after the as-of date, and count only as they stood on that day."
        sheet.ledger.ask(sheet["start_date"], text, flags=["a later --as-of"])
    ended, day_h = np.isfinite(end) & ~too_late, _DAY_H * service.duty(sheet, "days")
    if says(sheet.header("start_date"), "shipped") and not says(sheet.header("start_date"), "installed"):
        sheet.notes.append("Service was counted from the day of shipping. Time in stock makes the lives too long.")
    hours = np.maximum(np.where(ended, end, as_of) - start, 0.0) * day_h
    return Spans(hours=hours, ended=ended, too_late=too_late, day_h=day_h)


def _as_of_days(sheet: Sheet, service: Service) -> Array:
    """When each row was last known: by the user's word, or else by a column or a title of the table."""
    if service.as_of is not None:
        service.used.add("as_of")
        sheet.drop("as_of_date", "an as-of date was given")
        return np.full(len(sheet), day_number(service.as_of))
    if "as_of_date" in sheet:
        days = read_days(sheet, "as_of_date")
        one_date = set(days[np.isfinite(days)])
        return np.full(len(sheet), one_date.pop()) if len(one_date) == 1 else days
    for title in (title for title in sheet.columns.titles if says(title, "as_of")):
        dates = [to_date(as_text(text)) for text in _DATE_IN_TEXT.findall(title)]
        if len(dates) == 1 and dates[0]:
            sheet.notes.append(f"The as-of date, {dates[0]:%Y-%m-%d}, was taken from the title.")
            return np.full(len(sheet), day_number(dates[0]))
    return np.full(len(sheet), np.nan)
