"""The reports that an engineer hands over: of a design and of a comparison."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from dst import catalog
from dst.catalog import Constant
from dst.decisions.compare import Comparison
from dst.projection import DEFAULT_AT_H, Curves, Projection
from dst.report import compare, design_charts, design_words
from dst.report.blocks import Answer, Block, Bullets
from dst.report.export import Report

_METHOD = (
    "These figures are a projection, not a measurement. A luminaire counts as failed when its driver stops, or its light "
    "or color passes the limit under Inputs. The ranges cover the assumed constants, not errors in the form of the models."
)


def sources(constants: Iterable[Constant], *also: str) -> Bullets:
    """The publications behind `constants`, after those with the ids in `also`."""
    ids = dict.fromkeys([*also, *(constant.source for constant in constants if constant.source not in ("ours", "si"))])
    return Bullets("Sources", [catalog.builtin().sources[source] for source in ids])


def _series(*projections: Projection) -> dict[str, list[Any]]:
    hours = design_charts.chart_hours(*projections)
    curves = [projection.at(hours) for projection in projections]
    columns = {f.name: [value for curve in curves for value in getattr(curve, f.name).tolist()] for f in fields(Curves)}
    return {"design": [projection.design.name for projection in projections for _ in hours], **columns}


def design_report(projection: Projection, at_h: float = DEFAULT_AT_H) -> Report:
    """One design."""
    answer, point, lives, aged, causes, warnings = design_words.summary(projection, at_h)
    blocks: list[Block] = [
        *(answer, point, _METHOD),
        *(lives, aged, warnings),
        *design_charts.main_figures(projection),
        *(causes, design_charts.loss_figure(projection), design_charts.plane_figure(projection)),
        design_words.input_table(projection.design),
        design_words.assumption_table(projection.assumptions),
        sources(projection.constants, "rti"),
    ]
    return Report(
        "Luminaire life projection", projection.design.name, blocks, projection.to_dict(at_h), _series(projection)
    )


def comparison_report(comparison: Comparison, at_h: float = DEFAULT_AT_H) -> Report:
    """Several designs."""
    projections = comparison.projections
    assumed = {constant.key: constant for projection in projections for constant in projection.assumptions}
    differing, shared = compare.input_tables(comparison)
    blocks: list[Block] = [
        *(Answer(compare.headline(comparison)), compare.robustness(comparison), _METHOD),
        *(compare.result_table(comparison, at_h), compare.terms(comparison), differing, *compare.figures(comparison)),
        *(Bullets("Warnings", comparison.warnings), shared, design_words.assumption_table(assumed.values())),
        sources((constant for projection in projections for constant in projection.constants), "rti"),
    ]
    subject = f"{len(projections)} designs compared" if len(projections) > 1 else projections[0].design.name
    return Report("Luminaire comparison", subject, blocks, comparison.to_dict(at_h), _series(*projections))
