"""A lens or reflector material's aging, fitted to its spectra (RTI 2017, section 4.A.4).

The loss at wavelength λ is loss(λ) × progress(t), with progress linear in time (eq. 4A.16) or a logistic after an
incubation. Tests at other temperatures run the same course at a speed set by Arrhenius's law. These are the laws that
a design applies, so the fit goes into one unchanged.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dst import catalog
from dst.arrays import Array
from dst.design import Design, MeasuredMaterial
from dst.design.validation import validate
from dst.errors import InputError
from dst.fitting import separable
from dst.fitting.caveats import as_caveats, as_name
from dst.fitting.goodness import Goodness, goodness
from dst.fitting.material.course import ACTIVATION_RANGE, Course, Law, chosen, slower
from dst.measurements.optical import Exposure, MaterialData
from dst.models import optics

_ANY_NM = 555.0  # stands for every wavelength when the data has none
_LED_BAND_NM = (430, 700)
_LARGEST_GAIN = 1.5


@dataclass(frozen=True, eq=False, repr=False)
class MaterialFit:
    """The fitted aging. `loss` holds at the end of `reference`, the hottest test."""

    data: MaterialData  #: without the wavelengths at which the new material is dark
    reference: Exposure
    law: Law
    loss: Array  #: by wavelength, as a share of the new value
    loss_interval: Array | None  #: (2, wavelengths): 90 %, given the kind of law; None with no reading to spare
    k_per_h: float | None  #: of the logistic
    C: float
    activation_ev: float | None  #: None with one temperature
    activation_interval: tuple[float, float] | None  #: 90 %
    goodness: Goodness  #: of the share kept, at the wavelengths that LEDs emit
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        loss = f"up to {100 * self.loss.max():.2g} % lost in {self.test_h:,.0f} h at {self.reference.label}"
        return f"<MaterialFit {self.data.name!r}: {self.law}, {loss}>"

    def apply_to(
        self,
        design: Design,
        part: str | None = None,
        test_c: float | None = None,
        test_humidity_pct: float | None = None,
    ) -> Design:
        """`design` with this material as its "lens" or its "reflector", at the design's own temperature and humidity.

        Without `part`, a transmittance is a lens and a reflectance a reflector. `test_c` (°C) and `test_humidity_pct`
        give the stress of the test where the data does not.

        >>> import dst
        >>> from dst.readers.spectra import load_material
        >>> fit = fit_material(load_material("examples/data/simulated_lens_spectra.csv"))
        >>> fit.apply_to(dst.example_designs()["troffer"]).optics.measured_lens.test_c
        115.0
        """
        part = part or {"Transmittance": "lens", "Reflectance": "reflector"}.get(self.data.quantity)
        if part not in ("lens", "reflector"):
            raise InputError(f'Say which part {self.data.name} is: part="lens" or part="reflector".')
        return design.changed({f"optics.measured_{part}": self.measured(test_c, test_humidity_pct)})

    @property
    def test_h(self) -> float:
        """The length of the reference test."""
        return float(self.reference.hours[-1])

    @property
    def slope_per_h(self) -> Array:
        """RTI's d(%T)/dt by wavelength, as a share of the new value. For a logistic, its mean over the test."""
        return -self.loss / self.test_h

    @property
    def incubation_h(self) -> float | None:
        """Where the tangent at the logistic's midpoint meets zero loss."""
        return None if self.k_per_h is None else max(float(np.log(self.C) - 2) / self.k_per_h, 0.0)

    @property
    def activation_is_firm(self) -> bool:
        """Whether the tests fix the activation energy well enough to project with."""
        low, high = self.activation_interval or ACTIVATION_RANGE[0]
        return high - low <= catalog.value("material_fit.widest_ev") and high < ACTIVATION_RANGE[0][1]

    def kept(self, hours: ArrayLike, exposure: Exposure | None = None) -> Array:
        """The share of the new value that is left, shaped (hours, wavelengths); by default in the reference test."""
        in_test_h = np.atleast_1d(hours) / slower(exposure or self.reference, self.reference, self.activation_ev or 0.0)
        progress = in_test_h / self.test_h
        if self.k_per_h is not None:
            progress = optics.incubated_progress(in_test_h, self.test_h, self.C, self.k_per_h)
        return optics.kept(np.outer(progress, self.loss))

    def measured(self, test_c: float | None = None, test_humidity_pct: float | None = None) -> MeasuredMaterial:
        """The material for a design's `optics.measured_lens` or `optics.measured_reflector`.

        The arguments give the stress of the test where the data does not.
        """
        stated_c, stated_pct = self.reference.temperature_c, self.reference.humidity_pct
        if stated_c is None and test_c is None:
            raise InputError(
                "The data does not state the temperature of the test. Give it, to use the material in a design."
            )
        activation_ev = self.activation_ev
        if activation_ev is not None and not self.activation_is_firm:
            activation_ev = min(activation_ev, catalog.value("optics.activation_ev"))
        saved = {
            "name": as_name(self.data.name),
            "wavelength_nm": [_ANY_NM] if self.data.wavelength_nm is None else self.data.wavelength_nm.tolist(),
            "loss": self.loss.round(6).tolist(),
            "test_h": self.test_h,
            "test_c": test_c if stated_c is None else stated_c,
            "test_humidity_pct": test_humidity_pct if stated_pct is None else stated_pct,
            "k_per_h": self.k_per_h,
            "C": self.C,
            "activation_ev": activation_ev,
            "caveats": as_caveats(self.warnings, self.data.layouts, f"{as_name(self.data.name)}: "),
        }
        return validate(MeasuredMaterial, saved, "material")


