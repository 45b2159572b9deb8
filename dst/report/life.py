"""A Weibull fit in words and tables."""

import math

from dst import wording
from dst.fitting.life import Bounded, GroupFit, LifeFit, Stress
from dst.fitting.life.accelerated import MODELS, MOST_LEVELS, TERM_WORDS
from dst.measurements.life import LONGEST_TIME_H
from dst.models.timeline import HORIZON_H
from dst.report.blocks import Answer, Block, Bullets, Table

_LIVES = {
    "B1 life": (0.01, "1 in 100 has failed"),
    "B10 life": (0.1, "1 in 10 has failed"),
    "B50 life": (0.5, "half have failed"),
}
_MOST_NAMED = 4
_MOST_GROUP_ROWS = 24
_TERMS = {"phi": "φ (kelvin)", "b": "b (humidity)", "n": "Peck's n (humidity)"}


def life_hours(life_h: float) -> str:
    """Hours, without digits past the horizon or below an hour."""
    if life_h >= HORIZON_H:
        return f"over {HORIZON_H:,.0f} h"
    return "under 1 h" if life_h < 1 else wording.hours(life_h)


def _at_least(life_h: float) -> str:
    """A lower bound, rounded down so that it stays one."""
    step_h = 10.0 ** (math.floor(math.log10(life_h)) - 1)
    return life_hours(step_h * math.floor(life_h / step_h))


def _value(life: Bounded) -> str:
    return life_hours(life.value) if life.high else _at_least(life.value)


def _figure(value: float) -> str:
    if value >= 1e9:
        return "over 1,000,000,000"
    return "under 0.000001" if value < 1e-6 else f"{wording.significant(value):,.7f}".rstrip("0").rstrip(".")


def _span(life: Bounded) -> str:
    if life.high is None:
        return "lower bound"
    return life_hours(life.low) if life.low >= HORIZON_H else f"{life_hours(life.low)} to {life_hours(life.high)}"


def _is_unknown(fit: LifeFit, life: Bounded, use: Stress | None) -> bool:
    """Early failures say nothing of a life past the oldest unit, where wear-out will decide."""
    return fit.early_failures and life.value > fit.evidence_h(use)


def headline(fit: LifeFit, use: Stress | None = None) -> str:
    """The B10 life in a sentence, with where it holds and how far it is from the evidence."""
    if fit.mixes_products:
        return _groups_headline(fit, use)
    b10, held, sure = fit.life(0.1, use), fit.at(use), f"{100 * fit.confidence:g} %"
    if _is_unknown(fit, b10, use):
        return (
            f"These are early failures: {fit.data.failures:,} of {fit.data.units:,} units failed, and the failure rate "
            f"falls with age (Weibull shape {fit.shape:.2g}). The B10 life lies past the {life_hours(fit.evidence_h(use))} "
            "that the data covers, and wear-out will decide it."
        )
    where = f"At {held.label}"
    if held == Stress():
        where = "In service" if fit.data.from_field else "Under the conditions that these units saw"
    if b10.high is None:
        text = f"{where}, 9 in 10 last at least {_value(b10)} (a bound on the B10 life, at {sure} confidence, with an assumed shape)."
    else:
        text = f"{where}, 1 in 10 has failed by {life_hours(b10.value)} (the B10 life; {sure} interval: {_span(b10)})."
    return f"{text} {_standing(fit, use)}".rstrip()


def _standing(fit: LifeFit, use: Stress | None) -> str:
    """How far the B10 life at `use` lies from the evidence; empty when it lies within it."""
    held, beyond = fit.at(use), fit.extrapolated_terms(use)
    if held == fit.reference != Stress() and use != held and not fit.data.from_field:
        return "That is the test's condition, so it is a field life only if they are used like that."
    if backward := [TERM_WORDS[term] for term in beyond if fit.coefficients[term] < 0]:
        return f"Do not rely on it: it is extrapolated from a fit in which more {wording.listing(backward)} gives a longer life."
    if fit.acceleration(fit.reference, use).value > 1.01:
        return "That is extrapolated from a harsher test."
    if beyond:
        return "That is extrapolated beyond the stresses in the data."
    if fit.life(0.1, use).value > fit.evidence_h(use):
        return f"That is extrapolated, since the data ends at {life_hours(fit.evidence_h(use))}."
    return ""


def _b10_text(fit: LifeFit, use: Stress | None) -> str:
    b10 = fit.life(0.1, use)
    if _is_unknown(fit, b10, use):
        return "past the data"
    return f"at least {_value(b10)}" if fit.lower_bound else _value(b10)


