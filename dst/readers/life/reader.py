"""From a file's tables to one set of life data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dst.arguments import checked
from dst.errors import InputError
from dst.measurements.life import LifeData
from dst.readers.life import counts, nevada, stress
from dst.readers.life.layouts import read_units
from dst.readers.life.roles import AGE_ROLES, ROLES, assign
from dst.readers.life.service import Service
from dst.readers.quantities import as_text, is_missing, says
from dst.readers.quantities.labels import stress_in
from dst.readers.table import IGNORE, Choices, Columns, Refusal, Table, contents, read_file
from dst.readers.table.sheet import Sheet, filled_down, suggested_roles, tables_in, without_totals
from dst.wording import listing

#: Those of an ordinary table and of a Nevada chart.
ALL_ROLES = (*ROLES, *nevada.RETURN_ROLES)
_OUTCOMES = (
    "failed",
    "failures",
    "censored",
    "failure_h",
    "running_h",
    "start_h",
    "end_date",
    "returns",
    "returns_so_far",
)
_TIMES = (*AGE_ROLES, "start_date", "returns", "returns_so_far")
_UNNAMED = "(no name)"


@checked
def load_life(
    path: str | Path,
    choices: Choices | None = None,
    *,
    as_of: date | str | None = None,
    hours_per_day: float | None = None,
) -> LifeData:
    """Read a file of life data; see `read_life`.

    >>> load_life("examples/data/simulated_driver_field_returns.csv").units
    1500
    """
    name, data = read_file(path)
    return read_life(data, name, choices, as_of=as_of, hours_per_day=hours_per_day)


@checked
def read_life(
    data: Any,
    name: str = "Life data",
    choices: Choices | None = None,
    *,
    as_of: date | str | None = None,
    hours_per_day: float | None = None,
) -> LifeData:
    """A life test or field returns, from a file's bytes or a pandas DataFrame. Ages come out in operating hours.

    The table may give ages with a status, inspection intervals, dates, lots with their returns, or a Nevada chart.
    Dates need `as_of`, the day up to which the returns are complete, and `hours_per_day`. A column in doubt gives a
    warning on the result, or an InputError where any guess would mislead; `choices` settles it.

    >>> import pandas as pd
    >>> frame = pd.DataFrame({"Installed": ["2022-01-10", "2022-03-01"], "Returned": ["2023-01-10", None]})
    >>> read_life(frame, as_of="2024-03-01", hours_per_day=12)
    <LifeData 'Life data': 1 of 2 failed, to 8,772 h>
    """
    return life_in(tables_in(data, name), name, choices or Choices(), as_of, hours_per_day)


@dataclass(frozen=True, eq=False)
class _Opened:
    sheet: Sheet
    labels: stress.Labels | None  #: None for a Nevada chart

    def has(self, roles: Sequence[str]) -> bool:
        return any(role in self.sheet for role in roles)


def life_in(
    tables: Sequence[Table],
    name: str,
    choices: Choices,
    as_of: date | str | None = None,
    hours_per_day: float | None = None,
) -> LifeData:
    """`read_life` for tables that are already open."""
    service = Service.given(choices, as_of, hours_per_day)
    notes: list[str] = []
    warnings: list[str] = []
    chosen = _sheets_of_life_data(tables, choices, notes, warnings)
    parts = [_read(opened, name, service) for opened in chosen]
    _refuse_unlike_sheets(chosen, parts)
    if warnings and all(part.failures == part.units for part in parts):
        raise InputError(f"{name}: {warnings[0]} Without them, every unit would count as failed.")
    layouts = tuple(layout for part in parts for layout in part.layouts)
    warnings += [warning for part in parts for warning in part.warnings]
    joined: dict[str, Any] = {
        key: np.concatenate([getattr(part, key) for part in parts])
        for key in ("start_h", "end_h", "count", "temperature_c", "humidity_pct", "group")
        if all(getattr(part, key) is not None for part in parts)
    }
    joined.setdefault("group", None)
    is_test = "temperature_c" in joined and not parts[0].from_field
    return replace(
        parts[0],
        **joined,
        hours_per_day=service.daily_h,
        schedule_assumed=bool(service.assumed) and not is_test,
        notes=tuple(dict.fromkeys([*notes, *(note for part in parts for note in part.notes)])),
        warnings=tuple(dict.fromkeys([*warnings, *service.warnings(is_test)])),
        layouts=layouts,
    )


def _open(table: Table, choices: Choices) -> _Opened:
    notes: list[str] = []
    if (chart := nevada.open_chart(table, choices, notes)) is not None:
        return _Opened(chart, None)
    columns, suggested = suggested_roles(table, ROLES, choices)
    if suggested.get(0) in (None, "id", "group"):
        columns = with_untimed_units(columns)
    notes += columns.skipped
    columns, labels = stress.without_section_lines(without_totals(columns, notes))
    sheet = Sheet.over(columns, ROLES, choices, notes)
    with sheet.ledger.rescuing():
        assign(sheet, suggested)
    return _Opened(sheet, labels)


def with_untimed_units(columns: Columns) -> Columns:
    """The table with its last rows back, where they were taken for notes but only name a unit, as a survivor's may."""
    if not columns.skipped:
        return columns
    names, rows = columns.texts(0), list(columns.row_numbers)
    longest, most_words = max(map(len, names)), max(len(name.split()) for name in names)
    for row in range(rows[-1] + 1, len(columns.table.rows)):
        name = as_text(columns.table.rows[row][0])
        if len(name) > longest + 1 or len(name.split()) > most_words or name.startswith(("#", "/", "-", "=")):
            break
        rows.append(row)
    return replace(columns, row_numbers=tuple(rows), skipped=columns.skipped[len(rows) - len(columns) :])


