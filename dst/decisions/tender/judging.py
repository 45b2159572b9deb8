"""Each offer against the requirement: as claimed, on its own evidence, and in luminaires and money."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from dst.arguments import checked
from dst.decisions.claimed_maintenance import StatedMaintenance, stated_maintenance
from dst.decisions.claims import Claim, ClaimResult, check_claims
from dst.decisions.claims.aging import ClaimedAging, claimed_aging, covers
from dst.decisions.claims.evidence import Scenario
from dst.decisions.claims.meeting import Line, Outcome, meets_all_failures, meets_driver, meets_life, meets_outages
from dst.decisions.claims.programs import PROGRAMS, Screening, screen_programs
from dst.decisions.cost import Cost, Prices, cost_of
from dst.decisions.tender.inputs import MAX_OFFERS, Offer, Requirement
from dst.errors import InputError

_OUTCOMES: tuple[Outcome | None, ...] = ("meets", "not shown", "falls short", None)
_STANDINGS = ("supported", "marginal", "unverified", "beyond-evidence", "contradicted")
_GENERIC_AS = {"ordinary": "unverified", "ambitious": "unverified"}  # a generic model neither passes nor fails


@dataclass(frozen=True, eq=False, repr=False)
class Judged:
    """One offer in the tender table. A figure is None where the maker's statements do not give it."""

    offer: Offer
    aging: ClaimedAging
    lines: tuple[Line, ...]  #: one for each thing that is required
    checked: ClaimResult | None  #: the evidence on the claim that decides
    programs: tuple[Screening, ...]  #: the thresholds of the required program
    maintenance: StatedMaintenance | None
    lumen_maintenance: float | None  #: at the project's hours, as claimed
    tested_maintenance: float | None  #: the same by its LM-80 report, within that report's reach
    dark: float | None  #: the share of the original luminaires gone dark by then
    warnings: tuple[str, ...]
    backs_requirement: bool = False  #: its test data supports every required life, whatever it makes of the claim
    luminaires: int | None = None  #: for the same maintained light as the others
    cost: Cost | None = None  #: of one luminaire

    def __repr__(self) -> str:
        return f"<Judged {self.name}: {self.outcome or 'not judged'}>"

    @property
    def name(self) -> str:
        """The product's name."""
        return self.offer.name

    @property
    def outcome(self) -> Outcome | None:
        """The worst of its lines. None with no claim, or no requirement."""
        if not self.lines or not (self.aging.points or any(line.outcome != "not shown" for line in self.lines)):
            return None
        return max((line.outcome for line in self.lines), key=_OUTCOMES.index)

    @property
    def meets(self) -> bool | None:
        """Whether it meets every line as claimed."""
        return None if self.outcome is None else self.outcome == "meets"

    @property
    def total_cost(self) -> float | None:
        """Of all its luminaires, over the project's hours."""
        return self.cost.total * self.luminaires if self.cost and self.luminaires else None

    def to_dict(self) -> dict[str, Any]:
        """One entry of `products` in the JSON."""
        sheet, last = self.offer.sheet, self.maintenance.years[-1] if self.maintenance else None
        factors = {name: getattr(last, name) for name in ("llmf", "lsf", "lmf", "rsmf")} if last else None
        return {
            "name": self.name,
            "file": sheet.file,
            "kind": sheet.kind,
            "claims": [asdict(claim) for claim in sheet.claims],
            "driver": asdict(sheet.driver) if sheet.driver else None,
            "stated": {name: asdict(stated) for name, stated in sheet.values().items()},
            "meets": self.meets,
            "outcome": self.outcome,
            "reasons": [line.reason for line in self.lines],
            "evidence": self.checked.to_dict(luminaire=False) if self.checked else None,
            "backs_requirement": self.backs_requirement,
            "lm80_report": asdict(self.offer.report) if self.offer.report else None,
            "programs": [asdict(row) for row in self.programs],
            "lumen_maintenance": self.lumen_maintenance,
            "extrapolated": bool(last and last.beyond_evidence),
            "tested_maintenance": self.tested_maintenance,
            "dark": self.dark,
            "maintenance_factor": last.mf if last else None,
            "factors": factors,
            "luminaires": self.luminaires,
            "cost": self.total_cost,
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False, repr=False)
class Tender:
    """All the offers, in the order given."""

    requirement: Requirement
    products: tuple[Judged, ...]
    prices: Prices | None
    by_lumens: bool  #: the counts take each product's initial lumens; otherwise only its maintenance factor
    with_purchase: bool  #: every costed product has a price, so the costs include it
    example_prices: bool = False  #: `prices` are not the user's own

    def __repr__(self) -> str:
        return f"<Tender: {sum(bool(product.meets) for product in self.products)} of {len(self.products)} meet it>"

    @property
    def ranked(self) -> list[Judged]:
        """Best first: by the requirement, then by the evidence, then by the lumen maintenance."""

        def rank(product: Judged) -> tuple[int, bool, int, float]:
            standing = product.checked.standing if product.checked else "unverified"
            standing = "supported" if product.backs_requirement and standing != "contradicted" else standing
            by_evidence = _STANDINGS.index(_GENERIC_AS.get(standing, standing))
            left = product.lumen_maintenance
            return _OUTCOMES.index(product.outcome), left is None, by_evidence, -(left or 0)

        return sorted(self.products, key=rank)


