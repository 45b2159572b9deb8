"""Data-sheet parts, the in-situ test, profiles and constant light output, against figures worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx

import dst
from dst import Design, InputError, project
from dst.design import CompanyCatalog, dumps_catalog, loads_catalog
from dst.design.presets import led_forms, profiles
from dst.sweeps import sweep_life
from tests.designs import bare

SHEET = {"name": "2835, 9 V", "rated_ma": 100, "flux_lm": 150, "forward_v": 9.0, "rated_c": 25, "rth_k_per_w": 20}
TEST = {"ambient_c": 25, "current_ma": 100, "led_case_c": 75, "driver_case_c": 65, "optics_c": 50}
BUILT = Design(
    led={"package": "mid-power-gen2", "current_ma": 100, "count": 50, "datasheet": SHEET},
    thermal={"ambient_c": 25, "in_situ": TEST},
    optics={"geometry": "garage-lens", "lens": "polycarbonate", "efficiency_pct": 80},
    driver={"life_curve": [[40, 400_000], [70, 50_000]], "efficiency_pct": 90, "shape": 2},
)
LN_07 = -math.log(0.7)


def quoted(*quotes, **led):
    names = ("case_c", "current_ma", "lumen_pct", "hours", "more_than")
    return project(bare(**led, quoted=[dict(zip(names, quote, strict=False)) | {"test_h": 10_000} for quote in quotes]))


# Heat, watts and lumens


def test_heat_watts_and_junction_by_hand():
    """At Tj = 25 °C: 0.9 W in, 150 lm / 320 lm/W = 0.46875 W of light, so 0.43125 W of heat, 8.625 K over the case."""
    result = project(BUILT.changed({"led.case_c": 25 - 8.625}))
    assert result.junction_c == approx(25, abs=1e-4)
    assert result.new.flux_lm == approx(50 * 150 * 0.8)
    assert result.new.power_w == approx(50 * 0.9 / 0.9)


def test_a_generic_led_on_a_heat_sink_by_hand():
    """At 700 mA and Tj = 85 °C: 2.874 V, so 2.0118 W; 170 × 2 × 1.214 / 1.428 × 0.91 = 263.04 lm; 1.1898 W of heat."""
    sink_k_per_w = (85 - 5 * 1.1898 - 30) / (10 * 1.1898)
    design = Design(
        led={"package": "high-power", "current_ma": 700, "count": 10},
        thermal={"ambient_c": 30, "sink_k_per_w": sink_k_per_w},
        driver={"mtbf_h": 1e6, "efficiency_pct": 80},
    )
    result = project(design)
    assert (result.junction_c, result.case_c) == approx((85, 79.05), abs=0.01)
    assert (result.new.flux_lm, result.new.power_w) == approx((2630.4, 20.118 / 0.8), rel=1e-4)


def test_a_sheet_rated_hot_comes_back_at_its_own_point_and_moves_from_there():
    hot = BUILT.changed({"led.datasheet.rated_c": 85, "led.junction_c": 85, "optics": None, "driver": None})
    assert (project(hot).new.flux_lm, project(hot).new.power_w) == approx((7500, 45))
    cold = project(hot.changed({"led.junction_c": 25})).new
    assert (cold.flux_lm, cold.power_w) == approx((7500 / (1 - 0.0023 * 60), 5 * (9 + 3 * 0.0016 * 60)))
    doubled = project(hot.changed({"led.current_ma": 200})).new
    assert (doubled.flux_lm, doubled.power_w) == approx((7500 * 2 * 1.4 / 1.8, 10 * (9 + 3 * 0.35)))


def test_the_regressions_see_one_strings_current():
    sheet = SHEET | {"rated_ma": 720, "flux_lm": 3700, "forward_v": 35, "rth_k_per_w": 1, "parallel": 6}
    by_sheet, by_die = bare("cob", 720, case_c=85, datasheet=sheet), bare("cob", 120, case_c=85)
    assert project(by_sheet).life_h == approx(project(by_die).life_h)
    assert (by_sheet.package_ma, by_die.package_ma) == (720, 720)


def test_a_sheets_own_limits_make_a_design_impossible():
    result = project(BUILT.changed({"led.datasheet.max_ma": 90, "led.datasheet.max_junction_c": 80}))
    assert "its data sheet's maximum of 80 °C" in result.impossible[0]
    assert "above the LED's maximum of 90 mA" in result.impossible[1]
    assert "gives 1,667 lm/W" in project(BUILT.changed({"led.datasheet.flux_lm": 1500})).impossible[0]


@pytest.mark.parametrize("form", led_forms())
def test_each_starting_point_is_a_plausible_led_marked_as_assumed(form):
    design = BUILT.changed(led_forms()[form].changes(BUILT))
    result = project(design)
    assert 80 < result.new.efficacy_lm_per_w < 160
    assert result.case_c == approx(75)
    assert "starting point" in " ".join(result.warnings)


def test_the_high_bay_comes_near_its_photometry():
    """Measured: 22,163 lm at 149.8 W. The current was set from the 150 W nameplate, so only the lumens are a check."""
    new = project(dst.example_designs()["high-bay"].changed({"thermal.ambient_c": 24.5})).new
    assert (new.flux_lm, new.power_w) == (approx(22_163, rel=0.03), approx(149.8, rel=0.015))


# The in-situ test


def test_the_in_situ_test_comes_back_at_its_own_point():
    result = project(BUILT)
    assert (result.case_c, result.driver_case_c, result.optics_c) == approx((75, 65, 50))


def test_every_part_follows_the_air_and_the_current():
    cold, hot = (project(BUILT.changed({"thermal.ambient_c": ambient_c})) for ambient_c in (-20, 50))
    assert (hot.case_c, hot.driver_case_c, hot.optics_c) == approx(
        (100, 90, 75), abs=2
    )  # a hotter LED makes a little more heat
    assert all(cold.life_h[key] > 2 * hot.life_h[key] for key in ("L70B50", "driver_B10", "system_B50"))
    half = project(BUILT.changed({"led.current_ma": 50}))
    heat, load = (
        (half.model.point.heat_w / project(BUILT).model.point.heat_w).item(),
        half.new.power_w / project(BUILT).new.power_w,
    )
    assert (half.case_c, half.driver_case_c, half.optics_c) == approx((25 + 50 * heat, 25 + 40 * load, 25 + 25 * heat))
    assert heat < load < 0.5


def test_a_pinned_junction_moves_the_led_alone():
    result = project(BUILT.changed({"led.junction_c": 120}))
    assert (result.junction_c, result.driver_case_c, result.optics_c) == approx((120, 65, 50))
    assert "by hand, in place of what the in-situ test gives" in " ".join(result.warnings)


def test_a_held_test_makes_more_leds_run_hotter():
    held = BUILT.changed(project(BUILT).held_test())
    assert project(held).life_h == approx(project(BUILT).life_h)
    assert project(held.changed({"led.count": 60})).driver_case_c == approx(25 + 40 * 1.2, abs=0.5)


def test_untested_optics_and_a_capacitor_follow_too():
    design = BUILT.changed({"thermal.in_situ.optics_c": None})
    assert project(design).optics_c == approx(25 + 0.6 * 50)
    capacitor = {"capacitor": {"rated_life_h": 5000, "rated_c": 105, "temperature_c": 75}}
    cool, warm = (project(BUILT.changed({"driver": capacitor, "thermal.ambient_c": c})) for c in (25, 35))
    assert (cool.life_h["driver_B10"], warm.life_h["driver_B10"]) == approx((40_000, 20_000), rel=0.02)


# Quoted results


def test_quoted_results_come_back_exactly_and_interpolate_by_arrhenius():
    quotes = (55, 150, 90, 80_000), (105, 150, 90, 30_000)
    at = [quoted(*quotes, current_ma=150, case_c=case_c) for case_c in (40, 55, 80, 105)]
    along = (1 / 328.15 - 1 / 353.15) / (1 / 328.15 - 1 / 378.15)
    assert [r.life_h["L90B50"] for r in at] == approx([80_000, 80_000, 80_000 * (3 / 8) ** along, 30_000], rel=1e-6)
    assert (at[2].basis["L90B50"], at[2].evidence_by_life_h["L90B50"]) == ("quoted", 60_000)


def test_quoted_results_are_linear_in_current_and_extrapolated_above_it():
    quotes = (85, 100, 90, 40_000), (85, 200, 90, 20_000)
    assert quoted(*quotes, current_ma=150, case_c=85).life_h["L90B50"] == approx(80_000 / 3, rel=1e-6)
    above = quoted(*quotes, current_ma=250, case_c=85)
    assert (above.life_h["L90B50"], above.basis["L90B50"]) == (approx(16_000, rel=1e-6), "assumed")
    assert above.alerts[0].startswith("Not a TM-21 result")


def test_two_levels_of_one_test_both_come_back():
    result = quoted(
        (85, 100, 90, 21_000), (85, 100, 80, 50_000), (85, 100, 70, 60_000, True), current_ma=100, case_c=85
    )
    assert [result.lxby(90), result.lxby(80)] == approx([21_000, 50_000], rel=1e-6)
    assert not result.estimate("L90B50").at_least


def test_a_bound_is_at_least_its_figure_with_no_upper_end():
    result = quoted((85, 100, 70, 60_000, True), (85, 100, 90, 60_000, True), current_ma=100, case_c=85)
    life = result.estimate("L90B50")
    assert (life.hours, life.high_h, life.at_least) == (approx(60_000, rel=1e-6), None, True)


def test_a_bound_that_one_level_alone_would_break_is_kept():
    result = quoted((85, 100, 90, 25_000), (85, 100, 80, 60_000, True), current_ma=100, case_c=85)
    assert [result.lxby(90), result.lxby(80)] == approx([25_000, 60_000], rel=1e-6)


def test_a_quote_is_a_packages_even_for_a_generic_cob():
    result = quoted((85, 720, 90, 40_000), (85, 1440, 90, 20_000), package="cob", current_ma=240, case_c=85)
    assert result.life_h["L90B50"] == approx(20_000, rel=1e-6)


def test_a_calculated_quote_is_flagged_and_supports_six_times_its_test():
    result = quoted((85, 100, 70, 200_000), current_ma=100, case_c=85)
    assert (result.evidence_by_life_h["L70B50"], result.estimate("L70B50").beyond_evidence) == (60_000, True)
    assert "calculated figure" in " ".join(result.warnings)


# The driver


@pytest.mark.parametrize(("case_c", "b10_h"), [(40, 100_000), (70, 100_000), (75, 63_246), (80, 40_000), (90, 16_000)])
@pytest.mark.parametrize("curve", [[[70, 100_000], [80, 40_000]], [[80, 40_000], [70, 100_000]]])
def test_a_life_curve_in_either_order(curve, case_c, b10_h):
    result = project(bare().changed({"driver": {"life_curve": curve, "case_c": case_c}}))
    assert result.life_h["driver_B10"] == approx(b10_h, abs=1)


def test_past_a_flat_curve_the_life_halves_every_10_k():
    result = project(bare().changed({"driver": {"life_curve": [[60, 50_000], [70, 50_000]], "case_c": 80}}))
    assert result.life_h["driver_B10"] == approx(25_000, abs=1)
    assert "above the 70 °C of its rating" in " ".join(result.warnings)


@pytest.mark.parametrize("rate", [{"mtbf_h": 500_000}, {"failure_pct_per_kh": 0.2}, {"failure_fit": 2000}])
def test_a_failure_rate_in_each_unit(rate):
    assert project(bare().changed({"driver": rate})).at(50_000).abrupt_failures == approx(1 - math.exp(-0.1))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"driver.life_curve": [[70, 50_000], [80, 100_000]]}, "longer life at 80 °C"),
        ({"driver.life_curve": [[100_000, 70], [50_000, 80]]}, "Give the case temperature first"),
        ({"driver.life_curve": [70, 50_000]}, "must be pairs"),
        ({"driver.rated_life_h": 50_000}, "both rated_life_h and life_curve"),
        ({"driver.mtbf_h": 1e6, "driver.failure_fit": 500}, "both mtbf_h and failure_fit"),
        ({"profile": [{"share_pct": 60}, {"share_pct": 30}]}, "profile has shares that add up to 90 %"),
        ({"profile": [{"share_pct": 100, "level_pct": 0}]}, "Hours switched off"),
        ({"thermal.in_situ": None}, "needs a temperature"),
        ({"limits.count_color": "maybe"}, "true or false"),
    ],
)
def test_bad_input_names_the_place_and_the_cure(changes, words):
    with pytest.raises(InputError, match=words):
        BUILT.changed(changes)


def test_the_company_catalog_holds_sheets_quotes_and_curves():
    design = BUILT.changed(
        {"led.quoted": [{"case_c": 85, "lumen_pct": 90, "hours": 40_000}], "driver.failure_fit": 800}
    )
    company = loads_catalog(
        dumps_catalog(CompanyCatalog().with_part(design, "led", "A").with_part(design, "driver", "B"))
    )
    plain = BUILT.changed({"led.datasheet": None, "driver": {"model": "economy"}})
    assert company.apply_to(company.apply_to(plain, "led", "A"), "driver", "B") == design


# Profiles


@pytest.mark.parametrize("step", [{}, {"level_pct": 60, "ambient_c": 40, "humidity_pct": 80}])
def test_a_one_step_profile_equals_no_profile(step):
    plain = {"led.current_ma": 60, "thermal.ambient_c": 40, "site.humidity_pct": 80} if step else {}
    one, none = project(BUILT.changed({"profile": [{"share_pct": 100, **step}]})), project(BUILT.changed(plain))
    assert one.life_h == approx(none.life_h, rel=1e-9)
    assert (one.junction_c, one.driver_case_c) == approx((none.junction_c, none.driver_case_c))
    assert one.range_h["system_B50"] == approx(none.range_h["system_B50"])


def test_two_steps_add_their_damage():
    both = project(BUILT.changed({"profile": [{"share_pct": 70, "ambient_c": 40}, {"share_pct": 30, "level_pct": 50}]}))
    full, dimmed = (project(BUILT.changed(c)) for c in ({"thermal.ambient_c": 40}, {"led.current_ma": 50}))

    def mixed(rate):
        return 0.7 * rate(full) + 0.3 * rate(dimmed)

    assert dimmed.alpha_per_h == 2e-6  # each step has its own floor
    assert both.alpha_per_h == approx(mixed(lambda r: r.alpha_per_h))
    assert 1 / both.life_h["driver_B10"] == approx(mixed(lambda r: 1 / r.life_h["driver_B10"]), rel=1e-6)
    assert both.at(10_000).lens == approx(
        full.at(
            10_000
            * mixed(lambda r: 1 / r.model.optics.acceleration["lens"].item())
            * full.model.optics.acceleration["lens"].item()
        ).lens
    )
    assert both.model.color.path.k_per_h == approx(mixed(lambda r: r.model.color.path.k_per_h))
    assert both.mean_power_w(0) == approx(mixed(lambda r: r.new.power_w))
    assert (both.junction_c, both.new) == (approx(full.junction_c), project(BUILT).new)


def test_the_rate_at_the_mean_temperature_would_be_too_kind():
    swinging = BUILT.changed({"profile": [{"share_pct": 50, "ambient_c": c} for c in (10, 40)]})
    assert project(swinging).life_h["driver_B10"] < 0.7 * project(BUILT).life_h["driver_B10"]


@pytest.mark.parametrize("preset", profiles())
def test_each_preset_dims_and_so_lengthens_life(preset):
    dimmed = project(BUILT.changed(profiles()[preset].changes(BUILT)))
    assert dimmed.life_h["system_B50"] > 1.2 * project(BUILT).life_h["system_B50"]


def test_a_sweep_warms_every_step_of_a_profile():
    def with_air(own_c, site_c):
        steps = [{"share_pct": 50, "ambient_c": own_c}, {"share_pct": 50, "level_pct": 70}]
        return BUILT.changed({"profile": steps, "thermal.ambient_c": site_c})

    swept = sweep_life(with_air(10, 25), {"profile.warmer_k": [0, 15]}, "system_B20")
    assert swept == approx([project(with_air(*airs_c)).life("system_B20") for airs_c in ((10, 25), (25, 40))], rel=1e-6)


# Constant light output


def test_constant_light_against_a_closed_form():
    """With no droop, a pinned junction and a decay that ignores current, the current is I₀·exp(αt)."""
    fixed = {"beta0": 5e-6, "beta1": 0, "beta2": 0, "droop": 0}
    design = bare().changed({"overrides": {"package.high-power": fixed}, "control.constant_light_max_ma": 1250})
    result = project(design)
    assert result.life_h["constant_light"] == approx(math.log(1.25) / 5e-6, rel=1e-5)
    assert result.life_h["L70B50"] == approx((math.log(1.25) + LN_07) / 5e-6, rel=1e-5)
    curves = result.at([0, 20_000, 60_000])
    assert curves.current_ma == approx([1000, 1000 * math.exp(0.1), 1250], rel=1e-5)
    assert curves.lumen_maintenance == approx([1, 1, 1.25 * math.exp(-0.3)])
    assert result.output_at(60_000).power_w == approx(project(bare(current_ma=1250)).new.power_w)
    assert "constant_light" not in project(bare()).life_h


def test_constant_light_against_a_step_by_step_simulation():
    result = project(BUILT.changed({"control.constant_light_max_ma": 140}))
    currents_ma = np.linspace(100, 140, 41)
    held = [project(BUILT.changed({"led.current_ma": current_ma})) for current_ma in currents_ma]
    gains = np.array([one.new.flux_lm for one in held]) / held[0].new.flux_lm
    rates = np.array(
        [(r.alpha_per_h, 1 / r.model.optics.acceleration["lens"].item(), 1 / r.life_h["driver_B10"]) for r in held]
    )
    lens = held[0].at(np.linspace(0, 2e5, 400))
    hours, damage, gain = 0.0, np.zeros(3), 1.0
    while gain < gains[-1]:
        hours, damage = hours + 20, damage + [20 * np.interp(gain, gains, rate) for rate in rates.T]
        gain = math.exp(damage[0]) / np.interp(damage[1] / rates[0, 1], lens.hours, lens.lens)
    assert result.life_h["constant_light"] == approx(hours, rel=0.01)
    assert result.at(hours).driver_survival == approx(0.9 ** (damage[2] ** 2), abs=0.003)
    assert result.life_h["driver_B10"] < 0.7 * held[0].life_h["driver_B10"]
    assert result.life_h["CS7"] < held[0].life_h["CS7"]
    low_h, high_h = result.range_h["constant_light"]
    assert low_h < 0.8 * hours < 1.2 * hours < high_h


def test_constant_light_with_no_headroom_changes_nothing_and_says_so():
    result = project(BUILT.changed({"control.constant_light_max_ma": 90}))
    assert result.life_h == approx(project(BUILT).life_h | {"constant_light": 0})
    assert "no headroom" in " ".join(result.warnings)


def test_a_limit_that_only_constant_light_breaks_is_blamed_on_it():
    design = BUILT.changed({"led.datasheet.max_ma": 120, "control.constant_light_max_ma": 130})
    assert project(design).impossible == (
        "Constant light output raises the current to 130 mA. The current, 130 mA, is above the LED's maximum of 120 mA. "
        "Lower the current limit of constant light output.",
    )


@pytest.mark.parametrize("path", ["led.junction_c", "led.case_c"])
def test_pinning_the_led_where_it_already_runs_changes_nothing(path):
    steps = [{"share_pct": 50}, {"share_pct": 50, "level_pct": 50}]
    design = BUILT.changed({"profile": steps, "control.constant_light_max_ma": 120})
    free = project(design)
    assert project(design.changed({path: getattr(free, path.removeprefix("led."))})).life_h == approx(free.life_h, 1e-5)


def test_a_bound_marks_only_the_lives_that_it_sets():
    quote = {"case_c": 85, "lumen_pct": 90, "hours": 40_000, "more_than": True}
    changes = {"driver": {"rated_life_h": 60_000, "shape": 1}, "limits.count_color": False}
    result = project(bare(case_c=85, quoted=[quote]).changed(changes))
    assert [result.estimate(key).at_least for key in ("system_B10", "system_B50", "L70B10")] == [False, True, True]


def test_a_cool_pinned_junction_does_not_push_dimmed_steps_under_the_air():
    dimmed = BUILT.changed({"profile": [{"share_pct": 50}, {"share_pct": 50, "level_pct": 30}]})
    assert [bool(project(dimmed.changed({"led.junction_c": c})).impossible) for c in (40, 30)] == [False, True]
