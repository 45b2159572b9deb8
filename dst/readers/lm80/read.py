"""LM-80 and LM-84 reports, in whatever layout they come, to a checked `DataSet`."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from dst import catalog
from dst.errors import InputError, suggest
from dst.measurements.lm80 import Condition, DataSet
from dst.readers.limits import MAX_CELLS, MAX_COLUMNS, MAX_CONDITIONS, MAX_FILES
from dst.readers.lm80.assemble import drop_guesses, into_tests, join_parts, prefer_luminous
from dst.readers.lm80.conditions import to_condition
from dst.readers.lm80.facts import CASE_RANGE_C, CURRENT_RANGE_MA, MAX_UNITS
from dst.readers.lm80.scales import SCALES, normalized
from dst.readers.lm80.scan import scan
from dst.readers.lm80.series import Account, Series
from dst.readers.lm80.snapshots import read_snapshots
from dst.readers.table import Table, read_file, read_tables
from dst.wording import listing

__all__ = ["SCALES", "Corrections", "Fix", "interpret_lm80", "load_lm80", "read_lm80"]

_RANGES = {
    "case_c": ("case temperature", *CASE_RANGE_C, " °C"),
    "current_ma": ("drive current", *CURRENT_RANGE_MA, " mA"),
    "units": ("number of units", 1, MAX_UNITS, ""),
    "failures": ("number of failures", 0, MAX_UNITS, ""),
}


@dataclass(frozen=True)
class Fix:
    """The user's word on a test condition. None leaves a value as it was read."""

    case_c: float | None = None
    current_ma: float | None = None
    units: int | None = None
    failures: int | None = None
    leave_out: bool = False

    def __post_init__(self) -> None:
        for key, (name, low, high, unit) in _RANGES.items():
            value = getattr(self, key)
            if value is not None and not (low <= value <= high and (unit or value % 1 == 0)):
                kind = "a number" if unit else "a whole number"
                raise InputError(f"The {name} must be {kind} from {low:g} to {high:,g}{unit}, not {value:g}.")


@dataclass(frozen=True)
class Corrections:
    """What the user adds to, or changes in, what was read."""

    missing: Fix = Fix()  #: fills in only what a condition lacks
    conditions: Mapping[int, Fix] = field(
        default_factory=dict
    )  #: overrides, by position in the uncorrected data, from 0
    scale: str | None = None  #: a key of `SCALES`; None tells it from the readings

    def __post_init__(self) -> None:
        if self.scale is not None and self.scale not in SCALES:
            raise InputError(f'"{self.scale}" is not a scale of flux. {suggest(self.scale, SCALES)}')


def load_lm80(*paths: str | Path, corrections: Corrections | None = None) -> DataSet:
    """`read_lm80` for files on disk."""
    _check_count(len(paths))
    return read_lm80([read_file(path) for path in paths], corrections)


def read_lm80(files: Sequence[tuple[str, bytes]], corrections: Corrections | None = None) -> DataSet:
    """The flux and color readings in `files`, each a (name, contents), as one data set.

    Tables of one test condition are joined, whichever files they are in. A missing temperature, current or number of
    units is None, with a warning. Raises InputError when a file holds no readings, or one that cannot be right.
    """
    _check_count(len(files))
    return interpret_lm80([table for name, data in files for table in read_tables(data, name)], corrections)


def interpret_lm80(tables: Sequence[Table], corrections: Corrections | None = None) -> DataSet:
    """`read_lm80` for tables that are already read, which saves opening a PDF again for each correction."""
    corrections, account = corrections or Corrections(), Account()
    names = list(dict.fromkeys(table.file for table in tables))
    found = drop_guesses(join_parts(prefer_luminous(_series(tables, account), account)), account)
    if len({series.facts for series in found}) > MAX_CONDITIONS:
        raise InputError(
            f"{names[0]} has more than the limit of {MAX_CONDITIONS} test conditions. Check that its temperature and "
            "current columns hold the settings of the tests."
        )
    ready = [done for series in found if (done := normalized(series, corrections.scale, account))]
    conditions = [condition for test in into_tests(ready, account) if (condition := to_condition(test, account))]
    if not conditions:
        raise InputError(_nothing_found(listing(names), account))
    for name in set(names) - {series.table.file for series in found}:
        account.warn(f"No flux or color readings were found in {name}.")
    conditions = _corrected(conditions, corrections, account)
    _warn_of_gaps(conditions, account)
    return DataSet(listing(names), tuple(conditions), *map(tuple, (account.notes, account.skipped, account.warnings)))


