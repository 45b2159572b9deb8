"""Whole data sheets. The simulated ones are written for these tests, in the layouts that makers use."""

import random
from contextlib import suppress

import pytest
from pytest import approx

from dst import InputError, assets
from dst.readers.claims import Claim, DirtRow, DriverRating, load_sheet, read_sheet, read_sheets
from dst.readers.claims.corrections import corrected, editable
from dst.readers.claims.data_sheet import MAX_SHEET_CHARS, read_lines
from dst.readers.claims.report_identity import ReportIdentity, report_identity
from dst.readers.table import read_tables
from dst.readers.table.pdf import PdfLine, read_words
from dst.readers.table.positions import Word
from tests.readers.sheets import pages, pdf

OTHER_COLUMN = """• Housing of die-cast aluminum with a
polyester powder coat that passes
3,000 hours of salt spray
• Output of 12,000 to 30,000 lumens
in 3000 K, 4000 K and 5000 K
• Surge protection to 10,000 V
• Order length L80 or L90 with
bracket 25000 for poles
• Photocell rated for 5,000 cycles
• Battery pack lasts 3 hours"""
#: Each layout, with its claims and its driver.
LAYOUTS = {
    "lives in labels": (
        """Control gear failure rate at median useful life 50000 h | 5 %
Lumen maintenance at median useful life* 50000 h | L80
Lumen maintenance at median useful | L70
life* 100000 h
Performance ambient temperature Tq | 25 °C""",
        [Claim(80, hours=50_000, ambient_c=25), Claim(70, hours=100_000, ambient_c=25)],
        DriverRating(50_000, 5),
    ),
    "levels in labels": (
        """Lifespan L70/B50 at 25 °C | 100000 h
Lifespan L80/B10 at 25 °C | 70000 h
Lifespan L90/B10 at 25 °C | 35000 h
Number of switching cycles | 100000
Driver failure rate at 5000 h | 0.5 %""",
        [
            Claim(70, 50, 100_000, ambient_c=25),
            Claim(80, 10, 70_000, ambient_c=25),
            Claim(90, 10, 35_000, ambient_c=25),
        ],
        DriverRating(failure_pct_per_kh=0.1),
    ),
    "a lamp": (
        """Cap-Base | E27
Nominal Lifetime (Nom) | 15000 h
Switching Cycle | 50000X
LLMF At End Of Nominal Lifetime (Nom) | 70 %
Lumen maintenance factor | 0.93""",
        [Claim(70, hours=15_000)],
        None,
    ),
    "factors under hours": (
        """Projected LED Lumen Maintenance
Data references the extrapolated performance in a 25°C ambient,
based on 10,000 hours of LED testing (per LM-80 and TM-21).

Operating Hours | 0 | 25,000 | 50,000 | 100,000
Lumen Maintenance Factor | 1.00 | 0.96 | 0.92 | 0.85

Lumen Ambient Temperature Multipliers
Ambient | Lumen Multiplier
10°C | 1.02
40°C | 0.98""",
        [
            Claim(level, hours=hours, test_h=10_000, ambient_c=25)
            for level, hours in ((96, 25_000), (92, 50_000), (85, 100_000))
        ],
        None,
    ),
    "factors down the page": (
        """Operating Hours | Lumen Maintenance Factor
0 | 1.00
50,000 | 0.95
100,000 | 0.89""",
        [Claim(95, hours=50_000), Claim(89, hours=100_000)],
        None,
    ),
    "a row for each ambient": (
        """Ambient | Initial | 25K hr | 50K hr
 | LMF | Reported | Reported
 | | LMF | LMF
25°C (77°F) | 1.00 | 0.97 | 0.94
40°C (104°F) | 0.98 | 0.93 | 0.88""",
        [
            Claim(level, hours=hours, ambient_c=ambient_c)
            for level, hours, ambient_c in ((97, 25_000, 25), (94, 50_000, 25), (93, 25_000, 40), (88, 50_000, 40))
        ],
        None,
    ),
    "the test beside the life": (
        """Case Temp | Test Interval | Test Duration | Reported TM-21 L70
85°C | 1000hrs | 10000hrs | >60000 hours""",
        [Claim(70, hours=60_000, test_h=10_000, case_c=85)],
        None,
    ),
    "levels over hours": (
        """Ambient (°C) | L90 (h) | L80 (h)
25 | 54,000 | >102,000
50 | 31,000 | 66,000""",
        [
            Claim(level, hours=hours, ambient_c=ambient_c)
            for level, hours, ambient_c in ((90, 54_000, 25), (80, 102_000, 25), (90, 31_000, 50), (80, 66_000, 50))
        ],
        None,
    ),
    "temperatures over hours": (
        """Lifetime | Ta 25 °C | Ta 45 °C
L80B10 | 80,000 h | 50,000 h""",
        [Claim(80, 10, 80_000, ambient_c=25), Claim(80, 10, 50_000, ambient_c=45)],
        None,
    ),
    "prose with a driver's section": (
        """OPTICS
• Light engines deliver up to 90% of their initial
lumens after 60,000 hours of use.

DRIVER
• Class 1 electronic unit with an expected life of
100,000 hours and a failure rate of under 1%.""",
        [Claim(90, hours=60_000)],
        DriverRating(100_000, 1),
    ),
    "a driver as the subject": (
        """Class 1 electronic drivers are designed to have a power
factor >90%, THD <20%, and an expected life of 100,000
hours with <1% failure rate.""",
        [],
        DriverRating(100_000, 1),
    ),
    "a level after a slash": (
        "ELECTRICAL - High-efficacy LEDs are mounted to metal-core\nboards for long life (up to L85/100,000 hours at 25°C).",
        [Claim(85, hours=100_000, ambient_c=25)],
        None,
    ),
    "German": (
        """Mittlere Bemessungslebensdauer | L80 (tq 25 °C) = 70.000 h
Lebensdauer Betriebsgerät | 100.000 h
Ausfallrate Betriebsgerät | 0,2 % / 1.000 h
Schaltzyklen | 50.000""",
        [Claim(80, hours=70_000, ambient_c=25)],
        DriverRating(100_000, failure_pct_per_kh=0.2),
    ),
    "a life with its unit in a column": (
        "Item | Value | Unit\nRated lifetime | 50,000 | h\nMTBF | 200,000 | h\nWeight | 12000 | g",
        [Claim(hours=50_000)],
        DriverRating(failure_pct_per_kh=0.5),
    ),
    "a range table": (
        """Model | Power | Flux | CCT | Lifespan | Warranty
HB-100 | 100 W | 15000 lm | 4000K | 50,000 hrs | 5 years
HB-150 | 150 W | 22500 lm | 4000K | 50,000 hrs | 5 years""",
        [Claim(hours=50_000)],
        None,
    ),
    "a failure rate beside the life": (
        "Lumen maintenance at 50,000 h | 80 %\nFailure rate at 50,000 h | 10 %\nDriver lifetime | 60000 h / 10%",
        [Claim(80, hours=50_000, c_pct=10)],
        DriverRating(60_000, 10),
    ),
    "whole percentages": (
        "Hours | 25,000 | 50,000\nLumen maintenance (%) | 97 | 94",
        [Claim(97, hours=25_000), Claim(94, hours=50_000)],
        None,
    ),
    "a current in the row": (
        """Ambient | Driver mA | Calculated L70 Hours | L70 per TM-21 | Lumen Maintenance at 60,000 hrs
25°C | up to 1050 mA | >100,000 hours | >60,000 hours | >88%""",
        [Claim(level, hours=hours, ambient_c=25) for level, hours in ((70, 100_000), (70, 60_000), (88, 60_000))],
        None,
    ),
    "other things' lives": (
        "Fan life | 70,000 hours\n\nCompared with metal halide lamps rated for\n15,000 hours, it lasts far longer.",
        [],
        None,
    ),
    "other things' maintenance": (
        """Battery retains 80% of capacity after 20,000 hours.
Metal halide lamps fall to 60% of initial lumens after 10,000 hours.
Failure criteria: luminous flux < 70% of initial value after 1000 hours.
Akku-Lebensdauer 35.000 h
Panel L60 B60""",
        [],
        None,
    ),
    "a row for each B": (
        "Lifetime (hrs) | L70 | L80\nB10 | 90,000 | 60,000\nB50 | 120,000 | 75,000",
        [Claim(70, 10, 90_000), Claim(80, 10, 60_000), Claim(70, 50, 120_000), Claim(80, 50, 75_000)],
        None,
    ),
    "levels under hours": (
        "Ambient | 25,000 HR | 50,000 HR\n25°C | L96 | L93",
        [Claim(96, hours=25_000, ambient_c=25), Claim(93, hours=50_000, ambient_c=25)],
        None,
    ),
    "a table beside a table": (
        "Nennleistung | 46 W | Lebensdauer L80/B10 bei 25 °C | 75000 h",
        [Claim(80, 10, 75_000, ambient_c=25)],
        None,
    ),
    "a driver as long-lived as the light": (
        "The LEDs reach L85 at 100,000 hours. The drivers have a\nlow THD, and an expected life of 100,000 hours.",
        [Claim(85, hours=100_000)],
        DriverRating(100_000),
    ),
    "stress tests": (
        """Test Item | Conditions | Duration | Failed
Room Temperature Life Test | 25°C, 100mA | 1000h | 0/22
Operating life test | 85°C | 10000 hrs | 0/22

Criteria: luminous flux > 70 % of initial value""",
        [],
        None,
    ),
    "order codes": (
        """Series | Length | Lumens | CCT
L80 | 1200 | 12000 | 4000
L90 | 1500 | 15000 | 5000
Q90-B10 | 600 | 3000 | 2700

Lumen maintenance | on request
Switching cycles | 100,000
Warranty | 5 years or 20,000 hours""",
        [],
        None,
    ),
    "energy savings": (
        """Annual operating hours | 4,000 h
Energy saving over life | 75 %
Compared with a fluorescent lamp | 58 W
Payback after | 12,000 hours""",
        [],
        None,
    ),
}


