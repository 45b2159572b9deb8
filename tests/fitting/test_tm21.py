"""TM-21 and TM-28 against published values and their rules."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from dst import assets, catalog
from dst.errors import InputError
from dst.fitting.tm21 import cap_h, fit_condition, in_situ, required_test_h, run_tm21, unconfirmed_rules, unit_spread
from dst.fitting.tm21.tolerance import tolerance_factor
from dst.measurements.lm80 import Condition, DataSet
from dst.readers.lm80 import load_lm80

loaded = cache(load_lm80)
TUTTLE = load_lm80(assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv")
VAN_DRIEL = load_lm80(assets.EXAMPLE_DATA / "lm80_table_as_pasted.tsv")


def means(alpha=5e-6, b=1.0, case_c=85, current_ma=350, units=20, last_h=6000, hours=None, **more):
    hours = np.arange(0.0, last_h + 1, 1000) if hours is None else np.array(hours, dtype=float)
    flux = np.where(hours > 0, b * np.exp(-alpha * hours), 1.0)
    return Condition(hours, flux[None], case_c=case_c, current_ma=current_ma, units=units, **more)


def per_unit(flux, last_h=6000):
    return Condition(np.arange(0.0, last_h + 1, 1000), flux, unit_ids=tuple(map(str, range(len(flux)))))


def run(*conditions, method="tm21-2021"):
    return run_tm21(DataSet("LED", conditions), method)


@pytest.mark.parametrize("method", ["tm21-2011", "tm21-2021"])
@pytest.mark.parametrize(
    ("index", "alpha", "b", "life_h"), [(0, 3.728e-6, 0.9752, 88_944), (1, 7.413e-6, 0.9745, 44_622)]
)
def test_conditions_against_tuttle(method, index, alpha, b, life_h):
    result = run_tm21(TUTTLE, method).conditions[index]
    assert (result.alpha_per_h, result.B) == (approx(alpha, abs=5e-10), approx(b, abs=5e-5))
    assert result.life(70).calculated_h == approx(life_h, abs=1)
    assert result.life(70).reported == "L70(6k) > 36,000 h"


def test_in_situ_against_tuttle():
    point = in_situ(run_tm21(TUTTLE, "tm21-2011"), 70)
    assert (point.alpha_per_h, point.B) == (approx(5.337e-6, abs=5e-10), approx(0.9749, abs=5e-5))
    assert point.life(70).calculated_h == approx(62_060, abs=1)


def test_interpolation_table_against_tuttle():
    tests = means(1.684e-6, 0.9639, 55, last_h=10_000), means(3.354e-6, 0.9525, 85, last_h=10_000)
    point = in_situ(run(*tests, method="tm21-2011"), 70)
    assert point.ea_over_k == approx(2699, abs=0.5)
    assert point.arrhenius_a_per_h == approx(6.283e-3, rel=2e-3)
    assert (point.alpha_per_h, point.B) == (approx(2.413e-6, abs=5e-10), approx(0.9582, abs=5e-5))
    assert point.life(70).calculated_h == approx(130_131, rel=3e-4)  # his inputs are printed to four figures
    assert point.life(70).reported == "L70(10k) > 60,000 h"


def test_pasted_table_against_van_driel():
    result = run_tm21(VAN_DRIEL).conditions[0]
    assert (result.units, result.alpha_per_h, result.B) == (24, approx(3.320e-6, abs=5e-10), approx(1.0138, abs=5e-5))
    assert result.life(70).reported == "L70(9k) > 54,000 h"
    spread = unit_spread(result)
    assert sorted(spread.unit_lives_h(70))[:2] == approx([46_111, 53_882], abs=1)
    assert spread.weak_units


@pytest.mark.parametrize(
    ("hours", "logs", "alpha", "reported", "poor"),
    [
        (
            [4513, 5251, 6014, 6797, 7609, 8443, 9181, 10012],
            [-0.0053, -0.0063, -0.0046, -0.0058, -0.0062, -0.0083, -0.0059, -0.0070],
            3.2532e-7,
            "L70(10k) > 60,100 h",
            True,
        ),
        (range(5000, 10_001, 1000), [0.0027, 0.0019, -0.0016, -0.0007, -0.0026, -0.0025], 1.0732e-6, None, False),
        (range(5000, 10_001, 1000), [-0.0128, -0.0134, -0.0150, -0.0167, -0.0206, -0.0210], 1.8532e-6, None, False),
    ],
)
def test_tables_against_swenson(hours, logs, alpha, reported, poor):
    found = run(Condition(np.array([0.0, 3000, *hours]), np.exp([[0, 0, *logs]]), units=25), method="tm21-2011")
    assert found.conditions[0].alpha_per_h == approx(alpha, rel=0.03)
    assert found.conditions[0].life(70).reported == (reported or "L70(10k) > 60,000 h")
    assert any("fit is poor" in caution for caution in found.cautions) == poor
    assert any("times the cap" in caution for caution in found.cautions)


@pytest.mark.parametrize(
    ("case_c", "current_ma", "alpha", "b"),
    [(117, 700, 3.06079e-6, 0.97658), (95, 900, 2.78071e-6, 0.98285), (70, 450, 2e-6, 0.99659)],
)
def test_in_situ_against_the_public_2021_calculator(third_party, case_c, current_ma, alpha, b):
    point = in_situ(run_tm21(loaded(third_party("lm80_means_E21.xlsx"))), case_c, current_ma)
    assert (point.alpha_per_h, point.B) == (approx(alpha, abs=5e-12), approx(b, abs=5e-6))
    if case_c == 117:
        assert point.life(90).reported == "L90(10k) = 26,700 h"
        assert point.ea_over_k < 0


@pytest.mark.parametrize(
    ("method", "hours", "first_h"),
    [
        ("tm21-2021", [0, 500, *range(1000, 6001, 1000)], 1000),
        ("tm21-2021", range(0, 10_001, 1000), 5000),
        ("tm21-2021", range(0, 15_001, 1000), 7000),
        ("tm21-2021", [0, 490, 1053, 2000, 3000, 4000, 5000, 6000], 1053),
        ("tm21-2021", [0, 4000, 5010, 5030, 6000, 7000, 8000, 9000, 10_040], 5030),
        ("tm21-2011", [0, 4000, 5010, 5100, 6000, 7000, 8000, 9000, 10_040], 5010),
        ("tm21-2021", [0, 3008, 4008, 5000, 6000, 7000, 8000, 9000], 3008),
        ("tm21-2011", [0, 3008, 4008, 5000, 6000, 7000, 8000, 9000], 4008),
    ],
)
def test_window(method, hours, first_h):
    result = fit_condition(means(hours=hours), method)
    assert result.window_h[0] == first_h
    assert result.conforms


@pytest.mark.parametrize(
    ("method", "multiples"),
    [
        ("tm21-2021", {9: None, 10: 5.5, 19: 5.5, 20: 6}),
        ("tm21-2011", {9: None, 10: 5.5, 20: 6}),
        ("tm28", {2: None, 3: 3, 4: 4, 5: 5, 6: 5, 7: 5.5, 9: 5.5, 10: 6}),
    ],
)
def test_caps(method, multiples):
    for units, multiple in multiples.items():
        assert cap_h(10_000, units, method) == (multiple and 10_000 * multiple)
        assert fit_condition(means(1e-6, units=units), method).life().reported_h == (multiple and 6000 * multiple)
    assert (cap_h(5951, 20, method), cap_h(5952, 20, method), cap_h(6000, None, method)) == (None, 35_712, None)


def test_a_claim_of_100_000_hours_needs_16_667_as_in_ies_ps_10_18():
    assert [required_test_h(100_000), required_test_h(100_000, 10), required_test_h(100_000, 9)] == [
        16_667,
        18_182,
        None,
    ]
    assert required_test_h(25_000) == 6000


@pytest.mark.parametrize(
    ("condition", "reason"),
    [
        (means(last_h=4000), "ran 4,000 h"),
        (means(hours=[0, 500]), "ran 500 h"),
        (means(units=None), "not stated"),
        (means(units=11, failures=2), "this has 9"),
        (means(hours=[0, 1000, 2000, 4000, 5000, 6000]), "2,000 h apart"),
        (means(hours=[0, 2000, 3000, 4000, 5000, 6000]), "should start at 1,000 h"),
        (means(hours=[0, 6000]), "only one reading"),
    ],
)
def test_data_that_does_not_conform_gets_a_fit_and_the_reason(condition, reason):
    found = run(condition)
    life = found.conditions[0].life()
    assert found.conditions[0].alpha_per_h == approx(5e-6)
    assert (life.calculated_h, life.reported) == (approx(71_335, abs=1), "not reportable")
    assert reason in found.cautions[0]


def test_rising_flux_takes_the_floor_in_2021_and_the_cap_in_2011():
    new, old = (fit_condition(means(-1e-6), method) for method in ("tm21-2021", "tm21-2011"))
    assert (new.floored, new.alpha_per_h, new.B) == (True, 2e-6, approx(np.exp(0.006 + 0.012)))
    assert (old.life().calculated_h, old.life().reported) == (None, "L70(6k) > 36,000 h")


def test_rounding():
    assert fit_condition(means(1.5e-5), "tm21-2021").life(90).reported == "L90(6k) = 7,000 h"
    assert fit_condition(means(1.5e-5), "tm21-2011").life(90).reported == "L90(6k) = 7,020 h"


def test_a_level_reached_in_the_test_comes_from_the_readings():
    flux = np.array([[1, 0.95, 0.9, 0.8, 0.74, 0.64, 0.6]])
    life = fit_condition(Condition(np.arange(0.0, 6001, 1000), flux, units=20)).life(70)
    assert (life.reached, life.reported) == (True, "L70(4k) = 4,400 h")  # Tuttle's example of the notation


def test_an_in_situ_life_before_the_window_lies_between_those_of_its_tests(third_party):
    found = run_tm21(load_lm80(third_party("luminosity_per_unit.csv")))
    cool, hot = (result.life(90).calculated_h for result in found.conditions[:2])
    assert hot < in_situ(found, 45).life(90).calculated_h < cool
    assert in_situ(found, 65).life(90).calculated_h == hot


def test_current_is_linear_in_2021_and_steps_up_in_2011():
    tests = means(4e-6, 0.99, current_ma=400), means(8e-6, 0.97, current_ma=600)
    point = in_situ(run(*tests), 85, 450)
    assert (point.alpha_per_h, point.B, point.warnings) == (approx(5e-6), approx(0.985), ())
    assert in_situ(run(*tests, method="tm21-2011"), 85, 450).alpha_per_h == approx(8e-6)


@pytest.mark.parametrize(
    ("high_ma", "package_w", "conforms", "warns"),
    [(700, None, True, True), (700, 1.0, True, False), (700, 0.5, False, False), (800, None, False, False)],
)
def test_currents_too_far_apart(high_ma, package_w, conforms, warns):
    point = in_situ(run(means(), means(6e-6, current_ma=high_ma)), 85, 500, package_w)
    assert (point.conforms, bool(point.warnings)) == (conforms, warns)


def test_with_one_negative_rate_2011_uses_the_other():
    assert in_situ(run(means(-1e-6, case_c=55), means(), method="tm21-2011"), 70).alpha_per_h == approx(5e-6)


def test_the_lowest_cap_of_the_sets_used_stands():
    found = run(means(case_c=55, last_h=10_000), means(units=10), means(case_c=105, units=3))
    assert (in_situ(found, 55).cap_h, in_situ(found, 70).cap_h) == (60_000, 33_000)
    assert not in_situ(found, 90).conforms


def test_below_the_range_the_lowest_set_stands_and_above_it_is_refused():
    found = run(means(3e-6, case_c=55), means(4e-6, case_c=55, current_ma=500), means(case_c=85))
    assert in_situ(found, 25, 100).alpha_per_h == approx(3e-6)
    for case_c, current_ma, words in [(86, 350, "85 °C, not 86"), (55, 501, "500 mA"), (60, 400, "or hotter was 350")]:
        with pytest.raises(InputError, match=words):
            in_situ(found, case_c, current_ma)
    with pytest.raises(InputError, match="Give the in-situ drive current"):
        in_situ(found, 70)


def test_near_temperatures_are_one_level_and_each_tested_point_is_in_range():
    found = run(means(case_c=86.3), means(7e-6, case_c=85.8, current_ma=500))
    assert [in_situ(found, c.case_c, c.current_ma).alpha_per_h for c in found.conditions] == approx([5e-6, 7e-6])


def test_data_with_no_current_or_temperature():
    assert "no test current" in in_situ(run_tm21(TUTTLE), 70, 350).warnings[0]
    bare = run(means(case_c=None, current_ma=None))
    assert in_situ(bare).conforms
    assert "no test temperature" in in_situ(bare, 70).problems[0]
    with pytest.raises(InputError, match="Fill in"):
        in_situ(run(means(case_c=None), means(case_c=None)))


def test_a_hotter_test_that_decays_more_slowly_is_flagged():
    assert "105 °C, 350 mA against 85 °C" in run(means(2e-5), means(1e-5, case_c=105)).cautions[0]
    assert run(means(1e-5), means(2e-5, case_c=105)).cautions == ()


@pytest.mark.parametrize(("gone", "units"), [(slice(4, None), 19), (slice(3, 5), 20)])
def test_a_missing_unit_puts_no_step_in_the_mean(gone, units):
    flux = np.tile(means().flux, (20, 1))
    flux[0, 1:] *= 0.8
    flux[0, gone] = np.nan
    result = fit_condition(per_unit(flux))
    assert (result.alpha_per_h, result.units, result.cap_h) == (approx(5e-6), units, 6000 * (6 if units == 20 else 5.5))


def test_a_condition_without_flux_is_left_out_with_a_word():
    colors_only = Condition(np.array([0.0, 1000]), duv=np.array([[0, 0.001]]), case_c=55)
    assert "no flux readings" in run(colors_only, means()).remarks[0]
    with pytest.raises(InputError, match="no flux readings"):
        run(colors_only)


def test_the_lxby_interval_holds_the_true_life_nine_times_in_ten():
    random, true_h, held = np.random.default_rng(1), np.log(1 / 0.7) / (8e-6 + 1.28155 * 2e-6), 0
    for _ in range(400):
        flux = np.exp(-random.normal(8e-6, 2e-6, (20, 1)) * np.arange(0.0, 6001, 1000))
        life = unit_spread(fit_condition(per_unit(flux))).life(70, 10)
        held += life.low_h < true_h < life.high_h
    assert held / 400 == approx(0.9, abs=0.035)


@pytest.mark.parametrize("count", [3, 4, 10, 25, 200, 5000])
def test_tolerance_factors_against_scipy(count):
    from scipy.special import nctdtrit

    for z in (-2.33, 0, 1.28, 3.72):
        for confidence in (0.0005, 0.05, 0.95, 0.9995):
            theirs = nctdtrit(count - 1, z * count**0.5, confidence) / count**0.5
            assert tolerance_factor(count, z, confidence) == approx(theirs, rel=1e-6)


def test_lxby_follows_the_floor_and_needs_single_units():
    flux = np.exp(-np.linspace(-1e-7, 3e-7, 20)[:, None] * np.arange(0.0, 6001, 1000))
    result = fit_condition(per_unit(flux))
    assert unit_spread(result).life(90, 50).life_h == approx(result.life(90).calculated_h)
    assert unit_spread(fit_condition(means())) is None


def test_rules_from_summaries_are_marked_unconfirmed():
    constants = catalog.builtin().constants
    assert constants["tm21.product_cap.three.multiple"].unconfirmed
    assert not constants["tm21.cap.twenty.multiple"].unconfirmed
    assert [len(unconfirmed_rules(method)) for method in ("tm21-2021", "tm21-2011", "tm28")] == [0, 4, 5]
