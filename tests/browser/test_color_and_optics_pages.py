from urllib.parse import parse_qs, urlparse

import pytest
from playwright.sync_api import expect

from dst.design import from_token

LENS = b"Wavelength (nm),0 h,1000 h,2000 h\n400,88,70.4,52.8\n450,90,81,72\n550,90,87.3,84.6\n700,90,89.1,88.2\n"


def design_after(app, button):
    """Press a button that opens the Design page, and read the design back from the address."""
    before = app.page.url
    app.click(button)
    expect(app.page.get_by_role("slider").first).to_be_visible()
    app.page.wait_for_url(lambda url: "design=" in url and urlparse(url).query != urlparse(before).query)
    return from_token(parse_qs(urlparse(app.page.url).query)["design"][0])


def test_an_uploaded_material_changes_the_design(app):
    before = app.open().answer.inner_text()
    app.go("Optical materials")
    expect(app.answer).to_contain_text("incubation")
    app.upload("broken.csv", b"nm,500 h\n450,80\n")
    expect(app.main).to_contain_text("needs readings of the new material")
    app.upload("my lens.csv", LENS)
    expect(app.answer).to_contain_text("20.0 % at 450 nm")
    app.fill("Test temperature (°C)", 85)
    lens = design_after(app, "Use as my design's lens").optics.measured_lens
    assert (lens.name, lens.test_c, lens.loss[1]) == ("my lens", 85, pytest.approx(0.2))
    expect(app.answer).not_to_have_text(before)


def test_an_uploaded_led_spectrum_goes_into_the_design(app):
    app.open("materials").expand("Your LED's spectrum")
    app.upload("my led.csv", b"400,0\n450,5\n500,1\n600,4\n700,0\n", index=1)
    expect(app.main).to_contain_text("Spectrum of my led")
    assert design_after(app, "Use as my LED's spectrum").led.spectrum.power == (0, 1, 0.2, 0.8, 0)


def test_the_color_page_opens_on_a_labeled_example_that_a_design_takes(app):
    app.open("color")
    expect(app.answer).to_contain_text("CSM-1")
    expect(app.main).to_contain_text("simulated LED")
    app.choose("Test condition", "85 °C, 150 mA")
    expect(app.answer).to_contain_text("at about 17,000 h")
    expect(app.answer).to_contain_text("90 % interval is 13,000 to")
    expect(app.main.get_by_role("row", name="Kinetic fit")).to_contain_text("14,000 h")
    app.click("Lumens or color first", "tab")
    expect(app.main).to_contain_text("Color probably fails first")
    app.click("Try it on your own readings", "tab")
    expect(app.main).to_contain_text("holds 4 of the 4 hidden readings")
    app.page.get_by_role("tab", name="Forecast", exact=True).click()
    color = design_after(app, "Use this color forecast").led.measured_color
    assert (color.method, len(color.conditions), color.mode) == ("forecast", 5, "CSM-1")
    assert color.name.startswith("Example data")


def test_the_color_page_takes_a_short_report_without_a_direction(app):
    app.open("color").expand("use your own report")
    app.upload("short.csv", b"hours,du'v'\n0,0\n1000,0.0008\n2000,0.0011\n")
    expect(app.answer).to_contain_text("too few readings")
    expect(app.main).to_contain_text("direction is unknown")


def test_a_cavity_is_traced_refused_when_absurd_and_put_into_the_design(app):
    app.open("cavity").fill("Depth (in)", 0)
    expect(app.main).to_contain_text("depth is 0")
    app.fill("Depth (in)", 2)
    app.choose("Shape", "Tapered cylinder")
    expect(app.answer).to_contain_text("6 in round cavity, 2 in deep, tapered")
    app.page.get_by_text("Fit my own ray-tracing table").click()
    expect(app.answer).to_contain_text("l = 2.04 and r = 0.42")
    assert design_after(app, "Use this cavity").optics.reflector_exponent == 0.418


def test_the_product_table_takes_an_upload(app):
    expect(app.open("products").answer).to_contain_text("Capacitor")
    rows = "".join(f"P{n},{60 + 5 * n},{n * n % 7},{round(50_000 * 0.8**n)}\n" for n in range(9))
    app.upload("lamps.csv", f"model,*case*,screws,life\n{rows}".encode())
    expect(app.answer).to_contain_text('"*case*": more of it goes with a shorter life')
