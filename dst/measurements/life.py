"""Checked life-test and input-power measurements: what the readers produce and the fitters take."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dst import wording
from dst.arrays import Array
from dst.errors import InputError, suggest
from dst.measurements.layout import Layout

if TYPE_CHECKING:
    import pandas as pd

LONGEST_TIME_H = 1e8
MOST_UNITS = 1e9
COLDEST_C, HOTTEST_C = -80.0, 300.0
POWER_RANGE = (0.5, 3.0)  #: of the first reading; outside this a unit has failed, not drifted
_NUMBER_COLUMNS = ("start_h", "end_h", "count", "temperature_c", "humidity_pct")


def as_numbers(values: ArrayLike, name: str, dimensions: tuple[int, ...] = (1,)) -> Array:
    """`values` as an array of floats, or an InputError that names the argument."""
    try:
        numbers = np.array(values, dtype=float, ndmin=1)
        is_time = np.asarray(values).dtype.kind in "mM"
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold only numbers.") from None
    if is_time:
        raise InputError(f"{name} holds dates or durations. Give plain numbers.")
    if numbers.ndim not in dimensions:
        raise InputError(f"{name} must be {'one list' if dimensions == (1,) else 'a table'} of numbers.")
    return numbers


@dataclass(frozen=True)
class Stress:
    """A temperature and a relative humidity, either of which may be unknown."""

    temperature_c: float | None = None
    humidity_pct: float | None = None

    def __post_init__(self) -> None:
        if self.temperature_c is not None and not COLDEST_C <= self.temperature_c <= HOTTEST_C:
            raise InputError(f"The temperature must be from {COLDEST_C:g} to {HOTTEST_C:g} °C.")
        if self.humidity_pct is not None and not 1 <= self.humidity_pct <= 100:
            raise InputError("The relative humidity must be from 1 to 100 %.")

    @property
    def label(self) -> str:
        """Such as '85 °C, 85 % RH'."""
        return wording.stated((self.temperature_c, "°C"), (self.humidity_pct, "% RH")) or "as tested"


@dataclass(frozen=True, eq=False, repr=False)
class LifeData:
    """Rows of `count` units that were working at `start_h` and had failed by `end_h`.

    The two are equal where the time of failure is known, and `end_h` is infinite for units still running.
    Times are operating hours, `temperature_c` is in °C and `humidity_pct` in percent. `from_times` takes ages with a status.

    >>> LifeData("Drivers", start_h=[500, 2000], end_h=[1000, float("inf")], count=[2, 28])
    <LifeData 'Drivers': 2 of 30 failed, to 2,000 h>
    """

    name: str
    start_h: Array
    end_h: Array
    count: Array
    temperature_c: Array | None = None
    humidity_pct: Array | None = None
    notes: tuple[str, ...] = ()  #: how the file was understood
    group: NDArray[np.str_] | None = None  #: each row's maker, model or lot
    group_header: str = "Group"
    from_field: bool = False  #: whether the units ran in service, as shipments and returns show
    from_dates: bool = False  #: whether the ages come from dates, so that several failures may share one
    warnings: tuple[str, ...] = ()  #: doubts about the file, each with the way to settle it
    hours_per_day: float | None = None  #: by which days or months were turned into hours, where one figure served all
    schedule_assumed: bool = False  #: whether nobody has said how many hours a day that was
    in_lots: bool = False  #: whether the groups are lots of one product, for which the fit of all together still serves
    layouts: tuple[Layout, ...] = ()  #: the roles of the file's columns

    def __post_init__(self) -> None:
        for name in _NUMBER_COLUMNS:
            if name in _NUMBER_COLUMNS[:3] or getattr(self, name) is not None:
                object.__setattr__(self, name, as_numbers(getattr(self, name), name))
        if self.group is not None:
            object.__setattr__(self, "group", np.array(self.group, dtype=str, ndmin=1))
        given = [self.end_h, self.count, self.temperature_c, self.humidity_pct, self.group]
        if not len(self.start_h) or any(column is not None and len(column) != len(self.start_h) for column in given):
            raise InputError("Life data needs at least one row, and the same number of rows in each column.")
        if not np.all((self.start_h >= 0) & (self.end_h >= self.start_h) & (self.last_h > 0)):
            raise InputError("Every time must be above 0, and no interval may end before it starts.")
        if self.last_h.max() > LONGEST_TIME_H:
            raise InputError(f"Every time must be at most {LONGEST_TIME_H:,.0f} h.")
        if not np.all((self.count >= 1) & (self.count <= MOST_UNITS) & (self.count == np.round(self.count))):
            raise InputError(f"Every count must be a whole number from 1 to {MOST_UNITS:,.0f}.")
        for extreme in (np.min, np.max):
            Stress(*(None if column is None else float(extreme(column)) for column in given[2:4]))

    def __repr__(self) -> str:
        return f"<LifeData {self.name!r}: {self.failures:,} of {self.units:,} failed, to {self.last_h.max():,.0f} h>"

    @classmethod
    def from_times(
        cls,
        hours: ArrayLike,
        failed: ArrayLike = True,
        count: ArrayLike = 1,
        *,
        temperature_c: ArrayLike | None = None,
        humidity_pct: ArrayLike | None = None,
        group: ArrayLike | None = None,
        name: str = "Life data",
    ) -> "LifeData":
        """Exact and right-censored data: each row either failed at its operating `hours` or was still running.

        Each of the other arguments has a value for each row, or one for all. `failed` is true or 1 for a failure.

        >>> LifeData.from_times([900, 2100, 6000], failed=[1, 1, 0], count=[1, 1, 48], temperature_c=85)
        <LifeData 'Life data': 2 of 50 failed, to 6,000 h>
        """
        given = {
            "hours": hours,
            "failed": failed,
            "count": count,
            "temperature_c": temperature_c,
            "humidity_pct": humidity_pct,
        }
        columns: dict[str, Any] = {key: as_numbers(values, key) for key, values in given.items() if values is not None}
        if group is not None:
            columns["group"] = np.array(group, dtype=str, ndmin=1)
        if len({len(column) for column in columns.values()} - {1}) > 1:
            sizes = ", ".join(f"{key} has {len(column)}" for key, column in columns.items() if len(column) != 1)
            raise InputError(f"Give each column a value for each row, or one for all: {sizes}.")
        columns = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
        times, gone = columns.pop("hours"), columns.pop("failed")
        if not np.isin(gone, (0, 1)).all():
            raise InputError("failed must be 1 for a failure or 0 for a running unit. Put numbers of units in count.")
        return cls(name=name, start_h=times, end_h=np.where(gone == 1, times, np.inf), **columns)

    def to_frame(self) -> "pd.DataFrame":
        """The rows as a DataFrame, which `read_life` takes back. `end_h` is infinite for running units."""
        import pandas as pd

        return pd.DataFrame(self._columns())

    def _columns(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (*_NUMBER_COLUMNS, "group") if getattr(self, name) is not None}

    @property
    def failed(self) -> NDArray[np.bool_]:
        """Which rows are failures."""
        return np.isfinite(self.end_h)

    @property
    def last_h(self) -> Array:
        """When each row was last looked at."""
        return np.where(self.failed, self.end_h, self.start_h)

    @property
    def units(self) -> int:
        """All the units."""
        return int(self.count.sum())

    @property
    def failures(self) -> int:
        """The units that failed."""
        return int(self.count[self.failed].sum())

    @property
    def has_intervals(self) -> bool:
        """Whether any failure is known only to lie between two inspections."""
        return bool(np.any(self.failed & (self.start_h < self.end_h)))

    def rows(self, keep: NDArray[np.bool_] | NDArray[np.intp]) -> "LifeData":
        """Some of the rows."""
        return replace(self, **{name: column[keep] for name, column in self._columns().items()})

    def groups(self) -> dict[str, NDArray[np.intp]]:
        """The rows of each group, in the order of the file. Empty for data without groups."""
        found: dict[str, list[int]] = {}
        for row, name in enumerate([] if self.group is None else self.group.tolist()):
            found.setdefault(name, []).append(row)
        return {name: np.array(rows) for name, rows in found.items()}

    def of_group(self, name: str) -> "LifeData":
        """The units of one group, named for it."""
        if self.group is None:
            raise InputError(f"{self.name} has no groups. Give a column the role of group first.")
        if name not in self.group:
            raise InputError(f'{self.name} has no group "{name[:40]}". {suggest(name, self.groups())}')
        answered = {
            each.warning for layout in self.layouts for each in layout.questions if each.column == self.group_header
        }
        warnings = tuple(warning for warning in self.warnings if warning not in answered)
        return replace(self.rows(self.group == name), name=f"{self.name}, {name}", warnings=warnings)

    def tested_at(self, stress: Stress) -> "LifeData":
        """The same data with the stress that the file left out."""
        filled = {
            name: np.full_like(self.start_h, value)
            for name in ("temperature_c", "humidity_pct")
            if (value := getattr(stress, name)) is not None and getattr(self, name) is None
        }
        return replace(
            self,
            temperature_c=filled.get("temperature_c", self.temperature_c),
            humidity_pct=filled.get("humidity_pct", self.humidity_pct),
        )

    def levels(self) -> dict[Stress, NDArray[np.intp]]:
        """The rows at each stress, from the coolest and driest."""
        columns = [
            [None] * len(self.count) if c is None else c.tolist() for c in (self.temperature_c, self.humidity_pct)
        ]
        found: dict[tuple[float | None, ...], list[int]] = {}
        for row, key in enumerate(zip(*columns, strict=True)):
            found.setdefault(key, []).append(row)
        return {Stress(*key): np.array(found[key]) for key in sorted(found, key=lambda key: [v or 0 for v in key])}


@dataclass(frozen=True, eq=False, repr=False)
class PowerReadings:
    """Input power at rising `hours`, as the mean over the units of each one's power relative to its first reading."""

    name: str
    hours: Array
    relative: Array
    units: int = 1
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()  #: doubts about the file, each with the way to settle it
    groups: tuple[str, ...] = ()  #: the makers or models that the file names
    layouts: tuple[Layout, ...] = ()  #: the roles of the file's columns

    def __post_init__(self) -> None:
        for name in ("hours", "relative"):
            object.__setattr__(self, name, as_numbers(getattr(self, name), name))
        if not len(self.hours) or len(self.hours) != len(self.relative):
            raise InputError("Power readings need at least one age, and one reading for each.")
        if not (self.hours[0] >= 0 and np.all(np.diff(self.hours) > 0) and self.hours[-1] <= LONGEST_TIME_H):
            raise InputError("The ages of power readings must start at 0 h or later, and rise.")
        if not np.all(np.isfinite(self.relative) & (self.relative > 0)):
            raise InputError("Every power reading must be above 0.")

    def __repr__(self) -> str:
        return f"<PowerReadings {self.name!r}: {self.units:,} units, {len(self.hours)} ages to {self.hours[-1]:,.0f} h>"
