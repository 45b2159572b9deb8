"""Every flux method on every condition, and how each would have done on readings hidden from it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from dst.arguments import checked
from dst.arrays import Array, Values
from dst.design import Design
from dst.errors import InputError, suggest
from dst.fitting.flux_series import FluxSeries, flux_series
from dst.fitting.forecast.curves import DoubleFit, KalmanFit, StretchedFit, fit_double, fit_kalman, fit_stretched
from dst.fitting.forecast.recommended import Forecast, forecast_flux, times_to
from dst.fitting.tm21 import ConditionResult, fit_condition
from dst.measurements.lm80 import Condition, DataSet

FORECAST, TM21, STRETCHED, DOUBLE, KALMAN = METHOD_NAMES = (
    "Recommended forecast",
    "TM-21-21",
    "Stretched exponential",
    "Double model",
    "Kalman filter",
)
_Fit = TypeVar("_Fit")


class FluxCurve(Protocol):
    """Any fitted method."""

    def flux(self, hours: Values) -> Array:
        """The flux at `hours`, as a fraction."""


@dataclass(frozen=True)
class Score:
    """How one method did on the hidden readings. Errors are fractions of flux; positive is too bright."""

    method: str
    last_error: float
    mean_miss: float  #: the mean size of the error over all the hidden readings


@dataclass(frozen=True, eq=False, repr=False)
class FluxFits:
    """The methods on one condition. One that lacks the readings it needs is None, with the reason in `notes`."""

    condition: Condition  #: with all its readings, hidden ones too
    forecast: Forecast
    tm21: ConditionResult
    stretched: StretchedFit | None
    double: DoubleFit | None
    kalman: KalmanFit | None
    hidden_h: Array
    hidden_flux: Array
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return f"FluxFits({self.condition.label!r}, {self.forecast!r})"

    @property
    def curves(self) -> Mapping[str, FluxCurve]:
        """The fitted methods by name, the recommended one first."""
        fits = (self.forecast, self.tm21, self.stretched, self.double, self.kalman)
        return {name: fit for name, fit in zip(METHOD_NAMES, fits, strict=True) if fit is not None}

    def lives_h(self, lumen_pct: float = 70) -> dict[str, float | None]:
        """When each method's curve falls to `lumen_pct`; None if not within a million hours."""
        curves = self.curves
        lives = times_to(lambda hours: (c.flux(hours) for c in curves.values()), self.forecast.series, lumen_pct)
        return dict(zip(curves, lives, strict=True)) | {TM21: self.tm21.life(lumen_pct).calculated_h}

    def residuals(self) -> dict[str, tuple[Array, Array]]:
        """For each curve, the hours that it was fitted to and the readings less the curve there.

        The recommended forecast has none, since inside the test it is the readings themselves.
        """
        series = self.forecast.series
        first_h = {TM21: self.tm21.window_h[0], KALMAN: self.kalman.track.hours[0] if self.kalman else 0.0}
        found: dict[str, tuple[Array, Array]] = {}
        for name, curve in self.curves.items():
            if name != FORECAST:
                used = series.hours >= first_h.get(name, 0.0)
                found[name] = series.hours[used], series.mean[used] - curve.flux(series.hours[used])
        return found

    def scores(self) -> tuple[Score, ...]:
        """How each method did on the hidden readings; empty when none is hidden."""
        if not self.hidden_h.size:
            return ()
        errors = {name: curve.flux(self.hidden_h) - self.hidden_flux for name, curve in self.curves.items()}
        return tuple(
            Score(method=name, last_error=float(error[-1]), mean_miss=float(np.abs(error).mean()))
            for name, error in errors.items()
        )

    def inside(self) -> NDArray[np.bool_]:
        """Whether the recommended forecast's interval holds each hidden reading."""
        _, low, high = self.forecast.band(self.hidden_h)
        return (low <= self.hidden_flux) & (self.hidden_flux <= high)


