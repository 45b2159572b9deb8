import re

import numpy as np
import pytest
from playwright.sync_api import expect

from dst import example_designs, project, wording
from dst.design import loads_design, to_token
from dst.report.design_charts import chart_hours
from dst.report.design_words import headline, life_of
from tests.browser import live
from tests.browser.live import AMBIENT, CURRENT, JUNCTION
from tests.designs import TROFFER


def test_figures_and_charts_follow_a_drag_and_equal_the_library(app):
    design = TROFFER.changed({"example": False, "limits.count_color": True})
    app.open(f"?design={to_token(design)}")
    expect(app.answer).to_have_text(headline(project(design)))
    before, axes, started = live.paths(app), live.axes(app), live.figures(app)
    assert all(live.paths(app, "band"))
    for part in app.page.locator(".dst-slider, .dst-chart").all():
        expect(part).to_be_in_viewport(ratio=1)

    live.hold(app, JUNCTION)(110)
    hot = project(design.changed({"led.junction_c": 110}))
    end_h = chart_hours(project(design))[-1]
    hours = np.linspace(0, end_h, 51)
    expected = [
        ((0.6, 1), [hot.derated(z, hours).lumen_maintenance for z in (0, 1, 2)]),
        ((0, 0.015), [hot.at(hours).counted_shift, hot.at(hours).color_shift]),
        ((0, 1), [getattr(hot.at(hours), f"{cause}survival") for cause in ("", "lumen_", "color_", "driver_")]),
    ]
    for chart, (domain, lines) in enumerate(expected):
        for (drawn_h, drawn), line in zip(live.curves(app, chart, end_h, domain)[: len(lines)], lines, strict=True):
            assert drawn_h == pytest.approx(hours, abs=1)
            assert drawn == pytest.approx(line, abs=1e-4 * domain[1])
    moving = live.figures(app)
    fall_pct = 100 * (1 - hot.life("L80B50") / project(design).life("L80B50"))
    assert moving["L80B50"] == [life_of(hot, "L80B50"), f"▼{fall_pct:.0f}%", "", ""]
    assert moving["Initial lumens"][0] == wording.amount(hot.new.flux_lm, "lm", 3)
    assert live.axes(app) == axes
    assert [len(lines) for lines in live.paths(app, "start")] == [len(lines) for lines in before]
    # The server has heard nothing yet, so its band is gone and its headline dimmed.
    assert not any(live.paths(app, "band"))
    expect(app.answer).to_have_text(headline(project(design)))
    expect(app.page.locator(".st-key-design-headline")).to_have_css("opacity", "0.25")

    app.page.mouse.up()
    app.settle()
    expect(app.answer).to_have_text(headline(hot))
    assert live.figures(app)["L80B50"][:2] == moving["L80B50"][:2]
    assert all(live.paths(app, "band"))
    app.click("Back to the start")
    assert live.figures(app) == started


def test_the_keyboard_and_the_boxes_move_every_slider(app):
    app.open()
    for slider in (AMBIENT, CURRENT, JUNCTION):
        before = app.answer.inner_text(), live.figures(app), live.paths(app)
        app.slide(slider, "PageUp", "ArrowLeft")
        expect(app.answer).not_to_have_text(before[0])
        assert live.figures(app) != before[1]
        assert all(new != old for new, old in zip(live.paths(app), before[2], strict=True))
    app.click("Back to the in-situ test")
    app.fill("Exact value: Drive current (mA per package)", 72.5)
    app.fill("Exact value: Ambient temperature (°C)", 31)
    typed = headline(project(example_designs()["troffer"].changed({"led.current_ma": 72.5, "thermal.ambient_c": 31})))
    expect(app.answer).to_have_text(typed)
    app.fill("Exact value: Ambient temperature (°C)", 900)
    expect(app.main).to_contain_text("“Ambient temperature” must be at most 200")
    expect(app.page.get_by_role("slider", name=AMBIENT)).to_have_value("31")
    expect(app.answer).to_have_text(typed)
    app.fill("Exact value: Junction temperature, Tj (°C)", 20)
    expect(app.answer).to_contain_text("no life is stated")
    expect(app.page.locator(".dst-verdict")).to_have_text("No answer: impossible as given")


def test_a_design_survives_other_pages_a_reload_and_a_link(app):
    app.open()
    app.expand("Optics")
    app.choose("Lens", "Polycarbonate")
    app.slide(JUNCTION, "PageUp")
    answer = app.answer.inner_text()
    app.go("Models")
    app.page.reload()
    expect(app.answer).to_contain_text("constants in this tool")
    app.go("Design")
    expect(app.answer).to_have_text(answer)
    app.click("Save or share")
    assert loads_design(app.download("Download the design file")).optics.lens == "polycarbonate"
    link = app.page.get_by_test_id("stCode").inner_text().strip()
    app.forget().open()
    expect(app.answer).not_to_have_text(answer)
    app.page.goto(link)
    expect(app.answer).to_have_text(answer)


def test_a_name_is_shown_as_text(app):
    name = "**b** ![i](http://example.invalid/a.png) $x$ :red[y] :smile: www.example.invalid <i>z</i> a@example.invalid"
    app.open(f"?design={to_token(TROFFER.changed({'name': name}))}")
    caption = app.page.locator(".st-key-design-footing").get_by_test_id("stCaptionContainer").first
    assert caption.inner_text().replace("\u2060", "").count(name)
    assert not caption.locator("a, img, strong, i").count()


@pytest.mark.parametrize(("button", "start"), [("PDF report", b"%PDF"), ("Excel workbook", b"PK")])
def test_a_report_downloads(app, button, start):
    app.open()
    app.click(re.compile("^Report$"), "tab")
    assert app.download(button).startswith(start)


def test_back_returns_to_the_previous_page_with_the_design_as_it_now_is(app):
    app.open("models")
    app.go("Design")
    app.slide(JUNCTION, "PageUp")
    app.slide(CURRENT, "PageUp")
    answer = app.answer.inner_text()
    app.page.go_back()
    expect(app.answer).to_contain_text("constants in this tool")
    app.go("Design")
    expect(app.answer).to_have_text(answer)


def test_the_design_page_also_answers_at_its_own_name(app):
    app.open(f"design?design={to_token(example_designs()['garage'])}")
    expect(app.main).to_contain_text(example_designs()["garage"].name)
    expect(app.page.get_by_role("dialog")).to_have_count(0)
    expect(app.page.get_by_role("link", name="Design", exact=True).filter(visible=True)).to_have_count(1)


def test_a_keyboard_skips_the_sidebar(app):
    app.open()
    app.page.keyboard.press("Tab")
    expect(app.page.get_by_role("button", name="Skip to the menu")).to_be_in_viewport()
    app.page.keyboard.press("Enter")
    expect(app.page.get_by_role("link", name="Design", exact=True).filter(visible=True)).to_be_focused()


def test_a_renamed_led_shows_in_its_list_and_the_next_edit_works(app):
    app.open()
    app.click("New design")
    app.fill("LED name", "Ours")
    expect(app.page.get_by_role("combobox", name="LED package")).to_have_value("Ours")
    app.fill("Rated current (mA)", 100)
    app.click("Save or share")
    sheet = loads_design(app.download("Download the design file")).led.datasheet
    assert (sheet.name, sheet.rated_ma) == ("Ours", 100)
