"""What a specifier has beside a claim, and the projections that follow from it."""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from dst import catalog
from dst.decisions.claims.aging import ambient_of
from dst.design import Design
from dst.errors import InputError
from dst.fitting import tm21
from dst.fitting.tm21.operating import placed_conditions
from dst.measurements.lm80 import Condition, DataSet
from dst.models.timeline import HORIZON_H, first_crossing
from dst.projection import Projection, project
from dst.readers.claims import Claim, DriverRating

_MOST_REPORTS = 64
_PLACEHOLDER_LED = {"package": "high-power", "current_ma": 350.0, "case_c": 55.0}  # for what a report leaves unsaid


@dataclass(frozen=True, eq=False)
class Evidence:
    """Whatever is known beside the claim. All of it is optional.

    The temperature and current are the LED's in the luminaire. They go with `lm80` or `package`, and replace a design's.
    """

    test_h: float | None = None
    units: int | None = None
    lm80: DataSet | None = None
    design: Design | None = None
    package: str | None = None
    case_c: float | None = None
    junction_c: float | None = None
    current_ma: float | None = None
    led_only: bool = False  #: judge the LED alone, leaving out the design's optics and driver
    driver: DriverRating | None = None  #: as the maker states it

    def __post_init__(self) -> None:
        if self.test_h is not None and not 1 <= self.test_h <= HORIZON_H:
            raise InputError(f"The test length must be from 1 to {HORIZON_H:,.0f} h.")
        if self.units is not None and (not 1 <= self.units <= 1_000_000 or self.units % 1):
            raise InputError("The number of units on test must be a whole number from 1 to 1,000,000.")
        if self.case_c is not None and self.junction_c is not None:
            raise InputError("Give the case temperature or the junction temperature, not both.")
        if self.junction_c is not None and self.lm80 and not (self.design or self.package):
            raise InputError("An LM-80 report goes by case temperature. Give that, or add the package type.")


@dataclass(frozen=True, eq=False)
class Scenario:
    """The product at one operating point, as the evidence describes it."""

    label: str  #: the operating point
    projection: Projection = field(repr=False)  #: of what the claim is about
    cap_h: float  #: the longest life that may be claimed from it
    cap_reason: str
    curve: tm21.Curve | None = field(default=None, repr=False)  #: the TM-21 result, when there is one
    open_question: str = ""  #: what must be known before it can confirm anything
    untested: bool = False  #: the LED runs hotter or harder than its test, so no figure may be quoted
    readings: tuple[Condition, ...] = field(default=(), repr=False)  #: the tests that `curve` rests on
    _lives_h: dict[tuple[Claim, float], float] = field(default_factory=dict, init=False, repr=False)

    @property
    def generic(self) -> bool:
        """Whether the LED is a package type's average rather than this product."""
        return not has_own_led(self.projection.design)

    def life_h(self, claim: Claim, z: float) -> float:
        """The hours for which all that `claim` says holds, with the LED `z` standard deviations worse than the mean."""
        key = replace(claim, hours=None), z
        if key not in self._lives_h:
            self._lives_h[key] = self._solved_life_h(claim, z)
        return self._lives_h[key]

    def _solved_life_h(self, claim: Claim, z: float) -> float:
        level, model = (claim.lumen_pct or 0) / 100, self.projection.model.derated(z)
        lives = [model.lxby_h(level, (claim.b_pct or 0) / 100).item() * self._stretch(100 * level)]
        if claim.c_pct is not None and self.projection.design.driver:
            lives.append(model.driver_life_h(max(claim.c_pct / 100, 1e-9)).item())
        if f_pct := claim.f_pct:
            survivals = replace(model, lumen_limit=level).survivals  # by light, color and driver
            lives.append(first_crossing(lambda t: 1 - np.multiply(*survivals(t)[::2]) - f_pct / 100).item())
        return min(*lives, HORIZON_H)

    def _stretch(self, lumen_pct: float) -> float:
        """Where the test itself reached the level, its readings overrule the fitted curve, as in TM-21."""
        if self.curve is None or not (life := self.curve.life(lumen_pct)).reached:
            return 1.0
        model, loss = self.projection.model.derated(0.0), -math.log(lumen_pct / 100)
        fitted_h = first_crossing(lambda t: model.led_loss(t).reshape(1, -1) - loss).item()
        return (life.calculated_h or 0.0) / max(fitted_h, 1.0)


