"""The flux forecast page."""

from tests.ui.visit import Visit


def test_forecast_methods_back_test_and_design():
    app = Visit("forecast")
    assert "After 18,000 h at 85 °C, expect a lumen maintenance of about" in app.answer
    assert "The reportable TM-21-21 figure is L70(6k) > 36,000 h" in app.main
    app.fill("Forecast for (h)", 50_000)
    assert "beyond the evidence" in app.answer

    app.tab("Every method")
    assert "Remaining life to L70" in app.main
    app.tab("Try it on your own readings")
    app.choose("Hide the readings after", "5,000 h")
    assert "of the 2 hidden readings" in app.main

    app.tab("Forecast")
    led = app.design_after("Use this forecast in my design").led.measured
    assert (led.method, led.conditions[0].cap_h) == ("forecast", 18_000)
    assert led.name == "Example data: tm21_example_55c_85c.csv"
    assert "tm21_example_55c_85c.csv" in app.main
