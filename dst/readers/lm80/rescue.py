"""Tables that do not show where their times are: the user says so, or a row or a column of dates does."""

from dataclasses import dataclass, replace

from dst.readers.lm80.facts import Row
from dst.readers.lm80.labels import hours_in
from dst.readers.lm80.roles import ROLES, accounted, cell_at
from dst.readers.lm80.series import Account
from dst.readers.quantities import Cell, as_text, date_orders, is_date, to_date, to_number
from dst.readers.table import Choices, Table
from dst.readers.table.assign import likely_header
from dst.readers.table.contents import holds_dates
from dst.readers.table.grid import filled
from dst.readers.table.ledger import find_role, position_named

_SEARCH_ROWS = 500
_FEWEST_DATES = 3


@dataclass(frozen=True)
class TimeHeader:
    """A header row, which is empty for a table that has none, and its column of times."""

    row: Row
    time: int


def named_time(table: Table, choices: Choices) -> TimeHeader | None:
    """The header that has the column which the user says holds the hours or the dates."""
    for key in ("hours", "date"):
        for name in (name for name, word in choices.roles.items() if find_role(word, ROLES) == key):
            if found := _find(table, name):
                return TimeHeader(row=table.rows[found[0]] if found[0] >= 0 else (), time=found[1])
    return None


def _find(table: Table, name: str) -> tuple[int, int] | None:
    """The row of the header with this column, -1 where the table has none, and the column."""
    top = likely_header(table)
    width = max(map(len, table.rows[max(top, 0) : top + 3]))
    headers = [as_text(cell_at(table.rows[top], at)) if top >= 0 else "" for at in range(width)]
    if (column := position_named(name, headers)) is not None:
        return top, column
    for at, row in enumerate(() if name.startswith("#") else table.rows[:_SEARCH_ROWS]):
        if len(filled(row)) > 1 and (column := position_named(name, [as_text(cell) for cell in row])) is not None:
            return at, column
    return None


def dated_time(table: Table) -> TimeHeader | None:
    """The table's header, if it has just one column of dates that vary."""
    top = likely_header(table)
    if top < 0:
        return None
    header, body = table.rows[top], table.rows[top + 1 : top + _SEARCH_ROWS]
    given = {at: filled([cell_at(row, at) for row in body]) for at in range(len(header))}
    dated = [
        at
        for at, cells in given.items()
        if len(set(cells)) >= _FEWEST_DATES and holds_dates(as_text(header[at]), cells)
    ]
    return TimeHeader(row=header, time=dated[0]) if len(dated) == 1 else None


class Hours(str):
    """A header of hours that stands in for what is written, such as "M1", because the user has given its time."""

    written: str


def _hours(value: float, written: Cell) -> Hours:
    cell = Hours(f"{value:.10g} h")
    cell.written = as_text(written)
    return cell


def with_given_hours(table: Table, choices: Choices) -> Table:
    """The table with the hours that the user has given for columns of readings in the place of their headers."""
    rows = list(table.rows)
    for name, unit in choices.units.items():
        found, value = _find(table, name), to_number(unit)
        if found is None or found[0] < 0 or value is None:
            continue
        header, column = table.rows[found[0]], found[1]
        word = choices.roles.get(name)
        if (find_role(word, ROLES) == "reading") if word else hours_in(cell_at(header, column)):
            for at in (at for at, row in enumerate(table.rows) if row == header and column < len(row)):
                rows[at] = (*rows[at][:column], _hours(value, header[column]), *rows[at][column + 1 :])
    return replace(table, rows=tuple(rows)) if choices.units else table


def with_dates_as_hours(table: Table, account: Account) -> Table | None:
    """The table with each header of dates turned into hours since its first; None if it has no such header."""
    rows = list(table.rows)
    for at, row in enumerate(table.rows[:_SEARCH_ROWS]):
        if (
            sum(isinstance(cell, str) and is_date(cell) for cell in row) < _FEWEST_DATES
            or len(orders := date_orders(row)) != 1
        ):
            continue
        dates = [to_date(cell, orders[0]) for cell in row]
        start = min(filter(None, dates))
        rows[at] = tuple(
            _hours((date - start).total_seconds() / 3600, cell) if date else cell
            for cell, date in zip(row, dates, strict=True)
        )
        account.warn(
            "The times were worked out from the dates in the header, on the assumption that the test began at the "
            "first reading and ran without a break. Any time switched off makes the true decay faster."
        )
    return replace(table, rows=tuple(rows)) if rows != list(table.rows) else None


def offer(table: Table, account: Account) -> None:
    """Put the columns of a table that was not understood before the user."""
    top = likely_header(table)
    rows = list(enumerate(table.rows))[top + 1 :]
    if rows:
        width = max(len(row) for row in table.rows[max(top, 0) : top + 4])
        headers = {at: as_text(cell_at(table.rows[top], at)) if top >= 0 else "" for at in range(width)}
        with accounted(table, headers, rows, account):
            pass