@dataclass(frozen=True, eq=False, repr=False)
class FluxStudy:
    """The fits of each condition that has enough readings, in the order of the data set."""

    name: str
    conditions: tuple[FluxFits, ...]
    left_out: tuple[str, ...]  #: why each of the others has no forecast

    def __repr__(self) -> str:
        return f"FluxStudy({self.name!r}, {len(self.conditions)} conditions)"

    def of_group(self, group: str | None = None) -> "FluxStudy":
        """The conditions of one product, in a report that names several; without `group`, those of the first."""
        group = self.conditions[0].condition.name if group is None else group
        own = tuple(fits for fits in self.conditions if fits.condition.name == group)
        if not own:
            names = dict.fromkeys(fits.condition.name for fits in self.conditions)
            raise InputError(f'{self.name} has no group "{group}". {suggest(group, names)}')
        return replace(self, conditions=own)

    def apply_to(self, design: Design, package: str | None = None, group: str | None = None) -> Design:
        """`design` with this LED: its flux forecasts, and its color forecasts where the same tests read color.

        The design interpolates them to its operating point, and their intervals enter its ranges. `package` is the
        catalog type that gives the LED's volts, lumens and heat. `group` names one product of several.
        """
        from dst.fitting.color import design_color
        from dst.fitting.forecast.design import to_design_led
        from dst.fitting.tm21.design import with_led

        own = self.of_group(group)
        tests = (f.condition.until(f.forecast.test_h) if f.hidden_h.size else f.condition for f in own.conditions)
        return with_led(design, to_design_led(own), design_color(DataSet(self.name, tuple(tests))), package)

    def warnings(self, at_h: float) -> Iterator[str]:
        """What to know about the forecasts at `at_h`, each said once."""
        yield from self.left_out
        said = {fits: tuple(fits.forecast.warnings(at_h)) for fits in self.conditions}
        for sentence in dict.fromkeys(sentence for sentences in said.values() for sentence in sentences):
            labels = [fits.condition.label for fits, sentences in said.items() if sentence in sentences]
            yield sentence if len(labels) == len(said) else f"{'; '.join(labels)}: {sentence}"
        if lost := sum(fits.forecast.series.lost for fits in self.conditions):
            yield f"Units that failed or dropped out ({lost}) are left out, so the forecast describes only the others."


def fit_flux_condition(condition: Condition, until_h: float | None = None) -> FluxFits:
    """Fit every method to one condition's readings up to `until_h`."""
    forecast = forecast_flux(condition, until_h)
    series, notes = forecast.series, []

    def attempt(fit: Callable[[FluxSeries], _Fit]) -> _Fit | None:
        try:
            return fit(series)
        except InputError as error:
            notes.append(str(error))
            return None

    hidden_h, hidden_flux = _hidden(condition, series)
    return FluxFits(
        condition=condition,
        forecast=forecast,
        tm21=fit_condition(condition.until(series.test_h)),
        stretched=attempt(fit_stretched),
        double=attempt(fit_double),
        kalman=attempt(fit_kalman),
        hidden_h=hidden_h,
        hidden_flux=hidden_flux,
        notes=tuple(notes),
    )


@checked
def fit_flux(
    data: DataSet, until_h: float | None = None, progress: Callable[[float], object] | None = None
) -> FluxStudy:
    """Forecast the lumen maintenance of every condition, from its readings up to `until_h` hours.

    Beside the recommended forecast stand TM-21-21, the stretched exponential (van Driel et al. 2016), the double model
    (Davis et al., RTI, 2017) and the Kalman filter. `progress` is called with the share done.

    >>> from dst.readers.lm80 import load_lm80
    >>> fits = fit_flux(load_lm80("examples/data/lm80_table_as_pasted.tsv"), until_h=6200).conditions[0]
    >>> fits.inside().tolist()  # whether the interval holds each later reading
    [True, True, False]
    """
    fitted, left_out = [], []
    for done, condition in enumerate(data.conditions, 1):
        try:
            fitted.append(fit_flux_condition(condition, until_h))
        except InputError as error:
            left_out.append(str(error))
        if progress:
            progress(done / len(data.conditions))
    if not fitted:
        raise InputError(left_out[0] if left_out else "There are no readings. Add lumen maintenance readings.")
    return FluxStudy(name=data.name, conditions=tuple(fitted), left_out=tuple(left_out))


def _hidden(condition: Condition, seen: FluxSeries) -> tuple[Array, Array]:
    """The later readings. Where units drop out later on, the rest are scaled to join the mean that was fitted."""
    whole = flux_series(condition) or seen
    later = whole.hours > seen.test_h
    return whole.hours[later], whole.mean[later] * seen.mean[-1] / np.interp(seen.test_h, whole.hours, whole.mean)
