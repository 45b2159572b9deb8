"""Finds the header and the rows of a table in which time runs down a column."""

import re
from dataclasses import replace
from itertools import pairwise

from dst.readers.lm80.condition_columns import cell_at
from dst.readers.lm80.facts import Facts, Row, stated
from dst.readers.lm80.labels import hours_in, role, unit_named
from dst.readers.lm80.tall import TallBlock, read_tall
from dst.readers.lm80.tall_header import spread_over
from dst.readers.lm80.walk import HEADER_LINES, Walk
from dst.readers.lm80.wide import headings
from dst.readers.lm80.wide_header import column_labels, find_runs
from dst.readers.quantities.cells import as_text, to_number
from dst.readers.table.columns import row_text
from dst.readers.table.grid import filled

_LATEST_START_H = 1_100
_FEWEST_UNITS = 3


def take_tall(walk: Walk, at: int, guess: bool) -> int | None:
    """Read the table that starts at this row, if one does, and give the row after it.

    With `guess`, a first column of rising numbers is taken for hours even where nothing says that it is.
    """
    return _headed(walk, at) or _unheaded(walk, at, guess)


def _headed(walk: Walk, at: int) -> int | None:
    row = walk.rows[at]
    times = [column for column, cell in enumerate(row) if _heads_times(cell)]
    if not times or len(filled(row)) < 2:
        return None
    first = next((below for below in range(at + 1, at + 2 + HEADER_LINES) if _timed(walk.row(below), times)), None)
    if first is None or any(walk.numbers(line) > 1 for line in walk.rows[at + 1 : first]):
        return None
    if any(
        len(filled(line)) > 1 and any(map(_heads_times, line)) and _is_header(line)
        for line in walk.rows[at + 1 : first]
    ):
        return None  # this row is a title, and the header comes below
    if (find_runs(row) or walk.numbers(row) == 1) and not _rises(walk, first, times[0]):
        return None
    header = [row, *(line for line in walk.rows[at + 1 : first] if len(filled(line)) > 1 or _is_unit(line))]
    runs = find_runs(walk.rows[first])
    if runs and len(runs[0].hours) >= max(4, walk.numbers(walk.rows[first])) and not find_runs(walk.row(first + 1)):
        return None
    if runs and sum(all(cell_at(line, column) == "" for line in header) for column in runs[0].hours) >= 2:
        return None  # "Hours" is written over a row of them
    width = max(map(len, header))
    if walk.table.separator not in (",", " "):
        width = max(width, *map(len, walk.rows[first : first + 3]))
    lead, lines = list(walk.lead), list(header)
    if len(times) == 1 and len(header) > 1:
        lines[0] = spread_over(row, header[1], times[0])
    elif len(times) == 1 and lead:
        lead[-1] = spread_over(lead[-1], row, times[0])
    labels = column_labels(lines, range(width))
    _add_upper_line(labels, lead[-1] if lead else ())
    lead += [line for line in walk.rows[at + 1 : first] if line not in header]
    end, earlier = walk.last_tall
    if end == at - len(walk.lead) and not _starts_block(lead):  # more units of the table before
        lead = [*_still_in_force(earlier, lead), *lead]
    return _read(walk, labels, _time_columns(labels, times), first, lead, header)


def _unheaded(walk: Walk, at: int, guess: bool) -> int | None:
    """Times down the first column, with no header to say so."""
    row, above = walk.rows[at], walk.lead[-1] if walk.lead else ()
    column = next(column for column, cell in enumerate(row) if cell != "")
    start = hours_in(row[column])
    if not start or start[0] > _LATEST_START_H or not walk.numbers(row[column + 1 :]) or not _rises(walk, at, column):
        return None
    named = [line for line in walk.lead[-5:] if len(line) == len(row) and role(line[column]) == "unit"]
    above = named[-1] if named else above  # rows of 0 h flux and voltage may stand between
    has_header = len(above) >= len(row)
    if walk.numbers(above) > 1 and (find_runs(above) or re.search(r"\d[.,]\d", row_text(above))):
        return None
    labels = column_labels([above] if has_header else [], range(len(row)))
    if role(labels[column]) not in ("", "unit"):
        return None
    if not any((hours_in(cell_at(line, column)) or (0, False))[1] for line in walk.rows[at : at + 2]):
        if not guess:
            return None
        walk.account.warn(f"{walk.table.place(at)}: the first column is not headed as a time; it was read as hours.")
    labels[column] = "hours"
    lead = walk.lead[: walk.lead.index(above)] if has_header else walk.lead
    return _read(walk, labels, [column], at, lead, [above])


def _heads_times(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) < 50 and role(cell) == "hours"


def _is_unit(row: Row) -> bool:
    return bool(re.fullmatch(r"[(\[].{1,10}[)\]]|h|hrs?|%", row_text(row)))


