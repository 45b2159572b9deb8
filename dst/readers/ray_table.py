"""A ray-tracing table: a luminaire's output with its lens and reflector aged by known amounts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

import numpy as np

from dst.arrays import Array
from dst.errors import InputError
from dst.readers.quantities import Cell, says, to_number
from dst.readers.quantities.headers import match_headers
from dst.readers.table import IGNORE, Choices, Layout, Role, Table, read_file
from dst.readers.table.sheet import Sheet, is_numeric, named_files, suggested_roles, tables_in

_NOT_A_PART = ("flux", "dimension", "material")
ROLES = (
    Role("lens", "lens", ("lens %", "transmittance", "L"), ("lens", "transmittance"), _NOT_A_PART),
    Role("reflector", "reflector", ("reflector %", "reflectance", "R"), ("reflector", "reflectance"), _NOT_A_PART),
    Role("efficiency", "light output", ("LE", "LOR", "output", "lumens", "flux"), ("flux", "efficacy", "light_out"), ("light_in", "loss")),
)  # fmt: skip
_NAMES = {role.key: role.names for role in ROLES}
_LOST = ("loss", "absorbance", "difference", "appearance")
_REPEATS_AGREE = 0.02  # two traces of one cavity differ by less


@dataclass(frozen=True, eq=False, repr=False)
class RayTable:
    """A value of each array for each run."""

    name: str
    lens: Array  #: transmittance as a share of the new one, which is the table's highest
    reflector: Array  #: reflectance, likewise
    output: Array  #: efficiency or flux, in the table's own unit
    warnings: tuple[str, ...] = ()  #: doubts about the file, each with the way to settle it
    layouts: tuple[Layout, ...] = ()  #: the roles of the file's columns

    def __repr__(self) -> str:
        return f"<RayTable {self.name!r}: {len(self.output)} runs>"


def load_ray_table(path: str | Path, choices: Choices | None = None) -> RayTable:
    """The runs in a file, with the lens and the reflector as shares of their new values.

    >>> load_ray_table("examples/data/ray_tracing_rti_troffer.csv")
    <RayTable 'ray_tracing_rti_troffer': 9 runs>
    """
    return read_ray_table([read_file(path)], choices)


def read_ray_table(files: Sequence[tuple[str, bytes]], choices: Choices | None = None) -> RayTable:
    """The table in the first of files given as (name, contents). Runs may be rows or, as in RTI's table, columns."""
    name, data = named_files(files)[0]
    return runs_in(tables_in(data, name), name, choices)


def runs_in(tables: Sequence[Table], name: str, choices: Choices | None = None) -> RayTable:
    """`read_ray_table` for tables that are already open."""
    columns, suggested = suggested_roles([_runs_as_rows(table) for table in tables], ROLES, choices)
    sheet = Sheet.over(columns, ROLES, choices, [])
    with sheet.ledger.rescuing():
        for role in ROLES:
            _settle(sheet, role.key, [at for at in sheet.ledger.free if suggested.get(at) == role.key])
        if "efficiency" not in sheet:
            raise InputError(
                f'{name}: no column is headed "efficiency" or "lumens". Add that header, or set the column roles.'
            )
        if "lens" not in sheet and "reflector" not in sheet:
            raise InputError(
                f'{name} has no column headed "lens" or "reflector". Add that header, or set the column roles.'
            )
        lens, reflector = (_share(sheet, key) if key in sheet else np.ones(len(sheet)) for key in ("lens", "reflector"))
        output = _positive(sheet, "efficiency")
        first: dict[tuple[float, float], float] = {}
        alike = [
            first.setdefault(run, value) for run, value in zip(zip(lens, reflector, strict=True), output, strict=True)
        ]
        problem = (
            "differs from an earlier run with the same lens and reflector, so something else changed too. Keep the runs of "
            'one cavity, with columns headed "lens" and "reflector".'
        )
        columns.require(sheet["efficiency"], np.abs(output / alike - 1) <= _REPEATS_AGREE, problem)
        _ask_about_other_changes(sheet)
        layout = sheet.ledger.close()
    return RayTable(
        name=Path(name).stem, lens=lens, reflector=reflector, output=output, warnings=layout.warnings, layouts=(layout,)
    )


def _values(sheet: Sheet, at: int) -> Array:
    return np.array([to_number(cell) for cell in sheet.columns.cells(at)], dtype=float)


def _settle(sheet: Sheet, role: str, candidates: Sequence[int]) -> None:
    """Columns that differ only in scale, as efficiency and lumens do, give the same exponents and are no rivals."""
    named = match_headers(sheet.columns.headers, _NAMES).get(role, [])
    ranked = sorted(
        (at for at in candidates if at in named or is_numeric(sheet.columns.cells(at))), key=lambda at: at not in named
    )
    with np.errstate(all="ignore"):
        ratios = [_values(sheet, at) / _values(sheet, ranked[0]) for at in ranked]
        agree = all(np.ptp(ratio) <= _REPEATS_AGREE / 4 * abs(ratio[0]) for ratio in ratios)
    sheet.ledger.settle(role, ranked, sure=agree, likely=len(named) == 1)


def _ask_about_other_changes(sheet: Sheet) -> None:
    for at in sheet.ledger.free:
        header, values = sheet.columns.header(at), _values(sheet, at)
        is_harmless = np.all(np.diff(values) == 1) or says(
            header, "flux", "efficacy", "light_out", "identifier", "remark", *_LOST
        )
        if is_harmless:
            sheet.ledger.take(at, IGNORE)
        elif np.isfinite(values).all() and np.ptp(values) > 0:
            missing = [role for role in ("lens", "reflector") if role not in sheet]
            sheet.ledger.ask(
                at, f'The column "{sheet.ledger.name(at)}" changes from run to run, and was not used.', *missing, IGNORE
            )


def _positive(sheet: Sheet, key: str) -> Array:
    if says(sheet.header(key), *_LOST) and not sheet.is_chosen(key):
        raise InputError(
            f"{sheet.columns.table.source}: column {sheet.name(key)} gives what is lost. Give what is kept, such as 100, "
            "95 and 90 %."
        )
    values = sheet.columns.numbers(sheet[key], units={"%": 1, "lm": 1})
    sheet.columns.require(
        sheet[key], values > 0, "must be above 0. Give what is kept, such as 100, 95 and 90 %, not the loss."
    )
    return values


def _share(sheet: Sheet, key: str) -> Array:
    values = _positive(sheet, key)
    problem = "is far below the other values. Give all in percent, or all as fractions."
    sheet.columns.require(sheet[key], values >= values.max() / 20, problem)
    return values / values.max()


def _runs_as_rows(table: Table) -> Table:
    def roles_of(row: Sequence[Cell]) -> set[str]:
        said = {role.key for role in ROLES if says(row[0], *role.says) and not says(row[0], *role.unless)}
        return set(match_headers(row[:1], _NAMES)) or said

    named = [row for row in table.rows if len(row) > 2 and is_numeric(row[1:]) and roles_of(row)]
    if len({frozenset(roles_of(row)) for row in named}) < 2:
        return table
    rows = tuple(zip_longest(*named, fillvalue=""))
    return replace(table, rows=rows, lines=tuple(range(1, len(rows) + 1)), line_word="column")
