"""A fitted Weibull life, and what follows from it at any stress."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.errors import InputError
from dst.fitting.life.accelerated import MOST_LEVELS, TERM_STRESS, Model, ShapeCheck, covariate, step_from
from dst.measurements.life import LONGEST_TIME_H, LifeData, Stress
from dst.models.life_tests import hazard

if TYPE_CHECKING:
    from dst.design import Design

_LARGEST_LOG = 200.0
_STRESS_NAMES = {"temperature_c": ("temperature", "°C"), "humidity_pct": ("humidity", "%")}


@dataclass(frozen=True)
class Bounded:
    """An estimate with its confidence bounds. A lower bound alone has `value` equal to `low`, and no `high`."""

    value: float
    low: float
    high: float | None


@dataclass(frozen=True)
class GroupFit:
    """One maker, model or lot on its own. Where its failures show no shape, it borrows that of all the units."""

    name: str
    fit: "LifeFit"
    expected_failures: float  #: if it failed as all the units together do


@dataclass(frozen=True, eq=False, repr=False)
class LifeFit:
    """A Weibull life, whose scale may follow temperature and humidity. `use` defaults to `reference` throughout."""

    data: LifeData  #: the rows behind the fit
    model: Model | None  #: None when the scale follows no stress
    reference: Stress  #: the mildest stress tested
    shape: float
    log_scale: float  #: ln η at the reference
    coefficients: Mapping[str, float]  #: `phi` in kelvin, `b`, and Peck's `n`, as far as they apply
    fitted: tuple[str, ...]  #: the coefficients that came from the data; any others are Peck's published ones
    #: Of ln η, the fitted coefficients and ln β. None when the shape is assumed and the scale is a lower bound.
    covariance: Array | None
    confidence: float
    shape_check: ShapeCheck | None
    warnings: tuple[str, ...]
    groups: tuple[GroupFit, ...] = ()  #: in the order of the file
    groups_p_value: float | None = None  #: the chance of differences as large as theirs, were they all alike
    unused_shape: float | None = None  #: a shape that was assumed, and not needed

    def __repr__(self) -> str:
        b10 = f"B10 {'≥ ' if self.lower_bound else ''}{self.life().value:,.0f} h"
        where = "" if self.reference == Stress() else f" at {self.reference.label}"
        return f"<LifeFit: {self.data.failures:,} of {self.data.units:,} failed, shape {self.shape:.3g}, {b10}{where}>"

    @property
    def early_failures(self) -> bool:
        """Whether the failure rate clearly falls with age."""
        return not self.lower_bound and self.shape_ci[1] < 1

    @property
    def groups_differ(self) -> bool:
        """Whether the groups' failure rates differ by more than chance."""
        return self.groups_p_value is not None and self.groups_p_value < catalog.value("life_test.groups_differ_p")

    @property
    def mixes_products(self) -> bool:
        """Whether makers or models that differ were fitted together, so that the result describes none of them."""
        return self.groups_differ and not self.data.in_lots

    def evidence_h(self, use: Stress | None = None) -> float:
        """The longest that any unit ran, as hours at `use`."""
        held = self.at(use)
        shift = sum(value * step_from(held, self.data, term) for term, value in self.coefficients.items())
        return _exp(float(np.max(np.log(self.data.last_h) - shift)))

    def extrapolated_terms(self, use: Stress | None = None) -> tuple[str, ...]:
        """The coefficients that `use` takes beyond the stresses tested."""
        held = self.at(use)
        steps = {term: step_from(held, self.data, term) for term in self.coefficients}
        return tuple(term for term, step in steps.items() if step.min() > 0 or step.max() < 0)

    def apply_to(self, design: "Design") -> "Design":
        """`design` with this life for its driver, at the design's own temperature and humidity.

        The fit's uncertainty goes with it, into the design's ranges. Raises InputError for a test at another
        temperature that the fit cannot translate.

        >>> import dst
        >>> from dst.readers.life import load_life
        >>> from dst.fitting.life import fit_life
        >>> fit = fit_life(load_life("examples/data/simulated_driver_field_returns.csv"))
        >>> fit.apply_to(dst.example_designs()["troffer"]).driver.measured.units
        1500
        """
        from dst.fitting.life.design import with_life_fit

        return with_life_fit(design, self)

    @property
    def lower_bound(self) -> bool:
        """Whether the failures were too few to fit, so that every life is a one-sided lower bound."""
        return self.covariance is None

    @cached_property
    def shape_ci(self) -> tuple[float, float]:
        """The confidence interval of the shape, or the plausible range of an assumed one."""
        if self.covariance is None:
            low, high = catalog.builtin().constants["driver.shape"].range
            return min(low, self.shape), max(high, self.shape)
        from scipy.special import gammaincinv

        # With r failures among many survivors, 2r·β/β̂ is χ² with 2(r - 1) degrees of freedom, and 1/Var(ln β̂) is r.
        information, tail = 1 / self.covariance[-1, -1], (1 - self.confidence) / 2
        freedom = max(self.data.failures - 1 - len(self.fitted), 1)
        ratios = gammaincinv(information * freedom / self.data.failures, [tail, 1 - tail]) / information
        return self.shape * min(max(float(ratios[0]), 1e-6), 1.0), self.shape * max(float(ratios[1]), 1.0)

    def coefficient_ci(self, term: str) -> tuple[float, float] | None:
        """The confidence interval of `phi`, `b` or `n`; None for one that was not fitted."""
        if term not in self.fitted:
            return None
        down, up = self._margins(np.eye(len(self.fitted) + 2)[1 + self.fitted.index(term)])
        return self.coefficients[term] - down, self.coefficients[term] + up

    @property
    def activation_ev(self) -> float | None:
        """φ as an activation energy."""
        phi = self.coefficients.get("phi")
        return None if phi is None else phi * catalog.value("physics.boltzmann_ev_per_k")

    def life(self, failed: float = 0.1, use: Stress | None = None) -> Bounded:
        """The hours by which the fraction `failed` has failed: B10 for 0.1."""
        if not 0 < failed < 1:
            raise InputError("The share failed must be above 0 and below 1.")
        steps, spread = self._steps(use), math.log(-math.log1p(-failed)) / self.shape
        log_life = self.log_scale + self._shift(steps) + spread
        if self.covariance is None:
            return Bounded(_exp(log_life), _exp(log_life), None)
        return self._bounded(log_life, np.array([1.0, *(steps[term] for term in self.fitted), -spread]))

    def scale(self, use: Stress | None = None) -> Bounded:
        """η, the hours by which 63.2 % have failed."""
        return self.life(-math.expm1(-1), use)

    def acceleration(self, test: Stress, use: Stress | None = None) -> Bounded:
        """How many hours of use one hour at `test` stands for. It has bounds only from fitted coefficients."""
        at_use, at_test = self._steps(use), self._steps(test)
        steps = {term: at_use[term] - at_test[term] for term in at_use}
        gradient = np.array([0.0, *(steps[term] for term in self.fitted), 0.0])
        if self.covariance is None or not gradient.any():
            return Bounded(_exp(self._shift(steps)), _exp(self._shift(steps)), None)
        return self._bounded(self._shift(steps), gradient)

    def failure_rate_fit(self, hours: float, use: Stress | None = None) -> float:
        """The failure rate at an age, in FIT: failures in a billion hours. An upper bound when `lower_bound` is set."""
        if not 1e-30 < hours < math.inf:
            raise InputError("The age for a failure rate must be above 0.")
        return 1e9 * float(hazard(hours, self.shape, self.scale(use).value))

    def at(self, use: Stress | None) -> Stress:
        """The stress at which the results for `use` hold: the reference's, wherever the fit cannot follow `use`."""
        followed = {TERM_STRESS[term] for term in self.coefficients}
        wanted = {name: getattr(use, name, None) if name in followed else None for name in _STRESS_NAMES}
        return Stress(*(getattr(self.reference, name) if v is None else v for name, v in wanted.items()))

    def cautions(self, use: Stress | None = None) -> tuple[str, ...]:
        """The doubts about the file, the fit's warnings, and where `use` leaves the test."""
        found = [*self.data.warnings, *self.warnings]
        if self.unused_shape is not None:
            found.append(
                f"The assumed shape of {self.unused_shape:g} was not used, because the failures show their own, "
                f"{self.shape:.3g}."
            )
        if self.data.failures == self.data.units:
            found.append(
                "Every unit counts as failed. If others were still running, add them, or the life is far too short."
            )
        return (*found, *self._use_warnings(use))

    def _use_warnings(self, use: Stress | None) -> Iterator[str]:
        held = self.at(use)
        if self.reference == Stress() and not self.data.from_field:
            yield (
                "The data states no temperature, so the result holds only for the conditions that these units saw. "
                "If that was a stress test, such as 85 °C / 85 % RH, it is not a field life."
            )
        elif held == self.reference != Stress() and use != held:
            yield f"These lives hold at {held.label}, as tested. A stress test's result is not a field life."
        for name, (word, unit) in _STRESS_NAMES.items():
            tested, wanted = getattr(self.data, name), getattr(use, name, None)
            if tested is None or wanted is None or tested.min() <= wanted <= tested.max():
                continue
            span = "-".join(dict.fromkeys(f"{end:.4g}" for end in (tested.min(), tested.max())))
            if getattr(held, name) != wanted:
                yield f"This fit does not follow {word}, so its lives hold at {span} {unit}, not at {wanted:g} {unit}."
            else:
                yield (
                    f"The {word} of use, {wanted:g} {unit}, is outside the test ({span} {unit}). The life there is "
                    "extrapolated, and its interval holds only if the same failure takes over and the model is right."
                )
            if name == "humidity_pct" and wanted < tested.min() and self.coefficients.get("b", 0) > 0:
                yield "The b/RH term grows without limit in dry air and can overstate life badly. Compare Peck's model."

    def to_dict(self, use: Stress | None = None) -> dict[str, Any]:
        """The result as `dst life --json` prints it."""
        scale, b10, held = self.scale(use), self.life(0.1, use), self.at(use)
        result: dict[str, Any] = {
            "units": self.data.units,
            "failures": self.data.failures,
            "confidence": self.confidence,
            "lower_bound": self.lower_bound,
            "shape": self.shape,
            "shape_ci": list(self.shape_ci),
            "scale_h": scale.value,
            "scale_ci_h": [scale.low, scale.high],
            "B10_h": b10.value,
            "B10_ci_h": [b10.low, b10.high],
            "fit_at_B10": self.failure_rate_fit(min(max(b10.value, 1e-9), LONGEST_TIME_H), use),
            "early_failures": self.early_failures,
            "evidence_h": self.evidence_h(use),
        }
        if self.groups:
            result["groups_p_value"] = self.groups_p_value
            result["groups"] = [
                {"name": group.name, "expected_failures": group.expected_failures, **group.fit.to_dict(use)}
                for group in self.groups
            ]
        if held != Stress():
            result |= {"model": self.model, **vars(held), **self._stress_dict(use)}
        return result | {"notes": list(self.data.notes), "warnings": list(self.cautions(use))}

    def _stress_dict(self, use: Stress | None) -> dict[str, Any]:
        at_reference = {term: covariate(term, getattr(self.reference, TERM_STRESS[term])) for term in self.coefficients}
        levels, check = self.data.levels(), self.shape_check
        return {
            "A": _exp(self.log_scale - self._shift(at_reference)) if self.coefficients else None,
            **{term: self.coefficients.get(term) for term in TERM_STRESS},
            **{f"{term}_ci": self.coefficient_ci(term) for term in TERM_STRESS},
            "activation_ev": self.activation_ev,
            "shapes_agree": check.agree if check else None,
            "shapes_p_value": check.p_value if check else None,
            "levels": [
                vars(stress)
                | {"scale_h": self.scale(stress).value, "acceleration": self.acceleration(stress, use).value}
                for stress in (levels if len(levels) <= MOST_LEVELS else ())
            ],
        }

    def _steps(self, use: Stress | None) -> dict[str, float]:
        """How far each term's covariate is from the reference."""
        ends = self.at(use), self.reference
        values = {
            term: [covariate(term, getattr(end, TERM_STRESS[term])) for end in ends] for term in self.coefficients
        }
        return {term: float(there - here) for term, (there, here) in values.items()}

    def _shift(self, steps: Mapping[str, Any]) -> float:
        return float(sum(self.coefficients[term] * step for term, step in steps.items()))

    def _margins(self, gradient: Array) -> tuple[float, float]:
        """How far the bounds lie below and above a figure with this gradient in the parameters.

        With many failures these are the Fisher-matrix bounds, which are far too narrow with few. So the part of the
        error that goes with the shape is taken at the ends of the shape's own interval, and the rest by Student's t.
        """
        from scipy.special import stdtrit

        covariance = np.eye(len(gradient)) if self.covariance is None else self.covariance
        with_shape = (gradient @ covariance)[-1] / covariance[-1, -1]
        variance = max(gradient @ covariance @ gradient - with_shape**2 * covariance[-1, -1], 0.0)
        rest = stdtrit(2 * self.data.failures, 0.5 + self.confidence / 2) * math.sqrt(variance)
        down, up = sorted(with_shape * (1 - self.shape / end) for end in self.shape_ci)
        return math.hypot(rest, down), math.hypot(rest, up)

    def _bounded(self, log_value: float, gradient: Array) -> Bounded:
        """Bounds on the logarithm, which are always above 0."""
        down, up = (math.exp(min(margin, _LARGEST_LOG)) for margin in self._margins(gradient))
        value = _exp(log_value)
        return Bounded(value, value / down, value * up)


def _exp(log_value: float) -> float:
    return math.exp(min(max(log_value, -_LARGEST_LOG), _LARGEST_LOG))
