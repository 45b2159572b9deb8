"""Finds the header and the rows of each table in which time runs along a row."""

import re
from dataclasses import replace
from itertools import takewhile
from statistics import median

from dst.measurements.lm80 import SETTINGS
from dst.readers.lm80.facts import Row, stated
from dst.readers.lm80.headings import headings
from dst.readers.lm80.identify import LARGEST_SHIFT
from dst.readers.lm80.labels import has_letters, hours_in, quantities, role, statistic
from dst.readers.lm80.realign import realign
from dst.readers.lm80.roles import cell_at
from dst.readers.lm80.series import is_gap, reading
from dst.readers.lm80.walk import HEADER_LINES, Walk
from dst.readers.lm80.wide import read_wide
from dst.readers.lm80.wide_header import Run, WideBlock, find_runs, is_column_header
from dst.readers.quantities.cells import Cell, as_text
from dst.readers.table.columns import row_text
from dst.readers.table.grid import filled

_HIGHEST_SETTING = 5_000
_CONTINUED = re.compile(r"\bcont(?:inued|'d|d|\.)", re.IGNORECASE)


class WideFinder:
    """Keeps the latest header open, since its rows may go on after a page break or under a new heading."""

    def __init__(self, walk: Walk) -> None:
        self.walk = walk
        self.block: WideBlock | None = None
        self.interrupted = False  #: by the header of another table; only hours again can carry the block on

    def take(self, at: int) -> int | None:
        """Take in the header or the readings at this row, and give the row after them."""
        return self._header(at) or self._readings(at)

    def close(self) -> None:
        """Read the open block."""
        if self.block and self.block.rows:
            with self.walk.reading_block():
                self.walk.add(read_wide(self.walk.table, self.block, self.walk.account))
        self.block = None

    def _header(self, at: int) -> int | None:
        walk = self.walk
        runs = find_runs(walk.rows[at], walk.row(at - 1), walk.row(at + 1))
        if not runs or self._is_data_in_disguise(at, runs):
            return None
        if walk.table.separator == " ":
            runs = realign(walk, at, runs)
        row = walk.rows[at]
        first = next((i for i in range(at + 1, at + 2 + HEADER_LINES) if self._holds(walk.row(i), runs)), None)
        if first is None or any(_is_surely_header(line) for line in walk.rows[at + 1 : first + 1]):
            return None
        if walk.is_pdf and self._is_axis(at, first, runs):
            return None
        above = list(takewhile(lambda line: walk.numbers(line) < 2, walk.lead[: -HEADER_LINES - 1 : -1]))[::-1]
        above = [line for line in above if not _is_key_value(line) and not _is_key_over_units(line, row)]
        above = [] if walk.table.separator == " " else above
        below = walk.rows[at + 1 : first]
        header = [line for line in (*above, row, *below) if line is row or _labels_columns(line, runs)]
        lead = [*walk.lead, *(line for line in below if len(filled(line)) == 1)]
        old = self.block if not headings(lead) else None
        inherited = headings(old.lead)[:1] if old and self._is_more_of(old, runs, first) else []
        corner = row[: runs[0].span.start]
        block = WideBlock(runs=runs, header=header, lead=lead, facts=walk.enter([*lead, corner]))
        if self.block is None or not self._continues(self.block, block, first):
            self.close()
            self.block = replace(block, lead=[*([line] for line in inherited), *lead])
        self.interrupted = False
        self.block.rows.append((first, walk.rows[first]))
        return first + 1

    def _is_axis(self, at: int, first: int, runs: list[Run]) -> bool:
        """The hours under a plot are followed by other text, and by no row that fills their columns."""
        below = self.walk.rows[first : first + 3]
        return not any(self._holds(row, runs, 0.3) and not _is_surely_header(row) for row in below) or any(
            is_column_header(row) and stated(self.walk.rows[at + 1 : first]).names_condition
            for row in self.walk.rows[at + 1 : first]
        )

    def _is_data_in_disguise(self, at: int, runs: list[Run]) -> bool:
        """Such as "1 515 3000": a unit, its flux and its CCT, among rows of the same kind."""
        row, last_h = self.walk.rows[at], max(runs[0].hours.values())
        if last_h <= _HIGHEST_SETTING and not _is_marked(row):  # currents or temperatures over columns of readings
            below = map(filled, self.walk.rows[at + 1 : at + 6])
            if any(len(line) > 1 and role(line[0]) == "hours" and not self.walk.numbers(line) for line in below):
                return True
        if not _is_round(row) and statistic(filled(row)[0]):  # deviations do rise
            return True
        if _is_round(row) or role(filled(row)[0]) in ("unit", "hours"):
            return False
        neighbors = (self.walk.row(at - 1), self.walk.row(at + 1))
        return any(len(other) == len(row) and find_runs(other) and not _is_round(other) for other in neighbors)

    def _holds(self, row: Row, runs: list[Run], share: float = 0.0) -> bool:
        """Whether the row has readings under the times, and little else there."""
        cells = [cell_at(row, at) for run in runs for at in run.hours]
        numbers = self.walk.numbers(cells)
        words = sum(not is_gap(cell) for cell in cells) - numbers
        return numbers >= max(1, share * len(cells), 2 * words - 1) and len(filled(row)) > 1

    def _continues(self, old: WideBlock, new: WideBlock, first: int) -> bool:
        """Whether a repeated header only carries the open table on."""
        row, (last, last_row) = self.walk.rows[first], old.rows[-1]
        if [run.hours for run in old.runs] != [run.hours for run in new.runs] or old.facts != new.facts:
            return False
        if _names_other_quantity(new.lead, old) or not _named_in(new.header) <= _named_in(old.header):
            return False
        if self._is_statistic(row, old):
            return True
        marked = any(_CONTINUED.search(row_text(line)) for line in new.lead)
        new_page = self.walk.is_pdf and self.walk.table.lines[first] > self.walk.table.lines[last]
        unheaded = not headings(new.lead) and not self._is_statistic(last_row, old) and (new_page or not new.lead)
        return (marked or unheaded) and self._alike(old, row)

    def _is_statistic(self, row: Row, block: WideBlock) -> bool:
        return bool(statistic(row_text([cell for cell in row[: block.runs[0].span.start] if isinstance(cell, str)])))

    def _is_more_of(self, old: WideBlock, runs: list[Run], first: int) -> bool:
        """Whether a table with no heading holds the later hours of the one before, or more of it on a new page."""
        if len(old.runs) != len(runs) or not self._alike(old, self.walk.rows[first], runs):
            return False
        later = min(filter(None, runs[0].hours.values())) > max(old.runs[0].hours.values())
        return later or (self.walk.is_pdf and self.walk.table.lines[first] > self.walk.table.lines[old.rows[-1][0]])

    def _alike(self, block: WideBlock, row: Row, runs: list[Run] | None = None) -> bool:
        """Whether the row's readings, under `runs` if not under the block's, are of the size of the block's."""
        sizes = []
        for cells, run in ((block.rows[0][1], block.runs[0]), (row, (runs or block.runs)[0])):
            values = [reading(cell_at(cells, at), self.walk.decimal) for at, hours in run.hours.items() if hours]
            sizes.append(median([abs(value) for value in values if value is not None] or [0.0]))
        return max(sizes) < LARGEST_SHIFT or max(sizes) <= 2 * min(sizes)

    def _readings(self, at: int) -> int | None:
        """Add the row to the open block, or to one that a new heading starts under the same header."""
        walk, block = self.walk, self.block
        if block is None or self.interrupted:
            return None
        row = self._placed(block, at)
        timed = filled(row[block.runs[0].span.start :])
        lost_unit = not walk.lead and len(filled(row)) > len(timed) > 0 and all(map(is_gap, timed))
        if not lost_unit and (not self._holds(row, block.runs) or _is_key_value(row) or _is_surely_header(row)):
            if _labels_other_columns(row, block) and not walk.numbers(row):
                self.interrupted = True
            return None
        if walk.lead:
            changed, facts = _names_other_quantity(walk.lead, block), walk.condition(walk.lead)
            anew = changed or facts != block.facts
            if not self._holds(row, block.runs, 0.5 if anew else 0.3 if walk.is_pdf else 0):
                return None
            if anew:
                self.close()
                header = [line for line in block.header if not changed or find_runs(line)]
                lead = walk.lead if headings(walk.lead) else [*block.lead[-10:], *walk.lead]
                block = self.block = replace(block, header=header, lead=lead, facts=walk.enter(walk.lead), rows=[])
            elif not self._alike(block, row) and not self._is_statistic(row, block):
                return None
        block.rows.append((at, row))
        return at + 1

    def _placed(self, block: WideBlock, at: int) -> Row:
        """The row in the block's columns: a PDF's later page may lack a column, or place them all differently."""
        row, (index, model) = self.walk.rows[at], block.rows[min(1, len(block.rows) - 1)]
        if not self.walk.is_pdf or self.walk.table.lines[at] == self.walk.table.lines[index] or len(row) == len(model):
            return row
        cells, columns = ([item for item in enumerate(line) if item[1] != ""] for line in (row, model))
        if len(cells) != len(columns) or self.walk.numbers(row) != self.walk.numbers(model):
            return row
        placed: list[Cell] = [""] * len(model)
        for (_, cell), (column, _) in zip(cells, columns, strict=True):
            placed[column] = cell
        return placed


