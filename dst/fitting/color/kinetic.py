"""RTI's kinetic model of one condition: a bounded exponential for burn-in and up to two logistics (section 4.A.4).

Each term has one time course and an amplitude in Δu′ and in Δv′. The searched parameters are ln(k × test length) of
each term, and ln C of each logistic.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.design import ColorTerm
from dst.fitting import separable
from dst.fitting.color.path import CLEAR_OF_NOISE, STEPS, ColorReadings, step_limit, term
from dst.models import kinetics, timeline

FEWEST_READINGS = 3
_FORMS = ((1, 0), (0, 1), (1, 1), (0, 2), (1, 2))  # how many bounded exponentials, and how many logistics
_BOUNDED_RANGE = ((-3.0, 4.5),)
_LOGISTIC_RANGE = ((-0.7, 3.7), (0.0, 12.0))
_MOST_READINGS = 80  # longer records are averaged in groups
_RIDGE = 1e-7
_NOISE_WEIGHT = 2  # the assumed scatter counts as this many readings


@dataclass(frozen=True)
class Leaning:
    """What the last logistic tends to where the readings are silent: its size and ln C, each with a spread."""

    size: float
    size_spread: float
    log_c: float = 0.0
    log_c_spread: float = np.inf


@dataclass(frozen=True, eq=False)
class _Form:
    """One combination of terms, set against one condition's readings."""

    bounded: int
    logistics: int
    test_h: float
    times: Array  #: as shares of the test
    shift: Array
    leaning: Leaning | None = None
    noise: float = 0.0

    @property
    def parameter_count(self) -> int:
        columns = self.shift.shape[1]
        return self.bounded * (1 + columns) + self.logistics * (2 + columns)

    @property
    def price(self) -> float:
        """What the form must explain, in χ², to be preferred to a simpler one."""
        few_to_spare = 1 + 3 / (self.shift.size - self.parameter_count + _NOISE_WEIGHT)  # the scatter is then a guess
        let_off = catalog.value("color_fit.burn_in_discount") * self.bounded * (1 + self.shift.shape[1])
        price = catalog.value("color_fit.parameter_price") * (self.parameter_count - let_off) * few_to_spare
        return price + catalog.value("color_fit.second_logistic_price") if self.logistics > 1 else price

    @property
    def bounds(self) -> tuple[Array, Array]:
        low, high = np.array(_BOUNDED_RANGE * self.bounded + _LOGISTIC_RANGE * self.logistics).T
        return low, high

    def shapes(self, trials: Array, times: Array) -> Array:
        values = np.exp(trials)[..., None]
        rates, cs, times = values[:, self.bounded :: 2], values[:, self.bounded + 1 :: 2], times[..., None, :]
        early = kinetics.bounded_exponential(times, 1.0, values[:, : self.bounded])
        return np.concatenate([early, kinetics.logistic_rise(times, 1.0, cs, rates)], axis=1)

    def solve(self, trials: Array) -> tuple[Array, Array]:
        return separable.solve_amplitudes(self.shapes(trials, self.times), self.shift, _RIDGE)

    def last(self, trials: Array, amplitudes: Array) -> tuple[Array, Array]:
        """The size and ln C of the term that comes last."""
        rows, sizes = np.arange(len(trials)), np.linalg.norm(amplitudes, axis=2)
        if not self.logistics:
            return sizes[:, 0], np.zeros(len(trials))
        log_c = trials[:, self.bounded + 1 :: 2]
        latest = (log_c * np.exp(-trials[:, self.bounded :: 2])).argmax(axis=1)
        return sizes[rows, self.bounded + latest], log_c[rows, latest]

    def residuals(self, trials: Array) -> Array:
        amplitudes, misses = self.solve(trials)
        parts = [misses.reshape(len(trials), -1), _RIDGE**0.5 * amplitudes.reshape(len(trials), -1)]
        if self.leaning and self.logistics:
            size, log_c = self.last(trials, amplitudes)
            by_size = np.log((size + 1e-12) / self.leaning.size) / self.leaning.size_spread
            parts.append(
                self.noise * np.column_stack([by_size, (log_c - self.leaning.log_c) / self.leaning.log_c_spread])
            )
        return np.concatenate(parts, axis=1)

    def fit(self, *starts: Array) -> "KineticCurve":
        trials = np.vstack([*starts, separable.best_of_box(self.residuals, *self.bounds, keep=2 + 3 * self.logistics)])
        return KineticCurve(self, separable.refine(self.residuals, trials, *self.bounds))


