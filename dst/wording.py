"""Numbers as people read them: with units, and rounded to what is known."""

import math
from collections.abc import Sequence


def significant(value: float, digits: int = 2) -> float:
    """`value` rounded to `digits` significant figures."""
    if value == 0 or not math.isfinite(value):
        return value
    return round(value, digits - 1 - math.floor(math.log10(abs(value))))


def hours(value: float | None, digits: int = 2, never: str = "not reached") -> str:
    """A projected life, such as '48,000 h'. Projections are good to two figures at best."""
    return never if value is None else f"{significant(value, digits):,.0f} h"


def years(life_h: float, hours_per_year: float) -> str:
    """A life in calendar terms, such as '11 years at 12 h a day'."""
    count = significant(life_h / hours_per_year)
    return f"{count:,g} {'year' if count == 1 else 'years'} at {significant(hours_per_year / 365):g} h a day"


def percent(fraction: float, decimals: int = 0) -> str:
    """A fraction as a percentage, such as '92 %'."""
    return f"{100 * fraction:.{decimals}f} %"


def listing(items: Sequence[str]) -> str:
    """'a', 'a and b', 'a, b and c'."""
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def amount(value: float, unit: str, digits: int = 2) -> str:
    """A quantity that rests on typical figures, such as '3,500 lm'."""
    return f"{significant(value, digits):,.10g} {unit}"


def stated(*quantities: tuple[float | None, str]) -> str:
    """Those of the values that are known, with their units, such as '85 °C, 700 mA'; empty when none is."""
    return ", ".join(f"{round(value, 2):g} {unit}" for value, unit in quantities if value is not None)


def share(fraction: float) -> str:
    """A share of luminaires, to a tenth of a point when it is small: '0.4 %', '12 %'."""
    return "under 0.1 %" if 0 < fraction < 0.0005 else percent(fraction, 1 if 0 < fraction < 0.0295 else 0)


def decay_rate(per_h: float) -> str:
    """A rate of lumen loss as the trade gives it, such as '0.2 % per 1,000 h'."""
    return f"{significant(1e5 * per_h):.10g} % per 1,000 h"