def fit_material(data: MaterialData, law: Law | None = None) -> MaterialFit:
    """Fit the loss at each wavelength. By default the logistic is used only where it fits significantly better.

    The loss is a share of the new value, and the activation energy is in eV (RTI 2017, eq. 4A.16).

    >>> from dst.measurements.optical import Exposure, MaterialData
    >>> fit_material(MaterialData("PC", None, (Exposure([0, 1000, 2000], [0.90, 0.882, 0.864], 85),)))
    <MaterialFit 'PC': linear, up to 4 % lost in 2,000 h at 85 °C>
    """
    from scipy.special import stdtrit

    data = _usable(data)
    exposures = data.exposures
    reference = max(exposures, key=lambda each: (each.temperature_c or 0, each.humidity_pct or 0))
    kept = [exposure.values / exposure.values[0] for exposure in exposures]
    losses = np.concatenate([loss - loss.mean(axis=0) for loss in map(_linear_loss, kept)])
    lit = _in_led_band(data.wavelength_nm)
    pattern = np.abs(np.linalg.svd(losses[:, lit], full_matrices=False)[2][0])
    level = losses[:, lit] @ pattern / pattern.sum()  # each spectrum as one number, weighted by where it changes
    course = chosen(Course(exposures=exposures, reference=reference, law="linear", level=level), law)

    shapes = course.shapes(course.best[None])
    amplitudes, misses = separable.solve_amplitudes(shapes, losses, 1e-12)
    loss, loss_interval, activation_interval = amplitudes[0, 0], None, None
    if course.freedom > 0:
        t = stdtrit(course.freedom, 0.95)
        half = t * np.sqrt(np.square(misses[0]).sum(axis=0) / course.freedom * course.leverage)
        loss_interval = np.clip([loss - half, loss + half], 0, 1)
        if course.has_activation:
            alike = separable.look_alikes(course.residuals, course.best, *course.bounds, t * t * course.variance)
            activation_interval = (float(alike[:, 0].min()), float(alike[:, 0].max()))
    logistic = course.law == "logistic"
    fit = MaterialFit(
        data=data,
        reference=reference,
        law=course.law,
        loss=np.clip(loss, 0, 1),
        loss_interval=loss_interval,
        k_per_h=float(np.exp(course.best[-2]) / reference.hours[-1]) if logistic else None,
        C=float(np.exp(course.best[-1])) if logistic else 1.0,
        activation_ev=float(course.best[0]) if course.has_activation else None,
        activation_interval=activation_interval,
        goodness=goodness(losses[:, lit], (losses - misses[0])[:, lit]),
    )
    doubts = (
        *_spectrum_warnings(data.wavelength_nm),
        *_loss_warnings(fit, loss[lit], course.freedom),
        *_stress_warnings(fit),
    )
    return replace(fit, warnings=(*data.warnings, *doubts))


