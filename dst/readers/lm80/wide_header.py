"""The header of a table that has a row per unit and a column per time."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

from dst.readers.lm80.facts import Facts, Row
from dst.readers.lm80.labels import has_letters, hours_in, quantities, role
from dst.readers.lm80.rescue import Hours
from dst.readers.lm80.roles import cell_at
from dst.readers.quantities import Cell, as_text, hours_per, is_missing, says
from dst.readers.quantities.cells import unambiguous

_SHORTEST_STEP_H = 20
_SHORTEST_TEST_H = 300
_LONGEST_TEST_H = 40_000
_WIDEST_GROUP = 6  #: columns under one time, which a PDF centers over them
_UNIT = r"[(\[].*[)\]]"


@dataclass(frozen=True)
class Run:
    """Columns of one quantity at rising times."""

    hours: dict[int, float]  #: by column
    label: str = ""  #: the quantity, where each column names it

    @property
    def span(self) -> range:
        return range(min(self.hours), max(self.hours) + 1)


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


def find_runs(row: Row, above: Row = (), below: Row = ()) -> list[Run]:
    """The runs of times in `row`, or none if it is not a header of hours."""
    hours, marked = _times_in(tuple(row))
    if not hours:
        return []
    if not marked:
        last = max(hours.values())
        factor = _hours_in_one(row, above, last)
        if factor * last < _SHORTEST_TEST_H:  # as in most rows of readings
            return []
        hours = {at: factor * time for at, time in hours.items()}
    runs = _under_each_time(hours, below) or _rising(hours, row)
    good = [run for run in runs if _is_schedule(list(run.hours.values()), marked)]
    stray = [time for run in runs if run not in good for time in run.hours.values() if time]
    if not marked and (stray or any(isinstance(cell, str) and re.match(r"[-+]\d", cell) for cell in row)):
        return []
    return good


@lru_cache(maxsize=64)  # each row is asked about several times as the walk passes it
def _times_in(row: tuple[Cell, ...]) -> tuple[Mapping[int, float], bool]:
    """The cells that could be times, by column, if there are several; and whether they are marked as times."""
    times = {at: time for at, time in enumerate(map(hours_in, unambiguous(row))) if time}
    if len(times) < 2:
        return {}, False
    marked = sum(mark for hours, mark in times.values() if hours) >= 2
    kept = (at for at, (hours, mark) in times.items() if mark or not marked or hours == 0 or _follows_on(times, at))
    return {at: times[at][0] for at in kept}, marked


def _hours_in_one(row: Row, above: Row, last: float) -> float:
    """The hours in one of a header's bare numbers, where a label beside or over them names days, weeks or thousands."""
    labels = [cell for cell in (*above, *row) if not hours_in(cell) and has_letters(cell)]
    if not labels:
        return 1.0
    if last < 100 and any(hours_per(label) == 1000 for label in labels):
        return 1000.0
    parts = [part for label in labels if not re.search(r"\d", label) for part in re.split(r"[/\\]", label)]
    factors = {hours_per(part) or 1.0 for part in parts if role(part) == "hours"}
    return min(factors) if len(factors) == 1 and min(factors) * last <= _LONGEST_TEST_H else 1.0


def _follows_on(times: dict[int, tuple[float, bool]], at: int) -> bool:
    """Whether a bare number among marked times is the next of them, whose unit gave way to a footnote or was left off."""
    before, after = times.get(at - 1), times.get(at + 1)
    return (
        before is not None and before[0] < times[at][0] and (after is None or after[0] == 0 or times[at][0] < after[0])
    )


def _rising(hours: Mapping[int, float], row: Row) -> list[Run]:
    runs: list[Run] = []
    latest: dict[tuple[str, ...], Run] = {}
    named = {at: quantities(row[at]) for at in hours}
    each_named = all(named[at] for at, time in hours.items() if time)
    for at, time in hours.items():
        key = named[at] if each_named else ()
        run = latest.get(key)
        if run is None or time <= next(reversed(run.hours.values())):
            run = latest[key] = Run({}, as_text(row[at]) if key else "")
            runs.append(run)
        run.hours[at] = time
    falling = list(hours.values())
    is_latest_first = len(runs) == len(set(falling)) == len(falling) > 2 and falling[0] >= 2 * falling[-2]
    if is_latest_first:
        return [Run(dict(list(hours.items())[::-1]))]
    return runs


def _under_each_time(hours: Mapping[int, float], below: Row) -> list[Run]:
    """Runs for a header with several quantities under each time, such as u′ and v′."""
    times = list(dict.fromkeys(hours.values()))
    labels: dict[int, str] = {}
    columns: dict[tuple[object, ...], list[int]] = {}
    for at, cell in enumerate(below):
        label = as_text(cell)
        if "%" in label and not quantities(label) and not re.search(r"\d", label) and at - 1 in labels:
            label = f"{re.sub(_UNIT, '', labels[at - 1])} {label}"  # a bare "%" is of the column before it
        if quantities(label) and at >= min(hours) - _WIDEST_GROUP // 2:
            labels[at] = label
            columns.setdefault((quantities(label), says(label, "relative", "maintenance")), []).append(at)
    repeated = [found for found in columns.values() if len(found) >= max(2, len(times) - 1)]
    if len(repeated) < 2 or (len(times) < len(hours) and list(hours.values()) != sorted(hours.values())):
        return []
    return [
        Run(dict(zip(found[-len(times) :], times[-len(found) :], strict=True)), labels[found[-1]]) for found in repeated
    ]


def _is_schedule(times: list[float], marked: bool) -> bool:
    if marked:
        return len(times) >= 2
    steps = [later - earlier for earlier, later in pairwise(times)]
    if not steps or min(steps) < _SHORTEST_STEP_H or times[-1] < _SHORTEST_TEST_H:
        return False
    if all(time % 500 == 0 for time in times):
        return True
    # Rows of readings can rise too, but not so far, so evenly or from a unit's number.
    later = [step for step, time in zip(steps, times[1:], strict=True) if time > 500]
    whole = all(time.is_integer() or (time > 100 and len(times) >= 5) for time in times)
    even = len(steps) > 2 or max(steps) <= (6 if times[0] == 0 else 2.2) * min(steps)
    far = times[-1] >= 1.15 * times[0] and min(later, default=100) >= 100
    return len(times) >= 3 and whole and even and far and not 0 < times[0] < _SHORTEST_STEP_H


def is_column_header(row: Row) -> bool:
    """Whether the row labels separate columns, where a heading speaks for the whole table."""
    filled = [cell for cell in row if not is_missing(cell)]
    labeled = sum(bool(role(cell)) for cell in filled)
    return len(filled) > 1 and (labeled > 1 or role(filled[0]) in ("unit", "board"))


def column_labels(rows: Sequence[Row], columns: Sequence[int]) -> dict[int, str]:
    """Each column's label, joined from the lines of a header."""
    labels = {}
    for column in columns:
        parts: list[Cell] = [cell for row in rows if (cell := cell_at(row, column)) != ""]
        joined = " ".join(part.written if isinstance(part, Hours) else as_text(part) for part in parts)
        labels[column] = joined if role(joined) else next((as_text(part) for part in parts[::-1] if role(part)), joined)
    return labels
