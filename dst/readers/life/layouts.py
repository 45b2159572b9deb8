"""The ways in which people lay out life data, each turned into groups of units with an interval of failure."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array
from dst.errors import InputError
from dst.readers.life import counts, status
from dst.readers.life.roles import AGE_ROLES, DATE_ROLES
from dst.readers.life.service import Service, dated_spans, read_days
from dst.readers.quantities import Cell, hours_per, is_only, says, to_number
from dst.readers.table import IGNORE
from dst.readers.table.ages import read_ages
from dst.readers.table.sheet import Sheet, is_numeric, with_cells

_SPAN = re.compile(r"\d[\d,.]* ?(-|to) ?\d[\d,.]*( ?h)?")
_FEWEST_DAILY_H, _LONGEST_STOCK_DAYS = 1.0, 180
_TEN_YEARS_IN_DAYS = 3650
_NO_TIME = "gives no time. Write when the unit failed or, if it did not, how long it ran."


@dataclass(frozen=True, eq=False)
class Units:
    """Groups of `count` units that worked at `start_h` and had failed by `end_h`, each from one of the table's `rows`."""

    rows: NDArray[np.intp]
    start_h: Array
    end_h: Array
    count: Array

    @classmethod
    def of_rows(cls, since_h: Array, hours: Array, failed: Array, running: Array) -> "Units":
        """From each row's numbers that failed between `since_h` and `hours`, and that still ran then."""
        return cls(
            rows=np.tile(np.arange(len(hours)), 2),
            start_h=np.append(since_h, hours),
            end_h=np.append(hours, hours + np.inf),
            count=np.append(failed, running),
        )

    @classmethod
    def of_status(cls, since_h: Array, hours: Array, failed: NDArray[np.bool_], count: Array) -> "Units":
        """From rows whose units all failed between `since_h` and `hours`, or all still ran then."""
        return cls(np.arange(len(hours)), np.where(failed, since_h, hours), np.where(failed, hours, np.inf), count)


def read_units(sheet: Sheet, service: Service, test: NDArray[np.intp]) -> Units:
    """The table's units, by whichever layout its columns make. `test` is the same for rows of one stress and group."""
    counts.refuse_unread_counts(sheet)
    if "start_h" in sheet and "end_h" in sheet:
        return _by_intervals(sheet, service, test, ("start_h", "end_h"))
    if "start_h" in sheet and "failure_h" in sheet:
        return _by_intervals(sheet, service, test, ("start_h", "failure_h"))
    if "failure_h" in sheet and "running_h" in sheet and "hours" not in sheet:
        return _by_two_lists(sheet, service)
    if "failure_h" in sheet and "hours" in sheet:
        return _by_failure_or_age(sheet, service)
    ages = [role for role in ("hours", "failure_h", "end_h", "running_h") if role in sheet]
    if ages and (ages[0] in ("hours", "failure_h") or status.status_role(sheet)):
        return _by_age(sheet, service, test, ages[0])
    if "start_date" in sheet:
        return _by_dates(sheet, service, test)
    if "hours_per_day" in sheet:
        text = f"The column {sheet.name('hours_per_day')} is a daily schedule, not an age. Add the ages or the dates."
        sheet.ledger.refuse(sheet["hours_per_day"], text, "hours")
    raise InputError(
        f"{sheet.columns.table.source}: no column is known to give the units' operating hours, their ages or the dates "
        'on which they went into service. Say which does, under the column roles in the app or with --column hours="HEADER".'
    )


def _use_only(sheet: Sheet, *roles: str) -> None:
    """Ask about the times and dates that the layout leaves over."""
    for role in (role for role in (*AGE_ROLES, *DATE_ROLES) if role not in roles):
        sheet.drop(role, f"{sheet.name(roles[0])} gives the ages")


def _hours(sheet: Sheet, service: Service, role: str, cells: list[Cell] | None = None) -> Array:
    """A column in operating hours, with NaN where it is empty or says that the unit still runs."""
    at, written = sheet[role], sheet.columns.cells(sheet[role])
    cells = ["" if _is_open(cell) else cell for cell in (written if cells is None else cells)]
    spans = np.array([isinstance(cell, str) and bool(_SPAN.fullmatch(cell)) for cell in cells])
    sheet.columns.require(
        at, ~spans, 'is an interval. Give its ends under "start_h" and "end_h", and its units under "count".'
    )
    columns = sheet.columns if cells == written else with_cells(sheet.columns, at, cells)
    return service.operating_h(sheet, read_ages(sheet, at, columns, allow_empty=True))