@pytest.fixture(scope="module")
def printed():
    """Each layout's page, from one PDF."""
    data = pages([(OTHER_COLUMN, text, OTHER_COLUMN) for text, _, _ in LAYOUTS.values()])
    return dict(zip(LAYOUTS, read_words(data, "sheets.pdf"), strict=True))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_beside_another_column(printed, layout):
    _, claims, driver = LAYOUTS[layout]
    sheet = read_lines([printed[layout]], "sheet.pdf")
    assert (list(sheet.claims), sheet.driver) == (claims, driver)
    assert all(claim.where == "page 1" and claim.text for claim in sheet.claims)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_pasted_sheet_gives_no_wrong_claim(layout):
    """Pasting loses the columns, so a claim may be missed, or lose its temperature."""
    text, claims, _ = LAYOUTS[layout]
    sheet = read_sheet(f"{OTHER_COLUMN}\n{text.replace(' | ', ' ')}\n{OTHER_COLUMN}".encode(), "sheet.txt")
    right = {(level, claim.hours) for claim in claims for level in (claim.lumen_pct, None)}
    assert {(claim.lumen_pct, claim.hours) for claim in sheet.claims if claim.hours} <= right


def test_a_claim_at_the_end_of_one_very_long_line():
    text = "The housing is of die-cast aluminum. " * 700 + "Life L80B10 50,000 h."
    assert read_sheet(text.encode(), "sheet.txt").claims == (Claim(80, 10, 50_000),)


