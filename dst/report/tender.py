"""A tender in words and tables: who meets the requirement, why, and from what."""

import math
from collections.abc import Iterator, Sequence

from dst import catalog, wording
from dst.decisions.claims import Claim
from dst.decisions.tender import Judged, Tender, bases
from dst.measurements.lm80 import DataSet
from dst.report.blocks import Table
from dst.report.claims import STANDING_NAMES
from dst.report.sheets import sheet_table

_NONE = "–"
_MOST_IN_HEADLINE = 2
_EVIDENCE_NAMES = STANDING_NAMES | {
    "supported": "Backs it",
    "contradicted": "Contradicts it",
    "beyond-evidence": "Does not reach it",
}
_BUT_THE_CLAIM = {
    "contradicted": "contradicts the claim",
    "beyond-evidence": "does not reach the claim",
    "marginal": "marginal for the claim",
}
_UNSETTLED = "does not settle the claim"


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
        left = _left(best).replace("*", ", extrapolated past the hours that it states")
        return (
            f"{best.name} claims the highest lumen maintenance at {requirement.hours:,.0f} h: {left}. "
            "State a requirement to see who meets it."
        )
    meeting = [product for product in ranked if product.meets]
    if not meeting:
        return " ".join(["No product meets the requirement as claimed.", *_why_none(ranked)])
    text = f"{_verb(meeting, 'meets', 'meet')} the requirement as claimed."
    if len(ranked) > 1:
        verb = "meets" if len(meeting) == 1 else "meet"
        text = f"{len(meeting)} of the {len(ranked)} offers {verb} the requirement as claimed: {bases.named(meeting)}."
    backed = [product for product in meeting if product.backs_requirement]
    refuted = [product for product in meeting if product.checked and product.checked.standing == "contradicted"]
    if refuted:
        text += f" {_verb(refuted, 'is', 'are')} contradicted by the LM-80 report."
    if backed:
        whom = "that" if backed == meeting else f"only {bases.named(backed)}"
        return f"{text} Test data backs {whom}{_scope(backed)}."
    return text + ("" if refuted == meeting else " No test data backs that yet.")


def _why_none(ranked: list[Judged]) -> Iterator[str]:
    """Those worth asking, apart from those that gave nothing to judge."""
    if unclear := [product for product in ranked if product.outcome == "not shown"]:
        who = _verb(unclear, "does", "do") if len(unclear) <= _MOST_IN_HEADLINE else f"{len(unclear)} offers do"
        lacks = {line.proviso for product in unclear for line in product.lines if line.outcome == "not shown"}
        yield f"{who} not state enough to tell" + (f" ({lacks.pop()})." if len(lacks) == 1 and all(lacks) else ".")
    if silent := [product for product in ranked if product.outcome is None]:
        who = bases.named(silent) if len(silent) <= _MOST_IN_HEADLINE else f"{len(silent)} files"
        yield f"No life with a level and hours was found for {who}."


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
        return "No claim to check" if product.offer.evidence.lm80 else _NONE
    if product.backs_requirement and checked.standing != "supported":
        return f"Backs the requirement{_scope([product])}; {_BUT_THE_CLAIM.get(checked.standing, _UNSETTLED)}"
    if checked.standing == "unverified":
        return "Does not settle it" if checked.findings else "None given"
    return _EVIDENCE_NAMES[checked.standing] + (_scope([product]) if checked.standing == "supported" else "")


def _scope(backed: list[Judged]) -> str:
    """An LM-80 report tests the LED, and says nothing of the optics or the driver."""
    designs = [f.scenario.projection.design for product in backed if product.checked for f in product.checked.findings]
    return "" if all(design.optics for design in designs) else ", for the LED"


def _left(product: Judged, required: Sequence[Claim] = ()) -> str:
    if product.lumen_maintenance is None:
        return _NONE
    extrapolated = product.maintenance and product.maintenance.years[-1].beyond_evidence
    left_pct = 100 * product.lumen_maintenance
    # Rounded up to the required level, it would seem to meet it.
    is_just_under = any(0.01 < (life.lumen_pct or 0) - left_pct <= 0.5 for life in required)
    shown = f"{math.floor(10 * left_pct) / 10:.1f} %" if is_just_under else wording.percent(product.lumen_maintenance)
    return shown + ("*" if extrapolated else "")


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
            _left(product, tender.requirement.lives),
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
    notes = [
        "The order is by the requirement, then the evidence, then the lumen maintenance. Cost does not enter it.",
        "Every figure takes the maker's claim at its word. MF is the maintenance factor.",
        counted,
    ]
    if any(_left(product).endswith("*") for product in tender.products):
        notes.append("* Past the hours that the maker states, so extrapolated.")
    if tender.prices is not None:
        parts = "energy and replacements; purchase counts once every product has a price"
        if tender.with_purchase:
            parts = "purchase, energy and replacements"
        notes.append(f"Cost: {parts}. ≥ marks one whose outages are unknown.")
        if tender.example_prices:
            notes.append("The prices of energy and replacements are examples, not the project's own.")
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
    if product.checked is None and product.offer.evidence.lm80:
        yield "Its LM-80 report has no claim to judge. Enter the life that the bidder claims, and it will be checked."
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
    replaced = " (dark ones are replaced)" if product.maintenance.plan.replacement == "spot" else ""
    yield f"MF {last.mf:.2f} = LLMF {last.llmf:.2f} × LSF {last.lsf:.2f}{replaced} × LMF {last.lmf:.2f} ({dirt}) × RSMF {last.rsmf:.2f}."
    if (cost := product.cost) is not None:
        parts = [f"{cost.purchase:,.0f} to buy"] if cost.purchase else []
        parts.append(f"{cost.energy:,.0f} in energy ({wording.amount(cost.energy_kwh, 'kWh', 3)})")
        parts += [f"{cost.replacement:,.0f} in replacements"] if round(cost.replacement) else []
        yield f"One luminaire costs {wording.listing(parts)}."


def warnings(tender: Tender) -> list[str]:
    """The plan's cautions, then each product's under its name."""
    plan = (text for product in tender.products if product.maintenance for text in product.maintenance.upkeep.warnings)
    own = (f"{p.name}: {text}" for p in tender.ranked for text in (*p.warnings, *p.offer.sheet.notes))
    return list(dict.fromkeys([*plan, *own]))


def _extent(report: DataSet) -> str:
    """The longest of a report's tests, and the smallest of its samples."""
    counts = [count for test in report.conditions if (count := test.units or len(test.unit_ids))]
    units = f"at least {min(counts):,} units each" if counts else "units not stated"
    return f"tests of up to {max(test.hours[-1] for test in report.conditions):,.0f} h, {units}"


def evidence_rows(product: Judged) -> list[tuple[str, str, str, str]]:
    """The product's own evidence and price, as further rows of its `sheet_table`."""
    offer, given = product.offer, product.offer.evidence
    rows = []
    if given.lm80:
        model, number = (offer.report.model, offer.report.number) if offer.report else ("", "")
        identity = f"LED {model or 'not stated'}, report number {number or 'not stated'}; {_extent(given.lm80)}"
        rows.append(("LM-80 report", identity, given.lm80.name, ""))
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
