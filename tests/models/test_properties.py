"""What must hold for every design that the schema allows."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dst import HORIZON_H, InputError, example_designs, load_design, project, sweep
from dst.report import design_charts, design_details, design_words
from tests.designs import TROFFER, any_design

HOURS = np.concatenate([[0], np.geomspace(0.1, HORIZON_H, 80)])


@settings(max_examples=300)
@given(any_design())
def test_flux_stays_in_range_survival_never_rises_and_all_is_finite(design):
    result = project(design)
    curves = result.at(HOURS)
    assert np.all((curves.lumen_maintenance > 0) & (curves.lumen_maintenance <= 1))
    assert np.all(np.diff(curves.lumen_maintenance) <= 1e-9)
    assert np.all((curves.survival >= 0) & (curves.survival <= 1))
    assert np.all(np.diff(curves.survival) <= 1e-9)
    assert all(np.isfinite(series).all() for series in vars(curves).values())
    assert all(life_h is None or life_h >= 0 for life_h in result.life_h.values())
    json.dumps(result.to_dict(), allow_nan=False)


@settings(max_examples=25)
@given(any_design())
def test_every_design_can_be_worded_and_charted(design):
    result = project(design)
    assert design_words.summary(result, 50_000)
    assert design_words.input_table(design).rows
    for figure in (*design_charts.main_figures(result), design_details.loss_figure(result)):
        assert np.isfinite(figure.chart["datasets"]["lines"]["value"]).all()


@settings(max_examples=150)
@given(any_design(generic=True), st.floats(0, 1), st.sampled_from(["current", "temperature", "derating"]))
def test_hotter_harder_driven_or_more_derated_never_lengthens_lumen_life(design, step, how):
    if how == "derating":
        change = {"led.derating": "2sigma" if step > 0.5 or design.led.derating != "mean" else "1sigma"}
    else:
        pinned = [
            path for path in ("led.junction_c", "led.case_c", "thermal.ambient_c") if design.get(path) is not None
        ]
        path, top = ("led.current_ma", 1e4) if how == "current" else (pinned[0], 200)
        change = {path: min(top, design.get(path) + step**4 * (top - design.get(path)))}
    before, after = project(design).life_h, project(design.changed(change)).life_h
    for key in (key for key in before if key.startswith("L")):
        assert (HORIZON_H if after[key] is None else after[key]) <= (
            HORIZON_H if before[key] is None else before[key]
        ) * (1 + 1e-6)


@settings(max_examples=20)
@given(any_design(generic=True))
def test_a_sweep_gives_what_project_gives(design):
    currents_ma = np.geomspace(20, 2000, 40)
    points = sweep(design, {"led.current_ma": currents_ma, "led.junction_c": np.array([[60.0], [120.0]])})
    for row, column in ((0, 3), (1, 25)):
        one = project(
            design.changed(
                {"led.current_ma": currents_ma[column], "led.junction_c": (60, 120)[row], "led.case_c": None}
            )
        )
        median_h = one.life_h["system_B50"]
        assert points.system_life_h[row, column] == pytest.approx(HORIZON_H if median_h is None else median_h, rel=1e-6)
        assert points.limited_by[row, column] == one.limited_by


@pytest.mark.parametrize(
    "varied", [{"led.current_ma": [65, -1]}, {"led.curent_ma": [65]}, {"led.junction_c": [np.nan]}, {"led.count": []}]
)
def test_a_sweep_checks_its_inputs(varied):
    with pytest.raises(InputError):
        sweep(TROFFER, varied)


def numbers_in(table, prefix=""):
    for key, value in table.items():
        if isinstance(value, dict):
            yield from numbers_in(value, f"{prefix}{key}.")
        elif type(value) in (int, float) and value and key != "format":
            yield f"{prefix}{key}", value


@pytest.mark.parametrize("name", ["street-light", "measured"])
def test_a_sweep_of_any_number_of_a_design_equals_its_projections(name, frozen):
    design = example_designs().get(name) or load_design(frozen / "design-measured.toml")
    for path, value in numbers_in(design.to_dict()):
        values = [value + 1 if type(value) is int else value * 0.9, value]
        lives_h = [project(design.changed({path: one})).life_h["system_B50"] for one in values]
        assert sweep(design, {path: values}).system_life_h == pytest.approx(lives_h, rel=1e-3), path


def test_a_grid_of_color_temperatures_and_currents_keeps_its_order():
    design = example_designs()["troffer"]
    found = sweep(design, {"led.cct_k": [6500, 2700, 6500], "led.current_ma": [[150], [60]]}).lumen_life_h
    for (row, column), life_h in np.ndenumerate(found):
        one = design.changed({"led.cct_k": (6500, 2700, 6500)[column], "led.current_ma": (150, 60)[row]})
        assert life_h == pytest.approx(project(one).life("L80B50"), rel=1e-5)
