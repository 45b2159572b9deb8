"""The in-situ result: TM-21 between the test conditions, at the LED's own temperature and current."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dst import catalog
from dst.arguments import checked
from dst.arrays import Array
from dst.errors import InputError
from dst.fitting.tm21.cautions import named
from dst.fitting.tm21.condition import ConditionResult
from dst.fitting.tm21.life import Curve
from dst.fitting.tm21.run import Tm21Run
from dst.models import interpolation
from dst.models.acceleration import ZERO_C_K, inverse_kelvin

_LARGEST_EXPONENT = 600.0


@dataclass(frozen=True, eq=False)
class Level:
    """One tested temperature, at the in-situ current."""

    case_c: float | None
    alpha_per_h: float
    B: float
    sets: tuple[ConditionResult, ...]


@dataclass(frozen=True, eq=False, repr=False)
class InSitu(Curve):
    """The curve at an operating point. `units`, `test_h` and `cap_h` are those of the set with the lowest cap."""

    levels: tuple[Level, ...]  #: the one or two temperatures that it rests on, cooler first
    warnings: tuple[str, ...]
    blend: interpolation.Blend  #: the weights of `sets`

    @property
    def sets(self) -> tuple[ConditionResult, ...]:
        """The test conditions that the result rests on."""
        return tuple(result for level in self.levels for result in level.sets)

    @property
    def ea_over_k(self) -> float | None:
        """The Arrhenius slope Ea/k in kelvin, where two positive rates were interpolated. It can be negative."""
        cool, hot = self.levels[0], self.levels[-1]
        if cool is hot or cool.case_c is None or hot.case_c is None or min(cool.alpha_per_h, hot.alpha_per_h) <= 0:
            return None
        span = inverse_kelvin(cool.case_c) - inverse_kelvin(hot.case_c)
        return float(math.log(hot.alpha_per_h / cool.alpha_per_h) / span)

    @property
    def arrhenius_a_per_h(self) -> float | None:
        """The factor A in α = A·exp(-Ea/kT), where there is a slope and A is not too large to write down."""
        cool = self.levels[0]
        if self.ea_over_k is None or cool.case_c is None:
            return None
        exponent = self.ea_over_k * float(inverse_kelvin(cool.case_c))
        return cool.alpha_per_h * math.exp(exponent) if abs(exponent) < _LARGEST_EXPONENT else None

    def _life_h(self, level: float) -> tuple[float | None, bool]:
        if len(self.sets) == 1:
            return self.sets[0]._life_h(level)
        life_h, _ = super()._life_h(level)
        lives = [result._life_h(level) for result in self.sets]
        opens_h = max(result.window_h[0] for result in self.sets)
        if any(reached for _, reached in lives) and (life_h is None or life_h < opens_h):
            # The curves say nothing of the time before their windows, so the sets' own lives are interpolated.
            rates = np.array([0.0 if hours is None else 1 / max(hours, 1.0) for hours, _ in lives])
            return 1 / float(self.blend.arrhenius(rates)), False
        return life_h, False


@checked
def in_situ(
    run: Tm21Run, case_c: float | None = None, current_ma: float | None = None, package_w: float | None = None
) -> InSitu:
    """The result at an operating point. Raises `InputError` above the tested range.

    A temperature or current may be left out when only one was tested. `package_w`, the power of one LED package,
    decides how far apart two interpolated currents may be. `case_c` is in °C and `current_ma` is that of one package.
    The decay rate follows the Arrhenius equation between the tested temperatures (IES TM-21; Tuttle et al. 2011).

    >>> from dst.fitting.tm21 import run_tm21
    >>> from dst.readers.lm80 import load_lm80
    >>> in_situ(run_tm21(load_lm80("examples/data/tm21_example_55c_85c.csv")), case_c=70)
    InSitu(70 °C: L70(6k) > 36,000 h)
    """
    results = placed_conditions(run)
    _check_point(case_c, current_ma, package_w)
    tested_c, tested_ma = _tested(results)
    has_c, has_ma = results[0].case_c is not None, results[0].current_ma is not None
    if case_c is None and has_c:
        case_c = _only(tested_c, catalog.value("led.level_tolerance_k"), "case temperature", "°C")
    if current_ma is None and has_ma:
        current_ma = _only(tested_ma, 0.0, "drive current", "mA")

    # What the tests do not state is 0 in all of them, and so at the point too.
    sets, blend = _sets_around(run, results, (case_c or 0.0) if has_c else 0.0, (current_ma or 0.0) if has_ma else 0.0)
    alphas, bs = np.array([r.alpha_per_h for r in sets]), np.array([r.B for r in sets])
    sides = {float(blend.cooler_c): blend.cooler, float(blend.hotter_c): blend.hotter}
    levels = tuple(
        Level(
            case_c=level_c if has_c else None,
            alpha_per_h=float(weights @ alphas),
            B=float(weights @ bs),
            sets=tuple(result for result, weight in zip(sets, weights, strict=True) if weight > 0),
        )
        for level_c, weights in sides.items()
    )
    problems = [problem for result in sets for problem in result.problems]
    warnings = list(_range_remarks(run, results, levels, case_c, current_ma))
    if case_c is not None and not has_c:
        problems.append("the data states no test temperature, so nothing shows that the test was as hot as this")
    for is_problem, sentence in _current_gaps(levels, package_w):
        (problems if is_problem else warnings).append(sentence)
    weakest = min(sets, key=lambda result: (result.cap_h or 0.0, result.test_h))
    return InSitu(
        name=sets[0].name,
        method=run.method,
        case_c=case_c,
        current_ma=current_ma,
        units=weakest.units,
        test_h=weakest.test_h,
        alpha_per_h=alphas[0].item() if np.ptp(alphas) == 0 else float(blend.arrhenius(alphas)),
        B=float(blend.linear(bs) if run.method == "tm21-2021" else blend.geometric(bs)),
        cap_h=weakest.cap_h,
        problems=tuple(dict.fromkeys(problems)),
        levels=levels,
        warnings=tuple(dict.fromkeys(warnings)),
        blend=blend,
    )


def placed_conditions(run: Tm21Run) -> list[ConditionResult]:
    """The conditions that can be interpolated: those that state as much of temperature and current as any does."""
    results = list(run.conditions)
    if len(groups := dict.fromkeys(result.name or "no name" for result in results)) > 1:
        raise InputError(
            f"The data holds several products or groups ({named(groups)}), and one result cannot rest on more than "
            "one. Choose it in the app, with --group NAME, or with data.only(NAME)."
        )
    for name in ("case_c", "current_ma"):
        results = [result for result in results if getattr(result, name) is not None] or results
    if len(results) > 1 and results[0].case_c is None:
        raise InputError("The data has several conditions and states no case temperature. Fill in each one's.")
    return results


def _tested(results: Sequence[ConditionResult]) -> tuple[Array, Array]:
    """The temperatures and the currents, with 0 where none is stated."""
    return np.array([r.case_c or 0.0 for r in results]), np.array([r.current_ma or 0.0 for r in results])


def _sets_around(
    run: Tm21Run, results: Sequence[ConditionResult], case_c: float, current_ma: float
) -> tuple[list[ConditionResult], interpolation.Blend]:
    """The tests that the point lies between, cooler first and then by current, and their weights."""
    (tested_c, tested_ma), tolerance_k = _tested(results), catalog.value("led.level_tolerance_k")
    blend = interpolation.blend(tested_c, tested_ma, case_c, current_ma, tolerance_k, run.method != "tm21-2021")
    if not blend.tested:
        raise InputError(_refusal(run, tested_c, tested_ma, case_c, current_ma, tolerance_k))
    used = sorted(np.flatnonzero(blend.used).tolist(), key=lambda index: (blend.cooler[index] == 0, tested_ma[index]))
    return [results[index] for index in used], replace(blend, cooler=blend.cooler[used], hotter=blend.hotter[used])


def _check_point(case_c: float | None, current_ma: float | None, package_w: float | None) -> None:
    for name, given, least, unit in (
        ("case temperature", case_c, -ZERO_C_K, "°C"),
        ("drive current", current_ma, 0, "mA"),
        ("package power", package_w, 0, "W"),
    ):
        if given is not None and not least < given < math.inf:
            raise InputError(f"The in-situ {name} must be a number above {least:g} {unit}, not {given:g}.")


def _only(tested: Array, tolerance: float, name: str, unit: str) -> float:
    if np.ptp(tested) > tolerance:
        raise InputError(f"Give the in-situ {name}: the tests run from {tested.min():g} to {tested.max():g} {unit}.")
    return float(tested.max())


def _refusal(
    run: Tm21Run, tested_c: Array, tested_ma: Array, case_c: float, current_ma: float, tolerance_k: float
) -> str:
    rule = f"{run.standard} gives no result above the tested range"
    if case_c > tested_c.max():
        return f"{rule}: the hottest test was at {tested_c.max():g} °C, not {case_c:g} °C. Use that or less."
    levels = interpolation.temperature_levels(list(tested_c), tolerance_k)
    top_ma = max(tested_ma[level].max() for level in levels if tested_c[level].max() >= case_c)
    where = f" at {case_c:g} °C or hotter" if top_ma < tested_ma.max() else ""
    return f"{rule}: the highest current tested{where} was {top_ma:g} mA, not {current_ma:g} mA. Use that or less."


def _range_remarks(
    run: Tm21Run,
    results: Sequence[ConditionResult],
    levels: Sequence[Level],
    case_c: float | None,
    current_ma: float | None,
) -> Iterator[str]:
    if unplaced := [result.label for result in run.conditions if result not in results]:
        yield f"The in-situ result leaves out tests that state no temperature or no current: {named(unplaced)}."
    cool, hot = levels[0], levels[-1]
    if case_c is not None and cool.case_c is not None and case_c < min(cool.case_c, cool.sets[0].case_c or 0):
        yield f"No test at this current was as cool as {case_c:g} °C, so the one at {cool.case_c:g} °C stands."
    for level in levels:
        tested_ma = level.sets[0].current_ma
        if current_ma is not None and tested_ma is None:
            yield f"The data states no test current. The result holds only if it was at least {current_ma:g} mA."
        elif current_ma is not None and tested_ma is not None and current_ma < tested_ma:
            yield f"The test at {level.sets[0].label} stands for {current_ma:g} mA, with no credit for the difference."
    if hot.alpha_per_h < cool.alpha_per_h:
        yield "Here the hotter test decays more slowly than the cooler one, so the result improves with heat."
    if cool is not hot and min(cool.alpha_per_h, hot.alpha_per_h) <= 0 < max(cool.alpha_per_h, hot.alpha_per_h):
        yield "One of the two temperatures shows no decay, so the other's rate is used (an unconfirmed rule)."


def _current_gaps(levels: Sequence[Level], package_w: float | None) -> Iterator[tuple[bool, str]]:
    """For currents too far apart to interpolate: whether that surely breaks the rule, and the words for it."""
    high_w = catalog.value("tm21.high_power_w")
    narrow, wide = (catalog.value(f"tm21.current_ratio_{kind}_power") for kind in ("low", "high"))
    allowed = narrow if package_w is not None and package_w <= high_w else wide
    for level in levels:
        low_ma, high_ma = level.sets[0].current_ma or 1.0, level.sets[-1].current_ma or 1.0
        pair = f"the tested currents on either side, {low_ma:g} and {high_ma:g} mA, differ by more than"
        if high_ma > allowed * low_ma:
            yield True, f"{pair} the {allowed:g} times that TM-21-21 allows"
        elif package_w is None and high_ma > narrow * low_ma:
            yield False, f"The result conforms only for a package above {high_w:g} W: {pair} {narrow:g} times."
