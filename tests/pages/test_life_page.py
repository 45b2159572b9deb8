"""The Driver life tests page, from an upload to a changed design."""

from pathlib import Path

from pytest import approx

from dst import project
from tests.ui.visit import Visit

FAILURES = b"hours,failed,count\n5200,1,1\n8100,1,1\n9900,1,1\n12400,1,1\n14800,1,1\n15000,0,15\n"
CASES = Path(__file__).parents[1] / "fixtures" / "life"


def driver_b10(app, button):
    return project(app.design_after(button)).life_h["driver_B10"]


def test_an_upload_becomes_the_designs_driver():
    app = Visit("life")
    assert "extrapolated from a harsher test" in app.answer
    app.upload("bad.csv", b"hours,failed\n100,1\n-5,1\n")
    assert 'bad.csv, line 3, column "hours": "-5" is negative' in app.main
    app.upload("my_drivers.csv", FAILURES)
    assert "1 in 10 has failed by 9,700 h" in app.answer

    app.fill("Test temperature (°C)", 105)
    assert "is not a field life for a driver at" in app.main
    assert not app.all("Use this driver life", "button")
    app.fill("Test temperature (°C)", app.find("Temperature in use (°C)", "number_input").value)
    assert driver_b10(app, "Use this driver life in the design") == approx(9700, abs=50)


def test_returns_are_rescued_by_roles_and_answers_and_reach_the_warranty():
    unknown = (CASES / "status_1_2.csv").read_bytes().replace(b"Hours", b"Meter")
    app = Visit("life")
    app.upload("fleet.csv", unknown)
    assert "no column is known to give the units' operating hours" in app.main
    app.choose("Role of Meter", "age or hours")
    app.choose('"2" means', "failed")
    assert "1 in 10 has failed by 23,000 h" in app.answer
    app.reload()
    assert "1 in 10 has failed by 23,000 h" in app.answer

    app.upload("shipments.csv", (CASES / "dates_only.csv").read_bytes())
    assert "the date up to which the returns are complete and the operating hours a day" in app.main
    app.fill("Operating hours a day", 12)
    app.fill("Returns are complete up to", "2025-06-30")
    assert "In service, 1 in 10 has failed by 11,000 h" in app.answer
    app.click("Use it and forecast the warranty")
    assert "go dark" in app.answer
    assert "shipments.csv" in app.main


def test_plan_capacitor_and_drift_each_reach_the_design():
    app = Visit("life")
    app.tab("Plan a test")
    app.fill("Life to show (h)", 16000)
    assert "Test 22 units for 4,000 h" in app.answer
    assert driver_b10(app, "Try a driver with this life") == approx(16_000, rel=1e-3)

    app.go("life")
    app.tab("Capacitor")
    app.fill("Its temperature in use (°C)", 105)
    assert "worn out by 5,000 h. With it, the driver's B10 is 4,900 h" in app.answer
    assert driver_b10(app, "Add this capacitor") == approx(4900, abs=50)

    app.go("life")
    app.tab("Power drift")
    app.upload("watts.csv", b"hours,power\n0,30\n500,31.18\n1000,31.9\n2000,32.59\n4000,32.95\n")
    assert "levels off at 10.0 %" in app.answer
    assert app.design_after("Use this drift").driver.power_drift.test_h == 4000


def test_a_stress_in_the_title_keeps_a_test_from_becoming_a_field_life():
    app = Visit("life")
    app.upload("damp_heat.csv", "Simulated. Chamber: 105 °C / 85 % RH\n".encode() + FAILURES)
    assert "At 105 °C, 85 % RH" in app.answer
    assert "is not a field life for a driver at" in app.main
    assert not app.all("Use this driver life", "button")
