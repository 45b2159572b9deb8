"""Tables with a row per unit and a column per time, as reports print them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from dst.errors import InputError
from dst.readers.lm80.condition_columns import cell_at, row_facts, unclear_rows
from dst.readers.lm80.facts import SAME_LEVEL_C, Facts, Row, stated
from dst.readers.lm80.identify import identify
from dst.readers.lm80.labels import COORDINATES, FLUX, USED, is_initial, quantities, role, statistic
from dst.readers.lm80.series import MEAN, Account, Series, is_gap, reading, unreadable
from dst.readers.lm80.wide_header import Run, column_labels, is_column_header
from dst.readers.lm80.wide_rows import (
    could_be_id,
    id_columns,
    left_out,
    loose_conditions,
    row_kinds,
    strangers,
    unit_ids,
    with_conditions_filled,
    written_names,
)
from dst.readers.table.columns import check_width, row_text
from dst.readers.table.grid import Table, filled

_ABOUT_THE_REPORT = re.compile(r"report|\bies|\blm-?8[04]|\btm-?2[18]|method|measuring|figure|\bfig\b", re.IGNORECASE)
_SUMMARY = re.compile(r"summary|overview|average|\bmean\b", re.IGNORECASE)
_MOST_SUMMARY_ROWS = 9
_NAMING = ("unit", "board")
_ABOUT_A_ROW = ("unit", "case_c", "current_ma", "units", "failures")  #: columns that count after the readings too
_TEMPERATURE_LOG = re.compile(r"(?:temperatures?|\bt ?[sc]\b)\D*$", re.IGNORECASE)
_SPELLED = {"u": "u'", "v": "v'", "dv": "dv'"}


@dataclass
class WideBlock:
    """The rows under one header of hours, with what was written above them."""

    runs: list[Run]
    header: list[Row]  #: the hours and the lines of labels next to them
    lead: list[Row]  #: every row since the previous table
    facts: Facts
    rows: list[tuple[int, Row]] = field(default_factory=list)

    @cached_property
    def timed(self) -> set[int]:
        """The columns that have a time."""
        return {column for run in self.runs for column in run.hours}


def headings(lead: Sequence[Row]) -> list[str]:
    """The lines above a table that name a quantity, the nearest first and the report's own title last."""
    lines = [text for row in lead[:-40:-1] if not is_column_header(row) and quantities(text := row_text(row))]
    return sorted(lines, key=lambda line: bool(_ABOUT_THE_REPORT.search(line)) and quantities(line) == (FLUX,))


def page_labels(table: Table) -> list[str]:
    """The page headers that may name a table's quantity. Every report's title speaks of flux, but not with its unit."""
    return [line for line in table.page_headers if quantities(line) != (FLUX,) or re.search(r"%|[(\[]lm", line)]


def read_wide(table: Table, block: WideBlock, account: Account) -> list[Series]:
    """A series for each run of times and each condition in the block."""
    timed = block.timed
    front: dict[int, str] = {}
    found, start = [], 0
    behind = column_labels(block.header, range(max(timed) + 1, max(map(len, block.header), default=0)))
    behind = {at: label for at, label in behind.items() if role(label) in _ABOUT_A_ROW}
    for run in block.runs:
        own = column_labels(block.header, [at for at in range(start, run.span.start) if at not in timed])
        has_ids = any(role(label) == "unit" for label in own.values())
        front = own if has_ids or not front else front | own
        front |= {at: label for at, label in behind.items() if role(label) not in map(role, front.values())}
        columns = range(min(start, run.span.start), run.span.stop)
        facts = stated(block.lead, columns).over(block.facts) if len(block.runs) > 1 else block.facts
        found += _read_run(table, replace(block, facts=facts), run, front, columns, account)
        start = max(start, run.span.stop)
    if found:
        _check_strays(table, block, account)
    return found


