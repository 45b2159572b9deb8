"""Tables in which time runs down a column: a row per reading, a column per unit, or conditions side by side."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from dst.errors import InputError
from dst.readers.lm80.condition_columns import cell_at, filled_down, row_facts
from dst.readers.lm80.facts import CASE_RANGE_C, CURRENT_RANGE_MA, LEAD_ROWS, MAX_UNITS, Facts, Row, stated
from dst.readers.lm80.identify import identify
from dst.readers.lm80.labels import USED, hours_in, is_initial, quantities, role, statistic
from dst.readers.lm80.series import MEAN, Account, Series, is_gap, pool_measured_levels, reading, unreadable
from dst.readers.lm80.wide import headings, page_labels
from dst.readers.lm80.wide_rows import left_out, numbered, strangers
from dst.readers.quantities.cells import Cell, as_text, is_ambiguous, is_missing, to_number
from dst.readers.quantities.headers import header_words
from dst.readers.table.columns import check_width, row_text
from dst.readers.table.grid import Table

_HOURS_PER = {r"k(?:h|hrs?|hours?)|1000 ?h\w*": 1000.0, r"days?": 24.0, r"weeks?": 168.0, r"min|minutes": 1 / 60}


@dataclass(frozen=True)
class TallBlock:
    """The rows under one header, with what was written above them."""

    labels: dict[int, str]
    time_columns: list[int]  #: several where conditions stand side by side
    lead: list[Row]
    facts: Facts
    rows: list[tuple[int, Row]]
    unit: str = ""  #: where the heading says that the readings are all of one unit


def read_tall(table: Table, block: TallBlock, account: Account) -> list[Series]:
    """A series for each quantity and condition in the block."""
    for index, _ in block.rows:
        check_width(table, index, len(block.labels))
    block = _with_side_panel(block)
    if parts := _by_named_quantity(block):
        return [series for part in parts for series in _read_part(table, part, block.time_columns[0], account)]
    if len(block.time_columns) == 1:
        if sum(sum(cell != "" for cell in row) == 1 and to_number(row[-1]) is not None for row in block.lead[-4:]) == 4:
            facts = _unlabeled_facts(table, block.lead, range(len(block.labels)), account)
            block = replace(block, facts=facts.over(block.facts))
        return _read_part(table, block, block.time_columns[0], account)
    block = replace(block, lead=[_spread(row, block.time_columns) for row in block.lead[-20:]])
    found = []
    # The columns that each part has before its hours.
    before = block.time_columns[0] if role(block.labels[0]) not in ("", "other") else 0
    repeats = all(block.labels.get(at - before) == block.labels[0] for at in block.time_columns)
    starts = [at - before * repeats for at in block.time_columns]
    for time, (start, end) in zip(block.time_columns, pairwise([*starts, len(block.labels)]), strict=True):
        columns = range(start, end)
        facts = stated([*block.lead, list(block.labels.values())], columns)
        if any(cell_at(row, time) != "" for _, row in block.rows):
            facts = _unlabeled_facts(table, block.lead, columns, account).over(facts)
            facts = replace(facts, group=facts.group or f"columns from {start + 1}") if facts.case_c is None else facts
            labels = {at: label for at, label in block.labels.items() if at in columns or at < starts[0]}
            found += _read_part(table, replace(block, labels=labels, facts=facts.over(block.facts)), time, account)
    return found


def _with_side_panel(block: TallBlock) -> TallBlock:
    """Settings may be listed in unheaded columns to the left of the readings, as in a TM-21 calculator."""
    start = min(at for at, label in block.labels.items() if label or at in block.time_columns)
    panel = [row[:start] for _, row in block.rows[:LEAD_ROWS]]
    if not any(as_text(cell).endswith((":", "=")) or role(cell) == "current_ma" for row in panel for cell in row):
        return block
    facts = replace(stated(panel), group=None)
    facts = facts if len(block.time_columns) == 1 else replace(facts, case_c=None)
    labels = {at: label if at >= start else "notes" for at, label in block.labels.items()}
    return replace(block, labels=labels, facts=block.facts.over(facts))


def _by_named_quantity(block: TallBlock) -> list[TallBlock]:
    """A block for each quantity, where one column holds the values and another says what each is."""
    free = [at for at, label in block.labels.items() if role(label) in ("", "units")]
    for naming in free if len(block.time_columns) == 1 else ():
        if all(quantities(cell_at(row, naming)) for _, row in block.rows) and len(free) == 2:
            groups: dict[str, list[tuple[int, Row]]] = {}
            for index, row in block.rows:
                groups.setdefault(as_text(row[naming]), []).append((index, row))
            rest = {at: label for at, label in block.labels.items() if at not in free}
            valued = free[free[0] == naming]
            return [replace(block, labels=rest | {valued: name}, rows=rows) for name, rows in groups.items()]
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
    limits = (CASE_RANGE_C, CURRENT_RANGE_MA, (1, MAX_UNITS), (0, units or MAX_UNITS))
    in_range = all(n is None or low <= n <= high for n, (low, high) in zip(numbers, limits, strict=False))
    if not in_range or (units or 0) % 1 or (failures or 0) % 1:
        account.warn(f"{table.source}: the numbers above column {columns.start + 1} could not be read as a condition.")
        return Facts()
    meaning = ", ".join(("case temperature (°C)", "current (mA)", "units", "failures")[: len(numbers)])
    (account.note if len(numbers) == 4 else account.warn)(
        f"The unlabeled rows above the hours were read as: {meaning}."
    )
    if current_ma is not None and current_ma < 5:
        current_ma *= 1000
        account.warn("Currents below 5 with no unit were read as amperes.")
    return Facts(case_c, current_ma, None if units is None else int(units), None if failures is None else int(failures))


def _read_part(table: Table, block: TallBlock, time: int, account: Account) -> list[Series]:
    labels, decimal = block.labels, table.likely_decimal
    by_role = {role(label): at for at, label in reversed(labels.items())}
    free = [at for at, label in labels.items() if at != time and role(label) in ("", "value")]
    rows, hours = _timed_rows(table, block, time, free, account)
    numbers = {at: [reading(cell_at(row, at), decimal) for _, row in rows] for at in free}
    numbers = {at: values for at, values in numbers.items() if any(value is not None for value in values)}
    facts = row_facts(table, rows, labels, account)
    id_columns = [by_role[kind] for kind in ("board", "unit") if kind in by_role] if "unit" in by_role else []
    if not id_columns:
        id_columns = _unnamed_ids(table, block, rows, list(zip(facts, hours, strict=True)), account)
    columns = _value_columns(table, block, {at: numbers[at] for at in numbers if at not in id_columns}, hours, account)
    is_long = bool(id_columns) or len(set(facts)) > 1
    names = _column_units(columns, labels, is_long, table, account)
    for quantity in dict.fromkeys(columns[at][0] for at in names):
        alike = [at for at in names if columns[at][0] == quantity and names[at] != MEAN]
        for stranger in strangers([labels[at] for at in alike], [numbers[at] for at in alike]):
            account.warn(f"{table.source}: {left_out(labels[alike[stranger]], 'column')}")
            del names[alike[stranger]]
    id_cells = [filled_down([cell_at(row, at) for _, row in rows]) for at in id_columns]
    ids = ["-".join(as_text(cell) for cell in cells if cell != "") for cells in zip(*id_cells, strict=True)]
    if ids and not any(ids):
        ids = []

    remeasured = not ids and len(set(zip(facts, hours, strict=True))) >= 0.8 * len(rows)
    found: dict[tuple[str, Facts], Series] = {}
    for at, name in names.items():
        quantity, label, column_facts = columns[at]
        of_column: dict[Facts, Series] = {}
        for position, ((index, row), value) in enumerate(zip(rows, numbers[at], strict=True)):
            unit = ids[position] if ids else name or block.unit
            if value is None and not is_gap(cell_at(row, at)):
                unreadable(table, index, cell_at(row, at), account)
            if ids and unit[:1].isalpha() and statistic(unit):
                account.skip("Rows of averages, medians and the like: the units' own readings are used.")
            elif value is not None:
                if ids and not unit:
                    raise InputError(f"{table.place(index)}: the reading has no unit number. Fill it in.")
                if facts[position] not in of_column:
                    own = facts[position].over(column_facts)
                    key = (quantity, replace(own, units=None, failures=None))
                    of_column[facts[position]] = found.setdefault(key, Series(quantity, own, table, index, label))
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
            'two, or add the column that tells them apart: "unit", "case_c" or "current_ma".'
        )


def _timed_rows(
    table: Table, block: TallBlock, time: int, free: list[int], account: Account
) -> tuple[list[tuple[int, Row]], list[float]]:
    words = " ".join(header_words(block.labels[time].replace(",", "")))
    factor = next((factor for unit, factor in _HOURS_PER.items() if re.search(rf"\b(?:{unit})\b", words)), 1.0)
    if factor != 1:
        account.note(f'"{block.labels[time]}" was converted to hours.')
    rows, hours = [], []
    cells = [cell_at(row, time) for _, row in block.rows]
    merged = len(block.time_columns) == 1 and any(role(label) == "unit" for label in block.labels.values())
    for (index, row), cell in zip(block.rows, filled_down(cells) if merged else cells, strict=True):
        value = to_number(cell, table.likely_decimal) if factor != 1 else _hours(cell, table)
        if value is not None and 0 <= value * factor < 1e7:
            rows.append((index, row))
            hours.append(value * factor)
        elif statistic(row_text([cell for cell in row if to_number(cell) is None])):
            account.skip("Rows of averages, medians and the like: the units' own readings are used.")
        elif not is_missing(cell) or any(to_number(cell_at(row, at)) is not None for at in free):
            raise InputError(
                f'{table.place(index)}: "{as_text(cell)[:40]}" is not a time in hours. Correct it or delete the row.'
            )
    return rows, hours


def _hours(cell: Cell, table: Table) -> float | None:
    """Readings are hundreds of hours apart, so 1.000 is a thousand hours whatever the file's decimal mark."""
    time = hours_in(cell)
    return time[0] if time else to_number(cell, table.likely_decimal)


