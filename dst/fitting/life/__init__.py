"""Weibull fits of life tests and field returns, with or without stress."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dst.fitting.life.accelerated import MODELS
from dst.fitting.life.fit import check_settings, fit_life
from dst.fitting.life.likelihood import SHAPE_RANGE
from dst.fitting.life.result import Bounded, GroupFit, LifeFit
from dst.fitting.life.survival import KaplanMeier, kaplan_meier
from dst.measurements.life import LifeData, Stress

if TYPE_CHECKING:
    from dst.fitting.life.design import with_life_fit

__all__ = [
    "MODELS",
    "SHAPE_RANGE",
    "Bounded",
    "GroupFit",
    "KaplanMeier",
    "LifeData",
    "LifeFit",
    "Stress",
    "check_settings",
    "fit_life",
    "kaplan_meier",
    "with_life_fit",
]


def __getattr__(name: str) -> Any:
    """The design's schema is slow to load, and a plain life fit does without it."""
    if name == "with_life_fit":
        return import_module("dst.fitting.life.design").with_life_fit
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
