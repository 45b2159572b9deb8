import re

from playwright.sync_api import expect

from dst.design import loads_catalog, loads_designs, to_token
from tests.decisions.built import STREET
from tests.designs import TROFFER


def test_duplicate_change_save_and_load_a_comparison(app):
    app.open("compare")
    expect(app.answer).to_contain_text("“Gen 2 LED, acrylic” lasts longest")
    expect(app.main).to_contain_text("is unbeaten in")
    app.click("Duplicate")
    app.fill("Name", "Cooler")
    app.fill("Ambient temperature (°C)", 10)
    app.expand("Optics")
    app.choose("Lens", "Glass")
    expect(app.answer).to_contain_text("“Cooler” lasts longest")
    saved = app.download("Save the set")
    assert [design.optics.lens for design in loads_designs(saved)] == ["pmma", "polycarbonate", "pmma", "glass"]
    assert b"Cooler" in app.download("Web page")

    app.forget().open("compare")
    app.click("Load a set")
    app.upload("set.toml", saved)
    expect(app.answer).to_contain_text("“Cooler” lasts longest")

    app.page.keyboard.press("Escape")
    app.choose("Rank by", "Cost of ownership")
    app.click("Prices")
    app.fill("Price of Cooler", 100)
    expect(app.answer).to_contain_text("“Cooler” costs least")
    app.reload()
    expect(app.answer).to_contain_text("“Cooler” costs least")


def test_explore_and_make_the_best_change(app):
    app.open(f"explore?design={to_token(TROFFER)}")
    app.choose("Life (pick or type)", "Median life")
    expect(app.answer).to_contain_text("needs the junction at 80 °C or cooler")
    expect(app.page.get_by_test_id("stVegaLiteChart")).to_have_count(2)
    app.click("How sure", "tab")
    expect(app.answer).to_contain_text("The assumption to replace first")
    app.click("What to change", "tab")
    app.choose("Try one", "Run the LEDs 10 K cooler")
    app.click("Make this change")
    expect(app.main).to_contain_text("junction 70 °C")


def test_a_search_result_opens_as_a_design_and_an_impossible_target_says_why(app):
    app.open(f"target?design={to_token(TROFFER)}")
    app.fill("Share allowed below that, B (%)", 10)
    app.fill("Life (h)", 200_000)
    expect(app.answer).to_contain_text("Lumen depreciation stands in the way")
    app.fill("Life (h)", 30_000)
    expect(app.answer).to_contain_text("can be met")
    app.main.get_by_role("button", name="Open").first.click()
    expect(app.answer).to_contain_text("lumen maintenance is")
    expect(app.main).to_contain_text("L80B50")
    expect(app.main).to_contain_text(re.compile(r"3,4\d0 lm"))


def test_solve_for_a_typed_life_and_price_the_warranty(app):
    app.open(f"solve?design={to_token(STREET)}")
    life = app.page.get_by_test_id("stSelectbox").get_by_role("combobox")
    life.fill("L85B20")
    life.press("Enter")
    expect(app.answer).to_contain_text("The highest drive current for L85B20 50,000 h is")
    limit = re.search(r"is (\d+ mA)", app.answer.inner_text())[1]
    app.click(f"Run the design at {limit}")
    app.go("solve")
    expect(app.answer).to_contain_text(f"the design is at {limit}")

    app.go("warranty")
    app.fill("Warranty (years)", 10)
    app.fill("Cost of one replacement", 400)
    app.reload()
    expect(app.answer).to_contain_text("go dark by the end of year 10")
    assert b"At 400 a replacement" in app.download("Web page")


def test_a_company_catalog_is_loaded_added_to_and_picked_from(app, frozen):
    app.open("company")
    app.upload("ours.toml", (frozen / "catalog.toml").read_bytes())
    expect(app.answer).to_contain_text("5 entries")
    app.click("Add the driver")
    assert set(loads_catalog(app.download("Download the catalog")).entries("driver")) == {
        "Our driver",
        "Office troffer driver",
    }
    app.go("Design")
    app.expand("Optics")
    app.choose("Lens", "Company: Our lens")
    expect(app.page.get_by_test_id("stSidebar")).to_contain_text("Measured lens: Our lens")
    app.choose("LED package", "OLED panel")
    expect(app.main).to_contain_text("holds only at its test conditions")