def _unnamed_ids(
    table: Table, block: TallBlock, rows: list[tuple[int, Row]], keys: Sequence[object], account: Account
) -> list[int]:
    """Where times repeat, the column under an unfamiliar header that tells the rows apart."""
    if 2 * len(set(keys)) <= len(keys):
        for at in (at for at in block.labels if role(block.labels[at]) in ("", "units", "board")):
            cells = [cell_at(row, at) for _, row in rows]
            if 2 * len(set(cells)) <= len(cells) == len(set(zip(keys, cells, strict=True))):
                account.warn(f'{table.source}: the column "{block.labels[at]}" was taken to name the units.')
                return [at]
    return []


def _value_columns(
    table: Table, block: TallBlock, numbers: dict[int, list[float | None]], hours: list[float], account: Account
) -> dict[int, tuple[str, str, Facts]]:
    """The quantity, its label and the condition of each column of flux or color."""
    above = [*headings(block.lead), table.sheet, *page_labels(table)]
    labeled = [at for at in numbers if role(block.labels[at]) == "value"]
    spread = [row for row in block.lead[-3:] if sum(bool(quantities(cell)) for cell in row) > 1]
    several = len(numbers) > 1 and len(block.time_columns) == 1
    columns = {}
    for at, values in numbers.items():
        label = block.labels[at]
        later = [value for value, time in zip(values, hours, strict=True) if value is not None and time]
        over = [next((as_text(cell) for cell in row[at::-1] if cell != ""), "") for row in spread[::-1]]
        if at in labeled:
            quantity, named = identify([label], later) if later else (quantities(label)[0], label)
            quantity = quantity if named else ""
        elif later and (not labeled or len(numbers) > 3 * len(labeled)):
            quantity, named = identify([*over, *above], later)
        else:
            quantity, named = "", ""
        if quantity in USED:
            own = stated([*block.lead[-6:], [*[""] * at, label]], range(at, at + 1)) if several else stated([[label]])
            columns[at] = (quantity, named, own.over(block.facts))
        else:
            what = quantity or "not recognized as flux or color"
            account.skip(f'{table.source}, column "{label[:40] or at + 1}": {what}.')
    return columns


