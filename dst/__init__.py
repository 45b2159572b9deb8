"""Luminaire DST: how an LED luminaire's light, color and survival change with age.

Names load on first use, so that a command pays only for what it runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dst import moved
from dst.version import __version__

if TYPE_CHECKING:
    from dst.design import Design, example_designs, load_design, save_design
    from dst.errors import InputError
    from dst.models.timeline import HORIZON_H
    from dst.population import simulate_population
    from dst.projection import Projection, project
    from dst.sweeps import Sweep, sweep

moved.install()

_HOMES = {
    "dst.design": ("Design", "example_designs", "load_design", "save_design"),
    "dst.errors": ("InputError",),
    "dst.models.timeline": ("HORIZON_H",),
    "dst.population": ("simulate_population",),
    "dst.projection": ("Projection", "project"),
    "dst.sweeps": ("Sweep", "sweep"),
}

__all__ = [
    "HORIZON_H",
    "Design",
    "InputError",
    "Projection",
    "Sweep",
    "__version__",
    "example_designs",
    "load_design",
    "project",
    "save_design",
    "simulate_population",
    "sweep",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'dst' has no attribute {name!r}")
