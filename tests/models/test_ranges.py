"""Each source of doubt alone, against the range that it must give; and what a life rests on."""

import math

import numpy as np
import pytest
from pytest import approx

import dst
from dst import project
from tests.designs import bare, condition

Z_90 = 1.645
LN_07 = -math.log(0.7)
LINE = {"case_c": 85, "hours": [5000, 10_000], "shift": [0.001, 0.002], "low": [5e-4, 0.001], "high": [0.002, 0.004]}
FORECAST = {"name": "LED", "method": "forecast", "test_h": 10_000, "conditions": [LINE]}


def certain(design, *but):
    """The projection with every assumed constant fixed at its value, except those named."""
    fixed = {f"overrides.{c.key}": c.value for c in project(design).assumptions if c.key not in but}
    return project(design.changed(fixed))


def measured(case_c=85, method="tm21-2021", **fit):
    conditions = [condition(85, 700, 5e-6, unit_sd_per_h=0, **fit)]
    return bare(current_ma=700, case_c=case_c, measured={"name": "x", "method": method, "conditions": conditions})


def with_life_test(case_c=85, **test):
    test = {"name": "test", "units": 4000, "failures": 400, "test_h": 10_000, "case_c": 85} | test
    return bare().changed({"driver": {"shape": 2, "scale_h": 30_807.8, "case_c": case_c, "measured": test}})


def test_a_fits_uncertainty():
    low_h, high_h = certain(measured(fit_sd_per_h=1e-6)).range_h["L70B50"]
    assert (low_h, high_h) == approx((LN_07 / (5e-6 + Z_90 * 1e-6), LN_07 / (5e-6 - Z_90 * 1e-6)), rel=0.01)


def test_above_the_test_the_uncertainty_grows_with_the_rate():
    inside, above = (certain(measured(case_c, fit_sd_per_h=1e-6)) for case_c in (85, 105))
    faster = math.exp(0.4 / 8.617333e-5 * (1 / 358.15 - 1 / 378.15))
    assert np.array(above.range_h["L70B50"]) * faster == approx(inside.range_h["L70B50"], rel=2e-3)
    assert above.life_h["L70B10"] * faster == approx(inside.life_h["L70B10"], rel=1e-5)


def test_the_rate_after_the_test_is_in_doubt_and_that_within_it_is_not():
    result = certain(measured(), "led.late_factor")
    ahead_h = LN_07 / 5e-6 - 10_000
    assert result.range_h["L70B50"] == approx([10_000 + ahead_h * 2**end for end in (-0.9, 0.9)], rel=0.01)
    assert result.band(9000).low.led == approx(result.at(9000).led)


def test_a_forecast_is_known_to_its_last_reading_and_has_no_floor():
    design = measured(method="forecast", fit_sd_per_h=1e-6, B=0.99)
    band = certain(design).band([10_000, 30_000])
    assert band.low.led == approx(0.99 * np.exp([-0.05, -0.15 - Z_90 * 0.02]), rel=1e-3)
    assert project(design.changed({"led.derating": "2sigma"})).at(10_000).led == approx(0.99 * math.exp(-0.05))


def test_draws_of_a_generic_led_keep_only_the_spread_within_a_product():
    result = certain(bare(junction_c=140, count=4))
    rates = [LN_07 / result.life_draws(key) for key in ("L70B50", "L70B10")]
    unfloored = rates[0] > 4e-6
    spread = 1.28155 * np.hypot(2.5e-6 / 7 / 2, 0.1 * rates[0])
    assert (rates[1] - rates[0])[unfloored] == approx(spread[unfloored], rel=0.01)


def test_a_color_forecasts_interval():
    result = certain(bare(case_c=85, measured_color=FORECAST))
    assert (result.life_h["CS7"], *result.range_h["CS7"]) == approx((35_000, 17_500, 70_000), rel=0.015)
    assert result.at(2500).color_shift == approx(0.0005)
    assert result.evidence_by_life_h["CS7"] == 30_000


