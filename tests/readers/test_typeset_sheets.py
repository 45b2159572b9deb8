"""Simulated data sheets set as a layout program sets them: subscripts, footnote marks, and cells that wrap."""

import io

import pytest
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

from dst.readers.claims.data_sheet import read_lines
from dst.readers.table.pdf import read_words

#: Each page, as a column's width in points and its rows, with the claims and the driver that it states.
PAGES = {
    "subscripts": (
        130,
        "Ambient | Calculated L<sub>70</sub> Hours | L<sub>70</sub> per TM-21\n25°C | 100,000 hours | 60,000 hours",
        ["L70B50 at 100,000 h (25 °C ambient, calculated)", "L70B50 at 60,000 h (25 °C ambient)"],
    ),
    "temperatures in footnotes": (
        200,
        "L70 rated for 150,000 hours<super>1</super>\nL90 at 54,000 hours*\n"
        "<super>1</super> At 25°C ambient.\n* At 55°C ambient.",
        ["L70B50 at 150,000 h (25 °C ambient)", "L90B50 at 54,000 h (55 °C ambient)"],
    ),
    "estimated factors": (
        90,
        "Ambient | 50K hr Reported<super>2</super> LMF | 100K hr Estimated<super>3</super> LMF\n25°C | 0.94 | 0.88",
        ["L94B50 at 50,000 h (25 °C ambient)", "L88B50 at 100,000 h (25 °C ambient, calculated)"],
    ),
    "values at mid-height": (
        130,
        "Uitvalpercentage driver bij gemiddelde nuttige levensduur van 50.000 uur | 5 %\n"
        "Lumen maintenance at median useful life* 35000 h | -\nLumen maintenance at median useful life* 50000 h | L90",
        ["L90B50 at 50,000 h", "50,000 h, 5 % failed"],
    ),
    "headers that run together": (
        50,
        "Case | Reported L90 | Reported L70\n85°C | 52,000 h | 60,000 h",
        ["L90B50 at 52,000 h (85 °C case)", "L70B50 at 60,000 h (85 °C case)"],
    ),
    "a driver by its title": (
        300,
        "<font size=14>LED power supply 150</font>\nEfficiency up to 94%\nTypical lifetime 62000 hours\nIP67",
        ["62,000 h"],
    ),
}


@pytest.fixture(scope="module")
def printed():
    style, file, story = ParagraphStyle("cell", fontSize=7.5, leading=9.5, alignment=1), io.BytesIO(), []
    cells = [("VALIGN", (0, 0), (-1, -1), "MIDDLE"), *((f"{s}PADDING", (0, 0), (-1, -1), 1) for s in ("LEFT", "RIGHT"))]
    for width, text, _ in PAGES.values():
        rows = [[Paragraph(cell, style) for cell in line.split(" | ")] for line in text.split("\n")]
        story += [Table(rows, colWidths=width, style=cells), PageBreak()]
    SimpleDocTemplate(file).build(story)
    return dict(zip(PAGES, read_words(file.getvalue(), "sheets.pdf"), strict=True))


@pytest.mark.parametrize("page", PAGES)
def test_typeset_pages(printed, page):
    sheet = read_lines([printed[page]], "sheet.pdf")
    assert [stated.label for stated in (*sheet.claims, sheet.driver) if stated] == PAGES[page][2]
