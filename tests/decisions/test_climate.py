import json
from dataclasses import replace

import numpy as np
import pytest

from dst import InputError, assets, project, sweep
from dst.cli.main import main
from dst.decisions.climate import climate
from dst.design import dumps_design, load_design
from dst.readers.weather import read_epw
from tests.decisions.built import STREET
from tests.designs import bare

EXAMPLE = assets.EXAMPLE_DATA / "simulated_weather.epw"
WEATHER = read_epw(EXAMPLE.read_bytes())


def weighted(profile, key):
    return sum(step["share_pct"] * step[key] for step in profile) / 100


def check_against_the_hourly_record(weather, dark):
    """Damage adds up, so the life over the record is the harmonic mean of each hour's."""
    design = STREET.changed({"optics.lens": "polycarbonate", "limits.color_shift": 0.004})
    hours = weather.radiation_wh_per_m2 <= 0 if dark else slice(None)
    varied = {"thermal.ambient_c": weather.ambient_c[hours], "site.humidity_pct": weather.humidity_pct[hours]}
    hourly = sweep(design, {path: values[::7] for path, values in varied.items()}, 10)
    stepped = project(climate(weather, dark).apply_to(design))
    assert stepped.life("driver_B10") == pytest.approx(1 / np.mean(1 / hourly.driver_life_h), rel=0.015)
    assert stepped.life("L80B10") == pytest.approx(1 / np.mean(1 / hourly.lumen_life_h), rel=0.015)


def test_the_piedmont_figures(third_party, capsys):
    path = third_party("exchange/piedmont.epw")
    assert main(["climate", str(path), "--dark", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["hours_per_year"] == 4532
    assert (round(printed["mean_c"], 1), round(printed["mean_humidity_pct"])) == (10.8, 82)
    assert weighted(printed["profile"], "ambient_c") == pytest.approx(10.8, abs=0.1)
    check_against_the_hourly_record(read_epw(path.read_bytes()), dark=True)


def test_six_steps_age_a_luminaire_as_the_hourly_record_does():
    check_against_the_hourly_record(WEATHER, dark=False)


def test_a_climate_keeps_the_dimming_and_replaces_an_earlier_climate():
    dimmed = STREET.changed({"profile": [{"share_pct": 70}, {"share_pct": 30, "level_pct": 40}]})
    night = climate(WEATHER, dark=True)
    moved = night.apply_to(dimmed)
    profile = moved.to_dict()["profile"]
    assert len(profile) == 12
    assert weighted(profile, "level_pct") == pytest.approx(82)
    assert weighted(profile, "ambient_c") == pytest.approx(night.mean_c, abs=0.05)
    assert moved.site.hours_per_year == (WEATHER.radiation_wh_per_m2 == 0).sum()
    assert night.apply_to(climate(WEATHER).apply_to(dimmed)) == moved


def test_missing_readings():
    nothing = np.full(8760, np.nan)
    dry = climate(replace(WEATHER, humidity_pct=nothing))
    assert dry.apply_to(STREET).site.humidity_pct == STREET.site.humidity_pct
    assert "humidity" in dry.warnings[0]
    for radiation in (nothing, np.zeros(8760)):
        with pytest.raises(InputError, match="tell night from day"):
            climate(replace(WEATHER, radiation_wh_per_m2=radiation), dark=True)


def test_weather_cannot_reach_a_typed_temperature():
    with pytest.raises(InputError, match="in-situ test"):
        climate(WEATHER).apply_to(bare())


def test_the_command_saves_a_design_and_refuses_a_truncated_file(tmp_path, capsys):
    before, after, cut = tmp_path / "before.toml", tmp_path / "after.toml", tmp_path / "cut.epw"
    before.write_text(dumps_design(STREET), encoding="utf-8")
    assert main(["climate", str(EXAMPLE), "--design", str(before), "--save", str(after)]) == 0
    assert load_design(after) == climate(WEATHER).apply_to(STREET)
    cut.write_bytes(b"\n".join(EXAMPLE.read_bytes().splitlines()[:3000]))
    assert main(["climate", str(cut), "--dark"]) == 2
    assert "cut.epw is incomplete" in capsys.readouterr().err