@dataclass(frozen=True, eq=False)
class KineticCurve:
    """The best parameters of one form."""

    form: _Form
    parameters: Array

    @cached_property
    def sse(self) -> float:
        """The sum of squared misses."""
        return float(np.square(self.form.solve(self.parameters[None])[1]).sum())

    @property
    def noise(self) -> float:
        """The scatter of one reading."""
        return self.form.noise

    @cached_property
    def terms(self) -> tuple[ColorTerm, ...]:
        """Burn-in first, then the logistics with the larger one last."""
        form, values = self.form, np.exp(self.parameters)
        amplitudes = form.solve(self.parameters[None])[0][0]
        early = [term("bounded", amplitudes[0], k_per_h=min(values[0] / form.test_h, 1))] if form.bounded else []
        late = [
            term("logistic", amplitude, k_per_h=min(rate / form.test_h, 1), C=c)
            for amplitude, (rate, c) in zip(
                amplitudes[form.bounded :], values[form.bounded :].reshape(-1, 2), strict=True
            )
        ]
        return (*early, *sorted(late, key=lambda t: np.hypot(t.du, t.dv)))

    @property
    def logistic(self) -> ColorTerm | None:
        """The larger logistic, which decides the color life."""
        return self.terms[-1] if self.form.logistics else None

    @property
    def is_pinned(self) -> bool:
        """Whether the readings show the shift leveling off, and fix where."""
        if any(_progress(t, self.form.test_h) < catalog.value("color_fit.pinned_progress") for t in self.terms):
            return False
        sizes = self.form.last(*self._look_alikes)[0]
        return bool(sizes.max() <= catalog.value("color_fit.pinned_ratio") * sizes.min())

    def range_h(self) -> dict[str, tuple[float, float]]:
        """The earliest and latest CS4 and CS7 of the curves that fit about as well: a 90 % profile-likelihood range."""
        trials, amplitudes = self._look_alikes
        ends = np.argsort(self.form.last(trials, amplitudes)[0])[[0, -1]]
        picked = np.tile(np.append(ends, np.linspace(0, len(trials) - 1, 100).astype(int)), len(STEPS))
        limits = np.repeat([step_limit(step) for step in STEPS], len(picked) // len(STEPS))[:, None]

        def excess(hours: Array) -> Array:
            shapes = self.form.shapes(trials[picked], hours / self.form.test_h)
            return np.linalg.norm(shapes.swapaxes(1, 2) @ amplitudes[picked], axis=2) - limits

        found = timeline.first_crossing(excess, scan=True).reshape(len(STEPS), -1)
        return {step: (float(row.min()), float(row.max())) for step, row in zip(STEPS, found, strict=True)}

    def leaning_on(self, leaning: Leaning, burn_in_per_h: float | None = None) -> "KineticCurve | None":
        """The curve refitted toward another condition's logistic, or None where the readings refuse that."""
        starts = np.array([self.parameters, self.parameters])
        if burn_in_per_h and self.form.bounded:
            starts[1, 0] = np.log(burn_in_per_h * self.form.test_h)
        curve = replace(self.form, leaning=leaning).fit(starts)
        total = separable.cost(curve.form.residuals, curve.parameters[None]).item()
        return curve if self._tolerates(total) else None

    def allows(self, later: ColorTerm) -> ColorTerm | None:
        """The burn-in term that goes with the logistic `later`, or None where the readings rule that logistic out."""
        form = self.form
        rise = kinetics.logistic_rise(form.times * form.test_h, 1.0, later.C, later.k_per_h)
        rest = form.shift - np.outer(rise, [later.du, later.dv][: form.shift.shape[1]])
        curve = replace(form, bounded=1, logistics=0, shift=rest).fit()
        return curve.terms[0] if self._tolerates(curve.sse) else None

    def _tolerates(self, sse: float) -> bool:
        return sse - self.sse <= catalog.value("color_fit.misfit") * self.noise**2

    @cached_property
    def _look_alikes(self) -> tuple[Array, Array]:
        from scipy.special import stdtrit

        form = self.form
        margin = (stdtrit(form.shift.size - form.parameter_count + _NOISE_WEIGHT, 0.95) * form.noise) ** 2
        trials = separable.look_alikes(form.residuals, self.parameters, *form.bounds, margin)
        return trials, form.solve(trials)[0]


def fit_curve(readings: ColorReadings) -> KineticCurve | None:
    """The simplest form that the readings support, or None when they are too few for any."""
    if len(readings.hours) <= FEWEST_READINGS:
        return None
    hours, shift = readings.hours.tolist(), readings.shift.tolist()
    return _fit_curve(tuple(hours), tuple(map(tuple, shift)))


@lru_cache(maxsize=64)
def _fit_curve(hours: tuple[float, ...], shifts: tuple[tuple[float, ...], ...]) -> KineticCurve:
    """Kept by content, since the color, TM-21 and forecast pages all ask for it, the last two on every run."""
    readings = ColorReadings(hours=np.array(hours), shift=np.array(shifts))
    groups = np.array_split(np.arange(1, len(readings.hours)), min(len(readings.hours) - 1, _MOST_READINGS))
    times = np.array([readings.hours[group].mean() for group in groups]) / readings.test_h
    shift = np.array([readings.shift[group].mean(axis=0) for group in groups])
    forms = [
        _Form(bounded=bounded, logistics=logistics, test_h=readings.test_h, times=times, shift=shift)
        for bounded, logistics in _FORMS
    ]
    curves = [form.fit() for form in forms if form.parameter_count < shift.size]
    noise = min(_noise(curve) for curve in curves)
    chosen = min(
        (curve for curve in curves if _is_visible(curve, noise)),
        key=lambda curve: curve.sse / noise**2 + curve.form.price,
    )
    usual = Leaning(
        size=catalog.value("color_fit.usual_size"), size_spread=catalog.value("color_fit.usual_size_spread")
    )
    form = replace(chosen.form, leaning=usual, noise=_noise(chosen))
    return KineticCurve(form, separable.refine(form.residuals, chosen.parameters[None], *form.bounds))


def _progress(of: ColorTerm, hours: float) -> float:
    """The share of its final size that a term has reached."""
    if of.kind == "bounded":
        return float(kinetics.bounded_exponential(hours, 1.0, of.k_per_h))
    return float(kinetics.logistic(hours, 1.0, of.C, of.k_per_h))


def _noise(curve: KineticCurve) -> float:
    freedom = curve.form.shift.size - curve.form.parameter_count
    return float(
        np.sqrt((curve.sse + _NOISE_WEIGHT * catalog.value("color_fit.noise") ** 2) / (freedom + _NOISE_WEIGHT))
    )


def _is_visible(curve: KineticCurve, noise: float) -> bool:
    """Whether every logistic rises enough within the test to be more than a wobble of the instrument."""
    return all(
        kinetics.logistic_rise(curve.form.test_h, np.hypot(t.du, t.dv), t.C, t.k_per_h)
        >= max(catalog.value("color_fit.least_rise"), CLEAR_OF_NOISE * noise)
        for t in curve.terms
        if t.kind == "logistic"
    )
