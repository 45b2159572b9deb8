"""From life data to a Weibull fit, or to a lower bound where the failures are too few."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from dst import catalog, wording
from dst.arguments import checked
from dst.errors import InputError, suggest
from dst.fitting.life.accelerated import (
    MODELS,
    MOST_LEVELS,
    TERM_STRESS,
    Model,
    at_reference,
    at_set_points,
    check_shapes,
    choose_terms,
    step_from,
)
from dst.fitting.life.doubts import borrowed, doubts
from dst.fitting.life.likelihood import SHAPE_RANGE, expected_failures, ignores_age, maximize, shows_shape
from dst.fitting.life.result import GroupFit, LifeFit
from dst.measurements.life import LifeData, Stress
from dst.models.life_tests import scale_lower_bound

_MOST_GROUPS = 200
_RANDOM_SHAPE = 1.0


def check_settings(confidence: float, shape: float | None) -> float:
    """Refuse a confidence or a shape that makes no sense, and return the shape, or the catalog's in place of None."""
    if not 0.5 <= confidence <= 0.999:
        raise InputError("The confidence must be from 50 to 99.9 %.")
    if shape is not None and not SHAPE_RANGE[0] <= shape <= SHAPE_RANGE[1]:
        raise InputError(f"The Weibull shape must be from {SHAPE_RANGE[0]:g} to {SHAPE_RANGE[1]:g}.")
    return catalog.value("driver.shape") if shape is None else shape


@checked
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
    leveled = at_reference(data, fit.reference, fit.coefficients)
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
    if data.failures < catalog.value("life_test.few_failures") / 2:
        return replace(fit, groups=groups)
    # A group that should have had under one failure is too small for the χ² law, so it counts as expecting one.
    misses = sum(
        (each.fit.data.failures - each.expected_failures) ** 2 / max(each.expected_failures, 1) for each in groups
    )
    fit = replace(fit, groups=groups, groups_p_value=float(chdtrc(len(groups) - 1, misses)))
    return replace(fit, warnings=(_groups_warning(fit), *fit.warnings)) if fit.groups_differ else fit


def _groups_warning(fit: LifeFit) -> str:
    if not fit.data.in_lots:
        return (
            f'The groups in "{fit.data.group_header}" fail at different rates, so the fit of all units together '
            "describes none of them. Use each group's own result."
        )
    worst = max(
        fit.groups,
        key=lambda each: (each.fit.data.failures - each.expected_failures) / math.sqrt(each.expected_failures + 1),
    )
    return (
        f"The lots fail at different rates: {worst.name} had {worst.fit.data.failures:,} failures, where "
        f"{worst.expected_failures:,.0f} were expected for its age. The fit is their average, so its shape is "
        "uncertain, and the next lot may fall outside its interval."
    )


def _fit_whole(data: LifeData, model: Model, confidence: float, assumed_shape: float | None) -> LifeFit:
    data, leveling = at_set_points(data)
    terms = choose_terms(data, model)
    warnings = [*leveling, *terms.warnings]
    used = _comparable(data, {*terms.fitted, *terms.published})
    if left_out := data.units - used.units:
        warnings.append(
            f"The failures come from too few stresses to show the effect of stress, so {left_out:,} units at other "
            "stresses, none of which failed, are left out. Test them for longer."
        )
    reference = _reference(used)
    leveled = at_reference(used, reference, terms.published)
    found = None
    if shows_shape(leveled):
        steps = [step_from(reference, used, term) for term in terms.fitted]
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
    return replace(fit, warnings=(*warnings, *doubts(fit), *borrowed(terms.published)))


def _reference(data: LifeData) -> Stress:
    return next(iter(data.levels()))


def _comparable(data: LifeData, terms: set[str]) -> LifeData:
    """The data without the test cells beyond any that saw a failure, in a stress that no term of the fit accounts for.

    Field data keeps every unit. There nearly each has conditions of its own, and only the survivors would be lost.
    """
    if data.failures < 2 or len(data.levels()) > MOST_LEVELS:
        return data
    keep = np.ones(len(data.count), dtype=bool)
    for name in {"temperature_c", "humidity_pct"} - {TERM_STRESS[term] for term in terms}:
        if (stress := getattr(data, name)) is not None:
            keep &= (stress >= stress[data.failed].min()) & (stress <= stress[data.failed].max())
    return data.rows(keep)


def _lower_bound(
    data: LifeData, model: Model, published: Mapping[str, float], confidence: float, assumed_shape: float | None
) -> LifeFit:
    reference = _reference(data)
    # Hours at a harsher stress count as hours at the mildest, which is safe only for units that were no drier.
    if data.humidity_pct is not None:
        reference = replace(reference, humidity_pct=float(data.humidity_pct.min()))
    leveled = at_reference(data, reference, published)
    shape = check_settings(confidence, assumed_shape)
    if len(data.levels()) == 1 and ignores_age(data):
        shape = assumed_shape or _RANDOM_SHAPE
        why = (
            "but older units no more often than younger ones. That points to early failures or to lots that differ, "
            "and leaves no way to fit a Weibull shape"
        )
    elif data.failures > 1:
        why = "and they are too few or too alike in time to fit a Weibull shape"
    else:
        why = "which is too few to fit a Weibull shape"
    run_h = (leveled.start_h + leveled.last_h) / 2
    scale_h = scale_lower_bound(run_h, data.count, data.failures, shape, confidence)
    warnings = [
        f"{data.failures:,} of {data.units:,} units failed, {why}. The shape is assumed to be {shape:.3g}, and each "
        f"life is a {100 * confidence:g} % lower confidence bound, not an estimate."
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
    warnings += borrowed(published)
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
