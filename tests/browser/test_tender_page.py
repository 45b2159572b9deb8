"""A tender, from the bidders' files to the record."""

import io
import json

import pypdfium2
from playwright.sync_api import expect

from dst import assets
from tests.readers.sheets import gldf, with_product
from tests.readers.test_exchange_files import LIFE, ULC

FILES = {
    "a.pdf": (assets.EXAMPLE_DATA / "simulated_sheet_a.pdf").read_bytes(),
    "e.gldf": gldf(with_product(LIFE.format("L80B50 70000h 25°C"))),
    "f.ulc": json.dumps(ULC).encode(),
    "broken.gldf": b"PK\x03\x04",
}


def test_from_three_dropped_files_to_the_record(app):
    app.open("tender")
    dropped = [{"name": name, "mimeType": "application/octet-stream", "buffer": data} for name, data in FILES.items()]
    app.main.locator('input[type="file"]').set_input_files(dropped)
    expect(app.answer).to_contain_text("claims the highest lumen maintenance")
    expect(app.main).to_contain_text("broken.gldf is not a GLDF file")
    app.fill("Required life", "L80B10 50,000 h")
    app.fill("Project name", "Depot 4")
    expect(app.answer).to_contain_text(
        "1 of the 3 offers meets the requirement as claimed: Simulated batten A. No test data"
    )
    table = app.main.locator("table").first
    expect(table.locator("tr", has_text="batten E")).to_contain_text("Not shown: B50, not B10")
    chart = app.main.get_by_test_id("stVegaLiteChart").first.bounding_box()
    assert chart["y"] + chart["height"] <= 768

    app.choose("Details of", "Simulated batten A")
    app.click("Its evidence and price", role="tab")
    app.upload("report.pdf", (assets.EXAMPLE_DATA / "simulated_lm80_report.pdf").read_bytes(), index=1)
    app.fill("LED case temperature (°C)", 55)
    app.fill("Drive current (mA)", 350)
    expect(table.locator("tr", has_text="batten A")).to_contain_text("Backs it")
    expect(table.locator("tr", has_text="batten E")).to_contain_text("None given")

    app.choose("Details of", "Simulated batten E")
    app.click("What was read", role="tab")
    app.fill("Life claims, one to a line", "L80B10 60,000 h")
    expect(app.answer).to_contain_text("and Simulated batten E. Test data backs only Simulated batten A")

    for name in ("Renamed", "Simulated batten E"):
        app.fill("Name", name)
        expect(app.page.get_by_role("combobox", name="Details of")).to_have_value(name)

    app.reload()
    expect(app.answer).to_contain_text("and Simulated batten E. Test data backs only Simulated batten A")
    pages = pypdfium2.PdfDocument(io.BytesIO(app.download("PDF report")))
    record = " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())
    for expected in ("Depot 4", "Simulated F", "report.pdf", "entered by the user", "Questions for the bidder of"):
        assert expected in record
    assert "example data" not in record

    app.click("Its evidence and price", role="tab")
    app.fill("Price, installed", 90)
    expect(app.main.get_by_label("Price, installed")).to_be_visible()

    app.go("maintenance")
    expect(app.answer).to_contain_text("11 years")
    expect(app.main).to_contain_text("For Simulated batten A")
