"""A warranty in words, tables and a chart."""

import math

import numpy as np

from dst import wording
from dst.decisions.cost import Cost, Prices
from dst.decisions.warranty import Warranty
from dst.report.blocks import Answer, Block, Bullets, Figure, Table
from dst.report.design_words import BASIS_NAMES, driver_name, input_table
from dst.report.export import Report
from dst.report.xy_chart import Axis, xy_chart

METHOD = (
    "A luminaire goes dark when its driver fails. Claims count replacements that fail in their turn within the original "
    "term. Failures of LEDs, solder joints and seals, and damage by surges, are not counted unless the driver's life was "
    "fitted to field returns that include them. Ranges hold 90 % of what is not known about the driver; the chance "
    "scatter of a small batch comes on top."
)
_CHART_HEIGHT = 300


def share(fraction: float) -> str:
    """A share to two figures, such as '0.42 %' or '12 %'."""
    return "under 0.01 %" if 0 < fraction < 1e-4 else f"{wording.significant(100 * fraction):g} %"


def share_range(ends: tuple[float, float]) -> str:
    """Such as '0.4 to 3.1 %'."""
    low, high = map(share, ends)
    return low if low == high else f"{low.removesuffix(' %')} to {high}"


def money(amount: float) -> str:
    """An amount in the user's currency, to three figures."""
    rounded = wording.significant(amount, 3)
    return f"{rounded:,.2f}" if rounded < 100 else f"{rounded:,.0f}"


def money_range(ends: tuple[float, float]) -> str:
    """Such as '1.20 to 8.40'."""
    return " to ".join(dict.fromkeys(map(money, ends)))


def term(years: float | None) -> str:
    """The whole years that fit within `years`."""
    if years is None or years >= 30:
        return "over 30 years"
    if years < 1:
        return "under a year"
    return "1 year" if years < 2 else f"{math.floor(years)} years"


def can_answer(result: Warranty) -> bool:
    """Whether the design has a driver and runs at a possible point."""
    return result.projection.design.driver is not None and not result.projection.impossible


def headline(result: Warranty) -> str:
    """The returns over the term, and the longest term within the budget."""
    if result.projection.impossible:
        return f"No warranty figure can be given for this design as it stands. {result.projection.impossible[0]}"
    if result.projection.design.driver is None:
        return "No warranty figure can be given, because the design has no driver."
    end = result.end
    likely, safe = term(result.longest_years), term(result.longest_range[0])
    longest = likely if likely == safe else f"{likely}, or {safe} to be 95 % sure"
    beyond = ", beyond the driver's evidence" if end.beyond_evidence else ""
    evidence_years = result.evidence_h / result.projection.design.site.hours_per_year
    if term(evidence_years) != likely and evidence_years < (result.longest_years or math.inf):
        longest += f"; the evidence covers {term(evidence_years)}"
    return (
        f"{share(end.dark).capitalize()} of these luminaires go dark by the end of year {end.year} "
        f"(90 % range {share_range(end.dark_range)}{beyond}). "
        f"The longest warranty within {result.budget_pct:g} % of returns is {longest}."
    )


def reserve_sentence(result: Warranty) -> str:
    """What to set aside for each luminaire sold; empty where there is no answer."""
    end, price = result.end, result.prices.replacement
    if not can_answer(result):
        return ""
    if not price:
        return (
            f"For each luminaire sold, reserve {share(end.claims)} of the cost of one replacement "
            f"(90 % range {share_range(end.claims_range)})."
        )
    return (
        f"At {money(price)} a replacement, reserve {money(end.reserve)} for each luminaire sold "
        f"(90 % range {money_range(end.reserve_range)})."
    )


def footing(result: Warranty) -> str:
    """What the figures rest on, in one line."""
    design = result.projection.design
    case_c = result.projection.driver_case_c
    case = "" if case_c is None else f", with its case at {case_c:.0f} °C"
    return (
        f"{design.name}, {design.site.hours_per_year:,.0f} h a year. Driver: {driver_name(design)}{case}. "
        f"Basis: {BASIS_NAMES[result.basis]}, with evidence to {wording.hours(result.evidence_h, 3)}."
    )