def has_own_led(design: Design) -> bool:
    """Whether the LED's decay comes from a test of it, or from TM-21 results that its sheet quotes."""
    return bool(design.led.measured or design.led.quoted)


def cap_of_test(test_h: float, units: int | None) -> tuple[float, str]:
    """The longest life that a test can support, and a sentence that says why."""
    cap_h = tm21.cap_h(test_h, 10**6 if units is None else units)
    of_units = "" if units is None else f" of {units:,} {'unit' if units == 1 else 'units'}"
    test = f"A {test_h:,.0f} h test{of_units}"
    if cap_h is None:
        shortest_h = catalog.value("tm21.shortest_test_h")
        need = "more units" if tm21.required_test_h(test_h, units) is None else f"at least {shortest_h:,.0f} h"
        return test_h, f"{test} supports no projection past its own end: TM-21 needs {need}."
    full = ", with a full sample of units" if units is None else ""
    rule = f"TM-21, the standard way to project an LED's light, allows {cap_h / test_h:g} times its length{full}"
    return cap_h, f"{test} supports at most {cap_h:,.0f} h: {rule}."


def scenarios(evidence: Evidence, claim: Claim) -> tuple[tuple[Scenario, ...], tuple[str, ...]]:
    """The scenarios and their warnings: none without a model, and several where the LED's operating point is open."""
    found, warnings = _scenarios(evidence, claim)
    if evidence.case_c is not None and evidence.case_c < ambient_of(claim):
        doubt = (
            f"The LED's case, at {evidence.case_c:g} °C, is cooler than the {ambient_of(claim):g} °C air of the claim, "
            "which cannot be. Ask for its temperature in that air."
        )
        found = tuple(replace(scenario, open_question=doubt) for scenario in found)
    return found, warnings


def _scenarios(evidence: Evidence, claim: Claim) -> tuple[tuple[Scenario, ...], tuple[str, ...]]:
    if not evidence.design and evidence.case_c is None and evidence.junction_c is None:
        junction_c = claim.junction_c if evidence.package and claim.case_c is None else None
        evidence = replace(evidence, case_c=claim.case_c, junction_c=junction_c)
    design = _design(evidence)
    if evidence.lm80:
        return _from_report(
            evidence.lm80,
            units=evidence.units,
            design=design or _placeholder(evidence),
            case_c=project(design).case_c if design else evidence.case_c,
            current_ma=design.package_ma if design else evidence.current_ma,
            with_its_warnings=evidence.design is not None,
        )
    if design is None:
        if evidence.junction_c is None and evidence.current_ma is None and evidence.case_c in (None, claim.case_c):
            return (), ()
        return (), ("A temperature or current says nothing without a package type or an LM-80 report.",)
    projection = project(design)
    source = "The LED's test data supports" if has_own_led(design) else "The tests behind the generic LED model support"
    cap = projection.evidence_h, f"{source} at most {projection.evidence_h:,.0f} h."
    if has_own_led(design) and not np.all(projection.model.led.tested):
        reason = "The LED runs above the range of its test, where TM-21 gives no result."
        return (Scenario(_point(projection), projection, 0.0, reason, untested=True),), projection.warnings
    return (Scenario(_point(projection), projection, *cap),), projection.warnings


