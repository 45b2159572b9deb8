"""`dst project`, `dst compare` and the launcher."""

import json
import os
import socket
import subprocess
import sys

import pytest

from dst import assets
from dst.cli.launch import streamlit_arguments
from dst.cli.main import main
from tests.designs import FIXTURES

TROFFER, GARAGE = (str(FIXTURES / "format-1" / "examples" / f"{name}.toml") for name in ("troffer", "garage"))
LIVES = {f"L{x}B{y}" for x in (70, 80, 90) for y in (10, 50)} | {"CS4", "CS7", "driver_B10", "system_B10", "system_B50"}


def as_json(capsys, *words):
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_project_prints_the_released_keys(capsys):
    found = as_json(capsys, "project", TROFFER, "--at", "25000")
    assert set(found["life_h"]) >= LIVES
    assert found["at"]["hours"] == 25_000
    assert found["at"]["lumen_maintenance"] == pytest.approx(
        found["at"]["led"] * found["at"]["lens"] * found["at"]["reflector"]
    )
    assert 0 < found["at"]["color_shift"] < 0.007 and 0 < found["at"]["survival"] < 1
    assert found["alpha_per_h"] > 0 and found["limited_by"] == "driver" and found["warnings"]
    for key in ("range_h", "basis", "evidence_by_life_h"):
        assert set(found[key]) == set(found["life_h"])
    assert (found["driver_case_c"], found["optics_c"], found["basis"]["driver_B10"]) == (75, 45, "quoted")


def test_project_leads_with_the_answer_even_on_a_legacy_console():
    done = subprocess.run(
        [sys.executable, "-m", "dst", "project", TROFFER],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert done.stdout.startswith(b"At 50,000 h, lumen maintenance is")
    assert (done.returncode, done.stderr) == (0, b"")


def test_compare_gives_a_project_result_for_each(capsys, frozen):
    found = as_json(capsys, "compare", TROFFER, GARAGE)
    assert [design["name"] for design in found["designs"]] == ["Office troffer", "Parking garage light"]
    assert found["designs"][1]["life_h"] == as_json(capsys, "project", GARAGE)["life_h"]
    assert len(as_json(capsys, "compare", str(frozen / "set.toml"))["designs"]) == 3


def test_a_company_catalog_on_the_command_line(capsys, frozen, tmp_path):
    design = tmp_path / "d.toml"
    design.write_text('[led]\npackage = "Our led"\ncurrent_ma = 700\ncase_c = 85')
    assert as_json(capsys, "project", str(design), "--catalog", str(frozen / "catalog.toml"))[
        "alpha_per_h"
    ] == pytest.approx(5e-6)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["project", "missing.toml"], "Cannot read missing.toml"),
        (["project", __file__], "not a design file"),
        (["project", TROFFER, "--at", "-1"], "hours must be from 0"),
        (["report", TROFFER, "-o", "a.docx"], "End its name with .pdf"),
        (["report", TROFFER, "-o", "no/such/folder/a.csv"], "Cannot write"),
        (["--port", "70000"], "--port must be"),
        (["--catalog", TROFFER], "is not a known key"),
    ],
)
def test_bad_input_exits_2_with_a_message(capsys, words, message):
    assert main(words) == 2
    assert message in capsys.readouterr().err


def test_a_port_in_use(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["--no-browser", "--port", str(taken.getsockname()[1])]) == 2
    assert "in use" in capsys.readouterr().err


def test_the_app_stays_on_this_machine_unless_the_host_says_otherwise(monkeypatch):
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=False"} <= set(streamlit_arguments(assets.APP, 1))
    monkeypatch.setenv("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", "5")
    assert not any("maxUploadSize" in flag for flag in streamlit_arguments(assets.APP, 1))
