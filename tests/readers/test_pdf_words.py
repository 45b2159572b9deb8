"""PDFium's words and their places, against pdfminer's."""

import io

import pypdfium2
import pytest
from reportlab.pdfgen.canvas import Canvas

from dst.readers.table.pdf import read_words
from tests.readers.pdf_reference import compare


def drawn(text_turn=0, page_turn=0):
    canvas = Canvas(file := io.BytesIO(), pagesize=(600, 600))
    canvas.translate(300, 300)
    canvas.rotate(text_turn)
    for row, font in enumerate(("Times-Italic", "Courier", "Helvetica")):
        canvas.setFont(font, 9 + row)
        canvas.drawString(-100, -20 * row, "Flux of  staff 100.0 at 1,000 h, well-")
    canvas.save()
    pdf = pypdfium2.PdfDocument(file.getvalue())
    pdf[0].set_rotation(page_turn)
    pdf[0].set_mediabox(10, 20, 590, 580)
    pdf.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("text_turn", [0, 90, 180, 270])
@pytest.mark.parametrize("page_turn", [0, 90, 180, 270])
def test_turned_text_on_a_turned_page(text_turn, page_turn):
    assert compare(drawn(text_turn, page_turn)) == (24, 0, 0)


def test_lines_come_with_their_baselines_and_sizes():
    ((first, second, _),) = read_words(drawn(), "drawn.pdf")
    assert (second.baseline - first.baseline, first.size, second.size) == pytest.approx((20, 9, 10))


@pytest.mark.parametrize("sheet", ["sylvania_517_line", "xitanium_rhb_150w"])
def test_real_data_sheets(third_party, sheet):
    words, changed, moved = compare(third_party(f"data-sheets/{sheet}.pdf").read_bytes())
    assert words > 100
    assert (changed, moved) == (0, 0)
