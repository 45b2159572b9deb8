"""Kaplan-Meier survival through lifelines, with a band that never closes."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from dst.arrays import Array
from dst.measurements.life import LifeData

_WARNING_FILTERS = threading.Lock()  # they are global, and the app's visitors run in threads


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """The share surviving just after each of `hours`, with its Greenwood band."""

    hours: Array
    survival: Array
    low: Array
    high: Array


@contextmanager
def _quietly() -> Iterator[None]:
    with _WARNING_FILTERS, warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


def kaplan_meier(data: LifeData, confidence: float = 0.9) -> KaplanMeier:
    """Survival with no model. A failure between inspections counts at the one that found it."""
    from lifelines import KaplanMeierFitter

    with _quietly():
        fitter = KaplanMeierFitter(alpha=1 - confidence).fit(data.last_h, data.failed, weights=data.count)
    survival = fitter.survival_function_.iloc[:, 0]
    low, high = np.nan_to_num(fitter.confidence_interval_.to_numpy().T)
    hours, surviving = survival.index.to_numpy(dtype=float), survival.to_numpy()
    # Greenwood's band has no width before the first failure or after the last survivor, so it gives way to a binomial one.
    at_risk = fitter.event_table["at_risk"].to_numpy(dtype=float)
    all_pass = ((1 - confidence) / 2) ** (1 / at_risk)
    low = np.where(surviving == 1, all_pass, low)
    high = np.where(surviving == 0, (1 - all_pass) * np.r_[1.0, high[:-1]], high)
    return KaplanMeier(hours, surviving, low, high)
