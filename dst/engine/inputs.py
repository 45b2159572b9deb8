"""A design and the catalog as the engine reads them, with any of their numbers replaced by a column of values."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from dst import catalog
from dst.arrays import Array, Values
from dst.catalog import Constants
from dst.design import Design
from dst.models.draws import Draws
from dst.models.survival import normal_quantile

OVERRIDE = "overrides."
#: A key of `varied`: kelvins added to the air of the design and of every step of its profile.
WARMER = "profile.warmer_k"


class Inputs:
    """`varied` maps a design path (`led.current_ma`) or `overrides.` and a catalog key to values shaped (points, 1).

    With `draws`, the points are so many draws, and each doubt that the engine asks for differs between them.
    """

    def __init__(self, design: Design, varied: Mapping[str, Array] | None = None, draws: Draws | None = None) -> None:
        self.design = design
        self.draws = draws
        self.doubts: dict[tuple[str, str], Array] = {}  #: those that were drawn, by subject and name
        self.varied = dict(varied or {})
        swept = {
            path.removeprefix(OVERRIDE): values for path, values in self.varied.items() if path.startswith(OVERRIDE)
        }
        self.constants = Constants(dict(design.overrides) | swept)

    @property
    def is_drawn(self) -> bool:
        """Whether the points are draws."""
        return self.draws is not None

    def doubt(self, subject: str, name: str) -> Values:
        """Where an unknown that is no catalog constant lies in its distribution, from 0 to 1; without draws, 0.5."""
        if self.draws is None:
            return 0.5
        return self.doubts.setdefault((subject, name), column(self.draws.shares(f"{subject} {name}")))

    def doubt_z(self, subject: str, name: str) -> Values:
        """The same in standard deviations."""
        return normal_quantile(self.doubt(subject, name)) if self.draws else 0.0

    def get(self, path: str) -> Any:
        """The design's value at `path`, or None."""
        return self.varied[path] if path in self.varied else self.design.get(path)

    def bound(self, key: str) -> Any:
        """A constant that only decides when to warn, and so is not listed among those that a result rests on."""
        return self.constants.overrides.get(key, catalog.value(key))

    def get_or(self, path: str, key: str, scale: float = 1.0) -> Any:
        """The design's value times `scale`, or the catalog constant `key` where the design gives none."""
        given = self.get(path)
        return self.constants[key] if given is None else given * scale


def column(values: Any) -> Array:
    """A number or a column of numbers, shaped (points, 1)."""
    return np.asarray(values, dtype=float).reshape(-1, 1)
