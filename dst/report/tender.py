"""A tender in words, a table and a chart, and the record that holds them all."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from dst import catalog, wording
from dst.decisions.tender import Judged, Tender, bases
from dst.report import charts
from dst.report.blocks import Answer, Block, Bullets, Figure, Table
from dst.report.claims import STANDING_NAMES
from dst.report.documents import sources
from dst.report.export import Report
from dst.report.maintenance import plan_rows
from dst.report.sheets import sheet_table

_NONE = "–"
_MOST_CHARTED = 8
_CHART_HEIGHT, _LEGEND_ROW_PX, _LEGEND_PX = 225, 28, 190
_EVIDENCE_NAMES = STANDING_NAMES | {
    "supported": "Backs it",
    "contradicted": "Contradicts it",
    "beyond-evidence": "Does not reach it",
}


def _verb(products: list[Judged], one: str, several: str) -> str:
    return f"{bases.named(products)} {one if len(products) == 1 else several}"


def headline(tender: Tender) -> str:
    """Who meets the requirement, and whose evidence backs that."""
    requirement, ranked = tender.requirement, tender.ranked
    stating = [product for product in ranked if product.lumen_maintenance is not None]
    if not requirement.describe():
        if not stating:
            return "No life claim with a level and hours was found. Check how the files were read, or ask the bidders."
        best = max(stating, key=lambda product: product.lumen_maintenance or 0)
        return (
            f"{best.name} claims the highest lumen maintenance at {requirement.hours:,.0f} h: {_left(best).rstrip('*')}. "
            "State a requirement to see who meets it."
        )
    meeting = [product for product in ranked if product.meets]
    if not meeting:
        unclear = [product for product in ranked if product.outcome != "falls short"]
        return "No product meets the requirement as claimed." + (
            f" {_verb(unclear, 'does', 'do')} not state enough to tell." if unclear else ""
        )
    text = f"{_verb(meeting, 'meets', 'meet')} the requirement as claimed."
    if len(ranked) > 1:
        verb = "meets" if len(meeting) == 1 else "meet"
        text = f"{len(meeting)} of the {len(ranked)} offers {verb} the requirement as claimed: {bases.named(meeting)}."
    backed = [product for product in meeting if product.backs_requirement]
    refuted = [product for product in meeting if product.checked and product.checked.standing == "contradicted"]
    if refuted:
        text += f" {_verb(refuted, 'is', 'are')} contradicted by the LM-80 report."
    if backed:
        return text + (
            " Test data backs that." if backed == meeting else f" Test data backs only {bases.named(backed)}."
        )
    return text + ("" if refuted == meeting else " No test data backs that yet.")


def requirement_sentence(tender: Tender) -> str:
    """The requirement and the project, on one line."""
    requirement = tender.requirement
    ambient = "" if requirement.ambient_c is None else f" at {requirement.ambient_c:g} °C ambient"
    required = f"Required: {wording.listing(parts)}. " if (parts := requirement.describe()) else ""
    return f"{required}The project runs for {requirement.hours:,.0f} h{ambient}, or {wording.years(requirement.hours, requirement.hours_per_year)}."


def outcome_text(product: Judged) -> str:
    """Such as 'Meets' or 'Not shown: B50, not B10'."""
    if product.outcome is None:
        if product.offer.sheet.kind == "driver":
            return "A driver's sheet"
        if product.aging.points:
            return "Nothing required"
        return "Claim incomplete" if product.offer.sheet.claims else "No claim found"
    provisos = dict.fromkeys(line.proviso for line in product.lines if line.outcome == product.outcome and line.proviso)
    return product.outcome.capitalize() + (f": {'; '.join(provisos)}" if provisos else "")


def evidence_text(product: Judged) -> str:
    """Whether the product's own evidence backs its claim."""
    checked = product.checked
    if checked is None:
        return _NONE
    if checked.standing == "unverified":
        return "Does not settle it" if checked.findings else "None given"
    for_less = product.backs_requirement and checked.standing != "supported"
    return _EVIDENCE_NAMES[checked.standing] + ("; backs the requirement" if for_less else "")


def _left(product: Judged) -> str:
    if product.lumen_maintenance is None:
        return _NONE
    extrapolated = product.maintenance and product.maintenance.years[-1].beyond_evidence
    return wording.percent(product.lumen_maintenance) + ("*" if extrapolated else "")


def _dark(product: Judged) -> str:
    if product.dark is None:
        return "not stated"
    return "< 0.1 %" if product.dark < 0.001 else wording.percent(product.dark, 1 if product.dark < 0.0995 else 0)


def _cost(product: Judged) -> str:
    if product.total_cost is None:
        return _NONE
    uncounted = product.dark is None and product.maintenance and product.maintenance.plan.replacement == "spot"
    return f"{'≥ ' if uncounted else ''}{wording.significant(product.total_cost, 3):,.0f}"


def _cost_name(tender: Tender) -> str:
    return ("Cost" if tender.with_purchase else "Running cost") + (" (example prices)" if tender.example_prices else "")


