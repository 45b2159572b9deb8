"""One server and one Chromium for all the browser tests. They skip without a browser, except in CI."""

import os

import pytest

from tests.browser.harness import App, find_chromium, launch_chromium, new_profile, serve

#: Tabs share a process, and so the compiled scripts. No page lives long enough to repay optimizing them further.
THRIFTY = ("--process-per-site", "--js-flags=--max-opt=1", "--force-prefers-reduced-motion")


@pytest.fixture(scope="session")
def chromium():
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH or in DST_CHROMIUM")
    with launch_chromium(*THRIFTY) as browser:
        yield browser


@pytest.fixture(scope="session")
def server(chromium):
    with serve() as running:
        yield running


@pytest.fixture(scope="session")
def idle_tab(chromium, server):
    """A tab that stays open on the server, so that the browser need not fetch and compile the app for each test."""
    tab = new_profile(chromium).new_page()
    tab.goto(f"{server.url}/_stcore/health")
    return tab


@pytest.fixture
def app(idle_tab, server):
    """A first visit on a laptop screen. The test fails if a page shows a traceback or asks another host."""
    profile = idle_tab.context
    visitor = App(None, server.url, context=profile)
    yield visitor
    tracebacks = visitor.page.get_by_test_id("stException").all_inner_texts()
    for tab in profile.pages[1:]:
        tab.close()
    storage = profile.new_cdp_session(idle_tab)
    storage.send(
        "Storage.clearDataForOrigin", {"origin": server.url, "storageTypes": "cookies,indexeddb,local_storage"}
    )
    storage.detach()
    assert not tracebacks
    assert not visitor.outside_requests