def _check_count(files: int) -> None:
    if not 1 <= files <= MAX_FILES:
        raise InputError(f"Give from 1 to {MAX_FILES} files for one data set, not {files}.")


def _series(tables: Sequence[Table], account: Account) -> list[Series]:
    if sum(len(row) for table in tables for row in table.rows) > MAX_CELLS:
        raise InputError(f"The files hold more than the limit of {MAX_CELLS:,} cells in all. Give fewer of them.")
    found, scanned = [], Account()
    for table in tables:
        if max(map(len, table.rows)) > MAX_COLUMNS:
            raise InputError(
                f"{table.source} has more than the limit of {MAX_COLUMNS:,} columns. Put the units in rows."
            )
        own = scan(table, scanned)
        if table.sheet and not own:
            scanned.skip(f"{table.source}: no flux or color readings.")
        if pages := [str(page) for page in table.textless_pages]:
            account.warn(
                f"{table.file} has no text on page {listing(pages)}. A table that is scanned there is not read."
            )
        found += own
    if not found and (found := read_snapshots(tables, by_time := Account())):
        scanned = by_time
    account.take(scanned)
    return found


def _nothing_found(name: str, account: Account) -> str:
    seen = " ".join([*account.warnings, *account.skipped][:3])
    return (
        f"No table of flux or color against hours was found in {name}. "
        + (f"Left out: {seen} " if seen else "")
        + 'Give either the columns "hours" and "flux", with a row for each reading, or a row for each unit under a '
        "header of hours such as 0, 1000, 2000."
    )


def _corrected(conditions: list[Condition], corrections: Corrections, account: Account) -> list[Condition]:
    if unknown := set(corrections.conditions) - set(range(len(conditions))):
        raise InputError(f"There is no condition {min(unknown) + 1}: the data has {len(conditions)}.")
    kept = []
    for at, condition in enumerate(conditions):
        fix = corrections.conditions.get(at, Fix())
        if fix.leave_out:
            account.skip(f"{condition.label}: left out at your request.")
            continue
        changes = {}
        for key, (name, _, _, unit) in _RANGES.items():
            read, value, fill = getattr(condition, key), getattr(fix, key), getattr(corrections.missing, key)
            if value is None and (read is None or (key == "failures" and not read)):
                value = fill
            elif value is None and fill not in (None, read):
                account.warn(f"The {name} that you gave, {fill:g}{unit}, is not used where the file states its own.")
            if value not in (None, read):
                changes[key] = float(value) if unit else int(value)
                account.note(f"Condition {at + 1}: you set the {name} to {value:g}{unit}.")
        condition = replace(condition, **changes)  # type: ignore[arg-type]
        if condition.units is not None and condition.failures > condition.units:
            raise InputError(
                f"{condition.label}: {condition.failures} failures is more than its {condition.units} units."
            )
        if condition.unit_ids and changes.get("units", 0) > len(condition.unit_ids):
            account.warn(
                f"{condition.label}: you set {condition.units} units, but {len(condition.unit_ids)} have readings."
            )
        kept.append(condition)
    if not kept:
        raise InputError("Every condition is left out. Keep at least one.")
    return kept


def _warn_of_gaps(conditions: list[Condition], account: Account) -> None:
    for key in ("case_c", "current_ma", "units"):
        lacking = [str(at) for at, condition in enumerate(conditions, 1) if getattr(condition, key) is None]
        if lacking:
            where = "" if len(lacking) == len(conditions) else f" for condition {listing(lacking)}"
            account.warn(f"The file does not state the {_RANGES[key][0]}{where}. Fill it in if you know it.")
    for label, count in Counter(condition.label for condition in conditions if condition.case_c is not None).items():
        if count > 1:
            account.warn(
                f"{count} sets of readings are all at {label}. If they are different products or tests, correct them "
                "or leave out all but one."
            )
    for condition in conditions:
        if condition.hours[-1] < 100:
            account.warn(
                f"{condition.label}: the last reading is at only {condition.hours[-1]:g} h. Are the times in hours?"
            )
        elif condition.hours[-1] > catalog.value("tm21.flag.late_reading_h"):
            account.warn(
                f"{condition.label}: the last reading is at {condition.hours[-1]:,g} h, later than most tests run. "
                "Check that the table holds measurements, and no projected values."
            )
