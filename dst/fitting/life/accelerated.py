"""The stress terms of an accelerated life test: which the data can determine, and whether the shapes agree.

ln η = ln A + φ/T + b/RH is RTI 2017, eq. 4D.1, with T in kelvin and RH as a fraction. Arrhenius has only φ/T, and
Peck has -n·ln RH in place of b/RH.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.fitting.life.likelihood import maximize, shows_shape
from dst.measurements.life import LifeData, Stress
from dst.models.acceleration import inverse_kelvin

Model = Literal["temperature-humidity", "arrhenius", "peck"]
MODELS: dict[Model, str] = {
    "temperature-humidity": "Temperature-humidity (RTI)",
    "arrhenius": "Arrhenius (temperature only)",
    "peck": "Peck",
}
#: Each term's coefficient, and the stress that it acts on.
TERM_STRESS = {"phi": "temperature_c", "b": "humidity_pct", "n": "humidity_pct"}
TERM_WORDS = {"phi": "heat", "b": "humidity", "n": "humidity"}
MOST_LEVELS = 12  #: more than this are field conditions rather than the cells of a test
_MODEL_TERMS = {"temperature-humidity": ("phi", "b"), "arrhenius": ("phi",), "peck": ("phi", "n")}
_SAME_STRESS = {
    "temperature_c": ("temperatures", "°C", "life_test.same_temperature_k"),
    "humidity_pct": ("humidities", "%", "life_test.same_humidity_pct"),
}
_FEWEST_FOR_SHAPE = 3


@dataclass(frozen=True)
class ShapeCheck:
    """A likelihood-ratio test of whether one Weibull shape serves every stress, as acceleration requires."""

    shapes: Mapping[Stress, float]  #: of each stress on its own
    p_value: float

    @property
    def agree(self) -> bool:
        """Whether the differences could be chance."""
        return self.p_value >= catalog.value("life_test.shapes_differ_p")


@dataclass(frozen=True)
class Terms:
    """The coefficients to fit, those taken from Peck's publication, and why."""

    fitted: tuple[str, ...]
    published: Mapping[str, float]
    warnings: tuple[str, ...]


def covariate(term: str, stress: Values) -> Values:
    """What the coefficient `term` multiplies, from °C or percent humidity."""
    if term == "phi":
        return inverse_kelvin(stress)
    return 100 / stress if term == "b" else -np.log(stress / 100)


def step_from(reference: Stress, data: LifeData, term: str) -> Array:
    """How far each row's covariate of `term` lies from that of `reference`."""
    name = TERM_STRESS[term]
    return np.asarray(covariate(term, getattr(data, name)) - covariate(term, getattr(reference, name)))


def at_reference(data: LifeData, reference: Stress, known: Mapping[str, float]) -> LifeData:
    """The times as they would have been at the reference stress, by the coefficients that are already known."""
    factor = np.exp(-sum(value * step_from(reference, data, term) for term, value in known.items()))
    return replace(data, start_h=data.start_h * factor, end_h=data.end_h * factor)


def at_set_points(data: LifeData) -> tuple[LifeData, list[str]]:
    """The data with readings that scatter about a chamber's setting replaced by their mean, and a warning if any were.

    A slope fitted to 84.6 and 85.3 °C is noise, and would turn a test at one stress into a field life.
    """
    warnings = []
    for name, (word, unit, key) in _SAME_STRESS.items():
        if (stress := getattr(data, name)) is None:
            continue
        same, values = catalog.value(key), np.unique(stress)
        groups = np.split(values, np.flatnonzero(np.diff(values) >= same / 2) + 1)
        for group in (group for group in groups if 0 < np.ptp(group) < same):
            here = np.isin(stress, group)
            mean = round(float(np.average(stress[here], weights=data.count[here])), 1)
            stress = np.where(here, mean, stress)
            warnings.append(
                f"The {word} from {group[0]:g} to {group[-1]:g} {unit} count as one stress, {mean:g} {unit}."
            )
        data = replace(data, **{name: stress})
    return data, warnings


def choose_terms(data: LifeData, model: Model) -> Terms:
    """The terms of `model` that the failures can determine."""
    offered = [term for term in _MODEL_TERMS[model] if getattr(data, TERM_STRESS[term]) is not None]
    at_failures = {term: getattr(data, TERM_STRESS[term])[data.failed] for term in offered}
    fitted = [term for term, stress in at_failures.items() if len(stress) and np.ptp(stress) > 1e-6]
    warnings = []
    if len(fitted) == 2:
        pairs = np.unique(np.column_stack([covariate(term, at_failures[term]) for term in fitted]), axis=0)
        correlation = abs(np.corrcoef(pairs.T)[0, 1])
        cure = "Add a test at one of these temperatures with another humidity."
        if correlation > catalog.value("life_test.confounded"):
            fitted.pop()
            instead = (
                "humidity takes Peck's published exponent" if model == "peck" else "temperature gets all the credit"
            )
            warnings.append(
                "The stresses tested cannot separate temperature from humidity: the two changed together, so their "
                f"effects are confounded. Here {instead}, which may be far off at other conditions. {cure}"
            )
        elif correlation > catalog.value("life_test.nearly_confounded"):
            warnings.append(f"The stresses tested can barely separate temperature from humidity. {cure}")
    elif model == "arrhenius" and data.humidity_pct is not None and np.ptp(data.humidity_pct) > 0:
        warnings.append("Humidity varied in this test, and the Arrhenius model ignores it.")
    peck = {
        "phi": catalog.value("peck.activation_ev") / catalog.value("physics.boltzmann_ev_per_k"),
        "n": catalog.value("peck.exponent"),
    }
    published = {term: peck[term] for term in offered if model == "peck" and term not in fitted}
    return Terms(fitted=tuple(fitted), published=published, warnings=tuple(warnings))


def check_shapes(data: LifeData) -> ShapeCheck | None:
    """Compare the stresses that have at least three failures. None when fewer than two do."""
    from scipy.special import chdtrc

    levels = data.levels()
    if not 2 <= len(levels) <= MOST_LEVELS:
        return None
    alone = {}
    for stress, rows in levels.items():
        part = data.rows(rows)
        if (
            part.failures >= _FEWEST_FOR_SHAPE
            and shows_shape(part)
            and (fit := maximize(part, np.empty((len(rows), 0))))
        ):
            alone[stress] = fit
    if len(alone) < 2:
        return None
    group = np.concatenate([np.full(len(levels[stress]), at) for at, stress in enumerate(alone)])
    own_scales: Array = (group[:, None] == np.arange(1, len(alone))).astype(float)
    common = maximize(data.rows(np.concatenate([levels[stress] for stress in alone])), own_scales)
    if common is None:
        return None
    ratio = 2 * max(sum(fit.log_likelihood for fit in alone.values()) - common.log_likelihood, 0.0)
    shapes = {stress: float(np.exp(fit.parameters[-1])) for stress, fit in alone.items()}
    return ShapeCheck(shapes=shapes, p_value=float(chdtrc(len(alone) - 1, ratio)))
