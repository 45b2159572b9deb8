"""The condition of each row, where a table gives it in columns."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from dst.errors import InputError
from dst.readers.lm80.facts import CASE_RANGE_C, CURRENT_RANGE_MA, MAX_UNITS, Facts, celsius, in_amperes, stated
from dst.readers.lm80.labels import role
from dst.readers.lm80.series import Account
from dst.readers.quantities.cells import Cell, as_text, is_missing, split_unit, to_number
from dst.readers.table.grid import Table, filled

_KINDS = ("case_c", "current_ma", "units", "failures", "group")
_MEASURED = re.compile(r"actual|meas|mess", re.IGNORECASE)
_FOR_PHOTOMETRY = re.compile(r"measur(?:ement|ing)[ _]?(?:current|temp)|photometr|pulse|sphere", re.IGNORECASE)
_LARGEST_AMPERES = 5  #: a current without a unit, up to this, is in A


def cell_at(row: Sequence[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


def filled_down(cells: list[Cell]) -> list[Cell]:
    """The column with its blanks filled from above, if it is written as merged cells are: each value once."""
    if any(cell != "" and cell == below for cell, below in pairwise(cells)):
        return cells
    column: list[Cell] = []
    for cell in cells:
        column.append(column[-1] if cell == "" and column else cell)
    return column


def unclear_rows(table: Table, row: int, label: str) -> str:
    """What to say of a column whose merged cells could not be matched to their rows."""
    return (
        f'{table.place(row)}: it is not clear which rows each value under "{label[:40]}" covers. Copy the table into '
        "a spreadsheet and give each row its condition."
    )


def row_facts(
    table: Table, rows: Sequence[tuple[int, Sequence[Cell]]], labels: dict[int, str], account: Account
) -> list[Facts]:
    """For each (index, cells) of `rows`, the facts in the columns whose `labels` name a part of the condition."""
    columns: dict[str, int] = {}
    for column in sorted(labels, key=lambda at: bool(_MEASURED.search(labels[at]))):
        if not _FOR_PHOTOMETRY.search(labels[column]):
            columns.setdefault(role(labels[column]), column)
    if "case_c" not in columns and "ambient_c" in columns:
        columns["case_c"] = columns["ambient_c"]
        account.warn(
            f'{table.source} gives no case temperature, so "{labels[columns["case_c"]]}" stands in for it. That is '
            "right for a lamp or a luminaire; for an LED package, enter the case temperature."
        )
    used = {kind: columns[kind] for kind in _KINDS if kind in columns}
    cells = [filled_down([cell_at(row, column) for _, row in rows]) for column in used.values()]
    for (kind, column), own in zip(used.items(), cells, strict=True):
        if kind not in ("units", "failures") and table.is_pdf and "" in own and filled(own):
            raise InputError(unclear_rows(table, rows[0][0], labels[column]))
    known: dict[tuple[Cell, ...], Facts] = {}
    result = []
    for (index, _), key in zip(rows, zip(*cells, strict=True) if cells else [()] * len(rows), strict=True):
        if key not in known:
            given = {kind: cell for kind, cell in zip(used, key, strict=True) if not is_missing(cell)}
            values: dict[str, Any] = {
                kind: _value(kind, cell, labels[used[kind]], table, index, account) for kind, cell in given.items()
            }
            known[key] = Facts(**values).over(stated([[given.get("group", "")]]))
        result.append(known[key])
    return result


def _value(kind: str, cell: Cell, label: str, table: Table, row: int, account: Account) -> float | str | None:
    if kind == "group":
        return stated([[cell]]).group or as_text(cell)
    number, unit = split_unit(cell)
    unit = (unit or label).lower().replace("_", " ")
    value = to_number(number, table.likely_decimal)
    if kind in ("units", "failures"):
        return (
            int(value) if value is not None and value.is_integer() and (kind == "units") <= value <= MAX_UNITS else None
        )
    if value is None:
        value = getattr(stated([[cell]]), kind)
    elif kind == "case_c":
        value = celsius(value, unit)
    elif in_amperes(unit):
        value = round(1000 * (to_number(number, "," if "," in as_text(number) else ".") or 0), 6)
    elif value <= _LARGEST_AMPERES and not re.search(r"ma\b|milli", unit):
        value = round(1000 * value, 6)
        account.warn(f'The column "{label}" gives no unit and its values are small, so they were read as amperes.')
    (low, high), name = (CASE_RANGE_C, "°C") if kind == "case_c" else (CURRENT_RANGE_MA, "mA")
    if value is None or not low <= value <= high:
        raise InputError(
            f'{table.place(row)}, column "{label[:40]}": "{as_text(cell)[:40]}" is not a number from {low:g} to '
            f"{high:,g} {name}. Correct it, or put its unit in the header."
        )
    return value
