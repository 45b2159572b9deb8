"""Comparing, solving, pricing and the company catalog."""

import re

from dst.design import loads_catalog, loads_designs, to_token
from tests.decisions.built import STREET
from tests.designs import TROFFER
from tests.ui.visit import Visit


def test_duplicate_change_save_and_load_a_comparison():
    app = Visit("compare")
    assert "“Gen 2 LED, acrylic” lasts longest" in app.answer
    assert "is unbeaten in" in app.main
    app.click("Duplicate")
    app.fill("Name", "Cooler")
    app.fill("Ambient temperature (°C)", 10)
    app.expand("Optics")
    app.choose("Lens", "Glass")
    assert "“Cooler” lasts longest" in app.answer
    saved = app.download("Save the set")
    assert [design.optics.lens for design in loads_designs(saved)] == ["pmma", "polycarbonate", "pmma", "glass"]
    assert b"Cooler" in app.download("Web page")

    app = Visit("compare")
    app.expand("Load a set")
    app.upload("set.toml", saved)
    assert "“Cooler” lasts longest" in app.answer

    app.choose("Rank by", "Cost of ownership")
    app.expand("Prices")
    app.fill("Price of Cooler", 100)
    assert "“Cooler” costs least" in app.answer
    app.reload()
    assert "“Cooler” costs least" in app.answer


def test_explore_and_make_the_best_change():
    app = Visit("explore", link=to_token(TROFFER))
    app.choose("Life (pick or type)", "Median life")
    assert "needs the junction at 80 °C or cooler" in app.answer
    assert len(app.all("", "vega_lite_chart")) == 2
    app.tab("How sure")
    assert "The assumption to replace first" in app.answer
    app.tab("What to change")
    app.choose("Try one", "Run the LEDs 10 K cooler")
    app.click("Make this change")
    assert "junction 70 °C" in app.main


def test_solve_for_a_typed_life_and_price_the_warranty():
    app = Visit("solve", link=to_token(STREET))
    app.choose("Life", "L85B20")
    assert "The highest drive current for L85B20 50,000 h is" in app.answer
    limit = re.search(r"is (\d+ mA)", app.answer)[1]
    app.click(f"Run the design at {limit}")
    app.go("solve")
    assert f"the design is at {limit}" in app.answer

    app.go("warranty")
    app.fill("Warranty (years)", 10)
    app.fill("Cost of one replacement", 400)
    app.reload()
    assert "go dark by the end of year 10" in app.answer
    assert b"At 400 a replacement" in app.download("Web page")


def test_a_company_catalog_is_loaded_added_to_and_picked_from(frozen):
    app = Visit("company")
    app.upload("ours.toml", (frozen / "catalog.toml").read_bytes())
    assert "5 entries" in app.answer
    app.click("Add the driver")
    assert set(loads_catalog(app.download("Download the catalog")).entries("driver")) == {
        "Our driver",
        "Office troffer driver",
    }
    app.go("design")
    app.expand("Optics")
    app.choose("Lens", "Company: Our lens")
    assert "Measured lens: Our lens" in app.sidebar
    app.choose("LED package", "OLED panel")
    assert "holds only at its test conditions" in app.main
