"""Every address opens its view, with its link's design, on a laptop and a phone, in both themes; and the keyboard alone."""

import pytest
from playwright.sync_api import expect

from dst.design import to_token
from dst.ui.navigation import SECTIONS, page_of
from tests.browser.team import design_of

ADDRESSES = [address for views in SECTIONS.values() for address in views]
WITHOUT_A_CHART = ("target", "company", "models")
BACKGROUNDS = {"light": 255, "dark": 0}
FOCUSED = "document.querySelector(':is(a, button):focus')?.innerText.trim().split('\\n')[0]"
BRIGHTNESS = "app => Number(getComputedStyle(app).backgroundColor.match(/\\d+/)[0])"


@pytest.mark.parametrize(("theme", "addresses"), [("light", ADDRESSES[::2]), ("dark", ADDRESSES[1::2])])
def test_every_address_opens_its_view_and_fits_a_laptop_and_a_phone(app, theme, addresses):
    app.page.emulate_media(color_scheme=theme)
    for number, address in enumerate(addresses):
        app.page.set_viewport_size({"width": 1366, "height": 768})
        if number:
            app.forget()
        app.open(f"{address}?design={to_token(design_of(number))}")
        if address == "tender":
            app.click("Try it with")
        expect(app.answer.first).to_be_in_viewport(ratio=1)
        if address not in WITHOUT_A_CHART:
            chart = app.page.locator(".dst-chart, [data-testid=stVegaLiteChart]").first
            expect(chart.locator(".marks").first).to_be_in_viewport(ratio=0.99)
        assert app.page.url.split("?")[0] == f"{app.url}/{address}".removesuffix("design")
        assert app.page.evaluate("dstStore.project.name") == f"visitor{number}x"
        if len(views := SECTIONS[page_of(address)]) > 1:
            tab = app.page.locator(".st-key-views").get_by_role("link", name=views[address], exact=True)
            expect(tab).not_to_have_css("box-shadow", "none")
        assert not app.page.get_by_test_id("stException").count(), address
        assert not app.page.get_by_role("dialog").count(), address  # "Page not found"
        assert abs(app.page.get_by_test_id("stApp").evaluate(BRIGHTNESS) - BACKGROUNDS[theme]) < 40
        app.page.set_viewport_size({"width": 390, "height": 844})
        app.page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollWidth === 390")
        expect(app.page.get_by_role("button", name="Project", exact=True)).to_be_in_viewport()


def tab_to(app, name):
    for _ in range(40):
        app.page.keyboard.press("Tab")
        if app.page.evaluate(FOCUSED) == name:
            app.page.keyboard.press("Enter")
            return app.settle()
    raise AssertionError(f"Tab does not reach {name}")


def test_the_keyboard_alone_reaches_a_page_a_view_and_the_project_menu(app):
    app.open(f"?design={to_token(design_of(1))}")
    tab_to(app, "Skip to the menu and results")
    tab_to(app, "Other parts")
    tab_to(app, "Company catalog")
    tab_to(app, "Add the driver")
    expect(app.page.locator(".st-key-views [aria-current=page]")).to_have_text("Company catalog")
    expect(app.answer).to_contain_text("1 entry")
    app.reload()
    expect(app.answer).to_contain_text("1 entry")
    tab_to(app, "Project")
    expect(app.page.get_by_role("button", name="New project")).to_be_visible()
    tab_to(app, "New project")
    expect(app.answer).to_contain_text("Your catalog is empty")
