"""Tables of input power over age, to checked `PowerReadings`."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from dst.arrays import Array
from dst.errors import InputError
from dst.measurements.life import POWER_RANGE, PowerReadings
from dst.readers.quantities import Cell, is_only, plain_words, says, to_number
from dst.readers.quantities.headers import match_headers
from dst.readers.quantities.labels import read_label
from dst.readers.table import IGNORE, Choices, Columns, Role, Table, read_file
from dst.readers.table.ages import AGE_NAMES, TIME_UNITS, hours_on_test
from dst.readers.table.sheet import (
    Sheet,
    filled_down,
    group_names,
    is_numeric,
    rows_of_group,
    suggested_roles,
    tables_in,
    without_totals,
)
from dst.wording import listing

__all__ = ["ROLES", "load_power", "read_power"]

_OTHER_QUANTITIES = ("not_input_power", "voltage", "current", "efficacy", "flux", "temperature", "ambient", "chamber", "case", "humidity", "date", "remark")  # fmt: skip
_SUMMARIES = ("mean", "statistic", "nominal", "rating")
_CHANGE = ("change", "difference")
ROLES = (
    Role("hours", "age", (*AGE_NAMES, "t"), ("time", "age"), ("date", "not_an_age"), units=TIME_UNITS),
    Role("power", "input power", ("input power", "watts", "w", "p", "pin"), ("power",), _OTHER_QUANTITIES, several=True),
    Role("group", "maker or model", says=("product", "group", "lot")),
    Role("unit", "serial number", ("sample", "id", "serial", "dut", "device", "luminaire", "driver", "s/n", "lamp"), ("serial", "specimen")),
)  # fmt: skip
_NAMES = {role.key: role.names for role in ROLES}
_UNITS = {"w": 1.0, "kw": 1000.0, "mw": 0.001, "%": 1.0}
_ROW_NUMBERS = ("no", "#", "index", "step", "reading", "readout")


def load_power(path: str | Path, choices: Choices | None = None, group: str | None = None) -> PowerReadings:
    """Read a file of power readings; see `read_power`.

    >>> load_power("examples/data/simulated_driver_power.csv")
    <PowerReadings 'simulated_driver_power.csv': 4 units, 17 ages to 4,000 h>
    """
    name, data = read_file(path)
    return read_power(data, name, choices, group)


def read_power(
    data: Any, name: str = "Power readings", choices: Choices | None = None, group: str | None = None
) -> PowerReadings:
    """Input power over age, from a file's bytes or a pandas DataFrame, as a share of each unit's first reading.

    The table has `hours`, `power` and optionally `unit`, or `hours` and a column for each unit. `group` names one
    maker or model, of a table that has several.
    """
    return power_in(tables_in(data, name), name, choices, group)


def power_in(
    tables: Sequence[Table], name: str, choices: Choices | None = None, group: str | None = None
) -> PowerReadings:
    """`read_power` for tables that are already open."""
    tables = [_ages_as_rows(table) for table in tables]
    columns, suggested = suggested_roles(tables, ROLES, choices)
    notes = [
        *columns.skipped,
        *(f'Sheet "{table.sheet}" was not used.' for table in tables if table is not columns.table),
    ]
    sheet = Sheet.over(without_totals(columns, notes), ROLES, choices, notes)
    with sheet.ledger.rescuing():
        hours = _read_hours(sheet, suggested)
        _take_labels(sheet, suggested, hours)
        _take_series(sheet, suggested, hours)
        return _readings(sheet, name, hours, group)


def _read_hours(sheet: Sheet, suggested: Mapping[int, str]) -> Array:
    columns = sheet.columns
    named = match_headers(columns.headers, _NAMES).get("hours", [])
    timed = [at for at in sheet.ledger.free if suggested.get(at) == "hours" or is_only(columns.header(at), "calendar")]
    candidates = sorted(
        (at for at in timed if at in named or is_numeric(columns.cells(at))), key=lambda at: at not in named
    )
    at = sheet.ledger.settle("hours", candidates, likely=len(named) == 1)
    if at is None:
        raise InputError(
            f'{columns.table.source}: no column is headed "hours". Add that header, or set the column roles.'
        )
    return hours_on_test(sheet, at)


def _take_labels(sheet: Sheet, suggested: Mapping[int, str], hours: Array) -> None:
    """Find the columns that tell readings of one age apart. With one row for each age, no column does."""
    columns, ledger = sheet.columns, sheet.ledger
    if len(set(hours)) == len(hours):
        return
    ledger.settle("group", [at for at in ledger.free if suggested.get(at) == "group"][:1])
    has_power = "power" in suggested.values()
    candidates = []
    for at in ledger.free:
        texts = filled_down(columns.texts(at))
        is_name = (has_power and suggested.get(at) != "power") or to_number(texts[0]) is None
        tells_apart = len(set(zip(texts, hours, strict=True))) == len(hours) and len(set(texts)) <= len(hours) / 2
        is_named = (
            suggested.get(at) == "unit"
            and len(set(texts)) < len(hours)
            and (is_name or not is_numeric(texts) or tells_apart)
        )
        if is_named or (is_name and tells_apart and not says(columns.header(at), *_OTHER_QUANTITIES)):
            candidates.append((not is_named, not tells_apart, at))
    ranked = [at for *_, at in sorted(candidates)]
    rivals = [at for at in ranked[1:] if suggested.get(at) == "unit" and not _same_division(columns, at, ranked[0])]
    ledger.settle("unit", [*ranked[:1], *rivals], likely=True)


def _same_division(columns: Columns, one: int, other: int) -> bool:
    """Whether two columns of names, such as a serial number and a position, tell the same units apart."""
    first, second = columns.texts(one), columns.texts(other)
    return len(set(zip(first, second, strict=True))) == len(set(first)) == len(set(second))


def _take_series(sheet: Sheet, suggested: Mapping[int, str], hours: Array) -> None:
    """Find the columns of input power: not their mean or scatter, nor another quantity logged beside them."""
    columns, ledger = sheet.columns, sheet.ledger
    found = [
        at
        for at in ledger.free
        if is_numeric(columns.cells(at)) or (suggested.get(at) == "power" and any(columns.texts(at)))
    ]
    found = [
        at for at in found if not says(columns.header(at), *_OTHER_QUANTITIES) and columns.words(at) not in _ROW_NUMBERS
    ]
    in_watts = [at for at in found if suggested.get(at) == "power" or columns.unit(at) in ("w", "kw", "mw")]
    is_long = "unit" in sheet or len(set(hours)) < len(hours)
    for at in found if in_watts and not is_long else ():
        if at not in in_watts and not says(columns.header(at), *_CHANGE, *_SUMMARIES):
            ledger.ask(
                at, f'The column "{ledger.name(at)}" is not headed as a power, and was not used.', "power", IGNORE
            )
    found = in_watts or found
    found = [at for at in found if not says(columns.header(at), *_CHANGE)] or found
    means = [at for at in found if says(columns.header(at), "mean")]
    found = [at for at in found if not says(columns.header(at), *_SUMMARIES)] or means[:1]
    chosen = ledger.having("power")
    if is_long:  # a row for each reading, so one column holds them all
        ledger.settle("power", found, likely=len(match_headers(columns.headers, _NAMES).get("power", [])) == 1)
        return
    # The units' columns are headed alike, as "D1" and "D2" are.
    patterns = {at: re.sub(r"\d+|\b\w\b", "", plain_words(columns.header(at))).strip() for at in (*chosen, *found)}
    usual = Counter(patterns.values()).most_common(1)
    is_alike = len(patterns) < 2 or usual[0][1] > 1
    for at in found:
        if chosen and patterns[at] not in [patterns[each] for each in chosen]:
            ledger.take(at, IGNORE)
        elif is_alike and patterns[at] != usual[0][0] and not chosen:
            ledger.ask(
                at,
                f'The column "{ledger.name(at)}" is not headed like the other units, and was not used.',
                "power",
                IGNORE,
            )
        else:
            ledger.take(at, "power")
    if not is_alike and not chosen:
        names = listing([f'"{ledger.name(at)}"' for at in found[:6]])
        ledger.ask(found[-1], f"Each of {names} was taken as the input power of a unit.", "power", IGNORE)


def _readings(sheet: Sheet, name: str, hours: Array, group: str | None) -> PowerReadings:
    columns, series = sheet.columns, sheet.ledger.having("power")
    if not series:
        raise InputError(f'{name} has no readings of input power beside its hours. Add a column headed "power".')
    if len(series) > 1:
        sheet.notes.append(f"Each of {len(series)} columns was read as the power of one unit.")
    makers, names = (
        filled_down(columns.texts(sheet[role])) if role in sheet else [""] * len(sheet) for role in ("group", "unit")
    )
    unit = np.unique([f"{maker}\t{own}" for maker, own in zip(makers, names, strict=True)], return_inverse=True)[1]
    groups, wanted = group_names(sheet), rows_of_group(sheet, group)
    if len(groups) > 1 and group is None and not sheet.is_chosen("group"):
        text = f"The units differ in {sheet.name('group')} ({', '.join(groups[:5])}), and the drift is the mean of them all."
        sheet.ledger.ask(sheet["group"], text, "group", IGNORE)
    relative = np.array([_relative(columns, column, hours, unit) for column in series])
    read = np.isfinite(relative) & wanted
    times, at = np.unique(hours, return_inverse=True)
    counts = np.bincount(at, read.sum(axis=0))
    if not counts.any():
        raise InputError(f"{name} has no power readings. Fill them in.")
    if counts[counts > 0].min() < counts.max():
        sheet.notes.append("Not every unit was read every time; each mean is over those that were.")
    totals = np.bincount(at, np.where(read, relative, 0.0).sum(axis=0))
    layout = sheet.ledger.close(within=makers, units=unit.tolist())
    return PowerReadings(
        name=f"{name}, {group}" if group else name,
        hours=times[counts > 0],
        relative=totals[counts > 0] / counts[counts > 0],
        units=len(set(unit[wanted])) * len(series),
        notes=(*sheet.notes, *sheet.unused()),
        warnings=layout.warnings,
        groups=tuple(groups),
        layouts=(layout,),
    )


def _ages_as_rows(table: Table) -> Table:
    """The table turned, where it has a row for each unit and a column for each age."""
    for top, header in enumerate(table.rows[:20]):
        ages = {at: label["hours"] for at, cell in enumerate(header) if "hours" in (label := read_label(cell, "hours"))}
        named = sum(to_number(header[at]) is None for at in ages) >= len(ages) - 1
        named = named or "unit" in match_headers(header[:1], _NAMES)
        if len(ages) >= 3 and named and 0 not in ages and len(set(ages.values())) == len(ages):
            units = [(*row, *[""] * len(header)) for row in table.rows[top + 1 :]]
            rows: list[tuple[Cell, ...]] = [("hours", *(f"{header[0]} {row[0]}".strip() for row in units))]
            rows += [(hours, *(row[at] for row in units)) for at, hours in ages.items()]
            return replace(table, rows=tuple(rows), lines=(1, *(at + 1 for at in ages)), line_word="column")
    return table


def _relative(columns: Columns, column: int, hours: Array, unit: np.ndarray) -> Array:
    """Each reading over its unit's reading at the start of the test."""
    power = columns.numbers(column, allow_empty=True, units=_UNITS)
    read = np.isfinite(power)
    if says(columns.header(column), *_CHANGE):
        raise InputError(
            f'{columns.table.source}: column "{columns.header(column)[:40]}" is a change. Give the power itself, in '
            "watts or as a percentage of the first reading."
        )
    columns.require(column, ~read | (power > 1e-9), "is not above 0. Leave the cell empty for a unit that has failed.")
    first = read & (hours == hours[read].min(initial=np.inf))
    total, count = (np.bincount(unit, np.where(first, weight, 0.0)) for weight in (power, 1.0))
    columns.require(column, ~read | (count[unit] > 0), "is of a unit with no reading at the start. Add one.")
    relative = power * count[unit] / np.maximum(total[unit], 1e-300)
    drifted = ~read | ((relative >= POWER_RANGE[0]) & (relative <= POWER_RANGE[1]))
    columns.require(column, drifted, "is too far from the first reading to be drift. Correct it or empty the cell.")
    return relative
