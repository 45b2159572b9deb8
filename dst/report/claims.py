"""A claim check in words, tables and a chart."""

from typing import Any

import numpy as np

from dst import catalog, wording
from dst.decisions.claims import VERDICTS, Claim, ClaimCheck, ClaimResult
from dst.decisions.claims.luminaire import estimates_of
from dst.models.timeline import HORIZON_H
from dst.projection import life_or_none
from dst.report import charts
from dst.report.blocks import Answer, Block, Bullets, Figure, Table
from dst.report.design_charts import HEIGHT
from dst.report.design_words import BEYOND, estimate_text, life_text

VERDICT_NAMES = dict(
    zip(VERDICTS, ("Contradicted", "Beyond the evidence", "Marginal", "Supported", "Unverified"), strict=True)
)
STANDING_NAMES = VERDICT_NAMES | {"ordinary": "Ordinary for this type", "ambitious": "Ambitious for this type"}
_PHRASES = {
    "contradicted": "is contradicted: the projection falls short of it",
    "beyond-evidence": "is beyond the evidence",
    "marginal": "is marginal: it holds for an average LED, but not for a weak one",
    "supported": "is supported by the evidence",
    "unverified": "is unverified: nothing given can confirm it",
    "ordinary": "is ordinary for this type of LED",
    "ambitious": "is ambitious for this type of LED",
}
_GENERIC_STATUS = {"meets": "ordinary", "falls short": "ambitious for this type", "beyond the evidence": "ordinary"}
_MOST_IN_HEADLINE = 3


