"""Weibull fits, accelerated tests, test plans and power drift."""

import json
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from dst import InputError, assets, project
from dst.cli.main import main
from dst.design import dumps_design, loads_design
from dst.fitting.life import LifeData, Stress, fit_life, kaplan_meier, with_life_fit
from dst.fitting.planning import Demonstration
from dst.fitting.power import fit_power, with_power_drift
from dst.measurements.life import PowerReadings
from dst.readers.life import load_life, read_life
from dst.report import charts, life_charts, life_parts
from dst.report import life as words
from dst.report.blocks import as_text
from tests.designs import TROFFER, bare

USE = Stress(60, 50)


def command(capsys, *args):
    assert main(["life", *map(str, args), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def simulated(stresses, shapes=(2, 2, 2), units=25):
    """Units run to failure, with φ = 8,000 K and Peck's n = 2."""
    rng = np.random.default_rng(3)
    case_c, humidity_pct = np.repeat(np.array(stresses, dtype=float), units, axis=0).T
    scale_h = 1000 * np.exp(8000 * (1 / (case_c + 273.15) - 1 / 358.15)) * (85 / humidity_pct) ** 2
    hours = scale_h * rng.weibull(np.repeat(shapes[: len(stresses)], units))
    return LifeData("simulated", hours, hours, np.ones_like(hours), case_c, humidity_pct)


@cache
def three_stresses(model):
    return fit_life(simulated([(85, 85), (105, 85), (105, 50)]), model)


def test_temperature_humidity_against_reliasoft(third_party, capsys):
    found = command(capsys, third_party("life_temperature_humidity.csv"))
    assert [found[key] for key in ("shape", "A", "phi", "b")] == approx([5.8744, 5.970e-5, 5630.3, 0.2806], rel=1e-4)


def test_arrhenius_on_device_a(third_party, capsys):
    found = command(capsys, third_party("life_device_a.csv"))
    assert (found["shape"], found["activation_ev"], found["b"]) == (
        approx(1.414, abs=5e-4),
        approx(0.634, abs=5e-4),
        None,
    )
    assert (found["units"], found["failures"]) == (165, 33)


def test_censored_data_against_scipy_and_grouped_rows_against_single_ones():
    from scipy.stats import CensoredData, weibull_min

    start_h, end_h = np.array([0, 500, 1000, 1200, 2000.0]), np.array([500, 1000, 2000, 1200, np.inf])
    count = np.array([1, 4, 9, 1, 10])
    single = np.repeat(start_h, count), np.repeat(end_h, count)
    shape, _, scale_h = weibull_min.fit(CensoredData.interval_censored(*single), 2, floc=0, scale=2000)
    grouped = fit_life(LifeData("grouped", start_h, end_h, count.astype(float)))
    assert (grouped.shape, grouped.scale().value) == approx((shape, scale_h), rel=1e-3)
    assert fit_life(LifeData("single", *single, np.ones(25))).shape_ci == approx(grouped.shape_ci)


def test_the_bounds_against_the_asymptotic_variance_of_a_complete_sample():
    """Var(ln β) = 0.608/n and Var(ln η) = 1.109/(n·β²), from the Weibull's Fisher information."""
    fit = fit_life(LifeData.from_times(5000 * np.random.default_rng(0).weibull(2, 2000)))
    assert math.log(fit.shape_ci[1] / fit.shape) == approx(1.645 * math.sqrt(0.608 / 2000), rel=0.03)
    assert math.log(fit.scale().high / fit.scale().value) == approx(1.645 * math.sqrt(1.109 / 2000) / 2, rel=0.03)


def test_the_example_of_field_returns_gives_back_its_parameters():
    fit = fit_life(load_life(assets.EXAMPLE_DATA / "simulated_driver_field_returns.csv"))
    assert fit.shape_ci[0] < 1.6 < fit.shape_ci[1]
    assert fit.scale().low < 240_000 < fit.scale().high


@pytest.mark.parametrize(
    ("hours", "failed", "count", "assumed"),
    [
        ([5000], [0], [25], True),
        ([3000, 3000], [1, 0], [1, 4], True),
        ([1000, 3000], [1, 0], [1, 4], True),
        ([2000, 4000, 5000], [1, 1, 0], [1, 1, 23], False),
        ([1000], [1], [5], True),
        ([1000, 1000], [1, 0], [3, 20], True),
        ([1000, 1000.5, 1000.5], [1, 1, 0], [1, 1, 20], True),
        ([1000, 1000, 2000, 3000], [1, 1, 1, 0], [1, 1, 2, 6], False),
    ],
    ids=["none", "1 in 5, last", "1 in 5", "2 in 25", "all tied", "tied at the end", "nearly tied", "some tied"],
)
def test_few_or_tied_failures_give_sane_bounds(hours, failed, count, assumed):
    fit = fit_life(LifeData.from_times(hours, failed, count))
    found = json.loads(json.dumps(fit.to_dict(), allow_nan=False))
    assert fit.lower_bound == assumed
    assert found["shape"] == 2 if assumed else 0.5 < found["shape"] < 10
    assert any("assumed" in warning for warning in found["warnings"]) == assumed
    for low, high in (found["shape_ci"], found["scale_ci_h"], found["B10_ci_h"]):
        assert 0 < low < (high or math.inf)
    assert ("at least" in as_text(words.summary(fit))) == assumed
    for figure in (life_charts.probability_figure(fit), life_charts.survival_figure(fit)):
        json.dumps(charts.as_spec(figure.chart), allow_nan=False)


def test_with_two_failures_the_bounds_still_rise_with_the_share_failed():
    fit = fit_life(LifeData.from_times([2000, 4000, 5000], [1, 1, 0], [1, 1, 23]))
    lives = [fit.life(share) for share in (0.01, 0.1, 0.5, 0.9)]
    assert np.all(np.diff([(life.low, life.high) for life in lives], axis=0) > 0)
    assert lives[2].low > 5000  # 23 of 25 were still running then


def test_lower_bounds_against_the_chi_square_table():
    """χ²(0.9) is 4.605 with 2 degrees of freedom and 7.779 with 4."""
    assert fit_life(LifeData.from_times(5000, False, 25)).scale().low == approx(5000 * math.sqrt(50 / 4.605), rel=1e-4)
    one = fit_life(LifeData.from_times([1000, 3000], [1, 0], [1, 4]), assumed_shape=1)
    assert one.scale().low == approx(2 * 13_000 / 7.779, rel=1e-4)
    assert one.failure_rate_fit(500) == approx(1e9 / one.scale().low)


def test_a_negative_time_is_refused_before_lifelines_sees_it():
    with pytest.raises(InputError, match="above 0"):
        LifeData.from_times([-5, 100, 200])


def test_kaplan_meier_by_hand_with_a_band_that_never_closes():
    curve = kaplan_meier(LifeData.from_times([10, 20, 30, 40], [1, 0, 1, 1], [1, 1, 2, 1]))
    assert curve.survival == approx([1, 0.8, 0.8, 0.8 / 3, 0])
    assert np.all((curve.low <= curve.survival) & (curve.survival <= curve.high) & (curve.low < curve.high))


def test_peck_gives_back_its_coefficients_and_acceleration():
    fit = three_stresses("peck")
    assert fit.coefficient_ci("phi")[0] < 8000 < fit.coefficient_ci("phi")[1]
    assert fit.coefficient_ci("n")[0] < 2 < fit.coefficient_ci("n")[1]
    factor = fit.acceleration(Stress(85, 85), USE)
    assert factor.low < math.exp(8000 * (1 / 333.15 - 1 / 358.15)) * (85 / 50) ** 2 < factor.high
    assert fit.shape_check.agree
    assert "extrapolated" in words.headline(fit, USE)


def test_shapes_that_differ_are_caught():
    fit = fit_life(simulated([(85, 85), (105, 85)], shapes=(1, 4)))
    assert not fit.shape_check.agree
    assert any("shapes differ" in warning for warning in fit.warnings)


def test_stresses_that_rise_together_cannot_be_separated():
    data = simulated([(75, 75), (85, 85)])
    fit = fit_life(data)
    assert fit.to_dict()["b"] is None
    assert "cannot separate temperature from humidity" in fit.warnings[0]
    assert fit_life(data, "peck").coefficients["n"] == 2.7


def test_failures_at_one_stress_give_no_acceleration():
    hours, case_c = np.array([400, 900, 1500, 2000.0]), np.array([105, 105, 105, 55.0])
    fit = fit_life(LifeData("one", hours, np.r_[hours[:3], np.inf], np.array([1, 1, 1, 30.0]), case_c))
    assert (fit.model, fit.reference, fit.data.units) == (None, Stress(105), 3)


@pytest.mark.parametrize("model", ["temperature-humidity", "arrhenius", "peck"])
def test_the_design_gives_the_fits_life_at_any_use(model):
    fit = three_stresses(model)
    design = loads_design(dumps_design(with_life_fit(TROFFER, fit, USE)))
    assert project(design).life_h["driver_B10"] == approx(fit.life(0.1, USE).value, rel=1e-4)
    moved = design.changed({"driver.case_c": 90, "site.humidity_pct": 70})
    assert project(moved).life_h["driver_B10"] == approx(fit.life(0.1, Stress(90, 70)).value, rel=1e-4)


def test_a_lower_bound_stays_one_in_the_design():
    fit = fit_life(LifeData.from_times(10_000, False, 25))
    result = project(with_life_fit(bare(), fit))
    assert result.life_h["driver_B10"] == approx(fit.life().low, rel=1e-4)
    assert any("lower confidence bound" in warning for warning in result.warnings)


def test_a_stress_result_is_not_passed_off_as_a_field_life():
    data = simulated([(85, 85)])
    fit = fit_life(data)
    assert fit.life(0.1, USE) == fit.life()
    assert words.headline(fit, USE).startswith("At 85 °C, 85 % RH")
    assert any("not a field life" in warning for warning in fit.cautions(USE))
    with pytest.raises(InputError, match="not a field life"):
        with_life_fit(TROFFER, fit, USE)
    peck = fit_life(data, "peck")
    factor = math.exp(0.79 / 8.617333e-5 * (1 / 333.15 - 1 / 358.15)) * (85 / 50) ** 2.7
    result = project(with_life_fit(TROFFER, peck, USE))
    assert result.life_h["driver_B10"] == approx(fit.life().value * factor, rel=1e-3)
    assert any("assumed, not measured" in warning for warning in result.warnings)


def test_plans_against_the_success_run_table():
    """90 % reliability at 90 % confidence takes 22 units with no failure, and 38 with one."""
    assert Demonstration(1000).units(1000) == 22
    assert Demonstration(1000, allowed_failures=1).units(1000) == 38
    assert Demonstration(8000, acceleration=8).units(1000) == 22
    with pytest.raises(InputError, match="Lengthen"):
        Demonstration(1e6).units(1)


def test_a_passed_plan_shows_the_life_that_it_promised():
    test_h = Demonstration(50_000).test_h(40)
    assert fit_life(LifeData.from_times(test_h, False, 40)).life().low == approx(50_000)


def test_the_capacitor_doubles_every_ten_kelvin_and_shortens_the_driver():
    design = TROFFER.changed({"driver.capacitor": {"rated_life_h": 5000, "rated_c": 105, "temperature_c": 75}})
    assert "worn out by 40,000 h" in life_parts.capacitor_blocks(design)[0].text
    assert project(design).life_h["driver_B10"] < 0.95 * project(TROFFER).life_h["driver_B10"]


@pytest.mark.parametrize(
    ("kind", "rise"),
    [
        ("bounded", lambda t: -0.05 * np.expm1(-t / 900)),
        ("logistic", lambda t: 0.05 / (1 + 400 * np.exp(-0.003 * t)) - 0.05 / 401),
    ],
)
def test_power_drift_is_recovered_and_lowers_efficacy(kind, rise):
    hours = np.arange(0.0, 4001, 250)
    fit = fit_power(PowerReadings("simulated", hours, 1 + rise(hours) + np.random.default_rng(0).normal(0, 5e-4, 17)))
    assert (fit.drift.kind, fit.drift.amplitude) == (kind, approx(0.05, abs=0.002))
    before, after = (project(design).output_at(30_000) for design in (TROFFER, with_power_drift(TROFFER, fit)))
    assert before.efficacy_lm_per_w / after.efficacy_lm_per_w == approx(fit.factor(30_000))


def test_power_that_is_flat_or_still_rising_says_so():
    hours = np.arange(0.0, 4001, 500)
    assert "no clear drift" in fit_power(PowerReadings("flat", hours, np.ones(9))).warnings[0]
    rising = fit_power(PowerReadings("rising", hours, 1 + 1e-5 * hours))
    assert "not leveled off" in rising.warnings[0]
    assert rising.factor(1e6) < 1.08
    with pytest.raises(InputError, match="needs 4"):
        fit_power(PowerReadings("short", hours[:3], np.ones(3)))


def test_a_chambers_scatter_is_not_a_second_stress():
    fit = fit_life(simulated([(84.6, 84), (85.3, 86), (85.1, 85)]))
    assert (fit.coefficients, fit.reference, fit.data.units) == ({}, Stress(85, 85), 75)
    assert "count as one stress, 85 °C" in fit.warnings[0]
    with pytest.raises(InputError, match="not a field life"):
        with_life_fit(TROFFER, fit, USE)


def test_failures_that_share_their_times_are_queried():
    fit = fit_life(LifeData.from_times([500, 1000, 2000, 2000], [1, 1, 1, 0], [2, 4, 6, 20]))
    assert any("found at inspections" in warning for warning in fit.warnings)


def test_a_stress_flag_that_the_file_overrides_is_reported(capsys):
    result = command(capsys, assets.EXAMPLE_DATA / "simulated_driver_accelerated.csv", "--tested-c", 60)
    assert "--tested-c was not used" in result["warnings"][0]


def test_the_censored_fit_against_scipy():
    from scipy import stats

    hours = 1e4 * np.random.default_rng(5).weibull(2, 30)
    failed, hours = hours < 8000, np.minimum(hours, 8000)
    shape, _, scale_h = stats.weibull_min.fit(stats.CensoredData.right_censored(hours, ~failed), floc=0)
    fit = fit_life(LifeData.from_times(hours, failed))
    assert (fit.shape, fit.scale().value) == approx((shape, scale_h), rel=1e-4)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("inspected_h", [None, 200])
def test_the_regression_and_its_covariance_against_lifelines(inspected_h):
    import pandas as pd
    from lifelines import WeibullAFTFitter

    data = simulated([(85, 85), (105, 85)])
    start_h, end_h = np.minimum(data.start_h, 1200), np.where(data.end_h < 1200, data.end_h, np.inf)
    if inspected_h:
        start_h = inspected_h * np.floor(start_h / inspected_h)
        end_h = np.where(np.isfinite(end_h), start_h + inspected_h, np.inf)
    fit = fit_life(LifeData("test", start_h, end_h, data.count, data.temperature_c))
    heat = 1e4 * (1 / (data.temperature_c + 273.15) - 1 / 358.15)
    frame = pd.DataFrame({"start": np.maximum(start_h, 1e-9), "end": end_h, "heat": heat})
    if inspected_h:
        theirs = WeibullAFTFitter().fit_interval_censoring(frame, "start", "end")
    else:
        theirs = WeibullAFTFitter().fit(frame.assign(end=np.isfinite(end_h)), "start", "end")
    order, scales = [("lambda_", "Intercept"), ("lambda_", "heat"), ("rho_", "Intercept")], np.array([1, 1e4, 1])
    ours = [fit.log_scale, fit.coefficients["phi"], math.log(fit.shape)]
    assert ours == approx(theirs.params_[order].to_numpy() * scales, rel=1e-3)
    assert fit.covariance == approx(
        theirs.variance_matrix_.loc[order, order].to_numpy() * np.outer(scales, scales), rel=0.02
    )


@pytest.mark.parametrize("shape", [0.15, 0.5, 1, 4, 20])
def test_any_shape_comes_back_from_a_fleet_that_mostly_still_runs(shape):
    lives_h = 1e4 * (np.random.default_rng(1).exponential(size=20_000) / 0.01) ** (1 / shape)
    fit = fit_life(LifeData.from_times(np.clip(lives_h, 1e-25, 1e4), lives_h < 1e4))
    assert (fit.shape, fit.early_failures) == (approx(shape, rel=0.15), shape < 1)
    assert not any("one Weibull life" in warning for warning in fit.warnings)


def test_early_failures_promise_no_life_past_the_data():
    fit = fit_life(LifeData.from_times([30, 80, 140, 200, 300, 45_000], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 4000]))
    assert "early failures" in words.headline(fit)
    assert dict(row[:2] for row in words.result_table(fit).rows)["B10 life"] == "past the data"
    assert any("early failures" in warning for warning in project(fit.apply_to(TROFFER)).warnings)


def test_returns_that_do_not_rise_with_age_are_not_taken_for_wear_out():
    fit = fit_life(LifeData("lots", [0, 8000, 0, 26_000], [8000, np.inf, 26_000, np.inf], [30, 970, 12, 988]))
    assert (fit.lower_bound, fit.shape, "early failures" in fit.warnings[0]) == (True, 1, True)


def test_early_failures_mixed_with_wear_out_are_pointed_out():
    rng = np.random.default_rng(0)
    lives_h = np.r_[300 * rng.weibull(0.8, 25), 60_000 * rng.weibull(5, 975)]
    fit = fit_life(LifeData.from_times(np.minimum(lives_h, 32_000), lives_h < 32_000))
    assert any("do not follow one Weibull life" in warning for warning in fit.warnings)


def test_a_maker_with_no_failure_differs_from_one_with_many():
    hours = [*range(1000, 13_000, 1000), 15_000, 15_000]
    data = LifeData.from_times(hours, [1] * 12 + [0, 0], [1] * 12 + [188, 200], group=["A"] * 13 + ["B"])
    fit = fit_life(data)
    assert (fit.groups_differ, [group.fit.lower_bound for group in fit.groups]) == (True, [False, True])
    assert "at least" in words.headline(fit).split("for A")[1]


def test_an_assumed_shape_that_is_not_needed_is_said():
    fit = fit_life(simulated([(85, 85)]), assumed_shape=1.5)
    assert any("assumed shape of 1.5 was not used" in warning for warning in fit.cautions())


IN_SITU = {
    "thermal": {
        "ambient_c": 35,
        "in_situ": {"current_ma": TROFFER.led.current_ma, "led_case_c": 60, "driver_case_c": 65},
    },
    "driver": {"life_curve": [[70, 100_000], [80, 50_000]]},
}


def test_a_fit_keeps_the_designs_operating_point():
    fit, design = three_stresses("peck"), TROFFER.changed(IN_SITU)
    applied = fit.apply_to(design)
    assert applied.changed({"driver": design.driver}) == design
    assert (applied.driver.case_c, applied.driver.life_curve, project(applied).driver_case_c) == (
        None,
        None,
        approx(75, abs=0.5),
    )
    assert project(applied).life_h["driver_B10"] == approx(
        fit.life(0.1, Stress(project(applied).driver_case_c, 50)).value, rel=1e-3
    )
    dimmed = design.changed({"profile": [{"share_pct": 50}, {"share_pct": 50, "level_pct": 40}]})
    assert project(fit.apply_to(dimmed)).life_h["driver_B10"] > project(applied).life_h["driver_B10"]
    with pytest.raises(InputError, match="not a field life for a driver at 75 °C"):
        fit_life(simulated([(85, 85)])).apply_to(design)


@pytest.mark.parametrize("stressed", [False, True])
def test_the_designs_range_is_as_wide_as_the_fits(stressed):
    few = LifeData.from_times([3000, 5200, 6100, 8800, 9500, 10_000], [1] * 5 + [0], [1] * 5 + [495])
    fit = three_stresses("peck") if stressed else fit_life(few)
    design = fit.apply_to(TROFFER.changed(IN_SITU))
    own, (low_h, high_h) = fit.life(0.1, Stress(75, 50)), project(design).range_h["driver_B10"]
    assert low_h == approx(own.low, rel=0.2)
    assert high_h == approx(own.high, rel=0.25) if stressed else (high_h or math.inf) > 200_000


def test_field_returns_replace_the_causes_that_they_already_hold():
    fit = fit_life(read_life(b"Shipped,Hours,Returns\n1000,26000,41\n1400,17500,30\n1500,8760,12"))
    assert fit.apply_to(TROFFER.changed({"driver.mtbf_h": 500_000})).driver.mtbf_h is None


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: LifeData.from_times([1, 2], ["yes", "no"]), "failed must hold only numbers"),
        (lambda: LifeData.from_times([1, 2], [1, 2]), "failed must be 1"),
        (lambda: LifeData.from_times([1, 2, 3], [1, 0]), "hours has 3, failed has 2"),
        (lambda: LifeData.from_times([1, np.nan]), "above 0"),
        (lambda: LifeData.from_times(np.array([5], "timedelta64[D]")), "dates or durations"),
        (lambda: LifeData.from_times([1, 2], temperature_c=358.15), "temperature must be"),
        (lambda: PowerReadings("p", [0, 10, 5], [1, 1, 1]), "and rise"),
    ],
)
def test_entries_from_arrays_are_checked(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_stress_that_the_model_ignores_costs_field_data_no_survivors():
    rng = np.random.default_rng(0)
    case_c, humidity_pct = rng.uniform((40, 30), (70, 80), (600, 2)).round(1).T
    lives_h = 1e5 * np.exp(6000 * (1 / (case_c + 273.15) - 1 / 328.15)) * rng.weibull(2, 600)
    data = LifeData.from_times(np.minimum(lives_h, 25_000), lives_h < 25_000, temperature_c=case_c)
    dry, humid = (fit_life(each, "arrhenius") for each in (data, replace(data, humidity_pct=humidity_pct)))
    b10 = humid.life(0.1, Stress(55))
    assert (humid.data.units, b10.value) == (600, approx(dry.life(0.1, Stress(55)).value))
    assert b10.value == approx(1e5 * math.sqrt(-math.log(0.9)), rel=0.2)  # from some 50 failures


def test_a_cell_without_failures_counts_where_it_lies_between_cells_that_had_some():
    hours, failed = [900, 1500, 2000, 500, 800, 2000], [1, 1, 0, 1, 1, 0]
    data = LifeData.from_times(
        hours, failed, [1, 1, 10, 1, 1, 7], temperature_c=85, humidity_pct=[40, 40, 60, 85, 85, 10]
    )
    assert fit_life(data, "arrhenius").data.units == 14


def test_a_fit_in_which_heat_lengthens_life_is_not_extrapolated():
    hours = [500, 900, 1300, 2000, 3000, 4000, 5000, 6000]
    fit = fit_life(LifeData.from_times(hours, temperature_c=[85] * 4 + [105] * 4))
    assert "Do not rely on it" in words.headline(fit, Stress(50))
    assert "Do not rely on it" not in words.headline(fit, Stress(95))
    with pytest.raises(InputError, match="heat lengthens life"):
        with_life_fit(TROFFER, fit, Stress(50))
    assert with_life_fit(TROFFER, fit, Stress(95)).driver.measured.phi_k < 0


def test_a_use_hotter_than_any_test_is_called_extrapolated():
    fit = three_stresses("peck")
    assert ["extrapolated" in words.headline(fit, Stress(use_c, 85)) for use_c in (105, 130)] == [False, True]


def test_scatter_in_a_late_first_reading_is_not_blown_up_into_a_drift():
    hours = np.arange(500.0, 4001, 500)
    fit = fit_power(PowerReadings("late", hours, [1, *[1.002] * 7]))
    assert abs(fit.final_drift) < 0.01
    assert any("first reading is at 500 h" in warning for warning in fit.warnings)
    slow = 1 - 0.05 * np.expm1(-hours / 900)
    assert fit_power(PowerReadings("late", hours, slow / slow[0])).final_drift == approx(0.05, rel=0.01)


def test_the_answer_on_power_claims_no_level_and_no_drift_that_was_not_seen():
    hours = np.arange(0.0, 4001, 500)
    rising, flat = (fit_power(PowerReadings("p", hours, power)) for power in (1 + 1e-5 * hours, np.ones(9)))
    assert "had not leveled off" in life_parts.drift_headline(rising)
    assert "no clear drift" in life_parts.drift_headline(flat)
