"""Tables with a row per unit and a column per time, as reports print them."""

import re
from collections.abc import Iterator
from dataclasses import replace

from dst.errors import InputError
from dst.readers.lm80.condition_columns import close, row_facts, unclear_rows
from dst.readers.lm80.facts import Facts, Row, stated
from dst.readers.lm80.groups import outcome, with_hidden_groups, with_section_names
from dst.readers.lm80.headings import last_resort
from dst.readers.lm80.labels import COORDINATES, FLUX, is_initial, quantities, role, statistic
from dst.readers.lm80.roles import BlockColumns, accounted, cell_at
from dst.readers.lm80.series import MEAN, Account, Series, is_gap, reading, unreadable
from dst.readers.lm80.wide_header import Run, WideBlock, column_labels
from dst.readers.lm80.wide_quantity import identified, run_labels
from dst.readers.lm80.wide_rows import (
    could_be_id,
    id_columns,
    loose_conditions,
    row_kinds,
    strangers,
    unit_ids,
    with_conditions_filled,
    written_names,
)
from dst.readers.quantities import Cell, says, to_number
from dst.readers.table import IGNORE
from dst.readers.table.columns import check_width, row_text
from dst.readers.table.grid import Table

_MOST_SUMMARY_ROWS = 9
_NAMING = ("unit", "board")
#: The columns that count after the readings too.
_ABOUT_A_ROW = ("unit", "case_c", "current_ma", "units", "failures", "group")


def read_wide(table: Table, block: WideBlock, account: Account) -> list[Series]:
    """A series for each run of times and each condition in the block."""
    timed = block.timed
    headers = column_labels(block.header, range(max(max(timed) + 1, *map(len, block.header))))
    with accounted(table, headers, block.rows, account) as columns:
        behind = {at: label for at, label in columns.labels.items() if at > max(timed) and role(label) != "value"}
        front: dict[int, str] = {}
        found, start = [], 0
        for run in block.runs:
            own = {at: columns.labels[at] for at in range(start, run.span.start) if at not in timed}
            front = own if "unit" in map(role, own.values()) or not front else front | own
            span = range(min(start, run.span.start), run.span.stop)
            facts = stated(block.lead, span).over(block.facts) if len(block.runs) > 1 else block.facts
            if any((kept := _as_chosen(columns, run)).hours.values()):
                found += _read_run(
                    columns.narrowed(front | behind, block.rows), replace(block, facts=facts), kept, span
                )
            start = max(start, span.stop)
        if found:
            _check_strays(table, block, account)
        return found


def _as_chosen(columns: BlockColumns, run: Run) -> Run:
    """The run without the columns to which the user has given another role."""
    return replace(
        run,
        hours={at: hours for at, hours in run.hours.items() if columns.ledger.chosen.get(at, "reading") == "reading"},
    )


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


def _read_run(columns: BlockColumns, block: WideBlock, run: Run, span: range) -> list[Series]:
    table, account = columns.table, columns.account
    front = _describing(columns, run)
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
    if not rows:
        return []
    labels = [*run_labels(table, block, run, span), *last_resort(account)]
    found = []
    for (facts, own_label), members in _grouped(columns.narrowed(rows=rows), block, run, front).items():
        members = _without_strangers(columns, members, run, front)
        series = identified(columns, block, run, members, [own_label, *labels])
        if series is None:
            continue
        series.facts = facts.over(block.facts)
        ids = unit_ids([row for _, row in members], front)
        stands_alone = means or facts.names_condition or facts.name or not id_columns([members[0][1]], front)
        if len(members) == 1 and stands_alone:
            ids = [MEAN]
            series.summary = facts.names_condition or _is_summary(block.lead[-4:])
            series.facts = series.facts.over(Facts(units=_counted(block, kinds, run, table.likely_decimal)))
        elif means:
            series.summary = True
        elif len(members) <= _MOST_SUMMARY_ROWS and "unit" not in map(role, front.values()):
            series.summary = _is_summary(block.lead[-2:])
        _fill(series, columns, block, run, dict(zip(ids, members, strict=True)), front)
        found.append(series)
    return found


def _is_summary(lead: list[Row]) -> bool:
    return any(says(row_text(row), "summary", "mean") for row in lead)


def _describing(columns: BlockColumns, run: Run) -> dict[int, str]:
    """The columns that say what each row is. Beside one that names the units, an unknown column has no say."""
    ledger = columns.ledger
    units = sorted(columns.headed("unit"), key=lambda at: (len(set(columns.cells(at))), at), reverse=True)
    named = ledger.settle("unit", units, sure=True, among=columns.labels)
    front = {}
    for at, label in columns.labels.items():
        if ledger.role(at) == IGNORE and (at in ledger.chosen or at in units):
            continue
        if at >= run.span.stop:
            has_a_say = role(label) in _ABOUT_A_ROW
        else:
            is_known = not label or bool(role(label)) or is_initial(label)
            has_a_say = named is None or is_known or any(map(_is_telling, set(columns.cells(at))))
        if has_a_say:
            front[at] = label
    return front


