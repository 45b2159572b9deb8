"""Settings listed beside the readings, as on the input sheet of a TM-21 calculator, and its in-situ point."""

from dataclasses import replace
from itertools import takewhile

from dst.measurements.lm80 import SETTINGS, is_possible
from dst.readers.lm80.facts import Facts, Row, stated
from dst.readers.lm80.labels import heads_times, role
from dst.readers.lm80.mentions import celsius
from dst.readers.lm80.roles import cell_at
from dst.readers.quantities import as_text, says, split_unit, to_number, unit_in
from dst.readers.table import Table
from dst.readers.table.grid import filled, trimmed

_PANEL_ROWS = 60
_PANEL_COLUMNS = 30
_SECTION_ROWS = 4  #: under the heading "In-situ inputs"


def without_panel(table: Table) -> tuple[Table, Facts]:
    """The table with its panel of settings blanked out, and what that panel says of the tests."""
    key = None if table.is_pdf else _key_column(table.rows[:_PANEL_ROWS])
    if key is None:
        return table, Facts()
    panel = [trimmed(list(row[key : key + 2])) for row in table.rows[:_PANEL_ROWS]]
    of_tests = [row for row in takewhile(lambda row: not says(cell_at(row, 0), "in_situ"), panel) if row]
    facts = replace(stated(of_tests), group=None)
    if sum(says(row[0], "temperature") and not says(row[0], "specimens") and len(row) > 1 for row in of_tests) > 1:
        facts = replace(facts, case_c=None)
    rows = (trimmed(["" if key <= at <= key + 1 else cell for at, cell in enumerate(row)]) for row in table.rows)
    kept = [(row, line) for row, line in zip(rows, table.lines, strict=True) if row]
    return replace(table, rows=tuple(row for row, _ in kept), lines=tuple(line for _, line in kept)), facts


def _key_column(rows: tuple[Row, ...]) -> int | None:
    """The column of a panel's keys: each has a value beside it, in rows that also hold a time under its header."""
    for top, header in enumerate(rows):
        times = [at for at, cell in enumerate(header[:_PANEL_COLUMNS]) if heads_times(cell)]
        if not times:
            continue
        timed = [row for row in rows[top + 1 :] if to_number(cell_at(row, times[0])) is not None]
        for key in range(min(max(map(len, timed), default=0), _PANEL_COLUMNS)):
            is_free = times[0] not in (key, key + 1) and not role(cell_at(header, key + 1))
            if is_free and len({row[key] for row in timed if _is_setting(row, key)}) > 1:
                return key
        break
    return None


def _is_setting(row: Row, key: int) -> bool:
    text = cell_at(row, key)
    is_key = isinstance(text, str) and (text.endswith((":", "=")) or role(text) in SETTINGS)
    return is_key and cell_at(row, key + 1) != ""


def in_situ_point(table: Table) -> Facts:
    """The temperature and current in use, where a sheet gives them under or with the words "in situ"."""
    found: dict[str, float] = {}
    section = (-1, 0)  # the column of the heading, and the last row under it
    for at, row in enumerate(() if table.is_pdf else table.rows[:_PANEL_ROWS]):
        for column, key in enumerate(row[:_PANEL_COLUMNS]):
            marked = says(key, "in_situ")
            if not marked and (column != section[0] or at > section[1]):
                continue
            number, unit = split_unit(cell_at(row, column + 1))
            value = to_number(number, table.likely_decimal)
            if value is None:
                section = (
                    (column, at + _SECTION_ROWS) if marked and not filled(row[column + 1 : column + 2]) else (-1, 0)
                )
            elif says(key, "temperature", "case"):
                found.setdefault("case_c", celsius(value, unit or as_text(key)))
            elif says(key, "current"):
                found.setdefault("current_ma", value * (1000 if unit_in(unit or key, "current") == "A" else 1))
    sound = {kind: value for kind, value in found.items() if is_possible(kind, value)}
    return Facts(case_c=sound.get("case_c"), current_ma=sound.get("current_ma"))
