"""The way in: files to a data set, with the user's corrections."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dst import catalog
from dst.arguments import checked
from dst.errors import InputError, suggest
from dst.measurements.lm80 import SETTINGS, Condition, DataSet, check_settings
from dst.readers.limits import MAX_CELLS, MAX_COLUMNS, MAX_CONDITIONS, MAX_FILES
from dst.readers.lm80.assemble import drop_guesses, into_tests, join_parts, named_by_source, prefer_luminous
from dst.readers.lm80.conditions import to_condition
from dst.readers.lm80.facts import Facts
from dst.readers.lm80.groups import two_kinds_of_unit
from dst.readers.lm80.rescue import offer
from dst.readers.lm80.scales import SCALES, normalized
from dst.readers.lm80.scan import scan
from dst.readers.lm80.series import Account, Series
from dst.readers.lm80.side_panel import in_situ_point
from dst.readers.lm80.snapshots import read_snapshots
from dst.readers.table import Choices, Layout, Ledger, Refusal, Table, frame_table, is_frame, read_file
from dst.readers.table.ledger import check_names, position_named
from dst.readers.table.sheet import is_files, tables_in
from dst.wording import listing

if TYPE_CHECKING:
    import pandas as pd

_MOST_LAYOUTS = 50
_FLAGS = {"case_c": "--tested-c", "current_ma": "--tested-ma"}


@dataclass(frozen=True)
class Fix:
    """The user's word on a test condition. None leaves a value as it was read."""

    case_c: float | None = None
    current_ma: float | None = None
    units: int | None = None
    failures: int | None = None
    leave_out: bool = False

    def __post_init__(self) -> None:
        check_settings(case_c=self.case_c, current_ma=self.current_ma, units=self.units, failures=self.failures)


@dataclass(frozen=True)
class Corrections:
    """What the user adds to, or changes in, what was read."""

    missing: Fix = Fix()  #: fills in only what a condition lacks
    #: Overrides, by position in the uncorrected data, from 0.
    conditions: Mapping[int, Fix] = field(default_factory=dict)
    scale: str | None = None  #: a key of `SCALES`; None tells it from the readings
    choices: Choices = field(default_factory=Choices)  #: the roles and the units of columns

    def __post_init__(self) -> None:
        if self.scale is not None and self.scale not in SCALES:
            raise InputError(f'"{self.scale}" is not a scale of flux. {suggest(self.scale, SCALES)}')


@checked
def load_lm80(*paths: str | Path, corrections: Corrections | None = None) -> DataSet:
    """`read_lm80` for files on disk.

    >>> load_lm80("examples/data/tm21_example_55c_85c.csv")
    DataSet('tm21_example_55c_85c.csv': 55 °C; 85 °C)
    """
    _check_count(len(paths))
    return read_lm80([read_file(path) for path in paths], corrections)


@checked
def read_lm80(files: "Sequence[tuple[str, bytes]] | pd.DataFrame", corrections: Corrections | None = None) -> DataSet:
    """The flux and color readings of an IES LM-80 or LM-84 test, as one data set.

    `files` is a list of (name, contents), or a pandas DataFrame laid out as any of the tables that a file may hold.
    Times become hours, temperatures °C, currents mA, and flux a fraction of each unit's own at 0 h. Tables of one test
    condition are joined, whichever files they are in. A missing temperature, current or number of units is None, with
    a warning, and so is a doubt about a column, which `corrections.choices` settles.

    Raises InputError when a file holds no readings, or one that cannot be right, or when any guess would mislead.

    >>> import pandas as pd
    >>> frame = pd.DataFrame({"Ts (°C)": 85, "hours": [0, 1000, 2000], "flux (lm)": [500, 495, 490]})
    >>> read_lm80(frame).conditions[0].flux.tolist()
    [[1.0, 0.99, 0.98]]
    """
    if is_frame(files):
        return interpret_lm80([frame_table(files)], corrections)
    if not is_files(files):
        raise InputError("read_lm80 takes a DataFrame or a list of (name, bytes). For a path, use load_lm80.")
    _check_count(len(files))
    return interpret_lm80([table for name, data in files for table in tables_in(data, name)], corrections)


