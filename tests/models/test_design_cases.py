"""Designs whose answers a designer could not have signed, each with the right one."""

import math

import numpy as np
import pytest
from pytest import approx

import dst
from dst import example_designs, project
from dst.fitting.tm21 import apply_to_design, in_situ, run_tm21
from dst.readers.lm80 import load_lm80
from dst.report import design_words
from tests.designs import FIXTURES, RELEASED, TROFFER, bare, condition

EXAMPLES = dst.example_designs()


def case(name):
    return dst.load_design(FIXTURES / "designs" / f"{name}.toml")


def largest_drop(result, around_h):
    """The most luminaires lost in any 1 % of the time."""
    return -np.diff(result.at(around_h * 1.01 ** np.arange(-200, 100)).survival).min()


def test_a_cobs_report_gives_a_packages_current_and_not_a_dies():
    run = run_tm21(load_lm80(FIXTURES / "designs" / "cob_lm80.csv"))
    at_the_test = apply_to_design(RELEASED["cob-spot"], run, in_situ(run, 85, 1050), "cob")
    for design in (at_the_test, run.apply_to(EXAMPLES["cob-spot"])):
        result = project(design)
        assert (result.new.power_w, result.junction_c) == approx((42, 109), abs=0.6)
        assert result.at(50_000).led == approx(in_situ(run, 85, 1050).flux(50_000))
        assert result.in_range
        assert largest_drop(result, result.life_h["L80B50"]) < 0.08


def test_moving_to_a_tested_point_leaves_the_other_parts_temperatures():
    run = run_tm21(load_lm80(FIXTURES / "designs" / "cob_lm80.csv"))
    result = project(apply_to_design(EXAMPLES["troffer"], run, in_situ(run, 85, 1050), "cob"))
    assert (result.case_c, result.driver_case_c, result.optics_c) == approx((85, 66, 40))


def test_a_fit_keeps_the_operating_point_and_the_lumens():
    run = run_tm21(load_lm80(FIXTURES / "designs" / "cob_lm80.csv"))
    before = RELEASED["cob-spot"]
    assert project(run.apply_to(before)).new == project(before).new
    assert run.apply_to(TROFFER, "cob").package_ma == approx(TROFFER.package_ma)


def test_one_fit_brings_flux_and_color_at_the_designs_own_point():
    data = load_lm80("examples/data/simulated_color_lm80.csv")
    design = run_tm21(data).apply_to(bare("mid-power-gen2", 150, case_c=60))
    cool, hot = project(design), project(design.changed({"led.case_c": 105}))
    assert (cool.basis["L70B50"], cool.basis["CS7"]) == ("measured", "measured")
    assert cool.life_h["CS7"] > 1.3 * hot.life_h["CS7"]
    assert hot.range_h["CS7"][0] < hot.life_h["CS7"] < hot.range_h["CS7"][1]


def test_a_measured_color_life_falls_evenly_between_its_tests():
    design = run_tm21(load_lm80("examples/data/simulated_color_lm80.csv")).apply_to(
        bare("mid-power-gen2", 150, case_c=60)
    )
    lives_h = dst.sweep(design, {"led.case_c": np.arange(55, 106)}).color_life_h
    assert 0.92 < min(lives_h[1:] / lives_h[:-1]) <= max(lives_h[1:] / lives_h[:-1]) < 1 + 1e-9


def test_one_kelvin_is_no_cliff_in_color():
    at_90, at_91 = (project(case("cliff").changed({"led.junction_c": junction_c})) for junction_c in (90, 91))
    assert 0.97 < at_91.life_h["CS7"] / at_90.life_h["CS7"] < 1
    assert at_91.at(40_000).color_survival == approx(at_90.at(40_000).color_survival, abs=0.01)


def test_where_the_path_levels_off_at_the_limit_about_half_fail():
    level = bare("mid-power-gen2", 200, case_c=105)
    for limit in (0.0116, 0.0118):  # it levels off at 0.01172
        assert project(level.changed({"limits.color_shift": limit})).at(1e5).color_survival == approx(0.5, abs=0.03)


