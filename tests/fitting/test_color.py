import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dst import Design, InputError, project
from dst.fitting.color.lines import fit_dca, fit_emergent_line
from dst.fitting.color.path import ColorReadings
from dst.fitting.goodness import goodness
from dst.measurements.lm80 import Condition
from dst.models.kinetics import bounded_exponential
from dst.report import color as words
from dst.report import color_charts
from tests.color_cases import HEADINGS, HOURS, analyzed, condition, mode_path, one, true_life_h


def in_design(measured, **led):
    led = {"package": "mid-power-gen2", "current_ma": 150, "case_c": 85} | led
    return project(Design.from_dict({"led": led}).changed({"led.measured_color": measured})).life_h


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("mode", HEADINGS)
def test_each_mode_and_its_parameters_are_recovered_from_noisy_readings(mode, seed):
    path = mode_path(mode, 7e-4)
    result = one(path(HOURS), noise=5e-5, seed=seed)
    last = result.kinetic.terms[-1]
    assert result.mode.mode == mode
    assert result.mode.cause
    assert last.k_per_h == pytest.approx(7e-4, rel=0.15)
    assert np.hypot(last.du, last.dv) == pytest.approx(0.012, rel=0.15)
    assert result.kinetic.life_h["CS7"] == pytest.approx(true_life_h(path), rel=0.03)


@pytest.mark.parametrize("mode", ["CSM-1", "CSM-2", "CSM-3", "CSM-5"])
def test_a_life_past_the_test_is_projected_and_called_unpinned(mode):
    path = mode_path(mode, 3.3e-4)
    result = one(path(HOURS), noise=5e-5)
    assert true_life_h(path) > 12_000
    assert result.mode.mode == mode
    assert result.kinetic.life_h["CS7"] == pytest.approx(true_life_h(path), rel=0.12)
    assert any("too short to pin a logistic down" in sentence for sentence in result.warnings)


def test_the_90_percent_range_holds_most_true_lives():
    held = []
    for seed in range(40):
        path = mode_path("CSM-1", 3.3e-4, np.random.default_rng(seed).uniform(0.009, 0.018))
        low_h, high_h = one(path(HOURS), noise=1e-4, seed=seed).kinetic.range_h["CS7"]
        held.append(low_h <= true_life_h(path) <= (high_h or np.inf))
    assert np.mean(held) >= 0.8


def test_dca_is_bretschneiders_recursion():
    readings = ColorReadings.of(condition(mode_path("CSM-3", 3e-4)(HOURS), noise=1e-4))
    used = HOURS[1:] >= 2000
    a, b = np.polyfit(HOURS[1:][used], (np.diff(readings.shift, axis=0) / 500)[used], 1)
    fit, shift = fit_dca(readings), readings.shift[-1]
    for hours in np.arange(10_000, 30_000, 500):
        shift = shift + (a * hours + b) * 500
        assert fit.at(hours + 500) == pytest.approx(shift, abs=1e-10)


def test_dca_foresees_a_reversal_that_the_length_has_not_shown():
    def path(hours):
        return np.column_stack([-4e-7 * hours + 2.7e-11 * hours**2, -8e-7 * hours + 5.6e-11 * hours**2])

    hours = HOURS[HOURS <= 6000]
    assert np.all(np.diff(np.linalg.norm(path(hours), axis=1)) > 0)
    result = one(path(hours), hours, noise=1e-5)
    assert result.dca.length(np.arange(12_000, 17_000, 100)).min() < 0.2 * result.readings.length[-1]
    assert np.all(result.dca.at(result.dca.life_h["CS7"]) > 0)  # it set out toward blue, and fails toward yellow
    assert result.dca.life_h["CS7"] == pytest.approx(true_life_h(path), rel=0.1)


def test_the_emergent_line_recovers_a_straight_stage():
    def path(hours):
        return np.outer(np.maximum(hours - 5000, 0), [3e-7, 6e-7]) + np.outer(np.minimum(hours, 1000), [-1e-6, 0])

    result = one(path(HOURS), noise=5e-5)
    assert 4500 <= result.line.from_h <= 7000
    assert result.line.life_h["CS7"] == pytest.approx(true_life_h(path), rel=0.04)
    exact = fit_emergent_line(ColorReadings.of(condition(path(HOURS))), 5000)
    assert exact.life_h["CS7"] == pytest.approx(true_life_h(path), abs=10)


def test_a_limit_crossed_in_the_test_is_read_from_the_readings():
    hours = np.array([0, 1000, 2000.0])
    result = one(np.array([0, 0.003, 0.008]), hours)
    for fit in result.fits.values():
        assert fit.life_h == pytest.approx({"CS4": 1200, "CS7": 1800}, abs=1)
    assert "during the test" in words.headline(result)


def test_a_length_without_a_direction_is_fitted_and_has_no_mode():
    path = mode_path("CSM-2", 3.5e-4)
    result = one(np.linalg.norm(path(HOURS), axis=1), noise=3e-5)
    assert result.mode.mode is None
    assert "direction" in result.mode.summary
    assert result.kinetic.life_h["CS7"] == pytest.approx(true_life_h(path), rel=0.1)
    assert not result.measured().direction_known


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("size", [0, 0.0017])
def test_flat_readings_and_burn_in_have_no_mode_and_no_kinetic_life(size, seed):
    result = one(np.outer(bounded_exponential(HOURS, size, 5e-4), [-1, 0.1]), noise=1e-4 * min(seed, 1), seed=seed)
    assert result.mode.mode is None
    assert result.kinetic.life_h == result.line.life_h == {"CS4": None, "CS7": None}
    assert "cannot say" in words.headline(result)