def _column_units(
    columns: dict[int, tuple[str, str, Facts]], labels: dict[int, str], is_long: bool, table: Table, account: Account
) -> dict[int, str]:
    """The columns to read, each with the unit that it stands for or MEAN."""
    rivals: dict[tuple[str, Facts], list[int]] = {}
    for at, (quantity, _, facts) in columns.items():
        rivals.setdefault((quantity, facts), []).append(at)
    names: dict[int, str] = {}
    for members in rivals.values():
        plain = [at for at in members if not statistic(labels[at])]
        kept = plain or [at for at in members if statistic(labels[at]) == "mean"][:1]
        numbered_units = all(re.search(r"\d", labels[at]) or role(labels[at]) != "value" for at in kept)
        if len(kept) > 1 and (is_long or (not numbered_units and len({labels[at] for at in kept}) > 1)):
            if len({labels[at] for at in kept}) < len(kept):
                raise InputError(f'{table.source}: two columns are headed "{labels[kept[0]]}". Rename or delete one.')
            kept = [min(kept, key=lambda at: (role(labels[at]) != "value", is_initial(labels[at]), at))]
        for at in set(members) - set(kept):
            account.skip(f'{table.source}, column "{labels[at][:40]}": another column gives these readings.')
        ids = numbered([labels[at] or str(count) for count, at in enumerate(kept, 1)])
        names |= dict(zip(kept, ids if len(kept) > 1 else [MEAN] * len(kept), strict=True))
    return names
