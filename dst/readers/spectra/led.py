"""An LED's spectrum: wavelength, and power in any unit."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from dst.design import Spectrum
from dst.design.validation import validate
from dst.errors import InputError
from dst.readers.quantities import split_unit, to_number
from dst.readers.spectra.assembly import VISIBLE_NM, averaged
from dst.readers.spectra.material import WAVELENGTH, read_wavelengths
from dst.readers.table import Choices, Layout, Role, Table, open_ledger, read_file
from dst.readers.table.sheet import Sheet, is_numeric, named_files, tables_in

ROLES = (
    WAVELENGTH,
    Role("power", "spectral power", ("relative power", "spectral power", "intensity", "value"), ("spectral_power", "power", "per_nm", "flux"), ("scatter",)),
)  # fmt: skip


def load_spectrum(path: str | Path, choices: Choices | None = None) -> Spectrum:
    """An LED's spectrum from a file, with wavelengths in nm or µm and power in any unit, scaled to a peak of 1.

    >>> load_spectrum("examples/data/simulated_led_spectrum.csv").wavelength_nm[:2]
    (380.0, 385.0)
    """
    return read_spectrum([read_file(path)], choices)


def read_spectrum(files: Sequence[tuple[str, bytes]], choices: Choices | None = None) -> Spectrum:
    """An LED's spectrum from the first of files given as (name, contents). A second column of power is refused."""
    name, data = named_files(files)[0]
    return spectrum_in(tables_in(data, name), name, choices)[0]


def spectrum_in(tables: Sequence[Table], name: str, choices: Choices | None = None) -> tuple[Spectrum, Layout]:
    """`read_spectrum` for tables that are already open, with the roles of the columns."""
    sheet = Sheet(*open_ledger([_headed(table) for table in tables], ROLES, choices, required=["wavelength"]))
    ledger = sheet.ledger
    with ledger.rescuing():
        for question in ledger.questions:  # a spectrum has nowhere to carry a warning
            raise InputError(f"{name}: {question.warning}")
        if "power" not in sheet:
            numbers = [at for at in ledger.free if is_numeric(sheet.columns.cells(at))]
            if len(numbers) != 1:
                raise InputError(
                    f'{name} needs one column of power beside the wavelengths. Head that column "power", or give it that role.'
                )
            ledger.take(numbers[0], "power")
        wavelength_nm, power = read_wavelengths(sheet), sheet.columns.numbers(sheet["power"])
        if len(np.unique(wavelength_nm)) < len(wavelength_nm):
            raise InputError(f"{name} gives a wavelength more than once. Keep one spectrum in the file.")
        visible = (wavelength_nm >= VISIBLE_NM[0]) & (wavelength_nm <= VISIBLE_NM[1])
        if not (power[visible] > 0).any():
            raise InputError(
                f"{name} has no light from 380 to 780 nm. Check the columns, and that wavelengths are in nm."
            )
        wavelength_nm, power = averaged(np.round(wavelength_nm[visible]), np.maximum(power[visible], 0))
        spectrum = {"wavelength_nm": wavelength_nm.tolist(), "power": np.round(power / power.max(), 4).tolist()}
        return validate(Spectrum, {"name": Path(name).stem[:120], **spectrum}, "spectrum"), ledger.layout()


def _headed(table: Table) -> Table:
    """The table with a header, where it is two bare columns of numbers, as spectrometers write them."""
    is_data = [len(row) == 2 and all(to_number(split_unit(cell)[0]) is not None for cell in row) for row in table.rows]
    first = is_data.index(True) if any(is_data) else None
    if first is None or (first and len(table.rows[first - 1]) > 1):
        return table
    rows, lines = (("wavelength", "power"), *table.rows[first:]), (table.lines[first], *table.lines[first:])
    return replace(table, rows=rows, lines=lines)
