"""Where the products' figures do not stand on one basis, and what to ask each bidder so that they do."""

from collections.abc import Iterator, Mapping, Sequence

from dst import catalog, wording
from dst.decisions.claimed_maintenance import has_constant_light
from dst.decisions.claims import Claim
from dst.decisions.claims.aging import ambient_of, covers
from dst.decisions.tender.inputs import Requirement
from dst.decisions.tender.judging import Judged, Tender

_SCOPES = {"led": "the LED alone", "luminaire": "the whole luminaire", "": "unstated"}
_MOST_NAMED = 6


def named(products: Sequence[Judged]) -> str:
    """The products' names as a list in words, cut short where there are many."""
    names = [product.name for product in products]
    more = len(names) - _MOST_NAMED + 1
    return wording.listing(names if len(names) <= _MOST_NAMED else [*names[: _MOST_NAMED - 1], f"{more} more"])


def differences(tender: Tender) -> list[str]:
    """A sentence for each way in which the bases differ: B, temperature, LED against luminaire, dirt and outages."""
    hours = tender.requirement.hours
    claims = {product: claim for product in tender.products if (claim := product.aging.claim_at(hours))}
    found = [*_slips(tender), *_unlike_claims(claims, tender.requirement.ambient_c), *_unlike_figures(list(claims))]
    if unsettled := [product for product in tender.products if product.offer.sheet.questions]:
        found.insert(0, f"For {named(unsettled)}, the file leaves a question about its life open. Check what was read.")
    return found


def _slips(tender: Tender) -> Iterator[str]:
    """What moves the table, and may not be meant."""
    requirement, products = tender.requirement, tender.products
    for life_c in dict.fromkeys(life.ambient_c for life in requirement.lives):
        if requirement.ambient_c is not None and life_c not in (None, requirement.ambient_c):
            yield f"A required life is for {life_c:g} °C, but the other figures are for the project's {requirement.ambient_c:g} °C."
    for product in products:
        first = next(other for other in products if other.offer.sheet == product.offer.sheet)
        if first is not product:
            yield f"{product.name} repeats the file of {first.name}. Remove it, unless it stands for another version."
    unpriced = [product for product in products if product.maintenance and product.offer.price is None]
    if tender.prices and unpriced and any(product.offer.price is not None for product in products):
        yield f"No price is given for {named(unpriced)}, so every cost leaves out the purchase."
    for product in products:
        checked = product.checked
        needed_h = checked.required_test_h if checked and checked.standing == "unverified" else None
        if checked and needed_h and needed_h > catalog.value("claim.longest_usual_test_h"):
            yield (
                f"{product.name} claims {checked.claim.hours:,.0f} h, which would take an unusually long LM-80 test of "
                f"{wording.hours(needed_h)}. Its place in the table rests on that claim."
            )


def _grouped(basis: Mapping[Judged, str]) -> str:
    """Such as 'B10 for A; B50 for B and C'. Empty where all share one basis."""
    groups: dict[str, list[Judged]] = {}
    for product, words in basis.items():
        groups.setdefault(words, []).append(product)
    return "; ".join(f"{words} for {named(group)}" for words, group in groups.items()) if len(groups) > 1 else ""


def _unlike_claims(claims: Mapping[Judged, Claim], ambient_c: float | None) -> Iterator[str]:
    if shares := _grouped({product: f"B{claim.b_pct:g}" for product, claim in claims.items()}):
        yield f"The share of units differs: {shares}. A B10 figure is the stricter, so its product is a little understated."
    stated = {p: "not stated" if claim.ambient_c is None else f"{claim.ambient_c:g} °C" for p, claim in claims.items()}
    if temperatures := _grouped(stated):
        yield f"The ambient temperature differs: {temperatures}."
    if cool := [product for product, claim in claims.items() if not covers(claim.ambient_c, ambient_c)]:
        yield f"The project is at {ambient_c:g} °C, and {named(cool)} will do worse there than shown."
    scopes = _grouped({product: _SCOPES[claim.scope] for product, claim in claims.items()})
    if scopes and any(claim.scope == "led" for claim in claims.values()):
        yield f"What is claimed differs: {scopes}. An LED's figure leaves out the aging of the optics."


def _unlike_figures(products: Sequence[Judged]) -> Iterator[str]:
    own_dirt = [product for product in products if product.maintenance and product.maintenance.upkeep.own_dirt]
    if dirt := _grouped({p: "the maker's own" if p in own_dirt else "CIE's typical" for p in products}):
        yield f"The dirt factor differs: {dirt}."
    if constant := [product for product in products if has_constant_light(product.offer.sheet)]:
        yield f"Constant light output lifts the maintenance factor of {named(constant)}, and its power rises with age."
    if (silent := [product for product in products if product.dark is None]) and len(silent) < len(products):
        yield f"No outages are stated or counted for {named(silent)}, which flatters that side of the comparison."
    if partial := [product for product in products if product.dark is not None and not product.offer.sheet.driver]:
        yield f"No driver is rated for {named(partial)}, so the share gone dark may leave the driver out."
    if ranges := [p for p in products if p.offer.sheet.several_outputs and p.offer.sheet.flux_lm]:
        yield f"For {named(ranges)}, the lumens and watts are those of the file's first version. Check them."