@pytest.mark.parametrize("design", [TROFFER, EXAMPLES["troffer"], case("search_pick")])
def test_polycarbonate_never_outlasts_glass(design):
    glass, plastic = (project(design.changed({"optics.lens": lens})) for lens in ("glass", "polycarbonate"))
    assert all(plastic.life_h[key] <= glass.life_h[key] * (1 + 1e-9) for key in glass.life_h)


def test_a_lens_cooler_than_the_air_is_impossible_and_gets_no_headline():
    assert not project(case("street")).impossible
    result = project(case("street").changed({"thermal.ambient_c": 70}))
    assert "lens or reflector, at 65 °C, is cooler than the air" in result.impossible[0]
    assert design_words.headline(result).startswith("This design cannot work as given")
    assert design_words.claim_sentence(result) == "No claim can be made for this design."


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"optics.temperature_c": 95}, "Acrylic (PMMA) lens: at 95 °C it is past its typical service temperature"),
        ({"driver.case_c": 20}, "driver's case, at 20 °C, is cooler than the air"),
        ({"led.junction_c": 140}, "above this package's typical maximum of 130 °C"),
        ({"thermal.ambient_c": 85, "optics": None, "driver": None}, "LED's case, at 79 °C, is cooler"),
        ({"led.junction_c": None, "thermal.sink_k_per_w": 100}, "cannot carry this power"),
    ],
)
def test_the_impossible_is_named(changes, words):
    design = TROFFER.changed(changes)
    assert [words in sentence for sentence in project(design).impossible] == [True]
    assert dst.sweep(design, {}).impossible


def test_a_color_regression_outside_its_currents_is_warned_of():
    def warns(current_ma):
        return any("(100-200 mA)" in w for w in project(TROFFER.changed({"led.current_ma": current_ma})).warnings)

    assert [warns(current_ma) for current_ma in (65, 100, 200, 210)] == [True, False, False, True]


def test_a_life_set_by_the_lens_is_marked_from_the_lenss_evidence():
    result = project(case("street"))
    life = result.estimate("system_B50")
    assert (life.evidence_h, life.basis, life.beyond_evidence) == (approx(9300, rel=0.03), "assumed", True)
    assert design_words.life_of(result, "system_B50").endswith("*")
    assert (result.evidence_h, result.evidence_by_life_h["driver_B10"]) == (60_000, approx(100_000))
    assert result.next_measurement.page == "materials"


def test_the_floor_puts_no_step_in_survival():
    result = project(case("street").changed({"limits.count_color": False}))
    assert result.alpha_per_h == 2e-6
    assert largest_drop(result, result.life_h["L70B50"]) < 0.05
    assert result.at(result.life_h["L70B50"]).lumen_survival == approx(0.5, abs=1e-4)


def test_tm21_11_has_no_floor():
    result = project(case("slow_led_2011"))
    along = (1 / 328.15 - 1 / 353.15) / (1 / 328.15 - 1 / 358.15)
    alpha_per_h = 6.893184e-7 ** (1 - along) * 9.318335e-7**along
    assert result.life_h["L90B50"] == approx(math.log(0.999889 / 0.9) / alpha_per_h, rel=1e-4)
    assert result.life_h["L90B50"] > result.life_h["L90B10"] > 102_000 == result.evidence_by_life_h["L90B50"]
    assert project(case("slow_led_2011").changed({"led.measured.method": "tm21-2021"})).alpha_per_h == 2e-6


@pytest.mark.parametrize("method", ["tm21-2021", "tm21-2011"])
@pytest.mark.parametrize("workbook", ["FA", "FT"])
def test_a_measured_led_gives_tm21s_figures_even_where_its_test_reached_them(third_party, workbook, method):
    run = run_tm21(load_lm80(third_party(f"lm80_means_{workbook}.xlsx")), method)
    for tested in run.conditions:
        for case_c in (tested.case_c, tested.case_c - 8):
            result = project(run.apply_to(bare(current_ma=tested.current_ma, case_c=case_c)))
            expected = [in_situ(run, case_c, tested.current_ma).life(level).calculated_h for level in (70, 80, 90)]
            assert [result.lxby(level) for level in (70, 80, 90)] == approx(expected, rel=1e-3)


