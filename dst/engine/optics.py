"""What the aging lens and reflector do to the LED's light.

The spectral work is done once, against the age of the optics. Heat and humidity only set how fast that age is reached.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.design import Design, MeasuredMaterial
from dst.design.schema import NONE
from dst.engine.duty import Duty, pace
from dst.engine.inputs import Inputs, column
from dst.engine.operating import OperatingPoint
from dst.models import acceleration, optics, timeline
from dst.models.timeline import Clock, Tabulated

PARTS = ("lens", "reflector")
Curve = Callable[[Array], Array]
_KNOTS, _DRAWN_KNOTS = timeline.knots(128), timeline.knots(32)
_DRAWN_BAND_EDGES_NM = np.array([0, 440, 455, 470, 500, 530, 555, 580, 605, 635])
_AGE_PER_LOSS = 40_000.0  # the tables' axis: at this age, the worst wavelength's straight line has lost everything
_LEAST_INCUBATED_LOSS = 0.01


@dataclass(frozen=True, eq=False)
class OpticsAging:
    """Curves over time. The losses are -ln(flux kept)."""

    loss: Curve = np.zeros_like
    lens_loss: Curve = np.zeros_like
    du: Curve = np.zeros_like
    dv: Curve = np.zeros_like
    exponents: dict[str, Values] = field(default_factory=dict)  #: by part
    #: By part that ages: the hours of use that equal one hour of its test, and those that its whole test stands for.
    acceleration: dict[str, Array] = field(default_factory=dict)
    evidence_h: dict[str, Array] = field(default_factory=dict)
    pace: Array = field(default_factory=lambda: column(1.0))  #: by level

    def first_evidence_end_h(self, default: float) -> float:
        """Where the first part's evidence ends, in a model of one design. It is `default` if no part ages."""
        return float(min((hours.item() for hours in self.evidence_h.values()), default=default))

    def on(self, clock: Clock) -> "OpticsAging":
        """The same optics, aging by `clock`."""
        curves = {name: _timed(getattr(self, name), clock) for name in ("loss", "lens_loss", "du", "dv")}
        evidence_h = {part: clock.when(hours) for part, hours in self.evidence_h.items()}
        return replace(self, evidence_h=evidence_h, **curves)  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class _Material:
    """A material's test, and how use compares with it."""

    loss: Array  #: at the test's end, shaped (points, wavelengths)
    test_h: Values
    speed: Array  #: hours of the test in one hour of use, by level
    factor: Values  #: multiplies that speed
    incubation: MeasuredMaterial | None = None

    @property
    def tests_per_h(self) -> Array:
        return self.factor * self.speed[:, :1] / self.test_h

    @property
    def ages_per_h(self) -> Array:
        worst = self.loss.max(axis=1, keepdims=True)
        return self.tests_per_h * _AGE_PER_LOSS * np.maximum(worst, _LEAST_INCUBATED_LOSS if self.incubation else 0.0)

    def progress(self, tests: Array) -> Array:
        """The loss after so many lengths of the test, as a multiple of the loss after one."""
        fit = self.incubation
        if fit is None or fit.k_per_h is None:
            return tests
        return optics.incubated_progress(tests * fit.test_h, fit.test_h, fit.C, fit.k_per_h)


def has_own_optics(design: Design) -> bool:
    """Whether the measured light source is a whole product, whose decay already includes its optics."""
    return design.led.measured is not None and design.led.measured.scope == "product"


def led_spectrum(inputs: Inputs) -> Array:
    """The LED's own spectrum, or the CIE LED illuminant nearest to its CCT, at the observer's wavelengths."""
    led = inputs.design.led
    if led.spectrum:
        wavelength_nm = catalog.table("cie_1931_observer")["wavelength_nm"]
        return optics.resampled(wavelength_nm, np.array(led.spectrum.wavelength_nm), np.array(led.spectrum.power))
    ccts = {name: np.max(inputs.constants[f"spectrum.{name}.cct_k"]) for name in catalog.builtin().families["spectrum"]}
    return catalog.table("cie_led_spectra")[min(ccts, key=lambda name: abs(1 / ccts[name] - 1 / led.cct_k))]


