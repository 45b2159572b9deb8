"""Reports with a table, or a sheet, for each time of measurement: a row per unit, and the time in the heading."""

import re
from collections.abc import Sequence
from itertools import takewhile

from dst.readers.lm80.facts import Facts, Row
from dst.readers.lm80.labels import USED, hours_in, is_initial, quantities, role
from dst.readers.lm80.series import Account, Series
from dst.readers.lm80.tall import TallBlock, read_tall
from dst.readers.lm80.walk import HEADER_LINES, Walk
from dst.readers.lm80.wide_header import column_labels
from dst.readers.quantities import unit_pattern
from dst.readers.table.columns import row_text
from dst.readers.table.grid import Table

_TIME = re.compile(
    rf"(?<![\d.,])\d+(?:[., ]\d{{3}}(?!\d)|[.,]\d)? ?{unit_pattern('time', 'h', 'kh')}(?![a-z])", re.IGNORECASE
)
_FEWEST_TIMES = 3


def read_snapshots(tables: Sequence[Table], account: Account) -> list[Series]:
    """The series that such tables make together; none unless they cover several times."""
    joined: dict[tuple[str, Facts], list[Series]] = {}
    for series in (series for table in tables for series in _scan(Walk(table, account))):
        rivals = joined.setdefault((series.quantity, series.facts), [])
        if rivals and rivals[-1].agrees_with(series):
            rivals[-1].absorb(series)
        else:
            rivals.append(series)
    found = [series for rivals in joined.values() for series in rivals]
    times = {hours for series in found for readings in series.readings.values() for hours in readings}
    return found if len(times) >= _FEWEST_TIMES else []


def _scan(walk: Walk) -> list[Series]:
    at, hours, labels = 0, _time([(walk.table.sheet,)]), {}
    while at < len(walk.rows):
        row = walk.rows[at]
        if _is_header(row) and not walk.numbers(row):
            header = list(takewhile(lambda line: not walk.numbers(line), walk.rows[at : at + HEADER_LINES]))
            labels, at = column_labels(header, range(len(row))), at + len(header)
        elif len(row) == len(labels) and 2 * walk.numbers(row) >= len(row) and role(row[0]) != "case_c":
            end = at + 1
            while walk.numbers(walk.row(end)) and len(walk.row(end)) > 1:
                end += 1
            headed = _time(walk.lead)
            if walk.lead and (walk.found or headed is not None):
                hours = headed
            _read(walk, labels, hours, range(at, end))
            walk.lead, at = [], end
        else:
            walk.lead.append(row)
            at += 1
    return walk.found


def _is_header(row: Row) -> bool:
    return "unit" in map(role, row) and any(name in USED for cell in row for name in quantities(cell))


def _time(lead: Sequence[Row]) -> float | None:
    """The time that the nearest heading gives, if it gives just one."""
    for text in map(row_text, lead[: -HEADER_LINES - 1 : -1]):
        times = {time[0] for match in _TIME.findall(text.replace("_", " ")) if (time := hours_in(match))}
        if times or is_initial(text):
            return None if len(times) > 1 else max(times, default=0.0)
    return None


def _read(walk: Walk, labels: dict[int, str], hours: float | None, rows: range) -> None:
    facts = walk.enter(walk.lead)
    if hours is None:
        walk.account.warn(f"{walk.table.place(rows[0])}: a table was left out, as no heading gives its time in hours.")
        return
    timed: list[tuple[int, Row]] = [(at, (hours, *walk.rows[at])) for at in rows]
    shifted = {0: "hours"} | {at + 1: label for at, label in labels.items()}
    block = TallBlock(labels=shifted, time_columns=[0], lead=walk.lead, facts=facts, rows=timed)
    with walk.reading_block():
        walk.found += read_tall(walk.table, block, walk.account)
