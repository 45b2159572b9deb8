"""A maintenance factor and the expected failures, in words, tables, charts and CSV."""

from typing import Any

import numpy as np

from dst import catalog, moved, wording
from dst.decisions.claimed_maintenance import StatedMaintenance, has_constant_light
from dst.decisions.maintenance import Maintenance, MaintenancePlan, MaintenanceYear
from dst.report import charts
from dst.report.blocks import Figure, Table
from dst.report.design_charts import HEIGHT
from dst.report.design_words import BASIS_NAMES, BEYOND

REPLACEMENTS = {"spot": "Replaced at once (spot)", "group": "Left until the end (group)"}
_CSV_COLUMNS = ("year", "hours", "llmf", "lsf", "lmf", "rsmf", "mf", "dark", "out_of_limits", "beyond_evidence")
_FAILURE_NAMES = {"dark": "Go dark", "out_of_limits": "Dark, dim or off color"}


def _count(expected: float) -> str:
    return f"{wording.significant(expected):,.0f}" if expected >= 9.95 else f"{expected:.1f}"


def headline(result: Maintenance) -> str:
    """The number to type in."""
    last = result.years[-1]
    if result.projection.impossible:
        return f"There is no maintenance factor to use. {result.projection.impossible[0]}"
    text = f"Use a maintenance factor of {result.mf:.2f} in DIALux, Relux or AGi32, for {_period(last)}."
    if last.beyond_evidence:
        text += f" That is beyond the evidence, which ends at {result.projection.evidence_h:,.0f} h."
    return text


def _period(last: MaintenanceYear) -> str:
    return f"{last.year} {'year' if last.year == 1 else 'years'} ({last.hours:,.0f} h)"


def footing(result: Maintenance) -> str:
    """The design, the range of its factor, and what that rests on."""
    projection = result.projection
    low, high = result.mf_range
    basis, _ = projection.support("L70B50", result.years[-1].hours)
    return (
        f"For the design {projection.design.name}. The 90 % range from its aging is {low:.2f} to {high:.2f}. "
        f"Basis: {BASIS_NAMES[basis]}, with {len(result.assumptions)} assumed constants."
    )


def failure_sentence(result: Maintenance) -> str:
    """How many luminaires fail over the period."""
    plan, design = result.plan, result.projection.design
    dark, any_cause = (sum(getattr(year, name) for year in result.years) for name in _FAILURE_NAMES)
    outages = f"about {_count(dark)} go dark" if design.driver else "outages are unknown, as the design has no driver"
    again = "Replacements age and fail too, and are counted." if plan.replacement == "spot" else "None is replaced."
    color = " or past the color limit" if design.limits.count_color else ""
    return (
        f"Among {plan.luminaires:,} luminaires over this period, {outages}. Counting also those below "
        f"{design.limits.lumen_pct:g} % lumen maintenance{color}, there are about {_count(any_cause)} failures. {again}"
    )


def factor_table(result: Maintenance | StatedMaintenance) -> Table:
    """The four parts of the factor, for a program that asks for them one by one."""
    last, plan = result.years[-1], result.plan
    if isinstance(result, Maintenance):
        light, alight = "Lumen maintenance of the median luminaire, optics included", "by the design's driver"
        own_dirt = plan.dirt_factor is not None
    else:
        source, own_dirt = result.aging.outage_source(last.hours), result.upkeep.own_dirt
        light = "Held by constant light output" if has_constant_light(result.sheet) else "Lumen maintenance, as claimed"
        alight = f"by {source.source}" if source else "not stated, so left at 1"
    if plan.replacement == "spot":
        alight = "dark ones are replaced"
    unconfirmed = catalog.builtin().constants[f"dirt.{plan.environment}.one_year"].unconfirmed
    dirt = "the maker's own figure" if own_dirt else "CIE 97 †" if unconfirmed else "CIE 154"
    parts = (
        ("LLMF (LLD)", last.llmf, light),
        ("LSF (LBO)", last.lsf, f"Luminaires alight: {alight}"),
        ("LMF (LDD)", last.lmf, f"Dirt on the luminaire before cleaning: {dirt}"),
        ("RSMF (RSDD)", last.rsmf, "Dirt on the room's surfaces"),
        ("MF (total LLF)", last.mf, "The product of the four"),
    )
    rows = [(name, f"{value:.2f}", meaning) for name, value, meaning in parts]
    return Table("What it is made of (North American names in brackets)", ("Factor", "Value", "Meaning"), rows)


def stated_headline(result: StatedMaintenance, standing: str) -> str:
    """The factor from a maker's figures. `standing` is what the evidence makes of the claim, such as "unverified"."""
    return f"If the claim holds, the maintenance factor is {result.mf:.2f} for {_period(result.years[-1])}. The claim is {standing}."


def stated_footing(result: StatedMaintenance) -> str:
    """What the factor from a maker's figures rests on."""
    claim = result.aging.claim_at(result.years[-1].hours)
    source = "the maker's table of factors" if result.aging.from_table or claim is None else claim.label
    optics = "" if claim and claim.scope == "luminaire" else " If it covers the LED alone, the optics lose more."
    return f"This takes {source} at its word, as a steady decay.{optics}"


def stated_failure_sentence(result: StatedMaintenance) -> str:
    """How many luminaires go dark over the period, where the maker's figures say."""
    source = result.aging.outage_source(result.years[-1].hours)
    if source is None:
        return "The maker states no driver life, failure rate or C figure, so the outages are unknown."
    dark = _count(sum(year.dark for year in result.years))
    return f"Among {result.plan.luminaires:,} luminaires over this period, about {dark} go dark, by {source.source}."