def test_metalux(third_party):
    sheet = load_sheet(third_party("data-sheets/metalux_14grled.pdf"))
    assert sheet.claims == (Claim(88, hours=60_000, ambient_c=25), Claim(70, hours=162_000, ambient_c=25))
    assert [(claim.calculated, claim.where) for claim in sheet.claims] == [(False, "page 3"), (True, "page 3")]
    assert (sheet.name, sheet.flux_lm.value, sheet.power_w.value) == ("Cooper Lighting Solutions 14GR LED", 3257, 29.9)
    assert "several outputs" in sheet.notes[0]


@pytest.mark.parametrize("name", ["sylvania_517_line", "mtc_mk8_led", "high_bay_photometry"])
def test_real_sheets_without_a_claim(third_party, name):
    sheet = load_sheet(third_party(f"data-sheets/{name}.pdf"))
    assert (sheet.claims, sheet.driver) == ((), None)
    assert sheet.name in ("517 Line Tubo LED", "Jiangxi MTC Lighting mtc_mk8_led", "UFO-AM6-150W 140LM")


def test_xitanium_is_a_driver(third_party):
    sheet = load_sheet(third_party("data-sheets/xitanium_rhb_150w.pdf"))
    assert (sheet.kind, sheet.claims, sheet.driver) == ("driver", (), DriverRating(50_000, 10, case_c=80))
    assert sheet.driver.where == "page 5"


