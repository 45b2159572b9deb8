"""The project file: what goes in comes out, and a bad one gets a message."""

import datetime
import io
import json
import random
import tomllib
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dst import InputError, assets
from dst.ui import project_file
from dst.ui.project_file import Project, dumps_project, loads_project, pack
from tests.designs import TROFFER

KEYS = st.text(max_size=4) | st.sampled_from(["$file", "$dict", "$tuple", "$date"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text() | st.binary() | st.dates(),
    lambda inner: st.lists(inner, max_size=3) | st.tuples(inner, inner) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=6,
)
PROJECT = Project(
    design=TROFFER.changed({"name": "Mine"}),
    previous_design=TROFFER,
    kept={"upload/lm80": {"files": [["a.csv", b"hours,flux\n0,1\n"]]}},
    settings={"life-as-of": datetime.date(2024, 2, 29)},
)


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def edited(file=b"hours,flux\n0,1\n", **changes):
    packed = pack(PROJECT)
    text = json.dumps(json.loads(packed.text) | changes)
    return zipped({"project.json": text, **{f"files/{name}": file for name in packed.files}})


@given(st.dictionaries(KEYS, VALUES, max_size=3))
def test_any_kept_value_comes_back(kept):
    project = Project(design=TROFFER, kept=kept)
    assert loads_project(dumps_project(project)) == project


def test_a_file_that_is_used_twice_is_stored_once():
    assert len(pack(Project(design=TROFFER, kept={"a": b"same", "b": [b"same"]})).files) == 1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a project file"),
        (b'name = "A design"', "A design file opens on the Design page"),
        (zipped({"xl/workbook.xml": "<a/>"}), "not a project file"),
        (edited(kind="other"), "not a project file"),
        (edited(version=2), "format 2.*Update Luminaire DST"),
        (edited(version="one"), "damaged"),
        (edited(kept=[]), "damaged"),
        (edited(file=b"changed"), "damaged"),
        (edited(design={"led": {"curent_ma": 1}}), "led"),
        (zipped({"project.json": pack(PROJECT).text}), "damaged"),
        (zipped({"project.json": "[" * 100_000}), "damaged"),
        (dumps_project(PROJECT)[:-30], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_a_message(data, message):
    with pytest.raises(InputError, match=message):
        loads_project(data)


def test_a_damaged_byte_never_gives_another_project():
    whole, chance = dumps_project(PROJECT), random.Random(1)
    for _ in range(400):
        data = bytearray(whole)
        data[chance.randrange(len(data))] = chance.randrange(256)
        with suppress(InputError):
            assert loads_project(bytes(data)) == PROJECT


def test_the_server_takes_the_largest_project_as_a_file_and_from_the_browser():
    server = tomllib.loads(assets.STREAMLIT_CONFIG.read_text(encoding="utf-8"))["server"]
    assert server["maxUploadSize"] > project_file.MAX_MB
    assert server["maxWidgetStateSize"] * 1e6 > project_file.MAX_MB * 2**20 * 4 / 3


def test_the_limits_hold_both_ways(monkeypatch):
    large = Project(design=TROFFER, kept={"a": bytes(2 * 2**20)})
    many = Project(design=TROFFER, kept={"a": [b"1", b"2", b"3"]})
    files = {"limit is 1 MB": (large, dumps_project(large)), "3 files, and the limit is 2": (many, dumps_project(many))}
    monkeypatch.setattr(project_file, "MAX_MB", 1)
    monkeypatch.setattr(project_file, "MAX_FILES", 2)
    for message, (project, data) in files.items():
        with pytest.raises(InputError, match=message):
            dumps_project(project)
        with pytest.raises(InputError, match=message):
            loads_project(data)
