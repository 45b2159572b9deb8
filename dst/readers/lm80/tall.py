"""Tables in which time runs down a column: a row per reading, a column per unit, or conditions side by side."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from dst.errors import InputError
from dst.measurements.lm80 import MAX_UNITS, SETTINGS, is_possible
from dst.readers.lm80 import times
from dst.readers.lm80.condition_columns import close, row_facts
from dst.readers.lm80.facts import Facts, Row, stated
from dst.readers.lm80.groups import outcome, setting, with_hidden_groups
from dst.readers.lm80.labels import FLUX, quantities, role, statistic
from dst.readers.lm80.roles import BlockColumns, accounted, cell_at
from dst.readers.lm80.series import Account, Series, is_gap, pool_measured_levels, unreadable
from dst.readers.lm80.tall_units import find_courses, names_one_at_a_time, told_apart, unit_names
from dst.readers.lm80.tall_values import ValueColumn, value_columns
from dst.readers.quantities.cells import as_text, is_ambiguous, to_number
from dst.readers.table import IGNORE, Table
from dst.readers.table.columns import check_width, row_text
from dst.readers.table.grid import filled


@dataclass(frozen=True)
class TallBlock:
    """The rows under one header, with what was written above them."""

    labels: dict[int, str]
    time_columns: list[int]  #: several where conditions stand side by side
    lead: list[Row]
    facts: Facts
    rows: list[tuple[int, Row]]
    unit: str = ""  #: where the heading says that the readings are all of one unit
    guessed: bool = False  #: whether only its rising numbers suggest that the first column holds hours


def read_tall(table: Table, block: TallBlock, account: Account) -> list[Series]:
    """A series for each quantity and condition in the block."""
    with accounted(table, block.labels, block.rows, account) as columns:
        for index, _ in block.rows:
            check_width(table, index, len(block.labels))
        if len(block.time_columns) > 1:
            return _read_side_by_side(columns, block)
        time = block.time_columns[0]
        if block.guessed and not {"hours", "date"} & set(columns.ledger.chosen.values()):
            columns.ledger.ask(
                time, f"The column {columns.quoted(time)} is not headed as a time, and was read as hours.", "hours"
            )
        if sum(len(filled(row)) == 1 and to_number(row[-1]) is not None for row in block.lead[-4:]) == 4:
            facts = _unlabeled_facts(table, block.lead, range(len(block.labels)), account)
            block = replace(block, facts=facts.over(block.facts))
        parts = _by_named_quantity(columns) or [(columns.labels, columns.rows)]
        return [series for labels, rows in parts for series in _read_part(columns.narrowed(labels, rows), block, time)]


def _read_side_by_side(columns: BlockColumns, block: TallBlock) -> list[Series]:
    labels, time_columns = block.labels, block.time_columns
    first = min(at for at, label in labels.items() if label)
    before = time_columns[0] - first if role(labels[first]) not in ("", "other") else 0  # each part's, before its hours
    if not all(labels.get(at - before) == labels[first] for at in time_columns):
        before = 0
    starts = [at - before for at in time_columns]
    lead = [_spread(row, time_columns) for row in block.lead[-20:]]
    spans = [range(start, end) for start, end in pairwise([*starts, len(labels)])]
    names = _names_over(lead, spans)
    found = []
    for time, span, name in zip(time_columns, spans, names, strict=True):
        if filled([cell_at(row, time) for _, row in block.rows]):
            facts = stated([*lead, list(labels.values())], span)
            facts = _unlabeled_facts(columns.table, lead, span, columns.account).over(facts)
            facts = (
                replace(facts, group=facts.group or f"columns from {span.start + 1}") if facts.case_c is None else facts
            )
            own = {at: label for at, label in columns.labels.items() if at in span or at < starts[0]}
            part = replace(block, lead=lead, facts=replace(facts.over(block.facts), name=name))
            found += _read_part(columns.narrowed(own, block.rows), part, time)
    return found


def _names_over(lead: list[Row], spans: list[range]) -> Sequence[str | None]:
    """The products' names, where tests of one condition stand side by side under a row of different words."""
    if len({stated(lead, span) for span in spans}) == 1:
        for row in lead[:-3:-1]:
            names = [row_text(row[span.start : span.stop])[:60] for span in spans]
            if len(set(names)) == len(names) and all(
                name and to_number(name) is None and not role(name) for name in names
            ):
                return names
    return [None] * len(spans)


