"""A tested LED in a design: the engine must agree with TM-21 and with the forecast."""

import numpy as np
import pytest
from dst.fitting.flux_study import fit_flux
from pytest import approx

import dst
from dst import assets
from dst.design import dumps_design, loads_design
from dst.fitting import forecast_design
from dst.fitting.tm21 import apply_to_design, design_changes, in_situ, run_tm21, to_design_led
from dst.models.interpolation import blend
from dst.readers.lm80 import load_lm80
from tests.designs import TROFFER

TUTTLE = load_lm80(assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv")


@pytest.mark.parametrize("method", ["tm21-2021", "tm21-2011", "tm28"])
def test_the_design_agrees_with_tm21_and_survives_its_file(method):
    run = run_tm21(TUTTLE, method)
    point = in_situ(run, 70)
    design = apply_to_design(TROFFER, run, point, "high-power")
    projection = dst.project(design)
    assert projection.at(30_000).led == approx(point.flux(30_000))
    assert (projection.evidence_h, design.led.package) == (36_000, "high-power")
    assert design.led.measured.scope == ("product" if method == "tm28" else "led")
    assert set(run.cautions) <= set(projection.warnings)
    assert loads_design(dumps_design(design)) == design


def test_the_sliders_interpolate_temperature_and_current_as_tm21_does(third_party):
    run = run_tm21(load_lm80(third_party("lm80_means_E21.xlsx")))
    design = apply_to_design(TROFFER, run, in_situ(run, 117, 700))
    assert (design.led.case_c, design.led.junction_c, design.led.current_ma) == (117, None, 700)
    moved = dst.project(design.changed({"led.case_c": 95, "led.current_ma": 900}))
    assert moved.alpha_per_h == approx(2.78071e-6, abs=5e-12)
    assert any("Not a TM-21 result" in w for w in dst.project(design.changed({"led.current_ma": 900})).warnings)


def test_the_design_takes_the_units_own_spread():
    hot = to_design_led(run_tm21(TUTTLE)).conditions[1]
    assert hot.unit_sd_per_h == approx(2.126e-6, rel=1e-3)
    assert hot.fit_sd_per_h > hot.unit_sd_per_h / 20**0.5


def test_without_a_cap_the_evidence_ends_with_the_test():
    led = to_design_led(run_tm21(TUTTLE, units=5))
    assert led.conditions[0].cap_h == 6000
    assert led.caveats[0].startswith("Not reportable")


@pytest.mark.parametrize("step_current", [False, True])
def test_many_operating_points_at_once_equal_each_alone(step_current):
    tested_c, tested_ma = np.array([55, 56, 85, 85.5, 105]), np.array([350, 1000, 350, 700, 500.0])
    rates, random = np.array([2, 4, 3, 6, 9]) * 1e-6, np.random.default_rng(0)
    case_c, current_ma = random.uniform(30, 120, (60, 1)), random.uniform(100, 1200, (60, 1))
    many = blend(tested_c, tested_ma, case_c, current_ma, 4, step_current)
    alone = [blend(tested_c, tested_ma, *at, 4, step_current) for at in zip(case_c.flat, current_ma.flat, strict=True)]
    assert many.arrhenius(rates).ravel() == approx([float(one.arrhenius(rates)) for one in alone])
    assert many.tested.ravel().tolist() == [one.tested for one in alone]


def test_the_design_follows_a_forecast_as_closely_as_it_says():
    study = fit_flux(TUTTLE)
    fits, led = study.conditions[1], forecast_design.to_design_led(study)
    steady = forecast_design.steady_forecast(fits)
    projection = dst.project(TROFFER.changed(design_changes(led, 85, None)))
    hours = np.linspace(6001, steady.match_h, 200)
    gaps = projection.at(hours).led - fits.forecast.flux(hours)
    assert np.abs(gaps).max() == approx(abs(steady.largest_gap), rel=0.01)
    assert gaps[[0, -1]] == approx(0, abs=1e-4)
    assert (led.method, projection.evidence_h) == ("forecast", 18_000)
