"""Luminaire DST: how an LED luminaire's light, color and survival change with age.

Units are hours, °C and mA, and flux and shares are fractions. Bad input raises `InputError`.

>>> import dst
>>> dst.project(dst.example_designs()["street-light"]).basis["L80B10"]
'quoted'

The names in `__all__` are the public face; docs/scripting.md says what else is. They load on first use, so that a
command pays only for what it runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dst import moved
from dst.version import __version__

if TYPE_CHECKING:
    from dst.decisions.claims import check_claims
    from dst.decisions.climate import climate
    from dst.decisions.compare import compare
    from dst.decisions.cost import Prices
    from dst.decisions.maintenance import MaintenancePlan, plan_maintenance
    from dst.decisions.search import Target, search
    from dst.decisions.sensitivity import sensitivity
    from dst.decisions.solve import solve
    from dst.decisions.tender import Offer, Requirement, judge_tender
    from dst.decisions.warranty import warranty
    from dst.design import Design, example_designs, load_catalog, load_design, save_design
    from dst.errors import InputError
    from dst.estimates import Curves, Estimate
    from dst.fitting.color import analyze_color
    from dst.fitting.forecast import fit_flux
    from dst.fitting.life import fit_life
    from dst.fitting.tm21 import in_situ, run_tm21
    from dst.measurements.life import LifeData
    from dst.measurements.lm80 import Condition, DataSet
    from dst.models.timeline import HORIZON_H
    from dst.population import simulate_population
    from dst.projection import Projection, project
    from dst.readers.claims import load_sheet, read_claims
    from dst.readers.life import load_life, read_life
    from dst.readers.lm80 import load_lm80, read_lm80
    from dst.readers.weather import read_epw
    from dst.report.documents import comparison_report, design_report
    from dst.report.export import save_report
    from dst.sweeps import Sweep, sweep

moved.install()

_HOMES = {
    "dst.decisions.claims": ("check_claims",),
    "dst.decisions.climate": ("climate",),
    "dst.decisions.compare": ("compare",),
    "dst.decisions.cost": ("Prices",),
    "dst.decisions.maintenance": ("MaintenancePlan", "plan_maintenance"),
    "dst.decisions.search": ("Target", "search"),
    "dst.decisions.sensitivity": ("sensitivity",),
    "dst.decisions.solve": ("solve",),
    "dst.decisions.tender": ("Offer", "Requirement", "judge_tender"),
    "dst.decisions.warranty": ("warranty",),
    "dst.design": ("Design", "example_designs", "load_catalog", "load_design", "save_design"),
    "dst.errors": ("InputError",),
    "dst.estimates": ("Curves", "Estimate"),
    "dst.fitting.color": ("analyze_color",),
    "dst.fitting.forecast": ("fit_flux",),
    "dst.fitting.life": ("fit_life",),
    "dst.fitting.tm21": ("in_situ", "run_tm21"),
    "dst.measurements.life": ("LifeData",),
    "dst.measurements.lm80": ("Condition", "DataSet"),
    "dst.models.timeline": ("HORIZON_H",),
    "dst.population": ("simulate_population",),
    "dst.projection": ("Projection", "project"),
    "dst.readers.claims": ("load_sheet", "read_claims"),
    "dst.readers.life": ("load_life", "read_life"),
    "dst.readers.lm80": ("load_lm80", "read_lm80"),
    "dst.readers.weather": ("read_epw",),
    "dst.report.documents": ("comparison_report", "design_report"),
    "dst.report.export": ("save_report",),
    "dst.sweeps": ("Sweep", "sweep"),
}

__all__ = [
    "HORIZON_H",
    "Condition",
    "Curves",
    "DataSet",
    "Design",
    "Estimate",
    "InputError",
    "LifeData",
    "MaintenancePlan",
    "Offer",
    "Prices",
    "Projection",
    "Requirement",
    "Sweep",
    "Target",
    "__version__",
    "analyze_color",
    "check_claims",
    "climate",
    "compare",
    "comparison_report",
    "design_report",
    "example_designs",
    "fit_flux",
    "fit_life",
    "in_situ",
    "judge_tender",
    "load_catalog",
    "load_design",
    "load_life",
    "load_lm80",
    "load_sheet",
    "plan_maintenance",
    "project",
    "read_claims",
    "read_epw",
    "read_life",
    "read_lm80",
    "run_tm21",
    "save_design",
    "save_report",
    "search",
    "sensitivity",
    "simulate_population",
    "solve",
    "sweep",
    "warranty",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'dst' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