@checked
def judge_tender(offers: Sequence[Offer], requirement: Requirement, prices: Prices | None = None) -> Tender:
    """Judge from 1 to 50 offers. With `prices`, each gets a cost; the price of a luminaire is each offer's own.

    >>> from dst.readers.claims import load_sheet
    >>> offers = [Offer(load_sheet(f"examples/data/simulated_sheet_{letter}.pdf")) for letter in "abc"]
    >>> tender = judge_tender(offers, Requirement.from_text(50_000, "L80B10 50,000 h"))
    >>> [(product.outcome, round(product.lumen_maintenance, 2)) for product in tender.products]
    [('meets', 0.83), ('not shown', 0.9), ('falls short', 0.7)]
    """
    if not 1 <= len(offers) <= MAX_OFFERS:
        raise InputError(f"Give from 1 to {MAX_OFFERS} products for one tender, not {len(offers)}.")
    products = [_judge(offer, requirement) for offer in _named_apart(offers)]
    planned = [product for product in products if product.maintenance]
    by_lumens = bool(planned) and all(product.offer.sheet.flux_lm for product in planned)
    with_purchase = bool(planned) and all(product.offer.price is not None for product in planned)
    maintained = {product: _maintained(product, by_lumens) for product in planned}
    needed = (by_lumens and requirement.maintained_lm) or max(maintained.values(), default=0.0)

    def costed(product: Judged) -> Judged:
        if maintained.get(product, 0) < 1e-3 * needed or product not in maintained:
            return product
        count = math.ceil(requirement.plan.luminaires * needed / maintained[product] - 1e-6)
        return replace(product, luminaires=max(count, 1), cost=_cost(product, prices, with_purchase))

    return Tender(
        requirement=requirement,
        products=tuple(map(costed, products)),
        prices=prices,
        by_lumens=by_lumens,
        with_purchase=with_purchase,
    )


def _named_apart(offers: Sequence[Offer]) -> Iterator[Offer]:
    taken: Counter[str] = Counter()
    for offer in offers:
        name = offer.name
        while taken[name]:
            taken[offer.name] += 1
            name = f"{offer.name[:110]} ({taken[offer.name]})"
        taken[name] += 1
        yield replace(offer, name=name)


def _maintained(product: Judged, by_lumens: bool) -> float:
    assert product.maintenance
    flux_lm = product.offer.sheet.flux_lm
    return max(product.maintenance.mf, 1e-12) * (flux_lm.value if by_lumens and flux_lm else 1.0)


def _cost(product: Judged, prices: Prices | None, with_purchase: bool) -> Cost | None:
    power_w, maintenance = product.offer.sheet.power_w, product.maintenance
    if prices is None or power_w is None or maintenance is None:
        return None
    hours = np.diff([0.0, *(year.hours for year in maintenance.years)])
    replaced = np.array([year.dark for year in maintenance.years]) / maintenance.plan.luminaires
    own = prices.model_copy(update={"luminaire": product.offer.price if with_purchase else 0.0})
    return cost_of(own, power_w.value * hours / 1000, replaced if maintenance.plan.replacement == "spot" else 0 * hours)


