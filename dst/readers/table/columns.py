"""Named columns of an ordinary table with one header row. `dst.readers.table.open_ledger` finds them.

A header's unit is not applied. Read it with `columns.unit(key)`, and convert or refuse.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array
from dst.errors import InputError
from dst.readers.quantities.cells import Cell, as_text, decimal_mark, is_ambiguous, is_missing, split_unit, to_number
from dst.readers.quantities.headers import (
    header_unit,
    header_words,
    is_unit_row,
)
from dst.readers.table.grid import Table

HEADER_SEARCH_ROWS = 500


@dataclass(frozen=True, eq=False)
class Columns:
    """The rows under a header. Ask for a column by its key in the aliases, or by its position in `headers`."""

    table: Table
    headers: tuple[str, ...]  #: every header as written, matched or not; "" over an unnamed column
    index: Mapping[str, int]  #: the position of each key that was found
    row_numbers: tuple[int, ...]  #: the data rows, as indices into `table.rows`
    titles: tuple[str, ...] = ()  #: the lines above the header
    skipped: tuple[str, ...] = ()  #: lines of text below the table, each with its place

    def __contains__(self, key: str) -> bool:
        return key in self.index

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def others(self) -> tuple[int, ...]:
        """The positions of the columns that hold something and match no key: the series of a wide table."""
        rest = set(range(len(self.headers))) - set(self.index.values())
        filled = {at for row in self.row_numbers for at, cell in enumerate(self.table.rows[row]) if cell != ""}
        return tuple(sorted(rest & filled))

    def header(self, column: str | int) -> str:
        """The column's header as written."""
        return self.headers[self._position(column)]

    def unit(self, column: str | int) -> str:
        """The unit in the header, in lower case without "°": "c" for "Temp (°C)", "k" for "temp_k"; else ""."""
        return header_unit(self.header(column))

    def place(self, row: int) -> str:
        """Where data row `row` (from 0) is in the file, such as 'life.csv, line 12'."""
        return self.table.place(self.row_numbers[row])

    def error(self, row: int, column: str | int, problem: str) -> InputError:
        """An error about one cell, such as 'life.csv, line 12, column "hours": "-5" ' + `problem`."""
        header = self.header(column)[:40] or self._position(column) + 1
        return InputError(f'{self.place(row)}, column "{header}": "{self.texts(column)[row][:40]}" {problem}')

    def require(self, column: str | int, ok: NDArray[np.bool_], problem: str) -> None:
        """Raise an error about the first row that is not `ok`."""
        if not ok.all():
            raise self.error(int(np.argmin(ok)), column, problem)

    def only(self, keep: NDArray[np.bool_]) -> "Columns":
        """The same columns with only the rows to `keep`."""
        return replace(self, row_numbers=tuple(row for row, kept in zip(self.row_numbers, keep, strict=True) if kept))

    def words(self, column: str | int) -> str:
        """The header's words in lower case, parted by single spaces."""
        return " ".join(header_words(self.header(column)))

    def unused(self) -> list[str]:
        """A note that names the columns in `others`, if there are any."""
        names = [f'"{self.header(at)[:30]}"' for at in self.others[:8] if self.header(at)]
        return [f"Columns not used: {', '.join(names)}."] if names else []

    def cells(self, column: str | int) -> list[Cell]:
        """The column's cells, unparsed."""
        at, rows = self._position(column), self.table.rows
        return [rows[row][at] if at < len(rows[row]) else "" for row in self.row_numbers]

    def texts(self, column: str | int) -> list[str]:
        """The column as trimmed text, with "" for an empty cell."""
        return [as_text(cell) for cell in self.cells(column)]

    def numbers(
        self,
        column: str | int,
        *,
        allow_empty: bool = False,
        thousands: bool = False,
        units: Mapping[str, float] | None = None,
    ) -> Array:
        """The column as finite numbers; any other cell raises an InputError that names its line.

        allow_empty: an empty cell, a dash or "n/a" gives NaN rather than an error.
        thousands: for hours and the like, 1,298 or 1.298 means 1298 where nothing in the file shows otherwise.
        units: the units that may follow a number within a cell, in lower case without "°", each with its factor, such
            as {"ma": 1, "a": 1000}. By default only "%" may, and "97 %" gives 97.
        """
        factors = {"": 1.0, **({"%": 1.0} if units is None else units)}
        parts = [split_unit(cell) for cell in self.cells(column)]
        decimal = self._decimal(column, [number for number, _ in parts], thousands)
        values = np.full(len(parts), np.nan)
        for row, (number, unit) in enumerate(parts):
            value, factor = to_number(number, decimal), factors.get(unit.lower().strip("° "))
            if value is not None and factor is not None and abs(value) < 1e100:
                values[row] = value * factor
            elif not is_missing(number):
                raise self.error(row, column, "is not a number that can be used. Correct it or delete the row.")
            elif not allow_empty:
                raise self.error(row, column, "is empty where a number is needed. Fill it in or delete the row.")
        return values

    def _position(self, column: str | int) -> int:
        return self.index[column] if isinstance(column, str) else column

    def _decimal(self, column: str | int, cells: list[Cell], thousands: bool) -> str:
        unsure = [row for row, cell in enumerate(cells) if is_ambiguous(cell)]
        if not unsure:
            return "."
        if proven := decimal_mark(cells) or self.table.decimal:
            return proven
        example = as_text(cells[unsure[0]])
        mark, other = (",", ".") if "," in example else (".", ",")
        whole = [len(cell) for cell in cells if isinstance(cell, str) and cell.isdigit()]
        if self.table.separator == ",":
            return "."
        if max(whole, default=0) > 3:  # had the mark parted thousands, these would have it too
            return mark
        if thousands or 3 in whole:
            return other
        raise self.error(
            unsure[0],
            column,
            f"could mean {example.replace(mark, '')} or a number near {example.split(mark)[0]}, and nothing in the "
            "file shows whether its mark is a decimal mark or a thousands separator. Remove the thousands separators, "
            "or add a decimal place.",
        )


