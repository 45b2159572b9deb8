"""The condition of each row, where a table gives it in columns."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from dst.errors import InputError
from dst.measurements.lm80 import SETTINGS, is_possible
from dst.readers.lm80.facts import SAME_LEVEL_C, Facts, stated
from dst.readers.lm80.groups import named, names_under, setting, split_by
from dst.readers.lm80.labels import role
from dst.readers.lm80.roles import BlockColumns
from dst.readers.quantities import (
    Cell,
    as_text,
    is_missing,
    says,
    split_unit,
    to_celsius,
    to_number,
    unit_in,
    unit_named,
)
from dst.readers.table import IGNORE, Table
from dst.readers.table.grid import filled

_LARGEST_AMPERES = 5  #: a current without a unit, up to this, is in A
_ROOM_C = (18, 28)
_LIKELY = {"case_c": (20, 200), "current_ma": (1, 10_000), "units": (3, 1_000)}
_KIND_OF_UNIT = {"case_c": "temperature", "current_ma": "current"}
#: How a header stands as a candidate for the case temperature or the drive current, the best first.
_EXPLICIT, _PLAIN, _STAND_IN, _ELSEWHERE = range(4)


def filled_down(cells: list[Cell]) -> list[Cell]:
    """The column with its blanks filled from above, if it is written as merged cells are: each value once."""
    if any(cell != "" and cell == below for cell, below in pairwise(cells)):
        return cells
    column: list[Cell] = []
    for cell in cells:
        column.append(column[-1] if cell == "" and column else cell)
    return column


def unclear_rows(table: Table, row: int, label: str) -> str:
    """What to say of a column whose merged cells could not be matched to their rows."""
    return (
        f'{table.place(row)}: it is not clear which rows each value under "{label[:40]}" covers. Copy the table into '
        "a spreadsheet and give each row its condition."
    )


def row_facts(columns: BlockColumns, above: Facts, courses: Sequence[Sequence[int]] = ()) -> list[Facts]:
    """For each row, the facts in the columns that give a part of the condition.

    above: what the headings state. courses: the rows that follow one unit through one test, where that is plain.
    """
    values: dict[str, Sequence[Any]] = {}
    for kind in ("case_c", "current_ma"):
        if (at := _setting_column(columns, kind, getattr(above, kind))) is not None:
            own = _settings(columns, at, kind)
            if _is_steady(columns, at, kind, own, courses):
                _compare_with_heading(columns, at, kind, own, getattr(above, kind))
                values[kind] = own
    for kind in ("units", "failures"):
        counts = {at: [_count(cell, kind) for cell in filled_down(columns.cells(at))] for at in columns.headed(kind)}
        given = [
            at for at, own in counts.items() if set(own) != {None} and not (kind == "units" and _numbers_rows(own))
        ]
        if (at := columns.ledger.settle(kind, given, likely=True, among=columns.labels)) is not None:
            _compare_with_heading(columns, at, kind, counts[at], getattr(above, kind))
            values[kind] = counts[at]
    rows = list(zip(*values.values(), strict=True)) if values else [()] * len(columns.rows)
    known = {row: Facts(**dict(zip(values, row, strict=True))) for row in set(rows)}
    facts = [known[row] for row in rows]
    for at in columns.headed("group"):
        facts = _with_groups(columns, at, facts, above, courses)
    return facts


def _standing(header: str, kind: str) -> int:
    if says(header, "rating", "in_situ") or (says(header, "photometry") and not says(header, "case", "aging")):
        return _ELSEWHERE
    if says(header, "case" if kind == "case_c" else "aging"):
        return _EXPLICIT
    if kind == "case_c" and says(header, "room"):
        return _ELSEWHERE
    return _STAND_IN if kind == "case_c" and says(header, "ambient", "chamber", "heat_sink") else _PLAIN


def _setting_column(columns: BlockColumns, kind: str, above: float | None) -> int | None:
    """The column that gives the case temperature or the drive current, among all whose headers might."""
    ledger, name = columns.ledger, columns.ledger.roles[kind].label
    headed = columns.headed("case_c", "ambient_c") if kind == "case_c" else columns.headed(kind)
    standing = {at: _standing(columns.labels[at], kind) for at in headed if _has_digits(columns.cells(at))}
    if kind == "case_c":
        standing |= dict.fromkeys(_at_room_temperature(columns, standing), _ELSEWHERE)
    worst = _PLAIN if above is not None or _EXPLICIT in standing.values() else _STAND_IN
    used = _best_setting(columns, kind, {at: own for at, own in standing.items() if own <= worst})
    for at in standing.keys() - {used}:
        ledger.take(at, IGNORE)
        if used is None and above is None:
            ledger.ask(at, f"{columns.quoted(at)} was not taken for the {name}.", kind, IGNORE)
        else:
            columns.account.skip(f"{columns.table.source}, column {columns.quoted(at)}: not the {name}.")
    if used is not None and standing.get(used) == _STAND_IN:
        text = (
            f"{columns.table.source} gives no case temperature, so {columns.quoted(used)} stands in for it. That is "
            "right for a lamp or a luminaire; for an LED package, enter the case temperature."
        )
        ledger.ask(used, text, kind, IGNORE)
    return used


def _at_room_temperature(columns: BlockColumns, standing: dict[int, int]) -> list[int]:
    """The columns that hold a room's temperature, beside a hotter one whose header gives it to the case or the test."""
    decimal = columns.table.likely_decimal
    values = {at: [to_number(cell, decimal) or 0 for cell in set(filled(columns.cells(at)))] for at in standing}
    cool = [at for at, own in values.items() if _ROOM_C[0] <= min(own) and max(own) <= _ROOM_C[1]]
    named = [at for at in standing if says(columns.labels[at], "case", "aging", "testing", "board")]
    is_beside_a_test = any(at not in cool and standing[at] <= _PLAIN for at in named)
    return [at for at in cool if at not in named and is_beside_a_test]


