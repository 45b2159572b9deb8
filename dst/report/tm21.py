"""A TM-21 run in words, tables and charts. `report` gives all of it; the rest are its pieces."""

from collections.abc import Sequence
from typing import Any

from dst import wording
from dst.fitting.tm21 import (
    DISCLAIMER,
    LEVELS_PCT,
    METHODS,
    ConditionResult,
    Curve,
    InSitu,
    Life,
    Tm21Run,
    unconfirmed_rules,
    unit_spread,
)
from dst.models.acceleration import ZERO_C_K
from dst.report.blocks import Answer, Block, Bullets, Table
from dst.report.tm21_charts import projection_figure, rate_figure, unit_rates_figure
from dst.report.tm21_units import lxby_table, rate_text, spread_sentence, spread_to_dict, units_table

__all__ = [
    "condition_table",
    "flux_sentence",
    "headline",
    "in_situ_table",
    "lxby_table",
    "method_notes",
    "projection_figure",
    "rate_figure",
    "report",
    "results_table",
    "spread_sentence",
    "summary",
    "to_dict",
    "unit_rates_figure",
    "units_table",
    "warnings",
]
_NOT_STATED = "not stated"


def headline(run: Tm21Run, point: InSitu | None = None, lumen_pct: float = 70) -> str:
    """The answer: the life that may be quoted at `point`, or else at the condition with the shortest one."""
    curve: Curve = point or min(run.conditions, key=lambda result: _rank(result.life(lumen_pct)))
    life, where = curve.life(lumen_pct), f"{'For' if curve.name else 'At'} {curve.label}"
    if point is None and len(run.conditions) > 1:
        where += f", the shortest-lived of {len(run.conditions)} test conditions"
    keeps = (
        f"{'products' if run.method == 'tm28' else 'LEDs'} keep {lumen_pct:g} % of their initial lumens, on average,"
    )
    if life.reported_h is None:
        after = "The data is still fitted, but no life from the fit may be quoted"
        if life.reached:
            after = f"The readings fall to {lumen_pct:g} % at about {wording.hours(life.calculated_h)}"
        return f"{where}, {run.standard} gives no reportable life: {'; '.join(curve.problems)}. {after}."
    if life.capped:
        return (
            f"{where}, {life.reported}: these {keeps} for longer than {life.reported_h:,.0f} h, "
            f"the most that {run.standard} lets this test claim."
        )
    basis = "as measured in the test" if life.reached else f"projected by {run.standard}"
    return f"{where}, {life.reported}: these {keeps} for {life.reported_h:,.0f} h, {basis}."


def flux_sentence(curve: Curve, at_h: float) -> str:
    """The flux on the curve at `at_h`, and whether the evidence reaches that far."""
    sentence = (
        f"After {at_h:,.0f} h the curve gives a lumen maintenance of {wording.percent(float(curve.flux(at_h)), 1)}."
    )
    if at_h > curve.evidence_h:
        return f"{sentence} That is beyond the evidence, which ends at {curve.evidence_h:,.0f} h."
    return sentence


def results_table(run: Tm21Run, point: InSitu | None = None, levels_pct: Sequence[float] = LEVELS_PCT) -> Table:
    """A row for each condition, and one for the in-situ point, with the lives that may be quoted."""
    named: list[tuple[str, Curve]] = [(_title(result), result) for result in run.conditions]
    if point:
        named.append((f"In situ: {point.label}", point))
    rows = [
        (
            name,
            _count(c.units),
            wording.decay_rate(c.alpha_per_h),
            f"{c.B:.4f}",
            *(c.life(p).reported for p in levels_pct),
        )
        for name, c in named
    ]
    columns = ("Condition", "Units", "Decay rate α", "B", *(f"Reported L{pct:g}" for pct in levels_pct))
    return Table(f"{run.standard} results", columns, rows)