def interpret_lm80(tables: Sequence[Table], corrections: Corrections | None = None) -> DataSet:
    """`read_lm80` for tables that are already read, which saves opening a PDF again for each correction."""
    corrections = corrections or Corrections()
    account = Account(choices=corrections.choices)
    try:
        conditions = _conditions(tables, corrections.scale, account)
        if not conditions and corrections.scale:
            account = Account(choices=corrections.choices, assume_flux=True)
            conditions = _conditions(tables, corrections.scale, account)
        if not conditions:
            raise InputError(_nothing_found(tables, account))
        _check_choices(account)
        conditions = _corrected(conditions, corrections, account)
    except InputError as problem:
        layouts = _layouts([*account.ledgers[::-1], *account.passed_over])
        doubts = [doubt for layout in layouts for doubt in layout.warnings if doubt not in str(problem)]
        message = f"{problem} This may bear on it: {' '.join(doubts[:2])}" if doubts else str(problem)
        raise Refusal(message, layouts) from None
    _warn_of_gaps(conditions, account)
    for doubt in filter(None, map(two_kinds_of_unit, conditions)):
        account.warn(doubt)
    layouts = _layouts(account.ledgers)
    questions = dict.fromkeys(warning for layout in layouts for warning in layout.warnings)
    in_use = next((point for table in tables if (point := in_situ_point(table)).names_condition), Facts())
    return DataSet(
        name=_name(tables),
        conditions=tuple(conditions),
        notes=tuple(account.notes),
        skipped=tuple(account.skipped),
        warnings=(*questions, *account.warnings),
        layouts=layouts,
        in_situ_c=in_use.case_c,
        in_situ_ma=in_use.current_ma,
    )


def _name(tables: Sequence[Table]) -> str:
    return listing(list(dict.fromkeys(table.file for table in tables)))


def _conditions(tables: Sequence[Table], scale: str | None, account: Account) -> list[Condition]:
    found = drop_guesses(join_parts(prefer_luminous(_series(tables, account), account), account), account)
    if len({series.facts for series in found}) > MAX_CONDITIONS:
        raise InputError(
            f"{tables[0].file} has more than the limit of {MAX_CONDITIONS} test conditions. Check that its temperature "
            "and current columns hold the settings of the tests."
        )
    ready = [done for series in found if (done := normalized(series, scale, account))]
    tests = named_by_source(into_tests(ready, account))
    conditions = [condition for test in tests if (condition := to_condition(test, account))]
    for name in {table.file for table in tables} - {series.table.file for series in found} if conditions else ():
        account.warn(f"No flux or color readings were found in {name}.")
    return conditions


def _layouts(ledgers: Sequence[Ledger]) -> tuple[Layout, ...]:
    """One layout for each different header, and for each table that raises a question of its own."""
    different: dict[object, Ledger] = {}
    for ledger in ledgers:
        different.setdefault((ledger.headers, *ledger.questions), ledger)
    return tuple(ledger.layout() for ledger in islice(different.values(), _MOST_LAYOUTS))


def _check_choices(account: Account) -> None:
    """A choice about a column that no table has is a typing error, and must not pass as an answer."""
    ledgers, choices = [*account.ledgers, *account.passed_over], account.choices
    names = [*choices.roles, *choices.units]
    known = [name for name in names if any(position_named(name, ledger.headers) is not None for ledger in ledgers)]
    if ledgers:
        check_names(choices, ledgers[0].headers, "The table", known)


def _check_count(files: int) -> None:
    if not 1 <= files <= MAX_FILES:
        raise InputError(f"Give from 1 to {MAX_FILES} files for one data set, not {files}.")


