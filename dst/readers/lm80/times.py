"""The time of each row, in a table in which time runs down a column."""

from collections.abc import Hashable, Sequence
from datetime import datetime

from dst.errors import InputError
from dst.readers.lm80.condition_columns import filled_down
from dst.readers.lm80.labels import hours_in, statistic
from dst.readers.lm80.roles import BlockColumns, cell_at
from dst.readers.quantities import (
    DATE_ORDERS,
    HOURS_PER,
    Cell,
    as_text,
    date_orders,
    duration_h,
    is_missing,
    multiplier,
    says,
    to_date,
    to_number,
    unit_in,
    unit_named,
)
from dst.readers.quantities.cells import unambiguous
from dst.readers.table import IGNORE
from dst.readers.table.columns import row_text
from dst.readers.table.contents import holds_dates, holds_units
from dst.readers.table.grid import filled

_EPOCH = datetime(1970, 1, 1)
_SAME_TIME = 0.15  #: planned and actual hours differ by less than this share
_SLACK_H = 48


def time_column(columns: BlockColumns, found: int) -> int:
    """The column of times: the user's, or else the best of those so headed. `found` led to the table."""
    ledger = columns.ledger
    for at in columns.labels:
        if ledger.chosen.get(at) == "date" and "hours" not in ledger.chosen.values():
            return at
    headed = list(dict.fromkeys([found, *columns.headed("hours")]))
    numbers = {at: [_hours(cell, columns) for cell in unambiguous(columns.cells(at))] for at in headed}
    varying = [at for at in headed if len(set(numbers[at]) - {None}) > 1 and not _is_dated(columns, at)]
    if (
        not varying
        and found not in ledger.chosen
        and "hours" not in ledger.chosen.values()
        and _is_dated(columns, found)
    ):
        ledger.take(found, "date")
        return found
    rank = {
        at: (
            not says(columns.labels[at], "actual") and "elapsed" not in columns.labels[at].lower(),
            unit_in(columns.labels[at], "time") != "h",
        )
        for at in headed
    }
    first, *others = sorted(varying or [found], key=rank.__getitem__)
    rivals = [at for at in others if not _same_times(columns, first, at, numbers)]
    for at in set(others) - set(rivals):
        ledger.take(at, IGNORE)
    likely = all(rank[first] < rank[at] for at in rivals)
    used = ledger.settle("hours", [first, *rivals], likely=likely, among=columns.labels)
    if used is None:
        ledger.refuse(found, "No column is left to give the time on test.", "hours")
    return used


def _is_dated(columns: BlockColumns, at: int) -> bool:
    given = filled(columns.cells(at))
    return bool(given) and holds_dates(columns.ledger.headers[at], given)


def _same_times(columns: BlockColumns, first: int, other: int, numbers: dict[int, list[float | None]]) -> bool:
    ours, theirs = (
        HOURS_PER[unit_in(columns.labels[at], "time") or "h"] * multiplier(columns.labels[at]) for at in (first, other)
    )
    pairs = {
        (one * ours, two * theirs)
        for one, two in zip(numbers[first], numbers[other], strict=True)
        if one is not None and two is not None
    }
    return all(abs(one - two) <= _SAME_TIME * one + _SLACK_H for one, two in pairs)


def _hours(cell: Cell, columns: BlockColumns) -> float | None:
    """Readings are hundreds of hours apart, so 1.000 is a thousand hours whatever the file's decimal mark."""
    if time := hours_in(cell):
        return time[0]
    number = to_number(cell, columns.table.likely_decimal)
    return duration_h(cell, columns.table.likely_decimal) if number is None else number


def timed_rows(columns: BlockColumns, time: int, merged: bool) -> tuple[BlockColumns, list[float]]:
    """The rows that have a time, and their hours. Dates count from 1970 until `since_start` is applied.

    merged: whether a time that is written once may stand for the rows below it.
    """
    cells = filled_down(columns.cells(time)) if merged else columns.cells(time)
    values = (
        _dates_in_hours(columns, time, cells)
        if columns.ledger.role(time) == "date"
        else _in_hours(columns, time, cells)
    )
    readings = columns.headed("", "value")
    rows, hours = [], []
    for (index, row), cell, value in zip(columns.rows, cells, values, strict=True):
        if value is not None and 0 <= value < 1e7:
            rows.append((index, row))
            hours.append(value)
        elif statistic(row_text([cell for cell in row if to_number(cell) is None])):
            columns.account.skip("Rows of averages, medians and the like: the units' own readings are used.")
        elif not is_missing(cell) or any(to_number(cell_at(row, at)) is not None for at in readings):
            kind = "date" if columns.ledger.role(time) == "date" else "time in hours"
            raise InputError(
                f'{columns.table.place(index)}: "{as_text(cell)[:40]}" is not a {kind}. Correct it or delete the row.'
            )
    return columns.narrowed(rows=rows), hours


