"""What a design would do at every stop of a slider, worked out in one pass through the model."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dst import catalog
from dst.arrays import Array
from dst.design import Design
from dst.design.schema import DERATING_Z
from dst.engine import basis
from dst.engine.inputs import WARMER, Inputs, column
from dst.engine.luminaire import CAUSES, Luminaire
from dst.projection import Projection, has_own_optics, life_solver

_MOST_CURRENT_STEPS = 100
_COLDEST_C, _HOTTEST_C, _MOST_MA = -40, 200, 10_000  # that a design takes
_TEMPERATURES = {"junction": (25, 160), "case": (25, 150), "ambient": (-20, 70)}


@dataclass(frozen=True)
class Slider:
    """One input with its stops. A current is that of one package, in mA; a temperature is in °C."""

    name: str  #: current, junction, case or ambient
    low: float
    high: float
    step: float

    @property
    def stops(self) -> Array:
        """Every value that the thumb can take."""
        return self.low + self.step * np.arange(round((self.high - self.low) / self.step) + 1)


@dataclass(frozen=True, eq=False)
class Outcomes:
    """A design's results, with a row for each stop. A life of `dst.HORIZON_H` means that it is not reached."""

    curves: Mapping[str, Mapping[str, Array]]  #: as `main_curves` gives them
    chart_evidence_h: Mapping[str, Array]  #: by chart
    life_h: Mapping[str, Array]
    evidence_h: Mapping[str, Array]  #: by life
    at_least: Mapping[str, NDArray[np.bool_]]  #: by life: whether it rests on a lower bound
    lumen_maintenance: Array  #: at the age asked for
    aged_beyond_evidence: NDArray[np.bool_]  #: whether that age is beyond the evidence for it
    flux_lm: Array
    power_w: Array
    junction_c: Array
    impossible: NDArray[np.bool_]


def chart_lives(design: Design) -> dict[str, str]:
    """By chart, the life whose evidence limit the chart shows."""
    limits = design.limits
    return {"lumen": f"L{limits.lumen_pct:g}B50", "color": f"CS{1000 * limits.color_shift:g}", "survival": "system_B50"}


def main_curves(model: Luminaire, hours: Array) -> dict[str, dict[str, Array]]:
    """The curves of the lumen, color and survival charts, by chart and line, each shaped (1 or points, hours)."""
    row = hours[None]
    by_cause = dict(zip(CAUSES, model.survivals(row), strict=True))
    survival = {"all": by_cause["lumen"] * by_cause["color"] * by_cause["driver"], **by_cause}
    if not model.inputs.design.limits.count_color:
        del survival["color"]
    return {
        "lumen": {name: model.derated(z).lumen_maintenance(row) for name, z in DERATING_Z.items()},
        "color": {
            "counted": model.counted_shift(row),
            "sum": model.color_shift(row),
            "led": np.hypot(*model.led_color(row)),
            "optics": np.hypot(model.optics.du(row), model.optics.dv(row)),
        },
        "survival": survival,
    }


def value_of(projection: Projection, name: str) -> float:
    """Where the slider of this name stands for that design."""
    design = projection.design
    if name == "ambient":
        return design.get("thermal.ambient_c")
    return {"current": design.package_ma, "junction": projection.junction_c, "case": projection.case_c}[name]


def moved(design: Design, name: str, value: float) -> Design:
    """`design` with a slider at `value`. The LED's temperature is then pinned; the ambient moves a profile's air too."""
    if name == "current":
        return design.changed({"led.current_ma": value / design.strings})
    if name != "ambient":
        return design.changed({"led.junction_c": None, "led.case_c": None, f"led.{name}_c": value})
    warmer_k = value - design.get("thermal.ambient_c")
    steps = [step.model_dump(exclude_none=True) for step in design.profile]
    for step in steps:
        if "ambient_c" in step:
            step["ambient_c"] = round(step["ambient_c"] + warmer_k, 6)
    return design.changed({"thermal.ambient_c": value, "profile": steps})


def _current_slider(design: Design, start_ma: float) -> Slider:
    """From well below the LED's usual currents to a little above, in round steps."""
    if sheet := design.led.datasheet:
        low_ma, high_ma = sheet.rated_ma / 5, 1.2 * sheet.max_ma if sheet.max_ma else 2.5 * sheet.rated_ma
    else:
        ends_ma = [catalog.value(f"package.{design.led.package}.range_{end}_ma") for end in ("low", "high")]
        low_ma, high_ma = ends_ma[0] * design.strings / 2, ends_ma[1] * design.strings * 1.3
    low_ma = min(low_ma, start_ma / 2, design.package_ma)
    high_ma = max(high_ma, start_ma * 1.3, design.package_ma)
    step = next(step for step in (0.5, 1, 2, 5, 10, 25, 50, 100, 1000, 1e5) if high_ma / step <= _MOST_CURRENT_STEPS)
    highest = min(math.ceil(high_ma / step), math.floor(_MOST_MA * design.strings / step))
    lowest = max(math.floor(low_ma / step), math.ceil(0.1 * design.strings / step))
    return Slider("current", lowest * step, highest * step, step)