def headline(check: ClaimCheck) -> str:
    """The verdict in a sentence or two."""
    if not check.results:
        assert check.evidence.driver
        return f"This is a driver's rating: {check.evidence.driver.label}. It makes no claim about lumen maintenance."
    generic = any(result.generic for result in check.results)
    basis = " This rests on a generic LED model, which neither passes nor fails a product." if generic else ""
    if len(check.results) == 1:
        return _sentence(check.results[0]) + basis
    groups: dict[str, list[Claim]] = {}
    for result in check.results:
        groups.setdefault(result.standing, []).append(result.claim)
    most = max(1, _MOST_IN_HEADLINE // len(groups))
    sentences = [
        f"{_listed(claims, most)} {'is' if len(claims) == 1 else 'are'} {STANDING_NAMES[standing].lower()}."
        for standing, claims in groups.items()
    ]
    sentences += ["A calculated life is not quotable."] if any(r.claim.calculated for r in check.results) else []
    return " ".join(sentences) + basis


def _listed(claims: list[Claim], most: int) -> str:
    more = [f"{len(claims) - most} more"] if len(claims) > most else []
    return wording.listing([*(claim.label for claim in claims[:most]), *more])


def _sentence(result: ClaimResult) -> str:
    claim = result.claim
    if not claim.whole:
        lacks = [
            name for name, given in (("level (such as L70)", claim.lumen_pct), ("hours", claim.hours)) if not given
        ]
        return f"This claim is unverified: it states no {' and no '.join(lacks)}. Ask the maker, then fill it in."
    sentence = f"{claim.label} {_PHRASES[result.standing]}."
    if claim.calculated:
        return f"{sentence} A calculated life is not quotable: ask for the reported one."
    if result.standing in ("supported", "ordinary", "ambitious"):
        return sentence
    if _untested(result):
        return f"{sentence} The LED runs above the range of its test."
    if result.supported_h and not result.generic:
        supports = f"{sentence} The evidence supports {claim.notation} up to {result.supported_h:,.0f} h."
        if result.standing == "marginal":
            return f"{supports} Sign that figure, since the LEDs fitted may be weaker than those tested."
        return supports
    if result.standing == "beyond-evidence" and (cap_h := _own_cap_h(result)):
        return (
            f"{sentence} The test allows at most {cap_h:,.0f} h; this needs a test of {result.required_test_h:,.0f} h."
        )
    return f"{sentence} It needs an LM-80 test of at least {result.required_test_h:,.0f} h."


def _untested(result: ClaimResult) -> bool:
    return any(finding.scenario.untested for finding in result.findings)


def _own_cap_h(result: ClaimResult) -> float | None:
    """Where this product's evidence ends. A generic model is none of it."""
    return (result.test_cap_h if result.generic else result.cap_h) or None


def _exact(hours: float | None, missing: str = "not stated") -> str:
    return missing if hours is None else f"{hours:,.0f} h"


def meaning(result: ClaimResult) -> str:
    """The claim in everyday words."""
    claim = result.claim
    when = "After an unstated time" if claim.hours is None else f"After {claim.hours:,.0f} h"
    if claim.lumen_pct is None:
        return f"{when}, the lumen maintenance is not stated."
    parts = [f"at most {claim.b_pct:g} % of units give less than {claim.lumen_pct:g} % of their initial lumens"]
    parts += [f"at most {claim.c_pct:g} % have gone dark"] if claim.c_pct is not None else []
    parts += [f"at most {claim.f_pct:g} % are dim or dark"] if claim.f_pct is not None else []
    return f"{when}, {wording.listing(parts)}."


def _source(claim: Claim) -> str:
    text = claim.text or "(entered)"
    return f"{text} ({claim.where})" if claim.where else text


def reading_table(check: ClaimCheck) -> Table:
    """How the text was read."""
    rows = [(_source(result.claim), result.claim.label, meaning(result)) for result in check.results]
    return Table("How it was read", ("Text", "Claim", "Meaning"), rows)


def evidence_table(check: ClaimCheck) -> Table:
    """What was given beside the claim."""
    given = check.evidence
    numbers = (
        ("Test length", given.test_h, "h"),
        ("Units on test", given.units, ""),
        ("LED case temperature", given.case_c, "°C"),
        ("LED junction temperature", given.junction_c, "°C"),
        ("Drive current", given.current_ma, "mA"),
    )
    rows = [
        ("LM-80 report", given.lm80.name if given.lm80 else ""),
        ("Design", f"{given.design.name}{' (its LED alone)' if given.led_only else ''}" if given.design else ""),
        ("Driver, as stated", given.driver.label if given.driver else ""),
        ("Package type", catalog.builtin().labels("package").get(given.package or "", given.package or "")),
        *((name, f"{value:,.7g} {unit}".strip()) for name, value, unit in numbers if value is not None),
    ]
    return Table("Evidence", ("Given", "Value"), [row for row in rows if row[1]] or [("Only the claim's text", "")])


def verdict_table(check: ClaimCheck) -> Table:
    """Each claim's verdict, the longest claim that is supported, and the test that it needs."""
    rows = [
        (
            result.claim.label,
            STANDING_NAMES[result.standing],
            _exact(None if result.generic else result.supported_h, "none confirmed"),
            _exact(_own_cap_h(result), "unknown"),
            _exact(result.required_test_h, "unknown"),
        )
        for result in check.results
    ]
    return Table("Verdicts", ("Claim", "Verdict", "Longest supported", "Evidence ends at", "Test needed"), rows)


def reason_list(result: ClaimResult) -> Bullets:
    """Why one claim got its verdict."""
    return Bullets(f"{result.claim.label}: {STANDING_NAMES[result.standing].lower()}", result.reasons)


def condition_table(result: ClaimResult) -> Table:
    """The claim at each tested operating point; no rows when there is only one."""
    rows = [
        (
            finding.scenario.label,
            *(life_text(life_or_none(life_h), finding.cap_h) for life_h in (finding.projected_h, finding.derated_h)),
            VERDICT_NAMES[finding.verdict],
        )
        for finding in result.findings
    ]
    title = f"{result.claim.notation} at each tested operating point ({BEYOND})"
    return Table(
        title,
        ("Operating point", "Average LED", "Weak LED", "Verdict"),
        rows if len(rows) > 1 and result.claim.hours and not _untested(result) else [],
    )


def effect_blocks(result: ClaimResult) -> list[Block]:
    """What optics, color and the driver do to the claim. Empty for half a claim."""
    effect, claim = result.effect, result.claim
    if effect is None or (result.generic and not effect.illustration):
        return []
    design, dim = effect.design, f"below {claim.lumen_pct:g} % of their initial lumens"
    lives = {
        "led": ("The LED alone", dim, effect.led_h, True),
        "optics": ("With lens and reflector", dim, effect.with_optics_h, design.optics),
        "color": ("Color", f"shifted by Δu′v′ {design.limits.color_shift:g}", effect.color_h, True),
        "driver": ("Driver", "dark", effect.driver_h, design.driver),
        "all": (
            "The luminaire",
            "failed in any of these ways" if design.limits.count_color else "dim or dark",
            effect.all_causes_h,
            True,
        ),
    }
    estimates = {} if effect.illustration else estimates_of(effect, claim)
    rows = [
        (name, how, estimate_text(estimates[key]) if estimates else life_text(life_h, HORIZON_H))
        for key, (name, how, life_h, present) in lives.items()
        if present
    ]
    basis = f'These are the lives of the design "{design.name}", each with its 90 % range and basis ({BEYOND}).'
    if effect.illustration:
        basis = (
            f'An illustration only: an LED exactly as claimed, placed in the example design "{design.name}". Its optics '
            "and color are not this product's, nor is its driver unless the maker states one."
        )
    title = f"What optics, color and the driver do to {claim.label}"
    return [Table(title, ("Counting", f"{claim.b_pct:g} % of units are", "After"), rows), basis]


def program_blocks(check: ClaimCheck) -> list[Block]:
    """The screening against program thresholds, with its footnotes."""
    rows = [
        (
            row.program,
            row.applies_to,
            f"{row.requirement} †" if row.unconfirmed else row.requirement,
            row.as_claimed,
            _GENERIC_STATUS.get(row.on_evidence, "unknown") if row.generic else row.on_evidence,
        )
        for row in check.programs
    ]
    generic = any(row.generic for row in check.programs)
    notes = [
        "A screening, not a certification. A driver's life is taken as its B10.",
        *(["The evidence here is a generic LED model, which no program accepts."] if generic else []),
        "† Unconfirmed: known only from a summary that we could not check.",
        *dict.fromkeys(f"{row.program}: {row.remark}" for row in check.programs if row.remark),
    ]
    columns = ("Program", "Applies to", "Threshold", "As claimed", "On the evidence")
    return [Table("Program thresholds", columns, rows), Bullets("", notes)]


def question_list(check: ClaimCheck) -> Bullets:
    """What to ask."""
    return Bullets("Questions for the maker", check.questions)


@charts.template
def _template(names: tuple[str, ...], lowest: float) -> Any:
    import altair as alt

    y = alt.Y(
        "value:Q",
        title="Lumen maintenance",
        axis=alt.Axis(format=".0%", tickCount=5),
        scale=alt.Scale(domain=[lowest, 1]),
    )
    colors = (charts.RED, charts.BLUE, charts.SKY, charts.GREEN)
    tooltip = ["series:N", alt.Tooltip("hours:Q", format=",.0f"), alt.Tooltip("value:Q", format=".1%", title="light")]
    lines = charts.named("lines").mark_line(clip=True, strokeWidth=2.2)
    claim = charts.named("claim").encode(charts.hours_axis(), y)
    return alt.layer(
        charts.beyond_evidence(charts.named("evidence")),
        lines.encode(
            charts.hours_axis(), y, charts.series_color(names, colors), charts.series_dash(names), tooltip=tooltip
        ),
        claim.mark_point(color=charts.RED, filled=True, size=110, opacity=1, shape="diamond"),
        claim.mark_text(color=charts.RED, align="right", dx=-8, dy=12).encode(text="label:N"),
    ).properties(height=HEIGHT + 50)


def claim_figure(result: ClaimResult) -> Figure | None:
    """The claim against the projection, with where the evidence ends. None for half a claim."""
    from scipy.special import ndtri

    claim = result.claim
    if claim.lumen_pct is None or claim.b_pct is None or claim.hours is None:
        return None
    level, hours = claim.lumen_pct / 100, np.linspace(0.0, 1.25 * claim.hours, 51)
    series: dict[str, Any] = {"The claim, as a steady decay": level ** (hours / claim.hours)}
    caption = "The diamond is the claim. Nothing given shows how this product's light really falls."
    if result.findings and not result.generic and not _untested(result):
        worst, best, z = result.findings[0].scenario, result.findings[-1].scenario, -float(ndtri(claim.b_pct / 100))
        curves = {f"Projected, {worst.label}": (worst, z), "With a weak LED": (worst, z + 1)}
        curves |= {f"Projected, {best.label}": (best, z)} if best is not worst else {}
        for name, (scenario, at_z) in curves.items():
            series[name] = scenario.projection.model.derated(at_z).lumen_maintenance(hours[None]).ravel()
        caption = f"{claim.b_pct:g} % of units fall below each projected line. The claim holds if they pass above its diamond, left of any gray band."
    chart = charts.with_data(
        _template(tuple(series), max(0.0, round(level - max(0.05, (1 - level) * 0.7), 2))),
        lines=charts.long_form(hours, series),
        evidence=charts.evidence_row(_own_cap_h(result) or hours[-1], hours[-1]),
        claim={"hours": [float(claim.hours)], "value": [level], "label": [claim.notation]},
    )
    return Figure(f"{claim.label} against the evidence", chart, caption)


def summary(check: ClaimCheck, figures: bool = True) -> list[Block]:
    """The whole check, for the terminal or a report."""
    blocks: list[Block] = [Answer(headline(check)), reading_table(check), evidence_table(check), verdict_table(check)]
    for result in check.results:
        figure = claim_figure(result) if figures else None
        blocks += [reason_list(result), *([figure] if figure else []), condition_table(result)]
        blocks += effect_blocks(result) if result.effect and not result.effect.illustration else []
    return [*blocks, question_list(check), *program_blocks(check), Bullets("Warnings", check.warnings)]
