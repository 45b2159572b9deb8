"""The tender table and its record, and the maintenance factor from a maker's figures."""

import io
import json
import math
import random
from dataclasses import replace
from functools import cache

import numpy as np
import openpyxl
import pytest
from pytest import approx

from dst import InputError, assets
from dst.cli.main import main
from dst.decisions.claimed_maintenance import stated_maintenance, with_claim
from dst.decisions.claims import Evidence, check_claims
from dst.decisions.cost import Prices
from dst.decisions.maintenance import MaintenancePlan, plan_maintenance
from dst.decisions.tender import Offer, Requirement, bases, judge_tender
from dst.readers.claims import data_sheet, load_sheet, read_sheet
from dst.readers.claims.report_identity import ReportIdentity
from dst.readers.lm80 import load_lm80
from dst.report import tender as words
from dst.report import tender_document
from dst.report.blocks import as_text
from dst.report.export import render
from tests.designs import bare

TUTTLE_FILE = assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv"
TUTTLE = load_lm80(TUTTLE_FILE)
SHEETS = [str(assets.EXAMPLE_DATA / f"simulated_sheet_{letter}.pdf") for letter in "abcd"]
CLEAN = MaintenancePlan(cleaning_years=1, room_factor=1)  # LMF 0.88, by CIE 97


