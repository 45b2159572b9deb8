"""The Design page's sidebar, files and tabs. Its sliders are tested in a browser."""

from dst import Design, assets, example_designs, project
from dst.decisions.climate import climate
from dst.design import dumps_design, loads_design, to_token
from dst.design.presets import profiles
from dst.readers.weather import read_epw
from dst.report.design_words import headline
from tests.designs import TROFFER
from tests.ui.visit import Visit

WEATHER = assets.EXAMPLE_DATA / "simulated_weather.epw"


def test_a_street_light_from_data_sheet_figures_alone():
    """The figures are made up."""

    def fill(section, boxes):
        app.expand(section)
        for label, text in boxes.items():
            app.fill(label, text)

    app = Visit()
    app.click("New design")
    app.choose("LED package", "Data sheet: 5050")
    sheet = {"Rated current (mA)": 600, "Flux (lm)": 660, "Forward voltage (V)": 6, "Thermal resistance (K/W)": 3}
    for label, text in {"LED count": 24, **sheet}.items():
        app.fill(label, text)
    fill("LED lumen maintenance", {"Quoted TM-21 results": "L90(10k) 52,000 h at 85 °C"})
    assert "gives no current" in app.sidebar
    app.fill("Quoted TM-21 results", "700 mA\nL90(10k) 52,000 h at 85 °C\nL90(10k) 31,000 h at 105 °C")
    readings = {
        "Current in the test (mA per package)": 500,
        "LED case (°C)": 72,
        "Driver case (°C)": 68,
        "Optics (°C)": 55,
    }
    fill("Temperatures", readings)
    app.expand("Driver")
    app.choose("Driver life", "life against temperature")
    app.fill("Life curve, one point a line", "80 °C 50,000 h\n70 °C 100,000 h")
    app.fill("Failure rate (% per 1,000 h)", 0.2)
    app.choose("Failure rate given as", "FIT")
    app.expand("Dimming, site and climate")
    app.choose("Dimming", "Dusk to dawn")
    app.upload("site.epw", WEATHER.read_bytes())
    app.tick("Constant light output")
    app.fill("Driver's highest current (mA per package)", 550)
    app.app.session_state["design"] = app.linked_design.changed({"led.current_ma": 500})  # as its slider does
    app.go("design")

    quoted = {"current_ma": 700, "lumen_pct": 90, "test_h": 10_000}
    rating = {"rated_ma": 600, "flux_lm": 660, "forward_v": 6, "rth_k_per_w": 3, "parallel": 4, "name": "5050, 6 V"}
    expected = Design.from_dict(
        {
            "name": "New design",
            "led": {
                **{"package": "mid-power-gen2", "current_ma": 500, "count": 24, "datasheet": rating},
                "quoted": [quoted | {"case_c": 85, "hours": 52_000}, quoted | {"case_c": 105, "hours": 31_000}],
            },
            "thermal": {"in_situ": {"current_ma": 500, "led_case_c": 72, "driver_case_c": 68, "optics_c": 55}},
            "optics": {"lens": "pmma"},
            "driver": {"life_curve": [[70, 100_000], [80, 50_000]], "failure_fit": 2000},
            "control": {"constant_light_max_ma": 550},
            "limits": {"count_color": False},
        }
    )
    dimming = next(preset for preset in profiles().values() if preset.label.startswith("Dusk to dawn"))
    expected = climate(read_epw(WEATHER.read_bytes()), dark=True).apply_to(expected.changed(dimming.changes(expected)))
    assert app.answer == headline(project(expected))
    app.tab("Constant light")
    assert "The current starts at 500 mA and reaches its limit of 550 mA" in app.main
    app.expand("Save or share")
    assert loads_design(app.download("Download the design file")) == expected


def test_a_bad_file_leaves_the_design_and_a_notepad_file_opens():
    app = Visit("design", link=to_token(example_designs()["garage"]))
    answer = app.answer
    app.expand("Open")
    app.upload("bad.toml", dumps_design(TROFFER).replace("current_ma", "curent_ma").encode())
    assert 'led.curent_ma is not a known key. Did you mean "current_ma"?' in app.main
    assert app.answer == answer
    app.upload("notepad.toml", dumps_design(TROFFER).replace("\n", "\r\n").encode("utf-8-sig"))
    assert TROFFER.name in app.main
    app.click("Back to the previous design")
    assert app.answer == answer


def test_a_bad_link_and_a_bad_number_get_messages():
    app = Visit(link=to_token(TROFFER)[:-12])
    assert "damaged or cut short" in app.main
    answer = app.answer
    app.fill("LED count", -4)
    assert "“LED count” must be at least 1" in app.main
    assert app.find("LED count", "number_input").value == example_designs()["troffer"].led.count
    assert app.answer == answer


def test_the_other_views_and_an_override():
    app = Visit()
    for tab, text in (
        ("All figures", "L85B20"),
        ("Light loss and color path", "Path of the color"),
        ("Kaplan-Meier", "Greenwood"),
    ):
        app.tab(tab)
        assert text in app.main
    app.tab("Assumptions")
    answer = app.answer
    app.choose("Replace a constant", "Driver: Weibull")
    app.fill("Your value", 4)
    assert app.answer != answer
    app.click("Use the catalog's value")
    assert app.answer == answer


def test_the_claim_and_the_report_follow_the_target_and_the_warranty_term():
    app = Visit("warranty", example_designs()["street-light"])
    app.fill("Warranty (years)", 7)
    app.fill("Operating hours a year", 6000)
    app.fill("Cost of one replacement", 180)
    returns = app.answer
    app.app.session_state["kept"]["target"] = {"life": "L95B20", "hours": 30_000}  # as the live panel keeps it
    app.go("design")
    assert "L95B20 " in app.main
    app.tab("Report")
    report = app.download("CSV").decode()
    assert ": L95B20 " in report
    assert "by the end of year 7" in returns
    assert f"At 6,000 h a year: {returns} At 180 a replacement" in report


def test_starting_figures_that_equal_the_sheet_can_be_confirmed():
    app = Visit()
    app.click("New design")
    assert "our starting point" in app.main
    app.click("My sheet gives these figures")
    assert "our starting point" not in app.main
