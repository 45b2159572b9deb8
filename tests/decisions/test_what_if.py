"""Every stop of every slider must be what `project` gives for the design with the slider there."""

import numpy as np
import pytest

from dst import example_designs, load_design, project
from dst.decisions import what_if
from dst.design.company import fixed_rate_sources
from dst.projection import life_or_none
from dst.report import design_charts
from dst.report import what_if as words
from dst.report.design_words import life_of
from dst.report.what_if import Target
from tests.designs import bare

HOURS = np.linspace(0, 100_000, 11)
TESTED = bare("mid-power-gen2", 100).changed(
    {
        "led.junction_c": None,
        "led.count": 60,
        "thermal": {"in_situ": {"current_ma": 100, "led_case_c": 70, "driver_case_c": 60, "optics_c": 50}},
        "optics.lens": "polycarbonate",
        "driver.life_curve": [[70, 100_000], [80, 50_000]],
    }
)
DESIGNS = {
    "troffer": example_designs()["troffer"],
    "generic COB": bare("cob", 120, case_c=80),
    "quoted bound": TESTED.changed(
        {"led.quoted": [{"case_c": 85, "current_ma": 100, "lumen_pct": 90, "hours": 54_000, "more_than": True}]}
    ),
    "climate and constant light": TESTED.changed(
        {
            "profile": [{"share_pct": 60, "level_pct": 50, "ambient_c": -12}, {"share_pct": 40}],
            "control.constant_light_max_ma": 115,
            "limits.count_color": False,
        }
    ),
}


def along(design, slider, lives):
    return what_if.outcomes(what_if.model_along(design, slider), len(slider.stops), HOURS, lives, 50_000)


@pytest.mark.parametrize("name", [*DESIGNS, "measured"])
def test_a_stop_is_the_projection_of_the_moved_design(name, frozen):
    design = DESIGNS.get(name) or load_design(frozen / "design-measured.toml")
    lives = words.key_lives(design, Target("L85B20"))
    start = what_if.outcomes(project(design).model, 1, HOURS, lives, 50_000)
    for slider in what_if.sliders(project(design), design):
        results = along(design, slider, lives)
        texts = words.key_figures(results, start, lives, with_output=True)
        del texts[1]
        for index in (len(slider.stops) // 3, -1):
            expected = project(what_if.moved(design, slider.name, slider.stops[index]))
            curves = expected.at(HOURS)
            assert what_if.value_of(expected, slider.name) == pytest.approx(slider.stops[index])
            assert results.curves["lumen"]["1sigma"][index] == pytest.approx(
                expected.derated(1, HOURS).lumen_maintenance
            )
            assert results.curves["color"]["counted"][index] == pytest.approx(curves.counted_shift)
            assert results.curves["survival"]["all"][index] == pytest.approx(curves.survival, abs=1e-4)
            assert results.flux_lm[index] == pytest.approx(expected.new.flux_lm)
            assert results.impossible[index] == bool(expected.impossible)
            for key, figure in zip(lives, texts, strict=False):
                assert life_or_none(results.life_h[key][index]) == pytest.approx(expected.life(key), rel=1e-4, abs=0.1)
                assert figure.value[index].replace(">", "at least ") == life_of(expected, key)


def test_the_sliders_are_those_that_act_on_the_design():
    def names(design):
        return [slider.name for slider in what_if.sliders(project(design), design)]

    assert names(TESTED) == ["current", "junction", "ambient"]
    assert names(bare()) == ["current", "junction"]
    assert names(bare(case_c=80)) == ["current", "case"]
    assert names(bare().changed(fixed_rate_sources().changes("led", "oled-panel"))) == []


def test_a_generic_cob_slides_in_the_current_of_its_package():
    design = DESIGNS["generic COB"]
    assert design.strings > 1
    assert what_if.value_of(project(design), "current") == 120 * design.strings
    assert what_if.moved(design, "current", 100 * design.strings).led.current_ma == 100


def test_the_ambient_takes_the_air_of_every_step_along():
    warmer = what_if.moved(DESIGNS["climate and constant light"], "ambient", 35)
    assert [warmer.thermal.ambient_c, *(step.ambient_c for step in warmer.profile)] == [35, -2, None]


def test_the_track_is_marked_from_the_first_stop_that_misses_the_target():
    # RTI Table 4A-2, high-power: -6.72e-6 + 7.57e-8 T + 3.11e-9 × 1,000 mA = ln(1/0.7) / 60,000 h at T = 126.2 °C.
    design, target = bare(), Target("L70B50", 60_000)
    _, junction = what_if.sliders(project(design), design)
    results = along(design, junction, [target.life])
    assert words.lost_stretches(junction, results, target) == [(127, 150)]
    assert what_if.stretches(junction, results.impossible)[-1] == (151, 160)  # past the package's rating
    assert words.track_note(junction, results, target, "°C") == "Target met up to 126 °C"


def test_the_charts_hold_the_band_and_show_in_a_notebook():
    projection = project(TESTED)
    band = projection.band(design_charts.chart_hours(projection))
    lumen = design_charts.main_figures(projection)[0].chart["datasets"]["band"]
    assert (list(lumen["value"]), list(lumen["high"])) == (
        list(band.low.lumen_maintenance),
        list(band.high.lumen_maintenance),
    )
    shown = projection.charts()
    assert list(shown) == ["lumen", "color", "survival", "loss", "path"]
    assert "Average LED" in shown["lumen"]._repr_mimebundle_()["text/html"]


def test_a_slider_that_reaches_no_part_says_so():
    design, target = bare().changed({"thermal.sink_k_per_w": 5}), Target()
    *_, ambient = what_if.sliders(project(design), design)
    assert words.track_note(ambient, along(design, ambient, [target.life]), target, "°C").startswith("Changes nothing")