def _has_digits(cells: Sequence[Cell]) -> bool:
    return any(character.isdigit() for cell in set(cells) for character in as_text(cell))


def _best_setting(columns: BlockColumns, kind: str, standing: dict[int, int]) -> int | None:
    """The nominal value goes before the measured one, and the aging's current before a mere "test" current."""
    rank = {
        at: (own, says(columns.labels[at], "actual"), not says(columns.labels[at], "nominal"))
        for at, own in standing.items()
    }
    ranked = sorted(rank, key=rank.__getitem__)
    rivals = [at for at in ranked[1:] if not _agree(columns, ranked[0], at, kind, roughly=rank[ranked[0]] < rank[at])]
    outranked = [at for at in rivals if rank[ranked[0]] < rank[at]]
    of_aging = bool(ranked) and kind == "current_ma" and standing[ranked[0]] == _EXPLICIT
    aside = ("aging_or_photometry", "actual") if of_aging else ("aging_or_photometry",)
    of_photometry = [at for at in outranked if says(columns.labels[at], *aside)]
    return columns.ledger.settle(
        kind, ranked[:1] + rivals, sure=of_photometry == rivals, likely=outranked == rivals, among=columns.labels
    )


def _near(one: float, other: float, kind: str) -> bool:
    return abs(one - other) <= {"case_c": SAME_LEVEL_C / 2, "current_ma": 0.05 * one}.get(kind, 0)


def _agree(columns: BlockColumns, first: int, other: int, kind: str, roughly: bool) -> bool:
    """Whether two columns are one value in two units or, `roughly`, the nominal and the measured value of one setting."""
    try:
        pairs = set(
            zip(_settings(columns, first, kind, quiet=True), _settings(columns, other, kind, quiet=True), strict=True)
        )
    except InputError:
        return False
    given = [(one, two) for one, two in pairs if one is not None and two is not None]
    return all(_near(one, two, kind) if roughly else abs(one - two) < 0.5 for one, two in given)


