"""Each warning is given where it applies, and not in the nearest design where it does not."""

import pytest

from dst import Design, project
from tests.designs import condition

PLAIN = Design(
    led={"package": "mid-power-gen2", "current_ma": 150, "case_c": 85, "count": 20},
    optics={"geometry": "troffer-2x4-3in", "lens": "glass", "temperature_c": 45},
    driver={"rated_life_h": 50_000, "rated_case_c": 75, "case_c": 70},
)
FREE = {"led.case_c": None, "optics.temperature_c": None, "driver.case_c": None}
TESTED = FREE | {"thermal.in_situ": {"current_ma": 150, "led_case_c": 80, "driver_case_c": 70, "optics_c": 45}}
STEPS = {"profile": [{"share_pct": 50}, {"share_pct": 50, "level_pct": 50}]}
QUOTE = {"case_c": 85, "current_ma": 150, "lumen_pct": 90, "hours": 54_000, "test_h": 9000}
TERM = {"kind": "logistic", "du": 0.01, "k_per_h": 3e-4, "C": 50}
LENS = {"name": "lens", "wavelength_nm": [550], "loss": [0.05], "test_h": 3000, "test_c": 90}
LIFE_TEST = {"name": "test", "units": 20, "failures": 10, "test_h": 3000, "case_c": 85, "phi_k": 5000}


def measured(*conditions, **more):
    fitted = conditions or [condition(85, 150, 4e-6, unit_sd_per_h=1e-6)]
    return {"led.measured": {"name": "LED", "conditions": list(fitted), **more}}


def quoted(**changes):
    return {"led.quoted": [QUOTE | changes]}


def sheet(**more):
    return {"led.datasheet": {"rated_ma": 100, "flux_lm": 50, "forward_v": 3, **more}}


def color(**more):
    return {"led.measured_color": {"name": "LED", "method": "kinetic", "terms": [TERM], "test_h": 6000, **more}}


def forecast(case_c=85, current_ma=150):
    table = {"case_c": case_c, "current_ma": current_ma, "hours": [0, 1e4], "shift": [0, 0.002]}
    return color(method="forecast", terms=[], conditions=[table | {"low": [0, 0.001], "high": [0, 0.004]}])


def with_life_test(**more):
    return {"driver": {"shape": 2, "scale_h": 5000, "case_c": 70, "measured": LIFE_TEST | more}}


