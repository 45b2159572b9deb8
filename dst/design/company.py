"""A company's own LEDs, materials, geometries and drivers, kept in one file.

Picking an entry copies it into the design, which therefore never depends on the catalog.
"""

from functools import cache
from pathlib import Path
from typing import Annotated, Any, Self

import tomli_w
from pydantic import Field, model_validator

from dst import catalog
from dst.arguments import checked
from dst.design.base import UNLESS_EMPTY, Exponent, Name, Part, Whole
from dst.design.currents import scaled_currents
from dst.design.datasheets import Datasheet, Quoted
from dst.design.decoding import load_saved, parse_toml
from dst.design.measured import FittedCondition, MeasuredColor, MeasuredLed, MeasuredMaterial, Spectrum
from dst.design.schema import FORMAT, Design, Driver, Package
from dst.design.validation import validate
from dst.errors import InputError, suggest

_MOST = Field(max_length=500)
#: For each part that can be picked: the catalog's list, and the key of a design file that may name an entry of it.
PICKS = {
    "led": ("leds", "led.package"),
    "lens": ("materials", "optics.lens"),
    "reflector": ("materials", "optics.reflector"),
    "geometry": ("geometries", "optics.geometry"),
    "driver": ("drivers", "driver.model"),
}


class LedEntry(Part):
    """An LED: its package type and whatever its data sheet and its tests give."""

    name: Name
    package: Package
    datasheet: Datasheet | None = None
    quoted: Annotated[tuple[Quoted, ...], Field(max_length=60), UNLESS_EMPTY] = ()
    measured: MeasuredLed | None = None
    measured_color: MeasuredColor | None = None
    spectrum: Spectrum | None = None


class GeometryEntry(Part):
    """A cavity's exponents."""

    name: Name
    lens_exponent: Exponent
    reflector_exponent: Exponent


class DriverEntry(Driver):
    """A driver. Its temperature belongs to the luminaire, so the design keeps its own."""

    name: Name


Entry = LedEntry | MeasuredMaterial | GeometryEntry | DriverEntry


class CompanyCatalog(Part):
    """Named parts. `with_part` adds one from a design, and `changes` puts one into a design."""

    format: Whole = FORMAT
    name: Name = "Company catalog"
    leds: Annotated[tuple[LedEntry, ...], _MOST] = ()
    materials: Annotated[tuple[MeasuredMaterial, ...], _MOST] = ()
    geometries: Annotated[tuple[GeometryEntry, ...], _MOST] = ()
    drivers: Annotated[tuple[DriverEntry, ...], _MOST] = ()

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        for kind, _ in PICKS.values():
            names = [entry.name for entry in getattr(self, kind)]
            if "" in names or len(set(names)) < len(names):
                raise ValueError(f"needs a name of its own for each of its {kind}")
        return self

    def entries(self, part: str) -> dict[str, Entry]:
        """What can be picked as a design's `led`, `lens`, `reflector`, `geometry` or `driver`, by name."""
        return {entry.name: entry for entry in getattr(self, PICKS[part][0])}

    def changes(self, part: str, name: str) -> dict[str, Any]:
        """What to pass to `Design.changed` to make the entry `name` the design's `part`."""
        entries = self.entries(part)
        if name not in entries:
            raise InputError(f'The company catalog has no {part} named "{name}". {suggest(name, entries)}')
        given = entries[name].model_dump(mode="json", exclude_none=True)
        if part == "led":
            return {f"led.{key}": given.get(key) for key in LedEntry.model_fields if key != "name"}
        if part == "driver":
            return {f"driver.{key}": given.get(key) for key in Driver.model_fields if key != "case_c"}
        if part == "geometry":
            exponents = {f"optics.{key}": given[key] for key in ("lens_exponent", "reflector_exponent")}
            return {"optics.geometry": None, "optics.cavity_name": given["name"], **exponents}
        return {f"optics.{part}": None, f"optics.measured_{part}": given}

    def apply_to(self, design: Design, part: str, name: str) -> Design:
        """`design` with the entry `name` as its `part`. Another LED is driven at the same current per package."""
        changed = design.changed(self.changes(part, name))
        return changed.changed(scaled_currents(changed, design.strings / changed.strings))

    def with_part(self, design: Design, part: str, name: str) -> "CompanyCatalog":
        """A copy that holds the design's `part` as `name`, in place of any entry of that name."""
        entry = own_parts(design).get(part)
        if entry is None:
            raise InputError(f"The design has no {part} of its own to save.")
        kind = PICKS[part][0]
        data = self.without(part, name.strip()).model_dump(mode="json", exclude_none=True)
        data[kind].append(entry | {"name": name})
        return validate(CompanyCatalog, data, "company catalog")

    def without(self, part: str, name: str) -> "CompanyCatalog":
        """A copy without that entry."""
        return self.model_copy(update={PICKS[part][0]: tuple(e for e in self.entries(part).values() if e.name != name)})

    def merged(self, other: "CompanyCatalog") -> "CompanyCatalog":
        """`other`, with those of this catalog's entries whose names it lacks."""
        lists = {kind: tuple((self.entries(part) | other.entries(part)).values()) for part, (kind, _) in PICKS.items()}
        return validate(CompanyCatalog, {"name": other.name, **lists}, "company catalog")


