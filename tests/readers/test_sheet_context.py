"""What the words around a life on a simulated data sheet make of it."""

import pytest

from dst.readers.claims.data_sheet import read_lines
from dst.readers.claims.text import read_passage
from dst.readers.table.pdf import read_words
from tests.readers.sheets import pages


@pytest.mark.parametrize(
    ("sentence", "hours"),
    [
        ("Finish retains 80% gloss after 5,000 hours of exposure.", []),
        ("Lens retains 92% light transmission after 10,000 hours.", []),
        ("Powder coat maintains 90% of its color after 4,000 hours.", []),
        ("Cuts maintenance costs by 70% over 60,000 hours.", []),
        ("Uses 60% less energy and maintains light levels on 12,000 hours relamp schedules.", []),
        ("For example, L70 at 50,000 hours is a common rating.", []),
        ("L70 at 50,000 hours means that 70% of the light remains.", []),
        ("ENERGY STAR requires L70 at 25,000 hours.", []),
        ("DLC requires a long life, and this troffer achieves L70 at 60,000 hours.", [60_000]),
        ("Replaces 250W metal halide (65% lumen maintenance at 8,000 hours).", []),
        ("Unlike fluorescent, which is down to L80 at 12,000 hours, it needs no relamping.", []),
        ("Replaces 60W incandescent, L70 at 15,000 hours.", [15_000]),
        ("Lumen maintenance: 70% at 50,000 hours, based on LM-80 (96.2% at 6,000 hours).", [50_000]),
        ("Photocontrol with 20-year design life (rated 100,000 hours). Gasket service life 40,000 hours.", []),
    ],
)
def test_only_the_products_own_lives_are_claims(sentence, hours):
    assert [claim.hours for claim in read_passage(sentence, strict=True).claims] == hours


LAYOUTS = [
    ("L70 100,000 hours, -40°C cold start", ["L70B50 at 100,000 h"]),
    ("Type | This product | Metal Halide\nRated life (L70) | 100,000 hrs | 20,000 hrs", ["L70B50 at 100,000 h"]),
    (
        "Replaces | Metal Halide 250 | Metal Halide 400\nLife (L70) | 90,000 hrs | 90,000 hrs",
        ["L70B50 at 90,000 h"],
    ),
    (
        "Life at 25°C\nL70 100,000 hours\nLife at 50°C\nL70 60,000 hours",
        ["L70B50 at 100,000 h (25 °C ambient)", "L70B50 at 60,000 h (50 °C ambient)"],
    ),
    ("Life at 25°C\nL70 60,000 hours at 40°C", ["L70B50 at 60,000 h (40 °C ambient)"]),
    ("Ambient | L70 hours\n0 C - 25 C | 90,000", ["L70B50 at 90,000 h (25 °C ambient)"]),
    ("Rated for 40°C\nL70 60,000 hours", ["L70B50 at 60,000 h"]),
    (
        "Lumen maintenance at 40°C\nHours | 25,000 | 50,000\nFactor | 0.96 | 0.92",
        ["L96B50 at 25,000 h (40 °C ambient)", "L92B50 at 50,000 h (40 °C ambient)"],
    ),
    ("L70 188,000 hours*\n\n* Calculated value.", ["L70B50 at 188,000 h (calculated)"]),
    ("L70 60,000 hours*\n\n* Calculated per TM-21.", ["L70B50 at 60,000 h"]),
    (
        "Lumen maintenance\nAmbient | 50,000 hours* | 100,000 hours**\n25°C | 96% | 92%\n\n"
        "* Supported by TM-21\n** Theoretical values",
        ["L96B50 at 50,000 h (25 °C ambient)", "L92B50 at 100,000 h (25 °C ambient, calculated)"],
    ),
    (
        "Calculated: | L70 at 270,000 hours\n | L90 at 73,000 hours",
        ["L70B50 at 270,000 h (calculated)", "L90B50 at 73,000 h (calculated)"],
    ),
    ("Lebensdauer\nLED | L80B10 70.000 h\nBetriebsgerät | 100.000 h", ["L80B10 at 70,000 h", "100,000 h"]),
    ("Lebensdauer | L80B10 70.000 h\nBetriebsgerät | 100.000 h", ["L80B10 at 70,000 h", "100,000 h"]),
    ("L80B10 70.000 h\n\nGarantie\nBetriebsgerät | 50.000 h", ["L80B10 at 70,000 h"]),
]


@pytest.fixture(scope="module")
def printed():
    """Each layout's page, from one PDF."""
    layouts = [layout for layout, _ in LAYOUTS]
    return dict(zip(layouts, read_words(pages([(layout,) for layout in layouts]), "sheets.pdf"), strict=True))


@pytest.mark.parametrize(("layout", "stated"), LAYOUTS)
def test_a_life_is_read_with_what_stands_around_it(printed, layout, stated):
    sheet = read_lines([printed[layout]], "sheet.pdf")
    assert [each.label for each in (*sheet.claims, sheet.driver) if each] == stated
