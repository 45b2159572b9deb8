"""Where a walk down a table has got to: the text since the last reading, and the condition in force."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import PurePath

from dst.errors import InputError
from dst.readers.lm80.facts import SAME_LEVEL_C, Facts, Row, carried, listed, rivals, stated
from dst.readers.lm80.rescue import TimeHeader
from dst.readers.lm80.series import Account, Series, reading
from dst.readers.quantities import Cell
from dst.readers.table.grid import Table

HEADER_LINES = 3  #: that may stand between a header and its first row of numbers


@lru_cache(maxsize=64)  # each row is asked about several times as the walk passes it
def _numbers(row: tuple[Cell, ...], decimal: str) -> int:
    return len(row) - [reading(cell, decimal) for cell in row].count(None)


class Walk:
    """One pass down a table."""

    def __init__(
        self, table: Table, account: Account, panel: Facts | None = None, time_header: TimeHeader | None = None
    ) -> None:
        self.table, self.account = table, account
        self.time_header = time_header  #: where the table's own words do not show its column of times
        self.rows: list[Row] = list(table.rows)
        self.decimal = table.likely_decimal
        self.is_pdf = table.is_pdf
        self.found: list[Series] = []
        self.lead: list[Row] = []  #: the rows since the last reading
        self.unread: list[int] = []  #: rows of numbers that belong to no table of readings
        self.after_tables: list[int] = []  #: the row that follows each table
        self.last_tall: tuple[int, list[Row]] = (-1, [])  #: where the last tall table ended, and its headings
        self.facts = Facts()
        self._listed: dict[str, Facts] = {}
        self._named = (
            (panel or Facts())
            .over(stated([[table.sheet]]))
            .over(replace(stated([[PurePath(table.file).stem]]), units=None, failures=None))
        )

    def row(self, at: int) -> Row:
        """The row, which is empty beyond either end of the table."""
        return self.rows[at] if 0 <= at < len(self.rows) else ()

    def numbers(self, row: Row) -> int:
        """How many cells hold a number."""
        return _numbers(tuple(row), self.decimal)

    def condition(self, lead: list[Row]) -> Facts:
        """The condition after these headings. A side panel and the names of the sheet and the file fill its gaps."""
        return self._after(lead).over(self._named)

    def enter(self, lead: list[Row]) -> Facts:
        """`condition`, which then stays in force."""
        self._listed |= listed(lead)
        self.facts = self._after(lead)
        for kind, value, line in () if self.is_pdf else rivals(lead, self.facts):
            self.account.doubted[kind, value] = line[:80]
        return self.facts.over(self._named)

    def _as_listed(self, series: Series) -> Facts:
        """The condition of a series whose row may give only the name of its data set."""
        facts, known = series.facts, self._listed.get(series.facts.group or "")
        if known and (facts.case_c is None or (series.summary and facts.case_c == self.facts.case_c)):
            return known.over(facts) if series.summary else facts.over(known)
        return facts

    def add(self, found: list[Series]) -> None:
        """Keep the series of the table that was just read."""
        self.found += [replace(series, facts=self._as_listed(series)) for series in found]

    def _after(self, lead: list[Row]) -> Facts:
        new = stated(lead)
        known = self._listed.get(new.group or "", Facts())
        if new.case_c is None or abs(new.case_c - (known.case_c or 0)) <= SAME_LEVEL_C:
            new = new.over(known)
        return carried(new, self.facts)

    @contextmanager
    def reading_block(self) -> Iterator[None]:
        """One odd table among the many in a PDF, which the user cannot mend, must not cost the rest."""
        try:
            yield
        except InputError as problem:
            if not self.is_pdf:
                raise
            self.account.warn(f"A table was left out. {problem}")
