"""From life data to a Weibull fit, or to a lower bound where the failures are too few."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from dst import catalog, wording
from dst.errors import InputError, suggest
from dst.fitting.life.accelerated import (
    MODELS,
    TERM_STRESS,
    Model,
    at_set_points,
    check_shapes,
    choose_terms,
    covariate,
)
from dst.fitting.life.likelihood import SHAPE_RANGE, expected_failures, ignores_age, maximize, shows_shape
from dst.fitting.life.result import GroupFit, LifeFit
from dst.measurements.life import LifeData, Stress
from dst.models.life_tests import scale_lower_bound

_FEW_FAILURES = 10
_MOST_GROUPS = 200
_RANDOM_SHAPE = 1.0
_POOR_FIT = 0.005  # the p-value below which the failures do not follow one Weibull life


def check_settings(confidence: float, shape: float | None) -> float:
    """Refuse a confidence or a shape that makes no sense, and return the shape, or the catalog's in place of None."""
    if not 0.5 <= confidence <= 0.999:
        raise InputError("The confidence must be from 50 to 99.9 %.")
    if shape is not None and not SHAPE_RANGE[0] <= shape <= SHAPE_RANGE[1]:
        raise InputError(f"The Weibull shape must be from {SHAPE_RANGE[0]:g} to {SHAPE_RANGE[1]:g}.")
    return catalog.value("driver.shape") if shape is None else shape


def fit_life(
    data: LifeData, model: Model = "temperature-humidity", confidence: float = 0.9, assumed_shape: float | None = None
) -> LifeFit:
    """Fit a Weibull life by maximum likelihood, with whichever terms of `model` the data's stresses can determine.

    The temperature-humidity model is eq. 4D.1 of RTI 2017. Lives are in operating hours. Intervals are two-sided, at
    `confidence` (a fraction). Where the failures cannot show a shape, `assumed_shape` (by default the catalog's)
    stands in, and the result is a one-sided lower bound. Data with groups is fitted as a whole and group by group.

    >>> fit = fit_life(LifeData.from_times([5200, 8100, 9900, 12400, 15000], [1, 1, 1, 1, 0], [1, 1, 1, 1, 16]))
    >>> round(fit.shape, 2), round(fit.life(0.1).value, -2)
    (1.88, 10000.0)
    """
    check_settings(confidence, assumed_shape)
    if model not in MODELS:
        raise InputError(f'There is no stress model "{model[:40]}". {suggest(model, MODELS)}')
    fit = _fit_whole(data, model, confidence, assumed_shape)
    if not fit.lower_bound:
        fit = replace(fit, unused_shape=assumed_shape)
    return _with_groups(fit, model)


def _with_groups(fit: LifeFit, model: Model) -> LifeFit:
    """The fit with each group's own, and the log-rank test of whether one life serves them all."""
    from scipy.special import chdtrc

    data, rows_by_name = fit.data, fit.data.groups()
    if not 2 <= len(rows_by_name) <= _MOST_GROUPS:
        return fit
    leveled = _at_reference(data, fit.reference, fit.coefficients)
    expected = expected_failures(leveled, fit.shape, fit.log_scale)
    expected *= data.failures / max(expected.sum(), 1e-300)
    groups = tuple(
        GroupFit(
            name=name,
            fit=_fit_whole(
                replace(data.of_group(name), notes=(), warnings=()),
                model,
                fit.confidence,
                max(fit.shape, SHAPE_RANGE[0]),
            ),
            expected_failures=float(expected[rows].sum()),
        )
        for name, rows in rows_by_name.items()
    )
    if data.failures < _FEW_FAILURES / 2:
        return replace(fit, groups=groups)
    # A group that should have had under one failure is too small for the χ² law, so it counts as expecting one.
    misses = sum(
        (each.fit.data.failures - each.expected_failures) ** 2 / max(each.expected_failures, 1) for each in groups
    )
    fit = replace(fit, groups=groups, groups_p_value=float(chdtrc(len(groups) - 1, misses)))
    if not fit.groups_differ:
        return fit
    warning = (
        f'The groups in "{data.group_header}" fail at different rates, so the fit of all units together describes none '
        "of them. Use each group's own result."
    )
    if data.in_lots:
        worst = max(
            groups,
            key=lambda each: (each.fit.data.failures - each.expected_failures) / math.sqrt(each.expected_failures + 1),
        )
        warning = (
            f"The lots fail at different rates: {worst.name} had {worst.fit.data.failures:,} failures, where "
            f"{worst.expected_failures:,.0f} were expected for its age. The fit is their average, so its shape is "
            "uncertain, and the next lot may fall outside its interval."
        )
    return replace(fit, warnings=(warning, *fit.warnings))


