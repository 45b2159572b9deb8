"""The flux readings of one condition as every flux fit takes them: the same units throughout, with no holes."""

from dataclasses import dataclass

import numpy as np

from dst.arrays import Array
from dst.measurements.lm80 import Condition

_LEAST_FLUX, _MOST_FLUX = 1e-6, 1e3  # outside these, a value is a dead unit or not a reading


@dataclass(frozen=True, eq=False)
class FluxSeries:
    """The units that lasted to the last reading. `hours` starts at 0."""

    hours: Array
    by_unit: Array  #: a row per unit, or one row of means
    unit_ids: tuple[str, ...]  #: empty for means
    lost: int  #: units left out because they failed or dropped out

    @property
    def mean(self) -> Array:
        """The mean flux at each time."""
        return self.by_unit.mean(axis=0)

    @property
    def test_h(self) -> float:
        """The time of the last reading."""
        return float(self.hours[-1])


def flux_series(condition: Condition) -> FluxSeries | None:
    """The usable flux readings, or None when there are none after 0 h.

    Averaging whichever units were read at each time would put a step in the mean wherever a dim or a bright one is
    missing. So a unit that is gone by the last reading is left out altogether, and one that only skips a reading is
    taken to have changed as the others did.
    """
    if condition.flux is None:
        return None
    read = (condition.flux >= _LEAST_FLUX) & (condition.flux <= _MOST_FLUX)
    later = np.flatnonzero(read.any(axis=0) & (condition.hours > 0))
    if not later.size:
        return None
    lasted = read[:, later[-1]]
    times = later[read[lasted][:, later].any(axis=0)]
    hours = np.concatenate([[0.0], condition.hours[times]])
    by_unit = np.ones((np.count_nonzero(lasted), len(hours)))
    by_unit[:, 1:] = np.where(read, condition.flux, np.nan)[lasted][:, times]
    for column in np.flatnonzero(np.isnan(by_unit).any(axis=0)):
        missing = np.isnan(by_unit[:, column])
        change = by_unit[~missing, column].sum() / by_unit[~missing, column - 1].sum()
        by_unit[missing, column] = by_unit[missing, column - 1] * change
    unit_ids = tuple(name for name, kept in zip(condition.unit_ids, lasted, strict=False) if kept)
    return FluxSeries(hours=hours, by_unit=by_unit, unit_ids=unit_ids, lost=int(np.count_nonzero(~lasted)))
