"""A TM-21 curve, and the lives that may and may not be quoted from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from dst.arrays import Array, Values
from dst.errors import InputError
from dst.fitting.tm21.rules import Method, rounded_h
from dst.measurements.lm80 import label_of
from dst.models.flux_curves import exponential

if TYPE_CHECKING:
    import pandas as pd

LEVELS_PCT = (70, 80, 90)
NOT_REPORTABLE = "not reportable"


@dataclass(frozen=True)
class Life:
    """The time until the flux falls to `lumen_pct` of its first value."""

    lumen_pct: float
    calculated_h: float | None  #: None when the flux does not fall; never to be quoted in place of `reported`
    reported_h: float | None  #: rounded and capped; None when the data does not conform
    capped: bool  #: the life is longer than `reported_h`, which is the cap
    reached: bool  #: the readings fell this far, so the life was measured and not projected
    name: str  #: such as 'L70(6k)'

    @property
    def reported(self) -> str:
        """Such as 'L70(6k) > 36,000 h', or 'not reportable'."""
        if self.reported_h is None:
            return NOT_REPORTABLE
        return f"{self.name} {'>' if self.capped else '='} {self.reported_h:,.0f} h"


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """Flux = B·exp(-αt), with the test behind it."""

    method: Method
    case_c: float | None
    current_ma: float | None
    units: int | None  #: those that finished the test
    test_h: float
    alpha_per_h: float
    B: float
    cap_h: float | None  #: the longest reportable life; None when the test earns none
    problems: tuple[str, ...]  #: why the data does not conform, each a clause
    name: str = field(default="", kw_only=True)  #: of the product or group, where the data holds several

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.label}: {self.life(70).reported})"

    @property
    def conforms(self) -> bool:
        """Whether a life may be reported."""
        return not self.problems

    @property
    def evidence_h(self) -> float:
        """Where the evidence ends: the cap, or the end of a test that does not conform."""
        return self.cap_h if self.conforms and self.cap_h else self.test_h

    @property
    def label(self) -> str:
        """Such as '85 °C, 700 mA'."""
        return label_of(self.name, self.case_c, self.current_ma) or "the test condition"

    def flux(self, hours: Values) -> Array:
        """The curve at `hours`."""
        return exponential(hours, self.alpha_per_h, self.B)

    def life(self, lumen_pct: float = 70) -> Life:
        """Lp = ln(100·B/p)/α, or the time at which the readings reached p, with its reportable form.

        `lumen_pct` is p, in percent of the initial lumens (IES TM-21).

        >>> from dst.fitting.tm21 import run_tm21
        >>> from dst.readers.lm80 import load_lm80
        >>> run_tm21(load_lm80("examples/data/tm21_example_55c_85c.csv")).conditions[0].life(70).reported
        'L70(6k) > 36,000 h'
        """
        if not 0 < lumen_pct < 100:
            raise InputError(f"A lumen level must lie between 0 and 100 %, not {lumen_pct:g}.")
        calculated_h, reached = self._life_h(lumen_pct / 100)
        thousands = math.floor((calculated_h if reached and calculated_h else self.test_h) / 1000 + 0.5)
        reported_h, capped = None, False
        if self.cap_h is not None and self.conforms:
            life_h = math.inf if calculated_h is None else calculated_h
            reported_h, capped = rounded_h(min(life_h, self.cap_h), self.method), life_h > self.cap_h
        return Life(
            lumen_pct=lumen_pct,
            calculated_h=calculated_h,
            reported_h=reported_h,
            capped=capped,
            reached=reached,
            name=f"L{lumen_pct:g}({thousands}k)",
        )

    def to_frame(self) -> "pd.DataFrame":
        """This result as one row; see `Tm21Run.to_frame`."""
        return frame_of([self])

    def _life_h(self, level: float) -> tuple[float | None, bool]:
        """The time to `level`, and whether the test reached it."""
        if self.alpha_per_h <= 0:
            return None, False
        return max(math.log(self.B / level) / self.alpha_per_h, 0.0), False


def frame_of(curves: Sequence[Curve]) -> "pd.DataFrame":
    """A row for each curve: its test, its fit, and the calculated and the reported L70, L80 and L90 in hours."""
    import pandas as pd

    rows = []
    for curve in curves:
        fields = ("case_c", "current_ma", "units", "test_h", "alpha_per_h", "B", "cap_h", "conforms")
        row = {"group": curve.name or None} | {name: getattr(curve, name) for name in fields}
        for life in map(curve.life, LEVELS_PCT):
            row |= {
                f"L{life.lumen_pct}_{name}": getattr(life, name) for name in ("calculated_h", "reported_h", "capped")
            }
        rows.append(row)
    return pd.DataFrame(rows)
