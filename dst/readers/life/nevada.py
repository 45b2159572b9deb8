"""A Nevada chart: a row for each month's shipments, and a column for the returns in each later month.

As in ReliaSoft's warranty analysis, a return is a failure at the whole number of months since its shipment, and the
rest of that shipment still runs at the chart's last month. The columns may also be ages: 1, 2, 3 months in service.
A chart with a column for each shipment is turned first.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np

from dst.arrays import Array
from dst.errors import InputError
from dst.readers.life import counts, roles
from dst.readers.life.layouts import Units
from dst.readers.life.periods import Period, read_period
from dst.readers.life.service import Service
from dst.readers.quantities import (
    HOURS_PER,
    Cell,
    as_text,
    date_orders,
    is_missing,
    is_only,
    says,
    to_date,
    unit_in,
    without,
)
from dst.readers.table import IGNORE, Choices, Role, Table
from dst.readers.table.columns import columns_under
from dst.readers.table.grid import filled, trimmed
from dst.readers.table.ledger import check_names
from dst.readers.table.sheet import Sheet, is_numeric, without_totals

RETURN_ROLES = (Role("returns", "returns", several=True), Role("returns_so_far", "running total", several=True))  # fmt: skip
ROLES = (
    Role("start_date", "month shipped"),
    *(role for role in roles.ROLES if role.key in ("count", "group", "hours_per_day")),
    *RETURN_ROLES,
)
_HEADER_ROWS = 20
_MOST_PERIODS = 1000
_SHIPPED = ("count", "things", "shipped", "installed", "population")
_AGE = re.compile(r"(\D*?) ?(\d{1,4}) ?(\D*)")
_MONTHS_PER_LETTER = {"w": HOURS_PER["weeks"] / HOURS_PER["months"], "m": 1.0, "q": 3.0, "y": 12.0}
_NOT_A_MONTH = "is not a month. Write it like 2024-03."
_LONGEST_GAP_MONTHS = 6
_SURELY_CUMULATIVE_STEPS = 10


def _periods(cells: Sequence[Cell]) -> list[Period | None]:
    """Each cell as a month. Dates that could be read two ways are read so that they fall in different months."""
    readings = []
    for order in date_orders(cells):
        dates = [to_date(cell, order, excel_numbers=True) for cell in cells]
        months = [Period(day.year, day.month) if day else None for day in dates]
        readings.append([month or _named_period(cell) for month, cell in zip(months, cells, strict=True)])
    return max(readings, key=lambda periods: len(set(periods)), default=[None] * len(cells))


def _named_period(cell: Cell) -> Period | None:
    if isinstance(cell, str) and says(cell, "returned", "failure"):  # as in "Returns Jul 2024"
        return read_period(without(cell, "returned", "failure", "filler"))
    return read_period(cell)


def _age(cell: Cell) -> int | None:
    """The number in a label such as "3", "Month 3", "W3" or "2024"."""
    match = _AGE.fullmatch(as_text(cell))
    words = f"{match[1]} {match[3]}".strip() if match else ""
    is_age = not words or words.lower() in _MONTHS_PER_LETTER or says(words, "calendar", "age")
    return int(match[2]) if match and is_age else None


def _return_columns(header: Sequence[Cell]) -> list[int]:
    by_month = [at for at, period in enumerate(_periods(header)) if period]
    ages = {at: age for at, cell in enumerate(header) if at and (age := _age(cell)) is not None}
    steps = list(ages.values())
    are_consecutive = len(steps) > 2 and all(b - a == 1 for a, b in pairwise(steps))
    by_age = list(ages) if are_consecutive and (steps[0] <= 1 or says(header[0], "calendar")) else []
    return by_month if len(by_month) > 1 else by_age


def _is_header(table: Table, top: int, returns: Sequence[int]) -> bool:
    """Whether the row heads counts of returns. A row of data with two dates has a header of its own above it."""
    is_headed = any(len(row) > returns[-1] and all(row[at] != "" for at in returns) for row in table.rows[:top])
    below = [
        cell
        for row in table.rows[top + 1 : top + _HEADER_ROWS]
        for cell in row[returns[0] : returns[-1] + 1]
        if cell != ""
    ]
    are_counts = is_numeric(below) and not all(_periods(below))
    others = [cell for at, cell in enumerate(table.rows[top]) if at not in returns]
    return are_counts and not is_headed and not is_numeric(others)


def _shipments_as_rows(table: Table) -> Table:
    """The table turned, if one of its rows gives the units shipped and the others are periods of returns."""
    top = next((at for at, row in enumerate(table.rows[:_HEADER_ROWS]) if len(filled(row)) > 1), None)
    if top is None or len(table.rows) > _MOST_PERIODS:
        return table
    body = [row for row in table.rows[top:] if len(filled(row)) > 1 or any(_periods(row[:1])) or _age(row[0])]
    labels = (cell for row in body[:2] for cell in row[1:] if not is_only(cell, "totals") and not _named_period(cell))
    has_shipped_column = any(says(label, *_SHIPPED) for label in labels)
    has_shipped_row = any(says(row[0], *_SHIPPED) and is_numeric(row[1:]) for row in body)
    if has_shipped_column or not has_shipped_row or not _return_columns([row[0] for row in body]):
        return table
    turned = [trimmed(list(column)) for column in zip_longest(*body, fillvalue="")]
    columns = {number: column for number, column in enumerate(turned, 1) if column}
    return replace(
        table,
        rows=(*table.rows[:top], *columns.values()),
        lines=(*[1] * top, *columns),
        line_word="column",
        separator="",
    )


def open_chart(table: Table, choices: Choices, notes: list[str]) -> Sheet | None:
    """The table as a Nevada chart, with its columns' roles; None if it is not one."""
    table = _shipments_as_rows(table)
    for top, header in enumerate(table.rows[: min(_HEADER_ROWS, len(table.rows) - 1)]):
        returns = _return_columns(header)
        if returns and _is_header(table, top, returns):
            break
    else:
        return None
    columns = without_totals(columns_under(table, top, {}), notes)
    check_names(choices, columns.headers, table.source)
    sheet = Sheet.over(columns, ROLES, choices, notes)
    with sheet.ledger.rescuing():
        _assign(sheet, returns)
    return sheet


