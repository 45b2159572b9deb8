"""Tables of spectra with two rows of headers, restated with one."""

from dataclasses import replace

from dst.readers.quantities import Cell, as_text, says, to_number
from dst.readers.quantities.headers import Aliases, match_headers
from dst.readers.quantities.labels import read_label
from dst.readers.table import Table

_HEADER_ROWS = 50


def untangled(table: Table, aliases: Aliases) -> list[Table]:
    """A table for each scan where each has its own wavelengths; else one, with any band of labels in its headers."""
    for at, row in enumerate(table.rows[:_HEADER_ROWS]):
        found = match_headers(row, aliases)
        if "wavelength" not in found and (named := [n for n, cell in enumerate(row) if _heads_wavelengths(cell)]):
            found["wavelength"] = named
        if len(starts := found.get("wavelength", [])) > 1:
            return [_scan(table, at, start, end) for start, end in zip(starts, [*starts[1:], len(row)], strict=True)]
        if at and len(row) > 2 and {"wavelength", "hours"} & set(found) and _is_band(table.rows[at - 1]):
            return [_banded(table, at)]
        if "wavelength" in found and len(row) > 2:  # the header; what follows is at most a row of units
            break
    return [table]


def _heads_wavelengths(cell: Cell) -> bool:
    return (
        says(cell, "wavelength") and not read_label(cell) and not says(cell, "per_nm", "transmittance", "reflectance")
    )


def _scan(table: Table, at: int, start: int, end: int) -> Table:
    """Some columns, as a spectrophotometer exports each sample, under its name and any title that all share."""
    rows = [row if len(row) == 1 and number < at - 1 else row[start:end] for number, row in enumerate(table.rows)]
    kept = [number for number, row in enumerate(rows) if any(cell != "" for cell in row)]
    last = max((number for number in kept if to_number(rows[number][0]) is not None), default=at)
    kept = [number for number in kept if number <= last]  # the instrument's settings follow
    return replace(table, rows=tuple(rows[n] for n in kept), lines=tuple(table.lines[n] for n in kept))


def _is_band(row: tuple[Cell, ...]) -> bool:
    """Whether the row labels groups of columns, as "85 °C" and "105 °C" do over their ages."""
    labels = [read_label(cell) for cell in row[1:] if cell != ""]
    return any(sum(key in label for label in labels) > 1 for key in ("temperature", "humidity", "hours"))


def _banded(table: Table, at: int) -> Table:
    band, headers, label = table.rows[at - 1], [table.rows[at][0]], ""
    for column, cell in enumerate(table.rows[at][1:], 1):
        label = (as_text(band[column]) if column < len(band) else "") or label
        headers.append(f"{label} ; {as_text(cell)}" if label and cell != "" else cell or label)
    rows = (*table.rows[: at - 1], tuple(headers), *table.rows[at + 1 :])
    return replace(table, rows=rows, lines=(*table.lines[: at - 1], *table.lines[at:]))
