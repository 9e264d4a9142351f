"""What a user waits for: `--help`, the first chart, and the charts after the slider is released."""

import argparse
import json
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.measure import table
from benchmarks.recipe import recipe_case
from slscc_core.model.case import Case
from slscc_core.storage.folders import ROOT
from tests.browser import driver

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


def help_seconds(checkout: Path = ROOT) -> float:
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "slscc_core", "--help"], cwd=checkout, check=True, capture_output=True
    )
    return time.perf_counter() - start


def first_chart_seconds(browser: Any, compiled: bool, checkout: Path = ROOT) -> float:
    """From starting the command, in a browser with an empty cache."""
    page = driver.new_page(browser)
    with tempfile.TemporaryDirectory() as folder:
        env = {"PYTHONPATH": str(checkout)} | ({} if compiled else {"NUMBA_CACHE_DIR": folder})
        start = time.perf_counter()
        with driver.Server(Path(folder), env=env) as server:
            page.goto(server.url, wait_until="commit")
            page.locator(".js-plotly-plot .barlayer path").first.wait_for(state="attached")
            seconds = time.perf_counter() - start
        page.context.close()
    return seconds


def slider_seconds(browser: Any, demand: Any, seed: int, checkout: Path = ROOT) -> float:
    """One drag from 90% to 95%, after an earlier drag."""
    page = driver.new_page(browser)
    with tempfile.TemporaryDirectory() as folder:
        _store(recipe_case(24, 200, 0.85, demand, seed=seed), Path(folder))
        with driver.Server(Path(folder), env={"PYTHONPATH": str(checkout)}) as server:
            driver.visit(page, server.url)
            _drag(page, 90)
            seconds = _drag(page, 95)
        page.context.close()
    return seconds


def _store(case: Case, folder: Path) -> None:
    """Make it the working case, in the first workspace format, which every version opens."""
    body = {"case": case.to_dict(), "model": None, "calibrate": True, "draft": None}
    with closing(sqlite3.connect(folder / "workspace.sqlite3", isolation_level=None)) as db:
        db.executescript((ROOT / "tests" / "stored" / "workspace_1.sql").read_text())
        db.execute("DELETE FROM work WHERE shelf != 'current'")
        db.execute("UPDATE work SET body = ?", [json.dumps(body)])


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


def _row(measure: Callable[[int, Path], float], runs: int, other: Path | None) -> list[str]:
    checkouts = [ROOT, *filter(None, [other])]
    times: list[list[float]] = [[] for _ in checkouts]
    for seed in range(runs):
        for n, checkout in list(enumerate(checkouts))[:: -1 if seed % 2 else 1]:  # each goes first in turn
            times[n].append(measure(seed, checkout))
    ours, *others = map(median, times)
    compared = [cell for theirs in others for cell in (f"{theirs:.2f} s", f"{ours / theirs:.2f}")]
    return [f"{ours:.2f} s", f"{max(times[0]):.2f} s", *compared]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="of each wait")
    parser.add_argument("--slider", action="store_true", help="measure only the slider")
    parser.add_argument("--against", type=Path, help="a checkout of another version, measured in turn")
    args = parser.parse_args()
    other = args.against and args.against.resolve()
    if other and not (other / "slscc_core").is_dir():  # the installed version would stand in for it
        parser.error(f"{other} is not a checkout of SLSCC")
    with sync_playwright() as playwright:
        browser = driver.launch_chromium(playwright)
        waits: list[tuple[str, float, Callable[[int, Path], float]]] = [
            ("`slscc --help`", 0.5, lambda _, checkout: help_seconds(checkout)),
            ("Start to first chart", 5, lambda _, checkout: first_chart_seconds(browser, True, checkout)),
            (
                "The same, first start ever",
                5,
                lambda _, checkout: first_chart_seconds(browser, False, checkout),
            ),
        ] * (not args.slider)
        for demand in ("iid", "ar"):
            waits.append(
                (f"Slider to charts, 24 × 200 {demand}", 0.7, partial(slider_seconds, browser, demand))
            )
        table(
            ["Wait", "Target", "Median", "Slowest", *["The other version", "Ratio"] * bool(other)],
            ([name, f"{target} s", *_row(measure, args.runs, other)] for name, target, measure in waits),
        )


if __name__ == "__main__":
    main()
