"""The course of a material's aging in time: its law, and its speed at each stress."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.errors import InputError
from dst.fitting import separable
from dst.measurements.optical import Exposure
from dst.models import acceleration, optics

Law = Literal["linear", "logistic"]
ACTIVATION_RANGE = ((0.0, 3.0),)
_LOGISTIC_RANGE = ((-0.7, 3.7), (0.0, 12.0))  # ln(k × test length), ln C
_STEP = 1e-5  # for derivatives


def slower(exposure: Exposure, reference: Exposure, activation_ev: Values) -> Values:
    """How many times longer aging takes in `exposure` than in `reference`."""
    dry_pct = catalog.value("optics.dry_limit_pct")
    own_pct, reference_pct = (max(each.humidity_pct or 0.0, dry_pct) for each in (exposure, reference))
    by_humidity = acceleration.peck(own_pct, reference_pct, catalog.value("optics.humidity_exponent"))
    phi_k = activation_ev / catalog.value("physics.boltzmann_ev_per_k")
    return by_humidity * acceleration.arrhenius(exposure.temperature_c or 0.0, reference.temperature_c or 0.0, phi_k)


@dataclass(frozen=True, eq=False)
class Course:
    """A time law set against the tests. Its parameters are Ea if temperatures differ, then those of a logistic."""

    exposures: tuple[Exposure, ...]
    reference: Exposure
    law: Law
    level: Array  #: each spectrum's loss as one number, since its wavelengths share their errors

    @property
    def has_activation(self) -> bool:
        return len({exposure.temperature_c for exposure in self.exposures}) > 1

    @property
    def bounds(self) -> tuple[Array, Array]:
        ranges: list[tuple[float, float]] = []
        if self.has_activation:
            ranges += ACTIVATION_RANGE
        if self.law == "logistic":
            ranges += _LOGISTIC_RANGE
        low, high = np.reshape(ranges, (-1, 2)).T
        return low, high

    @property
    def freedom(self) -> int:
        return len(self.level) - len(self.exposures) - 1 - len(self.bounds[0])

    def progress(self, trials: Array, hours: Array, exposure: Exposure) -> Array:
        """Shaped (trials, hours), and 1 at the end of the reference test."""
        activation_ev = trials[:, :1] if self.has_activation else np.zeros((len(trials), 1))
        share = hours / slower(exposure, self.reference, activation_ev) / self.reference.hours[-1]
        if self.law == "linear":
            return share
        return optics.incubated_progress(share, 1.0, np.exp(trials[:, -1:]), np.exp(trials[:, -2:-1]))  # type: ignore[arg-type]

    def shapes(self, trials: Array) -> Array:
        """The progress at every reading, less each test's mean: the reading at 0 h is as uncertain as the rest."""
        each = (self.progress(trials, exposure.hours, exposure) for exposure in self.exposures)
        return np.concatenate([values - values.mean(axis=1, keepdims=True) for values in each], axis=1)[:, None]

    def residuals(self, trials: Array) -> Array:
        return separable.solve_amplitudes(self.shapes(trials), self.level[:, None], 1e-12)[1][..., 0]

    @cached_property
    def best(self) -> Array:
        if not len(self.bounds[0]):
            return np.empty(0)
        return separable.refine(self.residuals, separable.best_of_box(self.residuals, *self.bounds), *self.bounds)

    @cached_property
    def sse(self) -> float:
        return separable.cost(self.residuals, self.best[None]).item()

    @property
    def variance(self) -> float:
        return max(self.sse / max(self.freedom, 1), catalog.value("material_fit.noise") ** 2)

    @property
    def leverage(self) -> float:
        """The variance of a loss over that of a reading, allowing for the course being fitted too."""
        steps = _STEP * np.eye(len(self.best))
        shape, *moved = self.shapes(np.vstack([self.best, self.best + steps]))[:, 0]
        if moved:
            slopes = (np.array(moved) - shape).T / _STEP
            shape = shape - slopes @ np.linalg.lstsq(slopes, shape, rcond=1e-3)[0]
        return 1 / max(float(shape @ shape), 1e-12)


def chosen(line: Course, law: Law | None) -> Course:
    """The course under `law`; for None, the logistic only where an F test at 5 % prefers it to `line`."""
    from scipy.special import fdtri

    if law not in (None, "linear", "logistic"):
        raise InputError(f'The law of aging must be "linear" or "logistic", not "{law}".')
    curve = replace(line, law="logistic")
    if law == "logistic":
        if curve.freedom < 1:
            raise InputError(
                f"A logistic needs {1 - curve.freedom} more aged readings than this. Use the straight line."
            )
        return curve
    if law == "linear" or curve.freedom < 1:
        return line
    return curve if (line.sse - curve.sse) / 2 > fdtri(2, curve.freedom, 0.95) * curve.variance else line
