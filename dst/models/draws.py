"""Seeded draws of what is not known."""

import zlib
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from dst.arrays import Array


@dataclass(frozen=True)
class Draws:
    """A Latin hypercube. Each unknown is seeded by its name, so that it gets the same draws in every design."""

    count: int
    seed: int = 0

    def shares(self, name: str) -> Array:
        """Evenly spread shares from 0 to 1, in the order of that unknown. Read-only."""
        return _shares(self.count, self.seed, name)

    def between(self, name: str, low: float, middle: float, high: float) -> Array:
        """Half of the draws evenly from `low` to `middle`, and half from there to `high`.

        A positive quantity is spread evenly in its logarithm, so that half and twice the middle are equally likely.
        """
        if low > 0:
            return np.exp(np.interp(self.shares(name), [0, 0.5, 1], np.log([low, middle, high])))
        return np.interp(self.shares(name), [0, 0.5, 1], [low, middle, high])


@lru_cache(maxsize=1024)
def _shares(count: int, seed: int, name: str) -> Array:
    random = np.random.default_rng([seed, zlib.crc32(name.encode(errors="replace"))])
    shares = (random.permutation(count) + 0.5) / count
    shares.flags.writeable = False
    return shares