def test_a_drivers_sheet_that_never_says_driver_life():
    text = """LED power supply
Output current | 700 mA
Output voltage | 20-54 V
Lifetime | 62,000 hours at Tc 75 °C
MTBF | 338.8K hrs min."""
    sheet = read_sheet(pdf(text), "driver.pdf")
    assert (sheet.kind, sheet.claims, sheet.driver.hours, sheet.driver.case_c) == ("driver", (), 62_000, 75)
    assert sheet.driver.failure_pct_per_kh == approx(1e5 / 338_800)


def test_a_drivers_table_of_lives_gives_its_hottest_point():
    text = "LED driver\nOutput current | 700 mA\n\nta | 40 °C | 50 °C\ntc | 65 °C | 75 °C\nLife-time | 100,000 h | 50,000 h"
    assert read_sheet(pdf(text), "driver.pdf").driver == DriverRating(50_000, case_c=75)


def test_an_lm80_reports_readings_are_no_claims():
    sheet = load_sheet(assets.EXAMPLE_DATA / "simulated_lm80_report.pdf")
    assert sheet.claims == () and "test report" in sheet.notes[0]


def test_cie_97_tables():
    text = """Cleaning (a) | 1 | 2
Ambient conditions | P | C | N | D | P | C | N | D
LMF | 0.96 | 0.94 | 0.90 | 0.86 | 0.93 | 0.91 | 0.86 | 0.81
RSMF | 0.97 | 0.95 | 0.91 | 0.86 | 0.97 | 0.94 | 0.90 | 0.86

Hours of operation (h) | 1000 | 20000 | 50000
LLMF | 1.00 | 0.96 | 0.90
LSF | 1 | 0.99 | 0.97"""
    for sheet in (read_sheet(pdf(text), "sheet.pdf"), read_sheet(text.replace(" | ", "\t").encode(), "sheet.txt")):
        assert (sheet.factors.value[-1].llmf, sheet.factors.value[-1].lsf) == (0.90, 0.97)
        assert [row for row in sheet.dirt.value if row.room == "clean"] == [
            DirtRow("clean", 1, 0.94),
            DirtRow("clean", 2, 0.91),
        ]
        assert sheet.claims == (Claim(96, hours=20_000), Claim(90, hours=50_000))


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("Manufacturer: Lumo Works", "maker", "Lumo Works"),
        ("Five-year limited warranty; 10 years optional warranty", "warranty_years", 5),
        ("Garantie: 7 Jahre", "warranty_years", 7),
        ("Leuchtenlichtstrom: 4.300 lm, Anschlussleistung 31,5 W", "flux_lm", 4300),
        ("Leuchtenlichtstrom: 4.300 lm, Anschlussleistung 31,5 W", "power_w", 31.5),
        ("130 lm/W, 3,900 lm, 30 W, replaces 58 W", "power_w", 30),
        ("Output of 12,000 to 30,000 lumens", "flux_lm", None),
        ("2000 lm, 3000 lm or 4000 lm", "flux_lm", None),
        ("Luminous flux 500 lm, input power 150 W", "flux_lm", None),
        ("Constant light output: yes", "constant_light", True),
        ("Constant light output: no", "constant_light", None),
        ("Available with CLO as an option", "constant_light", None),
    ],
)
def test_the_other_facts(text, name, value):
    stated = getattr(read_sheet(text.encode(), "sheet.txt"), name)
    assert (stated and stated.value) == value


