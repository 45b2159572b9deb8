"""What each row of a wide table is: a unit, and which, or a statistic."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import fmean

from dst.readers.lm80.condition_columns import filled_down
from dst.readers.lm80.facts import Row, stated
from dst.readers.lm80.labels import is_initial, quantities, role, statistic
from dst.readers.lm80.roles import cell_at
from dst.readers.quantities.cells import Cell, as_text, is_missing, to_number
from dst.readers.table.grid import filled

_NOT_A_UNIT = ("units", "failures", "hours", "case_c", "ambient_c", "current_ma", "other")
_FEWEST_NUMBERED = 5  #: units with a number in their names, before a name without one stands out
_SAME_MEAN = 6e-4  #: relative; a mean printed to 0.1 % is this near


def row_kinds(rows: list[Row], front: dict[int, str]) -> list[str]:
    """For each row, "mean", "other" or, for a unit, "". A row with no number in its name among statistics is one."""
    kinds: list[str] = []
    units = [at for at, label in front.items() if role(label) == "unit"]
    naming = [at for at, label in front.items() if at in units or not label]
    for row in rows:
        numbered_unit = any(re.search(r"\d", as_text(cell_at(row, at))) for at in units)
        cells = [cell_at(row, at) for at in (naming if numbered_unit else front)]
        text = " ".join(cell for cell in cells if isinstance(cell, str) and any(map(str.isalpha, cell)))
        name = next((as_text(cell) for cell in cells if cell != ""), "")
        among = bool(kinds and kinds[-1]) and not re.search(r"\d", name) and not quantities(name)
        among |= len(kinds) > 1 and not kinds[-1] and all(to_number(cell) == len(kinds) for cell in row[-2:])  # a count
        kinds.append(statistic(text) or ("other" if among or role(text) in _NOT_A_UNIT else ""))
    return kinds


def strangers(names: list[str], readings: Sequence[Sequence[float | None]], by_shape: bool = False) -> list[int]:
    """The positions of the rows or columns, before or after numbered units, that are not units.

    Each has a word for a name ("Spec", or a statistic in any language), or has none and holds the units' mean.
    With `by_shape`, so is the only one, wherever it stands, whose name is not built as all the others are.
    """
    shapes = [re.sub(r"\d+", "0", name) for name in names]
    (usual, count), *_ = Counter(shapes).most_common(1) or [("", 0)]
    if by_shape and "0" in usual and count == len(names) - 1 >= 3 and all(names):
        return [at for at, shape in enumerate(shapes) if shape != usual]
    units = [at for at, name in enumerate(names) if re.search(r"\d", name)]
    if len(units) < max(_FEWEST_NUMBERED, len(names) / 2) or units[-1] - units[0] >= len(units):
        return []

    def is_mean(own: float | None, time: int) -> bool:
        values = [value for unit in units if (value := readings[unit][time]) is not None]
        return own is None or (bool(values) and abs(own - fmean(values)) <= _SAME_MEAN * abs(own))

    others = (*range(units[0]), *range(units[-1] + 1, len(names)))
    return [at for at in others if names[at] or all(is_mean(own, time) for time, own in enumerate(readings[at]))]


def written_names(rows: list[Row], front: dict[int, str]) -> list[str]:
    """Each row's name as it is written, or ""."""
    return _names(rows, id_columns(rows[1:_FEWEST_NUMBERED], front), front)


def _names(rows: list[Row], columns: list[int], front: dict[int, str]) -> list[str]:
    if columns:  # on a later page the names may stand a little to one side
        columns = columns + [at for at in (columns[0] - 1, columns[0] + 1) if front.get(at) == ""]
    return [as_text(next((cell for at in columns if (cell := cell_at(row, at)) != ""), "")) for row in rows]


def with_conditions_filled(rows: list[Row], front: dict[int, str]) -> list[Row]:
    """The rows, with a condition that an unheaded column gives once for a group of rows repeated in each."""
    for at in (at for at, label in front.items() if not role(label)):
        cells = [cell_at(row, at) for row in rows]
        if "" in cells[1:] and cells[0] != "" and all(stated([[cell]]).case_c is not None for cell in filled(cells)):
            return [(*row[:at], cell, *row[at + 1 :]) for row, cell in zip(rows, filled_down(cells), strict=True)]
    return rows


def loose_conditions(rows: list[Row], front: dict[int, str]) -> int | None:
    """An unheaded column that gives temperatures here and there, but not in the first row."""
    for at in (at for at, label in front.items() if not role(label) and cell_at(rows[0], at) == ""):
        if any("°" in as_text(cell_at(row, at)) for row in rows):
            return at
    return None


def id_columns(rows: list[Row], front: dict[int, str]) -> list[int]:
    named = [at for at, label in front.items() if role(label) == "unit"]
    loose = [
        at
        for at, label in front.items()
        if not role(label) and not is_initial(label) and all(could_be_id(cell_at(row, at)) for row in rows)
    ]
    boards = [  # with a unit each
        at
        for at, label in front.items()
        if role(label) == "board" and len({cell_at(row, at) for row in rows} - {""}) == len(rows) > 1
    ]
    return named[-1:] or loose[:1] or boards[:1]


def could_be_id(cell: Cell) -> bool:
    return not is_missing(cell) and not quantities(cell) and not re.fullmatch(r"\d+[.,]\d+", as_text(cell))


def unit_ids(rows: list[Row], front: dict[int, str]) -> list[str]:
    ids = [name or str(number) for number, name in enumerate(_names(rows, id_columns(rows, front), front), 1)]
    boards = [at for at, label in front.items() if role(label) == "board"]
    if len(set(ids)) < len(ids) and boards and cell_at(rows[0], boards[0]) != "":
        on_board = filled_down([cell_at(row, boards[0]) for row in rows])
        ids = [f"{as_text(board)}-{unit}" for board, unit in zip(on_board, ids, strict=True)]
    return numbered(ids)


def numbered(ids: list[str]) -> list[str]:
    """The names, with "(2)" and so on after each repeat."""
    seen: Counter[str] = Counter()
    unique = []
    for name in ids:
        seen[name] += 1
        unique.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return unique
