"""One ordinary table while it is being read: its rows, the account of its columns, and the notes made on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from dst.errors import InputError, suggest
from dst.measurements.layout import IGNORE, Choices, Role
from dst.readers.quantities import Cell, is_missing, is_only, split_unit, to_number
from dst.readers.table.assign import open_ledger
from dst.readers.table.columns import Columns
from dst.readers.table.files import frame_table, is_frame, read_tables
from dst.readers.table.grid import Table, filled
from dst.readers.table.ledger import Ledger


@dataclass(frozen=True, eq=False)
class Sheet:
    """Ask for a column by its role: `"count" in sheet`, and `sheet["count"]` for its position."""

    columns: Columns
    ledger: Ledger
    notes: list[str] = field(default_factory=list)  #: how the table was understood

    @classmethod
    def over(cls, columns: Columns, roles: Sequence[Role], choices: Choices | None, notes: list[str]) -> "Sheet":
        """A sheet in which only the user has given any column a role."""
        return cls(columns, Ledger(columns.table.source, columns.headers, columns.cells, roles, choices), notes)

    def __contains__(self, role: str) -> bool:
        return bool(self.ledger.having(role))

    def __getitem__(self, role: str) -> int:
        return self.ledger.having(role)[0]

    def __len__(self) -> int:
        return len(self.columns)

    def header(self, role: str) -> str:
        """The header of the column with this role."""
        return self.columns.header(self[role])

    def name(self, role: str) -> str:
        """That column's name in quotes, for a message."""
        return f'"{self.ledger.name(self[role])[:40]}"'

    def is_chosen(self, role: str) -> bool:
        """Whether the user gave a column this role."""
        return role in self.ledger.chosen.values()

    def is_certain(self, role: str) -> bool:
        """Whether the user gave a column this role, or headed it with the role's own key."""
        return self.is_chosen(role) or (role in self and self.columns.words(self[role]) == role.replace("_", " "))

    def drop(self, role: str, why: str) -> None:
        """Ask about a column that has a role which this table's layout has no use for."""
        for at in self.ledger.having(role):
            self.ledger.ask(at, f'The column "{self.ledger.name(at)}" was not used, because {why}.', IGNORE)
            self.ledger.take(at, IGNORE)

    def unused(self) -> list[str]:
        """A note that names the columns that hold something and are not used, if there are any."""
        idle = [at for at in range(len(self.columns.headers)) if self.ledger.role(at) in (None, IGNORE)]
        names = [f'"{self.ledger.name(at)[:30]}"' for at in idle if filled(self.columns.cells(at))]
        return [f"Columns not used: {', '.join(names[:8])}."] if names else []


def tables_in(data: Any, name: str) -> list[Table]:
    """The tables in a file's bytes, or the one that a pandas DataFrame is."""
    if is_frame(data):
        return [frame_table(data, name)]
    if not isinstance(data, bytes | bytearray):
        raise InputError(f"Give a file's bytes or a pandas DataFrame, not a {type(data).__name__}.")
    return read_tables(bytes(data), name)


def is_files(files: object) -> TypeGuard[Sequence[tuple[str, Any]]]:
    """Whether `files` is a list of (name, contents)."""
    return isinstance(files, Sequence) and all(isinstance(file, tuple | list) and len(file) == 2 for file in files)


def named_files(files: Any) -> Sequence[tuple[str, Any]]:
    """One or more files as (name, contents), from such a list or from a bare DataFrame."""
    if is_frame(files):
        return [("DataFrame", files)]
    if not is_files(files) or not files:
        raise InputError("Choose a file. In a program, give a DataFrame or a list of (name, bytes), or load a path.")
    return files


def suggested_roles(
    tables: Table | Sequence[Table], roles: Sequence[Role], choices: Choices | None
) -> tuple[Columns, dict[int, str]]:
    """The columns under the header row, and the role that each header suggests, for a reader to check against the cells."""
    columns, ledger = open_ledger(tables, [replace(role, several=True) for role in roles], choices)
    return columns, {at: role for at in range(len(columns.headers)) if (role := ledger.role(at))}


def without_totals(columns: Columns, notes: list[str]) -> Columns:
    """The table without its closing totals and means."""
    rows = list(columns.row_numbers)
    while len(rows) > 1 and is_only(filled(columns.table.rows[rows[-1]])[0], "totals", "mean"):
        notes.append(f"{columns.table.place(rows.pop())}: a total or a mean, which is not a unit.")
    return replace(columns, row_numbers=tuple(rows))


def with_cells(columns: Columns, at: int, cells: Sequence[Cell]) -> Columns:
    """The table with other cells in one column."""
    rows = list(columns.table.rows)
    for row, cell in zip(columns.row_numbers, cells, strict=True):
        padded = (*rows[row], *[""] * (at + 1 - len(rows[row])))
        rows[row] = (*padded[:at], cell, *padded[at + 1 :])
    return replace(columns, table=replace(columns.table, rows=tuple(rows)))


def is_numeric(cells: Sequence[Cell]) -> bool:
    """Whether most of the cells that hold something are numbers, with or without a unit."""
    given = [cell for cell in cells if not is_missing(cell)][:500]
    return 2 * sum(to_number(split_unit(cell)[0]) is not None for cell in given) > len(given)


def filled_down(cells: Sequence[Cell]) -> list[Cell]:
    """The cells with each gap given the value above it, if each value is written once, as merged cells leave them."""
    written = filled(cells)
    if cells[0] == "" or len(set(written)) < len(written):  # a value that is repeated makes a gap an omission
        return list(cells)
    result = [cells[0]]
    for cell in cells[1:]:
        result.append(result[-1] if cell == "" else cell)
    return result


def group_names(sheet: Sheet) -> list[str]:
    """The names in the column whose role is "group", in their order."""
    cells = sheet.columns.texts(sheet["group"]) if "group" in sheet else []
    return [name for name in dict.fromkeys(cells) if name]


def rows_of_group(sheet: Sheet, group: str | None) -> NDArray[np.bool_]:
    """Which rows belong to the group of that name; all of them for None."""
    if group is None:
        return np.ones(len(sheet), dtype=bool)
    if group not in group_names(sheet):
        cure = suggest(group, group_names(sheet)) if "group" in sheet else "No column has the role of group."
        raise InputError(f'{sheet.columns.table.source} has no group "{group[:40]}". {cure}')
    return np.array(filled_down(sheet.columns.texts(sheet["group"]))) == group
