"""Finds the header and the rows of a table in which time runs down a column."""

import re
from dataclasses import replace
from itertools import pairwise

from dst.readers.lm80.facts import Facts, Row, stated
from dst.readers.lm80.headings import headings
from dst.readers.lm80.labels import heads_times, hours_in, product_line, role, unit_in_heading
from dst.readers.lm80.rescue import TimeHeader
from dst.readers.lm80.roles import cell_at
from dst.readers.lm80.tall import TallBlock, read_tall
from dst.readers.lm80.tall_header import spread_over
from dst.readers.lm80.walk import HEADER_LINES, Walk
from dst.readers.lm80.wide_header import column_labels, find_runs
from dst.readers.quantities import as_text, duration_h, is_date, is_missing, to_number, unit_named
from dst.readers.table.columns import is_comment, row_text
from dst.readers.table.grid import filled

_LATEST_START_H = 1_100
_FEWEST_UNITS = 3
_Block = tuple[list[Row], list[tuple[int, Row]]]  #: the headings, and the rows under them with their indices


def take_tall(walk: Walk, at: int, guess: bool) -> int | None:
    """Read the table that starts at this row, if one does, and give the row after it.

    With `guess`, a first column of rising numbers is taken for hours even where nothing says that it is.
    """
    if walk.time_header:
        return _as_named(walk, at, walk.time_header)
    return _headed(walk, at) or _unheaded(walk, at, guess)


def _as_named(walk: Walk, at: int, header: TimeHeader) -> int | None:
    """The table under a header whose column of times the user has named, or which holds dates."""
    first = at + 1 if header.row else at
    if (header.row and walk.rows[at] != header.row) or not any(
        _timed(row, [header.time]) for row in walk.rows[first : first + 2]
    ):
        return None
    lines = [header.row] if header.row else []
    if not _timed(walk.rows[first], [header.time]):  # a row of units
        if not header.row:
            return None
        lines, first = [*lines, walk.rows[first]], first + 1
    width = (
        len(header.row)
        if header.row and walk.table.separator in (",", " ")
        else max(map(len, walk.rows[at : first + 3]))
    )
    labels = {
        column: row_text([cell_at(line, column) for line in lines]) for column in range(max(width, header.time + 1))
    }
    return _read(walk, labels, [header.time], first, list(walk.lead), lines)


def _headed(walk: Walk, at: int) -> int | None:
    row = walk.rows[at]
    times = [column for column, cell in enumerate(row) if heads_times(cell)]
    if not times or len(filled(row)) < 2:
        return None
    if (found := _header_lines(walk, at, times)) is None:
        return None
    header, first = found
    width = max(map(len, header))
    if walk.table.separator not in (",", " "):
        width = max(width, *map(len, walk.rows[first : first + 3]))
    lead, lines = list(walk.lead), list(header)
    if len(times) == 1 and len(header) > 1:
        lines[0] = spread_over(row, header[1], times[0])
    elif len(times) == 1 and lead:
        lead[-1] = spread_over(lead[-1], row, times[0])
    labels = column_labels(lines, range(width))
    time_columns = _time_columns(labels, times, walk.rows[first : first + 3])
    if len(time_columns) == 1:
        _add_upper_line(labels, lead[-1] if lead else ())
    lead += [line for line in walk.rows[at + 1 : first] if line not in header]
    end, earlier = walk.last_tall
    if end == at - len(walk.lead) and not _starts_block(lead):  # more units of the table before
        lead = [*_still_in_force(earlier, lead), *lead]
    return _read(walk, labels, time_columns, first, lead, header)


