"""A Weibull fit in words and tables."""

import math

from dst import wording
from dst.fitting.life import Bounded, LifeFit, Stress
from dst.fitting.life.accelerated import MODELS, MOST_LEVELS
from dst.measurements.life import LONGEST_TIME_H
from dst.models.timeline import HORIZON_H
from dst.report.blocks import Answer, Block, Bullets, Table

_LIVES = {"B1": (0.01, "1 in 100 has failed"), "B10": (0.1, "1 in 10 has failed"), "B50": (0.5, "half have failed")}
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
    return f"{wording.significant(value):,.10g}" if 1e-3 <= value < 1e9 else f"{value:.1e}"


def _span(life: Bounded) -> str:
    return "lower bound" if life.high is None else f"{life_hours(life.low)} to {life_hours(life.high)}"


def headline(fit: LifeFit, use: Stress | None = None) -> str:
    """The B10 life in a sentence, with where it holds."""
    b10, held, sure = fit.life(0.1, use), fit.at(use), f"{100 * fit.confidence:g} %"
    where = "Under the conditions that these units saw" if held == Stress() else f"At {held.label}"
    if b10.high is None:
        text = f"{where}, 9 in 10 last at least {_value(b10)} ({sure} confidence, with an assumed shape)."
    else:
        text = f"{where}, 1 in 10 has failed by {life_hours(b10.value)} ({sure} interval: {_span(b10)})."
    if held == fit.reference != Stress() and use != held:
        return f"{text} That is the test's condition, so it is a field life only if they are used like that."
    return text + " That is extrapolated from a harsher test." * (fit.acceleration(fit.reference, use).value > 1.01)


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
    rows = [(name, _value(life), _span(life), meaning) for name, (life, meaning) in lives.items()]
    shape_span = "assumed" if fit.lower_bound else f"{low:.3g} to {high:.3g}"
    rows.append(("Shape β", f"{fit.shape:.3g}", shape_span, "1 is random failure; above 1, wear-out"))
    title = f"{fit.data.failures:,} of {fit.data.units:,} units failed. Lives {_where(fit, use)}"
    return Table(title, ("Figure", "Value", f"{100 * fit.confidence:g} % confidence", "Meaning"), rows)


def _where(fit: LifeFit, use: Stress | None) -> str:
    return "as tested" if fit.at(use) == Stress() else f"at {fit.at(use).label}"


def rate_table(fit: LifeFit, use: Stress | None = None) -> Table:
    """The failure rate at several ages."""
    ages_h = (wording.significant(fit.life(failed, use).value) for failed, _ in _LIVES.values())
    rates = {age_h: fit.failure_rate_fit(age_h, use) for age_h in ages_h if 1 <= age_h <= LONGEST_TIME_H}
    most = "at most " * fit.lower_bound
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
    coefficients = [("A (hours)", f"{values['A']:.4g}", "")]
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
        agreement = f"The shapes do not agree across the stresses (p = {check.p_value:.1g})."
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
        rate_table(fit, use),
        *stress_blocks(fit, use),
        Bullets("Warnings", fit.cautions(use)),
        Bullets("How the data was read", fit.data.notes),
    ]