def _is_open(cell: Cell) -> bool:
    if not isinstance(cell, str) or not cell or cell[0].isdigit():
        return False
    return cell == "∞" or is_only(cell, "infinity") or status.sense(cell) == status.RUNNING


def _by_age(sheet: Sheet, service: Service, test: NDArray[np.intp], role: str) -> Units:
    cells = sheet.columns.cells(sheet[role])
    marks = [status.marked_running(cell) for cell in cells]
    hours = _hours(sheet, service, role, [mark or cell for mark, cell in zip(marks, cells, strict=True)])
    if "start_date" in sheet and role == "failure_h" and np.isnan(hours).any():
        return _by_failure_or_dates(sheet, service, hours)
    says_running = np.array([_is_open(cell) for cell in cells])
    sheet.columns.require(
        sheet[role], ~says_running, 'gives no time. Write how long the unit ran, followed by "+", as in 2000+.'
    )
    sheet.columns.require(sheet[role], np.isfinite(hours), _NO_TIME)
    since_h, unmarked = hours, np.array([mark is None for mark in marks])
    if says(sheet.header(role), "inspection"):
        sheet.notes.append(
            "The times were read as inspections: each failure lies between its own and the one listed before."
        )
        since_h = np.zeros(len(hours))
        for here in counts.rows_by_test(test):
            inspections, at = np.unique(hours[here], return_inverse=True)
            since_h[here] = np.append(0.0, inspections)[at]
    failed = None
    if not unmarked.all():
        sheet.notes.append('Times marked with ">" or "+" were read as units that were still running.')
        failed = unmarked
    elif "end_date" in sheet and (returned := np.isfinite(read_days(sheet, "end_date"))).sum() < len(sheet):
        failed = returned
    _use_only(sheet, role, *(DATE_ROLES if failed is not None and unmarked.all() else ()))
    _doubt_ages(sheet, role, hours)
    return _counted(sheet, test, since_h, hours, failed)


def _counted(
    sheet: Sheet, test: NDArray[np.intp], since_h: Array, hours: Array, implied: NDArray[np.bool_] | None = None
) -> Units:
    """The units of rows with one age each. `implied` are the failures by the rows' marks or dates, if those tell."""
    count = counts.read_count(sheet)
    if (gone := counts.numbers_failed(sheet, count, test)) is not None:
        if "count" not in sheet and _lists_lots(sheet):
            count = gone + counts.whole_numbers(sheet, sheet["censored"])
        elif "count" not in sheet:
            sheet.notes.append("Each row gives how many units failed at its time, and how many were still running.")
            return Units.of_rows(since_h, hours, gone, counts.numbers_running(sheet, hours, gone, test))
        counts.check_lots(sheet, hours, gone, count, test)
        if "censored" in sheet and not np.array_equal(gone + counts.whole_numbers(sheet, sheet["censored"]), count):
            sheet.drop("censored", f"the units that still ran follow from {sheet.name('count')}")
        sheet.notes.append(
            "Each row was read as a lot or a whole test, whose failures came at some time before its age."
        )
        return Units.of_rows(np.zeros(len(hours)), hours, gone, count - gone)
    failed = _failures(sheet, implied)
    counts.refuse_repeated_units(sheet, hours, failed, count, test)
    status.refuse_swapped_codes(sheet, hours, failed, count)
    return Units.of_status(since_h, hours, failed, count)


def _lists_lots(sheet: Sheet) -> bool:
    """Whether each row is a lot of its own, with its numbers failed and still running."""
    if "censored" not in sheet or "group" not in sheet or not says(sheet.header("group"), "lot", "cohort"):
        return False
    is_counted = is_numeric(sheet.columns.cells(sheet["censored"]))
    return is_counted and len(set(sheet.columns.texts(sheet["group"]))) == len(sheet)


def _failures(sheet: Sheet, implied: NDArray[np.bool_] | None) -> NDArray[np.bool_]:
    """The failures by the status column, or without one by what the other columns imply."""
    if implied is None:
        return status.read_failed(sheet)
    if (role := status.status_role(sheet)) is None:
        if "end_date" in sheet:
            sheet.notes.append(
                f"Units with a date under {sheet.name('end_date')} count as failed, and the rest as running."
            )
        return implied
    failed = status.read_failed(sheet)
    if "end_date" in sheet:
        _doubt_status(sheet, role, failed, implied, "end_date")
    return failed