def _is_telling(cell: Cell) -> bool:
    """Whether the cell names a quantity or a condition."""
    return to_number(cell) is None and (bool(quantities(cell)) or stated([[cell]]).names_condition)


def _said_in_row(columns: BlockColumns, row: Row, facts: Facts, front: dict[int, str]) -> tuple[Facts, str]:
    """The row's facts with any condition that its own words state, and the quantity that they name, or ""."""
    ledger = columns.ledger
    words = {at: cell for at in front if isinstance(cell := cell_at(row, at), str) and role(front[at]) not in _NAMING}
    stating = [at for at, word in words.items() if "°" in word or word.lower().endswith(("c", "ma"))]
    if stating and not facts.names_condition and (said := stated([list(words.values())])).names_condition:
        facts = facts.over(said)
        for at in (at for at in stating if ledger.role(at) is None):
            ledger.take(at, "group")
    naming = [at for at, word in words.items() if word[1:] and not word[-1].isdigit() and quantities(word)]
    for at in (at for at in naming if ledger.role(at) is None):
        ledger.take(at, IGNORE)
    return facts, words[naming[0]] if naming else ""


def _grouped(
    columns: BlockColumns, block: WideBlock, run: Run, front: dict[int, str]
) -> dict[tuple[Facts, str], list[tuple[int, Row]]]:
    """The rows of each condition, and of each quantity where the rows name theirs."""
    ledger, decimal = columns.ledger, columns.table.likely_decimal
    stating = zip(columns.rows, row_facts(columns, block.facts), strict=True)
    said = [_said_in_row(columns, row, facts, front) for (_, row), facts in stating]
    every_facts, own_labels = [facts for facts, _ in said], [label for _, label in said]
    for at in (at for at in columns.free if role(columns.labels[at]) in ("value", "board")):
        ledger.take(at, "board" if role(columns.labels[at]) == "board" else IGNORE)
    for at in (at for at in id_columns([row for _, row in columns.rows], front) if at in ledger.free):
        if len(set(columns.cells(at))) > len(columns.rows) / 2 or any(own.names_condition for own in every_facts):
            ledger.take(at, "unit")
    if len(block.runs) == 1 and not any(own_labels):
        readings = [
            {hours: value for at, hours in run.hours.items() if (value := reading(cell_at(row, at), decimal))}
            for _, row in columns.rows
        ]
        units = range(len(readings))
        outcomes = [outcome(own) for own in readings]
        every_facts = with_section_names(columns, with_hidden_groups(columns, every_facts, units, outcomes), outcomes)
        close(columns, [own.over(block.facts) for own in every_facts], units, is_mean=False)
    groups: dict[tuple[Facts, str], list[tuple[int, Row]]] = {}
    for member, facts, own_label in zip(columns.rows, every_facts, own_labels, strict=True):
        groups.setdefault((facts, own_label), []).append(member)
    return groups


def _without_strangers(
    columns: BlockColumns, members: list[tuple[int, Row]], run: Run, front: dict[int, str]
) -> list[tuple[int, Row]]:
    values = [[reading(cell_at(row, at), columns.table.likely_decimal) for at in run.hours] for _, row in members]
    names = written_names([row for _, row in members], front)
    odd = strangers(names, values)
    for at in odd:
        what = f'the row "{names[at][:40]}"' if names[at] else "the row with no name"
        columns.account.warn(
            f"{columns.table.place(members[at][0])}: {what} was left out. If it is a unit, give it a number."
        )
    return [member for at, member in enumerate(members) if at not in odd]


def _fill(
    series: Series,
    columns: BlockColumns,
    block: WideBlock,
    run: Run,
    units: dict[str, tuple[int, Row]],
    front: dict[int, str],
) -> None:
    table, ledger, decimal = columns.table, columns.ledger, columns.table.likely_decimal
    initial = _initial_column(series.quantity, front) if 0 not in run.hours.values() else None
    times = run.hours | ({} if initial is None else {initial: 0.0})
    for at, hours in times.items():
        ledger.take(at, "reading")
        if ledger.role(at) == "reading":
            ledger.unit(at, f"{hours:.10g}")
    for at in _untimed_columns(block, next(iter(units.values()))[1], run, decimal):
        if at != initial and at not in ledger.chosen and at < len(ledger.headers):
            text = (
                f"{series.place}: column {at + 1} looks like readings, but has no time in its header, and was left out."
            )
            ledger.ask(
                at, text, IGNORE, flags=[f'{ledger.flag(at, "reading")} --column-unit "{ledger.name(at)}=HOURS"']
            )
    for unit, (index, row) in units.items():
        numbers = {at: reading(cell_at(row, at), decimal) for at in times}
        for at in run.hours:
            if numbers[at] is None and not is_gap(cell_at(row, at)):
                unreadable(table, index, cell_at(row, at), columns.account)
        readings = {times[at]: value for at, value in numbers.items() if value is not None}
        if readings or any(cell_at(row, at) != "" for at in run.hours):
            series.readings[unit] = readings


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
        is_unexplained = "%" in label or not role(label) or label[:1].isdigit()
        if alike and is_unexplained and not could_be_id(row[at]):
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