def columns_under(table: Table, at: int, found: Mapping[str, list[int]], end: int | None = None) -> Columns:
    """The columns headed by `table.rows[at]`, down to row `end`. `found` comes from `match_headers`, or is empty."""
    header, end = table.rows[at], len(table.rows) if end is None else end
    for key, (first, *more) in found.items():
        if more and header_words(header[first]) != header_words(header[more[0]]):
            raise InputError(
                f'{table.place(at)}: "{as_text(header[first])[:40]}" and "{as_text(header[more[0]])[:40]}" could both '
                f'be the column "{key}". Head one of them "{key}", or delete the other.'
            )
        if more:
            raise InputError(
                f'{table.place(at)}: columns {first + 1} and {more[0] + 1} are both headed "{as_text(header[first])}".'
                " Rename or delete one of them."
            )
    headers = [as_text(cell) for cell in header]
    rows = [row for row in range(at + 1, end) if table.rows[row] != header and not is_comment(table.rows[row])]
    if rows and is_unit_row(table.rows[rows[0]]):
        for position, unit in enumerate(table.rows[rows.pop(0)][: len(headers)]):
            headers[position] += f" ({as_text(unit).strip('()[]')})" if unit else ""
    notes = []
    while len(rows) > 1 and len(headers) > 1 and _is_note(table.rows[rows[-1]], table.rows[rows[0]], table.separator):
        notes.append(f"{table.place(rows.pop())}: a line of text below the table.")
    if not rows:
        raise InputError(f"{table.place(at)}: there are no rows of data under the header.")
    for row in rows:
        check_width(table, row, len(headers))
    headers += [""] * (max(len(table.rows[row]) for row in rows) - len(headers))
    titles = tuple(row_text(row) for row in table.rows[max(0, at - HEADER_SEARCH_ROWS) : at])
    index = {key: positions[0] for key, positions in found.items()}
    return Columns(table, tuple(headers), index, tuple(rows), titles, tuple(notes[::-1]))


def row_text(row: Sequence[Cell]) -> str:
    """The row's cells as one line of text."""
    return " ".join(as_text(cell) for cell in row if cell != "")


def has_number(row: Sequence[Cell]) -> bool:
    """Whether any cell of the row is a number."""
    return any(to_number(cell) is not None for cell in row)


def is_comment(row: Sequence[Cell]) -> bool:
    """Whether the row starts with a comment sign."""
    return isinstance(row[0], str) and (row[0].startswith(("# ", "//")) or (row[0] == "#" and not has_number(row)))


def _is_note(row: Sequence[Cell], first: Sequence[Cell], separator: str) -> bool:
    """A closing line of words, under rows that have several cells and a number."""
    words = isinstance(row[0], str) and row[0][:1] != "" and not row[0][0].isdigit() and to_number(row[0]) is None
    if separator == " " and to_number(first[0]) is not None:
        return words
    return words and len(first) > 1 and (len(row) == 1 or (to_number(first[0]) is not None and not has_number(row)))


def check_width(table: Table, row: int, width: int) -> None:
    """Refuse a row whose cells may have slipped, as they can where the separator is also a part of cells."""
    cells = table.rows[row]
    if table.separator == "," and has_number(cells[width:]):
        cause = "a decimal comma or a thousands comma was taken for a separator"
    elif table.separator == " " and len(cells) != width:
        cause = "spaces part the cells, and a cell is empty or has a space in it"
    else:
        return
    raise InputError(
        f"{table.place(row)} has {len(cells)} cells under {width} headers, perhaps because {cause}. "
        "Save the table with semicolons or tabs between the cells, or as a workbook."
    )
