"""Simulated data sheets in the layouts that makers use, and GLDF files, for the tests of the sheet readers."""

import io
import zipfile

from reportlab.pdfgen.canvas import Canvas

from dst import assets

GLDF = (assets.EXAMPLE_DATA / "simulated_luminaire.gldf").read_bytes()
PRODUCT_XML = zipfile.ZipFile(io.BytesIO(GLDF)).read("product.xml").decode()
_SIZE, _LINE, _GAP = 8, 11, 16


def pdf(*columns):
    """A page of text columns side by side. In each, "|" parts the cells of a row, and an empty line ends a table."""
    return pages([columns])


def pages(each_pages_columns):
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(1100, 800), invariant=True)
    for columns in each_pages_columns:
        _draw(canvas, columns)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _draw(page, columns):
    page.setFont("Helvetica", _SIZE)
    left = 30
    for column in columns:
        top, right = 760, left
        for table in column.split("\n\n"):
            rows = [[cell.strip() for cell in line.split("|")] for line in table.split("\n")]
            widths = [
                _GAP + max(page.stringWidth(row[at]) for row in rows if at < len(row))
                for at in range(max(map(len, rows)))
            ]
            for row in rows:
                for at, cell in enumerate(row):
                    page.drawString(left + sum(widths[:at]), top, cell)
                top -= _LINE
            top, right = top - _LINE, max(right, left + sum(widths))
        left = right + _GAP


def gldf(xml=PRODUCT_XML, method=zipfile.ZIP_DEFLATED, **others):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, contents in {"product.xml": xml, **others}.items():
            archive.writestr(name, contents)
    return file.getvalue()


def with_product(elements):
    """The simulated product.xml, with more elements at the end of its ProductMetaData."""
    return PRODUCT_XML.replace("</ProductMetaData>", f"{elements}</ProductMetaData>")
