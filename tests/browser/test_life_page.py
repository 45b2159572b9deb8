"""The Driver life tests page, from an upload to a changed design."""

from pathlib import Path

from playwright.sync_api import expect

FAILURES = b"hours,failed,count\n5200,1,1\n8100,1,1\n9900,1,1\n12400,1,1\n14800,1,1\n15000,0,15\n"
CASES = Path(__file__).parents[1] / "fixtures" / "life"


def driver_b10(app):
    return app.page.locator(".dst-figures > div").filter(has_text="Driver B10")


def test_an_upload_becomes_the_designs_driver(app):
    app.open()
    expect(driver_b10(app)).to_contain_text("30,000 h")
    app.go("Driver life tests")
    expect(app.answer).to_contain_text("extrapolated from a harsher test")
    app.upload("bad.csv", b"hours,failed\n100,1\n-5,1\n")
    expect(app.main).to_contain_text('bad.csv, line 3, column "hours": "-5" is negative')
    app.upload("my_drivers.csv", FAILURES)
    expect(app.answer).to_contain_text("1 in 10 has failed by 9,700 h")

    app.fill("Test temperature (°C)", 105)
    expect(app.main).to_contain_text("is not a field life for a driver at 75 °C")
    expect(app.page.get_by_role("button", name="Use this driver life")).to_have_count(0)
    app.fill("Test temperature (°C)", 75)
    app.click("Use this driver life in the design")
    expect(driver_b10(app)).to_contain_text("9,700 h")
    expect(app.answer).to_contain_text("the driver limits them")


def test_plan_capacitor_and_drift_each_reach_the_design(app):
    app.open("life")
    app.click("Plan a test", role="tab")
    app.fill("Life to show (h)", 16000)
    expect(app.answer).to_contain_text("Test 22 units for 4,000 h")
    app.click("Try a driver with this life")
    expect(driver_b10(app)).to_contain_text("16,000 h")

    app.go("Driver life tests")
    app.click("Capacitor", role="tab")
    app.fill("Its temperature in use (°C)", 105)
    expect(app.answer).to_contain_text("worn out by 5,000 h. With it, the driver's B10 is 4,900 h")
    app.click("Add this capacitor")
    expect(driver_b10(app)).to_contain_text("4,900 h")

    app.go("Driver life tests")
    app.click("Power drift", role="tab")
    app.upload("watts.csv", b"hours,power\n0,30\n500,31.18\n1000,31.9\n2000,32.59\n4000,32.95\n")
    expect(app.answer).to_contain_text("levels off at 10.0 %")
    app.click("Use this drift")
    expect(app.main).to_contain_text("Input power drift was measured for 4,000 h")


def test_a_stress_in_the_title_keeps_a_test_from_becoming_a_field_life(app):
    app.open("life")
    app.upload("damp_heat.csv", "Simulated. Chamber: 105 °C / 85 % RH\n".encode() + FAILURES)
    expect(app.answer).to_contain_text("At 105 °C, 85 % RH")
    expect(app.main).to_contain_text("is not a field life for a driver at 75 °C")
    expect(app.page.get_by_role("button", name="Use this driver life")).to_have_count(0)
