"""What makes a design impossible: a part cooler than the air around it, or run past its rating."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dst import catalog
from dst.arrays import Array, Values
from dst.design.schema import NONE
from dst.engine.emitter import most_junction_c
from dst.engine.inputs import Inputs
from dst.engine.operating import OperatingPoint
from dst.engine.optics import PARTS, has_own_optics
from dst.models.thermal import RUNAWAY_C


@dataclass(frozen=True, eq=False)
class Breach:
    """A rule, with how far each state lies past it. `words` has the fields {value} and {limit}."""

    value: Array
    limit: Values
    excess: Array
    words: str
    cure: str

    @property
    def where(self) -> NDArray[np.bool_]:
        """The states that break the rule."""
        return self.excess > 0

    def sentence(self, cure: bool = True) -> str:
        """The worst of those states, in words."""
        value, limit = (
            np.broadcast_to(v, self.excess.shape).flat[self.excess.argmax()] for v in (self.value, self.limit)
        )
        found = self.words.format(value=value, limit=limit)
        return f"{found} {self.cure}" if cure else found


def breaches(inputs: Inputs, point: OperatingPoint) -> Iterator[Breach]:
    """Every rule that applies to the design, whether or not it is broken."""
    yield from led_breaches(inputs, point)
    if not has_own_optics(inputs.design):
        yield from _plastics(inputs, point)
    if point.ambient_c is None:
        return
    parts = {"driver's case": point.driver_case_c}
    if not has_own_optics(inputs.design):
        parts = {"LED's case": point.case_c, "lens or reflector": point.optics_c} | parts
    cure = "Correct its temperature, or enter an in-situ test so that every part follows the air."
    if inputs.design.get("thermal.in_situ"):
        cure = "Correct its reading in the in-situ test, or the temperature that you set by hand."
    for part, part_c in parts.items():
        if part_c is not None:
            words = f"The {part}, at {{value:.0f}} °C, is cooler than the air around it, at {{limit:.0f}} °C, which cannot be."
            under_k = point.ambient_c - catalog.value("reporting.reading_k") - part_c
            yield Breach(value=part_c, limit=point.ambient_c, excess=under_k, words=words, cure=cure)


def _above(value: Array, limit: Values, words: str, cure: str) -> Breach:
    return Breach(value=value, limit=limit, excess=value - limit - 1e-9, words=words, cure=cure)


def led_breaches(inputs: Inputs, point: OperatingPoint) -> Iterator[Breach]:
    """The rules on the LED's own temperature and current."""
    if has_own_optics(inputs.design):
        return
    if inputs.design.led.datasheet:
        flux_lm, forward_v, rated_ma = (inputs.get(f"led.datasheet.{n}") for n in ("flux_lm", "forward_v", "rated_ma"))
        words = "The LED's data sheet gives {value:,.0f} lm/W, and white light cannot pass about {limit:g} lm/W."
        cure = "Check its flux, voltage and rated current, which are all those of one package."
        efficacy = np.atleast_2d(1000 * flux_lm / (forward_v * rated_ma))
        yield _above(efficacy, inputs.bound("led.radiant_lm_per_w"), words, cure)
    if np.all(point.junction_c.max(axis=1) >= RUNAWAY_C):
        words = f"The heat sink cannot carry this power: the junction passes {RUNAWAY_C:g} °C."
    else:
        whose = "this package's typical" if inputs.get("led.datasheet.max_junction_c") is None else "its data sheet's"
        words = f"The junction, at {{value:.0f}} °C, is above {whose} maximum of {{limit:g}} °C."
    most_c = np.minimum(most_junction_c(inputs), RUNAWAY_C - 0.01)
    yield _above(point.junction_c, most_c, words, "Lower the current or cool it better.")
    if (most_ma := inputs.get("led.datasheet.max_ma")) is not None:
        words = "The current, {value:,.4g} mA, is above the LED's maximum of {limit:,g} mA."
        yield _above(point.package_ma, most_ma, words, "Lower it or use more LEDs.")
        tested_ma = inputs.get("thermal.in_situ.current_ma")
        if tested_ma is not None and inputs.get("thermal.in_situ.led_heat_w") is None:
            words = "The current in the in-situ test, {value:,.4g} mA, is above the LED's maximum of {limit:,g} mA."
            cure = "Give the current through one package, not the driver's output."
            yield _above(tested_ma + np.zeros_like(point.junction_c), most_ma, words, cure)


def _plastics(inputs: Inputs, point: OperatingPoint) -> Iterator[Breach]:
    for part in PARTS:
        material = inputs.design.get(f"optics.{part}")
        if point.optics_c is not None and material != NONE and not inputs.design.get(f"optics.measured_{part}"):
            label = catalog.builtin().labels(part)[material]
            words = (
                f"{label}: at {{value:.0f}} °C it is past its typical service temperature of {{limit:g}} °C, and may "
                "soften or warp."
            )
            yield _above(
                point.optics_c,
                inputs.bound(f"{part}.{material}.service_c"),
                words,
                "Cool it or choose another material.",
            )
