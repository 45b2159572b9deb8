"""A driver's life against its case temperature, as points read off the curve in its data sheet."""

import re

from dst.errors import InputError
from dst.readers.quantities import clean, unit_in
from dst.readers.quoted.tables import Line
from dst.readers.quoted.tokens import Token, from_fahrenheit, tokenize

_HOTTEST_C = 200
_SHORTEST_H = 1000
#: Where "70,100000" and "70 100000" divide, which "70,000" and "100 000" do not.
_BETWEEN = re.compile(r"(?<=\d)[,;\s]+(?=\d{4}|\d{1,3}[,.' ]\d{3}(?!\d))|(?<=\d{4}),")
_LONG_DECIMALS = re.compile(r"(?<=\d\.\d\d)\d{2,}")  # as a curve digitizer writes them


def read_life_curve(text: str) -> list[tuple[float, float]]:
    """Pairs of case temperature (°C) and rated hours, from one point a line in either order. Headings are skipped.

    >>> read_life_curve("70 °C 100,000 h\\n50,000 h at 80 °C")
    [(70.0, 100000.0), (80.0, 50000.0)]
    """
    points: list[tuple[float, float]] = []
    in_fahrenheit = False
    for number, written in enumerate(text.splitlines(), 1):
        line = Line(number, written, tokenize(_BETWEEN.sub(" | ", _LONG_DECIMALS.sub("", written))))
        values = line.values()
        if not values:
            in_fahrenheit |= "°F" in clean(written) or "(F)" in written
            if unit_in(written, "time") in ("days", "weeks", "months", "years") and "(" in written:
                raise line.error("gives the life in another unit. Convert it to operating hours.")
        cases_c = [_celsius(token, in_fahrenheit) for token in values if _is_temperature(token)]
        lives_h = [token.value for token in values if not _is_temperature(token) and token.value >= _SHORTEST_H]
        if len(cases_c) != len(lives_h) or len(values) != 2 * len(cases_c):
            raise line.error('needs a case temperature and a life in hours, as in "70 °C 100,000 h".')
        points += zip(cases_c, lives_h, strict=True)
    if not points:
        raise InputError('The curve needs at least one point, such as "70 °C 100,000 h".')
    return points


def _celsius(token: Token, in_fahrenheit: bool) -> float:
    """A bare number is in the unit that a heading has named."""
    return from_fahrenheit(token.value) if in_fahrenheit and token.kind == "number" else token.value


def _is_temperature(token: Token) -> bool:
    return token.kind == "temperature" or (token.kind == "number" and token.value <= _HOTTEST_C)