def plan_rows(plan: MaintenancePlan, hours_per_year: float) -> list[tuple[str, str]]:
    """The plan, for a report's table of inputs."""
    return [
        ("Hours a year", f"{hours_per_year:,.0f} h"),
        ("Surroundings", catalog.builtin().labels("dirt")[plan.environment]),
        ("Years between cleanings", f"{plan.cleaning_years:g}"),
        ("A dark luminaire is", REPLACEMENTS[plan.replacement].lower()),
        ("Luminaires", f"{plan.luminaires:,}"),
        *([("Room surface factor", f"{plan.room_factor:g}")] if plan.room_factor else []),
        *([("The maker's dirt factor", f"{plan.dirt_factor:g}")] if plan.dirt_factor else []),
    ]


def _failure_names(result: Maintenance | StatedMaintenance) -> dict[str, str]:
    """The counts that the result can give."""
    if isinstance(result, Maintenance):
        counts_color = result.projection.design.limits.count_color
        return _FAILURE_NAMES if counts_color else _FAILURE_NAMES | {"out_of_limits": "Dark or dim"}
    return {"dark": _FAILURE_NAMES["dark"]} if result.aging.outages else {}


def year_table(result: Maintenance | StatedMaintenance) -> Table:
    """For each year: the factor for an installation kept that long, and the failures during it."""
    rows = [
        (
            f"{year.year}*" if year.beyond_evidence else f"{year.year}",
            f"{year.hours:,.0f}",
            *(f"{factor:.2f}" for factor in (year.llmf, year.lsf, year.lmf, year.rsmf, year.mf)),
            *(_count(getattr(year, name)) for name in _failure_names(result)),
        )
        for year in result.years
    ]
    columns = ("Year", "Hours", "LLMF", "LSF", "LMF", "RSMF", "MF", *_failure_names(result).values())
    return Table(
        f"By year: the factor if the luminaires are kept that long, and that year's failures ({BEYOND})", columns, rows
    )


def to_csv(result: Maintenance, example: bool = False) -> str:
    """The figures of every year. `beyond_evidence` is 1 or 0, and a last column marks an `example`."""
    rows = ([f"{round(float(getattr(year, name)), 4):.12g}" for name in _CSV_COLUMNS] for year in result.years)
    header, mark = (",example_data", ",1") if example else ("", "")
    return f"{','.join(_CSV_COLUMNS)}{header}\n" + "".join(f"{','.join(row)}{mark}\n" for row in rows)


def _over_years(y_title: str, **y_options: Any) -> tuple[Any, Any, Any]:
    """The evidence band and the two axes of a chart whose `hours` column holds years."""
    import altair as alt

    x = alt.X(
        "hours:Q", title="Years", axis=alt.Axis(format="d", tickMinStep=1, grid=False), scale=alt.Scale(nice=False)
    )
    band, label = charts.beyond_evidence(charts.named("evidence")).layer
    end = x.copy()
    end.shorthand = "end_h:Q"
    return band.encode(x=x) + label.encode(x=end), x, alt.Y("value:Q", title=y_title, **y_options)


@charts.template
def _light_template() -> Any:
    import altair as alt

    band, x, y = _over_years(
        "Illuminance, as a share of the initial",
        scale=alt.Scale(zero=False, padding=12),
        axis=alt.Axis(format=".2f", tickCount=5),
    )
    line = charts.named("lines").mark_line(color=charts.BLUE).encode(x, y)
    return alt.layer(band, charts.limit_line(charts.named("limit")), line).properties(height=HEIGHT + 30)


@charts.template
def _failure_template(names: tuple[str, ...]) -> Any:
    import altair as alt

    band, x, y = _over_years("Failures in the year")
    style = charts.series_color(names, (charts.GREEN, charts.ORANGE)), charts.series_dash(names)
    lines = charts.named("lines").mark_line(interpolate="step-before").encode(x, y, *style)
    return alt.layer(band, lines).properties(height=HEIGHT + 30)


def light_figure(result: Maintenance | StatedMaintenance) -> Figure:
    """The light level through the cleaning cycles."""
    plan = result.plan
    cleanings = np.arange(plan.cleaning_years, plan.years + 1e-9, plan.cleaning_years)
    around_cleanings = np.r_[cleanings - 1e-6, cleanings[cleanings < plan.years] + 1e-6]
    years = np.union1d(np.linspace(0.0, plan.years - 1e-6, 241), around_cleanings)
    chart = charts.with_data(
        _light_template(),
        lines={"hours": years, "value": result.light_level(years)},
        limit={"value": [result.mf], "label": [f"MF {result.mf:.2f}"]},
        evidence=_evidence_years(result),
    )
    return Figure("Light in the space", chart, "Each cleaning wins back the dirt on the luminaire, but not its aging.")


def _evidence_years(result: Maintenance | StatedMaintenance) -> charts.Columns:
    reach_h = result.projection.evidence_h if isinstance(result, Maintenance) else result.aging.reach_h
    return charts.evidence_row(reach_h / result.years[0].hours, result.plan.years)


def figures(result: Maintenance) -> tuple[Figure, Figure]:
    """The light level through the cleaning cycles, and the failures by year."""
    plan, steps = result.plan, (result.years[0], *result.years)
    counts = {label: [getattr(year, name) for year in steps] for name, label in _failure_names(result).items()}
    lines = charts.long_form(np.arange(plan.years + 1.0), counts)
    failures = charts.with_data(_failure_template(tuple(counts)), lines=lines, evidence=_evidence_years(result))
    title = f"Expected failures among {plan.luminaires:,} luminaires"
    return light_figure(result), Figure(title, failures, "Averages: any one year will differ by chance.")


__getattr__ = moved.names_of(__name__)
