"""The curves that the research offers beside TM-21's: stretched exponential, double model and Kalman filter."""

import math
from dataclasses import dataclass

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.errors import InputError
from dst.fitting import separable
from dst.fitting.flux_series import FluxSeries
from dst.fitting.forecast.recommended import Z_90, Interval, filter_loss, settled, times_to
from dst.models import flux_curves, kalman

_GRID = 10  # values of each searched parameter, as in RTI 2017, section 4.A.2
_LARGEST_GAIN = 50.0  # in ln(flux): keeps an extrapolated rise finite


@dataclass(frozen=True)
class StretchedFit:
    """Flux = exp(-α·t^β) (van Driel et al. 2016, eq. 1)."""

    alpha: float
    beta: float

    def flux(self, hours: Values) -> Array:
        """The curve at `hours`."""
        return flux_curves.stretched_exponential(hours, self.alpha, self.beta)


@dataclass(frozen=True)
class DoubleFit:
    """Flux = exp(-αt)·(B + λ(1 - exp(-βt))) (RTI 2017, eq. 4A.5). A negative `gain` λ is an early drop."""

    alpha_per_h: float
    B: float
    gain: float
    beta_per_h: float

    def flux(self, hours: Values) -> Array:
        """The curve at `hours`."""
        return np.maximum(flux_curves.double_model(hours, self.alpha_per_h, self.B, self.gain, self.beta_per_h), 0.0)


@dataclass(frozen=True, eq=False)
class KalmanFit:
    """The loss of light and its rate, tracked from the end of burn-in."""

    series: FluxSeries
    track: kalman.Track

    def flux(self, hours: Values) -> Array:
        """The filtered flux during the test, and its continuation at the last rate."""
        return self.band(hours)[0]

    def band(self, hours: Values) -> tuple[Array, Array, Array]:
        """The flux, and the low and high ends of the filter's own 90 % interval."""
        burn_in = -np.log(np.interp(hours, self.series.hours, self.series.mean))
        loss = np.where(np.less(hours, self.track.hours[0]), burn_in, self.track.level(hours))
        margin = Z_90 * self.track.level_sd(hours)
        flux, low, high = (np.exp(np.minimum(side * margin - loss, _LARGEST_GAIN)) for side in (0, -1, 1))
        return flux, low, high

    def remaining(self, lumen_pct: float = 70) -> Interval:
        """The hours left after the last reading until the flux falls to `lumen_pct`."""
        lives = times_to(self.band, self.series, lumen_pct)
        return Interval(*(None if life_h is None else max(life_h - self.series.test_h, 0.0) for life_h in lives))


def fit_stretched(series: FluxSeries) -> StretchedFit:
    """Least squares on ln(flux) over all the readings. α is never negative, so rising flux gives a level line."""
    _need(series.hours, 3, "The stretched exponential", "counting 0 h")
    share, loss = series.hours / series.test_h, -np.log(series.mean)
    low, high = (catalog.value(f"forecast.bounds.{end}_beta") for end in ("least", "most"))
    for _ in range(5):
        betas = np.geomspace(low, high, 41)
        shapes = share ** betas[:, None]
        sizes = np.maximum(shapes @ loss / np.square(shapes).sum(axis=1), 0.0)
        best = int(np.square(loss - sizes[:, None] * shapes).sum(axis=1).argmin())
        low, high = betas[max(best - 1, 0)], betas[min(best + 1, len(betas) - 1)]
    beta = float(betas[best]) if sizes[best] else 1.0
    return StretchedFit(float(sizes[best]) / series.test_h**beta, beta)


def fit_double(series: FluxSeries) -> DoubleFit:
    """A grid search, then a bounded refinement, on the mean squared error of all the readings.

    The search is over α and β; B and λ enter linearly, so they are solved exactly at each trial.
    """
    _need(series.hours, 5, "The double model", "counting 0 h")
    hours, flux = series.hours, series.mean[:, None]

    def solve(trials: Array) -> tuple[Array, Array]:
        decay = np.exp(-trials[:, :1] * hours / series.test_h)
        shapes = np.stack([decay, decay * -np.expm1(-np.exp(trials[:, 1:]) * hours)], axis=1)
        return separable.solve_amplitudes(shapes, flux, 1e-12)

    def residuals(trials: Array) -> Array:
        return solve(trials)[1][..., 0]

    slowest, fastest = (-math.log(catalog.value(f"forecast.bounds.{end}_burn_in_h")) for end in ("longest", "shortest"))
    low, high = np.array([0.0, slowest]), np.array([3 * math.log(flux.max() / flux.min()) + 1e-3, fastest])
    grid = np.stack(np.meshgrid(*np.linspace(low, high, _GRID).T), axis=-1).reshape(-1, 2)
    best = separable.refine(residuals, grid[np.argsort(separable.cost(residuals, grid))[:_GRID]], low, high)
    b, gain = solve(best[None])[0].ravel()
    return DoubleFit(
        alpha_per_h=float(best[0]) / series.test_h, B=float(b), gain=float(gain), beta_per_h=math.exp(best[1])
    )


def fit_kalman(series: FluxSeries) -> KalmanFit:
    """Filter the readings from 1,000 h on. Their scatter sets the noise, and their mean rate how fast it may wander."""
    used = settled(series.hours)
    hours, loss = series.hours[used], -np.log(series.mean[used])
    _need(hours, 3, "The Kalman filter", f"from {catalog.value('tm21.first_reading_h'):,.0f} h on")
    return KalmanFit(series=series, track=filter_loss(hours, loss, catalog.Constants())[0])


def _need(hours: Array, count: int, model: str, which: str) -> None:
    if len(hours) < count:
        raise InputError(f"{model} needs {count} readings, {which}; this test has {len(hours)}.")
