"""From a life fit to the driver of a design."""

from collections.abc import Iterator

import numpy as np

from dst import catalog
from dst.design import Design
from dst.design.schema import FAILURE_RATE_KEYS, WEAR_OUT_KEYS
from dst.errors import InputError
from dst.fitting.caveats import as_caveats, as_name
from dst.fitting.life.result import LifeFit
from dst.measurements.life import Stress

_REPLACED = (*WEAR_OUT_KEYS, "rated_case_c", "rated_failures_pct", "max_life_h")
#: Field returns already hold these causes, so keeping them would count them twice.
_IN_FIELD_RETURNS = (*FAILURE_RATE_KEYS, "capacitor")
_COVARIANCE_ORDER = ("shape", "scale", "phi", "b", "n")


def driver_case_c(design: Design) -> float | None:
    """The driver's case temperature at full current: as given, or about what the in-situ test leads to."""
    given, test = design.get("driver.case_c"), design.get("thermal.in_situ")
    if given is not None or test is None or test.driver_case_c is None:
        return given
    rise_k = (test.driver_case_c - test.ambient_c) * design.led.current_ma / test.current_ma
    return round(design.get("thermal.ambient_c") + rise_k, 1)


def with_life_fit(design: Design, fit: LifeFit, use: Stress | None = None) -> Design:
    """`design` with the fit as its driver's life, at `use` or else at the design's own temperature and humidity.

    Raises InputError for a test at another temperature that the fit cannot translate: a stress result is no field life.
    """
    given, tested = use or Stress(), fit.reference
    case_c = driver_case_c(design) if given.temperature_c is None else given.temperature_c
    humidity_pct = given.humidity_pct or design.site.humidity_pct
    _check_translates(fit, case_c)
    measured = {
        "name": as_name(fit.data.name),
        "units": min(fit.data.units, 1_000_000),
        "failures": min(fit.data.failures, 1_000_000),
        "test_h": max(float(fit.data.last_h.max()), 1.0),
        "lower_bound": fit.lower_bound,
        "case_c": tested.temperature_c,
        "humidity_pct": tested.humidity_pct,
        "phi_k": fit.coefficients.get("phi", 0.0),
        "b": fit.coefficients.get("b", 0.0),
        "peck_exponent": fit.coefficients.get("n", 0.0),
        "covariance": _covariance(fit),
        "caveats": as_caveats(
            [*fit.data.warnings, *fit.warnings, *_caveats(design, fit, humidity_pct)], fit.data.layouts
        ),
    }
    for key, stress in (("tested_c", fit.data.temperature_c), ("tested_humidity_pct", fit.data.humidity_pct)):
        measured[key] = None if stress is None else (float(stress.min()), float(stress.max()))
    replaced = (*_REPLACED, *_IN_FIELD_RETURNS) if fit.data.from_field else _REPLACED
    changes = {f"driver.{key}": None for key in replaced} | {
        "driver.shape": fit.shape,
        "driver.scale_h": fit.scale().value,
        "driver.measured": measured,
        "driver.case_c": design.get("driver.case_c") if given.temperature_c is None else case_c,
        "site.humidity_pct": humidity_pct,
    }
    try:
        return design.changed(changes)
    except InputError as error:
        raise InputError(f"This fit is too extreme for a design: {error}") from None


def _check_translates(fit: LifeFit, case_c: float | None) -> None:
    """Refuse a fit that says nothing of a driver at `case_c`."""
    tested, tested_c = fit.reference, fit.data.temperature_c
    if tested.temperature_c is None or tested_c is None:
        return
    if case_c is None:
        raise InputError("Give the driver's temperature in use, so that the test is not taken for a field life.")
    same_k = catalog.value("life_test.same_temperature_k")
    if "phi" not in fit.coefficients and abs(case_c - tested.temperature_c) > same_k:
        raise InputError(
            f"This result holds at {tested.label}, and is not a field life for a driver at {case_c:g} °C. Test at a "
            "second temperature, or choose Peck's model to extrapolate with published constants."
        )
    if fit.coefficients.get("phi", 0) < 0 and not tested_c.min() - same_k <= case_c <= tested_c.max() + same_k:
        raise InputError(
            f"In this fit heat lengthens life, which is not physical, so it gives no life for a driver at {case_c:g} °C. "
            "Check the temperatures in the file, or fit the units of one temperature with Peck's model."
        )


def _covariance(fit: LifeFit) -> list[list[float]] | None:
    """In the order that a design keeps, with zeros for the terms that were not fitted."""
    if fit.covariance is None:
        return None
    places = [_COVARIANCE_ORDER.index(name) for name in ("scale", *fit.fitted, "shape")]
    whole = np.zeros((len(_COVARIANCE_ORDER),) * 2)
    whole[np.ix_(places, places)] = fit.covariance
    return whole.tolist()


def _caveats(design: Design, fit: LifeFit, humidity_pct: float) -> Iterator[str]:
    tested = fit.reference
    if tested.temperature_c is None and fit.data.from_field:
        yield "The driver's life is that of the field returns, at whatever temperatures those units saw."
    elif tested.temperature_c is None:
        yield "The driver's data states no temperature. If it came from a stress test, this is not a field life."
    elif design.profile and "phi" not in fit.coefficients:
        yield f"The driver's fit does not follow temperature: it holds at {tested.temperature_c:g} °C in every step of the profile."
    follows = {"b", "n"} & set(fit.coefficients)
    if (
        tested.humidity_pct
        and not follows
        and abs(tested.humidity_pct - humidity_pct) > catalog.value("life_test.same_humidity_pct")
    ):
        yield f"The driver's fit does not follow humidity: it holds at the test's {tested.humidity_pct:g} %, not in the field."
    if fit.coefficients.get("b", 0) > 0:
        yield "The driver's b/RH term overstates life in air drier than its test."