def _doubt_status(sheet: Sheet, role: str, failed: NDArray[np.bool_], ended: NDArray[np.bool_], end: str) -> None:
    """Ask where the status contradicts a column of ends whose gaps mark the running units."""
    if (differing := int(np.sum(failed != ended))) and not ended.all() and not sheet.is_chosen(role):
        text = f"In {differing:,} rows, {sheet.name(end)} and {sheet.name(role)} disagree on whether the unit failed."
        sheet.ledger.ask(sheet[role], f"{text} {sheet.name(role)} was used.", role, IGNORE)


def _could_be_calendar(sheet: Sheet, role: str, hours: Array) -> bool:
    """Whether small numbers under a header such as "Age" have no unit anywhere."""
    header, cells = sheet.header(role), sheet.columns.cells(sheet[role])
    has_unit = hours_per(header) or "time_unit" in sheet or sheet.ledger.name(sheet[role]) in sheet.ledger.choices.units
    is_plain = all(to_number(cell) is not None for cell in cells)
    return says(header, "age", "deployed") and not has_unit and is_plain and hours.max() <= _TEN_YEARS_IN_DAYS


def _doubt_ages(sheet: Sheet, role: str, hours: Array) -> None:
    """Ask where the ages do not fit the dates beside them, or are headed like a part of a date."""
    text = f"The column {sheet.name(role)} was taken as the units' age"
    if _could_be_calendar(sheet, role, hours):
        flags = [f'--column-unit "{sheet.ledger.name(sheet[role])}={unit}"' for unit in ("h", "days", "months")]
        sheet.ledger.ask(sheet[role], f"{text} in hours, since it names no unit.", flags=flags)
    if sheet.is_chosen(role):
        return
    if is_only(sheet.header(role), "date_part"):
        sheet.ledger.ask(sheet[role], f"{text}, and not as part of a date.", role, IGNORE)
    elif is_only(sheet.header(role), "time") and hours.max() < 24 and ":" in sheet.columns.texts(sheet[role])[0]:
        sheet.ledger.ask(sheet[role], f"{text}, and not as the time of day.", role, IGNORE)
    elif "start_date" in sheet and "end_date" in sheet:
        days = read_days(sheet, "end_date") - read_days(sheet, "start_date")
        if misfits := int(np.sum((hours > 24 * (days + 2)) | (hours < _FEWEST_DAILY_H * (days - _LONGEST_STOCK_DAYS)))):
            sheet.ledger.ask(sheet[role], f"{text}, but in {misfits:,} rows it does not fit their dates.", role, IGNORE)


def _by_dates(sheet: Sheet, service: Service, test: NDArray[np.intp]) -> Units:
    _use_only(sheet, *DATE_ROLES)
    if "end_date" not in sheet and not any(role in sheet for role in ("failed", "failures", "censored")):
        raise InputError(
            f"{sheet.columns.table.source}: no column is known to give the dates of failure, or the numbers returned. "
            'Say which does, under the column roles in the app or with --column end_date="HEADER".'
        )
    spans = dated_spans(sheet, service)
    count = counts.read_count(sheet)
    if (
        "end_date" in sheet
        and (gone := counts.numbers_failed(sheet, count, test)) is not None
        and gone[spans.ended].any()
    ):
        raise InputError(
            f"{sheet.columns.table.source} gives both dates of failure and numbers failed, so a lot may be in several "
            "rows. Give a row for each lot with all its returns, or a Nevada chart, or leave one of the columns unused."
        )
    # A return on the first day failed within that day, and a failure without a date at some time before the as-of date.
    hours = np.where(spans.ended, np.where(spans.hours > 0, spans.hours, spans.day_h), spans.hours)
    units = _counted(sheet, test, np.where(spans.ended, spans.hours, 0.0), hours, spans.ended)
    not_yet = (spans.too_late | (hours == 0))[units.rows]
    return Units(
        rows=units.rows,
        start_h=np.where(not_yet, hours[units.rows], units.start_h),
        end_h=np.where(not_yet, np.inf, units.end_h),
        count=units.count,
    )


def _by_failure_or_dates(sheet: Sheet, service: Service, failure_h: Array) -> Units:
    """An hour meter's reading for each failure, and only a start date for the units that still run."""
    _use_only(sheet, "failure_h", *DATE_ROLES)
    timed, spans = np.isfinite(failure_h), dated_spans(sheet, service)
    failed = _failures(sheet, timed | spans.ended)
    hours = np.where(timed, failure_h, spans.hours)
    return Units.of_status(np.where(timed | spans.ended, hours, 0.0), hours, failed, counts.read_count(sheet))