def own_parts(design: Design) -> dict[str, dict[str, Any]]:
    """The design's parts that are not built-in entries, each as a catalog entry under a suggested name."""
    data = design.to_dict()
    led, optics, driver = data["led"], data.get("optics", {}), data.get("driver")
    parts: dict[str, dict[str, Any]] = {}
    own = {key: led[key] for key in ("measured", "datasheet", "measured_color", "spectrum", "quoted") if key in led}
    if own:
        names = [table["name"] for key, table in own.items() if key != "quoted"]
        parts["led"] = {"name": names[0] if names else f"{design.name} LED"[:120], "package": led["package"], **own}
    parts |= {part: optics[f"measured_{part}"] for part in ("lens", "reflector") if f"measured_{part}" in optics}
    exponents = {key: optics.get(key) for key in ("lens_exponent", "reflector_exponent")}
    if None not in exponents.values():
        parts["geometry"] = {"name": optics.get("cavity_name", f"{design.name} cavity"[:120]), **exponents}
    if driver and "model" not in driver:
        name = driver.get("measured", {}).get("name", f"{design.name} driver"[:120])
        parts["driver"] = {"name": name} | {key: item for key, item in driver.items() if key != "case_c"}
    return parts


@cache
def fixed_rate_sources() -> CompanyCatalog:
    """The whole products that RTI measured, as LED entries named by their catalog ids."""
    entries = []
    for entry, label in catalog.builtin().labels("fixed_rate").items():
        key = f"fixed_rate.{entry}"
        test_h = catalog.value(f"{key}.test_h")
        condition = FittedCondition(alpha_per_h=catalog.value(f"{key}.alpha_per_h"), test_h=test_h, cap_h=test_h)
        caveats = (catalog.builtin().texts[key]["conditions"],)
        measured = MeasuredLed(
            name=label, method="published", scope="product", conditions=(condition,), caveats=caveats
        )
        entries.append(LedEntry(name=entry, package="mid-power-gen2", measured=measured))  # the package goes unused
    return CompanyCatalog(name="Measured by RTI", leds=tuple(entries))


def with_entries(document: dict[str, Any], company: CompanyCatalog | None) -> dict[str, Any]:
    """A parsed design file, with each company or fixed-rate entry that it names written out."""
    document = {key: dict(item) if isinstance(item, dict) else item for key, item in document.items()}
    for part, (_, path) in PICKS.items():
        section, key = path.split(".")
        table = document.get(section)
        if not isinstance(table, dict) or not isinstance(name := table.get(key), str):
            continue
        fixed = part == "led" and name in catalog.builtin().families["fixed_rate"]
        source = fixed_rate_sources() if fixed else company
        if source and name in source.entries(part):
            del table[key]
            # What the file itself gives stands.
            written = {p.split(".")[1]: item for p, item in source.changes(part, name).items() if item is not None}
            document[section] = written | table
    return document


def loads_catalog(data: bytes | str) -> CompanyCatalog:
    """The company catalog in a file's contents."""
    return validate(CompanyCatalog, parse_toml(data, "company catalog"), "company catalog", FORMAT)


@checked
def load_catalog(path: str | Path) -> CompanyCatalog:
    """The company catalog in the file at `path`. Its layout is in docs/saving-and-hosting.md.

    >>> _ = Path("ours.toml").write_text("[[drivers]]\\nname = '40 W'\\nrated_life_h = 70000")
    >>> list(load_catalog("ours.toml").entries("driver"))
    ['40 W']
    """
    return load_saved(path, loads_catalog)


def dumps_catalog(company: CompanyCatalog) -> str:
    """The text of the catalog's file."""
    return tomli_w.dumps(
        {key: item for key, item in company.model_dump(mode="json", exclude_none=True).items() if item}
    )
