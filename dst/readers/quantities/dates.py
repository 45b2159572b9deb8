"""Cells as dates, without ever guessing which number is the day and which the month."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta

from dst.readers.quantities.cells import Cell, to_number
from dst.readers.quantities.vocabulary import is_only

DAY_FIRST, MONTH_FIRST = "day first", "month first"
DATE_ORDERS = (DAY_FIRST, MONTH_FIRST)
MONTHS = ("january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december")  # fmt: skip

_EXCEL_EPOCH = datetime(1899, 12, 30)
_EXCEL_DAYS = (25_569, 73_050)  #: 1970 to 2099
_CLOCK = r"(?:[ T,]+(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?(?:z|[-+]\d\d:?\d\d)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?)[日일.]?{_CLOCK}", re.IGNORECASE)
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{{4}}|\d\d){_CLOCK}", re.IGNORECASE)
_DAY_NAME = re.compile(rf"(\d\d?)(?:st|nd|rd|th)?[-/. ]*(?:de )?([^\W\d]+)[-/., ]*(?:de )?(\d{{4}}|\d\d){_CLOCK}", re.I)
_NAME_DAY = re.compile(rf"([^\W\d]+)[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{{4}}|\d\d){_CLOCK}", re.IGNORECASE)


def month_named(word: Cell) -> int | None:
    """The month, from 1, that a word such as "Mar", "März" or "mars" names."""
    return next((number for number, month in enumerate(MONTHS, 1) if is_only(word, month)), None)


def to_date(cell: Cell, order: str | None = None, excel_numbers: bool = False) -> datetime | None:
    """The date in a cell, or None. 03/04/2024 needs an `order`, one of `DATE_ORDERS`; 23/04/2024 does not.

    With `excel_numbers`, a number such as 45008 is a day as Excel counts them.

    >>> to_date("23. März 2023").date(), to_date("03/04/2024"), to_date("03/04/2024", DAY_FIRST).month
    (datetime.date(2023, 3, 23), None, 4)
    """
    if (number := to_number(cell)) is not None:
        is_day = excel_numbers and _EXCEL_DAYS[0] <= number <= _EXCEL_DAYS[1]
        return _EXCEL_EPOCH + timedelta(days=number) if is_day else None
    if not isinstance(cell, str) or not 6 <= len(cell) <= 40:
        return None
    if match := _YEAR_FIRST.fullmatch(cell):
        return _date(match[1], int(match[2]), match[3], match)
    if match := _YEAR_LAST.fullmatch(cell):
        day_first = _date(match[4], int(match[3]), match[1], match)
        month_first = _date(match[4], int(match[1]), match[3], match)
        if order:
            return day_first if order == DAY_FIRST else month_first
        return None if day_first and month_first and day_first != month_first else day_first or month_first
    if match := _DAY_NAME.fullmatch(cell):
        return _date(match[3], month_named(match[2]), match[1], match)
    if match := _NAME_DAY.fullmatch(cell):
        return _date(match[3], month_named(match[1]), match[2], match)
    return None


def _date(year: str, month: int | None, day: str, match: re.Match[str]) -> datetime | None:
    hour, minute, second, half = match.groups()[-4:]
    hours = int(hour or 0)
    if half:
        hours = hours % 12 + (12 if half.lower() == "pm" else 0)
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    try:
        return datetime(century + int(year), month or 0, int(day), hours, int(minute or 0), int(second or 0))
    except ValueError:
        return None


def is_date(cell: Cell) -> bool:
    """Whether the cell is a date in either order of day and month."""
    return any(to_date(cell, order) for order in DATE_ORDERS)


def date_orders(cells: Iterable[Cell]) -> tuple[str, ...]:
    """The orders in which all the dates among `cells` can be read.

    One is returned where the cells prove it or the order makes no difference, both where the user must be asked, and
    none where the cells contradict each other.

    >>> date_orders(["03/04/2024", "23/04/2024"]), date_orders(["03/04/2024"])
    (('day first',), ('day first', 'month first'))
    """
    read = [pair for cell in set(cells) if any(pair := [to_date(cell, order) for order in DATE_ORDERS])]
    if all(day_first == month_first for day_first, month_first in read):
        return (DAY_FIRST,)
    return tuple(order for at, order in enumerate(DATE_ORDERS) if all(pair[at] for pair in read))
