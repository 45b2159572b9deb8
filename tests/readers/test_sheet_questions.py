"""What a simulated sheet says once for all its lives, and lives that give a question rather than a wrong claim."""

import pytest

from dst.decisions.tender import Offer, Requirement, bases, judge_tender
from dst.readers.claims import read_claims, read_sheet
from dst.readers.claims.corrections import corrected
from dst.readers.claims.data_sheet import read_lines
from dst.readers.table.pdf import read_words
from tests.readers.sheets import pages

LIFE, BARE, WARM = "L80 70,000 h\nWeight 3 kg\n\n", "L80B50 at 70,000 h", "L80B50 at 70,000 h (35 °C ambient)"
#: Each layout, with what it states and how its first question opens.
LAYOUTS = [
    (LIFE + "Ambient range | -20 to +45 °C\nPerformance ambient temperature Tq | +35 °C", [WARM], ""),
    (LIFE + "Tq (°C) | 35", [WARM], ""),
    (LIFE + "Ta 50 °C / Tq 35 °C", [WARM], ""),
    (LIFE + "All lifetime values are based on an ambient temperature of 35°C (95°F).", [WARM], ""),
    (LIFE + "Les valeurs de durée de vie sont données pour une température ambiante de 35 °C.", [WARM], ""),
    (LIFE + "Max. ambient | 50°C", [BARE], ""),
    (LIFE + "Driver lifetime values are based on 50°C ambient.", [BARE], ""),
    (LIFE + "Photometric data is based on 35°C ambient.", [BARE], ""),
    (LIFE + "Ta / Tq | 50 / 35 °C", [BARE], "At what"),
    (LIFE + "Tq | 25 °C\nTq | 35 °C", [BARE], "At what"),
    (LIFE + "Built for long life in 55°C ambient plants.", [BARE], "At what"),
    (LIFE + "Operating temperature 50°C, lifetime based on TM-21", [BARE], "At what"),
    ("L80 at Ta 25/35 °C: 90,000/70,000 h", ["L80B50 at 90,000 h (25 °C ambient)", WARM], ""),
    ("Life (L80) at 25°C / 35°C | 90,000 / 70,000 h", ["L80B50 at 90,000 h (25 °C ambient)", WARM], ""),
    ("Lifetime L80 70,000 h (L90 100,000 h on request)", [BARE], "Does"),
    ("Standard | L80 70,000 h\nLong-life option | L80 100,000 h", [BARE], "Does"),
    ("Night mode (50% dimmed): L90 100,000 h\nFull output: L80 70,000 h", [BARE], "Does"),
    ("Previous generation: L70 50,000 h\nNew generation: L80 70,000 h", [BARE], "Does"),
    (
        "Lumen maintenance\nHours | 35,000 | 70,000\nThis luminaire | 90% | 80%\nTypical competitor | 85% | 72%",
        ["L90B50 at 35,000 h", BARE],
        "Does",
    ),
    ("All lumen options are rated L80 at 70,000 hours (optional 10 year warranty)", [BARE], ""),
    ("Can be dimmed to 1% and lasts 70,000 hours (L80)", [BARE], ""),
    ("Lifetime L80 | 70,000 h\nLifetime L90 | on request", [BARE], ""),
    ("The specification requires L90 at 100,000 hours. Offered: L80 at 70,000 hours.", [BARE], ""),
    ("Lumen maintenance at 70,000 h | 80 %\nSurvival at 70,000 h | 95 %", [BARE], ""),
    ("Color maintenance 98% at 70,000 h\nLumen maintenance 80% at 70,000 h", [BARE], ""),
    (
        "Hours | 35,000 | 70,000\nLumen maintenance | 90% | 80%\nPower with CLO | 88% | 99%",
        ["L90B50 at 35,000 h", BARE],
        "",
    ),
    ("Lifetime 100,000 h (driver) / 70,000 h (L80)", [BARE, "100,000 h"], ""),
    ("Driver lifetime | LED lifetime L80\n100,000 h | 70,000 h", [BARE, "100,000 h"], ""),
    ("Reported L80 > 70,000 hours; projected L80 is 210,000 hours", [BARE, "L80B50 at 210,000 h (calculated)"], ""),
    ("Lumens are reported per LM-79, and projected L80 is 70,000 hours", [BARE], ""),
    ("L70 > 70,000 h, L80 > 70,000 h", ["L70B50 at 70,000 h", BARE], ""),
    ("Item | Asked | Offered\nLifetime | L90 100,000 h | L80 70,000 h", ["L90B50 at 100,000 h", BARE], "Which"),
    ("Rated life 50,000 h\nLumen maintenance at 6,000 h | 96 %", ["L96B50 at 6,000 h"], "What lumen"),
    ("Life of the LEDs L80 70,000 h; lifetime of the luminaire 50,000 h", [BARE], "What lumen"),
]
PROSE = "The housing is of die-cast aluminum with a powder coat.\n" * 10


@pytest.fixture(scope="module")
def printed():
    layouts = [layout for layout, _, _ in LAYOUTS]
    return dict(zip(layouts, read_words(pages([(layout,) for layout in layouts]), "sheets.pdf"), strict=True))


@pytest.mark.parametrize(("layout", "stated", "question"), LAYOUTS)
def test_printed_and_pasted(printed, layout, stated, question):
    pasted = PROSE + layout.replace(" | ", "\t")
    for sheet in (read_lines([printed[layout]], "sheet.pdf"), read_sheet(pasted.encode(), "sheet.txt")):
        assert [each.label for each in (*sheet.claims, sheet.driver) if each] == stated
        assert sheet.questions[0].startswith(question) if question else not sheet.questions


def test_a_typed_claim_takes_the_temperature_of_a_later_sentence_and_says_so():
    reading = read_claims(LIFE + "Lifetime figures refer to 35 °C ambient.")
    assert [claim.label for claim in reading.claims] == [WARM] and "Lifetime figures refer" in reading.notes[0]


def test_a_tender_shows_the_question_until_the_claims_are_corrected():
    sheet = read_sheet(b"L95 50,000 h; L91 50,000 h", "range.txt")
    requirement = Requirement.from_text(50_000, "L93")
    tender = judge_tender([Offer(sheet)], requirement)
    assert tender.products[0].lines[0].proviso and "leaves a question" in bases.differences(tender)[0]
    assert bases.differences(judge_tender([Offer(corrected(sheet, {"claims": "L91 50,000 h"}))], requirement)) == []


def test_the_quoted_words_hold_the_temperature():
    assert read_claims("40 W, L80B10 60,000 h at Ta 25 °C, IP65").claims[0].text == "L80B10 60,000 h at Ta 25 °C"