def _assign(sheet: Sheet, returns: Sequence[int]) -> None:
    ledger, columns = sheet.ledger, sheet.columns
    titled = any(says(text, "cumulative") for text in (*columns.titles, columns.table.sheet))
    so_far = sheet.is_chosen("returns_so_far") or (titled and not sheet.is_chosen("returns"))
    for at in returns:
        ledger.take(at, "returns_so_far" if so_far else "returns")
    dated = [at for at in ledger.free if 2 * sum(map(bool, _periods(columns.cells(at)))) > len(columns)]
    numbered = [
        at for at in ledger.free if says(columns.header(at), "calendar") and None not in map(_age, columns.cells(at))
    ]
    ledger.settle("start_date", dated or numbered[:1])
    for at in ledger.free:
        header = columns.header(at)
        if says(header, "per_day", "per_week", "per_year"):
            ledger.take(at, "hours_per_day")
        elif (at > returns[-1] and is_only(header, "totals")) or says(
            header, "share", "returned", "failure", "suspension", "at_risk", "remark"
        ):
            ledger.take(at, IGNORE)
    numbers = [at for at in ledger.free if is_numeric(columns.cells(at))]
    named = [at for at in numbers if says(columns.header(at), *_SHIPPED)]
    ledger.settle("count", named or numbers)
    labels = [at for at in ledger.free if says(columns.header(at), "product", "group", "lot", "cohort")]
    ledger.settle("group", sorted(labels, key=lambda at: not says(columns.header(at), "product"))[:1])