def test_very_short_data_gets_reasons_in_place_of_lives():
    result = one(np.array([[0, 0], [-5e-4, 0], [-8e-4, 1e-4]]), np.array([0, 500, 1000.0]))
    assert all(not fit.terms and fit.life_h["CS7"] is None for fit in result.fits.values())
    assert any("too short" in sentence for sentence in result.warnings)
    with pytest.raises(InputError, match="DCA needs 3 readings"):
        result.measured("dca")


def test_data_without_color_or_on_the_wrong_scale_is_refused():
    with pytest.raises(InputError, match="no color readings"):
        analyzed(Condition(HOURS, flux=np.ones((1, len(HOURS)))))
    with pytest.raises(InputError, match="not in thousandths"):
        one(HOURS / 2000)


@pytest.fixture(scope="module")
def report():
    def path(case_c, current_ma):
        return mode_path("CSM-1", 4.41e-6 * case_c + 3.54e-6 * current_ma - 4.94e-4)

    stresses = [(case_c, current_ma) for case_c in (55, 85, 105) for current_ma in (100, 150, 200)]
    tests = [condition(path(c, i)(HOURS), noise=2e-5, seed=c + i, case_c=c, current_ma=i) for c, i in stresses]
    return analyzed(*tests), path


def test_the_five_steps_recover_the_rate_law_and_fill_in_a_mild_condition(report):
    analysis, path = report
    assert analysis.law.k_per_c == pytest.approx(4.41e-6, rel=0.15)
    assert analysis.law.k_per_ma == pytest.approx(3.54e-6, rel=0.15)
    assert {result.kinetic.basis for result in analysis.conditions} >= {"own", "borrowed"}
    for result in analysis.conditions:
        truth_h = true_life_h(path(result.condition.case_c, result.condition.current_ma))
        assert result.kinetic.life_h["CS7"] == pytest.approx(truth_h, rel=0.05 if result.mode.mode else 0.3)


def test_a_design_gives_the_lives_that_each_fit_showed(report):
    scalar = one(np.linalg.norm(mode_path("CSM-2", 3.5e-4)(HOURS), axis=1), noise=3e-5, case_c=85, current_ma=150)
    for result in (*report[0].conditions, scalar):
        for method, fit in result.fits.items():
            if fit.terms:
                stress = {"case_c": result.condition.case_c, "current_ma": result.condition.current_ma}
                lives_h = in_design(result.measured(method), **stress)
                for step, life_h in fit.life_h.items():
                    smoothed = method == "kinetic" and step in result.readings.crossed_h
                    assert lives_h[step] == pytest.approx(life_h, rel=0.01 if smoothed else 1e-3)


def test_a_design_at_an_untested_stress_follows_the_rate_law(report):
    analysis, path = report
    life_h = in_design(analysis.conditions[-1].measured(), case_c=70, current_ma=175)["CS7"]
    assert life_h == pytest.approx(true_life_h(path(70, 175)), rel=0.05)


def test_fit_statistics_by_hand():
    fit = goodness(np.array([1.0, 2, 3, 6]), np.array([0.0, 3, 2, 7]))
    assert (fit.sse, fit.r_squared, fit.durbin_watson) == pytest.approx((4, 1 - 4 / 14, 3))


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(st.sampled_from([0.5, 24, 1000, 20_000]), *[st.floats(-0.05, 0.05)] * 2), min_size=1, max_size=12
    ),
    st.booleans(),
)
def test_any_readings_end_in_finite_results_that_a_design_takes(steps, has_direction):
    steps = np.array([(0, 0, 0), *steps]) + np.array([1, 0, 0])
    hours = np.cumsum(steps[:, 0]) - 1
    analysis = analyzed(condition(steps[:, 1:] if has_direction else np.abs(steps[:, 1]), hours))
    json.dumps(analysis.to_dict(), allow_nan=False)
    result = analysis.conditions[0]
    if result.forecast:
        (table,) = analysis.apply_to(
            Design.from_dict({"led": {"package": "cob", "current_ma": 100, "case_c": 85}})
        ).led.measured_color.conditions
        assert all(low <= shift <= high for low, shift, high in zip(table.low, table.shift, table.high, strict=True))
    assert words.summary(analysis)
    assert color_charts.shift_figure(result)
    for method, fit in result.fits.items():
        assert all(life_h is None or life_h > 0 for life_h in fit.life_h.values())
        assert not fit.terms or result.measured(method).terms == fit.terms


def test_a_blue_shift_that_starts_to_turn_back_is_not_yet_csm_4():
    mode = one(np.outer(-8e-7 * HOURS + 5.6e-11 * HOURS**2, [0.5, 1])).mode
    assert mode.mode == "CSM-1"
    assert "turn back" in mode.summary


def test_one_makers_shift_lends_nothing_to_anothers():
    first = condition(mode_path("CSM-1", 9e-4, 0.008)(HOURS), noise=3e-5, case_c=105, name="A")
    second = condition(mode_path("CSM-1", 2.6e-4, 0.025, c=300)(HOURS), noise=5e-5, case_c=85, name="B")
    both = analyzed(first, second)
    assert both.conditions[1].kinetic.life_h == analyzed(second).conditions[0].kinetic.life_h
    assert (both.law, both.to_dict()["rate_laws"]) == (None, {"A": None, "B": None})
    assert "B: The rate of the shift cannot be tied" in words.law_text(both)
    with pytest.raises(InputError, match='group "C"'):
        both.apply_to(Design(led={"package": "cob", "current_ma": 100, "case_c": 85}), "C")
    with pytest.raises(InputError, match='"CS4" or "CS7"'):
        both.conditions[0].forecast.life("CS5")
    with pytest.raises(InputError, match="no color method"):
        both.conditions[0].measured("DCA")
