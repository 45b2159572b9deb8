"""The released way to find a table's columns, by aliases. The readers use `dst.readers.table.open_ledger`."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from dst.errors import InputError
from dst.readers.quantities import Cell, as_text, header_words
from dst.readers.quantities.headers import Aliases, alias_lookup, match_row
from dst.readers.table.columns import HEADER_SEARCH_ROWS, Columns, columns_under, has_number, is_comment
from dst.readers.table.grid import Table, filled

#: For each key, a pattern to search for in a header's words, which are in lower case and parted by single spaces.
Hints: TypeAlias = Mapping[str, re.Pattern[str]]

_MOST_HINTED_WORDS = 8  # more make a sentence


def hinted(row: Sequence[Cell], lookup: Mapping[str, tuple[str, int]], hints: Hints) -> dict[str, list[int]]:
    """The positions that each hint finds, among the headers that are no alias. The first hint to find one takes it."""
    found: dict[str, list[int]] = {}
    for position, cell in enumerate(row):
        words = header_words(cell)
        key = next((key for key, hint in hints.items() if hint.search(" ".join(words))), None)
        if key and len(words) <= _MOST_HINTED_WORDS and not match_row([cell], lookup):
            found.setdefault(key, []).append(position)
    return found


def find_columns(
    tables: Table | Sequence[Table], aliases: Aliases, required: Sequence[str] = (), hints: Hints | None = None
) -> Columns:
    """The columns under the row that matches most of `aliases`, in the first table that matches as many.

    `aliases` maps each key to other names for it. Title rows above the header, a row of units under it, repeats of
    it, comment lines and closing notes are left out of the data. Raises InputError when a `required` key has no
    column, when two columns have the same name for one key, and when there are no data rows.
    """
    tables = [tables] if isinstance(tables, Table) else tables
    lookup = alias_lookup(aliases)
    best: tuple[tuple[int, int, bool, bool], Table, int, dict[str, list[int]]] | None = None
    for table in tables:
        for at, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
            found = match_row(row, lookup)
            over_data = any(has_number(below) for below in table.rows[at + 1 : at + 2]) and not has_number(row)
            over_data = over_data and (len(row) > 1 or len(table.rows[at + 1]) == 1)  # or else it is a title
            if hints and (over_data or len(filled(row)) > 1) and not has_number(row) and not is_comment(row):
                found |= hinted(row, lookup, {key: hint for key, hint in hints.items() if key not in found})
            score = (sum(key in found for key in required), len(found), over_data, len(row) > 1)
            if found and (best is None or score > best[0]):
                best = (score, table, at, found)
    missing = [key for key in required or list(aliases)[:1] if best is None or (required and key not in best[3])]
    if best is None or missing:
        table, at = (best[1], best[2]) if best else (tables[0], 0)
        seen = ", ".join(f'"{as_text(cell)[:30]}"' for cell in table.rows[at][:10] if cell != "")
        names = " or ".join(f'"{name}"' for name in list(dict.fromkeys([missing[0], *aliases[missing[0]]]))[:4])
        raise InputError(
            f"{table.place(at)}: no column is headed {names}; this row has {seen}. Add or rename a header."
        )
    return columns_under(*best[1:])
