"""The recommended forecast and the curves beside it, on seeded simulated tests and on real ones."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dst.errors import InputError
from dst.fitting.flux_series import flux_series
from dst.fitting.forecast.curves import fit_double, fit_kalman, fit_stretched
from dst.fitting.forecast.recommended import forecast_flux
from dst.fitting.forecast.study import METHOD_NAMES, STRETCHED, fit_flux, fit_flux_condition
from dst.fitting.tm21 import run_tm21
from dst.measurements.lm80 import Condition, DataSet
from dst.models import flux_curves, kalman
from dst.report import forecast, tm21

HOURS = np.arange(0.0, 10_001, 500)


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
def test_flat_and_rising_flux_is_held_about_level(rate):
    fits = fit_flux_condition(simulated(np.exp(-rate * HOURS), 0))
    flux, low, _ = fits.forecast.band(20_000)
    assert flux == approx(np.exp(-rate * 10_000), abs=0.001)
    assert low < flux - 0.005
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


def test_an_assumed_speeding_up_is_owned_up_to():
    hours = np.arange(0.0, 6001, 1000)

    def warned(alpha_per_h):
        forecast = forecast_flux(Condition(hours, np.exp(-alpha_per_h * hours)[None]))
        return any("speed up" in warning for warning in forecast.warnings(10_000))

    assert warned(2e-5) and not warned(1e-6)
