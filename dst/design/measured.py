"""Fitted parts, stored in a design as parameters so that the file stands alone."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from dst.design.base import (
    UNLESS_EMPTY,
    Celsius,
    Count,
    Flag,
    Hours,
    Humidity,
    Milliamps,
    Name,
    Number,
    Part,
    Remark,
    Whole,
)

if TYPE_CHECKING:
    from dst.design.schema import Design

REACHED_LEVELS_PCT = (90, 80, 70)
Rate = Annotated[Number, Field(ge=0, le=1)]
Elapsed = Annotated[Number, Field(ge=0, le=1e7)]
LogisticC = Annotated[Number, Field(ge=1e-6, le=1e12)]
Wavelengths = Annotated[tuple[Annotated[Number, Field(ge=100, le=3000)], ...], Field(min_length=1, max_length=500)]
FiveNumbers = Annotated[tuple[Annotated[Number, Field(ge=-1e30, le=1e30)], ...], Field(min_length=5, max_length=5)]
Shifts = tuple[Annotated[Number, Field(ge=0, le=1)], ...]
ColorMode = Literal["CSM-1", "CSM-2", "CSM-3", "CSM-4", "CSM-5"]


def _check_spectrum(wavelength_nm: tuple[float, ...], values: tuple[float, ...], name: str) -> None:
    if len(values) != len(wavelength_nm):
        raise ValueError(f"needs one {name} for each wavelength_nm")
    if any(low >= high for low, high in pairwise(wavelength_nm)):
        raise ValueError("needs wavelength_nm in rising order, each once")


def _check_placed(conditions: Sequence[Any]) -> None:
    """Test conditions can be interpolated only if all state the same quantities."""
    for key in ("case_c", "current_ma"):
        if len({getattr(condition, key) is None for condition in conditions}) > 1:
            raise ValueError(f"needs {key} in every condition or in none")
    if len(conditions) > 1 and conditions[0].case_c is None:
        raise ValueError("needs case_c in each condition")


class FittedCondition(Part):
    """Flux = B·exp(-αt) at one test condition."""

    case_c: Celsius | None = None
    current_ma: Milliamps | None = None
    alpha_per_h: Annotated[Number, Field(ge=-1, le=1)]
    B: Annotated[Number, Field(ge=0.01, le=100)] = 1.0
    test_h: Hours
    cap_h: Hours  #: where the evidence ends
    units: Count | None = None
    unit_sd_per_h: Rate | None = None  #: the spread of α between units; None when the report gave only means
    fit_sd_per_h: Rate = 0.0  #: the uncertainty of α, which more LEDs do not average out
    #: When the readings themselves fell to L90, L80 and L70, for as many of these as they reached.
    reached_h: Annotated[tuple[Hours, ...], Field(max_length=len(REACHED_LEVELS_PCT)), UNLESS_EMPTY] = ()
    window_h: Elapsed | None = None  #: where the fit's window opens


class MeasuredLed(Part):
    """The lumen decay of one tested LED, or of a whole lamp or luminaire.

    A `forecast` is known up to `test_h`: its flux there is B·exp(-α·test_h), and its spread opens only afterwards.
    A `product` has one condition, includes its own optics, and does not respond to current or temperature.
    """

    name: Name
    method: Literal["tm21-2021", "tm21-2011", "tm28", "forecast", "published"] = "tm21-2021"
    scope: Literal["led", "product"] = "led"
    conditions: Annotated[tuple[FittedCondition, ...], Field(min_length=1, max_length=200)]
    caveats: Annotated[tuple[Remark, ...], Field(max_length=20)] = ()  #: repeated with every result
    #: The conditions' currents are a whole package's. Otherwise they are given as `led.current_ma` is.
    per_package: Flag = False

    @model_validator(mode="after")
    def _can_interpolate(self) -> Self:
        if self.scope == "product" and len(self.conditions) > 1:
            raise ValueError('takes one condition when its scope is "product"')
        _check_placed(self.conditions)
        return self


class ColorTerm(Part):
    """(du, dv) times a time course; see `dst.models.color.term_shape`."""

    kind: Literal["bounded", "logistic", "linear", "quadratic"]
    du: Annotated[Number, Field(ge=-1, le=1)]
    dv: Annotated[Number, Field(ge=-1, le=1)] = 0.0
    k_per_h: Rate = 0.0
    C: LogisticC = 1.0
    start_h: Elapsed = 0.0
    end_h: Elapsed | None = None

    @model_validator(mode="after")
    def _has_rate(self) -> Self:
        if self.kind in ("bounded", "logistic") and self.k_per_h == 0:
            raise ValueError("needs k_per_h above 0")
        return self


class ColorCondition(Part):
    """The forecast Δu′v′ of one test condition at some `hours`, with its 90 % interval. The current is a package's."""

    case_c: Celsius | None = None
    current_ma: Milliamps | None = None
    hours: Annotated[tuple[Elapsed, ...], Field(min_length=2, max_length=200)]
    shift: Shifts
    low: Shifts
    high: Shifts

    @model_validator(mode="after")
    def _lines_up(self) -> Self:
        if any(len(values) != len(self.hours) for values in (self.shift, self.low, self.high)):
            raise ValueError("needs one shift, low and high for each of its hours")
        if any(early >= late for early, late in pairwise(self.hours)):
            raise ValueError("needs hours in rising order, each once")
        return self


