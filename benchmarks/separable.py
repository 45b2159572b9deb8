"""`dst.fitting.separable.refine` against scipy's `least_squares`, on the searches of the example color report.

python -m benchmarks.separable
"""

import time
from unittest import mock

import numpy as np
from scipy.optimize import least_squares

from dst import assets
from dst.fitting import separable
from dst.fitting.color.kinetic import fit_curve
from dst.fitting.color.path import ColorReadings
from dst.readers.lm80 import load_lm80

_SIZE = 1e4  # brings color shifts near 1, where scipy's tolerances are meant to work


def with_scipy(residuals, starts, low, high, **options):
    """The best of scipy's trust-region fits, one from each start."""
    fits = [
        least_squares(lambda x: _SIZE * residuals(x[None])[0], start, bounds=(low, high), **options)
        for start in np.clip(starts, low, high)
    ]
    return min(fits, key=lambda fit: fit.cost).x


def searches():
    """The arguments of every search that the kinetic fits make."""
    with mock.patch.object(separable, "refine", wraps=separable.refine) as refine:
        for condition in load_lm80(assets.EXAMPLE_DATA / "simulated_color_lm80.csv").conditions:
            fit_curve(ColorReadings.of(condition))
    return [call.args for call in refine.call_args_list]


def main():
    problems, solvers = (
        searches(),
        {
            "ours": separable.refine,
            "scipy": with_scipy,
            "scipy, stopping as early as ours": lambda *problem: with_scipy(*problem, ftol=1e-3),
        },
    )
    ours = None
    for name, solve in solvers.items():
        started = time.process_time()
        costs = np.array([separable.cost(problem[0], solve(*problem)[None]).item() for problem in problems])
        seconds, ours = time.process_time() - started, costs if ours is None else ours
        better, worse = (np.count_nonzero(side) for side in (costs < 0.99 * ours, costs > 1.01 * ours))
        print(f"{name}: {seconds:.2f} s of CPU for {len(costs)} searches; {better} fit over 1 % better, {worse} worse")


if __name__ == "__main__":
    main()
