"""Checked LM-80 and LM-84 measurements: what the readers produce and the fitters take."""

from dataclasses import dataclass, replace
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from dst import wording
from dst.arrays import Array
from dst.errors import InputError, suggest
from dst.measurements.layout import Layout

if TYPE_CHECKING:
    import pandas as pd

_SERIES = ("flux", "du", "dv", "duv")
HIGHEST_FLUX = 2.0  #: times the flux at 0 h; more is a reading on another scale, or mistyped
CASE_RANGE_C = (-60.0, 250.0)
CURRENT_RANGE_MA = (0.01, 100_000.0)
MAX_UNITS = 100_000
#: Each setting of a test: its name for the user, its lowest and highest value, and its unit. A count has no unit.
SETTINGS: dict[str, tuple[str, float, float, str]] = {
    "case_c": ("case temperature", *CASE_RANGE_C, " °C"),
    "current_ma": ("drive current", *CURRENT_RANGE_MA, " mA"),
    "units": ("number of units", 1, MAX_UNITS, ""),
    "failures": ("number of failures", 0, MAX_UNITS, ""),
}


def is_possible(setting: str, value: float) -> bool:
    """Whether one of the `SETTINGS` can have this value."""
    _, low, high, unit = SETTINGS[setting]
    return low <= value <= high and (bool(unit) or value % 1 == 0)


def check_settings(**given: float | None) -> None:
    """Refuse a value that one of the `SETTINGS` cannot have. None stands for one that is not known."""
    for setting, value in given.items():
        if value is not None and not (isinstance(value, Real) and is_possible(setting, value)):
            name, low, high, unit = SETTINGS[setting]
            kind = "a number" if unit else "a whole number"
            shown = f"{value:g}" if isinstance(value, Real) else repr(value)[:40]
            raise InputError(f"The {name} must be {kind} from {low:g} to {high:,g}{unit}, not {shown}.")


def _numbers(values: ArrayLike, name: str) -> Array:
    try:
        numbers = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"The {name} must be numbers, in rows of equal length.") from None
    if np.asarray(values).dtype.kind in "mM":  # which numpy would turn into nanoseconds
        raise InputError(f"The {name} must be plain numbers, not dates or durations.")
    return numbers


def _rows(values: ArrayLike, name: str, times: int) -> Array:
    rows = np.atleast_2d(_numbers(values, name))
    if rows.ndim != 2 or rows.shape[1] != times:
        raise InputError(
            f"The {name} needs a row for each unit, with a value for each of the {times} times; its shape is {rows.shape}."
        )
    return rows


def label_of(name: str, case_c: float | None, current_ma: float | None) -> str:
    """What is known of a test, such as 'Acme, 85 °C, 700 mA'; "" if nothing is."""
    return ", ".join(filter(None, (name, wording.stated((case_c, "°C"), (current_ma, "mA")))))


def unit_mean(readings: Array) -> Array:
    """The mean over units at each time, leaving out missing readings; NaN where there are none."""
    count = np.isfinite(readings).sum(axis=0)
    return np.where(count > 0, np.nansum(readings, axis=0) / np.maximum(count, 1), np.nan)