def questions(product: Judged, requirement: Requirement) -> list[str]:
    """What this bidder's file and evidence leave open, most important first."""
    asked = [*_about_life(product, requirement), *_about_evidence(product), *_about_the_rest(product, requirement)]
    return list(dict.fromkeys(asked))


def _about_life(product: Judged, requirement: Requirement) -> Iterator[str]:
    sheet, hours = product.offer.sheet, requirement.hours
    where = "" if requirement.ambient_c is None else f" at {requirement.ambient_c:g} °C ambient"
    claim = product.aging.claim_at(hours)
    if sheet.kind == "driver":
        yield "We have only a driver's data sheet. Please send the luminaire's."
    for line in product.lines:
        if line.outcome != "meets" or line.proviso:
            yield f"Does the product meet {line.required}{where}? Please state it in those terms."
    for half in (half for half in sheet.claims if half.lumen_pct is None and half.hours):
        yield f"What lumen maintenance (L) does the life of {half.hours:,.0f} h stand for, and in what share of units (B)?"
    if claim is None or product.aging.reach_h < hours or not covers(claim.ambient_c, requirement.ambient_c):
        yield f"What is the luminaire's lumen maintenance at {hours:,.0f} h{where}?"
    for calculated in [claim for claim in sheet.claims if claim.calculated and claim.hours][:1]:
        yield f"{calculated.notation} at {calculated.hours:,.0f} h is a calculated life. What is the reported TM-21 value?"
    if conflict := table_conflict(product):
        yield f"{conflict} Which holds?"
    if claim and claim.ambient_c is None:
        yield f"At what ambient temperature (Tq) does the claim hold? We have taken {ambient_of(claim):g} °C."
    if claim and claim.scope != "luminaire":
        yield "Does the claim cover the whole luminaire, with the aging of its lens and reflector, or the LED alone?"


def table_conflict(product: Judged) -> str:
    """A sentence where the maker's table of factors is worse than its claim; otherwise empty."""
    for claim in product.aging.claims if product.aging.from_table else ():
        assert claim.hours and claim.lumen_pct
        if 100 * float(product.aging.lumen_maintenance(claim.hours)) < claim.lumen_pct - 2:
            hours, llmf = min(product.aging.points, key=lambda point: abs(100 * point[1] - (claim.lumen_pct or 0)))
            return f"The table of factors gives {llmf:.2f} at {hours:,.0f} h, but the claim is {claim.label}."
    return ""


def _about_evidence(product: Judged) -> Iterator[str]:
    evidence, checked = product.offer.evidence, product.checked
    if evidence.lm80 is None:
        need_h = checked.required_test_h if checked else None
        need = f" The claim needs a test of at least {need_h:,.0f} h." if need_h else ""
        yield f"Which LED is fitted, and may we have its LM-80 report and the TM-21 calculation?{need}"
    else:
        model = product.offer.report.model if product.offer.report else ""
        yield f"Please confirm that the LED of the LM-80 report{f', {model},' if model else ''} is the one that is fitted."
    if evidence.case_c is None and evidence.junction_c is None:
        yield "What are the LED's case temperature and current in this luminaire, from an in-situ test (ISTMT)?"
    if checked is None:
        return
    if checked.standing == "contradicted":
        yield f"The LM-80 report does not reach {checked.claim.label}. What does the claim rest on?"
    elif any(finding.scenario.untested for finding in checked.findings):
        yield "The LED runs hotter or harder than it was tested. Is there a test that covers its operating point?"
    elif checked.standing == "beyond-evidence":
        cap_h = checked.test_cap_h if checked.generic else checked.cap_h
        yield f"The test supports at most {cap_h:,.0f} h. Is there one of {checked.required_test_h:,.0f} h or more?"


def _about_the_rest(product: Judged, requirement: Requirement) -> Iterator[str]:
    sheet, driver = product.offer.sheet, product.offer.sheet.driver
    if driver is None or driver.hours is None:
        yield "What is the driver's rated life at its temperature in this luminaire, and what share has failed by then?"
    elif driver.failed_pct is None:
        yield f"What share of drivers has failed by {driver.hours:,.0f} h?"
    if driver and driver.case_c is not None:
        yield f"The driver is rated at {driver.case_c:g} °C case. How hot is its case in this luminaire, at the site?"
    if has_constant_light(sheet):
        yield "Are the stated lumens those that constant light output holds, and what is the power at the end of life?"
    ratings = {"initial lumens": sheet.flux_lm, "input watts": sheet.power_w}
    if missing := [name for name, stated in ratings.items() if not stated]:
        yield f"What are the {wording.listing(missing)} of the version that is offered?"
    if sheet.warranty_years is None:
        yield "How long is the warranty, and does it cover the claimed lumen maintenance?"
    else:
        years = sheet.warranty_years.value
        yield f"Does the {years:g}-year warranty cover the claimed lumen maintenance at {requirement.hours_per_year:,.0f} h a year?"