def optics_aging(inputs: Inputs, duty: Duty, point: OperatingPoint) -> OpticsAging:
    """Apply L(λ,t)^l·R(λ,t)^r to the LED's spectrum."""
    design = inputs.design
    if point.optics_c is None or has_own_optics(design):
        return OpticsAging()
    exponents: dict[str, Values] = {}
    materials: dict[str, _Material] = {}
    for part in PARTS:
        if design.get(f"optics.measured_{part}") or design.get(f"optics.{part}") != NONE:
            exponents[part] = _exponent(inputs, part)
            material = _material(inputs, part, duty, point.optics_c)
            if material and np.any(material.loss) and np.any(exponents[part]):
                materials[part] = material
    if not materials:
        return OpticsAging(exponents=exponents)

    ages_per_h = np.maximum(np.max(np.broadcast_arrays(*(m.ages_per_h for m in materials.values())), axis=0), 1e-200)
    tables = _tables(inputs, materials, exponents, ages_per_h)
    loss, lens_loss, du, dv = (_timed(table, lambda hours: hours * ages_per_h) for table in tables)
    return OpticsAging(
        loss=loss,
        lens_loss=lens_loss,
        du=du,
        dv=dv,
        exponents=exponents,
        acceleration={part: 1 / material.speed[:, :1] for part, material in materials.items()},
        evidence_h={part: material.test_h / material.speed[:, :1] for part, material in materials.items()},
        pace=pace(next(iter(materials.values())).speed),
    )


def _timed(curve: Curve, age: Curve) -> Curve:
    return lambda hours: curve(age(hours))


def _tables(
    inputs: Inputs, materials: dict[str, _Material], exponents: dict[str, Values], ages_per_h: Array
) -> list[Curve]:
    """The whole loss, the lens's loss, Δu′ and Δv′ against age. Draws make do with broad bands and few knots."""
    observer = catalog.table("cie_1931_observer")
    weights = led_spectrum(inputs)[:, None] * np.stack([observer[name] for name in "xyz"], axis=1)
    bands = np.searchsorted(observer["wavelength_nm"], _DRAWN_BAND_EDGES_NM)
    log_kept = {}
    for part, material in materials.items():
        tests_per_age = material.tests_per_h / ages_per_h
        if np.ptp(tests_per_age) <= 1e-12 * tests_per_age.max():
            tests_per_age = tests_per_age[:1]  # then one table serves all the points
        progress = material.progress(tests_per_age * (_DRAWN_KNOTS if inputs.is_drawn else _KNOTS))
        loss = optics.band_means(material.loss, weights.sum(axis=1), bands) if inputs.is_drawn else material.loss
        kept = optics.kept(progress[..., None] * loss[:, None, :])
        log_kept[part] = column(exponents[part])[..., None] * np.log(kept)

    if inputs.is_drawn:
        weights = np.add.reduceat(weights, bands)
    flat = np.ones(len(weights))
    flux, du, dv = optics.filtered(sum(log_kept.values(), np.zeros(1)), flat, weights)
    lens_flux = flux if "lens" in log_kept else np.ones_like(flux)
    if len(log_kept) == len(PARTS):
        lens_flux = optics.filtered(log_kept["lens"], flat, weights)[0]
    return [Tabulated(values) for values in (-np.log(flux), -np.log(lens_flux), du, dv)]


def _exponent(inputs: Inputs, part: str) -> Values:
    geometry, letter = inputs.design.get("optics.geometry"), part[0]
    key = f"geometry.{geometry}.{letter}" if geometry else f"optics.plain_{letter}"
    return inputs.get_or(f"optics.{part}_exponent", key)


def _material(inputs: Inputs, part: str, duty: Duty, use_c: Array) -> _Material | None:
    """The design's lens or reflector; None for one that does not age."""
    constants, wavelength_nm = inputs.constants, catalog.table("cie_1931_observer")["wavelength_nm"]

    def speed(test_c: Values, test_humidity_pct: Values, activation_ev: Values) -> Array:
        dry_pct = constants["optics.dry_limit_pct"]
        use_pct, test_pct = (np.maximum(pct, dry_pct) for pct in (duty.humidity_pct, test_humidity_pct))
        by_heat = acceleration.arrhenius(use_c, test_c, activation_ev / constants["physics.boltzmann_ev_per_k"])
        return duty.mean(1 / (by_heat * acceleration.peck(use_pct, test_pct, constants["optics.humidity_exponent"])))

    if fit := inputs.design.get(f"optics.measured_{part}"):
        activation_ev = constants["optics.activation_ev"] if fit.activation_ev is None else fit.activation_ev
        return _Material(
            loss=np.interp(wavelength_nm, fit.wavelength_nm, fit.loss)[None],
            test_h=fit.test_h,
            speed=speed(fit.test_c, fit.test_humidity_pct or 0.0, activation_ev),
            factor=constants["optics.measured_factor"],
            incubation=None if fit.k_per_h is None else fit,
        )
    factor = constants[f"{part}.{inputs.design.get(f'optics.{part}')}.factor"]
    if not np.any(factor):
        return None
    printed = (constants[f"optics.{name}"] for name in ("blue_nm", "blue_loss", "red_nm", "red_loss"))
    return _Material(
        loss=np.atleast_2d(optics.loss_spectrum(wavelength_nm, *printed)),
        test_h=constants["optics.test_h"],
        speed=speed(*(constants[f"optics.{name}"] for name in ("test_c", "test_humidity_pct", "activation_ev"))),
        factor=factor,
    )
