"""From a TM-21 run to the LED of a design."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from dst import catalog
from dst.design import Design, MeasuredColor, MeasuredLed
from dst.design.currents import scaled_currents
from dst.design.measured import REACHED_LEVELS_PCT
from dst.design.validation import validate
from dst.fitting.caveats import as_caveats, as_name
from dst.fitting.tm21.condition import ConditionResult
from dst.fitting.tm21.life import Curve
from dst.fitting.tm21.operating import InSitu, in_situ, placed_conditions
from dst.fitting.tm21.per_unit import unit_spread
from dst.fitting.tm21.run import Tm21Run


def to_design_led(run: Tm21Run, point: InSitu | None = None) -> MeasuredLed:
    """The run as parameters that a design can hold, with its cautions as caveats.

    An LED keeps all its conditions. A lamp or luminaire (TM-28) keeps one curve: that of `point`, which may be left
    out when only one condition was tested.
    """
    if run.method == "tm28":
        point = point or in_situ(run)
        conditions = [_fitted(point, point.sets)]
    else:
        conditions = [_fitted(result, [result]) for result in placed_conditions(run)]
    scope = "product" if run.method == "tm28" else "led"
    # The sets' own problems are among the cautions already; these arise only at the operating point.
    known = {problem for result in run.conditions for problem in result.problems}
    own = [f"Not reportable at {point.label}: {p}." for p in point.problems if p not in known] if point else []
    return measured_led(run.name, [*own, *run.cautions], method=run.method, scope=scope, conditions=conditions)


def apply_to_design(design: Design, run: Tm21Run, point: InSitu, package: str | None = None) -> Design:
    """`run.apply_to(design)`, then moved to the case temperature and package current of `point`.

    The driver and the optics keep their temperatures, unless the design's in-situ test states its own heat.
    """
    led = to_design_led(run, point)
    changed = with_led(design, led, design_color(run), package or design.led.package)
    if led.scope == "product":
        return changed
    moves: dict[str, Any] = {} if point.case_c is None else {"led.case_c": point.case_c, "led.junction_c": None}
    if point.current_ma is not None:
        if changed.get("thermal.in_situ.led_heat_w") is None:
            moves |= scaled_currents(changed, point.current_ma / changed.package_ma)
        moves["led.current_ma"] = point.current_ma / changed.strings
    return changed.changed(moves)


def design_color(run: Tm21Run) -> MeasuredColor | None:
    """The color forecast from the same report, where it has color readings."""
    if run.data is None or all(condition.duv is None for condition in run.data.conditions):
        return None
    from dst.fitting import color

    return color.design_color(run.data)


def with_led(
    design: Design, led: MeasuredLed, color: MeasuredColor | None = None, package: str | None = None
) -> Design:
    """`design` with a tested LED in place of its own. Its LED count, package current and temperatures stay.

    `package` is the catalog type that gives whatever the test and the data sheet do not; by default, the design's own.
    Without a `color`, the design keeps its measured color only if that did not come with another LED.
    """
    changes: dict[str, Any] = {"led.measured": led, "led.quoted": None}
    if color or (design.led.measured and design.led.measured.name != led.name):
        changes["led.measured_color"] = color
    changed = design.changed(changes | {"led.package": package or design.led.package})
    return changed.changed(scaled_currents(changed, design.strings / changed.strings))


def measured_led(name: str, caveats: Sequence[str], **fields: Any) -> MeasuredLed:
    """A checked `MeasuredLed`, with its texts cut to the length that a design holds."""
    texts = {"name": as_name(name) or "Measured LED", "caveats": as_caveats(caveats)}
    return validate(MeasuredLed, {**texts, "per_package": True, **fields}, "LED")


def design_changes(
    led: MeasuredLed, case_c: float | None, current_ma: float | None, package: str | None = None
) -> dict[str, Any]:
    """For `Design.changed`: `led` at an operating point. What is None stays as the design has it.

    The current is a package's, and goes to a generic COB's dies only when `package` says that it is one. Prefer
    `Tm21Run.apply_to`, which knows the design.
    """
    changes: dict[str, Any] = {"led.measured": led, "led.quoted": None}
    if package is not None:
        changes["led.package"] = package
    if led.scope == "led" and case_c is not None:
        changes |= {"led.case_c": case_c, "led.junction_c": None}
    if led.scope == "led" and current_ma is not None:
        strings = catalog.value("package.cob.dies") / catalog.value("led.cob_dies_in_series")
        changes["led.current_ma"] = current_ma / strings if package == "cob" else current_ma
    return changes


def reached_levels_h(curve: Curve) -> list[float]:
    """When the readings themselves fell to L90, L80 and L70, for as many of these as they reached."""
    return [max(life.calculated_h or 0.0, 1.0) for life in map(curve.life, REACHED_LEVELS_PCT) if life.reached]


def _fitted(curve: Curve, sets: Sequence[ConditionResult]) -> dict[str, Any]:
    unit_sds, fit_sds = zip(*map(_spreads, sets), strict=True)
    return {
        "case_c": curve.case_c,
        "current_ma": curve.current_ma,
        "alpha_per_h": curve.alpha_per_h,
        "B": curve.B,
        "test_h": curve.test_h,
        "cap_h": curve.evidence_h,
        "units": curve.units or None,
        "unit_sd_per_h": None if None in unit_sds else max(unit_sds),
        "fit_sd_per_h": max(*fit_sds, catalog.value("led.lot_spread") * curve.alpha_per_h),
        "reached_h": reached_levels_h(curve),
        "window_h": max(result.window_h[0] for result in sets),
    }


def _spreads(result: ConditionResult) -> tuple[float | None, float]:
    """The spread of α between units, and the uncertainty of its mean from scatter and from the size of the sample."""
    scatter = result.fit.alpha_se_per_h
    if scatter is None:  # two readings show nothing of their scatter
        scatter = abs(result.alpha_per_h)
    spread = unit_spread(result)
    if spread is None:
        return None, scatter
    return spread.sd_per_h, math.hypot(scatter, spread.sd_per_h / np.sqrt(len(spread.unit_ids)))
