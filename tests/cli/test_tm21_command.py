"""`dst tm21` and `dst forecast`."""

import json
import subprocess
import sys

import pytest
from pytest import approx

from dst import assets
from dst.cli.main import main

TUTTLE = str(assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv")


def as_json(capsys, *words):
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_tm21_json_against_tuttle(capsys):
    found = as_json(capsys, "tm21", TUTTLE, "--edition", "2011", "--case-c", "70", "--at", "50000")
    cool, point = found["conditions"][0], found["in_situ"]
    assert (cool["case_c"], cool["current_ma"], cool["units"]) == (55, None, 20)
    assert (cool["L70"]["calculated_h"], cool["L70"]["reported"]) == (approx(88_944, abs=1), "L70(6k) > 36,000 h")
    assert point["L70"]["calculated_h"] == approx(62_060, abs=1)
    assert point["flux_at"] == approx(0.7465, abs=1e-4)
    assert any("beyond the evidence" in warning for warning in found["warnings"])
    assert cool["per_unit"]["L70B10"]["life_h"] < cool["per_unit"]["L70B50"]["life_h"]


@pytest.mark.parametrize(
    ("flags", "reported"),
    [
        (["--units", "12"], "L70(6k) > 33,000 h"),
        (["--units", "4"], "not reportable"),
        (["--tm28", "--units", "4"], "L70(6k) > 24,000 h"),
    ],
)
def test_the_number_of_units_sets_the_cap(capsys, flags, reported):
    assert as_json(capsys, "tm21", TUTTLE, *flags)["conditions"][0]["L70"]["reported"] == reported


def test_the_tables_say_what_the_figures_are(capsys):
    assert main(["tm21", TUTTLE, "--edition", "2011", "--case-c", "70"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    assert all(words in text for words in ("62,100 h (not reportable)", "† Unconfirmed", "not a certified calculator"))
    assert main(["forecast", TUTTLE, "--at", "6000", "--until", "4000"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    assert all(words in text for words in ("not a TM-21 figure", "Kalman filter", "of the 4 hidden readings"))


def test_forecast_json(capsys):
    cool, hot = as_json(capsys, "forecast", TUTTLE, "--at", "10000")["conditions"]
    assert (cool["case_c"], hot["case_c"], hot["current_ma"]) == (55, 85, None)
    assert 0.85 < hot["low"] < hot["flux"] < hot["high"] < cool["high"] < 0.96


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["tm21", TUTTLE, "--case-c", "90"], "hottest test was at 85 °C"),
        (["tm21", TUTTLE, "--current-ma", "350"], "Give the in-situ case temperature"),
        (["tm21", TUTTLE, "--at", "-1"], "0 or more"),
        (["forecast", TUTTLE, "--at", "2e6"], "from 0 to 1,000,000"),
        (["forecast", TUTTLE, "--at", "9000", "--until", "500"], "too few flux readings"),
    ],
)
def test_bad_input_exits_2(capsys, words, message):
    assert main(words) == 2
    assert message in capsys.readouterr().err


def test_tm21_loads_no_slow_library():
    code = (
        f"import sys; from dst.cli.main import main; main(['tm21', {TUTTLE!r}]); print(*sys.modules, file=sys.stderr)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stderr.split()
    assert "dst.fitting.tm21" in loaded
    assert not {"pandas", "scipy", "altair", "streamlit"} & set(loaded)
