import json
import math

import pytest

from dst import InputError, project
from dst.cli.main import main
from dst.decisions.lives import outlasts_evidence
from dst.decisions.solve import run_at, solve
from dst.design import dumps_design
from dst.report.solve import explanation, headline, solve_report
from tests.decisions.built import CONSTANT, DIMMED, STREET
from tests.designs import RELEASED, bare

Z_90, Z_95 = 1.281552, 1.644854


def rti_current_ma(level, hours, junction_c, z=0.0):
    """RTI 2017, Table 4A-2, for a high-power LED, solved for the current."""
    return (-math.log(level) / hours + 6.72e-6 - 7.57e-8 * junction_c - z * 2.5e-6) / 3.11e-9


@pytest.mark.parametrize(("life", "level", "z"), [("L70B50", 0.7, 0), ("l65 b10", 0.65, Z_90)])
def test_the_current_is_that_of_rtis_regression(life, level, z):
    solution = solve(bare(), life, 70_000)
    assert solution.highest == pytest.approx(rti_current_ma(level, 70_000, 100, z), rel=2e-3)
    assert (solution.bound, solution.estimate.basis) == ("life", "generic")
    assert "evidence for this life ends at 60,000 h" in solution.alerts[0]


def test_the_safe_end_of_the_range_is_that_of_a_product_at_the_95th_percentile():
    safe_ma, _ = solve(bare(), "L70B50", 50_000).highest_range
    assert safe_ma == pytest.approx(rti_current_ma(0.7, 50_000, 100, Z_95), rel=0.06)


def test_the_case_temperature_is_that_of_tm21s_arrhenius_interpolation():
    led_only = STREET.changed({"optics": None})
    along = math.log(50_000 / 30_000) / math.log(50_000 / 20_000)
    case_c = 1 / (1 / 328.15 + along * (1 / 378.15 - 1 / 328.15)) - 273.15
    solution = solve(led_only, "L90B50", 30_000, "case")
    assert solution.highest == pytest.approx(case_c, abs=0.05)
    assert solution.estimate.basis == "quoted"


def test_the_ambient_for_a_driver_is_its_curves_temperature_less_its_rise():
    solution = solve(STREET, "driver_B10", 25_000, "ambient")
    assert solution.projection.driver_case_c == pytest.approx(80, abs=0.05)
    assert solution.highest == pytest.approx(80 - 45, abs=0.5)  # warmer LEDs draw a little less


@pytest.mark.parametrize(
    ("design", "life", "hours", "quantity"),
    [
        (DIMMED, "system_B10", 40_000, "ambient"),
        (DIMMED, "L85B20", 50_000, "current"),
        (CONSTANT, "constant_light", 30_000, "current"),
        (STREET, "CS4", 30_000, "ambient"),
    ],
    ids=["profile", "any LxBy", "constant light", "color"],
)
def test_the_answer_meets_the_target_and_a_little_more_does_not(design, life, hours, quantity):
    solution = solve(design, life, hours, quantity)
    assert project(solution.apply_to(design)).life(life) >= hours
    assert project(run_at(design, quantity, solution.highest + 1)).life(life) < hours
    safe, hopeful = solution.highest_range
    assert (safe is None or safe <= solution.highest) and solution.highest <= hopeful


def test_a_rating_bounds_an_easy_target():
    solution = solve(STREET, "L70B50", 2000, "ambient")
    assert solution.bound == "impossible"
    assert not solution.projection.impossible
    assert project(run_at(STREET, "ambient", solution.highest + 0.1)).impossible
    assert "service temperature" in solution.obstacles[0]


def test_an_answer_above_the_tests_leads_with_where_they_end():
    solution = solve(STREET.changed({"optics": None}), "L90B50", 15_000, "case")
    assert solution.supported == pytest.approx(105, abs=0.1)
    assert solution.highest > 106
    assert "where the LED's data ends, and by extrapolation" in headline(solution)