def test_readings_that_reached_l90_overrule_the_curve_there_and_nowhere_else():
    fitted = condition(85, 700, 1e-5, B=0.93, reached_h=[7000], window_h=9000)
    result = project(bare(current_ma=700, case_c=85, measured={"name": "x", "conditions": [fitted]}))
    assert [result.lxby(90), result.lxby(80)] == approx([7000, math.log(0.93 / 0.8) / 1e-5], rel=1e-4)


def test_a_test_that_improves_with_heat_is_followed_and_flagged():
    conditions = [condition(55, 700, 6e-6), condition(85, 700, 4e-6)]
    result = project(bare(current_ma=700, case_c=85, measured={"name": "x", "conditions": conditions}))
    assert result.alpha_per_h == approx(4e-6)
    assert "longer life at 85 °C than at 55 °C, by 50 %" in result.alerts[0]


def test_a_generic_leds_range_is_which_product_you_get_counted_once():
    result = project(case("led_only"))
    assert result.range_h["L70B50"] == approx((44_000, 178_000), rel=0.02)
    assert result.range_h["L70B10"][0] > 0.85 * result.range_h["L70B50"][0]  # σ is not added a second time
    assert (result.basis["L70B50"], result.evidence_by_life_h["L70B50"]) == ("generic", 60_000)


def test_five_failures_give_a_range_as_wide_as_their_own_fit():
    life = project(case("five_failures")).estimate("driver_B10")
    assert life.hours == approx(37_000, rel=0.01)
    assert life.low_h == approx(18_400, rel=0.05)
    assert life.high_h is None
    assert (life.basis, life.evidence_h) == ("measured", approx(9000))


def test_more_failures_narrow_the_range():
    many = case("five_failures").changed({"driver.measured.units": 50_000, "driver.measured.failures": 500})
    low_h, high_h = project(many).range_h["driver_B10"]
    assert 32_000 < low_h < high_h < 44_000


def test_a_report_without_color_leaves_the_color_generic_and_says_so(third_party):
    run = run_tm21(load_lm80(third_party("lm80_means_FA.xlsx")))
    tested = run.conditions[0]
    result = project(run.apply_to(bare("mid-power-gen2", tested.current_ma, case_c=tested.case_c)))
    assert result.life_h["L70B50"] == approx(tested.life(70).calculated_h, rel=1e-5)
    assert (result.basis["L70B50"], result.basis["CS7"]) == ("measured", "generic")
    assert "its color shift is generic" in " ".join(result.warnings)
    assert "measured) and color has shifted" in design_words.headline(result)
    assert "generic LED)." in design_words.headline(result)


def test_color_ends_a_life_only_where_the_design_says_so():
    counted, apart = project(case("cliff")), project(case("cliff").changed({"limits.count_color": False}))
    assert (counted.limited_by, apart.limited_by, apart.failure_shares["color"]) == ("color", "lumen", 0)
    assert apart.life_h["CS7"] == counted.life_h["CS7"] < apart.life_h["system_B10"]
    assert not any(EXAMPLES[name].limits.count_color for name in ("garage", "high-bay", "street-light"))


def test_the_generic_range_holds_a_recent_2835_led():
    """Mean Δu′v′ of 25 units at 85 °C and 180 mA, which kept 98.3 % of their flux and were on course for CS7 at 39,000 h."""
    result = project(bare("mid-power-gen2", 180, case_c=85))
    shifts = np.array([3.8, 6.9, 9.0, 11.0, 12.4, 14.6, 16.6]) * 1e-4
    band = result.band(np.arange(4000, 10_001, 1000))
    assert np.all((band.low.color_shift < shifts) & (shifts < band.high.color_shift))
    assert band.high.lumen_maintenance[-1] > 0.9825
    assert result.life_h["CS7"] == approx(14_600, rel=0.01)
    assert result.range_h["CS7"][1] > 39_000


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_examples_median_lies_in_the_middle_of_its_draws(name):
    result = project(EXAMPLES[name])
    assert 0.4 < np.mean(result.life_draws("system_B50") < result.life_h["system_B50"]) < 0.6
    assert not result.impossible
    assert "example" in " ".join(result.warnings)