def _check_strays(table: Table, block: WideBlock, account: Account) -> None:
    """A number among or after the readings, in a column with no header, may mean that the row's cells have slipped."""
    first = min(block.timed)
    headed = block.timed | {at for line in block.header for at, cell in enumerate(line) if cell != ""}
    for index, row in block.rows:
        if any(at not in headed and reading(row[at], ".") is not None for at in range(first, len(row))):
            if table.separator == ",":
                check_width(table, index, max(headed) + 1)
            account.warn(f"{table.place(index)} has numbers under no header. Check its readings against the file.")
            return


def _labels(table: Table, block: WideBlock, run: Run, columns: range) -> list[str]:
    """Whatever may name the run's quantity, the most telling first."""
    later = range(min(at for at, hours in run.hours.items() if hours), run.span.stop)
    over = [row_text(row[later.start : later.stop]) for row in block.header[::-1]]
    over_first = [row_text(row[run.span.start : later.start]) for row in block.header[::-1]]
    beside = [row_text(row[columns.start : columns.stop]) for row in block.lead[:-6:-1] if not is_column_header(row)]
    above = headings(block.lead)
    if above and len(quantities(above[0])) == len(block.runs) > 1:
        above.insert(0, _SPELLED.get(name := quantities(above[0])[block.runs.index(run)], name))
    # Where several quantities stand in front, each heads its own column and none the table.
    corners = [row for row in block.header[::-1] if sum(bool(quantities(cell)) for cell in row[: run.span.start]) < 2]
    corner = [row_text(filled(row)[:1]) for row in corners]
    if any(quantities(text) in (("duv",), ("du",), ("dv",)) for text in above[:1]):  # its 0 h columns are u′, v′, CCT
        over_first = []
    return [
        run.label,
        *over,
        *over_first,
        *(beside if len(block.runs) > 1 else []),
        *above,
        table.sheet,
        *corner,
        *page_labels(table),
    ]


def _read_run(
    table: Table, block: WideBlock, run: Run, front: dict[int, str], columns: range, account: Account
) -> list[Series]:
    decimal = table.likely_decimal
    indices, cells = [index for index, _ in block.rows], [row for _, row in block.rows]
    kinds = row_kinds(cells, front)
    if table.is_pdf and (unclear := loose_conditions(cells, front)) is not None:
        raise InputError(unclear_rows(table, indices[0], front[unclear]))
    every = list(zip(indices, with_conditions_filled(cells, front), strict=True))
    rows = [row for row, kind in zip(every, kinds, strict=True) if not kind]
    means = not rows
    if means:
        rows = [row for row, kind in zip(every, kinds, strict=True) if kind == "mean"]
    elif any(kinds):
        account.skip("Rows of averages, medians, deviations, minima and maxima: the units' own readings are used.")
    labels = _labels(table, block, run, columns)
    groups: dict[tuple[Facts, str], list[tuple[int, Row]]] = {}
    for (index, row), facts in zip(rows, row_facts(table, rows, front, account), strict=True):
        words = [cell for at in front if isinstance(cell := cell_at(row, at), str) and role(front[at]) not in _NAMING]
        if not facts.names_condition and any("°" in word or word.lower().endswith(("c", "ma")) for word in words):
            facts = facts.over(stated([words]))
        own_label = next((word for word in words if word[1:] and not word[-1].isdigit() and quantities(word)), "")
        groups.setdefault((facts, own_label), []).append((index, row))

    found = []
    for (facts, own_label), members in groups.items():
        values = [{at: reading(cell_at(row, at), decimal) for at in run.hours} for _, row in members]
        names = written_names([row for _, row in members], front)
        for at in reversed(strangers(names, [list(row.values()) for row in values])):
            account.warn(f"{table.place(members[at][0])}: {left_out(names[at], 'row')}")
            del members[at], values[at]
        later = [value for row in values for at, value in row.items() if value is not None and run.hours[at]]
        if not later:
            continue
        quantity, label = identify([own_label, *labels], later)
        first = members[0][0]
        if quantity == FLUX and _logs_temperature(block, later):
            quantity = "temperatures"
        if quantity not in USED:
            account.skip(f"{table.place(first)}: {quantity or 'numbers that could not be told to be flux or color'}.")
            continue
        series = Series(quantity, facts.over(block.facts), table, first, label)
        ids = unit_ids([row for _, row in members], front)
        if len(members) == 1 and (means or facts.names_condition or not id_columns([members[0][1]], front)):
            ids = [MEAN]
            series.summary = facts.names_condition or any(_SUMMARY.search(row_text(row)) for row in block.lead[-4:])
            series.facts = series.facts.over(Facts(units=_counted(block, kinds, run, decimal)))
        elif means:
            series.summary = True
        elif len(members) <= _MOST_SUMMARY_ROWS and "unit" not in map(role, front.values()):
            series.summary = any(_SUMMARY.search(row_text(row)) for row in block.lead[-2:])
        initial = _initial_column(quantity, front) if 0 not in run.hours.values() else None
        for at in _untimed_columns(block, members[0][1], run, decimal):
            if at != initial:
                account.warn(
                    f"{series.place}: column {at + 1} looks like readings, but has no time in its header, and was "
                    "left out. To use it, head it with its hours alone."
                )
        for unit, (index, row), numbers in zip(ids, members, values, strict=True):
            for at, value in numbers.items():
                if value is None and not is_gap(row_cell := cell_at(row, at)):
                    unreadable(table, index, row_cell, account)
            readings = {run.hours[at]: value for at, value in numbers.items() if value is not None}
            if initial is not None and (value := reading(cell_at(row, initial), decimal)) is not None:
                readings[0.0] = value
            if readings or any(cell_at(row, at) != "" for at in run.hours):
                series.readings[unit] = readings
        found.append(series)
    return found