def tender_table(tender: Tender) -> Table:
    """A row for each product, the best first."""
    columns = ["Product", "As claimed", "Its evidence", "Lumen maintenance", "Gone dark", "MF", "Luminaires"]
    columns += [] if tender.prices is None else [_cost_name(tender)]
    rows = [
        (
            product.name,
            outcome_text(product),
            evidence_text(product),
            _left(product),
            _dark(product),
            f"{product.maintenance.mf:.2f}" if product.maintenance else _NONE,
            f"{product.luminaires:,}" if product.luminaires else _NONE,
            _cost(product),
        )[: len(columns)]
        for product in tender.ranked
    ]
    return Table(f"The offers at {tender.requirement.hours:,.0f} h, best first", columns, rows)


def table_notes(tender: Tender) -> list[str]:
    """How to read the table."""
    requirement = tender.requirement
    count = f"{requirement.plan.luminaires:,}"
    if not tender.by_lumens:
        counted = f"Luminaires: the number that gives the light of {count} with the best MF. Not every product states its lumens, so all are taken as equal when new."
    elif requirement.maintained_lm:
        counted = f"Luminaires: the number that gives {count} × {requirement.maintained_lm:,.0f} maintained lumens."
    else:
        counted = f"Luminaires: the number that gives the maintained lumens of {count} of the brightest offer."
    notes = ["Every figure takes the maker's claim at its word. MF is the maintenance factor.", counted]
    if any(_left(product).endswith("*") for product in tender.products):
        notes.append("* Past the hours that the maker states, so extrapolated.")
    if tender.prices is not None:
        parts = (
            "purchase, energy and replacements"
            if tender.with_purchase
            else "energy and replacements; purchase counts once every product has a price"
        )
        notes.append(f"Cost: {parts}. ≥ marks one whose outages are unknown.")
        notes += (
            ["The prices of energy and replacements are examples, not the project's own."]
            if tender.example_prices
            else []
        )
    return notes


def reasons(product: Judged) -> list[str]:
    """Why the product stands where it does."""
    return list(dict.fromkeys(_reasons(product)))


def _reasons(product: Judged) -> Iterator[str]:
    sheet = product.offer.sheet
    if sheet.kind == "driver":
        yield "This is a driver's data sheet. Add it to the luminaire that it belongs to."
    yield from (line.reason for line in product.lines)
    yield from (f"Its {claim.label} is not quotable." for claim in [c for c in sheet.claims if c.calculated][:3])
    yield from filter(None, [bases.table_conflict(product)])
    yield from product.checked.reasons if product.checked else ()
    if product.maintenance is None:
        return
    last = product.maintenance.years[-1]
    if product.tested_maintenance is not None:
        yield f"By its LM-80 report, the average LED's lumen maintenance at {last.hours:,.0f} h is {wording.percent(product.tested_maintenance)}."
    for row in product.programs:
        if row.on_evidence != "unknown" and not row.generic:
            yield f"{row.program}, {row.requirement}, on the evidence: {row.on_evidence}."
    if source := product.aging.outage_source(last.hours):
        yield f"The share gone dark follows from {source.source}."
    dirt = "the maker's own" if product.maintenance.upkeep.own_dirt else "typical"
    yield f"MF {last.mf:.2f} = LLMF {last.llmf:.2f} × LSF {last.lsf:.2f} × LMF {last.lmf:.2f} ({dirt}) × RSMF {last.rsmf:.2f}."
    if (cost := product.cost) is not None:
        parts = [f"{cost.purchase:,.0f} to buy"] if cost.purchase else []
        parts.append(f"{cost.energy:,.0f} in energy ({wording.amount(cost.energy_kwh, 'kWh', 3)})")
        parts += [f"{cost.replacement:,.0f} in replacements"] if cost.replacement else []
        yield f"One luminaire costs {wording.listing(parts)}."


@charts.template
def _template(names: tuple[str, ...], lowest: float) -> Any:
    import altair as alt

    x = charts.hours_axis()
    y = alt.Y(
        "value:Q",
        title="Lumen maintenance",
        axis=alt.Axis(format=".0%", tickCount=5),
        scale=alt.Scale(domain=[lowest, 1]),
    )
    color = charts.series_color(names, columns=2)
    color["legend"]["labelLimit"] = _LEGEND_PX
    tooltip = [
        alt.Tooltip("series:N", title="product"),
        alt.Tooltip("hours:Q", format=",.0f"),
        alt.Tooltip("value:Q", format=".1%"),
    ]
    lines, project = (charts.named("stated"), charts.named("extrapolated")), charts.named("project")
    required = charts.named("required").encode(x, y)
    return alt.layer(
        project.mark_rule(color=charts.GRAY).encode(x),
        project.mark_text(color=charts.GRAY, text="project", baseline="bottom", dy=-2).encode(x, y=alt.value(0)),
        lines[0].mark_line(clip=True, strokeWidth=2.2).encode(x, y, color, tooltip=tooltip),
        lines[1].mark_line(clip=True, strokeWidth=1.4, strokeDash=[2, 4]).encode(x, y, color, tooltip=tooltip),
        charts.named("claims")
        .mark_point(clip=True, filled=True, size=55, opacity=1)
        .encode(x, y, color, alt.Shape("series:N", title=None, scale=alt.Scale(domain=list(names))), tooltip=tooltip),
        required.mark_point(color=charts.RED, size=190, strokeWidth=2, shape="diamond", clip=True),
        required.mark_text(color=charts.RED, align="right", dx=-10, dy=10, clip=True).encode(text="label:N"),
    ).properties(height=_CHART_HEIGHT + _LEGEND_ROW_PX * math.ceil(len(names) / 2))


