"""Months and quarters as people head them: "Jul", "Jul-24", "2024-07", "07/2024", "2024年7月" and "Q3 2024"."""

import re
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from dst.readers.quantities import Cell, as_text, month_named, to_date

_YEAR = r"(?:19|20)\d\d"
_NUMBERED = (
    re.compile(rf"(?P<year>{_YEAR}) ?[-/年년m] ?(?P<month>\d\d?) ?[月월]?"),
    re.compile(rf"(?P<month>\d\d?) ?[-/] ?(?P<year>{_YEAR})"),
    re.compile(rf"(?P<month>\d\d)\.(?P<year>{_YEAR})"),
    re.compile(r"(?P<year>20[0-3]\d)\.(?P<month>\d\d)"),
    re.compile(r"(?P<month>\d\d?) ?[月월](?P<year>)"),
)
_NAMED = (
    re.compile(rf"(?P<month>[^\W\d]+)[-/.,' ]*(?P<year>{_YEAR}|\d\d|)"),
    re.compile(rf"(?P<year>{_YEAR}|\d\d)[-/. ]+(?P<month>[^\W\d]+)"),
)
_QUARTERS = (
    re.compile(rf"q(?P<quarter>[1-4])[-/' ]*(?P<year>{_YEAR}|\d\d|)"),
    re.compile(rf"(?P<year>{_YEAR})[-/ ]*q(?P<quarter>[1-4])"),
)


@dataclass(frozen=True)
class Period:
    """A month, or the first month of a quarter."""

    year: int | None
    month: int  #: from 1


@lru_cache(maxsize=4096)
def read_period(cell: Cell) -> Period | None:
    """The month or the quarter that a cell names.

    >>> read_period("Juli 2024"), read_period("Q2")
    (Period(year=2024, month=7), Period(year=None, month=4))
    """
    text = as_text(cell).lower()[:30]
    for pattern in (*_QUARTERS, *_NUMBERED, *_NAMED):
        if match := pattern.fullmatch(text):
            if pattern in _QUARTERS:
                month: int | None = 3 * int(match["quarter"]) - 2
            else:
                month = int(match["month"]) if pattern in _NUMBERED else month_named(match["month"])
            if month and month <= 12:
                return Period(year=_year(match["year"]), month=month)
    return None


def _year(digits: str) -> int | None:
    if not digits:
        return None
    return int(digits) if len(digits) == 4 else 2000 + int(digits)


def month_start(cell: Cell) -> datetime | None:
    """The first day of a month or a quarter that is given with its year."""
    period = read_period(cell)
    return datetime(period.year, period.month, 1) if period and period.year else None


def compact_date(cell: Cell) -> datetime | None:
    """A date that is written without separators, as 20240331."""
    match = re.fullmatch(rf"({_YEAR})(\d\d)(\d\d)", as_text(cell))
    return to_date("-".join(match.groups())) if match else None
