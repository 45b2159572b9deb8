"""Verdicts on claims, against RTI's high-power regression and Tuttle's TM-21 example."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from dst import InputError, assets, project
from dst.cli.main import main
from dst.decisions.claims import Claim, Evidence, check_claims
from dst.measurements.lm80 import Condition, DataSet
from dst.readers.lm80 import load_lm80
from dst.report import charts
from dst.report import claims as words
from dst.report.blocks import as_text
from tests.designs import bare, condition

TUTTLE_FILE = assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv"
TUTTLE = load_lm80(TUTTLE_FILE)
#: A luminaire with a tested LED, and a driver whose B10 is 30,000 h.
TROFFER = bare("mid-power-gen2", 65, case_c=70).changed(
    {
        "led.measured": {"name": "tested", "conditions": [condition(70, 65, 3e-6, unit_sd_per_h=4e-7)]},
        "optics": {"lens": "pmma", "lens_exponent": 1.2, "temperature_c": 45},
        "driver.rated_life_h": 30_000,
    }
)


def judged(text, **evidence):
    (result,) = check_claims(text, Evidence(**evidence)).results
    return result


def means(flux, units=None):
    hours = np.arange(0.0, 10_001, 1000)
    return DataSet("simulated", (Condition(hours, flux(hours)[None], case_c=85, current_ma=700, units=units),))


# At 100 °C and 1,000 mA, RTI's Table 4A-2 gives L70 = 90,069 h at the mean and 55,213 h at +σ; L70B10 is 49,788 h.
@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("L70 55,000 h", "supported"),
        ("L70 56,000 h", "marginal"),
        ("L70 60,000 h", "marginal"),
        ("L70 90,000 h", "beyond-evidence"),
        ("L70 91,000 h", "contradicted"),
        ("L70B10 50,000 h", "contradicted"),
    ],
)
def test_verdict_order_against_rti(text, verdict):
    result = judged(text, design=bare())
    assert result.verdict == verdict
    assert "generic" in " ".join(result.reasons)
    assert judged(text, package="high-power", junction_c=100, current_ma=1000).verdict == verdict


def test_the_longest_supported_claim_is_supported_and_a_longer_one_is_not():
    for evidence in ({"design": bare()}, {"design": TROFFER}, {"lm80": TUTTLE}, {"lm80": TUTTLE, "case_c": 55}):
        longest_h = judged("L80B10 200,000 h", **evidence).supported_h
        assert judged([Claim(80, 10, longest_h)], **evidence).verdict == "supported"
        assert judged([Claim(80, 10, longest_h + 1000)], **evidence).verdict != "supported"


@pytest.mark.parametrize(
    ("hours", "test_h", "units", "verdict"),
    [
        (60_000, 10_000, 20, "unverified"),
        (60_001, 10_000, 20, "beyond-evidence"),
        (60_000, 10_000, None, "unverified"),
        (55_000, 10_000, 10, "unverified"),
        (56_000, 10_000, 19, "beyond-evidence"),
        (20_000, 10_000, 9, "beyond-evidence"),
        (15_000, 3_000, 20, "beyond-evidence"),
        (50_000, None, None, "unverified"),
    ],
)
def test_test_hours_alone_never_support_a_claim(hours, test_h, units, verdict):
    result = judged(f"L70 {hours} h", test_h=test_h, units=units)
    assert (result.verdict, result.supported_h) == (verdict, None)


def test_the_test_needed_against_ies_ps_10_18():
    assert judged("L70 100,000 h").required_test_h == 16_667
    assert judged("L70 100,000 h", units=12).required_test_h == 18_182
    assert judged("L70 20,000 h").required_test_h == 6000


def test_a_short_test_caps_a_design_and_a_long_one_does_not_extend_the_generic_model():
    assert judged("L70 50,000 h", design=bare(), test_h=6000).verdict == "beyond-evidence"
    assert judged("L70(6k) 50,000 h").verdict == "beyond-evidence"
    assert judged("L70 80,000 h", design=bare(), test_h=20_000).verdict == "beyond-evidence"


@pytest.mark.parametrize(
    ("text", "case_c", "verdict"),
    [
        ("L70 30,000 h", 85, "supported"),
        ("L70 35,000 h", 85, "marginal"),
        ("L70 44,000 h", 85, "beyond-evidence"),
        ("L70 45,000 h", 85, "contradicted"),
        ("L70 45,000 h at Ts 85 °C", None, "contradicted"),
        ("L70 30,000 h", None, "supported"),
        ("L70 50,000 h", None, "beyond-evidence"),
        ("L70 89,000 h", None, "contradicted"),
        ("L90 15,000 h", None, "unverified"),
        ("L70 10,000 h", 100, "beyond-evidence"),
    ],
)
def test_an_lm80_report_against_tuttle(text, case_c, verdict):
    result = judged(text, lm80=TUTTLE, case_c=case_c)
    assert (result.verdict, result.generic) == (verdict, False)


def test_the_projection_is_tm21s_against_tuttle():
    assert [f.projected_h for f in judged("L70 30,000 h", lm80=TUTTLE).findings] == approx([44_622, 88_944], rel=1e-4)


def test_a_level_reached_in_the_test_is_judged_by_the_readings():
    report = means(lambda hours: 0.88 + 0.12 * np.exp(-hours / 1000), units=20)
    result = judged("L90 3,000 h", lm80=report)
    assert result.verdict == "contradicted"
    assert 1000 < result.findings[0].projected_h < 2000


def test_a_report_with_no_unit_count_confirms_nothing_until_it_is_given():
    report = means(lambda hours: np.exp(-3e-6 * hours))
    assert judged("L70 50,000 h", lm80=report).verdict == "unverified"
    assert judged("L70 50,000 h", lm80=report, units=20).verdict == "supported"
    assert judged("L70 70,000 h", lm80=report).verdict == "beyond-evidence"


def test_abrupt_failures_need_a_driver():
    assert judged("L70B50C10 20,000 h", design=bare()).verdict == "unverified"
    assert judged("L70B50C10 29,000 h", design=TROFFER).verdict == "supported"
    assert judged("L70B50C10 31,000 h", design=TROFFER).verdict == "contradicted"  # its driver's B10 is 30,000 h
    assert judged("L70F10 31,000 h", design=TROFFER).verdict == "contradicted"


def test_optics_color_and_driver_are_the_designs_own():
    result, lives = judged("L80B10 30,000 h", design=TROFFER), project(TROFFER).life_h
    effect = result.effect
    assert not effect.illustration
    assert (effect.with_optics_h, effect.driver_h) == approx((lives["L80B10"], lives["driver_B10"]))
    assert effect.all_causes_h < effect.with_optics_h < effect.led_h
    alone = judged("L80B10 30,000 h", design=TROFFER, led_only=True)
    assert (alone.findings[0].projected_h, alone.effect.driver_h) == approx((effect.led_h, effect.driver_h))


def test_without_a_design_the_effect_is_a_labeled_illustration():
    result = judged("L90 100,000 h")
    assert result.effect.led_h == approx(100_000, rel=1e-3)
    assert result.effect.with_optics_h < 100_000
    assert "illustration" in as_text(words.effect_blocks(result))


@pytest.mark.parametrize(("text", "missing"), [("LED Lifetime >78000 hrs", "lumen_pct"), ("L80B10F50", "hours")])
def test_half_a_claim_is_asked_about_whatever_the_evidence(text, missing):
    check = check_claims(text, Evidence(design=TROFFER, test_h=6000))
    (entry,) = check.to_dict()["claims"]
    assert (entry[missing], entry["verdict"]) == (None, "unverified")
    assert "?" in entry["reasons"][0]
    assert words.claim_figure(check.results[0]) is None


def test_program_screening():
    check = check_claims("L70 40,000 h", Evidence(lm80=TUTTLE, case_c=55))
    rows = {(row.program, row.requirement): (row.as_claimed, row.on_evidence) for row in check.programs}
    assert rows["DLC V5.1", "L70 ≥ 50,000 h"] == ("falls short", "beyond the evidence")
    assert rows["DLC V5.1", "L90 ≥ 36,000 h"] == ("unknown", "falls short")
    assert rows["ENERGY STAR Luminaires V2", "L70 ≥ 35,000 h"] == ("meets", "meets")
    assert ("EU 2019/2020", "Flux ≥ 96.0 % at 3,000 h, for the declared L70") in rows
    table, notes = words.program_blocks(check)
    assert not any("V6" in cell for row in table.rows for cell in row)
    assert sum("†" in row[2] for row in table.rows) == 5
    assert any("Unconfirmed" in note for note in notes.items)


def screened(text, requirement, **evidence):
    return next(row for row in check_claims(text, Evidence(**evidence)).programs if row.requirement == requirement)


@pytest.mark.parametrize(
    ("text", "requirement", "status"),
    [
        ("L70 60,000 h, driver life 30,000 h", "Driver life ≥ 50,000 h", "falls short"),
        ("L70 60,000 h, driver life 50,000 h", "Driver life ≥ 50,000 h", "meets"),
        ("L70 60,000 h, driver life 50,000 h with 50 % failures", "Driver life ≥ 50,000 h", "falls short"),
        ("L70 60,000 h, driver MTBF 400,000 h", "Driver life ≥ 50,000 h", "unknown"),
        ("L80B10C10 50,000 h", "Driver life ≥ 50,000 h", "meets"),
        ("Q90 > 36,000 hours", "Q90 ≥ 36,000 h", "meets"),
        ("Q90 > 36,000 hours", "L90 ≥ 36,000 h", "unknown"),
        ("L90 50,000 h", "Q90 ≥ 36,000 h", "unknown"),
        ("L70 12,000 h", "Rated life ≥ 15,000 h", "falls short"),
        ("Reported L70 > 36,000 h, calculated L70 90,000 h", "L70 ≥ 50,000 h", "falls short"),
    ],
)
def test_programs_use_what_is_stated(text, requirement, status):
    assert screened(text, requirement).as_claimed == status


@pytest.mark.parametrize(("per_kh", "status"), [(0.0003, "meets"), (0.0007, "unknown"), (0.001, "falls short")])
def test_programs_use_the_reports_own_color_readings(per_kh, status):
    """Lengths alone leave the shift since 1,000 h between 5 and 7 times `per_kh`; a direction settles it at 5."""
    (tested,) = means(lambda hours: np.exp(-3e-6 * hours), units=20).conditions
    lengths = per_kh * tested.hours[None] / 1000
    requirement = "Δu′v′ ≤ 0.004 from 1,000 to 6,000 h"
    assert (
        screened("L70 50,000 h", requirement, lm80=DataSet("a", (replace(tested, duv=lengths),))).on_evidence == status
    )
    directed = DataSet("a", (replace(tested, duv=lengths, du=lengths, dv=0 * lengths),))
    assert screened("L70 50,000 h", requirement, lm80=directed).on_evidence == status.replace("unknown", "meets")


@pytest.mark.parametrize(("text", "standing"), [("L80B10 50,000 h", "ambitious"), ("L70 30,000 h", "ordinary")])
def test_a_generic_model_neither_passes_nor_fails(text, standing):
    check = check_claims(text, Evidence(package="high-power", junction_c=100, current_ma=1000))
    (entry,) = check.to_dict()["claims"]
    assert (entry["verdict"], entry["generic"]) == (
        {"ambitious": "contradicted", "ordinary": "supported"}[standing],
        True,
    )
    shown = " ".join(as_text(words.summary(check, figures=False)[:-3]).lower().split())
    assert f"{standing} for this type" in shown
    assert not any(word in shown for word in ("contradicted", "is supported", "short of"))
    assert {row[4] for row in words.program_blocks(check)[0].rows} <= {"ordinary", "ambitious for this type", "unknown"}


def test_no_figure_is_quoted_from_outside_the_tested_range():
    check = check_claims("L70 50,000 h", Evidence(lm80=TUTTLE, case_c=110))
    (entry,) = check.to_dict()["claims"]
    assert (entry["verdict"], entry["projected_h"], entry["supported_h"], entry["luminaire"]) == (
        "beyond-evidence",
        None,
        None,
        None,
    )
    assert "about" not in " ".join(entry["reasons"])
    assert not {row.on_evidence for row in check.programs} & {"meets", "falls short"}


def test_a_life_past_the_cap_is_not_quoted():
    assert "more than 36,000 h" in judged("L70 30,000 h", lm80=TUTTLE, case_c=55).reasons[0]  # 88,944 h calculated


def test_the_eu_threshold_follows_the_declared_life():
    (row,) = (row for row in check_claims("L70 15,000 h").programs if row.program.startswith("EU"))
    assert f"{100 * math.exp(3000 * math.log(0.7) / 15_000):.1f} %" in row.requirement


def test_the_chart_passes_through_the_claim():
    data = charts.as_spec(words.claim_figure(judged("L80B10 60,000 h", design=TROFFER)).chart)["datasets"]
    assert data["claim"] == [{"hours": 60_000, "value": 0.8, "label": "L80B10"}]
    projected = [(row["hours"], row["value"]) for row in data["lines"] if row["series"].startswith("Projected")]
    assert np.interp(project(TROFFER).life_h["L80B10"], *zip(*projected, strict=True)) == approx(0.8, abs=1e-3)


@pytest.mark.parametrize(
    "evidence", [{"units": 0}, {"test_h": math.nan}, {"package": "cob"}, {"package": "cobb", "case_c": 80}]
)
def test_bad_evidence_is_refused(evidence):
    with pytest.raises(InputError):
        judged("L70 50,000 h", **evidence)


def test_a_correction_is_checked_like_a_reading():
    with pytest.raises(InputError, match="L100"):
        replace(Claim(70, 50, 50_000), lumen_pct=100)


def test_the_command(capsys):
    assert main(["claim", "L70 30,000 h and L70B10 100 000h", "--lm80", str(TUTTLE_FILE), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    keys = ("lumen_pct", "b_pct", "hours", "verdict")
    assert [tuple(claim[key] for key in keys) for claim in found["claims"]] == [
        (70, 50, 30_000, "supported"),
        (70, 10, 100_000, "contradicted"),
    ]
    assert main(["claim", "L70 100,000 h", "--test-hours", "10000", "--units", "20"]) == 0
    assert "16,667 h" in capsys.readouterr().out
    assert main(["claim", "L00B00 5000h"]) == 2