def _by_named_quantity(columns: BlockColumns) -> list[tuple[dict[int, str], Sequence[tuple[int, Row]]]]:
    """The labels and the rows of each quantity, where one column holds the values and another says what each is."""
    free = columns.headed("", "units")
    for naming in free if len(free) == 2 else ():
        if all(map(quantities, columns.cells(naming))):
            groups: dict[str, list[tuple[int, Row]]] = {}
            for index, row in columns.rows:
                groups.setdefault(as_text(row[naming]), []).append((index, row))
            columns.ledger.take(naming, IGNORE)
            rest = {at: label for at, label in columns.labels.items() if at not in free}
            (valued,) = set(free) - {naming}
            return [(rest | {valued: name}, rows) for name, rows in groups.items()]
    return []


def _spread(row: Row, time_columns: list[int]) -> Row:
    """A row with one cell for each condition and no empty cells between, put over the conditions' columns."""
    if len(row) != len(time_columns) or "" in row or len({to_number(cell) is None for cell in row}) > 1:
        return row
    cells = dict(zip(time_columns, row, strict=True))
    return [cells.get(at, "") for at in range(time_columns[-1] + 1)]


def _unlabeled_facts(table: Table, lead: Sequence[Row], columns: range, account: Account) -> Facts:
    """Bare numbers above a pair of columns are case temperature, current, units and failures, in that order."""
    cells = [next((cell for cell in row[columns.start : columns.stop] if cell != ""), "") for row in lead[-4:]]
    numbers = [to_number(cell, table.likely_decimal) for cell in cells]
    while cells and numbers[0] is None and (cells[0] != "" or len(lead[-len(cells)]) < 2):
        cells, numbers = cells[1:], numbers[1:]
    known = stated(lead[-4:], columns)
    if known.case_c is not None or known.current_ma is not None or all(number is None for number in numbers):
        return Facts()
    if len(cells) > 1 and is_ambiguous(cells[1]):
        numbers[1] = float(re.sub(r"\D", "", as_text(cells[1])))
    case_c, current_ma, units, failures = [*numbers, None, None, None][:4]
    possible = all(value is None or is_possible(kind, value) for kind, value in zip(SETTINGS, numbers, strict=False))
    if not possible or (failures or 0) > (units or MAX_UNITS):
        account.warn(f"{table.source}: the numbers above column {columns.start + 1} could not be read as a condition.")
        return Facts()
    meaning = ", ".join(("case temperature (°C)", "current (mA)", "units", "failures")[: len(numbers)])
    say = account.note if len(numbers) == 4 else account.warn
    say(f"The unlabeled rows above the hours were read as: {meaning}.")
    if current_ma is not None and current_ma < 5:
        current_ma *= 1000
        account.warn("Currents below 5 with no unit were read as amperes.")
    return Facts(
        case_c=case_c,
        current_ma=current_ma,
        units=None if units is None else int(units),
        failures=None if failures is None else int(failures),
    )


