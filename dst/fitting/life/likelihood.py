"""The Weibull regression by maximum likelihood, for exact, censored and interval data.

With z = β·ln t - γ·x the cumulative hazard is H = exp(z). A unit that still runs adds -H to the log-likelihood, an
exact failure adds ln β + z - H - ln t, and a failure between two inspections adds ln(exp(-H₁) - exp(-H₂)). The sum is
concave in (γ, β), so it has one maximum, and these parameters stay well scaled even where early failures put the
scale η at 10²⁰ h. The tests compare the result with lifelines and scipy.stats, which take seconds to import.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from dst.arrays import Array
from dst.measurements.life import LifeData

SHAPE_RANGE = (0.1, 50.0)  #: what a design can hold
_FLATTEST_SHAPE = 0.02  # below this the share failed does not rise with age at all
_LARGEST_VARIANCE = 100.0  # of a logarithm: a flat likelihood
_NARROWEST_INTERVAL = 1e-5  # as a share of the age; a narrower one is an exact time
_LOG_HAZARD_RANGE = (-300.0, 60.0)


@dataclass(frozen=True, eq=False)
class Maximum:
    """ln η = intercept + slopes·x. `parameters` holds the intercept, the slopes and ln β, in that order."""

    parameters: Array
    covariance: Array
    log_likelihood: float


def shows_shape(data: LifeData) -> bool:
    """False with under two failures, or when one moment could hold every failure, which makes the best shape infinite."""
    return data.failures >= 2 and bool(data.start_h.max() > data.end_h.min())


class _Likelihood:
    """The negative log-likelihood for each failure, and its derivatives, in (γ, ln β)."""

    def __init__(self, data: LifeData, terms: Array, unit_h: float) -> None:
        self.exact = data.start_h >= data.end_h * (1 - _NARROWEST_INTERVAL)
        self.between = data.failed & ~self.exact
        self.has_start = data.start_h > 0
        self.weight = data.count / data.failures
        # Each row times (γ, β) is its z, at the start and at the end of its interval.
        self.at_start = np.column_stack([-terms, np.log(np.where(self.has_start, data.start_h / unit_h, 1.0))])
        self.at_end = np.column_stack([-terms, np.log(data.last_h / unit_h)])

    def evaluate(self, point: Array) -> tuple[float, Array, Array]:
        shape = np.exp(np.clip(point[-1], -12, 12))
        linear = np.append(point[:-1], shape)
        z = np.clip(self.at_start @ linear, *_LOG_HAZARD_RANGE)
        first = np.where(self.has_start, np.exp(z), 0.0)
        last = np.where(self.between, np.exp(np.clip(self.at_end @ linear, *_LOG_HAZARD_RANGE)), 0.0)
        rise = np.clip(np.where(self.between, last - first, 1.0), 1e-140, 600.0)
        odds = np.where(self.between, 1 / np.expm1(rise), 0.0)
        bend = odds * (1 + odds)

        each = -first + np.where(self.exact, z + np.log(shape), np.where(self.between, np.log(-np.expm1(-rise)), 0.0))
        exact_weight = self.weight[self.exact].sum()
        gradient = (self.weight * (self.exact - first * (1 + odds))) @ self.at_start
        gradient += (self.weight * last * odds) @ self.at_end
        gradient[-1] += exact_weight / shape
        mixed = self._outer(self.at_start, first * last * bend, self.at_end)
        hessian = mixed + mixed.T
        hessian -= self._outer(self.at_start, first * (1 + odds) + first**2 * bend, self.at_start)
        hessian += self._outer(self.at_end, last * odds - last**2 * bend, self.at_end)
        hessian[-1, -1] -= exact_weight / shape**2

        to_log_shape = np.append(np.ones(len(point) - 1), shape)
        gradient, hessian = gradient * to_log_shape, hessian * np.outer(to_log_shape, to_log_shape)
        hessian[-1, -1] += gradient[-1]
        return -float(self.weight @ each), -gradient, -hessian

    def _outer(self, left: Array, factor: Array, right: Array) -> Array:
        return (left.T * self.weight * factor) @ right


@dataclass(frozen=True, eq=False)
class _Search:
    """Where the optimizer ended, in times divided by `unit_h`."""

    point: Array  #: γ and ln β
    information: Array
    log_likelihood: float
    unit_h: float
    converged: bool

    @property
    def shape(self) -> float:
        return float(np.exp(self.point[-1]))


def _search(data: LifeData, covariates: Array) -> _Search:
    from scipy.optimize import minimize

    unit_h = float(np.exp(np.average(np.log(data.end_h[data.failed]), weights=data.count[data.failed])))
    likelihood = _Likelihood(data, np.column_stack([np.ones(len(data.count)), covariates]), unit_h)
    start = np.zeros(covariates.shape[1] + 2)  # the best constant failure rate
    start[0] = np.log(np.sum(data.count * data.last_h / unit_h) / data.failures)
    # The optimizer asks for the value and for the curvature at each point in turn, and one evaluation gives both.
    evaluate = lru_cache(maxsize=2)(lambda *point: likelihood.evaluate(np.array(point)))
    found = minimize(
        lambda point: evaluate(*point)[:2],
        start,
        method="trust-exact",
        jac=True,
        hess=lambda point: evaluate(*point)[2],
        options={"gtol": 1e-8, "maxiter": 200},
    )
    return _Search(
        point=found.x,
        information=data.failures * evaluate(*found.x)[2],
        log_likelihood=-data.failures * found.fun - float((data.count * np.log(data.last_h))[likelihood.exact].sum()),
        unit_h=unit_h,
        converged=bool(np.abs(found.jac).max() < 1e-4),
    )


def maximize(data: LifeData, covariates: Array) -> Maximum | None:
    """The Weibull regression on `covariates`, shaped (rows, terms). None when the data does not determine it."""
    center, spread = covariates.mean(axis=0), covariates.std(axis=0)
    if not data.failures or not spread.all():
        return None
    found = _search(data, (covariates - center) / spread)
    if not (found.converged and _FLATTEST_SHAPE <= found.shape <= SHAPE_RANGE[1]):
        return None
    # γ is β times the terms of ln η. Below a shape of 1 it is γ that the data fixes, and above it ln η.
    scaled = np.append(found.point[:-1] / found.shape, found.point[-1])
    to_gamma = np.diag([*[found.shape] * (len(scaled) - 1), 1.0])
    to_gamma[:-1, -1] = found.point[:-1]
    information = to_gamma.T @ found.information @ to_gamma
    if max(np.linalg.eigvalsh(each)[0] for each in (information, found.information)) < 1 / _LARGEST_VARIANCE:
        return None
    back = np.diag([1.0, *(1 / spread), 1.0])
    back[0, 1:-1] = -center / spread
    parameters = back @ scaled
    parameters[0] += np.log(found.unit_h)
    covariance = back @ np.linalg.inv(information) @ back.T
    return Maximum(
        parameters=parameters, covariance=(covariance + covariance.T) / 2, log_likelihood=found.log_likelihood
    )


def ignores_age(data: LifeData) -> bool:
    """Whether older units have failed no more often than younger ones, which makes the best shape 0."""
    return shows_shape(data) and _search(data, np.empty((len(data.count), 0))).shape < _FLATTEST_SHAPE


def expected_failures(data: LifeData, shape: float, log_scale: Array | float) -> Array:
    """For each row, the hazard that its units have borne. Over all rows of a fit it adds up to the failures seen."""
    with np.errstate(divide="ignore"):
        first, last = (
            np.exp(np.clip(shape * (np.log(hours) - log_scale), *_LOG_HAZARD_RANGE))
            for hours in (data.start_h, data.last_h)
        )
    rise = np.clip(last - first, 1e-12, 600.0)
    return data.count * (first + 1 - rise / np.expm1(rise))
