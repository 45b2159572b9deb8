"""Keeps released import paths working after their code has moved.

Each TOML table in `dst/compat/` has lines of two kinds:

    "dst.old_module" = ["dst.new.home", "dst.compat.subject"]   # a module that is gone: its names, looked up in order
    "dst.module:old_name" = "dst.new.home:new_name"             # one name

A module that still exists, but has lost a released name, ends with `__getattr__ = moved.names_of(__name__)`.
"""

import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any


@cache
def _table() -> dict[str, Any]:
    import tomllib

    table: dict[str, Any] = {}
    for path in sorted(Path(__file__).with_name("compat").glob("*.toml")):
        table |= tomllib.loads(path.read_text(encoding="utf-8"))
    return table


def names_of(old_module: str) -> Callable[[str], Any]:
    """A module-level `__getattr__` that finds the released names of `old_module` in their present homes."""

    def find(name: str) -> Any:
        if not name.startswith("_"):
            if renamed := _table().get(f"{old_module}:{name}"):
                home, new_name = renamed.split(":")
                return getattr(import_module(home), new_name)
            for home in _table().get(old_module, ()):
                if hasattr(import_module(home), name):
                    return getattr(import_module(home), name)
        raise AttributeError(f"module {old_module!r} has no attribute {name!r}")

    return find


class _OldPaths:
    """The import system asks this last, so only for a module that has no file."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        is_old = name.startswith("dst.") and name in _table()
        return ModuleSpec(name, self) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = names_of(module.__name__)


def install() -> None:
    """Let `import` find the old paths."""
    sys.meta_path.append(_OldPaths())
