"""A comparison in words, tables and charts."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from dst import wording
from dst.decisions.compare import Comparison
from dst.decisions.lives import has_life
from dst.design.storage import MAX_DESIGNS
from dst.models.timeline import is_beyond
from dst.projection import Projection
from dst.report import charts, design_charts
from dst.report.blocks import Answer, Block, Bullets, Figure, Table
from dst.report.design_words import BASIS_NAMES, BEYOND, CAUSE_PHRASES, inputs_of, interval_text, life_of
from dst.report.lives import grounds, life_in_full, life_meaning, life_name
from dst.report.warranty import cost_rows, money, money_range

_LIVES = ("system_B50", "system_B10", "L70B50", "L80B10", "L90B50", "CS7", "driver_B10")
_COST_PARTS = ("Purchase", "Energy", "Replacements")
_IMPOSSIBLE = "impossible as given"


def _quoted(projection: Projection) -> str:
    return f"“{projection.design.name}”"


def _figure(comparison: Comparison, projection: Projection) -> str:
    """What the design is ranked by."""
    if comparison.costs:
        return money(comparison.costs[comparison.projections.index(projection)].total)
    return life_of(projection, comparison.life) if has_life(projection.design, comparison.life) else "none"


def headline(comparison: Comparison) -> str:
    """Which design wins, when one does in most of the paired draws."""
    winner = comparison.winner
    name, figure = _quoted(winner), _figure(comparison, winner)
    measure = f"{comparison.years}-year cost of ownership" if comparison.costs else life_name(comparison.life)
    rivals = [p for index in comparison.ranking[1:] if not (p := comparison.projections[index]).impossible]
    if winner.impossible:
        return f"No design here can work as given, so none is ranked. {winner.impossible[0]}"
    if not comparison.costs and not has_life(winner.design, comparison.life):
        part = "a driver" if comparison.life.startswith("driver") else "constant light output"
        return f"No design here has {part}, so none is ranked on {measure}. Choose another life."
    if len(comparison.projections) == 1:
        return f"{name}: {measure} {figure}. Add a second design to compare it with."
    if not rivals:
        return f"Only {name} can work as given: {measure} {figure}."
    if comparison.clear_winner is None:
        close = (winner, *comparison.tied)
        names, figures = (
            wording.listing(list(dict.fromkeys(words)))
            for words in (map(_quoted, close), (_figure(comparison, p) for p in close))
        )
        return f"No clear winner: {names} tie on {measure}, at {figures}."
    verb = "costs least" if comparison.costs else "lasts longest"
    verdict = f"{name} {verb}: {measure} {figure} against {_figure(comparison, rivals[0])} for {_quoted(rivals[0])}."
    if shortfall := comparison.light_shortfall:
        verdict += f" But it gives {wording.percent(shortfall)} fewer lumens."
    return verdict


def robustness(comparison: Comparison) -> str:
    """How often the first design wins as all that is not known varies, and what could overturn it."""
    possible = [p for index in comparison.ranking if not (p := comparison.projections[index]).impossible]
    if not comparison.costs:
        possible = [projection for projection in possible if has_life(projection.design, comparison.life)]
    if len(possible) < 2 or not comparison.win_shares:
        return ""
    sentences = [
        f"Over the cases that the unknowns allow, {_quoted(comparison.winner)} wins in "
        f"{wording.percent(comparison.win_shares[comparison.ranking[0]])} and is unbeaten in "
        f"{wording.percent(comparison.lead_share)}."
    ]
    beyond = [p.estimate(comparison.life).beyond_evidence for p in possible[:2] if not comparison.costs]
    if any(beyond):
        proof = ", so the order is not proven" if all(beyond) else ""
        sentences.append(f"A life with * lies beyond its evidence{proof}.")
    if comparison.upsets:
        constant, rival = comparison.upsets[0]
        sentences.append(f"One assumption alone can put {_quoted(rival)} ahead: “{constant.title}”.")
    return " ".join(sentences)


def ranking_table(comparison: Comparison) -> Table:
    """The designs in order, each with what it is ranked by."""
    rows = []
    for index in comparison.ranking:
        projection, wins = comparison.projections[index], wording.percent(comparison.win_shares[index])
        if projection.impossible:
            cells = [_IMPOSSIBLE, "-", "-"]
        elif comparison.costs:
            cost = comparison.costs[index]
            parts = ", ".join(map(money, (cost.purchase, cost.energy, cost.replacement)))
            cells = [money(cost.total), money_range(cost.total_range), parts]
        elif not has_life(projection.design, comparison.life):
            cells = ["none", "-", "-"]
        else:
            life = projection.estimate(comparison.life)
            cells = [life_of(projection, comparison.life), interval_text(life.low_h, life.high_h), grounds(life)]
        rows.append([projection.design.name, *cells, wins])
    if comparison.costs:
        return Table("", ("Design", "Cost", "90 % range", "Purchase, energy, replacements", "Wins in"), rows)
    return Table("", ("Design", life_name(comparison.life), "90 % range", "Basis and evidence", "Wins in"), rows)


def _life_keys(comparison: Comparison) -> list[str]:
    controlled = any("constant_light" in projection.life_h for projection in comparison.projections)
    return list(dict.fromkeys([comparison.life, *_LIVES, *(["constant_light"] if controlled else [])]))


def _column(comparison: Comparison, index: int, at_h: float) -> dict[str, str]:
    """One design's figures, by the name of their row."""
    projection = comparison.projections[index]
    cells = cost_rows(comparison.costs[index], comparison.prices[index]) if comparison.costs else {}
    cells |= _aging_cells(projection, tuple(_life_keys(comparison)), at_h)
    if projection.impossible:
        cells = dict.fromkeys(cells, _IMPOSSIBLE)
    for label, name, unit in (
        ("Initial lumens", "flux_lm", "lm"),
        ("Power", "power_w", "W"),
        ("Efficacy", "efficacy_lm_per_w", "lm/W"),
    ):
        cells[label] = wording.amount(getattr(projection.new, name), unit, 3) if projection.new else "not modeled"
    return cells


