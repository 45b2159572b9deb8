"""Lines up the rows of text copied from a PDF, in which only spaces part the cells and an empty cell leaves no trace."""

from collections import Counter

from dst.readers.lm80.facts import LEAD_ROWS, Row
from dst.readers.lm80.labels import quantities, statistic
from dst.readers.lm80.series import is_gap, reading
from dst.readers.lm80.walk import HEADER_LINES, Walk
from dst.readers.lm80.wide_header import Run, find_runs, is_column_header
from dst.readers.table.columns import row_text


def realign(walk: Walk, at: int, runs: list[Run]) -> list[Run]:
    """Pad the header at this row, and the rows down to the next one, so that they end together. Gives the new runs."""
    header = walk.rows[at]
    end = at + 1
    while end < len(walk.rows) and not find_runs(walk.rows[end]):
        if end > at + HEADER_LINES and is_column_header(walk.rows[end]) and not walk.numbers(walk.rows[end]):
            break
        end += 1
    tails = {below: _tail(walk.rows[below], walk.decimal) for below in range(at + 1, end)}
    data = {below: tail for below, tail in tails.items() if tail >= 2 and 2 * tail >= len(walk.rows[below])}
    units = [below for below in data if not statistic(row_text(walk.rows[below][: -data[below]]))] or list(data)
    if not units:
        return runs
    start = min(run.span.start for run in runs)
    timed = len(header) - start
    counts = Counter(data[below] for below in units)
    usual = max(counts, key=lambda tail: (tail >= timed, counts[tail], tail))
    if usual < timed:  # the last times have no readings yet, or some column has none: there is no telling which
        walk.account.warn(f"{walk.table.place(at)}: the rows are shorter than the header, so the table was left out.")
        return []
    width = max(len(walk.rows[below]) + max(0, usual - tail) for below, tail in data.items())
    for below in tails:
        row = walk.rows[below]
        if below not in data:
            walk.rows[below] = (row_text(row),)
            continue
        if below in units and data[below] < usual:
            walk.account.warn(
                f"{walk.table.place(below)} is shorter than the other rows. Its last readings were taken to be the "
                "missing ones; if others are, type a dash in the place of each."
            )
            row = (*row, *[""] * (usual - data[below]))
        walk.rows[below] = (*[""] * (width - len(row)), *row)
    labels = header[:start] if len(header) in {len(walk.table.rows[below]) for below in units} else ()
    shift = width - len(header)
    walk.rows[at] = (*[""] * (width - timed - len(labels)), *labels, *header[start:])
    corner = [header[:start]] if start else []
    lead = [*corner, *walk.lead[-LEAD_ROWS:]]
    walk.lead[:] = [(row_text(row),) if quantities(row_text(row)) else row for row in lead]
    return [Run({column + shift: hours for column, hours in run.hours.items()}, run.label) for run in runs]


def _tail(row: Row, decimal: str) -> int:
    """How many cells at the end of the row are numbers or stand for a missing one."""
    words = [at for at, cell in enumerate(row) if reading(cell, decimal) is None and not is_gap(cell)]
    return len(row) - 1 - words[-1] if words else len(row)
