import pytest

from tests.ui.visit import Visit

LENS = b"Wavelength (nm),0 h,1000 h,2000 h\n400,88,70.4,52.8\n450,90,81,72\n550,90,87.3,84.6\n700,90,89.1,88.2\n"


def test_an_uploaded_material_changes_the_design():
    app = Visit()
    before = app.answer
    app.go("materials")
    assert "incubation" in app.answer
    app.upload("broken.csv", b"nm,500 h\n450,80\n")
    assert "needs readings of the new material" in app.main
    app.upload("my lens.csv", LENS)
    assert "20.0 % at 450 nm" in app.answer
    app.fill("Test temperature (°C)", 85)
    lens = app.design_after("Use as my design's lens").optics.measured_lens
    assert (lens.name, lens.test_c, lens.loss[1]) == ("my lens", 85, pytest.approx(0.2))
    assert app.answer != before


def test_an_uploaded_led_spectrum_goes_into_the_design():
    app = Visit("materials")
    app.expand("Your LED's spectrum")
    app.upload("my led.csv", b"400,0\n450,5\n500,1\n600,4\n700,0\n", index=1)
    assert "Spectrum of my led" in app.main
    assert app.design_after("Use as my LED's spectrum").led.spectrum.power == (0, 1, 0.2, 0.8, 0)


def test_the_color_page_opens_on_a_labeled_example_that_a_design_takes():
    app = Visit("color")
    assert "CSM-1" in app.answer
    assert "simulated LED" in app.main
    app.choose("Test condition", "85 °C, 150 mA")
    assert "at about 17,000 h" in app.answer
    assert "90 % interval is 13,000 to" in app.answer
    assert "14,000 h" in next(row for row in app.rows if "Kinetic fit" in row)
    app.tab("Lumens or color first")
    assert "Color probably fails first" in app.main
    app.tab("Try it on your own readings")
    assert "holds 4 of the 4 hidden readings" in app.main
    app.tab("Forecast")
    color = app.design_after("Use this color forecast").led.measured_color
    assert (color.method, len(color.conditions), color.mode) == ("forecast", 5, "CSM-1")
    assert color.name.startswith("Example data")


def test_the_color_page_takes_a_short_report_without_a_direction():
    app = Visit("color")
    app.expand("use your own report")
    app.upload("short.csv", b"hours,du'v'\n0,0\n1000,0.0008\n2000,0.0011\n")
    assert "too few readings" in app.answer
    assert "direction is unknown" in app.main


def test_a_cavity_is_traced_refused_when_absurd_and_put_into_the_design():
    app = Visit("cavity")
    app.fill("Depth (in)", 0)
    assert "depth is 0" in app.main
    app.fill("Depth (in)", 2)
    app.choose("Shape", "Tapered cylinder")
    assert "6 in round cavity, 2 in deep, tapered" in app.answer
    app.choose("Way", "Fit my own ray-tracing table")
    assert "l = 2.04 and r = 0.42" in app.answer
    assert app.design_after("Use this cavity").optics.reflector_exponent == 0.418


def test_the_product_table_takes_an_upload():
    app = Visit("products")
    assert "Capacitor" in app.answer
    rows = "".join(f"P{n},{60 + 5 * n},{n * n % 7},{round(50_000 * 0.8**n)}\n" for n in range(9))
    app.upload("lamps.csv", f"model,*case*,screws,life\n{rows}".encode())
    assert '"*case*": more of it goes with a shorter life' in app.answer