def test_a_tested_current_is_given_exactly_and_the_driver_is_not_forgotten():
    solution = solve(STREET.changed({"optics": None, "thermal.ambient_c": 15}), "L70B50", 30_000)
    assert solution.supported == 1000
    assert solution.apply_to(solution.design).led.current_ma == 1000
    assert "does not count the driver" in solution.alerts[0]


def test_a_case_cooler_than_the_air_is_no_answer():
    hot_site = STREET.changed({"optics": None, "thermal.ambient_c": 70})
    assert solve(hot_site, "L90B50", 45_000, "case").highest is None


def test_an_impossible_design_gets_no_limit():
    solution = solve(STREET.changed({"optics.temperature_c": 150}), "L70B50", 1000)
    assert solution.highest is None
    assert "cannot work" in headline(solution)
    assert solve_report(solution).data["obstacles"]


def test_a_target_out_of_reach_says_what_blocks_it():
    solution = solve(STREET.changed({"driver.mtbf_h": 100_000}), "system_B10", 30_000, "ambient")
    assert solution.highest is None
    assert "failure rate sets it" in solution.obstacles[0]
    with pytest.raises(InputError, match="nothing to apply"):
        solution.apply_to(STREET)


def test_the_command_gives_a_cobs_current_per_package(tmp_path, capsys):
    cob, path = RELEASED["cob-spot"], tmp_path / "cob.toml"
    path.write_text(dumps_design(cob), encoding="utf-8")
    hours = project(cob).life("L80B10") - 1
    assert main(["solve", str(path), "--life", "L80B10", "--hours", str(hours), "--for", "current", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["current_ma"] == pytest.approx(cob.led.current_ma, rel=1e-3)
    assert printed["package_ma"] == pytest.approx(cob.package_ma, rel=1e-3)
    assert f"{cob.package_ma:,.0f} mA per package" in headline(solve(cob, "L80B10", hours))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("L80B10", 50_000, "ambient"), "ambient does not reach it"),
        (("driver_B10", 50_000), "no driver"),
        (("constant_light", 50_000), "no constant light"),
        (("B80L10", 50_000), "not a life"),
        (("L80B10", math.nan), "target must be"),
        (("L80B10", 50_000, "curent"), 'Did you mean "current"'),
    ],
)
def test_bad_questions(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(bare(), *arguments)


def test_the_drivers_limit_is_named_with_the_loss_of_constant_light():
    solution = solve(CONSTANT, "L70B50", 30_000)
    assert "760 mA, the driver's highest current" in headline(solution)
    assert any("constant light output has no headroom" in alert for alert in solution.alerts)
    assert not any("headroom" in alert for alert in solve(CONSTANT, "constant_light", 30_000).alerts)


def test_a_target_is_not_beyond_evidence_that_is_shown_as_the_same_hours():
    assert not outlasts_evidence(60_000, 59_999.6)
    assert outlasts_evidence(60_000, 59_500)


def test_a_life_that_cooling_cannot_lengthen_says_why():
    assert "no credit for a case below the coolest test, 55 °C" in solve(STREET, "L90B10", 60_000, "case").obstacles[0]
    assert "no credit" not in solve(STREET, "L90B10", 25_000, "case").obstacles[0]


def test_a_solved_case_temperature_says_which_step_of_a_profile_it_is():
    assert any("hottest step" in alert for alert in solve(DIMMED, "L90B10", 30_000, "case").alerts)
    typed = DIMMED.changed({"thermal.in_situ": None, "led.case_c": 75})
    assert any("in every step" in alert for alert in solve(typed, "L90B10", 25_000, "case").alerts)


def test_a_limit_at_which_the_driver_does_not_last_says_so():
    hot = solve(STREET, "L70B50", 40_000, "ambient")
    assert hot.projection.at(40_000).abrupt_failures > 0.5
    assert "The driver does not last at that limit" in explanation(hot)
    assert "does not last" not in explanation(solve(STREET, "driver_B10", 40_000, "ambient"))
