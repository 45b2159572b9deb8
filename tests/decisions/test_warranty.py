import json
import math

import numpy as np
import pytest

from dst import InputError, assets, project
from dst.cli.main import main
from dst.decisions.compare import compare
from dst.decisions.cost import Prices, ownership_cost
from dst.decisions.warranty import warranty
from dst.design import dumps_design
from dst.fitting.life import fit_life
from dst.models.renewal import renewals
from dst.readers.life import load_life
from dst.report.compare import headline as compare_headline
from dst.report.warranty import headline, summary, warranty_report
from tests.decisions.built import CONSTANT, STREET

WEIBULL = STREET.changed({"driver": {"shape": 2, "scale_h": 100_000}})
RANDOM = STREET.changed({"driver": {"failure_pct_per_kh": 0.5}})


def test_a_weibull_driver_gives_the_closed_forms():
    result = warranty(WEIBULL, 10, budget_pct=3)
    for year in result.years:
        assert year.dark == pytest.approx(1 - math.exp(-((4000 * year.year / 100_000) ** 2)))
    assert result.longest_years == pytest.approx(100_000 * math.sqrt(-math.log(0.97)) / 4000, rel=1e-4)
    # The series of Smith and Leadbetter (Technometrics 5, 1963) for the Weibull renewal function, to its third term.
    x = 0.4**2
    assert result.end.claims == pytest.approx(x - x**2 / 3 + 4 * x**3 / 45, rel=1e-3)


def test_a_constant_failure_rate_gives_a_discounted_annuity():
    result = warranty(RANDOM, 10, Prices(replacement=200, discount_pct=5))
    assert result.end.claims == pytest.approx(10 * 0.02, rel=1e-4)
    assert result.end.reserve == pytest.approx(200 * 0.02 * (1 - 1.05**-10) / 0.05, rel=1e-4)
    assert result.end.reserve_range[0] < result.end.reserve < result.end.reserve_range[1]


def test_renewals_of_many_draws_are_those_of_each():
    scales_h, hours = np.array([[500.0], [2e4]]), np.array([1e4, 5e4])
    assert renewals(lambda t: 1 - np.exp(-t / scales_h), hours, 350) == pytest.approx(hours / scales_h, rel=1e-3)


def test_the_range_is_the_projections_and_the_safe_term_keeps_the_budget():
    result = warranty(STREET, 8)
    band = result.projection.band(32_000)
    assert result.end.dark_range == pytest.approx((band.low.abrupt_failures.item(), band.high.abrupt_failures.item()))
    generic = warranty(STREET.changed({"driver": {"model": "standard"}}))
    at_the_safe_term = generic.projection.band(4000 * generic.longest_range[0])
    assert at_the_safe_term.high.abrupt_failures == pytest.approx(0.05, abs=0.002)


def test_energy_follows_the_profile_and_constant_light():
    prices = Prices(luminaire=300, energy_per_kwh=0.2)
    full_w, half_w = (project(STREET.changed({"led.current_ma": ma})).new.power_w for ma in (700, 350))
    dimmed = STREET.changed({"profile": [{"share_pct": 60}, {"share_pct": 40, "level_pct": 50}]})
    cost = ownership_cost(project(dimmed), 10, prices)
    assert cost.energy_kwh == pytest.approx((0.6 * full_w + 0.4 * half_w) * 40)
    assert cost.total == pytest.approx(300 + 0.2 * cost.energy_kwh)
    rising, level = (
        ownership_cost(project(d), 10, prices).energy_kwh for d in (CONSTANT, CONSTANT.changed({"control": None}))
    )
    assert 1.01 < rising / level < 1.1


def test_field_returns_feed_the_warranty():
    fit = fit_life(load_life(assets.EXAMPLE_DATA / "simulated_driver_field_returns.csv"))
    result = warranty(fit.apply_to(STREET), 5)
    assert result.basis == "measured"
    assert result.end.dark == pytest.approx(1 - math.exp(-((20_000 / fit.scale().value) ** fit.shape)), rel=1e-6)
    assert result.end.dark_range[0] < result.end.dark < result.end.dark_range[1]


def test_what_the_figures_leave_out_is_said():
    alerts = " ".join(warranty(STREET, 20).alerts)
    assert "no failure rate" in alerts
    assert "from year 13 on are extrapolated" in alerts  # the driver's rated life at 70 °C is 50,000 h
    assert "below L80" in alerts


@pytest.mark.parametrize("change", [{"driver": None}, {"driver.case_c": 5}], ids=["no driver", "impossible"])
def test_no_figure_without_grounds(change):
    result = warranty(STREET.changed(change))
    assert headline(result).startswith("No warranty figure")
    assert len(summary(result)) == 2
    assert warranty_report(result).data["warnings"]


def test_compare_ranks_by_cost_of_ownership():
    cheap, good = (STREET.changed({"name": f"{h}", "driver": {"mtbf_h": h}}) for h in (50_000, 500_000))
    for replacement, winner in ((10, "50000"), (1000, "500000")):
        prices = [Prices(luminaire=price, replacement=replacement) for price in (200, 260)]
        result = compare([cheap, good], prices=prices, years=10)
        assert result.clear_winner.design.name == winner
        totals = [design["cost"]["total"] for design in result.to_dict()["designs"]]
        assert totals == pytest.approx([200 + 0.8 * replacement, 260 + 0.08 * replacement], rel=1e-4)
    with pytest.raises(InputError, match="give the price"):
        compare([cheap, good], prices=Prices())


def test_replacing_faded_luminaires_too_counts_every_cause():
    projection, prices = project(STREET.changed({"limits.lumen_pct": 90})), Prices(replacement=100)
    dark, failed = (ownership_cost(projection, 7, prices, any_cause).replacements for any_cause in (False, True))
    assert failed == pytest.approx(1 - projection.at(28_000).survival, rel=0.03)
    assert failed > 2 * dark


def test_the_command(tmp_path, capsys):
    path = tmp_path / "design.toml"
    path.write_text(dumps_design(RANDOM), encoding="utf-8")
    assert main(["warranty", str(path), "--years", "3", "--replacement-cost", "100", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert [year["dark"] for year in printed["years"]] == pytest.approx([1 - math.exp(-0.02 * n) for n in (1, 2, 3)])
    assert printed["reserve"] == pytest.approx(6, rel=1e-4)
    for flag, value, message in (
        ("--years", "2.5", "whole number of years"),
        ("--years", "0", "whole number of years"),
        ("--budget", "100", "budget of returns"),
        ("--energy-price", "-1", "--energy-price must be at least 0"),
    ):
        assert main(["warranty", str(path), flag, value]) == 2
        assert message in capsys.readouterr().err


def test_a_ranking_by_cost_says_what_flatters_the_winner():
    prices = Prices(luminaire=200, energy_per_kwh=0.15)
    dimmer = compare([STREET, STREET.changed({"name": "Dimmer", "led.current_ma": 600})], prices=prices)
    assert compare_headline(dimmer).endswith("But it gives 11 % fewer lumens.")
    more = compare([STREET, STREET.changed({"name": "More", "led.current_ma": 520, "led.count": 62})], prices=prices)
    assert more.light_shortfall is None
    assert any("more LEDs look free" in alert for alert in more.alerts)
