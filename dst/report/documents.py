"""The reports that an engineer hands over: of a design and of a comparison."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from dst import catalog
from dst.arguments import checked
from dst.catalog import Constant
from dst.decisions.compare import Comparison
from dst.decisions.warranty import Warranty, warranty
from dst.projection import DEFAULT_AT_H, Curves, Projection
from dst.report import compare, design_charts, design_details, design_words
from dst.report import warranty as warranty_words
from dst.report.blocks import Answer, Block, Bullets
from dst.report.export import Report

_METHOD = (
    "These figures are a projection, not a measurement. A luminaire counts as failed when its driver stops or its light "
    "falls below the limit under Inputs, and by color only where Inputs says so. Each 90 % range covers the assumed "
    "constants, the uncertainty of the fits and, for a generic LED, which product you get. It does not cover surges, "
    "solder joints, corrosion or contamination."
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


def _warranty_words(result: Warranty) -> str:
    if not warranty_words.can_answer(result):
        return warranty_words.headline(result)
    use = f"At {result.projection.design.site.hours_per_year:,.0f} h a year:"
    return " ".join([use, warranty_words.headline(result), warranty_words.reserve_sentence(result), *result.alerts])


@checked
def design_report(
    projection: Projection, at_h: float = DEFAULT_AT_H, claim: str | None = None, returns: Warranty | None = None
) -> Report:
    """One design. Its first page has the claim that can be made, the warranty, the charts and what they rest on.

    `at_h` is the age, in hours, at which the luminaire's state is given. `claim` is the lumen life to claim, such
    as L90B10; by default it is the B10 of the design's lumen limit. `returns` is a result of `warranty`; by default
    it is that of five years.

    >>> import dst
    >>> design_report(dst.project(dst.example_designs()["street-light"])).subject
    'Street light'
    """
    design = projection.design
    *_, lives, aged, causes, warnings = design_words.summary(projection, at_h)
    promises = [design_words.claim_sentence(projection, claim), _warranty_words(returns or warranty(design))]
    first_page: list[Block] = [
        Answer(design_words.headline(projection, at_h)),
        Bullets("The claim and the warranty", promises),
        *(replace(figure, beside=True) for figure in design_charts.main_figures(projection)),
        design_words.basis_table(projection),
        f"{design_words.footing(projection)} {design_words.next_step(projection)}".strip(),
        Bullets("Check first", projection.alerts),
    ]
    if design.example:
        first_page.insert(0, "This design began as one of our examples. Whatever was not replaced is example data.")
    blocks: list[Block] = [
        *first_page,
        *(lives, aged, causes, _METHOD, warnings),
        *(design_details.loss_figure(projection), design_details.plane_figure(projection)),
        design_words.input_table(design),
        design_words.assumption_table(projection.assumptions),
        sources(projection.constants, "rti"),
    ]
    return Report(
        "Luminaire life projection", projection.design.name, blocks, projection.to_dict(at_h), _series(projection)
    )


@checked
def comparison_report(comparison: Comparison, at_h: float = DEFAULT_AT_H) -> Report:
    """Several designs, with their state at the age `at_h`, in hours.

    >>> import dst
    >>> comparison_report(dst.compare([dst.example_designs()[name] for name in ("garage", "high-bay")])).subject
    '2 designs compared'
    """
    projections = comparison.projections
    assumed = {constant.key: constant for projection in projections for constant in projection.assumptions}
    differing, shared = compare.input_tables(comparison)
    blocks: list[Block] = [
        Answer(compare.headline(comparison)),
        compare.robustness(comparison),
        compare.ranking_table(comparison),
        _METHOD,
        compare.result_table(comparison, at_h),
        compare.terms(comparison),
        differing,
        *compare.figures(comparison),
        Bullets("Warnings", comparison.warnings),
        shared,
        design_words.assumption_table(assumed.values()),
        sources((constant for projection in projections for constant in projection.constants), "rti"),
    ]
    subject = f"{len(projections)} designs compared" if len(projections) > 1 else projections[0].design.name
    return Report("Luminaire comparison", subject, blocks, comparison.to_dict(at_h), _series(*projections))
