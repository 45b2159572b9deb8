"""A claim's maintenance factor by way of a design, which `stated_maintenance` gives without one."""

from dataclasses import dataclass, replace

from dst.decisions.claimed_maintenance import StatedMaintenance, stated_maintenance
from dst.decisions.claims import ClaimResult
from dst.decisions.maintenance import Maintenance, MaintenanceYear
from dst.readers.claims import Sheet
from dst.report import maintenance as words
from dst.report.blocks import Answer, Block
from dst.report.claims import STANDING_NAMES


@dataclass(frozen=True, eq=False)
class ClaimedMaintenance:
    """A maintenance plan's last year, with the figures of a claim in place of the design's."""

    checked: ClaimResult
    designed: Maintenance  #: gives the plan and the hours a year
    year: MaintenanceYear
    warnings: tuple[str, ...]


def _stated(designed: Maintenance, checked: ClaimResult) -> StatedMaintenance:
    sheet = Sheet("The claim", claims=(checked.claim,))
    return stated_maintenance(sheet, designed.plan, designed.projection.design.site.hours_per_year)


def with_claim(designed: Maintenance, checked: ClaimResult) -> ClaimedMaintenance:
    """Take the claim at its word: a steady decay from 100 % to its level at its hours."""
    stated = _stated(designed, checked)
    year, warnings = stated.years[-1], [*stated.alerts, words.stated_footing(stated), *stated.upkeep.warnings]
    if checked.cap_h and year.hours > checked.cap_h and not year.beyond_evidence:
        year = replace(year, beyond_evidence=True)
        warnings.insert(0, f"{year.hours:,.0f} h is past the {checked.cap_h:,.0f} h that its test can support.")
    return ClaimedMaintenance(checked=checked, designed=designed, year=year, warnings=tuple(warnings))


def claimed_blocks(result: ClaimedMaintenance) -> list[Block]:
    """The factor from a data sheet's claim, with the verdict on that claim."""
    stated = _stated(result.designed, result.checked)
    answer = words.stated_headline(stated, STANDING_NAMES[result.checked.standing].lower())
    return [Answer(answer), words.stated_footing(stated), words.factor_table(stated)]
