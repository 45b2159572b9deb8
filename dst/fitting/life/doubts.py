"""Reasons to doubt a Weibull fit, as sentences for its user."""

from collections.abc import Iterator, Mapping

import numpy as np

from dst import catalog, wording
from dst.fitting.life.accelerated import TERM_WORDS, at_reference
from dst.fitting.life.result import LifeFit
from dst.measurements.life import LifeData


def doubts(fit: LifeFit) -> Iterator[str]:
    """What the data itself says against a fitted life."""
    if fit.data.failures < catalog.value("life_test.few_failures"):
        yield (
            f"With only {fit.data.failures} failures, the shape tends to come out too high, and the intervals are "
            "approximate and may be too narrow."
        )
    if not _follows_one_weibull(fit):
        yield (
            "The failures do not follow one Weibull life, as when early failures and wear-out are mixed. Check the "
            "probability plot, and do not rely on any life past the data."
        )
    if fit.early_failures:
        yield (
            "These are early failures, which thin out with age. The data shows no wear-out, and cannot say when it "
            f"will begin: past the oldest unit, at {fit.data.last_h.max():,.0f} h, this fit is too optimistic."
        )
    if _looks_inspected(fit.data):
        yield (
            "Many failures share a time, and each is taken to have come exactly then. If they were found at "
            "inspections, give start_h and end_h, or the early lives come out too long."
        )
    if fit.shape_check and not fit.shape_check.agree:
        yield (
            "The Weibull shapes differ between the stresses, which suggests different kinds of failure. Acceleration "
            "factors, and the life in use, cannot be trusted."
        )
    for term in fit.fitted:
        low, _ = fit.coefficient_ci(term) or (0.0, 0.0)
        if fit.coefficients[term] < 0:
            yield f"In this fit {TERM_WORDS[term]} lengthens life, which is not physical. Do not extrapolate from it."
        elif low < 0:
            yield f"The effect of {TERM_WORDS[term]} is too weak in this data to tell from chance."


def borrowed(published: Mapping[str, float]) -> list[str]:
    """The warning for coefficients that are Peck's and not the data's, if there are any."""
    names = {
        "phi": f"activation energy of {catalog.value('peck.activation_ev'):g} eV",
        "n": f"humidity exponent of {catalog.value('peck.exponent'):g}",
    }
    if not published:
        return []
    return [
        f"Peck's published {wording.listing([names[term] for term in published])} is assumed, not measured. It describes "
        "corrosion in epoxy packages, a driver may differ many times over, and the intervals leave that out."
    ]


def _looks_inspected(data: LifeData) -> bool:
    """Whether failures that are given as exact share their times, two or more to a time."""
    exact = data.start_h == data.end_h
    times = sum(len(set(data.end_h[rows][exact[rows]])) for rows in data.levels().values())
    fewest = max(2 * times, catalog.value("life_test.few_failures") / 2)
    return bool(times and not data.from_dates and data.count[exact].sum() >= fewest)


def _follows_one_weibull(fit: LifeFit) -> bool:
    """Pearson's test of the failures in four spans of age. It needs exact times, most of them different."""
    from scipy.special import chdtrc

    data = at_reference(fit.data, fit.reference, fit.coefficients)
    failed_h = data.end_h[data.failed]
    fewest = 2 * catalog.value("life_test.few_failures")
    if data.has_intervals or data.failures < fewest or len(np.unique(failed_h)) < data.failures / 2:
        return True
    edges_h = [*np.quantile(failed_h, [0.25, 0.5, 0.75]), np.inf]
    seen = np.diff([data.count[data.failed & (data.end_h <= edge_h)].sum() for edge_h in edges_h], prepend=0)
    borne = [
        data.count @ np.exp(fit.shape * (np.log(np.minimum(data.last_h, edge_h)) - fit.log_scale)) for edge_h in edges_h
    ]
    expected = np.maximum(np.diff(borne, prepend=0), 1.0)
    return bool(chdtrc(2, np.sum((seen - expected) ** 2 / expected)) >= catalog.value("life_test.poor_fit_p"))
