"""The one home of what a header or a cell means. The words, in every language, are data: `words/` and `units.toml`."""

from dst.readers.quantities.cells import Cell, as_text, clean, is_missing, split_unit, to_number
from dst.readers.quantities.dates import DATE_ORDERS, date_orders, is_date, month_named, to_date
from dst.readers.quantities.headers import header_words
from dst.readers.quantities.units import (
    HOURS_PER,
    MILLIAMPERES_PER,
    TEMPERATURE_UNITS,
    duration_h,
    hours_per,
    multiplier,
    spellings,
    to_celsius,
    unit_in,
    unit_named,
    unit_pattern,
)
from dst.readers.quantities.vocabulary import is_only, plain_words, says, without

__all__ = [
    "DATE_ORDERS",
    "HOURS_PER",
    "MILLIAMPERES_PER",
    "TEMPERATURE_UNITS",
    "Cell",
    "as_text",
    "clean",
    "date_orders",
    "duration_h",
    "header_words",
    "hours_per",
    "is_date",
    "is_missing",
    "is_only",
    "month_named",
    "multiplier",
    "plain_words",
    "says",
    "spellings",
    "split_unit",
    "to_celsius",
    "to_date",
    "to_number",
    "unit_in",
    "unit_named",
    "unit_pattern",
    "without",
]  # fmt: skip
