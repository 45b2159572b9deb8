"""The two color methods that rest on a straight line: differential chromaticity analysis and the emergent stage."""

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.fitting.color.path import ColorFit, ColorReadings, life_h, term
from dst.fitting.goodness import goodness

_FEWEST = 3  # two points would fit any line exactly


def _line(hours: Array, values: Array) -> tuple[Array, Array, Array]:
    """For each column, the slope, the line's value at the last time, and the line at every time."""
    centered_h = hours - hours.mean()
    slope = centered_h @ values / (centered_h @ centered_h)
    fitted = values.mean(axis=0) + np.outer(centered_h, slope)
    return slope, fitted[-1], fitted


def fit_dca(readings: ColorReadings) -> ColorFit:
    """Differential chromaticity analysis (Bretschneider, "Mathematical Translation").

    Each rate (δ(t) - δ(t - Δt)) / Δt belongs to the end t of its interval. Those from 2,000 h on are fitted by a·t + b,
    and the last reading is carried forward by δ(t + Δt) = δ(t) + (a·t + b)·Δt, with Δt the test's median interval.
    The terms are that recursion summed, and `goodness` is that of the rates.
    """
    start_h = catalog.value("color_fit.dca_start_h")
    hours, interval_h = readings.hours[1:], np.diff(readings.hours)
    used = hours >= start_h
    if used.sum() < _FEWEST:
        why = f"DCA needs {_FEWEST} readings from {start_h:,.0f} h on, and the test has {used.sum()}."
        return ColorFit.unusable("dca", readings, why)
    rates = (np.diff(readings.shift, axis=0) / interval_h[:, None])[used]
    slope, last_rate, fitted = _line(hours[used], rates)
    step_h = np.median(interval_h[used])
    terms = (
        *readings.as_terms(),
        term("linear", last_rate - slope * step_h / 2, start_h=readings.test_h),
        term("quadratic", slope / 2, start_h=readings.test_h),
    )
    note = f"Carries on the trend in the speed of the shift over {used.sum()} readings. It never levels off."
    if not readings.direction_known:
        note += " DCA is meant for u′ and v′; on Δu′v′ alone it cannot see a turn coming."
    return ColorFit(
        method="dca",
        life_h=life_h(readings, terms),
        terms=terms,
        goodness=goodness(rates, fitted),
        note=note,
        from_h=float(hours[used][0]),
    )


def fit_emergent_line(readings: ColorReadings, start_h: float | None) -> ColorFit:
    """A straight line through the readings from `start_h` on, and at least the last three (RTI 2017, section 4.A.5)."""
    if start_h is None or len(readings.hours) <= _FEWEST:
        return ColorFit.unusable("line", readings, "No emergent stage has appeared to draw a line through.")
    used = readings.hours >= min(start_h, readings.hours[-_FEWEST])
    hours, shift = readings.hours[used], readings.shift[used]
    slope, last, fitted = _line(hours, shift)
    terms = (
        *readings.as_terms(),
        term("linear", last - shift[-1], start_h=readings.test_h, end_h=readings.test_h + 1),  # steps onto the line
        term("linear", slope, start_h=readings.test_h),
    )
    note = f"Carries on the mean speed of the {len(hours)} readings from {hours[0]:,.0f} h on."
    return ColorFit(
        method="line",
        life_h=life_h(readings, terms),
        terms=terms,
        goodness=goodness(shift, fitted),
        note=note,
        from_h=float(hours[0]),
    )
