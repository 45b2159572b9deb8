"""The released steps of the life reader, which took bare `Columns`. Most pass the work on to `dst.readers.life`."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array
from dst.errors import InputError
from dst.readers.life import ROLES, counts, reader, status, stress
from dst.readers.quantities import HOURS_PER as _HOURS_PER
from dst.readers.quantities import Cell, as_text, is_missing, multiplier, says, spellings, to_celsius
from dst.readers.quantities.labels import row_conditions
from dst.readers.table import Columns, ages
from dst.readers.table.sheet import Sheet, with_cells

HOURS_PER = {word: _HOURS_PER[unit] for word, unit in spellings("time").items() if unit != "months"}
HOURS_IN = {word: hours for word, hours in HOURS_PER.items() if hours < _HOURS_PER["years"]}
HOURS_NAMES = (
    "time", "hour", "hrs", "h", "age", "elapsed time", "operating hours", "test hours", "run time", "duration",
    "stunden", "zeit", "laufzeit", "betriebsstunden", "betriebsdauer", "running hours", "running time", "heures",
    "horas", "days", "weeks",
)  # fmt: skip
#: Finds other headers of an age, but not those of a date or of a daily schedule.
HOURS_HINT = re.compile(
    r"^(?!.*\b(per|date|stamp|rated|target|of day|burn|warm|soak|dwell|repair|cycle|off)\b).*\b(k?hours?|k?hrs?|k?h|time|duration|age)\b"
)
DAILY = re.compile(r"\b(hours?|hrs?|h) (per |a )?(day|week|year)$")
OPEN_END = {
    "inf", "infinity", "∞", "s", "c", "censored", "right censored", "right", "suspended", "suspension", "running",
    "still running", "in service", "operating", "functional", "good", "no failure", "no fail", "survived", "survivor",
    "ok", "pass", "passed", "working", "alive", "removed", "not failed",
}  # fmt: skip
SAYS_RUNNING = re.compile(r"running|suspen|censor|surviv|working|\bno fail|not fail|\bok\b|\bpass", re.IGNORECASE)
_STILL_RUNNING = re.compile(r"[>≥] ?(\d.*)|(\d.*?) ?\+")  # as in >4500 and 4500+
_SPAN = re.compile(r"\d[\d,.]* ?(-|to) ?\d[\d,.]*( ?h)?")


def _sheet(columns: Columns, notes: list[str] | None = None) -> Sheet:
    sheet = Sheet.over(columns, ROLES, None, [] if notes is None else notes)
    for key, at in columns.index.items():
        sheet.ledger.take(at, key)
    return sheet


def celsius(value: float, unit: str) -> float:
    """A temperature in °C, from one in °C, °F or K."""
    return round(to_celsius(value, {"k": "K", "f": "°F"}.get(unit[:1])), 2)


def hours_per_unit(columns: Columns, column: str | int) -> float:
    """The hours in the unit that the header names; 1 if it names none."""
    unit = ages.header_time_unit(_sheet(columns), columns.index[column] if isinstance(column, str) else column)
    if unit in ("months", "years"):
        raise InputError(
            f'{columns.table.source}: column "{columns.header(column)[:40]}" is in {unit}. Convert it to operating hours.'
        )
    return _HOURS_PER[unit] * (1.0 if unit == "kh" else multiplier(columns.header(column)))


def read_hours(columns: Columns, key: str, notes: list[str]) -> Array:
    """A column of times in hours."""
    hours_per_unit(columns, key)
    return ages.hours_on_test(_sheet(columns, notes), columns.index[key]) if len(columns) else np.empty(0)


def read_count(columns: Columns) -> Array:
    """The units in each row."""
    return counts.read_count(_sheet(columns))


def read_failed(columns: Columns, notes: list[str]) -> NDArray[np.bool_]:
    """Which rows are failures."""
    return status.read_failed(_sheet(columns, notes))


def refuse_unread_counts(columns: Columns) -> None:
    """Refuse an unused column that counts units."""
    counts.refuse_unread_counts(_sheet(columns))


def failed_of_sample(columns: Columns, count: Array, test: NDArray[np.intp]) -> Array | None:
    """The numbers failed, where each row sums up a test: so many of so many units failed within its hours."""
    sheet = _sheet(columns)
    failed = counts.numbers_failed(sheet, count, test) if "count" in columns else None
    if failed is not None:
        counts.check_lots(sheet, np.arange(len(columns), dtype=float), failed, count, test)
    return failed


def tallies(columns: Columns, hours: Array, test: NDArray[np.intp]) -> tuple[Array, Array] | None:
    """The numbers failed and running in each row, where the table counts them in columns of their own."""
    sheet = _sheet(columns)
    failed = None if "count" in columns else counts.numbers_failed(sheet, np.ones(len(columns)), test)
    return None if failed is None else (failed, counts.numbers_running(sheet, hours, failed, test))


def refuse_repeated_units(
    columns: Columns, hours: Array, failed: NDArray[np.bool_], count: Array, test: NDArray[np.intp]
) -> None:
    """Refuse a log that lists the same units at each inspection."""
    sheet = _sheet(columns)
    names = [at for at in columns.others if says(columns.header(at), "specimen", "serial")]
    sheet.ledger.settle("id", names[:1])
    counts.refuse_repeated_units(sheet, hours, failed, count, test)


def refuse_swapped_codes(columns: Columns, hours: Array, failed: NDArray[np.bool_], count: Array) -> None:
    """Refuse codes by which all the failures fall at the end of the test."""
    status.refuse_swapped_codes(_sheet(columns), hours, failed, count)


def read_temperature(columns: Columns, notes: list[str]) -> Array | None:
    """Each row's temperature in °C, if the table has a column for it."""
    return stress.read_temperature(_sheet(columns, notes)) if "temperature" in columns else None