def _settings(columns: BlockColumns, at: int, kind: str, quiet: bool = False) -> list[float | None]:
    """The column in °C or in mA."""
    cells, ledger = filled_down(columns.cells(at)), columns.ledger
    if columns.table.is_pdf and "" in cells and filled(cells):
        raise InputError(unclear_rows(columns.table, columns.rows[0][0], ledger.headers[at]))
    unit = unit_in(ledger.headers[at], _KIND_OF_UNIT[kind])
    if not quiet:
        unit = ledger.unit(at, unit)
    numbers = [number for cell in set(cells) if (number := to_number(cell, columns.table.likely_decimal)) is not None]
    if kind == "current_ma" and unit is None and numbers and max(numbers) <= _LARGEST_AMPERES:
        unit = "A"
        if not quiet:
            text = (
                f"The column {columns.quoted(at)} gives no unit and its values are small, so they were read as amperes."
            )
            ledger.ask(at, text, flags=[f'--column-unit "{ledger.name(at)}={each}"' for each in ("A", "mA")])
            ledger.unit(at, unit)
    known: dict[Cell, float | None] = {}
    for (index, _), cell in zip(columns.rows, cells, strict=True):
        if cell not in known:
            known[cell] = None if is_missing(cell) else _setting(columns, at, kind, unit, cell, index)
    return [known[cell] for cell in cells]


def _setting(columns: BlockColumns, at: int, kind: str, unit: str | None, cell: Cell, row: int) -> float:
    number, spelled = split_unit(cell)
    unit = unit_named(spelled, _KIND_OF_UNIT[kind]) or unit
    value = to_number(number, columns.table.likely_decimal)
    if value is None:
        value = getattr(stated([[cell]]).over(stated([[columns.ledger.headers[at], cell]])), kind)
    elif unit in ("°F", "K"):
        value = round(to_celsius(value, unit), 2)
    elif unit == "A":
        value = round(1000 * (to_number(number, "," if "," in as_text(number) else ".") or 0), 6)
    if value is None or not is_possible(kind, value):
        _, low, high, name = SETTINGS[kind]
        raise InputError(
            f'{columns.table.place(row)}, column {columns.quoted(at)}: "{as_text(cell)[:40]}" is not a number from '
            f"{low:g} to {high:,g}{name}. Correct it, put its unit in the header, or give the column another role."
        )
    return value


def _count(cell: Cell, kind: str) -> int | None:
    value = to_number(split_unit(cell)[0])
    return int(value) if value is not None and is_possible(kind, value) else None


def _numbers_rows(counts: Sequence[int | None]) -> bool:
    """Whether a column headed like a count, as "N" is, only numbers the units from 1."""
    different = set(counts)
    return len(different) > 3 and different == set(range(1, len(different) + 1))


def _is_steady(
    columns: BlockColumns, at: int, kind: str, values: Sequence[float | None], courses: Sequence[Sequence[int]]
) -> bool:
    """A setting that changes while a unit is on test is a log of something, and no test condition."""
    for course in () if at in columns.ledger.chosen else courses:
        own = [value for row in course if (value := values[row]) is not None]
        if own and not _near((max(own) + min(own)) / 2, max(own), kind):
            label = columns.ledger.roles[kind].label
            text = f"{columns.quoted(at)} changes during the test, from {min(own):g} to {max(own):g}, so it was not taken for the {label}."
            columns.ledger.take(at, IGNORE)
            columns.ledger.ask(at, text, kind, IGNORE)
            return False
    return True


