"""The flux forecast page."""

from playwright.sync_api import expect

from tests.browser.test_color_and_optics_pages import design_after


def test_forecast_methods_back_test_and_design(app):
    app.open("forecast")
    expect(app.answer).to_contain_text("After 18,000 h at 85 °C, expect a lumen maintenance of about")
    expect(app.main).to_contain_text("The reportable TM-21-21 figure is L70(6k) > 36,000 h")
    app.fill("Forecast for (h)", 50_000)
    expect(app.answer).to_contain_text("beyond the evidence")

    app.click("Every method", "tab")
    expect(app.main).to_contain_text("Remaining life to L70")
    app.click("Try it on your own readings", "tab")
    app.choose("Hide the readings after", "5,000 h")
    expect(app.main).to_contain_text("of the 2 hidden readings")

    app.page.get_by_role("tab", name="Forecast", exact=True).click()
    led = design_after(app, "Use this forecast in my design").led.measured
    assert (led.method, led.conditions[0].cap_h) == ("forecast", 18_000)
    assert led.name == "Example data: tm21_example_55c_85c.csv"
    expect(app.main).to_contain_text("tm21_example_55c_85c.csv")
