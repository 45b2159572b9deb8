"""The recommended forecast and the curves beside it, on seeded simulated tests and on real ones."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import dst
from benchmarks import forecast_accuracy, forecast_candidates
from dst import catalog
from dst.errors import InputError
from dst.fitting.flux_series import flux_series
from dst.fitting.forecast.curves import fit_double, fit_kalman, fit_stretched
from dst.fitting.forecast.recommended import forecast_flux
from dst.fitting.forecast.study import METHOD_NAMES, STRETCHED, fit_flux, fit_flux_condition
from dst.fitting.tm21 import fit_condition, run_tm21, unit_spread
from dst.measurements.lm80 import Condition, DataSet
from dst.models import flux_curves, kalman
from dst.report import forecast, tm21

HOURS = np.arange(0.0, 10_001, 500)
TROFFER = dst.example_designs()["troffer"]


def simulated(flux, noise=5e-4, seed=0, hours=HOURS):
    scatter = np.random.default_rng(seed).normal(0, noise, len(hours)) * (hours > 0)
    return Condition(hours, (flux + scatter)[None], units=20)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("alpha", "beta"), [(6e-4, 0.5), (1e-5, 1.0), (2e-9, 2.0)])
def test_the_stretched_exponential_is_recovered(alpha, beta, seed):
    fit = fit_stretched(flux_series(simulated(flux_curves.stretched_exponential(HOURS, alpha, beta), seed=seed)))
    assert fit.beta == approx(beta, rel=0.02)
    assert fit.alpha * 1e4**fit.beta == approx(alpha * 1e4**beta, rel=0.02)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("alpha", "gain", "beta"), [(5e-6, 0.04, 1e-3), (2e-6, -0.03, 1.5e-3), (3e-5, 0.08, 6e-4)])
def test_the_double_model_is_recovered(alpha, gain, beta, seed):
    fit = fit_double(flux_series(simulated(flux_curves.double_model(HOURS, alpha, 1, gain, beta), seed=seed)))
    assert (fit.alpha_per_h, fit.gain, fit.beta_per_h) == approx((alpha, gain, beta), rel=0.12)
    assert abs(fit.B - 1) < 0.002


@pytest.mark.parametrize("seed", range(3))
def test_the_kalman_filter_recovers_a_changed_rate_and_the_remaining_life(seed):
    loss = 5e-6 * HOURS + 1e-5 * np.maximum(HOURS - 5000, 0)
    fit = fit_kalman(flux_series(simulated(np.exp(-loss), seed=seed)))
    left, true_h = fit.remaining(85), (np.log(1 / 0.85) - loss[-1]) / 1.5e-5
    assert fit.track.rate_per_h == approx(1.5e-5, rel=0.1)
    assert left.low_h < true_h < left.high_h
    assert left.life_h == approx(true_h, rel=0.1)


def test_a_kalman_filter_whose_rate_cannot_wander_is_least_squares():
    readings = np.random.default_rng(0).normal(1e-5 * HOURS, 0.01)
    track, (slope, start) = kalman.track(HOURS, readings, 0.01, 0.0), np.polyfit(HOURS, readings, 1)
    assert track.level(20_000) == approx(start + slope * 20_000)


@pytest.fixture(scope="module")
def workbooks(third_party):
    paths = [third_party(f"lm80_means_{name}.xlsx") for name in ("E21", "FA", "FB", "FC", "FD", "FF", "FI", "FP", "FT")]
    return paths[0].parent


@pytest.fixture(scope="module")
def back_test(workbooks):
    return forecast_accuracy.forecasts(workbooks)


def test_the_estimate_chosen_without_a_family_beats_tm21_and_is_never_much_worse(back_test):
    found = forecast_accuracy.held_out(back_test, forecast_candidates.ESTIMATES, {"time": ("time",)}, 0)
    count, tm21_error, error, *_ = forecast_accuracy.summary(found)
    assert (count, tm21_error, error) == approx((346, 1.19, 1.05), abs=0.005)
    for _, family in found.groupby("family"):
        _, tm21_error, error, *_ = forecast_accuracy.summary(family)
        assert error <= 1.3 * tm21_error + 0.1


def test_the_interval_set_without_a_family_holds_nine_in_ten(back_test):
    *_, inside, width, _ = forecast_accuracy.summary(
        forecast_accuracy.held_out(back_test, *forecast_accuracy.ROUNDS["4"])
    )
    assert 85 <= inside <= 95
    assert width < 6


def test_the_product_ships_what_the_back_test_scored(back_test, workbooks):
    name, forms = forecast_candidates.THIRD_ESTIMATE, forecast_candidates.THIRD_INTERVALS
    shipped = forecast_accuracy.shipped(forecast_accuracy.real(workbooks))
    assert shipped.estimate.to_numpy() == approx(np.exp(-back_test[name].to_numpy()), abs=1e-9)
    _, dim, bright = forecast_accuracy.tune_interval(back_test, name, forms, 0.9)
    assert (dim[-1], bright[-1]) == (catalog.value("forecast.spread"), catalog.value("forecast.bright_spread"))
    checked = (back_test.hours < 3 * back_test.cut_h).to_numpy()  # further on, the product holds the rate of a bend
    scored = forecast_accuracy.ends(back_test, name, ["at stake"], dim[-1:], 1)
    assert shipped.low.to_numpy()[checked] == approx(scored[checked], abs=1e-4)


def simulated_figures(shape):
    return forecast_accuracy.summary(forecast_accuracy.shipped(forecast_accuracy.simulated(shape, count=50)))


@pytest.mark.parametrize(
    "shape", ["levels off", "steepens", "stays straight, slow", "stays straight, fast", "stays flat", "keeps rising"]
)
def test_the_interval_holds_simulated_paths(shape):
    assert simulated_figures(shape)[3] >= 80


@pytest.mark.parametrize("shape", ["steepens", "slows, as a square root", "levels off", "stays flat", "keeps rising"])
def test_the_forecast_beats_tm21_where_the_decay_is_not_steady(shape):
    _, tm21_error, error, *_ = simulated_figures(shape)
    assert error < 0.8 * tm21_error


@pytest.mark.parametrize("alpha", [2e-6, 2e-5, 1e-4])
def test_a_steady_decay_is_not_made_to_speed_up(alpha):
    assert forecast_flux(simulated(np.exp(-alpha * HOURS), 0), 6000).flux(18_000) == approx(np.exp(-alpha * 18_000))


def test_a_faster_decay_never_gets_a_brighter_forecast_or_low_end():
    alphas = np.linspace(-3e-6, 3e-5, 67)
    bands = np.array([forecast_flux(simulated(np.exp(-alpha * HOURS))).band(30_000) for alpha in alphas])
    assert np.all(np.diff(bands, axis=0) < 1e-4)


@pytest.mark.parametrize("alpha", [1e-6, 5e-6, 3e-5, 1e-4])
def test_the_interval_holds_a_steady_decay_at_any_horizon(alpha):
    at_h = np.array([6001, 8000, 18_000, 60_000])
    _, low, high = forecast_flux(simulated(np.exp(-alpha * HOURS), 0), 6000).band(at_h)
    assert np.all((low < np.exp(-alpha * at_h)) & (np.exp(-alpha * at_h) < high))


def test_the_interval_widens_with_decay_and_horizon_and_leans_toward_loss():
    slow, fast = (forecast_flux(simulated(np.exp(-a * HOURS)), 6000).band([8000, 12_000]) for a in (2e-6, 2e-5))
    assert np.all(fast[2] - fast[1] > slow[2] - slow[1])
    for flux, low, high in (slow, fast):
        assert np.diff(high - low) > 0
        assert flux[1] - low[1] > high[1] - flux[1]


def test_inside_the_test_the_forecast_is_the_readings():
    condition = simulated(np.exp(-1e-5 * HOURS))
    found = forecast_flux(condition)
    assert found.flux(HOURS) == approx(condition.flux[0])
    assert found.band(0) == (1, 1, 1)
    assert "inside the test" in next(found.warnings(3000))


@pytest.mark.parametrize("rate", [0, -2e-6])
def test_flat_and_rising_flux_takes_the_slowest_decay_and_its_interval_holds_the_rise(rate):
    fits = fit_flux_condition(simulated(np.exp(-rate * HOURS), 0))
    flux, low, high = fits.forecast.band(20_000)
    assert flux == approx(np.exp(-rate * 10_000 - 1e-6 * 10_000), abs=0.001)
    assert low < flux - 0.005
    assert np.exp(-rate * 20_000) < high
    assert fits.forecast.band(1e6)[2] < 1.1
    assert "flat or rising" in next(fits.forecast.warnings(20_000))
    assert fits.lives_h()[STRETCHED] is None
    assert fits.kalman.remaining().life_h is None


def test_very_short_data_gets_a_rough_answer_or_a_message():
    condition = simulated(np.exp(-1e-5 * HOURS))
    short = fit_flux_condition(condition, 1000)
    assert (short.double, short.kalman, len(short.notes)) == (None, None, 2)
    assert "burn-in" in next(short.forecast.warnings(3000))
    with pytest.raises(InputError, match="Use readings past 600 h"):
        forecast_flux(condition, 600)


def test_hidden_readings_do_not_reach_the_fits():
    flux, done = np.exp(-1e-5 * HOURS), []
    tests = simulated(flux), simulated(np.where(HOURS > 6000, 0.5, flux))
    same, changed = fit_flux(DataSet("LED", tests), 6200, done.append).conditions
    assert [c.flux(10_000) for c in same.curves.values()] == [c.flux(10_000) for c in changed.curves.values()]
    assert tuple(score.method for score in changed.scores()) == METHOD_NAMES
    assert changed.scores()[1].last_error == approx(flux[-1] - 0.5, abs=0.005)
    assert (changed.inside().any(), done) == (False, [0.5, 1.0])


@given(
    st.lists(st.tuples(st.sampled_from([1, 168, 1000, 5000, 1e5]), st.floats(0.001, 2)), min_size=1, max_size=12),
    st.sampled_from([0, 5000, 1e6]),
)
def test_any_readings_give_finite_ordered_numbers_or_a_message(readings, at_h):
    steps, flux = np.array([(0, 1), *readings]).T
    data = DataSet("LED", (Condition(steps.cumsum(), flux[None], units=20),))
    try:
        for method in ("tm21-2011", "tm21-2021"):
            json.dumps(tm21.to_dict(run_tm21(data, method), None, at_h), allow_nan=False)
        found = forecast.to_dict(fit_flux(data), at_h)
    except InputError:
        return
    json.dumps(found, allow_nan=False)
    assert 0 <= found["conditions"][0]["low"] <= found["conditions"][0]["flux"] <= found["conditions"][0]["high"]


def test_a_decay_that_speeds_up_is_pointed_out_and_widens_the_dim_side():
    steady, steepening = (forecast_flux(simulated(np.exp(-loss))) for loss in (2e-5 * HOURS, 1e-13 * HOURS**3 / 1.5))
    assert ["speeding up" in "".join(each.warnings(20_000)) for each in (steady, steepening)] == [False, True]
    assert steepening.rate_per_h < steady.rate_per_h
    assert steepening.band(30_000)[1] / steepening.flux(30_000) < 0.9 * steady.band(30_000)[1] / steady.flux(30_000)


def test_a_fast_decay_that_slows_may_pause_but_still_reaches_l70():
    found = forecast_flux(simulated(np.exp(-0.002 * np.sqrt(HOURS))))
    assert found.band(30_000)[2] > found.flux(30_000) + 0.1
    assert found.life(70).high_h < 10 * found.life(70).life_h


def test_each_unit_and_lxby_rest_on_the_same_floor():
    random = np.random.default_rng(0)
    flux = np.exp(-random.normal(3e-7, 6e-7, (202, 1)) * HOURS)
    spread = unit_spread(fit_condition(Condition(HOURS, flux, unit_ids=tuple(map(str, range(202))))))
    lives_h = sorted(life_h or np.inf for life_h in spread.unit_lives_h(70))
    assert spread.result.floored
    assert lives_h[0] < spread.life(70, 10).life_h == approx(lives_h[20], rel=0.05)
    assert "same extra decay" in tm21.spread_sentence(spread)


def test_groups_keep_their_names_and_a_design_takes_one():
    tests = [replace(simulated(np.exp(-a * HOURS)), case_c=85, name=name) for name, a in (("A", 2e-6), ("B", 8e-6))]
    study = fit_flux(DataSet("Two makers", tuple(tests)))
    assert [row[0] for row in forecast.forecast_table(study, 20_000).rows] == [test.label for test in tests]
    assert tests[1].label in forecast.headline(study.conditions[1], 20_000)
    (condition,) = study.apply_to(TROFFER, group="B").led.measured.conditions
    assert condition.alpha_per_h == approx(8e-6, rel=0.1)
    with pytest.raises(InputError, match='no group "C"'):
        study.apply_to(TROFFER, group="C")


@pytest.mark.parametrize("alpha", [1.5e-6, 5e-6, 2e-5])
def test_the_interval_reaches_the_designs_range(alpha):
    study = fit_flux(DataSet("LED", (replace(simulated(np.exp(-alpha * HOURS)), case_c=85, current_ma=100),)))
    bare = {
        "led.junction_c": None,
        "led.case_c": 85,
        "led.current_ma": 100,
        "optics.lens": "none",
        "optics.reflector": "none",
    }
    projection = dst.project(study.apply_to(TROFFER).changed(bare))
    life, found = study.conditions[0].forecast.life(70), projection.estimate("L70B50")
    assert (found.hours, found.low_h) == approx((life.life_h, life.low_h), rel=0.05)
    assert (found.high_h or np.inf) >= 0.95 * min(life.high_h or np.inf, 1e6)


def led_alone(study, case_c):
    changes = {"led.junction_c": None, "led.case_c": case_c, "optics.lens": "none", "optics.reflector": "none"}
    return dst.project(study.apply_to(TROFFER).changed(changes))


@pytest.mark.parametrize(
    "flux",
    [1 + 0.35 * np.expm1(-HOURS / 2000), 1 + 0.12 * np.expm1(-HOURS / 1500), np.exp(-5e-9 * HOURS**2)],
    ids=["drops past L70 and levels off", "drops past L90 and levels off", "steepens past L70"],
)
def test_a_design_passes_each_level_when_the_readings_did_and_then_follows_the_forecast(flux):
    study = fit_flux(DataSet("LED", (replace(simulated(flux, 0), case_c=85),)))
    found, projection = study.conditions[0].forecast, led_alone(study, 85)
    for level in (90, 80, 70):
        assert projection.estimate(f"L{level}B50").hours == approx(found.life(level).life_h, rel=0.002)
    assert projection.at(20_000).lumen_maintenance == approx(found.flux(20_000))


def test_between_tests_that_passed_a_level_a_hotter_design_never_lasts_longer():
    drops = {55: 0.05, 85: 0.15, 105: 0.35}
    tests = [replace(simulated(1 + drop * np.expm1(-HOURS / 2000), 0), case_c=c) for c, drop in drops.items()]
    study = fit_flux(DataSet("LED", tuple(tests)))
    lives_h = [led_alone(study, case_c).life_h["L90B50"] for case_c in range(55, 116, 5)]
    assert np.all(np.diff(lives_h) < 0)
