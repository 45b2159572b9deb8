"""Transmittance or reflectance at several ages.

A material's table may be long (a row for each reading), wide (a column for each age, wavelength or temperature), or
single values over time. Each reading takes its age, wavelength and stress from its row, or else from its column's
header, the titles above the table or the sheet's name.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from dst.arrays import Array
from dst.errors import InputError
from dst.measurements.optical import MaterialData
from dst.readers.quantities import HOURS_PER, TEMPERATURE_UNITS, is_only, says, to_celsius, to_number, unit_in, without
from dst.readers.quantities.cells import unambiguous
from dst.readers.quantities.headers import match_headers
from dst.readers.quantities.labels import read_label, read_titles, row_conditions
from dst.readers.spectra.assembly import KEYS, RANGES, UNSTATED, assembled
from dst.readers.spectra.layouts import untangled
from dst.readers.table import IGNORE, Choices, Columns, Layout, Refusal, Role, Table, read_file
from dst.readers.table.ages import AGE_NAMES, TIME_UNITS, hours_on_test
from dst.readers.table.sheet import (
    Sheet,
    group_names,
    is_numeric,
    named_files,
    rows_of_group,
    suggested_roles,
    tables_in,
)

WAVELENGTH = Role("wavelength", "wavelength", ("wavelengths", "nm", "lambda", "λ", "wl"), ("wavelength",), ("spectral_power", "power", "per_nm", "transmittance", "reflectance"))  # fmt: skip
ROLES = (
    WAVELENGTH,
    Role("humidity", "humidity", ("rh", "%RH"), ("humidity",)),
    Role("temperature", "temperature", ("temp", "test_c", "T (°C)", "oven", "chamber"), ("temperature",), ("room", "photometry", "rating", "color_temperature"), units=TEMPERATURE_UNITS),
    Role("hours", "age", (*AGE_NAMES, "exposure"), ("time",), ("date", "not_an_age"), units=TIME_UNITS),
    Role("value", "readings", ("%T", "T%", "%R", "R%", "T", "R"), ("transmittance", "reflectance"), several=True, number="its age in hours"),
    Role("condition", "test condition"),
    Role("group", "material", ("material",), ("material", "product")),
    Role("id", "specimen", ("sample", "specimen"), ("specimen", "coupon")),
)  # fmt: skip
_NAMES = {role.key: role.names for role in ROLES}
_QUANTITIES = ("transmittance", "reflectance")
_OTHER_QUANTITIES = ("absorbance", "appearance", "loss", "difference", "change", "scatter")
_AGE_UNIT = re.compile(r"(?<![0-9])(?<![0-9] )\b(days|weeks|months|years)\b")  # "(days)", but not "for 90 days"
_STUNDEN = re.compile(r"\d ?std", re.IGNORECASE)  # "1000 Std" is hours, and no standard deviation
_NUMBERED = re.compile(r"(#|s) ?[0-9]+")


class SeveralMaterials(Refusal):
    """A table of several materials, of which one must be chosen."""

    def __init__(self, message: str, names: Sequence[str], layouts: tuple[Layout, ...]) -> None:
        super().__init__(message, layouts)
        self.names = tuple(names)


def load_material(*paths: str | Path, choices: Choices | None = None, group: str | None = None) -> MaterialData:
    """The aging test in one or more files; see `read_material`.

    >>> load_material("examples/data/simulated_lens_spectra.csv")
    <MaterialData 'simulated_lens_spectra': 85 °C; 100 °C; 115 °C>
    """
    return read_material([read_file(path) for path in paths], choices, group)


def read_material(
    files: Sequence[tuple[str, bytes]], choices: Choices | None = None, group: str | None = None
) -> MaterialData:
    """The aging test in files given as (name, contents), where the contents may also be a pandas DataFrame.

    Readings are in percent or fractions, and ages come out in hours. `group` names one material, of a table that has several.
    """
    return material_in([table for name, data in named_files(files) for table in tables_in(data, name)], choices, group)


def material_in(tables: Sequence[Table], choices: Choices | None = None, group: str | None = None) -> MaterialData:
    """`read_material` for tables that are already open."""
    if not tables:
        raise InputError("Choose a file with transmittance or reflectance readings.")
    notes: list[str] = []
    sheets = _sheets([part for table in tables for part in untangled(table, _NAMES)], choices or Choices(), notes)
    several_files = len({table.file for table in tables}) > 1
    parts, layouts = [], []
    for sheet in sheets:
        with sheet.ledger.rescuing():
            records, layout = _records(sheet, Path(sheet.columns.table.file).stem if several_files else "", group)
        parts.append(records)
        layouts.append(layout)
    name = Path(tables[0].file).stem + (f", {group}" if group else "")
    try:
        material = assembled(name, np.concatenate(parts), notes)
    except InputError as problem:
        raise Refusal(str(problem), tuple(layouts)) from None
    texts = [
        text for sheet in sheets for text in (sheet.columns.table.file, *sheet.columns.titles, *sheet.columns.headers)
    ]
    named = [quantity for quantity in _QUANTITIES if any(says(text, quantity) for text in texts)]
    return replace(
        material,
        quantity=named[0].capitalize() if len(named) == 1 else material.quantity,
        groups=tuple(dict.fromkeys(name for sheet in sheets for name in group_names(sheet))),
        warnings=tuple(dict.fromkeys(warning for layout in layouts for warning in layout.warnings)),
        layouts=tuple(layouts),
    )


def _sheets(tables: Sequence[Table], choices: Choices, notes: list[str]) -> list[Sheet]:
    """The tables that have a known header, of which each file needs one."""
    sheets: list[Sheet] = []
    problems: dict[str, InputError] = {}
    for table in tables:
        try:
            sheets.append(_open(table, choices, notes))
        except InputError as problem:
            if isinstance(problem, Refusal) and any(layout.questions for layout in problem.layouts):
                raise
            problems.setdefault(table.file, problem)
            notes.append(f"Left out: {problem}")
    for file in problems.keys() - {sheet.columns.table.file for sheet in sheets}:
        raise problems[file]
    return sheets


def _open(table: Table, choices: Choices, notes: list[str]) -> Sheet:
    columns, suggested = suggested_roles(table, ROLES, choices)
    sheet = Sheet.over(columns, ROLES, choices, notes)
    ledger = sheet.ledger
    with ledger.rescuing():
        found = {at: _role(columns, at, suggested.get(at)) for at in ledger.free}
        for role in (role for role in ROLES if role.key not in ("value", "id")):
            named = match_headers(columns.headers, _NAMES).get(role.key, [])
            candidates = sorted((at for at, key in found.items() if key == role.key), key=lambda at: at not in named)
            ledger.settle(role.key, candidates, likely=len(set(candidates) & set(named)) == 1)
        if not ({"wavelength", "hours", "value"} & {*found.values(), *ledger.chosen.values()}):
            raise InputError(
                f'{table.source}: no column is headed "wavelength" or "hours". Add a header, or set the column roles.'
            )
        _take_readings(sheet, found)
    return sheet


def _role(columns: Columns, at: int, suggested: str | None) -> str | None:
    header, cells = columns.header(at), columns.cells(at)
    if row_conditions(columns, at) and suggested not in ("temperature", "humidity"):
        return "condition"
    if suggested in ("group", "id"):
        return (
            suggested
            if not is_numeric(cells) or is_only(header, "specimen", "coupon", "material", "product", "identifier")
            else None
        )
    if suggested == "value" or match_headers([header], _NAMES):
        return suggested
    if any(letter.isdigit() for letter in header) or not is_numeric(cells):  # a header with a number labels a series
        return None
    return suggested or ("hours" if is_only(header, "calendar", "age") else None)


def _take_readings(sheet: Sheet, found: Mapping[int, str | None]) -> None:
    """Give the columns of transmittance or reflectance their role, and ask about any other that might be one."""
    ledger, columns = sheet.ledger, sheet.columns
    free = [at for at in ledger.free if any(cell != "" for cell in columns.cells(at))]
    other = [at for at in free if says(_STUNDEN.sub("", columns.header(at)), *_OTHER_QUANTITIES)]
    rest = [at for at in free if at not in other]
    if other and not rest and "value" not in sheet:
        raise InputError(
            f'{columns.table.source}: column "{columns.header(other[0])[:40]}" is not a transmittance or a reflectance. '
            "Give one of those; from an absorbance A, the transmittance is 10^-A."
        )
    labeled = [at for at in rest if found[at] != "id" and read_label(columns.header(at), _bare(sheet))]
    specimens = [at for at in rest if found[at] != "id" and _names_specimen(columns.header(at))]
    named = [at for at in rest if found[at] == "value"]
    if labeled or (specimens and set(named) <= set(specimens)):
        readings = labeled or specimens
    elif named and "value" not in sheet:
        readings = [at for at in [ledger.settle("value", named)] if at is not None]
    else:
        readings = rest if len(rest) == 1 and "value" not in sheet else []
    for at in free:
        if at in readings:
            ledger.take(at, "value")
        elif found[at] == "id" and "id" not in sheet:
            ledger.take(at, "id")
        elif at in other or says(columns.header(at), "control", "remark", "statistic", "room", "photometry"):
            ledger.take(at, IGNORE)
        elif ledger.role(at) is None and readings and is_numeric(columns.cells(at)) and (labeled or specimens):
            text = f'The column "{ledger.name(at)}" holds numbers, but its header does not say of what, so it was not used.'
            ledger.ask(at, text, "value", IGNORE)


def _names_specimen(header: str) -> bool:
    rest = re.sub(r"[\d\W]", "", without(header, "specimen", "coupon", "identifier", "mean", "relative", *_QUANTITIES))
    is_numbered = says(header, "specimen", "coupon") and not is_only(header, "specimen", "coupon", "identifier")
    return (is_numbered or says(header, "mean") or bool(_NUMBERED.match(header.lower()))) and len(rest) <= 1


def _bare(sheet: Sheet) -> str:
    """What a plain number over a column stands for."""
    return "wavelength" if "hours" in sheet else "hours"


def _records(sheet: Sheet, file_label: str, group: str | None) -> tuple[Array, Layout]:
    """A row for each reading (temperature, humidity, hours, wavelength, value), and the roles of the columns."""
    columns, names = sheet.columns, group_names(sheet)
    if len(names) > 1 and group is None:
        message = f"{columns.table.source} holds more than one material ({', '.join(names[:6])}). Choose one at a time."
        raise SeveralMaterials(message, names, (sheet.ledger.layout(),))
    by_row = {key: _column(sheet, key) for key in KEYS if key in sheet}
    if "condition" in sheet:
        stated = row_conditions(columns, sheet["condition"], headed=True)
        if stated is None:
            raise columns.error(0, sheet["condition"], 'is not a test condition. Write it like "85 °C, 85 % RH".')
        by_row |= {
            key: np.array([label.get(key, UNSTATED) for label in stated]) for key in set().union(*stated) - set(by_row)
        }
    around = read_label(file_label) | read_titles(columns.titles) | read_label(columns.table.sheet)
    around.pop("wavelength", None)
    records, wanted = [], rows_of_group(sheet, group)
    for at, label in _labels(sheet).items():
        known = around | label | by_row
        for key in (
            key for key in label.keys() & {"hours", "temperature"} if key in sheet and not sheet.is_chosen(key)
        ):
            text = f'Both the column {sheet.name(key)} and the header "{sheet.ledger.name(at)}" give the {sheet.ledger.roles[key].label}.'
            sheet.ledger.refuse(sheet[key], text, key, IGNORE)
        if "hours" not in known:
            sheet.ledger.ask(
                at, f'The header "{sheet.ledger.name(at)}" gives no age, so its column was not used.', IGNORE
            )
            continue
        values = columns.numbers(at, allow_empty=True)
        _check_range(columns, at, values, (-5, 150, "a transmittance or reflectance, as a fraction or in percent"))
        table = np.column_stack([*(np.broadcast_to(known.get(key, UNSTATED), len(values)) for key in KEYS), values])
        records.append(table[np.isfinite(values) & wanted])
    if not sum(map(len, records)):
        raise InputError(
            f'{columns.table.source} gives no readings by age. Head the columns with ages, such as "0 h" and "1000 h", '
            "or give two columns the roles of age and readings."
        )
    found = np.concatenate(records)
    if np.percentile(found[:, -1], 90) > 1.5:
        found[:, -1] /= 100
        sheet.notes.append("The values were read as percentages.")
    sheet.notes.extend(sheet.unused())
    tests = [by_row.get(key, np.zeros(len(sheet))).tolist() for key in ("temperature", "humidity")]
    materials = columns.texts(sheet["group"]) if "group" in sheet else [""] * len(sheet)
    return found, sheet.ledger.close(within=list(zip(*tests, materials, strict=True)))


def _labels(sheet: Sheet) -> dict[int, dict[str, float]]:
    """The columns of transmittance or reflectance, each with what its header says about it."""
    columns, source = sheet.columns, sheet.columns.table.source
    titles = [*columns.titles, columns.table.sheet]
    headers = {at: columns.header(at) for at in sheet.ledger.having("value")}
    names_quantity = any(says(text, *_QUANTITIES) for text in (*titles, *headers.values()))
    if any(says(title, "absorbance") for title in titles) and not names_quantity and not sheet.is_chosen("value"):
        raise InputError(f"{source} holds absorbance. Give the transmittance, which is 10^-A, and say so in the title.")
    if all(any(says(header, quantity) for header in headers.values()) for quantity in _QUANTITIES) and len(headers) > 1:
        raise InputError(
            f"{source} holds both transmittance and reflectance. Give one at a time, or leave the other unused."
        )
    spelled = unambiguous(list(headers.values()))
    labels = {at: read_label(header, _bare(sheet)) for at, header in zip(headers, spelled, strict=True)}
    unitless = [at for at, header in headers.items() if labels[at].get("hours") and "hours" not in read_label(header)]
    if unitless and (unit := _AGE_UNIT.search(" ".join(titles).lower())):
        if unit[1] == "months":
            raise InputError(f'{source} gives its ages in months. Head the columns with hours, such as "1000 h".')
        sheet.notes.append(f"The ages in the headers were read as {unit[1]}, as the title says.")
        for at in unitless:
            labels[at]["hours"] *= HOURS_PER[unit[1]]
    for at, header in headers.items():
        is_word = labels[at].get("hours") == 0 and not any(letter.isdigit() for letter in header)
        if is_word and at not in sheet.ledger.chosen and list(labels.values()).count(labels[at]) > 1:
            text = f'The column "{sheet.ledger.name(at)}" was taken as a second reading of the new material.'
            sheet.ledger.ask(at, text, "value", IGNORE)
        if age := sheet.ledger.unit(at):
            labels[at]["hours"] = to_number(age) or 0.0
    return labels


def read_wavelengths(sheet: Sheet) -> Array:
    """The column of wavelengths in nm."""
    values = sheet.columns.numbers(sheet["wavelength"], units={"nm": 1})
    values = values * 1000 if values.max() < 30 else values  # micrometers
    _check_range(sheet.columns, sheet["wavelength"], values, RANGES["wavelength"])
    return values


def _column(sheet: Sheet, key: str) -> Array:
    columns, at = sheet.columns, sheet[key]
    if key == "wavelength":
        return read_wavelengths(sheet)
    if key == "hours":
        values = hours_on_test(sheet, at)
    elif key == "temperature":
        unit = sheet.ledger.unit(at, unit_in(columns.header(at), "temperature") or "°C")
        values = np.round([to_celsius(value, unit) for value in columns.numbers(at, units={"c": 1})], 2)
    else:
        values = np.nan_to_num(columns.numbers(at, allow_empty=True, units={"%": 1, "%rh": 1, "% rh": 1}))
        values = values * 100 if values.max() <= 1 else values
    _check_range(columns, at, values, RANGES[key])
    return values


def _check_range(columns: Columns, at: int, values: Array, allowed: tuple[float, float, str]) -> None:
    for row in np.flatnonzero((values < allowed[0]) | (values > allowed[1]))[:1]:
        raise columns.error(int(row), at, f"is not {allowed[2]}. Correct it, or the unit in its header.")
