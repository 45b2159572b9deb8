"""What a tender is judged from: the specifier's requirement, and each bidder's offer with its own evidence."""

import math
import re
from dataclasses import dataclass, field, replace
from typing import Any

from dst import catalog
from dst.arguments import checked_fields
from dst.decisions.claimed_maintenance import check_period
from dst.decisions.claims import Evidence
from dst.decisions.claims.programs import PROGRAMS
from dst.decisions.maintenance import MaintenancePlan
from dst.errors import InputError, suggest
from dst.readers.claims import MAX_CLAIM_CHARS, Claim, Sheet
from dst.readers.claims.report_identity import ReportIdentity
from dst.readers.claims.text import read_passage

MAX_OFFERS = 50
_YEARS = re.compile(r"(?<![\w.,])(\d{1,3}(?:[.,]\d)?)[\s-]*(?:years?|yrs?|y|jahren?|ans)\b", re.IGNORECASE)
_WARRANTY = re.compile(r"[^,;]*(?:warrant|guarant|garant)[^,;]*", re.IGNORECASE)  # its years are no life
#: The numbers of a requirement that are no span of time: those of L80B10 and the like, percentages and temperatures.
_NOT_A_TIME = re.compile(r"[LMQBCF]\s?\d+(?:[.,]\d)?|\d+(?:[.,]\d+)?\s*(?:%|°|deg|[CF]\b)|T[aq]\W*\d+", re.IGNORECASE)


@checked_fields
@dataclass(frozen=True)
class Requirement:
    """The project, and what every product must meet. Hours are operating hours, and temperatures are in °C.

    >>> Requirement.from_text(50_000, "L80B10, driver life 60,000 h").describe()
    ['L80B10 at 50,000 h', 'a driver life of 60,000 h']
    """

    hours: float  #: until the luminaires are replaced
    lives: tuple[Claim, ...] = ()
    ambient_c: float | None = None
    driver_life_h: float | None = None
    program: str | None = None  #: a key of `PROGRAMS`
    hours_per_year: float = 4380.0
    plan: MaintenancePlan = field(default_factory=MaintenancePlan)  #: its years give way to `hours`
    #: What each of the plan's luminaires must still give; None takes the best offer's.
    maintained_lm: float | None = None
    project: str = ""

    def __post_init__(self) -> None:
        check_period(self.hours, self.hours_per_year)
        if self.program is not None and self.program not in PROGRAMS:
            raise InputError(f'"{self.program[:60]}" is not a known program. {suggest(self.program, PROGRAMS)}')
        if self.ambient_c is not None and not -60 <= self.ambient_c <= 100:
            raise InputError(f"The project's ambient temperature must be from -60 to 100 °C, not {self.ambient_c:g}.")
        for name, value in (("driver life", self.driver_life_h), ("maintained lumens", self.maintained_lm)):
            if value is not None and not 1 <= value <= 1e7:
                raise InputError(f"The required {name} must be from 1 to 10,000,000, not {value:,g}.")
        if not all(life.whole for life in self.lives):
            raise InputError('The required life needs a level. Write it like "L80B10 50,000 h".')

    @classmethod
    def from_text(cls, hours: float, text: str = "", **more: Any) -> "Requirement":
        """With the lives, and any driver life, that `text` names. A level with no time is required at `hours`."""
        bare = cls(hours, **more)
        if not text.strip():
            return bare
        found = read_passage(text[:MAX_CLAIM_CHARS], strict=False)
        driver_h = found.driver.hours if found.driver else None
        if found.refusals or not (found.claims or driver_h):
            problem = (
                found.refusals[0].split(" Ask the maker")[0] if found.refusals else f'"{text[:60]}" names no life.'
            )
            raise InputError(f'The requirement cannot be read: {problem} Write it like "L80B10 50,000 h".')
        if not driver_h and not any(claim.hours for claim in found.claims):
            hours = _span_h(text[:MAX_CLAIM_CHARS], bare.hours_per_year) or hours
        lives = tuple(replace(claim, hours=claim.hours or hours) for claim in found.claims)
        named_c = next((life.ambient_c for life in lives if life.ambient_c is not None), None)
        ambient_c = named_c if bare.ambient_c is None else bare.ambient_c
        return replace(bare, lives=lives, driver_life_h=bare.driver_life_h or driver_h, ambient_c=ambient_c)

    def program_lives(self) -> tuple[list[Claim], float | None]:
        """The lives and the driver life that the program asks a maker to state."""
        known, lives, driver_h = catalog.builtin(), [], None
        for entry in PROGRAMS[self.program][1] if self.program else ():
            rule, limit = known.texts[f"program.{entry}"], catalog.value(f"program.{entry}.limit")
            if rule["measure"] in ("lumen_life", "photon_life"):
                lives.append(Claim(rule["lumen_pct"], hours=limit, photon=rule["measure"] == "photon_life"))
            elif rule["measure"] == "driver_life":
                driver_h = limit
        return lives, driver_h

    def describe(self) -> list[str]:
        """Each thing that is required, in a few words. Empty when nothing is."""
        parts = [f"{life.notation} at {life.hours:,.0f} h{self._own_air(life)}" for life in self.lives]
        parts += [f"a driver life of {self.driver_life_h:,.0f} h"] if self.driver_life_h else []
        return parts + ([PROGRAMS[self.program][0]] if self.program else [])

    def _own_air(self, life: Claim) -> str:
        return "" if life.ambient_c in (None, self.ambient_c) else f" in {life.ambient_c:g} °C air"


def _span_h(text: str, hours_per_year: float) -> float | None:
    """The time in a requirement that gives no hours. A number that is not understood must not pass for none."""
    text = _WARRANTY.sub(" ", text)
    if years := _YEARS.search(text):
        return float(years[1].replace(",", ".")) * hours_per_year
    if unread := re.search(r"\d.*", _NOT_A_TIME.sub(" ", text)):
        raise InputError(
            f'The requirement cannot be read: "{unread[0].strip()[:40]}" is no time in hours or years. '
            'Write it like "L80B10 50,000 h".'
        )
    return None


@checked_fields
@dataclass(frozen=True, eq=False)
class Offer:
    """One bidder's product. Its evidence is its own, and judges no other. `price` is in any one currency.

    >>> from dst.readers.claims import load_sheet
    >>> Offer(load_sheet("examples/data/simulated_sheet_a.pdf"), price=120).name
    'Simulated batten A'
    """

    sheet: Sheet
    name: str = ""  #: the sheet's own when empty
    evidence: Evidence = field(default_factory=Evidence)
    report: ReportIdentity | None = None  #: of `evidence.lm80`
    price: float | None = None  #: of one luminaire, installed
    dirt_factor: float | None = None  #: the maker's LMF at the cleaning interval, in place of any table

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", self.name.strip()[:120] or self.sheet.name)
        if self.price is not None and not (math.isfinite(self.price) and 0 <= self.price <= 1e9):
            raise InputError(f"The price of {self.name} must be from 0 to 1,000,000,000.")
        MaintenancePlan(dirt_factor=self.dirt_factor)

    def with_driver(self, sheet: Sheet) -> "Offer":
        """The offer with the rating on its driver's own data sheet."""
        if sheet.driver is None:
            raise InputError(f"{sheet.file} states no driver life or failure rate. Enter the driver's figures by hand.")
        driver = replace(sheet.driver, where=f"{sheet.file}, {sheet.driver.where}")
        return replace(self, sheet=replace(self.sheet, driver=driver))
