import math

import numpy as np
import pytest

from dst import example_designs, project, simulate_population
from tests.designs import RELEASED, TROFFER, bare


def with_driver(**driver):
    return project(bare().changed({"driver": driver}))


@pytest.mark.parametrize(("case_c", "b10_h"), [(90, 25_000), (80, 50_000), (75, 70_711), (70, 100_000), (40, 100_000)])
def test_a_data_sheets_life_doubles_per_10_k_up_to_its_ceiling(case_c, b10_h):
    result = with_driver(rated_life_h=50_000, rated_case_c=80, rated_failures_pct=10, case_c=case_c)
    assert result.life_h["driver_B10"] == pytest.approx(b10_h, abs=1)


def test_shape_and_scale():
    assert with_driver(shape=2.027, scale_h=1008.8).at(1008.8).abrupt_failures == pytest.approx(1 - math.exp(-1))


def test_an_mtbf_is_a_constant_hazard_and_not_a_life():
    alone, added = with_driver(mtbf_h=5e5), with_driver(shape=2, scale_h=1e5, mtbf_h=5e5)
    assert alone.at(5e4).driver_survival == pytest.approx(math.exp(-0.1))
    assert added.at(5e4).driver_survival == pytest.approx(math.exp(-0.1 - 0.25))
    assert any("not a life" in warning for warning in alone.warnings)


def test_a_generic_class_lists_its_life_as_assumed():
    assert "driver_class.economy.rated_life_h" in {
        constant.key for constant in with_driver(model="economy").assumptions
    }


def test_an_override_takes_effect_and_leaves_the_list_of_assumptions():
    own = project(TROFFER.changed({"overrides.driver.shape": 4}))
    assert own.life_h["system_B50"] < project(TROFFER).life_h["system_B50"]
    assert "driver.shape" not in {constant.key for constant in own.assumptions}


def test_more_current_heats_the_junction_unless_it_is_pinned():
    high_bay = RELEASED["high-bay"]
    result = project(high_bay)
    heat_w = result.model.point.heat_w.item()
    assert result.case_c == pytest.approx(40 + 0.5 * heat_w, abs=1e-3)
    assert result.junction_c == pytest.approx(result.case_c + 5 * heat_w / 64, abs=1e-3)
    assert project(high_bay.changed({"led.current_ma": 1200})).junction_c > result.junction_c + 10
    assert project(TROFFER.changed({"led.current_ma": 120})).junction_c == TROFFER.led.junction_c


def test_twice_the_current_gives_1_7_times_the_light_from_a_high_power_led():
    low, high = (project(bare(current_ma=ma, junction_c=25)).new for ma in (350, 700))
    assert high.flux_lm / low.flux_lm == pytest.approx(1.70, abs=0.005)
    assert high.efficacy_lm_per_w < low.efficacy_lm_per_w


def test_power_drift_makes_efficacy_fall_faster_than_flux():
    result = with_driver(model="standard", power_drift={"amplitude": 0.1, "k_per_h": 1e-3})
    kept = result.at(50_000).lumen_maintenance
    assert result.output_at(50_000).efficacy_lm_per_w == pytest.approx(result.new.efficacy_lm_per_w * kept / 1.1)


@pytest.mark.parametrize("name", example_designs())
def test_kaplan_meier_agrees_with_the_closed_form(name):
    result = project(example_designs()[name])
    population = simulate_population(result, units=6000, seed=1)
    exact = result.at(population.hours[:-1]).survival
    assert np.abs(population.survival[:-1] - exact).max() < 1.63 / math.sqrt(6000)  # Kolmogorov's 1 % bound
    early = population.cause[population.life_h <= result.life_h["system_B50"]]
    assert {cause: np.mean(early == cause) for cause in result.failure_shares} == pytest.approx(
        result.failure_shares, abs=0.03
    )


def test_the_band_is_greenwoods_and_a_seed_repeats():
    population = simulate_population(project(TROFFER), units=400, seed=3)
    middle = np.argmin(np.abs(population.survival - 0.5))
    assert population.high[middle] - population.low[middle] == pytest.approx(2 * 1.96 * math.sqrt(0.25 / 400), rel=0.02)
    assert np.array_equal(population.life_h, simulate_population(project(TROFFER), units=400, seed=3).life_h)


def test_lumen_limits_a_design_whose_median_lies_at_the_floor():
    result = project(
        bare(current_ma=350, junction_c=60).changed({"limits.lumen_pct": 90, "driver": {"rated_life_h": 60_000}})
    )
    assert result.life_h["L90B50"] == pytest.approx(-math.log(0.9) / 2e-6, rel=1e-4)
    assert 0.95 < result.life_h["system_B50"] / result.life_h["L90B50"] < 1
    assert result.limited_by == "lumen"
    assert sum(result.failure_shares.values()) == pytest.approx(1)
