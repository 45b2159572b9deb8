"""The LED's own color path, as it is run."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.design import ColorCondition, Design, MeasuredColor
from dst.engine.duty import Duty, pace
from dst.engine.inputs import Inputs, column
from dst.engine.led_fit import beyond_test
from dst.engine.operating import OperatingPoint
from dst.engine.optics import has_own_optics
from dst.models import color, interpolation, kinetics, timeline
from dst.models.survival import Z_90

Path = Callable[[Array], tuple[Array, Array]]
_KNOTS = timeline.knots(128)


@dataclass(frozen=True, eq=False)
class LedColor:
    """Δu′ and Δv′ over time, without the optics."""

    path: Path
    pace: Array  #: by level
    evidence_h: Array
    turns_back: bool = False  #: whether the path may come back from a direction that it took


def color_mode(design: Design) -> str:
    """The design's shift mode, or the usual one for its package."""
    return design.led.color_mode or catalog.builtin().texts[f"package.{design.led.package}"]["color_mode"]


def color_kinetics(design: Design) -> str:
    """The catalog key of the generic color constants for the design's package."""
    return "color_kinetics." + catalog.builtin().texts[f"package.{design.led.package}"]["color"]


def led_color(inputs: Inputs, duty: Duty, point: OperatingPoint) -> LedColor:
    """The design's LED over the states of `duty`, whose operating points are `point`."""
    fit = inputs.design.led.measured_color
    if fit:
        path, rates = (_forecast if fit.conditions else _fitted)(inputs, fit, duty, point)
        evidence_h = fit.evidence_h or fit.test_h * inputs.bound("color.evidence_multiple")
        return LedColor(path, pace(rates), column(evidence_h), turns_back=len(fit.terms) > 1)
    if has_own_optics(inputs.design):
        return LedColor(lambda hours: (np.zeros_like(hours), np.zeros_like(hours)), column(1.0), column(0.0))
    return _generic(inputs, duty, point)


def _generic(inputs: Inputs, duty: Duty, point: OperatingPoint) -> LedColor:
    constants, key = inputs.constants, color_kinetics(inputs.design)
    mode_key = f"color_mode.{color_mode(inputs.design)}"
    mode = catalog.builtin().texts[mode_key]

    def toward(name: str) -> tuple[Array, Array]:
        return color.direction(constants[f"color_direction.{name}.angle_deg"])

    slopes = (constants[f"{key}.{name}"] for name in ("k0", "k_per_c", "k_per_ma"))
    line = color.emergent_rate(point.aging_case_c, point.die_ma, *slopes)
    k_per_h = duty.mean(np.maximum(kinetics.eased(line, constants[f"{key}.k_knee"]), constants[f"{key}.k_floor"]))
    detour = constants[f"{mode_key}.detour"]
    has_detour = bool(np.any(detour))
    path = color.ModePath(
        burn_in=constants[f"{key}.burn_in"] * constants[f"{key}.burn_in_factor"],
        burn_in_per_h=constants[f"{key}.burn_in_per_h"],
        burn_in_direction=toward(mode["burn_in_direction"]),
        amplitude=constants[f"{key}.amplitude"] * constants[f"{key}.size_factor"],
        c=constants[f"{key}.c"],
        k_per_h=k_per_h[:, :1] * constants[f"{key}.rate_factor"],
        start_h=constants[f"{key}.start_h"],
        direction=toward(mode["direction"]),
        detour=detour,
        detour_lead=constants["color.detour_lead"] if has_detour else 1.0,
        detour_direction=toward("yellow") if has_detour else (0.0, 0.0),
    )
    return LedColor(path, pace(k_per_h), column(constants["led.evidence_h"]), turns_back=has_detour)