def _is_round(row: Row) -> bool:
    """Whether the row's times are marked as times or are round hundreds, which readings never all are."""
    return _is_marked(row) or all(time[0] % 100 == 0 for cell in row if cell != "" and (time := hours_in(cell)))


def _labels_columns(line: Row, runs: list[Run]) -> bool:
    """Whether a line next to the hours belongs to the header, and is not a heading over the whole table."""
    over_readings = not filled(line[: runs[0].span.start])
    return over_readings or is_column_header(line) or role(filled(line)[0]) == "unit" or _has_units(line)


def _has_units(line: Row) -> bool:
    return len(filled(line)) > 1 and any(as_text(cell).endswith((")", "]")) for cell in line)


def _is_surely_header(row: Row) -> bool:
    """Of two rows of hours, such as planned and actual, the lower one heads the readings."""
    starts = any(hours_in(cell) == (0, True) for cell in row if cell != "")
    return bool(find_runs(row)) and (starts or _is_round(row) or role(filled(row)[0]) == "hours")


def _is_marked(row: Row) -> bool:
    return sum(time[1] for cell in row if cell != "" and (time := hours_in(cell))) > 1


def _is_key_value(row: Row) -> bool:
    """Such as "Case temperature | 85", whose number may well stand in a column of readings."""
    words = [cell for cell in row if isinstance(cell, str) and cell[:1].isalpha()]
    numbers = len(filled(row)) - len(words)
    facts = stated([row]) if 0 < numbers <= len(words) else None
    return facts is not None and (facts.names_condition or facts.units is not None or facts.failures is not None)


def _is_key_over_units(line: Row, header: Row) -> bool:
    """Such as "Ambient (°C) | 80" or "Case (°C) | n/a" over "Sample", whose numbers must not be taken for temperatures."""
    given = [(at, cell) for at, cell in enumerate(line) if cell != ""]
    if len(given) != 2:
        return False
    (at, key), (_, value) = given
    return role(cell_at(header, at)) == "unit" and (role(key) in (*SETTINGS, "ambient_c") or not has_letters(value))


def _named_in(header: list[Row]) -> set[str]:
    return {name for line in header for cell in line for name in quantities(cell)}


def _names_other_quantity(lead: list[Row], block: WideBlock) -> bool:
    said = headings(lead)
    if not said:
        return False
    headed = headings(block.lead)
    own = set(quantities(headed[0])) if headed else _named_in(block.header)
    return not set(quantities(said[0])) <= own


def _labels_other_columns(row: Row, block: WideBlock) -> bool:
    """Whether the row is the header of a table of another kind."""
    cells = [as_text(cell_at(row, at)) for run in block.runs for at in run.hours]
    return is_column_header(row) or sum(bool(re.search(r"[^\W\d]", cell)) and not is_gap(cell) for cell in cells) >= 3
