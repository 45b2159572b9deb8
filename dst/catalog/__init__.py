"""The catalog's schema and loader.

Every TOML file in `catalog/` adds to one tree. A table with a `value` is a constant, and its dotted path is its key,
such as `package.cob.beta1`. A table with `fields` is a family: each of its entries must give every field, and takes
the field's label, unit and limits. `basis`, `source` and `where` pass from a table down to its constants.
"""

from __future__ import annotations

import csv
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from dst import assets
from dst.arrays import Array

if TYPE_CHECKING:
    from dst.catalog.constant import Constant

_INHERITED = ("basis", "source", "where")
_DESIGN_GROUPS = {
    *("package", "led", "physics", "optics", "geometry", "lens", "reflector", "spectrum"),
    *("color", "color_kinetics", "color_direction", "color_mode", "driver", "driver_class", "capacitor"),
}


@dataclass
class Catalog:
    """All the constants, and the words that go with them."""

    constants: dict[str, Constant] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)  #: citations by id
    texts: dict[str, dict[str, Any]] = field(default_factory=dict)  #: each table's label and other plain entries
    families: dict[str, list[str]] = field(default_factory=dict)  #: the ids in each family

    def labels(self, family: str) -> dict[str, str]:
        """The entries of a family, as id to label."""
        return {entry: self.texts[f"{family}.{entry}"]["label"] for entry in self.families[family]}

    def citation(self, constant: Constant) -> str:
        """The constant's publication, with the place in it."""
        return ", ".join(filter(None, (self.sources[constant.source], constant.where)))

    def add(self, document: dict[str, Any]) -> None:
        """Check one parsed TOML file and take in its contents."""
        self.sources.update(document.get("sources", {}))
        for name, table in document.items():
            if name != "sources":
                self._add_table(name, table, {}, {})

    def _add_table(self, path: str, table: dict[str, Any], inherited: dict[str, str], fields: dict[str, Any]) -> None:
        from dst.catalog.constant import Constant

        if path in self.texts:
            raise ValueError(f"{path} is in the catalog twice")
        inherited = inherited | {name: table[name] for name in _INHERITED if name in table}
        self.texts[path] = inherited | {name: item for name, item in table.items() if not isinstance(item, dict)}
        children = {name: item for name, item in table.items() if isinstance(item, dict) and name != "fields"}
        if fields and set(fields) != set(children):
            raise ValueError(f"{path} must give exactly its family's fields; see {sorted(set(fields) ^ set(children))}")
        if "fields" in table:
            self.families[path] = list(children)
        for name, child in children.items():
            key = f"{path}.{name}"
            if "value" in child:
                record = {"key": key, "group": table["label"], **inherited, **fields.get(name, {}), **child}
                if record.get("basis") == "assumed" and "source" not in child:
                    record |= {"source": "ours", "where": ""}
                self.constants[key] = Constant(**record)
            else:
                self._add_table(key, child, inherited, table.get("fields", {}))


@cache
def builtin() -> Catalog:
    """The catalog that ships with the product. Treat it as read-only."""
    catalog = Catalog()
    for path in sorted(assets.CATALOG.glob("*.toml")):
        catalog.add(tomllib.loads(path.read_text(encoding="utf-8")))
    for constant in catalog.constants.values():
        if constant.source not in catalog.sources:
            raise ValueError(f"{constant.key} cites {constant.source}, which is not under [sources]")
    return catalog


def value(key: str) -> float:
    """The built-in value of one constant."""
    if not builtin.cache_info().currsize and "value" in (entry := as_written(key)):
        return float(entry["value"])
    return builtin().constants[key].value


def as_written(key: str) -> dict[str, Any]:
    """One table as its file has it, or nothing. A short command need not load pydantic and check the whole catalog."""
    group, *path = key.split(".")
    entry = _unchecked(group)
    for name in path:
        entry = entry.get(name, {})
    return entry


@cache
def _unchecked(group: str) -> dict[str, Any]:
    """A top-level table as the first file that has it gives it."""
    for path in sorted(assets.CATALOG.glob("*.toml")):
        text = path.read_text(encoding="utf-8")
        if f"[{group}]" in text:
            return tomllib.loads(text).get(group, {})
    return {}


def design_keys() -> list[str]:
    """The constants of the design's model, which a design may override. The others are rules of standards and fits."""
    return [key for key in builtin().constants if key.split(".")[0] in _DESIGN_GROUPS]


@cache
def table(name: str) -> dict[str, Array]:
    """The read-only columns of a CSV file in the catalog. Its `#` lines give the source."""
    lines = (assets.CATALOG / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    header, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    columns = np.array(rows, dtype=float).T.copy()
    columns.flags.writeable = False
    return dict(zip(header, columns, strict=True))


class Constants:
    """The catalog as one calculation sees it: overrides first, and a record of every constant that it read.

    An override may be an array, which makes the calculation a sweep over that constant.
    """

    def __init__(self, overrides: Mapping[str, Any] | None = None) -> None:
        self.overrides = dict(overrides or {})
        self.used: dict[str, Constant] = {}

    def __getitem__(self, key: str) -> Any:
        constant = self.used[key] = builtin().constants[key]
        return self.overrides.get(key, constant.value)

    def assumed(self) -> tuple[Constant, ...]:
        """The assumed constants read so far that no override replaced."""
        return tuple(c for key, c in self.used.items() if c.basis == "assumed" and key not in self.overrides)


def __getattr__(name: str) -> Any:
    if name == "Constant":
        from dst.catalog.constant import Constant

        return Constant
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
