"""The recommended color forecast, on simulated paths and one real test, and in a design."""

import numpy as np
import pytest
from pytest import approx

import dst
from benchmarks import color_accuracy
from dst.design import dumps_design, loads_design
from dst.fitting.color import analyze_color, design_color
from dst.fitting.color.forecast import forecast_color
from dst.fitting.color.path import ColorReadings
from dst.fitting.forecast import fit_flux
from dst.measurements.lm80 import Condition, DataSet
from dst.readers.lm80 import load_lm80
from dst.report import color as words
from dst.report.color_forecast import shift_sentence
from tests.color_cases import HOURS, REAL_2835, analyzed, condition

THOUSANDS = 1000.0 * np.arange(11)
BARE = dst.example_designs()["troffer"].changed(
    {"led.junction_c": None, "led.case_c": 85, "optics.lens": "none", "optics.reflector": "none"}
)


def forecast(*args, **kwargs):
    return forecast_color(ColorReadings.of(condition(*args, **kwargs)))


def straight(speed, case_c, **more):
    return condition(speed * HOURS, noise=2e-5, seed=case_c, case_c=case_c, current_ma=100, **more)


def cs7(design, case_c):
    return dst.project(design.changed({"led.case_c": case_c, "led.current_ma": 100})).estimate("CS7")


@pytest.mark.parametrize("has_direction", [True, False])
@pytest.mark.parametrize("path", ["stays straight", "steepens, as a parabola", "levels off", "stays flat"])
def test_the_interval_holds_each_form_of_path(path, has_direction):
    for ages_h in ((6000, 10_000), (10_000, 30_000)):
        assert color_accuracy.outcomes(path, *ages_h, has_direction, count=40)[:, 1].mean() >= 0.8


@pytest.mark.parametrize("speed", [5e-8, 1e-7, 5e-7])
def test_a_steady_rise_reaches_cs7_when_its_line_does(speed):
    life_h, low_h, high_h = forecast(speed * HOURS).life()
    assert life_h == approx(0.007 / speed, rel=0.05)
    assert low_h < life_h < (high_h or np.inf)


def test_a_real_steady_rise_gets_one_life_with_an_interval():
    (result,) = analyzed(condition(REAL_2835, THOUSANDS)).conditions
    assert result.forecast.life().life_h == approx(10_000 + (0.007 - 0.00166) / 1.9e-7, rel=0.03)
    assert "at about 38,000 h. The 90 % interval is 21,000 to 140,000 h" in words.headline(result)


def test_hidden_readings_reach_no_method():
    changed = np.where(THOUSANDS > 6000, 0.005, REAL_2835)
    same, other = (
        analyze_color(DataSet("LED", (condition(shift, THOUSANDS),)), until_h=6000).conditions[0]
        for shift in (REAL_2835, changed)
    )
    assert same.forecast.band(10_000) == other.forecast.band(10_000)
    assert [fit.life_h for fit in same.fits.values()] == [fit.life_h for fit in other.fits.values()]
    assert (same.inside().all(), other.inside().any()) == (True, False)


def test_inside_the_test_the_forecast_is_the_readings_and_a_passed_limit_is_measured():
    found = forecast(5e-7 * HOURS)
    assert found.shift(HOURS) == approx(5e-7 * HOURS)
    assert found.life("CS4") == approx((8000,) * 3, abs=1)


def test_a_path_through_its_starting_point_is_followed_in_both_coordinates():
    shift = np.outer(HOURS > 0, [-0.002, 0]) + np.outer(HOURS, [1.5e-7, 0])
    assert forecast(shift).shift([13_333, 30_000]) == approx([0, 0.0025], abs=1e-4)


def test_a_hotter_test_that_is_ahead_does_not_outlast_a_cooler_one():
    slowing = condition(0.003 * np.sqrt(HOURS / 10_000), case_c=105, current_ma=100)
    cool, hot = analyzed(straight(2.5e-7, 85), slowing).conditions
    assert forecast_color(hot.readings).life().life_h > cool.forecast.life().life_h >= hot.forecast.life().life_h
    assert "milder test" in "".join(hot.forecast_warnings)


def test_a_hotter_test_that_lags_keeps_its_forecast_but_earns_a_design_nothing():
    analysis = analyzed(straight(3e-7, 85), straight(1e-7, 105))
    cool, hot = (result.forecast.life().life_h for result in analysis.conditions)
    assert hot == approx(3 * cool, rel=0.15)
    assert any("shifted less than a milder one" in warning for warning in analysis.warnings)
    assert cs7(analysis.apply_to(BARE), 105).hours == approx(cool, rel=0.01)


def test_a_design_takes_each_forecast_with_its_interval_and_interpolates():
    analysis = analyzed(straight(1e-7, 55), straight(2e-7, 85), straight(4e-7, 105))
    design = analysis.apply_to(BARE)
    assert loads_design(dumps_design(design)) == design
    for result in analysis.conditions:
        found, life = cs7(design, result.condition.case_c), result.forecast.life()
        assert (found.hours, found.basis) == (approx(life.life_h, rel=0.01), "measured")
        assert (found.low_h, found.high_h) == approx((life.low_h, life.high_h), rel=0.15)
    assert np.all(np.diff([cs7(design, case_c).hours for case_c in range(55, 106, 10)]) < 0)


def test_flux_and_color_come_in_one_step_and_products_stay_apart():
    example = load_lm80("examples/data/simulated_color_lm80.csv")
    assert fit_flux(example).apply_to(BARE).led.measured_color == design_color(example)
    assert design_color(example).angle_deg == approx(240, abs=15)
    two = DataSet("Two makers", (straight(3e-7, 85, name="A"), straight(1e-7, 105, name="B")))
    (table,) = design_color(two, "B").conditions
    assert np.interp(20_000, table.hours, table.shift) == approx(0.002, rel=0.1)
    assert design_color(DataSet("No color", (Condition(HOURS, flux=np.ones((1, len(HOURS)))),))) is None


def test_a_shift_far_above_any_published_is_given_no_figure():
    analysis = analyze_color(load_lm80("examples/data/simulated_color_lm80.csv"))
    mildest, *_, hottest = analysis.conditions
    assert "of over 0.03, with a 90 % interval of 0.0086 to over 0.03." in shift_sentence(hottest, 30_000)
    assert "of about 0.0020, with a 90 % interval of 0.0007 to 0.0061." in shift_sentence(mildest, 30_000)
