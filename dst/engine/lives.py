"""The lives that can be asked for by name, such as L80B10, CS7, driver_B10 and system_B50."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dst.arrays import Array
from dst.engine.inputs import column
from dst.engine.luminaire import Luminaire
from dst.errors import InputError
from dst.models.timeline import HORIZON_H

CONSTANT_LIGHT = "constant_light"
_NUMBER = r"(\d{1,3}(?:\.\d{1,6})?)"


@dataclass(frozen=True)
class LifeKind:
    """What ends a life. Call it with a model to get that life at each point."""

    cause: str  #: lumen, color, driver, system or constant_light
    level: float = 0.0  #: the share of the initial lumens, or Δu′v′
    failed: float = 0.5

    def __call__(self, model: Luminaire) -> Array:
        if self.cause == "lumen":
            return model.lxby_h(self.level, self.failed)
        if self.cause == "color":
            return model.color_life_h(self.level)
        if self.cause == "driver":
            return model.driver_life_h(self.failed)
        if self.cause == "system":
            return model.system_life_h(self.failed)
        return model.control.headroom_h if model.control else column(HORIZON_H)


def life_kind(key: str) -> LifeKind:
    """The life that `key` names. A plain Lx is its B50."""
    text, kind = str(key).strip(), None
    if found := re.fullmatch(rf"L{_NUMBER}\s*(?:B{_NUMBER})?", text, re.IGNORECASE):
        kind = LifeKind("lumen", float(found[1]) / 100, float(found[2] or 50) / 100)
    elif found := re.fullmatch(rf"CS{_NUMBER}", text, re.IGNORECASE):
        kind = LifeKind("color", float(found[1]) / 1000)
    elif found := re.fullmatch(rf"(driver|system)_B{_NUMBER}", text, re.IGNORECASE):
        kind = LifeKind(found[1].lower(), failed=float(found[2]) / 100)
    elif text == CONSTANT_LIGHT:
        kind = LifeKind(CONSTANT_LIGHT)
    if kind is None:
        raise InputError(
            f'"{text[:60]}" is not a life that a projection gives. Write one like L80B10, CS7, driver_B10 or system_B50.'
        )
    if not 0 < kind.failed < 1 or (kind.cause in ("lumen", "color") and not 0 < kind.level < 1):
        raise InputError(f'In "{text}", each number must be above 0, and each percentage below 100.')
    return kind


def solved_together(model: Luminaire, kinds: Sequence[LifeKind]) -> list[float]:
    """Lives of a model of one point. Those of one cause are solved in one pass, as if they were so many points."""
    found: dict[LifeKind, float] = {}
    for cause in dict.fromkeys(kind.cause for kind in kinds):
        alike = [kind for kind in kinds if kind.cause == cause]
        levels, failed = (column([getattr(kind, name) for kind in alike]) for name in ("level", "failed"))
        lives_h = LifeKind(cause, levels, failed)(model)  # type: ignore[arg-type]
        found |= dict(zip(alike, np.broadcast_to(lives_h, levels.shape).ravel().tolist(), strict=True))
    return [found[kind] for kind in kinds]
