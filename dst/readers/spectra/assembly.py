"""Single readings of a material, gathered into a spectrum for each age and stress on one grid of wavelengths."""

import numpy as np

from dst.arrays import Array
from dst.errors import InputError
from dst.measurements.optical import Exposure, MaterialData

KEYS = ("temperature", "humidity", "hours", "wavelength")
RANGES = {
    "temperature": (-40, 200, "a temperature from -40 to 200 °C"),
    "humidity": (0, 100, "a humidity from 0 to 100 %"),
    "hours": (0, 1e6, "an age from 0 to 1,000,000 h"),
    "wavelength": (100, 30_000, "a wavelength in nm"),
}
VISIBLE_NM = (380, 780)
_MOST_WAVELENGTHS = 100  # finer spectra are averaged in 5 nm bands
_MOST_SPECTRA = 1000
_REPEATS_APART = (
    0.01,
    0.67,
)  # repeats that drift apart by this much, and by this share of their change, are not repeats
UNSTATED = -999.0  # sorts and compares, as NaN would not


def assembled(name: str, records: Array, notes: list[str]) -> MaterialData:
    """The tests in `records`, which has a row for each reading: a column for each of KEYS, then the value."""
    for key, values in zip(KEYS, records.T, strict=False):
        low, high, wanted = RANGES[key]
        for value in values[(values != UNSTATED) & ((values < low) | (values > high))][:1]:
            raise InputError(f"{name}: {value:g} in a header is not {wanted}. Correct the header.")
    has_nm = records[:, 3] != UNSTATED
    if has_nm.any():
        records = records[(records[:, 3] >= VISIBLE_NM[0]) & (records[:, 3] <= VISIBLE_NM[1])]
        if not len(records):
            raise InputError(f"{name} has no wavelength from 380 to 780 nm. Give the wavelengths in nm.")
    if len(np.unique(records[:, :4], axis=0)) < len(records):
        _refuse_unlike_repeats(name, records)
        notes.append("Readings of the same age, stress and wavelength were averaged as repeats.")
    if len(np.unique(records[:, 3])) > _MOST_WAVELENGTHS:
        records[:, 3] = 5 * np.round(records[:, 3] / 5)
        notes.append("The spectra were averaged in 5 nm bands from 380 to 780 nm.")
    keys, owner = np.unique(records[:, :3], axis=0, return_inverse=True)
    if len(keys) > _MOST_SPECTRA:
        raise InputError(f"{name} has more than {_MOST_SPECTRA:,} ages and stresses. Give each test's set temperature.")
    spectra = [averaged(*records[owner.ravel() == index, 3:].T) for index in range(len(keys))]
    grid_nm = np.unique(records[:, 3])
    grid_nm = grid_nm[(grid_nm >= max(nm[0] for nm, _ in spectra)) & (grid_nm <= min(nm[-1] for nm, _ in spectra))]
    if not len(grid_nm):
        raise InputError(f"{name}: no wavelength was read at every age. Fill in or delete the incomplete ages.")
    if len({len(nm) for nm, _ in spectra}) > 1:
        notes.append(
            f"Some readings are missing. Gaps from {grid_nm[0]:g} to {grid_nm[-1]:g} nm were bridged, and the rest left out."
        )
    values = np.array([np.interp(grid_nm, *spectrum) for spectrum in spectra])
    exposures = _exposures(name, keys, values)
    return MaterialData(name, grid_nm if has_nm.any() else None, exposures, notes=tuple(dict.fromkeys(notes)))


def _refuse_unlike_repeats(name: str, records: Array) -> None:
    """Readings that age at quite different speeds are of different materials or stresses, and have no useful mean."""
    keys, owner = np.unique(records[:, :4], axis=0, return_inverse=True)
    owner, values = owner.ravel(), records[:, 4]
    means = np.bincount(owner, values) / np.bincount(owner)
    spreads = 2 * np.sqrt(np.bincount(owner, (values - means[owner]) ** 2) / np.bincount(owner))
    if not (new := keys[:, 2] == 0).any():
        return
    for stress in np.unique(keys[~new, :2], axis=0)[:_MOST_SPECTRA]:
        here = (keys[:, :2] == stress).all(axis=1)
        last = here & (keys[:, 2] == keys[here, 2].max())
        apart, change = spreads[last].mean() - spreads[new].mean(), abs(means[new].mean() - means[last].mean())
        if apart > max(_REPEATS_APART[0], _REPEATS_APART[1] * change):
            raise InputError(
                f"{name}: the readings at {keys[last, 2][0]:,g} h differ too much to be repeats of one test. Give one "
                'material at a time, with each temperature in its headers, as in "85 C 500 h". If they are repeats, '
                "give their mean."
            )


def averaged(wavelength_nm: Array, values: Array) -> tuple[Array, Array]:
    """The wavelengths in order, each with the mean of its values."""
    unique_nm, owner = np.unique(wavelength_nm, return_inverse=True)
    return unique_nm, np.bincount(owner, values) / np.bincount(owner)


def _exposures(name: str, keys: Array, values: Array) -> tuple[Exposure, ...]:
    """One for each stress. Where a stress has no reading at 0 h, the other readings at 0 h stand in."""
    new = keys[:, 2] == 0
    if not new.any() or new.all():
        raise InputError(f"{name} needs readings of the new material, at 0 h, and at one later age or more.")
    exposures = []
    for stress in np.unique(keys[~new, :2], axis=0):
        here = (keys[:, :2] == stress).all(axis=1)
        start = values[new & here if (new & here).any() else new].mean(axis=0)
        temperature_c, humidity_pct = (None if value == UNSTATED else float(value) for value in stress)
        hours = np.append(0.0, keys[here & ~new, 2])
        exposures.append(Exposure(hours, np.vstack([start, values[here & ~new]]), temperature_c, humidity_pct))
    return tuple(exposures)
