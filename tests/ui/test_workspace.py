"""The project in a session: the starts, uploads, example marks, undo and the catalog."""

import pytest

from dst import example_designs, load_design
from dst.design import CompanyCatalog, dumps_catalog, to_token
from dst.design.presets import led_forms
from dst.ui import examples, kept, navigation, project_file
from dst.ui.project_file import Project
from tests.browser.team import report_of
from tests.designs import TROFFER
from tests.ui.views import answers, open_view, project_of

MINE = TROFFER.changed({"name": "Mine", "led.count": 77})


def press(app, label):
    return next(button for button in app.button if button.label.replace("\\", "").startswith(label)).click().run()


def plain(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def with_report(name, data):
    return Project(design=MINE, kept={"upload/lm80": {"files": [[name, data]], "example": None, "serial": 3}})


def test_there_are_eight_pages_and_every_script_is_a_view_of_one():
    addresses = [address for views in navigation.SECTIONS.values() for address in views]
    assert len(navigation.SECTIONS) == 8
    assert sorted(addresses) == sorted(path.stem for path in navigation.assets.PAGES.glob("*.py"))


def test_a_first_visit_offers_two_starts_above_the_design_page_once():
    app = open_view("design")
    assert answers(app)
    assert "design" not in app.query_params  # so a bookmark made now opens the user's project, not the example
    press(app, "I design luminaires")
    assert "I design luminaires" not in [button.label for button in app.button]
    assert "Still to type" in plain(app.sidebar.markdown)
    checker = press(open_view("design"), "I compare or check products")
    assert answers(checker) == answers(open_view(navigation.opening_view("Tender")))


def test_a_link_that_replaces_the_users_design_can_be_undone():
    app = open_view("models", MINE)
    app.query_params["design"] = to_token(example_designs()["garage"])
    change = app.run().session_state["last_change"]
    assert (change.before, change.after) == (MINE, example_designs()["garage"])
    assert project_of(app).previous_design == MINE


def test_a_kept_upload_that_no_longer_reads_is_named_and_stays_in_the_project():
    project = with_report("mine.xlsx", b"PK\x03\x04 and no more")
    app = open_view("tm21", project=project)
    assert "mine.xlsx is in the project but could not be read, so an example is shown" in plain(app.error)
    assert project_of(app).kept["upload/lm80"] == project.kept["upload/lm80"]


@pytest.mark.parametrize("entry", [7, {"files": [["a.csv", 5]], "example": None, "serial": 0}, {}])
def test_a_misshapen_upload_gets_a_message(entry):
    app = open_view("tm21", project=Project(design=MINE, kept={"upload/lm80": entry}))
    assert not app.exception
    assert "Open another copy of the project" in plain(app.error)


def test_an_led_from_the_example_report_is_marked_and_ones_own_is_not():
    from_example = press(open_view("tm21", MINE), "Use this LED")
    assert examples.in_design(from_example.session_state["design"])
    assert from_example.session_state["last_change"].before == MINE
    own = press(open_view("tm21", project=with_report(*report_of(1))), "Use this LED").session_state["design"]
    assert own.led.measured
    assert not examples.in_design(own)


def test_a_project_over_the_limit_says_that_it_is_not_kept(monkeypatch):
    monkeypatch.setattr(project_file, "MAX_MB", 1)
    app = open_view("company", project=Project(design=MINE, kept={"large": bytes(2**21)}))
    assert "the limit is 1 MB. Your latest changes are not kept" in plain(app.warning)


@pytest.mark.parametrize("value", [{1: "a"}, [object()], {"a": {"b"}}])
def test_what_a_file_cannot_hold_is_refused_at_once(value):
    with pytest.raises(TypeError, match="a project holds JSON values"):
        kept.put("name", value)


def test_the_catalog_takes_shows_and_gives_back_data_sheet_parts():
    quoted = {"case_c": 105, "current_ma": 150, "lumen_pct": 90, "hours": 54_000, "more_than": True}
    design = MINE.changed(next(iter(led_forms().values())).changes(MINE)).changed(
        {
            "led.datasheet": {"name": "Our 3030", "rated_ma": 65, "flux_lm": 36.5, "forward_v": 2.75},
            "led.quoted": [quoted],
            "driver": {"life_curve": [[65, 100_000], [80, 50_000]], "failure_pct_per_kh": 0.2},
        }
    )
    project = project_of(press(press(open_view("company", design), "Add the LED"), "Add the driver"))
    app = open_view("company", project=Project(design=MINE, kept=project.kept))
    for words in (
        "Data sheet: 36.5 lm and 2.75 V at 65 mA, 25 °C.",
        "Quoted: L90 > 54,000 h at 105 °C, 150 mA.",
        "Life curve: 100,000 h at 65 °C to 50,000 h at 80 °C. Failure rate 0.2 % per 1,000 h.",
    ):
        assert words in plain(app.markdown)
    picked = press(app, "Use as the LED").session_state["design"]
    assert (picked.led.datasheet, picked.led.quoted) == (design.led.datasheet, design.led.quoted)


def test_the_catalog_shows_fitted_parts(frozen):
    design, company = load_design(frozen / "design-measured.toml"), CompanyCatalog()
    for part in ("led", "lens", "driver"):
        company = company.with_part(design, part, f"Our {part}")
    app = open_view("company", project=Project(design=MINE, kept={"catalog": dumps_catalog(company)}))
    assert f"Lumen maintenance from {design.led.measured.name}" in plain(app.markdown)
