"""The record of a tender, as a report and as JSON."""

from dataclasses import asdict
from typing import Any

import numpy as np

from dst import catalog, wording
from dst.decisions.tender import Tender, bases
from dst.report.blocks import Answer, Block, Bullets, Table
from dst.report.documents import sources
from dst.report.export import Report
from dst.report.maintenance import plan_rows
from dst.report.tender import (
    headline,
    outcome_text,
    reading_table,
    reasons,
    requirement_sentence,
    table_notes,
    tender_table,
    warnings,
)
from dst.report.tender_chart import curve_columns, figure


def to_dict(tender: Tender) -> dict[str, Any]:
    """The result as `dst tender --json` prints it."""
    requirement = tender.requirement
    return {
        "requirement": asdict(requirement),
        "products": [p.to_dict() | {"questions": bases.questions(p, requirement)} for p in tender.products],
        "prices": tender.prices
        and tender.prices.model_dump(exclude={"luminaire"}) | {"example": tender.example_prices},
        "ranking": [product.name for product in tender.ranked],
        "bases": bases.differences(tender),
        "warnings": warnings(tender),
    }


def project_table(tender: Tender) -> Table:
    """What the specifier stated."""
    requirement, prices = tender.requirement, tender.prices
    rows = [
        *([("Project", requirement.project)] if requirement.project else []),
        ("Required", wording.listing(requirement.describe() or ["nothing stated"])),
        ("Operating hours", f"{requirement.hours:,.0f} h"),
        ("Ambient temperature", "not stated" if requirement.ambient_c is None else f"{requirement.ambient_c:g} °C"),
        *plan_rows(requirement.plan, requirement.hours_per_year),
    ]
    if prices is not None:
        rows += [
            ("Price of one kWh", f"{prices.energy_per_kwh:g}"),
            ("Cost of one replacement", f"{prices.replacement:,g}"),
        ]
        rows += [("Discount rate", f"{prices.discount_pct:g} % a year")] if prices.discount_pct else []
    return Table("The project", ("Item", "Value"), rows)


def summary(tender: Tender, figures: bool = True) -> list[Block]:
    """The whole judgment, for the terminal or the record."""
    chart = figure(tender) if figures else None
    blocks: list[Block] = [
        Answer(headline(tender)),
        requirement_sentence(tender),
        tender_table(tender),
        " ".join(table_notes(tender)),
    ]
    blocks += [
        *([chart] if chart else []),
        Bullets("Where the bases differ", bases.differences(tender)),
        project_table(tender),
    ]
    for product in tender.ranked:
        blocks += [
            Bullets(f"{product.name}: {outcome_text(product)[0].lower()}{outcome_text(product)[1:]}", reasons(product)),
            reading_table(product),
            Bullets(f"Questions for the bidder of {product.name}", bases.questions(product, tender.requirement)),
        ]
    return [*blocks, Bullets("Warnings", warnings(tender))]


def tender_report(tender: Tender) -> Report:
    """The record of a tender, for `save_report` to write as a PDF, a web page, a workbook or CSV."""
    requirement, known = tender.requirement, catalog.builtin().constants
    used = [known[f"program.{row.id}.limit"] for row in tender.products[0].programs]
    used.append(known[f"dirt.{requirement.plan.environment}.one_year"])
    method = (
        "The tool follows the published methods, and is not a certified calculator. A claim that names no ambient "
        f"temperature is taken to be for {catalog.value('claim.usual_ambient_c'):g} °C. Outages come at a steady rate up to the stated "
        f"hours, and after them by wear-out with an assumed Weibull shape of {catalog.value('driver.shape'):g}."
    )
    hours = np.linspace(0.0, requirement.hours, 21)
    curves = curve_columns(
        [(p.name, hours, p.aging.lumen_maintenance(hours)) for p in tender.products if p.aging.points]
    )
    names = {"series": "product", "hours": "hours", "value": "lumen_maintenance"}
    return Report(
        title="Tender record",
        subject=requirement.project
        or f"{len(tender.products)} {'offer' if len(tender.products) == 1 else 'offers'} compared",
        blocks=[*summary(tender), method, sources(used, "tm21-21", "tuttle")],
        data=to_dict(tender),
        series={names[key]: column.tolist() for key, column in curves.items()},
    )
