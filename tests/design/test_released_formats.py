"""Files and links that users have saved must open whole in every later release. Never edit these samples."""

import tomllib

import pytest

from dst import load_design, project
from dst.design import dumps_catalog, dumps_designs, from_token, load_catalog, load_designs


def holds(whole, part):
    """Whether everything in `part` is in `whole`, which may have defaults besides."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], item) for key, item in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def saved(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "name", ["design-plain.toml", "design-measured.toml", "design-from-sheets.toml", "design-as-run.toml"]
)
def test_design_files(frozen, name):
    design = load_design(frozen / name)
    assert holds(design.to_dict(), saved(frozen / name))
    assert project(design).life_h["system_B50"] > 0


def test_share_link(frozen):
    assert from_token((frozen / "link.txt").read_text().strip()) == load_design(frozen / "design-measured.toml")


def test_set_of_designs(frozen):
    assert holds(tomllib.loads(dumps_designs(load_designs(frozen / "set.toml"))), saved(frozen / "set.toml"))


def test_company_catalog(frozen):
    assert holds(tomllib.loads(dumps_catalog(load_catalog(frozen / "catalog.toml"))), saved(frozen / "catalog.toml"))