def _sheets_of_life_data(
    tables: Sequence[Table], choices: Choices, notes: list[str], warnings: list[str]
) -> list[_Opened]:
    """The tables that hold life data. One that says what became of its units outranks a mere log of times."""
    found: list[_Opened] = []
    problems: dict[Table, InputError] = {}
    for table in tables:
        try:
            found.append(_open(table, choices))
        except InputError as problem:
            problems[table] = problem
    timed = [opened for opened in found if opened.has(_TIMES)]
    chosen = [opened for opened in timed if opened.has(_OUTCOMES)]
    asking: list[InputError] = [
        each for each in problems.values() if isinstance(each, Refusal) and any(one.questions for one in each.layouts)
    ]
    if not found or (asking and not chosen):
        raise (asking or list(problems.values()))[0]
    chosen = chosen or timed or [max(found, key=lambda opened: len(opened.sheet))]
    used = [opened.sheet.columns.table for opened in chosen]
    counting = [opened.sheet.columns.table for opened in found if opened.has(("count", "start_date"))]
    for table in (table for table in tables if table not in used):
        if stress_in(table.sheet) or says(table.sheet, "suspension", "working"):
            raise InputError(
                f"{table.source} seems to be part of the test, but its headers differ from those of sheet "
                f'"{used[0].sheet}". Give it the same columns, or delete it.'
            )
        if table in counting or problems.get(table) in asking:
            warnings.append(f'Sheet "{table.sheet}" lists units too, and was not used. Put all the units on one sheet.')
        else:
            notes.append(f'Sheet "{table.sheet}" was not used.')
    return chosen


def _refuse_unlike_sheets(sheets: Sequence[_Opened], parts: Sequence[LifeData]) -> None:
    """Sheets are joined only when each has a stress of its own, since one may be a copy of another."""
    names = [opened.sheet.columns.table.sheet for opened in sheets]
    seen: dict[object, str] = {}
    for name, part in zip(names, parts, strict=True):
        stated = [(each.temperature_c is None, each.humidity_pct is None) for each in (part, parts[0])]
        for level in part.levels():
            if (other := seen.setdefault(level, name)) != name or stated[0] != stated[1]:
                raise InputError(
                    f'{part.name}: sheets "{names[0] if other == name else other}" and "{name}" both hold life data. Put '
                    "all the units on one sheet, with a column for their lot or maker, or name each sheet for its own "
                    'stress, such as "85C 85%RH".'
                )