def _fit_whole(data: LifeData, model: Model, confidence: float, assumed_shape: float | None) -> LifeFit:
    data, leveling = at_set_points(data)
    terms = choose_terms(data, model)
    warnings = [*leveling, *terms.warnings]
    used = _comparable(data, {*terms.fitted, *terms.published}, warnings) if data.failures >= 2 else data
    reference = _reference(used)
    leveled = _at_reference(used, reference, terms.published)
    found = None
    if shows_shape(leveled):
        steps = [_step(used, reference, term) for term in terms.fitted]
        found = maximize(leveled, np.array(steps).reshape(len(steps), len(used.count)).T)
    if found is None:
        bound = _lower_bound(data, model, terms.published, confidence, assumed_shape)
        return replace(bound, warnings=(*bound.warnings, *leveling))
    coefficients = dict(zip(terms.fitted, found.parameters[1:-1].tolist(), strict=True)) | dict(terms.published)
    fit = LifeFit(
        data=used,
        model=("arrhenius" if list(coefficients) == ["phi"] else model) if coefficients else None,
        reference=reference,
        shape=math.exp(found.parameters[-1]),
        log_scale=float(found.parameters[0]),
        coefficients=coefficients,
        fitted=terms.fitted,
        covariance=found.covariance,
        confidence=confidence,
        shape_check=check_shapes(used),
        warnings=(),
    )
    return replace(fit, warnings=(*warnings, *_doubts(fit), *_borrowed(terms.published)))


def _reference(data: LifeData) -> Stress:
    return next(iter(data.levels()))


def _step(data: LifeData, reference: Stress, term: str) -> np.ndarray:
    name = TERM_STRESS[term]
    return np.asarray(covariate(term, getattr(data, name)) - covariate(term, getattr(reference, name)))


def _at_reference(data: LifeData, reference: Stress, known: Mapping[str, float]) -> LifeData:
    """The times as they would have been at the reference stress, by the coefficients that are already known."""
    factor = np.exp(-sum(value * _step(data, reference, term) for term, value in known.items()))
    return replace(data, start_h=data.start_h * factor, end_h=data.end_h * factor)


def _comparable(data: LifeData, terms: set[str], warnings: list[str]) -> LifeData:
    """Leave out units at a stress that saw no failure, when no term of the fit can account for that stress."""
    keep = np.ones(len(data.count), dtype=bool)
    for name in {"temperature_c", "humidity_pct"} - {TERM_STRESS[term] for term in terms}:
        if (stress := getattr(data, name)) is not None:
            keep &= np.isin(stress, stress[data.failed])
    if not keep.all():
        warnings.append(
            f"The failures come from too few stresses to show the effect of stress, so {data.rows(~keep).units:,} "
            "units at other stresses, none of which failed, are left out. Test them for longer."
        )
    return data.rows(keep)


