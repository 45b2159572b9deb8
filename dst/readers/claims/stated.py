"""What a maker states: a life, a driver's rating, and the rest of a product's file, each with where it was found."""

import math
from dataclasses import dataclass, field, fields, replace
from typing import Any, Generic, Literal, TypeVar

from dst import wording
from dst.errors import InputError
from dst.models.timeline import HORIZON_H

T = TypeVar("T")
Scope = Literal["", "led", "luminaire"]
#: CIE 97's four kinds of room, cleanest first.
ROOMS = ("very-clean", "clean", "normal", "dirty")
ENTERED = "entered by the user"
EXAMPLE_CLAIM = 'such as "L80B10 50,000 h"'
_MEDIAN_PCT = 50.0


def _check_hours(name: str, hours: float | None, most_h: float = 10 * HORIZON_H) -> None:
    if hours is not None and not 1 <= hours <= most_h:
        raise InputError(f"{name} must be from 1 to {most_h:,.0f} h, not {hours:,g} h. Check the figure.")


def _check_temperatures(owner: str, *degrees: float | None) -> None:
    if any(t is not None and not math.isfinite(t) for t in degrees):
        raise InputError(f"The {owner}'s temperature must be an ordinary number.")


def _temperatures(**places: float | None) -> str:
    return ", ".join(f"{degrees:g} °C {place}" for place, degrees in places.items() if degrees is not None)


@dataclass(frozen=True, repr=False)
class Claim:
    """After `hours`, at most `b_pct` % of units give less than `lumen_pct` % of their initial lumens.

    What the text did not state is None, except that a level with no B means B50. Impossible values raise InputError.

    >>> Claim(80, 10, 50_000, ambient_c=25)
    <Claim L80B10 at 50,000 h (25 °C ambient)>
    """

    lumen_pct: float | None = None
    b_pct: float | None = None
    hours: float | None = None
    c_pct: float | None = None  #: the share that fails abruptly
    f_pct: float | None = None  #: the share that fails either way
    test_h: float | None = None  #: the length of the test behind it, where the text gives one
    ambient_c: float | None = None
    case_c: float | None = None
    junction_c: float | None = None
    text: str = field(default="", compare=False)  #: the words that it was read from
    photon: bool = False  #: about photon flux, as horticultural luminaires state it: Q90
    calculated: bool = field(default=False, compare=False)  #: the maker calls it calculated, so it may not be quoted
    scope: Scope = field(default="", compare=False)  #: what the words say that it is about
    where: str = field(default="", compare=False)  #: its page, or its element of the file

    def __post_init__(self) -> None:
        if self.lumen_pct is not None and not 0 < self.lumen_pct < 100:
            raise InputError(
                f"L{self.lumen_pct:02g} is not a level that can be checked: the number after L is the share of light "
                f"left, above 0 and below 100. Ask the maker for a claim {EXAMPLE_CLAIM}."
            )
        for letter, share in (("B", self.b_pct), ("F", self.f_pct), ("C", self.c_pct)):
            if share is not None and not (0 < share < 100 or (share == 0 and letter == "C")):
                raise InputError(
                    f"{letter}{share:g} cannot be checked: the number after {letter} is the share of units that "
                    f"fail, above 0 and below 100. Ask the maker for a claim {EXAMPLE_CLAIM}."
                )
        _check_hours("A life", self.hours)
        _check_hours("A test", self.test_h)
        _check_temperatures("claim", self.ambient_c, self.case_c, self.junction_c)
        if self.lumen_pct is not None and self.b_pct is None:  # F counts dim units too, so it bounds B
            object.__setattr__(self, "b_pct", self.f_pct or _MEDIAN_PCT)

    def __repr__(self) -> str:
        return f"<Claim {self.label}>"

    @property
    def whole(self) -> bool:
        """Whether it has both a level and hours, without which it cannot be judged."""
        return self.lumen_pct is not None and self.hours is not None

    @property
    def has_temperature(self) -> bool:
        """Whether it names the temperature at which it holds."""
        return any(degrees is not None for degrees in (self.ambient_c, self.case_c, self.junction_c))

    def at_temperature(self, place: str, degrees: float) -> "Claim":
        """The same claim at `degrees` °C of the `place`: ambient, case or junction."""
        temperature: dict[str, Any] = {f"{place}_c": degrees}
        return replace(self, **temperature)

    def disagrees_with(self, other: "Claim") -> bool:
        """Whether `other` promises less on the same basis, so that the two are hardly of one product.

        "L90 > 60,000 h" beside "L70 > 60,000 h" is no disagreement, but 95 % beside 91 % at the same hours is.
        """
        basis = ("ambient_c", "case_c", "junction_c", "photon", "calculated")
        if any(getattr(self, name) != getattr(other, name) for name in basis) or (other.b_pct or 0) < (self.b_pct or 0):
            return False
        own_pct, other_pct = self.lumen_pct or 0, other.lumen_pct or 0
        if other.hours == self.hours:
            return other_pct < own_pct and other_pct % 10 != 0
        return other_pct <= own_pct and (other.hours or 0) < (self.hours or 0)

    @property
    def notation(self) -> str:
        """Such as 'L80B10C1', with 'L?' for a missing level."""
        shares = (("B", self.b_pct), ("C", self.c_pct), ("F", self.f_pct))
        level = ("Q" if self.photon else "L") + ("?" if self.lumen_pct is None else f"{self.lumen_pct:g}")
        return level + "".join(f"{letter}{share:g}" for letter, share in shares if share is not None)

    @property
    def label(self) -> str:
        """Such as 'L80B10 at 50,000 h (25 °C ambient)'."""
        where = _temperatures(ambient=self.ambient_c, case=self.case_c, junction=self.junction_c)
        remarks = ", ".join(filter(None, [where, "calculated" if self.calculated else ""]))
        hours = "?" if self.hours is None else f"{self.hours:,.0f}"
        return f"{self.notation} at {hours} h" + (f" ({remarks})" if remarks else "")