def _groups_headline(fit: LifeFit, use: Stress | None) -> str:
    worst_first = _worst_first(fit)
    named = worst_first if len(worst_first) <= _MOST_NAMED else [worst_first[0], worst_first[-1]]
    lives = [
        f"{_b10_text(group.fit, use)} for {group.name}{_place(group.fit, use)}{_doubt(group.fit, use)}"
        for group in named
    ]
    span = wording.listing(lives) if named is worst_first else f"{lives[0]}, the worst, and {lives[1]}, the best"
    return f'The groups in "{fit.data.group_header}" fail at different rates. The B10 life is {span}.'


def _doubt(fit: LifeFit, use: Stress | None) -> str:
    b10 = fit.life(0.1, use)
    if fit.lower_bound or _is_unknown(fit, b10, use):
        return ""
    return f" ({100 * fit.confidence:g} % interval: {_span(b10)})"


def _place(fit: LifeFit, use: Stress | None) -> str:
    return "" if fit.at(use) == Stress() else f" at {fit.at(use).label}"


def _worst_first(fit: LifeFit) -> list[GroupFit]:
    return sorted(fit.groups, key=lambda group: -(group.fit.data.failures + 0.5) / (group.expected_failures + 0.5))


def group_blocks(fit: LifeFit, use: Stress | None = None) -> list[Block]:
    """Each maker, model or lot by its name, and whether they differ. Empty for data without groups."""
    if not fit.groups:
        return []
    shown = fit.groups if len(fit.groups) <= _MOST_GROUP_ROWS else _worst_first(fit)[:_MOST_GROUP_ROWS]
    rows = [
        (
            group.name,
            f"{group.fit.data.failures:,} of {group.fit.data.units:,}",
            f"{group.expected_failures:,.1f}",
            _b10_text(group.fit, use) + _place(group.fit, use),
            "" if _is_unknown(group.fit, group.fit.life(0.1, use), use) else _span(group.fit.life(0.1, use)),
            f"{group.fit.shape:.2g}, as for all" if group.fit.lower_bound else f"{group.fit.shape:.2g}",
        )
        for group in shown
    ]
    title = f'By "{fit.data.group_header}"'
    if len(shown) < len(fit.groups):
        title += f": the {len(shown)} of {len(fit.groups)} that failed most for their age"
    if fit.groups_p_value is None:
        verdict = "The failures are too few to tell whether the groups differ."
    elif fit.groups_differ and fit.data.in_lots:
        verdict = "The lots differ by more than chance."
    elif fit.groups_differ:
        verdict = "The groups differ by more than chance, so the figures for all units together describe none of them."
    else:
        verdict = f"The differences between the groups could be chance (p = {fit.groups_p_value:.2f})."
    columns = (
        "Group",
        "Failed",
        "Expected if all were alike",
        "B10 life",
        f"{100 * fit.confidence:g} % confidence",
        "Shape",
    )
    return [Table(title, columns, rows), verdict]


def shape_meaning(fit: LifeFit) -> str:
    """What the shape says about the kind of failure."""
    low, high = fit.shape_ci
    if fit.lower_bound:
        return f"The shape of {fit.shape:g} is assumed, so this data says nothing about the kind of failure."
    if high < 1:
        kind = "is below 1: failures thin out with age, which points to defects in manufacture or installation"
    elif low > 1:
        kind = "is above 1: failures come faster with age, which is wear-out"
    else:
        kind = "could be 1: this data cannot tell wear-out from failures that strike at random at any age"
    return f"The Weibull shape, {fit.shape:.2g}, {kind}."


def result_table(fit: LifeFit, use: Stress | None = None) -> Table:
    """The shape, the scale and the B lives."""
    low, high = fit.shape_ci
    lives = {name: (fit.life(failed, use), meaning) for name, (failed, meaning) in _LIVES.items()}
    lives["Scale η"] = fit.scale(use), "63 % have failed"
    rows = [
        (name, "past the data", "", meaning)
        if _is_unknown(fit, life, use)
        else (name, _value(life) + _in_service(fit, life), _span(life), meaning)
        for name, (life, meaning) in lives.items()
    ]
    shape_span = "assumed" if fit.lower_bound else f"{low:.3g} to {high:.3g}"
    rows.append(("Shape β", f"{fit.shape:.3g}", shape_span, "below 1, early failures; above 1, wear-out"))
    title = f"{fit.data.failures:,} of {fit.data.units:,} units failed. Lives {_where(fit, use)}"
    return Table(title, ("Figure", "Value", f"{100 * fit.confidence:g} % confidence", "Meaning"), rows)


