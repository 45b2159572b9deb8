"""A solved limit in words, a table and a chart."""

import numpy as np

from dst import wording
from dst.decisions.life_map import follows_the_air
from dst.decisions.lives import life_kind, outlasts_evidence
from dst.decisions.solve import Solution, rounded_down
from dst.models.timeline import HORIZON_H
from dst.report.blocks import Answer, Block, Bullets, Figure, Table
from dst.report.design_words import BASIS_NAMES, BEYOND, input_table, life_of, temperatures
from dst.report.export import Report
from dst.report.lives import life_in_full, life_meaning, life_name
from dst.report.xy_chart import Axis, xy_chart

NOUNS = {
    "current": "drive current",
    "ambient": "ambient temperature",
    "case": "LED case temperature",
    "junction": "junction temperature",
}
_CHART_HEIGHT = 290


def _noun(solution: Solution) -> str:
    if solution.quantity == "ambient" and any(step.ambient_c is not None for step in solution.design.profile):
        return "mean ambient temperature"
    return NOUNS[solution.quantity]


def _title(solution: Solution) -> str:
    return _noun(solution)[0].upper() + _noun(solution)[1:]


def _shown(solution: Solution, value: float) -> float:
    """A current as that of one package."""
    return value * solution.design.strings if solution.quantity == "current" else value


def _unit(solution: Solution) -> str:
    if solution.quantity != "current":
        return "°C"
    return "mA per package" if solution.design.led.package == "cob" else "mA"


def limit_text(solution: Solution, value: float | None) -> str:
    """A limit with its unit, rounded down."""
    if value is None:
        return "none"
    return f"{rounded_down(_shown(solution, value), solution.quantity):,g} {_unit(solution)}"


def _present_text(solution: Solution) -> str:
    value = _shown(solution, solution.present)
    return wording.amount(value, _unit(solution), 4) if solution.quantity == "current" else f"{value:.0f} °C"


def _goal(solution: Solution) -> str:
    return f"{life_name(solution.life)} {solution.target_h:,.0f} h"


def headline(solution: Solution) -> str:
    """The limit, or that there is none, and whether the evidence reaches the target."""
    evidence_h = solution.estimate.evidence_h
    if solution.highest is None or not outlasts_evidence(solution.target_h, evidence_h):
        return _limit_sentence(solution)
    return (
        f"{_limit_sentence(solution)} That life is beyond the evidence, which ends at {wording.hours(evidence_h, 3)}."
    )


def _limit_sentence(solution: Solution) -> str:
    noun, goal = _noun(solution), _goal(solution)
    if solution.possible is None:
        return f"This design cannot work at any {noun}, so no limit is given."
    if solution.highest is None:
        return f"No {noun} gives {goal}. The best is about {life_of(solution.projection, solution.life)}."
    if solution.quantity == "current" and not follows_the_air(solution.design):
        goal += ", with the LED held at its typed temperature,"
    limit, present = limit_text(solution, solution.highest), _present_text(solution)
    if solution.bound == "life" and solution.supported == solution.highest:
        return f"The highest {noun} for {goal} is {limit}; the design is at {present}."
    if solution.at_drivers_limit:
        limit += ", the driver's highest current"
    if solution.supported is None:
        return f"Only by extrapolation, {goal} holds up to {limit}: at every {noun}, the LED runs above its tests."
    if solution.supported < solution.highest:
        return (
            f"{goal} holds up to {limit_text(solution, solution.supported)}, where the LED's data ends, and by "
            f"extrapolation up to {limit}. The design is at {present}."
        )
    if solution.bound == "impossible":
        return f"{goal} holds up to {limit}, above which the design cannot work; it is at {present}."
    return f"{goal} holds at every {noun} tried, up to {limit}; the design is at {present}."


def certainty(solution: Solution) -> str:
    """The range of the limit, in a sentence; empty where there is nothing to say."""
    safe, hopeful = solution.highest_range
    if solution.highest is None:
        return "" if hopeful is None else f"Only the best 5 % of cases meet it up to {limit_text(solution, hopeful)}."
    if safe is None:
        return f"No {_noun(solution)} makes it 95 % sure, given what is not known."
    return f"To be 95 % sure of it, stay at or below {limit_text(solution, min(safe, solution.advised or safe))}."


def explanation(solution: Solution) -> str:
    """How sure the answer is, and what stops it from being higher."""
    reasons = " ".join(solution.obstacles)
    if solution.bound == "impossible":
        reasons = f"Just above the limit: {reasons[:1].lower()}{reasons[1:]}"
    return " ".join(filter(None, [certainty(solution), reasons, _driver_there(solution)]))


def _driver_there(solution: Solution) -> str:
    """A life that does not count the driver can hold at a point where the driver does not."""
    there = solution.projection
    if solution.highest is None or life_kind(solution.life).cause not in ("lumen", "color"):
        return ""
    dark = there.at(solution.target_h).abrupt_failures.item()
    if dark < 0.5:
        return ""
    return (
        f"The driver does not last at that limit: {wording.share(dark)} go dark by {solution.target_h:,.0f} h. "
        "Solve for Driver B10 too, and take the lower limit."
    )


