"""Kaplan-Meier survival through lifelines, with a band that never closes."""

import copy
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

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


def seen_once(data: LifeData) -> bool:
    """Whether each unit was looked at only once, as in lots with their returns so far."""
    return data.failures > 0 and not data.start_h[data.failed].any() and len(np.unique(data.last_h)) > 1


def observed_survival(data: LifeData, confidence: float = 0.9) -> KaplanMeier:
    """Survival with no model: Kaplan-Meier's or, for units seen once, the share of each age that still worked."""
    if not seen_once(data):
        return kaplan_meier(data, confidence)
    from scipy.optimize import isotonic_regression
    from scipy.special import betaincinv

    hours, age = np.unique(data.last_h, return_inverse=True)
    units, working = np.bincount(age, data.count), np.bincount(age, data.count * ~data.failed)
    surviving = isotonic_regression(working / units, weights=units, increasing=False).x
    tail, failed = (1 - confidence) / 2, units * (1 - surviving)
    low = np.nan_to_num(betaincinv(units - failed, failed + 1, tail), nan=0.0)
    high = np.nan_to_num(betaincinv(units - failed + 1, failed, 1 - tail), nan=1.0)
    return KaplanMeier(hours=np.r_[0, hours], survival=np.r_[1, surviving], low=np.r_[1, low], high=np.r_[1, high])


def kaplan_meier(data: LifeData, confidence: float = 0.9) -> KaplanMeier:
    """Survival with no model. A failure between inspections counts at the one that found it."""
    found = _kaplan_meier(data.last_h.tobytes(), data.failed.tobytes(), data.count.tobytes(), confidence)
    return copy.deepcopy(found)


@lru_cache(maxsize=32)
def _kaplan_meier(last_h: bytes, failed: bytes, count: bytes, confidence: float) -> KaplanMeier:
    """Kept by content: a page draws each curve in two charts on every run, and lifelines takes far longer than the fit."""
    from lifelines import KaplanMeierFitter

    with _quietly():
        fitter = KaplanMeierFitter(alpha=1 - confidence)
        fitter.fit(np.frombuffer(last_h), np.frombuffer(failed, dtype=bool), weights=np.frombuffer(count))
    survival = fitter.survival_function_.iloc[:, 0]
    low, high = np.nan_to_num(fitter.confidence_interval_.to_numpy().T)
    hours, surviving = survival.index.to_numpy(dtype=float), survival.to_numpy()
    # Greenwood's band has no width before the first failure or after the last survivor, so it gives way to a binomial one.
    at_risk = fitter.event_table["at_risk"].to_numpy(dtype=float)
    all_pass = ((1 - confidence) / 2) ** (1 / at_risk)
    low = np.where(surviving == 1, all_pass, low)
    high = np.where(surviving == 0, (1 - all_pass) * np.r_[1.0, high[:-1]], high)
    return KaplanMeier(hours=hours, survival=surviving, low=low, high=high)