def condition_table(run: Tm21Run, result: ConditionResult, levels_pct: Sequence[float] = LEVELS_PCT) -> Table:
    """The standard's report table for one test condition (Tuttle et al. 2011), with the quality of the fit."""
    floor = f" (the floor; fitted {rate_text(result.fit.alpha_per_h)})" if result.floored else ""
    r_squared = result.fit.r_squared
    rows = [
        ("Light source tested", f"{result.name} in {run.data.name}" if result.name and run.data else run.name),
        ("Sample size", _count(result.units)),
        ("Failures", str(result.failures)),
        ("Drive current", _quantity(result.current_ma, "mA")),
        (f"Tested {_temperature_name(result)}", _quantity(result.case_c, "°C")),
        ("Test duration", f"{result.test_h:,.0f} h"),
        ("Test duration used for projection", "{:,.0f} to {:,.0f} h".format(*result.window_h)),
        ("α, the decay rate", f"{rate_text(result.alpha_per_h)} per h{floor}"),
        ("B, the curve's start", f"{result.B:.4f}"),
        ("R² of the fit (1 is perfect)", "not defined" if r_squared is None else f"{r_squared:.3f}"),
        *_life_rows(result, levels_pct),
    ]
    return Table(f"{run.standard} report: {result.label}", ("Item", "Value"), rows)


def in_situ_table(point: InSitu, levels_pct: Sequence[float] = LEVELS_PCT) -> Table:
    """The standard's report table for an interpolation."""
    rows = []
    for number, level in enumerate(point.levels, 1):
        rows += [
            (f"Test temperature T{number}", _temperature(level.case_c)),
            (f"Tests used at T{number}", "; ".join(result.label for result in level.sets)),
            (f"α{number}", f"{rate_text(level.alpha_per_h)} per h"),
            (f"B{number}", f"{level.B:.4f}"),
        ]
    if point.ea_over_k is not None:
        rows.append(("Ea/k, the Arrhenius slope", f"{point.ea_over_k:,.0f} K"))
    if point.arrhenius_a_per_h is not None:
        rows.append(("A, the Arrhenius factor", f"{rate_text(point.arrhenius_a_per_h)} per h"))
    rows += [
        (f"In-situ {_temperature_name(point)}", _temperature(point.case_c)),
        ("In-situ drive current", _quantity(point.current_ma, "mA")),
        ("In-situ α", f"{rate_text(point.alpha_per_h)} per h"),
        ("In-situ B", f"{point.B:.4f}"),
        *_life_rows(point, levels_pct),
    ]
    return Table(f"{METHODS[point.method]} report: in situ", ("Item", "Value"), rows)


def warnings(run: Tm21Run, point: InSitu | None = None) -> list[str]:
    """What to know about the in-situ result, then about the run."""
    if point is None:
        return list(run.warnings)
    return [*(f"The in-situ result is not reportable: {p}." for p in point.problems), *point.warnings, *run.warnings]


def method_notes(run: Tm21Run) -> list[Block]:
    """The standing of the method, and the rules of it that are unconfirmed."""
    return [
        f"Only a reported life may be quoted; a calculated one is arithmetic. {DISCLAIMER}",
        Bullets(f"† Unconfirmed rules of {run.standard}, known only from summaries", unconfirmed_rules(run.method)),
    ]


def summary(run: Tm21Run, point: InSitu | None = None, at_h: float | None = None) -> list[Block]:
    """The answer, the results, the spread between units and the warnings. It builds no chart."""
    blocks: list[Block] = [Answer(headline(run, point))]
    if point:
        blocks.append(flux_sentence(point, point.evidence_h if at_h is None else at_h))
    blocks += [results_table(run, point), _calculated_table(run, at_h)]
    if point:
        blocks.append(in_situ_table(point))
    for spread in filter(None, map(unit_spread, run.conditions)):
        blocks += [lxby_table(spread), spread_sentence(spread)]
    return [*blocks, Bullets("Warnings", warnings(run, point)), *method_notes(run)]


def report(run: Tm21Run, point: InSitu | None = None) -> list[Block]:
    """Everything for a document: the answer, then each condition's standard table and chart."""
    blocks: list[Block] = [Answer(headline(run, point)), results_table(run, point)]
    blocks.append(Bullets("Warnings", warnings(run, point)))
    if point:
        blocks += [in_situ_table(point), projection_figure(point)]
    if figure := rate_figure(run, point):
        blocks.append(figure)
    for result in run.conditions:
        blocks += [condition_table(run, result), projection_figure(result)]
        if spread := unit_spread(result):
            blocks += [lxby_table(spread), spread_sentence(spread)]
    return [*blocks, *method_notes(run)]