@dataclass(frozen=True, eq=False, repr=False)
class Condition:
    """The readings of one test condition.

    `hours` rises strictly and starts at 0. Each series has a row per unit and a column per time, with NaN for a
    missing reading, or is None when the file does not hold it. Flux is 1, and every color shift 0, at 0 h.
    `from_readings` builds one from readings as they were measured, as IES LM-80 reports them.

    >>> Condition(hours=[0, 1000, 2000], flux=[1.0, 0.99, 0.98], case_c=85, current_ma=350)
    Condition(85 °C, 350 mA: means, 3 readings to 2,000 h)
    """

    hours: Array
    flux: Array | None = None
    du: Array | None = None  #: Δu′ since 0 h; present together with `dv`
    dv: Array | None = None  #: Δv′ since 0 h
    duv: Array | None = None  #: the length Δu′v′; present whenever any color was read
    case_c: float | None = None
    current_ma: float | None = None
    unit_ids: tuple[str, ...] = ()  #: one per row; empty when the single row is a mean
    units: int | None = None  #: units put on test, when known
    failures: int = 0  #: units that failed or dropped out
    name: str = ""  #: of its product or group, where the data holds several

    def __post_init__(self) -> None:
        object.__setattr__(self, "hours", _numbers(self.hours, "hours"))
        if (
            self.hours.ndim != 1
            or not np.isfinite(self.hours).all()
            or (self.hours < 0).any()
            or (np.diff(self.hours) <= 0).any()
        ):
            raise InputError("The hours must be one list of times from 0 up, each later than the one before.")
        for series in _SERIES:
            if getattr(self, series) is not None:
                object.__setattr__(self, series, _rows(getattr(self, series), series, self.hours.size))
        read = np.empty(0) if self.flux is None else self.flux[np.isfinite(self.flux)]
        typical = np.sort(read)[read.size // 2] if read.size else 1.0
        if not 0 <= typical <= HIGHEST_FLUX:
            raise InputError(
                f"The flux must be a fraction of its value at 0 h, such as 0.97, not {typical:g}. "
                "Condition.from_readings takes percent or lumens."
            )

    @classmethod
    def from_readings(
        cls,
        hours: ArrayLike,
        flux: ArrayLike,
        case_c: float | None = None,
        current_ma: float | None = None,
        units: int | None = None,
        name: str = "",
    ) -> "Condition":
        """A test from its times in hours and its flux on any scale: a list of means, or a row for each unit.

        Each row is divided by its reading at 0 h, which must be there. `case_c` is in °C and `current_ma` in mA.
        `units` is the number on test, which only a list of means needs.

        >>> Condition.from_readings([0, 1000, 2000], [100, 99, 98], case_c=85, units=20).flux.tolist()
        [[1.0, 0.99, 0.98]]
        """
        times = _numbers(hours, "hours")
        rows = _rows(flux, "flux", times.size)
        if times.ndim != 1 or times.size < 2 or times[0] != 0 or not (rows[:, 0] > 0).all():
            raise InputError("Give each unit's flux at 0 h, above zero, and at one later time or more.")
        relative = rows / rows[:, :1]
        if (relative > HIGHEST_FLUX).any() or (relative < 0).any():
            raise InputError("A flux is negative, or more than twice its value at 0 h. Give all readings on one scale.")
        check_settings(case_c=case_c, current_ma=current_ma, units=units)
        ids = tuple(str(number) for number in range(1, len(rows) + 1)) if len(rows) > 1 else ()
        return cls(
            hours=times,
            flux=relative,
            case_c=case_c,
            current_ma=current_ma,
            unit_ids=ids,
            units=units or len(ids) or None,
            name=name,
        )

    def __repr__(self) -> str:
        units = "means" if self.is_mean else f"{len(self.unit_ids)} units"
        return f"Condition({self.label}: {units}, {self.hours.size} readings to {self.hours.max(initial=0):,.0f} h)"

    @property
    def is_mean(self) -> bool:
        """Whether the file gave only the mean of the units."""
        return not self.unit_ids

    @property
    def label(self) -> str:
        """Such as '85 °C, 700 mA', or 'Acme, 85 °C, 700 mA'."""
        return label_of(self.name, self.case_c, self.current_ma) or "condition not stated"

    @property
    def title(self) -> str:
        """The label, to start a sentence."""
        return self.label if self.name else self.label[0].upper() + self.label[1:]

    def mean(self, series: str = "flux") -> tuple[Array, Array]:
        """The hours at which `series` was read and its mean over the units; both empty without that series."""
        if series not in _SERIES:
            raise InputError(f'"{series}" is not a series of readings. {suggest(series, _SERIES)}')
        readings = getattr(self, series)
        if readings is None:
            return np.empty(0), np.empty(0)
        mean = unit_mean(readings)
        read = np.isfinite(mean)
        return self.hours[read], mean[read]

    def until(self, last_h: float) -> "Condition":
        """The same test as it stood at `last_h`."""
        keep = self.hours <= last_h
        cut = {name: getattr(self, name)[:, keep] for name in _SERIES if getattr(self, name) is not None}
        return replace(self, hours=self.hours[keep], **cut)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each unit and time that has a reading. See `DataSet.to_frame`."""
        import pandas as pd

        held = {series: getattr(self, series).ravel() for series in _SERIES if getattr(self, series) is not None}
        count = max(len(self.unit_ids), 1)
        about = {"group": self.name or None, "case_c": self.case_c, "current_ma": self.current_ma}
        if self.is_mean:
            about["units"] = self.units
        units = {} if self.is_mean else {"unit": np.repeat(self.unit_ids, self.hours.size)}
        stated = {key: value for key, value in about.items() if value is not None}
        frame = pd.DataFrame({**stated, **units, "hours": np.tile(self.hours, count), **held})
        return frame.dropna(subset=list(held), how="all").reset_index(drop=True)


@dataclass(frozen=True, eq=False, repr=False)
class DataSet:
    """All the test conditions in a report, with an account of how they were read.

    Times are in hours, temperatures in °C and currents in mA, as IES LM-80 reports them.

    >>> DataSet("My test", (Condition.from_readings([0, 1000], [500, 495], case_c=85),))
    DataSet('My test': 85 °C)
    """

    name: str
    conditions: tuple[Condition, ...]
    notes: tuple[str, ...] = ()  #: how the file was understood, such as the scale of its flux
    skipped: tuple[str, ...] = ()  #: tables, rows and columns left out, each with its reason
    warnings: tuple[str, ...] = ()  #: what the user should check or fill in
    layouts: tuple[Layout, ...] = ()  #: the role of each column, in each different table
    in_situ_c: float | None = None  #: the case temperature in use, where a calculator's input sheet gives it
    in_situ_ma: float | None = None  #: the drive current in use, likewise

    def __post_init__(self) -> None:
        if not isinstance(self.conditions, tuple | list) or not all(isinstance(c, Condition) for c in self.conditions):
            raise InputError('DataSet takes a name and a list of conditions, as in DataSet("My test", [condition]).')

    def __repr__(self) -> str:
        labels = [condition.label for condition in self.conditions]
        shown = labels if len(labels) <= 4 else [*labels[:3], f"{len(labels) - 3} more"]
        return f"DataSet({self.name[:60]!r}: {'; '.join(shown)})"

    @property
    def groups(self) -> tuple[str, ...]:
        """The names of the products or groups, where the data holds several."""
        return tuple(dict.fromkeys(condition.name for condition in self.conditions if condition.name))

    def only(self, group: str) -> "DataSet":
        """The tests of one of the `groups`."""
        if not self.groups:
            raise InputError(f'{self.name} is not divided into groups, so it has no "{group[:40]}".')
        if group not in self.groups:
            raise InputError(f'{self.name} has no group "{group[:40]}". {suggest(group, self.groups)}')
        return replace(self, conditions=tuple(each for each in self.conditions if each.name == group))

    def to_frame(self) -> "pd.DataFrame":
        """A row for each reading, which `read_lm80` takes back.

        The columns are those that the data has of `group`, `case_c`, `current_ma`, `units` (behind a mean), `unit`,
        `hours`, `flux` (a fraction of the flux at 0 h), and the color shifts `du`, `dv` and `duv` (CIE 1976).

        >>> test = Condition.from_readings([0, 1000], [100, 99], case_c=85)
        >>> DataSet("example", (test,)).to_frame().to_dict("list")
        {'case_c': [85, 85], 'hours': [0.0, 1000.0], 'flux': [1.0, 0.99]}
        """
        import pandas as pd

        return pd.concat([condition.to_frame() for condition in self.conditions], ignore_index=True)
