"""A simulated population of luminaires and its Kaplan-Meier curve (RTI 2017, section 4.A.3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dst.arguments import checked
from dst.arrays import Array
from dst.engine.inputs import column
from dst.engine.luminaire import CAUSES
from dst.errors import InputError
from dst.models.timeline import HORIZON_H
from dst.projection import Projection

MAX_UNITS = 100_000


@dataclass(frozen=True, eq=False, repr=False)
class Population:
    """Simulated luminaires, and the step curve through them with its 95 % Greenwood band."""

    life_h: Array  #: of each luminaire; `dst.HORIZON_H` for one that never fails
    cause: NDArray[np.str_]
    hours: Array
    survival: Array
    low: Array
    high: Array

    def __repr__(self) -> str:
        return f"<Population of {len(self.life_h):,} simulated luminaires>"


@checked
def simulate_population(projection: Projection, units: int = 200, seed: int = 0) -> Population:
    """Draw one decay rate, color life and driver life for each luminaire. The same seed gives the same population.

    The Kaplan-Meier estimate through them follows RTI 2017, section 4.A.3. Lives are in hours.

    >>> import dst
    >>> dst.simulate_population(dst.project(dst.example_designs()["troffer"]), units=50)
    <Population of 50 simulated luminaires>
    """
    from lifelines import KaplanMeierFitter

    if not 2 <= units <= MAX_UNITS or seed < 0:
        raise InputError(f"A population has from 2 to {MAX_UNITS:,} luminaires, and a seed of 0 or more.")
    model, random = projection.model, np.random.default_rng(seed)
    by_lumen, by_color, by_driver = (column(share) for share in random.uniform(1e-12, 1 - 1e-12, (len(CAUSES), units)))
    lives_h = np.hstack(
        [model.lxby_h(model.lumen_limit, by_lumen), model.color_failure_h(by_color), model.driver_life_h(by_driver)]
    )
    life_h = lives_h.min(axis=1)
    fit = KaplanMeierFitter().fit(life_h, event_observed=life_h < HORIZON_H)
    low, high = fit.confidence_interval_.to_numpy().T
    curve = fit.survival_function_.to_numpy().ravel()
    return Population(life_h, np.array(CAUSES)[lives_h.argmin(axis=1)], np.asarray(fit.timeline), curve, low, high)
