import itertools
import json

import pytest

from dst import InputError, load_design, project
from dst.decisions.search import Target, search
from dst.design import dumps_design, loads_design
from tests.decisions.built import KINDS, STREET
from tests.designs import FIXTURES, TROFFER, condition

PARTS = {"package": ["high-power", "mid-power-gen2", "cob"], "lens": ["pmma", "glass"], "reflector": ["white-paint"]}
COOL = TROFFER.changed({"thermal.sink_k_per_w": 2})
TARGET = Target(flux_lm=3400, life_h=35_000, lumen_pct=80, failed_pct=10)


@pytest.fixture(scope="module")
def result():
    return search(COOL, TARGET, PARTS)


def test_every_result_opened_as_a_design_meets_the_target(result):
    assert len(result.best) > 2
    for candidate in result.best:
        opened = project(loads_design(dumps_design(candidate.design)))
        assert opened.new.flux_lm >= 3400
        assert opened.life_h["L80B10"] >= 35_000
        assert (opened.life_h["CS7"] or 1e6) >= 35_000
        assert (
            project(candidate.design.changed({"led.count": max(1, candidate.count - 1)})).new.flux_lm < 3400
            or candidate.count == 1
        )


def test_no_result_beats_another(result):
    for a, b in itertools.permutations(result.best, 2):
        assert not (a.count <= b.count and a.efficacy_lm_per_w >= b.efficacy_lm_per_w and a.life_h >= b.life_h)


def test_prices_keep_a_cheaper_lens_on_the_list():
    def lenses(prices):
        return {
            candidate.base.optics.lens
            for candidate in search(COOL, TARGET, PARTS | {"package": ["high-power"]}, prices).best
        }

    assert lenses(None) == {"glass"}
    assert lenses({"lens": {"pmma": 2, "glass": 9}}) == {"glass", "pmma"}


def test_an_unpriced_part_is_not_taken_as_free():
    result = search(COOL, TARGET, PARTS, {"lens": {"pmma": 2}})
    assert {candidate.base.optics.lens for candidate in result.best} == {"pmma"}
    assert "Glass" in result.warnings[0]


def test_a_measured_led_is_searched_within_its_tests():
    conditions = [condition(c, ma, 2e-6, unit_sd_per_h=1e-7) for c in (55, 105) for ma in (60, 120)]
    result = search(
        COOL.changed({"led.measured": {"name": "ours", "conditions": conditions}}),
        TARGET,
        PARTS | {"package": ["measured"]},
    )
    assert result.best
    assert all(60 <= candidate.current_ma <= 120 for candidate in result.best)


@pytest.mark.parametrize(
    ("change", "obstacle"),
    [({"flux_lm": 1e5}, "Heat"), ({"lumen_pct": 95}, "Lumen depreciation"), ({"color_shift": 0.001}, "Color")],
)
def test_what_stands_in_the_way(change, obstacle):
    result = search(COOL, TARGET.model_copy(update=change), PARTS)
    assert not result.best
    assert result.obstacles[0].startswith(f"{obstacle} stands in the way")


def test_nothing_to_try():
    with pytest.raises(InputError, match="at least one lens"):
        search(COOL, TARGET, {"lens": []})


@pytest.mark.parametrize("kind", KINDS)
def test_the_users_parts_stay_unless_they_may_vary(kind):
    design = KINDS[kind]
    result = search(design, Target(flux_lm=11_000, life_h=40_000))
    assert len(result.best) > 2
    for candidate in result.best:
        found = candidate.design
        assert (found.led.datasheet, found.led.quoted) == (design.led.datasheet, design.led.quoted)
        assert (found.optics, found.driver, found.profile) == (design.optics, design.driver, design.profile)
        assert candidate.projection.new.flux_lm >= 11_000
        assert candidate.projection.life("L80B10") == pytest.approx(candidate.lumen_life_h, rel=1e-3)
    printed = json.loads(json.dumps(result.best[0].to_dict()))
    assert printed["estimates"]["L80B10"]["evidence_h"] == pytest.approx(result.best[0].evidence_h)
    assert printed["chance"] >= 0.4


def test_more_light_runs_hotter_in_a_housing_tested_in_situ():
    rises_k = [search(STREET, Target(flux_lm=lm, life_h=1000)).best[-1].projection.case_c - 25 for lm in (6000, 12_000)]
    assert rises_k[1] > 1.9 * rises_k[0]


def test_color_blocks_a_target_only_where_it_counts():
    target = Target(flux_lm=11_000, life_h=40_000, color_shift=0.001)
    assert search(STREET, target).best
    assert search(STREET.changed({"limits.count_color": True}), target).obstacles[0].startswith("Color stands")


def test_a_lens_that_blocks_the_target_is_named_with_the_cure():
    yellowing = STREET.changed({"optics.lens": "polycarbonate", "optics.temperature_c": 110})
    obstacles = search(yellowing, Target(flux_lm=11_000, life_h=40_000)).obstacles
    assert "The lens causes" in obstacles[0]
    assert obstacles[1].startswith("Another lens would meet the target") and "Glass" in obstacles[1]


def test_no_design_is_picked_for_a_color_life_gained_by_cancellation():
    pick = load_design(FIXTURES / "designs" / "search_pick.toml")
    allowed = {"package": ["mid-power-gen2", "high-power"], "lens": ["polycarbonate", "glass"]}
    result = search(pick, Target(flux_lm=3400, life_h=50_000, lumen_pct=70, failed_pct=50), allowed)
    assert project(pick).life("CS7") < 50_000
    assert result.tried > 20
    for candidate in result.best:
        assert (candidate.count, candidate.current_ma) != (101, 83)
        assert (project(candidate.design.changed({"optics.lens": "glass"})).life("CS7") or 1e6) >= 50_000


def test_the_search_says_why_it_leaves_out_the_design_itself():
    hot = STREET.changed({"thermal.in_situ.led_case_c": 110})
    target = Target(flux_lm=project(hot).new.flux_lm - 1, life_h=10_000)
    assert "with 48 LEDs, but only by extrapolation" in search(hot, target).warnings[0]
    assert not any("Your own design" in warning for warning in search(STREET, target).warnings)


def test_a_target_within_reach_of_cooling_says_so():
    result = search(STREET, Target(flux_lm=13_000, life_h=36_000, lumen_pct=90))
    assert not result.best
    assert result.obstacles[-1].startswith("Running 10 K cooler")