def _columns(curves: list[tuple[str, Any, Any]]) -> dict[str, Any]:
    return {
        "series": np.array([name for name, hours, _ in curves for _ in hours], dtype=str),
        "hours": np.array([hour for _, hours, _ in curves for hour in hours], dtype=float),
        "value": np.array([value for _, _, values in curves for value in values], dtype=float),
    }


def figure(tender: Tender) -> Figure | None:
    """Each product's claimed lumen maintenance against the requirement. None when no product has a claim."""
    stating = [product for product in tender.ranked if product.aging.points]
    if not stating:
        return None
    requirement, shown = tender.requirement, stating[:_MOST_CHARTED]
    end_h = 1.25 * max([requirement.hours, *(life.hours or 0 for life in requirement.lives)])
    stated, extrapolated, claims = (list[tuple[str, Any, Any]]() for _ in range(3))
    for product in shown:
        aging, reach_h = product.aging, min(product.aging.reach_h, end_h)
        marked = [hours for hours, _ in aging.points if hours <= end_h] or [end_h]
        within, past = (
            np.union1d(np.linspace(0, reach_h, 25), marked),
            np.linspace(reach_h, end_h, 12 if reach_h < end_h else 0),
        )
        for curves, hours in ((stated, within), (extrapolated, past), (claims, marked)):
            curves.append((product.name, hours, aging.lumen_maintenance(hours)))
    levels = [(life.lumen_pct or 0) / 100 for life in requirement.lives]
    lowest = min([*levels, *(float(product.aging.lumen_maintenance(end_h)) for product in shown)])
    chart = charts.with_data(
        _template(tuple(product.name for product in shown), max(0.0, float(np.floor(20 * (lowest - 0.02)) / 20))),
        stated=_columns(stated),
        extrapolated=_columns(extrapolated),
        claims=_columns(claims),
        project={"hours": [float(requirement.hours)]},
        required={
            "hours": np.array([life.hours for life in requirement.lives], dtype=float),
            "value": np.array(levels, dtype=float),
            "label": np.array([f"required {life.notation}" for life in requirement.lives], dtype=str),
        },
    )
    more = f" The best {len(shown)} of {len(stating)} are drawn." if len(shown) < len(stating) else ""
    return Figure(
        "Lumen maintenance as claimed", chart, f"A dotted line is past the hours that its maker states.{more}"
    )


def warnings(tender: Tender) -> list[str]:
    """The plan's cautions, then each product's under its name."""
    plan = (text for product in tender.products if product.maintenance for text in product.maintenance.upkeep.warnings)
    own = (f"{p.name}: {text}" for p in tender.ranked for text in (*p.warnings, *p.offer.sheet.notes))
    return list(dict.fromkeys([*plan, *own]))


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


def evidence_rows(product: Judged) -> list[tuple[str, str, str, str]]:
    """The product's own evidence and price, as further rows of its `sheet_table`."""
    offer, given = product.offer, product.offer.evidence
    rows = []
    if given.lm80:
        model, number = (offer.report.model, offer.report.number) if offer.report else ("", "")
        rows.append(
            (
                "LM-80 report",
                f"LED {model or 'not stated'}, report number {number or 'not stated'}",
                given.lm80.name,
                "",
            )
        )
    entered = {
        "LED in situ": wording.stated(
            (given.case_c, "°C case"), (given.junction_c, "°C junction"), (given.current_ma, "mA")
        ),
        "LED test": wording.stated((given.test_h, "h"), (given.units, "units")),
        "Package type": catalog.builtin().labels("package").get(given.package or "", ""),
        "Dirt factor": "" if offer.dirt_factor is None else f"{offer.dirt_factor:g}",
        "Price": "" if offer.price is None else f"{offer.price:,.2f}",
    }
    return rows + [(name, value, "entered by the user", "") for name, value in entered.items() if value]


def reading_table(product: Judged, title: str = "") -> Table:
    """All that the product is judged from."""
    table = sheet_table(product.offer.sheet, title)
    return Table(table.title, table.columns, [*table.rows, *evidence_rows(product)])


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
    curves = _columns([(p.name, hours, p.aging.lumen_maintenance(hours)) for p in tender.products if p.aging.points])
    names = {"series": "product", "hours": "hours", "value": "lumen_maintenance"}
    return Report(
        title="Tender record",
        subject=requirement.project
        or f"{len(tender.products)} {'offer' if len(tender.products) == 1 else 'offers'} compared",
        blocks=[*summary(tender), method, sources(used, "tm21-21", "tuttle")],
        data=to_dict(tender),
        series={names[key]: column.tolist() for key, column in curves.items()},
    )