@lru_cache(maxsize=2 * MAX_DESIGNS)  # an edit on the page changes one design, and leaves the others' columns
def _aging_cells(projection: Projection, lives: tuple[str, ...], at_h: float) -> Mapping[str, str]:
    cells = {}
    for key in lives:
        cells[life_name(key)] = life_in_full(projection, key)
        if key.startswith("CS") and not projection.design.limits.count_color:
            cells[life_name(key)] += "; ends no life"
        if key == "constant_light" and key not in projection.life_h:
            cells[life_name(key)] = "not used"
    cells["Likely limit"] = " or ".join(CAUSE_PHRASES[cause] for cause in projection.likely_limits).capitalize()
    aged, band = projection.at(at_h), projection.band(at_h)
    for label, name, key, text in (
        ("Lumen maintenance", "lumen_maintenance", "L70B50", wording.percent),
        ("Color shift", "counted_shift", "CS7", "{:.4f}".format),
        ("Gone dark", "abrupt_failures", "driver_B10", wording.share),
        ("Surviving", "survival", "system_B50", wording.percent),
    ):
        value, low, high = (text(getattr(curves, name).item()) for curves in (aged, band.low, band.high))
        basis, evidence_h = projection.support(key, at_h)
        star = "*" if is_beyond(at_h, evidence_h) else ""
        cells[f"{label} at {at_h:,.0f} h"] = f"{value}{star} ({low.removesuffix(' %')} to {high}, {BASIS_NAMES[basis]})"
    return cells


def result_table(comparison: Comparison, at_h: float) -> Table:
    """The figures of every design, each life with its range, its basis and the end of its evidence."""
    columns = [_column(comparison, index, at_h) for index in range(len(comparison.projections))]
    rows = [[label, *(cells[label] for cells in columns)] for label in columns[0]]
    names = [projection.design.name for projection in comparison.projections]
    return Table(f"Results, with the 90 % range and the basis ({BEYOND})", ["Figure", *names], rows)


