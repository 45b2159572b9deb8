"""Which quantity a run of times holds, by the words around it and the size of its numbers."""

import re

from dst.readers.lm80.facts import SAME_LEVEL_C, Row
from dst.readers.lm80.headings import headings, page_labels
from dst.readers.lm80.identify import identify
from dst.readers.lm80.labels import FLUX, SHIFTS, USED, hours_in, quantities, role
from dst.readers.lm80.roles import BlockColumns, cell_at
from dst.readers.lm80.series import Series, reading
from dst.readers.lm80.wide_header import Run, WideBlock, is_column_header
from dst.readers.table.columns import row_text
from dst.readers.table.grid import Table, filled

_TEMPERATURE_LOG = re.compile(r"(?:temperatures?|\bt ?[sc]\b)\D*$", re.IGNORECASE)
_SPELLED = {"u": "u'", "v": "v'", "dv": "dv'"}


def run_labels(table: Table, block: WideBlock, run: Run, columns: range) -> list[str]:
    """Whatever may name the run's quantity, the most telling first."""
    later = range(min(at for at, hours in run.hours.items() if hours), run.span.stop)
    header = [_over_times(row, block) for row in block.header[::-1]]
    over = [row_text(row[later.start : later.stop]) for row in header]
    over_first = [row_text(row[run.span.start : later.start]) for row in header]
    beside = [row_text(row[columns.start : columns.stop]) for row in block.lead[:-6:-1] if not is_column_header(row)]
    above = headings(block.lead)
    if above and len(quantities(above[0])) == len(block.runs) > 1:
        above.insert(0, _SPELLED.get(name := quantities(above[0])[block.runs.index(run)], name))
    # Where several quantities stand in front, each heads its own column and none the table.
    corners = [row for row in block.header[::-1] if sum(bool(quantities(cell)) for cell in row[: run.span.start]) < 2]
    corner = [
        row_text(filled(row)[:1]) for row in corners if "unit" not in map(role, filled(row[: run.span.start])[1:])
    ]
    if any(quantities(text) in (("duv",), ("du",), ("dv",)) for text in above[:1]):  # its 0 h columns are u′, v′, CCT
        over_first = []
    return [
        run.label,
        *over,
        *over_first,
        *(beside if len(block.runs) > 1 else []),
        *above,
        table.sheet,
        *corner,
        *page_labels(table),
    ]


def _over_times(line: Row, block: WideBlock) -> Row:
    """A line of the header. In the line of the times, what stands among them heads only its own column."""
    if not all(hours_in(cell_at(line, at)) for at in block.timed):
        return line
    return [cell if at in block.timed else "" for at, cell in enumerate(line)]


def identified(
    columns: BlockColumns, block: WideBlock, run: Run, members: list[tuple[int, Row]], labels: list[str]
) -> Series | None:
    """An empty series of the rows' quantity, if that is flux or color."""
    table, first = columns.table, members[0][0]
    cells = [cell_at(row, at) for _, row in members for at, hours in run.hours.items() if hours]
    later = [value for cell in cells if (value := reading(cell, table.likely_decimal)) is not None]
    if not later:
        return None
    quantity, label = identify(labels, later)
    if quantity == FLUX and _logs_temperature(block, later):
        quantity = "temperatures"
    if not quantity and any(set(quantities(text)) & set(SHIFTS) for text in headings(block.lead)[:1]):
        columns.account.warn(
            f"{table.place(first)}: the numbers are too large for a color shift, and were left out. If they are scaled, "
            'say so in their heading, as in "(unit: 0.0001)".'
        )
    if quantity not in USED:
        columns.account.skip(
            f"{table.place(first)}: {quantity or 'numbers that could not be told to be flux or color'}."
        )
        return None
    return Series(quantity=quantity, facts=block.facts, table=table, row=first, label=label)


def _logs_temperature(block: WideBlock, values: list[float]) -> bool:
    """Whether the table is the record of the test's own temperature, which at 85 or 105 °C looks like a percentage."""
    case_c = block.facts.case_c
    if case_c is None or any(abs(value - case_c) > SAME_LEVEL_C for value in values):
        return False
    lines = [row_text(row) for row in (*block.lead[-2:], *block.header)]
    return any(map(_TEMPERATURE_LOG.search, lines)) and not any("%" in line or quantities(line) for line in lines)