def _dates_in_hours(columns: BlockColumns, time: int, cells: list[Cell]) -> list[float | None]:
    dates = dict(zip(columns.cells(time), columns.ledger.dates(time), strict=True))
    return [(date - _EPOCH).total_seconds() / 3600 if (date := dates.get(cell)) else None for cell in cells]


def _in_hours(columns: BlockColumns, time: int, cells: list[Cell]) -> list[float | None]:
    ledger = columns.ledger
    header = ledger.headers[time]
    read, times = unit_in(header, "time"), multiplier(header)
    if times == 1000 and read in (None, "h"):
        read, times = "kh", 1.0
    if read is None and says(header, "cycles") and not ledger.unit(time):
        text = f"The column {columns.quoted(time)} is in cycles. Convert it to operating hours."
        ledger.refuse(time, text, flags=[f'--column-unit "{ledger.name(time)}=h"'])
    unit = ledger.unit(time, read or "h") or "h"
    factors = [HOURS_PER[unit] * times] * len(cells)
    for at in columns.labels:
        given = filled(columns.cells(at)) if ledger.role(at) in (None, "time_unit") else []
        is_unit = bool(given) and holds_units(given) and all(unit_named(cell, "time") for cell in set(given))
        if is_unit and (at in ledger.chosen or (read is None and says(ledger.headers[at], "unit_of_measure"))):
            ledger.take(at, "time_unit")
            factors = [HOURS_PER[unit_named(cell, "time") or unit] for cell in filled_down(columns.cells(at))]
    if set(factors) != {1}:
        columns.account.note(f"{columns.quoted(time)} was converted to hours.")
    values = []
    for cell, factor in zip(unambiguous(cells), factors, strict=True):
        number = to_number(cell, columns.table.likely_decimal) if factor != 1 else None
        values.append(_hours(cell, columns) if number is None else number * factor)
    return values


def since_start(
    columns: BlockColumns, time: int, hours: list[float], tests: Sequence[Hashable], units: Sequence[Hashable]
) -> list[float]:
    """Dates as hours since the first reading of their test; or of their unit, if every unit is read equally often."""
    columns.account.warn(
        f"The times were worked out from the dates under {columns.quoted(time)}, on the assumption that the test began "
        "at the first reading and ran without a break. Any time switched off makes the true decay faster."
    )
    members = list(zip(tests, units, strict=True))
    own: dict[Hashable, list[float]] = {}
    for member, value in zip(members, hours, strict=True):
        own.setdefault(member, []).append(value)
        own.setdefault((member[0],), []).append(value)
    by_unit = len({len(own[member]) for member in members}) == 1
    starts = {key: min(values) for key, values in own.items()}
    return [
        round(value - starts[member if by_unit else member[:1]], 1)
        for member, value in zip(members, hours, strict=True)
    ]


def check_dates(columns: BlockColumns, hours: list[float], courses: Sequence[Sequence[int]]) -> None:
    """A column of dates is accounted for where it bears the hours out. Any other is left to be asked about."""
    for at in (at for at in columns.free if _is_dated(columns, at)):
        cells = columns.cells(at)
        for order in DATE_ORDERS if len(date_orders(cells)) > 1 else date_orders(cells):
            ends = [(course[0], course[-1]) for course in courses]
            dates = [[to_date(cells[row], order, excel_numbers=True) for row in pair] for pair in ends]
            clock_h = [(end - start).total_seconds() / 3600 if start and end else -1.0 for start, end in dates]
            run_h = [hours[last] - hours[first] for first, last in ends]
            if ends and all(clock / 2 <= run <= clock + _SLACK_H for clock, run in zip(clock_h, run_h, strict=True)):
                columns.ledger.take(at, IGNORE)
                columns.account.note(f"The dates under {columns.quoted(at)} agree with the hours.")