def test_a_cause_is_named_alone_only_when_it_wins_in_most_draws():
    def with_driver(rated_life_h):
        return project(
            case("led_only").changed({"limits.count_color": False, "driver": {"rated_life_h": rated_life_h}})
        )

    assert design_words.limit_sentence(with_driver(8000)) == "The driver most likely limits their life."
    assert design_words.limit_sentence(with_driver(300_000)).startswith("Lumen depreciation most likely")
    assert set(with_driver(38_000).likely_limits) == {"lumen", "driver"}
    assert design_words.limit_sentence(with_driver(38_000)).startswith("Either")
    assert [with_driver(hours).next_measurement.subject for hours in (2000, 300_000)] == ["driver", "led_flux"]


def test_a_claim_stops_at_its_evidence_and_needs_the_leds_own_data():
    quoted = [{"case_c": 85, "current_ma": 700, "lumen_pct": 90, "hours": 50_000, "test_h": 9000}]
    design = bare(current_ma=700, case_c=85, quoted=quoted)
    assert design_words.claim_sentence(project(design)).startswith(
        "Claim that can be made: L70B10 54,000 h. That is where"
    )
    assert design_words.claim_sentence(project(bare())).startswith("No claim can be signed yet")
    assert "95 % sure" not in design_words.claim_sentence(project(bare()))
    at_l90 = project(design.changed({"limits.lumen_pct": 90}))
    assert f"sure of it, state {at_l90.range_h['L90B10'][0] // 1000:.0f},000 h," in design_words.claim_sentence(at_l90)
    forecast = bare(case_c=85, measured={"name": "x", "method": "forecast", "conditions": [condition(85, 1000, 5e-6)]})
    assert design_words.claim_sentence(project(forecast)).startswith("No claim can be signed on a forecast")
    assert "Indicative only: L70B10 49,000 h." in design_words.claim_sentence(project(bare()))


def test_what_a_fit_changed_is_listed():
    run = run_tm21(load_lm80("examples/data/tm21_example_55c_85c.csv"))
    changed = {row[0]: row[1:] for row in design_words.differences(TROFFER, run.apply_to(TROFFER)).rows}
    assert set(changed) == {"LED lumen data", "L70B50"}
    assert changed["LED lumen data"][0] == "Generic"


def test_a_color_shift_beyond_any_published_one_gets_no_figure():
    line = {"name": "x", "method": "line", "test_h": 6000, "terms": [{"kind": "linear", "du": 1e-6}]}
    assert "color has shifted over 0.03*" in design_words.headline(project(bare(case_c=85, measured_color=line)))


def test_a_claim_names_its_air_its_life_and_where_the_optics_evidence_ends():
    street = example_designs()["street-light"]
    steps = [{"share_pct": 50}, {"share_pct": 50, "level_pct": 50}]
    dimmed = project(street.changed({"profile": steps, "thermal.ambient_c": 30}))
    assert "at 30 °C ambient under its operating profile." in design_words.claim_sentence(dimmed)
    assert ": L95B20 " in design_words.claim_sentence(dimmed, "L95B20")
    by_season = project(street.changed({"profile": [steps[0] | {"ambient_c": 5}, steps[1]]}))
    assert " h under its operating profile." in design_words.claim_sentence(by_season)
    assert "from the optics, is extrapolated after" in design_words.claim_sentence(project(TROFFER))
    assert "from the optics" not in design_words.claim_sentence(project(bare()))


def test_the_age_table_holds_the_color_shift_that_the_headline_gives():
    for design in example_designs().values():
        result = project(design)
        shown = [row[2] for row in design_words.age_table(result, 30_000).rows if row[0].startswith("Color shift")]
        assert shown[-1] == f"{result.at(30_000).counted_shift:.4f}"
