"""The temperature and humidity of each row of life data: from its columns, or else from the words around it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dst import wording
from dst.arrays import Array
from dst.errors import InputError
from dst.measurements.life import COLDEST_C, HOTTEST_C
from dst.readers.quantities import split_unit, to_celsius, unit_in, unit_named
from dst.readers.quantities.labels import row_conditions, stress_in
from dst.readers.table.columns import Columns, row_text
from dst.readers.table.grid import filled
from dst.readers.table.sheet import Sheet, filled_down, with_cells

Labels = list[dict[str, float]]
_SURELY_KELVIN = 230.0


def without_section_lines(columns: Columns) -> tuple[Columns, Labels]:
    """The rows of data, each with the stress that the sheet's name, the titles or a line above it states."""
    current = stress_in(*columns.titles) | stress_in(columns.table.sheet)
    header = filled(columns.table.rows[len(columns.titles)])
    labels: Labels = []
    rows, data = [], set(columns.row_numbers)
    for row in range(min(len(columns.titles) + 1, columns.row_numbers[0]), columns.row_numbers[-1] + 1):
        cells = filled(columns.table.rows[row])
        is_words = (len(cells) == 1 or row not in data) and cells != header
        if is_words and (section := stress_in(row_text(cells))):
            current = section if labels else current | section
        elif row in data:
            rows.append(row)
            labels.append(current)
    if not rows:
        raise InputError(f"{columns.table.source} has no rows of data under its header.")
    return replace(columns, row_numbers=tuple(rows)), labels


def read_stress(sheet: Sheet, labels: Labels) -> tuple[Array | None, Array | None]:
    """Each row's temperature in °C and relative humidity in percent, as far as the table states them."""
    if "condition" in sheet:
        stated = row_conditions(sheet.columns, sheet["condition"], headed=True)
        if stated is None:
            raise sheet.columns.error(0, sheet["condition"], 'is not a test condition. Write it like "85 °C, 85 % RH".')
        labels = [around | own for around, own in zip(labels, stated, strict=True)]
    labels = [{key: value for key, value in label.items() if key not in sheet} for label in labels]
    if any(labels):
        said = dict.fromkeys(
            wording.stated((label.get("temperature"), "°C"), (label.get("humidity"), "% RH")) for label in labels
        )
        sheet.notes.append(
            f"The stress was taken from labels in {sheet.columns.table.source}: {'; '.join(list(said)[:12])}."
        )
    sheet = replace(sheet, columns=with_stress_filled_down(sheet))
    return (
        read_temperature(sheet) if "temperature" in sheet else _labeled(sheet.columns, labels, "temperature"),
        read_humidity(sheet) if "humidity" in sheet else _labeled(sheet.columns, labels, "humidity"),
    )


def _labeled(columns: Columns, labels: Sequence[dict[str, float]], key: str) -> Array | None:
    if not any(key in label for label in labels):
        return None
    for row in [row for row, label in enumerate(labels) if key not in label][:1]:
        raise InputError(f'{columns.place(row)} has no {key}, and other rows do. Add a column headed "{key}".')
    return np.array([label[key] for label in labels])


def with_stress_filled_down(sheet: Sheet) -> Columns:
    """The table with each stress repeated, where it is written once for a group of rows, as merged cells leave it."""
    columns, positions = sheet.columns, [sheet[role] for role in ("temperature", "humidity") if role in sheet]
    stresses = ["\t".join(cells) if any(cells) else "" for cells in zip(*map(columns.texts, positions), strict=True)]
    if not stresses or (complete := filled_down(stresses)) == stresses:
        return columns
    sheet.notes.append("A stress that is written once was taken for the rows below it too.")
    for place, at in enumerate(positions):
        columns = with_cells(columns, at, [str(stress).split("\t")[place] for stress in complete])
    return columns


def read_temperature(sheet: Sheet) -> Array:
    """Each row's temperature in °C."""
    columns, at = sheet.columns, sheet["temperature"]
    values = columns.numbers(at, units={"c": 1, "k": 1, "f": 1})
    own = [unit_named(split_unit(cell)[1], "temperature") for cell in columns.cells(at)]
    if "temperature_unit" in sheet:
        listed = filled_down(columns.cells(sheet["temperature_unit"]))
        own = [unit or unit_named(cell, "temperature") for unit, cell in zip(own, listed, strict=True)]
    stated = sheet.ledger.unit(at, unit_in(columns.header(at), "temperature"))
    if stated is None and not all(own):
        stated = sheet.ledger.unit(at, "K" if values.min() >= _SURELY_KELVIN else "°C")
        one_scale = (values < _SURELY_KELVIN) | (stated == "K")
        columns.require(at, one_scale, "looks like kelvin among °C. Use one unit, and name it in the header.")
        sheet.notes.append(
            f"The temperatures have no unit in the header, and were read as {'kelvin' if stated == 'K' else '°C'}."
        )
    celsius = np.round([to_celsius(value, unit or stated) for value, unit in zip(values, own, strict=True)], 6)
    in_range = (celsius >= COLDEST_C) & (celsius <= HOTTEST_C)
    columns.require(at, in_range, f"is outside {COLDEST_C:g} to {HOTTEST_C:g} °C. Check the header's unit.")
    return celsius


def read_humidity(sheet: Sheet) -> Array:
    """Each row's relative humidity in percent."""
    columns, at = sheet.columns, sheet["humidity"]
    values = columns.numbers(at, units={"%": 1, "%rh": 1, "% rh": 1})
    if values.max() <= 1:  # also under a "%" header, where a workbook stores 85 % as 0.85
        sheet.notes.append("The humidity was read as a fraction, so that 0.85 is 85 %.")
        values = (100 * values).round(6)
    problem = "is not a relative humidity from 1 to 100 %. Use percent in every row, or fractions in every row."
    columns.require(at, (values >= 1) & (values <= 100), problem)
    return values
