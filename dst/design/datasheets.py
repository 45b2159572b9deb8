"""Parts as their data sheets give them."""

from itertools import pairwise
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from dst.design.base import Celsius, Flag, Hours, Milliamps, Name, Number, Part, Whole


class Datasheet(Part):
    """One LED package at its rating. With it, `led.current_ma` is the package's current, a COB's too."""

    name: Name = "LED"
    rated_ma: Milliamps
    flux_lm: Annotated[Number, Field(ge=0.1, le=200_000)]
    forward_v: Annotated[Number, Field(ge=1.5, le=400)]
    rated_c: Annotated[Number, Field(ge=0, le=125)] = 25.0  #: the junction temperature of that rating
    rth_k_per_w: Annotated[Number, Field(ge=0, le=200)] | None = None  #: junction to case; None takes the catalog's
    parallel: Annotated[Whole, Field(ge=1, le=200)] = 1  #: strings of dies, for the generic regressions
    max_junction_c: Celsius | None = None
    max_ma: Milliamps | None = None
    assumed: Flag = False  #: a starting point of ours, not a real sheet


class Quoted(Part):
    """A TM-21 result as a sheet quotes it, such as L90 54,000 h at 105 °C and 150 mA per package."""

    case_c: Celsius
    current_ma: Milliamps | None = None
    lumen_pct: Annotated[Number, Field(ge=1, le=99.9)]
    hours: Hours
    test_h: Hours | None = None  #: the length of the LM-80 test
    more_than: Flag = False  #: the sheet says ">", so the hours are a lower bound


def _pairs(points: Any) -> Any:
    example = "such as [[70, 100000], [80, 50000]]"
    if not isinstance(points, list | tuple) or not all(isinstance(p, list | tuple) and len(p) == 2 for p in points):
        raise ValueError(f"must be pairs of case temperature and rated hours, {example}")
    if any(isinstance(first, int | float) and first > 1000 for first, _ in points):
        raise ValueError(f"has hours where a temperature belongs. Give the case temperature first, {example}")
    return points


def _falling(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    ordered = tuple(sorted(set(points)))
    for (cool_c, cool_h), (hot_c, hot_h) in pairwise(ordered):
        if cool_c == hot_c:
            raise ValueError(f"has two lives at {cool_c:g} °C. Keep one")
        if hot_h > cool_h:
            raise ValueError(
                f"gives a longer life at {hot_c:g} °C ({hot_h:,.0f} h) than at {cool_c:g} °C ({cool_h:,.0f} h). "
                "A driver's life falls as it gets hotter: check that each life stands beside its own temperature"
            )
    return ordered


#: Pairs of case temperature and rated hours, in any order; kept coolest first.
LifeCurve = Annotated[
    tuple[tuple[Celsius, Hours], ...],
    Field(min_length=1, max_length=50),
    BeforeValidator(_pairs),
    AfterValidator(_falling),
]
