"""The company catalog in use, which is part of the project."""

from dst.design import CompanyCatalog, dumps_catalog, loads_catalog
from dst.ui import kept

_initial = CompanyCatalog()


def start_with(company: CompanyCatalog) -> None:
    """Give every new project this catalog. It is frozen, so a project's changes stay its own."""
    global _initial
    _initial = company


def initial() -> CompanyCatalog:
    """The catalog that the server was started with."""
    return _initial


def current() -> CompanyCatalog:
    """This project's catalog."""
    return kept.parsed("catalog", loads_catalog) or _initial


def put(company: CompanyCatalog) -> None:
    """Replace this project's catalog. One that equals the server's follows it from then on."""
    kept.put("catalog", None if company == _initial else dumps_catalog(company))
