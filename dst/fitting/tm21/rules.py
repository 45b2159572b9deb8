"""What each standard asks of a test, and how long a life it lets that test support."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from dst import catalog, wording
from dst.arrays import Array
from dst.errors import InputError, suggest

Method = Literal["tm21-2021", "tm21-2011", "tm28"]
#: The name of each method's standard.
METHODS: dict[Method, str] = {"tm21-2021": "TM-21-21", "tm21-2011": "TM-21-11", "tm28": "TM-28"}
DISCLAIMER = "This follows the published method; it is not a certified calculator."


def check_method(method: str) -> None:
    """Refuse a method that is not one of `METHODS`."""
    if method not in METHODS:
        raise InputError(f'There is no method "{method[:40]}". {suggest(method, METHODS)}')


def cap_h(test_h: float, units: int | None, method: Method = "tm21-2021") -> float | None:
    """The longest reportable life. None when the test is too short, or its units too few or unknown."""
    multiple = cap_multiple(units, method)
    return None if multiple is None or test_h < _shortest_h() else multiple * test_h


def required_test_h(life_h: float, units: int | None = None, method: Method = "tm21-2021") -> float | None:
    """The shortest test that can support `life_h`, with `units` or else a full sample. None for too few units."""
    multiple = _caps(method)[0][1] if units is None else cap_multiple(units, method)
    return None if multiple is None else max(math.ceil(life_h / multiple), catalog.value("tm21.shortest_test_h"))


def cap_multiple(units: int | None, method: Method) -> float | None:
    """The cap as a multiple of the test length."""
    return next((multiple for fewest, multiple in _caps(method) if units is not None and units >= fewest), None)


def rounded_h(life_h: float, method: Method) -> float:
    """A life as the standard rounds it."""
    if method == "tm21-2021":
        step_h = catalog.value("tm21.rounding_h")
        return step_h * math.floor(life_h / step_h + 0.5)
    return float(round(wording.significant(life_h, int(catalog.value("tm21.significant_figures")))))


def window_start(hours: Array, method: Method) -> int:
    """The index of the first reading in the fit. A test too short for the rule still gets its last two readings."""
    tolerance_h = catalog.value("tm21.time_tolerance_h")
    slack_h = 0.0 if method == "tm21-2021" else tolerance_h
    wanted = np.searchsorted(hours, _window_opens_h(hours[-1], method) + slack_h, side="right") - 1
    earliest = np.searchsorted(hours, catalog.value("tm21.first_reading_h") - tolerance_h)
    return min(max(int(wanted), int(earliest)), len(hours) - 2)


def problems(hours: Array, units: int | None, method: Method) -> Iterator[str]:
    """Each way in which a test falls short of the standard, as a clause."""
    name, fewest = METHODS[method], _caps(method)[-1][0]
    if units is None:
        yield "the number of units is not stated, and the cap depends on it"
    elif units < fewest:
        yield f"{name} needs at least {fewest} units to finish the test, and this has {units}"
    if hours[-1] < _shortest_h():
        yield f"the test ran {hours[-1]:,.0f} h, and {name} needs {catalog.value('tm21.shortest_test_h'):,.0f} h"
        return
    used_h, longest_h = hours[window_start(hours, method) :], catalog.value("tm21.longest_gap_h")
    first_h = catalog.value("tm21.first_reading_h")
    opens_h = max(_window_opens_h(hours[-1], method), first_h)
    if used_h[0] < first_h - catalog.value("tm21.time_tolerance_h"):
        yield f"there is only one reading from {first_h:,.0f} h on"
    elif used_h[0] - opens_h > first_h / 2:
        yield f"the fit should start at {opens_h:,.0f} h, and the first usable reading is at {used_h[0]:,.0f} h"
    elif method == "tm21-2021" and (gap_h := np.diff(used_h).max()) > longest_h:
        yield f"readings are up to {gap_h:,.0f} h apart, and {name} allows {longest_h:,.0f} h"


def unconfirmed_rules(method: Method) -> tuple[str, ...]:
    """The rules of `method` that we know only from summaries which we could not check against the standard."""
    names = {
        "tm21-2021": (),
        "tm21-2011": ("flat", "negative_rate", "current", "rounding"),
        "tm28": ("caps", "flat", "negative_rate", "current", "rounding"),
    }
    return tuple(catalog.as_written("tm21.unconfirmed")[name] for name in names[method])


def _shortest_h() -> float:
    return catalog.value("tm21.shortest_test_h") - catalog.value("tm21.time_tolerance_h")


def _window_opens_h(test_h: float, method: Method) -> float:
    slack_h = catalog.value("tm21.time_tolerance_h") if method == "tm21-2021" else 0.0
    is_long = test_h > catalog.value("tm21.long_test_h") + slack_h
    return test_h / 2 if is_long else test_h - catalog.value("tm21.window_h")


def _caps(method: Method) -> list[tuple[int, float]]:
    """Pairs of the fewest units and the multiple that they earn, largest first."""
    check_method(method)
    family = "tm21.product_cap" if method == "tm28" else "tm21.cap"
    keys = [f"{family}.{entry}" for entry, cap in catalog.as_written(family).items() if _is_cap(entry, cap)]
    return sorted(((int(catalog.value(f"{k}.units")), catalog.value(f"{k}.multiple")) for k in keys), reverse=True)


def _is_cap(name: str, entry: object) -> bool:
    return isinstance(entry, dict) and name != "fields"
