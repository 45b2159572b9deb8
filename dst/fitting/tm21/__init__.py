"""TM-21 (2011 and 2021) for LM-80 data, and TM-28's direct method for LM-84 data.

This follows the published method and is not a certified calculator.

    run = run_tm21(data)
    run.conditions[0].life(70).reported
    in_situ(run, case_c=70).life(90).calculated_h
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dst.fitting.tm21.condition import ConditionResult, fit_condition
from dst.fitting.tm21.life import LEVELS_PCT, Curve, Life
from dst.fitting.tm21.operating import InSitu, Level, in_situ
from dst.fitting.tm21.per_unit import UnitLife, UnitSpread, unit_spread
from dst.fitting.tm21.rules import DISCLAIMER, METHODS, Method, cap_h, required_test_h, unconfirmed_rules
from dst.fitting.tm21.run import Tm21Run, run_tm21

if TYPE_CHECKING:
    from dst.fitting.tm21.design import apply_to_design, design_changes, to_design_led

__all__ = [
    "DISCLAIMER",
    "LEVELS_PCT",
    "METHODS",
    "ConditionResult",
    "Curve",
    "InSitu",
    "Level",
    "Life",
    "Method",
    "Tm21Run",
    "UnitLife",
    "UnitSpread",
    "apply_to_design",
    "cap_h",
    "design_changes",
    "fit_condition",
    "in_situ",
    "required_test_h",
    "run_tm21",
    "to_design_led",
    "unconfirmed_rules",
    "unit_spread",
]


def __getattr__(name: str) -> Any:
    """The design's schema is slow to load, and a plain TM-21 run does without it."""
    if name in ("apply_to_design", "design_changes", "to_design_led"):
        return getattr(import_module("dst.fitting.tm21.design"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