def key_figures(result: Warranty) -> list[tuple[str, str, str]]:
    """The headline figures, each as its name, its value and its range."""
    end, cost, star = result.end, result.cost, "*" if result.end.beyond_evidence else ""
    figures = [
        (f"Dark by year {end.year}", share(end.dark) + star, share_range(end.dark_range)),
        ("Longest warranty", term(result.longest_years), f"{term(result.longest_range[0])} to be 95 % sure"),
    ]
    if result.prices.replacement:
        figures.insert(
            1,
            ("Reserve per luminaire", money(end.reserve) + star, f"{money_range(end.reserve_range)}, in your currency"),
        )
    if cost.energy_kwh:
        figures.append(("Energy", wording.amount(cost.energy_kwh, "kWh", 3), f"by the end of year {end.year}"))
    if cost.total:
        figures.append(("Cost of ownership", money(cost.total), f"{money_range(cost.total_range)}, in your currency"))
    return figures


def year_table(result: Warranty) -> Table:
    """Each year's totals, which are also those of a warranty of that length."""
    columns = ["Year", "Hours", "Gone dark", "90 % range", "Claims per 1,000 sold"]
    rows = [
        [
            f"{year.year}{'*' if year.beyond_evidence else ''}",
            f"{year.hours:,.0f}",
            share(year.dark),
            share_range(year.dark_range),
            f"{wording.significant(1000 * year.claims):,.10g}" if year.claims >= 1e-4 else "under 0.1",
        ]
        for year in result.years
    ]
    if result.prices.replacement:
        columns.append("Reserve per luminaire (range)")
        for row, year in zip(rows, result.years, strict=True):
            row.append(f"{money(year.reserve)} ({money_range(year.reserve_range)})")
    beyond = " (* beyond the driver's evidence)" if result.end.beyond_evidence else ""
    return Table(f"Totals by the end of each year{beyond}", columns, rows)


def cost_rows(cost: Cost, prices: Prices) -> dict[str, str]:
    """A cost of ownership, its parts and the prices behind them, by name."""
    discount = f", discounted at {prices.discount_pct:g} % a year" if prices.discount_pct else ""
    return {
        "Cost of ownership": money(cost.total),
        "Its 90 % range": money_range(cost.total_range),
        "Purchase": money(cost.purchase),
        "Energy": f"{money(cost.energy)} for {wording.amount(cost.energy_kwh, 'kWh', 3)}"
        if cost.energy_kwh
        else "not modeled",
        "Replacements": f"{money(cost.replacement)} for {wording.significant(cost.replacements):g} per luminaire",
        "Prices": f"{prices.energy_per_kwh:,.10g} a kWh, {prices.replacement:,.10g} a replacement{discount}",
    }


def cost_table(result: Warranty) -> Table:
    """What one luminaire costs over the term, whoever pays. It has no rows without prices."""
    rows = list(cost_rows(result.cost, result.prices).items()) if result.cost.total else []
    return Table(f"One luminaire to the end of year {result.end.year}", ("Item", "Cost"), rows)


def dark_figure(result: Warranty) -> Figure:
    """The share gone dark, with its range and the budget."""
    projection, end = result.projection, result.end
    per_year = projection.design.site.hours_per_year
    years = np.linspace(0, end.year, 61)
    band, dark = projection.band(years * per_year), projection.at(years * per_year).abrupt_failures
    low, high = np.sort([band.low.abrupt_failures, band.high.abrupt_failures], axis=0)
    top = min(1.1 * max(high[-1], result.budget_pct / 100), 1.0)
    chart = xy_chart(
        Axis("Years in service", ".3~g", (0.0, float(end.year))),
        Axis("Gone dark", ".2~%", (0.0, wording.significant(top))),
        lines={"Gone dark": (years, dark)},
        band=(years, low, high),
        limits={f"budget, {result.budget_pct:g} %": result.budget_pct / 100},
        shaded=(result.evidence_h / per_year, "beyond the evidence"),
    )
    caption = "The share of the original luminaires whose driver has failed. The band is the 90 % range."
    return Figure("Luminaires gone dark", chart | {"height": _CHART_HEIGHT}, caption)


def summary(result: Warranty) -> list[Block]:
    """The answer, the tables and the warnings that bear on them."""
    if not can_answer(result):
        return [Answer(headline(result)), Bullets("Warnings", result.alerts)]
    return [
        Answer(headline(result)),
        reserve_sentence(result),
        footing(result),
        year_table(result),
        cost_table(result),
        Bullets("Warnings", result.alerts),
    ]


def warranty_report(result: Warranty) -> Report:
    """The report to hand over."""
    design = result.projection.design
    others = [warning for warning in result.warnings if warning not in result.alerts]
    blocks = summary(result)
    if can_answer(result):
        blocks.insert(3, dark_figure(result))
    blocks += [METHOD, input_table(design), Bullets("Other notes on the design", others)]
    series = {name: [getattr(year, name) for year in result.years] for name in ("year", "hours", "dark", "claims")}
    return Report("Warranty", design.name, blocks, result.to_dict(), series)