def terms(comparison: Comparison) -> str:
    """What the lives in the table mean."""
    meanings = (f"{life_name(key)}: {life_meaning(key)}." for key in _life_keys(comparison))
    replaced = "fails of any counted cause" if comparison.any_cause else "goes dark"
    cost = f"Costs are for one luminaire over {comparison.years} years, replaced whenever it {replaced}."
    return " ".join(["When each life is reached.", *meanings, *([cost] if comparison.costs else [])])


def input_tables(comparison: Comparison) -> tuple[Table, Table]:
    """The inputs that differ, and those that all the designs share."""
    inputs = [inputs_of(projection.design) for projection in comparison.projections]
    rows = [
        [name, *(given.get(name) or "not given" for given in inputs)]
        for name in dict.fromkeys(n for given in inputs for n in given)
    ]
    names = [projection.design.name for projection in comparison.projections]
    shared = [row[:2] for row in rows if len(set(row[1:])) == 1 and row[1] != "not given"]
    differing = [row for row in rows if len(set(row[1:])) > 1]
    common = Table("Inputs in common", ["Input", "Value"], shared)
    return Table("Inputs that differ", ["Input", *names], differing), common


def figures(comparison: Comparison) -> tuple[Figure, Figure, Figure]:
    """Lumen, color and survival curves, overlaid."""
    projections = comparison.projections
    hours = design_charts.chart_hours(*projections)
    flux_h, shift_h, survival_h = (
        min(projection.estimate(key).evidence_h for projection in projections)
        for key in ("L70B50", "CS7", "system_B50")
    )
    curves = {projection.design.name: projection.at(hours) for projection in projections}
    flux, shift, surviving = (
        {name: getattr(curve, series) for name, curve in curves.items()}
        for series in ("lumen_maintenance", "counted_shift", "survival")
    )
    lumen_pcts, shifts = (
        sorted({p.design.get(f"limits.{name}") for p in projections}) for name in ("lumen_pct", "color_shift")
    )
    return (
        Figure("Lumen maintenance", design_charts.lumen_lines(hours, flux, lumen_pcts, flux_h)),
        Figure("Color shift", design_charts.color_lines(hours, shift, shifts, shift_h)),
        Figure("Survival", design_charts.survival_lines(hours, surviving, survival_h)),
    )


@charts.template
def _cost_template(bars: int) -> Any:
    import altair as alt

    x = alt.X("cost:Q", title="Cost of one luminaire")
    y = alt.Y("design:N", title=None, sort=None, axis=alt.Axis(labelLimit=260))
    stack = charts.named("parts").mark_bar(size=22).encode(x, y, charts.series_color(_COST_PARTS), order="place:Q")
    span = charts.named("ranges").mark_rule(color=charts.RED, strokeWidth=3).encode(x, y, x2="high:Q")
    return (stack + span).properties(height=130 + 36 * bars)


def cost_figure(comparison: Comparison) -> Figure:
    """Each possible design's cost of ownership by part, the cheapest first."""
    ranked = [index for index in comparison.ranking if not comparison.projections[index].impossible]
    names, costs = [comparison.projections[i].design.name for i in ranked], [comparison.costs[i] for i in ranked]
    parts: charts.Columns = {
        "design": [name for name in names for _ in _COST_PARTS],
        "cost": [amount for cost in costs for amount in (cost.purchase, cost.energy, cost.replacement)],
        "series": list(_COST_PARTS) * len(costs),
        "place": [0.0, 1.0, 2.0] * len(costs),
    }
    ranges: charts.Columns = {
        "design": names,
        "cost": [c.total_range[0] for c in costs],
        "high": [c.total_range[1] for c in costs],
    }
    chart = charts.with_data(_cost_template(len(costs)), parts=parts, ranges=ranges)
    return Figure(
        f"Cost of ownership over {comparison.years} years", chart, "The red line is the 90 % range of the total."
    )


def summary(comparison: Comparison, at_h: float) -> list[Block]:
    """The answer, the tables and the warnings."""
    return [
        Answer(headline(comparison)),
        robustness(comparison),
        ranking_table(comparison),
        result_table(comparison, at_h),
        input_tables(comparison)[0],
        Bullets("Warnings", comparison.warnings),
    ]