def _logs_temperature(block: WideBlock, values: list[float]) -> bool:
    """Whether the table is the record of the test's own temperature, which at 85 or 105 °C looks like a percentage."""
    case_c = block.facts.case_c
    if case_c is None or any(abs(value - case_c) > SAME_LEVEL_C for value in values):
        return False
    lines = [row_text(row) for row in (*block.lead[-2:], *block.header)]
    return any(map(_TEMPERATURE_LOG.search, lines)) and not any("%" in line or quantities(line) for line in lines)


def _untimed_columns(block: WideBlock, row: Row, run: Run, decimal: str) -> Iterator[int]:
    """Columns among or beside the run's that hold numbers like its own, under a header that gives no time."""
    near = [at for at in range(max(0, run.span.start - 1), run.span.stop + 1) if at not in block.timed]
    for at, label in column_labels(block.header, near).items():
        if is_initial(label) or statistic(label):
            continue
        if at > run.span.start and not re.search(r"[\d#]", label):  # a word is no damaged time; a blank is a stray
            continue
        nearest = min(run.hours, key=lambda column: abs(column - at))
        own, beside = (reading(cell_at(row, column), decimal) for column in (at, nearest))
        alike = own and beside and abs(own / beside - 1) < 0.03
        if alike and ("%" in label or not role(label)) and not could_be_id(row[at]):
            yield at


def _counted(block: WideBlock, kinds: list[str], run: Run, decimal: str) -> int | None:
    """The number of units from a row such as "n 24 24 24"."""
    for (_, row), kind in zip(block.rows, kinds, strict=True):
        if kind and role(row_text(row[: run.span.start])) == "units":
            counts = [count for at in run.hours if (count := reading(cell_at(row, at), decimal))]
            return int(max(counts)) if counts and max(counts) >= 1 else None
    return None


def _initial_column(quantity: str, front: dict[int, str]) -> int | None:
    """The column in front that holds this quantity at 0 h."""
    if quantity != FLUX and quantity not in COORDINATES:
        return None
    named = [at for at, label in front.items() if quantities(label) == (quantity,) and role(label) == "value"]
    unnamed = [at for at, label in front.items() if is_initial(label) and not quantities(label)]
    return next((at for at in [*named, *unnamed] if at), None)