def _in_led_band(wavelength_nm: Array | None) -> NDArray[np.bool]:
    """Which columns decide the time law. The violet end can saturate, and carries next to none of an LED's light."""
    given_nm = np.array([_ANY_NM]) if wavelength_nm is None else wavelength_nm
    inside = (given_nm >= _LED_BAND_NM[0]) & (given_nm <= _LED_BAND_NM[1])
    return inside | ~inside.any()


def _linear_loss(kept: Array) -> Array:
    """The inverse of `optics.kept`."""
    return np.where(kept > 0.5, 1 - kept, (1 - np.log(2 * np.maximum(kept, 1e-3))) / 2)


def _usable(data: MaterialData) -> MaterialData:
    if not data.exposures or any(
        len(each.hours) < 2 or each.hours[0] != 0 or each.hours[-1] < 1 for each in data.exposures
    ):
        raise InputError(f"{data.name} needs a reading at 0 h and a later one, after 1 h or more, in each test.")
    if len({exposure.temperature_c is None for exposure in data.exposures}) > 1:
        raise InputError(f"{data.name} states the temperature of some readings and not of others. State it for all.")
    least = catalog.value("material_fit.least_new")
    lit = np.min([exposure.values[0] for exposure in data.exposures], axis=0) >= least
    if not lit.any():
        raise InputError(
            f"{data.name}: the new material is below {least:.0%} everywhere. Give what is kept, not the loss."
        )
    exposures = tuple(replace(exposure, values=exposure.values[:, lit]) for exposure in data.exposures)
    for exposure in exposures:
        level = np.median(exposure.values / exposure.values[0], axis=1)
        for hours in exposure.hours[(level > _LARGEST_GAIN) | (level < 0.02)][:1]:
            raise InputError(
                f"{data.name}: the readings at {hours:,g} h are on another scale than those at 0 h. "
                "Give all in percent, or all as fractions."
            )
    return replace(
        data, wavelength_nm=None if data.wavelength_nm is None else data.wavelength_nm[lit], exposures=exposures
    )


def _spectrum_warnings(wavelength_nm: Array | None) -> Iterator[str]:
    if wavelength_nm is None or len(wavelength_nm) == 1:
        yield "With one value for each age, the loss is taken as the same at every wavelength, so it shifts no color."
    elif wavelength_nm[0] > 450 or wavelength_nm[-1] < 650:
        yield (
            f"The spectra cover only {wavelength_nm[0]:g} to {wavelength_nm[-1]:g} nm. Outside that, the loss at the "
            "nearest end is used, which understates yellowing."
        )


def _loss_warnings(fit: MaterialFit, raw_loss: Array, freedom: int) -> Iterator[str]:
    least = catalog.value("material_fit.poor_r_squared")
    clear = fit.loss_interval[0].any() if fit.loss_interval is not None else fit.loss.any()
    if not clear or not fit.loss.round(6).any():
        yield "The test shows no clear loss. That does not prove that there will be none in a longer one."
    elif (fit.goodness.r_squared or 0) < least:
        yield f"The fit explains less than {100 * least:g} % of the change in the readings, so the loss is uncertain."
    if raw_loss.min() < -10 * catalog.value("material_fit.noise"):
        yield "Where the readings rose with age, the loss is taken as 0."
    if raw_loss.max() > 1:
        yield "At some wavelengths the material lost more than 80 %, which is the most that the model holds."
    if freedom < 1:
        yield "There are too few ages to check the fit or to give it an interval."


def _stress_warnings(fit: MaterialFit) -> Iterator[str]:
    if fit.activation_ev is None:
        yield "One temperature gives no activation energy, so the step from test to use rests on an assumed one."
    elif not fit.activation_is_firm:
        yield (
            "The tests do not pin the activation energy down. A design takes the lower of the fitted one and the "
            f"assumed {catalog.value('optics.activation_ev'):g} eV."
        )
    elif fit.activation_ev < 0.05:
        yield "The hotter tests aged no faster than the cooler ones, so a cooler design gains nothing."
    if len({max(each.humidity_pct or 0, catalog.value("optics.dry_limit_pct")) for each in fit.data.exposures}) > 1:
        yield "The tests differ in humidity. Its effect is assumed, not fitted, and any activation energy rests on that."