def _read(opened: _Opened, name: str, service: Service) -> LifeData:
    sheet = opened.sheet
    with sheet.ledger.rescuing():
        stresses = (None, None) if opened.labels is None else stress.read_stress(sheet, opened.labels)
        test = _numbered(len(sheet), *stresses)
        group = _read_group(sheet, test)
        if group is None and opened.labels is None and "start_date" in sheet:  # each shipment is a lot
            group = np.array([text.removesuffix(" 00:00:00") for text in sheet.columns.texts(sheet["start_date"])])
        test = _numbered(len(sheet), test, group)
        units = nevada.read_chart(sheet, service) if opened.labels is None else read_units(sheet, service, test)
        counts.doubt_vague_count(sheet, units.count, np.isfinite(units.end_h))
        if "schedule" not in service.used:
            sheet.drop("hours_per_day", "the ages are operating hours already")
        for row in units.rows[(units.end_h == 0) & (units.count > 0)][:1]:
            at = next(
                sheet[role] for role in ("end_h", "failure_h", "hours", "running_h", "start_date") if role in sheet
            )
            problem = "is a failure at 0 h. A unit that was dead when new is not part of a life test; delete the row."
            raise sheet.columns.error(int(row), at, problem)
        keep = (units.count > 0) & (np.isfinite(units.end_h) | (units.start_h > 0))
        if not keep.any():
            raise InputError(f"{name} has no unit that ran for any time. Check the hours and the counts.")
        layout = sheet.ledger.close(within=test.tolist())
        rows = units.rows[keep]
        temperature_c, humidity_pct = (None if each is None else each[rows] for each in stresses)
        return LifeData(
            name=name,
            start_h=units.start_h[keep],
            end_h=units.end_h[keep],
            count=units.count[keep],
            temperature_c=temperature_c,
            humidity_pct=humidity_pct,
            notes=(*sheet.notes, *sheet.unused()),
            group=None if group is None else group[rows],
            group_header=sheet.ledger.name(sheet["group"]) if "group" in sheet else "Shipment",
            in_lots="group" not in sheet or says(sheet.header("group"), "lot", "cohort"),
            from_field=opened.labels is None or counts.from_field(sheet),
            from_dates="start_date" in sheet or opened.labels is None,
            warnings=layout.warnings,
            layouts=(layout,),
        )


def _numbered(rows: int, *columns: NDArray[Any] | None) -> NDArray[np.intp]:
    """A number for each row, which rows share when they agree in all the columns."""
    codes = [np.zeros(rows) if each is None else np.unique(each, return_inverse=True)[1] for each in columns]
    return np.unique(np.column_stack(codes), axis=0, return_inverse=True)[1].ravel()


def _read_group(sheet: Sheet, test: NDArray[np.intp]) -> NDArray[Any] | None:
    """Each row's maker, model or lot. Where those are different products, the user is told that they are pooled."""
    if "group" not in sheet:
        return None
    at = sheet["group"]
    names = [_UNNAMED if is_missing(cell) else as_text(cell)[:60] for cell in filled_down(sheet.columns.cells(at))]
    if not sheet.is_chosen("group"):
        parts = len(set(zip(test.tolist(), names, strict=True)))
        names_single_units = len(set(names)) > len(names) / 2 and not any(
            role in sheet for role in ("count", "censored")
        )
        if parts == len(set(test.tolist())) or (names_single_units and not contents.groups_in(names)):
            sheet.ledger.take(at, IGNORE)
            return None
        if not says(sheet.header("group"), "lot", "cohort"):
            shown = list(dict.fromkeys(names))
            listed = listing(shown if len(shown) <= 5 else [*shown[:4], f"{len(shown) - 4} more"])
            text = f"The units differ in {sheet.name('group')}: {listed}. Each has a result of its own, beside that of all together."
            sheet.ledger.ask(at, text, "group", IGNORE)
    return np.array(names)