def _header_lines(walk: Walk, at: int, times: list[int]) -> tuple[list[Row], int] | None:
    """The lines of the header that starts at this row, and the first row of readings; None if it heads no times."""
    row = walk.rows[at]
    first = next((below for below in range(at + 1, at + 2 + HEADER_LINES) if _timed(walk.row(below), times)), None)
    if first is None or any(walk.numbers(line) > 1 for line in walk.rows[at + 1 : first]):
        return None
    if any(
        len(filled(line)) > 1 and any(map(heads_times, line)) and _is_header(line) for line in walk.rows[at + 1 : first]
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
    return header, first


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
    marked = any((hours_in(cell_at(line, column)) or (0, False))[1] for line in walk.rows[at : at + 2])
    if not marked and not guess:
        return None
    lead = walk.lead[: walk.lead.index(above)] if has_header else walk.lead
    return _read(walk, labels, [column], at, lead, [above], guessed=not marked)


def _is_unit(row: Row) -> bool:
    text = row_text(row)
    return bool(re.fullmatch(r"[(\[].{1,10}[)\]]|%", text)) or unit_named(text, "time") == "h"


def _is_header(row: Row) -> bool:
    return any(role(cell) in ("value", "unit") and not as_text(cell).startswith(("(", "[")) for cell in row)


def _timed(row: Row, times: list[int]) -> bool:
    cells = filled([cell_at(row, at) for at in times])
    return any(
        hours_in(cell) or to_number(cell) is not None or duration_h(cell) is not None or is_date(cell) for cell in cells
    )


def _rises(walk: Walk, first: int, column: int) -> bool:
    cells = [cell_at(row, column) for row in walk.rows[first : first + 4]]
    return any(len(run.hours) >= max(3, len(cells) - 1) for run in find_runs(cells))


def _add_upper_line(labels: dict[int, str], above: Row) -> None:
    if len(filled(above)) > 1 and not re.search(r"\d", row_text(above)) and not is_comment(above):
        for column, label in labels.items():
            joined = f"{as_text(cell_at(above, column))} {label}".strip()
            if role(joined) and role(label) in ("", role(joined)) and not label[-1:].isdigit():
                labels[column] = joined


def _time_columns(labels: dict[int, str], times: list[int], rows: list[Row]) -> list[int]:
    """All the columns of hours where conditions stand side by side; else the first."""
    stems = {re.sub(r"[\d\W]", "", labels[at].lower()) for at in times}
    # Each test's readings follow its hours, or else they all come before them.
    ends = [*times, len(labels)] if times[-1] < len(labels) - 1 else [-1, *times]
    if len(stems) == 1 and _start_alike(times, rows) and all(end - start > 1 for start, end in pairwise(ends)):
        return times
    return [next((at for at in times if _timed(rows[0], [at])), times[0])]


def _start_alike(times: list[int], rows: list[Row]) -> bool:
    """Whether the columns begin as schedules do: with the same time, or with steps of many hours."""
    starts = [[time[0] for row in rows if (time := hours_in(cell_at(row, at)))] for at in times]
    if any(not own and not is_missing(cell_at(rows[0], at)) for at, own in zip(times, starts, strict=True)):
        return False
    if len({own[0] for own in starts if own}) <= 1:
        return True
    return all(own[0] <= _LATEST_START_H and all(b - a >= 20 for a, b in pairwise(own)) for own in starts if own)


def _read(
    walk: Walk,
    labels: dict[int, str],
    times: list[int],
    first: int,
    lead: list[Row],
    header: list[Row],
    guessed: bool = False,
) -> int | None:
    """Read the table whose rows start at `first`, and give the row after it; None if its times never change."""
    blocks, end = _blocks(walk, labels, times, first, lead, header)
    timed_columns = {*times, *(at for at, label in labels.items() if heads_times(label))}
    if all(len({cell_at(row, at) for _, rows in blocks for _, row in rows}) < 2 for at in timed_columns):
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
            block = TallBlock(
                labels=labels, time_columns=times, lead=own_lead, facts=facts, rows=rows, unit=unit, guessed=guessed
            )
            walk.add(read_tall(walk.table, block, walk.account))
    return end


def _blocks(
    walk: Walk, labels: dict[int, str], times: list[int], first: int, lead: list[Row], header: list[Row]
) -> tuple[list[_Block], int]:
    """The rows to the end of the table, and that end. A heading inside it starts another block under the same labels."""
    blocks: list[_Block] = [(lead, [])]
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
        elif numbers > 1 or row in header or (len(filled(row)) > 1 and any(map(heads_times, row))) or find_runs(row):
            break
        else:
            between.append(row)
    return blocks, end


def _starts_block(lines: list[Row]) -> bool:
    return (
        stated(lines).names_condition or bool(headings(lines) or _unit_heading(lines)) or any(map(product_line, lines))
    )


def _still_in_force(lead: list[Row], new: list[Row]) -> list[Row]:
    """What the `new` headings leave standing of those before them."""
    if headings(new):
        return []
    if stated(new).names_condition or any(map(product_line, new)):
        return [(line,) for line in headings(lead)[:1]]
    return (lead[:-1] if _unit_heading(lead) else lead)[-10:]


def _unit_heading(lines: list[Row]) -> str:
    """The unit that the last of the lines names, where each unit has a table of its own."""
    return unit_in_heading(row_text(lines[-1])) if lines else ""


def _fits(walk: Walk, row: Row, labels: dict[int, str]) -> bool:
    """A PDF goes on to other tables, and to the axes of plots, with nothing to mark the change."""
    return not walk.is_pdf or (
        len(row) <= len(labels) and not (len(row) > 3 and len(find_runs(row)) == 1 and _round(row))
    )


def _round(row: Row) -> bool:
    return all((time := hours_in(cell)) and time[0] % 100 == 0 for cell in row if cell != "")


def _is_faulty(walk: Walk, row: Row, between: list[Row]) -> bool:
    """A row of the table whose time is missing or mistyped: it must be reported, not taken for the table's end."""
    if walk.is_pdf or between or any(map(heads_times, row)):
        return False
    return 2 * walk.numbers(row) >= len(filled(row)) > 1 and not stated([row]).names_condition