def read_chart(sheet: Sheet, service: Service) -> Units:
    """The returns as failures at their ages, and the rest of each shipment as running."""
    columns = sheet.columns
    if "count" not in sheet:
        raise InputError(
            f"{columns.table.source} is a chart of returns by period, but has no column of the units shipped. Give each shipment its month and its units."
        )
    returns = sorted(at for role in RETURN_ROLES for at in sheet.ledger.having(role.key))
    if not returns:
        raise InputError(f"{columns.table.source}: no column has the role of returns. Give it to the months' columns.")
    if all(periods := _periods([columns.header(at) for at in returns])):
        months_named = _numbered([each for each in periods if each], start=None)
        returns = [returns[place] for place in np.argsort(months_named, kind="stable")]
    shipped = counts.whole_numbers(sheet, sheet["count"], allow_empty=False)
    numbers = np.column_stack([counts.whole_numbers(sheet, at) for at in returns])
    written = np.array([[not is_missing(cell) for cell in columns.cells(at)] for at in returns]).T
    numbers = _new_returns(sheet, returns, numbers, written)
    months, reached = _months_in_service(sheet, returns, numbers, written)
    for place, at in enumerate(returns):
        columns.require(
            at,
            (months[:, place] >= 0) | (numbers[:, place] == 0),
            "is a return from before the row's units were shipped. Correct it.",
        )
    columns.require(sheet["count"], numbers.sum(axis=1) <= shipped, "is fewer than the row's returns. Correct it.")
    unseen = months[:, 0] > 1.001 * max(np.diff(months[0]), default=1)
    if unseen.any():
        text = f"Some units were shipped long before the first column, {sheet.ledger.name(returns[0])}. None was taken to have come back before it."
        sheet.ledger.ask(returns[0], text, flags=["a column for each earlier month"])
    sheet.notes.append("The table was read as a Nevada chart: each return failed at its whole periods in service.")
    month_h = HOURS_PER["months"] * service.duty(sheet, "months")
    rows, places = np.nonzero(numbers)
    ages = months[rows, places]
    # A return in the period of shipping came within the half period that those units had run on average.
    half = min(np.diff(months[0]), default=1.0) / 2
    running = np.where(reached == 0, half, np.maximum(reached, 0))
    of_row = np.append(rows, np.arange(len(sheet)))
    order = np.argsort(of_row, kind="stable")
    return Units(
        rows=of_row[order],
        start_h=np.append(ages * month_h[rows], running * month_h)[order],
        end_h=np.append(np.maximum(ages, half) * month_h[rows], np.full(len(sheet), np.inf))[order],
        count=np.append(numbers[rows, places], shipped - numbers.sum(axis=1))[order],
    )


def _new_returns(sheet: Sheet, returns: Sequence[int], numbers: Array, written: np.ndarray) -> Array:
    steps = np.diff(numbers, axis=1)[written[:, 1:] & written[:, :-1]]
    if "returns_so_far" in sheet:
        so_far = np.maximum.accumulate(numbers, axis=1)
        for place, at in enumerate(returns):
            sheet.columns.require(
                at,
                ~written[:, place] | (numbers == so_far)[:, place],
                "is below the running total before it. Correct it.",
            )
        sheet.notes.append("The returns were read as running totals.")
        return np.diff(so_far, axis=1, prepend=0)
    if len(steps) >= _SURELY_CUMULATIVE_STEPS and steps.min() >= 0 and steps.any() and not sheet.is_chosen("returns"):
        text = "The returns never fall from one period to the next, so they may be running totals. They were read as new in each."
        sheet.ledger.ask(returns[0], text, "returns_so_far", "returns")
    return numbers


