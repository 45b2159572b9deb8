"""The frozen, validated design, its parts, and its saved forms."""

from dst.design.company import CompanyCatalog, dumps_catalog, load_catalog, loads_catalog
from dst.design.datasheets import Datasheet, Quoted
from dst.design.measured import (
    ColorCondition,
    ColorTerm,
    DriverTest,
    FittedCondition,
    MeasuredColor,
    MeasuredLed,
    MeasuredMaterial,
    PowerDrift,
    Spectrum,
)
from dst.design.operation import Control, InSituTest, Step, Thermal
from dst.design.schema import Capacitor, Design, Driver, Led, Limits, Optics, Site
from dst.design.storage import (
    dumps_design,
    dumps_designs,
    example_designs,
    from_token,
    load_design,
    load_designs,
    loads_design,
    loads_designs,
    save_design,
    to_token,
)

__all__ = [
    "Capacitor",
    "ColorCondition",
    "ColorTerm",
    "CompanyCatalog",
    "Control",
    "Datasheet",
    "Design",
    "Driver",
    "DriverTest",
    "FittedCondition",
    "InSituTest",
    "Led",
    "Limits",
    "MeasuredColor",
    "MeasuredLed",
    "MeasuredMaterial",
    "Optics",
    "PowerDrift",
    "Quoted",
    "Site",
    "Spectrum",
    "Step",
    "Thermal",
    "dumps_catalog",
    "dumps_design",
    "dumps_designs",
    "example_designs",
    "from_token",
    "load_catalog",
    "load_design",
    "load_designs",
    "loads_catalog",
    "loads_design",
    "loads_designs",
    "save_design",
    "to_token",
]
