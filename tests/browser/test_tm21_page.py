"""The TM-21 page, from an upload to a changed Design page."""

import math
import re

import pytest
from playwright.sync_api import expect


def simulated_report():
    """Flux = 0.99·exp(-αt) at two temperatures, for 12 units spread evenly about α."""
    rows = ["case_c,current_ma,unit,hours,flux"]
    for case_c, alpha in ((55, 8e-6), (105, 2e-5)):
        for unit in range(12):
            for hours in range(0, 8001, 1000):
                flux = 0.99 * math.exp(-alpha * (1 + (unit - 5.5) / 100) * hours) if hours else 1
                rows.append(f"{case_c},700,{unit + 1},{hours},{flux:.6f}")
    return "\n".join(rows).encode()


def initial_lumens(app):
    figures = app.page.locator(".dst-figures")
    expect(figures).to_contain_text("Initial lumens")
    return float(re.search(r"Initial lumens([\d,]+) lm", figures.text_content())[1].replace(",", ""))


def test_an_upload_becomes_the_designs_led(app):
    app.open()
    generic, lumens = app.answer.inner_text(), initial_lumens(app)
    app.go("TM-21")
    app.expand("use your own report")
    app.upload("simulated_led.csv", simulated_report())
    app.fill("Case temperature in use (°C)", 105)
    expect(app.answer).to_contain_text("At 105 °C, 700 mA, L70(8k) = 17,300 h")  # ln(0.99 / 0.7) / 2e-5

    app.page.get_by_text("Also set the design to").click()
    app.settle()
    app.click("Use this LED in my design")
    expect(app.main).to_contain_text("the measured simulated_led.csv")
    expect(app.main).to_contain_text("case 105 °C")
    assert initial_lumens(app) == pytest.approx(lumens, rel=0.15)
    expect(app.main).to_contain_text("measured, evidence to 44,000 h")
    expect(app.answer).not_to_have_text(generic)
    app.slide("Case temperature", "ArrowRight", "ArrowRight")
    expect(app.main).to_contain_text("Not a TM-21 result")