def _lower_bound(
    data: LifeData, model: Model, published: Mapping[str, float], confidence: float, assumed_shape: float | None
) -> LifeFit:
    reference = _reference(data)
    # Hours at a harsher stress count as hours at the mildest, which is safe only for units that were no drier.
    if data.humidity_pct is not None:
        reference = replace(reference, humidity_pct=float(data.humidity_pct.min()))
    leveled = _at_reference(data, reference, published)
    shape = check_settings(confidence, assumed_shape)
    if len(data.levels()) == 1 and ignores_age(data):
        shape = assumed_shape or _RANDOM_SHAPE
        why = (
            ", but older units no more often than younger ones. That points to early failures or to lots that differ, "
            "and leaves no way"
        )
    else:
        why = ", and they are too few or too alike in time" if data.failures > 1 else ", which is too few"
    run_h = (leveled.start_h + leveled.last_h) / 2
    scale_h = scale_lower_bound(run_h, data.count, data.failures, shape, confidence)
    warnings = [
        f"{data.failures:,} of {data.units:,} units failed{why} to fit a Weibull shape. The shape is assumed to be "
        f"{shape:.3g}, and each life is a {100 * confidence:g} % lower confidence bound, not an estimate."
    ]
    others = [value for value in catalog.builtin().constants["driver.shape"].range if value != shape]
    b10 = [
        scale_lower_bound(run_h, data.count, data.failures, other, confidence) * (-math.log(0.9)) ** (1 / other)
        for other in others
    ]
    tried = wording.listing([f"{wording.hours(h)} with a shape of {s:g}" for s, h in zip(others, b10, strict=True)])
    warnings.append(f"The assumed shape matters: as tested, the bound on B10 would be {tried}.")
    if len(data.levels()) > 1 and not published:
        warnings.append(
            f"The effect of stress cannot be fitted, so every unit counts as if it ran at {reference.label}."
        )
    warnings += _borrowed(published)
    return LifeFit(
        data=data,
        model=model if published else None,
        reference=reference,
        shape=shape,
        log_scale=math.log(scale_h),
        coefficients=published,
        fitted=(),
        covariance=None,
        confidence=confidence,
        shape_check=None,
        warnings=tuple(warnings),
    )


def _borrowed(published: Mapping[str, float]) -> list[str]:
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


def _follows_one_weibull(fit: LifeFit) -> bool:
    """Pearson's test of the failures in four spans of age. It needs exact times, most of them different."""
    from scipy.special import chdtrc

    data = _at_reference(fit.data, fit.reference, fit.coefficients)
    failed_h = data.end_h[data.failed]
    if data.has_intervals or data.failures < 2 * _FEW_FAILURES or len(np.unique(failed_h)) < data.failures / 2:
        return True
    edges_h = [*np.quantile(failed_h, [0.25, 0.5, 0.75]), np.inf]
    seen = np.diff([data.count[data.failed & (data.end_h <= edge_h)].sum() for edge_h in edges_h], prepend=0)
    borne = [
        data.count @ np.exp(fit.shape * (np.log(np.minimum(data.last_h, edge_h)) - fit.log_scale)) for edge_h in edges_h
    ]
    expected = np.maximum(np.diff(borne, prepend=0), 1.0)
    return bool(chdtrc(2, np.sum((seen - expected) ** 2 / expected)) >= _POOR_FIT)


def _doubts(fit: LifeFit) -> Iterator[str]:
    if fit.data.failures < _FEW_FAILURES:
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
    exact = fit.data.start_h == fit.data.end_h
    times = sum(len(set(fit.data.end_h[rows][exact[rows]])) for rows in fit.data.levels().values())
    if times and not fit.data.from_dates and fit.data.count[exact].sum() >= max(2 * times, _FEW_FAILURES / 2):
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
        word = "heat" if term == "phi" else "humidity"
        low, _ = fit.coefficient_ci(term) or (0.0, 0.0)
        if fit.coefficients[term] < 0:
            yield f"In this fit {word} lengthens life, which is not physical. Do not extrapolate from it."
        elif low < 0:
            yield f"The effect of {word} is too weak in this data to tell from chance."