def read_humidity(columns: Columns, notes: list[str]) -> Array | None:
    """Each row's relative humidity in percent, if the table has a column for it."""
    return stress.read_humidity(_sheet(columns, notes)) if "humidity" in columns else None


def with_stress_filled_down(columns: Columns, notes: list[str]) -> Columns:
    """The table with each stress repeated, where it is written once for a group of rows."""
    return stress.with_stress_filled_down(_sheet(columns, notes))


def with_labeled_stress(columns: Columns, notes: list[str]) -> Columns:
    """The table with a column for each stress that only its sheet, titles, section lines or a text column state."""
    columns, labels = stress.without_section_lines(columns)
    for at in [at for at in columns.others if row_conditions(columns, at)][:1]:
        columns = replace(columns, index={**columns.index, "condition": at})
    values = stress.read_stress(_sheet(columns, notes), labels)
    for key, header, column in zip(
        ("temperature", "humidity"), ("temperature (°C)", "humidity (%)"), values, strict=True
    ):
        if column is not None and key not in columns:
            at = len(columns.headers)
            columns = replace(
                with_cells(columns, at, column.tolist()),
                headers=(*columns.headers, header),
                index={**columns.index, key: at},
            )
    return columns


def with_untimed_units(columns: Columns) -> Columns:
    """The table with its last rows back, where they were taken for notes but only name a unit."""
    return columns if 0 in columns.index.values() else reader.with_untimed_units(columns)


def restated(columns: Columns, notes: list[str]) -> Columns:
    """The table with its times under `hours`, or under `start_h` and `end_h`."""
    columns = _with_one_time(columns, notes)
    if set(columns.index) & {"start_h", "end_h", "hours"} == {"end_h"} and "failed" in columns:  # as from Weibull++
        columns = _renamed(columns, "end_h", "hours")
    return _with_marks_read(_with_lists_stacked(columns, notes), notes)


def _renamed(columns: Columns, old: str, new: str) -> Columns:
    return replace(columns, index={new if key == old else key: at for key, at in columns.index.items()})


