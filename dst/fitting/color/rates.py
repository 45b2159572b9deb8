"""Step 5 of RTI's color procedure: the logistic's rate k regressed on temperature and current (Table 4B-2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dst.fitting.goodness import Goodness, goodness
from dst.models.color import emergent_rate


@dataclass(frozen=True)
class RateLaw:
    """k = k0 + k_per_c × case temperature + k_per_ma × current. A slope is 0 where the tests cannot give it."""

    k0: float
    k_per_c: float
    k_per_ma: float
    conditions: int  #: how many it was fitted to
    goodness: Goodness | None  #: None when there are no more conditions than coefficients

    def k_per_h(self, case_c: float | None, current_ma: float | None) -> float:
        """The rate at one condition. It can be negative at mild ones."""
        return float(emergent_rate(case_c or 0.0, current_ma or 0.0, self.k0, self.k_per_c, self.k_per_ma))


def fit_rate_law(
    case_c: Sequence[float | None], current_ma: Sequence[float | None], k_per_h: Sequence[float]
) -> RateLaw | None:
    """The regression, or None when neither stress varies, or the two vary only together."""
    stresses = {
        name: np.array(values, dtype=float)
        for name, values in (("c", case_c), ("ma", current_ma))
        if None not in values and len(set(values)) > 1
    }
    if not stresses:
        return None
    rates = np.array(k_per_h)
    table = np.column_stack([np.ones(len(rates)), *stresses.values()])
    coefficients, _, rank, _ = np.linalg.lstsq(table, rates, rcond=1e-9)
    if rank < table.shape[1]:
        return None
    slopes = dict(zip(stresses, coefficients[1:].tolist(), strict=True))
    quality = goodness(rates, table @ coefficients) if len(rates) > rank else None
    return RateLaw(
        k0=float(coefficients[0]),
        k_per_c=slopes.get("c", 0.0),
        k_per_ma=slopes.get("ma", 0.0),
        conditions=len(rates),
        goodness=quality,
    )
