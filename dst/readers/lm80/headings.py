"""The lines around a table that may name its quantity."""

import re
from collections.abc import Sequence

from dst.readers.lm80.facts import Row
from dst.readers.lm80.labels import FLUX, USED, quantities
from dst.readers.lm80.series import Account
from dst.readers.lm80.wide_header import is_column_header
from dst.readers.quantities import to_number
from dst.readers.table import Table
from dst.readers.table.columns import row_text
from dst.readers.table.grid import filled

_ABOUT_THE_REPORT = re.compile(r"report|\bies|\blm-?8[04]|\btm-?2[18]|method|measuring|figure|\bfig\b", re.IGNORECASE)


def headings(lead: Sequence[Row]) -> list[str]:
    """The lines above a table that name a quantity, the nearest first and the report's own title last."""
    lines = [text for row in lead[:-40:-1] if quantities(text := row_text(row)) and _could_head(row)]
    return sorted(lines, key=lambda line: bool(_ABOUT_THE_REPORT.search(line)) and quantities(line) == (FLUX,))


def _could_head(row: Row) -> bool:
    """A header of columns heads no table, and nor does a rating such as "CCT (K) | 3000"."""
    cells = filled(row)
    is_rating = len(cells) == 2 and to_number(cells[1]) is not None and not set(quantities(cells[0])) & set(USED)
    return not is_rating and not is_column_header(row)


def page_labels(table: Table) -> list[str]:
    """The page headers that may name a table's quantity. Every report's title speaks of flux, but not with its unit."""
    return [line for line in table.page_headers if quantities(line) != (FLUX,) or re.search(r"%|[(\[]lm", line)]


def last_resort(account: Account) -> list[str]:
    """A label for numbers that nothing names, where the user has said how flux is given."""
    return ["flux or its loss"] if account.assume_flux else []