def _design(evidence: Evidence) -> Design | None:
    """The design that the evidence gives or implies. None where an LM-80 report has to supply the operating point."""
    given = {name: getattr(evidence, name) for name in ("package", "current_ma", "case_c", "junction_c")}
    led = {name: value for name, value in given.items() if value is not None}
    has_temperature = "case_c" in led or "junction_c" in led
    if evidence.design:
        cleared = {"led.case_c": None, "led.junction_c": None} if has_temperature else {}
        cleared |= {"optics": None, "driver": None} if evidence.led_only else {}
        return evidence.design.changed(cleared | {f"led.{name}": value for name, value in led.items()})
    if evidence.package is None or (evidence.lm80 and "junction_c" not in led):
        return None
    if not has_temperature:
        raise InputError("A package type needs the LED's junction or case temperature. Add one.")
    design = Design.from_dict({"name": "Generic LED", "led": {"current_ma": 1.0} | led})
    rated_ma = catalog.value(f"package.{design.led.package}.rated_ma")
    return design.changed({"led.current_ma": led.get("current_ma", rated_ma)})


def _placeholder(evidence: Evidence) -> Design:
    """A bare LED to carry an LM-80 report's results."""
    led = _PLACEHOLDER_LED | ({"package": evidence.package} if evidence.package else {})
    return Design.from_dict({"name": "The LED of the LM-80 report", "led": led})


@lru_cache(maxsize=_MOST_REPORTS)  # a tender asks about one report for each required life, and again at every edit
def _from_report(
    report: DataSet,
    units: int | None,
    design: Design,
    case_c: float | None,
    current_ma: float | None,
    with_its_warnings: bool,
) -> tuple[tuple[Scenario, ...], tuple[str, ...]]:
    """The report's LED in `design`, at each tested point that fits. `current_ma` is that of a whole package."""
    run = tm21.run_tm21(report, units=units)
    led = tm21.to_design_led(run)
    tested = ((result.case_c, result.current_ma) for result in placed_conditions(run))
    points = dict.fromkeys((c if case_c is None else case_c, current_ma or ma) for c, ma in tested)
    found, refused, warnings = [], [], [*report.warnings, *run.warnings]
    for at_c, at_ma in points:
        changes: dict[str, object] = {"led.measured": led, "led.quoted": None}
        if at_c is not None:
            changes |= {"led.case_c": at_c, "led.junction_c": None}
        if at_ma:
            changes["led.current_ma"] = at_ma / design.strings
        projection = project(design.changed(changes))
        try:
            curve = tm21.in_situ(run, at_c, at_ma)
        except InputError as error:
            reason = str(error).removesuffix(" Use that or less.")
            refused.append(Scenario(_point(projection, at_ma), projection, 0.0, reason, untested=True))
            continue
        warnings += [*curve.warnings, *(projection.warnings if with_its_warnings else ())]
        cap_h, cap_reason = _cap_of_report(curve)
        used = {(result.case_c, result.current_ma) for result in curve.sets}
        found.append(
            Scenario(
                label=curve.label,
                projection=projection,
                cap_h=cap_h,
                cap_reason=cap_reason,
                curve=curve,
                open_question=_open_question(curve),
                readings=tuple(c for c in report.conditions if (c.case_c, c.current_ma) in used),
            )
        )
    return tuple(found or refused), tuple(dict.fromkeys(warnings))


def _cap_of_report(curve: tm21.Curve) -> tuple[float, str]:
    if curve.conforms or curve.units is None:
        return cap_of_test(curve.test_h, curve.units)
    return curve.test_h, f"The test supports no projection past its end at {curve.test_h:,.0f} h: {curve.problems[0]}."


def _open_question(curve: tm21.Curve) -> str:
    return "" if curve.units is not None else f"The report does not conform to TM-21: {'; '.join(curve.problems)}."


def _point(projection: Projection, current_ma: float | None = None) -> str:
    led = projection.design.led
    place = f"{projection.case_c:.0f} °C case" if led.junction_c is None else f"{projection.junction_c:.0f} °C junction"
    return place if led.measured and current_ma is None else f"{place}, {current_ma or led.current_ma:g} mA"
