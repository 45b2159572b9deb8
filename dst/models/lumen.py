"""LED lumen decay: RTI's package regressions, and a population of exponential decays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dst.arrays import Array, Values


def decay_rate(temperature_c: Values, current_ma: Values, beta0: Values, beta1: Values, beta2: Values) -> Values:
    """The mean decay rate μ = β0 + β1·T + β2·If, per hour (RTI 2017, eq. 4A.1). Negative at mild conditions."""
    return beta0 + beta1 * temperature_c + beta2 * current_ma


@dataclass(frozen=True, eq=False)
class Decay:
    """LEDs that lose ln(flux) at a rate α, normal about `mean_per_h` and never below `floor_per_h`.

    Flux is B·exp(-αt) (RTI 2017, eq. 4B.1), with B phased in over `settle_h` and any gain above 1 ignored.
    Up to `known_h` the flux was measured, so the spread applies only after it. After `late_h`, every rate
    gains `late_per_h`. With a `floor_spread`, LEDs at the floor are lognormal about it, and so do not all fail at once.
    """

    mean_per_h: Values
    sigma_per_h: Values
    floor_per_h: Values
    log_b: Values = 0.0
    settle_h: Values = 1.0
    known_h: Values = 0.0
    floor_spread: Values = 0.0
    late_h: Values = 0.0
    late_per_h: Values = 0.0

    def alpha(self, z: Values = 0.0) -> Array:
        """The rate of the LED that is `z` standard deviations worse than the mean."""
        return np.maximum(self.mean_per_h + z * self.sigma_per_h, self.floor_per_h * np.exp(z * self.floor_spread))

    def loss(self, hours: Array, z: Values = 0.0) -> Array:
        """-ln(flux) of that LED."""
        common, open_h = self._split(hours)
        return np.maximum(common + self.alpha(z) * open_h, 0.0)

    def z_at_loss(self, hours: Array, loss: Values) -> Array:
        """The z below which LEDs have lost less than `loss`: -inf where none has, and very large where all have."""
        common, open_h = self._split(hours)
        alpha = (loss - common) / np.maximum(open_h, 1e-9)
        z = (alpha - self.mean_per_h) / np.maximum(self.sigma_per_h, 1e-30)
        over_floor = np.log(np.maximum(alpha, 1e-100) / np.maximum(self.floor_per_h, 1e-200))
        z = np.minimum(z, over_floor / np.maximum(self.floor_spread, 1e-30))
        return np.where((alpha > 0) & (np.asarray(loss) > 0), z, -np.inf)

    @cached_property
    def _is_plain(self) -> bool:
        return not np.any(self.log_b) and not np.any(self.known_h) and not np.any(self.late_per_h)

    def _split(self, hours: Array) -> tuple[Values, Array]:
        """The loss that all the LEDs share, and the hours over which their own rates act."""
        if self._is_plain:
            return 0.0, hours
        known_h = np.minimum(hours, self.known_h)
        late = self.late_per_h * np.maximum(hours - self.late_h, 0.0)
        return self.mean_per_h * known_h - self.log_b * np.minimum(hours / self.settle_h, 1.0) + late, hours - known_h