@pytest.fixture(scope="module", autouse=True)
def pdfs_unpacked_once():
    """Unpacking a PDF takes a process of its own, and several tests read the same files."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(data_sheet, "read_words", cache(data_sheet.read_words))
        yield


def offer(text, name="A", **more):
    return Offer(read_sheet(text.encode(), f"{name}.txt"), **more)


def judged(text, require="", hours=50_000, **more):
    return judge_tender([offer(text)], Requirement.from_text(hours, require, **more)).products[0]


@pytest.mark.parametrize(
    ("text", "require", "more", "shown"),
    [
        ("L80B10 50,000 h", "L80B10 50,000 h", {}, "Meets"),
        ("L90B10 60,000 h", "L80", {}, "Meets"),
        ("L80B10 49,000 h", "L80B10", {}, "Falls short"),
        ("L70 50,000 h", "L80B10", {}, "Falls short"),
        ("L90 36,000 h", "L80", {}, "Falls short"),
        ("L70 100,000 h", "L80", {}, "Meets: by interpolation"),
        ("L80B50 70,000 h", "L80B10", {}, "Not shown: B50, not B10"),
        ("L80 70,000 h at Ta 25 °C", "L80", {"ambient_c": 40}, "Not shown: 25 °C, not 40 °C"),
        ("L80 70,000 h", "L80 50,000 h at Ta 40 °C", {}, "Not shown: no temperature, not 40 °C"),
        ("L80 70,000 h at Ta 25 °C; L80 40,000 h at Ta 40 °C", "L80", {"ambient_c": 35}, "Falls short"),
        ("L80 70,000 h at Ta 45 °C", "L80", {"ambient_c": 35}, "Meets"),
        ("L90 70,000 h at Ta 5 °C; L90 40,000 h at Ta 25 °C", "L90", {}, "Falls short"),
        ("L90 70,000 h at Ta 5 °C; L90 40,000 h at Ta 25 °C", "L90", {"ambient_c": 5}, "Meets"),
        ("L90 52,000 h at Tc 85 °C; L90 31,000 h at Tc 105 °C", "L90", {}, "Falls short"),
        ("L90 90,000 h at Tj 65 °C; L90 31,000 h at Tj 115 °C", "L90", {}, "Falls short"),
        ("L90B10 30,000 h; L80B50 90,000 h", "L80B10", {}, "Not shown: B50, not B10"),
        ("L80B10 30,000 h; L80B50 90,000 h", "L80B10", {}, "Falls short"),
        ("L80F10 50,000 h", "L80F10", {}, "Meets"),
        ("L80F10 50,000 h", "L80B10C10", {}, "Meets"),
        ("L80B10C10 50,000 h", "L80F10", {}, "Not shown: B and C together exceed F10"),
        ("L80B10C10 50,000 h", "L80F20", {}, "Meets"),
        ("L80B10C20 50,000 h", "L80F10", {}, "Falls short"),
        ("L80B10 50,000 h", "L80F10", {}, "Not shown: no F or C figure"),
        (
            "L80C5 50,000 h at Ta 25 °C; L80C20 50,000 h at Ta 45 °C",
            "L80, driver life 50,000 h",
            {"ambient_c": 45},
            "Not shown: no driver life",
        ),
        ("L80 78,000 h; L80 41,000 h", "L80", {}, "Meets: by the longest of several lives"),
        ("Calculated L70 100,000 h", "L70", {}, "Meets: by a calculated life"),
        ("L88 60,000 h, calculated L70 162,000 h", "L70 100,000 h", {}, "Falls short"),
        ("L80 50,000 h", "L80, driver life 50,000 h", {}, "Not shown: no driver life"),
        ("L80 50,000 h, driver life 30,000 h", "L80", {"driver_life_h": 50_000}, "Falls short: driver"),
        ("L80B10C5 50,000 h", "L80B10C10", {}, "Meets"),
        ("L80B10C20 50,000 h", "L80B10C10", {}, "Falls short"),
        ("L90 50,000 h, driver life 50,000 h", "", {"program": "dlc-premium"}, "Meets"),
        ("L70 50,000 h, driver life 50,000 h", "", {"program": "dlc-premium"}, "Falls short"),
        ("L90 50,000 h, driver life 50,000 h", "", {"program": "dlc-horticultural"}, "Not shown"),
        ("Lifetime 50,000 h", "L80", {}, "Claim incomplete"),
        ("40 W, IP65", "L80", {}, "No claim found"),
    ],
)
def test_meets_as_claimed(text, require, more, shown):
    product = judged(text, require, **more)
    assert words.outcome_text(product) == shown
    assert product.meets == (None if "laim" in shown else shown.startswith("Meets"))


@pytest.mark.parametrize(
    ("text", "more", "left"),
    [
        ("L80B10 50,000 h", {}, 0.80),
        ("L90 100,000 h", {}, math.sqrt(0.9)),
        ("L70 25,000 h", {}, 0.49),
        ("L90 25,000 h, L70 75,000 h", {}, math.sqrt(0.9 * 0.7)),
        ("L90 90,000 h at Tj 65 °C; L80 50,000 h at Tj 115 °C", {}, 0.80),
        ("L80 > 50,000 h, L70 > 50,000 h", {}, 0.80),
        ("L90 50,000 h at Ta 25 °C; L80 50,000 h at Ta 40 °C", {}, 0.90),
        ("L90 50,000 h at Ta 25 °C; L80 50,000 h at Ta 40 °C", {"ambient_c": 30}, 0.80),
    ],
)
def test_lumen_maintenance_at_the_projects_hours(text, more, left):
    product = judged(text, **more)
    assert product.lumen_maintenance == approx(left)
    assert product.to_dict()["extrapolated"] == (text == "L70 25,000 h")


def test_a_longer_or_higher_claim_never_does_worse():
    rng = random.Random(0)
    for _ in range(25):
        level, hours, at_h = rng.choice([70, 80, 90]), 1000 * rng.randint(20, 120), 1000 * rng.randint(10, 120)
        base, *better = (
            judged(f"L{x} {h} h", "L80", at_h) for x, h in ((level, hours), (level + 5, hours), (level, hours + 9000))
        )
        assert all(p.lumen_maintenance > base.lumen_maintenance and p.meets >= base.meets for p in better)


@pytest.mark.parametrize(
    ("text", "dark"),
    [
        ("L80B10 C10 50,000 h", 0.10),
        ("L80 50,000 h, driver life 50,000 h", 0.10),
        ("L80 50,000 h, driver life 100,000 h, 10 % failures", 1 - math.sqrt(0.9)),
        ("L80 50,000 h, driver life 25,000 h", 1 - 0.9**4),
        ("L80 50,000 h, driver failure rate 0.2 % per 1,000 h", 1 - 0.998**50),
        ("L80B10C1 50,000 h, driver life 50,000 h", 0.10),
    ],
)
def test_survival_comes_from_the_claim(text, dark):
    product = judged(text, plan=MaintenancePlan(replacement="group"))
    assert (product.dark, product.maintenance.years[-1].lsf) == approx((dark, 1 - dark))


def test_a_claims_factor_borrows_no_driver_from_a_design():
    design = bare().changed({"driver.rated_life_h": 10_000, "site.hours_per_year": 5000})
    designed = plan_maintenance(design, MaintenancePlan(replacement="group"))
    assert with_claim(designed, check_claims("L80B10 C10 50,000 h").results[0]).year.lsf == approx(0.90)
    silent = with_claim(designed, check_claims("L80B10 50,000 h").results[0])
    assert silent.year.lsf == 1 and "LSF is left at 1" in " ".join(silent.warnings)


def test_the_makers_own_dirt_figures_count_only_for_their_room():
    sheet = load_sheet(SHEETS[0])
    lmf = [
        stated_maintenance(sheet, MaintenancePlan(cleaning_years=years)).years[-1].lmf for years in (1, 1.5, 2, 3, 5)
    ]
    assert [lmf[0], lmf[2], lmf[3]] == approx([0.94, 0.91, 0.90]) and lmf == sorted(lmf, reverse=True)
    dirty = stated_maintenance(sheet, MaintenancePlan(environment="indoor-dirty", cleaning_years=1))
    assert (dirty.years[-1].lmf, dirty.upkeep.own_dirt) == (approx(0.77), False)


def test_constant_light_output_holds_for_the_claimed_life():
    text = "L80 50,000 h\nConstant light output: yes"
    assert (judged(text, plan=CLEAN).maintenance.mf, judged(text).lumen_maintenance) == approx((0.88, 0.80))
    assert judged(text, hours=100_000).maintenance.years[-1].llmf == approx(0.8)


def test_erco_and_the_gldf_demonstration(third_party):
    offers = [Offer(load_sheet(third_party(f"exchange/{name}"))) for name in ("erco.ulc", "demo.gldf", "selux.ulc")]
    erco, demo, selux = judge_tender(offers, Requirement.from_text(40_000, "L80")).products
    assert (erco.lumen_maintenance, erco.maintenance.years[-1].lmf, demo.lumen_maintenance) == approx(
        (0.92, 0.83, 0.94)
    )
    assert "0.90 at 50,000 h" in bases.table_conflict(erco)
    assert (erco.meets, demo.meets, selux.meets, selux.lumen_maintenance) == (True, True, None, None)


def test_luminaires_and_cost_by_hand():
    offers = [offer("5000 lm, 40 W, L90 50,000 h", price=200), offer("4500 lm, 50 W, L70C10 50,000 h", "B", price=100)]
    prices = Prices(energy_per_kwh=0.2, replacement=100)
    a, b = judge_tender(offers, Requirement(50_000, plan=CLEAN), prices).products
    assert (a.luminaires, b.luminaires) == (100, math.ceil(100 * 5000 * 0.9 / (4500 * 0.7)))
    assert a.total_cost == approx(100 * (200 + 2000 * 0.2))
    assert b.total_cost == approx(143 * (100 + 2500 * 0.2 - 100 * math.log(0.9)), rel=1e-3)  # a steady rate, renewed
    assert judge_tender(offers, Requirement(50_000, plan=CLEAN, maintained_lm=7920)).products[0].luminaires == 200


def test_a_missing_price_or_flux_is_left_out_for_all():
    tender = judge_tender(
        [offer("5000 lm, 40 W, L90 50,000 h", price=200), offer("L70 50,000 h", "B")], Requirement(50_000), Prices()
    )
    assert (tender.by_lumens, tender.with_purchase, tender.products[0].cost.purchase) == (False, False, 0)
    assert tender.products[1].luminaires == math.ceil(100 * 0.9 / 0.7)


def test_each_product_has_its_own_evidence():
    report = Evidence(lm80=TUTTLE, case_c=85)  # Tuttle: L70 is 44,622 h, and the test supports 36,000 h
    generic = Evidence(package="high-power", junction_c=100, current_ma=1000)
    texts = {
        "A": ("L70 30,000 h", report),
        "B": ("L70 30,000 h", Evidence()),
        "C": ("L70 50,000 h", report),
        "D": ("L90 60,000 h", generic),
    }
    tender = judge_tender(
        [offer(t, name, evidence=e) for name, (t, e) in texts.items()], Requirement.from_text(30_000, "L70")
    )
    assert [words.evidence_text(p) for p in tender.products] == [
        "Backs it, for the LED",
        "None given",
        "Backs the requirement, for the LED; contradicts the claim",
        "Ambitious for this type",
    ]
    assert [p.name for p in tender.ranked] == ["A", "D", "B", "C"]
    assert tender.products[0].tested_maintenance == approx(0.9745 * np.exp(-7.413e-6 * 30_000), rel=1e-3)
    assert "C is contradicted" in words.headline(tender) and "backs only A and C" in words.headline(tender)


def test_a_report_may_back_the_requirement_and_not_the_whole_claim():
    boasting = offer("L70 60,000 h", evidence=Evidence(lm80=TUTTLE, case_c=55))
    tender = judge_tender([boasting], Requirement.from_text(30_000, "L70"))
    assert words.evidence_text(tender.products[0]) == "Backs the requirement, for the LED; does not reach the claim"
    assert "Test data backs that" in words.headline(tender)


def test_where_the_bases_differ():
    offers = [offer("Luminaire life L80B10 50,000 h at Ta 40 °C"), offer("LED module L80 50,000 h at Ta 25 °C", "B")]
    said = " ".join(bases.differences(judge_tender(offers, Requirement(50_000, ambient_c=40))))
    for phrase in ("B10 for A; B50 for B", "40 °C for A; 25 °C for B", "the LED alone for B", "B will do worse"):
        assert phrase in said
    assert bases.differences(judge_tender([offer("L80 50,000 h"), offer("L90 50,000 h")], Requirement(50_000))) == []


def test_products_of_one_name_stay_apart():
    offers = [offer("L80 50,000 h", name) for name in ("A", "A", "A (2)", "A")]
    assert len({product.name for product in judge_tender(offers, Requirement(50_000)).products}) == 4


def test_the_record():
    backed = offer(
        "L70 30,000 h", "Aisle", evidence=Evidence(lm80=TUTTLE, case_c=85), report=ReportIdentity("AB-3030", "RX-17")
    )
    tender = judge_tender([backed, offer("IP65", "Bay")], Requirement.from_text(30_000, "L70", project="Depot 4"))
    book = openpyxl.load_workbook(io.BytesIO(render(tender_document.tender_report(tender), "xlsx")))
    text = " ".join(str(cell.value) for row in book["Report"].iter_rows() for cell in row)
    for expected in (
        "Depot 4",
        "AB-3030",
        "RX-17",
        "Backs it",
        "No claim found",
        "Questions for the bidder of Bay",
        "LLMF 0.70",
    ):
        assert expected in text
    assert "example" not in as_text(tender_document.summary(tender)).replace(TUTTLE_FILE.name, "")


@pytest.mark.parametrize(
    "more",
    [
        {"text": "soon"},
        {"text": "50,000 h"},
        {"text": "L100"},
        {"hours": 1e9},
        {"program": "dlc6"},
        {"ambient_c": math.nan},
    ],
)
def test_bad_requirements_are_refused(more):
    with pytest.raises(InputError):
        Requirement.from_text(**{"hours": 50_000} | more)


def test_the_commands(capsys):
    own = ["--lm80", f"3={TUTTLE_FILE}", "--case-c", "3=85", "--name", "4=Fourth", "--energy-price", "0.2"]
    assert main(["tender", *SHEETS, "--hours", "50000", "--require", "L80 50,000 h", "--json", *own]) == 0
    products = json.loads(capsys.readouterr().out)["products"]
    assert [(p["name"][-1], len(p["claims"]), p["meets"]) for p in products] == [
        ("A", 1, True),
        ("B", 4, True),
        ("C", 1, False),
        ("h", 0, None),
    ]
    assert [p["lumen_maintenance"] for p in products] == [
        approx(0.8 ** (5 / 6)),
        approx(0.88 ** (5 / 6)),
        approx(0.7),
        None,
    ]
    assert [p["evidence"]["verdict"] for p in products[:3]] == ["unverified", "unverified", "contradicted"]
    assert main(["tender", SHEETS[0], "--hours", "50000", "--price", "2=10"]) == 2
    assert main(["claim", "--file", SHEETS[3]]) == 2
    assert "No lifetime claim was found in simulated_sheet_d.pdf" in capsys.readouterr().err
    assert main(["claim", "--file", SHEETS[1]]) == 0
    assert "not quotable" in capsys.readouterr().out


def test_a_drivers_sheet_joins_its_luminaire(third_party, capsys):
    driver = str(third_party("data-sheets/xitanium_rhb_150w.pdf"))
    assert main(["claim", "--file", driver, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["driver"]["case_c"] == 80
    assert main(["tender", SHEETS[1], "--hours", "50000", "--driver-sheet", f"1={driver}", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["products"][0]["dark"] == approx(0.1)


def test_extreme_tenders_give_finite_figures():
    rng = random.Random(0)
    texts = [
        "L1 1 h",
        "L99.9B1C0 10,000,000 h",
        "L70C99 100 h",
        "Q90 36,000 h",
        "Life 50,000 h",
        "L80B10",
        "L80F10 9,000 h at Tc 85 °C",
    ]
    tails = ["", ", 50 lm, 1 W", ", driver life 10,000 h, 50 % failures", "\nCLO: yes", ", MTBF 10,000 h"]
    for _ in range(40):
        per_year = rng.choice([1, 4380, 8784])
        plan = MaintenancePlan(
            environment=rng.choice(["indoor-dirty", "ip2x-high"]),
            cleaning_years=rng.choice([0.25, 50]),
            replacement=rng.choice(["spot", "group"]),
            luminaires=rng.choice([1, 10_000_000]),
        )
        requirement = Requirement.from_text(
            rng.choice([1, 50 * per_year]),
            rng.choice(["", "L80B10C1", "Q90"]),
            hours_per_year=per_year,
            plan=plan,
            ambient_c=rng.choice([None, 100]),
            program=rng.choice([None, "ja8", "dlc-premium"]),
            maintained_lm=rng.choice([None, 1e7]),
        )
        offers = [
            offer(rng.choice(texts) + rng.choice(tails), dirt_factor=rng.choice([None, 0.05, 1])) for _ in range(3)
        ]
        tender = judge_tender(offers, requirement, Prices(energy_per_kwh=1e9, replacement=1e9))
        assert json.dumps(tender_document.to_dict(tender), allow_nan=False) and as_text(
            tender_document.summary(tender, figures=False)
        )
        assert all(0 <= product.maintenance.mf <= 1 for product in tender.products if product.maintenance)


def test_the_headline_parts_those_worth_asking_from_those_with_no_claim():
    offers = [offer("L80B50 70,000 h"), offer("3,000 lm", "B", evidence=Evidence(lm80=TUTTLE))]
    tender = judge_tender(offers, Requirement.from_text(50_000, "L80B10"))
    assert words.headline(tender).endswith("to tell (B50, not B10). No life with a level and hours was found for B.")
    assert words.evidence_text(tender.products[1]) == "No claim to check"


def test_an_extrapolated_figure_is_not_passed_off_as_claimed():
    assert "49 %, extrapolated" in words.headline(judge_tender([offer("L70 25,000 h")], Requirement(50_000)))


def test_a_program_is_not_met_by_a_tables_cold_row():
    rows = check_claims("L90 70,000 h at Ta 5 °C; L90 20,000 h at Ta 25 °C").programs
    assert next(row.as_claimed for row in rows if row.id == "dlc-premium-l90") == "falls short"


def test_support_without_an_in_situ_temperature_says_so():
    def reasons(**point):
        return " ".join(check_claims("L70 30,000 h", Evidence(lm80=TUTTLE, **point)).results[0].reasons)

    assert "No in-situ temperature" in reasons() and "No in-situ temperature" not in reasons(case_c=70)


def test_a_reports_current_is_that_of_a_cobs_whole_package():
    report = replace(TUTTLE, conditions=tuple(replace(each, current_ma=700) for each in TUTTLE.conditions))
    cob = bare("cob", 150, case_c=85)
    assert cob.led.current_ma < 700 < cob.package_ma
    assert check_claims("L70 30,000 h", Evidence(lm80=report, design=cob)).results[0].verdict == "beyond-evidence"
    (finding,) = check_claims("L70 30,000 h", Evidence(lm80=report, package="cob", case_c=85)).results[0].findings
    assert (finding.scenario.projection.design.package_ma, finding.projected_h) == approx((700, 44_622), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("L80B50 20 years", 87_600),
        ("12,5 Jahre L80B10 at 25 °C", 54_750),
        ("L80B10 60,000 h, 5 year warranty", 60_000),
        ("L80B10, 5 year warranty", 50_000),
        ("L80 B10 Ta 25", 50_000),
        ("L80B10C5 at 40 °C", 50_000),
    ],
)
def test_a_required_life_keeps_its_own_time(text, hours):
    assert [life.hours for life in Requirement.from_text(50_000, text).lives] == [hours]


def test_a_required_time_that_is_not_understood_is_refused():
    with pytest.raises(InputError, match='"240 months" is no time in hours or years'):
        Requirement.from_text(50_000, "L80B50 240 months")


def test_slips_that_move_the_table_are_pointed_out():
    def said(offers, text="L80 50,000 h", **more):
        return " ".join(bases.differences(judge_tender(offers, Requirement.from_text(50_000, text, **more), Prices())))

    plain = offer("L80 60,000 h, 4000 lm, 30 W", price=90)
    assert said([plain]) == ""
    assert "life is for 40 °C, but the other figures are for the project's 25" in said(
        [plain], "L80 50,000 h at 40 °C", ambient_c=25
    )
    assert Requirement.from_text(1e4, "L80 50,000 h at 40 °C", ambient_c=25).describe() == [
        "L80B50 at 50,000 h in 40 °C air"
    ]
    twice = said([plain, replace(plain, price=None)])
    assert "A (2) repeats the file of A" in twice
    assert "No price is given for A (2)" in twice
    assert "unusually long LM-80 test of 83,000 h" in said([offer("L95B10 500,000 h")])


def test_the_row_the_headline_and_the_record_agree_on_the_evidence():
    def tender(claim, require, ambient_c=None, **point):
        offers = [offer(claim, evidence=Evidence(lm80=TUTTLE, **point))]
        return judge_tender(offers, Requirement.from_text(20_000, require, ambient_c=ambient_c))

    unsettled = tender("L80 27,000 h", "L70")
    assert words.evidence_text(unsettled.products[0]) == "Backs the requirement, for the LED; does not settle the claim"
    assert "tests of up to 6,000 h, at least 20 units each" in words.evidence_rows(unsettled.products[0])[0][1]
    for cold in (tender("L70 30,000 h", "L70", case_c=15), tender("L70 30,000 h at Ta 60 °C", "L70", 60, case_c=55)):
        assert "No test data backs that yet" in words.headline(cold)
        assert "which cannot be" in " ".join(words.reasons(cold.products[0]))


def test_a_figure_just_under_the_required_level_is_not_rounded_up_to_it():
    tender = judge_tender([offer("L90 49,500 h")], Requirement.from_text(50_000, "L90"))
    assert words.tender_table(tender).rows[0][1::2][:2] == ("Falls short", "89.9 %*")


def test_our_own_record_is_no_offer():
    record = render(tender_document.tender_report(judge_tender([offer("L80 60,000 h")], Requirement(50_000))), "pdf")
    with pytest.raises(InputError, match="is a tender record from this tool"):
        read_sheet(record, "tender.pdf")