def _by_failure_or_age(sheet: Sheet, service: Service) -> Units:
    """The time of failure where a row has one, and otherwise its hours on test."""
    _use_only(sheet, "hours", "failure_h")
    failure_h, test_h = _hours(sheet, service, "failure_h"), _hours(sheet, service, "hours")
    failed = _failures(sheet, np.isfinite(failure_h))
    timed = np.isfinite(failure_h) & failed
    sheet.columns.require(sheet["hours"], timed | np.isfinite(test_h), _NO_TIME)
    problem = f"is later than the row's {sheet.name('hours')}. Leave out whichever column is not the age of the unit."
    sheet.columns.require(sheet["failure_h"], ~(timed & (failure_h > test_h)), problem)
    reading = (
        f"Failures were timed by {sheet.name('failure_h')}, and units that were still running by {sheet.name('hours')}."
    )
    if sheet.is_chosen("failure_h") or (not np.isfinite(failure_h[~failed]).any() and not timed.all()):
        sheet.notes.append(reading)
    else:  # a column that is filled in every row may well be something else
        sheet.ledger.ask(sheet["failure_h"], reading, "failure_h", IGNORE)
    hours = np.where(timed, failure_h, test_h)
    return Units.of_status(hours, hours, failed, counts.read_count(sheet))


def _by_two_lists(sheet: Sheet, service: Service) -> Units:
    """One list of times for the failures, and another for the units that still ran."""
    _use_only(sheet, "failure_h", "running_h")
    for role in ("failed", "censored"):
        sheet.drop(role, "the two lists of times say which units failed")
    failure_h, running_h = _hours(sheet, service, "failure_h"), _hours(sheet, service, "running_h")
    if "count" in sheet and np.any(np.isfinite(failure_h) & np.isfinite(running_h)):
        text = f"The column {sheet.name('count')} could count the failures or the running units. Give each a row of its own."
        sheet.ledger.refuse(sheet["count"], text, IGNORE)
    sheet.notes.append(f"{sheet.name('running_h')} was read as the ages of units that were still running.")
    hours, listed = np.append(failure_h, running_h), np.isfinite(np.append(failure_h, running_h))
    return Units(
        rows=np.tile(np.arange(len(sheet)), 2)[listed],
        start_h=hours[listed],
        end_h=np.append(failure_h, running_h + np.inf)[listed],
        count=np.tile(counts.read_count(sheet), 2)[listed],
    )


def _by_intervals(sheet: Sheet, service: Service, test: NDArray[np.intp], roles: tuple[str, str]) -> Units:
    _use_only(sheet, *roles)
    columns, (first, last) = sheet.columns, (sheet[role] for role in roles)
    start_h, end_h = (_hours(sheet, service, role) for role in roles)
    has_start, has_end = np.isfinite(start_h), np.isfinite(end_h)
    columns.require(first, has_start | has_end, "is empty, and so is the end. Fill it in or delete the row.")
    columns.require(last, ~(end_h < start_h), "is before the start of its interval. Leave it empty for running units.")
    if not has_start.all():
        sheet.notes.append(f"{columns.place(int(np.argmin(has_start)))}: an empty start was read as 0 h.")
    start_h = np.nan_to_num(start_h)
    hours, count = np.where(has_end, end_h, start_h), counts.read_count(sheet)
    if (
        "count" not in sheet
        and "failed" in sheet
        and says(sheet.header("failed"), "several_failed", "how_many", "count")
    ):
        sheet.ledger.take(sheet["failed"], "failures")
    if (gone := counts.numbers_failed(sheet, count, test)) is not None:
        if "count" in sheet:
            text = f'The column {sheet.name("count")} could count the same units again in each interval. Give the units that still ran under "suspensions".'
            sheet.ledger.refuse(sheet["count"], text, IGNORE)
        return Units.of_rows(start_h, hours, gone, counts.numbers_running(sheet, hours, gone, test))
    if (role := status.status_role(sheet)) is None:
        return Units.of_status(start_h, hours, has_end, count)
    failed = status.read_failed(sheet)
    _doubt_status(sheet, role, failed, has_end, roles[1])
    is_switch_on = not start_h.any() or columns.words(first) in ("start", "start time", "start hours")
    ran_between = np.any(~failed & has_end & (start_h < end_h))
    if (
        is_switch_on
        and ran_between
        and len(set(hours[failed]) - set(hours[~failed])) > 1
        and not sheet.is_chosen("start_h")
    ):
        text = (
            f"{sheet.name('start_h')} seems to be when each unit was switched on, not the last inspection that it "
            'passed. Give the time that each ran, under "hours".'
        )
        sheet.ledger.refuse(first, text, "start_h", IGNORE)
    return Units.of_status(start_h, hours, failed, count)
