"""An LED's test conditions as arrays, whether they were fitted from a report or quoted by a data sheet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.design import Led, MeasuredLed, Quoted
from dst.design.measured import REACHED_LEVELS_PCT

_NOT_REACHED = (0.0,) * len(REACHED_LEVELS_PCT)


@dataclass(frozen=True, eq=False)
class LedTests:
    """Flux = B·exp(-αt) at each test condition."""

    method: str  #: a `MeasuredLed.method`, or `quoted`
    case_c: Array | None  #: None where the decay does not follow it
    current_ma: Array | None
    per_package: bool  #: otherwise the currents are in the unit of `led.current_ma`
    alpha_per_h: Array
    B: Array
    test_h: Array
    cap_h: Array
    unit_sd_per_h: Array
    fit_sd_per_h: Array
    means_only: bool  #: the spread between units is not known for every condition
    is_bound: Array  #: 1 where the LED is only known to be at least this good
    reached_h: Array  #: a column for each of `REACHED_LEVELS_PCT`; 0 where the readings did not get there
    window_h: Array


def led_tests(led: Led) -> LedTests | None:
    """The LED's own evidence, if it has any."""
    if led.measured:
        return _measured(led.measured)
    return _quoted(led.quoted) if led.quoted else None


def _measured(led: MeasuredLed) -> LedTests:
    def each(name: str) -> Array:
        return np.array([getattr(condition, name) or 0.0 for condition in led.conditions], dtype=float)

    def stated(name: str) -> Array | None:
        return each(name) if led.scope == "led" and getattr(led.conditions[0], name) is not None else None

    return LedTests(
        method=led.method,
        case_c=stated("case_c"),
        current_ma=stated("current_ma"),
        per_package=led.per_package,
        alpha_per_h=each("alpha_per_h"),
        B=each("B"),
        test_h=each("test_h"),
        cap_h=each("cap_h"),
        unit_sd_per_h=each("unit_sd_per_h"),
        fit_sd_per_h=each("fit_sd_per_h"),
        means_only=any(condition.unit_sd_per_h is None for condition in led.conditions),
        is_bound=np.zeros(len(led.conditions)),
        reached_h=np.array([(*c.reached_h, *_NOT_REACHED[len(c.reached_h) :]) for c in led.conditions]),
        window_h=each("window_h"),
    )


def _quoted(quotes: Sequence[Quoted]) -> LedTests:
    def condition(quote: Quoted) -> tuple[float, float]:
        return quote.case_c, quote.current_ma or 0.0

    groups = {at: list(group) for at, group in groupby(sorted(quotes, key=condition), condition)}
    case_c, current_ma = np.array(list(groups)).T
    alpha_per_h, b = np.array([_curve_through(group) for group in groups.values()]).T
    multiple = catalog.value("led.quoted_cap_multiple")
    test_h = np.array([_test_h(group, multiple) for group in groups.values()])
    return LedTests(
        method="quoted",
        case_c=case_c,
        current_ma=None if quotes[0].current_ma is None else current_ma,
        per_package=True,
        alpha_per_h=alpha_per_h,
        B=b,
        test_h=test_h,
        cap_h=multiple * test_h,
        unit_sd_per_h=np.zeros(len(groups)),
        fit_sd_per_h=np.zeros(len(groups)),
        means_only=True,
        is_bound=np.array([all(quote.more_than for quote in group) for group in groups.values()], dtype=float),
        reached_h=np.array([_NOT_REACHED] * len(groups)),
        window_h=np.zeros(len(groups)),
    )


def _test_h(quotes: Sequence[Quoted], multiple: float) -> float:
    """As stated, or else the shortest test that lets TM-21 report these hours, but no longer than a usual one."""
    stated_h = [quote.test_h for quote in quotes if quote.test_h]
    unstated_h = min(max(quote.hours for quote in quotes), catalog.value("led.evidence_h")) / multiple
    return max(stated_h, default=unstated_h)


def _curve_through(quotes: Sequence[Quoted]) -> tuple[float, float]:
    """α and B of one condition. One level gives B = 1; bounds alone give the fastest decay that keeps them all."""
    exact = [quote for quote in quotes if not quote.more_than]
    if not exact:
        return min(-math.log(quote.lumen_pct / 100) / quote.hours for quote in quotes), 1.0
    alpha_per_h, b = _line(exact)
    broken = [q for q in quotes if q.more_than and b * math.exp(-alpha_per_h * q.hours) < q.lumen_pct / 100]
    return _line([*exact, max(broken, key=lambda quote: quote.hours)]) if broken else (alpha_per_h, b)


def _line(quotes: Sequence[Quoted]) -> tuple[float, float]:
    hours, losses = np.array([(quote.hours, -math.log(quote.lumen_pct / 100)) for quote in quotes]).T
    if np.ptp(losses) > 0:
        hours_per_loss, hours_at_none = np.polyfit(losses, hours, 1)
        if hours_per_loss > abs(hours_at_none):  # B within a factor of e, as no real curve is otherwise
            return 1 / hours_per_loss, math.exp(hours_at_none / hours_per_loss)
    return float((losses / hours).max()), 1.0
