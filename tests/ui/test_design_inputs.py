"""The sidebar's inputs, driven without a browser: what each does to the design."""

import pytest
from streamlit.testing.v1 import AppTest

from dst import example_designs, project
from dst.ui import new_design
from dst.ui.parts import operation
from tests.designs import bare

STREET = example_designs()["street-light"]


def _sidebar():
    from dst.ui import kit, parts
    from dst.ui.fields import IN_USE

    kit.complaint()
    parts.sections(IN_USE)


class Sidebar:
    def __init__(self, design, section="expert"):
        self.app, self.section = AppTest.from_function(_sidebar, default_timeout=60), section
        self.app.session_state["design"] = design
        self.run()

    def run(self):
        self.app.session_state[f"field-section-{self.section}"] = True
        assert not self.app.run().exception
        return self.app.session_state["design"]

    def widget(self, label):
        kinds = (self.app.number_input, self.app.selectbox, self.app.text_area, self.app.checkbox, self.app.button)
        return next(widget for kind in kinds for widget in kind if widget.label == label)

    def set(self, label, value=True):
        self.widget(label).set_value(value)
        return self.run()


@pytest.fixture(autouse=True)
def no_links(monkeypatch):
    """A link needs the whole app's menu."""
    monkeypatch.setattr("dst.ui.kit.link", lambda page, label: None)


def test_more_leds_on_the_tested_luminaire_run_hotter_until_the_test_is_said_to_be_theirs():
    sidebar, before_c = Sidebar(STREET), project(STREET).case_c
    assert project(sidebar.set("LED count", 2 * STREET.led.count)).case_c > before_c + 20
    assert project(sidebar.set("The test was of these LEDs")).case_c == pytest.approx(before_c)


def test_a_generic_cob_takes_its_currents_per_package_and_keeps_them_per_die():
    cob = bare("cob", 100, case_c=80)
    sidebar = Sidebar(cob, "heat")
    sidebar.set("Temperatures come from", "in_situ")
    label = "Current in the test (mA per package)"
    assert sidebar.widget(label).value == 100 * cob.strings
    assert sidebar.set(label, 120 * cob.strings).thermal.in_situ.current_ma == 120


@pytest.mark.parametrize("source", ["sink", "junction_c", "case_c"])
def test_another_source_of_temperatures_starts_from_the_present_ones(source):
    design = STREET.changed({"profile": None})
    sidebar, before = Sidebar(design, "heat"), project(design)
    for chosen in (source, "in_situ"):
        after = project(sidebar.set("Temperatures come from", chosen))
        assert (after.design.get("thermal.in_situ") is not None) == (chosen == "in_situ")
        for part in ("junction_c", "driver_case_c", "optics_c"):
            assert getattr(after, part) == pytest.approx(getattr(before, part), abs=1)


def test_a_failure_rate_is_the_same_in_each_unit():
    sidebar = Sidebar(bare().changed({"driver.model": "standard"}), "driver")
    sidebar.set("Failure rate (% per 1,000 h)", 0.2)
    assert sidebar.set("Failure rate given as", "mtbf_h").driver.mtbf_h == 500_000
    assert sidebar.set("Failure rate given as", "failure_fit").driver.failure_fit == 2000


def test_a_curve_that_rises_stays_in_its_box_and_out_of_the_design():
    design = bare().changed({"driver.life_curve": [[70, 100_000]]})
    sidebar, label, typed = Sidebar(design, "driver"), "Life curve, one point a line", "70 50000\n80 100000"
    assert sidebar.set(label, typed) == design
    assert sidebar.widget(label).value == typed
    assert "longer life at 80" in sidebar.app.error[0].value


def test_quoted_results_read_back_as_they_are_shown():
    sidebar, label = Sidebar(STREET, "maintenance"), "Quoted TM-21 results"
    added = sidebar.set(label, f"{sidebar.widget(label).value}\nL80 > 60,000 h at 85 °C, 1 A").led.quoted
    assert added[:-1] == STREET.led.quoted
    assert (added[-1].more_than, added[-1].current_ma, added[-1].test_h) == (True, 1000, None)
    assert sidebar.set(label, "").led.quoted == ()


def test_a_dimming_preset_keeps_the_climate():
    seasons = [{"share_pct": 75, "ambient_c": 5}, {"share_pct": 25, "ambient_c": 20}]
    sidebar = Sidebar(STREET.changed({"profile": seasons, "site.hours_per_year": 4000}), "operation")
    dimmed = sidebar.set("Dimming", next(iter(operation.profiles())))
    assert len({step.level_pct for step in dimmed.profile}) > 1
    assert sum(step.share_pct for step in dimmed.profile if step.ambient_c == 5) == pytest.approx(75)
    assert dimmed.site.hours_per_year == 4000


def test_the_profile_table_takes_edited_added_and_deleted_rows():
    rows = [{"share_pct": 60, "level_pct": 100}, {"share_pct": 40, "level_pct": 50}]
    edits = {"edited_rows": {"1": {"share_pct": 70}}, "deleted_rows": [0], "added_rows": [{"share_pct": 30}, {}]}
    assert operation._edited(rows, edits) == [{"share_pct": 70, "level_pct": 50}, {"share_pct": 30}]


def test_a_new_design_is_marked_until_it_has_a_reading_of_its_own():
    blank = new_design.blank()
    assert (blank.example, blank.limits.count_color, project(blank).impossible) == (True, False, ())
    assert "Temperatures" in new_design.still_to_type(blank)
    sidebar = Sidebar(blank, "heat")
    assert project(sidebar.set("LED count", 312)).case_c == pytest.approx(project(blank).case_c)
    typed = sidebar.set("LED case (°C)", 71)
    assert not typed.example
    assert "Temperatures" not in new_design.still_to_type(typed)


def test_color_counts_only_when_switched_on():
    assert Sidebar(STREET, "limits").set("Count color shift as a failure").limits.count_color


def test_a_drivers_starting_rating_is_marked_until_it_is_typed_over():
    sidebar = Sidebar(bare().changed({"driver.model": "standard"}), "driver")
    assert sidebar.set("Driver life", "curve").example
    assert not sidebar.set("Life curve, one point a line", "80 °C 60,000 h").example


def test_constant_light_starts_with_a_headroom_that_the_design_bears():
    warm = STREET.changed({"thermal.ambient_c": 45})
    assert project(warm.changed({"control.constant_light_max_ma": 1.25 * warm.led.current_ma})).impossible
    assert not project(Sidebar(warm, "operation").set("Constant light output")).impossible
