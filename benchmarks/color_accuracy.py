"""How well the color forecast and the three published methods do, on one real test and on simulated paths.

    python -m benchmarks.color_accuracy

The forecast's constants are assumed, not fitted, but its form was chosen with the real test and these paths in view.
"""

import numpy as np

from dst.fitting.color import analyze_color
from dst.fitting.color.forecast import forecast_color
from dst.fitting.color.path import ColorReadings
from dst.measurements.lm80 import DataSet
from dst.report.blocks import Table, as_text
from tests.color_cases import REAL_2835, analyzed, condition, mode_path

MODES = ("CSM-1", "CSM-2", "CSM-3", "CSM-5")
AGES_H = ((6000, 10_000), (10_000, 20_000), (10_000, 30_000))


def toward(length):
    return lambda size, mode: lambda hours: np.outer(size * length(hours / 10_000), [0.45, 0.89])


#: From a size of 0.5 to 1.5 and a mode, to a function from hours to rows of Δu′ and Δv′.
PATHS = {
    "stays straight": toward(lambda t: 0.003 * t),
    "steepens, as a parabola": toward(lambda t: 0.003 * t**2),
    "slows, as a square root": toward(lambda t: 0.003 * np.sqrt(t)),
    "levels off": toward(lambda t: 0.003 * -np.expm1(-t / 0.3)),
    "stays flat": toward(lambda t: 0.0005 * (t > 0)),
    "burn-in, then a slow logistic": lambda size, mode: mode_path(mode, 3e-4, 0.012 * size),
    "burn-in, then a fast logistic": lambda size, mode: mode_path(mode, 6e-4, 0.012 * size),
}


def simulated(name, test_h, has_direction, count=100):
    """Seeded tests, read every 1,000 h with a scatter of 0.00005 to 0.00015, each with its true path."""
    random, hours = np.random.default_rng(0), np.arange(0.0, test_h + 1, 1000)
    for seed in range(count):
        path = PATHS[name](random.uniform(0.5, 1.5), MODES[seed % 4])
        shift = path(hours) if has_direction else np.linalg.norm(path(hours), axis=1)
        yield condition(shift, hours, random.uniform(5e-5, 1.5e-4), seed), path


def outcomes(name, test_h, at_h, has_direction, count=100):
    """A row per test: the forecast's error, whether its interval held the true shift, and its width."""
    rows = []
    for test, path in simulated(name, test_h, has_direction, count):
        shift, low, high = forecast_color(ColorReadings.of(test)).band(at_h)
        truth = np.linalg.norm(path(np.array([at_h])))
        rows.append((abs(shift - truth), low <= truth <= high, high - low))
    return np.array(rows, dtype=float)


def simulated_table():
    def cell(name, test_h, at_h):
        held = (100 * outcomes(name, test_h, at_h, direction)[:, 1].mean() for direction in (True, False))
        return "{:.0f} % / {:.0f} %".format(*held)

    rows = [(name, *(cell(name, *ages_h) for ages_h in AGES_H)) for name in PATHS]
    columns = ("Path", *(f"{test_h:,} to {at_h:,} h" for test_h, at_h in AGES_H))
    return Table("Simulated shifts inside the interval, with u′ and v′ / with Δu′v′ alone", columns, rows)


def lives_table():
    """CS7 by every method, on the simulated 10,000 h tests that reach it after their end."""
    rows, hours = [], np.arange(0, 200_000, 10.0)
    for name in (
        "stays straight",
        "steepens, as a parabola",
        "slows, as a square root",
        "burn-in, then a slow logistic",
    ):
        misses, held = [], []
        for test, path in simulated(name, 10_000, has_direction=True):
            true_h = hours[np.argmax(np.linalg.norm(path(hours), axis=1) >= 0.007)]
            if true_h > 10_000:
                result = analyzed(test).conditions[0]
                life_h, low_h, high_h = (h or np.inf for h in result.forecast.life())
                lives_h = (life_h, *(fit.life_h["CS7"] or np.inf for fit in result.fits.values()))
                misses.append(np.abs(np.array(lives_h) / true_h - 1))
                held.append(low_h <= true_h <= high_h)
        medians = (f"{100 * miss:.0f} %" if miss < np.inf else "never" for miss in np.median(misses, axis=0))
        rows.append((name, f"{100 * np.mean(held):.0f} %", *medians))
    return Table("Median error in CS7", ("Path", "Inside", "Forecast", "Kinetic fit", "DCA", "Line"), rows)


def real_table():
    rows, test = [], condition(REAL_2835, 1000.0 * np.arange(11))
    for cut_h in range(3000, 10_000, 1000):
        (result,) = analyze_color(DataSet("2835", (test,)), until_h=cut_h).conditions
        forecast = "{:.4f} ({:.4f} to {:.4f})".format(*result.forecast.band(10_000))
        others = (f"{fit.length(10_000):.4f}" if fit.terms else "no fit" for fit in result.fits.values())
        rows.append((f"{cut_h:,} h", forecast, f"{result.inside().sum()} of {result.inside().size}", *others))
    columns = ("Cut", "Forecast", "Later readings inside", "Kinetic fit", "DCA", "Line")
    return Table(f"A real 2835 LED, which read {REAL_2835[-1]:.4f} at 10,000 h", columns, rows)


if __name__ == "__main__":
    print(as_text([real_table(), simulated_table(), lives_table()]))
