"""A clean design to type data sheets into, and what in it is still only a starting value."""

from functools import cache
from typing import Any

from dst import catalog
from dst.design import Design, example_designs
from dst.design.presets import led_forms

_FORM = "3030"


@cache
def blank() -> Design:
    """The least that can be projected. Its in-situ readings are made up, so it is marked as an example until they go."""
    led = led_forms()[_FORM]
    current_ma = led.datasheet.rated_ma
    return Design.from_dict(
        {
            "name": "New design",
            "example": True,
            "led": {"package": led.package, "datasheet": led.datasheet, "current_ma": current_ma, "count": 48},
            "thermal": {"ambient_c": 25, "in_situ": {"ambient_c": 25, "current_ma": current_ma, "led_case_c": 65}},
            "optics": {"lens": "pmma"},
            "driver": {"model": "standard"},
            "limits": {"count_color": False},
        }
    )


def has_made_up_test(design: Design) -> bool:
    """Whether the design was begun here, and still has the in-situ reading that it began with."""
    path = "thermal.in_situ.led_case_c"
    return _has_starting_values(design) and design.get(path) == blank().get(path)


def _has_starting_values(design: Design) -> bool:
    return design.example and design.name not in (example.name for example in example_designs().values())


def starting_rating() -> tuple[float, float]:
    """The case temperature and the life that a driver's data sheet starts with."""
    return catalog.value("driver_class.standard.rated_case_c"), catalog.value("driver_class.standard.rated_life_h")


def _has_made_up_driver(design: Design) -> bool:
    points = design.get("driver.life_curve") or (
        (design.get("driver.rated_case_c"), design.get("driver.rated_life_h")),
    )
    return _has_starting_values(design) and points == (starting_rating(),)


def with_own_driver(design: Design) -> dict[str, Any]:
    """The changes that go with the user's own rating of the driver."""
    return {"example": False} if _has_made_up_driver(design) and not has_made_up_test(design) else {}


def with_own_test(design: Design) -> dict[str, Any]:
    """The changes that go with the user's own LED case reading."""
    return {"example": False} if has_made_up_test(design) and not _has_made_up_driver(design) else {}


def still_to_type(design: Design) -> list[str]:
    """The sidebar's sections in which a design that was begun here still has starting values."""
    if not has_made_up_test(design) and design.name != blank().name:
        return []
    untouched = {
        "LED data sheet": design.get("led.datasheet.assumed"),
        "LED lumen maintenance": not (design.led.quoted or design.led.measured),
        "Temperatures": has_made_up_test(design),
        "Driver": design.get("driver.model") or _has_made_up_driver(design),
    }
    return [section for section, is_untouched in untouched.items() if is_untouched]