def _with_one_time(columns: Columns, notes: list[str]) -> Columns:
    """The time of failure where a row has one, and otherwise its hours on test."""
    if "failure_h" not in columns:
        return columns
    if "hours" not in columns:
        return _renamed(columns, "failure_h", "hours")
    timed, aged = (
        np.array([not (is_missing(text) or SAYS_RUNNING.search(text)) for text in columns.texts(key)])
        for key in ("failure_h", "hours")
    )
    failed = read_failed(columns, []) if "failed" in columns or "censored" in columns else timed
    timed &= failed
    failure_h, test_h = np.zeros(len(columns)), np.full(len(columns), np.inf)
    failure_h[timed] = read_hours(columns.only(timed), "failure_h", notes)
    test_h[aged | ~timed] = read_hours(columns.only(aged | ~timed), "hours", notes)
    names = [columns.header(key)[:40] for key in ("failure_h", "hours")]
    problem = f'is later than the row\'s "{names[1]}". Delete whichever column is not the age of the unit.'
    columns.require("failure_h", failure_h <= test_h, problem)
    notes.append(f'Failures were timed by "{names[0]}", and units that were still running by "{names[1]}".')
    hours = np.where(timed, failure_h, test_h)
    stacked = _restated(columns, "hours", list(zip(range(len(columns)), hours.tolist(), failed.tolist(), strict=True)))
    at = stacked.index["hours"]
    return replace(stacked, headers=(*stacked.headers[:at], "hours", *stacked.headers[at + 1 :]))


def _restated(columns: Columns, hours: str, units: list[tuple[int, Cell, bool]]) -> Columns:
    """The table with a row for each (data row, time, whether it failed), and the time under the header of `hours`."""
    table, width, at = columns.table, len(columns.headers), columns.index[hours]
    rows, lines = [], []
    for row, time, failed in units:
        cells = [*table.rows[columns.row_numbers[row]], *[""] * width][:width]
        rows.append((*cells[:at], time, *cells[at + 1 :], "failed" if failed else "running"))
        lines.append(table.lines[columns.row_numbers[row]])
    index = {key: column for key, column in columns.index.items() if key not in ("censored", "running_h")}
    index |= {f"{key} as written": columns.index[key] for key in ("failed", "censored") if key in columns}
    index |= {"hours": at, "failed": width}
    table = replace(table, rows=tuple(rows), lines=tuple(lines))
    return Columns(table, (*columns.headers, "failed"), index, tuple(range(len(rows))))


def _with_lists_stacked(columns: Columns, notes: list[str]) -> Columns:
    """One list of times, where the table has a list for failures and another for units that still ran."""
    if "hours" in columns and "running_h" in columns and "failed" not in columns:
        keys = ("hours", "running_h")
    elif {"failed", "censored"} <= set(columns.index) and not set(columns.index) & {"hours", "start_h", "end_h"}:
        keys = ("failed", "censored")
        if not all(columns.unit(key) in HOURS_IN for key in keys):  # they may as well be counts
            return columns
    else:
        return columns
    if "count" in columns or hours_per_unit(columns, keys[0]) != hours_per_unit(columns, keys[1]):
        return columns
    notes.append(f'"{columns.header(keys[1])}" was read as the ages of units that were still running.')
    units = [(row, cell, key == keys[0]) for key in keys for row, cell in enumerate(columns.cells(key))]
    stacked = _restated(columns, keys[0], [unit for unit in units if not is_missing(unit[1])])
    used = {**stacked.index, "second list": columns.index[keys[1]]}  # so that it is not reported as unused
    return replace(stacked, index=used) if len(stacked) else columns


def _with_marks_read(columns: Columns, notes: list[str]) -> Columns:
    """A column that says which units failed, where the table marks the times of the others instead."""
    if "hours" in columns:
        spans = np.array([bool(_SPAN.fullmatch(text)) for text in columns.texts("hours")])
        columns.require(
            "hours", ~spans, 'is an interval. Give its ends under "start_h" and "end_h", and its units under "count".'
        )
        empty = np.array([is_missing(cell) for cell in columns.cells("hours")])
        columns.require(
            "hours", ~empty, "gives no time. Write when the unit failed or, if it did not, how long it ran."
        )
    if "hours" not in columns or "failed" in columns or "censored" in columns:
        return columns
    cells = columns.cells("hours")
    marks = [_STILL_RUNNING.fullmatch(as_text(cell)) for cell in cells]
    untimed = np.array([bool(SAYS_RUNNING.search(as_text(cell))) for cell in cells])
    columns.require("hours", ~untimed, 'gives no time. Write how long the unit ran, followed by "+", as in 2000+.')
    if not any(marks):
        return columns
    notes.append('Times marked with ">" or "+" were read as units that were still running.')
    units = [(row, mark[1] or mark[2] if mark else cells[row], not mark) for row, mark in enumerate(marks)]
    return _restated(columns, "hours", units)
