"""Which unit each row of a tall table is about."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise

from dst.readers.lm80.condition_columns import filled_down
from dst.readers.lm80.facts import Facts
from dst.readers.lm80.groups import names_under, setting, split_by
from dst.readers.lm80.labels import role
from dst.readers.lm80.roles import BlockColumns
from dst.readers.lm80.series import ONE_ROUND_H
from dst.readers.quantities.cells import as_text
from dst.readers.table import IGNORE
from dst.readers.table.contents import holds_units
from dst.readers.table.grid import filled

_MOST_GROUPS = 4  #: more values under an unknown header are the names of units


def unit_names(columns: BlockColumns, hours: list[float]) -> list[str]:
    """Each row's unit, with its board where there is one; none if no column names the units."""
    boards = columns.headed("board")
    for at in boards:
        columns.ledger.take(at, "board")
    cells = {at: filled_down(columns.cells(at)) for at in columns.headed("unit")}
    # A column that only numbers the rows, or that gives the unit of a quantity, does not follow a unit through time.
    naming = [at for at, own in cells.items() if filled(own) and not holds_units(filled(own))]
    naming = [
        at for at in naming if len(set(cells[at])) < len(hours) or len(set(hours)) == 1 or at in columns.ledger.chosen
    ]
    naming.sort(key=lambda at: (_starts_late(cells[at], hours), -len(set(zip(cells[at], hours, strict=True)))))
    alike = all(len(set(zip(cells[naming[0]], cells[at], strict=True))) == len(set(cells[naming[0]])) for at in naming)
    used = columns.ledger.settle("unit", naming, sure=alike, likely=True, among=columns.labels)
    if used is None:
        return []
    board = [filled_down(columns.cells(at)) for at in boards[:1]]
    if board and not _follows_units(board[0], cells[used], hours):
        board = []
    return ["-".join(as_text(cell) for cell in own if cell != "") for own in zip(*board, cells[used], strict=True)]


def _starts_late(units: Sequence[Hashable], hours: list[float]) -> bool:
    """Whether any of the units is missing from the first round of readings."""
    last_h = min(hours) + ONE_ROUND_H
    return set(units) != {unit for unit, time in zip(units, hours, strict=True) if time <= last_h}


def _follows_units(boards: Sequence[Hashable], units: Sequence[Hashable], hours: list[float]) -> bool:
    """Whether the units stay on their boards from one reading to the next."""
    on_board: dict[Hashable, dict[float, set[Hashable]]] = {}
    for board, unit, time in zip(boards, units, hours, strict=True):
        on_board.setdefault(unit, {}).setdefault(round(time / ONE_ROUND_H / 2), set()).add(board)
    return all(
        later <= earlier for own in on_board.values() for earlier, later in pairwise(map(own.__getitem__, sorted(own)))
    )


def names_one_at_a_time(columns: BlockColumns, facts: list[Facts], hours: list[float]) -> bool:
    """Whether each test has one row for each time, so that a column of unit numbers tells no readings apart."""
    times: dict[Hashable, list[float]] = {}
    for own, time in zip(facts, hours, strict=True):
        times.setdefault(setting(own), []).append(time)
    at = next(at for at in columns.ledger.having("unit") if at in columns.labels)
    if at in columns.ledger.chosen or min(map(len, times.values())) < 2:
        return False
    if any(b - a <= ONE_ROUND_H for own in times.values() for a, b in pairwise(sorted(own))):
        return False
    text = f"There is one row for each time, so the column {columns.quoted(at)} was not taken to name the units."
    columns.ledger.take(at, IGNORE)
    columns.ledger.ask(at, text, "unit", IGNORE)
    return True


def find_courses(tests: Sequence[Hashable], ids: Sequence[str], hours: list[float]) -> list[list[int]]:
    """The rows of each unit in each test, where its times rise from row to row and so are plainly one series."""
    rows: dict[Hashable, list[int]] = {}
    for row, key in enumerate(zip(tests, ids or [""] * len(hours), strict=True)):
        rows.setdefault(key, []).append(row)
    return [own for own in rows.values() if all(hours[row] < hours[later] for row, later in pairwise(own))]


def told_apart(
    columns: BlockColumns, facts: list[Facts], ids: list[str], hours: list[float]
) -> tuple[list[Facts], list[str]]:
    """Where times repeat, the column under an unfamiliar header that tells the rows apart names units or tests."""
    keys = list(zip(map(setting, facts), ids or [""] * len(hours), hours, strict=True))
    if 4 * len(set(keys)) > 3 * len(keys):
        return facts, ids
    for at in columns.headed("", "units", "board"):
        if columns.table.is_pdf and not columns.labels[at]:
            continue
        cells = filled_down(columns.cells(at))
        tells_apart = len(set(zip(keys, cells, strict=True))) == len(cells) >= 2 * len(set(cells))
        if not tells_apart or columns.ledger.chosen.get(at, "board") != "board":
            continue
        names = [as_text(cell) for cell in cells]
        counted = set(names) == {str(number + 1) for number in range(len(set(names)))}
        if ids or (len(set(names)) <= _MOST_GROUPS and not counted and not role(columns.labels[at])):
            return split_by(columns, at, facts, names_under(columns, at, cells), "tells repeated readings apart"), ids
        columns.ledger.take(at, "unit")
        columns.ledger.ask(at, f"The column {columns.quoted(at)} was taken to name the units.", "unit", "group")
        return [replace(own, units=None) for own in facts] if role(columns.labels[at]) == "units" else facts, names
    return facts, ids
