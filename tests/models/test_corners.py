"""Rules that hold only in a corner of the model, each against a figure worked out by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from dst import InputError, project, sweep
from dst.models import cavity, life_tests, renewal
from tests.designs import TROFFER, bare

HOURS = [0, 10_000, 100_000]


def test_the_efficiency_of_a_cavity_is_the_product_of_its_parts():
    assert cavity.efficiency_ratio(0.9, 0.8, 2, 0.5) == approx(0.81 * math.sqrt(0.8))


def test_the_weibull_failure_rate():
    assert life_tests.hazard(500.0, 3.0, 1000.0) == approx(3 / 1000 * 0.25)


def test_renewals_at_a_constant_rate_are_that_rate_even_past_the_grid():
    hours = np.array([500.0, 5000, 200_000])
    assert renewal.renewals(lambda t: 1 - np.exp(-t / 1000), hours, 693) == approx(hours / 1000, rel=1e-3)


@pytest.mark.parametrize("key", ["L80B100", "L100B10", "L0", "CS0", "driver_B0", "system_B100"])
def test_a_life_at_either_end_of_a_scale_is_refused(key):
    with pytest.raises(InputError, match="above 0"):
        project(bare()).life(key)


def test_a_sweep_marks_a_current_above_the_generic_range():
    assert sweep(bare(), {"led.current_ma": [700, 9000]}).above_range.tolist() == [False, True]


def test_a_design_that_is_impossible_in_one_step_is_impossible_from_the_start():
    steps = [{"share_pct": 50}, {"share_pct": 50, "level_pct": 50}]
    sheet = {"rated_ma": 100, "flux_lm": 50, "forward_v": 3, "max_ma": 120}
    result = project(bare("mid-power-gen2", 150, case_c=85, datasheet=sheet).changed({"profile": steps}))
    assert result.impossible[0].startswith("The current, 150 mA, is above")
    assert not result.in_range


def test_quotes_that_fit_no_real_curve_take_the_faster_decay():
    quotes = [{"case_c": 85, "lumen_pct": pct, "hours": hours} for pct, hours in ((90, 50_000), (80, 51_000))]
    assert project(bare(case_c=85, quoted=quotes)).life("L80") == approx(51_000, rel=1e-3)


def color_forecast(**more):
    table = {"hours": HOURS, "shift": [0, 0.001, 0.01], "low": [0, 0.0005, 0.005], "high": [0, 0.003, 0.03]}
    return {"name": "LED", "method": "forecast", "conditions": [table], "test_h": 6000, **more}


def test_the_band_of_a_color_forecast_is_its_own_interval():
    band = project(bare(case_c=85, measured_color=color_forecast())).band(50_000)
    assert (band.low.color_shift, band.high.color_shift) == approx((0.0025, 0.015), rel=0.05)


def test_a_shift_of_unknown_direction_adds_to_that_of_the_optics():
    result = project(TROFFER.changed({"led.measured_color": color_forecast()}))
    by_optics = math.hypot(
        *(part(np.array([[5e4]])).item() for part in (result.model.optics.du, result.model.optics.dv))
    )
    assert by_optics > 1e-4
    assert result.at(50_000).counted_shift == approx(0.005 + by_optics, rel=1e-3)


def test_half_have_failed_by_color_when_the_median_luminaire_reaches_the_limit():
    result = project(bare("mid-power-gen2", 150))
    assert result.model.color_failure_h(0.5).item() == approx(result.life("CS7"), rel=2e-3)


def test_a_material_with_an_incubation_starts_slowly():
    def loss_at_half_the_test(**course):
        lens = {"name": "lens", "wavelength_nm": [550], "loss": [0.1], "test_h": 4000, "test_c": 60, **course}
        optics = {"measured_lens": lens, "lens_exponent": 1, "temperature_c": 60}
        return 1 - project(bare().changed({"optics": optics})).at(2000).lens

    def logistic(hours):
        return 1 / (1 + 1000 * math.exp(-0.002 * hours)) - 1 / 1001

    assert loss_at_half_the_test() == approx(0.05, rel=0.01)
    assert loss_at_half_the_test(k_per_h=0.002, C=1000) == approx(0.1 * logistic(2000) / logistic(4000), rel=0.05)


def test_the_draws_of_a_lower_bound_keep_its_confidence():
    """At the end of the test, 9 draws in 10 have fewer failures than the bound, which is at 90 % confidence."""
    test = {"name": "test", "units": 20, "failures": 0, "test_h": 5000, "lower_bound": True}
    result = project(bare().changed({"driver": {"shape": 2, "scale_h": 15_000, "measured": test}}))
    drawn = result.drawn.driver.survival(np.array([[5000.0]]))
    assert np.mean(drawn > result.at(5000).driver_survival) == approx(0.9, abs=0.01)
