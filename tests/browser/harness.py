"""Starting the app and driving it in Chromium, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass

from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect, sync_playwright

DST = (sys.executable, "-m", "dst", "--no-browser", "--port={port}")
TIMEOUT_MS = 60_000
QUIET_MS = 150
#: Resolves once nothing has been under way for a time, and for some frames, since a busy machine draws late.
_SETTLED = """async ([quiet, timeout]) => {
    const idle = () => document.querySelector('[data-testid="stApp"][data-test-script-state="notRunning"]')
        && !document.querySelector('[data-dst-moving], [data-dst-saving], .dst-opening');
    const start = performance.now();
    for (let since = start, ticks = 0; performance.now() - since < quiet || ticks < 5; ticks++) {
        await new Promise(resolve => setTimeout(resolve, 15));
        if (!idle()) [since, ticks] = [performance.now(), 0];
        if (performance.now() - start > timeout) throw new Error("the page did not settle");
    }
}"""
expect.set_options(timeout=TIMEOUT_MS)


@dataclass
class Server:
    url: str
    process: subprocess.Popen


def find_chromium():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # the first costs least
    return os.environ.get("DST_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def launch_chromium(*flags):
    with sync_playwright() as playwright:
        flags = ("--disable-gpu", "--disable-quic", *flags)
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=flags)
        yield browser
        browser.close()


@contextmanager
def serve(command=DST, env=None, port=0):
    """Run `command` on a loopback port, by default a free one, from an empty folder."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        words = [str(word).format(port=port) for word in command]
        process = subprocess.Popen(words, cwd=folder, env=env, stdout=subprocess.DEVNULL)
        try:
            _wait_for(port, process)
            yield Server(f"http://127.0.0.1:{port}", process)
        finally:
            process.kill()
            process.wait()


def _wait_for(port, process):
    deadline = time.monotonic() + 90
    while process.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection(("127.0.0.1", port), timeout=1).close()
            return
        except OSError:
            time.sleep(0.02)
    raise RuntimeError("the server did not start")


def new_profile(browser, width=1366, height=768, theme="light"):
    """A browser with nothing stored, by default on a laptop. Whether it animates is left to its flags."""
    return browser.new_context(viewport={"width": width, "height": height}, color_scheme=theme, reduced_motion="null")


class App:
    """One visitor."""

    def __init__(self, browser, url, width=1366, height=768, theme="light", context=None):
        """With the `context` of another visitor, this is a second tab of that one's browser."""
        self.url = url
        self.context = context or new_profile(browser, width, height, theme)
        self.context.set_default_timeout(TIMEOUT_MS)
        self.page = self.context.new_page()
        self.outside_requests = []
        self.uploading = set()
        self.page.on("request", self._note)
        self.page.on("requestfinished", lambda request: self.uploading.discard(request))
        self.page.on("requestfailed", lambda request: self.uploading.discard(request))

    def _note(self, request):
        if "/upload_file/" in request.url:
            self.uploading.add(request)
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.outside_requests.append(request.url)

    def close(self):
        self.context.close()

    def open(self, address=""):
        """Load a page afresh. That starts a new session, which takes up the project that this visitor's browser keeps."""
        self.page.goto(f"{self.url}/{address}")
        return self.wait_for_page()

    def forget(self):
        """Empty the browser's store, so that the next `open` is a first visit."""
        self.page.evaluate("sessionStorage.clear(); void indexedDB.deleteDatabase('luminaire-dst')")
        self.context.clear_cookies()
        return self

    def reload(self):
        self.page.reload()
        return self.wait_for_page()

    def wait_for_page(self):
        self.page.locator(".st-key-project").wait_for()
        self.page.wait_for_function("window.dstStore")
        self.settle()
        return self

    def settle(self, quiet_ms=QUIET_MS):
        """Wait until the script has finished, the project is kept, and both stay so."""
        self.page.evaluate(_SETTLED, [quiet_ms, TIMEOUT_MS])

    def go(self, where, wait=True):
        """Change view through the menu, which keeps the session. `where` is an address, or a view's or page's title."""
        from dst.ui.navigation import SECTIONS, opening_view, page_of

        addresses = {page: opening_view(page) for page in SECTIONS}
        addresses |= {title: address for views in SECTIONS.values() for address, title in views.items()}
        address = addresses.get(where, where)
        page = page_of(address)
        tab = self.page.locator(".st-key-views").get_by_role("link", name=SECTIONS[page][address], exact=True)
        if not tab.count():
            self.page.get_by_test_id("stTopNavLink").filter(has_text=page, visible=True).first.click()
        if tab.count() or address != opening_view(page):
            tab.click()
        if wait:
            path = "/" if address == "design" else f"/{address}"
            self.page.wait_for_function("path => location.pathname.endsWith(path)", arg=path)
            self.settle()

    @property
    def answer(self):
        return self.page.locator(".st-key-answer")

    @property
    def main(self):
        return self.page.get_by_test_id("stMain")

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        self.settle()

    def expand(self, label):
        self.page.locator("summary").filter(has_text=label).first.click()
        self.settle()

    def choose(self, label, option):
        box = self.page.get_by_test_id("stSelectbox").filter(has_text=label).first.get_by_role("combobox")
        box.evaluate("box => box.scrollIntoView({block: 'center'})")
        self.page.wait_for_timeout(300)  # a scroll that is still under way closes the list
        box.click()
        entry = self.page.get_by_role("option", name=option).first
        try:
            entry.click(timeout=5000)
        except BrowserTimeout:  # on a busy machine, a section that is still unfolding can close the list too
            if box.get_attribute("aria-expanded") != "true":
                box.click()
            entry.click()
        self.settle()

    def fill(self, label, text):
        box = self.page.locator("input, textarea").and_(self.page.get_by_label(label, exact=True)).first
        box.fill(str(text))
        box.blur()
        self.settle()

    def slide(self, label, *keys):
        handle = self.page.get_by_role("slider", name=label)
        for key in keys:
            handle.press(key)
        self.settle(QUIET_MS + 250)  # a slider waits for further keys before it reports

    def upload(self, name, data, index=0, wait=True):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        box = self.page.locator('input[type="file"]').nth(index)
        box.set_input_files(file)
        if wait:
            self.settle()
            while self.uploading:
                self.settle()
            self.settle()

    def download(self, name):
        with self.page.expect_download() as pending:
            self.page.get_by_role("button", name=name).first.click()
        return pending.value.path().read_bytes()

    def screenshot(self, path, height=None):
        """With `height`, the window grows first, to take in a long page."""
        if height:
            self.page.set_viewport_size({"width": self.page.viewport_size["width"], "height": height})
        self.page.wait_for_timeout(1200)
        self.page.screenshot(path=path)
