"""Many visitors working at once, each with a design and an LM-80 file of their own."""

import re

import numpy as np
from playwright.sync_api import expect

from dst import project
from dst.design import to_token
from dst.fitting.tm21 import in_situ, run_tm21
from dst.readers.lm80 import read_lm80
from dst.report import design_words, tm21
from tests.browser.harness import App
from tests.designs import TROFFER

PATIENCE_MS = 240_000


def design_of(number):
    return TROFFER.changed(
        {"name": f"visitor{number}x", "led.current_ma": 70 + 5 * (number % 20), "led.count": 100 + number}
    )


def report_of(number):
    """A simulated test whose L70 is this visitor's alone."""
    hours = np.arange(0, 10_001, 1000)
    rows = (f"85,350,{unit},{h},{np.exp(-(1e-5 + 2e-7 * number) * h):.6f}" for unit in range(20) for h in hours)
    return f"visitor{number}x.csv", "\n".join(["case_c,current_ma,unit,hours,flux", *rows]).encode()


def work_at_once(browser, url, numbers):
    """Each step starts in every tab before any is awaited. Every answer must be the library's for that visitor."""
    apps = {number: App(browser, url) for number in numbers}

    def check(number, answer):
        app = apps[number]
        expect(app.answer).to_have_text(answer, timeout=PATIENCE_MS)
        expect(app.main).to_contain_text(f"visitor{number}x")
        assert set(re.findall(r"visitor(\d+)x", app.page.content())) == {str(number)}
        stored = app.page.evaluate("dstStore.queue.then(() => dstStore.project.text)")
        assert set(re.findall(r"visitor(\d+)x", stored)) == {str(number)}
        assert not app.outside_requests

    for number, app in apps.items():
        app.context.set_default_timeout(PATIENCE_MS)
        app.page.goto(f"{url}/?design={to_token(design_of(number))}", wait_until="commit")
    for app in apps.values():
        app.page.get_by_role("slider", name="Junction temperature").press("End")
    for number in apps:
        check(number, design_words.headline(project(design_of(number).changed({"led.junction_c": 160}))))
    for app in apps.values():
        app.go("TM-21", wait=False)
    for app in apps.values():
        app.page.locator("summary", has_text="use your own report").click()
    for number, app in apps.items():
        app.upload(*report_of(number), wait=False)
    for number in apps:
        run = run_tm21(read_lm80([report_of(number)]))
        check(number, tm21.headline(run, in_situ(run)))
    for app in apps.values():
        app.close()