def _in_service(fit: LifeFit, life: Bounded) -> str:
    """The life on the calendar, for data that came in dates, days or months."""
    if fit.data.hours_per_day is None or life.high is None or life.value >= HORIZON_H:
        return ""
    months = life.value / fit.data.hours_per_day / (365 / 12)
    return f" ({wording.amount(months, 'months') if months < 24 else wording.amount(months / 12, 'years')})"


def _where(fit: LifeFit, use: Stress | None) -> str:
    if fit.at(use) != Stress():
        return f"at {fit.at(use).label}"
    if fit.data.hours_per_day is not None:
        return f"at {fit.data.hours_per_day:g} h a day"
    return "in service" if fit.data.from_field else "as tested"


def rate_table(fit: LifeFit, use: Stress | None = None) -> Table:
    """The failure rate at several ages."""
    ages_h = [wording.significant(fit.life(failed, use).value) for failed, _ in _LIVES.values()]
    if fit.early_failures:
        ages_h = [wording.significant(fit.evidence_h(use) / part) for part in (100, 10, 1)]
    rates = {age_h: fit.failure_rate_fit(age_h, use) for age_h in ages_h if 1 <= age_h <= LONGEST_TIME_H}
    most = "at most " if fit.lower_bound else ""
    rows = [
        (f"{age_h:,.0f} h", most + _figure(rate), f"{most}{_figure(rate / 1e4)} %") for age_h, rate in rates.items()
    ]
    title = f"Failure rate {_where(fit, use)} (1 FIT is one failure in a billion hours)"
    return Table(title, ("Age", "FIT", "Per 1,000 h"), rows)


def stress_blocks(fit: LifeFit, use: Stress | None = None) -> list[Block]:
    """The model's coefficients, the acceleration of each stress, and the shape check. Empty without a stress model."""
    if fit.model is None:
        return []
    values, check, levels = fit.to_dict(use), fit.shape_check, fit.data.levels()
    coefficients = [("ln A, with A in hours", f"{math.log(values['A']):.4g}", "")]
    for term, value in fit.coefficients.items():
        bounds = fit.coefficient_ci(term)
        span = " to ".join(f"{wording.significant(end, 3):,g}" for end in bounds) if bounds else "Peck's, not fitted"
        coefficients.append((_TERMS[term], f"{value:,.5g}" if term == "phi" else f"{value:.4g}", span))
    if fit.activation_ev is not None:
        coefficients.append(("φ as an activation energy", f"{fit.activation_ev:.3g} eV", ""))
    rows = []
    for stress, at in levels.items() if len(levels) <= MOST_LEVELS else ():
        part, factor = fit.data.rows(at), fit.acceleration(stress, use)
        span = "" if factor.high is None else f" ({_figure(factor.low)} to {_figure(factor.high)})"
        own = f"{check.shapes[stress]:.2g}" if check and stress in check.shapes else "too few failures"
        failed = f"{part.failures:,} of {part.units:,}"
        rows.append((stress.label, failed, life_hours(fit.scale(stress).value), _figure(factor.value) + span, own))
    if check is None:
        agreement = "The shapes could not be compared: that takes two stresses with three or more failures each."
    elif check.agree:
        agreement = f"The shapes agree across the stresses (p = {check.p_value:.2f}), as they should if the same failure is at work."
    else:
        agreement = "The shapes differ between the stresses by more than chance."
    return [
        Table(
            f"Acceleration factor: the hours {_where(fit, use)} that one hour of test stands for",
            ("Stress", "Failed", "Scale η", "Acceleration factor", "Own shape"),
            rows,
        ),
        agreement,
        Table(
            f"Model: {MODELS[fit.model]}",
            ("Coefficient", "Value", f"{100 * fit.confidence:g} % confidence"),
            coefficients,
        ),
    ]


def summary(fit: LifeFit, use: Stress | None = None) -> list[Block]:
    """The whole result, without its charts."""
    return [
        Answer(headline(fit, use)),
        shape_meaning(fit),
        result_table(fit, use),
        *group_blocks(fit, use),
        rate_table(fit, use),
        *stress_blocks(fit, use),
        Bullets("Warnings", fit.cautions(use)),
        Bullets("How the data was read", fit.data.notes),
    ]
