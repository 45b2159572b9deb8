"""The Driver life tests page, from an upload to a changed design."""

from pathlib import Path

from playwright.sync_api import expect
from pytest import approx

from dst import project
from tests.browser.test_color_and_optics_pages import design_after

FAILURES = b"hours,failed,count\n5200,1,1\n8100,1,1\n9900,1,1\n12400,1,1\n14800,1,1\n15000,0,15\n"
CASES = Path(__file__).parents[1] / "fixtures" / "life"


def driver_b10(app, button):
    return project(design_after(app, button)).life_h["driver_B10"]


def set_role(app, label, option):
    app.page.get_by_role("combobox", name=label).click()
    app.page.get_by_role("option", name=option, exact=True).click()
    app.settle()


def test_an_upload_becomes_the_designs_driver(app):
    expect(app.open("life").answer).to_contain_text("extrapolated from a harsher test")
    app.upload("bad.csv", b"hours,failed\n100,1\n-5,1\n")
    expect(app.main).to_contain_text('bad.csv, line 3, column "hours": "-5" is negative')
    app.upload("my_drivers.csv", FAILURES)
    expect(app.answer).to_contain_text("1 in 10 has failed by 9,700 h")

    app.fill("Test temperature (°C)", 105)
    expect(app.main).to_contain_text("is not a field life for a driver at")
    expect(app.page.get_by_role("button", name="Use this driver life")).to_have_count(0)
    app.fill("Test temperature (°C)", app.page.get_by_label("Temperature in use (°C)", exact=True).input_value())
    assert driver_b10(app, "Use this driver life in the design") == approx(9700, abs=50)


def test_returns_are_rescued_by_roles_and_answers_and_reach_the_warranty(app):
    unknown = (CASES / "status_1_2.csv").read_bytes().replace(b"Hours", b"Meter")
    app.open("life").upload("fleet.csv", unknown)
    expect(app.main).to_contain_text("no column is known to give the units' operating hours")
    set_role(app, "Role of Meter", "age or hours")
    app.choose('"2" means', "failed")
    expect(app.answer).to_contain_text("1 in 10 has failed by 23,000 h")
    expect(app.reload().answer).to_contain_text("1 in 10 has failed by 23,000 h")

    app.upload("shipments.csv", (CASES / "dates_only.csv").read_bytes())
    expect(app.main).to_contain_text("the date up to which the returns are complete and the operating hours a day")
    app.fill("Operating hours a day", 12)
    app.fill("Returns are complete up to", "2025-06-30")
    expect(app.answer).to_contain_text("In service, 1 in 10 has failed by 11,000 h")
    app.click("Use it and forecast the warranty")
    expect(app.answer).to_contain_text("go dark")
    expect(app.main).to_contain_text("shipments.csv")


def test_plan_capacitor_and_drift_each_reach_the_design(app):
    app.open("life")
    app.click("Plan a test", role="tab")
    app.fill("Life to show (h)", 16000)
    expect(app.answer).to_contain_text("Test 22 units for 4,000 h")
    assert driver_b10(app, "Try a driver with this life") == approx(16_000, rel=1e-3)

    app.go("life")
    app.click("Capacitor", role="tab")
    app.fill("Its temperature in use (°C)", 105)
    expect(app.answer).to_contain_text("worn out by 5,000 h. With it, the driver's B10 is 4,900 h")
    assert driver_b10(app, "Add this capacitor") == approx(4900, abs=50)

    app.go("life")
    app.click("Power drift", role="tab")
    app.upload("watts.csv", b"hours,power\n0,30\n500,31.18\n1000,31.9\n2000,32.59\n4000,32.95\n")
    expect(app.answer).to_contain_text("levels off at 10.0 %")
    assert design_after(app, "Use this drift").driver.power_drift.test_h == 4000


def test_a_stress_in_the_title_keeps_a_test_from_becoming_a_field_life(app):
    app.open("life")
    app.upload("damp_heat.csv", "Simulated. Chamber: 105 °C / 85 % RH\n".encode() + FAILURES)
    expect(app.answer).to_contain_text("At 105 °C, 85 % RH")
    expect(app.main).to_contain_text("is not a field life for a driver at")
    expect(app.page.get_by_role("button", name="Use this driver life")).to_have_count(0)