def _compare_with_heading(
    columns: BlockColumns, at: int, kind: str, values: Sequence[float | None], above: float | None
) -> None:
    """In a PDF, the last heading may belong to another table."""
    if above is None or columns.table.is_pdf or at in columns.ledger.chosen:
        return
    given = {value for value in values if value is not None}
    agreeing = [_near(above, value, kind) for value in given]
    # A title may name one of several tests, but then their column says plainly what it is.
    is_plain = kind in _KIND_OF_UNIT and _standing(columns.labels[at], kind) == _EXPLICIT
    if not (any(agreeing) if is_plain else all(agreeing)):
        label = columns.ledger.roles[kind].label
        text = f"The text above the table gives the {label} as {above:g}, but the column {columns.quoted(at)} was used."
        columns.ledger.ask(at, text, kind, IGNORE)


def _with_groups(
    columns: BlockColumns, at: int, facts: list[Facts], above: Facts, courses: Sequence[Sequence[int]]
) -> list[Facts]:
    """The facts with what a column of data sets or products adds. It names the tests if nothing else parts them."""
    cells = filled_down(columns.cells(at))
    if columns.table.is_pdf and "" in cells and filled(cells):
        raise InputError(unclear_rows(columns.table, columns.rows[0][0], columns.ledger.headers[at]))
    if at not in columns.ledger.chosen and any(len({cells[row] for row in course} - {""}) > 1 for course in courses):
        return facts
    columns.ledger.take(at, "group")
    pairs = list(zip(facts, cells, strict=True))
    known = {(own, cell): own.over(stated([[cell]])) for own, cell in set(pairs)}
    facts, names = [known[pair] for pair in pairs], names_under(columns, at, cells)
    tests = [setting(own) for own in facts]
    divides = len(set(zip(tests, cells, strict=True))) > len(set(tests))
    if len(set(names)) > 1 and (at in columns.ledger.chosen or says(columns.labels[at], "product")) and not divides:
        return named(facts, names)
    if divides and not _refers_to_a_list(columns, at, facts[0].over(above)):
        return split_by(columns, at, facts, names, "names several groups")
    known = {
        (own, cell): replace(own, group=own.group or as_text(cell)) for own, cell in set(zip(facts, cells, strict=True))
    }
    return [own if is_missing(cell) else known[own, cell] for own, cell in zip(facts, cells, strict=True)]


def _refers_to_a_list(columns: BlockColumns, at: int, facts: Facts) -> bool:
    """Whether the column numbers a report's data sets, whose conditions are listed elsewhere."""
    if at in columns.ledger.chosen or says(columns.labels[at], "product"):
        return False
    cells = columns.cells(at)
    is_summary = len(set(cells)) == len(cells) and not any(map(columns.ledger.having, ("unit", "hours", "date")))
    return columns.table.is_pdf or is_summary or (says(columns.labels[at], "data_set") and facts.case_c is None)


def close(columns: BlockColumns, facts: Sequence[Facts], units: Sequence[Hashable], is_mean: bool) -> None:
    """Ask about the columns that are left. One number for each test may be a setting that the file seems to lack."""
    tests = [setting(own) for own in facts]
    lacking = [kind for kind in _LIKELY if getattr(facts[0], kind) is None and (is_mean or kind != "units")]
    for at in columns.free:
        numbers = [to_number(cell) for cell in filled_down(columns.cells(at))]
        if not columns.labels[at] and (columns.table.is_pdf or columns.table.separator == " "):  # it lost its header
            columns.ledger.take(at, IGNORE)
        elif role(columns.labels[at]):
            continue
        elif None not in numbers and len(set(zip(tests, numbers, strict=True))) == len(set(tests)) < len(tests):
            kinds = [kind for kind in lacking if _LIKELY[kind][0] <= (numbers[0] or 0) <= _LIKELY[kind][1]]
            if kinds:
                labels = " or the ".join(columns.ledger.roles[kind].label for kind in kinds)
                columns.ledger.ask(
                    at, f"The column {columns.quoted(at)} was not used. It may be the {labels}.", *kinds, IGNORE
                )
    columns.ledger.close(tests, units, among=columns.labels)