def test_a_color_forecast_between_above_and_across_its_tests():
    hot = LINE | {"case_c": 105} | {name: [4 * shift for shift in LINE[name]] for name in ("shift", "low", "high")}
    design = bare(case_c=95, measured_color=FORECAST | {"conditions": [LINE, hot], "angle_deg": 90})
    assert (project(design).at(10_000).du, project(design).at(10_000).dv) == approx((0, 0.004), abs=1e-6)
    faster = math.exp(0.4 / 8.617333e-5 * (1 / 378.15 - 1 / 388.15))
    assert project(design.changed({"led.case_c": 115})).life_h["CS7"] == approx(8750 / faster, rel=1e-3)


def test_a_fitted_color_path_follows_its_own_rate_law_but_never_improves_with_heat():
    term = {"kind": "logistic", "du": 0.012, "dv": 0.016, "k_per_h": 2e-4, "C": 1}
    fit = {"name": "LED", "method": "kinetic", "terms": [term], "test_h": 6000, "case_c": 85, "current_ma": 900}

    def cs7_h(**law):
        return project(bare(case_c=95, measured_color=fit | law)).life_h["CS7"]

    assert cs7_h() == approx(math.log(0.85 / 0.15) / 2e-4) == cs7_h(rate_per_c=-0.02)
    assert cs7_h(rate_per_c=0.02, rate_per_ma=0.003) == approx(cs7_h() / 1.5)


def test_a_yellow_stage_counts_even_after_the_led_has_turned_back():
    terms = [{"kind": "linear", "du": 1e-6, "dv": 1.1e-6, "end_h": 2000}]
    terms.append({"kind": "linear", "du": -1e-6, "dv": -1.1e-6, "start_h": 2000, "end_h": 4000})
    optics = {"optics": {"lens": "polycarbonate", "lens_exponent": 1}}
    led = {"name": "LED", "method": "dca", "terms": terms, "test_h": 6000}
    curves = project(bare(junction_c=100, measured_color=led).changed(optics)).at(50_000)
    assert curves.counted_shift - curves.color_shift == approx(2000 * math.hypot(1e-6, 1.1e-6), rel=0.15)


def test_a_life_tests_count_of_failures():
    """At the test's end the hazard is known to 1/√400, so B10, which lies there, to half of that."""
    low_h, high_h = certain(with_life_test()).range_h["driver_B10"]
    assert (low_h, high_h) == approx([10_000 * math.exp(z * Z_90 / 40) for z in (-1, 1)], rel=0.004)


def test_a_life_tests_covariance_with_its_stress_term():
    covariance = np.diag([1e-6, 0.01, 500.0**2, 0, 0])
    covariance[1, 2] = covariance[2, 1] = -0.5 * 0.1 * 500
    result = certain(with_life_test(55, phi_k=5000, covariance=covariance.tolist()))
    cooler = 1 / 328.15 - 1 / 358.15
    sd = math.sqrt(0.01 + (500 * cooler) ** 2 - 0.1 * 500 * cooler)
    assert result.life_h["driver_B10"] == approx(10_000 * math.exp(5000 * cooler), rel=1e-4)
    assert np.std(np.log(result.life_draws("driver_B10"))) == approx(sd, rel=0.1)
    assert result.evidence_by_life_h["driver_B10"] == approx(10_000 * math.exp(5000 * cooler))


def test_a_shape_in_doubt_matters_least_at_the_age_that_the_test_pins_down():
    age = math.log(10_000 / 30_807.8)
    covariance = np.zeros((5, 5))
    covariance[:2, :2] = 0.02 * np.array([[1, age], [age, age**2 + 1e-4]])
    result = certain(with_life_test(covariance=covariance.tolist()))
    assert result.range_h["driver_B10"] == approx((10_000, 10_000), rel=0.005)
    assert np.std(np.log(result.life_draws("driver_B50"))) == approx(math.log(2.565) * 0.02**0.5, rel=0.1)


def test_a_longer_life_in_the_field_scales_any_driver_given():
    for driver in ({"shape": 2, "scale_h": 30_807.8}, {"rated_life_h": 10_000}):
        result = project(bare().changed({"driver": driver, "overrides.driver.life_factor": 2}))
        assert result.life_h["driver_B10"] == approx(20_000, rel=1e-4)


def test_the_only_doubt_is_the_whole_reason_to_measure():
    measurement = certain(measured(fit_sd_per_h=1e-6)).next_measurement
    assert (measurement.label, measurement.share) == ("a longer LM-80 test of the LED", approx(1))