def key_figures(solution: Solution) -> list[tuple[str, str, str]]:
    """The headline figures of a target that is met, each as its name, its value and what goes with it."""
    there, (safe, hopeful) = solution.projection, solution.highest_range
    estimate, unit = solution.estimate, f" {_unit(solution)}"
    span = f"{limit_text(solution, safe).removesuffix(unit)} to {limit_text(solution, hopeful)}"
    if safe is None:
        span = f"up to {limit_text(solution, hopeful)}"
    figures = [
        (
            "Highest that meets it",
            limit_text(solution, solution.highest).removesuffix(" per package"),
            f"90 % range: {span}",
        ),
        ("Basis", BASIS_NAMES[estimate.basis], f"evidence to {wording.hours(estimate.evidence_h, 3)}"),
    ]
    if solution.advised != solution.highest:
        figures[0] = ("By extrapolation", *figures[0][1:])
        figures.insert(0, ("Within the LED's data", limit_text(solution, solution.advised), "meets the target"))
    if there.new:
        power = f"drawing {wording.amount(there.new.power_w, 'W', 3)}"
        figures.append(("Initial lumens at the limit", wording.amount(there.new.flux_lm, "lm", 3), power))
    return figures


def footing(solution: Solution) -> str:
    """The temperatures at the limit."""
    return f"{solution.design.name}. At {limit_text(solution, solution.highest)}: {temperatures(solution.projection)}."


def curve_table(solution: Solution) -> Table:
    """The life at the design's own value and at the limit."""
    rows = [(f"As designed, {_present_text(solution)}", life_in_full(solution.now, solution.life))]
    if solution.highest is not None:
        rows.append(
            (
                f"At the limit, {limit_text(solution, solution.highest)}",
                life_in_full(solution.projection, solution.life),
            )
        )
    elif solution.possible:
        rows.append(("At its best", life_in_full(solution.projection, solution.life)))
    columns = (_title(solution), f"{life_name(solution.life)}, with its 90 % range and basis")
    return Table(f"Reached when {life_meaning(solution.life)} ({BEYOND})", columns, rows)


def curve_figure(solution: Solution) -> Figure:
    """The life over the quantity, with its range and the target."""
    values = np.array([_shown(solution, value) for value, _ in solution.curve])
    life_h, low_h, high_h = (
        np.array([HORIZON_H if (hours := getattr(life, end)) is None else hours for _, life in solution.curve])
        for end in ("hours", "low_h", "high_h")
    )
    present = _shown(solution, solution.present)
    marks = {"This design": present} if values[0] <= present <= values[-1] else {}
    if solution.highest is not None:
        marks["The limit"] = _shown(solution, solution.highest)
    first, last = _window(solution, values, list(marks.values()))
    top_h = 1.25 * max([2 * solution.target_h, *np.interp(list(marks.values()), values, life_h)])
    covered = None if solution.supported in (None, solution.highest) else _shown(solution, solution.supported or 0.0)
    chart = xy_chart(
        Axis(f"{_title(solution)} ({_unit(solution)})", domain=(first, last)),
        Axis(f"{life_name(solution.life)} (h)", "~s", (0.0, wording.significant(min(top_h, 5 * solution.target_h)))),
        lines={life_name(solution.life): (values, life_h)},
        points={name: ([value], [np.interp(value, values, life_h)]) for name, value in marks.items()},
        band=(values, low_h, high_h),
        limits={f"target, {solution.target_h:,.0f} h": solution.target_h},
        shaded=None if covered is None else (covered, "beyond the LED's data"),
    )
    caption = "The band is the 90 % range. The line runs over the values at which the design is possible."
    return Figure("", chart | {"height": _CHART_HEIGHT}, caption)


def _window(solution: Solution, values: np.ndarray, marks: list[float]) -> tuple[float, float]:
    """The part of the curve to show: the marked values, with a margin."""
    low, high = (min(marks), max(marks)) if marks else (values[0], values[-1])
    first, last = (0.5 * low, 1.7 * high) if solution.quantity == "current" else (low - 30, high + 30)
    if solution.highest is None:
        first = values[0]
    first, last = max(first, values[0]), min(last, values[-1])
    return float(np.floor(first)), float(np.ceil(last + 0.03 * (last - first)))


def summary(solution: Solution) -> list[Block]:
    """The answer, why it is no higher, and the warnings that bear on it."""
    blocks: list[Block] = [Answer(headline(solution)), explanation(solution)]
    if solution.highest is not None:
        output = solution.projection.new
        light = ""
        if output:
            light = f" It then gives {wording.amount(output.flux_lm, 'lm', 3)} from {wording.amount(output.power_w, 'W', 3)}."
        blocks.append(footing(solution) + light)
    return [*blocks, curve_table(solution), Bullets("Warnings", solution.alerts)]


def solve_report(solution: Solution) -> Report:
    """The report to hand over."""
    others = [warning for warning in solution.warnings if warning not in solution.alerts]
    figures = [curve_figure(solution)] if solution.curve else []
    blocks = [*summary(solution), *figures, input_table(solution.design), Bullets("Other notes on the design", others)]
    return Report(f"Highest {_noun(solution)} for a life", solution.design.name, blocks, solution.to_dict())
