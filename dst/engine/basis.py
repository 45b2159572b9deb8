"""What a life rests on, and where its own evidence ends.

A life rests on each part that causes a good share of it, and is only as well founded as the weakest of those.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.design import Design
from dst.engine.color import color_kinetics
from dst.engine.inputs import column
from dst.engine.lives import LifeKind, life_kind
from dst.engine.luminaire import Luminaire
from dst.engine.optics import has_own_optics

#: From the best founded to the least. Arrays hold an index into this.
BASES = ("measured", "quoted", "generic", "assumed")


@dataclass(frozen=True, eq=False)
class _Part:
    weight: Array  #: how much it contributes
    rank: Array
    evidence_h: Array


def led_basis(design: Design) -> str:
    """What the LED's lumen decay rests on."""
    return "measured" if design.led.measured else "quoted" if design.led.quoted else "generic"


def led_color_basis(design: Design) -> str:
    """What the LED's color shift rests on."""
    if design.led.measured_color:
        return "measured"
    return "assumed" if has_own_optics(design) else catalog.builtin().texts[color_kinetics(design)]["rests_on"]


def support(model: Luminaire, key: str | LifeKind, life_h: Array) -> tuple[Array, Array]:
    """The index into `BASES`, and the hours where the evidence ends, of a life that comes at `life_h`."""
    kind = life_kind(key) if isinstance(key, str) else key
    hours = np.maximum(life_h, 1.0)
    if kind.cause == "system":
        hazards = [-np.log(np.maximum(share, 1e-9)) for share in model.survivals(hours)]
        causes = zip(hazards, (_lumen, _color, _driver), strict=True)
        rank, evidence_h = _weakest([_Part(hazard, *cause(model, hours)) for hazard, cause in causes])
        # Whatever ends this life, nothing shows that the LED lasts beyond its own evidence.
        return rank, np.minimum(evidence_h, model.led.evidence_h)
    return {"color": _color, "driver": _driver}.get(kind.cause, _lumen)(model, hours)


def _rank(basis: str) -> Array:
    return column(BASES.index(basis))


def _weakest(parts: Sequence[_Part]) -> tuple[Array, Array]:
    """The weakest basis and nearest limit among the parts that matter. Where nothing ages, the first part's."""
    total = sum(part.weight for part in parts)
    least_weight = catalog.value("reporting.basis_share") * total
    rank, evidence_h = column(-1.0), column(np.inf)
    for part in parts:
        matters = np.where(total > 0, part.weight >= least_weight, part is parts[0])
        rank = np.where(matters, np.maximum(rank, part.rank), rank)
        evidence_h = np.where(matters, np.minimum(evidence_h, part.evidence_h), evidence_h)
    return rank, evidence_h


def _optics(model: Luminaire, hours: Array) -> tuple[Array, Array]:
    lens = model.optics.lens_loss(hours)
    losses = {"lens": lens, "reflector": np.maximum(model.optics.loss(hours) - lens, 0.0)}
    parts = []
    for part, evidence_h in model.optics.evidence_h.items():
        is_measured = model.inputs.design.get(f"optics.measured_{part}") is not None
        parts.append(_Part(losses[part], _rank("measured" if is_measured else "assumed"), evidence_h))
    return _weakest(parts)


def _lumen(model: Luminaire, hours: Array) -> tuple[Array, Array]:
    rank = _rank(led_basis(model.inputs.design))
    if not model.led.is_generic:
        rank = np.where(model.led.tested, rank, _rank("assumed"))  # above its tests, assumed constants carry it
    parts = [_Part(model.led_loss(hours), rank, model.led.evidence_h)]
    if model.optics.evidence_h:
        parts.append(_Part(model.optics.loss(hours), *_optics(model, hours)))
    return _weakest(parts)


def _color(model: Luminaire, hours: Array) -> tuple[Array, Array]:
    rank = _rank(led_color_basis(model.inputs.design))
    parts = [_Part(np.hypot(*model.led_color(hours)), rank, model.color.evidence_h)]
    if model.optics.evidence_h:
        parts.append(_Part(np.hypot(model.optics.du(hours), model.optics.dv(hours)), *_optics(model, hours)))
    return _weakest(parts)


def _driver(model: Luminaire, hours: Array) -> tuple[Array, Array]:
    driver = model.inputs.design.driver
    if driver is None:
        return _rank("assumed"), model.led.evidence_h
    wear_out = "measured" if driver.measured else "assumed" if driver.model else "quoted"
    parts = [
        _Part(hazard, _rank(wear_out if cause == "wear-out" else "quoted"), model.driver.evidence_h[cause])
        for cause, hazard in model.driver.hazards(hours).items()
    ]
    return _weakest(parts)