def test_a_test_with_no_failures_is_a_lower_bound():
    life = certain(with_life_test(failures=0, lower_bound=True)).estimate("driver_B10")
    assert life.at_least
    assert np.mean(
        certain(with_life_test(failures=0, lower_bound=True)).life_draws("driver_B10") > life.hours
    ) == approx(0.9, abs=0.01)


def test_a_life_test_follows_humidity():
    result = project(with_life_test(humidity_pct=80, b=0.4, peck_exponent=2))
    assert result.life_h["driver_B10"] == approx(10_000 * math.exp(0.3) * 1.6**2, rel=1e-4)


def test_a_logistic_power_drift():
    drift = {"kind": "logistic", "amplitude": 0.2, "k_per_h": 1e-3, "C": 3}
    assert project(bare().changed({"driver": {"model": "standard", "power_drift": drift}})).at(
        1e5
    ).input_power == approx(1.15)


def test_a_measured_lens_ages_by_its_own_test_and_activation_energy():
    lens = {"name": "x", "wavelength_nm": [550], "loss": [0.05], "test_h": 3000, "test_c": 90, "activation_ev": 0.5}
    optics = {
        "measured_lens": lens,
        "lens_exponent": 2,
        "temperature_c": 60,
        "reflector": "silver",
        "reflector_exponent": 1,
    }
    result = project(bare(junction_c=60).changed({"optics": optics}))
    stands_for_h = 3000 * math.exp(0.5 / 8.617333e-5 * (1 / 333.15 - 1 / 363.15))
    assert result.at(stands_for_h).lens == approx(0.95**2, rel=1e-4)
    assert result.support("L70B50", 20_000) == ("measured", approx(stands_for_h))


def test_the_draws_broad_bands_agree_with_the_full_spectrum():
    result = certain(
        bare().changed({"optics": {"geometry": "troffer-2x4-3in", "lens": "polycarbonate", "reflector": "silver"}})
    )
    hours = np.array([[20_000.0, 100_000]])
    for curve in ("loss", "lens_loss", "du", "dv"):
        assert getattr(result.drawn.optics, curve)(hours) == approx(
            getattr(result.model.optics, curve)(hours), rel=0.03
        )


@pytest.mark.parametrize(
    ("factor", "expected"), [(0.2, ("measured", 60_000)), (4, ("assumed", approx(50_460, rel=1e-3)))]
)
def test_a_life_rests_on_each_part_that_causes_a_third_of_it(factor, expected):
    optics = {"optics": {"lens": "pmma", "lens_exponent": 1}, "overrides.lens.pmma.factor": factor}
    life = project(measured().changed(optics)).estimate("L70B50")
    assert (life.basis, life.evidence_h) == expected


def test_designs_that_share_an_unknown_share_its_draws():
    cool, hot = (project(bare(junction_c=junction_c)).life_draws("L70B50") for junction_c in (100, 105))
    assert np.all(hot <= cool)
    assert dst.sensitivity(bare()).intervals["L70B50"] == project(bare()).range_h["L70B50"]


def test_a_life_of_all_causes_has_no_more_evidence_than_the_led():
    result = project(bare(junction_c=60).changed({"limits.count_color": False, "driver": {"rated_life_h": 70_000}}))
    assert [result.evidence_by_life_h[key] for key in ("driver_B10", "system_B10")] == approx([70_000, 60_000])


def test_one_step_above_the_tests_or_on_a_bound_marks_the_whole_profile():
    quotes = [{"case_c": 55, "lumen_pct": 90, "hours": 60_000, "more_than": True}]
    quotes.append({"case_c": 85, "lumen_pct": 90, "hours": 30_000})
    air = {"thermal": {"ambient_c": 25, "sink_k_per_w": 0}, "led.case_c": None}
    design = bare(case_c=85, quoted=quotes).changed(
        air | {"profile": [{"share_pct": 50, "ambient_c": c} for c in (50, 95)]}
    )
    faster = math.exp(0.4 / 8.617333e-5 * (1 / 358.15 - 1 / 368.15))
    life = project(design).estimate("L90B50")
    assert life.hours == approx(2 / (1 / 60_000 + faster / 30_000), rel=1e-5)
    assert (life.at_least, life.basis) == (True, "assumed")