def _months_in_service(
    sheet: Sheet, returns: Sequence[int], numbers: Array, written: np.ndarray
) -> tuple[Array, Array]:
    """The age at each cell of the chart, and the age that each row has reached."""
    headers = [sheet.columns.header(at) for at in returns]
    if all(_periods(headers)):
        months = _by_named_months(sheet, _periods(headers))
        return months, months.max(axis=1)
    steps = np.array([_age(header) for header in headers], dtype=float)
    if np.isnan(steps).any():
        raise InputError(f"{sheet.columns.table.source}: head each column of returns with its month, like 2024-03.")
    cells = sheet.columns.cells(sheet["start_date"]) if "start_date" in sheet else []
    is_dated = any(_periods(cells))
    if is_dated:
        sheet.columns.require(sheet["start_date"], np.array([bool(each) for each in _periods(cells)]), _NOT_A_MONTH)
    shipped = (
        _on_one_calendar(_periods(cells), [])[0] if is_dated else np.array([_age(cell) for cell in cells], dtype=float)
    )
    step = _months_per_step(sheet, headers[0], shipped if is_dated else None)
    ages = steps * step
    if not cells:
        return np.tile(ages, (len(sheet), 1)), np.where(written, ages, 0.0).max(axis=1)
    sheet.columns.require(sheet["start_date"], np.isfinite(shipped), _NOT_A_MONTH)
    if not is_dated:  # the columns may be numbered like the shipments, as weeks or years are
        shipped = shipped * step
        months = ages[None] - shipped[:, None]
        if steps[0] > 1 or (written[shipped.argmax(), -1] and not numbers[months < 0].any()):
            return months, months.max(axis=1)
    # Every shipment is known up to the same month, whether its cells without returns are empty or 0.
    last = np.where(numbers > 0 if written.all() else written, ages, 0.0).max(axis=1)
    return np.tile(ages, (len(sheet), 1)), np.minimum((last + shipped).max() - shipped, ages.max())


def _by_named_months(sheet: Sheet, back: Sequence[Period | None]) -> Array:
    source = sheet.columns.table.source
    if "start_date" not in sheet:
        raise InputError(f"{source}: no column gives the month of each shipment. Write it like 2024-03.")
    ship = _periods(sheet.columns.cells(sheet["start_date"]))
    sheet.columns.require(sheet["start_date"], np.array([each is not None for each in ship]), _NOT_A_MONTH)
    for listed in (ship, back):
        yearless = [each for each in listed if each and not each.year]
        if np.abs(np.diff(_numbered(yearless, start=None))).max(initial=0) > _LONGEST_GAP_MONTHS:
            raise InputError(f"{source}: the months have no year, and are not in order. Write them like 2024-03.")
    if len(set(back)) < len(back) and back[0] and back[0].year:
        raise InputError(f"{source} has several columns for one month. Add up the returns by month.")
    shipped, returned = _on_one_calendar(ship, back)
    return returned[None] - shipped[:, None]


def _months_per_step(sheet: Sheet, header: str, shipped_months: Array | None) -> float:
    """The length of a numbered period: by its header, or a title, or else as the shipments are given."""
    if by_letter := _MONTHS_PER_LETTER.get(header.lower().strip("0123456789 ")):
        return by_letter
    texts = [re.sub(r"\d", " ", header), *sheet.columns.titles]
    if "start_date" in sheet and shipped_months is None:
        texts.insert(1, sheet.header("start_date"))
    if unit := next(filter(None, (unit_in(text, "time") for text in texts)), None):
        return HOURS_PER[unit] / HOURS_PER["months"]
    if shipped_months is None:
        raise InputError(
            f'{sheet.columns.table.source}: the periods over the returns have no unit. Head them like "Month 1".'
        )
    step = float(min(np.diff(np.unique(shipped_months)), default=1.0))
    sheet.notes.append(f"The columns were read as ages, in steps as long as those between shipments ({step:g} mo).")
    return step


def _on_one_calendar(ship: Sequence[Period | None], back: Sequence[Period | None]) -> tuple[Array, Array]:
    """Both lists as month numbers. Months without a year follow one another, from the first shipment on."""
    shipped = _numbered([each for each in ship if each], start=None)
    returned = [each for each in back if each]
    if not all(each and each.year for each in ship):
        returned = [replace(each, year=None) for each in returned]
    return shipped, _numbered(returned, start=shipped.min())


def _numbered(periods: Sequence[Period], start: float | None) -> Array:
    forward = [(later.month - earlier.month) % 12 for earlier, later in pairwise(periods)]
    if not any(period.year for period in periods) and min(forward, default=0) > _LONGEST_GAP_MONTHS:  # newest first
        return _numbered(periods[::-1], start)[::-1]
    numbers, last = [], start or 0.0
    for period in periods:
        last = 12 * period.year + period.month - 1 if period.year else last + (period.month - 1 - last) % 12
        numbers.append(last)
    return np.array(numbers, dtype=float)