def _fitted(inputs: Inputs, fit: MeasuredColor, duty: Duty, point: OperatingPoint) -> tuple[Path, Array]:
    """A path of fitted terms, and its speed by level. A fit that slows with heat or current gets no credit for it."""
    speed: Values = 1.0
    if fit.rate_per_c > 0 and fit.case_c is not None:
        speed = speed + fit.rate_per_c * (point.case_c - fit.case_c)
    if fit.rate_per_ma > 0 and fit.current_ma is not None:
        speed = speed + fit.rate_per_ma * (point.current_ma - fit.current_ma)
    if fit.rate_per_c > 0 or fit.rate_per_ma > 0:
        # The line bends where one kelvin would change the speed by more than the catalog allows.
        knee = min(fit.rate_per_c / inputs.bound("color.steepest_per_k"), 1.0)
        speed = np.maximum(kinetics.eased(speed, max(knee, 1e-9)), inputs.constants["color.measured_rate_floor"])
    speeds = duty.mean(speed)
    size = inputs.constants["color.fitted_factor"]

    def path(hours: Array) -> tuple[Array, Array]:
        du = dv = np.zeros_like(hours)
        for term in fit.terms:
            k_per_h = term.k_per_h * speeds[:, :1] if term.kind == "logistic" else term.k_per_h
            shape = size * color.term_shape(term.kind, hours, k_per_h, term.C, term.start_h, term.end_h)
            du, dv = du + term.du * shape, dv + term.dv * shape
        # Chromaticity cannot leave the diagram, however far a line or a parabola is drawn.
        most = color.LARGEST_SHIFT
        return np.clip(du, -most, most), np.clip(dv, -most, most)

    return path, speeds


def _forecast(inputs: Inputs, fit: MeasuredColor, duty: Duty, point: OperatingPoint) -> tuple[Path, Array]:
    """The conditions' forecasts at the operating point, and by level the size of the shift late in life."""
    first = fit.conditions[0]
    tested_c, tested_ma = (np.array([getattr(c, n) or 0.0 for c in fit.conditions]) for n in ("case_c", "current_ma"))
    case_c = column(0.0) if first.case_c is None else point.case_c
    current_ma = column(0.0) if first.current_ma is None else point.package_ma
    tolerance_k = inputs.bound("led.level_tolerance_k")
    weights = interpolation.rising_weights(tested_c, tested_ma, case_c, current_ma, tolerance_k)
    edge_c, edge_ma = np.minimum(case_c, tested_c.max()), np.minimum(current_ma, tested_ma.max())
    faster = column(1.0)
    if np.any(case_c > edge_c) or np.any(current_ma > edge_ma):
        faster = beyond_test(inputs, edge_c, edge_ma, case_c, None if first.current_ma is None else current_ma)

    def curves(name: str) -> Array:
        """By point, level and knot. The logarithm is interpolated, which for a steady rise is Arrhenius's rule."""
        tables = np.array([_at_knots(condition, name) for condition in fit.conditions])
        logs = np.log(np.maximum(interpolation.rising_grid(tested_c, tested_ma, tables, tolerance_k), 1e-9))
        return duty.mean_curves(np.exp(weights @ logs) * faster[..., None])

    middle = curves("shift")
    shift = middle[:, 0]
    z = inputs.doubt_z("led_color", fit.name) / Z_90
    if inputs.is_drawn:
        # Past the interval's ends a path goes on in proportion, so that it never falls below zero.
        shift = shift * (np.where(z > 0, curves("high")[:, 0], curves("low")[:, 0]) / shift) ** np.abs(z)
    shift = np.where(_KNOTS > 0, shift, 0.0)
    length = timeline.Tabulated(np.minimum(np.maximum.accumulate(shift, axis=1), color.LARGEST_SHIFT))
    along_u, along_v = color.direction(fit.angle_deg or 0.0)

    def path(hours: Array) -> tuple[Array, Array]:
        shifted = length(hours)
        return shifted * along_u, shifted * along_v

    return path, middle[..., len(_KNOTS) // 2]


def _at_knots(condition: ColorCondition, name: str) -> Array:
    """One of the condition's curves from 0 h to the horizon: it never falls, and goes on along its last slope."""
    hours, shift = np.array(condition.hours), np.maximum.accumulate(getattr(condition, name))
    if hours[0] > 0:
        hours, shift = np.append(0.0, hours), np.append(0.0, shift)
    slope = (shift[-1] - shift[-2]) / (hours[-1] - hours[-2])
    return np.interp(_KNOTS, hours, shift) + slope * np.maximum(_KNOTS - hours[-1], 0.0)