def _temperature_slider(now: Projection, name: str) -> Slider:
    value, (low, high) = value_of(now, name), _TEMPERATURES[name]
    lowest, highest = _COLDEST_C, _HOTTEST_C
    if name == "ambient":
        airs_c = [value, *(step.ambient_c for step in now.design.profile if step.ambient_c is not None)]
        lowest, highest = math.ceil(lowest + value - min(airs_c)), math.floor(highest + value - max(airs_c))
    low, high = min(low, math.floor(value)), max(high, math.ceil(value))
    return Slider(name, max(low, lowest), min(high, highest), 1)


def sliders(now: Projection, start: Design) -> tuple[Slider, ...]:
    """The sliders that act on this design. Their ends follow `start`, so that they hold still while it is varied."""
    design = now.design
    if has_own_optics(design):
        return ()
    names = ["case" if design.led.case_c is not None else "junction"]
    if design.get("thermal.sets_temperatures"):
        names.append("ambient")
    return (_current_slider(design, start.package_ma), *(_temperature_slider(now, name) for name in names))


def model_along(design: Design, slider: Slider) -> Luminaire:
    """The model with a point for each stop."""
    if slider.name == "ambient":
        return Luminaire.build(Inputs(design, {WARMER: column(slider.stops - design.get("thermal.ambient_c"))}))
    if slider.name == "current":
        return Luminaire.build(Inputs(design, {"led.current_ma": column(slider.stops / design.strings)}))
    pinned = moved(design, slider.name, slider.low)
    return Luminaire.build(Inputs(pinned, {f"led.{slider.name}_c": column(slider.stops)}))


def outcomes(model: Luminaire, points: int, hours: Array, lives: Sequence[str], at_h: float) -> Outcomes:
    """The curves over `hours`, the `lives` and the lumen maintenance at `at_h`, for a model of so many `points`."""

    def each(values: Any) -> Any:
        return np.broadcast_to(values, (points, 1))[:, 0]

    by_chart = chart_lives(model.inputs.design)
    life_h = {key: life_solver(key)(model) for key in dict.fromkeys([*lives, *by_chart.values()])}
    evidence_h = {key: each(basis.support(model, key, hours_h)[1]) for key, hours_h in life_h.items()}
    return Outcomes(
        curves={
            chart: {name: np.broadcast_to(curve, (points, len(hours))) for name, curve in lines.items()}
            for chart, lines in main_curves(model, hours).items()
        },
        chart_evidence_h={chart: evidence_h[key] for chart, key in by_chart.items()},
        life_h={key: each(hours_h) for key, hours_h in life_h.items()},
        evidence_h=evidence_h,
        at_least={key: each(_rests_on_bound(model, key, life_h["system_B50"])) for key in lives},
        lumen_maintenance=each(model.lumen_maintenance(column(at_h))),
        aged_beyond_evidence=each(at_h > basis.support(model, by_chart["lumen"], column(at_h))[1]),
        flux_lm=each(model.point.flux_lm),
        power_w=each(model.point.power_w),
        junction_c=each(model.hottest(model.running.junction_c)),
        impossible=each(model.impossible),
    )


def _rests_on_bound(model: Luminaire, key: str, median_h: Array) -> Any:
    by_lumen, by_driver = model.led.is_bound, bool(model.inputs.design.get("driver.measured.lower_bound"))
    if not key.startswith("system"):
        return by_lumen if key.startswith("L") else by_driver and key.startswith("driver")
    if not (by_driver or by_lumen.any()):
        return False
    limit = column(model.failure_shares(median_h).argmax(axis=0))
    return (by_lumen & (limit == CAUSES.index("lumen"))) | (by_driver & (limit == CAUSES.index("driver")))


def stretches(slider: Slider, chosen: NDArray[np.bool_]) -> list[tuple[float, float]]:
    """The first and the last stop of each run of stops that are `chosen`."""
    runs = groupby(zip(chosen.tolist(), slider.stops.tolist(), strict=True), key=lambda pair: pair[0])
    stops = [[stop for _, stop in run] for is_chosen, run in runs if is_chosen]
    return [(run[0], run[-1]) for run in stops]
