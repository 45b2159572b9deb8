"""Launch and slider times in Chromium, against a bare Streamlit page with the same settings."""

import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import psutil

from benchmarks.measure import Row, ratio
from dst.cli.launch import streamlit_arguments
from tests.browser.harness import DST, App, launch_chromium, serve

BARE = (
    sys.executable,
    "-m",
    "streamlit",
    *streamlit_arguments(Path(__file__).resolve().with_name("bare_page.py"), "{port}"),
)
_CHART = ':is([data-testid="stVegaLiteChart"], .dst-chart)'
_MOVES, _VISITS = 15, 3
#: From the next key press: the milliseconds until the first frame in which all three charts have other lines, and
#: until the first after it in which the server has answered and nothing is dimmed or running.
_WATCH = """chart => {
    const lines = () => [...document.querySelectorAll(chart)].map(one =>
        [...one.querySelectorAll('g.mark-line:not(.start_layer_marks) path')].map(path => path.getAttribute('d')).join());
    const before = lines();
    const redrawn = () => lines().filter((line, i) => line && line !== before[i]).length === 3;
    const settled = () => !document.querySelector('[data-dst-moving], [data-test-script-state="running"]');
    window.timed = new Promise(resolve => document.addEventListener('keydown', async () => {
        const start = performance.now(), times = [];
        for (const done of [redrawn, settled]) {
            while (!done()) await new Promise(requestAnimationFrame);
            times.push(performance.now() - start);
        }
        resolve(times);
    }, {once: true, capture: true}));
}"""


def _visit(browser: Any, command: tuple[str, ...], times: dict[str, list[float]]) -> None:
    app = App(browser, "")
    start = time.perf_counter()
    with serve(command) as server:
        app.page.goto(server.url, wait_until="commit")
        app.page.wait_for_function("line => document.querySelector(line)", arg=f"{_CHART} g.mark-line path")
        times["launch"].append(time.perf_counter() - start)
        app.page.get_by_role("slider", name="Junction temperature").focus()
        app.page.wait_for_timeout(3000)
        process = psutil.Process(server.process.pid)
        cpu_s = sum(process.cpu_times()[:2])
        for _ in range(_MOVES):  # always to a new value, so that the server has a new design to project
            app.page.evaluate(_WATCH, _CHART)
            app.page.keyboard.press("ArrowRight")
            for name, milliseconds in zip(("redrawn", "settled"), app.page.evaluate("window.timed"), strict=True):
                times[name].append(milliseconds / 1000)
            app.page.wait_for_timeout(600)
        times["server"].append((sum(process.cpu_times()[:2]) - cpu_s) / _MOVES)
    app.close()


def run() -> Iterator[Row]:
    ours: dict[str, list[float]] = defaultdict(list)
    bare: dict[str, list[float]] = defaultdict(list)
    with launch_chromium() as browser:
        for _ in range(_VISITS):
            _visit(browser, DST, ours)
            _visit(browser, BARE, bare)
    yield ratio("Key press to redrawn charts, against a bare page", ours["redrawn"], bare["redrawn"], 0.25)
    settled = ratio("Key press to a settled page, against a bare page", ours["settled"], bare["redrawn"], 3)
    server_ms = 1000 * statistics.median(ours["server"])
    yield replace(settled, detail=f"{settled.detail}; {server_ms:.0f} ms of the server's processor")
    yield ratio("Launch to first chart, against a bare page", ours["launch"], bare["launch"], 1.5)
