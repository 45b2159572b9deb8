"""The report on a maintenance factor, from a design or from a maker's figures."""

from dataclasses import asdict
from typing import Any

from dst import catalog
from dst.decisions.claimed_maintenance import StatedMaintenance
from dst.decisions.maintenance import Maintenance
from dst.report import design_words
from dst.report import maintenance as words
from dst.report.blocks import Answer, Block, Bullets, Table
from dst.report.documents import sources
from dst.report.export import Report
from dst.report.sheets import sheet_table


def _report(result: Maintenance | StatedMaintenance, subject: str, blocks: list[Block]) -> Report:
    years: list[dict[str, Any]] = [asdict(year) | {"mf": year.mf} for year in result.years]
    dirt = catalog.builtin().constants[f"dirt.{result.plan.environment}.one_year"]
    return Report(
        title="Maintenance factor",
        subject=subject,
        blocks=[*blocks, design_words.assumption_table(result.assumptions), sources([dirt])],
        data={"mf": result.mf, "plan": asdict(result.plan), "last_year": years[-1]},
        series={name: [year[name] for year in years] for name in years[0]},
    )


def _plan_table(result: Maintenance | StatedMaintenance) -> Table:
    return Table("The installation", ("Item", "Value"), words.plan_rows(result.plan, result.years[0].hours))


def maintenance_report(result: Maintenance) -> Report:
    """A design under a maintenance plan."""
    design = result.projection.design
    if result.projection.impossible:
        refusal: list[Block] = [Answer(words.headline(result)), design_words.input_table(design)]
        return Report("Maintenance factor", design.name, refusal, {"impossible": list(result.projection.impossible)})
    light, failures = words.figures(result)
    blocks: list[Block] = [Answer(words.headline(result)), words.footing(result), words.factor_table(result), light]
    blocks += [words.failure_sentence(result), failures, words.year_table(result), _plan_table(result)]
    blocks += [Bullets("Warnings", result.warnings), design_words.input_table(design)]
    return _report(result, design.name, blocks)


def stated_report(result: StatedMaintenance, name: str, standing: str) -> Report:
    """A maker's figures under a maintenance plan. `standing` is what the evidence makes of the claim."""
    blocks: list[Block] = [Answer(words.stated_headline(result, standing)), words.stated_footing(result)]
    blocks += [words.factor_table(result), words.light_figure(result), words.stated_failure_sentence(result)]
    blocks += [words.year_table(result), _plan_table(result), sheet_table(result.sheet, "What the maker states")]
    return _report(result, name, [*blocks, Bullets("Warnings", (*result.alerts, *result.upkeep.warnings))])