def _read_part(columns: BlockColumns, block: TallBlock, found_time: int) -> list[Series]:
    time = times.time_column(columns, found_time)
    columns, hours = times.timed_rows(
        columns, time, merged=len(block.time_columns) == 1 and bool(columns.headed("unit"))
    )
    if not hours:
        return []
    ids = unit_names(columns, hours)
    own_rows = find_courses([None] * len(hours), ids, hours)
    one_test_each = sum(map(len, own_rows)) == len(hours) and len(set(ids)) < len(hours) / 2
    facts = row_facts(columns, block.facts, own_rows if one_test_each else [])
    if ids and len(set(hours)) > 1 and names_one_at_a_time(columns, facts, hours):
        ids = []
    facts, ids = told_apart(columns, facts, ids, hours)
    units = ids or [""] * len(hours)
    if columns.ledger.role(time) == "date":
        hours = times.since_start(columns, time, hours, [setting(own) for own in facts], units)
    courses = find_courses([setting(own) for own in facts], ids, hours)
    times.check_dates(columns, hours, courses)
    is_long = bool(ids) or len(set(map(setting, facts))) > 1
    values = value_columns(columns, block.lead, block.facts, hours, is_long, courses)
    if values and len(block.time_columns) == 1:
        if ids:
            facts = with_hidden_groups(columns, facts, ids, _outcomes(values, hours, courses))
        is_mean = not (ids or block.unit or values[0].unit)
        whole = {own: own.over(values[0].facts) for own in set(facts)}
        close(columns, [whole[own] for own in facts], units, is_mean)
    return _gathered(columns, values, facts, ids, hours, block.unit)


def _outcomes(values: list[ValueColumn], hours: list[float], courses: list[list[int]]) -> list[float | None]:
    """For each row, how its unit's flux ended."""
    flux = next((column.values for column in values if column.quantity == FLUX), [])
    ended: dict[int, float | None] = {}
    for course in courses if flux else ():
        ended |= dict.fromkeys(course, outcome({hours[row]: value for row in course if (value := flux[row])}))
    return [ended.get(row) for row in range(len(hours))]


def _gathered(
    columns: BlockColumns,
    values: list[ValueColumn],
    facts: list[Facts],
    ids: list[str],
    hours: list[float],
    sole_unit: str,
) -> list[Series]:
    table, account = columns.table, columns.account
    remeasured = not ids and len(set(zip(facts, hours, strict=True))) >= 0.8 * len(hours)
    found: dict[tuple[str, Facts], Series] = {}
    for column in values:
        of_column: dict[Facts, Series] = {}
        scale = columns.ledger.unit(column.at)
        for position, ((index, row), value) in enumerate(zip(columns.rows, column.values, strict=True)):
            unit = ids[position] if ids else column.unit or sole_unit
            if value is None and not is_gap(cell_at(row, column.at)):
                unreadable(table, index, cell_at(row, column.at), account)
            if ids and unit[:1].isalpha() and statistic(unit):
                account.skip("Rows of averages, medians and the like: the units' own readings are used.")
            elif value is not None:
                if ids and not unit:
                    raise InputError(f"{table.place(index)}: the reading has no unit number. Fill it in.")
                if facts[position] not in of_column:
                    own = facts[position].over(column.facts)
                    new = Series(
                        quantity=column.quantity, facts=own, table=table, row=index, label=column.label, scale=scale
                    )
                    of_column[facts[position]] = found.setdefault(
                        (column.quantity, replace(own, units=None, failures=None)), new
                    )
                _put(of_column[facts[position]], unit, hours[position], value, index, remeasured, account)
    return pool_measured_levels(found.values(), account)


def _put(series: Series, unit: str, hours: float, value: float, row: int, remeasured: bool, account: Account) -> None:
    """`remeasured` says that repeated times are the exception, and not a sign of a missing column."""
    readings = series.readings.setdefault(unit, {})
    if readings.get(hours) == value:
        account.note("Rows that repeat an earlier row were read once.")
    elif remeasured and hours in readings and math.isclose(readings[hours], value, rel_tol=0.02):
        readings[hours] = (readings[hours] + value) / 2
        account.warn(f"{series.table.place(row)} has a second reading at {hours:,g} h. The two were averaged.")
    elif readings.setdefault(hours, value) != value:
        whose = f"unit {unit[:40]}" if unit else "this condition"
        raise InputError(
            f"{series.table.place(row)}: {whose} already has a different reading at {hours:,g} h. Delete one of the "
            'two, or add the column that tells them apart: "unit", "case_c" or "current_ma". If there is such a column, give it its role.'
        )
