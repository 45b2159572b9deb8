"""How sure: the range of each life, and the assumed constants that move it most."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dst.arguments import checked
from dst.arrays import Array
from dst.catalog import Constant
from dst.design import Design
from dst.engine.doubts import DRAWS, drawn_model, varying
from dst.engine.inputs import OVERRIDE
from dst.errors import InputError
from dst.estimates import COVERAGE, middle_range
from dst.models.draws import Draws
from dst.models.timeline import HORIZON_H
from dst.projection import Projection, life_or_none, life_solver, project
from dst.sweeps import measure_each

__all__ = [
    "COVERAGE",
    "SAMPLES",
    "Influence",
    "Sensitivity",
    "draw",
    "interval",
    "lives_under",
    "one_at_a_time",
    "sensitivity",
    "uncertain",
]

SAMPLES = DRAWS.count
_LEAST_SWING = 0.01


@dataclass(frozen=True)
class Influence:
    """The life with one constant at each end of its range, and the rest as assumed. `dst.HORIZON_H` means never."""

    constant: Constant
    at_low_h: float
    at_high_h: float

    @property
    def swing_h(self) -> float:
        """The distance between the two."""
        return abs(self.at_high_h - self.at_low_h)


@dataclass(frozen=True, eq=False, repr=False)
class Sensitivity:
    """An interval on every life, and the assumptions that move `life`, the strongest first."""

    projection: Projection
    life: str
    intervals: Mapping[str, tuple[float | None, float | None]]  #: the middle 90 % of the draws
    influences: tuple[Influence, ...]

    def __repr__(self) -> str:
        return (
            f"<Sensitivity of {self.life} of {self.projection.design.name!r}: {len(self.influences)} constants move it>"
        )


def uncertain(*projections: Projection) -> list[Constant]:
    """The assumed constants behind any of the projections that have a range to vary over."""
    constants = {constant.key: constant for projection in projections for constant in projection.assumptions}
    return varying(constants.values())


def draw(constants: Sequence[Constant], samples: int = SAMPLES, seed: int = 0) -> dict[str, Array]:
    """A Latin hypercube. Half of each constant's draws lie evenly below its assumed value, and half above it."""
    draws = Draws(samples, seed)
    return {c.key: draws.between(c.key, c.range[0], c.value, c.range[1]) for c in constants}


def one_at_a_time(constants: Sequence[Constant]) -> dict[str, Array]:
    """Values shaped (constants, 2): row i has constant i at its low and its high end."""
    values: dict[str, Array] = {constant.key: np.full((len(constants), 2), constant.value) for constant in constants}
    for row, constant in enumerate(constants):
        values[constant.key][row] = constant.range
    return values


def lives_under(projection: Projection, values: Mapping[str, Array], lives: Sequence[str]) -> list[Array]:
    """Each of `lives` for the constants' `values`. Those that this design does not assume are left alone."""
    shape = np.broadcast_shapes(*(given.shape for given in values.values()))
    varied = {
        OVERRIDE + constant.key: values[constant.key] for constant in projection.assumptions if constant.key in values
    }
    found = measure_each(projection.design, varied, lambda model: tuple(life_solver(life)(model) for life in lives))
    return [np.broadcast_to(life_h, shape) for life_h in found]


def interval(life_h: Array, nominal_h: float | None) -> tuple[float | None, float | None]:
    """The middle 90 % of the draws, stretched where needed to hold the life as assumed."""
    low, high = middle_range(np.ravel(life_h), HORIZON_H if nominal_h is None else nominal_h)
    return life_or_none(float(low)), life_or_none(float(high))


@checked
def sensitivity(design: Design, life: str = "system_B50", samples: int = SAMPLES, seed: int = 0) -> Sensitivity:
    """The 90 % range of every life, and the assumed constants ranked by how far each alone moves `life`, in hours.

    With the default `samples` and `seed`, the ranges are those of the design's projection.

    >>> import dst
    >>> sensitivity(dst.example_designs()["troffer"], "driver_B10").influences[0].constant.group
    'Driver'
    """
    if samples < 2 or seed < 0:
        raise InputError("A range needs at least 2 samples, and a seed of 0 or more.")
    projection = project(design)
    nominal_h, constants = projection.life(life), uncertain(projection)
    drawn = drawn_model(design, projection.assumptions, Draws(samples, seed))
    intervals = {key: interval(life_solver(key)(drawn), projection.life(key)) for key in (*projection.life_h, life)}
    ends = lives_under(projection, one_at_a_time(constants), [life])[0].tolist() if constants else []
    influences = [Influence(constant, *pair) for constant, pair in zip(constants, ends, strict=True)]
    noticed = [influence for influence in influences if influence.swing_h > _LEAST_SWING * (nominal_h or 0.0)]
    strongest_first = tuple(sorted(noticed, key=lambda influence: -influence.swing_h))
    return Sensitivity(projection=projection, life=life, intervals=intervals, influences=strongest_first)
