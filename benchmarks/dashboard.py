"""What a user waits for: `--help`, the first chart, and the charts after the slider is released."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.recipe import recipe_case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage.workspace import Workspace
from tests.browser import driver

RUNS = 5
# Sets `redrawn` on the first frame in which each of the page's three charts shows other shapes than before.
_WATCH_REDRAW = """() => {
    const shapes = () => [...document.querySelectorAll('.js-plotly-plot')].map(
        chart => [...chart.querySelectorAll('.trace path')].map(path => path.getAttribute('d')).join());
    const before = shapes();
    window.redrawn = undefined;
    addEventListener('pointerup', () => {
        const start = performance.now();
        const look = () => {
            const changed = shapes().filter((shape, n) => shape && shape !== before[n]);
            if (changed.length < 3) requestAnimationFrame(look);
            else window.redrawn = (performance.now() - start) / 1000;
        };
        look();
    }, {once: true, capture: true});
}"""


def help_seconds() -> float:
    start = time.perf_counter()
    subprocess.run([Path(sys.executable).with_name("slscc"), "--help"], check=True, capture_output=True)
    return time.perf_counter() - start


def first_chart_seconds(browser: Any, compiled: bool) -> float:
    """From starting the command, in a browser with an empty cache."""
    page = driver.new_page(browser)
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        with driver.Server(Path(folder), env={} if compiled else {"NUMBA_CACHE_DIR": folder}) as server:
            page.goto(server.url, wait_until="commit")
            page.locator(".js-plotly-plot .barlayer path").first.wait_for(state="attached")
            seconds = time.perf_counter() - start
        page.context.close()
    return seconds


def slider_seconds(browser: Any, demand: Any, seed: int) -> float:
    """One drag from 90% to 95%, after an earlier drag."""
    page = driver.new_page(browser)
    with tempfile.TemporaryDirectory() as folder:
        case = recipe_case(24, 200, 0.85, demand, seed=seed)
        Workspace("local", Path(folder, "workspace.sqlite3")).store(WorkingCase(case))
        with driver.Server(Path(folder)) as server:
            driver.visit(page, server.url)
            _drag(page, 90)
            seconds = _drag(page, 95)
        page.context.close()
    return seconds


def _drag(page: Page, level: float) -> float:
    page.wait_for_function("document.querySelectorAll('.js-plotly-plot .main-svg').length >= 9")
    page.wait_for_timeout(1000)
    slider = page.get_by_test_id("stSlider").first
    track = slider.bounding_box()
    thumb = slider.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
    assert track and thumb
    page.evaluate(_WATCH_REDRAW)
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(track["x"] + 6 + (track["width"] - 12) * (level - 50) / 50, y)
    page.mouse.up()
    return float(page.wait_for_function("window.redrawn", polling=500).json_value())


def main() -> None:
    with sync_playwright() as playwright:
        browser = driver.launch_chromium(playwright)
        rows: list[tuple[str, float, Any]] = [
            ("`slscc --help`", 0.5, lambda _: help_seconds()),
            ("Start to first chart", 5, lambda _: first_chart_seconds(browser, compiled=True)),
            ("The same, first start ever", 5, lambda _: first_chart_seconds(browser, compiled=False)),
            ("Slider to charts, 24 × 200 iid", 0.7, lambda seed: slider_seconds(browser, "iid", seed)),
            ("Slider to charts, 24 × 200 ar", 0.7, lambda seed: slider_seconds(browser, "ar", seed)),
        ]
        print("| Wait | Target | Median | Slowest |\n|---|---|---|---|")
        for name, target, measure in rows:
            times = [measure(seed) for seed in range(RUNS)]
            print(
                f"| {name} | {target} s | {statistics.median(times):.2f} s | {max(times):.2f} s |", flush=True
            )


if __name__ == "__main__":
    main()