@pytest.mark.parametrize(
    ("words", "with_it", "without_it"),
    [
        ("began as one of our examples", {"example": True}, {}),
        ("lies beyond the evidence, which ends at 60,000 h", {"limits.count_color": False, "driver": None}, {}),
        ("sets the driver's temperature by hand", TESTED | {"driver.case_c": 70}, TESTED),
        ("stays the same at every dimming level", STEPS, TESTED | STEPS),
        ("stays the same at every dimming level", {"control.constant_light_max_ma": 180}, {}),
        ("do not reach the driver", {"thermal.sink_k_per_w": 5, "optics": None}, {"thermal.ambient_c": 25}),
        (
            "do not reach the driver",
            {"thermal.sink_k_per_w": 5},
            {"thermal.sink_k_per_w": 5, "optics": None, "driver": None},
        ),
        ("no headroom", {"control.constant_light_max_ma": 150}, {"control.constant_light_max_ma": 151}),
        ("cuts off the upper end", {}, {"led.case_c": 110}),
        ("Check that the test is of this LED", quoted(current_ma=760), quoted(current_ma=740)),
        ("In damp heat", {"site.humidity_pct": 75}, {"site.humidity_pct": 74}),
        (
            "is cooler than the air",
            TESTED
            | STEPS
            | {"profile": [{"share_pct": 50}, {"share_pct": 50, "ambient_c": 50}], "optics.temperature_c": 45},
            {"thermal.ambient_c": 45.4},
        ),
        ("current, 25 mA, is outside the range", {"led.current_ma": 25}, STEPS | {"led.current_ma": 50}),
        ("floor of 0.2 % per 1,000 h", {"led.case_c": 40}, measured(condition(85, 150, 1e-6), method="tm21-2011")),
        (
            "From a pinned junction it uses 86 °C",
            {"led.package": "cob", "led.case_c": None, "led.junction_c": 100, "led.current_ma": 200},
            {"led.package": "cob"},
        ),
        ("above the tested range (85 °C, 150 mA)", measured() | {"led.case_c": 86}, measured()),
        (
            "(55-85 °C, 100-150 mA; not every pairing",
            measured(*(condition(c, ma, 3e-6) for c, ma in ((55, 100), (55, 150), (85, 100)))),
            measured(),
        ),
        ("cooler than the coolest test, 85 °C", measured() | {"led.case_c": 81.5}, measured() | {"led.case_c": 82.5}),
        ("cooler than the coolest test, 85 °C", quoted() | {"led.case_c": 70}, quoted()),
        ("states no temperature", measured(condition(None, 150, 3e-6)), measured()),
        ("states no current", measured(condition(85, None, 3e-6)), measured()),
        ("gives only means", measured(condition(85, 150, 3e-6)), measured()),
        ("not a reportable TM-21 figure", measured(method="forecast"), measured()),
        ("measured as a whole product", measured(scope="product"), measured()),
        ("no color data, so color shift is left out", measured(scope="product"), measured(scope="product") | color()),
        ("is a bound", quoted(more_than=True), quoted()),
        ("state no current", quoted(current_ma=None), quoted()),
        ("taken to end at 54,000 h", quoted(test_h=None), quoted()),
        ("taken to end at 60,000 h", quoted(test_h=None, hours=90_000), quoted()),
        ("calculated figure", quoted(hours=55_000), quoted()),
        ("its color shift is generic", quoted(), {}),
        ("offsets part of the LED's color shift", {"optics.lens": "polycarbonate", "led.current_ma": 100}, {}),
        ("gives no direction", color(direction_known=False), color()),
        ("tested up to 80 °C", forecast(case_c=80), forecast()),
        ("tested up to 100 mA", forecast(current_ma=100), forecast()),
        ("color fit holds at 105 °C", color(case_c=105), color(case_c=105, rate_per_c=0.01)),
        ("color fit holds at 89 °C", color(case_c=89), color(case_c=87)),
        ("color fit holds at 140 mA", color(current_ma=140), color(current_ma=140, rate_per_ma=0.01)),
        ("color fit holds", color(current_ma=160), color(current_ma=155)),
        ("lens stands for 50,000 h", {"optics.lens": "pmma"}, {"optics.lens": "pmma", "optics.temperature_c": 35}),
        ("names no geometry", {"optics.geometry": None}, {"optics.geometry": None, "optics.lens_exponent": 2}),
        ("One sample only.", {"optics.measured_lens": LENS | {"caveats": ["One sample only."]}}, {}),
        (
            "case temperature has no effect",
            {"driver": {"shape": 2, "scale_h": 9e4, "case_c": 70}},
            {"driver": {"shape": 2, "scale_h": 9e4}},
        ),
        ("generic class", {"driver": {"model": "economy"}}, {}),
        (
            "hottest point of its curve",
            {"driver": {"life_curve": [[70, 9e4]]}},
            {"driver": {"life_curve": [[70, 9e4]], "case_c": 60}},
        ),
        ("taken as rated", {"driver.case_c": None}, {}),
        ("taken as rated", {"driver.rated_case_c": None}, {}),
        ("above the 75 °C of its rating", {"driver.case_c": 76}, {"driver.case_c": 75}),
        ("stretched by an assumed rule", {}, {"driver.case_c": 75}),
        (
            "probably of another LED",
            measured() | sheet(max_ma=140) | {"led.current_ma": 100},
            measured() | sheet(max_ma=150),
        ),
        ("far above the drive current", TESTED | {"led.current_ma": 29}, TESTED | {"led.current_ma": 31}),
        (
            "in-situ test, 150 mA, is above the LED's maximum of 140",
            TESTED | sheet(max_ma=140) | {"led.current_ma": 100},
            TESTED | sheet(max_ma=140) | {"led.current_ma": 100, "thermal.in_situ.led_heat_w": 5},
        ),
        ("Correct its reading in the in-situ", TESTED | {"thermal.in_situ.led_case_c": 20}, {"thermal.ambient_c": 90}),
        ("wear-out is left out", {"driver": {"failure_fit": 500}}, {"driver.failure_fit": 500}),
        (
            "drift was measured for 4,000 h",
            {"driver.power_drift": {"amplitude": 0.1, "k_per_h": 1e-3, "test_h": 4000}},
            {},
        ),
        ("lower confidence bound", with_life_test(lower_bound=True), with_life_test()),
        (
            "temperature, 70 °C, is outside its test (75-95 °C)",
            with_life_test(tested_c=[75, 95]),
            with_life_test(tested_c=[70, 95]),
        ),
        (
            "humidity, 50 %, is outside its test (20-45 %)",
            with_life_test(tested_humidity_pct=[20, 45]),
            with_life_test(tested_humidity_pct=[20, 50]),
        ),
        ("gives no credit for that", with_life_test(phi_k=-100), with_life_test()),
        ("one temperature level", with_life_test(phi_k=0), with_life_test()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_warning(words, with_it, without_it):
    assert words in " ".join(project(PLAIN.changed(with_it)).warnings)
    assert words not in " ".join(project(PLAIN.changed(without_it)).warnings)


def test_tests_of_another_led_back_no_claim_and_a_hot_driver_is_an_alert():
    assert not project(PLAIN.changed(measured() | sheet(max_ma=140) | {"led.current_ma": 100})).in_range
    assert "above the 75 °C of its rating" in project(PLAIN.changed({"driver.case_c": 90})).alerts[0]