def _is_header(row: Row) -> bool:
    return any(role(cell) in ("value", "unit") and not as_text(cell).startswith(("(", "[")) for cell in row)


def _timed(row: Row, times: list[int]) -> bool:
    return any((cell := cell_at(row, at)) != "" and (hours_in(cell) or to_number(cell)) is not None for at in times)


def _rises(walk: Walk, first: int, column: int) -> bool:
    cells = [cell_at(row, column) for row in walk.rows[first : first + 4]]
    return any(len(run.hours) >= max(3, len(cells) - 1) for run in find_runs(cells))


def _add_upper_line(labels: dict[int, str], above: Row) -> None:
    if len(filled(above)) > 1 and not re.search(r"\d", row_text(above)):
        for column, label in labels.items():
            joined = f"{as_text(cell_at(above, column))} {label}".strip()
            if role(joined) and role(label) in ("", role(joined)) and not label[-1:].isdigit():
                labels[column] = joined


def _time_columns(labels: dict[int, str], times: list[int]) -> list[int]:
    """All the columns of hours where conditions stand side by side; else the one that is best to use."""
    stems = {re.sub(r"[\d\W]", "", labels[at].lower()) for at in times}
    if len(stems) == 1 and all(end - start > 1 for start, end in pairwise([*times, len(labels)])):
        return times
    said = {at: labels[at].lower() for at in times}
    return [min(times, key=lambda at: (not re.search(r"actual|elapsed", said[at]), "h" not in said[at]))]


def _read(
    walk: Walk, labels: dict[int, str], times: list[int], first: int, lead: list[Row], header: list[Row]
) -> int | None:
    """Read to the end of the table. A heading inside it starts another block under the same labels."""
    blocks: list[tuple[list[Row], list[tuple[int, Row]]]] = [(lead, [])]
    between: list[Row] = []
    end = first
    for at in range(first, len(walk.rows)):
        row = walk.rows[at]
        numbers, timed = walk.numbers(row), _timed(row, times)
        if (timed and (numbers > 1 or not between) and _fits(walk, row, labels)) or _is_faulty(walk, row, between):
            if between and _starts_block(between):
                blocks.append(([*_still_in_force(blocks[-1][0], between), *between], []))
            blocks[-1][1].append((at, row))
            between, end = [], at + 1
        elif row in header and _unit_heading(between):
            continue
        elif row in header and not _starts_block(between):
            between = []
        elif numbers > 1 or row in header or (len(filled(row)) > 1 and any(map(_heads_times, row))) or find_runs(row):
            break
        else:
            between.append(row)
    if len({cell_at(row, time) for _, rows in blocks for _, row in rows for time in times}) < 2:
        return None
    units = [_unit_heading(own_lead) for own_lead, _ in blocks]
    if len(set(filter(None, units))) < _FEWEST_UNITS:  # the names of products, more likely
        units = [""] * len(blocks)
    walk.last_tall = end, blocks[-1][0]
    for (own_lead, rows), unit in zip(blocks, units, strict=True):
        facts = walk.enter(own_lead)
        if len(times) > 1:
            facts, walk.facts = replace(facts, group=None), Facts()
        with walk.reading_block():
            walk.add(read_tall(walk.table, TallBlock(labels, times, own_lead, facts, rows, unit), walk.account))
    return end


def _starts_block(lines: list[Row]) -> bool:
    return stated(lines).names_condition or bool(headings(lines) or _unit_heading(lines))


def _still_in_force(lead: list[Row], new: list[Row]) -> list[Row]:
    """What the `new` headings leave standing of those before them."""
    if headings(new):
        return []
    if stated(new).names_condition:
        return [(line,) for line in headings(lead)[:1]]
    return (lead[:-1] if _unit_heading(lead) else lead)[-10:]


def _unit_heading(lines: list[Row]) -> str:
    """The unit that the last of the lines names, where each unit has a table of its own."""
    return unit_named(row_text(lines[-1])) if lines else ""


def _fits(walk: Walk, row: Row, labels: dict[int, str]) -> bool:
    """A PDF goes on to other tables, and to the axes of plots, with nothing to mark the change."""
    return not walk.is_pdf or (
        len(row) <= len(labels) and not (len(row) > 3 and len(find_runs(row)) == 1 and _round(row))
    )


def _round(row: Row) -> bool:
    return all((time := hours_in(cell)) and time[0] % 100 == 0 for cell in row if cell != "")


def _is_faulty(walk: Walk, row: Row, between: list[Row]) -> bool:
    """A row of the table whose time is missing or mistyped: it must be reported, not taken for the table's end."""
    if walk.is_pdf or between or any(map(_heads_times, row)):
        return False
    return 2 * walk.numbers(row) >= len(filled(row)) > 1 and not stated([row]).names_condition