def _judge(offer: Offer, requirement: Requirement) -> Judged:
    sheet, hours = offer.sheet, requirement.hours
    aging = claimed_aging(sheet, requirement.ambient_c)
    lines = tuple(_lines(offer, aging, requirement))
    maintenance = None
    if aging.points:
        plan = replace(requirement.plan, dirt_factor=offer.dirt_factor)
        maintenance = stated_maintenance(sheet, plan, requirement.hours_per_year, requirement.ambient_c, hours)
    deciding = next((line.claim for line in lines if line.claim in sheet.claims), None) or aging.claim_at(hours)
    checked, warnings = check_offer(offer, deciding)
    return Judged(
        offer=offer,
        aging=aging,
        lines=lines,
        checked=checked,
        programs=_screened(offer, checked, requirement.program),
        maintenance=maintenance,
        lumen_maintenance=float(aging.lumen_maintenance(hours)) if aging.points else None,
        tested_maintenance=_tested_maintenance(checked, hours),
        dark=1 - float(aging.survival(hours)) if aging.outages else None,
        backs_requirement=_backs_requirement(offer, requirement, lines),
        warnings=(*(maintenance.alerts if maintenance else ()), *warnings),
    )


def _scenarios(checked: ClaimResult | None) -> list[Scenario]:
    return [finding.scenario for finding in checked.findings] if checked else []


def _screened(offer: Offer, checked: ClaimResult | None, program: str | None) -> tuple[Screening, ...]:
    """The offer against the thresholds of the required program."""
    if program is None:
        return ()
    cap_h = checked.test_cap_h if checked else None
    rows = screen_programs(offer.sheet.claims, _scenarios(checked), cap_h, offer.sheet.driver)
    return tuple(row for row in rows if row.id in PROGRAMS[program][1])


def _tested_maintenance(checked: ClaimResult | None, hours: float) -> float | None:
    """The least lumen maintenance by the LM-80 report, if it reaches `hours` at every operating point in question."""
    scenarios = _scenarios(checked)
    within = [s.curve for s in scenarios if s.curve and hours <= s.cap_h and not s.open_question]
    return min(float(curve.flux(hours)) for curve in within) if within and len(within) == len(scenarios) else None


def _backs_requirement(offer: Offer, requirement: Requirement, lines: Sequence[Line]) -> bool:
    """The in-situ temperature is that of the claim's ambient, so this is asked only where the claim meets."""
    lives = [*requirement.lives, *requirement.program_lives()[0]]
    if not lives or offer.evidence.lm80 is None or any(line.outcome != "meets" for line in lines):
        return False
    lives = [replace(life, ambient_c=requirement.ambient_c) if life.ambient_c is None else life for life in lives]
    results = (check_offer(offer, replace(life, c_pct=None, f_pct=None))[0] for life in lives)
    return all(result and result.standing == "supported" for result in results)


def check_offer(offer: Offer, claim: Claim | None) -> tuple[ClaimResult | None, tuple[str, ...]]:
    """One claim on the offer's own evidence, and the warnings. Evidence that cannot be used is set aside with one."""
    if claim is None:
        return None, ()
    try:
        check = check_claims([claim], replace(offer.evidence, driver=offer.sheet.driver), with_luminaire=False)
    except InputError as error:
        return check_claims([claim], with_luminaire=False).results[0], (f"Its evidence could not be used. {error}",)
    return check.results[0], check.warnings


def _lines(offer: Offer, aging: ClaimedAging, requirement: Requirement) -> Iterator[Line]:
    sheet, ambient_c = offer.sheet, requirement.ambient_c
    tabled = [
        Claim(round(100 * row.llmf, 2), hours=row.hours)
        for row in (sheet.factors.value if sheet.factors and covers(None, ambient_c) else ())
        if row.llmf < 1
    ]
    claims = [*sheet.claims, *tabled]
    for life in requirement.lives:
        assert life.hours
        line = meets_life(claims, replace(life, c_pct=None, f_pct=None), ambient_c)
        yield line
        if life.c_pct is not None:
            yield meets_outages(aging, life.c_pct, life.hours)
        if life.f_pct is not None:
            yield meets_all_failures(aging, line, life.f_pct, life.hours)
    program_lives, program_driver_h = requirement.program_lives()
    yield from (meets_life(claims, life) for life in program_lives)
    if driver_h := max(requirement.driver_life_h or 0, program_driver_h or 0):
        yield meets_driver(sheet.claims, sheet.driver, driver_h, ambient_c)
