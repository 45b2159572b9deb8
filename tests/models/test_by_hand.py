"""The pure functions of `dst.models`, each against a figure worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from dst.models import (
    acceleration,
    color,
    flux_trend,
    interpolation,
    kalman,
    kinetics,
    optics,
    survival,
    timeline,
    weibull,
)
from dst.models.draws import Draws
from dst.models.lumen import Decay
from dst.models.thermal import Emitter


def row(*values):
    return np.array([values], dtype=float)


def test_humidity_laws():
    assert acceleration.reciprocal_humidity(50, 80, 0.4) == approx(math.exp(0.4 * (2 - 1.25)))
    assert acceleration.reciprocal_humidity(1, 100, 10) == approx(math.exp(50))
    assert acceleration.peck(40, 80, 3) == approx(8)


def test_a_life_curve_goes_on_along_its_last_stretch():
    curve_c, curve_h = np.array([50.0, 70, 75]), np.array([90_000.0, 80_000, 40_000])
    assert acceleration.life_on_curve(curve_c, curve_h, np.array([40, 72.5, 85]), 10) == approx(
        [90_000, 80_000 / 2**0.5, 10_000]
    )
    assert acceleration.life_on_curve(curve_c[:1], curve_h[:1], 70.0, 10) == approx(22_500)


def test_an_eased_rate_joins_its_line_smoothly_and_stays_positive():
    assert kinetics.eased(np.array([3.0, 2, 1.999, 0, -2]), 2.0) == approx(
        [3, 2, 1.999, 2 / math.e, 2 / math.e**2], 1e-6
    )


def test_transmittance_bends_below_one_half():
    assert optics.kept(np.array([0.2, 0.5, 1.0, 100])) == approx([0.8, 0.5, 0.5 / math.e, 1e-6])


def test_incubated_aging_never_slows_after_its_test():
    def logistic(hours):
        return 1 / (1 + 20 * math.exp(-0.002 * hours))

    rise = logistic(3000) - logistic(0)
    slope = 0.002 * logistic(3000) * (1 - logistic(3000))
    expected = [0, (logistic(1000) - logistic(0)) / rise, 1, 1 + slope * 7000 / rise]
    assert optics.incubated_progress(np.array([0.0, 1000, 3000, 10_000]), 3000, 20, 0.002) == approx(expected)
    early = optics.incubated_progress(np.array([2000.0]), 1000, 20, 0.002)  # still speeding up, so it follows the curve
    assert early == approx((logistic(2000) - logistic(0)) / (logistic(1000) - logistic(0)))


def test_band_means():
    means = optics.band_means(row(1, 3, 10), np.array([1.0, 3, 2]), np.array([0, 2]))
    assert means == approx(row(2.5, 10))


def test_weibull():
    assert weibull.life(0.1, 2.0, 1000.0) == approx(1000 * math.sqrt(-math.log(0.9)))
    assert weibull.cumulative_hazard(np.array([500, 1e9]), 2.0, 1000.0) == approx([0.25, 1000])


def test_failures_are_shared_by_hazard():
    hours = np.linspace(0, 1000, 5)
    failed = survival.failed_by_cause(np.exp(-np.array([[1e-3], [3e-3]]) * hours))
    assert failed[:, -1] == approx(np.array([0.25, 0.75]) * (1 - math.exp(-4)))


def test_lognormal_survival():
    found = survival.lognormal_survival(row(1000, 1000 * math.e**0.5), np.array([[1000], [timeline.HORIZON_H]]), 0.5)
    assert found == approx(np.array([[0.5, 0.158655], [1, 1]]), abs=1e-6)


def test_decay_with_burn_in_a_known_stretch_and_a_late_rate():
    decay = Decay(2e-6, 1e-6, 0.0, log_b=-0.02, settle_h=1000, known_h=5000, late_h=8000, late_per_h=3e-6)
    hours = row(500, 5000, 10_000)
    assert decay.loss(hours) == approx(row(0.011, 0.03, 0.046))
    assert decay.loss(hours, z=2) == approx(row(0.011, 0.03, 0.056))
    assert decay.z_at_loss(row(10_000), 0.056) == approx(2)
    assert Decay(2e-6, 0.0, 0.0, log_b=0.02, settle_h=1000).loss(row(5000)) == 0  # a gain is ignored


def test_leds_at_the_floor_are_lognormal_about_it():
    decay = Decay(-5e-6, 2e-6, 2e-6, floor_spread=0.25)
    assert [decay.alpha(z) for z in (-2, 0, 2, 10)] == approx(
        [2e-6 / math.e**0.5, 2e-6, 2e-6 * math.e**0.5, 2e-6 * math.e**2.5]
    )
    assert decay.z_at_loss(row(1e5), 0.2 * math.e**0.5) == approx(2)
    assert decay.z_at_loss(row(1e5), 0.0) == -np.inf


def test_color_terms():
    hours = row(500, 3000, 9000)
    assert color.term_shape("linear", hours, 0, 1, 1000, 5000) == approx(row(0, 2000, 4000))
    assert color.term_shape("quadratic", hours, 0, 1, 1000) == approx(row(0, 4e6, 6.4e7))
    assert color.term_shape("bounded", hours, 1e-3, 1, 0) == approx(1 - np.exp(-hours / 1000))


def test_a_straight_color_path_fails_lognormally_by_both_spreads():
    hours, medians_h = timeline.knots(64)[None, 1:], np.array([[20_000.0], [50_000.0]])
    population = color.ShiftPopulation.of(hours, hours / medians_h, medians_h, 0.3, 0.2)
    ages_h = medians_h * np.exp(0.5 * row(-1, 0, 2))
    assert population.survival(ages_h) == approx(np.array([[0.841345, 0.5, 0.02275]] * 2), abs=1e-5)
    assert population.survival(row(0)) == approx(np.ones((2, 1)))


@pytest.mark.parametrize(("curves", "rough", "error"), [(3, False, 1e-8), (100, False, 1e-8), (100, True, 1e-3)])
@pytest.mark.parametrize("scan", [False, True])
def test_first_crossing(curves, rough, error, scan):
    expected_h = np.geomspace(3000, 9e5, curves)[:, None]
    assert timeline.first_crossing(lambda t: (t / expected_h) ** 2 - 1, scan, rough) == approx(expected_h, rel=error)
    ends = timeline.first_crossing(lambda t: t - np.array([[-1.0], [2e6]]), scan, rough)
    assert ends.ravel().tolist() == [0, timeline.HORIZON_H]


def test_a_clock_changes_pace_at_each_start():
    clock = timeline.Clock(row(0, 1000, 3000), row(1, 2, 0.5))
    assert clock(row(500, 2000, 5000)) == approx(row(500, 3000, 6000))
    assert clock.when(row(6000)) == approx(5000, rel=1e-3)


def test_draws_are_centered_seeded_by_name_and_even_in_the_logarithm():
    draws = Draws(4)
    assert sorted(draws.between("a", 0, 1, 5)) == approx([0.25, 0.75, 2, 4])
    assert sorted(draws.between("a", 1 / 16, 1, 16)) == approx([1 / 8, 1 / 2, 2, 8])
    assert Draws(50).shares("a").tolist() == Draws(50).shares("a").tolist() != Draws(50).shares("b").tolist()


def test_a_rising_grid_fills_gaps_from_harsher_tests_and_never_improves():
    tested_c, tested_ma = np.array([55.0, 85, 86, 105]), np.array([200.0, 100, 200, 100])
    grid = interpolation.rising_grid(tested_c, tested_ma, np.array([[2.0], [3], [6], [2.5]]), 4)
    assert grid.reshape(3, 2).tolist() == [[2, 2], [3, 6], [3, 6]]
    weights = interpolation.rising_weights(tested_c, tested_ma, row(70.25), row(125), 4)
    assert weights.ravel() == approx([0.375, 0.125, 0.375, 0.125, 0, 0])


def test_a_kalman_filter_whose_rate_cannot_wander_is_least_squares():
    hours, readings = np.array([1.0, 2, 4, 5, 8]), np.array([1.0, 1.9, 4.4, 4.9, 8.3])
    found = kalman.track(hours, readings, 0.2, 0.0)
    line, covariance = np.polyfit(hours, readings, 1, w=np.full(5, 5.0), cov="unscaled")
    assert found.level(np.array([1.0, 8, 12])) == approx([1, *np.polyval(line, [8, 12])])
    assert found.level_sd(np.array([8.0, 12])) == approx([math.sqrt([t, 1] @ covariance @ [t, 1]) for t in (8, 12)])


def test_a_wandering_rate_widens_the_kalman_filters_prediction():
    found = kalman.track(np.array([0.0, 2]), np.array([0.0, 1]), 0.0, 0.3)
    assert found.level_sd(5.0) == approx(math.sqrt(0.3 * 2 / 3 * 9 + 0.3 * 27 / 3))


def test_a_narrow_peak_is_averaged_into_its_band():
    bands = optics.resampled(
        np.array([440.0, 450, 460]), np.array([400.0, 451, 452, 453, 500]), np.array([0, 0, 7.0, 0, 0])
    )
    assert bands == approx([0, 0.1, 0])


def test_a_falling_voltage_stops_at_half_its_rating():
    assert Emitter(1, 100, 50, 3.0, 0.3, -0.02, 0.002, 0.4, 320, 0.8).power_w(100, 200) == approx(0.15)


def test_a_parabola_through_unevenly_spaced_readings():
    hours = np.array([1000.0, 2000, 4000, 5000, 9000])
    found = flux_trend.fit_parabola(hours, (3 + 2e-3 * hours + 1e-7 * hours**2)[:, None], 1e-9, 1.645)
    assert [found.last, found.slope, found.acceleration] == approx([29.1, 2e-3 + 2e-7 * 4200, 2e-7])
    assert (found.middle_h, found.scatter) == approx((4200, 1e-9 / 2**0.5), rel=1e-3)