@dataclass(frozen=True, repr=False)
class DriverRating:
    """A driver's life with the share that has failed by then, its steady failure rate, or both.

    >>> DriverRating(hours=50_000, failed_pct=10, case_c=80)
    <DriverRating 50,000 h at 80 °C case, 10 % failed>
    """

    hours: float | None = None
    failed_pct: float | None = None
    case_c: float | None = None
    ambient_c: float | None = None
    failure_pct_per_kh: float | None = None  #: percent in 1,000 h; an MTBF is kept in this form
    text: str = field(default="", compare=False)
    where: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        if self.hours is None and self.failure_pct_per_kh is None:
            raise InputError("A driver's rating needs its life in hours, or its failure rate. Enter one of them.")
        _check_hours("The driver's life", self.hours)
        _check_temperatures("driver", self.case_c, self.ambient_c)
        for name, share in (("share of drivers failed", self.failed_pct), ("failure rate", self.failure_pct_per_kh)):
            if share is not None and not 0 < share < 100:
                raise InputError(f"The {name} must be above 0 and below 100 %, not {share:g}. Check the figure.")

    def __repr__(self) -> str:
        return f"<DriverRating {self.label}>"

    @property
    def label(self) -> str:
        """Such as '50,000 h at 80 °C case, 10 % failed'."""
        parts = []
        if self.hours is not None:
            where = _temperatures(case=self.case_c, ambient=self.ambient_c)
            parts.append(f"{self.hours:,.0f} h" + (f" at {where}" if where else ""))
            parts += [] if self.failed_pct is None else [f"{self.failed_pct:g} % failed"]
        if self.failure_pct_per_kh is not None:
            parts.append(
                f"{wording.significant(self.failure_pct_per_kh):.10f}".rstrip("0").rstrip(".") + " % per 1,000 h"
            )
        return ", ".join(parts)


@dataclass(frozen=True)
class Stated(Generic[T]):
    """One value, with the words that it came from and their place."""

    value: T
    text: str = ""
    where: str = ""


@dataclass(frozen=True, order=True)
class FactorRow:
    """The maker's lumen maintenance (LLMF) and survival (LSF) after some hours, as fractions."""

    hours: float
    llmf: float
    lsf: float | None = None

    def __post_init__(self) -> None:
        _check_hours("The hours of a maintenance factor", self.hours)
        if not (0.05 <= self.llmf <= 1 and (self.lsf is None or 0.05 <= self.lsf <= 1)):
            raise InputError(f"The maintenance factors at {self.hours:,.0f} h must be from 0.05 to 1.")


@dataclass(frozen=True, order=True)
class DirtRow:
    """The maker's dirt factor (LMF), `years` after cleaning, in one of `ROOMS`."""

    room: str
    years: float
    lmf: float

    def __post_init__(self) -> None:
        if self.room not in ROOMS or not 0 < self.years <= 50 or not 0.05 <= self.lmf <= 1:
            raise InputError(
                f"A dirt factor needs a room ({', '.join(ROOMS)}), up to 50 years, and a value from 0.05 to 1."
            )


@dataclass(frozen=True, repr=False)
class Sheet:
    """All that one file or pasted text states about a product. What it does not state is None or empty."""

    file: str
    kind: Literal["luminaire", "driver"] = "luminaire"
    maker: Stated[str] | None = None
    model: Stated[str] | None = None
    claims: tuple[Claim, ...] = ()
    driver: DriverRating | None = None
    warranty_years: Stated[float] | None = None
    flux_lm: Stated[float] | None = None
    power_w: Stated[float] | None = None
    constant_light: Stated[bool] | None = None
    factors: Stated[tuple[FactorRow, ...]] | None = None
    dirt: Stated[tuple[DirtRow, ...]] | None = None
    several_outputs: bool = False  #: the file covers a range, and the lumens and watts are of its first version
    notes: tuple[str, ...] = ()  #: what was left out, and what to check

    def __post_init__(self) -> None:
        limits = (("lumens", self.flux_lm, 1e7), ("watts", self.power_w, 1e5), ("warranty", self.warranty_years, 100))
        for name, stated, most in limits:
            if stated is not None and not most / 1e7 <= stated.value <= most:
                raise InputError(f"The {name} must be above 0 and at most {most:,.0f}, not {stated.value:g}.")

    def __repr__(self) -> str:
        return f"<Sheet {self.name}: {'; '.join(claim.label for claim in self.claims[:3]) or 'no claim'}>"

    @property
    def name(self) -> str:
        """The maker and the model, with the file's name in place of a model that is not stated."""
        model = self.model.value if self.model else self.file.rsplit(".", 1)[0] or self.file
        maker = self.maker.value if self.maker else ""
        return model if maker.lower().split(" ")[0] in model.lower() else f"{maker} {model}"

    @property
    def questions(self) -> tuple[str, ...]:
        """Those of the notes that ask the user about a life which the reader could not settle."""
        return tuple(note for note in self.notes if "? " in note)

    def values(self) -> dict[str, Any]:
        """The fields that are `Stated`, by name."""
        return {f.name: value for f in fields(self) if isinstance(value := getattr(self, f.name), Stated)}
