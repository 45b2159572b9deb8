"""Transmittance or reflectance at several ages (`material`), and an LED's spectrum (`led`)."""

from dst.readers.spectra.led import load_spectrum, read_spectrum
from dst.readers.spectra.material import load_material, read_material

__all__ = ["load_material", "load_spectrum", "read_material", "read_spectrum"]
