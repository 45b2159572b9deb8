"""What the three color methods share: the mean readings, a fitted path, and when either reaches a limit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dst import catalog
from dst.arrays import Array
from dst.design import ColorTerm
from dst.errors import InputError
from dst.fitting.goodness import Goodness
from dst.measurements.lm80 import Condition
from dst.models import color, timeline

Method = Literal["kinetic", "dca", "line"]
STEPS = ("CS4", "CS7")
METHOD_NAMES = {"kinetic": "Kinetic fit", "dca": "DCA", "line": "Emergent-stage line"}
CLEAR_OF_NOISE = 4.0  #: the standard deviations by which a movement must exceed the scatter
_MOST_KNOTS = 11  # a design holds 12 terms, and the projection needs two of them
_LONGEST_TEST_H = timeline.HORIZON_H / 2


def step_limit(step: str) -> float:
    """The Δu′v′ that defines CS4 or CS7."""
    return catalog.value(f"color_fit.{step}")


@dataclass(frozen=True, eq=False)
class ColorReadings:
    """The mean shift of one condition from 0 h on: columns Δu′ and Δv′, or the one column Δu′v′."""

    hours: Array
    shift: Array

    @classmethod
    def of(cls, condition: Condition) -> "ColorReadings | None":
        """The condition's mean color, or None when it has none after 0 h."""
        for names in (("du", "dv"), ("duv",)):
            means = [condition.mean(name) for name in names]
            hours = np.intersect1d(means[0][0], means[-1][0])
            hours = hours[hours > 0]
            if len(hours):
                shift = np.column_stack([np.append(0.0, mean[np.isin(read_h, hours)]) for read_h, mean in means])
                _check(condition.label, hours, shift)
                return cls(np.append(0.0, hours), shift)
        return None

    @property
    def direction_known(self) -> bool:
        """Whether both coordinates were read."""
        return self.shift.shape[1] == 2

    @property
    def test_h(self) -> float:
        """The time of the last reading."""
        return float(self.hours[-1])

    @property
    def length(self) -> Array:
        """Δu′v′ at each reading."""
        return np.linalg.norm(self.shift, axis=1)

    def at(self, hours: Array) -> Array:
        """The readings joined by straight lines."""
        return np.column_stack([np.interp(hours, self.hours, column) for column in self.shift.T])

    @cached_property
    def crossed_h(self) -> dict[str, float]:
        """When the readings first reached CS4 and CS7, for those that they did reach."""
        crossed = {}
        for step in STEPS:
            over = np.flatnonzero(self.length >= step_limit(step) * (1 - 1e-9))
            if len(over):
                between_h = np.linspace(self.hours[over[0] - 1], self.hours[over[0]], 1001)
                short = np.linalg.norm(self.at(between_h), axis=1) < step_limit(step)
                crossed[step] = float(between_h[min(short.sum(), 1000)])
        return crossed

    def as_terms(self) -> list[ColorTerm]:
        """Straight pieces that follow the readings, and pass CS4 and CS7 when they do."""
        knots_h = np.unique([0.0, self.test_h, *self.crossed_h.values()])
        while len(knots_h) < _MOST_KNOTS:
            missed = np.linalg.norm(self.shift - ColorReadings(knots_h, self.at(knots_h)).at(self.hours), axis=1)
            if missed.max() < 1e-9:
                break
            knots_h = np.union1d(knots_h, self.hours[missed.argmax()])
        return [
            term("linear", (end - start) / (end_h - start_h), start_h=start_h, end_h=end_h)
            for (start_h, end_h), (start, end) in zip(pairwise(knots_h), pairwise(self.at(knots_h)), strict=True)
        ]


def _check(label: str, hours: Array, shift: Array) -> None:
    if np.abs(shift).max() > color.LARGEST_SHIFT:
        raise InputError(
            f"{label}: a color shift of {np.abs(shift).max():g} is wider than the u′v′ diagram. "
            "Give shifts as plain numbers, such as 0.0021, not in thousandths or steps."
        )
    if not 1 <= hours[-1] <= _LONGEST_TEST_H:
        raise InputError(f"{label}: the color readings end at {hours[-1]:g} h. Check that the times are in hours.")


def term(kind: str, amplitude: Array, **timing: float) -> ColorTerm:
    """A term of a path. `amplitude` is (Δu′, Δv′) or (Δu′v′,)."""
    du, dv = np.clip(np.append(amplitude, 0.0)[:2], -1, 1).tolist()
    return ColorTerm.model_validate({"kind": kind, "du": du, "dv": dv, **timing})


def path_at(terms: Sequence[ColorTerm], hours: Array) -> Array:
    """The sum of `terms`, with Δu′ and Δv′ on a new last axis."""
    shapes = [color.term_shape(t.kind, hours, t.k_per_h, t.C, t.start_h, t.end_h) for t in terms]
    return np.stack(shapes, axis=-1) @ np.array([(t.du, t.dv) for t in terms])


def curve_life_h(terms: Sequence[ColorTerm]) -> dict[str, float | None]:
    """When the path itself reaches CS4 and CS7, found as a design finds it."""
    limits = np.array([[step_limit(step)] for step in STEPS])
    found = timeline.first_crossing(lambda hours: np.linalg.norm(path_at(terms, hours), axis=-1) - limits, scan=True)
    return {step: None if h >= timeline.HORIZON_H else h for step, h in zip(STEPS, found[:, 0].tolist(), strict=True)}


def life_h(readings: ColorReadings, terms: Sequence[ColorTerm]) -> dict[str, float | None]:
    """CS4 and CS7: from the readings where the test reached them, and otherwise from the path, after the test."""
    projected = curve_life_h(terms) if terms else dict.fromkeys(STEPS)
    return {step: None if h is None else max(h, readings.test_h) for step, h in projected.items()} | readings.crossed_h


@dataclass(frozen=True, eq=False)
class ColorFit:
    """One method's account of one condition. Where the method cannot be used, it has no terms, and `note` says why."""

    method: Method
    life_h: Mapping[str, float | None]  #: CS4 and CS7; None when not reached, or not projected
    terms: tuple[ColorTerm, ...] = ()
    goodness: Goodness | None = None
    note: str = ""  #: what the projection rests on
    from_h: float = 0.0  #: the first reading used

    @classmethod
    def unusable(cls, method: Method, readings: ColorReadings, why: str) -> "ColorFit":
        """No projection: only the limits that the readings passed."""
        return cls(method, life_h(readings, ()), note=why)

    def at(self, hours: ArrayLike) -> Array:
        """Δu′ and Δv′ on the last axis. Without a direction, the first is Δu′v′ and the second 0."""
        if not self.terms:
            raise InputError(self.note)
        return path_at(self.terms, np.asarray(hours, dtype=float))

    def length(self, hours: ArrayLike) -> Array:
        """Δu′v′ at `hours`."""
        return np.linalg.norm(self.at(hours), axis=-1)
