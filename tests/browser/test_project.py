"""Work is never lost: the project in the browser, through reloads, restarts, sleeps, other tabs and a failing store."""

import os
from urllib.parse import urlparse

from playwright.sync_api import expect

from dst.design import to_token
from tests.browser.harness import App, serve
from tests.browser.team import design_of, report_of

#: A session that loses its connection expires at once, as any does after two minutes of sleep.
FORGETFUL = os.environ | {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "0"}
HOLD_THE_SOCKET = "WebSocket = class extends WebSocket { constructor(...all) { super(...all); window.socket = this; } }"
#: Notes whether the example design or the example report was ever on screen.
WATCH_FOR_EXAMPLES = """new MutationObserver(() => {
    const shown = [...document.querySelectorAll('.dst-footing, summary')].map(part => part.textContent).join();
    if (/Office troffer|Tuttle/.test(shown)) window.sawExample = true;
}).observe(document, {subtree: true, childList: true, characterData: true})"""
JUNCTION_BOX = "Exact value: Junction temperature, Tj (°C)"
BLOCK_THE_STORE = "indexedDB.open = () => { throw new DOMException('denied', 'SecurityError'); }"


def link(number):
    return f"?design={to_token(design_of(number))}"


def upload_report(app, number):
    app.go("tm21")
    app.page.locator("summary", has_text="your own report").first.click()
    app.upload(*report_of(number))
    expect(app.main).to_contain_text(f"visitor{number}x.csv")


def in_a_new_session(app, cause):
    before = app.page.evaluate("dstStore.session")
    cause()
    app.page.wait_for_function("before => window.dstStore?.session && dstStore.session !== before", arg=before)
    app.wait_for_page()


def sleep(app):
    in_a_new_session(app, lambda: app.page.evaluate("socket.close()"))


def answers(app):
    found = {}
    for address in ("design", "compare", "tm21"):
        app.go(address)
        expect(app.main).to_contain_text("visitor1x")
        found[address] = app.answer.first.inner_text()
    return found


def test_a_design_an_upload_and_a_comparison_outlast_a_reload_a_restart_and_a_sleep(chromium):
    with serve(env=FORGETFUL) as server:
        app = App(chromium, server.url)
        app.context.add_init_script(HOLD_THE_SOCKET)
        app.open(link(1))
        app.click("Add to the comparison")
        upload_report(app, 1)
        app.fill("Light level, Lp (%)", 80)
        app.go("design")
        app.fill(JUNCTION_BOX, 105)
        before = answers(app)
        assert "L80" in before["tm21"]
        app.context.add_init_script(WATCH_FOR_EXAMPLES)
        app.reload()
        assert answers(app) == before
        app.go("design")
        first_session = app.page.evaluate("dstStore.session")
    expect(app.page.locator("#dst-notice-offline")).to_be_visible()
    expect(app.main).to_have_attribute("inert", "")
    with serve(env=FORGETFUL, port=urlparse(server.url).port):
        app.page.wait_for_function("first => dstStore.session !== first", arg=first_session)
        app.wait_for_page()
        assert answers(app) == before
        app.go("design")
        sleep(app)
        app.slide("Junction temperature", "PageUp")
        expect(app.answer).not_to_have_text(before["design"])
        app.fill(JUNCTION_BOX, 105)
        assert answers(app) == before
        assert not app.page.evaluate("window.sawExample")
        assert not app.outside_requests

        blocked = App(chromium, server.url)  # with no store, the tab itself still carries the work to a new session
        blocked.context.add_init_script(f"{HOLD_THE_SOCKET}; {BLOCK_THE_STORE}")
        blocked.open("tm21")
        upload_report(blocked, 2)
        expect(blocked.page.locator("#dst-notice-blocked")).to_contain_text("Download the project file")
        sleep(blocked)
        expect(blocked.main).to_contain_text("visitor2x.csv")
        blocked.close()
    app.close()


def test_other_tabs_links_and_new_projects_leave_the_work_as_it_was(app):
    app.open(f"tm21{link(1)}")
    upload_report(app, 1)
    other = App(None, app.url, context=app.context).open("tm21")
    expect(other.main).to_contain_text("visitor1x.csv")
    other.go("maintenance")
    expect(other.page.locator("#dst-notice-copied")).to_have_count(0)  # looking around makes no copy
    upload_report(other, 2)
    expect(other.page.locator("#dst-notice-copied")).to_be_visible()
    expect(other.reload().main).to_contain_text("visitor2x.csv")
    other.page.close()
    expect(app.reload().main).to_contain_text("visitor1x.csv")

    app.fill("Light level, Lp (%)", 80)
    answer = app.answer.inner_text()
    app.click("Project")
    file = app.download("Download the project file")
    app.click("New project")
    expect(app.main).to_contain_text("Tuttle")
    expect(app.answer).to_contain_text("L70")
    app.click("Project")
    expect(app.page.locator(".dst-shelf li")).to_have_count(2)
    app.upload("cut.dstproject", file[:-40], index=-1)
    expect(app.main).to_contain_text("cut.dstproject was not opened, and your project is unchanged")
    app.upload("mine.dstproject", file, index=-1)
    expect(app.answer).to_have_text(answer)

    app.open(link(3))
    expect(app.main).to_contain_text("visitor3x")
    app.click("Project")
    expect(app.page.locator(".dst-shelf li")).to_have_count(3)
    app.page.once("dialog", lambda dialog: dialog.accept())
    app.click("Delete visitor1x")
    expect(app.page.locator(".dst-shelf li")).to_have_count(2)
    app.click("Open visitor1x")
    expect(app.main).not_to_contain_text("visitor3x")
    app.go("tm21")
    expect(app.answer).to_have_text(answer)


def test_a_full_store_gives_a_notice_until_there_is_room(app):
    quota = app.context.new_cdp_session(app.page)
    quota.send("Storage.overrideQuotaForOrigin", {"origin": app.url, "quotaSize": 1})
    app.open(f"tm21{link(1)}")
    upload_report(app, 1)
    expect(app.page.locator("#dst-notice-full")).to_contain_text("Download the project file")
    quota.send("Storage.overrideQuotaForOrigin", {"origin": app.url})
    app.fill("Light level, Lp (%)", 80)
    expect(app.page.locator("#dst-notice-full")).to_have_count(0)
    expect(app.reload().main).to_contain_text("visitor1x.csv")