def to_dict(run: Tm21Run, point: InSitu | None = None, at_h: float | None = None) -> dict[str, Any]:
    """The result as `dst tm21 --json` prints it. Without `at_h`, `flux_at` is where each curve's evidence ends."""
    data: dict[str, Any] = {"name": run.name, "standard": run.standard, "conditions": []}
    for result in run.conditions:
        fit = {
            "failures": result.failures,
            "window_h": list(result.window_h),
            "fitted_alpha_per_h": result.fit.alpha_per_h,
            "floored": result.floored,
            "r_squared": result.fit.r_squared,
            "per_unit": spread_to_dict(spread) if (spread := unit_spread(result)) else None,
        }
        data["conditions"].append(_curve_to_dict(result, at_h) | fit)
    said = warnings(run, point)
    if point:
        data["in_situ"] = _curve_to_dict(point, at_h) | {"ea_over_k": point.ea_over_k}
    if at_h is not None and at_h > (evidence_h := min(c.evidence_h for c in ([point] if point else run.conditions))):
        said.append(f"The flux at {at_h:,.0f} h is beyond the evidence, which ends at {evidence_h:,.0f} h.")
    return data | {"unconfirmed_rules": list(unconfirmed_rules(run.method)), "note": DISCLAIMER, "warnings": said}


def _curve_to_dict(curve: Curve, at_h: float | None) -> dict[str, Any]:
    names = ("case_c", "current_ma", "units", "test_h", "alpha_per_h", "B", "cap_h", "conforms")
    data = {"name": curve.name or None, "label": curve.label} | {name: getattr(curve, name) for name in names}
    data["problems"] = list(curve.problems)
    for pct in LEVELS_PCT:
        life = curve.life(pct)
        data[f"L{pct}"] = {n: getattr(life, n) for n in ("calculated_h", "reported", "reported_h", "capped", "reached")}
    at_h = curve.evidence_h if at_h is None else at_h
    return data | {"at_h": at_h, "flux_at": float(curve.flux(at_h))}


def _calculated_table(run: Tm21Run, at_h: float | None) -> Table:
    columns = ["Condition", "Fit window", "α (per h)", *(f"L{pct}" for pct in LEVELS_PCT)]
    rows = []
    for result in run.conditions:
        rows.append([_title(result), "{:,.0f}-{:,.0f} h".format(*result.window_h), rate_text(result.alpha_per_h)])
        rows[-1] += [wording.hours(result.life(pct).calculated_h, 3) for pct in LEVELS_PCT]
        if at_h is not None:
            beyond = " (beyond the evidence)" if at_h > result.evidence_h else ""
            rows[-1].append(wording.percent(float(result.flux(at_h)), 1) + beyond)
    if at_h is not None:
        columns.append(f"Lumen maintenance at {at_h:,.0f} h")
    return Table("Calculated lives, which are not reportable", columns, rows)


def _life_rows(curve: Curve, levels_pct: Sequence[float]) -> list[tuple[str, str]]:
    rows = []
    for life in map(curve.life, levels_pct):
        calculated = wording.hours(life.calculated_h, 3)
        if life.reached:
            calculated += ", reached in the test"
        elif life.calculated_h is not None and (life.capped or life.reported_h is None):
            calculated += " (not reportable)"
        rows += [(f"Calculated L{life.lumen_pct:g}", calculated), (f"Reported L{life.lumen_pct:g}", life.reported)]
    return [*rows, ("Meets the method's conditions", "yes" if curve.conforms else f"no: {'; '.join(curve.problems)}")]


def _rank(life: Life) -> tuple[bool, float, float]:
    """Reportable lives first, and the shortest of them."""
    return life.reported_h is None, life.reported_h or 0.0, life.calculated_h or float("inf")


def _temperature_name(curve: Curve) -> str:
    return "temperature" if curve.method == "tm28" else "case temperature"


def _temperature(case_c: float | None) -> str:
    return _NOT_STATED if case_c is None else f"{case_c:g} °C ({case_c + ZERO_C_K:.2f} K)"


def _quantity(value: float | None, unit: str) -> str:
    return _NOT_STATED if value is None else f"{value:g} {unit}"


def _count(units: int | None) -> str:
    return _NOT_STATED if units is None else str(units)


def _title(curve: Curve) -> str:
    return curve.label if curve.name else curve.label[0].upper() + curve.label[1:]
