"""Weibull fits of life tests and field returns, with or without stress."""

from dst.fitting.life.accelerated import MODELS
from dst.fitting.life.design import with_life_fit
from dst.fitting.life.fit import check_settings, fit_life
from dst.fitting.life.likelihood import SHAPE_RANGE
from dst.fitting.life.result import Bounded, GroupFit, LifeFit
from dst.fitting.life.survival import KaplanMeier, kaplan_meier
from dst.measurements.life import LifeData, Stress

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
