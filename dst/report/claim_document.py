"""The report on a claim check."""

from dst.decisions.claims import ClaimCheck
from dst.report import claims, design_words
from dst.report.blocks import Block
from dst.report.documents import sources
from dst.report.export import Report


def claim_report(check: ClaimCheck, name: str = "") -> Report:
    """A claim check, under the `name` of its product where that is known."""
    blocks: list[Block] = claims.summary(check)
    if check.evidence.design:
        blocks.append(design_words.input_table(check.evidence.design))
    read = (c for result in check.results for finding in result.findings for c in finding.scenario.projection.constants)
    programs = ("dlc-5-1", "dlc-horticultural", "energy-star-2", "eu-2019-2020", "ja8-2016")
    blocks += [design_words.assumption_table(check.assumptions), sources(read, "tuttle", "swenson", *programs)]
    labels = [result.claim.label for result in check.results]
    subject = "; ".join(labels[:3]) + ("; ..." if labels[3:] else "") or "A driver's rating"
    return Report("Lifetime claim check", f"{name}: {subject}" if name else subject, blocks, check.to_dict())