class MeasuredColor(Part):
    """An LED's color path: a forecast for each of its test `conditions`, or `terms` fitted at (`case_c`, `current_ma`).

    Away from that point, every logistic's k is multiplied by 1 + rate_per_c·ΔT + rate_per_ma·ΔI. When the direction is
    not known, a term's `du` holds the length Δu′v′. A forecast's direction is `angle_deg`, from the +u′ axis.
    """

    name: Name
    method: Literal["kinetic", "dca", "line", "forecast"]
    terms: Annotated[tuple[ColorTerm, ...], Field(max_length=12), UNLESS_EMPTY] = ()
    conditions: Annotated[tuple[ColorCondition, ...], Field(max_length=200), UNLESS_EMPTY] = ()
    angle_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None
    direction_known: bool = True
    mode: ColorMode | None = None
    case_c: Celsius | None = None
    current_ma: Milliamps | None = None
    rate_per_c: Annotated[Number, Field(ge=-1, le=1)] = 0.0
    rate_per_ma: Annotated[Number, Field(ge=-1, le=1)] = 0.0
    test_h: Hours
    evidence_h: Hours | None = None  #: None for the catalog's multiple of `test_h`
    caveats: Annotated[tuple[Remark, ...], Field(max_length=20)] = ()

    @model_validator(mode="after")
    def _has_one_path(self) -> Self:
        if bool(self.terms) == bool(self.conditions):
            raise ValueError("needs either terms or conditions")
        _check_placed(self.conditions)
        return self

    @property
    def has_direction(self) -> bool:
        """Whether the data says which way the color moves."""
        return self.angle_deg is not None if self.conditions else self.direction_known


class Spectrum(Part):
    """An LED's relative spectral power."""

    name: Name
    wavelength_nm: Wavelengths
    power: tuple[Annotated[Number, Field(ge=0, le=1e12)], ...]

    @model_validator(mode="after")
    def _is_light(self) -> Self:
        _check_spectrum(self.wavelength_nm, self.power, "power")
        if self.wavelength_nm[0] > 450 or self.wavelength_nm[-1] < 650:
            raise ValueError("must cover at least 450 to 650 nm")
        visible = [power for nm, power in zip(self.wavelength_nm, self.power, strict=True) if 450 <= nm <= 650]
        if max(visible, default=0) <= 1e-6 * max(self.power):
            raise ValueError("has no light between 450 and 650 nm")
        return self

    def apply_to(self, design: "Design") -> "Design":
        """`design` with this as its LED's spectrum."""
        return design.changed({"led.spectrum": self})


class MeasuredMaterial(Part):
    """A lens or reflector material: the fraction `loss` at each wavelength after `test_h` at the test's stress.

    Aging is linear in time, or follows a logistic incubation when `k_per_h` is given. One wavelength means a loss
    that is the same at all of them.
    """

    name: Name
    wavelength_nm: Wavelengths
    loss: tuple[Annotated[Number, Field(ge=0, le=1)], ...]
    test_h: Hours
    test_c: Celsius
    test_humidity_pct: Humidity | None = None  #: None for a dry oven
    k_per_h: Annotated[Number, Field(ge=1e-9, le=1)] | None = None
    C: LogisticC = 1.0
    activation_ev: Annotated[Number, Field(ge=0, le=3)] | None = None  #: None takes the catalog's assumed value
    caveats: Annotated[tuple[Remark, ...], Field(max_length=20)] = ()

    @model_validator(mode="after")
    def _lines_up(self) -> Self:
        _check_spectrum(self.wavelength_nm, self.loss, "loss")
        return self


class DriverTest(Part):
    """The life test behind a driver's `shape` and `scale_h`, which hold at (`case_c`, `humidity_pct`).

    Elsewhere the scale is multiplied by exp(φ·Δ(1/T)), exp(b·Δ(1/RH)) and Peck's (RH ratio)^n.
    """

    name: Name
    units: Count
    failures: Annotated[Whole, Field(ge=0, le=1_000_000)]
    test_h: Hours
    lower_bound: bool = False  #: too few failures, so the shape is assumed and the scale is a lower confidence bound
    case_c: Celsius | None = None
    humidity_pct: Annotated[Number, Field(ge=1, le=100)] | None = None
    phi_k: Annotated[Number, Field(ge=-5e4, le=5e4)] = 0.0
    b: Annotated[Number, Field(ge=-50, le=50)] = 0.0
    peck_exponent: Annotated[Number, Field(ge=-20, le=20)] = 0.0
    tested_c: tuple[Celsius, Celsius] | None = None  #: the lowest and highest stress tested
    tested_humidity_pct: tuple[Humidity, Humidity] | None = None
    #: Of ln shape, ln scale, phi_k, b and peck_exponent. Without it, the doubt follows from the count of failures.
    covariance: Annotated[tuple[FiveNumbers, ...], Field(min_length=5, max_length=5)] | None = None
    caveats: Annotated[tuple[Remark, ...], Field(max_length=20)] = ()

    @model_validator(mode="after")
    def _has_reference(self) -> Self:
        if self.phi_k and self.case_c is None:
            raise ValueError("needs case_c together with phi_k")
        if (self.b or self.peck_exponent) and self.humidity_pct is None:
            raise ValueError("needs humidity_pct together with b or peck_exponent")
        return self


class PowerDrift(Part):
    """Input power over age: 1 + amplitude × a bounded exponential or a logistic that starts at 0."""

    name: Name = "Measured drift"
    kind: Literal["bounded", "logistic"] = "bounded"
    amplitude: Annotated[Number, Field(ge=-0.5, le=2)]
    k_per_h: Annotated[Number, Field(gt=0, le=1)]
    C: LogisticC = 1.0
    test_h: Hours | None = None
