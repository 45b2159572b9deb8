"""Headers of two lines over a table in which time runs down a column."""

import re

from dst.readers.lm80.facts import Row
from dst.readers.lm80.labels import role
from dst.readers.lm80.roles import cell_at
from dst.readers.quantities.cells import Cell, as_text


def spread_over(upper: Row, lower: Row, time: int) -> Row:
    """The upper line with each cell repeated over the group of columns that it heads, wherever in them it stands.

    The groups show in the lower line, which repeats its labels ("55 °C", "85 °C", "55 °C", "85 °C") or has labels
    that differ only in their numbers.
    """
    columns = [at for at, cell in enumerate(lower) if at > time and cell != "" and role(cell) != "hours"]
    heads = [cell for cell in upper[time + 1 :] if cell != ""]
    if not heads or len(columns) < 2 * len(heads) or len(columns) % len(heads):
        return upper
    size = len(columns) // len(heads)
    labels = [as_text(lower[at]) for at in columns]
    if labels != labels[:size] * len(heads) or len(set(labels)) < size:
        return upper
    if len(heads) == 1 and len({re.sub(r"[\d.,]+", "0", label) for label in labels}) > 1:
        return upper
    cells: list[Cell] = [cell_at(upper, at) if at <= time else "" for at in range(len(lower))]
    for position, at in enumerate(columns):
        cells[at] = heads[position // size]
    return tuple(cells)
