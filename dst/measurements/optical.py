"""Checked measurements of a lens or reflector material: what the reader produces and the fitter takes."""

from dataclasses import dataclass

import numpy as np

from dst import wording
from dst.arrays import Array
from dst.errors import InputError
from dst.measurements.layout import Layout
from dst.measurements.life import as_numbers


@dataclass(frozen=True, eq=False, repr=False)
class Exposure:
    """One material under one stress."""

    hours: Array  #: rises strictly and starts at 0
    values: Array  #: transmittance or reflectance as a fraction, with a row per time and a column per wavelength
    temperature_c: float | None = None
    humidity_pct: float | None = None

    def __post_init__(self) -> None:
        hours = as_numbers(self.hours, "hours")
        values = as_numbers(self.values, "values", dimensions=(1, 2))
        object.__setattr__(self, "hours", hours)
        object.__setattr__(self, "values", values[:, None] if values.ndim == 1 else values)
        if not len(hours) or len(values) != len(hours) or not np.isfinite(values).all():
            raise InputError("A material's test needs a row of readings for each age, with no gaps.")
        if not np.all(np.diff(hours) > 0):
            raise InputError("The ages in a material's test must rise.")

    def __repr__(self) -> str:
        return f"<Exposure at {self.label}: {len(self.hours)} ages to {self.hours[-1]:,.0f} h>"

    @property
    def label(self) -> str:
        """Such as '85 °C, 85 % RH'."""
        return wording.stated((self.temperature_c, "°C"), (self.humidity_pct, "% RH")) or "the test condition"


@dataclass(frozen=True, eq=False, repr=False)
class MaterialData:
    """All the exposures of one material."""

    name: str
    wavelength_nm: Array | None  #: None for single values over time, which take one column
    exposures: tuple[Exposure, ...]
    quantity: str = "Transmittance or reflectance"
    notes: tuple[str, ...] = ()  #: how the file was understood
    warnings: tuple[str, ...] = ()  #: doubts about the file, each with the way to settle it
    groups: tuple[str, ...] = ()  #: the materials that the file names
    layouts: tuple[Layout, ...] = ()  #: the roles of the file's columns

    def __post_init__(self) -> None:
        if self.wavelength_nm is not None:
            object.__setattr__(self, "wavelength_nm", as_numbers(self.wavelength_nm, "wavelength_nm"))
        width = 1 if self.wavelength_nm is None else len(self.wavelength_nm)
        if any(exposure.values.shape[1] != width for exposure in self.exposures):
            raise InputError(f"{self.name} needs a column of readings for each wavelength.")

    def __repr__(self) -> str:
        return f"<MaterialData {self.name!r}: {'; '.join(exposure.label for exposure in self.exposures[:6])}>"
