import json

import numpy as np
import pytest

from dst import InputError, project
from dst.decisions.changes import package_changes, rank_changes
from dst.decisions.compare import compare
from dst.decisions.life_map import life_map
from dst.decisions.sensitivity import sensitivity
from dst.decisions.solve import run_at
from dst.report.changes import changes_sentence
from dst.report.compare import headline, input_tables, result_table
from dst.report.life_map import map_figures, map_sentence
from tests.decisions.built import CONSTANT, DIMMED, KINDS, STREET
from tests.designs import RELEASED, TROFFER, bare


@pytest.mark.parametrize("name", ["troffer", "cob-spot"])
def test_the_contour_and_the_hottest_temperature_give_the_target(name):
    design = RELEASED[name]
    result = life_map(design)
    path = "led.case_c" if result.on_case else "led.junction_c"
    (line,) = result.contour(45_000)
    for current_ma, temperature_c in [line[len(line) // 2], (design.led.current_ma, result.hottest_c(45_000))]:
        there = project(design.changed({"led.current_ma": current_ma, path: temperature_c}))
        assert there.life_h["system_B50"] == pytest.approx(45_000, rel=0.01)
    assert result.hottest_c(900_000) is None


def test_changes_are_ranked_with_their_cost():
    changes = {change.label: change for change in rank_changes(TROFFER)}
    gains = [change.life_gain for change in changes.values()]
    assert gains == sorted(gains, reverse=True)
    less = changes["Lower the current to 52 mA"]
    assert less.life_gain > 0 > less.flux_change > less.power_change
    assert less.projection.junction_c < TROFFER.led.junction_c
    assert changes["Change the lens to Silicone"].life_gain <= 0  # it yellows faster, and that cancels nothing


def test_a_better_driver_leads_when_the_driver_is_poor():
    assert "driver" in rank_changes(TROFFER.changed({"driver.rated_life_h": 5000}))[0].label


def test_intervals_hold_the_life_and_the_ranking_matches_an_override():
    result = sensitivity(TROFFER)
    for key, (low_h, high_h) in result.intervals.items():
        assert low_h <= result.projection.life_h[key] <= (high_h or np.inf)
    top = result.influences[0]
    at_high = project(TROFFER.changed({f"overrides.{top.constant.key}": top.constant.high}))
    assert top.at_high_h == pytest.approx(at_high.life_h["system_B50"], rel=1e-6)


def test_the_optics_acceleration_matters_most_to_light_behind_cool_polycarbonate():
    result = sensitivity(TROFFER.changed({"optics.lens": "polycarbonate"}), "L80B50")
    assert result.influences[0].constant.key in ("optics.activation_ev", "optics.humidity_exponent")


def test_a_life_that_rests_on_published_constants_has_only_the_spread_between_products():
    result = sensitivity(bare(), "L70B50")
    assert not result.influences
    assert result.intervals["L70B50"] == pytest.approx((44_000, 178_000), rel=0.02)


def test_a_cooler_twin_always_wins():
    result = compare([TROFFER.changed({"led.junction_c": 110}), TROFFER], "L70B50")
    assert result.ranking == (1, 0)
    assert (result.lead_share, result.upsets) == (1, ())
    assert [projection.design.name for projection in result.projections] == ["Office troffer", "Office troffer (2)"]
    assert [row[0] for row in input_tables(result)[0].rows] == ["Junction temperature"]


def test_a_lead_that_rests_on_an_assumption_is_not_safe():
    hot = TROFFER.changed({"optics.temperature_c": 80})
    result = compare([hot.changed({"optics.lens": lens, "name": lens}) for lens in ("pmma", "silicone")], "L70B50")
    assert result.winner.design.name == "pmma"
    assert result.lead_share < 0.9
    assert {"lens.pmma.factor", "lens.silicone.factor"} == {constant.key for constant, _ in result.upsets}


def test_equal_designs_tie_and_nine_are_refused():
    assert "tie" in headline(compare([TROFFER, TROFFER]))
    with pytest.raises(InputError, match="1 to 8"):
        compare([TROFFER] * 9)


def test_designs_with_very_different_light_get_a_warning():
    assert "do not do the same job" in compare([TROFFER, TROFFER.changed({"led.count": 30})]).warnings[0]


@pytest.mark.parametrize("design", [DIMMED, CONSTANT], ids=["profile", "constant light"])
def test_a_map_of_any_life_over_the_ambient_agrees_with_the_projection(design):
    result = life_map(design, life="L85B20")
    assert result.over == "ambient"
    hours = project(design).life("L85B20") * 0.9
    there = project(run_at(design, "ambient", result.hottest_c(hours)))
    assert there.life("L85B20") == pytest.approx(hours, rel=0.01)
    assert "needs the ambient at" in map_sentence(result, hours)
    drawn = map_figures(result, hours)[0].chart["datasets"]
    assert len(drawn["impossible"]["x"]) == result.points.impossible.sum() > 0
    assert json.loads(json.dumps(result.to_dict()))["design"]["basis"] == "quoted"


def test_the_map_never_answers_at_an_impossible_point():
    hottest_c = life_map(STREET, life="L70B50").hottest_c(1000)
    assert not project(run_at(STREET, "ambient", hottest_c)).impossible
    assert project(run_at(STREET, "ambient", hottest_c + 2)).impossible


@pytest.mark.parametrize("kind", KINDS)
def test_changes_to_a_design_built_from_data_sheets(kind):
    now = project(KINDS[kind])
    changes = {change.label: change for change in rank_changes(KINDS[kind], "system_B20")}
    assert not [label for label in changes if label.startswith("Change the LED")]
    leds, driver = (changes[f"Run the {part} 10 K cooler"].projection for part in ("LEDs", "driver"))
    assert (leds.case_c, driver.driver_case_c) == pytest.approx((now.case_c - 10, now.driver_case_c - 10), abs=0.6)
    fewer, more = (changes[f"Lower the current to 560 mA{end}"].projection for end in ("", ", with more LEDs"))
    assert fewer.case_c + 5 < more.case_c < now.case_c
    longer = changes["Use a driver with twice the life"]
    assert longer.projection.life("driver_B10") == pytest.approx(2 * now.life("driver_B10"), rel=0.1)
    printed = longer.to_dict()
    assert printed["gain_share"] > 0.9
    assert printed["estimate"]["low_h"] < longer.life_h < printed["estimate"]["high_h"]


def test_two_equal_changes_share_the_answer():
    assert changes_sentence(rank_changes(STREET, "driver_B10"), "driver_B10").startswith("Two changes do about as well")


def test_another_package_keeps_the_light_and_the_housing():
    before, after = project(STREET), project(STREET.changed(package_changes(STREET, "mid-power-gen2")))
    assert after.design.led.datasheet is None
    assert after.new.flux_lm == pytest.approx(before.new.flux_lm, rel=0.1)
    assert (after.case_c - 25) / after.model.point.heat_w == pytest.approx(50 / before.model.point.heat_w)


def test_no_winner_is_named_when_the_draws_are_split():
    pair = [bare(), bare("mid-power-gen2", 150, junction_c=80)]
    result = compare(pair, "L75B50")
    lives_h = [projection.life("L75B50") for projection in result.projections]
    assert max(lives_h) > 1.03 * min(lives_h)
    assert result.clear_winner is None
    assert headline(result).startswith("No clear winner")
    assert result.to_dict()["clear_winner"] is None


def test_an_impossible_design_never_wins():
    result = compare([STREET.changed({"name": "Cold", "driver.case_c": 0}), STREET], "driver_B10")
    assert result.clear_winner.design.name == "Street"
    assert "cooler than the air" in result.alerts[-1]
    assert result_table(result, 50_000).rows[0][1] == "impossible as given"


def test_every_life_in_a_comparison_has_its_range_basis_and_evidence():
    result = compare(list(KINDS.values()), "L85B20")
    rows = {row[0]: row[1:] for row in result_table(result, 50_000).rows}
    for name in ("L85B20", "B10 life", "CS7", "Driver B10"):
        assert all(" to " in cell and "evidence to" in cell for cell in rows[name])
    assert rows["CS7"][0].endswith("ends no life")
    assert rows["Constant light"][0] == "not used"
    assert result.to_dict()["designs"][0]["estimate"] == project(STREET).estimate("L85B20").to_dict()


def test_the_best_change_is_given_with_the_lumens_that_it_costs():
    assert changes_sentence(rank_changes(STREET, "L90B10"), "L90B10").endswith("longer, for 15 % fewer lumens.")


@pytest.mark.parametrize(("life", "part"), [("driver_B10", "driver"), ("constant_light", "control")])
def test_leaving_a_part_out_does_not_win_on_its_life(life, part):
    without = CONSTANT.changed({"name": "Without", part: None})
    assert headline(compare([without, CONSTANT], life)).startswith("“Street” lasts longest")
    assert headline(compare([without], life)).startswith("No design here has")