def _series(tables: Sequence[Table], account: Account) -> list[Series]:
    if sum(len(row) for table in tables for row in table.rows) > MAX_CELLS:
        raise InputError(f"The files hold more than the limit of {MAX_CELLS:,} cells in all. Give fewer of them.")
    found, scanned = [], account.trial()
    for table in tables:
        if max(map(len, table.rows)) > MAX_COLUMNS:
            raise InputError(
                f"{table.source} has more than the limit of {MAX_COLUMNS:,} columns. Put the units in rows."
            )
        try:
            own = scan(table, scanned)
        except InputError:
            account.take(scanned)
            raise
        if table.sheet and not own:
            scanned.skip(f"{table.source}: no flux or color readings.")
        if pages := [str(page) for page in table.textless_pages]:
            account.warn(
                f"{table.file} has no text on page {listing(pages)}. A table that is scanned there is not read."
            )
        found += own
    if not found and (found := read_snapshots(tables, by_time := account.trial())):
        scanned = by_time
    account.take(scanned)
    return found


def _nothing_found(tables: Sequence[Table], account: Account) -> str:
    """Why there are no readings. The tables are offered to the user, who may know better."""
    has_times = bool(account.ledgers or account.passed_over)
    for table in () if has_times else tables[:_MOST_LAYOUTS]:
        offer(table, account)
    _check_choices(account)
    seen = " ".join([*(text for text in account.warnings if "left out" in text), *account.skipped][:3])
    opening = f"No table of flux or color against hours was found in {_name(tables)}. " + (
        f"Left out: {seen} " if seen else ""
    )
    if has_times:
        return (
            f"{opening}The times were found, but no readings to go with them. If a column holds flux, give it that "
            'role in the app, or with --column flux="HEADER".'
        )
    return (
        f'{opening}No header was recognized as a time. Give either the columns "hours" and "flux", with a row for each '
        "reading, or a row for each unit under a header of hours such as 0, 1000, 2000; or set the columns' roles in "
        'the app, or with --column hours="HEADER" --column flux="HEADER".'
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
        changes = _changes(condition, fix, corrections.missing, account)
        for key, value in changes.items():
            name, _, _, unit = SETTINGS[key]
            account.note(f"Condition {at + 1}: you set the {name} to {value:g}{unit}.")
        condition = replace(condition, **changes)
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


def _changes(condition: Condition, fix: Fix, missing: Fix, account: Account) -> dict[str, Any]:
    """The settings that the user changes: any in `fix`, and those in `missing` that the file lacks or leaves in doubt."""
    changes = {}
    for key, (name, _, _, unit) in SETTINGS.items():
        read, value, fill = getattr(condition, key), getattr(fix, key), getattr(missing, key)
        rival = account.doubted.get((key, read))
        if value is None and rival and fill is None:
            account.warn(
                f'The {name} was read as {read:g}{unit}, but the file also says "{rival}". Give the value of the '
                f"test among the conditions in the app, or with {_FLAGS[key]}."
            )
        elif value is None and (read is None or rival or (key == "failures" and not read)):
            value = fill
        elif value is None and fill not in (None, read):
            account.warn(f"The {name} that you gave, {fill:g}{unit}, is not used where the file states its own.")
        if value not in (None, read):
            changes[key] = float(value) if unit else int(value)
    return changes


def _warn_of_gaps(conditions: list[Condition], account: Account) -> None:
    for key in ("case_c", "current_ma", "units"):
        lacking = [str(at) for at, condition in enumerate(conditions, 1) if getattr(condition, key) is None]
        if lacking:
            where = "" if len(lacking) == len(conditions) else f" for condition {listing(lacking)}"
            account.warn(f"The file does not state the {SETTINGS[key][0]}{where}. Fill it in if you know it.")
    for label, count in Counter(condition.label for condition in conditions if condition.case_c is not None).items():
        if count > 1:
            account.warn(
                f"{count} sets of readings are all at {label}. If they are different products or tests, correct them "
                "or leave out all but one."
            )
    for condition in conditions:
        if condition.hours[-1] < 100:
            account.warn(
                f"{condition.label}: the last reading is at only {condition.hours[-1]:g} h. Are the times in hours? "
                'If not, set the unit of their column in the app, or with --column-unit "HEADER=kh" or "HEADER=days".'
            )
        elif condition.hours[-1] > catalog.value("tm21.flag.late_reading_h"):
            account.warn(
                f"{condition.label}: the last reading is at {condition.hours[-1]:,g} h, later than most tests run. "
                "Check that the table holds measurements, and no projected values."
            )