def test_a_correction_keeps_the_source_of_what_it_leaves():
    sheet = load_sheet(assets.EXAMPLE_DATA / "simulated_sheet_b.pdf")
    assert corrected(sheet, editable(sheet)) == sheet
    first, second, *_ = editable(sheet)["claims"].splitlines()
    new = corrected(
        sheet, {"claims": f"{first}\n{second.replace('162', '150')}", "driver_hours": 70_000, "power_w": None}
    )
    assert [(c.hours, c.calculated, c.where) for c in new.claims] == [
        (60_000, False, "page 1"),
        (150_000, True, "entered by the user"),
    ]
    assert (new.driver.hours, new.power_w, new.flux_lm) == (70_000, None, sheet.flux_lm)
    with pytest.raises(InputError, match='The line "soon"'):
        corrected(sheet, {"claims": "soon"})


def test_a_corrected_driver_keeps_the_ambient_of_its_rating():
    sheet = read_sheet(b"L80 50,000 h. Driver life 60,000 h at Ta 25 \xc2\xb0C", "sheet.txt")
    assert corrected(sheet, {"driver_failed_pct": 5}).driver == DriverRating(60_000, 5, ambient_c=25)


def test_a_reports_model_and_number():
    cover = pdf("IES LM-80 Test Report\nReport No.: RX-2024-0117\nModel Number: | AB-3030-80\nTest date: | 2024-05-01")
    assert report_identity(read_tables(cover, "report.pdf")) == ReportIdentity("AB-3030-80", "RX-2024-0117")
    assert report_identity(read_tables(b"hours,flux\n0,1\n", "report.csv")) == ReportIdentity()


@pytest.mark.parametrize(
    ("data", "name", "message"),
    [
        (b"", "a.txt", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "a.png", "picture"),
        (pdf(""), "a.pdf", "no text"),
        (b"<html>Not found</html>", "a.pdf", "web page"),
        (b"L70 " * (MAX_SHEET_CHARS // 3), "a.txt", "400,000 characters"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_refusals_name_the_file_and_spare_the_others(data, name, message):
    refusal, sheet = read_sheets([(name, data), ("b.txt", b"L70 50,000 h")])
    assert isinstance(refusal, InputError) and name in str(refusal) and message in str(refusal)
    assert sheet.claims == (Claim(70, hours=50_000),)


CELLS = [
    cell.strip()
    for text, _, _ in LAYOUTS.values()
    for line in text.splitlines()
    for cell in line.split("|")
    if cell.strip()
]
CELLS += [
    "L00",
    "B100",
    "0 h",
    "100 %",
    "1e9 h",
    "LLMF",
    "LSF",
    "Clean",
    "Cleaning (years) 0 1",
    "Tcase-max",
    "-",
    "•",
    "L80B10",
]


def check_possible(sheet):
    for claim in sheet.claims:
        assert claim.lumen_pct is None or 50 <= claim.lumen_pct < 100
        assert claim.hours is None or 1000 <= claim.hours <= 1e6


def test_shuffled_pages_and_texts_give_possible_claims_or_none():
    rng = random.Random(0)
    for _ in range(60):
        rows = [rng.choices(CELLS, k=rng.randint(1, 5)) for _ in range(20)]
        lines = [
            PdfLine(
                11.0 * number,
                8.0,
                [Word(cell, 90.0 * at, 90.0 * at + rng.choice([0, 30, 85]), 5.0) for at, cell in enumerate(row)],
            )
            for number, row in enumerate(rows)
        ]
        check_possible(read_lines([lines], "fuzz.pdf"))
        check_possible(read_sheet("\n".join(map(" ".join, rows)).encode(), "fuzz.txt"))


def test_a_damaged_pdf_gives_a_sheet_or_a_message():
    rng, whole = random.Random(0), (assets.EXAMPLE_DATA / "simulated_sheet_a.pdf").read_bytes()
    for _ in range(5):
        data = bytearray(whole[: rng.randint(len(whole) // 2, len(whole) + 500)])
        for _ in range(rng.randint(0, 5)):
            data[rng.randrange(len(data))] = rng.randrange(256)
        with suppress(InputError):
            check_possible(read_sheet(bytes(data), "damaged.pdf"))
